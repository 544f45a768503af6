//! Which centre is the next query.
//!
//! The anchor is the best point that is believed to be feasible. μ is kept at a share of the gain that the known rows
//! promise over it, so that a centre lies as deep inside them as is still in doubt. The pull of the anchor weakens
//! while steps gain what they promise.

use super::factored::FactorKeeper;
use super::float_lp::FloatLp;
use super::newton::NewtonSolver;
use super::path::{Attraction, CentralPath};
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::geometric::tuning::{
    BOUNDED_PULL, DEEPENING, FIRST_MU, FIRST_PULL, FIRST_STRIDE, GAUGE_PULL, GOOD_SHARE, GOOD_STEPS, HASTE, HELD_SHARE,
    LEAST_MARGIN, LEAST_STAGES, LOOSENING, MARGIN_GAIN, MARGIN_SHARE, MOST_FALL, MOST_FIRST_PULL, MOST_MU, MOST_RISE,
    MOST_STAGES, NEAR_MISS, NOISE, REVIVAL, ROW_MEMORY, RUNAWAY, STAGE, TIGHTENING, TOLERANCE,
};
use crate::model::Constraint;

/// What [`CentreSteering::centre`] has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bearing {
    Centred,
    /// Doubles see no better point than the anchor.
    Converged,
    /// Doubles have failed, the rows have no point or are too many, or the centres run away.
    Lost,
}

pub(crate) struct CentreSteering {
    path: CentralPath,
    /// The path at its last centre, to go back to if doubles fail.
    last_centre: CentralPath,
    keeper: FactorKeeper,
    mu: f64,
    /// How strongly the anchor pulls.
    rho: f64,
    anchor: Array<f64>,
    is_anchor_inside: bool,
    /// The rows that the anchor and the path have met.
    seen: usize,
    /// The queries in a row that were accepted.
    streak: i32,
    /// The same for steps that gained about what they could.
    good_steps: u32,
    /// The most rows that a query has brought, where earlier ones count less.
    recent_rows: f64,
    /// Whether the pull has been fitted to the length of the first step.
    is_calibrated: bool,
}

/// A point in doubles that is to be made exact.
pub(crate) struct PointDraft {
    pub x: Array<f64>,
    /// Rounding to this keeps it inside.
    pub grid: f64,
    /// The constraints that it is to satisfy with equality, and whether on their upper side.
    pub tight: Array<(Constraint, bool)>,
}

impl CentreSteering {
    /// From a feasible point, if one is known.
    pub fn new(lp: &FloatLp, best: Option<Array<f64>>) -> Self {
        let mu = FIRST_MU;
        let path = CentralPath::new(lp, best.as_ref().unwrap_or(&array![0.0; lp.costs.len()]), mu);
        let (is_anchor_inside, anchor) = (best.is_some(), best.unwrap_or_else(|| path.point().into()));
        Self {
            last_centre: path.clone(),
            path,
            keeper: FactorKeeper::default(),
            mu,
            rho: FIRST_PULL,
            anchor,
            is_anchor_inside,
            seen: 0,
            streak: 0,
            good_steps: 0,
            recent_rows: 0.0,
            is_calibrated: false,
        }
    }

    pub fn point(&self) -> &[f64] {
        self.path.point()
    }

    /// A gauge follows the other columns. In an LP without one, a bound's barrier does most of the anchor's work.
    fn attraction(&self, lp: &FloatLp) -> Attraction {
        let boxed = if lp.has_gauge() { 1.0 } else { BOUNDED_PULL };
        let share = |column: usize| match lp.bounds[column] {
            _ if lp.is_gauge(column) => GAUGE_PULL,
            [lower, upper] if lower.is_finite() || upper.is_finite() => boxed,
            _ => 1.0,
        };
        let pulls = (0..lp.costs.len()).map(|column| self.rho * share(column)).collect();
        Attraction { mu: self.mu, anchor: self.anchor.clone(), pulls }
    }

    /// Takes the rows that are new into use, and lets them judge the anchor.
    fn meet_new_rows(&mut self, lp: &FloatLp) {
        if self.is_anchor_inside {
            match lp.mended(self.anchor.clone(), self.seen, self.path.tolerance()) {
                Some(anchor) => self.anchor = anchor,
                None => self.is_anchor_inside = false,
            }
        }
        let least = if self.seen == 0 { 1.0 } else { self.least_slack(lp) };
        (self.seen..lp.rows.len()).for_each(|row| self.path.add_row(lp, row, least, self.mu));
        self.seen = lp.rows.len();
    }

    /// The slack of a row whose multiplier is as large as all the costs together.
    fn least_slack(&self, lp: &FloatLp) -> f64 {
        (self.mu / (lp.costs.len() as f64).sqrt()).max(self.path.tolerance())
    }

    /// The gain over the anchor that the known rows allow, about.
    fn promise(&self, lp: &FloatLp) -> f64 {
        lp.cost_of(&self.anchor) - lp.cost_of(self.point()) + self.mu * self.path.weight()
    }

    /// How far the free columns are from the anchor, as the root of their mean square.
    fn stride(&self, lp: &FloatLp) -> f64 {
        let free =
            (0..lp.costs.len()).filter(|&j| !lp.is_gauge(j) && lp.bounds[j].iter().all(|side| side.is_infinite()));
        let squares = free.map(|j| (self.point()[j] - self.anchor[j]).powi(2));
        (squares.sum::<f64>() / lp.costs.len() as f64).sqrt()
    }

    /// Moves to the next query.
    pub fn centre(&mut self, lp: &FloatLp, pace: &Pace) -> Result<Bearing, Expired> {
        self.meet_new_rows(lp);
        loop {
            let noise = NOISE * self.path.tolerance();
            if noise > NOISE * TOLERANCE * RUNAWAY {
                return Ok(Bearing::Lost);
            }
            let Some(system) = self.path.centre(lp, &self.attraction(lp), &mut self.keeper, pace)? else {
                self.path.clone_from(&self.last_centre);
                return Ok(Bearing::Lost);
            };
            let in_use = self.path.rows_in_use().len();
            if recall_rows(&mut self.path, lp, self.mu) {
                continue;
            }
            if !self.is_calibrated {
                let excess = self.stride(lp) / FIRST_STRIDE;
                if excess > 2.0 && self.rho < MOST_FIRST_PULL && lp.has_gauge() {
                    self.rho *= excess;
                    continue;
                }
                self.is_calibrated = true;
            }
            // A centre that is no better than the anchor has nothing to ask.
            let gain = lp.cost_of(&self.anchor) - lp.cost_of(self.point());
            if self.is_anchor_inside && gain < 0.0 {
                if self.mu < noise {
                    return Ok(Bearing::Converged);
                }
                self.mu *= MARGIN_SHARE;
                continue;
            }
            self.last_centre.clone_from(&self.path);
            if let Some(factored) = self.keeper.kept().filter(|_| in_use > lp.explicit) {
                self.path.drop_idle_rows(lp, &NewtonSolver { system: &system, factored });
            }
            let is_optimal = self.is_anchor_inside && lp.costs.iter().all(|cost| *cost == 0.0);
            return Ok(if self.mu < noise || is_optimal { Bearing::Converged } else { Bearing::Centred });
        }
    }

    /// Starts the path afresh and farther from its end, in case doubles or the pull have held it up.
    pub fn revive(&mut self, lp: &FloatLp) {
        (self.mu, self.rho) = ((self.mu * REVIVAL).min(MOST_MU), self.rho / REVIVAL);
        (self.path, self.seen) = (CentralPath::new(lp, &self.anchor, self.mu), 0);
    }

    /// Whether a row that came after the last centre cuts it off.
    pub fn is_cut_off(&self, lp: &FloatLp) -> bool {
        (self.seen..lp.rows.len()).any(|row| lp.depth(row, self.point()) > self.path.tolerance())
    }

    /// Takes the oracles' word on the centre, which they were shown as `query`.
    pub fn learn(&mut self, lp: &FloatLp, query: Array<f64>, is_accepted: bool) {
        let (weight, promise) = (self.path.weight(), self.promise(lp));
        let (before, hoped) = (lp.cost_of(&self.anchor), lp.cost_of(&query));
        let pulls = self.attraction(lp).pulls;
        let held: f64 = (0..query.len()).map(|j| pulls[j] * (query[j] - self.anchor[j]).powi(2)).sum();
        let reached = if is_accepted {
            Some(query)
        } else if lp.rows.len() > self.seen {
            lp.mended(query, self.seen, 0.0)
        } else {
            None
        };
        let gain = reached.as_ref().map_or(f64::NEG_INFINITY, |point| before - lp.cost_of(point));
        self.streak = if is_accepted { self.streak + 1 } else { 0 };
        // Far fewer rows than of late are likely all that the query violates, so a query beside it would teach little.
        let brought = (lp.rows.len() - self.seen) as f64;
        let is_near_miss = reached.is_none() && brought.max(1.0) < NEAR_MISS * self.recent_rows;
        self.recent_rows = brought.max(ROW_MEMORY * self.recent_rows);
        let least = self.mu / MOST_FALL;
        let hurried = |usual: f64| if is_near_miss { least.max(LEAST_MARGIN * usual).min(usual) } else { usual };
        if self.is_anchor_inside {
            let is_good = gain > GOOD_SHARE * (before - hoped + MARGIN_GAIN * self.mu * weight);
            self.good_steps = if is_good { self.good_steps + 1 } else { 0 };
            if is_good {
                self.rho /= if self.good_steps > GOOD_STEPS { LOOSENING * LOOSENING } else { LOOSENING };
            } else if gain <= 0.0 && held > HELD_SHARE * promise {
                self.rho *= if gain < hoped - before { TIGHTENING[1] } else { TIGHTENING[0] };
            }
            let share = MARGIN_SHARE * HASTE.powi((self.streak - 1).clamp(0, 2));
            self.mu = hurried(share * (promise - gain.max(0.0)) / weight).clamp(least, self.mu * MOST_RISE);
        } else if reached.is_some() {
            self.mu *= MARGIN_SHARE;
        } else {
            let deeper = (self.mu * DEEPENING).min(MOST_MU);
            (self.anchor, self.mu) = (self.point().into(), hurried(deeper.max(FIRST_MU)).min(deeper));
        }
        if let Some(point) = reached.filter(|_| gain > 0.0 || !self.is_anchor_inside) {
            (self.anchor, self.is_anchor_inside) = (point, true);
        }
    }

    /// The centre.
    pub fn draft(&self, lp: &FloatLp) -> PointDraft {
        draft(&self.path, lp, &[])
    }

    /// The end of the path of centres, which lies deep in the optimal face of the known rows, and near the anchor. The
    /// sides that are tight there are those whose slacks fall with μ.
    pub fn draft_of_optimum(&mut self, lp: &FloatLp, pace: &Pace) -> Result<Option<PointDraft>, Expired> {
        self.meet_new_rows(lp);
        let (mut path, mut to) = (self.path.clone(), self.attraction(lp));
        // Centres may have come too near to the end for slacks to fall any further.
        let retreat = (path.tolerance() * STAGE.powi(-LEAST_STAGES) / to.mu).max(1.0);
        to.scale(retreat);
        let (mut before, mut found): (Array<_>, _) = (Array::new(), None);
        for stage in 0..MOST_STAGES {
            if to.mu < path.tolerance() || !centre_within(&mut path, lp, &to, &mut self.keeper, pace)? {
                break;
            }
            let now: Array<_> = path.slacks().collect();
            if stage > 0 && now.len() == before.len() {
                let ratios =
                    || now.iter().zip(&before).map(|(now, before): (_, &(usize, usize, f64))| (now, now.2 / before.2));
                let tight: Array<_> =
                    ratios().filter(|entry| entry.1 < STAGE.sqrt()).map(|(side, _)| (side.0, side.1)).collect();
                found = Some(draft(&path, lp, &tight));
                if stage > 1 && ratios().all(|(_, ratio)| !(3.0 * STAGE..1.0 / 3.0).contains(&ratio)) {
                    break;
                }
            }
            before = now;
            to.scale(STAGE);
        }
        Ok(found)
    }
}

/// Centres `path` inside all known rows: those that were dropped come back if it leaves them.
fn centre_within(
    path: &mut CentralPath,
    lp: &FloatLp,
    to: &Attraction,
    keeper: &mut FactorKeeper,
    pace: &Pace,
) -> Result<bool, Expired> {
    while path.centre(lp, to, keeper, pace)?.is_some() {
        if !recall_rows(path, lp, to.mu) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Takes the rows that the point violates into use again, and tells whether there were any.
fn recall_rows(path: &mut CentralPath, lp: &FloatLp, mu: f64) -> bool {
    let (mut is_in_use, in_use, tolerance) = (array![false; lp.rows.len()], path.rows_in_use().len(), path.tolerance());
    path.rows_in_use().for_each(|row| is_in_use[row] = true);
    for row in (0..lp.rows.len()).filter(|&row| !is_in_use[row]) {
        if lp.depth(row, path.point()) > 0.0 {
            path.add_row(lp, row, tolerance, mu);
        }
    }
    path.rows_in_use().len() > in_use
}

/// `tight` is in the order of the path's slacks.
fn draft(path: &CentralPath, lp: &FloatLp, tight: &[(usize, usize)]) -> PointDraft {
    let mut skipped = tight.iter().peekable();
    let loose = path.slacks().filter(|&(number, side, _)| skipped.next_if_eq(&&(number, side)).is_none());
    let least = loose.map(|entry| entry.2).fold(1.0, f64::min);
    let sides = path.flat_sides().chain(tight.iter().copied());
    let tight: Array<_> = sides.map(|(number, side)| (lp.constraint(number), side == 1)).collect();
    // Making rows tight moves a few columns by the sum of the others' rounding.
    let spread = (lp.costs.len() as f64).powf(if tight.is_empty() { 0.5 } else { 1.0 });
    PointDraft { x: path.point().into(), grid: (least / (8.0 * spread)).max(path.tolerance() / 1024.0), tight }
}
