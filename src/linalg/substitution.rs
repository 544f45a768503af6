//! Long entries of an integer solution from the equations that it solves. That takes time linear in their length, which
//! joining their digits does not.

use dashu::base::{BitTest, DivRem, UnsignedAbs};

use super::Lists;
use super::congruence::Congruence;
use crate::arith::{Expired, IBig, LongSum, Pace, UBig, Vector, gcd};
use crate::base::{Array, array};

/// An equation is the cheaper way to an unknown with this many digits for each of its terms, and for eight more.
const DIGITS_PER_TERM: usize = 2;

/// Which unknowns follow from the others, and how.
#[derive(Default)]
pub(super) struct Substitution {
    /// Each equation with the unknown that it gives, in an order in which that is its only open one.
    steps: Array<(usize, usize)>,
    is_given: Array<bool>,
}

impl Substitution {
    /// For unknowns with `lengths` digits.
    pub fn new(system: &Congruence<'_>, lengths: &[usize]) -> Self {
        let (equations, size, prime) = (&*system.narrow, lengths.len(), u128::from(system.field.prime));
        let pays = |terms: usize, unknown: usize| lengths[unknown] >= DIGITS_PER_TERM * (terms + 8);
        let mut is_open: Array<bool> = (0..size).map(|unknown| pays(1, unknown)).collect();
        if !is_open.contains(&true) {
            return Self::default();
        }
        let mut meetings = Lists::default();
        meetings.transpose(equations, size, 0, drop);
        // A quotient by a multiple of the prime would be right to fewer digits than the other unknowns are.
        let is_unit = |size: u128| (1..prime).contains(&size) || !size.is_multiple_of(prime);
        let mut is_usable: Array<bool> =
            (0..size).map(|e| equations.get(e).1.iter().all(|value| is_unit(value.unsigned_abs()))).collect();
        system.long.iter().for_each(|entry| is_usable[entry.equation] = false);
        let unknowns = |equation: usize| equations.indices(equation).iter().map(|&unknown| unknown as usize);
        let mut open_counts: Array<usize> = (0..size).map(|e| unknowns(e).filter(|&j| is_open[j]).count()).collect();
        let with_count = |count: usize| (0..size).filter(|&e| is_usable[e] && open_counts[e] == count).collect();
        let (mut ready, mut nearly): (Array<usize>, Array<usize>) = (with_count(1), with_count(2));
        let mut by_reach: Array<usize> = (0..size).collect();
        by_reach.sort_by_key(|&unknown| meetings.len(unknown));
        let mut plan = Self { steps: Array::new(), is_given: array![false; size] };
        loop {
            // With no equation ready, an unknown is left to its digits, and best one that makes an equation ready.
            let equation = ready.pop().or_else(|| nearly.pop());
            let unknown = match equation {
                Some(equation) => unknowns(equation).filter(|&j| is_open[j]).max_by_key(|&j| meetings.len(j)),
                None if by_reach.is_empty() => return plan,
                None => by_reach.pop().filter(|&unknown| is_open[unknown]),
            };
            let Some(unknown) = unknown else { continue };
            if let Some(equation) = equation.filter(|&e| open_counts[e] == 1 && pays(equations.len(e), unknown)) {
                plan.steps.push((equation, unknown));
                plan.is_given[unknown] = true;
            }
            is_open[unknown] = false;
            for other in meetings.indices(unknown).iter().map(|&other| other as usize).filter(|&e| is_usable[e]) {
                open_counts[other] -= 1;
                match open_counts[other] {
                    1 => ready.push(other),
                    2 => nearly.push(other),
                    _ => {}
                }
            }
        }
    }

    pub fn gives(&self, unknown: usize) -> bool {
        self.is_given.get(unknown) == Some(&true)
    }

    /// Fills in the integer solution `x` for the numerators of `rhs` times `multiple`, and gives that multiple. Both
    /// grow where a quotient is no integer, unless that takes more bits than there is `room` for.
    pub fn complete(
        &self,
        system: &Congruence<'_>,
        rhs: &Vector,
        mut multiple: UBig,
        x: &mut [IBig],
        room: usize,
        pace: &Pace,
    ) -> Result<Option<UBig>, Expired> {
        let (mut sum, most_bits) = (LongSum::default(), multiple.bit_len() + room);
        for &(equation, unknown) in &self.steps {
            pace.poll()?;
            let terms = system.narrow.iter(equation);
            let own = terms.clone().find(|term| term.0 == unknown).expect("an equation holds its unknown").1;
            let (sign, own) = (own.signum(), IBig::from(own.abs()));
            sum.clear();
            if let Ok(at) = rhs.indices().binary_search(&(equation as u32)) {
                sum.add_product(&(&rhs.numerators()[at] * sign), multiple.as_ibig());
            }
            for (j, value) in terms.filter(|term| term.0 != unknown) {
                sum.add_product(&(-sign * value).into(), &x[j]);
            }
            let remainder;
            (x[unknown], remainder) = if own.is_one() { (sum.total(), IBig::ZERO) } else { sum.total().div_rem(&own) };
            if !remainder.is_zero() {
                let size = (&own).unsigned_abs();
                let lacking = &size / gcd(&size, &(&remainder).unsigned_abs());
                multiple *= &lacking;
                if multiple.bit_len() > most_bits {
                    return Ok(None);
                }
                x.iter_mut().for_each(|value| *value *= &lacking);
                x[unknown] += remainder * lacking / own;
            }
        }
        Ok(Some(multiple))
    }
}
