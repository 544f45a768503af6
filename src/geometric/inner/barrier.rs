//! The volumetric barrier of a polytope in doubles, and a point kept near its minimum.
//!
//! With slacks s, the barrier is `½ ln det H` for `H = Σ a_i a_iᵀ / s_i²`, and the leverage of a row is
//! `σ_i = a_iᵀ H⁻¹ a_i / s_i²`. H is held at slightly stale slacks. Between two refreshes it changes only by a bounded
//! number of rank-one updates a cut, each of O(n²), and a refresh, of O(n³), comes once in about n cuts.

use super::real::dot;
use super::search::Failure;
use crate::arith::Pace;
use crate::base::{Array, array};
use crate::geometric::algebra::{GramFactor, Matrix};
use crate::geometric::tuning::{
    CENTRED, CENTRING_STEPS, MAX_DEPTH, MAX_SHARE, PROVEN_CENTRED, PROVEN_SHARE, STALE, STEP, TOO_STALE, TOO_THIN,
    UPDATES_PER_CUT,
};

#[derive(Clone, Copy)]
struct Facet {
    slack: f64,
    /// The slack at which H holds the row.
    held: f64,
    /// `aᵀ H⁻¹ a`.
    width_squared: f64,
}

impl Facet {
    /// The leverage that the row would have if H held its present slack.
    fn leverage(&self) -> f64 {
        let held = (self.width_squared / (self.held * self.held)).clamp(0.0, 1.0);
        let growth = (self.held / self.slack).powi(2);
        growth * held / (1.0 + (growth - 1.0) * held)
    }

    fn staleness(&self) -> f64 {
        (self.slack / self.held).max(self.held / self.slack)
    }
}

pub(super) struct Barrier {
    /// Column i is `whitening` times the normal of row i.
    normals: Matrix,
    facets: Array<Facet>,
    /// H⁻¹ in whitened coordinates, where a refresh leaves it as the identity.
    inverse: Matrix,
    /// Lower triangular.
    whitening: Matrix,
    /// In the coordinates that normals are given in.
    position: Array<f64>,
    /// Whether H⁻¹ is too stale or too inexact to go on with.
    worn: bool,
}

impl Barrier {
    /// With no rows, and the point at the origin. Rows are to be pushed, and then refreshed.
    pub fn new(dimension: usize) -> Self {
        let identity = Matrix::identity(dimension);
        let (normals, position) = (Matrix::zeros(dimension, 0), array![0.0; dimension]);
        Self { normals, facets: Array::new(), inverse: identity.clone(), whitening: identity, position, worn: true }
    }

    pub fn position(&self) -> &[f64] {
        &self.position
    }

    pub fn whitening(&self) -> &Matrix {
        &self.whitening
    }

    pub fn slack(&self, row: usize) -> f64 {
        self.facets[row].slack
    }

    pub fn is_worn(&self) -> bool {
        self.worn
    }

    /// Leverage over slack. At the centre these weights make the normals sum to 0.
    pub fn multiplier(&self, row: usize) -> f64 {
        self.facets[row].leverage() / self.facets[row].slack
    }

    /// Adds a row that H does not hold yet. Before the first refresh, whitened normals are plain ones.
    pub fn push(&mut self, whitened: &[f64], slack: f64) {
        self.normals.push_column(whitened);
        self.facets.push(Facet { slack, held: f64::INFINITY, width_squared: 0.0 });
    }

    /// Computes H afresh, and changes the whitened coordinates to make it the identity.
    pub fn refresh(&mut self, pace: &Pace) -> Result<(), Failure> {
        self.refresh_and_measure(pace).map(drop)
    }

    /// Also gives the rise of the barrier since the last refresh.
    fn refresh_and_measure(&mut self, pace: &Pace) -> Result<f64, Failure> {
        let factor = GramFactor::new(&self.normals, |i| self.facets[i].slack.recip(), pace)?;
        let factor = factor.ok_or(Failure::LostPrecision)?;
        (self.normals, self.whitening) =
            (factor.whiten_all(&self.normals, pace)?, factor.whiten_all(&self.whitening, pace)?);
        self.inverse = Matrix::identity(self.position.len());
        for (i, facet) in self.facets.iter_mut().enumerate() {
            facet.held = facet.slack;
            facet.width_squared = self.normals.column(i).iter().map(|a| a * a).sum();
        }
        self.worn = false;
        Ok(factor.log_determinant())
    }

    /// Makes H hold `row` at the slack `held`, by the Sherman-Morrison formula.
    fn hold(&mut self, row: usize, held: f64) {
        let change = held.powi(-2) - self.facets[row].held.powi(-2);
        let image = self.inverse.times(self.normals.column(row));
        let products = self.normals.transpose_times(&image);
        let scale = change / (1.0 + change * products[row]);
        self.inverse.add_square(&image, -scale);
        for (facet, product) in self.facets.iter_mut().zip(products.iter()) {
            facet.width_squared -= scale * product * product;
        }
        self.facets[row].held = held;
    }

    /// The longest step that leaves each slack its share, when the slacks change at `rates`.
    fn reach(&self, rates: &[f64]) -> f64 {
        let steepest =
            self.facets.iter().zip(rates.iter()).map(|(facet, rate)| -rate / facet.slack).fold(0.0, f64::max);
        MAX_SHARE / steepest
    }

    fn advance(&mut self, direction: &[f64], rates: &[f64], length: f64) {
        self.facets.iter_mut().zip(rates.iter()).for_each(|(facet, rate)| facet.slack += length * rate);
        let moves = self.whitening.transpose_times(direction);
        self.position.iter_mut().zip(&moves).for_each(|(value, rate)| *value += length * rate);
    }

    /// Adds, as the last row, a cut whose true slack at the point is about 0 or less, and steps inside it.
    pub fn cut(&mut self, normal: &[f64], true_slack: f64) -> Result<(), Failure> {
        let whitened = self.whitening.times(normal);
        let direction = self.inverse.times(&whitened);
        let width_squared = dot(&whitened, &direction);
        if !width_squared.is_normal() || width_squared < 0.0 {
            return Err(Failure::LostPrecision);
        }
        self.worn |= width_squared < TOO_THIN * dot(&whitened, &whitened);
        let width = width_squared.sqrt();
        let rates = self.normals.transpose_times(&direction);
        let length = (STEP / width).min(self.reach(&rates));
        self.advance(&direction, &rates, length);
        let gained = length * width_squared;
        let slack = gained + true_slack.max(-gained * MAX_DEPTH / STEP);
        self.push(&whitened, slack);
        let row = self.facets.len() - 1;
        self.facets[row].width_squared = width_squared;
        self.hold(row, slack);
        Ok(())
    }

    fn gradient(&self) -> Array<f64> {
        self.normals.times(&(0..self.facets.len()).map(|i| self.multiplier(i)).collect::<Array<_>>())
    }

    /// Moves towards the volumetric centre, by conjugate gradients with H as the preconditioner.
    pub fn centre(&mut self, pace: &Pace) -> Result<(), Failure> {
        let mut previous: Option<(Array<f64>, Array<f64>, f64)> = None;
        for _ in 0..CENTRING_STEPS {
            pace.poll()?;
            let gradient = self.gradient();
            let mut direction = self.inverse.times(&gradient);
            let size = dot(&gradient, &direction);
            if let Some((old_gradient, old_direction, old_size)) = &previous {
                let memory = ((size - dot(old_gradient, &direction)) / old_size).max(0.0);
                direction.iter_mut().zip(old_direction.iter()).for_each(|(new, old)| *new += memory * old);
            }
            let rates = self.normals.transpose_times(&direction);
            let (mut slope, mut curvature) = (0.0, 0.0);
            for (facet, rate) in self.facets.iter().zip(rates.iter()) {
                let (leverage, share) = (facet.leverage(), rate / facet.slack);
                slope += leverage * share;
                curvature += leverage * (3.0 - 2.0 * leverage) * share * share;
            }
            if !curvature.is_normal() || slope <= 0.0 {
                break;
            }
            self.advance(&direction, &rates, (slope / curvature).min(self.reach(&rates)));
            if slope / curvature.sqrt() < CENTRED / 3.0 {
                break;
            }
            previous = Some((gradient, direction, size));
        }
        self.check()
    }

    /// Damped Newton steps on a fresh H, until the gradient is a small part of the least leverage. Each lowers the
    /// barrier, whose Hessian stays under 6 times the matrix `Σ σ_i a_i a_iᵀ / s_i²` at its start, unless doubles fail.
    pub fn centre_closely(&mut self, pace: &Pace) -> Result<(), Failure> {
        self.refresh(pace)?;
        loop {
            let (gradient, least) = (self.gradient(), self.facets.iter().map(Facet::leverage).fold(1.0, f64::min));
            if dot(&gradient, &gradient).sqrt() <= PROVEN_CENTRED * least {
                return self.check();
            }
            let direction = self.balancer(pace)?.factor.solve(&gradient);
            let rates = self.normals.transpose_times(&direction);
            let steepest = self.facets.iter().zip(&rates).map(|(facet, rate)| rate.abs() / facet.slack);
            self.advance(&direction, &rates, (PROVEN_SHARE / steepest.fold(0.0, f64::max)).min(1.0 / 3.0));
            if self.refresh_and_measure(pace)? >= 0.0 {
                return Err(Failure::LostPrecision);
            }
        }
    }

    fn check(&self) -> Result<(), Failure> {
        let is_sound = |facet: &Facet| facet.slack > 0.0 && facet.slack.is_finite() && facet.width_squared.is_finite();
        let sound = self.facets.iter().all(is_sound) && self.position.iter().all(|value| value.is_finite());
        if sound { Ok(()) } else { Err(Failure::LostPrecision) }
    }

    /// Brings the stalest slacks up to date in H.
    pub fn catch_up(&mut self, pace: &Pace) -> Result<(), Failure> {
        for update in 0..=UPDATES_PER_CUT {
            pace.poll()?;
            let stalest = self.facets.iter().map(Facet::staleness).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
            let Some((row, staleness)) = stalest.filter(|stalest| stalest.1 > STALE) else { break };
            if update < UPDATES_PER_CUT {
                self.hold(row, self.facets[row].slack);
            } else {
                self.worn |= staleness > TOO_STALE;
            }
        }
        Ok(())
    }

    /// Drops the row of least leverage if that is under `least`, and gives its place, which the last row takes.
    pub fn drop_idle_row(&mut self, least: f64) -> Option<usize> {
        let (row, leverage) = self.facets.iter().map(Facet::leverage).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        if leverage >= least {
            return None;
        }
        self.hold(row, f64::INFINITY);
        self.facets.swap_remove(row);
        self.normals.swap_remove_column(row);
        Some(row)
    }

    /// Prepares corrections to the multipliers. H must be fresh.
    pub fn balancer(&self, pace: &Pace) -> Result<Balancer<'_>, Failure> {
        let weights: Array<f64> = (0..self.facets.len()).map(|i| self.multiplier(i) / self.slack(i)).collect();
        let factor = GramFactor::new(&self.normals, |i| weights[i].sqrt(), pace)?.ok_or(Failure::LostPrecision)?;
        Ok(Balancer { barrier: self, weights, factor })
    }
}

/// Newton's step for the multipliers: the change, least in proportion to them, that cancels a given sum of normals.
pub(super) struct Balancer<'a> {
    barrier: &'a Barrier,
    weights: Array<f64>,
    factor: GramFactor,
}

impl Balancer<'_> {
    pub fn cancel(&self, residual: &[f64]) -> Array<f64> {
        let step = self.factor.solve(&self.barrier.whitening.times(residual));
        let rates = self.barrier.normals.transpose_times(&step);
        self.weights.iter().zip(rates.iter()).map(|(weight, rate)| -weight * rate).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometric::tuning::PROVEN_LEVERAGE;

    /// The rise of the barrier by `change` and the close centring after it, measured in the first coordinates.
    fn rise(barrier: &mut Barrier, change: impl FnOnce(&mut Barrier)) -> f64 {
        let value = |barrier: &Barrier| -(0..4).map(|j| barrier.whitening.column(j)[j].ln()).sum::<f64>();
        let before = value(barrier);
        change(barrier);
        barrier.centre_closely(&Pace::default()).unwrap();
        value(barrier) - before
    }

    #[test]
    fn a_cut_gains_and_a_drop_loses_what_the_argument_says() {
        let (rng, mut barrier, mut drops) = (&mut fastrand::Rng::with_seed(1), Barrier::new(4), 0);
        for side in 0..8 {
            barrier.push(&std::array::from_fn::<_, 4, _>(|j| f64::from(j == side / 2) * [1.0, -1.0][side % 2]), 1.0);
        }
        barrier.centre_closely(&Pace::default()).unwrap();
        for _ in 0..80 {
            // As shallow as the rounding of a query can make it.
            let normal = [(); 4].map(|()| rng.f64() - 0.5);
            let whitened = barrier.whitening.times(&normal);
            let slack = 0.1 * dot(&whitened, &whitened).sqrt();
            assert!(rise(&mut barrier, |barrier| barrier.cut(&normal, slack).unwrap()) >= 0.0039);
            while barrier.facets.iter().any(|facet| facet.leverage() < PROVEN_LEVERAGE) {
                assert!(rise(&mut barrier, |barrier| _ = barrier.drop_idle_row(PROVEN_LEVERAGE)) >= -0.0026);
                drops += 1;
            }
        }
        assert!(drops > 40);
    }
}
