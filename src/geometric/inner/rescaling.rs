//! Geometric rescaling: von Neumann's method in a metric that changes whenever it stalls. O(n³ log 1/ε) cuts.
//!
//! The metric is a certified quadratic form, whose determinant nearly doubles at each change. Lemma 5.2 then promises
//! a thin cut, and Theorem 5.2 turns that into the certificate.

use super::quadratic_form::{ProvenBound, QuadraticForm};
use super::real::{InnerFloat, add_multiple, dot};
use super::search::{CutWeights, Failure, InnerSearch, Separator};
use crate::arith::Pace;
use crate::base::{Array, array};
use crate::geometric::tuning::{EXCHANGES, RESCALING_QUERY_GUARD, STALL};

/// A cut of the present phase. In the metric's own coordinates doubles are enough, at any ε.
struct HullVertex<T> {
    place: usize,
    width: T,
    unit: Array<f64>,
    share: f64,
}

/// A convex combination of unit normals.
struct Hull<T> {
    members: Array<HullVertex<T>>,
    sum: Array<f64>,
}

impl<T> Hull<T> {
    /// Von Neumann's step: to the shortest point on the way to a new normal, whose product with the sum is 0 or less.
    fn admit(&mut self, mut member: HullVertex<T>) {
        let (length_squared, product) = (dot(&self.sum, &self.sum), dot(&self.sum, &member.unit));
        let step = (length_squared - product) / (length_squared - 2.0 * product + 1.0);
        member.share = if self.members.is_empty() { 1.0 } else { step.clamp(0.0, 1.0) };
        self.members.iter_mut().for_each(|other| other.share *= 1.0 - member.share);
        self.sum.iter_mut().zip(&member.unit).for_each(|(sum, unit)| *sum += member.share * (unit - *sum));
        self.members.push(member);
    }

    /// Moves weight from the normal that most lengthens the sum to the one that most shortens it.
    fn exchange(&mut self) -> Option<()> {
        let products: Array<f64> = self.members.iter().map(|member| dot(&member.unit, &self.sum)).collect();
        let order = |a: &usize, b: &usize| products[*a].total_cmp(&products[*b]);
        let to = (0..products.len()).min_by(order)?;
        let from = (0..products.len()).filter(|&at| self.members[at].share > 0.0).max_by(order)?;
        let change: Array<f64> =
            self.members[to].unit.iter().zip(&self.members[from].unit).map(|(a, b)| a - b).collect();
        let step = Some((products[from] - products[to]) / dot(&change, &change)).filter(|step| *step > 0.0)?;
        let step = step.min(self.members[from].share);
        self.members[from].share -= step;
        self.members[to].share += step;
        add_multiple(&mut self.sum, &step, &change);
        Some(())
    }
}

/// Von Neumann's method in one metric.
struct Shortening<T> {
    hull: Hull<T>,
    /// The places of cuts to admit before the separator is asked, from the last to the first.
    waiting: Array<usize>,
    cuts_left: usize,
    /// The binary logarithm of the width under which a cut is thin.
    log_thin: f64,
}

/// The proven terms of a change of metric.
struct MetricChange<T> {
    /// The place, the weight and the bound of each product, from the last to be added to the first.
    products: Array<(usize, T, ProvenBound<T>)>,
    slack: Option<(Array<T>, ProvenBound<T>)>,
    carried: Array<usize>,
}

enum Phase<T> {
    /// A new metric, with the places of the cuts that are carried over to it.
    Fresh(Array<usize>),
    Shortening(Shortening<T>),
    /// The shares give a short convex combination of the unit normals.
    Stalled(Array<HullVertex<T>>),
    Changing(MetricChange<T>),
    Thin(usize),
}

pub(super) struct Rescaling<T> {
    form: QuadraticForm<T>,
    phase: Phase<T>,
    metrics_left: u64,
}

impl<T: InnerFloat> Rescaling<T> {
    pub fn new(search: &InnerSearch<'_>, bits: usize) -> Result<Self, Failure> {
        let metrics_left = (8.0 * search.dimension as f64 * (search.accuracy + search.log_dimension() + 8.0)) as u64;
        Ok(Self { form: QuadraticForm::unit_ball(search, bits)?, phase: Phase::Fresh(Array::new()), metrics_left })
    }

    pub fn run(&mut self, search: &InnerSearch<'_>, separator: &mut Separator<'_>) -> Result<CutWeights, Failure> {
        let (form, pace) = (&mut self.form, search.pace);
        while self.metrics_left > 0 {
            self.phase = match &mut self.phase {
                Phase::Fresh(carried) => Phase::Shortening(Shortening {
                    hull: Hull { members: Array::new(), sum: array![0.0; search.dimension] },
                    // Each cut of the separator's adds about 1 or more to the inverse square of the sum's length.
                    cuts_left: carried.len() + (2.0 / shortest(search).powi(2)) as usize,
                    log_thin: -search.accuracy - 2.0 - form.peak(pace)?.1.log_size(),
                    waiting: std::mem::take(carried),
                }),
                Phase::Shortening(shortening) => shortening.von_neumann(search, form, separator)?,
                Phase::Stalled(members) => Phase::Changing(rescale(search, form, members)?),
                Phase::Changing(change) => {
                    change.apply(form, pace)?;
                    self.metrics_left -= 1;
                    Phase::Fresh(std::mem::take(&mut change.carried))
                }
                Phase::Thin(place) => return form.certify_thin(*place, pace),
            };
        }
        Err(Failure::LostPrecision)
    }
}

/// The length at which von Neumann's method has stalled.
fn shortest(search: &InnerSearch<'_>) -> f64 {
    (STALL * search.dimension as f64).recip()
}

impl<T: InnerFloat> Shortening<T> {
    /// Shortens the convex combination of unit normals, until it stalls or a cut is thin.
    fn von_neumann(
        &mut self,
        search: &InnerSearch<'_>,
        form: &mut QuadraticForm<T>,
        separator: &mut Separator<'_>,
    ) -> Result<Phase<T>, Failure> {
        let (hull, shortest, pace) = (&mut self.hull, shortest(search), search.pace);
        let query_bits =
            (search.log_dimension() - self.log_thin - 2.0 * shortest.log2() + RESCALING_QUERY_GUARD) as isize;
        loop {
            hull.members.retain(|member| member.share > 0.0);
            if !hull.members.is_empty() && dot(&hull.sum, &hull.sum) <= shortest * shortest {
                return Ok(Phase::Stalled(std::mem::take(&mut hull.members)));
            }
            if self.cuts_left == 0 {
                return Err(Failure::LostPrecision);
            }
            if self.waiting.is_empty() {
                let local: Array<T> = hull.sum.iter().map(|&value| form.number(value)).collect();
                let point = form.shape().point(&local, pace)?;
                let query = point.iter().map(|value| value.to_integer(query_bits)).collect::<Result<Array<_>, _>>()?;
                self.waiting.push(form.place(separator(&query).ok_or(Failure::Ended)?));
            }
            let place = self.waiting[self.waiting.len() - 1];
            let extent = form.extent(place, pace)?;
            if extent.width.log_size() < self.log_thin {
                return Ok(Phase::Thin(place));
            }
            self.waiting.pop();
            self.cuts_left -= 1;
            let unit = extent.local.iter().map(InnerFloat::to_double).collect();
            hull.admit(HullVertex { place, width: extent.width, unit, share: 0.0 });
            for _ in 0..EXCHANGES * search.dimension {
                pace.poll()?;
                if hull.exchange().is_none() {
                    break;
                }
            }
        }
    }
}

/// `q ← q + Σ x_i (â_i · x)(α − â_i · x) + α² ‖y‖_Q − α y · x` for `y = Σ x_i â_i`, with every bound proven on the old q.
/// The linear terms cancel, so the ellipsoid stays about the origin.
fn rescale<T: InnerFloat>(
    search: &InnerSearch<'_>,
    form: &mut QuadraticForm<T>,
    members: &[HullVertex<T>],
) -> Result<MetricChange<T>, Failure> {
    let mut sum = array![form.number(0.0); search.dimension];
    let mut products = Array::new();
    for member in members {
        let upper = form.bound_cut(member.place, search.pace)?;
        let weight = form.number(member.share).over(&member.width.times(&member.width));
        add_multiple(&mut sum, &weight.times(&upper.bound), form.normal(member.place));
        products.push((member.place, weight, upper));
    }
    products.reverse();
    // A sum that vanishes needs no proof.
    let is_zero = sum.iter().all(|value| value.log_size() == f64::NEG_INFINITY);
    let upper = if is_zero { None } else { Some(form.bound(&sum, search.pace)?) };
    let carried = members.iter().map(|member| member.place).collect();
    Ok(MetricChange { products, slack: upper.map(|upper| (sum, upper)), carried })
}

impl<T: InnerFloat> MetricChange<T> {
    fn apply(&mut self, form: &mut QuadraticForm<T>, pace: &Pace) -> Result<(), Failure> {
        while let Some((place, weight, upper)) = self.products.last() {
            form.add_product(*place, weight.clone(), upper, pace)?;
            self.products.pop();
        }
        if let Some((sum, upper)) = self.slack.take() {
            form.add_slack(&sum, &upper);
        }
        Ok(())
    }
}
