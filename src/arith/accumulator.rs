//! Long exact sums, held in the narrowest integers that cannot overflow.

use std::cmp::Ordering;
use std::ops::{AddAssign, Mul};

use dashu::base::BitTest;

use super::{Coefficients, Expired, IBig, LongCombination, Pace, Rational, Terms, Transposition, UBig, lcm};
use crate::base::{Array, array};

/// A dense integer combination of the numerators of linear forms.
#[derive(Clone, Debug)]
pub(crate) enum Accumulator {
    Words(Array<i64>),
    DoubleWords(Array<i128>),
    Big(Array<IBig>),
}

impl Accumulator {
    /// The sum of `weight * numerators` over `forms`, whose columns are all below `len`.
    pub fn combine(len: usize, forms: &[(&Terms, IBig)], pace: &Pace) -> Result<Self, Expired> {
        // No entry can reach 2^bits in size, which is what makes the plain operators below safe.
        let term_bits = forms.iter().map(|(terms, weight)| terms.numerator_bits() + weight.bit_len() + 1).max();
        let bits = term_bits.unwrap_or(0) + forms.len().bit_len();
        let work = forms.iter().map(|(terms, _)| terms.columns.len()).sum::<usize>();
        pace.afford(len * 8 + len.min(work) * (bits / 8))?;
        Ok(match bits {
            ..=62 => Self::Words(sum_forms(len, forms, work, pace, add_narrow)?),
            63..=126 => Self::DoubleWords(sum_forms(len, forms, work, pace, add_narrow)?),
            127..=319 => Self::Big(sum_forms(len, forms, work * (8 + bits / 64), pace, add_big)?),
            _ => Self::Big(sum_by_columns(len, forms, work * (8 + bits / 64), pace)?),
        })
    }

    /// The entry at `index`, if the accumulator is not made of big integers.
    #[inline]
    pub fn narrow(&self, index: usize) -> Option<i128> {
        match self {
            Self::Words(sums) => Some(sums[index].into()),
            Self::DoubleWords(sums) => Some(sums[index]),
            Self::Big(_) => None,
        }
    }

    pub fn sign(&self, index: usize) -> Ordering {
        if let Self::Big(sums) = self { sums[index].cmp(&IBig::ZERO) } else { self.narrow(index).cmp(&Some(0)) }
    }

    pub fn get(&self, index: usize) -> IBig {
        match self {
            Self::Words(sums) => sums[index].into(),
            Self::DoubleWords(sums) => sums[index].into(),
            Self::Big(sums) => sums[index].clone(),
        }
    }
}

/// The places of one form whose columns fall in the part of the sums that starts at `offset`.
struct Stretch<'a> {
    terms: &'a Terms,
    places: std::ops::Range<usize>,
    offset: usize,
}

fn sum_forms<T: Clone + Default + Send>(
    len: usize,
    forms: &[(&Terms, IBig)],
    work: usize,
    pace: &Pace,
    add: impl Fn(&mut [T], Stretch<'_>, &IBig) + Sync,
) -> Result<Array<T>, Expired> {
    let mut sums = array![T::default(); len];
    let parts = pace.split(&mut sums, work, |offset, part| {
        for (terms, weight) in forms {
            pace.poll()?;
            let place_of = |column: usize| terms.columns.partition_point(|&j| (j as usize) < column);
            let whole = part.len() == len;
            let places = if whole { 0..terms.columns.len() } else { place_of(offset)..place_of(offset + part.len()) };
            add(part, Stretch { terms, places, offset }, weight);
        }
        Ok(())
    });
    parts.into_iter().collect::<Result<(), _>>().map(|()| sums)
}

fn add_narrow<T>(sums: &mut [T], Stretch { terms, places, offset }: Stretch<'_>, weight: &IBig)
where
    T: Copy + From<i64> + for<'a> TryFrom<&'a IBig> + AddAssign + Mul<Output = T>,
{
    let narrow = |value: &IBig| T::try_from(value).ok().expect("the width was chosen to hold every term");
    let weight = narrow(weight);
    let columns = terms.columns[places.clone()].iter().map(|&j| j as usize - offset);
    match &terms.coefficients {
        Coefficients::Ones => columns.for_each(|j| sums[j] += weight),
        Coefficients::Words { numerators, .. } => {
            columns.zip(&numerators[places]).for_each(|(j, &a)| sums[j] += weight * T::from(a));
        }
        Coefficients::Big { numerators, .. } => {
            columns.zip(&numerators[places]).for_each(|(j, a)| sums[j] += weight * narrow(a));
        }
    }
}

fn add_big(sums: &mut [IBig], Stretch { terms, places, offset }: Stretch<'_>, weight: &IBig) {
    for place in places {
        let sum = &mut sums[terms.columns[place] as usize - offset];
        match terms.word(place) {
            Some(1) => *sum += weight,
            Some(-1) => *sum -= weight,
            _ => *sum += weight * terms.numerator(place),
        }
    }
}

/// For long weights. Each sum is formed at once, from the forms that have its column.
fn sum_by_columns(len: usize, forms: &[(&Terms, IBig)], work: usize, pace: &Pace) -> Result<Array<IBig>, Expired> {
    let columns = Transposition::new(len, forms.iter().map(|form| form.0), pace)?;
    let mut sums = array![IBig::ZERO; len];
    pace.fill(&mut sums, work, |column, sum| {
        let mut combination = LongCombination::default();
        for (form, place) in columns.of(column) {
            let (terms, weight) = &forms[form];
            match &terms.coefficients {
                Coefficients::Big { numerators, .. } => combination.add(&numerators[place], weight),
                _ => combination.add(&terms.numerator(place), weight),
            }
        }
        *sum = combination.total();
    })?;
    Ok(sums)
}

/// `a·b` in 192 bits, as a pair that compares as the products do.
#[inline]
pub(crate) fn long_product(a: i128, b: i64) -> (i128, u64) {
    let low = i128::from(a as u64) * i128::from(b);
    ((a >> 64) * i128::from(b) + (low >> 64), low as u64)
}

/// A sum of integer multiples of rationals that reduces once, at the end.
pub(crate) struct Sum {
    numerator: IBig,
    denominator: UBig,
    /// Integer terms are summed apart, while machine words hold them.
    words: i128,
}

impl Default for Sum {
    fn default() -> Self {
        Self { numerator: IBig::ZERO, denominator: UBig::ONE, words: 0 }
    }
}

impl Sum {
    /// Adds `multiple * value`.
    #[inline]
    pub fn add(&mut self, multiple: &IBig, value: &Rational) {
        let in_words = || match value.words()? {
            (integer, 1) => self.words.checked_add(i128::try_from(multiple).ok()?.checked_mul(integer.into())?),
            _ => None,
        };
        match in_words() {
            Some(words) => self.words = words,
            None if value.is_zero() => {}
            None => self.add_fraction(multiple, value.top(), value.bottom()),
        }
    }

    /// Adds `multiple * other`.
    pub fn absorb(&mut self, multiple: &IBig, other: Self) {
        let (top, bottom) = other.into_fraction();
        self.add_fraction(multiple, top, bottom);
    }

    /// Adds `multiple * top / bottom`.
    pub fn add_fraction(&mut self, multiple: &IBig, top: IBig, bottom: UBig) {
        if bottom == self.denominator {
            self.numerator += multiple * top;
            return;
        }
        let common = lcm(&self.denominator, &bottom);
        if common != self.denominator {
            self.numerator *= &common / &self.denominator;
        }
        self.numerator += multiple * (top * (&common / bottom));
        self.denominator = common;
    }

    /// The sum divided by `divisor`.
    pub fn over(self, divisor: &UBig) -> Rational {
        let (top, bottom) = self.into_fraction();
        Rational::from_parts(top, bottom * divisor)
    }

    fn into_fraction(self) -> (IBig, UBig) {
        (self.numerator + IBig::from(self.words) * &self.denominator, self.denominator)
    }
}
