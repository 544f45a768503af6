//! Sums of multiples of big integers, in which a factor of one word takes one pass and no memory.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{IBig, LongSum, Rational, Sum, UBig};

#[derive(Default)]
pub(crate) struct DotProduct {
    multiples: LongSum,
    rest: Sum,
}

impl DotProduct {
    #[inline]
    pub fn add(&mut self, factor: &Rational, integer: &IBig) {
        match factor.words() {
            Some((word, 1)) if self.multiples.try_add(word, integer) => {}
            Some((word, 1)) => self.multiples.add_product(&word.into(), integer),
            _ => self.rest.add(integer, factor),
        }
    }

    pub fn total(self) -> Rational {
        Rational::from_integer(self.multiples.total()) + self.rest.over(&UBig::ONE)
    }
}

/// A rational to which products are added far more often than it is read. They wait apart until it is.
#[derive(Default)]
pub(crate) struct RunningSum {
    base: Rational,
    waiting: Option<Box<WaitingTerms>>,
}

#[derive(Default)]
struct WaitingTerms {
    multiples: LongSum,
    has_terms: bool,
    /// With the base. Several threads may read at once.
    total: OnceLock<Rational>,
}

/// The factor and the long integer of a product that may wait.
#[inline]
fn as_multiple<'a>(a: &'a Rational, b: &'a Rational) -> Option<(i64, &'a IBig)> {
    let (short, long) = if a.words().is_some() { (a, b) } else { (b, a) };
    match (short.words(), long.integer()) {
        (Some((word, 1)), Some(Cow::Borrowed(long))) => Some((word, long)),
        _ => None,
    }
}

impl RunningSum {
    /// The value, if no terms wait.
    #[inline]
    pub fn at_rest(&self) -> Option<&Rational> {
        self.waiting.as_ref().is_none_or(|waiting| !waiting.has_terms).then_some(&self.base)
    }

    #[inline]
    pub fn value(&self) -> &Rational {
        match &self.waiting {
            Some(waiting) if waiting.has_terms => {
                waiting.total.get_or_init(|| Rational::from_integer(waiting.multiples.total()) + &self.base)
            }
            _ => &self.base,
        }
    }

    #[inline]
    pub fn set(&mut self, value: Rational) {
        self.base = value;
        if let Some(waiting) = self.waiting.as_mut().filter(|waiting| waiting.has_terms) {
            waiting.multiples.clear();
            (waiting.has_terms, waiting.total) = (false, OnceLock::new());
        }
    }

    /// The value, to be changed in place.
    #[inline]
    pub fn settled(&mut self) -> &mut Rational {
        self.value();
        if let Some(total) = self.waiting.as_mut().and_then(|waiting| waiting.total.take()) {
            self.set(total);
        }
        &mut self.base
    }

    /// Adds `a * b` if that takes no memory, no floats and no chance of a panic, and tells whether it did.
    #[inline]
    pub fn try_add_product(&mut self, a: &Rational, b: &Rational) -> bool {
        let (Some(waiting), Some((factor, integer))) = (&mut self.waiting, as_multiple(a, b)) else { return false };
        let is_added = waiting.total.get().is_none() && waiting.multiples.try_add(factor, integer);
        waiting.has_terms |= is_added;
        is_added
    }

    /// Adds `a * b`, and makes room for products like it to wait.
    pub fn add_product(&mut self, a: &Rational, b: &Rational) {
        if let Some((_, integer)) = as_multiple(a, b) {
            self.waiting.get_or_insert_default().multiples.make_room(integer.as_sign_words().1.len() + 1);
        }
        self.settled().add_product(a, b);
    }
}
