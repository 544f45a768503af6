//! Long entries of an integer solution from the equations that it solves. That takes time linear in their length, which
//! joining their digits does not.

use dashu::base::{BitTest, UnsignedAbs};

use super::Lists;
use super::condensation::{Condensation, SparseEquation};
use super::congruence::Congruence;
use super::digits::DIGIT_BITS;
use crate::arith::{Expired, IBig, LongCombination, Pace, UBig, Vector, exact_quotient, gcd};
use crate::base::{Array, array, keep_headroom};

/// An equation is the cheaper way to an unknown that has a digit for each word of the equation, and this many more.
const LEAST_DIGITS: usize = 16;
/// An elimination may handle one word for this many products of digits that it is expected to save.
const PRODUCTS_PER_WORD: usize = 250;
/// With less than this many words to spend on each unknown, no elimination is tried.
const LEAST_BUDGET: usize = 100;

/// Which unknowns follow from the others, and how.
#[derive(Default)]
pub(super) struct Substitution {
    /// Each equation with the unknown that it gives, in an order in which that is its only open one.
    steps: Array<(SparseEquation, usize)>,
    is_given: Array<bool>,
}

/// Pairs open unknowns with the equations that give them, in order. The others are left to their digits.
fn peel(
    equations: &[SparseEquation],
    mut is_open: Array<bool>,
    gives: impl Fn(&SparseEquation, usize) -> bool,
) -> Array<(usize, usize)> {
    let (size, mut pattern, mut meetings) = (is_open.len(), Lists::default(), Lists::default());
    equations.iter().for_each(|equation| pattern.add(equation.open(&is_open).map(|unknown| (unknown, ()))));
    meetings.transpose(&pattern, size, 0, drop);
    let mut open_counts: Array<usize> = (0..equations.len()).map(|equation| pattern.len(equation)).collect();
    let with_count = |count: usize| (0..equations.len()).filter(|&e| open_counts[e] == count).collect();
    let (mut ready, mut nearly): (Array<usize>, Array<usize>) = (with_count(1), with_count(2));
    let (mut by_reach, mut steps): (Array<usize>, _) = ((0..size).collect(), Array::new());
    by_reach.sort_by_key(|&unknown| meetings.len(unknown));
    loop {
        // With no equation ready, an unknown is left to its digits, and best one that makes an equation ready.
        let equation = ready.pop().or_else(|| nearly.pop());
        let unknown = match equation {
            Some(equation) => equations[equation].open(&is_open).max_by_key(|&j| meetings.len(j)),
            None if by_reach.is_empty() => return steps,
            None => by_reach.pop().filter(|&unknown| is_open[unknown]),
        };
        let Some(unknown) = unknown else { continue };
        steps.extend(equation.filter(|&e| open_counts[e] == 1 && gives(&equations[e], unknown)).zip(Some(unknown)));
        is_open[unknown] = false;
        for other in meetings.indices(unknown).iter().map(|&other| other as usize) {
            open_counts[other] -= 1;
            match open_counts[other] {
                1 => ready.push(other),
                2 => nearly.push(other),
                _ => {}
            }
        }
    }
}

fn taken(order: &[(usize, usize)], mut equations: Array<SparseEquation>) -> Array<(SparseEquation, usize)> {
    order.iter().map(|&(equation, unknown)| (std::mem::take(&mut equations[equation]), unknown)).collect()
}

impl Substitution {
    /// For the solution for the numerators of `rhs`, whose unknowns have `lengths` digits.
    pub fn new(system: &Congruence<'_>, rhs: &Vector, lengths: &[usize], pace: &Pace) -> Result<Self, Expired> {
        let (size, longest) = (lengths.len(), lengths.iter().copied().max().unwrap_or(0));
        if longest <= LEAST_DIGITS {
            return Ok(Self::default());
        }
        let mut is_usable: Array<bool> = (0..size).map(|e| system.narrow.len(e) + LEAST_DIGITS <= longest).collect();
        system.long.iter().for_each(|entry| is_usable[entry.equation] = false);
        let equation = |(turn, e): (usize, usize)| {
            keep_headroom(turn);
            let terms = system.narrow.iter(e).filter(|term| lengths[term.0] > 0).map(|(j, value)| (j, value.into()));
            let side = rhs.indices().binary_search(&(e as u32)).ok().map(|at| (size, -&rhs.numerators()[at]));
            SparseEquation::new(terms.chain(side))
        };
        let equations: Array<_> = (0..size).filter(|&e| is_usable[e]).enumerate().map(equation).collect();
        // A quotient by a multiple of the prime would be right to fewer digits than the other unknowns are.
        let is_unit =
            |value: &IBig| !value.is_zero() && (value.bit_len() <= DIGIT_BITS || system.field.big_residue(value) != 0);
        let gives = |equation: &SparseEquation, unknown: usize| {
            equation.words() + LEAST_DIGITS <= lengths[unknown] && is_unit(equation.coefficient(unknown))
        };
        let mut is_open: Array<bool> = lengths.iter().map(|&length| length > LEAST_DIGITS).collect();
        let (order, mut steps) = (peel(&equations, is_open.clone(), gives), Array::new());

        let open = || (0..size).filter(|&unknown| is_open[unknown]);
        let work = |unknown: usize| (lengths[unknown] as u64).pow(2);
        let left = open().map(work).sum::<u64>() - order.iter().map(|step| work(step.1)).sum::<u64>();
        let budget = (left / open().count() as u64) as usize / PRODUCTS_PER_WORD;
        if budget >= LEAST_BUDGET {
            let copy = |(turn, equation): (usize, &SparseEquation)| {
                keep_headroom(turn);
                equation.clone()
            };
            let mut condensed: Array<_> = equations.iter().enumerate().map(copy).collect();
            let last = Condensation::new(&mut condensed, &mut is_open).run(budget, gives, pace)?;
            steps = taken(&peel(&condensed, is_open, gives), condensed);
            steps.extend(last.into_iter().rev());
        }
        // Fill may have spoilt more equations than elimination has won.
        if steps.len() <= order.len() {
            steps = taken(&order, equations);
        }
        let mut is_given = array![false; size];
        steps.iter().for_each(|step| is_given[step.1] = true);
        Ok(Self { steps, is_given })
    }

    pub fn gives(&self, unknown: usize) -> bool {
        self.is_given.get(unknown) == Some(&true)
    }

    /// Fills in the integer solution `x` for the right-hand side times `multiple`, and gives that multiple. Both grow
    /// where a quotient is no integer, unless that takes more bits than there is `room` for.
    pub fn complete(&self, multiple: UBig, x: &mut [IBig], room: usize, pace: &Pace) -> Result<Option<UBig>, Expired> {
        let (most_bits, mut multiple) = (multiple.bit_len() + room, multiple);
        for (equation, unknown) in &self.steps {
            pace.poll()?;
            let mut sum = LongCombination::default();
            for (j, value) in equation.terms().filter(|term| term.0 != *unknown) {
                sum.add(value, x.get(j).unwrap_or(multiple.as_ibig()));
            }
            let divisor = -equation.coefficient(*unknown);
            x[*unknown] = match exact_quotient(sum.total(), &divisor) {
                Ok(quotient) => quotient,
                Err(sum) => {
                    let size = (&divisor).unsigned_abs();
                    let lacking = &size / gcd(&size, &(&sum % &divisor).unsigned_abs());
                    multiple *= &lacking;
                    if multiple.bit_len() > most_bits {
                        return Ok(None);
                    }
                    x.iter_mut().for_each(|value| *value *= &lacking);
                    sum * lacking / divisor
                }
            };
        }
        Ok(Some(multiple))
    }
}
