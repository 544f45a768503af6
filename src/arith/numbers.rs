//! A long list of exact numbers that reads as doubles at no cost.

use super::Rational;
use crate::base::Array;

/// Integers up to this size are held by their double alone.
const EXACT_DOUBLE: u64 = 1 << 53;

/// The double that holds `value` alone, if there is one.
#[inline]
fn exact_double(value: &Rational) -> Option<f64> {
    value.words().filter(|&(n, d)| d == 1 && n.unsigned_abs() <= EXACT_DOUBLE).map(|(n, _)| n as f64)
}

/// An entry of [`Numbers`], ready to be put in.
pub(crate) struct Number {
    double: f64,
    exact: Rational,
}

impl Number {
    /// `infinity` is what `None` stands for.
    #[inline]
    pub fn new(value: Option<Rational>, infinity: f64) -> Self {
        Self { double: value.as_ref().map_or(infinity, Rational::approximate), exact: value.unwrap_or_default() }
    }
}

/// A list of rationals and infinities. While all are small integers it takes eight bytes an entry.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbers {
    /// Infinite exactly where the number is.
    doubles: Array<f64>,
    /// Empty until some double is not the number itself; as long as `doubles` from then on.
    exact: Array<Rational>,
}

impl Numbers {
    pub fn len(&self) -> usize {
        self.doubles.len()
    }

    /// Each number as a guess; finite numbers have finite guesses.
    pub fn doubles(&self) -> &[f64] {
        &self.doubles
    }

    /// The doubles, if each finite one is an integer of at most 53 bits and is the number itself.
    pub fn integers(&self) -> Option<&[f64]> {
        self.exact.is_empty().then_some(&self.doubles)
    }

    /// A finite number's numerator and denominator, if they fit words and the list is not one of [`Numbers::integers`].
    #[inline]
    pub fn fraction(&self, index: usize) -> Option<(i64, i64)> {
        self.exact.get(index)?.words()
    }

    /// `None` for an infinity.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Rational> {
        let double = self.doubles[index];
        double.is_finite().then(|| self.exact.get(index).cloned().unwrap_or_else(|| (double as i64).into()))
    }

    #[inline]
    pub fn is_zero(&self, index: usize) -> bool {
        self.doubles[index] == 0.0 && self.exact.get(index).is_none_or(Rational::is_zero)
    }

    /// After this, putting `number` in takes no memory.
    #[inline]
    pub fn make_room_for(&mut self, number: &Number) {
        if self.exact.is_empty() && exact_double(&number.exact).is_none() {
            self.spell_out();
        }
    }

    #[inline]
    pub fn put(&mut self, index: usize, number: Number) {
        self.make_room_for(&number);
        self.doubles[index] = number.double;
        if let Some(exact) = self.exact.get_mut(index) {
            *exact = number.exact;
        }
    }

    #[cold]
    fn spell_out(&mut self) {
        if self.exact.is_empty() {
            self.exact = (0..self.len()).map(|index| self.get(index).unwrap_or_default()).collect();
        }
    }

    #[inline]
    pub fn push(&mut self, value: Option<&Rational>, infinity: f64) {
        if let Some(double) = value.map_or(Some(infinity), exact_double).filter(|_| self.exact.is_empty()) {
            return self.doubles.push(double);
        }
        if !self.exact.is_empty() {
            self.exact.push(Rational::ZERO);
        }
        self.doubles.push(0.0);
        self.put(self.len() - 1, Number::new(value.cloned(), infinity));
    }

    /// After this, appending `other` takes no memory.
    pub fn make_room_to_append(&mut self, other: &mut Self) {
        if self.doubles.is_empty() {
            return;
        }
        if !(self.exact.is_empty() && other.exact.is_empty()) {
            self.spell_out();
            other.spell_out();
        }
        self.doubles.reserve(other.doubles.len());
        self.exact.reserve(other.exact.len());
    }

    pub fn append(&mut self, mut other: Self) {
        if self.doubles.is_empty() {
            *self = other;
            return;
        }
        self.make_room_to_append(&mut other);
        self.doubles.append(&mut other.doubles);
        self.exact.append(&mut other.exact);
    }

    pub fn truncate(&mut self, len: usize) {
        self.doubles.truncate(len);
        self.exact.truncate(len);
    }

    /// As [`Array::remove_places`].
    pub fn remove_places(&mut self, places: &[usize]) {
        self.doubles.remove_places(places.iter().copied());
        self.exact.remove_places(places.iter().copied());
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.doubles) + size_of_val(&*self.exact)
    }
}

impl PartialEq for Numbers {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (0..self.len()).all(|index| self.get(index) == other.get(index))
    }
}
