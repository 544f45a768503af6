//! Sums of multiples of big integers, in which a factor of one word takes one pass and no memory.

use std::borrow::Cow;
use std::sync::OnceLock;

use dashu::base::Sign;
use dashu::integer::{DoubleWord, Word};

use super::{IBig, Rational, Sum, UBig};
use crate::base::Array;

/// A sum is longer than its integers by one word for the factor, and two for the carries of all terms there can be.
const EXTRA_WORDS: usize = 3;

/// The sums of the positive and of the negative terms, least significant word first.
#[derive(Default)]
struct WordMultiples([Array<Word>; 2]);

impl WordMultiples {
    fn make_room(&mut self, integer: &IBig) {
        let length = integer.as_sign_words().1.len() + EXTRA_WORDS;
        self.0.iter_mut().filter(|sum| sum.len() < length).for_each(|sum| sum.resize(length, 0));
    }

    /// Adds the product, unless `factor` is no integer of one word or there is no room. It cannot panic.
    #[inline]
    fn try_add(&mut self, factor: &Rational, integer: &IBig) -> bool {
        let Some((factor, 1)) = factor.words() else { return false };
        let Some(size) = Word::try_from(factor.unsigned_abs()).ok() else { return false };
        let (sign, words) = integer.as_sign_words();
        let sum = &mut self.0[usize::from((sign == Sign::Negative) != (factor < 0))];
        if sum.len() < words.len() + EXTRA_WORDS {
            return false;
        }
        let (low, high) = sum.split_at_mut(words.len());
        let mut carry: DoubleWord = 0;
        for (total, &word) in low.iter_mut().zip(words) {
            carry += DoubleWord::from(word) * DoubleWord::from(size) + DoubleWord::from(*total);
            (*total, carry) = (carry as Word, carry >> Word::BITS);
        }
        for total in high {
            carry += DoubleWord::from(*total);
            (*total, carry) = (carry as Word, carry >> Word::BITS);
            if carry == 0 {
                break;
            }
        }
        true
    }

    fn total(&self) -> Rational {
        let [positive, negative] = self.0.each_ref().map(|words| IBig::from(UBig::from_words(words)));
        Rational::from_integer(positive - negative)
    }
}

#[derive(Default)]
pub(crate) struct DotProduct {
    multiples: WordMultiples,
    rest: Sum,
}

impl DotProduct {
    #[inline]
    pub fn add(&mut self, factor: &Rational, integer: &IBig) {
        if !self.multiples.try_add(factor, integer) {
            self.multiples.make_room(integer);
            self.rest.add(integer, factor);
        }
    }

    pub fn total(self) -> Rational {
        self.multiples.total() + self.rest.over(&UBig::ONE)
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
    multiples: WordMultiples,
    has_terms: bool,
    /// With the base. Several threads may read at once.
    total: OnceLock<Rational>,
}

/// The factor and the long integer of a product that may wait.
#[inline]
fn as_multiple<'a>(a: &'a Rational, b: &'a Rational) -> Option<(&'a Rational, &'a IBig)> {
    let (short, long) = if a.words().is_some() { (a, b) } else { (b, a) };
    match (short.words(), long.integer()) {
        (Some((_, 1)), Some(Cow::Borrowed(long))) => Some((short, long)),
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
            Some(waiting) if waiting.has_terms => waiting.total.get_or_init(|| waiting.multiples.total() + &self.base),
            _ => &self.base,
        }
    }

    #[inline]
    pub fn set(&mut self, value: Rational) {
        self.base = value;
        if let Some(waiting) = self.waiting.as_mut().filter(|waiting| waiting.has_terms) {
            waiting.multiples.0.iter_mut().for_each(|sum| sum.fill(0));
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
            self.waiting.get_or_insert_default().multiples.make_room(integer);
        }
        self.settled().add_product(a, b);
    }
}
