//! Iterative refinement, after Gleixner, Steffy and Wolter.
//!
//! The LP is moved so that the exact basic solution is its origin and the exact reduced costs are its costs, and is
//! magnified until the worst violation is about 1. It has the same optimal bases, and doubles can now see them.

use super::examine::Residual;
use super::shortcut::held_near;
use crate::arith::{IBig, Lookup, Rational, Real, UBig, Wide, power_of_two};
use crate::base::Array;
use crate::certificate::Evidence;
use crate::control::Halt;
use crate::model::{BasisStatus, Constraint};
use crate::simplex::float::{Lp, Variable};
use crate::simplex::working::WorkingSet;

/// Residuals can be far smaller than any double.
type Small = Wide<2>;

/// The float LP of `set`, moved and magnified.
pub(super) fn magnified(residual: &Residual, evidence: &Evidence<'_>, set: &WorkingSet<f64>) -> Result<Lp<f64>, Halt> {
    let (model, point, lookup) = (evidence.model, &residual.point, Lookup::new(residual.point.indices()));
    let mut moved = Array::with_capacity(set.members.len());
    let (mut primal_violation, mut dual_violation) = (Small::ZERO, Small::ZERO);
    for (member, status) in set.members.iter().zip(set.lp.statuses()) {
        evidence.pace.poll()?;
        let (bounds, value, reduced): (_, (IBig, UBig), (IBig, UBig)) = match member.constraint {
            Constraint::Column(column) => {
                let at = point.indices().binary_search(&(column as u32));
                let value = (at.map_or(IBig::ZERO, |at| point.numerators()[at].clone()), point.denominator().clone());
                (model.bounds_at(column), value, residual.reduced.fraction(Some(model.costs()), column))
            }
            Constraint::Row(key) => {
                let row = evidence.row(key).expect("working rows are known");
                let value = (row.terms().dot(point, &lookup), row.terms().denominator() * point.denominator());
                (row.sides().clone(), value, (residual.duals.numerator(key), residual.duals.denominator().clone()))
            }
        };
        let distance = |bound: &Option<Rational>, none: Small| {
            bound.as_ref().map_or(none, |bound| {
                let numerator = bound.top() * &value.1 - &value.0 * bound.bottom();
                Small::quotient(&numerator, &(&value.1 * bound.bottom()), -member.shift - set.value_shift)
            })
        };
        let cost = Small::quotient(&reduced.0, &reduced.1, member.shift - set.cost_shift);
        let data = Variable {
            cost: if set.maximizes { -cost } else { cost },
            lower: distance(&bounds.lower, -Small::INFINITY),
            upper: distance(&bounds.upper, Small::INFINITY),
        };
        primal_violation = primal_violation.larger(data.lower).larger(-data.upper);
        if !bounds.is_equality() {
            let (can_rise, can_fall) = (*status != BasisStatus::Upper, *status != BasisStatus::Lower);
            dual_violation = dual_violation.larger(if can_rise { -data.cost } else { Small::ZERO });
            dual_violation = dual_violation.larger(if can_fall { data.cost } else { Small::ZERO });
        }
        moved.push(data);
    }
    // A side with no violation is magnified a little, so that the pivots keep it to a finer tolerance.
    let unit = |violation: Small| {
        if violation > Small::ZERO { violation.smaller(Small::of(1e-3)) } else { Small::of(power_of_two(-10)) }
    };
    let (primal_scale, dual_scale) = (Small::ONE / unit(primal_violation), Small::ONE / unit(dual_violation));
    let mut lp = set.lp.clone();
    for (variable, data) in moved.into_iter().enumerate() {
        let (lower, upper) = (held_near(data.lower, primal_scale), held_near(data.upper, primal_scale));
        lp.set_variable(variable, Variable { cost: held_near(data.cost, dual_scale), lower, upper });
    }
    Ok(lp)
}
