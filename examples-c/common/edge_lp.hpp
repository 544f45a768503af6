// LPs with one column for each edge of a graph. `Edges` is a CompleteGraph, or has the same members.
#pragma once

#include <iostream>
#include <oraclelp.hpp>

#include "complete_graph.hpp"
#include "edge_list.hpp"
#include "report.hpp"
#include "tsplib.hpp"

// Adds a column from 0 to `upper` for every edge, and equations that give each city `degree`. In a directed graph half
// of that leaves the city (row 2v) and half enters it (row 2v + 1).
template <class Edges>
void add_edges(olp::Solver& lp, const Instance& instance, const Edges& graph, int degree, const olp::Numbers& upper) {
  std::vector<int64_t> cost(graph.edge_count());
  for (int32_t column = 0; column < graph.edge_count(); column++) {
    const auto [from, to] = graph.ends(column);
    cost[column] = instance.distance(from, to);
  }
  lp.add_columns(cost, 0, upper);
  for (int city = 0; city < graph.size; city++) {
    lp.add_eq(graph.edges_at(city, false), graph.directed ? degree / 2 : degree);
    if (graph.directed) lp.add_eq(graph.edges_at(city, true), degree / 2);
  }
}

// The edges whose values exceed `least`, without their directions. Columns after the edges are left out.
template <class Edges, class Weight>
Graph<Weight> support_graph(const Edges& graph, const std::vector<int32_t>& columns, const std::vector<Weight>& values,
                            const Weight& least) {
  Graph<Weight> support{graph.size, {}};
  for (size_t k = 0; k < columns.size() && columns[k] < graph.edge_count(); k++) {
    const auto [from, to] = graph.ends(columns[k]);
    if (least < values[k]) support.edges.push_back({from, to, values[k]});
  }
  return support;
}

// Takes note of the columns that a pricing oracle has added. Other kinds of `Edges` have all theirs from the start.
template <class Edges>
void catch_up(const Edges&, const olp::Query&) {}
inline void catch_up(EdgeList& edges, const olp::Query& x) {
  const size_t known = edges.edge_count(), count = x.column_count();
  if (known < count) edges.append(x.tags(known, count - known));
}

// Makes one separator both oracles. It is called as `separate(support, one, tolerance, cuts)`, where `one` is the
// weight that stands for 1: on doubles, and then exactly, on machine words or, if those might overflow, on big
// integers.
template <class Lp, class Edges, class Separate>
void set_edge_oracles(Lp& lp, Edges& graph, Separate separate) {
  lp.set_float_oracle([&graph, separate](const olp::Query& x, olp::Cuts& cuts) mutable {
    catch_up(graph, x);
    constexpr double kNoise = 1e-9, kLeastViolation = 1e-6;
    return separate(support_graph(graph, x.support(), x.doubles(), kNoise), 1.0, kLeastViolation, cuts);
  });
  lp.set_oracle([&graph, separate](const olp::Query& x, olp::Cuts& cuts) mutable {
    catch_up(graph, x);
    const auto exactly = [&](const auto& scaled) {
      const decltype(scaled.denominator) zero = 0;
      return separate(support_graph(graph, x.support(), scaled.numerators, zero), scaled.denominator, zero, cuts);
    };
    const auto words = x.integers(60);  // a separator may count a weight up to eight times
    return words ? exactly(*words) : exactly(x.big_integers());
  });
}

// Prints the nonzero duals of the degree equations, and of the oracle's rows, whose tags are places in `sets`.
inline void print_duals(const olp::Result& result, bool directed, const std::vector<NodeSet>& sets) {
  for (const auto& [row, value] : result.duals()) {
    const char* kind = !directed ? " city " : row % 2 == 0 ? " leaving " : " entering ";
    std::cout << "dual " << value << kind << (directed ? row / 2 : row) + 1 << '\n';
  }
  for (const olp::OracleDual& dual : result.oracle_duals()) {
    std::cout << "dual " << dual.value << " set" << listed(sets[dual.tag]) << '\n';
  }
}

// The point of a result, for drawing.
inline Graph<double> point_graph(const olp::Result& result, const CompleteGraph& graph) {
  Graph<double> support{graph.size, {}};
  for (const auto& [column, value] : result.point()) {
    const auto [from, to] = graph.ends(int32_t(column));
    support.edges.push_back({from, to, value.to_double()});
  }
  return support;
}
