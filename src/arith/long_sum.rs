//! A sum of products of big integers, in which each word of a factor takes one pass and, as a rule, no memory.

use dashu::base::Sign;
use dashu::integer::{DoubleWord, Word};

use super::{IBig, UBig};
use crate::base::Array;

/// A sum is longer than its products by the sign, and the carries of all terms there can be.
const EXTRA_WORDS: usize = 2;
/// From this many words in both factors, dashu's products are faster than the schoolbook's.
const SCHOOLBOOK_WORDS: usize = 24;

/// In two's complement, least significant word first.
#[derive(Clone, Debug, Default)]
pub(crate) struct LongSum(Array<Word>);

/// Adds `words` times `factor`. A `mask` of ones complements the sum before and after, which subtracts instead.
#[inline]
fn add_multiple(sum: &mut [Word], words: &[Word], factor: Word, mask: Word) {
    let (low, high) = sum.split_at_mut(words.len());
    let mut carry: Word = 0;
    for (total, &word) in low.iter_mut().zip(words) {
        // The carry comes in last, so that only two additions wait for it.
        let product = DoubleWord::from(word) * DoubleWord::from(factor) + DoubleWord::from(*total ^ mask);
        let (word, over) = (product as Word).overflowing_add(carry);
        (*total, carry) = (word ^ mask, (product >> Word::BITS) as Word + Word::from(over));
    }
    for total in high {
        let (word, over) = (*total ^ mask).overflowing_add(carry);
        (*total, carry) = (word ^ mask, over.into());
        if !over {
            break;
        }
    }
}

impl LongSum {
    fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|top| top >> (Word::BITS - 1) == 1)
    }

    /// For products of this many words.
    #[inline]
    pub(super) fn make_room(&mut self, words: usize) {
        if self.0.len() < words + EXTRA_WORDS {
            self.0.resize(words + EXTRA_WORDS, Word::from(self.is_negative()).wrapping_neg());
        }
    }

    /// Adds the product, unless `factor` passes a word or there is no room. It cannot panic.
    #[inline]
    pub(super) fn try_add(&mut self, factor: i64, integer: &IBig) -> bool {
        let Some(size) = Word::try_from(factor.unsigned_abs()).ok() else { return false };
        let (sign, words) = integer.as_sign_words();
        let has_room = self.0.len() > words.len() + EXTRA_WORDS;
        if has_room {
            add_multiple(&mut self.0, words, size, Word::from((sign == Sign::Negative) != (factor < 0)).wrapping_neg());
        }
        has_room
    }

    #[inline]
    pub fn add_product(&mut self, a: &IBig, b: &IBig) {
        let ((a_sign, a_words), (b_sign, b_words)) = (a.as_sign_words(), b.as_sign_words());
        match a_words.len().min(b_words.len()) {
            SCHOOLBOOK_WORDS.. => self.add_long_product(a, b),
            _ => self.add_words(a_sign != b_sign, a_words, b_words),
        }
    }

    /// The same for `b` without its lowest `skipped` words.
    pub(super) fn add_leading_product(&mut self, a: &IBig, b: &IBig, skipped: usize) {
        let ((a_sign, a_words), (b_sign, b_words)) = (a.as_sign_words(), b.as_sign_words());
        self.add_words(a_sign != b_sign, a_words, b_words.get(skipped..).unwrap_or_default());
    }

    #[inline]
    pub(super) fn add_words(&mut self, negative: bool, a: &[Word], b: &[Word]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        self.make_room(short.len() + long.len());
        for (place, &factor) in short.iter().enumerate().filter(|entry| *entry.1 != 0) {
            add_multiple(&mut self.0[place..], long, factor, Word::from(negative).wrapping_neg());
        }
    }

    #[inline(never)]
    fn add_long_product(&mut self, a: &IBig, b: &IBig) {
        self.add_product(&IBig::ONE, &(a * b));
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    pub fn total(&self) -> IBig {
        match self.is_negative() {
            false if self.0.is_empty() => IBig::ZERO,
            true => !IBig::from(UBig::from_words(&self.0.iter().map(|word| !word).collect::<Array<_>>())),
            false => UBig::from_words(&self.0).into(),
        }
    }
}
