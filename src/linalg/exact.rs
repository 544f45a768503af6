//! Exact solutions of sparse integer systems: recognised in a float guess, or lifted p-adically after Dixon.

use std::sync::OnceLock;

use super::congruence::Congruence;
use super::field::Modular;
use super::lifting::Lifting;
use super::{Deficiency, Lists, Lu, elimination, pairing, reconstruct};
use crate::arith::{Expired, IBig, Pace, UBig, Vector};
use crate::base::{Array, array};

/// Entries up to this many bits keep every residual of a lifting within 127 bits.
const NARROW_BITS: usize = 90;
/// A matrix that is singular modulo this many primes is reported as singular.
const PRIMES_TRIED: usize = 2;
/// What it costs to make an entry ready for lifting, with its share of the factors, in simple operations.
const PACKING_WORK: usize = 60;

/// A sparse integer matrix, built a row at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct IntegerMatrix {
    width: usize,
    narrow: Lists<i128>,
    /// The entries of more than [`NARROW_BITS`] bits, as `(row, column, value)`.
    big: Array<(usize, usize, IBig)>,
    factors: OnceLock<(Modular, Lu<u64>)>,
    /// The first long denominator of a plain system. But for small primes it divides the determinant.
    divisor: OnceLock<UBig>,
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
            Ok(narrow) if narrow.unsigned_abs() >> NARROW_BITS == 0 => self.narrow.push_to_last(column, narrow),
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
            // The rank is as high as the shape allows.
            if deficiency.rows.is_empty() || deficiency.columns.is_empty() {
                break;
            }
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

    fn lifting<'a>(&'a self, side: Side, rhs: &'a Vector) -> Lifting<'a> {
        let factors = self.factors.get().expect("the matrix is factored");
        Lifting::new(Congruence::new(&self.narrow, &self.big, side == Side::Transposed, factors), rhs)
    }

    /// Finds the denominator of a plain system, and keeps the first long one.
    fn seek_plain(&self, lifting: &mut Lifting<'_>, pace: &Pace) -> Result<(), Expired> {
        lifting.seek(usize::MAX, pace)?;
        lifting.long_denominator().map(|found| self.divisor.get_or_init(|| found.clone()));
        Ok(())
    }

    /// The solution of the factored system. Its denominator is the least or a small multiple of it, but a long one of
    /// the transposed system may hold that of an earlier plain one too.
    pub fn lift(&self, side: Side, rhs: &Vector, pace: &Pace) -> Result<Vector, Expired> {
        if elimination::pays(self.width, &self.big, rhs) {
            return self.eliminate(side, rhs, pace);
        }
        let mut lifting = self.lifting(side, rhs);
        match side {
            Side::Plain => self.seek_plain(&mut lifting, pace)?,
            Side::Transposed => lifting.loan = self.divisor.get().cloned(),
        }
        lifting.solve(pace)
    }

    /// Lifts the plain system and the transposed one, which is less work than each by itself. They go side by side if
    /// there are threads for that, with the same result.
    pub fn lift_both(&self, plain: &Vector, transposed: &Vector, pace: &Pace) -> Result<[Vector; 2], Expired> {
        if [plain, transposed].iter().any(|rhs| elimination::pays(self.width, &self.big, rhs)) {
            return Ok([self.lift(Side::Plain, plain, pace)?, self.lift(Side::Transposed, transposed, pace)?]);
        }
        let mut sides = [(Side::Plain, plain, None), (Side::Transposed, transposed, None)];
        let work = PACKING_WORK.saturating_mul(self.narrow.extent());
        pace.fill(&mut sides, work, |_, (side, rhs, lifting)| *lifting = Some(self.lifting(*side, rhs)))?;
        let mut sides = sides.map(|side| side.2.expect("both sides are filled"));
        if let Some(shared) = pairing::shared_denominator(&mut sides, pace)? {
            sides.iter_mut().for_each(|side| side.assume(shared.clone()));
        } else {
            self.seek_plain(&mut sides[0], pace)?;
            sides[1].loan = self.divisor.get().cloned();
        }
        let work = sides[0].system.work().saturating_mul(sides[0].expansion.steps());
        let (mut jobs, shared) =
            (sides.map(|side| (side, Vector::default())), Pace { threads: pace.threads / 2, ..pace.clone() });
        let parts = pace.split(&mut jobs, work, |_, jobs| {
            jobs.iter_mut().try_for_each(|(side, x)| side.solve(&shared).map(|found| *x = found))
        });
        parts.into_iter().collect::<Result<(), _>>().map(|()| jobs.map(|job| job.1))
    }
}
