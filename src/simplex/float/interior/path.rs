//! Following the central path from an infeasible start, by Mehrotra's predictor and corrector and Gondzio's centring.

use super::newton::ReducedNewton;
use super::problem::InteriorProblem;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::control::Halt;
use crate::simplex::float::run::Monitor;
use crate::simplex::tuning::*;

/// A point, or a direction.
#[derive(Clone, Debug, Default)]
pub(super) struct Iterate {
    /// By unknown.
    pub values: Array<f64>,
    /// By row.
    pub duals: Array<f64>,
    /// By barrier: the distance from it, which stays positive even while the value is beyond it, and its multiplier.
    pub pairs: Array<[f64; 2]>,
}

/// What a point leaves of the linear equations.
#[derive(Default)]
struct Defects {
    rows: Array<f64>,
    barriers: Array<f64>,
    costs: Array<f64>,
    /// The largest primal and dual ones.
    sizes: [f64; 2],
    /// The mean product of a pair.
    mu: f64,
}

fn largest<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
}

impl Iterate {
    /// The longest primal and dual steps along a direction, up to `most`.
    fn reach(&self, direction: &Self, most: f64) -> [f64; 2] {
        let mut steps = [most; 2];
        for (pair, change) in self.pairs.iter().zip(&direction.pairs) {
            for side in 0..2 {
                if pair[side] + steps[side] * change[side] < 0.0 {
                    steps[side] = -pair[side] / change[side];
                }
            }
        }
        steps
    }

    fn products_after<'a>(&'a self, direction: &'a Self, steps: [f64; 2]) -> impl Iterator<Item = f64> + 'a {
        let pairs = self.pairs.iter().zip(&direction.pairs);
        pairs.map(move |(pair, change)| (pair[0] + steps[0] * change[0]) * (pair[1] + steps[1] * change[1]))
    }

    fn advance(&mut self, direction: &Self, steps: [f64; 2]) {
        self.values.iter_mut().zip(&direction.values).for_each(|(value, change)| *value += steps[0] * change);
        self.duals.iter_mut().zip(&direction.duals).for_each(|(dual, change)| *dual += steps[1] * change);
        for (pair, change) in self.pairs.iter_mut().zip(&direction.pairs) {
            *pair = [pair[0] + steps[0] * change[0], pair[1] + steps[1] * change[1]];
        }
    }
}

pub(super) struct PathFollower<'a> {
    problem: &'a InteriorProblem,
    system: ReducedNewton,
    point: Iterate,
    defects: Defects,
    /// The stiffness that is added to every unknown. It grows when Newton's system cannot be solved well.
    damping: f64,
}

impl<'a> PathFollower<'a> {
    /// A point near the middle of the optimal face, unless the LP has none or doubles do not find it.
    pub fn follow(
        problem: &'a InteriorProblem,
        system: ReducedNewton,
        monitor: &mut dyn Monitor,
    ) -> Result<Option<Iterate>, Halt> {
        let mut path =
            Self { problem, system, point: Iterate::default(), defects: Defects::default(), damping: REGULARIZATION };
        path.start(monitor.pace())?;
        // Before the error falls, the defects do, and the objective may well grow.
        let (mut best, mut least_error, mut records, mut idle) = (None, f64::INFINITY, [f64::INFINITY; 3], 0);
        let mut least_mu = f64::INFINITY;
        for _ in 0..MOST_INTERIOR_ITERATIONS {
            let (objective, error) = path.measure();
            if error < least_error.min(ROUGH_INTERIOR_ERROR) {
                (best, least_error) = (Some(path.point.clone()), error);
            }
            idle += 1;
            for (record, now) in records.iter_mut().zip([path.defects.sizes[0], path.defects.sizes[1], error]) {
                if now < 0.8 * *record && *record > INTERIOR_ERROR {
                    (*record, idle) = (now, 0);
                }
            }
            let patience = IDLE_INTERIOR_ITERATIONS[usize::from(best.is_some())];
            least_mu = least_mu.min(path.defects.mu);
            let diverges = !(objective + path.defects.mu).is_finite() || path.defects.mu > DIVERGENCE * least_mu;
            if error <= INTERIOR_ERROR || diverges || idle >= patience {
                break;
            }
            monitor.interior_iteration(objective)?;
            path.iterate(monitor.pace())?;
        }
        Ok(best)
    }

    /// Mehrotra's start: the least-squares solutions of both sides, moved well inside the barriers.
    fn start(&mut self, pace: &Pace) -> Result<(), Expired> {
        let (problem, data) = (self.problem, &self.problem.data);
        let (columns, rows) = data.split_at(problem.columns.count());
        let yields: Array<f64> = rows.iter().map(|row| if row.lower < row.upper { 1.0 } else { 0.0 }).collect();
        self.system.factor(&array![1.0; columns.len()], &yields, &array![1e-6; rows.len()], pace)?;
        let mut values: Array<f64> = data.iter().map(|data| 0.0_f64.max(data.lower).min(data.upper)).collect();
        let mut changes = array![0.0; data.len()];
        self.system.solve(&mut changes, &mut problem.shortfalls(&values), [f64::INFINITY; 2], pace)?;
        values.iter_mut().zip(changes).for_each(|(value, change)| *value += change);
        let (mut costs, mut duals) = (data.iter().map(|data| data.cost).collect::<Array<_>>(), array![0.0; rows.len()]);
        self.system.solve(&mut costs, &mut duals, [f64::INFINITY; 2], pace)?;
        let reduced = problem.reduced_costs(&duals);
        let mut pairs = Array::with_capacity(problem.barriers.len());
        for barrier in &problem.barriers {
            let (unknown, sign) = (barrier.unknown as usize, f64::from(barrier.sign));
            let least = if (data[unknown].upper - data[unknown].lower).is_finite() { 0.0 } else { f64::NEG_INFINITY };
            pairs.push([sign * (values[unknown] - barrier.bound), (sign * reduced[unknown]).max(least)]);
        }
        let inside = [0, 1].map(|side| pairs.iter().fold(0.1, |shift, pair| f64::max(shift, -1.5 * pair[side])));
        // A bound that stands for none must not set the scale of the others.
        let far = FAR_BARRIER * (inside[0] + largest(&values));
        let (mut product, mut sums, mut count) = (1e-3, [1e-3; 2], 1.0);
        for pair in pairs.iter().filter(|pair| pair[0] < far).map(|pair| [pair[0] + inside[0], pair[1] + inside[1]]) {
            (product, sums, count) = (product + pair[0] * pair[1], [sums[0] + pair[0], sums[1] + pair[1]], count + 1.0);
        }
        let shifts = [inside[0] + 0.5 * product / sums[1], inside[1] + 0.5 * product / sums[0]];
        for pair in &mut pairs {
            *pair = match pair[0] < far {
                true => [pair[0] + shifts[0], pair[1] + shifts[1]],
                false => [pair[0], 2.0 * product / count / pair[0]],
            };
        }
        self.point = Iterate { values, duals, pairs };
        Ok(())
    }

    /// Finds the defects. Gives the objective value, and the largest relative error of the optimality conditions.
    fn measure(&mut self) -> (f64, f64) {
        let (problem, point) = (self.problem, &self.point);
        let (rows, mut costs) = (problem.shortfalls(&point.values), problem.reduced_costs(&point.duals));
        let (mut barriers, mut gap) = (Array::with_capacity(point.pairs.len()), 0.0);
        for (barrier, pair) in problem.barriers.iter().zip(&point.pairs) {
            let (unknown, sign) = (barrier.unknown as usize, f64::from(barrier.sign));
            let defect = pair[0] - sign * (point.values[unknown] - barrier.bound);
            barriers.push(if defect.abs() > 1e-14 * pair[0] { defect } else { 0.0 });
            costs[unknown] -= sign * pair[1];
            gap += pair[0] * pair[1];
        }
        let mut objective = 0.0;
        for ((data, value), cost) in problem.data.iter().zip(&point.values).zip(&mut costs) {
            objective += data.cost * value;
            *cost = if data.lower < data.upper { *cost } else { 0.0 };
        }
        let sizes = [largest(rows.iter().chain(&barriers)), largest(&costs)];
        self.defects = Defects { rows, barriers, costs, sizes, mu: gap / point.pairs.len().max(1) as f64 };
        let scales = [&point.values, &point.duals].map(|side| 1.0 + 1e-3 * largest(side));
        let error = (sizes[0] / scales[0]).max(sizes[1] / scales[1]).max(gap / (1.0 + objective.abs()));
        (objective + problem.constant, error)
    }

    fn factor(&mut self, pace: &Pace) -> Result<(), Expired> {
        let (problem, point) = (self.problem, &self.point);
        let mut stiffness = array![0.0; problem.data.len()];
        for (barrier, pair) in problem.barriers.iter().zip(&point.pairs) {
            stiffness[barrier.unknown as usize] += pair[1] / pair[0];
        }
        // A free value, or the dual of an equation, is held as if it had a barrier some way off.
        let held = |value: f64| (self.defects.mu / (FREE_REACH * value.abs().max(1.0)).powi(2)).min(1.0);
        for (stiffness, &value) in stiffness.iter_mut().zip(&point.values) {
            *stiffness = self.damping + if *stiffness == 0.0 { held(value) } else { *stiffness };
        }
        let mut plays = Array::with_capacity(point.duals.len());
        let (columns, rows) = stiffness.split_at_mut(problem.columns.count());
        for ((row, data), &dual) in rows.iter_mut().zip(&problem.data[columns.len()..]).zip(&point.duals) {
            *row = if data.lower < data.upper { 1.0 / *row } else { 0.0 };
            plays.push(if self.system.is_by_columns {
                self.damping + if *row == 0.0 { held(dual) } else { 0.0 }
            } else {
                REGULARIZATION
            });
        }
        self.system.factor(columns, rows, &plays, pace)
    }

    /// The direction that removes the defects, and changes the products of the pairs by `wanted`; and whether it is
    /// sound.
    fn direction(&self, wanted: &[f64], is_rough: bool, pace: &Pace) -> Result<(Iterate, bool), Expired> {
        let (problem, defects) = (self.problem, &self.defects);
        let barriers = || problem.barriers.iter().zip(&self.point.pairs).zip(wanted.iter().zip(&defects.barriers));
        let (mut values, mut duals) = (defects.costs.clone(), defects.rows.clone());
        for ((barrier, pair), (wanted, defect)) in barriers() {
            values[barrier.unknown as usize] -= f64::from(barrier.sign) * (wanted + pair[1] * defect) / pair[0];
        }
        let slack = if is_rough { 100.0 } else { 1.0 };
        let tolerances = defects.sizes.map(|size| slack * (0.05 * size).max(1e-3 * defects.mu.min(1.0)).max(1e-9));
        let is_sound = self.system.solve(&mut values, &mut duals, tolerances, pace)? <= GROSS_MISS;
        let pairs = barriers().map(|((barrier, pair), (wanted, defect))| {
            let distance = f64::from(barrier.sign) * values[barrier.unknown as usize] - defect;
            [distance, (wanted - pair[1] * distance) / pair[0]]
        });
        Ok((Iterate { pairs: pairs.collect(), values, duals }, is_sound))
    }

    fn iterate(&mut self, pace: &Pace) -> Result<(), Expired> {
        self.factor(pace)?;
        let (point, mu) = (&self.point, self.defects.mu);
        let mut wanted: Array<f64> = point.pairs.iter().map(|pair| -pair[0] * pair[1]).collect();
        let (predictor, _) = self.direction(&wanted, true, pace)?;
        let reached = point.products_after(&predictor, point.reach(&predictor, 1.0)).sum::<f64>() / wanted.len() as f64;
        let target = mu * (reached / mu).powi(3).clamp(1e-6, 1.0);
        wanted.iter_mut().zip(&predictor.pairs).for_each(|(wanted, change)| *wanted += target - change[0] * change[1]);
        let (mut direction, is_sound) = self.direction(&wanted, false, pace)?;
        if !is_sound && self.damping < MOST_REGULARIZATION {
            self.damping *= REGULARIZATION_GROWTH;
            return self.iterate(pace);
        }
        let mut steps = point.reach(&direction, 1.0);

        let [factoring, solving] = self.system.work();
        for _ in 0..MOST_CENTRINGS.min(2 + (factoring / solving) as usize) {
            if steps[0].min(steps[1]) > 0.9 {
                break;
            }
            let hoped = steps.map(|step| (1.5 * step + 0.1).min(1.0));
            for (wanted, product) in wanted.iter_mut().zip(point.products_after(&direction, hoped)) {
                *wanted += (product.max(0.1 * target).min(10.0 * target) - product).max(-10.0 * target);
            }
            let (centred, is_sound) = self.direction(&wanted, false, pace)?;
            let longer = point.reach(&centred, 1.0);
            let gain = if is_sound { longer[0] * longer[1] / (steps[0] * steps[1]) } else { 0.0 };
            if gain > 1.0 {
                (direction, steps) = (centred, longer);
            }
            if gain < 1.1 {
                break;
            }
        }
        // Near the end the steps may go nearer to the barriers.
        let share = (1.0 - 0.1 * (1.0 - steps[0].min(steps[1]))).clamp(0.9, 0.9995);
        let steps = point.reach(&direction, 2.0).map(|step| (share * step).min(1.0));
        self.point.advance(&direction, steps);
        Ok(())
    }
}
