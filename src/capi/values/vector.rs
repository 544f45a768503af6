//! Vectors: the one way out for lists of exact numbers.

use std::cell::UnsafeCell;
use std::ffi::c_char;

use super::rational::{olp_rational, put_rational};
use crate::base::{Array, keep_headroom};
use crate::capi::boundary::coded::{Coded, kind_and_index};
use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::guard::{FaultLog, Handle, free_handle, guarded, message_of, new_handle};
use crate::capi::boundary::pointers::{Out, index_of, put, put_array};
use crate::{Constraint, Rational, Rounding, RowKey, Vector};

/// A list of exact numbers, each with an index, in increasing order of index. A call that gives a point, a row or
/// duals replaces the contents of the caller's vector with a copy, which later changes to the solver do not touch.
#[derive(Default)]
pub struct olp_vector {
    entries: UnsafeCell<Array<(i64, Rational)>>,
    faults: FaultLog,
}

impl Handle for olp_vector {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

impl olp_vector {
    pub(crate) fn holding(point: &Vector) -> Self {
        let entries = point.iter().enumerate().inspect(|entry| keep_headroom(entry.0));
        let entries: Array<_> = entries.map(|(_, (index, value))| (index as i64, value)).collect();
        Self { entries: entries.into(), faults: FaultLog::default() }
    }
}

/// New contents for a vector, with all their memory taken. A call with several outputs stages each before it writes any.
#[must_use]
pub(crate) struct StagedVector {
    target: Out<olp_vector>,
    entries: Array<(i64, Rational)>,
}

impl StagedVector {
    pub fn commit(self) {
        if let Some(vector) = self.target.handle() {
            // SAFETY: the caller gave this vector to one call as an output, and no call that fills one reads one.
            unsafe { *vector.entries.get() = self.entries };
        }
    }
}

impl Out<olp_vector> {
    /// `entries` come in increasing order of index, and are not looked at if the caller declined them.
    pub(crate) fn stage(self, entries: impl IntoIterator<Item = (usize, Rational)>) -> StagedVector {
        self.stage_wide(entries.into_iter().map(|(index, value)| (index as i64, value)))
    }

    /// Takes those of `entries` that belong to rows of this kind.
    pub(crate) fn stage_rows(self, kind: i32, entries: impl IntoIterator<Item = (RowKey, Rational)>) -> StagedVector {
        let named = entries.into_iter().map(|(key, value)| (kind_and_index(Constraint::Row(key)), value));
        self.stage_wide(named.filter(|entry| entry.0.0 == kind).map(|((_, index), value)| (index, value)))
    }

    fn stage_wide(self, entries: impl Iterator<Item = (i64, Rational)>) -> StagedVector {
        let entries = entries.enumerate().inspect(|entry| keep_headroom(entry.0)).map(|entry| entry.1);
        StagedVector { entries: self.handle().map_or_else(Array::new, |_| entries.collect()), target: self }
    }

    /// For the first output that a call writes.
    pub(crate) fn set(self, entries: impl IntoIterator<Item = (usize, Rational)>) {
        self.stage(entries).commit();
    }
}

/// Writes the only output of a call.
pub(crate) unsafe fn put_vector(
    pointer: *mut olp_vector,
    name: &str,
    entries: impl IntoIterator<Item = (usize, Rational)>,
) -> Checked {
    Out::new(pointer, name).map(|out| out.set(entries))
}

unsafe fn with_entries(vector: *const olp_vector, work: impl FnOnce(&[(i64, Rational)]) -> Checked) -> i32 {
    guarded(vector, |vector| work(&*vector.entries.get()))
}

/// A new vector with no entries, or NULL if memory is refused. The caller frees it with `olp_vector_free`.
#[unsafe(no_mangle)]
pub extern "C" fn olp_vector_new() -> *mut olp_vector {
    new_handle(olp_vector::default())
}

/// Frees a vector, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_vector_free(vector: *mut olp_vector) {
    free_handle(vector);
}

/// The message of the last call that failed with this vector as its first argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_vector_error(vector: *const olp_vector) -> *const c_char {
    message_of(vector)
}

/// Gives the number of entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_vector_size(vector: *const olp_vector, size: *mut i64) -> i32 {
    with_entries(vector, |entries| put(size, "size", entries.len() as i64))
}

/// Gives the index and the value of the entry at `place`, counted from 0. `index` and `value` may be NULL.
/// `OLP_ERROR_INDEX` past the last entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_vector_entry(
    vector: *const olp_vector,
    place: i64,
    index: *mut i64,
    value: *mut olp_rational,
) -> i32 {
    with_entries(vector, |entries| {
        let entry = &entries[index_of(place, "place", entries.len())?];
        let (index, value) = (Out::optional(index, "index")?, Out::optional(value, "value")?);
        value.set(entry.1.clone());
        index.put(entry.0);
        Ok(())
    })
}

/// Gives the value that has this index, or 0 if no entry has it. `OLP_ERROR_INDEX` if the index is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_vector_get(vector: *const olp_vector, index: i64, value: *mut olp_rational) -> i32 {
    with_entries(vector, |entries| {
        index_of(index, "index", usize::MAX)?;
        let found = entries.binary_search_by_key(&index, |entry| entry.0);
        put_rational(value, "value", found.map_or(Rational::ZERO, |place| entries[place].1.clone()))
    })
}

/// Gives the index of each entry. `indices` needs room for `olp_vector_size` of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_vector_indices(vector: *const olp_vector, capacity: i64, indices: *mut i64) -> i32 {
    with_entries(vector, |entries| put_array(capacity, indices, "indices", entries.iter().map(|entry| entry.0)))
}

/// Gives the value of each entry, rounded as `rounding` says. `values` needs room for `olp_vector_size` of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_vector_doubles(
    vector: *const olp_vector,
    rounding: i32,
    capacity: i64,
    values: *mut f64,
) -> i32 {
    with_entries(vector, |entries| {
        let rounding = Rounding::decode(rounding, "rounding")?;
        put_array(capacity, values, "values", entries.iter().map(|entry| entry.1.to_f64(rounding)))
    })
}
