//! The nearest point of a polyhedron in doubles, by a dual active-set method that starts where it last ended.

use super::normal::Normal;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::linalg::UpdatedCholesky;
use crate::linalg::kernels::dot;

/// A row whose squared distance from the span of the active ones is below this counts as dependent on them.
const DEPENDENT: f64 = 1e-13;
/// A smaller share of a vanishing combination is taken for noise.
const NEGLIGIBLE: f64 = 1e-7;
/// Newton steps in a row that may fail to make the active rows tight.
const REFINEMENTS: usize = 5;
/// A solve is given up after this many steps a column, which is many times what a cold one takes.
const STEPS_PER_COLUMN: usize = 20;
/// A pass over all rows finds this many violated ones, which then come in without another.
const SUSPECTS: usize = 12;
/// They come in while they are violated by this share of what the worst one was.
const SUSPECT_SHARE: f64 = 0.2;

/// One side of a row, which holds the point back.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub row: usize,
    pub is_upper: bool,
    pub multiplier: f64,
}

impl Contact {
    /// The sign that makes the normal point outwards.
    pub fn sign(&self) -> f64 {
        if self.is_upper { 1.0 } else { -1.0 }
    }

    pub fn side(&self, sides: &[[f64; 2]]) -> f64 {
        sides[self.row][usize::from(self.is_upper)]
    }

    fn excess(&self, normals: &[Normal], sides: &[[f64; 2]], x: &[f64]) -> f64 {
        self.sign() * (normals[self.row].product(x) - self.side(sides))
    }
}

pub(super) enum Nearest {
    Point(Array<f64>),
    /// The multipliers of these sides, the largest of them 1, prove that there is no point.
    Empty(Array<Contact>),
    /// Doubles are not enough.
    Unknown,
}

#[derive(Default)]
pub(super) struct Projection {
    contacts: Array<Contact>,
    /// Of the Gram matrix of the contacts' outward normals.
    factor: UpdatedCholesky,
    /// The steps of the present solve.
    steps: usize,
}

impl Projection {
    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    /// The point nearest to `target` at which each normal's product is within its `sides`, to the `tolerance`. Normals
    /// may have been added since the last call, but none changed.
    pub fn solve(
        &mut self,
        normals: &[Normal],
        sides: &[[f64; 2]],
        target: &[f64],
        tolerance: f64,
        pace: &Pace,
    ) -> Result<Nearest, Expired> {
        while let Some(place) = self.contacts.iter().rposition(|contact| contact.side(sides).is_infinite()) {
            pace.poll()?;
            self.remove(place, &mut array![0.0; self.contacts.len()]);
        }
        let mut refinements = 0;
        self.steps = 0;
        while self.steps < STEPS_PER_COLUMN * target.len() && refinements <= REFINEMENTS {
            let mut x = self.point(normals, target);
            let mut excesses: Array<f64> = self.contacts.iter().map(|c| c.excess(normals, sides, &x)).collect();
            if !excesses.iter().all(|excess| excess.abs() <= tolerance) {
                self.factor.solve(&mut excesses);
                self.tighten(excesses, false, pace)?;
                refinements += 1;
                continue;
            }
            let mut suspects = most_violated(normals, sides, &x, tolerance);
            let Some(least) = suspects.first().map(|worst| tolerance.max(SUSPECT_SHARE * worst.1)) else {
                return Ok(if x.iter().all(|value| value.is_finite()) { Nearest::Point(x) } else { Nearest::Unknown });
            };
            refinements = 0;
            loop {
                let (contact, excess) = suspects.swap_remove(0);
                self.add(normals, contact, x.len());
                let mut solved = array![0.0; self.contacts.len() - 1];
                solved.push(excess / self.factor.last_distance());
                if let Some(proof) = self.tighten(solved, true, pace)? {
                    return Ok(Nearest::Empty(proof));
                }
                if !suspects.is_empty() {
                    x = self.point(normals, target);
                }
                suspects.iter_mut().for_each(|(contact, excess)| *excess = contact.excess(normals, sides, &x));
                suspects.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
                if !suspects.first().is_some_and(|worst| worst.1 > least) {
                    break;
                }
            }
        }
        *self = Self::default();
        Ok(Nearest::Unknown)
    }

    /// The point that the multipliers stand for.
    fn point(&self, normals: &[Normal], target: &[f64]) -> Array<f64> {
        let mut x = Array::from(target);
        self.contacts.iter().for_each(|c| normals[c.row].add_to(&mut x, -c.sign() * c.multiplier));
        x
    }

    /// Takes the contacts' excesses to 0 by Newton steps, given them as `solved` by the factor. A step ends early where
    /// a multiplier reaches 0, and that contact leaves. If the last contact `is_new`, it may prove that there is no point.
    fn tighten(
        &mut self,
        mut solved: Array<f64>,
        is_new: bool,
        pace: &Pace,
    ) -> Result<Option<Array<Contact>>, Expired> {
        let (mut step, mut is_new) = (Array::new(), is_new);
        loop {
            pace.poll()?;
            self.steps += 1;
            step.clone_from(&solved);
            self.factor.solve_transposed(&mut step);
            if is_new
                && self.factor.last_distance().powi(2) <= 2.0 * DEPENDENT
                && let Some(proof) = self.contradiction(&step)
            {
                self.remove(step.len() - 1, &mut solved);
                return Ok(Some(proof));
            }
            let (length, Some(leaving)) = self.advance(&step) else { return Ok(None) };
            is_new &= leaving + 1 < step.len();
            solved.iter_mut().for_each(|value| *value *= 1.0 - length);
            self.remove(leaving, &mut solved);
        }
    }

    /// After a dependent contact has come, the step is a vanishing combination. With no negative part it never ends.
    fn contradiction(&self, step: &[f64]) -> Option<Array<Contact>> {
        let largest = step.iter().fold(0.0, |largest: f64, change| largest.max(change.abs()));
        let weighted = self
            .contacts
            .iter()
            .zip(step)
            .map(|(contact, change)| Contact { multiplier: change / largest, ..*contact });
        let proof: Array<Contact> = weighted.filter(|contact| contact.multiplier.abs() > NEGLIGIBLE).collect();
        proof.iter().all(|contact| contact.multiplier > 0.0).then_some(proof)
    }

    fn add(&mut self, normals: &[Normal], contact: Contact, dimension: usize) {
        let mut dense = array![0.0; dimension];
        normals[contact.row].add_to(&mut dense, contact.sign());
        let product = |other: &Contact| other.sign() * normals[other.row].product(&dense);
        self.factor.push(self.contacts.iter().map(product).collect(), DEPENDENT);
        self.contacts.push(contact);
    }

    /// Gives the share of the step that was taken, and the contact whose multiplier has reached 0 there.
    fn advance(&mut self, step: &[f64]) -> (f64, Option<usize>) {
        let (mut length, mut leaving) = (1.0, None);
        for (place, (contact, change)) in self.contacts.iter().zip(step).enumerate() {
            if contact.multiplier + length * change < 0.0 {
                (length, leaving) = (-contact.multiplier / change, Some(place));
            }
        }
        for (contact, change) in self.contacts.iter_mut().zip(step) {
            contact.multiplier = (contact.multiplier + length * change).max(0.0);
        }
        (length, leaving)
    }

    fn remove(&mut self, place: usize, solved: &mut Array<f64>) {
        self.contacts.remove(place);
        self.factor.remove(place, solved);
    }
}

/// The sides that `x` violates most, with their excesses, the worst first.
fn most_violated(normals: &[Normal], sides: &[[f64; 2]], x: &[f64], tolerance: f64) -> Array<(Contact, f64)> {
    let (mut found, length) = (Array::new(), dot(x, x).sqrt());
    // Steps shrink as a walk goes on, and most of the older rows are then out of their reach.
    for (row, &[lower, upper]) in sides.iter().enumerate().filter(|(_, sides)| length > sides[1].min(-sides[0])) {
        let value = normals[row].product(x);
        let excess = (lower - value).max(value - upper);
        if excess > tolerance {
            found.push((Contact { row, is_upper: value > upper, multiplier: 0.0 }, excess));
        }
    }
    found.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
    found.truncate(SUSPECTS);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn warm_projections_onto_a_simplex_agree_with_thresholding() {
        let (size, rng) = (12, &mut fastrand::Rng::with_seed(1));
        let length = (size as f64).sqrt();
        let mut normals: Array<Normal> = (0..size as u32).map(|column| Normal::new(array![(column, 1.0)]).0).collect();
        normals.push(Normal::new((0..size as u32).map(|column| (column, 1.0)).collect()).0);
        let mut sides = array![[0.0, f64::INFINITY]; size];
        sides.push([1.0 / length; 2]);
        let mut projection = Projection::default();
        for _ in 0..200 {
            let target: Array<f64> = (0..size).map(|_| 4.0 * rng.f64() - 3.0).collect();
            let mut sorted = target.clone();
            sorted.sort_by(|a, b| b.total_cmp(a));
            let shift = (1..=size).map(|k| (sorted[..k].iter().sum::<f64>() - 1.0) / k as f64).fold(f64::MIN, f64::max);
            let Ok(Nearest::Point(x)) = projection.solve(&normals, &sides, &target, 1e-12, &Pace::default()) else {
                panic!()
            };
            assert!(x.iter().zip(&target).all(|(x, target)| (x - (target - shift).max(0.0)).abs() < 1e-9));
        }
        sides[size] = [-1.0; 2];
        let Ok(Nearest::Empty(proof)) = projection.solve(&normals, &sides, &array![0.0; size], 1e-12, &Pace::default())
        else {
            panic!()
        };
        let expected = |contact: &Contact| if contact.row == size { 1.0 } else { 1.0 / length };
        assert!(
            proof.len() == size + 1
                && proof.iter().all(|contact| (contact.multiplier - expected(contact)).abs() < 1e-6)
        );
    }
}
