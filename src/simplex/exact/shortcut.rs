//! Pivots in doubles on the tableau of a wide LP.
//!
//! An ill-conditioned basis often has a tame tableau: the rows say little in terms of the columns, and much in terms of
//! each other. Where the tableau is no larger than the LP, it costs a few wide pivots, and saves many.

use crate::arith::Real;
use crate::base::{Array, array};
use crate::control::Halt;
use crate::model::BasisStatus;
use crate::simplex::float::{Course, Ending, Lp, Monitor, Variable};
use crate::simplex::tuning::{
    CONDITION_SHARE, DUAL_TOLERANCE, FAR, PRIMAL_TOLERANCE, TABLEAU_FILL, TABLEAU_ROWS_PER_VIOLATION,
};

/// The factor that brings the `largest` of some sizes to 1.
fn unit<T: Real>(largest: T) -> T {
    if largest > T::ZERO { T::ONE / largest } else { T::ONE }
}

/// A double for a magnified number.
pub(super) fn held_near<T: Real>(value: T, scale: T) -> f64 {
    match value.is_finite() {
        true => (value * scale).to_f64().clamp(-FAR, FAR),
        false if value > T::ZERO => f64::INFINITY,
        false => f64::NEG_INFINITY,
    }
}

/// Moves `lp`, which has this many `entries`, to the basis that doubles find, if enough is violated for that to pay.
/// Tells whether it did.
pub(super) fn take_shortcut<T: Real>(lp: &mut Lp<T>, entries: usize, monitor: &mut dyn Monitor) -> Result<bool, Halt> {
    let (rows, count) = (lp.row_count(), lp.variable_count());
    if rows.saturating_mul(count - rows) > TABLEAU_FILL * entries {
        return Ok(false);
    }
    // The true weights of new rows would cost as much as the tableau.
    (0..count).for_each(|variable| lp.set_edge_weight(variable, T::ONE));
    lp.settle(monitor)?;
    let (values, mut statuses) = (lp.values(), Array::from(lp.statuses()));
    let moved = |v: usize| {
        let data = lp.variable(v);
        Variable { cost: lp.reduced_costs()[v], lower: data.lower - values[v], upper: data.upper - values[v] }
    };
    let moved: Array<_> = (0..count).map(moved).collect();
    let violation = |v: usize| moved[v].lower.larger(-moved[v].upper);
    let (basic, resting): (Array<_>, Array<_>) = (0..count).partition(|&v| statuses[v] == BasisStatus::Basic);
    let bounded: Array<_> =
        basic.into_iter().filter(|&v| moved[v].lower.is_finite() || moved[v].upper.is_finite()).collect();
    let violated = bounded.iter().filter(|&&v| violation(v) > T::tolerance(PRIMAL_TOLERANCE)).count();
    let is_attractive = |&&v: &&usize| {
        let Variable { cost, lower, upper } = moved[v];
        let tolerance = T::tolerance(DUAL_TOLERANCE);
        (cost < -tolerance && upper > T::ZERO) || (cost > tolerance && lower < T::ZERO)
    };
    let attractive = resting.iter().filter(is_attractive).count();
    if (violated + attractive) * TABLEAU_ROWS_PER_VIOLATION <= bounded.len() + resting.len() / 2
        || lp.condition() as f64 > CONDITION_SHARE * T::BITS as f64
    {
        return Ok(false);
    }

    let (mut tableau, mut places) = (Lp::<f64>::loading(), array![0; count]);
    resting.iter().for_each(|&v| places[v] = tableau.add_variable(Variable::default(), []));
    let mut scales = array![T::ONE; count];
    for &v in &bounded {
        monitor.pace().poll()?;
        let row = lp.tableau_entries(v);
        scales[v] = unit(row.iter().fold(T::ZERO, |largest, entry| largest.larger(entry.1.abs())));
        let row = row.iter().map(|&(other, entry)| (places[other as usize], -(entry * scales[v]).to_f64()));
        let row: Array<_> = row.filter(|entry| entry.1.abs() > f64::EPSILON).collect();
        places[v] = tableau.add_row(Variable::default(), row);
    }
    tableau.pack();
    // Primal pivots go as far as the slack rows let them, and dual ones only mend what is violated.
    let reach = |v: usize| scales[v] * if attractive > 0 { violation(v).abs() } else { violation(v) };
    let primal = unit(bounded.iter().fold(T::ZERO, |furthest, &v| furthest.larger(reach(v))));
    let dual = unit(resting.iter().fold(T::ZERO, |largest, &v| largest.larger(moved[v].cost.abs())));
    let mut start = array![BasisStatus::Basic; tableau.variable_count()];
    for &v in resting.iter().chain(&bounded) {
        let cost = if statuses[v] == BasisStatus::Basic { 0.0 } else { held_near(moved[v].cost, dual) };
        let [lower, upper] = [moved[v].lower, moved[v].upper].map(|bound| held_near(bound, primal * scales[v]));
        tableau.set_variable(places[v], Variable { cost, lower, upper });
        start[places[v]] = statuses[v];
    }
    tableau.set_statuses(&start);
    let ending = Course::default().solve(&mut tableau, None, monitor)?;
    if !matches!(ending, Ending::Optimal | Ending::Infeasible { .. }) || tableau.statuses() == &start[..] {
        return Ok(false);
    }
    resting.iter().chain(&bounded).for_each(|&v| statuses[v] = tableau.statuses()[places[v]]);
    lp.set_statuses(&statuses);
    Ok(true)
}
