//! The nearest point of a polyhedron in doubles, by a dual active-set method that starts where it last ended.

use super::normal::{Normal, dot};
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};

/// A row whose squared distance from the span of the active ones is below this counts as dependent on them.
const DEPENDENT: f64 = 1e-13;
/// A smaller share of a vanishing combination is taken for noise.
const NEGLIGIBLE: f64 = 1e-7;
/// Newton steps in a row that may fail to make the active rows tight.
const REFINEMENTS: usize = 5;
/// A solve is given up after this many steps a column, which is many times what a cold one takes.
const STEPS_PER_COLUMN: usize = 20;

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
    /// The rows of the Cholesky factor of the contacts' Gram matrix.
    factor: Array<Array<f64>>,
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
            self.remove(place);
        }
        let mut refinements = 0;
        for _ in 0..STEPS_PER_COLUMN * target.len() {
            pace.poll()?;
            let mut x = Array::from(target);
            for contact in &self.contacts {
                normals[contact.row].add_to(&mut x, -contact.sign() * contact.multiplier);
            }
            let mut excesses: Array<f64> = self.contacts.iter().map(|c| c.excess(normals, sides, &x)).collect();
            let mut is_dependent = false;
            if excesses.iter().all(|excess| excess.abs() <= tolerance) {
                let Some((contact, excess)) = most_violated(normals, sides, &x, tolerance) else {
                    return Ok(if x.iter().all(|value| value.is_finite()) {
                        Nearest::Point(x)
                    } else {
                        Nearest::Unknown
                    });
                };
                is_dependent = self.add(normals, contact, x.len());
                excesses.push(excess);
                refinements = 0;
            }
            let step = self.newton_step(excesses);
            if is_dependent && let Some(proof) = self.contradiction(&step) {
                self.remove(step.len() - 1);
                return Ok(Nearest::Empty(proof));
            }
            refinements = if self.advance(&step) { 0 } else { refinements + 1 };
            if refinements > REFINEMENTS {
                break;
            }
        }
        *self = Self::default();
        Ok(Nearest::Unknown)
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

    fn solve_lower(&self, values: &mut [f64]) {
        for (i, row) in self.factor.iter().enumerate() {
            values[i] = (values[i] - dot(&row[..i], values)) / row[i];
        }
    }

    /// Tells whether the new contact depends on the others.
    fn add(&mut self, normals: &[Normal], contact: Contact, dimension: usize) -> bool {
        let mut dense = array![0.0; dimension];
        normals[contact.row].add_to(&mut dense, contact.sign());
        let mut row: Array<f64> = self.contacts.iter().map(|c| c.sign() * normals[c.row].product(&dense)).collect();
        self.solve_lower(&mut row);
        let rest = 1.0 - dot(&row, &row);
        row.push(rest.max(DEPENDENT).sqrt());
        self.factor.push(row);
        self.contacts.push(contact);
        rest <= DEPENDENT
    }

    /// The change of the multipliers that takes these excesses of the contacts to 0.
    fn newton_step(&self, mut step: Array<f64>) -> Array<f64> {
        self.solve_lower(&mut step);
        for (i, row) in self.factor.iter().enumerate().rev() {
            let value = step[i] / row[i];
            step.iter_mut().zip(row).for_each(|(entry, factor)| *entry -= factor * value);
            step[i] = value;
        }
        step
    }

    /// Ends early where a multiplier reaches 0, and tells whether a contact left for that.
    fn advance(&mut self, step: &[f64]) -> bool {
        let (mut length, mut leaving) = (1.0, None);
        for (place, (contact, change)) in self.contacts.iter().zip(step).enumerate() {
            if contact.multiplier + length * change < 0.0 {
                (length, leaving) = (-contact.multiplier / change, Some(place));
            }
        }
        for (contact, change) in self.contacts.iter_mut().zip(step) {
            contact.multiplier = (contact.multiplier + length * change).max(0.0);
        }
        leaving.inspect(|&place| self.remove(place)).is_some()
    }

    /// Each later row of the factor is one entry too long, and a Givens rotation folds that into its diagonal.
    fn remove(&mut self, place: usize) {
        self.contacts.remove(place);
        self.factor.remove(place);
        let mut rotations = Array::new();
        for (i, row) in self.factor.iter_mut().enumerate().skip(place) {
            for (j, &(cosine, sine)) in (place..).zip(&rotations) {
                (row[j], row[j + 1]) = (cosine * row[j] + sine * row[j + 1], cosine * row[j + 1] - sine * row[j]);
            }
            let length = row[i].hypot(row[i + 1]);
            rotations.push((row[i] / length, row[i + 1] / length));
            row[i] = length;
            row.pop();
        }
    }
}

fn most_violated(normals: &[Normal], sides: &[[f64; 2]], x: &[f64], tolerance: f64) -> Option<(Contact, f64)> {
    let (mut worst, mut largest) = (None, tolerance);
    for (row, (normal, [lower, upper])) in normals.iter().zip(sides).enumerate() {
        let value = normal.product(x);
        for (excess, is_upper) in [(lower - value, false), (value - upper, true)] {
            if excess > largest {
                (worst, largest) = (Some(Contact { row, is_upper, multiplier: 0.0 }), excess);
            }
        }
    }
    Some((worst?, largest))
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
