// Copies of a Solver or a System, and what becomes of the oracles.
#include "check.hpp"

TEST(a_fork_throws_until_its_oracle_is_set_again) {
  olp::Solver lp = quadrant_solver();
  lp.set_oracle(separate_kite);
  olp::Solver copy = lp.fork(), relaxation = lp.fork();
  CHECK_THROWS(OLP_ERROR_STATE, copy.solve());
  copy.set_oracle(separate_kite);
  CHECK_PRINTS(copy.solve().objective(), "3/4");
  relaxation.set_oracle(nullptr);
  CHECK_PRINTS(relaxation.solve().status(), "unbounded");
}

TEST(a_fork_with_oracles_outlives_the_original_and_gets_their_exceptions) {
  olp::Solver lp = quadrant_solver();
  lp.set_oracle([calls = std::make_unique<int>(0)](const olp::Query& x, olp::Cuts& cuts) {
    if (++*calls == 1) throw olp::Error(77, "the first call fails");
    separate_kite(x, cuts);
  });
  olp::Solver copy = lp.fork_with_oracles();
  lp = olp::Solver();
  CHECK_THROWS(77, copy.solve());
  CHECK_PRINTS(copy.solve().objective(), "3/4");
  olp::Solver second = copy.fork_with_oracles();
  copy.set_oracle(nullptr);
  CHECK_PRINTS(second.result().objective(), "3/4");
  second.clear_pool();
  CHECK_PRINTS(second.solve().objective(), "3/4");
}

TEST(a_clone_warns_the_log_and_what_that_throws_comes_out_of_it) {
  olp::Solver lp = quadrant_solver();
  lp.set_oracle(separate_kite);
  lp.set_log([](const std::string& line) {
    if (line.find("warning") == 0) throw olp::Error(77, line);
  });
  CHECK_MENTIONS(error_of([&] { lp.clone(); }).what(), "a clone does not have this solver's oracles");
  CHECK_PRINTS(lp.solve().objective(), "3/4");
}

TEST(a_result_is_not_current_once_an_oracle_is_set) {
  olp::Solver lp = kite_solver();
  const olp::Result first = lp.solve();
  lp.set_log([](const char*) {});
  CHECK(first.is_current());
  lp.set_oracle(separate_kite);
  CHECK(!first.is_current());
  CHECK_THROWS(OLP_ERROR_STATE, first.objective());
  CHECK_THROWS(OLP_ERROR_STATE, lp.result());
  const olp::Result second = lp.solve();
  lp.set_float_oracle(separate_kite);
  CHECK(!second.is_current());
}

TEST(a_system_forks_with_its_oracle_or_waits_for_it) {
  olp::conic::System system(2);
  system.add_row({0, 1}, olp::ones, 1, olp::none);  // The kite has x + y <= 3/4.
  system.set_oracle(separate_kite);
  olp::conic::System waiting = system.fork(), ready = system.fork_with_oracle();
  system = olp::conic::System(1);
  CHECK_THROWS(OLP_ERROR_STATE, waiting.feasibility());
  waiting.set_oracle(nullptr);
  CHECK_PRINTS(waiting.feasibility().outcome, "feasible");
  CHECK_PRINTS(ready.feasibility().outcome, "infeasible");
}
