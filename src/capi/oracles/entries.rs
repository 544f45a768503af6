//! Entries: the coefficients of implicit columns in rows that were stated before those were loaded.

use std::ffi::c_char;

use crate::capi::boundary::coded::kind_and_index;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::message_of;
use crate::capi::boundary::pointers::{OutArray, array, count_of, index_of, put, put_array};
use crate::capi::foreign::call::{give_up, olp_entries};
use crate::capi::values::numbers::{View, olp_numbers};
use crate::{Entries, MAX_NONZEROS, RowKey};

/// The time of `work` is the solver's, not the callback's.
unsafe fn with_entries(entries: *const olp_entries, work: impl FnOnce(&mut Entries) -> Checked) -> i32 {
    entries.as_ref().map_or(OLP_ERROR_NULL, |handle| handle.0.enter_entries(|entries| entries.timed(work)))
}

/// The message of the last call that failed on these entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_entries_error(entries: *const olp_entries) -> *const c_char {
    message_of(entries)
}

/// Gives the number of rows that are asked about.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_entries_row_count(entries: *const olp_entries, count: *mut i64) -> i32 {
    with_entries(entries, |entries| put(count, "count", entries.rows().len() as i64))
}

/// Gives the number of columns that are asked about.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_entries_column_count(entries: *const olp_entries, count: *mut i64) -> i32 {
    with_entries(entries, |entries| put(count, "count", entries.columns().len() as i64))
}

/// Gives the rows that are asked about. `tags`, `kinds` and `indices` need room for `olp_entries_row_count`, and may be
/// NULL.
///
/// Each is an `OLP_ORACLE_ROW` with its id. Only while a node is restored may one be an `OLP_ROW`, with its number in
/// that node and the tag 0. That gives `OLP_ERROR_STATE` to a caller who asks for no kinds, and so could not tell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_entries_rows(
    entries: *const olp_entries,
    capacity: i64,
    tags: *mut u64,
    kinds: *mut i32,
    indices: *mut i64,
) -> i32 {
    with_entries(entries, |entries| {
        let rows = entries.rows();
        if let Some((row, _)) = rows.iter().find(|row| kinds.is_null() && matches!(row.0, RowKey::Explicit(_))) {
            let message = format!("the explicit {row} of a saved node is asked about, and has no tag");
            return Err(Fault::new(OLP_ERROR_STATE, message));
        }
        let tags = OutArray::optional(capacity, tags, "tags", rows.len())?;
        let kinds = OutArray::optional(capacity, kinds, "kinds", rows.len())?;
        let indices = OutArray::optional(capacity, indices, "indices", rows.len())?;
        tags.fill(rows.iter().map(|row| row.1));
        kinds.fill(rows.iter().map(|row| kind_and_index(row.0.into()).0));
        indices.fill(rows.iter().map(|row| kind_and_index(row.0.into()).1));
        Ok(())
    })
}

/// Gives the tags of the columns that are asked about. `tags` needs room for `olp_entries_column_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_entries_column_tags(entries: *const olp_entries, capacity: i64, tags: *mut u64) -> i32 {
    with_entries(entries, |entries| put_array(capacity, tags, "tags", entries.columns().iter().copied()))
}

/// Gives some of the entries. `rows`, `columns` and `values` have `count` entries, in any order. Rows and columns go by
/// their places in the two lists, from 0. An entry that is never given is 0, and one that is given twice is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_entries_add(
    entries: *mut olp_entries,
    count: i64,
    rows: *const i32,
    columns: *const i32,
    values: *const olp_numbers,
) -> i32 {
    with_entries(entries, |entries| {
        let count = count_of(count, "count", MAX_NONZEROS)?;
        let (rows, columns) = (array(rows, "rows", count)?, array(columns, "columns", count)?);
        let values = View::new(values, "values", count)?;
        (0..count).try_for_each(|k| {
            let row = index_of(rows[k], format_args!("rows[{k}]"), entries.rows().len())?;
            let column = index_of(columns[k], format_args!("columns[{k}]"), entries.columns().len())?;
            Ok(entries.add(row, column, values.get(k)?)?)
        })
    })
}

/// As `olp_cuts_fail`, for the callback for entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_entries_fail(entries: *mut olp_entries, message: *const c_char) -> i32 {
    with_entries(entries, |_| give_up(message))
}
