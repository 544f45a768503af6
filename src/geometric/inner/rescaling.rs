//! Geometric rescaling: von Neumann's method in a metric that changes whenever it stalls. O(n³ log 1/ε) cuts.
//!
//! The metric is a certified quadratic form, whose determinant nearly doubles at each change. Lemma 5.2 then promises
//! a thin cut, and Theorem 5.2 turns that into the certificate.

use super::quadratic_form::QuadraticForm;
use super::real::{InnerFloat, add_multiple, dot};
use super::{CutWeights, Failure, Search, Separator};
use crate::base::{Array, array};

/// Von Neumann's method runs until its combination is shorter than 1 over this many times the dimension.
const STALL: f64 = 11.0;
/// Bits of a query beyond those that ε and the shortest combination call for.
const QUERY_GUARD: f64 = 10.0;
/// Exchanges of weight after each cut, for each dimension. They cost no query, and push useless cuts out.
const EXCHANGES: usize = 8;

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

enum Phase<T> {
    /// The shares give a short convex combination of the unit normals.
    Stalled(Array<HullVertex<T>>),
    Thin(usize),
}

pub(super) fn run<T: InnerFloat>(
    search: &Search<'_>,
    bits: usize,
    separator: &mut Separator<'_>,
) -> Result<CutWeights, Failure> {
    let mut form = QuadraticForm::<T>::unit_ball(search, bits)?;
    let patience = 8.0 * search.dimension as f64 * (search.accuracy + search.log_dimension() + 8.0);
    let mut carried = Array::new();
    for _ in 0..patience as u64 {
        match von_neumann(search, &mut form, carried, separator)? {
            Phase::Thin(place) => return form.certify_thin(place),
            Phase::Stalled(members) => {
                rescale(search, &mut form, &members)?;
                carried = members.iter().map(|member| member.place).collect();
            }
        }
    }
    Err(Failure::LostPrecision)
}

/// Shortens a convex combination of unit normals. The `carried` cuts come first, and then the separator's.
fn von_neumann<T: InnerFloat>(
    search: &Search<'_>,
    form: &mut QuadraticForm<'_, T>,
    mut carried: Array<usize>,
    separator: &mut Separator<'_>,
) -> Result<Phase<T>, Failure> {
    let shortest = (STALL * search.dimension as f64).recip();
    let log_thin = -search.accuracy - 2.0 - form.peak()?.1.log_size();
    let query_bits = (search.log_dimension() - log_thin - 2.0 * shortest.log2() + QUERY_GUARD) as isize;
    let mut hull = Hull { members: Array::new(), sum: array![0.0; search.dimension] };
    // Each cut of the separator's adds about 1 or more to the inverse square of the sum's length.
    for _ in 0..carried.len() + (2.0 / (shortest * shortest)) as usize {
        let place = match carried.pop() {
            Some(place) => place,
            None => {
                let local: Array<T> = hull.sum.iter().map(|&value| form.number(value)).collect();
                let point = form.shape().point(&local, search.pace)?;
                let query = point.iter().map(|value| value.to_integer(query_bits)).collect::<Result<Array<_>, _>>()?;
                form.place(separator(&query).ok_or(Failure::Ended)?)
            }
        };
        let extent = form.extent(place)?;
        if extent.width.log_size() < log_thin {
            return Ok(Phase::Thin(place));
        }
        hull.admit(HullVertex {
            place,
            width: extent.width,
            unit: extent.local.iter().map(InnerFloat::to_double).collect(),
            share: 0.0,
        });
        for _ in 0..EXCHANGES * search.dimension {
            search.pace.poll()?;
            if hull.exchange().is_none() {
                break;
            }
        }
        hull.members.retain(|member| member.share > 0.0);
        if dot(&hull.sum, &hull.sum) <= shortest * shortest {
            return Ok(Phase::Stalled(hull.members));
        }
    }
    Err(Failure::LostPrecision)
}

/// `q ← q + Σ x_i (â_i · x)(α − â_i · x) + α² ‖y‖_Q − α y · x` for `y = Σ x_i â_i`, with every bound proven on the old q.
/// The linear terms cancel, so the ellipsoid stays about the origin.
fn rescale<T: InnerFloat>(
    search: &Search<'_>,
    form: &mut QuadraticForm<'_, T>,
    members: &[HullVertex<T>],
) -> Result<(), Failure> {
    let mut sum = array![form.number(0.0); search.dimension];
    let mut products = Array::new();
    for member in members {
        let upper = form.bound_cut(member.place)?;
        let weight = form.number(member.share).over(&member.width.times(&member.width));
        add_multiple(&mut sum, &weight.times(&upper.bound), form.normal(member.place));
        products.push((member.place, weight, upper));
    }
    // A sum that vanishes needs no proof.
    let is_zero = sum.iter().all(|value| value.log_size() == f64::NEG_INFINITY);
    let upper = if is_zero { None } else { Some(form.bound(&sum)?) };
    for (place, weight, upper) in products {
        form.add_product(place, weight, &upper)?;
    }
    if let Some(upper) = upper {
        form.add_slack(&sum, &upper);
    }
    Ok(())
}
