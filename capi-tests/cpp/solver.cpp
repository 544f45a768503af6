// The Solver and its Result, with lambdas as oracles.
#include "check.hpp"

TEST(a_lambda_that_returns_nothing_accepts_when_it_adds_no_row) {
  olp::Solver lp = quadrant_solver();
  lp.set_oracle(separate_kite);
  const olp::Result result = lp.solve();
  CHECK_PRINTS(result.status(), "optimal");
  CHECK_PRINTS(result.objective(), "3/4");
  CHECK_PRINTS(result.point(), "0:1/8 1:5/8");
  CHECK(result.value(1) == 0.625 && result.doubles()[0] == 0.125 && result.point().dense(3)[2] == 0);
  std::uint64_t tags = 0;
  for (const olp::OracleDual& dual : result.oracle_duals()) {
    tags += dual.tag;
    CHECK(dual.value == 0.25 && result.dual(olp::Key::oracle_row(dual.id)) == 0.25);
    CHECK(*lp.row(olp::Key::oracle_row(dual.id)).upper == dual.tag - 9);
  }
  CHECK(tags == 21 && result.duals().empty() && result.reduced_costs().empty());
  CHECK(lp.statistic("oracle_calls") >= 2 && lp.total_statistic("oracle_rows") == 2);
}

TEST(every_view_of_a_query_gives_the_same_point) {
  olp::Solver lp;
  lp.add_columns({1, 1, 1}, {"0", "-1/3", "5/2"}, 9);
  lp.set_oracle([](const olp::Query& x, olp::Cuts&) {
    CHECK(x.column_count() == 3 && !x.is_ray() && x.support() == std::vector<std::int32_t>{1, 2});
    CHECK(x.doubles()[1] == 2.5 && x.dense_doubles()[2] == 2.5 && !x.integers(4));
    CHECK(x.integers()->numerators == std::vector<std::int64_t>{-2, 15} && x.dense_integers()->denominator == 6);
    CHECK(x.big_integers().numerators == std::vector<olp::Rational>{-2, 15} && x.big_integers().denominator == 6);
    CHECK_PRINTS(x.values(), "1:-1/3 2:5/2");
    CHECK_PRINTS(x.activity({1, 2}), "13/6");
    return olp::Verdict::pass;
  });
  CHECK(lp.solve().status() == olp::Status::relaxation_optimal);
}

TEST(rows_of_every_shape_come_from_an_oracle_that_takes_rays) {
  olp::Solver lp;
  lp.add_columns({1, -1, 1, 1, 1}, olp::none, olp::none);
  lp.set_oracle(
      [added = false](const olp::Query&, olp::Cuts& cuts) mutable {
        if (std::exchange(added, true)) return;
        cuts.add_ge({0}, "1/2");
        cuts.add({1}, {2}, -1, 3);
        cuts.add_eq({2}, {3}, 1, olp::Scope::local);
        cuts.add_rows({0, 1, 2}, {3, 4}, olp::ones, {10, 20}, olp::none, {olp::Tag(5), olp::Tag(6)});
        CHECK(cuts.size() == 5);
      },
      olp::Rays::yes);
  CHECK_PRINTS(lp.solve().point(), "0:1/2 1:3/2 2:1/3 3:10 4:20");
  CHECK(lp.pool_row(lp.pool_ids()[2]).scope == olp::Scope::local && lp.pool_row(lp.pool_ids()[4]).tag == 6);
}

namespace {

struct Trouble {
  int number;
};

int trouble_from(olp::Solver& lp) {
  try {
    lp.solve();
  } catch (const Trouble& trouble) {
    return trouble.number;
  }
  return 0;
}

}  // namespace

TEST(an_exception_from_any_callback_comes_out_of_solve_and_the_solver_solves_again) {
  for (int thrower = 1; thrower <= 4; ++thrower) {
    olp::Solver lp = quadrant_solver();
    lp.set_upper({0, 1}, 1);
    const auto perhaps_throw = [armed = thrower](int own) mutable {
      if (own == armed) throw Trouble{std::exchange(armed, 0)};
    };
    lp.set_oracle(
        [fail = perhaps_throw](const olp::Query& x, olp::Cuts& cuts) mutable { separate_kite(x, cuts), fail(1); });
    lp.set_float_oracle([fail = perhaps_throw](const olp::Query&, olp::Cuts&) mutable { fail(2); });
    lp.set_progress([fail = perhaps_throw](const olp::Progress&) mutable { fail(3); });
    lp.set_log([fail = perhaps_throw](const char*) mutable { fail(4); });
    CHECK(trouble_from(lp) == thrower);
    CHECK_PRINTS(lp.solve().objective(), "3/4");
  }
}

TEST(a_bad_row_ends_the_solve_even_if_the_oracle_swallows_the_exception) {
  olp::Solver lp = kite_solver();
  lp.set_oracle([](const olp::Query&, olp::Cuts& cuts) { cuts.add_le({5}, 1); });
  CHECK_THROWS(OLP_ERROR_INDEX, lp.solve());
  lp.set_oracle([](const olp::Query&, olp::Cuts& cuts) { CHECK_THROWS(OLP_ERROR_INDEX, cuts.add_le({5}, 1)); });
  CHECK_THROWS(OLP_ERROR_ORACLE, lp.solve());
  lp.set_oracle([](const olp::Query&, olp::Cuts& cuts) {
    CHECK_THROWS(OLP_ERROR_ARGUMENT, cuts.add_le({0}, {1, 2}, 1));
  });
  CHECK_THROWS(OLP_ERROR_CALLBACK, lp.solve());
  lp.set_oracle(nullptr);
  CHECK_PRINTS(lp.solve().objective(), "3/4");
}

TEST(an_oracle_cannot_replace_itself_while_it_runs) {
  olp::Solver lp = quadrant_solver();
  lp.set_oracle([&lp, only_moves = std::make_unique<int>(2)](const olp::Query& x, olp::Cuts& cuts) {
    CHECK_THROWS(OLP_ERROR_STATE, lp.set_oracle(nullptr));
    CHECK_THROWS(OLP_ERROR_STATE, lp.solve());
    CHECK(lp.column_count() == static_cast<std::size_t>(*only_moves));
    separate_kite(x, cuts);
  });
  CHECK_PRINTS(lp.solve().objective(), "3/4");
}

TEST(a_solver_keeps_its_callbacks_when_it_moves) {
  olp::Solver first = quadrant_solver();
  first.set_oracle(separate_kite);
  olp::Solver second = std::move(first);
  CHECK_PRINTS(second.solve().objective(), "3/4");
  CHECK_THROWS(OLP_ERROR_NULL, first.solve());
  CHECK_THROWS(OLP_ERROR_NULL, first.set_oracle(separate_kite));
}

TEST(a_result_throws_after_a_change_or_another_solve_and_may_outlive_its_solver) {
  olp::Solver lp = kite_solver();
  CHECK_THROWS(OLP_ERROR_STATE, lp.result());
  const olp::Result first = lp.solve();
  lp.set_option("time_limit", 60);
  CHECK(first.is_current() && lp.result().objective() == first.objective());
  lp.set_upper(0, 0);
  CHECK_THROWS(OLP_ERROR_STATE, first.objective());
  const olp::Result second = lp.solve();
  CHECK_THROWS(OLP_ERROR_STATE, first.objective());
  CHECK_THROWS(OLP_ERROR_STATE, first.status());
  lp = olp::Solver();
  CHECK_PRINTS(second.objective(), "2/3");
}

TEST(a_stopped_result_says_why_and_which_parts_it_has) {
  olp::Solver lp = quadrant_solver();
  lp.set_oracle(separate_kite);
  lp.set_progress([](const olp::Progress& progress) { return progress.seconds < 0; });
  const olp::Result result = lp.solve();
  CHECK_PRINTS(result.stop_reason(), "progress");
  CHECK(!result.has_objective() && !result.has_ray() && !result.crossed());
  CHECK_THROWS(OLP_ERROR_STATE, result.objective());
  lp.set_progress(nullptr);
  lp.set_bounds(1, 2, 1);
  CHECK(lp.solve().crossed() == olp::Key::column(1));
}

TEST(the_lp_is_changed_and_read_back) {
  olp::Solver lp = kite_solver();
  CHECK(lp.add_column("1/8", 0, 4, {1}, {7}) == 2);
  lp.set_sides(0, -1, 5);
  lp.set_cost({0, 1}, {2, 3});
  lp.set_lower(2, -1);
  lp.set_coefficient(0, 2, 0.5);
  lp.set_constant(9);
  lp.set_name(olp::Key::row(1), "flat");
  lp.set_integer(2);
  CHECK_PRINTS(lp.column(2), "0:1/2 1:7");
  CHECK_PRINTS(printed(lp.sides(0)) + printed(lp.bounds(2)), "[-1,5][-1,4]");
  CHECK(lp.cost(1) == 3 && lp.constant() == 9 && lp.coefficient(1, 1) == 3 && lp.sense() == olp::Sense::maximize);
  CHECK(lp.delete_rows({0}) == std::vector<std::int32_t>{-1, 0});
  CHECK(lp.delete_columns({1}) == std::vector<std::int32_t>{0, -1, 1});
  CHECK(lp.name(olp::Key::row(0)) == "flat" && lp.is_integer(1) &&
        lp.row(0).values == std::vector<olp::Rational>{1, 7});
  // max 2x + z/8 + 9 with x + 7z <= 2 and z >= -1.
  CHECK_PRINTS(lp.solve().objective(), "215/8");
  CHECK(lp.result().dual(0) == 2 && lp.result().reduced_cost(1) == olp::Rational("-111/8"));
  lp.clear();
  CHECK(lp.column_count() == 0);
}

TEST(removing_renumbers_as_deleting_does) {
  olp::Solver lp;
  lp.add_columns({4, 1, 5}, 0, olp::none);
  lp.add_le({0, 1, 2}, 1);
  lp.add_ge({0, 1, 2}, {2, 9, 3}, 7);
  CHECK_PRINTS(lp.solve().objective(), "7/9");
  CHECK_THROWS(OLP_ERROR_INDEX, lp.remove_rows({0, 2}));
  CHECK_THROWS(OLP_ERROR_INDEX, lp.remove_columns({1, 1}));
  CHECK(lp.row_count() == 2 && lp.column_count() == 3);
  lp.remove_rows(0);
  lp.remove_columns({1});
  CHECK_PRINTS(lp.column(1), "0:3");
  CHECK_PRINTS(lp.solve().objective(), "35/3");
}

TEST(a_node_gets_a_later_column_unless_one_of_its_rows_never_met_it) {
  olp::Solver lp;
  lp.add_columns({4, 5}, 0, olp::none);
  lp.add_ge({0, 1}, {2, 3}, 7);
  const olp::Node root = lp.save();
  lp.add_le({1}, 2);
  const olp::Node aside = lp.save();
  lp.restore(root);
  lp.set_lower(1, 3);
  lp.add_column(6, 0, olp::none, {0}, 4);
  CHECK_THROWS(OLP_ERROR_ARGUMENT, lp.restore(aside));
  CHECK_PRINTS(lp.solve().objective(), "15");
  lp.restore(root);
  CHECK_PRINTS(lp.solve().objective(), "21/2");
}

TEST(options_go_by_name) {
  olp::Solver lp;
  lp.set_option("method", "geometric");
  lp.set_option("early_finish", false);
  lp.set_option("time_limit", 0.5);
  CHECK(lp.option("method") == "geometric" && lp.option("early_finish") == "false" && lp.option("time_limit") == "0.5");
  CHECK(olp::Solver::option_names().at(0) == "method" && olp::Solver::statistic_names().at(0) == "oracle_calls");
  CHECK_THROWS(OLP_ERROR_ARGUMENT, lp.set_option("threads", -1));
}

TEST(a_search_saves_nodes_branches_and_reads_the_tableau) {
  olp::Solver lp = quadrant_solver();
  lp.add_le({0, 1}, {3, 1}, 1);
  const std::int64_t id = lp.add_pool_row({0, 1}, {1, 3}, olp::none, 2, olp::Tag(4));
  const olp::Result root = lp.solve();
  const olp::Node node = lp.save();
  const olp::Basis basis = lp.basis();
  CHECK(basis.rows.at(0) == olp::BasisStatus::upper && basis.oracle_rows.at(0).first == id && lp.pool_bytes() > 0);

  const olp::TableauRow row = lp.tableau_row(olp::Key::column(0));
  CHECK(printed(row.columns) == "0:1" && row.rows[0] == -0.375 && row.oracle_rows[id] == 0.125);
  CHECK(lp.basis_inverse_row(olp::Key::column(0)).oracle_rows[id] == -0.125);
  const olp::Branch branch = lp.strong_branch({1}, root.value(1), 100).at(0);
  CHECK(branch.down.outcome == olp::BranchOutcome::bound && *branch.down.bound >= olp::Rational(1, 3));
  CHECK(branch.up.outcome == olp::BranchOutcome::infeasible && !branch.up.bound && root.is_current());

  lp.set_upper(1, 0);
  lp.set_cutoff(0.5);
  CHECK(lp.safe_bound().status() == olp::Status::cutoff && lp.result().bound() <= *lp.cutoff());
  olp::Solver other = lp.clone();
  other.restore(node);
  other.set_basis(basis);
  CHECK(other.solve().objective() == 0.75 && other.statistic("iterations") == 0);
  other.add_columns({1}, 0, olp::none, {0, 1}, {0}, 1, {0, 1}, {id}, 1);
  CHECK(other.solve().objective() == 1);
  other.delete_pool_rows({id});
  CHECK(other.pool_size() == 0);
  CHECK_THROWS(OLP_ERROR_NULL, lp.restore(olp::Node()));
}

TEST(a_host_in_doubles_solves_within_a_tolerance_and_pivots_by_hand) {
  using Values = std::vector<double>;
  const olp::Key x = olp::Key::column(0), row = olp::Key::row(0);
  olp::Solver lp = quadrant_solver();
  lp.add_le({0, 1}, {3, 1}, 1);
  const std::int64_t id = lp.add_pool_row({0, 1}, {1, 3}, olp::none, 2);
  const auto near = [](const Values& found, const Values& wanted) {
    return std::equal(found.begin(), found.end(), wanted.begin(), wanted.end(),
                      [](double a, double b) { return std::abs(a - b) < 1e-9; });
  };
  const olp::Result root = lp.solve_within(1e-7);
  CHECK_PRINTS(root.status(), "within_tolerance");
  CHECK(root.bound() >= 0.75 && root.bound() < 0.75 + 1e-9 && !root.has_objective());
  CHECK(near(root.value_doubles().oracle_rows, {2}) && near(root.dual_doubles().rows, {0.25}));
  CHECK(lp.strong_branch_within(1e-7, {1}, root.value(1), 100).at(0).up.outcome == olp::BranchOutcome::infeasible);

  CHECK_PRINTS(lp.tableau_column(row).columns, "0:-3/8 1:1/8");
  CHECK_PRINTS(lp.basis_inverse_column(olp::Key::oracle_row(id)).columns, "0:-1/8 1:3/8");
  CHECK(near(lp.tableau_column_doubles(row).columns, {-0.375, 0.125}) &&
        near(lp.tableau_row_doubles(x).rows, {-0.375}));
  CHECK(near(lp.reduced_gradient_doubles({1, 3}).oracle_rows, {1}) && root.is_current());
  lp.set_edge_weights({{2, 3}, {0}, {0}});
  CHECK(lp.edge_weights().columns == Values{2, 3});

  lp.pivot(row, x, olp::BasisStatus::lower);
  CHECK(near(lp.basic_solution_doubles().columns, {0, 2.0 / 3}) && !root.is_current());
  lp.pivot_in(olp::Kind::column, {0});
  CHECK(near(lp.basic_solution_doubles().columns, {0.125, 0.625}));
  CHECK_THROWS(OLP_ERROR_ARGUMENT, lp.basis_inverse_column(x));
  CHECK_THROWS(OLP_ERROR_ARGUMENT, lp.solve_within(-1));
}
