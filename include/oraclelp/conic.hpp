// The conic problems on their own, each with an exact, checked certificate.
#ifndef ORACLELP_CONIC_HPP
#define ORACLELP_CONIC_HPP

#include <locale>
#include <sstream>

#include "oracle.hpp"

namespace olp::conic {

/// How a problem ended. oraclelp.h says which of these each problem can give, and with what.
enum class Outcome : std::int32_t {
  feasible = OLP_OUTCOME_FEASIBLE,
  infeasible = OLP_OUTCOME_INFEASIBLE,
  valid = OLP_OUTCOME_VALID,
  invalid = OLP_OUTCOME_INVALID,
  optimal = OLP_OUTCOME_OPTIMAL,
  unbounded = OLP_OUTCOME_UNBOUNDED,
  nearly_infeasible = OLP_OUTCOME_NEARLY_INFEASIBLE,
  stopped = OLP_OUTCOME_STOPPED,
};

inline const char* to_string(Outcome outcome) { return olp_outcome_name(detail::code_of(outcome)); }
inline std::ostream& operator<<(std::ostream& out, Outcome outcome) { return out << to_string(outcome); }

/// An outcome with its certificate, as a value of its own.
struct Answer {
  Outcome outcome = Outcome::stopped;
  StopReason stop_reason = StopReason::not_stopped;
  std::optional<SparseVector> point;
  std::optional<SparseVector> ray;
  /// By known row, increasing. A positive one weighs the lower side and a negative one the upper, so a row with two
  /// sides may be listed twice.
  std::vector<Entry> multipliers;
  /// The ratio at the point, or the bound that a dual feasible solution proves.
  std::optional<Rational> value;
  /// After a search for the relative interior: the dimension, and accepted points that span the set.
  std::optional<std::size_t> dimension;
  std::vector<SparseVector> spanning_points;
};

/// A row of a System, stated or returned by its oracle.
struct KnownRow {
  Row row;
  Tag tag;
};

/// Linear inequalities in free variables: those stated, and those that the oracle has returned so far. It is a cone
/// when every side is 0. A System moves and does not copy: see fork().
class System {
 public:
  explicit System(std::size_t dimension) : System(Adopt{}, (check_version(), detail::granted(olp_system_new()))) {
    detail::call(olp_system_reset, handle(), static_cast<std::int64_t>(dimension));
  }
  System(System&&) noexcept = default;
  System& operator=(System&&) noexcept = default;
  /// The same rows and options, with no oracle. If this one has one, problems throw until it is set, be it to nullptr.
  System fork() const { return System(Adopt{}, detail::get<olp_system*>(olp_system_fork, handle())); }
  /// A fork that calls this system's very oracle, as Solver::fork_with_oracles does.
  System fork_with_oracle() const {
    System copy(Adopt{}, detail::get<olp_system*>(olp_system_fork_with_oracle, handle(), nullptr));
    copy.core_->pending = core_->pending;
    copy.core_->oracle = core_->oracle;
    return copy;
  }
  /// As fork(), but if the oracle is not set again, the copy's problems are about the known rows alone.
  System clone() const { return System(Adopt{}, detail::get<olp_system*>(olp_system_clone, handle())); }

  /// States `lower <= a x <= upper`, and gives its number.
  std::int32_t add_row(const Indices& columns, const Numbers& values, const Numbers& lower, const Numbers& upper) {
    return add(columns, values, lower, upper, 0);
  }
  /// States a row with one side that must hold strictly.
  std::int32_t add_strict_row(const Indices& columns, const Numbers& values, const Numbers& lower,
                              const Numbers& upper) {
    return add(columns, values, lower, upper, OLP_STRICT);
  }

  /// Sets the exact oracle, as Solver::set_oracle does. It marks a row as strict with Tag::strict.
  template <class Oracle>
  void set_oracle(Oracle oracle) {
    using Callback = detail::Callback<Oracle>;
    auto callback =
        std::make_shared<Callback>(Callback{std::move(oracle), core_ ? core_->pending.get() : nullptr, nullptr});
    detail::call(olp_system_set_oracle, handle(), Callback::oracle, callback.get());
    core_->oracle = std::move(callback);
  }
  void set_oracle(std::nullptr_t) {
    detail::call(olp_system_set_oracle, handle(), nullptr, nullptr);
    core_->oracle.reset();
  }

  /// Only "inner_method", "threads" and the limits apply. The value is text or a number.
  template <class T>
  void set_option(const std::string& name, const T& value) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(std::numeric_limits<double>::max_digits10);
    text << value;
    detail::call(olp_system_set_option, handle(), detail::c_text(name), detail::c_text(text.str()));
  }
  std::string option(const std::string& name) const {
    return detail::get_text(olp_system_get_option, handle(), detail::c_text(name));
  }
  double statistic(const std::string& name) const {
    return detail::get<double>(olp_system_get_statistic, handle(), detail::c_text(name));
  }
  /// Safe from any thread.
  void interrupt() noexcept { olp_system_interrupt(handle()); }
  void clear_interrupt() noexcept { olp_system_clear_interrupt(handle()); }

  std::size_t dimension() const { return detail::get_size(olp_system_get_dimension, handle()); }
  std::size_t row_count() const { return detail::get_size(olp_system_get_row_count, handle()); }
  KnownRow row(Index number) const {
    const detail::Vector coefficients;
    Tag tag;
    const auto flags =
        detail::get<std::int32_t>(olp_system_get_row, handle(), number, coefficients.handle(), &tag.value);
    tag.is_strict = (flags & OLP_STRICT) != 0;
    return {detail::make_row(coefficients.read(), detail::get_bounds(olp_system_get_sides, handle(), number)), tag};
  }
  /// The rows that made the last problem lower its estimate of delta for the last time.
  std::vector<std::int32_t> witness() const {
    std::vector<std::int32_t> rows(row_count());
    rows.resize(detail::get_size(olp_answer_witness, handle(), detail::length_of(rows), rows.data()));
    return rows;
  }

  // The problems on a cone. A cost or a denominator has an entry for each variable.

  Answer strong_feasibility(Index first) { return pose(olp_conic_strong_feasibility, first); }
  Answer validity(const Numbers& cost) { return pose(olp_conic_validity, cost.view("cost", dimension())); }
  /// `multipliers` of the known `rows` must sum to `denominator`.
  Answer minimum_ratio(const Numbers& cost, const Numbers& denominator, const Indices& rows,
                       const Numbers& multipliers) {
    return pose(olp_conic_minimum_ratio, cost.view("cost", dimension()), denominator.view("denominator", dimension()),
                detail::length_of(rows), rows.data(), multipliers.view("multipliers", rows.size()));
  }
  Answer maximum_support() { return pose(olp_conic_maximum_support); }
  Answer approximate_dual(const Numbers& epsilon) {
    return pose(olp_conic_approximate_dual, epsilon.view("epsilon", 1));
  }

  // The problems on a polyhedron or a convex set.

  Answer feasibility() { return pose(olp_conic_feasibility); }
  Answer dual_feasibility(const Numbers& cost) {
    return pose(olp_conic_dual_feasibility, cost.view("cost", dimension()));
  }
  Answer relative_interior() { return pose(olp_conic_relative_interior); }
  Answer approximate_farkas(const Numbers& radius, const Numbers& epsilon) {
    return pose(olp_conic_approximate_farkas, radius.view("radius", 1), epsilon.view("epsilon", 1));
  }

  /// For calls to the C ABI. The System still owns it.
  olp_system* handle() noexcept { return core_ ? core_->handle.get() : nullptr; }
  const olp_system* handle() const noexcept { return core_ ? core_->handle.get() : nullptr; }

 private:
  /// Stays in place when the System moves, since the C handle points at the oracle.
  struct Core {
    std::shared_ptr<detail::Pending> pending = std::make_shared<detail::Pending>();
    std::shared_ptr<void> oracle;
    detail::Owned<olp_system, olp_system_free> handle;
  };
  struct Adopt {};

  System(Adopt, olp_system* system) {
    detail::Owned<olp_system, olp_system_free> owned(system);
    core_ = std::make_shared<Core>();
    core_->handle = std::move(owned);
  }

  std::int32_t add(const Indices& columns, const Numbers& values, const Numbers& lower, const Numbers& upper,
                   std::int32_t flags) {
    const Index number = row_count();
    detail::call_with_row(olp_system_add_row, handle(), columns, values, lower, upper, flags);
    return number;
  }

  template <class Problem, class... Arguments>
  Answer pose(Problem problem, Arguments... arguments) {
    olp_system* const system = handle();
    const std::shared_ptr<Core> core = core_;  // The oracle may destroy this System.
    const std::int32_t code = problem(system, arguments..., nullptr);
    if (core && code != OLP_ERROR_STATE) core->pending->rethrow();
    detail::check(code, system);
    return answer_of(system);
  }

  static Answer answer_of(const olp_system* system) {
    std::int32_t outcome = 0, reason = 0;
    const auto parts = detail::get<std::int32_t>(olp_answer_outcome, system, &outcome, &reason);
    Answer answer;
    answer.outcome = static_cast<Outcome>(outcome);
    answer.stop_reason = static_cast<StopReason>(reason);
    if ((parts & OLP_HAS_POINT) != 0) answer.point = detail::get_vector(olp_answer_point, system);
    if ((parts & OLP_HAS_RAY) != 0) answer.ray = detail::get_vector(olp_answer_ray, system);
    if ((parts & OLP_HAS_OBJECTIVE) != 0) answer.value = detail::get_rational(olp_answer_value, system);
    if ((parts & OLP_HAS_DIMENSION) != 0) {
      std::int64_t dimension = 0;
      const auto count = detail::get<std::int64_t>(olp_answer_dimension, system, &dimension);
      answer.dimension = static_cast<std::size_t>(dimension);
      for (std::int64_t place = 0; place < count; ++place) {
        answer.spanning_points.push_back(detail::get_vector(olp_answer_spanning_point, system, place));
      }
    }
    const detail::Vector on_lower;
    const SparseVector upper = detail::get_vector(olp_answer_multipliers, system, on_lower.handle());
    const SparseVector lower = on_lower.read();
    std::merge(lower.begin(), lower.end(), upper.begin(), upper.end(), std::back_inserter(answer.multipliers),
               [](const Entry& a, const Entry& b) { return a.index < b.index; });
    return answer;
  }

  std::shared_ptr<Core> core_;
};

}  // namespace olp::conic

#endif
