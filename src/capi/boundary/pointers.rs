//! The caller's arrays, texts and outputs, checked before anything is read or written.
//!
//! An output is checked when it is wrapped and written only later, so a call can fail with all of them untouched.

use std::ffi::{CStr, c_char};
use std::fmt::Display;
use std::ptr::NonNull;

use super::constants::{OLP_ERROR_CAPACITY, OLP_ERROR_INDEX, OLP_ERROR_TOO_LARGE};
use super::fault::{Checked, Fault};
use crate::base::Array;

/// The most bytes in the name of an option or a statistic, or in an option's value.
const MAX_WORD_BYTES: usize = 1000;

/// A count that is not negative and at most `limit`.
pub(crate) fn count_of(count: i64, name: &str, limit: usize) -> Checked<usize> {
    match usize::try_from(count) {
        Ok(count) if count <= limit => Ok(count),
        _ if count < 0 => Err(Fault::argument(format_args!("{name} is {count}, which is negative"))),
        _ => Err(Fault::new(OLP_ERROR_TOO_LARGE, format_args!("{name} is {count}, past the limit of {limit}"))),
    }
}

/// An index below `count`.
pub(crate) fn index_of(index: impl Into<i64>, name: impl Display, count: usize) -> Checked<usize> {
    let index = index.into();
    usize::try_from(index).ok().filter(|&index| index < count).ok_or_else(|| {
        Fault::new(OLP_ERROR_INDEX, format_args!("{name} is {index}, which is out of range: there are {count}"))
    })
}

/// Indices that are all below `count`.
pub(crate) fn indices_of(indices: &[i32], name: &str, count: usize) -> Checked<Array<usize>> {
    indices.iter().enumerate().map(|(k, &index)| index_of(index, format_args!("{name}[{k}]"), count)).collect()
}

fn checked<T>(pointer: *const T, name: &str) -> Checked<NonNull<T>> {
    if !pointer.is_aligned() {
        return Err(Fault::argument(format_args!("{name} is not aligned for its type")));
    }
    NonNull::new(pointer.cast_mut()).ok_or_else(|| Fault::null(name))
}

/// An input that must not be null.
pub(crate) unsafe fn input<'a, T>(pointer: *const T, name: &str) -> Checked<&'a T> {
    Ok(checked(pointer, name)?.as_ref())
}

/// An input array, which may be null if it is empty.
pub(crate) unsafe fn array<'a, T>(pointer: *const T, name: &str, len: usize) -> Checked<&'a [T]> {
    Ok(if len == 0 { &[] } else { std::slice::from_raw_parts(checked(pointer, name)?.as_ptr(), len) })
}

/// An input array that may be left out.
pub(crate) unsafe fn optional_array<'a, T>(pointer: *const T, name: &str, len: usize) -> Checked<Option<&'a [T]>> {
    (!pointer.is_null()).then(|| array(pointer, name, len)).transpose()
}

/// Input text.
pub(crate) unsafe fn text_of<'a>(pointer: *const c_char, name: &str) -> Checked<&'a str> {
    let text = CStr::from_ptr(checked(pointer, name)?.as_ptr());
    text.to_str().map_err(|error| Fault::argument(format_args!("{name} is not UTF-8: {error}")))
}

/// Input text that is a name or an option's value, and is short enough for any message to quote.
pub(crate) unsafe fn word_of<'a>(pointer: *const c_char, name: &str) -> Checked<&'a str> {
    match text_of(pointer, name)? {
        word if word.len() <= MAX_WORD_BYTES => Ok(word),
        word => {
            Err(Fault::argument(format_args!("{name} has {} bytes, past the limit of {MAX_WORD_BYTES}", word.len())))
        }
    }
}

/// One output.
pub(crate) struct Out<T>(Option<NonNull<T>>);

impl<T> Out<T> {
    pub unsafe fn new(pointer: *mut T, name: &str) -> Checked<Self> {
        Ok(Self(Some(checked(pointer, name)?)))
    }

    /// An output that the caller declines by passing null.
    pub unsafe fn optional(pointer: *mut T, name: &str) -> Checked<Self> {
        if pointer.is_null() { Ok(Self(None)) } else { Self::new(pointer, name) }
    }

    /// An output that is itself a handle, to be filled through a shared borrow.
    pub fn handle(&self) -> Option<&T> {
        // SAFETY: `new` found the pointer aligned and not null, and the caller keeps the handle alive during the call.
        self.0.map(|pointer| unsafe { pointer.as_ref() })
    }

    pub fn put(self, value: T)
    where
        T: Copy,
    {
        if let Some(pointer) = self.0 {
            // SAFETY: `new` found the pointer aligned and not null, and the caller gave it as room for one `T`.
            unsafe { pointer.write(value) };
        }
    }
}

/// Writes the only output of a call.
pub(crate) unsafe fn put<T: Copy>(pointer: *mut T, name: &str, value: T) -> Checked {
    Out::new(pointer, name).map(|out| out.put(value))
}

/// An output array that has room for `len` entries.
pub(crate) struct OutArray<T> {
    start: NonNull<T>,
    len: usize,
}

impl<T: Copy> OutArray<T> {
    pub unsafe fn new(capacity: i64, pointer: *mut T, name: &str, len: usize) -> Checked<Self> {
        if capacity < 0 {
            return Err(Fault::argument(format_args!("the capacity of {name} is {capacity}, which is negative")));
        }
        let start = if len == 0 { NonNull::dangling() } else { checked(pointer, name)? };
        if (capacity as u64) < len as u64 {
            let message = format!("{name} has room for {capacity} entries, but {len} are needed");
            return Err(Fault::new(OLP_ERROR_CAPACITY, message));
        }
        Ok(Self { start, len })
    }

    /// An array that the caller declines by passing null.
    pub unsafe fn optional(capacity: i64, pointer: *mut T, name: &str, len: usize) -> Checked<Self> {
        Self::new(capacity, pointer, name, if pointer.is_null() { 0 } else { len })
    }

    pub fn fill(&self, values: impl IntoIterator<Item = T>) {
        // SAFETY: `k` is below `len`, which `new` found to be within the capacity of this aligned array.
        (0..self.len).zip(values).for_each(|(k, value)| unsafe { self.start.add(k).write(value) });
    }

    /// Writes `values` at their `indices`, and `zero` everywhere else.
    pub fn scatter(&self, zero: T, indices: &[u32], values: &[T]) {
        self.fill(std::iter::repeat(zero));
        for (&index, &value) in indices.iter().zip(values).filter(|entry| (*entry.0 as usize) < self.len) {
            // SAFETY: the filter keeps `index` below `len`, which `new` found to be within the capacity.
            unsafe { self.start.add(index as usize).write(value) };
        }
    }
}

/// Writes the only output of a call, an array.
pub(crate) unsafe fn put_array<T: Copy>(
    capacity: i64,
    pointer: *mut T,
    name: &str,
    values: impl ExactSizeIterator<Item = T>,
) -> Checked {
    OutArray::new(capacity, pointer, name, values.len()).map(|out| out.fill(values))
}

/// Writes text with its closing zero, and its length without it. Either output may be declined, but not both.
pub(crate) unsafe fn put_text(capacity: i64, buffer: *mut c_char, length: *mut i64, text: &str) -> Checked {
    let length = if buffer.is_null() { Out::new(length, "length")? } else { Out::optional(length, "length")? };
    let buffer = OutArray::optional(capacity, buffer, "buffer", text.len() + 1)?;
    buffer.fill(text.bytes().chain([0]).map(|byte| byte as c_char));
    length.put(text.len() as i64);
    Ok(())
}
