#include "backend.hpp"

#include <cstring>

namespace olp::osi {
namespace {

/// The memory of lent bases is emptied at this size, which bounds it in a long search.
constexpr std::size_t most_lent_bases = 1 << 16;

olp_numbers view(const std::vector<double>& values) { return {OLP_DOUBLE, values.data()}; }

/// Cut generators say "infeasible" by a lower side of plus infinity, which to the library is no number.
Range finitely(Range range) {
  if (range.lower == infinity || range.upper == -infinity) return {least_infinity, -least_infinity};
  return range;
}

Ranges finitely(Ranges ranges) {
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    const Range range = finitely(Range{ranges.lower[k], ranges.upper[k]});
    ranges.lower[k] = range.lower;
    ranges.upper[k] = range.upper;
  }
  return ranges;
}

bool is_same(const std::vector<double>& a, const std::vector<double>& b) {
  return a.empty() || std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

/// Sends the ranges that differ from those `sent`, and the crossed ones if `slack` is new.
void send(decltype(olp_set_bounds)* setter, Solver& solver, const Ranges& now, Ranges& sent, double slack,
          bool is_new) {
  if (!is_new && is_same(now.lower, sent.lower) && is_same(now.upper, sent.upper)) return;
  std::vector<std::int32_t> changed;
  for (std::size_t k = 0; k < now.size(); ++k) {
    const bool differs = now.lower[k] != sent.lower[k] || now.upper[k] != sent.upper[k];
    if (differs || (is_new && now.lower[k] > now.upper[k])) changed.push_back(static_cast<std::int32_t>(k));
  }
  if (changed.empty()) return;
  std::vector<double> lower(changed.size()), upper(changed.size());
  for (std::size_t at = 0; at < changed.size(); ++at) {
    Range range = finitely(Range{now.lower[changed[at]], now.upper[changed[at]]});
    if (range.lower > range.upper && range.lower - range.upper <= slack) std::swap(range.lower, range.upper);
    lower[at] = range.lower;
    upper[at] = range.upper;
  }
  const olp_numbers lowers = view(lower), uppers = view(upper);
  call(setter, solver.handle(), length_of(changed), changed.data(), &lowers, &uppers);
  sent = now;
}

std::uint64_t hash_of_basic(const std::vector<std::int32_t>& statuses) {
  std::uint64_t hash = 0;
  for (std::size_t k = 0; k < statuses.size(); ++k) {
    if (statuses[k] == OLP_BASIC) hash = (hash ^ (hash >> 31) ^ (k + 1)) * 0x9e3779b97f4a7c15;
  }
  return hash;
}

}  // namespace

Backend::Backend(const Backend& other)
    : solver(other.solver.fork_with_oracles()),
      has_exact_oracle(other.has_exact_oracle),
      float_oracle(other.float_oracle),
      float_rays(other.float_rays),
      sent_(other.sent_) {}

void Backend::add_columns(const Lines& columns, const Ranges& bounds, const std::vector<double>& costs) {
  const Ranges given = finitely(bounds);
  const olp_numbers cost = view(costs), lower = view(given.lower), upper = view(given.upper),
                    values = view(columns.values);
  call(olp_add_columns_with_entries, solver.handle(), length_of(costs), &cost, &lower, &upper,
       length_of(columns.values), columns.starts.data(), columns.indices.data(), &values);
  sent_.bounds.append(bounds);
  sent_.costs.insert(sent_.costs.end(), costs.begin(), costs.end());
  sent_.slack = -1;  // So that the next follow() looks at their crossed bounds.
}

void Backend::add_rows(const Lines& rows, const Ranges& sides) {
  const Ranges given = finitely(sides);
  const olp_numbers lower = view(given.lower), upper = view(given.upper), values = view(rows.values);
  call(olp_add_rows, solver.handle(), length_of(rows), length_of(rows.values), rows.starts.data(), rows.indices.data(),
       &values, &lower, &upper);
  sent_.sides.append(sides);
}

void Backend::delete_columns(const std::vector<int>& places) {
  call(olp_delete_columns, solver.handle(), length_of(places), places.data(), 0, nullptr);
  sent_.bounds.erase(places);
  erase_places(sent_.costs, places);
}

void Backend::delete_rows(const std::vector<int>& places) {
  call(olp_delete_rows, solver.handle(), length_of(places), places.data(), 0, nullptr);
  sent_.sides.erase(places);
}

void Backend::clear() {
  solver.clear();
  solver.set_sense(Sense::minimize);
  solver.set_constant(0);
  solver.set_cutoff(none);
  sent_ = Sent();
  lent_.clear();
}

void Backend::follow(const Problem& problem, double offset, double slack) {
  send(olp_set_bounds, solver, problem.bounds, sent_.bounds, slack, slack != sent_.slack);
  sent_.slack = slack;
  send(olp_set_sides, solver, problem.sides, sent_.sides, 0, false);
  if (!is_same(problem.costs, sent_.costs)) {
    std::vector<std::int32_t> changed;
    std::vector<double> costs;
    for (std::size_t j = 0; j < problem.costs.size(); ++j) {
      if (problem.costs[j] == sent_.costs[j]) continue;
      changed.push_back(static_cast<std::int32_t>(j));
      costs.push_back(problem.costs[j]);
    }
    solver.set_cost(changed, costs);
    sent_.costs = problem.costs;
  }
  if (problem.sense != sent_.sense) solver.set_sense(problem.sense > 0 ? Sense::minimize : Sense::maximize);
  sent_.sense = problem.sense;
  if (offset != sent_.offset) solver.set_constant(-offset);  // Osi subtracts its offset.
  sent_.offset = offset;
}

std::int32_t Backend::solve(const Request& request) {
  const double cutoff = std::abs(request.cutoff) < least_infinity ? request.cutoff : infinity;
  if (cutoff != sent_.cutoff) cutoff == infinity ? solver.set_cutoff(none) : solver.set_cutoff(cutoff);
  sent_.cutoff = cutoff;
  if (request.iteration_limit != sent_.iteration_limit) solver.set_option("iteration_limit", request.iteration_limit);
  sent_.iteration_limit = request.iteration_limit;
  request.is_exact ? solver.solve() : solver.solve_within(request.tolerance);
  return status_of(solver);
}

FullBasis Backend::basis() const {
  FullBasis basis{Statuses(solver), {}, {}};
  const std::vector<std::int64_t> ids = solver.pool_ids();
  std::vector<std::int32_t> pooled(ids.size());
  std::vector<std::int32_t>&columns = basis.statuses.columns, &rows = basis.statuses.rows;
  call(olp_get_basis, solver.handle(), length_of(columns), columns.data(), length_of(rows), rows.data(),
       length_of(pooled), pooled.data());
  for (std::size_t k = 0; k < ids.size(); ++k) {
    if (pooled[k] == OLP_BASIC) continue;
    basis.ids.push_back(ids[k]);
    basis.tight.push_back(pooled[k]);
  }
  return basis;
}

void Backend::set_basis(const FullBasis& basis) {
  std::vector<std::int64_t> ids;
  std::vector<std::int32_t> tight;
  const std::vector<std::int64_t> pooled = basis.ids.empty() ? ids : solver.pool_ids();
  for (std::size_t k = 0; k < basis.ids.size(); ++k) {
    if (!std::binary_search(pooled.begin(), pooled.end(), basis.ids[k])) continue;
    ids.push_back(basis.ids[k]);
    tight.push_back(basis.tight[k]);
  }
  const std::vector<std::int32_t>&columns = basis.statuses.columns, &rows = basis.statuses.rows;
  call(olp_set_basis, solver.handle(), length_of(columns), columns.data(), length_of(rows), rows.data(), length_of(ids),
       ids.data(), tight.data());
}

Statuses Backend::lend_basis() {
  FullBasis full = basis();
  if (lent_.size() == most_lent_bases) lent_.clear();
  if (!full.ids.empty()) lent_[hash_of_basic(full.statuses.columns)] = {std::move(full.ids), std::move(full.tight)};
  return std::move(full.statuses);
}

void Backend::return_basis(Statuses statuses) {
  const auto found = lent_.empty() ? lent_.end() : lent_.find(hash_of_basic(statuses.columns));
  Tight tight = found == lent_.end() ? Tight() : found->second;
  set_basis({std::move(statuses), std::move(tight.first), std::move(tight.second)});
}

}  // namespace olp::osi
