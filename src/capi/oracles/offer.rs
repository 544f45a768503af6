//! Offers: the columns that one pricing call returns, and what it says of the others.

use std::ffi::c_char;

use crate::base::keep_headroom;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::message_of;
use crate::capi::boundary::pointers::{array, count_of, optional_array, put};
use crate::capi::foreign::call::{give_up, olp_offer};
use crate::capi::foreign::oracle::verdict_from;
use crate::capi::values::numbers::{View, number_of, olp_numbers};
use crate::capi::values::rows::{Starts, TermsView};
use crate::capi::values::text::BoundSide;
use crate::{Bounds, ImplicitColumn, MAX_COLUMNS, MAX_ROWS, Offer};

/// The time of `work` is the solver's, not the pricer's.
unsafe fn with_offer(offer: *const olp_offer, work: impl FnOnce(&mut Offer) -> Checked) -> i32 {
    offer.as_ref().map_or(OLP_ERROR_NULL, |handle| handle.0.enter_offer(|offer| offer.timed(work)))
}

/// The arguments of a call that describe its columns.
struct ColumnsView<'a> {
    costs: View<'a>,
    upper: View<'a>,
    terms: TermsView<'a>,
}

impl ColumnsView<'_> {
    fn column(&self, place: usize, entries: std::ops::Range<usize>, tag: u64, flags: i32) -> Checked<ImplicitColumn> {
        if flags & !OLP_INTEGER != 0 {
            return Err(Fault::unknown_constant("flags", flags));
        }
        let named = |fault: Fault| fault.at(format_args!("the column with tag {tag}"));
        let entries = self.terms.row(entries, Bounds::at_least(0)).map_err(named)?;
        let mut column = ImplicitColumn::from_entries(tag, self.costs.get(place).map_err(named)?, Ok(entries))?;
        if let Some(upper) = self.upper.bound(place, BoundSide::Upper).map_err(named)? {
            column = column.at_most(upper)?;
        }
        Ok(if flags == OLP_INTEGER { column.integer() } else { column })
    }
}

/// The message of the last call that failed on this offer or its duals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_error(offer: *const olp_offer) -> *const c_char {
    message_of(offer)
}

/// Gives the number of explicit rows. The duals from this index on belong to pooled rows, which `olp_query_tags` names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_row_count(offer: *const olp_offer, count: *mut i64) -> i32 {
    with_offer(offer, |offer| put(count, "count", offer.row_count() as i64))
}

/// Adds a column with lower bound 0. `tag` is its name: two columns with one tag are taken for the same column. `cost`
/// has one entry. `upper` has one, and may be NULL. `rows` and `values` have `length` entries, in any order, for the
/// explicit rows; those for pooled rows come from the callback for entries. `flags` is 0 or `OLP_INTEGER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_add(
    offer: *mut olp_offer,
    tag: u64,
    cost: *const olp_numbers,
    upper: *const olp_numbers,
    length: i64,
    rows: *const i32,
    values: *const olp_numbers,
    flags: i32,
) -> i32 {
    with_offer(offer, |offer| {
        let len = count_of(length, "length", MAX_ROWS)?;
        let (costs, upper) = (View::new(cost, "cost", 1)?, View::of_bounds(upper, "upper", 1)?);
        let terms = TermsView::new(len, rows, "rows", values, offer.row_count())?;
        Ok(offer.add(ColumnsView { costs, upper, terms }.column(0, 0..len, tag, flags)?)?)
    })
}

/// Adds `count` columns in compressed column form: `starts` has `count` + 1 entries, and `rows` and `values` have
/// `entry_count`. `tags` and `costs` have `count`. `upper` and `flags` have `count`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_add_columns(
    offer: *mut olp_offer,
    count: i64,
    tags: *const u64,
    costs: *const olp_numbers,
    upper: *const olp_numbers,
    entry_count: i64,
    starts: *const i64,
    rows: *const i32,
    values: *const olp_numbers,
    flags: *const i32,
) -> i32 {
    with_offer(offer, |offer| {
        let count = count_of(count, "count", MAX_COLUMNS)?;
        let (tags, flags) = (array(tags, "tags", count)?, optional_array(flags, "flags", count)?);
        let (costs, upper) = (View::new(costs, "costs", count)?, View::of_bounds(upper, "upper", count)?);
        let starts = Starts::new(count, entry_count, starts, "starts")?;
        let terms = TermsView::new(starts.entry_count, rows, "rows", values, offer.row_count())?;
        let view = ColumnsView { costs, upper, terms };
        (0..count).try_for_each(|j| {
            keep_headroom(j);
            Ok(offer.add(view.column(j, starts.line(j), tags[j], flags.map_or(0, |flags| flags[j]))?)?)
        })
    })
}

/// States Lagrange's bound: under these duals, the wanted columns outside the LP, those added in this call among them,
/// improve the objective of any feasible point by at most `gain` in all. `gain` has one entry. It is no less than what
/// any one of them gains at its upper bound, and positive if any is wanted.
///
/// From the exact pricer it proves a bound. From the float one it only tells the solver when to ask for one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_state_gain(offer: *mut olp_offer, gain: *const olp_numbers) -> i32 {
    with_offer(offer, |offer| Ok(offer.state_gain(number_of(gain, "gain")?)?))
}

/// States Farley's bound: once the duals are divided by `factor`, which has one entry and is positive, no column outside
/// the LP is wanted, nor any added in this call. It counts as `olp_offer_state_gain` does. `OLP_ERROR_ORACLE` for a ray.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_state_factor(offer: *mut olp_offer, factor: *const olp_numbers) -> i32 {
    with_offer(offer, |offer| Ok(offer.state_factor(number_of(factor, "factor")?)?))
}

/// Gives the number of columns added in this call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_count(offer: *const olp_offer, count: *mut i64) -> i32 {
    with_offer(offer, |offer| put(count, "count", offer.len() as i64))
}

/// As `olp_cuts_verdict`, for a pricer that adds a column whenever one outside the LP is wanted, and only then. With
/// no column, but a stated gain above 0 or a factor above 1, it is `OLP_PASS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_verdict(offer: *const olp_offer) -> i32 {
    verdict_from(|verdict| {
        with_offer(offer, |offer| {
            *verdict = offer.verdict();
            Ok(())
        })
    })
}

/// As `olp_cuts_fail`, for a pricer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_offer_fail(offer: *mut olp_offer, message: *const c_char) -> i32 {
    with_offer(offer, |_| give_up(message))
}
