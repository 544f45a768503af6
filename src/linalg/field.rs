//! The arithmetic that a factorisation runs in: floats of some precision, or integers modulo a prime.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use dashu::base::RemEuclid;

use super::kernels::add_columns;
use super::residues::{BATCH, LEAST_VECTOR, add_residue_columns, has_vectors};
use super::{Lists, paired};
use crate::arith::{IBig, Real};

/// Entries below this are taken for rounding noise; dropping them keeps solves sparse.
pub(super) const NEGLIGIBLE: f64 = 1e-14;
/// A column with no entry above this is taken to depend on the others.
pub(super) const SMALLEST_PIVOT: f64 = 1e-11;

pub(crate) trait Field: Copy {
    /// The default is 0.
    type Value: Copy + Default;

    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// `a − b·c`.
    fn sub_mul(self, a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;
    /// Subtracts `x` times a list from `vector`.
    #[inline(always)]
    fn sub_list(self, vector: &mut [Self::Value], lists: &Lists<Self::Value>, list: usize, x: Self::Value) {
        lists.iter(list).for_each(|(place, entry)| vector[place] = self.sub_mul(vector[place], entry, x));
    }
    /// `a` less the product of a list with `vector`.
    #[inline(always)]
    fn sub_product(
        self,
        a: Self::Value,
        lists: &Lists<Self::Value>,
        list: usize,
        vector: &[Self::Value],
    ) -> Self::Value {
        lists.iter(list).fold(a, |a, (place, entry)| self.sub_mul(a, entry, vector[place]))
    }
    /// Subtracts `weights[j]` times each of the `columns`, which start `stride` apart and are all there.
    fn sub_columns(
        self,
        target: &mut [Self::Value],
        columns: &[Self::Value],
        stride: usize,
        weights: [Self::Value; BATCH],
    );
    fn inverse(self, a: Self::Value) -> Self::Value;
    fn is_negligible(self, a: Self::Value) -> bool;
    fn can_pivot(self, a: Self::Value) -> bool;
    /// How good a pivot `a` is; 256 more is twice as good.
    fn level(self, a: Self::Value) -> i64;
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Floats<T>(PhantomData<T>);

impl<T: Real> Field for Floats<T> {
    type Value = T;

    #[inline]
    fn mul(self, a: T, b: T) -> T {
        a * b
    }

    #[inline(always)]
    fn sub_mul(self, a: T, b: T, c: T) -> T {
        a.minus_product(b, c)
    }

    #[inline(always)]
    fn sub_list(self, vector: &mut [T], lists: &Lists<T>, list: usize, x: T) {
        lists.subtract_from(list, x, vector);
    }

    #[inline(always)]
    fn sub_product(self, a: T, lists: &Lists<T>, list: usize, vector: &[T]) -> T {
        match T::BITS {
            53 => lists.iter(list).fold(a, |a, (place, entry)| a - entry * vector[place]),
            _ => a - lists.dot(list, vector),
        }
    }

    fn sub_columns(self, target: &mut [T], columns: &[T], stride: usize, weights: [T; BATCH]) {
        if let Some((target, columns)) = T::as_doubles(target, columns) {
            return add_columns(target, columns, stride, &weights.map(|weight| -weight.to_f64()));
        }
        for (j, weight) in weights.into_iter().enumerate().filter(|entry| entry.1 != T::ZERO) {
            let column = &columns[j * stride..];
            match (T::as_double_doubles_mut(target), T::as_double_doubles(column), T::as_double_doubles(&[weight])) {
                (Some(target), Some(column), Some(&[weight])) => paired::add_multiple(target, column, -weight),
                _ => target
                    .iter_mut()
                    .zip(column)
                    .for_each(|(value, &entry)| *value = value.minus_product(entry, weight)),
            }
        }
    }

    #[inline]
    fn inverse(self, a: T) -> T {
        T::ONE / a
    }

    #[inline]
    fn is_negligible(self, a: T) -> bool {
        a.abs() <= T::tolerance(NEGLIGIBLE)
    }

    #[inline]
    fn can_pivot(self, a: T) -> bool {
        a.abs() > T::tolerance(SMALLEST_PIVOT)
    }

    #[inline]
    fn level(self, a: T) -> i64 {
        a.level()
    }
}

/// Integers modulo a prime just below 2⁶², with Montgomery's product `a·b/2⁶⁴`.
///
/// Matrix entries are held times 2⁶⁴, so that vectors need no conversion on their way through a solve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Modular {
    pub prime: u64,
    /// The inverse of the prime modulo 2¹²⁸.
    pub inverse: u128,
    /// 2⁶⁴ and 2¹²⁸ modulo the prime.
    one: u64,
    squared: u64,
}

fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

/// Miller and Rabin's test, which these bases make exact for odd 64-bit numbers above them.
fn is_prime(n: u64) -> bool {
    let twos = (n - 1).trailing_zeros();
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
        let odd = (n - 1) >> twos;
        let step = |x: u64, bit: u32| mul_mod(mul_mod(x, x, n), if odd >> bit & 1 == 1 { base } else { 1 }, n);
        let x = (0..64).rev().fold(1, step);
        x == 1 || std::iter::successors(Some(x), |&x| Some(mul_mod(x, x, n))).take(twos as usize).any(|x| x == n - 1)
    })
}

impl Modular {
    /// An endless supply of fields, the largest prime first.
    pub fn all() -> impl Iterator<Item = Self> {
        const LARGEST: u64 = (1 << 62) - 57;
        (0..).map(|k| LARGEST - 2 * k).filter(|&n| n == LARGEST || is_prime(n)).map(|prime| {
            let newton = |x: u128, _| x.wrapping_mul(2_u128.wrapping_sub(x.wrapping_mul(prime.into())));
            let one = ((1_u128 << 64) % u128::from(prime)) as u64;
            Self { prime, inverse: (0..7).fold(1, newton), one, squared: mul_mod(one, one, prime) }
        })
    }

    /// The residue of a vector's entry.
    #[inline]
    pub fn residue(self, value: i128) -> u64 {
        if (value as u128).wrapping_add(self.prime.into()) < u128::from(2 * self.prime) {
            return select_unpredictable(value < 0, (value as u64).wrapping_add(self.prime), value as u64);
        }
        // Read without its sign, a negative value is 2¹²⁸ too large.
        let excess = select_unpredictable(value < 0, self.squared, 0);
        let high = self.sub(excess, self.mul((value >> 64) as u64, self.squared));
        self.sub(self.mul(value as u64, self.one), high)
    }

    pub fn big_residue(self, value: &IBig) -> u64 {
        u64::try_from(value.rem_euclid(IBig::from(self.prime))).expect("a residue is below the prime")
    }

    /// The residue of least size.
    #[inline]
    pub fn balanced(self, residue: u64) -> i64 {
        select_unpredictable(residue > self.prime / 2, residue.wrapping_sub(self.prime), residue) as i64
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, is_below) = a.overflowing_sub(b);
        select_unpredictable(is_below, difference.wrapping_add(self.prime), difference)
    }

    /// `value/2⁶⁴`, for a value below 2⁶⁴ times the prime.
    #[inline]
    fn reduce(self, value: u128) -> u64 {
        let multiple = u128::from((value as u64).wrapping_mul(self.inverse as u64)) * u128::from(self.prime);
        self.sub((value >> 64) as u64, (multiple >> 64) as u64)
    }

    /// `a − sum/2⁶⁴`, for a sum of up to [`BATCH`] products.
    #[inline(always)]
    fn sub_sum(self, a: u64, sum: u128) -> u64 {
        let high = self.sub((sum >> 64) as u64, self.prime);
        self.sub(a, self.reduce(u128::from(high) << 64 | u128::from(sum as u64)))
    }

    /// `a` less the product of a sparse list with `x`.
    #[inline(always)]
    pub fn sub_dot(self, mut a: u64, (indices, entries): (&[u32], &[u64]), x: &[u64]) -> u64 {
        let sum = |indices: &[u32], entries: &[u64]| -> u128 {
            let mut sum = 0;
            for (&j, &entry) in indices.iter().zip(entries) {
                sum += u128::from(entry) * u128::from(x[j as usize]);
            }
            sum
        };
        let (indices, entries) = (indices.as_chunks::<BATCH>(), entries.as_chunks::<BATCH>());
        for (indices, entries) in indices.0.iter().zip(entries.0) {
            a = self.sub_sum(a, sum(indices, entries));
        }
        if indices.1.is_empty() { a } else { self.sub_sum(a, sum(indices.1, entries.1)) }
    }

    /// Minus the product of `entries` with as much of `x`, in one reduction.
    pub fn negated_dot(self, entries: &[u64], x: &[u64]) -> u64 {
        let (mut high, mut low) = (0_u128, 0_u128);
        let mut add = |entries: &[u64], x: &[u64]| {
            let sum: u128 = entries.iter().zip(x).map(|(&entry, &x)| u128::from(entry) * u128::from(x)).sum();
            (high, low) = (high + (sum >> 64), low + u128::from(sum as u64));
        };
        // Sixteen products fit two words.
        let (entries, x) = (entries.as_chunks::<16>(), x[..entries.len()].as_chunks::<16>());
        entries.0.iter().zip(x.0).for_each(|(entries, x)| add(entries, x));
        add(entries.1, x.1);
        self.negated((high, low))
    }

    /// Minus a sum of products, which is given as multiples of 2⁶⁴ and of 1.
    #[inline]
    pub fn negated(self, (high, low): (u128, u128)) -> u64 {
        self.sub(self.sub(0, self.residue(high as i128)), self.reduce(low))
    }

    /// A residue as a matrix entry.
    pub fn entry(self, residue: u64) -> u64 {
        self.mul(residue, self.squared)
    }
}

impl Field for Modular {
    type Value = u64;

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    #[inline]
    fn sub_mul(self, a: u64, b: u64, c: u64) -> u64 {
        self.sub(a, self.mul(b, c))
    }

    fn sub_columns(self, target: &mut [u64], columns: &[u64], stride: usize, weights: [u64; BATCH]) {
        if target.len() >= LEAST_VECTOR && has_vectors(self.prime) {
            // Without Montgomery's factor, negated, and once more for the upper half of an entry.
            let plain = weights.map(|weight| self.sub(0, self.mul(weight, 1)));
            let upper = self.entry(1 << 32);
            return add_residue_columns(
                target,
                columns,
                stride,
                &plain.map(|low| [low, self.mul(low, upper)]),
                self.prime,
            );
        }
        let columns: [&[u64]; BATCH] = std::array::from_fn(|j| &columns[j * stride..][..target.len()]);
        for (i, value) in target.iter_mut().enumerate() {
            let mut sum = 0;
            for j in 0..BATCH {
                sum += u128::from(columns[j][i]) * u128::from(weights[j]);
            }
            *value = self.sub_sum(*value, sum);
        }
    }

    fn inverse(self, a: u64) -> u64 {
        if a == self.one || a == self.prime - self.one {
            return a;
        }
        let (mut remainders, mut factors) = ((self.prime, self.mul(a, 1)), (0_i64, 1_i64));
        while remainders.1 > 1 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 - quotient * remainders.1);
            factors = (factors.1, factors.0 - quotient as i64 * factors.1);
        }
        self.entry(self.residue(factors.1.into()))
    }

    #[inline]
    fn is_negligible(self, a: u64) -> bool {
        a == 0
    }

    #[inline]
    fn can_pivot(self, a: u64) -> bool {
        a != 0
    }

    #[inline]
    fn level(self, _: u64) -> i64 {
        0
    }
}
