//! The volumetric barrier of a polytope in doubles, and a point kept near its minimum.
//!
//! With slacks s, the barrier is `log det H` for `H = Σ a_i a_iᵀ / s_i²`, and the leverage of a row is
//! `σ_i = a_iᵀ H⁻¹ a_i / s_i²`. H is held at slightly stale slacks. Between two refreshes it changes only by a bounded
//! number of rank-one updates a cut, each of O(n²), and a refresh, of O(n³), comes once in about n cuts.

use faer::{Col, Mat, MatRef};

use super::Failure;
use crate::arith::Pace;
use crate::base::Array;
use crate::geometric::algebra::{GramFactor, add_product, column, dot, times};

/// A cut goes at most this many Dikin widths past the point. Deeper cuts gain more volume and cost more centring.
const MAX_DEPTH: f64 = 0.3;
/// The point then moves this many widths along the cut's normal.
const STEP: f64 = 0.6;
/// Rows of less leverage are dropped. As leverages sum to n, at most `n / MIN_LEVERAGE` rows stay.
const MIN_LEVERAGE: f64 = 0.02;
/// Centring stops at this Newton decrement. A looser one is faster, and places the queries worse.
const CENTRED: f64 = 0.3;
/// The most conjugate-gradient steps of one centring.
const CENTRING_STEPS: usize = 8;
/// A slack is brought up to date in H once it is off by this factor.
const STALE: f64 = 1.25;
/// The most stale slacks that one cut brings up to date, which keeps its cost at O(n²).
const UPDATES_PER_CUT: usize = 6;
/// A slack that is off by this factor, after those updates, forces a refresh.
const TOO_STALE: f64 = 3.0;
/// So does a squared width this far below what it was at the last refresh, as H⁻¹ is then losing digits.
const TOO_THIN: f64 = 1e-6;
/// No step uses up more than this share of a slack.
const MAX_SHARE: f64 = 0.7;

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
    /// Column i is `whitening` times the normal of row i. Spare columns follow.
    normals: Mat<f64>,
    facets: Array<Facet>,
    /// H⁻¹ in whitened coordinates, where a refresh leaves it as the identity.
    inverse: Mat<f64>,
    /// Lower triangular.
    whitening: Mat<f64>,
    /// In the coordinates that normals are given in.
    position: Col<f64>,
    /// Whether H⁻¹ is too stale or too inexact to go on with.
    worn: bool,
}

impl Barrier {
    /// With no rows, and the point at the origin. Rows are to be pushed, and then refreshed.
    pub fn new(dimension: usize) -> Self {
        let identity = Mat::identity(dimension, dimension);
        let (normals, position) = (Mat::zeros(dimension, 0), Col::zeros(dimension));
        Self { normals, facets: Array::new(), inverse: identity.clone(), whitening: identity, position, worn: true }
    }

    pub fn position(&self) -> &Col<f64> {
        &self.position
    }

    pub fn whitening(&self) -> MatRef<'_, f64> {
        self.whitening.as_ref()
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

    fn rows(&self) -> MatRef<'_, f64> {
        self.normals.subcols(0, self.facets.len())
    }

    /// Adds a row that H does not hold yet. Before the first refresh, whitened normals are plain ones.
    pub fn push(&mut self, whitened: &Col<f64>, slack: f64) {
        let count = self.facets.len();
        if count == self.normals.ncols() {
            self.normals.resize_with(whitened.nrows(), count + count / 2 + 8, |_, _| 0.0);
        }
        self.normals.col_mut(count).copy_from(whitened);
        self.facets.push(Facet { slack, held: f64::INFINITY, width_squared: 0.0 });
    }

    /// Computes H afresh, and changes the whitened coordinates to make it the identity.
    pub fn refresh(&mut self, pace: &Pace) -> Result<(), Failure> {
        let factor = GramFactor::new(self.rows(), |i| self.facets[i].slack.recip(), pace)?;
        let factor = factor.ok_or(Failure::LostPrecision)?;
        factor.whiten_all(self.normals.subcols_mut(0, self.facets.len()), pace)?;
        factor.whiten_all(self.whitening.as_mut(), pace)?;
        self.inverse = Mat::identity(self.position.nrows(), self.position.nrows());
        for (i, facet) in self.facets.iter_mut().enumerate() {
            facet.held = facet.slack;
            facet.width_squared = self.normals.col_as_slice(i).iter().map(|a| a * a).sum();
        }
        self.worn = false;
        Ok(())
    }

    /// Makes H hold `row` at the slack `held`, by the Sherman-Morrison formula.
    fn hold(&mut self, row: usize, held: f64) {
        let change = held.powi(-2) - self.facets[row].held.powi(-2);
        let image = times(self.inverse.as_ref(), self.normals.col(row));
        let products = times(self.rows().transpose(), image.as_ref());
        let scale = change / (1.0 + change * products[row]);
        add_product(self.inverse.as_mut(), image.as_mat(), image.as_mat().transpose(), -scale);
        for (facet, product) in self.facets.iter_mut().zip(products.iter()) {
            facet.width_squared -= scale * product * product;
        }
        self.facets[row].held = held;
    }

    /// The longest step that leaves each slack its share, when the slacks change at `rates`.
    fn reach(&self, rates: &Col<f64>) -> f64 {
        let steepest =
            self.facets.iter().zip(rates.iter()).map(|(facet, rate)| -rate / facet.slack).fold(0.0, f64::max);
        MAX_SHARE / steepest
    }

    fn advance(&mut self, direction: &Col<f64>, rates: &Col<f64>, length: f64) {
        self.facets.iter_mut().zip(rates.iter()).for_each(|(facet, rate)| facet.slack += length * rate);
        add_product(self.position.as_mat_mut(), self.whitening.transpose(), direction.as_mat(), length);
    }

    /// Adds, as the last row, a cut whose true slack at the point is about 0 or less, and steps inside it.
    pub fn cut(&mut self, normal: &[f64], true_slack: f64) -> Result<(), Failure> {
        let whitened = times(self.whitening.as_ref(), column(normal).as_ref());
        let direction = times(self.inverse.as_ref(), whitened.as_ref());
        let width_squared = dot(&whitened, &direction);
        if !width_squared.is_normal() || width_squared < 0.0 {
            return Err(Failure::LostPrecision);
        }
        self.worn |= width_squared < TOO_THIN * dot(&whitened, &whitened);
        let width = width_squared.sqrt();
        let rates = times(self.rows().transpose(), direction.as_ref());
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

    fn gradient(&self) -> Col<f64> {
        times(self.rows(), Col::from_fn(self.facets.len(), |i| self.multiplier(i)).as_ref())
    }

    /// Moves towards the volumetric centre, by conjugate gradients with H as the preconditioner.
    pub fn centre(&mut self, pace: &Pace) -> Result<(), Failure> {
        let mut previous: Option<(Col<f64>, Col<f64>, f64)> = None;
        for _ in 0..CENTRING_STEPS {
            pace.poll()?;
            let gradient = self.gradient();
            let mut direction = times(self.inverse.as_ref(), gradient.as_ref());
            let size = dot(&gradient, &direction);
            if let Some((old_gradient, old_direction, old_size)) = &previous {
                let memory = ((size - dot(old_gradient, &direction)) / old_size).max(0.0);
                direction.iter_mut().zip(old_direction.iter()).for_each(|(new, old)| *new += memory * old);
            }
            let rates = times(self.rows().transpose(), direction.as_ref());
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

    /// Drops the row of least leverage if that is small, and gives its place, which the last row takes.
    pub fn drop_idle_row(&mut self) -> Option<usize> {
        let (row, leverage) = self.facets.iter().map(Facet::leverage).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        if leverage >= MIN_LEVERAGE {
            return None;
        }
        self.hold(row, f64::INFINITY);
        self.facets.swap_remove(row);
        let last = self.normals.col(self.facets.len()).to_owned();
        self.normals.col_mut(row).copy_from(last);
        Some(row)
    }

    /// Prepares corrections to the multipliers. H must be fresh.
    pub fn balancer(&self, pace: &Pace) -> Result<Balancer<'_>, Failure> {
        let weights: Array<f64> = (0..self.facets.len()).map(|i| self.multiplier(i) / self.slack(i)).collect();
        let factor = GramFactor::new(self.rows(), |i| weights[i].sqrt(), pace)?.ok_or(Failure::LostPrecision)?;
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
        let step = self.factor.solve(times(self.barrier.whitening(), column(residual).as_ref()));
        let rates = times(self.barrier.rows().transpose(), step.as_ref());
        self.weights.iter().zip(rates.iter()).map(|(weight, rate)| -weight * rate).collect()
    }
}
