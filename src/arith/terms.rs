//! A linear form held compactly: sorted 32-bit columns, and integer coefficients over one denominator.

use std::ops::Range;

use dashu::base::BitTest;
use dashu::integer::Word;

use super::{IBig, LongCombination, LongSum, Lookup, Rational, UBig, Vector, quotient_to_f64};
use crate::base::Array;

/// Bounds on a product read this many words of a vector's fractions, and only for a form of this many terms.
const LEADING_WORDS: usize = 4;
const LEAST_BOUNDED_TERMS: usize = 16;

/// Nonzero numerators over their least common denominator, in the first of these forms that holds them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Coefficients {
    Ones,
    Words { numerators: Array<i64>, denominator: i64 },
    Big { numerators: Array<IBig>, denominator: UBig },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    /// Strictly increasing.
    pub columns: Array<u32>,
    pub coefficients: Coefficients,
}

impl Terms {
    /// From nonzero integers over their least common denominator.
    pub fn from_words(columns: Array<u32>, numerators: Array<i64>, denominator: i64) -> Self {
        let coefficients = if denominator == 1 && numerators.iter().all(|&n| n == 1) {
            Coefficients::Ones
        } else {
            Coefficients::Words { numerators: numerators.fitted(), denominator }
        };
        Self { columns: columns.fitted(), coefficients }
    }

    /// From a vector over its least common denominator.
    pub fn from_vector(vector: &Vector) -> Self {
        let words: Result<Array<i64>, _> = vector.numerators().iter().map(i64::try_from).collect();
        match (words, i64::try_from(vector.denominator())) {
            (Ok(numerators), Ok(denominator)) => Self::from_words(vector.indices().into(), numerators, denominator),
            _ => Self {
                columns: vector.indices().into(),
                coefficients: Coefficients::Big {
                    numerators: vector.numerators().into(),
                    denominator: vector.denominator().clone(),
                },
            },
        }
    }

    /// For merging: gives the places from `from` on whose columns are before `column`, and moves `from` past `column`.
    pub fn pass(&self, from: &mut usize, column: u32) -> Range<usize> {
        let before = *from..*from + self.columns[*from..].iter().take_while(|&&other| other < column).count();
        *from = before.end + usize::from(self.columns.get(before.end) == Some(&column));
        before
    }

    /// Whether all coefficients are integers of one word.
    #[inline]
    pub fn is_integral(&self) -> bool {
        matches!(self.coefficients, Coefficients::Ones | Coefficients::Words { denominator: 1, .. })
    }

    /// These terms with other values at some increasing columns, if old and new are all integers of one word.
    pub fn with_integers(&self, changes: &[(u32, Rational)]) -> Option<Self> {
        let integer = |value: &Rational| value.words().filter(|words| words.1 == 1).map(|words| words.0);
        if !self.is_integral() || changes.iter().any(|change| integer(&change.1).is_none()) {
            return None;
        }
        let most = self.columns.len() + changes.len();
        let (mut merged, mut from) = ((Array::with_capacity(most), Array::with_capacity(most)), 0);
        let copy = |places: Range<usize>, (columns, numerators): &mut (Array<u32>, Array<i64>)| {
            columns.extend_from_slice(&self.columns[places.clone()]);
            match &self.coefficients {
                Coefficients::Words { numerators: old, .. } => numerators.extend_from_slice(&old[places]),
                _ => numerators.resize(columns.len(), 1),
            }
        };
        for (column, value) in changes {
            copy(self.pass(&mut from, *column), &mut merged);
            if !value.is_zero() {
                merged.0.push(*column);
                merged.1.push(integer(value)?);
            }
        }
        copy(from..self.columns.len(), &mut merged);
        Some(Self::from_words(merged.0, merged.1, 1))
    }

    #[inline]
    pub fn numerator(&self, place: usize) -> IBig {
        match &self.coefficients {
            Coefficients::Ones => IBig::ONE,
            Coefficients::Words { numerators, .. } => numerators[place].into(),
            Coefficients::Big { numerators, .. } => numerators[place].clone(),
        }
    }

    /// The numerator, where all of them and the denominator fit a word.
    #[inline]
    pub fn word(&self, place: usize) -> Option<i64> {
        match &self.coefficients {
            Coefficients::Ones => Some(1),
            Coefficients::Words { numerators, .. } => Some(numerators[place]),
            Coefficients::Big { .. } => None,
        }
    }

    pub fn denominator(&self) -> UBig {
        match &self.coefficients {
            Coefficients::Ones => UBig::ONE,
            Coefficients::Words { denominator, .. } => denominator.unsigned_abs().into(),
            Coefficients::Big { denominator, .. } => denominator.clone(),
        }
    }

    pub fn value(&self, place: usize) -> Rational {
        match &self.coefficients {
            Coefficients::Ones => Rational::ONE,
            Coefficients::Words { numerators, denominator: 1 } => numerators[place].into(),
            _ => Rational::from_parts(self.numerator(place), self.denominator()),
        }
    }

    /// Whether both have the same coefficients on the columns up to `last`.
    pub fn agrees_up_to(&self, other: &Self, last: u32) -> bool {
        let [count, others] = [self, other].map(|terms| terms.columns.partition_point(|&column| column <= last));
        self.columns[..count] == other.columns[..others] && (0..count).all(|at| self.value(at) == other.value(at))
    }

    /// A finite guess at a coefficient.
    #[inline]
    pub fn double(&self, place: usize) -> f64 {
        match &self.coefficients {
            Coefficients::Ones => 1.0,
            Coefficients::Words { numerators, denominator } => numerators[place] as f64 / *denominator as f64,
            Coefficients::Big { numerators, denominator } => quotient_to_f64(&numerators[place], denominator, 0),
        }
    }

    /// No numerator is larger in size than 2 to this power.
    pub fn numerator_bits(&self) -> usize {
        match &self.coefficients {
            Coefficients::Ones => 0,
            Coefficients::Words { numerators, .. } => {
                numerators.iter().fold(0, |all, n| all | n.unsigned_abs()).bit_len()
            }
            Coefficients::Big { numerators, .. } => numerators.iter().map(|n| n.bit_len() + 1).max().unwrap_or(0),
        }
    }

    /// The sum of our numerators times those of `vector`, whose indices `lookup` holds.
    pub fn dot(&self, vector: &Vector, lookup: &Lookup<'_>) -> IBig {
        let (mut words, mut rest) = (0_i128, LongCombination::default());
        let mut add_big = |place: usize, entry| match &self.coefficients {
            Coefficients::Ones => rest.add(&IBig::ONE, entry),
            Coefficients::Words { numerators, .. } => rest.add(&numerators[place].into(), entry),
            Coefficients::Big { numerators, .. } => rest.add(&numerators[place], entry),
        };
        let add_big: &mut dyn FnMut(usize, _) = &mut add_big; // out of line, which keeps the loop short
        lookup.meet(&self.columns, |place, at| {
            let entry = &vector.numerators()[at];
            let product = self.word(place).zip(i64::try_from(entry).ok()).map(|(a, x)| i128::from(a) * i128::from(x));
            match product.and_then(|product| words.checked_add(product)) {
                Some(sum) => words = sum,
                None => add_big(place, entry),
            }
        });
        rest.total() + IBig::from(words)
    }

    /// Two integers between which [`Terms::dot`] lies, from the leading words of `vector`. `None` unless both the form
    /// and the vector's entries are so long that this is far less work.
    pub fn dot_bounds(&self, vector: &Vector, lookup: &Lookup<'_>) -> Option<[IBig; 2]> {
        let skipped = vector.denominator().as_words().len().checked_sub(LEADING_WORDS)?;
        if skipped < 4 * LEADING_WORDS || self.columns.len() < LEAST_BOUNDED_TERMS {
            return None;
        }
        let mut sum = LongSum::default();
        lookup.meet(&self.columns, |place, at| match &self.coefficients {
            Coefficients::Big { numerators, .. } => {
                sum.add_leading_product(&numerators[place], &vector.numerators()[at], skipped)
            }
            _ => sum.add_leading_product(&self.numerator(place), &vector.numerators()[at], skipped),
        });
        // Each entry has lost less than one unit of its last word.
        let (sum, error) = (sum.total(), IBig::from(self.columns.len()) << self.numerator_bits());
        Some([&sum - &error, sum + error].map(|bound| bound << (skipped * Word::BITS as usize)))
    }

    /// A guess at the form's value at `values`, whose indices `lookup` holds, and the sum of its terms' sizes.
    pub fn dot_doubles(&self, values: &[f64], lookup: &Lookup<'_>) -> (f64, f64) {
        let (mut sum, mut size) = (0.0, 0.0);
        lookup.meet(&self.columns, |place, at| {
            let term = self.double(place) * values[at];
            (sum, size) = (sum + term, size + term.abs());
        });
        (sum, size)
    }

    /// As [`Terms::dot_doubles`], at a dense `x`. It takes no branch on which entries are 0.
    pub fn dot_dense(&self, x: &[f64]) -> (f64, f64) {
        let add = |(sum, size): (f64, f64), term: f64| (sum + term, size + term.abs());
        let values = self.columns.iter().map(|&column| x[column as usize]);
        match &self.coefficients {
            Coefficients::Ones => values.fold((0.0, 0.0), add),
            Coefficients::Words { numerators, denominator } => {
                let (sum, size) = values.zip(numerators).map(|(value, &n)| value * n as f64).fold((0.0, 0.0), add);
                (sum / *denominator as f64, size / *denominator as f64)
            }
            Coefficients::Big { .. } => {
                let nonzero = values.enumerate().filter(|entry| entry.1 != 0.0);
                nonzero.map(|(place, value)| value * self.double(place)).fold((0.0, 0.0), add)
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&*self.columns)
            + match &self.coefficients {
                Coefficients::Ones => 0,
                Coefficients::Words { numerators, .. } => size_of_val(&**numerators),
                Coefficients::Big { numerators, .. } => {
                    numerators.iter().map(|n| size_of_val(n) + n.bit_len() / 8).sum()
                }
            }
    }
}
