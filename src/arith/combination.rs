//! A sum of short multiples of long integers, in vector instructions.
//!
//! Those multiply only halves of words, and cannot carry. So the factors are cut into pieces so short that all their
//! products with one half of a word sum within a word, and the carries wait until the end.

use std::cmp::Ordering;

use dashu::base::{BitTest, Sign, UnsignedAbs};
use dashu::integer::{DoubleWord, Word};

use super::{IBig, LongSum, UBig, vectorised};
use crate::base::{Array, array};

/// An integer of fewer words, or a factor of more, is left to scalar instructions.
const LEAST_LONG_WORDS: usize = 24;
const MOST_FACTOR_WORDS: usize = 23;
/// The words of the longest integer from which a sign is first sought.
const LEADING_WORDS: usize = 3;
/// The terms that are summed together. Twice as many would take a bit off each piece.
const ROUND: usize = 126;
/// The terms that share a pass.
const ABREAST: usize = 4;

const HALF: u32 = Word::BITS / 2;
const LOW_HALF: Word = (1 << HALF) - 1;
/// A plane is one piece of each factor. They sum to less than 2 to this power.
const PLANE_BITS: usize = HALF as usize;

struct LongMultiple<'a> {
    factor: UBig,
    words: &'a [Word],
    /// All ones if it is subtracted.
    mask: Word,
}

/// A piece of a factor, with the words and the mask of its term.
type Strand<'a> = (Word, &'a [Word], Word);

#[derive(Default)]
pub(crate) struct LongCombination<'a> {
    multiples: Array<LongMultiple<'a>>,
    rest: LongSum,
}

#[inline(always)]
fn add_abreast<const N: usize>(low: &mut [Word], high: &mut [Word], strands: &[Strand<'_>]) {
    let (len, strands) = (low.len(), &strands[..N]);
    let high = &mut high[..len];
    let strands: [_; N] = std::array::from_fn(|k| (strands[k].0, &strands[k].1[..len], strands[k].2));
    for i in 0..len {
        let (mut lower, mut upper) = (low[i], high[i]);
        for (piece, words, mask) in strands {
            lower += ((words[i] ^ mask) & LOW_HALF) * (piece & LOW_HALF);
            upper += ((words[i] ^ mask) >> HALF) * (piece & LOW_HALF);
        }
        (low[i], high[i]) = (lower, upper);
    }
}

vectorised! {
    /// Adds each piece times the lower and the upper halves of its masked words, as far as `low` goes.
    fn add_strands(low: &mut [Word], high: &mut [Word], strands: &[Strand<'_>]) {
        match strands.len() {
            1 => add_abreast::<1>(low, high, strands),
            2 => add_abreast::<2>(low, high, strands),
            3 => add_abreast::<3>(low, high, strands),
            _ => add_abreast::<ABREAST>(low, high, strands),
        }
    }
}

vectorised! {
    /// Writes the sums of lower and upper halves times 2 to the power `bits`, each as small as two products of a piece.
    fn raise(old: [&[Word]; 2], new: [&mut [Word]; 2], bits: usize) {
        let (len, [new_low, new_high]) = (old[0].len(), new);
        let (low, high, new_low, new_high) = (old[0], &old[1][..len], &mut new_low[..len], &mut new_high[..len]);
        for i in 0..len {
            new_high[i] = ((high[i] & LOW_HALF) + (low[i] >> HALF)) << bits;
        }
        new_low[0] = (low[0] & LOW_HALF) << bits;
        for ((new, low), below) in new_low[1..].iter_mut().zip(&low[1..]).zip(high) {
            *new = ((low & LOW_HALF) + (below >> HALF)) << bits;
        }
    }
}

/// Up to half a word of `factor`, from bit `start` on.
fn piece(factor: &UBig, start: usize, bits: usize) -> Word {
    let word =
        |at: usize| DoubleWord::from(factor.as_words().get(start / Word::BITS as usize + at).copied().unwrap_or(0));
    ((word(1) << Word::BITS | word(0)) >> (start % Word::BITS as usize)) as Word & ((1 << bits) - 1)
}

/// The sum of up to a [`ROUND`] of multiples, the longest first.
fn sum_round(multiples: &[LongMultiple<'_>]) -> IBig {
    let bits = multiples.iter().map(|multiple| &multiple.factor).sum::<UBig>().bit_len();
    let width = PLANE_BITS - (multiples.len() + 2).next_power_of_two().ilog2() as usize;
    let top = bits.saturating_sub(PLANE_BITS).div_ceil(width);
    let len = multiples[0].words.len() + bits / Word::BITS as usize + 1;
    let mut memory = array![0; if top == 0 { 2 * len } else { 4 * len }];
    let (mut sums, mut spare) = memory.split_at_mut(2 * len);
    let mut strands = Array::with_capacity(multiples.len());
    for plane in (0..=top).rev() {
        if plane < top {
            raise(sums.split_at(len).into(), spare.split_at_mut(len).into(), width);
            std::mem::swap(&mut sums, &mut spare);
        }
        let piece = |factor| piece(factor, plane * width, if plane == top { PLANE_BITS } else { width });
        strands.clear();
        strands.extend(multiples.iter().map(|it| (piece(&it.factor), it.words, it.mask)).filter(|it| it.0 != 0));
        let (low, high) = sums.split_at_mut(len);
        for abreast in strands.chunks(ABREAST) {
            let shared = abreast[abreast.len() - 1].1.len();
            add_strands(&mut low[..shared], high, abreast);
            for &(piece, words, mask) in abreast {
                if words.len() > shared {
                    add_strands(&mut low[shared..words.len()], &mut high[shared..], &[(piece, &words[shared..], mask)]);
                }
                // Minus x is its complement, which goes on in ones, plus 1.
                if mask != 0 {
                    low[0] += piece;
                    low[words.len()..]
                        .iter_mut()
                        .chain(&mut high[words.len()..])
                        .for_each(|sum| *sum += piece * LOW_HALF);
                }
            }
        }
    }
    let ((total, high), mut carry) = (sums.split_at_mut(len), 0);
    for (total, &mut high) in total.iter_mut().zip(high) {
        let (sum, over) = total.overflowing_add(high << HALF);
        let (sum, again) = sum.overflowing_add(carry);
        (*total, carry) = (sum, (high >> HALF) + Word::from(over) + Word::from(again));
    }
    if total[len - 1].cast_signed() >= 0 {
        return UBig::from_words(total).into();
    }
    total.iter_mut().for_each(|word| *word = !*word);
    !IBig::from(UBig::from_words(total))
}

impl<'a> LongCombination<'a> {
    #[inline]
    pub fn add(&mut self, factor: &IBig, integer: &'a IBig) {
        let ((factor_sign, factor_words), (sign, words)) = (factor.as_sign_words(), integer.as_sign_words());
        if words.len() < LEAST_LONG_WORDS || factor_words.len() > MOST_FACTOR_WORDS {
            return self.rest.add_product(factor, integer);
        }
        let mask = Word::from(factor_sign * sign == Sign::Negative).wrapping_neg();
        self.multiples.push(LongMultiple { factor: factor.unsigned_abs(), words, mask });
    }

    /// The sign of the total. Unless the terms nearly cancel, their leading words tell it.
    pub fn sign(self) -> Ordering {
        if let Some(longest) = self.multiples.iter().map(|multiple| multiple.words.len()).max() {
            let (skipped, mut leading) = (longest - LEADING_WORDS, LongSum::default());
            for LongMultiple { factor, words, mask } in &self.multiples {
                leading.add_words(*mask != 0, factor.as_words(), words.get(skipped..).unwrap_or_default());
            }
            // Each integer has lost less than one unit of its last word, and so has the rest.
            let error = self.multiples.iter().map(|multiple| &multiple.factor).sum::<UBig>() + UBig::ONE;
            let leading = leading.total() + (self.rest.total() >> (skipped * Word::BITS as usize));
            if (&leading).unsigned_abs() > error {
                return leading.cmp(&IBig::ZERO);
            }
        }
        self.total().cmp(&IBig::ZERO)
    }

    #[inline]
    pub fn total(mut self) -> IBig {
        self.multiples.sort_unstable_by_key(|multiple| std::cmp::Reverse(multiple.words.len()));
        self.multiples.chunks(ROUND).fold(self.rest.total(), |sum, round| sum + sum_round(round))
    }
}
