// The library's solver, kept in step with the host's problem.
//
// Rows and columns go to it at once, so that it refuses bad ones. Bounds, sides and costs go only before they are
// needed, since a search sets all of them at every node and changes few.
#ifndef ORACLELP_OSI_BACKEND_HPP
#define ORACLELP_OSI_BACKEND_HPP

#include <unordered_map>

#include "problem.hpp"

namespace olp::osi {

/// What a solve is to do, beside the problem.
struct Request {
  bool is_exact;
  double tolerance;
  /// An infinity of either sign is none.
  double cutoff;
  int iteration_limit;
};

/// The basis, with the oracle rows that are tight in it.
struct FullBasis {
  Statuses statuses;
  std::vector<std::int64_t> ids;
  std::vector<std::int32_t> tight;
};

class Backend {
 public:
  Backend() = default;
  Backend(const Backend& other);
  Backend& operator=(const Backend&) = delete;
  Backend& operator=(Backend&&) = default;

  void add_columns(const Lines& columns, const Ranges& bounds, const std::vector<double>& costs);
  void add_rows(const Lines& rows, const Ranges& sides);
  void delete_columns(const std::vector<int>& places);
  void delete_rows(const std::vector<int>& places);
  /// Keeps the options and the oracles.
  void clear();

  /// Sends what has changed. Bounds of a column that cross by no more than `slack` are exchanged.
  void follow(const Problem& problem, double offset, double slack);
  /// Solves what it was last sent, and gives the status.
  std::int32_t solve(const Request& request);

  FullBasis basis() const;
  void set_basis(const FullBasis& basis);
  /// The statuses for a host to keep. Osi's cannot name the tight oracle rows, so those are kept here.
  Statuses lend_basis();
  /// Takes statuses from the host, with the oracle rows that were tight if they were lent.
  void return_basis(Statuses statuses);

  Solver solver;
  bool has_exact_oracle = false;
  /// The solver calls this very function, which a search may need as its exact oracle too.
  std::shared_ptr<std::function<Verdict(const Query&, Cuts&)>> float_oracle;
  Rays float_rays = Rays::no;

 private:
  using Tight = std::pair<std::vector<std::int64_t>, std::vector<std::int32_t>>;

  /// What the solver was last sent.
  struct Sent {
    Ranges bounds, sides;
    std::vector<double> costs;
    double sense = 1, offset = 0, slack = 0, cutoff = infinity;
    int iteration_limit = -1;
  } sent_;
  /// By a hash of the basic columns. A collision costs pivots alone.
  std::unordered_map<std::uint64_t, Tight> lent_;
};

}  // namespace olp::osi

#endif
