//! The minimum of `c·x + ½ Σ pull_j (x_j − anchor_j)² − μ Σ ln slack` over the bounds and the rows in use.
//!
//! That is an analytic centre of those rows together with a weighted cut on the objective. Primal-dual Newton steps find
//! it from the centre before, which the newest rows cut off: each side has a slack of its own, which is positive, and
//! which the steps bring into line with the true one.

use super::equations::NewtonSystem;
use super::factored::FactorKeeper;
use super::float_lp::FloatLp;
use super::newton::NewtonSolver;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::geometric::tuning::{
    BOUNDARY_SHARE, CORRECTIONS, FLAT_SLACK, IDLE_CENTRES, IDLE_LEVERAGE, MOST_NEWTON_STEPS, SKETCHES, SPREAD,
    TOLERANCE,
};

/// A slack is the value less the lower side, or the upper side less the value.
const SIGNS: [f64; 2] = [1.0, -1.0];

/// A column's bounds, or a row's sides.
#[derive(Clone)]
struct Fence {
    /// See [`FloatLp::constraint`].
    number: usize,
    sides: [f64; 2],
    slacks: [f64; 2],
    duals: [f64; 2],
    /// The side that holds with equality. Its multiplier, of either sign, is the first dual.
    flat: Option<usize>,
    /// The centres in a row at which it had little leverage.
    idle: u8,
}

impl Fence {
    fn new(number: usize, sides: [f64; 2], slacks: [f64; 2], mu: f64) -> Self {
        let flat = (sides[0] == sides[1]).then_some(0);
        let duals = slacks.map(|slack| if flat.is_some() { 0.0 } else { mu / slack });
        Self { number, sides, slacks, duals, flat, idle: 0 }
    }

    /// The sides that have a barrier.
    fn open(&self) -> impl Iterator<Item = usize> + use<> {
        let is_open = self.sides.map(|side| side.is_finite() && self.flat.is_none());
        (0..2).filter(move |&side| is_open[side])
    }

    fn stiffness(&self) -> f64 {
        self.flat.map_or_else(|| self.open().map(|side| self.duals[side] / self.slacks[side]).sum(), |_| f64::INFINITY)
    }

    fn multiplier(&self) -> f64 {
        self.flat.map_or_else(|| self.open().map(|side| SIGNS[side] * self.duals[side]).sum(), |_| self.duals[0])
    }

    /// The true slack at this value, less the fence's own.
    fn error(&self, side: usize, value: f64) -> f64 {
        SIGNS[side] * (value - self.sides[side]) - self.slacks[side]
    }

    /// The multiplier that Newton's step would give it if its value stayed.
    fn push(&self, value: f64, targets: [f64; 2]) -> f64 {
        let of = |side: usize| (targets[side] - self.duals[side] * self.error(side, value)) / self.slacks[side];
        self.open().map(|side| SIGNS[side] * of(side)).sum()
    }

    fn is_satisfied(&self, value: f64, tolerance: f64) -> bool {
        self.flat.is_none_or(|side| (value - self.sides[side]).abs() <= tolerance)
            && self.open().all(|side| self.error(side, value) >= -tolerance - self.slacks[side] / 4.0)
    }
}

/// What the barrier is traded against.
#[derive(Clone)]
pub(super) struct Attraction {
    pub mu: f64,
    pub anchor: Array<f64>,
    pub pulls: Array<f64>,
}

impl Attraction {
    /// The same as dividing the costs by `factor`.
    pub fn scale(&mut self, factor: f64) {
        self.mu *= factor;
        self.pulls.iter_mut().for_each(|pull| *pull *= factor);
    }
}

/// Newton's direction for x and for each fence, with the lengths that the primal and the dual part may go.
struct NewtonStep {
    x: Array<f64>,
    slacks: Array<[f64; 2]>,
    duals: Array<[f64; 2]>,
    lengths: [f64; 2],
}

#[derive(Clone)]
pub(super) struct CentralPath {
    x: Array<f64>,
    /// One for each column, and then one for each row in use.
    fences: Array<Fence>,
    /// The steps since the last centre.
    steps: usize,
    /// For the signs of sketches.
    seed: u64,
}

impl CentralPath {
    /// With no rows, well inside the bounds and near `start`.
    pub fn new(lp: &FloatLp, start: &[f64], mu: f64) -> Self {
        let inside = |(&x, &[lower, upper]): (&f64, &[f64; 2])| {
            let margin = ((upper - lower) / 2.0).min(1.0);
            x.max(lower + margin).min(upper - margin)
        };
        let x: Array<f64> = start.iter().zip(&lp.bounds).map(inside).collect();
        let slacks = |j: usize| [x[j] - lp.bounds[j][0], lp.bounds[j][1] - x[j]].map(|slack| slack.max(TOLERANCE));
        let fences = (0..x.len()).map(|j| Fence::new(j, lp.bounds[j], slacks(j), mu)).collect();
        Self { x, fences, steps: 0, seed: 1 }
    }

    pub fn point(&self) -> &[f64] {
        &self.x
    }

    pub fn rows_in_use(&self) -> impl ExactSizeIterator<Item = usize> {
        self.fences[self.x.len()..].iter().map(|fence| fence.number - self.x.len())
    }

    /// The number of sides with a barrier. The duality gap at a centre is μ times this.
    pub fn weight(&self) -> f64 {
        self.fences.iter().flat_map(Fence::open).count().max(1) as f64
    }

    /// What doubles cannot tell from 0 in a row's value.
    pub fn tolerance(&self) -> f64 {
        TOLERANCE * (1.0 + self.x.iter().map(|x| x * x).sum::<f64>().sqrt())
    }

    /// Takes a row into use, with slacks of at least `least`.
    pub fn add_row(&mut self, lp: &FloatLp, row: usize, least: f64, mu: f64) {
        let (value, sides) = (lp.rows[row].entries.times(&self.x), lp.rows[row].sides);
        let slacks = [0, 1].map(|side| (value - sides[side]).abs().max(least));
        if sides.iter().any(|side| side.is_finite()) {
            self.fences.push(Fence::new(self.x.len() + row, sides, slacks, mu));
        }
    }

    /// The number and the side of each fence that is held as an equality.
    pub fn flat_sides(&self) -> impl Iterator<Item = (usize, usize)> {
        self.fences.iter().filter_map(|fence| Some((fence.number, fence.flat?)))
    }

    /// The number, the side and the slack of each barrier.
    pub fn slacks(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.fences.iter().flat_map(|fence| fence.open().map(|side| (fence.number, side, fence.slacks[side])))
    }

    fn system<'a>(&self, lp: &'a FloatLp, to: &Attraction, pace: &'a Pace) -> NewtonSystem<'a> {
        let (columns, rows) = self.fences.split_at(self.x.len());
        NewtonSystem {
            rows: self.rows_in_use().map(|row| &lp.rows[row].entries).collect(),
            numbers: self.rows_in_use().collect(),
            stiffness: columns.iter().zip(&to.pulls).map(|(fence, pull)| fence.stiffness() + pull).collect(),
            give: rows.iter().map(|fence| fence.stiffness().recip()).collect(),
            pace,
        }
    }

    fn values(&self, lp: &FloatLp) -> Array<f64> {
        self.x.iter().copied().chain(self.rows_in_use().map(|row| lp.rows[row].entries.times(&self.x))).collect()
    }

    /// Moves to the centre, and gives the last system that was solved, unless doubles fail or there is no point.
    pub fn centre<'a>(
        &mut self,
        lp: &'a FloatLp,
        to: &Attraction,
        keeper: &mut FactorKeeper,
        pace: &'a Pace,
    ) -> Result<Option<NewtonSystem<'a>>, Expired> {
        let mut values = self.values(lp);
        while self.steps < MOST_NEWTON_STEPS {
            pace.poll()?;
            let system = self.system(lp, to, pace);
            let Some(factored) = keeper.follow(&system, |row| &lp.rows[row].entries)? else { break };
            let solver = NewtonSolver { system: &system, factored };
            let step = self.corrected_step(to.mu, |targets| self.step(lp, to, &values, &solver, targets));
            let Some(step) = step.filter(|step| step.x.iter().all(|rate| rate.is_finite())) else {
                pace.poll()?;
                if factored.is_fresh() {
                    break;
                }
                keeper.distrust();
                continue;
            };
            self.advance(&step);
            self.steps += 1;
            let has_flattened = self.flatten(lp, to.mu);
            values = self.values(lp);
            if step.lengths == [1.0; 2] && !has_flattened && self.is_centred(&values, to.mu) {
                self.steps = 0;
                return Ok(Some(system));
            }
        }
        keeper.distrust();
        Ok(None)
    }

    fn is_centred(&self, values: &[f64], mu: f64) -> bool {
        let tolerance = self.tolerance();
        let is_near = |product: f64| (mu / SPREAD..mu * SPREAD).contains(&product);
        self.fences.iter().zip(values).all(|(fence, &value)| {
            fence.is_satisfied(value, tolerance)
                && fence.open().all(|side| is_near(fence.slacks[side] * fence.duals[side]))
        })
    }

    /// Newton's step, with Gondzio's corrections for the products that cut it short.
    fn corrected_step(&self, mu: f64, towards: impl Fn(&[[f64; 2]]) -> Option<NewtonStep>) -> Option<NewtonStep> {
        let mut targets = array![[mu; 2]; self.fences.len()];
        let mut step = towards(&targets)?;
        for _ in 0..CORRECTIONS {
            if step.lengths == [1.0; 2] {
                break;
            }
            let [primal, dual] = step.lengths.map(|length| (1.5 * length + 0.2).min(1.0));
            for (k, fence) in self.fences.iter().enumerate() {
                for side in fence.open() {
                    let slack = fence.slacks[side] + primal * step.slacks[k][side];
                    let product = slack * (fence.duals[side] + dual * step.duals[k][side]);
                    targets[k][side] += (product.clamp(mu / SPREAD, mu * SPREAD) - product).max(-mu / SPREAD);
                }
            }
            let corrected = towards(&targets)?;
            if corrected.lengths[0] * corrected.lengths[1] <= step.lengths[0] * step.lengths[1] {
                break;
            }
            step = corrected;
        }
        Some(step)
    }

    /// Towards these products of slack and dual.
    fn step(
        &self,
        lp: &FloatLp,
        to: &Attraction,
        values: &[f64],
        solver: &NewtonSolver<'_>,
        targets: &[[f64; 2]],
    ) -> Option<NewtonStep> {
        let (columns, fences) = (self.x.len(), &self.fences);
        let push = |k: usize| fences[k].push(values[k], targets[k]);
        let force = |j: usize| push(j) - lp.costs[j] - to.pulls[j] * (self.x[j] - to.anchor[j]);
        let wanted = |k: usize| {
            fences[k].flat.map_or_else(|| push(k) / fences[k].stiffness(), |side| fences[k].sides[side] - values[k])
        };
        let (g, t): (Array<f64>, Array<f64>) =
            ((0..columns).map(force).collect(), (columns..fences.len()).map(wanted).collect());
        let (x, w) = solver.solve(&g, &t, fences[columns..].iter().map(Fence::multiplier).collect())?;

        let (mut slacks, mut duals, mut steepest) =
            (array![[0.0; 2]; fences.len()], array![[0.0; 2]; fences.len()], [0.0_f64; 2]);
        for (k, fence) in fences.iter().enumerate() {
            let rate = k.checked_sub(columns).map_or_else(|| x[k], |i| t[i] - w[i] / fence.stiffness());
            if fence.flat.is_some() && k >= columns {
                duals[k][0] = w[k - columns] - fence.duals[0];
            }
            for side in fence.open() {
                let (slack, dual) = (fence.slacks[side], fence.duals[side]);
                slacks[k][side] = SIGNS[side] * rate + fence.error(side, values[k]);
                duals[k][side] = (targets[k][side] - dual * slacks[k][side]) / slack - dual;
                steepest = [steepest[0].max(-slacks[k][side] / slack), steepest[1].max(-duals[k][side] / dual)];
            }
        }
        let lengths = steepest.map(|steepest| (BOUNDARY_SHARE / steepest.abs()).min(1.0));
        Some(NewtonStep { x, slacks, duals, lengths })
    }

    fn advance(&mut self, step: &NewtonStep) {
        let [primal, dual] = step.lengths;
        self.x.iter_mut().zip(&step.x).for_each(|(x, rate)| *x += primal * rate);
        for (k, fence) in self.fences.iter_mut().enumerate() {
            for side in 0..2 {
                fence.slacks[side] += primal * step.slacks[k][side];
                fence.duals[side] += dual * step.duals[k][side];
            }
        }
    }

    /// Where the rows leave no room, slacks vanish and their duals grow without limit. Such sides become equalities.
    fn flatten(&mut self, lp: &FloatLp, mu: f64) -> bool {
        let most = (FLAT_SLACK * mu.min(1.0) / lp.costs.len() as f64).max(self.tolerance().min(FLAT_SLACK * mu));
        let mut any = false;
        for fence in &mut self.fences {
            if let Some(side) =
                fence.open().find(|&side| fence.slacks[side] < most && fence.duals[side] * most > mu / 100.0)
            {
                (fence.flat, fence.duals, any) = (Some(side), [0.0; 2], true);
                if let Some(x) = self.x.get_mut(fence.number) {
                    *x = fence.sides[side];
                }
            }
        }
        any
    }

    /// Drops the oracle's rows that have long had little leverage. A few random solves estimate that for all at once.
    pub fn drop_idle_rows(&mut self, lp: &FloatLp, solver: &NewtonSolver<'_>) {
        let (columns, rows) = (self.x.len(), &solver.system.rows);
        let mut leverages = array![0.0; rows.len()];
        for _ in 0..SKETCHES {
            let mut g = array![0.0; columns];
            for fence in self.fences.iter().filter(|fence| fence.flat.is_none()) {
                self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let size = SIGNS[(self.seed >> 63) as usize] * fence.stiffness().sqrt();
                match fence.number.checked_sub(columns) {
                    Some(row) => lp.rows[row].entries.add_to(&mut g, size),
                    None => g[fence.number] += size,
                }
            }
            let w = solver.solve_roughly(g, array![0.0; rows.len()]).1;
            (0..rows.len()).for_each(|i| leverages[i] += w[i] * w[i] / self.fences[columns + i].stiffness());
        }
        for (fence, leverage) in self.fences[columns..].iter_mut().zip(leverages) {
            let may_go = fence.flat.is_none() && fence.number >= columns + lp.explicit;
            fence.idle = if may_go && leverage < SKETCHES as f64 * IDLE_LEVERAGE { fence.idle + 1 } else { 0 };
        }
        self.fences.retain(|fence| fence.idle < IDLE_CENTRES);
    }
}
