// The subtour LP with a column for every edge, and a separation oracle for the subtour rows.
#include "common/edge_lp.hpp"
#include "common/min_cut.hpp"
#include "held_karp.hpp"

namespace {

class AllEdges : public SubtourLp {
 public:
  AllEdges(olp::Solver& lp, const Instance& instance) : graph_{instance.size, instance.directed} {
    add_edges(lp, instance, graph_, 2, 1);
    // Given the degrees, S violates its row when its cut is below 2. Of S and its complement, the smaller has the
    // shorter row.
    set_edge_oracles(lp, graph_, [this](const auto& x, const auto& one, const auto& tolerance, olp::Cuts& cuts) {
      for (const NodeSet& set : light_cuts(x, one + one, tolerance)) {
        cuts.add_le(graph_.edges_inside(set), set.size() - 1, olp::Tag(subtours_.size()));
        subtours_.push_back(set);
      }
    });
  }

  std::pair<int, int> ends(int32_t column) const override { return graph_.ends(column); }
  void print_row_duals(const olp::Result& result) const override { print_duals(result, graph_.directed, subtours_); }

 private:
  const CompleteGraph graph_;
  std::vector<NodeSet> subtours_;  // by tag
};

}  // namespace

std::unique_ptr<SubtourLp> state_with_all_edges(olp::Solver& lp, const Instance& instance) {
  return std::make_unique<AllEdges>(lp, instance);
}
