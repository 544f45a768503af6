//! Pivots in double-doubles on the tableau of a wide LP.
//!
//! An ill-conditioned basis often has a tame tableau: the rows say little in terms of the columns, and much in terms of
//! each other. Where the tableau is no larger than the LP, it costs a few wide pivots, and saves many.

use super::vigil::{has_bits, solve_watched};
use crate::arith::{DoubleDouble, Expired, Pace, Real, power_of_two};
use crate::base::{Array, array};
use crate::control::{Halt, Meter};
use crate::linalg::Lists;
use crate::model::BasisStatus;
use crate::simplex::float::{Course, Lp, Variable};
use crate::simplex::tuning::{
    DUAL_TOLERANCE, FAR, PRIMAL_TOLERANCE, TABLEAU_FILL, TABLEAU_ROWS_PER_VIOLATION, UNWATCHED_PIVOTS,
};
use crate::simplex::working::Watch;

/// What has come of a look for a shortcut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shortcut {
    /// It has taken this many pivots.
    Taken(u64),
    /// So little is violated that a few wide pivots may do.
    NotYet,
    /// It would cost too much, or has led nowhere.
    Closed,
}

/// The factor that brings the `largest` of some sizes to 1.
fn unit<T: Real>(largest: T) -> T {
    if largest > T::ZERO { T::ONE / largest } else { T::ONE }
}

/// For a number that is not too large for doubles. One that is nearly too small gives 0.
fn narrowed<T: Real, Narrow: Real>(value: T) -> Narrow {
    match value.to_f64() {
        high if high.abs() < DoubleDouble::SMALLEST => Narrow::ZERO,
        high if Narrow::BITS == 53 => Narrow::of(high),
        high => Narrow::of(high) + Narrow::of((value - T::of(high)).to_f64()),
    }
}

/// A narrower float for a magnified number.
pub(super) fn held_near<T: Real, Narrow: Real>(value: T, scale: T) -> Narrow {
    let far = T::of(Narrow::tolerance(FAR).to_f64());
    match value.is_finite() {
        true => narrowed((value * scale).larger(-far).smaller(far)),
        false if value > T::ZERO => Narrow::INFINITY,
        false => -Narrow::INFINITY,
    }
}

/// The matrix of a tableau, as an LP without data.
struct ScaledTableau<T> {
    tableau: Lp<DoubleDouble>,
    /// For each variable of the wide LP, its number here, and how many times larger its moves are.
    places: Array<usize>,
    scales: Array<T>,
}

impl<T: Real> ScaledTableau<T> {
    /// Each row has its largest entry brought to 1, and then each column. A column that nearly depends on the basic ones
    /// would otherwise pass for noise.
    fn new(lp: &mut Lp<T>, resting: &[usize], bounded: &[usize], pace: &Pace) -> Result<Self, Expired> {
        let count = lp.variable_count();
        let (mut scales, mut rows, mut sizes) = (array![T::ONE; count], Lists::default(), array![0.0; count]);
        for &v in bounded {
            pace.poll()?;
            let row = lp.tableau_entries(v);
            scales[v] = unit(row.iter().fold(T::ZERO, |largest, entry| largest.larger(entry.1.abs())));
            let row =
                row.iter().map(|&(other, entry)| (other as usize, narrowed::<T, DoubleDouble>(-entry * scales[v])));
            rows.add(row.inspect(|&(other, entry)| sizes[other] = entry.to_f64().abs().max(sizes[other])));
        }
        let (mut tableau, mut places, mut units) = (Lp::loading(), array![0; count], array![DoubleDouble::ONE; count]);
        for &v in resting {
            places[v] = tableau.add_variable(Variable::default(), []);
            if sizes[v] > 0.0 {
                let order = sizes[v].level() >> 8;
                (scales[v], units[v]) = (T::of(power_of_two(order)), DoubleDouble::of(power_of_two(-order)));
            }
        }
        for (index, &v) in bounded.iter().enumerate() {
            let row = rows.iter(index).map(|(other, entry)| (places[other], entry * units[other]));
            let kept = row.filter(|entry| entry.1.abs() > DoubleDouble::tolerance(f64::EPSILON));
            places[v] = tableau.add_row(Variable::default(), kept);
        }
        tableau.pack();
        Ok(Self { tableau, places, scales })
    }
}

/// Moves `lp`, which has this many `entries`, to the basis that double-doubles find, if enough is violated for that to
/// pay, or if it `is_overdue`. Where their bits run out on the way, it moves as far as they came.
pub(super) fn take_shortcut<T: Real>(
    lp: &mut Lp<T>,
    entries: usize,
    is_overdue: bool,
    meter: &mut Meter<'_>,
) -> Result<Shortcut, Halt> {
    let (rows, count) = (lp.row_count(), lp.variable_count());
    if rows.saturating_mul(count - rows) > TABLEAU_FILL * entries {
        return Ok(Shortcut::Closed);
    }
    // The true weights of new rows would cost as much as the tableau.
    (0..count).for_each(|variable| lp.set_edge_weight(variable, T::ONE));
    lp.settle(&mut Watch::new(meter, None))?;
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
    let wrong = violated + attractive;
    if wrong == 0 || !is_overdue && wrong * TABLEAU_ROWS_PER_VIOLATION <= bounded.len() + resting.len() / 2 {
        return Ok(if is_overdue { Shortcut::Closed } else { Shortcut::NotYet });
    }
    // It only saves time, so it must not be what exhausts a memory limit. The entries are held three times over.
    let bytes = 3 * bounded.len() * resting.len() * (4 + size_of::<DoubleDouble>());
    if !has_bits(lp) || meter.pace.afford(bytes).is_err() {
        return Ok(Shortcut::Closed);
    }

    let ScaledTableau { mut tableau, places, scales } = ScaledTableau::new(lp, &resting, &bounded, meter.pace)?;
    // Primal pivots go as far as the slack rows let them, and dual ones only mend what is violated.
    let reach = |v: usize| scales[v] * if attractive > 0 { violation(v).abs() } else { violation(v) };
    let primal = unit(bounded.iter().fold(T::ZERO, |furthest, &v| furthest.larger(reach(v))));
    let priced = resting.iter().filter(|v| attractive == 0 || is_attractive(v));
    let dual = unit(priced.fold(T::ZERO, |largest, &v| largest.larger((moved[v].cost / scales[v]).abs())));
    let mut start = array![BasisStatus::Basic; tableau.variable_count()];
    for &v in resting.iter().chain(&bounded) {
        let cost = if statuses[v] == BasisStatus::Basic {
            DoubleDouble::ZERO
        } else {
            held_near(moved[v].cost, dual / scales[v])
        };
        let [lower, upper] = [moved[v].lower, moved[v].upper].map(|bound| held_near(bound, primal * scales[v]));
        tableau.set_variable(places[v], Variable { cost, lower, upper });
        start[places[v]] = statuses[v];
    }
    tableau.set_statuses(&start);
    let before = meter.statistics.iterations;
    solve_watched(&mut tableau, &mut Course::default(), UNWATCHED_PIVOTS, meter)?;
    if tableau.statuses() == &start[..] {
        return Ok(Shortcut::Closed);
    }
    resting.iter().chain(&bounded).for_each(|&v| statuses[v] = tableau.statuses()[places[v]]);
    lp.set_statuses(&statuses);
    Ok(Shortcut::Taken(meter.statistics.iterations - before))
}
