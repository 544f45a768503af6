//! Division that is expected to leave no remainder, from the lowest word up, after Jebelean. It guesses no quotients.

use dashu::base::UnsignedAbs;
use dashu::integer::{DoubleWord, Word};

use super::{IBig, UBig};
use crate::base::Array;

/// Divides `words` in place by an odd `divisor` of as many words as there are `carries`, which start at 0, and tells
/// whether that was exact.
#[inline(always)]
fn divide(words: &mut [Word], divisor: &[Word], carries: &mut [Word]) -> bool {
    let newton = |x: Word, _| x.wrapping_mul((2 as Word).wrapping_sub(x.wrapping_mul(divisor[0])));
    let (inverse, divisor) = ((0..6).fold(1, newton), &divisor[..carries.len()]);
    // The divisor times the quotient so far is the words so far, with the carries above them.
    for word in words {
        *word = word.wrapping_sub(carries[0]).wrapping_mul(inverse);
        let mut over = 0;
        for k in 0..carries.len() {
            let sum = DoubleWord::from(*word) * DoubleWord::from(divisor[k]) + DoubleWord::from(carries[k]) + over;
            if k > 0 {
                carries[k - 1] = sum as Word;
            }
            over = sum >> Word::BITS;
        }
        carries[carries.len() - 1] = over as Word;
    }
    carries.iter().all(|&carry| carry == 0)
}

/// `value` over a short `divisor` that is not 0, or `value` back if that is no integer.
pub(crate) fn exact_quotient(value: IBig, divisor: &IBig) -> Result<IBig, IBig> {
    let twos = divisor.trailing_zeros().expect("the divisor is not 0");
    let odd = divisor.unsigned_abs() >> twos;
    if value.trailing_zeros().is_some_and(|own| own < twos) {
        return Err(value);
    }
    if odd.is_one() {
        return Ok((value >> twos) * divisor.sign());
    }
    let (sign, words) = value.as_sign_words();
    let (words, shift) = (words.get(twos / Word::BITS as usize..).unwrap_or_default(), twos as u32 % Word::BITS);
    let mut quotient = Array::from(words);
    for (word, &above) in quotient.iter_mut().zip(words.iter().skip(1)) {
        *word = *word >> shift | above << 1 << (Word::BITS - 1 - shift);
    }
    quotient.last_mut().into_iter().for_each(|word| *word >>= shift);
    let is_exact = match odd.as_words() {
        odd @ [_] => divide(&mut quotient, odd, &mut [0; 1]),
        odd @ [_, _] => divide(&mut quotient, odd, &mut [0; 2]),
        odd @ [_, _, _] => divide(&mut quotient, odd, &mut [0; 3]),
        odd => divide(&mut quotient, odd, &mut Array::filled(0, odd.len())),
    };
    if is_exact { Ok(UBig::from_words(&quotient) * (sign * divisor.sign())) } else { Err(value) }
}
