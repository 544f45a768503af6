// Rationals, and the many ways to pass numbers and indices.
#include <array>
#include <cfloat>
#include <list>
#include <set>

#include "check.hpp"

TEST(rationals_compute_with_operators_and_mix_with_plain_numbers) {
  using olp::Rational;
  Rational sum;
  for (int k = 1; k <= 10; ++k) sum += Rational(1, k);
  CHECK_PRINTS(sum, "7381/2520");
  CHECK_PRINTS((1 - Rational("1/3")) * 0.75 / -2, "-1/4");
  CHECK(Rational("0.1") < 0.1 && Rational(1, 2) == 0.5 && Rational(2) >= 2u && Rational(-7, 2).floor() == -4);
  CHECK(abs(Rational(-7, 2)).ceil() == 4 && Rational(6, -4).numerator() == -3 && Rational(6, -4).denominator() == 2);
  CHECK_PRINTS(Rational(UINT64_MAX) + 1, "18446744073709551616");
  CHECK_PRINTS(Rational(INT64_MIN, 7), "-9223372036854775808/7");
  CHECK_PRINTS(Rational(2, 3).to_decimal(4), "0.6667");
  CHECK(Rational(1, 3).to_double(olp::Rounding::down) < Rational(1, 3).to_double(olp::Rounding::up));
  CHECK(Rational(Rational("-1e30/7").to_limbs()) == Rational("-1e30/7") && !Rational("1e30").to_fraction());
  CHECK(Rational(12, 4).to_int64() == 3);
  CHECK_THROWS(OLP_ERROR_OVERFLOW, Rational(1, 2).to_int64());
  CHECK_THROWS(OLP_ERROR_NUMBER, sum / 0);
  CHECK_THROWS(OLP_ERROR_NUMBER, Rational("one"));
  CHECK_THROWS(OLP_ERROR_ARGUMENT, Rational(std::string("1\0"
                                                        "0",
                                                        3)));
}

TEST(a_rational_that_was_moved_from_is_never_read_as_no_bound) {
  olp::Rational moved(3);
  const olp::Rational taker = std::move(moved);
  olp::Solver lp;
  CHECK_THROWS(OLP_ERROR_NULL, lp.add_column(1, moved, olp::none));
  moved = taker;
  CHECK(moved == 3);
}

TEST(numbers_come_from_any_container_or_a_single_value) {
  const auto read = [](const olp::Numbers& upper) {
    olp::Solver lp;
    lp.add_columns(2, 0, olp::none, upper);
    return printed(lp.bounds(0)) + printed(lp.bounds(1));
  };
  const double infinity = std::numeric_limits<double>::infinity(), plain[] = {0.5, infinity};
  CHECK_PRINTS(read(plain), "[,1/2][,]");
  CHECK_PRINTS(read(olp::Numbers::from(plain, 2)), "[,1/2][,]");
  CHECK_PRINTS(read(std::vector<int>{-1, 2}), "[,-1][,2]");
  CHECK_PRINTS(read(std::array<long long, 2>{{4, INT64_MAX}}), "[,4][,]");
  CHECK_PRINTS(read(std::list<float>{0.25f, 3}), "[,1/4][,3]");
  CHECK_PRINTS(read(std::vector<bool>{true, false}), "[,1][,0]");
  CHECK_PRINTS(read(std::vector<std::uint64_t>{1, UINT64_MAX}), "[,1][,18446744073709551615]");
  CHECK_PRINTS(read(std::vector<std::string>{"1/3", "inf"}), "[,1/3][,]");
  CHECK_PRINTS(read(std::vector<olp::Fraction>{{2, 6}, {1, 0}}), "[,1/3][,]");
  CHECK_PRINTS(read(std::vector<olp::Rational>{7, 0.5}), "[,7][,1/2]");
  CHECK_PRINTS(read(std::vector<std::optional<int>>{3, olp::none}), "[,3][,]");
  CHECK_PRINTS(read({"0.1", "1e2"}), "[,1/10][,100]");
  CHECK_PRINTS(read({olp::Rational(1, 3), olp::none}), "[,1/3][,]");
  CHECK_PRINTS(read({1, 0.5}), "[,1][,1/2]");
  CHECK_PRINTS(read(0), "[,0][,0]");
  CHECK_PRINTS(read("1/3"), "[,1/3][,1/3]");
  CHECK_PRINTS(read(std::string("1/3")), "[,1/3][,1/3]");
  CHECK_PRINTS(read(UINT64_MAX), "[,18446744073709551615][,18446744073709551615]");
  CHECK_PRINTS(read(olp::Rational(1, 7)), "[,1/7][,1/7]");
  CHECK_PRINTS(read(olp::ones), "[,1][,1]");
  CHECK_PRINTS(read(olp::none), "[,][,]");
  CHECK_THROWS(OLP_ERROR_ARGUMENT, read({1, 2, 3}));
}

TEST(indices_come_from_any_container_and_never_wrap) {
  olp::Solver lp = quadrant_solver();
  CHECK(lp.add_le(std::set<short>{1, 0}, 1) == 0);
  CHECK(lp.add_le(std::vector<unsigned>{1}, 1) == 1);
  CHECK(lp.add_le(std::vector<std::size_t>{0}, 1) == 2);
  CHECK(lp.nonzero_count() == 4);
  CHECK_THROWS(OLP_ERROR_INDEX, lp.add_le(std::vector<std::size_t>{std::size_t{1} << 32}, 1));
  CHECK_THROWS(OLP_ERROR_INDEX, lp.add_le(std::vector<unsigned>{UINT32_MAX}, 1));
  CHECK_THROWS(OLP_ERROR_INDEX, lp.cost(std::int64_t{1} << 32));
  CHECK_THROWS(OLP_ERROR_INDEX, lp.set_cost(-1, 0));
  CHECK_MENTIONS(error_of([&] { lp.add_le({0, 1}, {5}, 1); }).what(), "the length of values is 1, but must be 2");
  CHECK_THROWS(OLP_ERROR_ARGUMENT, lp.add_columns(1, 0, 1));
  CHECK(lp.row_count() == 3 && lp.column_count() == 2);
}

TEST(every_way_to_say_no_bound_holds_in_a_list_of_mixed_types) {
  olp::Solver lp;
  lp.add_columns(0, {1, -HUGE_VAL, -DBL_MAX, INT64_MIN, " -Infinity", olp::Fraction{-1, 0}, olp::none},
                 {"7/3", HUGE_VAL, DBL_MAX, INT64_MAX, "inf", olp::Fraction{1, 0}, std::optional<int>()});
  CHECK_PRINTS(lp.bounds(0), "[1,7/3]");
  for (int column = 1; column < 7; ++column) CHECK_PRINTS(lp.bounds(column), "[,]");
  lp.set_upper({0, 1}, std::vector<std::optional<double>>{DBL_MAX, 2});
  CHECK_PRINTS(printed(lp.bounds(0)) + printed(lp.bounds(1)), "[1,][,2]");

  lp.set_cost({0, 1}, {1, INT64_MAX});
  CHECK_PRINTS(lp.cost(1), "9223372036854775807");
  CHECK_MENTIONS(error_of([&] { lp.set_cost({0, 1}, {1, HUGE_VAL}); }).what(), "costs[1]: only a bound or a side");
  CHECK_MENTIONS(error_of([&] { lp.set_cost(0, olp::none); }).what(), "costs is empty or olp::none");
  CHECK_MENTIONS(error_of([&] { lp.set_lower({0, 1}, {1, DBL_MAX}); }).what(), "lower[1]: plus infinity");
  CHECK_MENTIONS(error_of([&] { lp.set_upper({0, 1}, {"-inf", 1}); }).what(), "upper[0]: minus infinity");
  CHECK_THROWS(OLP_ERROR_NUMBER, lp.set_upper({0, 1}, {1, NAN}));
  CHECK_THROWS(OLP_ERROR_NUMBER, lp.set_upper({0, 1}, {1, ""}));
}

TEST(indices_may_be_enums_or_of_mixed_types) {
  enum Column { kX, kY };
  const std::size_t y = 1, both[] = {0, 1};
  olp::Solver lp = quadrant_solver();
  lp.add_le({kX, kY}, {3, 1}, 1);
  lp.add_rows({0, std::size(both)}, olp::Indices::from(both, 2), {1, 3}, olp::none, 2);
  lp.add_ge({0, y}, 9);
  lp.delete_rows(2);
  lp.set_bounds({0, y}, 0, 5);
  CHECK_PRINTS(lp.solve().value(kY), "5/8");
  CHECK_THROWS(OLP_ERROR_INDEX, lp.add_le({0, y << 32}, 1));
  CHECK_PRINTS(printed(lp.basis().columns[0]) + " " + printed(lp.basis().rows[0]), "basic upper");
  CHECK_PRINTS(lp.strong_branch({kX}, 0.5, 9)[0].up.outcome, "infeasible");
}

TEST(a_stream_gives_exact_rationals_and_fails_on_other_words) {
  std::istringstream text("0.1 -2/6 three");
  olp::Rational first, second;
  CHECK(text >> first >> second && !(text >> second));
  CHECK_PRINTS(first + second, "-7/30");
}

TEST(integers_of_128_bits_are_numbers) {
  const __uint128_t most = ~__uint128_t{0};
  const __int128_t word = __int128_t{1} << 64, least = -static_cast<__int128_t>(most / 2) - 1;
  CHECK_PRINTS(olp::Rational(most), "340282366920938463463374607431768211455");
  CHECK_PRINTS(olp::Rational(least), "-170141183460469231731687303715884105728");
  CHECK_PRINTS(olp::Rational(-word, 6), "-9223372036854775808/3");
  CHECK(olp::Rational(word - word).is_zero() && olp::Rational(-3) == __int128_t{-3} &&
        olp::Rational(1) - word == 1 - word);
  olp::Solver lp;
  lp.add_columns(std::vector<__int128_t>{word, -1}, -word, {most, olp::none});
  CHECK(lp.cost(0) == word && lp.cost(1) == -1 && lp.bounds(1).lower == -word && lp.bounds(0).upper == most);
}

TEST(the_infinity_that_every_value_beats_is_no_cutoff) {
  for (const double sign : {1, -1}) {
    olp::Solver lp;
    lp.set_sense(sign > 0 ? olp::Sense::minimize : olp::Sense::maximize);
    lp.add_column(sign, 2, 3);
    lp.set_cutoff(sign);
    CHECK_THROWS(OLP_ERROR_NUMBER, lp.set_cutoff(-sign * HUGE_VAL));
    CHECK(lp.cutoff() == sign && lp.solve().status() == olp::Status::cutoff);
    lp.set_cutoff(sign * HUGE_VAL);
    CHECK(!lp.cutoff() && lp.solve().objective() == 2 * sign);
    lp.set_cutoff(sign);
    lp.set_cutoff({sign * HUGE_VAL});
    CHECK(!lp.cutoff());
  }
}

TEST(products_with_words_are_exact_for_every_type_of_word) {
  using olp::Rational;
  const Rational x("1e30");
  Rational sum = 2 * x;
  sum.add_product(-7, x).add_product(x, 3u).sub_product(4, x).add_product(0.5, x) *= short{-2};
  CHECK(sum == Rational("11e30") && x * true == x);
  CHECK(UINT64_MAX * x == Rational("18446744073709551615e30") && x * INT64_MIN == Rational("-9223372036854775808e30"));
  CHECK(Rational().add_product(UINT64_MAX, x) == Rational("18446744073709551615e30"));
  CHECK(Rational(1, 6).add_product(2, Rational(1, 3)) == Rational(5, 6));
}

TEST(a_query_has_a_dense_view_in_big_integers_and_a_dot_product) {
  using olp::Rational;
  olp::Solver lp;
  const std::vector<Rational> point = {Rational("1e40/3"), 0, Rational(-1, 2)};
  lp.add_columns({1, 1, 1}, point, point);
  int calls = 0;
  lp.set_oracle([&](const olp::Query& x, olp::Cuts&) {
    const auto [numerators, denominator] = x.dense_big_integers();
    CHECK(numerators.size() == 3 && denominator == x.denominator() && denominator >= 6);
    for (std::size_t j = 0; j < 3; ++j) CHECK(numerators[j].is_integer() && numerators[j] == point[j] * denominator);
    CHECK(x.dot({3, 7, -2}) == (Rational("1e40") + 1) * denominator);
    CHECK(x.dot({2, 1, 2}, {0.5, 9.0, 4.0}) == Rational(-9, 4) * denominator);
    CHECK(x.dot({2}, olp::ones) == numerators[2] && x.dot(std::vector<int>{}, olp::ones) == 0);
    CHECK_THROWS(OLP_ERROR_ARGUMENT, x.dot({1, 2}));
    ++calls;
  });
  CHECK(lp.solve().status() == olp::Status::optimal && calls > 0);
  lp.set_oracle([](const olp::Query& x, olp::Cuts&) { x.dot({3}, 1); });
  CHECK_THROWS(OLP_ERROR_INDEX, lp.solve());
}
