//! Reading the doubles of the working set in the model's terms: points, rays and row multipliers.

use super::set::WorkingSet;
use crate::arith::{Rational, Real, power_of_two};
use crate::base::{Array, array, for_each_where};
use crate::certificate::Multipliers;
use crate::model::{Constraint, Model};
use crate::simplex::tuning::{FLOAT_DUAL_BITS, NEGLIGIBLE, SAFE_DUAL_BITS};

/// A sparse vector of doubles over the model's columns.
#[derive(Clone, Debug, Default)]
pub struct FloatVector {
    /// Increasing.
    pub support: Array<u32>,
    pub values: Array<f64>,
}

/// The model's columns, from a value for each variable.
pub(in crate::simplex) fn unscale(set: &WorkingSet<f64>, values: &[f64]) -> FloatVector {
    let mut x = FloatVector::default();
    for_each_where(
        &set.column_variables,
        |variable| values[variable as usize].abs() > NEGLIGIBLE,
        |place| {
            let variable = set.column_variables[place] as usize;
            let value = values[variable] * power_of_two(set.members[variable].shift + set.value_shift);
            if value != 0.0 {
                x.support.push(set.columns[place]);
                x.values.push(value);
            }
        },
    );
    x
}

/// The float point at the end of the last run.
pub(in crate::simplex) fn point(set: &WorkingSet<f64>) -> FloatVector {
    unscale(set, &set.lp.values())
}

fn sense_sign(set: &WorkingSet<f64>) -> f64 {
    if set.maximizes { -1.0 } else { 1.0 }
}

/// The dual of each working row for the minimisation, from the reduced cost of each variable.
pub(in crate::simplex) fn unscale_duals(set: &WorkingSet<f64>, reduced: &[f64]) -> Array<f64> {
    let logicals = (0..set.rows.len()).map(|row| set.lp.logical(row));
    logicals.map(|variable| reduced[variable] * power_of_two(set.cost_shift - set.members[variable].shift)).collect()
}

/// The dual of each working row, in the model's sense.
pub(in crate::simplex) fn duals(set: &WorkingSet<f64>) -> Array<f64> {
    unscale_duals(set, set.lp.reduced_costs()).into_iter().map(|dual| dual * sense_sign(set)).collect()
}

/// The multiplier of each working row in the tableau row of a basic variable.
pub(in crate::simplex) fn tableau_multipliers(set: &mut WorkingSet<f64>, variable: usize) -> Array<f64> {
    let mut multipliers = set.lp.inverse_row(variable);
    for (row, multiplier) in multipliers.iter_mut().enumerate() {
        *multiplier *= -power_of_two(set.members[variable].shift - set.members[set.lp.logical(row)].shift);
    }
    multipliers
}

/// The Farkas multiplier of each working row, where a basic variable cannot come up to its bound, or down.
pub(in crate::simplex) fn farkas(set: &mut WorkingSet<f64>, variable: usize, below: bool) -> Array<f64> {
    tableau_multipliers(set, variable).into_iter().map(|y| if below { y } else { -y }).collect()
}

/// Finds a row's number among `by_row`, which has one for each working row.
pub(in crate::simplex) fn row_guess<'a>(
    set: &'a WorkingSet<f64>,
    by_row: &[f64],
) -> impl Fn(Constraint) -> f64 + use<'a> {
    let mut by_variable = array![0.0; set.members.len()];
    by_row.iter().enumerate().for_each(|(row, &value)| by_variable[set.lp.logical(row)] = value);
    move |constraint| set.variable_of(constraint).map_or(0.0, |variable| by_variable[variable])
}

/// The model's objective value for one of the float LP.
pub(in crate::simplex) fn true_objective(set: &WorkingSet<f64>, model: &Model) -> impl Fn(f64) -> f64 + use<> {
    let (scale, constant) =
        (sense_sign(set) * power_of_two(set.cost_shift + set.value_shift), model.constant().approximate());
    move |objective| objective * scale + constant
}

/// The float LP's objective value for one of the model.
pub(in crate::simplex) fn float_objective(set: &WorkingSet<f64>, model: &Model, objective: &Rational) -> f64 {
    sense_sign(set) * f64::exact(&(objective - model.constant()), -set.cost_shift - set.value_shift)
}

/// The float duals as exact numbers on one grid, each on a side that its row has.
pub(in crate::simplex) fn rounded_duals(set: &mut WorkingSet<f64>) -> Option<Multipliers> {
    let reduced = set.lp.safe_reduced_costs();
    on_grid(set, unscale_duals(set, &reduced), sense_sign(set), SAFE_DUAL_BITS)
}

/// The same for the multipliers that show why a basic variable cannot come up to its bound, or down.
pub(in crate::simplex) fn rounded_farkas(
    set: &mut WorkingSet<f64>,
    variable: usize,
    below: bool,
) -> Option<Multipliers> {
    let multipliers = farkas(set, variable, below);
    on_grid(set, multipliers, 1.0, SAFE_DUAL_BITS)
}

/// The same on a finer grid, from the float LP's duals or Farkas multipliers, by row.
pub(in crate::simplex) fn finely_rounded(
    set: &WorkingSet<f64>,
    mut y: Array<f64>,
    is_farkas: bool,
) -> Option<Multipliers> {
    for (row, y) in y.iter_mut().enumerate() {
        *y *= power_of_two(set.cost_shift - set.members[set.lp.logical(row)].shift);
    }
    on_grid(set, y, if is_farkas { 1.0 } else { sense_sign(set) }, FLOAT_DUAL_BITS)
}

fn on_grid(set: &WorkingSet<f64>, duals: Array<f64>, sign: f64, bits: i64) -> Option<Multipliers> {
    let (mut kept, mut largest, mut shifts) =
        (Array::with_capacity(duals.len()), f64::MIN_POSITIVE, (i64::MAX, i64::MIN));
    for_each_where(
        &duals,
        |dual| dual != 0.0,
        |index| {
            let (dual, row) = (duals[index], &set.rows[index]);
            let sides = [&row.row.sides().upper, &row.row.sides().lower];
            if sides[usize::from(dual > 0.0)].is_some() {
                let shift = set.members[set.lp.logical(index)].shift;
                (largest, shifts) = (dual.abs().max(largest), (shift.min(shifts.0), shift.max(shifts.1)));
                kept.push((row.key, dual * sign));
            }
        },
    );
    if !kept.iter().all(|entry| entry.1.is_finite()) {
        return None;
    }
    // Rows of very different scales have duals of very different sizes, and all of them matter.
    let spread = shifts.1.saturating_sub(shifts.0).clamp(0, 60);
    let bits = (bits + spread - (largest.level() >> 8)).clamp(0, 1000) * i64::from(largest > f64::MIN_POSITIVE);
    Some(Multipliers::rounded(kept, bits))
}

impl FloatVector {
    pub fn get(&self, constraint: Constraint) -> f64 {
        let Constraint::Column(column) = constraint else { return 0.0 };
        self.support.binary_search(&(column as u32)).map_or(0.0, |at| self.values[at])
    }
}
