//! Rationals: exact numbers with arithmetic, so that a C oracle needs no other library.

use std::cell::UnsafeCell;
use std::ffi::c_char;
use std::ops::Neg;

use super::text::number_in_text;
use crate::arith::RunningSum;
use crate::base::{check_size, require_memory};
use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::{OLP_ERROR_OVERFLOW, OLP_OK};
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::{FaultLog, Handle, free_handle, guarded, message_of, new_handle};
use crate::capi::boundary::pointers::{Out, OutArray, array, count_of, input, put, put_text};
use crate::{Bounds, MAX_DIGITS, Rational, Rounding};

/// The most bits in an operand. Far past what a model takes, it stops a runaway loop before memory runs out.
const MAX_OPERAND_BITS: usize = 1 << 30;

/// An exact fraction of any size, in lowest terms. The result of an operation may be one of its operands.
#[derive(Default)]
pub struct olp_rational {
    value: UnsafeCell<RunningSum>,
    faults: FaultLog,
}

impl Handle for olp_rational {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

impl olp_rational {
    pub(crate) fn holding(value: Rational) -> Self {
        let rational = Self::default();
        rational.store(value);
        rational
    }

    /// The borrow must end before any rational is set, since outputs may be inputs too.
    pub(crate) fn get(&self) -> &Rational {
        // SAFETY: no other thread may set a rational that this call reads, and this one sets it only after the borrow.
        unsafe { &*self.value.get() }.value()
    }

    fn store(&self, value: Rational) {
        // SAFETY: the caller gave this rational to one call as an output, and `value` is owned, so no borrow is left.
        unsafe { &mut *self.value.get() }.set(value);
    }
}

impl Out<olp_rational> {
    pub(crate) fn set(self, value: Rational) {
        if let Some(rational) = self.handle() {
            rational.store(value);
        }
    }
}

/// Writes the only output of a call.
pub(crate) unsafe fn put_rational(pointer: *mut olp_rational, name: &str, value: Rational) -> Checked {
    Out::new(pointer, name).map(|out| out.set(value))
}

/// Writes whether there is a number, and the number if there is.
pub(crate) unsafe fn put_if_any(has_value: *mut i32, value: *mut olp_rational, found: Option<&Rational>) -> Checked {
    let (has_value, value) = (Out::new(has_value, "has_value")?, Out::optional(value, "value")?);
    if let Some(found) = found {
        value.set(found.clone());
    }
    has_value.put(found.is_some().into());
    Ok(())
}

/// Writes whether there is each bound, and those that there are.
pub(crate) unsafe fn put_bounds(
    bounds: Bounds,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> Checked {
    let below = (bounds.lower, Out::new(has_lower, "has_lower")?, Out::optional(lower, "lower")?);
    let above = (bounds.upper, Out::new(has_upper, "has_upper")?, Out::optional(upper, "upper")?);
    for (bound, has, value) in [below, above] {
        has.put(bound.is_some().into());
        if let Some(bound) = bound {
            value.set(bound);
        }
    }
    Ok(())
}

unsafe fn assign(result: *mut olp_rational, value: impl FnOnce() -> Checked<Rational>) -> i32 {
    guarded(result, |result| value().map(|value| result.store(value)))
}

/// Changes `result` in place, given operands that were checked. One that is `result` itself is copied first.
#[inline]
unsafe fn update<const N: usize>(
    result: *mut olp_rational,
    operands: [(*const olp_rational, &str); N],
    change: impl FnOnce(&mut RunningSum, [&Rational; N]),
) -> i32 {
    guarded(result, |held| {
        let old = operand(result, "result")?;
        let copy = operands.iter().any(|operand| std::ptr::eq(operand.0, result)).then(|| old.clone());
        let mut values = [const { &Rational::ZERO }; N];
        for (value, (pointer, name)) in values.iter_mut().zip(operands) {
            *value = match &copy {
                Some(copy) if std::ptr::eq(pointer, result) => copy,
                _ => operand(pointer, name)?,
            };
        }
        // SAFETY: the caller gave this rational to one call as an output, and none of `values` borrows from it.
        change(unsafe { &mut *held.value.get() }, values);
        Ok(())
    })
}

/// The value of an operand of [`adds_at_once`], if nothing about it needs the guard.
#[inline]
unsafe fn ready<'a>(pointer: *const olp_rational, result: *const olp_rational) -> Option<&'a Rational> {
    if !pointer.is_aligned() || pointer == result {
        return None;
    }
    (*pointer.as_ref()?.value.get()).at_rest()
}

/// The usual step of a running sum, which cannot fail and uses no floats. The guard would take longer than it does.
#[inline]
unsafe fn adds_at_once(result: *mut olp_rational, a: Option<&Rational>, b: Option<&Rational>) -> bool {
    let (Some(held), Some(a), Some(b)) = (result.as_ref(), a, b) else { return false };
    // SAFETY: the caller gave this rational to one call as an output, and `ready` gives no borrow from it.
    !held.faults.is_poisoned() && unsafe { &mut *held.value.get() }.try_add_product(a, b)
}

#[inline]
unsafe fn operand<'a>(pointer: *const olp_rational, name: &str) -> Checked<&'a Rational> {
    let value = input(pointer, name)?.get();
    check_size("bits in an operand", value.bits(), MAX_OPERAND_BITS)?;
    Ok(value)
}

/// Goes before a number is written out, which takes up to `bytes` in standard containers.
fn make_room_to_write(bytes: usize) {
    if bytes >= 1 << 12 {
        require_memory(bytes);
    }
}

/// A new rational, equal to 0, or NULL if memory is refused. The caller frees it with `olp_rational_free`.
#[unsafe(no_mangle)]
pub extern "C" fn olp_rational_new() -> *mut olp_rational {
    new_handle(olp_rational::default())
}

/// Frees a rational, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_free(rational: *mut olp_rational) {
    free_handle(rational);
}

/// The message of the last call that failed with this rational as its first argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_error(rational: *const olp_rational) -> *const c_char {
    message_of(rational)
}

/// Sets `result` to `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_set(result: *mut olp_rational, a: *const olp_rational) -> i32 {
    assign(result, || Ok(input(a, "a")?.get().clone()))
}

/// Sets `result` to `numerator / denominator`. `OLP_ERROR_NUMBER` if the denominator is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_set_int64(result: *mut olp_rational, numerator: i64, denominator: i64) -> i32 {
    assign(result, || Ok(Rational::new(numerator, denominator)?))
}

/// Sets `result` to the exact binary value of a double. `OLP_ERROR_NUMBER` for NaN and the infinities.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_set_double(result: *mut olp_rational, value: f64) -> i32 {
    assign(result, || Ok(Rational::from_f64(value)?))
}

/// Sets `result` to the exact value of text such as "12", "-0.1", "1e-30" or "1/3". `OLP_ERROR_NUMBER` if it is no
/// number, and `OLP_ERROR_TOO_LARGE` past 1,000,000 characters or an exponent of 250,000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_set_text(result: *mut olp_rational, text: *const c_char) -> i32 {
    assign(result, || number_in_text(text))
}

/// Sets `result` from the magnitudes of its parts, negated unless `negative` is 0. `numerator` has `numerator_count`
/// limbs and `denominator` has `denominator_count`, least significant first. `OLP_ERROR_NUMBER` if the denominator is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_set_limbs(
    result: *mut olp_rational,
    negative: i32,
    numerator_count: i64,
    numerator: *const u64,
    denominator_count: i64,
    denominator: *const u64,
) -> i32 {
    assign(result, || {
        let top = array(numerator, "numerator", count_of(numerator_count, "numerator_count", MAX_OPERAND_BITS / 64)?)?;
        let count = count_of(denominator_count, "denominator_count", MAX_OPERAND_BITS / 64)?;
        Ok(Rational::from_limbs(negative != 0, top, array(denominator, "denominator", count)?)?)
    })
}

/// Gives the reduced fraction, such as "41873/2", or the bare integer, as text in `buffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_to_text(
    rational: *const olp_rational,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    guarded(rational, |rational| {
        make_room_to_write(4 * rational.get().bits());
        put_text(capacity, buffer, length, &rational.get().to_string())
    })
}

/// Gives the number rounded to `digits` significant digits, from 1 to 1,000,000, as text in `buffer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_to_decimal(
    rational: *const olp_rational,
    digits: i64,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    guarded(rational, |rational| match count_of(digits, "digits", MAX_DIGITS)? {
        0 => Err(Fault::argument("digits is 0, but must be at least 1")),
        digits => {
            make_room_to_write(8 * digits + rational.get().bits());
            put_text(capacity, buffer, length, &rational.get().to_decimal(digits))
        }
    })
}

/// Gives the numerator and the positive denominator. `OLP_ERROR_OVERFLOW` unless both fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_to_int64(
    rational: *const olp_rational,
    numerator: *mut i64,
    denominator: *mut i64,
) -> i32 {
    guarded(rational, |rational| {
        let (numerator, denominator) = (Out::new(numerator, "numerator")?, Out::new(denominator, "denominator")?);
        let bits = rational.get().bits();
        let overflow = || Fault::new(OLP_ERROR_OVERFLOW, format_args!("a part of {bits} bits does not fit an int64_t"));
        let (top, bottom) = rational.get().to_i64_pair().ok_or_else(overflow)?;
        numerator.put(top);
        denominator.put(bottom);
        Ok(())
    })
}

/// Gives the number as a double, correctly rounded as `rounding` says. Past the range of doubles that is an infinity,
/// or the largest double when rounding towards zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_to_double(rational: *const olp_rational, rounding: i32, value: *mut f64) -> i32 {
    guarded(rational, |rational| put(value, "value", rational.get().to_f64(Rounding::decode(rounding, "rounding")?)))
}

/// Gives the magnitudes of the parts as limbs, least significant first, and how many each has; 0 has none.
/// `numerator` and `denominator` each have room for `capacity` limbs; `olp_rational_bits` / 64 + 1 is enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_to_limbs(
    rational: *const olp_rational,
    capacity: i64,
    numerator: *mut u64,
    denominator: *mut u64,
    numerator_count: *mut i64,
    denominator_count: *mut i64,
) -> i32 {
    guarded(rational, |rational| {
        make_room_to_write(rational.get().bits());
        let (top, bottom) = rational.get().to_limbs();
        let numerator = OutArray::new(capacity, numerator, "numerator", top.len())?;
        let denominator = OutArray::new(capacity, denominator, "denominator", bottom.len())?;
        let numerator_count = Out::new(numerator_count, "numerator_count")?;
        Out::new(denominator_count, "denominator_count")?.put(bottom.len() as i64);
        numerator_count.put(top.len() as i64);
        numerator.fill(top);
        denominator.fill(bottom);
        Ok(())
    })
}

/// Gives the number of bits in the longer of the numerator and the denominator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_bits(rational: *const olp_rational, bits: *mut i64) -> i32 {
    guarded(rational, |rational| put(bits, "bits", rational.get().bits() as i64))
}

/// Gives -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_sign(rational: *const olp_rational, sign: *mut i32) -> i32 {
    guarded(rational, |rational| put(sign, "sign", rational.get().sign() as i32))
}

/// Gives 1 if the denominator is 1, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_is_integer(rational: *const olp_rational, is_integer: *mut i32) -> i32 {
    guarded(rational, |rational| put(is_integer, "is_integer", rational.get().is_integer().into()))
}

/// Gives the sign of `a - b`: -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_compare(a: *const olp_rational, b: *const olp_rational, order: *mut i32) -> i32 {
    guarded(a, |a| put(order, "order", a.get().cmp(input(b, "b")?.get()) as i32))
}

/// Sets `result` to `a + b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_add(
    result: *mut olp_rational,
    a: *const olp_rational,
    b: *const olp_rational,
) -> i32 {
    if std::ptr::eq(result, a) {
        return update(result, [(b, "b")], |a, [b]| *a.settled() += b);
    }
    assign(result, || Ok(operand(a, "a")? + operand(b, "b")?))
}

/// Sets `result` to `a - b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_sub(
    result: *mut olp_rational,
    a: *const olp_rational,
    b: *const olp_rational,
) -> i32 {
    if std::ptr::eq(result, a) {
        return update(result, [(b, "b")], |a, [b]| *a.settled() -= b);
    }
    assign(result, || Ok(operand(a, "a")? - operand(b, "b")?))
}

/// Sets `result` to `a * b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_mul(
    result: *mut olp_rational,
    a: *const olp_rational,
    b: *const olp_rational,
) -> i32 {
    if std::ptr::eq(result, a) {
        return update(result, [(b, "b")], |a, [b]| *a.settled() *= b);
    }
    assign(result, || Ok(operand(a, "a")? * operand(b, "b")?))
}

/// Sets `result` to `a * factor`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_mul_int64(result: *mut olp_rational, a: *const olp_rational, factor: i64) -> i32 {
    if std::ptr::eq(result, a) {
        return update(result, [], |a, []| *a.settled() *= Rational::from(factor));
    }
    assign(result, || Ok(operand(a, "a")? * Rational::from(factor)))
}

/// Adds `a * b` to `result`. A run of such calls on integers, with one factor that fits a word, takes no memory once
/// `result` has met their length. The first call that reads `result` after them does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_add_product(
    result: *mut olp_rational,
    a: *const olp_rational,
    b: *const olp_rational,
) -> i32 {
    if adds_at_once(result, ready(a, result), ready(b, result)) {
        return OLP_OK;
    }
    update(result, [(a, "a"), (b, "b")], |sum, [a, b]| sum.add_product(a, b))
}

/// Subtracts `a * b` from `result`, in place. For a long sum, `olp_rational_add_product` with a negated factor is faster.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_sub_product(
    result: *mut olp_rational,
    a: *const olp_rational,
    b: *const olp_rational,
) -> i32 {
    update(result, [(a, "a"), (b, "b")], |sum, [a, b]| sum.settled().sub_product(a, b))
}

/// Adds `a * factor` to `result`, in the way of `olp_rational_add_product`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_add_product_int64(
    result: *mut olp_rational,
    a: *const olp_rational,
    factor: i64,
) -> i32 {
    // The least word alone is a big rational, which takes memory.
    if factor != i64::MIN && adds_at_once(result, Some(&factor.into()), ready(a, result)) {
        return OLP_OK;
    }
    update(result, [(a, "a")], |sum, [a]| sum.add_product(&factor.into(), a))
}

/// Sets `result` to `a / b`. `OLP_ERROR_NUMBER` if `b` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_div(
    result: *mut olp_rational,
    a: *const olp_rational,
    b: *const olp_rational,
) -> i32 {
    assign(result, || Ok(operand(a, "a")?.checked_div(operand(b, "b")?)?))
}

/// Sets `result` to `-a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_neg(result: *mut olp_rational, a: *const olp_rational) -> i32 {
    assign(result, || Ok(Neg::neg(operand(a, "a")?)))
}

/// Sets `result` to the absolute value of `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_abs(result: *mut olp_rational, a: *const olp_rational) -> i32 {
    assign(result, || Ok(operand(a, "a")?.abs()))
}

/// Sets `result` to the largest integer that is at most `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_floor(result: *mut olp_rational, a: *const olp_rational) -> i32 {
    assign(result, || Ok(operand(a, "a")?.floor()))
}

/// Sets `result` to the least integer that is at least `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_ceil(result: *mut olp_rational, a: *const olp_rational) -> i32 {
    assign(result, || Ok(operand(a, "a")?.ceil()))
}

/// Sets `result` to the numerator of `a`, which carries the sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_numerator(result: *mut olp_rational, a: *const olp_rational) -> i32 {
    assign(result, || Ok(operand(a, "a")?.numerator()))
}

/// Sets `result` to the positive denominator of `a`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_rational_denominator(result: *mut olp_rational, a: *const olp_rational) -> i32 {
    assign(result, || Ok(operand(a, "a")?.denominator()))
}
