//! The one way in for numbers: a tagged view of the caller's array, read entry by entry with no copy.

use std::ffi::{CStr, c_char, c_void};

use super::rational::olp_rational;
use super::text::{BoundSide, infinite_text, number_in_text};
use crate::base::keep_headroom;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{array, input};
use crate::{Bounds, Rational, Sense};

/// A view of an array of numbers, such as `{OLP_DOUBLE, costs}`. The call that takes it says how long it is.
///
/// As bounds or sides, a NULL view means none at all, and each format has its own way to say "no bound" for one
/// entry. An infinity on the wrong side, or anywhere but in a bound, a side or a cutoff, is `OLP_ERROR_NUMBER`.
#[repr(C)]
pub struct olp_numbers {
    /// A number format, with `OLP_REPEATED` added if one entry stands for all.
    pub format: i32,
    /// The array.
    pub values: *const c_void,
}

#[derive(Clone, Copy)]
pub(crate) enum NumberEntries<'a> {
    Doubles(&'a [f64]),
    Words(&'a [i64]),
    HalfWords(&'a [i32]),
    Fractions(&'a [[i64; 2]]),
    Texts(&'a [*const c_char]),
    Rationals(&'a [*const olp_rational]),
    Ones,
    /// A null view of bounds.
    Absent,
}

/// A view whose format and pointer have been checked.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub entries: NumberEntries<'a>,
    pub is_repeated: bool,
    name: &'static str,
}

impl<'a> View<'a> {
    /// A view of `len` numbers, which may be null if there are none.
    pub unsafe fn new(view: *const olp_numbers, name: &'static str, len: usize) -> Checked<Self> {
        if view.is_null() && len == 0 {
            return Ok(Self { entries: NumberEntries::Absent, is_repeated: true, name });
        }
        let &olp_numbers { format, values } = input(view, name)?;
        let is_repeated = format & OLP_REPEATED != 0;
        let len = if is_repeated { len.min(1) } else { len };
        let entries = match format & !OLP_REPEATED {
            OLP_DOUBLE => array(values.cast(), "values", len).map(NumberEntries::Doubles),
            OLP_INT64 => array(values.cast(), "values", len).map(NumberEntries::Words),
            OLP_INT32 => array(values.cast(), "values", len).map(NumberEntries::HalfWords),
            OLP_FRACTION => array(values.cast(), "values", len).map(NumberEntries::Fractions),
            OLP_TEXT => array(values.cast(), "values", len).map(NumberEntries::Texts),
            OLP_RATIONAL => array(values.cast(), "values", len).map(NumberEntries::Rationals),
            OLP_ONES => Ok(NumberEntries::Ones),
            _ => Err(Fault::unknown_constant("format", format)),
        };
        Ok(Self { entries: entries.map_err(|fault| fault.at(name))?, is_repeated, name })
    }

    /// A view of `len` bounds, which may be null.
    pub unsafe fn of_bounds(view: *const olp_numbers, name: &'static str, len: usize) -> Checked<Self> {
        Self::new(view, name, if view.is_null() { 0 } else { len })
    }

    #[inline]
    fn place(&self, index: usize) -> usize {
        if self.is_repeated { 0 } else { index }
    }

    #[cold]
    fn blame(&self, index: usize, fault: Fault) -> Fault {
        fault.at(format_args!("{}[{}]", self.name, self.place(index)))
    }

    /// A finite number.
    #[inline]
    pub fn get(&self, index: usize) -> Checked<Rational> {
        // A big number takes a small block.
        keep_headroom(index);
        let at = self.place(index);
        let number = match self.entries {
            NumberEntries::Doubles(values) => Rational::from_f64(values[at]).map_err(Fault::from),
            NumberEntries::Words(values) => Ok(values[at].into()),
            NumberEntries::HalfWords(values) => Ok(values[at].into()),
            NumberEntries::Fractions(values) => Rational::new(values[at][0], values[at][1]).map_err(Fault::from),
            // SAFETY: the caller of the ABI gave each entry as null, which `number_in_text` refuses, or as a C string.
            NumberEntries::Texts(values) => unsafe { number_in_text(values[at]) },
            // SAFETY: each entry is null, which `input` refuses, or a live rational, which is copied at once.
            NumberEntries::Rationals(values) => unsafe {
                input(values[at], "the rational").map(|value| value.get().clone())
            },
            NumberEntries::Ones => Ok(Rational::ONE),
            NumberEntries::Absent => Err(Fault::null("the view")),
        };
        number.map_err(|fault| self.blame(index, fault))
    }

    /// The side of an entry that is an infinity, and so no number at all.
    #[inline]
    fn infinity(&self, index: usize) -> Option<BoundSide> {
        let at = self.place(index);
        match self.entries {
            NumberEntries::Doubles(values) => values[at].is_infinite().then(|| BoundSide::of_sign(values[at] < 0.0)),
            NumberEntries::Fractions(values) => {
                matches!(values[at], [1 | -1, 0]).then(|| BoundSide::of_sign(values[at][0] < 0))
            }
            NumberEntries::Texts(values) if !values[at].is_null() => {
                // SAFETY: the entry is not null, so the caller of the ABI gave it as a C string.
                infinite_text(unsafe { CStr::from_ptr(values[at]) }.to_bytes())
            }
            _ => None,
        }
    }

    /// A bound on the given side.
    #[inline]
    pub fn bound(&self, index: usize, side: BoundSide) -> Checked<Option<Rational>> {
        let (at, sign) = (self.place(index), BoundSide::of_sign);
        let infinite = match self.entries {
            NumberEntries::Doubles(values) => (values[at].abs() >= f64::MAX).then(|| sign(values[at] < 0.0)),
            NumberEntries::Words(values) => matches!(values[at], i64::MIN | i64::MAX).then(|| sign(values[at] < 0)),
            NumberEntries::Texts(values) if values[at].is_null() => Some(side),
            NumberEntries::Rationals(values) => values[at].is_null().then_some(side),
            NumberEntries::Absent => Some(side),
            _ => self.infinity(index),
        };
        let message = match infinite {
            None => return self.get(index).map(Some),
            Some(infinite) if infinite == side => return Ok(None),
            Some(BoundSide::Upper) => "plus infinity cannot be a lower bound",
            Some(BoundSide::Lower) => "minus infinity cannot be an upper bound",
        };
        Err(self.blame(index, Fault::new(OLP_ERROR_NUMBER, message)))
    }
}

/// The one number of a view.
pub(crate) unsafe fn number_of(view: *const olp_numbers, name: &'static str) -> Checked<Rational> {
    View::new(view, name, 1)?.get(0)
}

/// The argument `cutoff` of a call. Null is none, and so is the infinity that every value beats.
pub(crate) unsafe fn cutoff_of(view: *const olp_numbers, sense: Sense) -> Checked<Option<Rational>> {
    if view.is_null() {
        return Ok(None);
    }
    let view = View::new(view, "cutoff", 1)?;
    let message = match (view.infinity(0), sense) {
        (None, _) => return view.get(0).map(Some),
        (Some(BoundSide::Upper), Sense::Minimize) | (Some(BoundSide::Lower), Sense::Maximize) => return Ok(None),
        (Some(BoundSide::Lower), _) => "minus infinity would cut off everything, since the sense is to minimise",
        (Some(BoundSide::Upper), _) => "plus infinity would cut off everything, since the sense is to maximise",
    };
    Err(view.blame(0, Fault::new(OLP_ERROR_NUMBER, message)))
}

/// The views `lower` and `upper` of a call.
pub(crate) struct BoundsView<'a> {
    pub lower: View<'a>,
    pub upper: View<'a>,
}

impl BoundsView<'_> {
    pub unsafe fn new(lower: *const olp_numbers, upper: *const olp_numbers, len: usize) -> Checked<Self> {
        Ok(Self { lower: View::of_bounds(lower, "lower", len)?, upper: View::of_bounds(upper, "upper", len)? })
    }

    #[inline]
    pub fn get(&self, index: usize) -> Checked<Bounds> {
        Ok(Bounds {
            lower: self.lower.bound(index, BoundSide::Lower)?,
            upper: self.upper.bound(index, BoundSide::Upper)?,
        })
    }
}
