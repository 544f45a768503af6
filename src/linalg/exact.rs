//! Exact solutions of sparse integer systems: recognised in a float guess, or lifted p-adically after Dixon.

use std::sync::OnceLock;

use dashu::base::{BitTest, RemEuclid};

use super::digits::{Feed, join};
use super::field::Modular;
use super::{Deficiency, Keep, Lists, Lu, Scattered, elimination, reconstruct};
use crate::arith::{Expired, IBig, Pace, UBig, Vector};
use crate::base::{Array, array};

/// Entries up to this many bits keep every residual of a lifting within 127 bits.
const NARROW_BITS: usize = 90;
/// A matrix that is singular modulo this many primes is reported as singular.
const PRIMES_TRIED: usize = 2;

/// A sum cancels a prime q once in q times. For denominators this long, lifting again for that costs more than
/// carrying the small primes along.
const LONG_DENOMINATOR_BITS: usize = 200;
const LIKELY_CANCELLED: u64 = 32 * 27 * 25 * 7 * 11 * 13;

/// A sparse integer matrix, built a row at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct IntegerMatrix {
    width: usize,
    narrow: Lists<i128>,
    /// The entries of more than [`NARROW_BITS`] bits, as `(row, column, value)`.
    big: Array<(usize, usize, IBig)>,
    factors: OnceLock<(Modular, Lu<u64>)>,
}

/// Which of `M x = b` and `Mᵀ x = b` is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Plain,
    Transposed,
}

impl Side {
    /// The equation and the unknown to which an entry belongs.
    #[inline]
    fn orient(self, row: usize, column: usize) -> (usize, usize) {
        if self == Self::Plain { (row, column) } else { (column, row) }
    }
}

impl IntegerMatrix {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    /// Starts a row, which [`IntegerMatrix::put`] fills.
    pub fn add_row(&mut self) {
        self.narrow.add([]);
    }

    /// Sets an entry of the last row, once.
    pub fn put(&mut self, column: usize, value: IBig) {
        let row = self.narrow.count() - 1;
        match i128::try_from(&value) {
            Ok(narrow) if narrow.unsigned_abs() >> NARROW_BITS == 0 => self.narrow.push(row, column, narrow),
            _ => self.big.push((row, column, value)),
        }
    }

    fn factor_modulo(&self, field: Modular, pace: &Pace) -> Result<Deficiency, Expired> {
        let mut lu = Lu::default();
        let columns = lu.matrix();
        columns.transpose(&self.narrow, self.width, 0, |value| field.entry(field.residue(value)));
        self.big
            .iter()
            .for_each(|(row, column, value)| columns.push(*column, *row, field.entry(field.big_residue(value))));
        let deficiency = lu.factor(field, self.narrow.count(), pace)?;
        if deficiency == Deficiency::default() {
            self.factors.get_or_init(|| (field, lu));
        }
        Ok(deficiency)
    }

    /// Prepares for [`IntegerMatrix::lift`], which needs an empty deficiency. Without the rows and columns of the
    /// deficiency the matrix is certainly regular; that it is singular with them is only very likely.
    pub fn factor(&self, pace: &Pace) -> Result<Deficiency, Expired> {
        let mut deficiency = Deficiency::default();
        for field in Modular::all().take(PRIMES_TRIED) {
            if self.factors.get().is_some() {
                return Ok(Deficiency::default());
            }
            deficiency = self.factor_modulo(field, pace)?;
        }
        Ok(deficiency)
    }

    /// Prepares a matrix that is known to be regular. Only finitely many primes divide its determinant.
    pub fn factor_regular(&self, pace: &Pace) -> Result<(), Expired> {
        for field in Modular::all().take_while(|_| self.factors.get().is_none()) {
            pace.poll()?;
            self.factor_modulo(field, pace)?;
        }
        Ok(())
    }

    /// The solution that the doubles of `guess` are near to, if small fractions near them do solve the square system.
    pub fn recognize(&self, side: Side, rhs: &Vector, guess: &[f64]) -> Option<Vector> {
        let x = reconstruct::from_doubles(guess)?;
        let mut words = array![0; self.width];
        x.entries().for_each(|(j, numerator)| words[j] = i64::try_from(numerator).unwrap_or(0));
        let product = self.product(side, &words).into_iter().enumerate();
        (Vector::from_numerators(product, x.denominator().clone()) == *rhs).then_some(x)
    }

    /// `M x` or `Mᵀ x`.
    fn product(&self, side: Side, x: &[i64]) -> Array<IBig> {
        let (mut words, mut rest) = (array![0_i128; self.width], array![IBig::ZERO; self.width]);
        for row in 0..self.width {
            for (column, value) in self.narrow.iter(row) {
                let (equation, unknown) = side.orient(row, column);
                let term = i64::try_from(value).ok().map(|value| i128::from(value) * i128::from(x[unknown]));
                match term.and_then(|term| words[equation].checked_add(term)) {
                    Some(sum) => words[equation] = sum,
                    None => rest[equation] += IBig::from(value) * IBig::from(x[unknown]),
                }
            }
        }
        for (row, column, value) in &self.big {
            let (equation, unknown) = side.orient(*row, *column);
            rest[equation] += value * IBig::from(x[unknown]);
        }
        rest.into_iter().zip(words).map(|(rest, word)| rest + IBig::from(word)).collect()
    }

    fn eliminate(&self, side: Side, rhs: &Vector, pace: &Pace) -> Result<Vector, Expired> {
        let mut rows = array![array![IBig::ZERO; self.width + 1]; self.width];
        let narrow = (0..self.width).flat_map(|i| self.narrow.iter(i).map(move |(j, value)| (i, j, value.into())));
        for (row, column, value) in narrow.chain(self.big.iter().cloned()) {
            let (equation, unknown) = side.orient(row, column);
            rows[equation][unknown] = value;
        }
        rhs.entries().for_each(|(i, numerator)| rows[i][self.width] = numerator.clone());
        let (x, determinant) = elimination::solve(rows, pace)?;
        Ok(Vector::from_numerators(x.into_iter().enumerate(), determinant * rhs.denominator()).reduced())
    }

    /// The solution of the factored system, over a denominator that is the least or a small multiple of it.
    ///
    /// Lifting finds the solution's digits in base p. They end exactly when it is an integer vector, and that proves
    /// it. Otherwise a weighted sum of its entries reveals a denominator, and lifting starts again on that multiple.
    pub fn lift(&self, side: Side, rhs: &Vector, pace: &Pace) -> Result<Vector, Expired> {
        if elimination::pays(self.width, &self.big, rhs) {
            return self.eliminate(side, rhs, pace);
        }
        let (field, lu) = self.factors.get().expect("the matrix is factored");
        let mut lifting = Lifting { matrix: self, side, field: *field, lu: lu.clone(), pace };
        let (mut multiple, mut patience) = (UBig::ONE, 1);
        loop {
            match lifting.run(Feed::new(rhs, &multiple, self.width, field.prime), &mut patience)? {
                Lifted::Integers(x) => {
                    return Ok(Vector::from_numerators(x.into_iter().enumerate(), multiple * rhs.denominator()));
                }
                Lifted::Denominator(factor) if factor.bit_len() > LONG_DENOMINATOR_BITS => {
                    multiple *= factor * LIKELY_CANCELLED;
                }
                Lifted::Denominator(factor) => multiple *= factor,
            }
        }
    }
}

enum Lifted {
    Integers(Array<IBig>),
    Denominator(UBig),
}

struct Lifting<'a> {
    matrix: &'a IntegerMatrix,
    side: Side,
    field: Modular,
    lu: Lu<u64>,
    pace: &'a Pace,
}

impl Lifting<'_> {
    /// Looks for a denominator from `patience` digits on, and leaves there the digits that the next round may need.
    fn run(&mut self, mut feed: Feed, patience: &mut usize) -> Result<Lifted, Expired> {
        let (field, size) = (self.field, self.matrix.width);
        // The residual is `carry` and what the feed still holds, which it hands over one digit a step.
        let mut carry = array![0_i128; size];
        let mut digits: Array<Array<i64>> = Array::new();
        let mut vector = Scattered { values: array![0; size], places: Array::new(), density: 1.0 };
        let (mut probe, mut modulus) = (IBig::ZERO, UBig::ONE);
        while carry.iter().any(|&word| word != 0) || !feed.is_spent() {
            self.pace.poll()?;
            self.pace.afford(2 * 8 * size * digits.len())?;
            if digits.len() >= *patience {
                let denominator = |value: &IBig| {
                    let residue = value.rem_euclid(IBig::from(modulus.clone()));
                    reconstruct::denominator_of_residue(residue, &modulus)
                };
                // Where the sum has cancelled a factor, an entry whose digits go on still has it.
                let endless = digits.last().and_then(|step| (0..size).max_by_key(|&i| step[i].abs()));
                let found = denominator(&probe).and_then(|factor| match factor.is_one() {
                    true => denominator(&join(digits.iter().map(|step| step[endless.unwrap_or(0)]), field.prime)),
                    false => Some(factor),
                });
                if let Some(factor) = found.filter(|factor| !factor.is_one()) {
                    *patience = digits.len() / 2 + 2;
                    return Ok(Lifted::Denominator(factor));
                }
                *patience = digits.len() + digits.len() / 5 + 1;
            }
            vector.reset(size);
            feed.pour(&mut carry);
            carry.iter().enumerate().for_each(|(i, &carry)| vector.put(i, field.residue(carry)));
            match self.side {
                Side::Plain => self.lu.solve(field, &mut vector, Keep::Nothing),
                Side::Transposed => self.lu.solve_transposed(field, &mut vector, Keep::Nothing),
            }
            let balanced =
                |&residue: &u64| residue as i64 - if residue > field.prime / 2 { field.prime as i64 } else { 0 };
            let step: Array<i64> = vector.values.iter().map(balanced).collect();
            self.advance(&step, &mut carry, &mut feed.rest);
            let weight = |i: usize| ((i + 1) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52 | 1 << 12;
            let sum: i128 = step.iter().enumerate().map(|(i, &digit)| i128::from(digit) * i128::from(weight(i))).sum();
            probe += IBig::from(sum) * &modulus;
            modulus *= field.prime;
            digits.push(step);
        }
        let mut x = array![IBig::ZERO; size];
        let parts = self.pace.split(&mut x, size * digits.len() * digits.len(), |offset, part| {
            for (i, entry) in part.iter_mut().enumerate() {
                self.pace.poll()?;
                *entry = join(digits.iter().map(|step| step[offset + i]), field.prime);
            }
            Ok(())
        });
        parts.into_iter().collect::<Result<(), _>>().map(|()| Lifted::Integers(x))
    }

    /// Subtracts the matrix times `step` from `carry`, and divides it by the prime, which divides it exactly.
    fn advance(&self, step: &[i64], carry: &mut [i128], rest: &mut [IBig]) {
        let matrix = self.matrix;
        if !matrix.big.is_empty() {
            for ((carry, rest), product) in carry.iter_mut().zip(rest).zip(matrix.product(self.side, step)) {
                *rest += (IBig::from(std::mem::take(carry)) - product) / IBig::from(self.field.prime);
            }
            return;
        }
        // The quotient is at most a row's absolute sum, below 2¹²², so it is enough to compute modulo 2¹²⁸.
        let term = |value: i128, digit: i64| value.wrapping_mul(digit.into());
        for row in 0..carry.len() {
            let entries = matrix.narrow.iter(row);
            match self.side {
                Side::Plain => {
                    carry[row] = entries.fold(carry[row], |sum, (j, value)| sum.wrapping_sub(term(value, step[j])))
                }
                Side::Transposed => {
                    entries.for_each(|(j, value)| carry[j] = carry[j].wrapping_sub(term(value, step[row])))
                }
            }
        }
        carry.iter_mut().for_each(|carry| *carry = carry.wrapping_mul(self.field.inverse as i128));
    }
}
