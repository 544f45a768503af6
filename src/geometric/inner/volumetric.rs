//! Vaidya's volumetric method on the cone within the box [−1, 1]ⁿ: O(n log 1/ε) cuts, and O(n) rows in the certificate.
//!
//! At the volumetric centre, leverage over slack balances all rows. The multipliers of the box sum to at most n, while
//! those of the cuts grow as the polytope thins, so the cuts alone come to satisfy (1.2).

use std::sync::Arc;

use super::barrier::Barrier;
use super::frame::{DyadicPoint, LocalFrame};
use super::search::{Cut, CutWeights, Failure, InnerSearch, Separator, merged};
use crate::arith::{IBig, Pace};
use crate::base::{Array, array, keep_headroom};
use crate::geometric::algebra::{Sparse, is_negative, log_sum, to_integer};
use crate::geometric::tuning::{
    DIMENSIONS_PER_CUT, FINAL_CENTRINGS, FRAME_GUARD, FRAME_RANGE, MIN_LEVERAGE, MIN_REFRESH_INTERVAL, PRACTICAL_CUTS,
    PROVEN_CUTS, PROVEN_LEVERAGE, PROVEN_SPARE_BITS, REFINEMENT_GAIN, VOLUMETRIC_QUERY_GUARD,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Steps {
    /// Long steps and loose centres, at O(n²) a cut. They are given up after this many cuts, or else after a number of
    /// the theorem's order.
    Practical(Option<u64>),
    /// Those of the argument in `docs/algorithm.md`, at O(n³) for each of their Newton steps.
    Proven,
}

/// What a row of the barrier stands for.
struct Wall {
    cut: Arc<Cut>,
    /// A side of the box, which reads `1 + normal · x >= 0`.
    is_box: bool,
    /// The barrier's slack is `normal · x` over 2 to this power, but for a constant.
    log_unit: f64,
}

struct Polytope {
    frame: LocalFrame,
    barrier: Barrier,
    walls: Array<Wall>,
}

/// What comes next in the turn of one cut.
enum Chore {
    Ask,
    Cut(Arc<Cut>, DyadicPoint),
    Settle,
    Refresh,
    Certify,
}

pub(super) struct Volumetric {
    polytope: Polytope,
    next: Chore,
    cuts_left: u64,
    steps: Steps,
    since_refresh: usize,
    /// The mass of the cuts' multipliers, as a binary logarithm, below which no certificate is tried.
    next_try: f64,
}

impl Volumetric {
    pub fn new(search: &InnerSearch<'_>, steps: Steps) -> Result<Self, Failure> {
        let (n, log_ratio) = (search.dimension as f64, search.accuracy + search.log_dimension());
        let cuts_left = match steps {
            Steps::Practical(budget) => budget.unwrap_or((PRACTICAL_CUTS * n * (log_ratio + 8.0)) as u64),
            Steps::Proven => (PROVEN_CUTS * n * (log_ratio + PROVEN_SPARE_BITS)) as u64,
        };
        let polytope = Polytope::unit_box(search.dimension, search.pace)?;
        Ok(Self { polytope, next: Chore::Ask, cuts_left, steps, since_refresh: 0, next_try: f64::NEG_INFINITY })
    }

    pub fn run(&mut self, search: &InnerSearch<'_>, separator: &mut Separator<'_>) -> Result<CutWeights, Failure> {
        let (polytope, dimension, pace) = (&mut self.polytope, search.dimension, search.pace);
        let is_proven = self.steps == Steps::Proven;
        let refresh_interval = (dimension / DIMENSIONS_PER_CUT).max(MIN_REFRESH_INTERVAL);
        // The proof wants all coordinates together to be rounded by a small part of a width.
        let spare_bits = if is_proven { (search.log_dimension() / 2.0).ceil() as isize } else { 0 };
        loop {
            self.next = match &self.next {
                Chore::Ask if self.cuts_left == 0 => return Err(Failure::LostPrecision),
                Chore::Ask => {
                    pace.poll()?;
                    let centre = polytope.frame.point(polytope.barrier.position(), pace)?;
                    Chore::Cut(
                        separator(&centre.rounded(polytope.query_bits() + spare_bits)).ok_or(Failure::Ended)?,
                        centre,
                    )
                }
                Chore::Cut(cut, centre) => {
                    polytope.cut(cut.clone(), centre, pace)?;
                    (self.cuts_left, self.since_refresh) = (self.cuts_left - 1, self.since_refresh + 1);
                    Chore::Settle
                }
                Chore::Settle if is_proven => polytope.settle_closely(pace).map(|()| Chore::Refresh)?,
                Chore::Settle => polytope.settle(pace).map(|()| Chore::Refresh)?,
                Chore::Refresh => {
                    if polytope.has_outgrown_frame() {
                        polytope.renew_frame(pace)?;
                        self.since_refresh = 0;
                    } else if self.since_refresh >= refresh_interval || polytope.barrier.is_worn() {
                        pace.afford(size_of::<f64>() * dimension * (4 * dimension + 2 * polytope.walls.len()))?;
                        polytope.barrier.refresh(pace)?;
                        self.since_refresh = 0;
                    }
                    let mass = polytope.log_mass(false);
                    if mass >= self.next_try && mass - polytope.log_mass(true).max(0.0) > search.accuracy {
                        self.next_try = mass + 1.0;
                        Chore::Certify
                    } else {
                        Chore::Ask
                    }
                }
                Chore::Certify => match polytope.certificate(search, if is_proven { 0 } else { FINAL_CENTRINGS })? {
                    Some(certificate) => return Ok(certificate),
                    None => Chore::Ask,
                },
            };
        }
    }
}

impl Polytope {
    fn unit_box(dimension: usize, pace: &Pace) -> Result<Self, Failure> {
        pace.afford(8 * size_of::<f64>() * dimension * dimension)?;
        let (mut barrier, mut walls) = (Barrier::new(dimension), Array::new());
        for axis in 0..dimension {
            pace.poll()?;
            keep_headroom(axis);
            let mut unit = array![0.0; dimension];
            for (sign, normal) in [(1.0, Sparse::unit(axis)), (-1.0, Sparse::unit(axis).negated())] {
                unit[axis] = sign;
                barrier.push(&unit, 1.0);
                walls.push(Wall { cut: Cut::new(usize::MAX, normal), is_box: true, log_unit: 0.0 });
            }
        }
        barrier.refresh(pace)?;
        Ok(Self { frame: LocalFrame::identity(dimension), barrier, walls })
    }

    /// The binary logarithm of each wall's distance from the point.
    fn log_distances(&self) -> impl Iterator<Item = f64> + Clone {
        let log_distance = |(i, wall): (usize, &Wall)| self.barrier.slack(i).log2() + wall.log_unit - wall.cut.log_norm;
        self.walls.iter().enumerate().map(log_distance)
    }

    /// Bits after the point at which rounding moves a point by a small part of any width.
    fn query_bits(&self) -> isize {
        let log_trace = log_sum(self.log_distances().map(|log| -2.0 * log));
        (log_trace / 2.0 + VOLUMETRIC_QUERY_GUARD).ceil() as isize
    }

    /// The binary logarithm of the multipliers' sum over the box's walls, or over the others, on unit normals.
    fn log_mass(&self, of_box: bool) -> f64 {
        let chosen = self.walls.iter().enumerate().filter(move |(_, wall)| wall.is_box == of_box);
        log_sum(chosen.map(|(i, wall)| self.barrier.multiplier(i).log2() + wall.cut.log_norm - wall.log_unit))
    }

    fn cut(&mut self, cut: Arc<Cut>, centre: &DyadicPoint, pace: &Pace) -> Result<(), Failure> {
        let (normal, log_unit) = self.frame.local_normal(&cut, pace)?;
        self.barrier.cut(&normal, centre.slack(&cut.normal, log_unit))?;
        self.walls.push(Wall { cut, is_box: false, log_unit });
        Ok(())
    }

    /// Moves towards the centre after a cut, and drops the walls that have come to be idle.
    fn settle(&mut self, pace: &Pace) -> Result<(), Failure> {
        self.barrier.centre(pace)?;
        self.barrier.catch_up(pace)?;
        // Each row is dropped once, so this is one update a cut in the long run.
        while let Some(row) = self.barrier.drop_idle_row(MIN_LEVERAGE) {
            self.walls.swap_remove(row);
            pace.poll()?;
        }
        self.barrier.centre(pace)
    }

    /// Centres closely, and again after each wall that is dropped, until all have the leverage that the proof wants.
    fn settle_closely(&mut self, pace: &Pace) -> Result<(), Failure> {
        loop {
            self.barrier.centre_closely(pace)?;
            let Some(row) = self.barrier.drop_idle_row(PROVEN_LEVERAGE) else { return Ok(()) };
            self.walls.swap_remove(row);
        }
    }

    fn has_outgrown_frame(&self) -> bool {
        let extent = self.barrier.position().iter().fold(1.0, |largest: f64, value| largest.max(value.abs()));
        (0..self.walls.len()).any(|i| self.barrier.slack(i) < extent * (-FRAME_RANGE).exp2())
    }

    /// Makes the Dikin ellipsoid the frame's unit ball, and measures every wall again from its exact normal.
    fn renew_frame(&mut self, pace: &Pace) -> Result<(), Failure> {
        self.barrier.refresh(pace)?;
        if !self.barrier.whitening().is_finite() {
            return Err(Failure::LostPrecision);
        }
        let bits = self.query_bits() + FRAME_GUARD;
        let frame = self.frame.absorbing(self.barrier.position(), self.barrier.whitening(), bits, pace)?;
        let (mut barrier, mut walls) = (Barrier::new(self.barrier.position().len()), Array::new());
        let centre = frame.point(barrier.position(), pace)?;
        for (i, wall) in self.walls.iter().enumerate() {
            pace.poll()?;
            let (normal, log_unit) = frame.local_normal(&wall.cut, pace)?;
            let carried = self.barrier.slack(i) * (wall.log_unit - log_unit).exp2();
            // Rounding may have pushed a cut past its true row, where it would come to cut into the cone.
            let least = if wall.is_box { 0.0 } else { centre.slack(&wall.cut.normal, log_unit) };
            barrier.push(&normal, carried.max(least));
            walls.push(Wall { cut: wall.cut.clone(), log_unit, ..*wall });
        }
        barrier.refresh(pace)?;
        *self = Self { frame, barrier, walls };
        Ok(())
    }

    /// The multipliers of the cuts, refined on exact residuals until they satisfy (1.2), if they come to.
    fn certificate(&mut self, search: &InnerSearch<'_>, centrings: usize) -> Result<Option<CutWeights>, Failure> {
        for _ in 0..centrings {
            self.barrier.centre(search.pace)?;
            self.barrier.refresh(search.pace)?;
        }
        let balancer = self.barrier.balancer(search.pace)?;
        // Weights are multipliers of the exact normals, with enough bits after the point to make rounding harmless.
        let longest = self.walls.iter().map(|wall| wall.cut.log_norm).fold(0.0, f64::max);
        // While they are refined they need more: their rounding along a wide axis would spill into the thin ones.
        let spare = search.accuracy.max(0.0) as usize;
        let log_scale = longest + FRAME_GUARD as f64 + spare as f64;
        let weigh = |value: f64, log_factor: f64| to_integer(value * log_factor.fract().exp2(), log_factor as isize);
        let first = |(i, wall): (usize, &Wall)| weigh(self.barrier.multiplier(i), log_scale - wall.log_unit);
        let mut weights: Array<IBig> = self.walls.iter().enumerate().map(first).collect();
        for _ in 0..=(search.accuracy / REFINEMENT_GAIN) as usize + 1 {
            let sum = search.sum(self.walls.iter().map(|wall| &*wall.cut).zip(&weights))?;
            let (residual, log_residual) = self.frame.local_form(&sum, search.pace)?;
            if log_residual.is_finite() {
                for ((weight, wall), change) in weights.iter_mut().zip(&self.walls).zip(balancer.cancel(&residual)) {
                    if !change.is_finite() {
                        return Err(Failure::LostPrecision);
                    }
                    *weight += weigh(change, log_residual - wall.log_unit);
                }
            }
            let cuts = self.walls.iter().zip(&weights).filter(|(wall, _)| !wall.is_box);
            let certificate = merged(cuts.clone().map(|(wall, weight)| (wall.cut.clone(), weight >> spare)));
            if search.is_met_by(&certificate)? {
                return Ok(Some(certificate));
            }
            if cuts.into_iter().any(|(_, weight)| is_negative(weight)) {
                break;
            }
        }
        Ok(None)
    }
}
