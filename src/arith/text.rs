//! Rationals as text: integers, decimals and fractions are read exactly.

use std::fmt;
use std::str::FromStr;

use dashu::base::{BitTest, UnsignedAbs};

use super::{IBig, Rational, UBig};
use crate::base::{MAX_DIGITS, MAX_EXPONENT, NumberError, require_memory, text};

/// A number of up to this many bytes is converted within the headroom that every loop keeps.
const SHORT_BYTES: usize = 1 << 11;
/// The memory that dashu takes to change a number's base and to reduce it, as a generous multiple of its size.
const WORKSPACE: usize = 64;

/// Stops while that is still clean: dashu prints when it is refused memory, and for a long number may abort.
fn require_workspace(bits: usize) {
    if bits / 8 > SHORT_BYTES {
        require_memory((bits / 8).saturating_mul(WORKSPACE));
    }
}

fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

fn split_sign(text: &str) -> (bool, &str) {
    text.strip_prefix('-').map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest))
}

fn parse_decimal(text: &str, whole: &str) -> Result<Rational, NumberError> {
    let malformed = || NumberError::Malformed(excerpt(whole));
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (negative, text) = split_sign(text);
    let marker = text.bytes().position(|byte| matches!(byte, b'e' | b'E' | b'd' | b'D'));
    let mantissa = &text[..marker.unwrap_or(text.len())];
    let point = mantissa.bytes().position(|byte| byte == b'.');
    let (before, after) = point.map_or((mantissa, ""), |at| (&mantissa[..at], &mantissa[at + 1..]));
    if before.len() + after.len() == 0 || !digits(before) || !digits(after) {
        return Err(malformed());
    }
    let mut exponent = -(after.len() as i64);
    if let Some(at) = marker {
        let (downwards, size) = split_sign(&text[at + 1..]);
        if size.is_empty() || !digits(size) {
            return Err(malformed());
        }
        let size = size.parse::<u64>().ok().filter(|&size| size <= MAX_EXPONENT);
        let size = size.ok_or_else(|| NumberError::ExponentTooLarge(excerpt(whole)))? as i64;
        exponent += if downwards { -size } else { size };
    }
    let value = if before.len() + after.len() <= 18 && (-18..=0).contains(&exponent) {
        let integer = before.bytes().chain(after.bytes()).fold(0, |n, digit| n * 10 + i64::from(digit - b'0'));
        Rational::new(integer, 10_i64.pow(exponent.unsigned_abs() as u32))?
    } else {
        require_workspace((mantissa.len() + exponent.unsigned_abs() as usize) * 4);
        times_ten_to(text!("{before}{after}").parse().map_err(|_| malformed())?, exponent)
    };
    Ok(if negative { -value } else { value })
}

fn times_ten_to(integer: IBig, exponent: i64) -> Rational {
    let power = UBig::from(10_u8).pow(exponent.unsigned_abs() as usize);
    if exponent >= 0 { Rational::from_integer(integer * power) } else { Rational::from_parts(integer, power) }
}

/// Reads `12`, `-0.1`, `1e-30`, Fortran's `2.5D3`, or a fraction of two such numbers, between optional white space.
impl FromStr for Rational {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        match text.trim_ascii() {
            text if text.len() > MAX_DIGITS => Err(NumberError::TooManyDigits(text.len())),
            text => parse_any_length(text),
        }
    }
}

/// As [`FromStr`], for a caller that has a limit of its own. Reducing a fraction takes time quadratic in its length.
pub(crate) fn parse_any_length(text: &str) -> Result<Rational, NumberError> {
    match text.bytes().position(|byte| byte == b'/') {
        Some(at) => parse_decimal(&text[..at], text)?.checked_div(&parse_decimal(&text[at + 1..], text)?),
        None => parse_decimal(text, text),
    }
}

/// Writes the reduced fraction, or the bare integer.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.words() {
            Some((n, 1)) => n.fmt(f),
            _ if f.width().is_some() || f.precision().is_some() => f.pad(&text!("{self}")),
            Some((n, d)) => write!(f, "{n}/{d}"),
            None => {
                require_workspace(self.bits());
                let value = self.big();
                write!(f, "{}", value.numerator())?;
                if self.is_integer() { Ok(()) } else { write!(f, "/{}", value.denominator()) }
            }
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Rational {
    /// For a message: the fraction if it is short, and else a decimal.
    pub(crate) fn brief(&self) -> String {
        if self.bits() <= 128 { self.to_string() } else { self.to_decimal(17) }
    }

    /// A decimal rounded to `digits` significant digits (at least one), such as `20936.5` or `1.25e-400`.
    pub fn to_decimal(&self, digits: usize) -> String {
        if self.is_zero() {
            return "0".into();
        }
        let digits = digits.clamp(1, MAX_DIGITS);
        require_workspace(self.bits() + 4 * digits);
        let (top, bottom) = (self.top().unsigned_abs(), self.bottom());
        // An underestimate of the leading digit's place, raised until the rounded number has no digit too many.
        let binary = top.bit_len() as f64 - bottom.bit_len() as f64 - 1.0;
        let mut place = (binary * std::f64::consts::LOG10_2).floor() as i64 - 1;
        let text = loop {
            let shift = digits as i64 - 1 - place;
            let power = UBig::from(10_u8).pow(shift.unsigned_abs() as usize);
            let (a, b) = if shift >= 0 { (&top * power, bottom.clone()) } else { (top.clone(), &bottom * power) };
            let text = (((a << 1) + &b) / (b << 1)).to_string();
            if text.len() <= digits {
                break text;
            }
            place += 1;
        };
        let (sign, text) = (if self.sign().is_lt() { "-" } else { "" }, text.trim_end_matches('0'));
        let with_point = |at: usize| match text.split_at(at.min(text.len())) {
            (before, "") => format!("{sign}{before:0<at$}"),
            (before, after) => format!("{sign}{before}.{after}"),
        };
        match usize::try_from(place) {
            Ok(place) if place < digits => with_point(place + 1),
            Err(_) if place >= -5 => format!("{sign}0.{}{text}", "0".repeat((-place - 1) as usize)),
            _ => format!("{}e{place}", with_point(1)),
        }
    }
}
