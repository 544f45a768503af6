//! The ellipsoid method from the unit ball: O(n² log 1/ε) cuts.
//!
//! Once a cut is thin, walking the cuts backwards finds the multipliers that prove it so on the ball itself.

use std::sync::Arc;

use super::real::{InnerFloat, Shape, add_multiple, certificate, dot, short_normal};
use super::search::{Cut, CutWeights, Failure, InnerSearch, Separator};
use crate::base::{Array, Map, array};
use crate::geometric::tuning::ELLIPSOID_QUERY_GUARD;

/// What the backward walk needs of one step.
struct TrailEntry<T> {
    cut: Arc<Cut>,
    /// `−Q a / aᵀQa`, with the Q of this step.
    dual: Array<T>,
}

pub(super) struct Ellipsoid<T> {
    bits: usize,
    centre: Array<T>,
    shape: Shape<T>,
    trail: Array<TrailEntry<T>>,
    /// The separator's last cut, until it has been made.
    pending: Option<Arc<Cut>>,
}

impl<T: InnerFloat> Ellipsoid<T> {
    pub fn new(search: &InnerSearch<'_>, bits: usize) -> Result<Self, Failure> {
        let shape = Shape::ball(search.dimension, bits, search.pace)?;
        let centre = array![T::from_double(0.0, bits); search.dimension];
        Ok(Self { bits, centre, shape, trail: Array::new(), pending: None })
    }

    pub fn run(&mut self, search: &InnerSearch<'_>, separator: &mut Separator<'_>) -> Result<CutWeights, Failure> {
        let (dimension, pace, bits) = (search.dimension, search.pace, self.bits);
        let number = |value: f64| T::from_double(value, bits);
        // The formulas need a dimension of 2, and those for a larger one stay valid.
        let n = dimension.max(2) as f64;
        let advance = number(1.0).over(&number(n + 1.0));
        let shrink = number(n - 1.0).over(&number(n + 1.0)).root().minus(&number(1.0));
        let growth = number(n).over(&number(n * n - 1.0).root());
        let query_bits = (search.accuracy + search.log_dimension() + ELLIPSOID_QUERY_GUARD) as isize;
        // By Lemma 5.2 a cut is thin well before this many steps.
        let patience = 8.0 * (n + 1.0) * (n + 1.0) * (search.accuracy + search.log_dimension() + 8.0);

        while (self.trail.len() as f64) < patience {
            pace.poll()?;
            pace.afford(self.trail.len() * dimension * growth.bytes())?;
            let cut = match self.pending.clone() {
                Some(cut) => cut,
                None => {
                    let query = self.centre.iter().map(|value| value.to_integer(query_bits));
                    let cut = separator(&query.collect::<Result<Array<_>, _>>()?).ok_or(Failure::Ended)?;
                    self.pending.insert(cut).clone()
                }
            };
            let extent = self.shape.extent(&short_normal(&cut, dimension, bits), pace)?;
            if extent.width.log_size() < -search.accuracy - 3.0 {
                return walk_back(search, bits, cut, &self.trail);
            }
            let image = self.shape.point(&extent.local, pace)?;
            self.shape.stretch(&extent.local, &image, &shrink, Some(&growth), pace)?;
            add_multiple(&mut self.centre, &advance, &image);
            let factor = number(-1.0).over(&extent.width);
            self.trail.push(TrailEntry { cut, dual: image.iter().map(|value| value.times(&factor)).collect() });
            self.pending = None;
        }
        Err(Failure::LostPrecision)
    }
}

/// Each step adds just enough of its cut to keep the running sum small on the ellipsoid before it.
fn walk_back<T: InnerFloat>(
    search: &InnerSearch<'_>,
    bits: usize,
    thin: Arc<Cut>,
    trail: &[TrailEntry<T>],
) -> Result<CutWeights, Failure> {
    let mut sum: Array<T> = short_normal(&thin, search.dimension, bits);
    let mut multipliers = Map::from_iter([(thin.label, (thin, T::from_double(1.0, bits)))]);
    for TrailEntry { cut, dual } in trail.iter().rev() {
        search.pace.poll()?;
        let multiplier = dot(&sum, dual);
        if multiplier.is_positive() {
            add_multiple(&mut sum, &multiplier, &short_normal(cut, search.dimension, bits));
            let total = &mut multipliers.entry(cut.label).or_insert((cut.clone(), T::from_double(0.0, bits))).1;
            *total = total.plus(&multiplier);
        }
    }
    certificate(&multipliers.into_iter().map(|entry| entry.1).collect::<Array<_>>(), bits)
}
