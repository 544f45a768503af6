//! Cuts: the rows that one oracle call returns.

use std::ffi::c_char;

use crate::base::keep_headroom;
use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::message_of;
use crate::capi::boundary::pointers::put;
use crate::capi::foreign::call::{give_up, olp_cuts};
use crate::capi::foreign::oracle::verdict_from;
use crate::capi::values::numbers::olp_numbers;
use crate::capi::values::rows::{row_of, rows_of, tagged};
use crate::{Cuts, Row, Scope};

/// What a row's flags say.
enum Strength {
    Weak(Scope),
    Strict,
}

impl Strength {
    fn find(flags: i32) -> Option<Self> {
        if flags == OLP_STRICT { Some(Self::Strict) } else { Scope::find(flags).map(Self::Weak) }
    }
}

fn add(cuts: &mut Cuts, (row, tag, strength): (Row, u64, Strength)) -> Checked {
    keep_headroom(cuts.len());
    Ok(match strength {
        Strength::Weak(scope) => cuts.add_tagged(row, tag, scope),
        Strength::Strict => cuts.add_strict(row, tag),
    }?)
}

/// `work` is given the number of columns. Its time is the solver's, not the oracle's.
unsafe fn with_cuts(cuts: *const olp_cuts, work: impl FnOnce(&mut Cuts, usize) -> Checked) -> i32 {
    let Some(handle) = cuts.as_ref() else { return OLP_ERROR_NULL };
    handle.0.enter_cuts(|query, cuts| cuts.timed(|cuts| work(cuts, query.column_count())))
}

/// The message of the last call that failed on these cuts or their query.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_cuts_error(cuts: *const olp_cuts) -> *const c_char {
    message_of(cuts)
}

/// Adds the row `lower <= a x <= upper`. `columns` and `values` have `length` entries, in any order; increasing columns
/// with `OLP_ONES` are fastest. `lower` and `upper` have one, and may be NULL. `tag` is the caller's own mark, which
/// `olp_get_pool_row` gives back. `flags` is 0, `OLP_LOCAL` or `OLP_STRICT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_cuts_add(
    cuts: *mut olp_cuts,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
    tag: u64,
    flags: i32,
) -> i32 {
    with_cuts(cuts, |cuts, column_count| {
        let row = row_of(column_count, length, columns, values, lower, upper)?;
        add(cuts, (row, tag, Strength::find(flags).ok_or_else(|| Fault::unknown_constant("flags", flags))?))
    })
}

/// Adds `count` rows in compressed row form: `starts` has `count` + 1 entries, and `columns` and `values` have
/// `entry_count`. `lower`, `upper`, `tags` and `flags` have `count`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_cuts_add_rows(
    cuts: *mut olp_cuts,
    count: i64,
    entry_count: i64,
    starts: *const i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
    tags: *const u64,
    flags: *const i32,
) -> i32 {
    with_cuts(cuts, |cuts, column_count| {
        let rows = rows_of(column_count, count, entry_count, starts, columns, values, lower, upper)?;
        tagged(rows, tags, flags, Strength::find)?.into_iter().try_for_each(|row| add(cuts, row))
    })
}

/// Gives the number of rows added in this oracle call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_cuts_count(cuts: *const olp_cuts, count: *mut i64) -> i32 {
    with_cuts(cuts, |cuts, _| put(count, "count", cuts.len() as i64))
}

/// The verdict of an oracle that adds a row whenever one is violated, and only then: `OLP_SEPARATED` if a row was added
/// in this call, and `OLP_ACCEPT` if not. On failure it returns the code, which no solve takes for a verdict.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_cuts_verdict(cuts: *const olp_cuts) -> i32 {
    verdict_from(|verdict| {
        with_cuts(cuts, |cuts, _| {
            *verdict = cuts.verdict();
            Ok(())
        })
    })
}

/// Gives up: whatever the oracle returns, the solve fails with `OLP_ERROR_CALLBACK` and a copy of `message`. That code
/// is also what this call returns, so an oracle can end with `return olp_cuts_fail(cuts, "why");`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_cuts_fail(cuts: *mut olp_cuts, message: *const c_char) -> i32 {
    with_cuts(cuts, |_, _| give_up(message))
}
