// An answer that outlives changes to its solver.
#ifndef ORACLELP_PROOF_HPP
#define ORACLELP_PROOF_HPP

#include "files.hpp"

namespace olp {

/// The checked answer of one solve, with the LP as it then was. It never changes, and copies share it. Reading a part
/// that the outcome does not have throws.
class Proof {
 public:
  /// Throws if the result is stale. It copies no coefficients.
  explicit Proof(const Result& result)
      : handle_(detail::get<olp_proof*>(olp_solution_proof, result.handle()), detail::Deleter<olp_proof_free>()) {}

  Status status() const { return static_cast<Status>(detail::get<std::int32_t>(olp_proof_status, handle())); }
  /// The objective value that the duals prove no feasible point to beat. For an optimal outcome it is the optimum.
  Rational bound() const { return detail::get_rational(olp_proof_bound, handle()); }
  SparseVector point() const { return detail::get_vector(olp_proof_point, handle()); }
  SparseVector ray() const { return detail::get_vector(olp_proof_ray, handle()); }

  void write_vipr(const std::string& path) const { detail::call(olp_proof_write_vipr, handle(), detail::c_text(path)); }
  /// Writes the LP that the proof is about.
  void write_model(const std::string& path, Format format = Format::automatic,
                   OracleRows oracle_rows = OracleRows::no) const {
    detail::call(olp_proof_write_model, handle(), detail::c_text(path), detail::code_of(format),
                 detail::code_of(oracle_rows));
  }

  const olp_proof* handle() const noexcept { return handle_.get(); }

 private:
  std::shared_ptr<olp_proof> handle_;
};

}  // namespace olp

#endif
