//! Numbers as model files spell them, and the values that stand for no bound.

use std::io;

use dashu::base::{BitTest, UnsignedAbs};

use super::fault::{FileFault, quoted};
use super::output::unwritable;
use crate::arith::{Rational, UBig, parse_any_length};
use crate::base::{Array, MAX_DIGITS, MAX_EXPONENT, NumberError, keep_headroom, text};

/// A number is written with an exponent where that saves zeros and it would take more characters than this without.
pub(super) const PLAIN_WIDTH: usize = 20;

/// The bits that exponents may add to the numbers of one file, beyond those of the digits that it spells out. A line
/// of ten characters can name a number of 100 kB, so without this a small file could fill any memory.
const MAX_EXPANSION_BITS: usize = 1 << 28;

/// A bound or a side, before it is known which end it is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Extended {
    Finite(Rational),
    /// A decimal that other programs write for infinity.
    Conventional(Rational),
    /// The word for infinity.
    Infinite {
        negative: bool,
    },
}

impl Extended {
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Finite(value) | Self::Conventional(value) => value.sign().is_lt(),
            Self::Infinite { negative } => *negative,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            Self::Conventional(value) => Self::Conventional(-value),
            Self::Infinite { negative } => Self::Infinite { negative: !negative },
        }
    }
}

pub(super) fn is_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

/// Whether a decimal of this value is one that other programs write for infinity.
pub(super) fn is_conventional_infinity(value: &Rational) -> bool {
    let number = |text: &str| text.parse::<Rational>().expect("a literal");
    match value.bits() {
        ..100 => false,
        100 => value.abs() == number("1e30"),
        333 => value.abs() == number("1e100"),
        bits => bits >= 1024 && (number("1e308")..=number("2e308")).contains(&value.abs()),
    }
}

/// The common case, a short decimal with no exponent, in one pass and with no general gcd.
#[inline]
fn short_decimal(text: &[u8]) -> Option<Rational> {
    let (sign, digits) = match text {
        [b'-', rest @ ..] => (-1, rest),
        _ => (1, text),
    };
    if digits.len() > 18 || matches!(digits, [] | [b'.']) {
        return None;
    }
    let (mut integer, mut places) = (0, None);
    for (at, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => integer = integer * 10 + i64::from(byte - b'0'),
            b'.' if places.is_none() => places = Some(digits.len() - at - 1),
            _ => return None,
        }
    }
    Some(Rational::from_decimal(sign * integer, places.unwrap_or(0) as u32))
}

/// Reads the numbers of one file.
#[derive(Debug, Default)]
pub(super) struct NumberReader {
    /// The characters that a number may have beyond [`MAX_DIGITS`].
    extra_length: usize,
    expansion_bits: usize,
    /// How many numbers may have taken memory of their own.
    general_count: usize,
}

impl NumberReader {
    pub fn with_extra_length(extra_length: usize) -> Self {
        Self { extra_length, ..Self::default() }
    }

    #[inline]
    pub fn finite(&mut self, text: &str, line: usize) -> Result<Rational, FileFault> {
        short_decimal(text.as_bytes()).map_or_else(|| self.general(text, line), Ok)
    }

    fn general(&mut self, text: &str, line: usize) -> Result<Rational, FileFault> {
        let limit = MAX_DIGITS.saturating_add(self.extra_length);
        if text.len() > limit {
            return Err(FileFault::new(
                line,
                format!("a number of {} characters is past the limit of {limit}", text.len()),
            ));
        }
        keep_headroom(self.general_count);
        self.general_count += 1;
        let has_decimal_comma = |(before, after)| text!("{before}.{after}").parse::<f64>().is_ok();
        let value = parse_any_length(text.trim_ascii()).map_err(|error| match text.trim_start_matches(['+', '-']) {
            word if is_infinity(word) => FileFault::new(line, "an infinity is allowed only as a bound or a side"),
            _ if text.split_once(',').is_some_and(has_decimal_comma) => {
                FileFault::new(line, format!("{} is not a number: write a decimal point and no comma", quoted(text)))
            }
            _ => FileFault::new(line, error),
        })?;
        // Anything in the range of doubles is free, however many there are.
        self.expansion_bits += value.bits().saturating_sub(4 * text.len() + 1100);
        if self.expansion_bits > MAX_EXPANSION_BITS {
            return Err(FileFault::new(
                line,
                format!("the exponents so far add up to more than {MAX_EXPANSION_BITS} bits"),
            ));
        }
        Ok(value)
    }

    pub fn extended(&mut self, text: &str, line: usize, conventional: bool) -> Result<Extended, FileFault> {
        if is_infinity(text.strip_prefix(['+', '-']).unwrap_or(text)) {
            return Ok(Extended::Infinite { negative: text.starts_with('-') });
        }
        let value = self.finite(text, line)?;
        let is_conventional = conventional && is_conventional_infinity(&value) && !text.contains('/');
        Ok(if is_conventional { Extended::Conventional(value) } else { Extended::Finite(value) })
    }
}

/// The value as digits that do not end in 0, times a power of ten, if it has a finite decimal.
fn as_decimal(value: &Rational) -> Option<(String, i64)> {
    let denominator = value.bottom();
    let twos = denominator.trailing_zeros()?;
    let fives = ((denominator.bit_len() - twos) as f64 / 5_f64.log2()) as usize;
    if UBig::from(5_u8).pow(fives) << twos != denominator {
        return None;
    }
    let places = twos.max(fives);
    let digits = (value.top().unsigned_abs() * UBig::from(5_u8).pow(places - fives)) << (places - twos);
    let mut digits = text!("{}", Rational::from_integer(digits.into()));
    let zeros = digits.len() - digits.trim_end_matches('0').len();
    digits.truncate(digits.len() - zeros);
    Some((digits, zeros as i64 - places as i64))
}

fn within_limit(text: String) -> io::Result<String> {
    if text.len() > MAX_DIGITS { Err(unwritable(NumberError::TooManyDigits(text.len()).to_string())) } else { Ok(text) }
}

/// The exact value, in at most `width` characters if that can be done: as a decimal, which every program reads, where
/// there is one of fair length, and else as a fraction.
pub(super) fn spelled_within(value: &Rational, width: usize) -> io::Result<String> {
    let fraction = text!("{value}");
    let is_plain = value.is_integer() && fraction.len() <= width;
    let decimal = if is_plain { None } else { as_decimal(value) };
    let Some((digits, exponent)) = decimal.filter(|(_, exponent)| exponent.unsigned_abs() <= MAX_EXPONENT) else {
        return within_limit(fraction);
    };
    let (sign, places) = (if value.sign().is_lt() { "-" } else { "" }, exponent.unsigned_abs() as usize);
    let mut forms = Array::new();
    if exponent < 0 && places < digits.len() + width {
        let (whole, part) = digits.split_at(digits.len().saturating_sub(places));
        let zeros = "0".repeat(places - part.len());
        forms.extend([text!("{sign}{whole:0>1}.{zeros}{part}"), text!("{sign}{whole}.{zeros}{part}")]);
    }
    let scientific = text!("{sign}{digits}e{exponent}");
    let fair = if width < PLAIN_WIDTH { width } else { (3 * fraction.len()).min(MAX_DIGITS) };
    let plain = forms.into_iter().find(|form| form.len() <= width.max(digits.len() + 3).min(fair.max(width)));
    within_limit(plain.or((scientific.len() <= fair.max(width)).then_some(scientific)).unwrap_or(fraction))
}

pub(super) fn spelled(value: &Rational) -> io::Result<String> {
    spelled_within(value, PLAIN_WIDTH)
}

/// A finite bound or side: a fraction where a decimal would be read as infinite.
pub(super) fn spelled_limit_within(value: &Rational, width: usize) -> io::Result<String> {
    if is_conventional_infinity(value) {
        return within_limit(text!("{}/{}", value.top(), value.bottom()));
    }
    spelled_within(value, width)
}

pub(super) fn spelled_limit(value: &Rational) -> io::Result<String> {
    spelled_limit_within(value, PLAIN_WIDTH)
}
