// The two ways to state the subtour LP.
#pragma once

#include <memory>
#include <oraclelp.hpp>
#include <utility>

#include "common/tsplib.hpp"

// What the oracles of a solver keep. It must outlive the solve, and tells what the answer's numbers stand for.
struct SubtourLp {
  virtual ~SubtourLp() = default;
  virtual std::pair<int, int> ends(int32_t column) const = 0;
  // For the degree equations, and for the rows x(E(S)) <= |S| - 1.
  virtual void print_row_duals(const olp::Result& result) const = 0;
};

std::unique_ptr<SubtourLp> state_with_all_edges(olp::Solver& lp, const Instance& instance);

// For a symmetric instance with coordinates.
std::unique_ptr<SubtourLp> state_with_implicit_edges(olp::Solver& lp, const Instance& instance);
