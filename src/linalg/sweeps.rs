//! The steps of a solve with sparse factors whose result is mostly nonzero.
//!
//! Such a solve loses most of its time to wrong guesses at which entries are 0. These steps never branch on a value, so
//! every solve with the same factors takes the same path. Several vectors can then share it, side by side in lanes.

use super::field::NEGLIGIBLE;
use super::{Lists, Scattered};
use crate::arith::Real;
use crate::base::Array;

/// `start` less the product of a list with `x`, and 0 where that is noise.
#[inline(always)]
pub(super) fn gather<T: Real, const N: usize>(start: [T; N], lists: &Lists<T>, list: usize, x: &[[T; N]]) -> [T; N] {
    let step = |rest: [T; N], (slot, entry): (usize, T)| {
        let known = x[slot];
        std::array::from_fn(|lane| rest[lane] - entry * known[lane])
    };
    lists
        .iter(list)
        .fold(start, step)
        .map(|value| if value.abs() <= T::tolerance(NEGLIGIBLE) { T::ZERO } else { value })
}

/// Moves `vector` into one lane of `x`, each place to its slot.
pub(super) fn load<T: Real, const N: usize>(x: &mut [[T; N]], lane: usize, vector: &mut Scattered<T>, slots: &[u32]) {
    for place in vector.places.drain(..) {
        x[slots[place as usize] as usize][lane] = std::mem::take(&mut vector.values[place as usize]);
    }
}

/// The way back, into a vector that is zero.
pub(super) fn unload<T: Real, const N: usize>(x: &[[T; N]], lane: usize, vector: &mut Scattered<T>, slots: &[u32]) {
    vector.places.resize(slots.len(), 0);
    let (places, mut len) = (&mut vector.places[..], 0);
    for (place, (value, &slot)) in vector.values.iter_mut().zip(slots).enumerate() {
        (*value, places[len]) = (x[slot as usize][lane], place as u32);
        len += usize::from(*value != T::ZERO);
    }
    vector.places.truncate(len);
    vector.note_density();
}

/// Lists the nonzeros of the first lane.
pub(super) fn list<T: Real, const N: usize>(x: &[[T; N]], nonzeros: &mut Array<(u32, T)>) {
    nonzeros.resize(x.len(), (0, T::ZERO));
    let (entries, mut len) = (&mut nonzeros[..], 0);
    for (slot, lanes) in x.iter().enumerate() {
        entries[len] = (slot as u32, lanes[0]);
        len += usize::from(lanes[0] != T::ZERO);
    }
    nonzeros.truncate(len);
}
