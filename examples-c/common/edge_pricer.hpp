// Finds the edges that the subtour LP wants, without looking at most of them.
//
// Under the duals, the edge ij is worth p(i) + p(j), less a rebate for each subtour's set that holds both ends. It is
// wanted if that is more than its length. A box of the tree is passed over when its nearest point, its largest p and
// the rebates of the sets that hold all of it leave no such edge. That test is in doubles, with room for their errors.
#pragma once

#include <optional>
#include <oraclelp.hpp>
#include <vector>

#include "city_tree.hpp"

// The row x(δ(S)) >= 2 if `is_cut`, and else x(E(S)) <= |S| - 1.
struct Subtour {
  CityRanges set;
  bool is_cut;
};

class EdgePricer {
 public:
  // Row v is the degree equation of city v, and a pooled row's tag is its place in `subtours`.
  EdgePricer(const CityTree& cities, const std::vector<Subtour>& subtours, const olp::Query& duals);

  // For each city, the few edges outside the LP that seem to be wanted most.
  std::vector<EdgeTag> most_wanted();
  // Edges outside the LP that are wanted, exactly. There is one if any is.
  std::vector<EdgeTag> exactly_wanted();
  // Lagrange's bound: the edges outside the LP gain no more than this in all, rounding errors included.
  std::optional<double> most_gain();

 private:
  template <class Number>
  struct Prices {
    std::vector<Number> of_city, rebates;
  };

  template <class Number>
  Prices<Number> prices_from(const std::vector<Number>& values) const;
  template <class Number>
  std::vector<EdgeTag> exactly_wanted(const olp::Scaled<Number>& scaled);
  double find_highest(const CityTree::Box& box);
  void list_set(int set, int first, int end, const CityTree::Box& box);
  void move_to(int city);
  template <class Visit>
  void search(int city, const CityTree::Box& box, double worth, const double& bar, Visit visit);
  template <class Take>
  void take_best(size_t count, double least, Take take);

  const CityTree& cities_;
  const olp::Query& duals_;
  const std::vector<int32_t> support_;
  const bool is_ray_;
  std::vector<const Subtour*> sets_;  // those with a dual
  Prices<double> guess_;
  double error_ = 0;                       // no sum of doubles here is off by more
  std::vector<double> highest_;            // by box, the largest p
  std::vector<std::vector<int>> covers_;   // by box, the sets that hold it and not its parent
  std::vector<std::vector<int>> borders_;  // by city, the sets that start or end there
  std::vector<char> holds_city_;           // by set, for the city in hand
  std::vector<int> shared_;                // the sets that hold that city and the box in hand
};
