// COIN-OR: loads an OsiSolverInterface with its basis, and uses a Cgl cut generator as a float oracle.
//
// Build with `pkg-config --cflags --libs cgl osi`; the library itself links neither. Every double is taken at its exact
// binary value, and a cut that was computed in floats is taken as given: the answer is exact for the rows as they came.
#ifndef ORACLELP_COIN_HPP
#define ORACLELP_COIN_HPP

#include <CglCutGenerator.hpp>
#include <CoinPackedMatrix.hpp>
#include <CoinWarmStartBasis.hpp>
#include <OsiCuts.hpp>
#include <OsiSolverInterface.hpp>

#include "../oraclelp.hpp"

namespace olp {
namespace detail {

/// Osi's infinity may be as small as 1e20, which would be a number to us. DBL_MAX is none, under any compiler flags.
inline double widened(const OsiSolverInterface& osi, const double& bound) {
  if (is_nan(bound) || (!is_infinite(bound) && std::abs(bound) < osi.getInfinity())) return bound;
  return has_sign_bit(bound) ? std::numeric_limits<double>::lowest() : std::numeric_limits<double>::max();
}

inline std::vector<double> widened(const OsiSolverInterface& osi, const double* bounds, int count) {
  std::vector<double> result;
  for (int k = 0; k < count; ++k) result.push_back(widened(osi, bounds[k]));
  return result;
}

inline BasisStatus status_of(CoinWarmStartBasis::Status status, bool is_row) {
  // A row's status is that of its logical variable, which is at its lower bound when the row is at its upper side.
  switch (status) {
    case CoinWarmStartBasis::basic:
      return BasisStatus::basic;
    case CoinWarmStartBasis::atLowerBound:
      return is_row ? BasisStatus::upper : BasisStatus::lower;
    case CoinWarmStartBasis::atUpperBound:
      return is_row ? BasisStatus::lower : BasisStatus::upper;
    default:
      return BasisStatus::zero;
  }
}

}  // namespace detail

/// The basis of `osi`, if it has one for all of its rows and columns.
inline std::optional<Basis> basis_from_osi(const OsiSolverInterface& osi) {
  const std::unique_ptr<const CoinWarmStart> start(osi.getWarmStart());
  const auto* coin = dynamic_cast<const CoinWarmStartBasis*>(start.get());
  if (!coin || coin->getNumStructural() != osi.getNumCols() || coin->getNumArtificial() != osi.getNumRows()) {
    return std::nullopt;
  }
  Basis basis;
  for (int j = 0; j < osi.getNumCols(); ++j)
    basis.columns.push_back(detail::status_of(coin->getStructStatus(j), false));
  for (int i = 0; i < osi.getNumRows(); ++i) basis.rows.push_back(detail::status_of(coin->getArtifStatus(i), true));
  return basis;
}

/// A solver with the LP of `osi`: its sense, objective offset, integer marks, and names and basis if it has them.
inline Solver from_osi(const OsiSolverInterface& osi) {
  const int column_count = osi.getNumCols(), row_count = osi.getNumRows();
  Solver lp;
  lp.add_columns(Numbers::from(osi.getObjCoefficients(), static_cast<std::size_t>(column_count)),
                 detail::widened(osi, osi.getColLower(), column_count),
                 detail::widened(osi, osi.getColUpper(), column_count));

  // Osi's matrix may have gaps between its rows.
  std::vector<std::int64_t> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
  for (int i = 0; i < row_count; ++i) {
    const CoinShallowPackedVector row = osi.getMatrixByRow()->getVector(i);
    columns.insert(columns.end(), row.getIndices(), row.getIndices() + row.getNumElements());
    values.insert(values.end(), row.getElements(), row.getElements() + row.getNumElements());
    starts.push_back(detail::length_of(columns));
  }
  lp.add_rows(starts, columns, values, detail::widened(osi, osi.getRowLower(), row_count),
              detail::widened(osi, osi.getRowUpper(), row_count));

  lp.set_sense(osi.getObjSense() < 0 ? Sense::maximize : Sense::minimize);
  double offset = 0;
  osi.getDblParam(OsiObjOffset, offset);
  lp.set_constant(-offset);  // Osi subtracts its offset.
  int keeps_names = 0;
  osi.getIntParam(OsiNameDiscipline, keeps_names);
  for (int j = 0; j < column_count; ++j) {
    if (osi.isInteger(j)) lp.set_integer(j);
    if (keeps_names != 0) lp.set_name(Key::column(j), osi.getColName(j));
  }
  for (int i = 0; keeps_names != 0 && i < row_count; ++i) lp.set_name(Key::row(i), osi.getRowName(i));
  if (const std::optional<Basis> basis = basis_from_osi(osi)) lp.set_basis(*basis);
  return lp;
}

/// A Cgl generator that needs only a point, such as knapsack covers or cliques, as a float oracle:
///
///   lp.set_float_oracle(olp::CglOracle(CglKnapsackCover(), osi, lp));
///
/// It keeps its own copies of the generator and of `osi`, whose rows must go on holding in `lp`. Its cuts hold for the
/// integer points only. They are local: the generator sees the bounds of the current node, and the solver drops the
/// cuts on leaving that subtree. With Scope::global it sees the bounds of `osi`, and the cuts are kept everywhere.
///
/// `margin` loosens every side of every cut by that much. A rounded cut can miss an integer point by 1e-16, which a
/// float solver forgives and an exact one does not. A margin makes that unlikely, and proves nothing.
class CglOracle {
 public:
  /// The oracle belongs to `lp` alone: make another for a fork.
  CglOracle(const CglCutGenerator& generator, const OsiSolverInterface& osi, const Solver& lp,
            Scope scope = Scope::local, double margin = 0)
      : generator_(generator.clone()), osi_(osi.clone()), lp_(lp.handle()), scope_(scope), margin_(margin) {
    if (detail::is_nan(margin) || margin < 0)
      throw Error(OLP_ERROR_ARGUMENT, "the margin of the cuts must be 0 or more");
    if (generator.needsOptimalBasis()) {
      throw Error(OLP_ERROR_ARGUMENT, "this cut generator needs an optimal basis, and an oracle is given only a point");
    }
    detail::check_length("the Osi model's list of columns", static_cast<std::size_t>(osi.getNumCols()),
                         lp.column_count());
    // Under a cutoff, CglProbing fixes columns by the reduced costs of `osi`, which are not those of the query.
    osi_->setDblParam(OsiDualObjectiveLimit, osi.getObjSense() * std::numeric_limits<double>::max());
  }

  Verdict operator()(const Query& x, Cuts& cuts) {
    const std::vector<double> point = x.dense_doubles();
    detail::check_length("the Osi model's list of columns", static_cast<std::size_t>(osi_->getNumCols()), point.size());
    if (x.is_ray()) return Verdict::pass;
    if (scope_ == Scope::local) copy_bounds();
    osi_->setColSolution(point.data());

    CglTreeInfo info;
    info.inTree = true;  // Keeps generators from assuming that they see the root.
    info.level = 1;
    info.pass = 0;
    info.formulation_rows = osi_->getNumRows();
    OsiCuts found;
    generator_->generateCuts(*osi_, found, info);
    for (int k = 0; k < found.sizeRowCuts(); ++k) add(*found.rowCutPtr(k), cuts);
    for (int k = 0; k < found.sizeColCuts(); ++k) add(*found.colCutPtr(k), cuts);
    return cuts.empty() ? Verdict::pass : Verdict::separated;
  }

 private:
  /// Rounds outwards, so that what holds under these bounds holds under the exact ones.
  void copy_bounds() {
    const double infinity = osi_->getInfinity();
    for (int j = 0; j < osi_->getNumCols(); ++j) {
      const Bounds bounds = detail::get_bounds(olp_get_bounds, lp_, j);
      osi_->setColBounds(j, bounds.lower ? std::max(-infinity, bounds.lower->to_double(Rounding::down)) : -infinity,
                         bounds.upper ? std::min(infinity, bounds.upper->to_double(Rounding::up)) : infinity);
    }
  }

  double lower(double side) const { return detail::widened(*osi_, side) - margin_; }
  double upper(double side) const { return detail::widened(*osi_, side) + margin_; }
  Scope scope_of(const OsiCut& cut) const { return cut.globallyValid() ? Scope::global : scope_; }

  void add(const OsiRowCut& cut, Cuts& cuts) const {
    // Crossed sides, often infinite ones, are how a generator says that the node has no integer point.
    if (cut.lb() > cut.ub()) return cuts.add({}, ones, 1, 0, scope_of(cut));
    const auto length = static_cast<std::size_t>(cut.row().getNumElements());
    cuts.add(Indices::from(cut.row().getIndices(), length), Numbers::from(cut.row().getElements(), length),
             lower(cut.lb()), upper(cut.ub()), scope_of(cut));
  }

  void add(const OsiColCut& cut, Cuts& cuts) const {
    for (int k = 0; k < cut.lbs().getNumElements(); ++k) {
      cuts.add_ge({cut.lbs().getIndices()[k]}, lower(cut.lbs().getElements()[k]), scope_of(cut));
    }
    for (int k = 0; k < cut.ubs().getNumElements(); ++k) {
      cuts.add_le({cut.ubs().getIndices()[k]}, upper(cut.ubs().getElements()[k]), scope_of(cut));
    }
  }

  std::unique_ptr<CglCutGenerator> generator_;
  std::unique_ptr<OsiSolverInterface> osi_;
  const olp_solver* lp_;
  Scope scope_;
  double margin_;
};

template <>
inline constexpr bool detail::serves_one_solver<CglOracle> = true;

}  // namespace olp

#endif
