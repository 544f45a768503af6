//! The ellipsoid method from the unit ball: O(n² log 1/ε) cuts.
//!
//! Once a cut is thin, walking the cuts backwards finds the multipliers that prove it so on the ball itself.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::real::{InnerFloat, Shape, add_multiple, certificate, dot, short_normal};
use super::{Cut, CutWeights, Failure, Search, Separator};
use crate::base::{Array, array};

/// Bits of a query beyond ε, so that a cut through the rounded centre is as good as one through the centre.
const QUERY_GUARD: f64 = 8.0;

/// What the backward walk needs of one step.
struct TrailEntry<T> {
    cut: Rc<Cut>,
    /// `−Q a / aᵀQa`, with the Q of this step.
    dual: Array<T>,
}

pub(super) fn run<T: InnerFloat>(
    search: &Search<'_>,
    bits: usize,
    separator: &mut Separator<'_>,
) -> Result<CutWeights, Failure> {
    let (dimension, pace) = (search.dimension, search.pace);
    let number = |value: f64| T::from_double(value, bits);
    // The formulas need a dimension of 2, and those for a larger one stay valid.
    let n = dimension.max(2) as f64;
    let advance = number(1.0).over(&number(n + 1.0));
    let shrink = number(n - 1.0).over(&number(n + 1.0)).root().minus(&number(1.0));
    let growth = number(n).over(&number(n * n - 1.0).root());
    let query_bits = (search.accuracy + search.log_dimension() + QUERY_GUARD) as isize;
    // By Lemma 5.2 a cut is thin well before this many steps.
    let patience = 8.0 * (n + 1.0) * (n + 1.0) * (search.accuracy + search.log_dimension() + 8.0);

    let (mut centre, mut shape) = (array![number(0.0); dimension], Shape::<T>::ball(dimension, bits, pace)?);
    let mut trail: Array<TrailEntry<T>> = Array::new();
    while (trail.len() as f64) < patience {
        pace.poll()?;
        pace.afford(trail.len() * dimension * growth.bytes())?;
        let query = centre.iter().map(|value| value.to_integer(query_bits)).collect::<Result<Array<_>, _>>()?;
        let cut = separator(&query).ok_or(Failure::Ended)?;
        let extent = shape.extent(&short_normal(&cut, dimension, bits), pace)?;
        if extent.width.log_size() < -search.accuracy - 3.0 {
            return walk_back(search, bits, cut, &trail);
        }
        let image = shape.point(&extent.local, pace)?;
        add_multiple(&mut centre, &advance, &image);
        shape.stretch(&extent.local, &image, &shrink, pace)?;
        shape.dilate(&growth, pace)?;
        let factor = number(-1.0).over(&extent.width);
        trail.push(TrailEntry { cut, dual: image.iter().map(|value| value.times(&factor)).collect() });
    }
    Err(Failure::LostPrecision)
}

/// Each step adds just enough of its cut to keep the running sum small on the ellipsoid before it.
fn walk_back<T: InnerFloat>(
    search: &Search<'_>,
    bits: usize,
    thin: Rc<Cut>,
    trail: &[TrailEntry<T>],
) -> Result<CutWeights, Failure> {
    let mut sum: Array<T> = short_normal(&thin, search.dimension, bits);
    let mut multipliers = BTreeMap::from([(thin.label, (thin, T::from_double(1.0, bits)))]);
    for TrailEntry { cut, dual } in trail.iter().rev() {
        search.pace.poll()?;
        let multiplier = dot(&sum, dual);
        if multiplier.is_positive() {
            add_multiple(&mut sum, &multiplier, &short_normal(cut, search.dimension, bits));
            let total = &mut multipliers.entry(cut.label).or_insert((cut.clone(), T::from_double(0.0, bits))).1;
            *total = total.plus(&multiplier);
        }
    }
    certificate(&multipliers.into_values().collect::<Array<_>>(), bits)
}
