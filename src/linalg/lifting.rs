//! Dixon's p-adic lifting, in machine words whatever the size of the entries.
//!
//! It finds the solution's digits in base p. They end exactly when it is an integer vector, and that proves it.
//! Otherwise a weighted sum of its entries reveals a denominator, and lifting starts again on that multiple.
//! Finding it takes twice as many digits as the answer has, so the transposed system borrows the plain one's.

use std::borrow::Cow;
use std::sync::OnceLock;

use dashu::base::{BitTest, RemEuclid};

use super::digits::{DIGIT_BITS, Feed, Radix};
use super::field::Modular;
use super::substitution::Substitution;
use super::{Lists, Lu, reconstruct};
use crate::arith::{Expired, IBig, Pace, UBig, Vector};
use crate::base::{Array, array, keep_headroom};

/// A sum cancels a prime q once in q times. For denominators this long, lifting again for that costs more than
/// carrying the small primes along.
const LONG_DENOMINATOR_BITS: usize = 200;
const LIKELY_CANCELLED: u64 = 32 * 27 * 25 * 7 * 11 * 13;

/// The transposed system borrows a denominator after one digit for every so many of it. A shorter answer has ended by
/// then, and is not stretched to that length.
const BORROWED_DIGITS_PER_STEP: usize = 4;

/// The digits of each unknown so far, without the zeros at their end.
type Expansions = Array<Array<i64>>;

enum Lifted {
    Integers(Expansions),
    Denominator(UBig),
}

/// An entry of several digits. The lowest meets the unknown's newest digit, and the others its earlier ones.
struct LongEntry {
    equation: usize,
    unknown: usize,
    digits: Array<i64>,
}

impl LongEntry {
    /// The sum of the products of earlier digits that are due in this step, as multiples of 2⁶⁴ and of 1.
    fn due(&self, step: usize, known: &[i64]) -> (i128, i128) {
        let first = (step + 1).saturating_sub(self.digits.len()).min(known.len());
        let pairs = known[first..].iter().zip(self.digits.iter().take(step - first + 1).rev());
        pairs
            .map(|(&x, &digit)| i128::from(x) * i128::from(digit))
            .fold((0, 0), |(high, low), product| (high + (product >> 64), low + i128::from(product as u64)))
    }

    /// Whether any product is due in this step or a later one.
    fn is_pending(&self, step: usize, known: &[i64]) -> bool {
        !known.is_empty() && known.len() + self.digits.len() > step + 1
    }
}

pub(super) struct Lifting<'a> {
    /// By equation: the entries that are not long, and the same in single words if all of them fit.
    narrow: Cow<'a, Lists<i128>>,
    words: Option<Lists<i64>>,
    /// Those of one equation stand together.
    long: Array<LongEntry>,
    transposed: bool,
    field: Modular,
    lu: &'a Lu<u64>,
    /// The first long denominator of a plain system. But for small primes it divides the determinant.
    divisor: &'a OnceLock<UBig>,
    radix: Radix,
}

impl<'a> Lifting<'a> {
    /// For the square matrix that `lu` factors, given by its `rows` and its `long` entries as `(row, column, value)`.
    pub fn new(
        rows: &'a Lists<i128>,
        long: &[(usize, usize, IBig)],
        transposed: bool,
        field: Modular,
        lu: &'a Lu<u64>,
        divisor: &'a OnceLock<UBig>,
    ) -> Self {
        let (mut narrow, mut radix) = (Cow::Borrowed(rows), Radix::new(field.prime));
        if transposed {
            let mut columns = Lists::default();
            columns.transpose(rows, rows.count(), 0, |value| value);
            narrow = Cow::Owned(columns);
        }
        let fits = (0..rows.count()).all(|row| rows.get(row).1.iter().all(|&value| i64::try_from(value).is_ok()));
        let entry = |(turn, (row, column, value)): (usize, &(usize, usize, IBig))| {
            keep_headroom(turn);
            let (&equation, &unknown) = if transposed { (column, row) } else { (row, column) };
            LongEntry { equation, unknown, digits: radix.split(value.clone()) }
        };
        let mut long: Array<_> = long.iter().enumerate().map(entry).collect();
        long.sort_unstable_by_key(|entry| entry.equation);
        Self {
            words: fits.then(|| narrow.map(|value| value as i64)),
            narrow,
            long,
            transposed,
            field,
            lu,
            divisor,
            radix,
        }
    }

    /// The multiple of `rhs` that [`Lifting::solve`] would find first.
    pub fn first_multiple(mut self, rhs: &Vector, pace: &Pace) -> Result<UBig, Expired> {
        Ok(match self.run(rhs, &UBig::ONE, pace)? {
            Lifted::Integers(_) => UBig::ONE,
            Lifted::Denominator(factor) => self.widened(UBig::ONE, factor),
        })
    }

    /// The solution, starting from this `multiple` of `rhs`.
    pub fn solve(mut self, rhs: &Vector, mut multiple: UBig, pace: &Pace) -> Result<Vector, Expired> {
        loop {
            match self.run(rhs, &multiple, pace)? {
                Lifted::Integers(digits) => {
                    let x = self.assemble(&digits, rhs, &multiple, pace)?;
                    return Ok(Vector::from_numerators(x.into_iter().enumerate(), multiple * rhs.denominator()));
                }
                Lifted::Denominator(factor) => multiple = self.widened(multiple, factor),
            }
        }
    }

    fn widened(&self, multiple: UBig, factor: UBig) -> UBig {
        if factor.bit_len() <= LONG_DENOMINATOR_BITS {
            return multiple * factor;
        }
        if multiple.is_one() && !self.transposed {
            self.divisor.get_or_init(|| factor.clone());
        }
        multiple * factor * LIKELY_CANCELLED
    }

    /// Lifts the numerators of `rhs`, times `multiple`.
    fn run(&mut self, rhs: &Vector, multiple: &UBig, pace: &Pace) -> Result<Lifted, Expired> {
        let (field, size, feed) = (self.field, self.narrow.count(), Feed::new(rhs, multiple, &mut self.radix));
        // The residual is `carry`, with what the feed and the long entries still hold back for later steps.
        let (mut carry, mut digits) = (array![0_i128; size], array![Array::new(); size]);
        let (mut residues, mut work, mut newest) = (array![0; size], array![0; size], array![0_i64; size]);
        let (mut probe, mut probe_carry) = (Array::new(), 0);
        let mut patience = if multiple.is_one() { 1 } else { multiple.bit_len() / DIGIT_BITS + 3 };
        let on_loan = self.divisor.get().filter(|_| self.transposed && multiple.is_one());
        for step in 0.. {
            let is_pending = |entry: &LongEntry| entry.is_pending(step, &digits[entry.unknown]);
            if step >= feed.length && carry.iter().all(|&word| word == 0) && !self.long.iter().any(is_pending) {
                break;
            }
            pace.poll()?;
            pace.afford(2 * 8 * size * step)?;
            if let Some(divisor) = on_loan
                && step > feed.length + divisor.bit_len() / DIGIT_BITS / BORROWED_DIGITS_PER_STEP
            {
                return Ok(Lifted::Denominator(divisor.clone()));
            }
            if step >= patience {
                // Where the sum has cancelled a factor, an entry whose digits go on still has it.
                let endless = (0..size).max_by_key(|&i| newest[i].abs()).unwrap_or(0);
                let found = self.denominator(&probe, step, multiple).and_then(|factor| match factor.is_one() {
                    true => self.denominator(&digits[endless], step, multiple),
                    false => Some(factor),
                });
                if let Some(factor) = found.filter(|factor| !factor.is_one()) {
                    return Ok(Lifted::Denominator(factor));
                }
                patience = step + step / 6 + 1;
            }
            feed.pour(step, &mut carry);
            residues.iter_mut().zip(&carry).for_each(|(residue, &carry)| *residue = field.residue(carry));
            self.subtract_due(step, &digits, &mut carry, &mut residues);
            self.lu.solve_modulo(field, self.transposed, &mut residues, &mut work);
            for (i, (&residue, (digit, known))) in residues.iter().zip(newest.iter_mut().zip(&mut digits)).enumerate() {
                *digit = field.balanced(residue);
                if *digit != 0 {
                    known.resize(step, 0);
                    known.push(*digit);
                    let weight = ((i + 1) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52 | 1 << 12;
                    probe_carry += i128::from(*digit) * i128::from(weight as i64);
                }
            }
            probe.push(self.radix.take_digit(&mut probe_carry));
            self.advance(&newest, &mut carry);
        }
        Ok(Lifted::Integers(digits))
    }

    /// The denominator of the fraction whose first `len` digits are these, and zeros. Its numerator holds `multiple`.
    fn denominator(&mut self, digits: &[i64], len: usize, multiple: &UBig) -> Option<UBig> {
        self.radix.prepare(len);
        let modulus = UBig::from(self.field.prime).pow(len);
        let residue = self.radix.join(digits).rem_euclid(IBig::from(modulus.clone()));
        reconstruct::denominator_of_residue(residue, &modulus, multiple.bit_len() - 1)
    }

    /// Takes the long entries' products with earlier digits off the residual, modulo 2¹²⁸ and modulo the prime.
    fn subtract_due(&self, step: usize, digits: &[Array<i64>], carry: &mut [i128], residues: &mut [u64]) {
        let field = self.field;
        for entries in self.long.chunk_by(|a, b| a.equation == b.equation) {
            let parts = entries.iter().map(|entry| entry.due(step, &digits[entry.unknown]));
            let ((high, low), at) = (parts.fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1)), entries[0].equation);
            carry[at] = carry[at].wrapping_sub(high << 64).wrapping_sub(low);
            residues[at] = field.sub(field.sub(residues[at], field.entry(field.residue(high))), field.residue(low));
        }
    }

    /// Subtracts the matrix times the `newest` digits from `carry`, and divides it by the prime, which divides it exactly.
    fn advance(&self, newest: &[i64], carry: &mut [i128]) {
        for entry in &self.long {
            let product = i128::from(entry.digits[0]) * i128::from(newest[entry.unknown]);
            carry[entry.equation] = carry[entry.equation].wrapping_sub(product);
        }
        match &self.words {
            Some(words) => self.subtract_and_divide(words, newest, carry),
            None => self.subtract_and_divide(&self.narrow, newest, carry),
        }
    }

    /// A quotient is at most the absolute sum of an equation's narrow entries and digits, below 2¹²², so it is enough
    /// to compute modulo 2¹²⁸.
    fn subtract_and_divide<T: Copy + Default + Into<i128>>(&self, matrix: &Lists<T>, x: &[i64], carry: &mut [i128]) {
        for (equation, carry) in carry.iter_mut().enumerate() {
            let terms = matrix.iter(equation).map(|(j, value)| value.into().wrapping_mul(x[j].into()));
            *carry = terms.fold(*carry, i128::wrapping_sub).wrapping_mul(self.field.inverse as i128);
        }
    }

    /// The integers with these digits. As many as possible follow from the others, by the equations that they solve.
    fn assemble(
        &mut self,
        digits: &[Array<i64>],
        rhs: &Vector,
        multiple: &UBig,
        pace: &Pace,
    ) -> Result<Array<IBig>, Expired> {
        let lengths: Array<usize> = digits.iter().map(|digits| digits.len()).collect();
        let substitution = Substitution::new(&self.narrow, self.long.iter().map(|entry| entry.equation), &lengths);
        self.radix.prepare(lengths.iter().copied().max().unwrap_or(0));
        let joined = || (0..lengths.len()).filter(|&unknown| !substitution.gives(unknown));
        let mut values: Array<_> = joined().map(|unknown| (unknown, IBig::ZERO)).collect();
        let parts = pace.split(&mut values, joined().map(|unknown| lengths[unknown].pow(2)).sum(), |_, part| {
            part.iter_mut().try_for_each(|(unknown, value)| {
                *value = self.radix.join(&digits[*unknown]);
                pace.poll()
            })
        });
        parts.into_iter().collect::<Result<(), _>>()?;
        let mut x = array![IBig::ZERO; digits.len()];
        values.into_iter().for_each(|(unknown, value)| x[unknown] = value);
        substitution.complete(&self.narrow, rhs, multiple, &mut x, pace).map(|()| x)
    }
}
