// Turns the library's errors into Osi's.
#ifndef ORACLELP_OSI_FAILURE_HPP
#define ORACLELP_OSI_FAILURE_HPP

#include <CoinError.hpp>

#include "common/calls.hpp"

namespace olp::osi {

using namespace drop_in;

/// The body of a method of the interface.
template <class Work>
decltype(auto) guarded(const char* method, Work work) {
  try {
    return work();
  } catch (const Error& error) {
    throw CoinError(error.what(), method, "OsiOlpSolverInterface");
  }
}

}  // namespace olp::osi

#endif
