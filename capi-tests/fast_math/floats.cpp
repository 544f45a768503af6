// The headers under a host's -Ofast, and with the compiler's extensions on. Special floats are made at run time.
#include <CglClique.hpp>
#include <OsiClpSolverInterface.hpp>
#include <cstdlib>
#include <oraclelp/coin.hpp>

#include "check.hpp"

#ifndef __FAST_MATH__
#error "this program tests -ffast-math"
#endif

static double real(const char* text) { return std::strtod(text, nullptr); }

TEST(an_estimate_is_missing_or_a_number) {
  int missing = 0, given = 0;
  for (const char* method : {"simplex", "geometric"}) {
    olp::Solver lp = quadrant_solver();
    lp.set_option("method", method);
    lp.set_oracle(separate_kite, olp::Rays::yes);
    lp.set_progress([&](const olp::Progress& progress) {
      ++(progress.estimate ? given : missing);
      if (progress.estimate) CHECK_THROWS(OLP_OK, olp::Rational(*progress.estimate));
    });
    CHECK_PRINTS(lp.solve().objective(), "3/4");
  }
  CHECK(missing > 0 && given > 0);
}

TEST(infinities_are_no_bounds_and_nan_is_refused) {
  olp::Solver lp;
  lp.add_columns(0, {1, real("-inf"), std::optional(real("-inf"))},
                 {2, real("inf"), std::numeric_limits<double>::max()});
  CHECK_PRINTS(printed(lp.bounds(0)) + printed(lp.bounds(1)) + printed(lp.bounds(2)), "[1,2][,][,]");
  for (const double nan : {real("nan"), real("-nan")}) {
    CHECK_THROWS(OLP_ERROR_NUMBER, lp.set_lower({0, 1}, {1, nan}));
    CHECK_THROWS(OLP_ERROR_NUMBER, lp.set_upper({0, 1}, {1, nan}));
    CHECK_THROWS(OLP_ERROR_NUMBER, lp.set_upper(0, nan));
  }
  CHECK_THROWS(OLP_ERROR_NUMBER, lp.set_lower({0, 1}, {1, real("inf")}));
  lp.set_cutoff(real("inf"));
  CHECK(!lp.cutoff());
}

TEST(a_denormal_float_keeps_its_value) {
  const float tiny = std::strtof("-0x3p-149", nullptr);
  const olp::Rational exact(-0x3p-149);
  olp::Solver lp;
  lp.add_columns(std::vector<float>{tiny, 1}, tiny, {tiny, 1});
  CHECK(olp::Rational(tiny) == exact && lp.cost(0) == exact && lp.bounds(0).lower == exact &&
        lp.bounds(0).upper == exact);
}

TEST(osi_gives_infinities_and_no_nan) {
  OsiClpSolverInterface osi;
  osi.addCol(0, nullptr, nullptr, real("-inf"), osi.getInfinity(), 1);
  const olp::Solver lp = olp::from_osi(osi);
  CHECK_PRINTS(lp.bounds(0), "[,]");
  CHECK_THROWS(OLP_ERROR_NUMBER, olp::Rational(olp::detail::widened(osi, real("nan"))));
  CHECK_THROWS(OLP_ERROR_ARGUMENT, olp::CglOracle(CglClique(), osi, lp, olp::Scope::local, real("nan")));
}

// Here, unlike in the other programs, std::is_integral holds of them.
TEST(integers_of_128_bits_are_not_cut_to_64) {
  const __int128_t large = (__int128_t{1} << 64) + 5;
  olp::Solver lp;
  lp.add_columns(std::vector<__int128_t>{large}, -large, static_cast<__uint128_t>(large));
  CHECK_PRINTS(printed(lp.cost(0)) + printed(lp.bounds(0)),
               "18446744073709551621[-18446744073709551621,18446744073709551621]");
}
