//! Row multipliers that stay a proof when they are rounded.
//!
//! A column that lacks one bound needs a reduced cost on the side of the other. At an optimum many are 0, which rounding
//! moves to either side, so the multipliers must lean a little. For basic columns one solve does that. Where nonbasic
//! ones are tied too, they lean towards an *anchor*: multipliers that have all such columns well on the right side, as
//! in Steffy and Wolter's project-and-shift.

use super::course::Course;
use super::lp::Lp;
use super::parts::Variable;
use super::run::{Ending, Monitor};
use crate::arith::Pace;
use crate::base::{Array, array};
use crate::control::Halt;
use crate::simplex::tuning::{ANCHOR_DEPTHS, LEAN_FLOOR, TIES_BEFORE_ANCHOR};

/// Corrections are solved for at this scale, since the factors take tiny numbers for 0.
const MAGNIFICATION: f64 = (1_u64 << 50) as f64;

#[derive(Clone, Debug)]
struct Anchor {
    /// For the first rows. It is tested at each use, so it need not follow changes of the LP.
    duals: Array<f64>,
    /// Whether it is a direction in which all those reduced costs rise, whatever the costs are.
    is_ray: bool,
}

#[derive(Clone, Debug, Default)]
pub(in crate::simplex) struct Leaning {
    anchor: Option<Anchor>,
    /// The fewest rows that the LP has had. Later ones are likely to be cuts, which come and go.
    lasting_rows: Option<usize>,
    /// How often leaning has failed. An anchor costs an LP, so one is sought at ever longer intervals.
    failures: u64,
}

/// A column with one bound.
struct OneSided {
    variable: usize,
    /// The sign that its reduced cost must have.
    sign: f64,
    /// By how much that falls short of what the checker can tell from 0.
    shortfall: f64,
    /// Whether it is short even of the half of that, and no exact 0.
    is_doubtful: bool,
}

/// The sign that a variable's multiplier must have, or 0 if it has both bounds or none.
fn side(data: &Variable<f64>) -> f64 {
    f64::from(i8::from(data.lower.is_finite()) - i8::from(data.upper.is_finite()))
}

/// Zeroes the multipliers that weigh a missing side.
fn clip(lp: &Lp<f64>, y: &mut [f64]) {
    for (y, &logical) in y.iter_mut().zip(lp.matrix.logicals()) {
        let data = lp.variable(logical as usize);
        *y = if if *y > 0.0 { data.lower } else { data.upper }.is_finite() { *y } else { 0.0 };
    }
}

fn one_sided(lp: &Lp<f64>, y: &[f64], has_costs: bool) -> Array<OneSided> {
    let floor = LEAN_FLOOR * y.iter().fold(0.0, |largest, y| y.abs().max(largest));
    let all =
        lp.variables.given().iter().enumerate().filter(|&(v, data)| side(data) != 0.0 && !lp.matrix.is_logical(v));
    let measure = |(variable, data): (usize, &Variable<f64>)| {
        let cost = if has_costs { data.cost } else { 0.0 };
        let (mut reduced, mut size, mut norm, mut terms) = (cost, cost.abs(), 0.0, 0);
        for (row, entry) in lp.matrix.columns().iter(variable) {
            let term = entry * y[row];
            (reduced, size, norm) = (reduced - term, size + term.abs(), norm + entry.abs());
            terms += u32::from(term != 0.0);
        }
        let margin = 2.0 * f64::EPSILON * f64::from(terms + 10) * size + floor * norm;
        let (sign, shortfall) = (side(data), margin - side(data) * reduced);
        OneSided { variable, sign, shortfall, is_doubtful: size > 0.0 && shortfall > margin / 2.0 }
    };
    all.map(measure).collect()
}

/// Moves y so that each basic column with one bound is just on its side, and no other basic variable changes.
fn lean_basics(lp: &mut Lp<f64>, y: &mut [f64], columns: &[OneSided]) {
    let mut wanted = array![0.0; lp.variable_count()];
    columns
        .iter()
        .for_each(|column| wanted[column.variable] = -column.sign * column.shortfall.max(0.0) * MAGNIFICATION);
    let (change, _) = lp.factors.solve_densely(true, |sides, basis| {
        sides.iter_mut().zip(basis).for_each(|(side, &variable)| *side = wanted[variable as usize]);
    });
    change.iter().for_each(|(row, change)| y[row] += change / MAGNIFICATION);
    clip(lp, y);
}

impl Anchor {
    /// Solves the LP of the first `rows`, with costs that push each column away from its one bound.
    fn find(lp: &Lp<f64>, rows: usize, pace: &Pace) -> Result<Option<Self>, Halt> {
        let mut keep = array![true; lp.variable_count()];
        lp.matrix.logicals()[rows..].iter().for_each(|&logical| keep[logical as usize] = false);
        let mut pushed = lp.clone();
        pushed.retain(&keep);
        let given = Array::from(pushed.variables.given());
        for depth in [None].into_iter().chain(ANCHOR_DEPTHS.map(Some)) {
            for (variable, data) in given.iter().enumerate() {
                let push = if pushed.matrix.is_logical(variable) { 0.0 } else { side(data) };
                let cost = depth.map_or(-push, |depth| data.cost - depth * push);
                pushed.set_variable(variable, Variable { cost, ..*data });
            }
            if Course::default().solve(&mut pushed, None, &mut Uncounted(pace))? == Ending::Optimal {
                let duals = (0..rows).map(|row| pushed.reduced_costs()[pushed.logical(row)]).collect();
                return Ok(Some(Self { duals, is_ray: depth.is_none() }));
            }
        }
        Ok(None)
    }

    /// Takes the shortest step that leaves no column short, and tells whether there is one.
    fn pull(&self, lp: &Lp<f64>, y: &mut [f64], columns: &[OneSided], has_costs: bool) -> bool {
        let mut way = self.duals.clone();
        way.resize(y.len(), 0.0);
        clip(lp, &mut way);
        if has_costs && !self.is_ray {
            way.iter_mut().zip(&*y).for_each(|(way, y)| *way -= y);
        }
        let (mut least, mut most) = (0.0_f64, 1.0_f64);
        for column in columns {
            let entries = lp.matrix.columns().iter(column.variable);
            match -column.sign * entries.map(|(row, entry)| entry * way[row]).sum::<f64>() {
                rate if rate > 0.0 => least = least.max(column.shortfall / rate),
                rate if rate < 0.0 => most = most.min(column.shortfall / rate),
                _ if column.is_doubtful => return false,
                _ => {}
            }
        }
        if least <= most {
            y.iter_mut().zip(way).for_each(|(y, way)| *y += least * way);
        }
        least <= most
    }
}

/// The search for an anchor is no part of the caller's solve, so only the clock can stop it.
struct Uncounted<'a>(&'a Pace);

impl Monitor for Uncounted<'_> {
    fn pivot(&mut self, _: f64) -> Result<(), Halt> {
        Ok(self.0.poll()?)
    }

    fn factorization(&mut self) {}

    fn pace(&self) -> &Pace {
        self.0
    }
}

impl Leaning {
    /// The dual of each row at the present basis, for the costs as given. An anchor is sought only if there is a `pace`.
    pub fn duals(&mut self, lp: &mut Lp<f64>, pace: Option<&Pace>) -> Result<Array<f64>, Halt> {
        let given = lp.variables.given();
        let (duals, _) = lp.factors.solve_densely(true, |costs, basis| {
            costs.iter_mut().zip(basis).for_each(|(cost, &variable)| *cost = given[variable as usize].cost);
        });
        let y = duals.values.clone();
        self.lean(lp, y, true, pace)
    }

    /// The multiplier of each row in the proof that a basic variable cannot come up to its bound, or down.
    pub fn farkas(&mut self, lp: &mut Lp<f64>, variable: usize, below: bool) -> Result<Array<f64>, Halt> {
        let y = lp.inverse_row(variable).into_iter().map(|entry| if below { -entry } else { entry }).collect();
        self.lean(lp, y, false, None)
    }

    fn lean(
        &mut self,
        lp: &mut Lp<f64>,
        mut y: Array<f64>,
        has_costs: bool,
        pace: Option<&Pace>,
    ) -> Result<Array<f64>, Halt> {
        let rows = *self.lasting_rows.insert(self.lasting_rows.unwrap_or(usize::MAX).min(y.len()));
        // The noise on a basic row would weigh a side that may be far away.
        let basic = lp.factors.basis().iter().filter(|&&variable| lp.matrix.is_logical(variable as usize));
        basic
            .filter(|_| has_costs)
            .for_each(|&logical| y[lp.matrix.columns().indices(logical as usize)[0] as usize] = 0.0);
        clip(lp, &mut y);
        let is_safe = |columns: &[OneSided]| !columns.iter().any(|column| column.is_doubtful);
        let columns = one_sided(lp, &y, has_costs);
        if is_safe(&columns) || self.anchor.as_ref().is_some_and(|anchor| anchor.pull(lp, &mut y, &columns, has_costs))
        {
            return Ok(y);
        }
        lean_basics(lp, &mut y, &columns);
        let Some(pace) = pace else { return Ok(y) };
        let columns = one_sided(lp, &y, has_costs);
        if !is_safe(&columns) {
            self.failures += 1;
            if self.failures >= TIES_BEFORE_ANCHOR && self.failures.is_power_of_two() {
                self.anchor = Anchor::find(lp, rows, pace)?;
                self.anchor.iter().for_each(|anchor| _ = anchor.pull(lp, &mut y, &columns, has_costs));
            }
        }
        Ok(y)
    }
}
