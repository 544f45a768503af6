#include "session.hpp"

namespace olp::osi {
namespace {

std::vector<int> increasing(int count, const int* list, const char* name, std::size_t size) {
  needed(list, name, count_of(count, "the count"));
  std::vector<int> places(list, list + count);
  for (const int place : places) index_of(place, "an index", size);
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return places;
}

std::vector<double> costs_from(std::size_t count, const double* costs) {
  return costs ? std::vector<double>(costs, costs + count) : std::vector<double>(count);
}

Lines empty_lines(std::size_t count) { return {std::vector<std::int64_t>(count + 1), {}, {}}; }

Ending ending_of(std::int32_t status, const Solver& solver) {
  switch (status) {
    case OLP_STATUS_OPTIMAL:
    case OLP_STATUS_WITHIN_TOLERANCE:
    case OLP_STATUS_RELAXATION_OPTIMAL:
      return Ending::optimal;
    case OLP_STATUS_INFEASIBLE:
      return Ending::infeasible;
    case OLP_STATUS_UNBOUNDED:
    case OLP_STATUS_RELAXATION_UNBOUNDED:
      return Ending::unbounded;
    case OLP_STATUS_CUTOFF:
      return Ending::cutoff;
    default:
      const auto reason = get<std::int32_t>(olp_solution_reason, solver.handle());
      return reason == OLP_REASON_ITERATION_LIMIT ? Ending::iteration_limit : Ending::abandoned;
  }
}

/// Calls a C function whose last arguments are the three arrays of olp_get_basis.
template <class... First>
void fill(std::vector<double>& columns, std::vector<double>& rows, First... first) {
  call(first..., length_of(columns), columns.data(), length_of(rows), rows.data(), 0, nullptr);
}

/// Whether a value is no longer where a basis would put it, once its range has changed.
bool is_disturbed(double value, Range before, Range after, double tolerance) {
  return (after.lower != before.lower && value < std::max(before.lower + tolerance, after.lower - tolerance)) ||
         (after.upper != before.upper && value > std::min(before.upper - tolerance, after.upper + tolerance));
}

}  // namespace

Session::Session(const Session& other)
    : backend(other.backend),
      outcome(other.outcome),
      is_exact(other.is_exact),
      tolerance(other.tolerance),
      problem_(std::make_unique<Problem>(*other.problem_)),
      offset_(other.offset_) {}

void Session::refuse_with_oracles(const char* change) const {
  if (problem_->column_count() == 0 || !(backend.has_exact_oracle || backend.float_oracle)) return;
  throw Error(OLP_ERROR_STATE, std::string("the columns cannot be ") + change +
                                   ", since an oracle knows them by their numbers; turn off the host's preprocessing");
}

void Session::load(const Lines& lines, bool by_column, const Ranges& bounds, const double* costs, const Ranges& sides) {
  refuse_with_oracles("replaced");
  Session fresh;
  fresh.backend = Backend(backend);
  fresh.backend.clear();
  if (by_column) fresh.add_rows(empty_lines(sides.size()), sides);
  fresh.add_columns(by_column ? lines : empty_lines(bounds.size()), bounds, costs);
  if (!by_column) fresh.add_rows(lines, sides);
  fresh.problem_->sense = problem_->sense;
  backend = std::move(fresh.backend);
  outcome = std::move(fresh.outcome);
  problem_ = std::move(fresh.problem_);
  hot_start_.reset();
}

void Session::fetch_all() {
  if (outcome.values == Source::solution) values();
  if (outcome.duals == Source::solution) duals();
}

void Session::add_columns(const Lines& columns, const Ranges& bounds, const double* costs) {
  const std::vector<double> new_costs = costs_from(bounds.size(), costs);
  fetch_all();
  backend.add_columns(columns, bounds, new_costs);
  problem_->add_columns(columns, bounds, new_costs);
  for (std::size_t k = 0; k < bounds.size(); ++k) {
    const double nearest = std::max(bounds.lower[k], std::min(0.0, bounds.upper[k]));
    outcome.x.push_back(std::abs(nearest) < infinity ? nearest : 0);
  }
  outcome.reduced.resize(outcome.x.size());
  if (outcome.values == Source::at_hand) outcome.values = Source::own_part;
  if (outcome.duals == Source::at_hand) outcome.duals = Source::own_part;
  outcome.is_basis_optimal = false;
  hot_start_.reset();
}

void Session::add_rows(const Lines& rows, const Ranges& sides) {
  if (rows.size() == 0) return;
  fetch_all();
  backend.add_rows(rows, sides);
  problem_->add_rows(rows, sides);
  outcome.activities.resize(problem_->row_count());
  outcome.prices.resize(problem_->row_count());
  if (outcome.values == Source::at_hand) outcome.values = Source::own_part;
  outcome.is_basis_optimal = false;
  hot_start_.reset();
}

std::vector<int> Session::deletable_columns(int count, const int* list) const {
  if (count > 0) refuse_with_oracles("deleted");
  return increasing(count, list, "colIndices", problem_->column_count());
}

void Session::delete_columns(const std::vector<int>& places) {
  if (places.empty()) return;
  fetch_all();
  backend.delete_columns(places);
  problem_->delete_columns(places);
  erase_places(outcome.x, places);
  erase_places(outcome.reduced, places);
  if (outcome.values == Source::at_hand) outcome.values = Source::own_part;
  outcome.is_basis_optimal = false;
  hot_start_.reset();
}

std::vector<int> Session::delete_rows(int count, const int* list) {
  const std::vector<int> places = increasing(count, list, "rowIndices", problem_->row_count());
  if (places.empty()) return places;
  fetch_all();
  if (outcome.is_basis_optimal) {
    const Statuses basis = basis_of(backend.solver);
    for (const int row : places) outcome.is_basis_optimal &= basis.rows[row] == OLP_BASIC;
  }
  backend.delete_rows(places);
  problem_->delete_rows(places);
  erase_places(outcome.activities, places);
  erase_places(outcome.prices, places);
  hot_start_.reset();
  return places;
}

void Session::set_bounds(std::size_t column, Range range) {
  double &lower = problem_->bounds.lower[column], &upper = problem_->bounds.upper[column];
  if (outcome.is_basis_optimal && is_disturbed(outcome.x[column], {lower, upper}, range, tolerance)) {
    outcome.is_basis_optimal = false;
  }
  lower = range.lower;
  upper = range.upper;
}

void Session::set_sides(std::size_t row, Range range) {
  const Range before{problem_->sides.lower[row], problem_->sides.upper[row]};
  if (outcome.is_basis_optimal && is_disturbed(values().activities[row], before, range, tolerance)) {
    outcome.is_basis_optimal = false;
  }
  problem_->set_sides(row, range);
}

void Session::set_offset(double value) {
  if (value != offset_) outcome.value.reset();
  offset_ = value;
}

Solver& Session::solver() {
  fetch_all();
  backend.follow(*problem_, offset_, is_exact ? 0 : tolerance);
  return backend.solver;
}

void Session::solve(double cutoff, int iteration_limit) {
  // What a solve that throws leaves behind.
  outcome.ending = Ending::abandoned;
  outcome.values = outcome.duals = Source::basis;
  outcome.value = -problem_->sense * infinity;
  outcome.is_basis_optimal = outcome.is_of_search = false;
  outcome.ray.clear();

  const Solver& solved = solver();
  outcome.ending = ending_of(backend.solve({is_exact, tolerance, cutoff, iteration_limit}), solved);
  outcome.cutoff = cutoff;
  outcome.iterations = static_cast<int>(get<double>(olp_get_statistic, solved.handle(), "iterations"));
  const auto parts = get<std::int32_t>(olp_solution_parts, solved.handle());
  if ((parts & OLP_HAS_BOUND) != 0) {
    const Rational bound = detail::get_rational(olp_solution_bound, solved.handle());
    outcome.value = bound.to_double(problem_->sense > 0 ? Rounding::down : Rounding::up);
    // Hosts compare the value with their cutoff themselves. Without a proof for wider rows, it must not reach that.
    const bool is_past = std::abs(cutoff) < least_infinity && problem_->sense * (*outcome.value - cutoff) >= 0;
    if (is_past && !is_exact && outcome.ending != Ending::cutoff) {
      outcome.value = std::nextafter(cutoff, -problem_->sense * infinity);
    }
    outcome.duals = Source::solution;
  } else if (outcome.ending == Ending::infeasible) {
    outcome.value = problem_->sense * infinity;
  }
  if ((parts & OLP_HAS_POINT) != 0) {
    outcome.values = Source::solution;
    values();
  }
  outcome.is_basis_optimal = outcome.ending == Ending::optimal;
}

void Session::forget_ending() {
  outcome.ending = Ending::unsolved;
  outcome.value.reset();
  outcome.is_basis_optimal = false;
}

void Session::show_basis() {
  forget_ending();
  outcome.values = outcome.duals = Source::basis;
  values();
  duals();
}

void Session::set_basis(Statuses statuses) {
  fetch_all();
  if (outcome.is_basis_optimal) {
    const Statuses present = basis_of(backend.solver);
    if (present.columns == statuses.columns && present.rows == statuses.rows) return;
  }
  backend.return_basis(std::move(statuses));
  outcome.is_basis_optimal = false;
}

Outcome& Session::values() {
  olp_solver* const handle = backend.solver.handle();
  if (outcome.values == Source::solution) fill(outcome.x, outcome.activities, olp_solution_value_doubles, handle);
  if (outcome.values == Source::basis) fill(outcome.x, outcome.activities, olp_basic_solution_doubles, handle);
  if (outcome.values == Source::own_part) problem_->multiply(outcome.x, outcome.activities);
  outcome.values = Source::at_hand;
  return outcome;
}

Outcome& Session::duals() {
  olp_solver* const handle = backend.solver.handle();
  const olp_numbers costs{OLP_DOUBLE, problem_->costs.data()};
  if (outcome.duals == Source::solution) fill(outcome.reduced, outcome.prices, olp_solution_dual_doubles, handle);
  if (outcome.duals == Source::basis)
    fill(outcome.reduced, outcome.prices, olp_reduced_gradient_doubles, handle, &costs);
  if (outcome.duals == Source::own_part) problem_->reduce(outcome.prices, outcome.reduced);
  outcome.duals = Source::at_hand;
  return outcome;
}

const std::vector<double>& Session::ray() {
  if (!outcome.ray.empty() || outcome.is_of_search) return outcome.ray;
  const Result result = backend.solver.result();
  if (result.has_ray()) {
    outcome.ray.resize(problem_->column_count());
    for (const Entry& entry : result.ray()) outcome.ray[entry.index] = entry.value.to_double();
  } else if (result.has_duals()) {
    const Doubles farkas = result.dual_doubles();
    outcome.ray = farkas.rows;
    outcome.ray.insert(outcome.ray.end(), farkas.columns.begin(), farkas.columns.end());
  }
  return outcome.ray;
}

void Session::mark_hot_start() {
  Solver& current = solver();
  values();
  duals();
  PerVariable<double> weights = edge_weights_of(current);
  hot_start_ = HotStart{backend.basis(), std::move(weights), outcome};
}

bool Session::return_to_hot_start() {
  if (!hot_start_) return false;
  outcome.values = outcome.duals = Source::at_hand;
  backend.set_basis(hot_start_->basis);
  if (backend.solver.pool_size() == 0) set_edge_weights(backend.solver, hot_start_->weights);
  return true;
}

void Session::unmark_hot_start() {
  if (return_to_hot_start()) outcome = hot_start_->outcome;
  // Strong branching may have left tighter bounds.
  for (std::size_t j = 0; outcome.is_basis_optimal && j < outcome.x.size(); ++j) {
    outcome.is_basis_optimal =
        problem_->bounds.lower[j] - tolerance <= outcome.x[j] && outcome.x[j] <= problem_->bounds.upper[j] + tolerance;
  }
  hot_start_.reset();
}

}  // namespace olp::osi
