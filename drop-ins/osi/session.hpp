// All that an OsiOlpSolverInterface holds: the problem, the solver that follows it, and the last outcome.
#ifndef ORACLELP_OSI_SESSION_HPP
#define ORACLELP_OSI_SESSION_HPP

#include "backend.hpp"

namespace olp::osi {

enum class Ending { unsolved, optimal, infeasible, unbounded, cutoff, iteration_limit, abandoned };

/// Where the values or the duals must come from before they are next read.
enum class Source { at_hand, solution, basis, own_part };

/// What Osi's getters give. Hosts keep the addresses of these arrays from solve to solve.
struct Outcome {
  Ending ending = Ending::unsolved;
  /// The checked bound, until the host sets a point of its own.
  std::optional<double> value;
  /// The limit that the solve was to prove if it could.
  double cutoff = infinity;
  int iterations = 0;
  /// Whether the basis is still that of the values, and optimal.
  bool is_basis_optimal = false;
  /// Whether the ending is that of a search, so that the solver's own answer holds no ray for it.
  bool is_of_search = false;
  std::vector<double> x, activities, prices, reduced;
  /// `own_part` means that x, or the prices, are at hand, and the other array follows from them.
  Source values = Source::at_hand, duals = Source::at_hand;
  /// The Farkas multipliers of the rows and then of the columns, or the primal ray. Empty until it is asked for.
  std::vector<double> ray;
};

class Session {
 public:
  Session() = default;
  Session(const Session& other);
  Session& operator=(const Session&) = delete;

  /// `lines` are the columns if `by_column`, and otherwise the rows. The sense stays.
  void load(const Lines& lines, bool by_column, const Ranges& bounds, const double* costs, const Ranges& sides);
  void add_columns(const Lines& columns, const Ranges& bounds, const double* costs);
  void add_rows(const Lines& rows, const Ranges& sides);
  /// Checks the list, and gives its places, increasing, for `delete_columns`.
  std::vector<int> deletable_columns(int count, const int* list) const;
  void delete_columns(const std::vector<int>& places);
  /// Gives the places that were deleted, increasing.
  std::vector<int> delete_rows(int count, const int* list);
  void set_bounds(std::size_t column, Range range);
  void set_sides(std::size_t row, Range range);

  void set_offset(double value);

  /// The solver, brought up to date.
  Solver& solver();
  void solve(double cutoff, int iteration_limit);
  /// The outcome no longer claims anything. Its arrays stay.
  void forget_ending();
  /// After a change of the basis by hand: the outcome is its point and its duals, and proves nothing.
  void show_basis();
  void set_basis(Statuses statuses);

  /// The outcome, with its values or its duals at hand.
  Outcome& values();
  Outcome& duals();
  const std::vector<double>& ray();

  void mark_hot_start();
  /// Returns to the marked basis. Gives false if there is none, or rows or columns have come or gone since.
  bool return_to_hot_start();
  /// Also brings back the outcome of the mark.
  void unmark_hot_start();

  Problem& problem() { return *problem_; }

  Backend backend;
  Outcome outcome;
  bool is_exact = false;
  double tolerance = 1e-7;

 private:
  struct HotStart {
    FullBasis basis;
    PerVariable<double> weights;
    Outcome outcome;
  };

  /// Before a change that ends the library's solution, or changes the lengths of the arrays.
  void fetch_all();
  void refuse_with_oracles(const char* change) const;

  std::unique_ptr<Problem> problem_ = std::make_unique<Problem>();
  double offset_ = 0;
  std::optional<HotStart> hot_start_;
};

}  // namespace olp::osi

#endif
