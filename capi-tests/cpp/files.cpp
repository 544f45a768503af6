// Files, delta, strong oracles and standard form from C++.
#include <fstream>
#include <oraclelp.hpp>

#include "check.h"

namespace files {

template <class Work>
std::int32_t code_thrown_by(Work work) {
  try {
    work();
  } catch (const olp::Error& error) {
    return error.code();
  }
  return OLP_OK;
}

TEST(a_model_its_basis_and_its_proof_go_through_files) {
  olp::Solver lp, copy;
  const auto warnings = olp::parse_model(lp, "max x + x\nst\n 3 x <= 1\nbounds\n x <= 1e30\ngeneral\n x\nend");
  CHECK(warnings.size() == 2 && warnings[1].rfind("line 5: ", 0) == 0);
  CHECK(lp.solve().objective() == olp::Rational(2, 3));
  olp::write_model(lp, "third.mps");
  olp::write_basis(lp, "third.bas");
  olp::write_vipr(lp, "third.vipr");
  CHECK(olp::read_model(copy, "third.mps").empty() && copy.is_integer(0));
  olp::read_basis(copy, "third.bas");
  CHECK(copy.basis().columns == lp.basis().columns);
  const olp::Proven proven = olp::verify_vipr(copy, "third.vipr");
  CHECK(!proven.is_infeasible && proven.optimum.lower == olp::Rational(2, 3));

  copy.set_sense(olp::Sense::minimize);
  CHECK_CODE(code_thrown_by([&] { olp::verify_vipr(copy, "third.vipr"); }), OLP_ERROR_NOT_PROVEN);
  CHECK_CODE(code_thrown_by([&] { olp::read_model(copy, "third.mps", {olp::Format::lp}); }), OLP_ERROR_FILE);
}

TEST(a_proof_about_integers_is_verified_and_its_oracle_row_comes_back) {
  std::ofstream("lazy.vipr") << "VER 1.1 VAR 1 x INT 1 0 OBJ max 1 0 1 CON 1 0 oracle_7_tag_3 L 5 1 0 2 RTP range 2 2\n"
                             << "SOL 1 best 1 0 2 DER 1 cut L 2 OBJ { rnd 1 0 1/2 } -1\n";
  olp::Solver lp;
  olp::parse_model(lp, "max x\ngeneral\n x\nend");
  olp::AuditOptions options;
  options.integers = true;
  CHECK_CODE(code_thrown_by([&] { olp::audit_vipr(lp, "lazy.vipr", options); }), OLP_ERROR_NOT_PROVEN);
  options.trust_oracle = true;
  const olp::Audit audit = olp::audit_vipr(lp, "lazy.vipr", options);
  CHECK(!audit.proven.is_infeasible && audit.proven.optimum.lower == 2 && audit.proven.optimum.upper == 2);
  const auto& [id, tag, row] = audit.assumed_rows.at(0);
  CHECK(audit.assumed_rows.size() == 1 && id == 7 && tag == 3);
  CHECK(row.columns.at(0) == 0 && row.values.at(0) == 2 && !row.lower && row.upper == 5);
}

TEST(options_settle_where_programs_disagree) {
  const char* text = "OBJSENSE MAX\nROWS\n N obj\nCOLUMNS\n x obj 1\nRHS\n b obj 7\nBOUNDS\n UP b x -2\nENDATA";
  olp::Solver lp;
  olp::ReadOptions options;
  CHECK(olp::parse_model(lp, text, options).size() == 2 && lp.solve().objective() == -9);
  options.objective_rhs = olp::ObjectiveRhs::constant;
  options.negative_upper = olp::NegativeUpper::frees_lower;
  CHECK(olp::parse_model(lp, text, options).empty() && lp.solve().objective() == 5);
  options.negative_upper = olp::NegativeUpper::keeps_lower;
  CHECK(olp::parse_model(lp, text, options).empty() && lp.solve().status() == olp::Status::infeasible);
  const std::int32_t opposites = OLP_OBJECTIVE_RHS_CONSTANT | OLP_OBJECTIVE_RHS_MINUS_CONSTANT;
  CHECK_CODE(olp_read_model(lp.handle(), "unread.mps", OLP_FORMAT_AUTO, opposites, 0), OLP_ERROR_ARGUMENT);
}

TEST(a_proof_outlives_the_result_that_it_was_taken_from) {
  olp::Solver lp;
  olp::parse_model(lp, "max x\nst\n 3 x <= 1\nend");
  const olp::Result result = lp.solve();
  const olp::Proof proof(result);
  lp.add_column(1, 0, 1);
  CHECK_CODE(code_thrown_by([&] { olp::Proof{result}; }), OLP_ERROR_STATE);
  CHECK_CODE(code_thrown_by([&] { proof.ray(); }), OLP_ERROR_STATE);
  CHECK(proof.status() == olp::Status::optimal && proof.bound() == olp::Rational(1, 3) && proof.point().size() == 1);
  proof.write_model("kept.mps");
  proof.write_vipr("kept.vipr");
  olp::read_model(lp, "kept.mps");
  CHECK(olp::verify_vipr(lp, "kept.vipr").optimum.upper == olp::Rational(1, 3));
}

TEST(a_strong_oracle_needs_no_side) {
  olp::Solver lp;
  lp.add_column(-1, 0, 1);
  const olp::StrongAdapter adapter{5, 1};
  lp.set_oracle([&](const olp::Query& x, olp::Cuts& cuts) {
    if (x[0] > olp::Rational(2, 3)) adapter.add(cuts, {0}, 1);
  });
  CHECK(lp.solve().objective() == olp::Rational(-2, 3));
  CHECK(olp::delta_squared(lp, olp::Matrix::homogenized) == olp::Rational(1, 2));
  CHECK(olp::delta_squared_lower_bound(lp) == 1);
}

TEST(an_unbounded_standard_form_has_a_point_and_a_ray_and_a_pricer_may_throw) {
  olp::StandardForm lp(1, 4, 4);
  lp.add_column({0}, 2, 1, olp::Tag(7));
  lp.add_column({0}, -1, -1, olp::Tag(8));
  const olp::StandardForm::Answer answer = lp.solve();
  CHECK(answer.outcome == olp::conic::Outcome::unbounded && !answer.objective.lower && answer.objective.upper == 2);
  CHECK(answer.columns.size() == 1 && answer.columns[0].tag == 7 && answer.columns[0].amount == 2);
  CHECK(answer.ray.size() == 2 && answer.ray[1].amount == 2 * answer.ray[0].amount);

  olp::StandardForm failing(1, 4, olp::none);
  failing.set_pricer([](const olp::Query&, olp::Cuts&) { throw olp::Error(-99, "the pricer's own"); });
  CHECK_CODE(code_thrown_by([&] { failing.solve(); }), -99);
}

}  // namespace files
