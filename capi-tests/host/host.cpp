// A host's threads and floating-point settings change no answer.
#include <atomic>
#include <cfenv>
#include <oraclelp.hpp>
#include <sstream>
#include <thread>
#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

#include "check.h"

namespace {

constexpr int size = 12;

// A packing LP on a Hilbert-like matrix, whose rows only the oracle knows. It is ill-conditioned, so that any change
// in the float arithmetic would show in the path taken. `scale` is text, so that it may lie among the denormals.
olp::Solver hidden_lp(int seed, const char* scale = "1") {
  olp::Solver lp;
  lp.set_sense(olp::Sense::maximize);
  for (int j = 0; j < size; ++j) lp.add_column(olp::Rational(scale) * olp::Rational(3, 2 * j + 7 + seed), 0, 50);
  std::vector<olp::Row> rows(size);
  for (int i = 0; i < size; ++i) {
    olp::Row& row = rows[static_cast<std::size_t>(i)];
    for (int j = 0; j < size; ++j) {
      row.columns.push_back(j);
      row.values.emplace_back(1, i + j + 1);
    }
    row.upper = olp::Rational(7, 3 * i + 4 + seed);
  }
  lp.set_oracle([rows](const olp::Query& x, olp::Cuts& cuts) {
    for (const olp::Row& row : rows) {
      if (cuts.empty() && x.violates(row)) cuts.add(row);
    }
  });
  return lp;
}

std::string certificate(const olp::Result& result) {
  std::ostringstream text;
  text << result.status() << ' ' << result.bound();
  if (result.has_point()) {
    for (const auto& [column, value] : result.point()) text << " x" << column << '=' << value;
  }
  for (const olp::OracleDual& dual : result.oracle_duals()) text << " y" << dual.id << '=' << dual.value;
  return text.str();
}

// Everything that floats have a hand in: the safe bound, then the exact certificate.
std::string all_answers(int seed, const char* scale = "1") {
  olp::Solver lp = hidden_lp(seed, scale);
  const std::string safe = certificate(lp.safe_bound());
  const std::string exact = certificate(lp.solve());
  return safe + '\n' + exact + '\n' + certificate(lp.safe_bound());
}

// Sets the floating-point environment by `change` for as long as it lives.
class Environment {
 public:
  template <class Change>
  explicit Environment(Change change) {
    std::fegetenv(&saved_);
    std::feclearexcept(FE_ALL_EXCEPT);
    change();
  }
  ~Environment() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_;
};

template <class Change>
void check_same_answers_under(Change change) {
  for (const char* scale : {"1", "1e-310"}) {
    const std::string expected = all_answers(1, scale);
    const Environment environment(change);
    CHECK_TEXT(all_answers(1, scale).c_str(), expected.c_str());
  }
}

double third() {
  volatile double one = 1, three = 3;
  return one / three;
}

}  // namespace

TEST(many_solvers_at_once_give_the_certificates_that_they_give_alone) {
  std::vector<std::string> together(8);
  std::vector<std::thread> threads;
  int seed = 0;
  for (std::string& answer : together) threads.emplace_back([&answer, own = seed++] { answer = all_answers(own); });
  for (std::thread& thread : threads) thread.join();
  seed = 0;
  for (const std::string& answer : together) CHECK_TEXT(answer.c_str(), all_answers(seed++).c_str());
}

TEST(threads_fork_one_solver_and_restore_one_node_at_once) {
  olp::Solver root = hidden_lp(0);
  const olp::Rational optimum = root.solve().objective();
  const olp::Node node = root.save();
  std::vector<std::thread> threads;
  for (int k = 0; k < 4; ++k) {
    threads.emplace_back([&, k] {
      for (int round = 0; round < 20; ++round) {
        olp::Solver own = root.fork_with_oracles();
        own.set_upper(k, 0);
        CHECK(own.solve().objective() <= optimum);
        own.restore(node);
        CHECK(own.solve().objective() == optimum && root.result().objective() == optimum);
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
}

TEST(forks_that_share_an_oracle_each_get_their_own_exception) {
  olp::Solver root;
  root.add_column(1, 0, 9);
  std::atomic<int> inside{0};
  root.set_oracle([&](const olp::Query& x, olp::Cuts&) {
    for (++inside; inside < 4;) std::this_thread::yield();
    if (x[0] > 0) throw x[0].to_int64();
  });
  std::vector<std::thread> threads;
  for (int k = 0; k < 4; ++k) {
    threads.emplace_back([&, k] {
      olp::Solver own = root.fork_with_oracles();
      own.set_lower(0, k);
      try {
        CHECK(own.solve().objective() == 0 && k == 0);
      } catch (std::int64_t thrown) {
        CHECK(thrown == k);
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
}

TEST(another_thread_may_interrupt_a_solve_but_not_change_it) {
  olp::Solver lp;
  lp.add_column(-1, 0, 1);
  std::atomic<bool> started{false};
  // Endlessly many rows, each a little tighter than the last.
  lp.set_oracle([&, k = std::int64_t{0}](const olp::Query&, olp::Cuts& cuts) mutable {
    started = true;
    ++k;
    cuts.add_le({0}, olp::Fraction{k + 1, 4 * k});
  });
  lp.set_option("method", "simplex");
  lp.set_option("time_limit", 100);
  std::thread other([&] {
    while (!started) std::this_thread::yield();
    CHECK_CODE(olp_set_sense(lp.handle(), OLP_MAXIMIZE), OLP_ERROR_STATE);
    lp.interrupt();
  });
  CHECK(lp.solve().stop_reason() == olp::StopReason::interrupt);
  started = true;
  other.join();
}

TEST(an_oracle_may_separate_on_several_threads) {
  olp::Solver lp;
  lp.add_columns(4, -1, 0, 9);
  lp.set_oracle([](const olp::Query& x, olp::Cuts& cuts) {
    std::vector<std::thread> threads;
    for (int j = 0; j < 4; ++j) {
      threads.emplace_back([&, j] {
        if (x.dense_doubles().size() == 4 && x[j] > j) cuts.add_le({j}, j);
      });
    }
    for (std::thread& thread : threads) thread.join();
  });
  CHECK(lp.solve().objective() == -6);
}

TEST(threads_that_fail_on_one_handle_each_keep_their_own_message) {
  const olp::Solver lp;
  olp::Rational cost;
  CHECK_CODE(olp_get_cost(lp.handle(), 11, cost.handle()), OLP_ERROR_INDEX);
  const char* const held = olp_solver_error(lp.handle());
  std::thread([&] {
    CHECK_CODE(olp_get_cost(lp.handle(), 22, cost.handle()), OLP_ERROR_INDEX);
    CHECK_MENTIONS(olp_solver_error(lp.handle()), "22");
  }).join();
  CHECK_MENTIONS(held, "11");
  CHECK_MENTIONS(olp_solver_error(lp.handle()), "11");
}

TEST(handles_are_freed_on_any_thread) {
  olp::Solver lp = hidden_lp(0);
  olp::Rational optimum = lp.solve().objective();
  olp::Node node = lp.save();
  std::thread([doomed = std::move(lp)] { CHECK(doomed.column_count() == size); }).join();
  std::thread([state = std::move(node), value = std::move(optimum)] { CHECK(value > 0); }).join();
}

TEST(the_rounding_mode_changes_no_answer) {
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO})
    check_same_answers_under([&] { std::fesetround(mode); });
}

TEST(callbacks_and_the_caller_keep_the_hosts_rounding_mode) {
  const double nearest = third();
  const Environment environment([] { std::fesetround(FE_UPWARD); });
  olp::Solver lp;
  lp.add_column(1, 0, 1);
  int seen = 0;
  lp.set_oracle([&](const olp::Query& x, olp::Cuts&) { seen += x[0] == 0 && third() > nearest ? 1 : 100; });
  lp.set_log([&](const char*) { CHECK(third() > nearest); });
  lp.set_progress([&](const olp::Progress&) { CHECK(third() > nearest); });
  CHECK(lp.solve().objective() == 0 && seen == 1 && third() > nearest);
}

TEST(a_callback_that_changes_the_rounding_mode_does_not_change_the_librarys) {
  const std::string expected = certificate(hidden_lp(1).solve());
  const Environment environment([] {});
  olp::Solver lp = hidden_lp(1);
  lp.set_progress([](const olp::Progress&) { std::fesetround(FE_DOWNWARD); });
  CHECK_TEXT(certificate(lp.solve()).c_str(), expected.c_str());
}

TEST(unmasked_traps_do_not_fire_in_the_library) {
  check_same_answers_under([] { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW); });
}

#if defined(__x86_64__)
TEST(flushed_denormals_change_no_answer) {
  constexpr unsigned flush_to_zero = 0x8000, denormals_are_zero = 0x40;
  const auto flush = [] { _mm_setcsr(_mm_getcsr() | flush_to_zero | denormals_are_zero); };
  check_same_answers_under(flush);

  constexpr double least = std::numeric_limits<double>::denorm_min();
  const Environment environment(flush);
  olp::Solver lp;
  lp.add_column(1, least, olp::none);
  CHECK(lp.solve().objective().denominator().bits() == 1075);
  CHECK((_mm_getcsr() & flush_to_zero) != 0);
}
#endif
