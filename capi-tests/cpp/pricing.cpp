// The pricing oracle, on the fractional colouring of a pentagon: column j covers the vertices j and j + 2 at cost 1.
#include "check.hpp"

namespace {

bool covers(std::uint64_t column, std::uint64_t vertex) { return column == vertex || (column + 2) % 5 == vertex; }

// The rows are pooled, with their vertices as tags.
void price_pentagon(const olp::Query& duals, olp::Offer& offer) {
  const auto y = duals.dense_integers().value();
  const auto vertices = duals.tags(offer.row_count(), duals.column_count() - offer.row_count());
  std::vector<std::uint64_t> wanted;
  for (std::uint64_t column = 0; column < 5; ++column) {
    std::int64_t worth = 0;
    for (std::size_t k = 0; k < vertices.size(); ++k) worth += covers(column, vertices[k]) * y.numerators[k];
    if (worth > y.denominator && !duals.column_with_tag(column)) wanted.push_back(column);
  }
  offer.add_columns(wanted, 1, olp::none, std::vector<int>(wanted.size() + 1), {}, olp::ones,
                    olp::Integrality::integer);
}

void separate_pentagon(const olp::Query& x, olp::Cuts& cuts) {
  for (std::uint64_t vertex = 0; vertex < 5; ++vertex) {
    std::vector<std::size_t> columns;
    for (std::size_t j = 0; j < x.column_count(); ++j) {
      if (covers(x.tag(j).value(), vertex)) columns.push_back(j);
    }
    if (x.activity(columns) < 1) cuts.add_ge(columns, 1, olp::Tag(vertex));
  }
}

void fill_pentagon(olp::Entries& entries) {
  const auto vertices = entries.row_tags(), columns = entries.column_tags();
  CHECK(entries.rows().back().tag == vertices.back() && entries.rows().back().key.kind == olp::Kind::oracle_row);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    for (std::size_t j = 0; j < columns.size(); ++j) {
      if (covers(columns[j], vertices[i])) entries.add({i}, {j});
    }
  }
}

olp::Solver pentagon_solver() {
  olp::Solver lp;
  lp.set_pricer(price_pentagon);
  lp.set_oracle(separate_pentagon);
  lp.set_entries(fill_pentagon);
  return lp;
}

}  // namespace

TEST(a_fork_with_oracles_carries_the_pricer_and_the_callback_for_entries) {
  olp::Solver lp = pentagon_solver().fork_with_oracles();
  CHECK_PRINTS(lp.solve().objective(), "5/2");
  const std::int32_t column = lp.column_with_tag(3).value();
  CHECK(lp.pool_column(column)->tag == 3 && lp.column_tags()[std::size_t(column)] == 3U && lp.is_integer(column));
  CHECK(!lp.column_with_tag(5) && lp.result().is_point_accepted());
  olp::write_vipr(lp, "priced.vipr");
  CHECK_PRINTS(olp::verify_vipr(lp, "priced.vipr", olp::OracleRows::yes).optimum, "[,5/2]");
  CHECK_PRINTS(olp::verify_vipr(lp, "priced.vipr", olp::OracleRows::yes, olp::TrustPricer::yes).optimum, "[5/2,5/2]");
}

TEST(a_pricer_that_passes_leaves_a_restricted_outcome_with_the_bound_that_it_stated) {
  olp::Solver lp;
  lp.add_ge({}, 3);
  lp.set_float_pricer([](const olp::Query&, olp::Offer&) {});
  CHECK(lp.solve().status() == olp::Status::restricted_infeasible);
  lp.set_column_tags(lp.add_column(10, 0, olp::none, {0}), {1});
  CHECK(lp.solve().status() == olp::Status::restricted_optimal && !lp.result().has_bound());
  lp.set_pricer([](const olp::Query&, olp::Offer& offer) {
    offer.state_gain("1/2");
    return olp::Verdict::pass;
  });
  CHECK_PRINTS(lp.solve().bound(), "59/2");
  CHECK_THROWS(OLP_ERROR_ARGUMENT, lp.set_column_tags({0}, {2, 3}));
}

TEST(the_multipliers_of_a_restricted_infeasible_outcome_have_no_costs_in_doubles_either) {
  olp::Solver lp;
  lp.add_ge({lp.add_column(10, 0, 1)}, 3);
  lp.set_float_pricer([](const olp::Query&, olp::Offer&) {});
  CHECK(lp.solve().status() == olp::Status::restricted_infeasible);
  const olp::Doubles farkas = lp.result().dual_doubles();
  CHECK(farkas.rows[0] > 0 && farkas.columns[0] == -farkas.rows[0]);
}

TEST(what_a_pricer_or_the_callback_for_entries_throws_comes_out_of_the_call_that_asked) {
  olp::Solver lp = pentagon_solver();
  lp.add_pool_row({}, olp::ones, 1, olp::none, olp::Tag(0, olp::Scope::local));
  const olp::Node with_local_row = lp.save();
  lp.set_entries([](olp::Entries&) { throw olp::Error(77, "no entries"); });
  CHECK_THROWS(77, lp.solve());
  lp.set_entries(fill_pentagon);
  lp.restore(with_local_row);
  CHECK_PRINTS(lp.solve().objective(), "5/2");
  lp.set_pricer([](const olp::Query&, olp::Offer&) { throw olp::Error(78, "no columns"); });
  CHECK_THROWS(78, lp.strong_branch({0}, 0.5, 100));

  olp::Solver other;
  const olp::Node root = other.save();
  other.add_ge({}, 1);
  const olp::Node child = other.save();
  other.restore(root);
  other.set_column_tags(other.add_column(1, 0, 1), {0});
  other.set_entries([](olp::Entries&) { throw olp::Error(79, "no entries"); });
  CHECK_THROWS(79, other.restore(child));
  CHECK(other.row_count() == 0);
}

TEST(a_column_or_an_entry_that_the_wrapper_refuses_fails_the_solve_even_if_it_is_caught) {
  olp::Solver lp = pentagon_solver();
  lp.set_entries([](olp::Entries& entries) { CHECK_THROWS(OLP_ERROR_ARGUMENT, entries.add({0}, {0, 0})); });
  CHECK_THROWS(OLP_ERROR_CALLBACK, lp.solve());
  lp.set_pricer(
      [](const olp::Query&, olp::Offer& offer) { CHECK_THROWS(OLP_ERROR_NULL, offer.add(1, olp::none, {})); });
  CHECK_MENTIONS(error_of([&] { lp.solve(); }).what(), "cost is empty");
}
