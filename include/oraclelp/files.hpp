// Models in MPS and LP format, MPS bases, and VIPR certificates. A file is written whole or not at all.
#ifndef ORACLELP_FILES_HPP
#define ORACLELP_FILES_HPP

#include <string_view>

#include "solver.hpp"

namespace olp {

/// `automatic` goes by the content when reading, and by the name's ending when writing.
enum class Format : std::int32_t {
  automatic = OLP_FORMAT_AUTO,
  free_mps = OLP_FORMAT_FREE_MPS,
  fixed_mps = OLP_FORMAT_FIXED_MPS,
  lp = OLP_FORMAT_LP,
};

/// Whether the pooled oracle rows count as rows of the model, after its own.
enum class OracleRows : std::int32_t { no = 0, yes = OLP_WITH_ORACLE_ROWS };

/// What a negative upper bound does to a column whose lower bound the file does not give. `automatic` goes by the
/// format, with a warning.
enum class NegativeUpper : std::int32_t {
  automatic = 0,
  frees_lower = OLP_NEGATIVE_UPPER_FREES_LOWER,
  keeps_lower = OLP_NEGATIVE_UPPER_KEEPS_LOWER,
};

/// What the objective's right-hand side is in MPS. `automatic` is `minus_constant` with a warning.
enum class ObjectiveRhs : std::int32_t {
  automatic = 0,
  constant = OLP_OBJECTIVE_RHS_CONSTANT,
  minus_constant = OLP_OBJECTIVE_RHS_MINUS_CONSTANT,
};

/// Whether to take a certificate's word on what a pricing oracle has said of the columns that are not listed.
enum class TrustPricer : std::int32_t { no = 0, yes = OLP_TRUST_PRICER };

struct ReadOptions {
  Format format = Format::automatic;
  /// Whether bounds and sides of 1e30, 1e100 and about 1e308 mean none.
  bool conventional_infinity = true;
  /// The limit on the unpacked size; 0 means 1 GiB.
  std::int64_t max_bytes = 0;
  NegativeUpper negative_upper = NegativeUpper::automatic;
  ObjectiveRhs objective_rhs = ObjectiveRhs::automatic;
};

/// What a certificate proves: that the LP is infeasible, or else a range. When minimising, no feasible point is below
/// its lower end, and some feasible point is at or below its upper one; when maximising, the other way round. With one
/// end alone, the LP may be infeasible or unbounded.
struct Proven {
  bool is_infeasible;
  Bounds optimum;
};

struct AuditOptions {
  /// Whether the claim is about the integer program, in which the integer marks hold, and not about its relaxation.
  bool integers = false;
  /// Whether to assume the rows that the certificate has from a separation oracle.
  bool trust_oracle = false;
  OracleRows oracle_rows = OracleRows::no;
  TrustPricer trust_pricer = TrustPricer::no;
};

/// An oracle's row that a certificate states, with the id and the tag in its name.
struct AssumedRow {
  std::uint64_t id;
  std::uint64_t tag;
  Row row;
};

/// A claim that holds for the model together with the assumed rows.
struct Audit {
  Proven proven;
  std::vector<AssumedRow> assumed_rows;
};

namespace detail {

template <class Function, class... Source>
std::vector<std::string> read_with(Function function, Solver& lp, const ReadOptions& options, Source... source) {
  const std::int32_t flags = (options.conventional_infinity ? 0 : OLP_NO_CONVENTIONAL_INFINITY) |
                             code_of(options.negative_upper) | code_of(options.objective_rhs);
  call(function, lp.handle(), source..., code_of(options.format), flags, options.max_bytes);
  return lines_of(get_text(olp_get_read_warnings, lp.handle()));
}

}  // namespace detail

/// Replaces the solver's LP by that of a file, plain or packed. Gives the warnings.
inline std::vector<std::string> read_model(Solver& lp, const std::string& path, const ReadOptions& options = {}) {
  return detail::read_with(olp_read_model, lp, options, detail::c_text(path));
}

/// The same, from the content of a file.
inline std::vector<std::string> parse_model(Solver& lp, std::string_view content, const ReadOptions& options = {}) {
  return detail::read_with(olp_read_model_bytes, lp, options, detail::length_of(content), content.data());
}

inline void write_model(const Solver& lp, const std::string& path, Format format = Format::automatic,
                        OracleRows oracle_rows = OracleRows::no) {
  detail::call(olp_write_model, lp.handle(), detail::c_text(path), detail::code_of(format),
               detail::code_of(oracle_rows));
}

/// Makes the next solve start from the basis in a file.
inline void read_basis(Solver& lp, const std::string& path) {
  detail::call(olp_read_basis, lp.handle(), detail::c_text(path));
}

inline void write_basis(const Solver& lp, const std::string& path) {
  detail::call(olp_write_basis, lp.handle(), detail::c_text(path));
}

/// Writes the proof of the last solve, with the pooled rows among its constraints.
inline void write_vipr(const Solver& lp, const std::string& path) {
  detail::call(olp_write_vipr, lp.handle(), detail::c_text(path));
}

/// Checks a certificate against the solver's LP, without solving. Throws OLP_ERROR_NOT_PROVEN if the proof fails.
inline Proven verify_vipr(const Solver& lp, const std::string& path, OracleRows oracle_rows = OracleRows::no,
                          TrustPricer trust = TrustPricer::no) {
  std::int32_t is_infeasible = 0;
  Bounds optimum = detail::get_bounds(olp_verify_vipr, lp.handle(), detail::c_text(path),
                                      detail::code_of(oracle_rows) | detail::code_of(trust), &is_infeasible);
  return {is_infeasible != 0, std::move(optimum)};
}

/// The same, also for an integer program, and gives the oracle rows that it has assumed, for the caller to check.
inline Audit audit_vipr(const Solver& lp, const std::string& path, const AuditOptions& options = {}) {
  const std::int32_t flags = (options.integers ? OLP_WITH_INTEGERS : 0) |
                             (options.trust_oracle ? OLP_TRUST_ORACLE : 0) | detail::code_of(options.oracle_rows) |
                             detail::code_of(options.trust_pricer);
  const detail::Owned<olp_audit, olp_audit_free> held(
      detail::get<olp_audit*>(olp_audit_vipr, lp.handle(), detail::c_text(path), flags));
  std::int32_t is_infeasible = 0;
  Bounds optimum = detail::get_bounds(olp_audit_claim, held.get(), &is_infeasible);
  Audit audit{{is_infeasible != 0, std::move(optimum)}, {}};
  const detail::Vector terms;
  for (std::int64_t place = 0, count = detail::get<std::int64_t>(olp_audit_row_count, held.get()); place < count;
       ++place) {
    std::uint64_t id = 0, tag = 0;
    Bounds sides = detail::get_bounds(olp_audit_row, held.get(), place, &id, &tag, terms.handle());
    audit.assumed_rows.push_back({id, tag, detail::make_row(terms.read(), std::move(sides))});
  }
  return audit;
}

}  // namespace olp

#endif
