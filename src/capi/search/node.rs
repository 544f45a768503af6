//! Nodes of a search: what the branching callback and the heuristic read, and how they answer.

use std::ffi::c_char;

use crate::capi::boundary::constants::{OLP_ERROR_NULL, OLP_ERROR_STATE};
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::message_of;
use crate::capi::boundary::pointers::{index_of, put, put_array};
use crate::capi::foreign::call::{Advice, give_up, olp_search_node};
use crate::capi::oracles::tags::put_tags;
use crate::capi::values::numbers::{number_of, olp_numbers};
use crate::capi::values::rational::{olp_rational, put_bounds, put_if_any};
use crate::capi::values::rows::{point_of, row_of};
use crate::{SearchNode, Split};

unsafe fn advise(node: *const olp_search_node, work: impl FnOnce(&SearchNode<'_>, &mut Advice<'_>) -> Checked) -> i32 {
    node.as_ref().map_or(OLP_ERROR_NULL, |handle| handle.0.enter_node(work))
}

unsafe fn with_node(node: *const olp_search_node, work: impl FnOnce(&SearchNode<'_>) -> Checked) -> i32 {
    advise(node, |node, _| work(node))
}

/// `make` is given the number of columns.
unsafe fn split(node: *mut olp_search_node, make: impl FnOnce(usize) -> Checked<Split>) -> i32 {
    advise(node, |node, advice| match advice {
        Advice::Split(place @ None) => make(node.values().len()).map(|split| **place = Some(split)),
        Advice::Split(_) => Err(Fault::new(OLP_ERROR_STATE, "this node has been split already")),
        Advice::Point(_) => Err(Fault::new(OLP_ERROR_STATE, "only the branching callback can split a node")),
    })
}

/// The message of the last call that failed on this node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_error(node: *const olp_search_node) -> *const c_char {
    message_of(node)
}

/// Gives the number of branchings above the node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_depth(node: *const olp_search_node, depth: *mut i64) -> i32 {
    with_node(node, |node| put(depth, "depth", node.depth() as i64))
}

/// Gives the number of columns, those that a pricing oracle has brought included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_column_count(node: *const olp_search_node, count: *mut i64) -> i32 {
    with_node(node, |node| put(count, "count", node.values().len() as i64))
}

/// Gives every column's value in the node's LP. `values` needs room for `olp_search_node_column_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_doubles(node: *const olp_search_node, capacity: i64, values: *mut f64) -> i32 {
    with_node(node, |node| put_array(capacity, values, "values", node.values().iter().copied()))
}

/// Gives the number of integer columns whose values are fractional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_fractional_count(node: *const olp_search_node, count: *mut i64) -> i32 {
    with_node(node, |node| put(count, "count", node.fractional_columns().len() as i64))
}

/// Gives those columns, increasing. `columns` needs room for `olp_search_node_fractional_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_fractional_columns(
    node: *const olp_search_node,
    capacity: i64,
    columns: *mut i32,
) -> i32 {
    with_node(node, |node| put_array(capacity, columns, "columns", node.fractional_columns().iter().map(|&j| j as i32)))
}

/// As `olp_get_bounds`, at this node. `lower` and `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_bounds(
    node: *const olp_search_node,
    column: i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    with_node(node, |node| {
        put_bounds(node.bounds(index_of(column, "column", node.values().len())?)?, has_lower, lower, has_upper, upper)
    })
}

/// As `olp_get_column_tags`. `has_tags` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_column_tags(
    node: *const olp_search_node,
    first: i32,
    count: i64,
    tags: *mut u64,
    has_tags: *mut i32,
) -> i32 {
    with_node(node, |node| {
        put_tags(("column", node.values().len()), (first, count), tags, has_tags, |column| node.column_tag(column))
    })
}

/// Gives whether there is a solution yet, as 1 or 0, and the best one's objective value if there is. `value` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_best_value(
    node: *const olp_search_node,
    has_value: *mut i32,
    value: *mut olp_rational,
) -> i32 {
    with_node(node, |node| put_if_any(has_value, value, node.best_value()))
}

/// Splits the node: an integer column is at most the floor of `value`, which has one entry, or at least that plus 1. The
/// run gives `OLP_ERROR_ARGUMENT` unless both sides shrink the column's range. `OLP_ERROR_STATE` for a second split, and
/// from a heuristic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_split_column(
    node: *mut olp_search_node,
    column: i32,
    value: *const olp_numbers,
) -> i32 {
    split(node, |count| Ok(Split::Column(index_of(column, "column", count)?, number_of(value, "value")?)))
}

/// Splits the node: `a x <= side`, or else `a x >= side + 1`. `columns` and `values` have `length` entries, and `side`
/// has one. Each child pools its row with this `tag`.
///
/// The run gives `OLP_ERROR_ARGUMENT` unless all those numbers and columns are integers, and the node's point is
/// strictly between the two sides. `OLP_ERROR_STATE` for a second split, and from a heuristic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_split_row(
    node: *mut olp_search_node,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    side: *const olp_numbers,
    tag: u64,
) -> i32 {
    split(node, |count| {
        number_of(side, "side")?;
        Ok(Split::Row(row_of(count, length, columns, values, std::ptr::null(), side)?, tag))
    })
}

/// As `olp_search_add_start`, from the heuristic, and with no warning. `columns` may be NULL. `OLP_ERROR_STATE` for a
/// second point, and from the branching callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_propose(
    node: *mut olp_search_node,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
) -> i32 {
    advise(node, |node, advice| match advice {
        Advice::Point(place @ None) => {
            point_of(node.values().len(), length, columns, values).map(|x| **place = Some(x))
        }
        Advice::Point(_) => Err(Fault::new(OLP_ERROR_STATE, "a point has been proposed at this node already")),
        Advice::Split(_) => Err(Fault::new(OLP_ERROR_STATE, "only the heuristic can propose a point")),
    })
}

/// As `olp_cuts_fail`: the run fails with `OLP_ERROR_CALLBACK` and a copy of `message`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_node_fail(node: *mut olp_search_node, message: *const c_char) -> i32 {
    with_node(node, |_| give_up(message))
}
