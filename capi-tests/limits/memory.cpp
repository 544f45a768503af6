// Refused memory, as the wrapper reports it.
#include "address_space.h"
#include "check.hpp"

namespace {

template <class Work>
bool runs_out(Work work) {
  try {
    work();
  } catch (const olp::OutOfMemory& error) {
    return error.code() == OLP_ERROR_MEMORY;
  } catch (const std::bad_alloc&) {
  }
  return false;
}

}  // namespace

TEST(refused_memory_is_an_exception_of_its_own_also_from_an_oracle) {
  olp::Solver lp = quadrant_solver();
  const auto add_too_many = [](olp::Solver&& solver) { solver.add_columns(150'000'000, 1, 0, 1); };
  cap_address_space(64 << 20);
  CHECK(runs_out([&] { add_too_many(std::move(lp)); }));
  lp.set_oracle([&](const olp::Query&, olp::Cuts&) { add_too_many(olp::Solver()); });
  CHECK(runs_out([&] { lp.solve(); }));
  lp.set_oracle(separate_kite);
  CHECK_PRINTS(lp.solve().objective(), "3/4");
  lift_the_cap();
}

TEST(solvers_are_made_until_one_throws) {
  const olp::Solver lp = kite_solver();
  for (const bool by_forking : {false, true}) {
    std::vector<olp::Solver> solvers;
    solvers.reserve(1 << 20);
    cap_address_space(4 << 20);
    CHECK(runs_out([&] {
      while (solvers.size() < solvers.capacity()) solvers.push_back(by_forking ? lp.fork() : olp::Solver());
    }));
    lift_the_cap();
    CHECK_PRINTS(solvers.at(solvers.size() - 1).solve().objective(), by_forking ? "3/4" : "0");
  }
}
