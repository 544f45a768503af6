//! Vaidya's volumetric method on the cone within the box [−1, 1]ⁿ: O(n log 1/ε) cuts, and O(n) rows in the certificate.
//!
//! At the volumetric centre, leverage over slack balances all rows. The multipliers of the box sum to at most n, while
//! those of the cuts grow as the polytope thins, so the cuts alone come to satisfy (1.2).

use std::rc::Rc;

use super::barrier::Barrier;
use super::frame::{DyadicPoint, LocalFrame};
use super::{Cut, CutWeights, Failure, Search, Separator, merged};
use crate::arith::IBig;
use crate::base::Array;
use crate::geometric::algebra::{Sparse, column, is_negative, log_sum, to_integer};

/// The frame is renewed when the polytope is this many bits thinner than it. More is faster, and leaves doubles fewer
/// digits to work with.
const FRAME_RANGE: f64 = 22.0;
/// Bits that the frame keeps beyond the thinnest width.
const FRAME_GUARD: isize = 48;
/// Bits that a query keeps beyond the thinnest width, so that it stays well inside the Dikin ellipsoid.
const QUERY_GUARD: f64 = 3.0;
/// H is refreshed after one cut for every so many dimensions.
const DIMENSIONS_PER_CUT: usize = 4;
/// The fewest cuts between scheduled refreshes.
const MIN_REFRESH_INTERVAL: usize = 8;
/// A run is given up after this many cuts for each dimension and bit of ε, which is many times what one takes.
const PATIENCE: f64 = 60.0;
/// Rounds of exact centring before multipliers are read off.
const FINAL_CENTRINGS: usize = 3;
/// Each round of refining the multipliers gains at least this many bits, or they will not do.
const REFINEMENT_GAIN: f64 = 12.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    Amortised,
    /// O(n³) a cut, for when the rank-one updates have failed.
    RefreshEveryCut,
}

/// What a row of the barrier stands for.
struct Wall {
    cut: Rc<Cut>,
    /// A side of the box, which reads `1 + normal · x >= 0`.
    is_box: bool,
    /// The barrier's slack is `normal · x` over 2 to this power, but for a constant.
    log_unit: f64,
}

struct Polytope<'a> {
    search: &'a Search<'a>,
    frame: LocalFrame,
    barrier: Barrier,
    walls: Array<Wall>,
}

pub(super) fn run(search: &Search<'_>, care: Care, separator: &mut Separator<'_>) -> Result<CutWeights, Failure> {
    let dimension = search.dimension;
    let interval = if care == Care::Amortised { (dimension / DIMENSIONS_PER_CUT).max(MIN_REFRESH_INTERVAL) } else { 1 };
    let patience = PATIENCE * dimension as f64 * (search.accuracy + 2.0 * search.log_dimension() + 8.0);
    let mut polytope = Polytope::unit_box(search)?;
    let (mut since_refresh, mut next_try) = (0, f64::NEG_INFINITY);
    for _ in 0..patience as u64 {
        search.pace.poll()?;
        let centre = polytope.frame.point(polytope.barrier.position(), search.pace)?;
        let cut = separator(&centre.rounded(polytope.query_bits())).ok_or(Failure::Ended)?;
        polytope.cut(cut, &centre)?;
        since_refresh += 1;
        if polytope.has_outgrown_frame() {
            polytope.renew_frame()?;
            since_refresh = 0;
        } else if since_refresh >= interval || polytope.barrier.is_worn() {
            search.pace.afford(size_of::<f64>() * dimension * (4 * dimension + 2 * polytope.walls.len()))?;
            polytope.barrier.refresh(search.pace)?;
            since_refresh = 0;
        }
        let mass = polytope.log_mass(false);
        if mass >= next_try && mass - polytope.log_mass(true).max(0.0) > search.accuracy {
            if let Some(certificate) = polytope.certificate()? {
                return Ok(certificate);
            }
            next_try = mass + 1.0;
        }
    }
    Err(Failure::LostPrecision)
}

impl<'a> Polytope<'a> {
    fn unit_box(search: &'a Search<'a>) -> Result<Self, Failure> {
        let dimension = search.dimension;
        search.pace.afford(8 * size_of::<f64>() * dimension * dimension)?;
        let (mut barrier, mut walls) = (Barrier::new(dimension), Array::new());
        for axis in 0..dimension {
            search.pace.poll()?;
            for (sign, normal) in [(1.0, Sparse::unit(axis)), (-1.0, Sparse::unit(axis).negated())] {
                barrier.push(&faer::Col::from_fn(dimension, |i| if i == axis { sign } else { 0.0 }), 1.0);
                walls.push(Wall { cut: Cut::new(usize::MAX, normal), is_box: true, log_unit: 0.0 });
            }
        }
        barrier.refresh(search.pace)?;
        Ok(Self { search, frame: LocalFrame::identity(dimension), barrier, walls })
    }

    /// The binary logarithm of each wall's distance from the point.
    fn log_distances(&self) -> impl Iterator<Item = f64> + Clone {
        let log_distance = |(i, wall): (usize, &Wall)| self.barrier.slack(i).log2() + wall.log_unit - wall.cut.log_norm;
        self.walls.iter().enumerate().map(log_distance)
    }

    /// Bits after the point at which rounding moves a point by a small part of any width.
    fn query_bits(&self) -> isize {
        let log_trace = log_sum(self.log_distances().map(|log| -2.0 * log));
        (log_trace / 2.0 + QUERY_GUARD).ceil() as isize
    }

    /// The binary logarithm of the multipliers' sum over the box's walls, or over the others, on unit normals.
    fn log_mass(&self, of_box: bool) -> f64 {
        let chosen = self.walls.iter().enumerate().filter(move |(_, wall)| wall.is_box == of_box);
        log_sum(chosen.map(|(i, wall)| self.barrier.multiplier(i).log2() + wall.cut.log_norm - wall.log_unit))
    }

    fn cut(&mut self, cut: Rc<Cut>, centre: &DyadicPoint) -> Result<(), Failure> {
        let pace = self.search.pace;
        let (normal, log_unit) = self.frame.local_normal(&cut, pace)?;
        self.barrier.cut(&normal, centre.slack(&cut.normal, log_unit))?;
        self.walls.push(Wall { cut, is_box: false, log_unit });
        self.barrier.centre(pace)?;
        self.barrier.catch_up(pace)?;
        // Each row is dropped once, so this is one update a cut in the long run.
        while let Some(row) = self.barrier.drop_idle_row() {
            pace.poll()?;
            self.walls.swap_remove(row);
        }
        self.barrier.centre(pace)
    }

    fn has_outgrown_frame(&self) -> bool {
        let extent = self.barrier.position().iter().fold(1.0, |largest: f64, value| largest.max(value.abs()));
        (0..self.walls.len()).any(|i| self.barrier.slack(i) < extent * (-FRAME_RANGE).exp2())
    }

    /// Makes the Dikin ellipsoid the frame's unit ball, and measures every wall again from its exact normal.
    fn renew_frame(&mut self) -> Result<(), Failure> {
        let pace = self.search.pace;
        self.barrier.refresh(pace)?;
        if !self.barrier.whitening().is_all_finite() {
            return Err(Failure::LostPrecision);
        }
        let bits = self.query_bits() + FRAME_GUARD;
        self.frame.absorb(self.barrier.position(), self.barrier.whitening(), bits, pace)?;
        let old = std::mem::replace(&mut self.barrier, Barrier::new(self.search.dimension));
        let centre = self.frame.point(self.barrier.position(), pace)?;
        for (i, wall) in self.walls.iter_mut().enumerate() {
            pace.poll()?;
            let (normal, log_unit) = self.frame.local_normal(&wall.cut, pace)?;
            let carried = old.slack(i) * (wall.log_unit - log_unit).exp2();
            // Rounding may have pushed a cut past its true row, where it would come to cut into the cone.
            let least = if wall.is_box { 0.0 } else { centre.slack(&wall.cut.normal, log_unit) };
            self.barrier.push(&column(&normal), carried.max(least));
            wall.log_unit = log_unit;
        }
        self.barrier.refresh(pace)
    }

    /// The multipliers of the cuts, refined on exact residuals until they satisfy (1.2), if they come to.
    fn certificate(&mut self) -> Result<Option<CutWeights>, Failure> {
        let search = self.search;
        for _ in 0..FINAL_CENTRINGS {
            self.barrier.centre(search.pace)?;
            self.barrier.refresh(search.pace)?;
        }
        let balancer = self.barrier.balancer(search.pace)?;
        // Weights are multipliers of the exact normals, with enough bits after the point to make rounding harmless.
        let longest = self.walls.iter().map(|wall| wall.cut.log_norm).fold(0.0, f64::max);
        let log_scale = longest + FRAME_GUARD as f64;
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
            let certificate = merged(cuts.clone().map(|(wall, weight)| (wall.cut.clone(), weight.clone())));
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
