//! Queries: the point or ray that an oracle is asked about, in the forms that oracles want to read.

use std::ffi::c_char;

use crate::base::Array;
use crate::capi::boundary::constants::{OLP_ERROR_NULL, OLP_ERROR_OVERFLOW, OLP_ERROR_STATE};
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::guard::message_of;
use crate::capi::boundary::pointers::{Out, OutArray, count_of, index_of, optional_array, put, put_array};
use crate::capi::foreign::call::olp_query;
use crate::capi::values::numbers::{View, olp_numbers};
use crate::capi::values::rational::{olp_rational, put_bounds, put_rational};
use crate::capi::values::rows::row_of;
use crate::capi::values::vector::{olp_vector, put_vector};
use crate::{MAX_NONZEROS, Query};

pub(super) unsafe fn with_query(query: *const olp_query, work: impl FnOnce(&Query<'_>) -> Checked) -> i32 {
    query.as_ref().map_or(OLP_ERROR_NULL, |handle| handle.0.enter_query(work))
}

/// Writes the denominator, and gives the numerators.
unsafe fn words(query: &Query<'_>, bits: i32, denominator: *mut i64) -> Checked<Array<i64>> {
    let (bits, denominator) = (count_of(bits.into(), "bits", usize::MAX)?, Out::new(denominator, "denominator")?);
    let overflow = || Fault::new(OLP_ERROR_OVERFLOW, format_args!("the query does not fit {} bits", bits.min(63)));
    let (numerators, common) = query.words(bits as u32).ok_or_else(overflow)?;
    denominator.put(common);
    Ok(numerators.into())
}

/// The message of the last call that failed on this query, its cuts or its offer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_error(query: *const olp_query) -> *const c_char {
    message_of(query)
}

/// Gives the number of columns, or, to a pricing oracle, of duals.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_column_count(query: *const olp_query, count: *mut i64) -> i32 {
    with_query(query, |query| put(count, "count", query.column_count() as i64))
}

/// Gives 1 for a ray and 0 for a point. The row `a x <= b` cuts off the ray r when `a r > 0`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_is_ray(query: *const olp_query, is_ray: *mut i32) -> i32 {
    with_query(query, |query| put(is_ray, "is_ray", query.is_ray().into()))
}

/// Gives the number of columns that are not zero: the size of the support.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_size(query: *const olp_query, size: *mut i64) -> i32 {
    with_query(query, |query| put(size, "size", query.support().len() as i64))
}

/// Gives the support, increasing; the other sparse views follow its order. `columns` needs room for `olp_query_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_support(query: *const olp_query, capacity: i64, columns: *mut i32) -> i32 {
    with_query(query, |query| put_array(capacity, columns, "columns", query.support().iter().map(|&j| j as i32)))
}

/// Gives the values on the support, to a few units in the last place. All are finite: a ray is scaled to fit, and a
/// value past the range of doubles reads as the largest one. `values` needs room for `olp_query_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_doubles(query: *const olp_query, capacity: i64, values: *mut f64) -> i32 {
    with_query(query, |query| put_array(capacity, values, "values", query.doubles().iter().copied()))
}

/// As `olp_query_doubles`, for every column. `values` needs room for `olp_query_column_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_dense_doubles(query: *const olp_query, capacity: i64, values: *mut f64) -> i32 {
    with_query(query, |query| {
        OutArray::new(capacity, values, "values", query.column_count())?.scatter(0.0, query.support(), query.doubles());
        Ok(())
    })
}

/// Gives the exact values on the support as `numerators` over one `denominator`, which is 0 for a ray. `numerators`
/// needs room for `olp_query_size`.
///
/// `OLP_ERROR_OVERFLOW` unless the denominator plus the numerators' absolute sum is below 2 to the `bits`, so that the
/// caller's sums cannot overflow; more than 63 bits count as 63. The oracle then turns to `olp_query_numerators`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_int64(
    query: *const olp_query,
    bits: i32,
    capacity: i64,
    numerators: *mut i64,
    denominator: *mut i64,
) -> i32 {
    with_query(query, |query| {
        OutArray::new(capacity, numerators, "numerators", query.support().len())?.fill(words(
            query,
            bits,
            denominator,
        )?);
        Ok(())
    })
}

/// As `olp_query_int64`, for every column. `numerators` needs room for `olp_query_column_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_dense_int64(
    query: *const olp_query,
    bits: i32,
    capacity: i64,
    numerators: *mut i64,
    denominator: *mut i64,
) -> i32 {
    with_query(query, |query| {
        let numerators = OutArray::new(capacity, numerators, "numerators", query.column_count())?;
        numerators.scatter(0, query.support(), &words(query, bits, denominator)?);
        Ok(())
    })
}

/// Gives the exact values on the support as integers of any size, by column, over one `denominator`, which is 0 for a
/// ray. `numerators` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_numerators(
    query: *const olp_query,
    numerators: *mut olp_vector,
    denominator: *mut olp_rational,
) -> i32 {
    with_query(query, |query| {
        let numerators = Out::optional(numerators, "numerators")?;
        let (denominator, common) = (Out::new(denominator, "denominator")?, query.denominator());
        numerators.set(query.exact().entries().map(|(j, n)| (j, crate::Rational::from_integer(n.clone()))));
        denominator.set(common);
        Ok(())
    })
}

/// Gives the numerator of any one column, over the denominator of `olp_query_numerators`. Unlike `olp_query_value` it
/// reduces no fraction, so a loop over all columns is a cheap dense view.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_numerator(
    query: *const olp_query,
    column: i32,
    numerator: *mut olp_rational,
) -> i32 {
    with_query(query, |query| {
        put_rational(numerator, "numerator", query.numerator(index_of(column, "column", query.column_count())?))
    })
}

/// Gives the sum of each value times the numerator of its column, to be compared with a side times the denominator of
/// `olp_query_numerators`. `columns` and `values` have `length` entries. `columns` may be NULL, for the first `length`
/// in order. A column may repeat. Integers of one word are the fastest values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_dot(
    query: *const olp_query,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    dot: *mut olp_rational,
) -> i32 {
    with_query(query, |query| {
        let count = query.column_count();
        let length = count_of(length, "length", if columns.is_null() { count } else { MAX_NONZEROS })?;
        let (columns, values) = (optional_array(columns, "columns", length)?, View::new(values, "values", length)?);
        let term = |k: usize| -> Checked<_> {
            let column = columns.map_or(Ok(k), |columns| index_of(columns[k], format_args!("columns[{k}]"), count))?;
            Ok((column, values.get(k)?))
        };
        let mut failure = None;
        let sum = query.dot((0..length).map_while(|k| term(k).map_err(|fault| failure = Some(fault)).ok()));
        failure.map_or_else(|| put_rational(dot, "dot", sum), Err)
    })
}

/// Gives the exact values on the support, by column. For a float query, those are the values of its doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_values(query: *const olp_query, values: *mut olp_vector) -> i32 {
    with_query(query, |query| put_vector(values, "values", query.exact().iter()))
}

/// Gives the exact value of one column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_value(query: *const olp_query, column: i32, value: *mut olp_rational) -> i32 {
    with_query(query, |query| {
        put_rational(value, "value", query.exact().get(index_of(column, "column", query.column_count())?))
    })
}

/// Gives the exact value of `a x`. `columns` and `values` have `length` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_activity(
    query: *const olp_query,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    activity: *mut olp_rational,
) -> i32 {
    with_query(query, |query| {
        let row = row_of(query.column_count(), length, columns, values, std::ptr::null(), std::ptr::null())?;
        put_rational(activity, "activity", row.activity(query.exact()))
    })
}

/// Gives 1 if the point or ray violates `lower <= a x <= upper`, decided exactly, and 0 if not. `columns` and `values`
/// have `length` entries. `lower` and `upper` have one, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_violates(
    query: *const olp_query,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
    violated: *mut i32,
) -> i32 {
    with_query(query, |query| {
        let row = row_of(query.column_count(), length, columns, values, lower, upper)?;
        put(violated, "violated", query.violates(&row).into())
    })
}

/// Gives a separation oracle in a search the depth of the node, which is 0 at the root. Gives -1 anywhere else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_depth(query: *const olp_query, depth: *mut i64) -> i32 {
    with_query(query, |query| put(depth, "depth", query.depth().map_or(-1, |depth| depth as i64)))
}

/// As `olp_get_bounds`, at the node of a search: a local row may rest on these. `lower` and `upper` may be NULL.
/// `OLP_ERROR_STATE` where `olp_query_depth` gives -1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_bounds(
    query: *const olp_query,
    column: i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    with_query(query, |query| {
        let outside = || Fault::new(OLP_ERROR_STATE, "only a separation oracle in a search is shown a node's bounds");
        let bounds = query.bounds(index_of(column, "column", query.column_count())?).ok_or_else(outside)?;
        put_bounds(bounds, has_lower, lower, has_upper, upper)
    })
}
