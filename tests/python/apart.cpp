// An oracle in a shared library: each byte j of its data says that columns j and j + 1 exclude each other.
#include <oraclelp.hpp>
#include <stdexcept>
#include <string>

extern "C" void* apart_new(std::int64_t length, const char* data) {
  return new (std::nothrow) std::string(data, static_cast<std::size_t>(length));
}

extern "C" void apart_free(void* user) { delete static_cast<std::string*>(user); }

extern "C" std::int32_t apart(void* user, const olp_query* query, olp_cuts* cuts) {
  try {
    for (const char first : *static_cast<std::string*>(user)) {
      if (first > 100) throw std::out_of_range("no such item");
      const std::vector<std::int32_t> pair{first, first + 1};
      if (olp::Query(query).activity(pair) > 1)
        olp::Cuts(cuts).add_le(pair, 1, olp::Tag{static_cast<std::uint64_t>(first)});
    }
    return olp_cuts_verdict(cuts);
  } catch (const std::exception& error) {
    return olp_cuts_fail(cuts, error.what());
  }
}
