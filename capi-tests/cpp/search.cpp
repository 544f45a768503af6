// The search, on rings of five items worth 5, 6, 5, 6 and 4, of which no two neighbours may both be picked. The best of
// a ring is 12, from its two sixes. Its LP has 13, from half of each item.
#include <atomic>
#include <set>

#include "check.hpp"

namespace {

constexpr int ring_items = 20;

void separate_rings(const olp::Query& x, olp::Cuts& cuts) {
  for (int item = 0; item < ring_items; ++item) {
    const int next = item / 5 * 5 + (item + 1) % 5;
    if (x.activity({item, next}) > 1) cuts.add_le({item, next}, 1);
  }
}

/// It has none of the library's ways to do without a tree.
olp::Solver ring_solver() {
  olp::Solver lp;
  lp.set_sense(olp::Sense::maximize);
  for (int ring = 0; ring < ring_items / 5; ++ring) lp.add_columns({5, 6, 5, 6, 4}, 0, 1);
  for (int item = 0; item < ring_items; ++item) lp.set_integer(item);
  lp.set_oracle(separate_rings);
  for (const char* option : {"cut_rounds", "heuristics", "reliability"}) lp.set_option(option, 0);
  return lp;
}

void check_finishes(olp::Search& search) {
  CHECK(search.run() == olp::Status::optimal);
  CHECK_PRINTS(search.objective(), "48");
  CHECK_PRINTS(search.point(), "1:1 3:1 6:1 8:1 11:1 13:1 16:1 18:1");
}

struct Mishap {};

bool run_throws_mishap(olp::Search& search) {
  try {
    search.run();
  } catch (const Mishap&) {
    return true;
  }
  return false;
}

}  // namespace

TEST(a_search_outlives_its_solver_and_keeps_its_oracle_and_its_log) {
  std::string log;
  olp::Search search = [&] {
    olp::Solver lp = ring_solver();
    lp.set_log([&log, end = std::string("\n")](const char* line) { log += line + end; });
    return olp::Search(lp);
  }();
  search.set_option("record_proof", true);
  CHECK(!search.has_point() && !search.progress().gap && search.option("record_proof") == "true");
  check_finishes(search);
  CHECK_MENTIONS(log.c_str(), "a solution of value 48");
  const olp::SearchProgress end = search.progress();
  CHECK(end.bound == 48 && end.best_value == 48 && end.gap == 0.0 && end.open_nodes == 0 && end.nodes > 2);
  CHECK(search.doubles()[1] == 1 && search.has_proof_steps() && search.warnings().empty() && !search.has_ray());
  search.write_proof("rings.vipr");
  CHECK_PRINTS(olp::audit_vipr(ring_solver(), "rings.vipr", {true, true}).proven.optimum, "[48,48]");
}

TEST(a_search_tells_an_infeasible_model_from_an_unbounded_one) {
  olp::Solver lp = quadrant_solver();
  lp.set_integer(0);
  lp.set_integer(1);
  lp.add_eq({0, 1}, {2, -3}, 0);
  olp::Search unbounded(lp);
  CHECK(unbounded.run() == olp::Status::unbounded && 2 * unbounded.ray()[0] == 3 * unbounded.ray()[1]);
  CHECK(unbounded.ray()[0] > 0 && unbounded.ray()[0].is_integer());
  lp.set_bounds(0, 1, 2);
  olp::Search infeasible(lp);
  CHECK(infeasible.run() == olp::Status::infeasible);
  CHECK_THROWS(OLP_ERROR_STATE, infeasible.point());
}

TEST(callbacks_see_nodes_and_steer_the_search) {
  olp::Search search(ring_solver());
  std::vector<std::string> values;
  std::set<std::string> bounds;
  search.add_start({0, 2}, 1);
  search.set_branch([&](olp::SearchNode& node) {
    const int column = node.fractional_columns().front();
    CHECK(node.doubles()[std::size_t(column)] == 0.5 && node.best_value() >= 10 && !node.column_tags()[0]);
    CHECK_PRINTS(node.bounds(column), "[0,1]");
    node.depth() == 0 ? node.split_column(column, 0.5) : node.split_row({column}, 1, 0);
  });
  search.set_heuristic([](olp::SearchNode& node) { node.propose({1, 3, 6, 8, 11, 13, 16, 18}, 1); });
  search.set_on_solution([&](const olp::SparseVector& point, const olp::Rational& value) {
    values.push_back(printed(point.size()) + " for " + printed(value));
  });
  search.set_oracle([&](const olp::Query& x, olp::Cuts& cuts) {
    if (x.depth() == 1) bounds.insert(printed(x.bounds(0)));
    separate_rings(x, cuts);
  });
  check_finishes(search);
  CHECK(values == std::vector<std::string>{"2 for 10", "8 for 48"});
  CHECK(bounds.count("[0,0]") == 1 && bounds.count("[1,1]") == 1);
}

TEST(a_query_outside_a_search_has_no_node) {
  olp::Solver lp = kite_solver();
  lp.set_oracle([](const olp::Query& x, olp::Cuts&) {
    CHECK(!x.depth());
    x.bounds(0);
  });
  CHECK_THROWS(OLP_ERROR_STATE, lp.solve());
}

TEST(what_any_callback_throws_comes_out_of_the_run_and_the_search_goes_on) {
  const auto fail = [](auto&&...) { throw Mishap(); };
  olp::Solver lp = ring_solver();
  lp.set_log(fail);
  olp::Search logged(lp), search(ring_solver());
  CHECK(run_throws_mishap(logged));
  logged.set_log(nullptr);
  check_finishes(logged);

  search.set_oracle(fail);
  CHECK(run_throws_mishap(search));
  search.set_oracle(separate_rings);
  search.set_progress(fail);
  CHECK(run_throws_mishap(search));
  search.set_progress([](const olp::SearchProgress& progress) { return progress.nodes < 0; });
  CHECK(search.run() == olp::Status::stopped && search.stop_reason() == olp::StopReason::progress);
  search.set_progress(nullptr);
  search.set_branch(fail);
  CHECK(run_throws_mishap(search));
  search.set_branch([&](olp::SearchNode&) { search.run(); });
  CHECK_THROWS(OLP_ERROR_STATE, search.run());
  search.set_branch(nullptr);
  search.set_heuristic([](olp::SearchNode& node) { error_of([&] { node.propose({1, 2}); }); });
  CHECK_THROWS(OLP_ERROR_CALLBACK, search.run());
  search.set_heuristic(nullptr);
  search.set_on_solution(fail);
  CHECK(run_throws_mishap(search) && search.has_point());
  search.set_on_solution(nullptr);
  check_finishes(search);
}

TEST(further_threads_call_their_own_callbacks_and_their_exceptions_come_out) {
  olp::Search search(ring_solver()), alone(ring_solver());
  search.set_option("threads", 2);
  search.set_per_thread([](olp::SearchThread& thread) {
    thread.set_oracle(separate_rings);
    if (thread.number() == 2) throw Mishap();
  });
  CHECK(run_throws_mishap(search));
  search.set_per_thread([](olp::SearchThread& thread) { thread.set_oracle([](auto&, auto&) { throw Mishap(); }); });
  CHECK(run_throws_mishap(search));
  std::atomic<int> branchings{0};
  search.set_per_thread([&](olp::SearchThread& thread) {
    thread.set_oracle(separate_rings);
    thread.set_branch([&, caller = std::this_thread::get_id()](olp::SearchNode&) {
      CHECK(std::this_thread::get_id() != caller);
      ++branchings;
    });
  });
  check_finishes(search);
  CHECK(branchings > 0 && search.warnings().empty());

  alone.set_option("threads", 2);
  check_finishes(alone);
  CHECK_MENTIONS(alone.warnings().at(0).c_str(), "used one thread");
}

TEST(a_search_goes_on_from_a_checkpoint_and_through_subtrees) {
  olp::Search first(ring_solver()), search(ring_solver()), worker(ring_solver());
  first.set_option("node_limit", 2);
  first.set_checkpoint("first.checkpoint");
  CHECK(first.run() == olp::Status::stopped && first.stop_reason() == olp::StopReason::node_limit);
  search.resume("first.checkpoint");
  CHECK(search.bound() == first.bound() && search.progress().nodes == 2);
  const std::string lost = search.take_subtree(3).value();
  search.recall_subtrees();
  CHECK(!search.merge(worker.search_subtree(lost)));
  while (const auto subtree = search.take_subtree(3, 2)) CHECK(search.merge(worker.search_subtree(*subtree)));
  CHECK_PRINTS(search.objective(), "48");
}

TEST(branch_and_price_covers_a_pentagon_with_three_pairs) {
  olp::Solver lp;
  for (int vertex = 0; vertex < 5; ++vertex) lp.add_ge({}, 1);
  // Column j covers the vertices j and j + 2. A split's row has the one column whose tag it bears.
  lp.set_pricer([](const olp::Query& duals, olp::Offer& offer) {
    for (std::uint64_t j = 0; j < 5; ++j) {
      if (duals.column_with_tag(j) || duals.activity({j, (j + 2) % 5}) <= (duals.is_ray() ? 0 : 1)) continue;
      offer.add(j, 1, {j, (j + 2) % 5}, olp::ones, olp::none, olp::Integrality::integer);
    }
  });
  lp.set_entries([](olp::Entries&) {});
  olp::Search search(lp);
  search.set_objective_step(1);
  search.set_branch([](olp::SearchNode& node) {
    const auto column = std::size_t(node.fractional_columns().front());
    node.split_row({column}, 1, std::floor(node.doubles()[column]), node.column_tags()[column].value());
  });
  CHECK(search.run() == olp::Status::optimal && search.objective() == 3);
  std::set<std::uint64_t> covered;
  for (const olp::Entry& used : search.point()) {
    const std::uint64_t tag = search.column_tags()[std::size_t(used.index)].value();
    covered.insert({tag, (tag + 2) % 5});
  }
  CHECK(covered.size() == 5);
}
