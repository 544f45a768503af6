/* Rationals, vectors, and the formats in which numbers come in. */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "values.h"

TEST(the_library_has_the_version_of_its_header) {
  char expected[32];
  snprintf(expected, sizeof expected, "%d.%d.%d", OLP_VERSION_MAJOR, OLP_VERSION_MINOR, OLP_VERSION_PATCH);
  CHECK_TEXT(olp_version_text(), expected);
  CHECK(olp_version() == OLP_VERSION_NUMBER);
}

TEST(constants_have_names) {
  CHECK_TEXT(olp_status_name(OLP_STATUS_RELAXATION_OPTIMAL), "relaxation_optimal");
  CHECK_TEXT(olp_reason_name(OLP_REASON_TIME_LIMIT), "time_limit");
  CHECK_TEXT(olp_outcome_name(OLP_OUTCOME_NEARLY_INFEASIBLE), "nearly_infeasible");
  CHECK_TEXT(olp_code_name(OLP_ERROR_NULL), "null pointer");
  CHECK_TEXT(olp_status_name(OLP_ACCEPT), "unknown");
}

TEST(arithmetic_is_exact_and_may_overwrite_an_operand) {
  olp_rational *a = olp_rational_new(), *b = olp_rational_new();
  int32_t answer = 7;
  OK(olp_rational_set_int64(a, 14, -4));
  OK(olp_rational_set_text(b, "0.1"));
  CHECK_NUMBER(olp_rational_add(number, a, b), "-17/5");
  CHECK_NUMBER(olp_rational_sub(number, a, b), "-18/5");
  CHECK_NUMBER(olp_rational_div(number, a, b), "-35");
  CHECK_NUMBER(olp_rational_mul(number, number, number), "1225");
  CHECK_NUMBER(olp_rational_neg(number, a), "7/2");
  CHECK_NUMBER(olp_rational_abs(number, a), "7/2");
  CHECK_NUMBER(olp_rational_floor(number, a), "-4");
  CHECK_NUMBER(olp_rational_ceil(number, a), "-3");
  CHECK_NUMBER(olp_rational_numerator(number, a), "-7");
  CHECK_NUMBER(olp_rational_denominator(number, a), "2");
  CHECK(olp_rational_is_integer(number, &answer) == OLP_OK && answer == 1);
  CHECK_NUMBER(olp_rational_set(number, b), "1/10");
  CHECK(olp_rational_is_integer(number, &answer) == OLP_OK && answer == 0);
  CHECK(olp_rational_sign(a, &answer) == OLP_OK && answer == -1);
  CHECK(olp_rational_compare(b, a, &answer) == OLP_OK && answer == 1);
  olp_rational_free(a);
  olp_rational_free(b);
}

TEST(overflow_promotes_and_is_reported_on_the_way_out) {
  int64_t top = 5, bottom = 5;
  OK(olp_rational_set_int64(number, INT64_MIN, 1));
  CHECK(olp_rational_to_int64(number, &top, &bottom) == OLP_OK && top == INT64_MIN && bottom == 1);
  CHECK_NUMBER(olp_rational_mul(number, number, number), "85070591730234615865843651857942052864");
  CHECK_CODE(olp_rational_to_int64(number, &top, &bottom), OLP_ERROR_OVERFLOW);
  CHECK(top == INT64_MIN && bottom == 1);
  CHECK(olp_rational_bits(number, &top) == OLP_OK && top == 127);
}

TEST(limbs_come_least_significant_first) {
  uint64_t top[2] = {9, 9}, bottom[2] = {9, 9};
  int64_t top_count = 0, bottom_count = 0;
  CHECK_NUMBER(olp_rational_set_limbs(number, 1, 2, (uint64_t[]){2, 2}, 1, (uint64_t[]){6}), "-18446744073709551617/3");
  CHECK_CODE(olp_rational_to_limbs(number, 1, top, bottom, &top_count, &bottom_count), OLP_ERROR_CAPACITY);
  CHECK(top[0] == 9 && bottom[0] == 9 && top_count == 0);
  OK(olp_rational_to_limbs(number, 2, top, bottom, &top_count, &bottom_count));
  CHECK(top_count == 2 && top[0] == 1 && top[1] == 1 && bottom_count == 1 && bottom[0] == 3);
  CHECK_CODE(olp_rational_set_limbs(number, 0, 1, top, 0, NULL), OLP_ERROR_NUMBER);
}

TEST(doubles_go_in_exactly_and_come_out_rounded_as_asked) {
  double down = 0, up = 0, nearest = 0;
  CHECK_NUMBER(olp_rational_set_double(number, 0.1), "3602879701896397/36028797018963968");
  OK(olp_rational_set_text(number, "1/10"));
  OK(olp_rational_to_double(number, OLP_ROUND_DOWN, &down));
  OK(olp_rational_to_double(number, OLP_ROUND_UP, &up));
  OK(olp_rational_to_double(number, OLP_ROUND_NEAREST, &nearest));
  CHECK(nearest == 0.1 && up == 0.1 && down == nextafter(0.1, 0));
}

TEST(text_comes_out_whole_or_not_at_all) {
  char buffer[8] = "before";
  int64_t length = -1;
  OK(olp_rational_set_int64(number, 41873, 2));
  CHECK_CODE(olp_rational_to_text(number, 7, buffer, &length), OLP_ERROR_CAPACITY);
  CHECK_TEXT(buffer, "before");
  CHECK(length == -1);
  CHECK(olp_rational_to_text(number, 0, NULL, &length) == OLP_OK && length == 7);
  OK(olp_rational_to_text(number, 8, buffer, NULL));
  CHECK_TEXT(buffer, "41873/2");
  OK(olp_rational_to_decimal(number, 6, 8, buffer, NULL));
  CHECK_TEXT(buffer, "20936.5");
}

TEST(a_bad_number_leaves_the_rational_as_it_was) {
  olp_rational *zero = olp_rational_new();
  OK(olp_rational_set_int64(number, 5, 1));
  CHECK_CODE(olp_rational_set_int64(number, 1, 0), OLP_ERROR_NUMBER);
  CHECK_CODE(olp_rational_div(number, number, zero), OLP_ERROR_NUMBER);
  CHECK_CODE(olp_rational_set_double(number, NAN), OLP_ERROR_NUMBER);
  CHECK_CODE(olp_rational_set_double(number, INFINITY), OLP_ERROR_NUMBER);
  CHECK_CODE(olp_rational_set_text(number, "1e999999999"), OLP_ERROR_TOO_LARGE);
  CHECK_CODE(olp_rational_set_text(number, "\xff"), OLP_ERROR_NUMBER);
  CHECK_CODE(olp_rational_set_text(number, "seven"), OLP_ERROR_NUMBER);
  CHECK_MENTIONS(olp_rational_error(number), "seven");
  CHECK_TEXT(text_of(number), "5");
  olp_rational_free(zero);
}

TEST(every_format_gives_its_numbers) {
  olp_solver *lp = olp_solver_new();
  const olp_rational *handles[] = {number};
  OK(olp_rational_set_int64(number, 2, 7));
  OK(olp_add_columns(lp, 1, DOUBLES(-0.75), INTS(-3), &(olp_numbers){OLP_INT32, (int32_t[]){INT32_MAX}}));
  OK(olp_add_columns(lp, 1, FRACTIONS(2, -6), TEXTS("1e-3"), &(olp_numbers){OLP_RATIONAL, handles}));
  OK(olp_add_columns(lp, 2, ONES, ALL(-4), &(olp_numbers){OLP_TEXT | OLP_REPEATED, (const char *[]){"1/3"}}));
  CHECK_TEXT(model_of(lp), "min 0 | -3/4 [-3,2147483647] -1/3 [1/1000,2/7] 1 [-4,1/3] 1 [-4,1/3]");
  olp_solver_free(lp);
}

TEST(every_format_can_say_no_bound) {
  olp_solver *lp = olp_solver_new();
  const olp_numbers no_rational = {OLP_RATIONAL, (const olp_rational *[]){NULL}};
  OK(olp_add_columns(lp, 2, ONES, DOUBLES(-INFINITY, -DBL_MAX), DOUBLES(INFINITY, DBL_MAX)));
  OK(olp_add_columns(lp, 1, ONES, INTS(INT64_MIN), INTS(INT64_MAX)));
  OK(olp_add_columns(lp, 1, ONES, FRACTIONS(-1, 0), FRACTIONS(1, 0)));
  OK(olp_add_columns(lp, 2, ONES, TEXTS("-inf", NULL), TEXTS("inf", " +Infinity ")));
  OK(olp_add_columns(lp, 1, ONES, &no_rational, NULL));
  CHECK_TEXT(model_of(lp), "min 0 | 1 [,] 1 [,] 1 [,] 1 [,] 1 [,] 1 [,] 1 [,]");
  olp_solver_free(lp);
}

TEST(a_vector_is_read_by_place_or_by_index_and_outlives_its_solver) {
  olp_solver *lp = olp_solver_new();
  int64_t indices[2];
  double values[2];
  OK(olp_add_columns(lp, 9, ONES, NULL, NULL));
  OK(olp_add_row(lp, 3, INDICES(7, 4, 2), TEXTS("1/4", "0", "-3"), NULL, NULL));
  OK(olp_get_row(lp, OLP_ROW, 0, vector));
  olp_solver_free(lp);
  CHECK_TEXT(entries_of(vector), "2:-3 7:1/4");
  CHECK_NUMBER(olp_vector_get(vector, 7, number), "1/4");
  CHECK_NUMBER(olp_vector_get(vector, 4, number), "0");
  CHECK(olp_vector_indices(vector, 2, indices) == OLP_OK && indices[0] == 2 && indices[1] == 7);
  CHECK(olp_vector_doubles(vector, OLP_ROUND_UP, 2, values) == OLP_OK && values[0] == -3 && values[1] == 0.25);
  CHECK_CODE(olp_vector_entry(vector, 2, NULL, number), OLP_ERROR_INDEX);
  CHECK_MENTIONS(olp_vector_error(vector), "place is 2");
}

TEST(a_rational_changes_in_place_and_may_be_its_own_operand) {
  olp_rational *x = olp_rational_new();
  OK(olp_rational_set_text(x, "1e20"));
  CHECK_NUMBER(olp_rational_mul_int64(number, x, -3), "-300000000000000000000");
  CHECK_NUMBER(olp_rational_add_product_int64(number, x, 5), "200000000000000000000");
  CHECK_NUMBER(olp_rational_add_product_int64(number, number, 2), "600000000000000000000");
  CHECK_NUMBER(olp_rational_add(number, number, number), "1200000000000000000000");
  CHECK_NUMBER(olp_rational_sub(number, x, number), "-1100000000000000000000");
  CHECK_NUMBER(olp_rational_sub(number, number, x), "-1200000000000000000000");
  CHECK_NUMBER(olp_rational_add_product(number, x, x), "9999999999999999998800000000000000000000");
  CHECK_NUMBER(olp_rational_sub_product(number, x, x), "-1200000000000000000000");
  CHECK_NUMBER(olp_rational_add_product_int64(number, x, 12), "0");
  OK(olp_rational_set_int64(number, 1, 2));
  CHECK_NUMBER(olp_rational_sub_product(number, number, number), "1/4");
  CHECK_NUMBER(olp_rational_mul_int64(number, number, INT64_MIN), "-2305843009213693952");
  olp_rational_free(x);
}

TEST(a_running_sum_is_right_whenever_it_is_read_changed_or_used) {
  olp_rational *sum = olp_rational_new(), *x = olp_rational_new(), *factor = olp_rational_new();
  olp_rational *plain = olp_rational_new(), *term = olp_rational_new();
  const char *const entries[] = {"1e20", "-3e40", "340282366920938463463374607431768211455", "7", "1e90", "1e30/7"};
  uint64_t state = 1;
  for (int turn = 0; turn < 3000; ++turn) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    const int64_t word =
        turn % 97 == 0 ? INT64_MIN : ((int64_t)(state >> 1) - INT64_MAX / 2) / (turn % 2 ? 1 : INT64_MAX / 9);
    int32_t order = 1;
    OK(olp_rational_set_text(x, entries[(state >> 40) % (turn < 2000 ? 5 : 6)]));
    OK(olp_rational_set_int64(factor, word, 1));
    OK(olp_rational_mul(term, factor, x));
    OK(olp_rational_add(plain, term, plain));
    OK(turn % 3 ? olp_rational_add_product_int64(sum, x, word) : olp_rational_add_product(sum, x, factor));
    switch ((state >> 50) % 24) {
      case 0:
        OK(olp_rational_set(sum, x));
        OK(olp_rational_set(plain, x));
        break;
      case 1:
        OK(olp_rational_add_product_int64(sum, sum, -2));
        OK(olp_rational_neg(plain, plain));
        break;
      case 2:
        OK(olp_rational_sub_product(sum, x, factor));
        OK(olp_rational_sub(plain, plain, term));
        break;
      case 3:
        OK(olp_rational_add_product_int64(term, x, 1));
        OK(olp_rational_set_int64(term, 0, 1));
        OK(olp_rational_add_product_int64(term, sum, 1));
        OK(olp_rational_compare(term, plain, &order));
        CHECK(order == 0);
        break;
      case 4:
      case 5:
        OK(olp_rational_compare(sum, plain, &order));
        CHECK(order == 0);
    }
  }
  olp_rational *const handles[] = {sum, x, factor, plain, term};
  for (int k = 0; k < 5; ++k) olp_rational_free(handles[k]);
}
