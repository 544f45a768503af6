//! Reading the LP back. A callback may make these calls on its own solver, unless they name an oracle row.

use std::ffi::c_char;

use super::solver::{inspect_model, olp_solver, read};
use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::{OLP_ORACLE_ROW, OLP_ROW};
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{index_of, put, put_text};
use crate::capi::values::rational::{olp_rational, put_bounds, put_rational};
use crate::capi::values::rows::{constraint_of, id_of};
use crate::capi::values::vector::{olp_vector, put_vector};
use crate::{Constraint, Model, Row, RowIndex, RowKey};

fn column_of(model: &Model, column: i32) -> Checked<usize> {
    index_of(column, "column", model.column_count())
}

/// The body of a call that reads an explicit or a pooled row.
unsafe fn read_row(solver: *const olp_solver, kind: i32, index: i64, work: impl FnOnce(&Row) -> Checked) -> i32 {
    match kind {
        OLP_ORACLE_ROW => read(solver, |solver| work(&solver.pool_row(id_of(index)?)?.row)),
        OLP_ROW => inspect_model(solver, |model| work(&model.rows()[index_of(index, "the row", model.row_count())?])),
        _ => inspect_model(solver, |_| Err(Fault::unknown_constant("kind", kind))),
    }
}

/// Gives the number of columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_column_count(solver: *const olp_solver, count: *mut i64) -> i32 {
    inspect_model(solver, |model| put(count, "count", model.column_count() as i64))
}

/// Gives the number of explicit rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_row_count(solver: *const olp_solver, count: *mut i64) -> i32 {
    inspect_model(solver, |model| put(count, "count", model.row_count() as i64))
}

/// Gives the number of nonzero coefficients in the explicit rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_nonzero_count(solver: *const olp_solver, count: *mut i64) -> i32 {
    inspect_model(solver, |model| put(count, "count", model.nonzero_count() as i64))
}

/// Gives `OLP_MINIMIZE` or `OLP_MAXIMIZE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_sense(solver: *const olp_solver, sense: *mut i32) -> i32 {
    inspect_model(solver, |model| put(sense, "sense", model.sense().code()))
}

/// Gives the objective's constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_constant(solver: *const olp_solver, constant: *mut olp_rational) -> i32 {
    inspect_model(solver, |model| put_rational(constant, "constant", model.constant().clone()))
}

/// Gives the cost of a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_cost(solver: *const olp_solver, column: i32, cost: *mut olp_rational) -> i32 {
    inspect_model(solver, |model| put_rational(cost, "cost", model.cost(column_of(model, column)?)?))
}

/// Gives whether a column has each bound, as 1 or 0, and those that it has. `lower` and `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_bounds(
    solver: *const olp_solver,
    column: i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    inspect_model(solver, |model| {
        put_bounds(model.bounds(column_of(model, column)?)?, has_lower, lower, has_upper, upper)
    })
}

/// Gives whether an `OLP_ROW` or an `OLP_ORACLE_ROW` has each side, as 1 or 0, and those that it has. `lower` and
/// `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_sides(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    read_row(solver, kind, index, |row| put_bounds(row.sides().clone(), has_lower, lower, has_upper, upper))
}

/// Gives the nonzero coefficients of an `OLP_ROW` or an `OLP_ORACLE_ROW`, by column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_row(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    coefficients: *mut olp_vector,
) -> i32 {
    read_row(solver, kind, index, |row| put_vector(coefficients, "coefficients", row.iter()))
}

/// Gives the nonzero coefficients of a column, by explicit row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_column(solver: *const olp_solver, column: i32, coefficients: *mut olp_vector) -> i32 {
    inspect_model(solver, |model| {
        let entries = model.column(column_of(model, column)?)?;
        put_vector(coefficients, "coefficients", entries.into_iter().map(|(row, value)| (row.0, value)))
    })
}

/// Gives one coefficient of an explicit row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_coefficient(
    solver: *const olp_solver,
    row: i32,
    column: i32,
    value: *mut olp_rational,
) -> i32 {
    inspect_model(solver, |model| {
        let row = model.row(RowIndex(index_of(row, "row", model.row_count())?))?;
        put_rational(value, "value", row.coefficient(column_of(model, column)?))
    })
}

/// Gives the name of an `OLP_COLUMN` or an `OLP_ROW` as text in `buffer`, or "" if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_name(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    capacity: i64,
    buffer: *mut c_char,
    length: *mut i64,
) -> i32 {
    inspect_model(solver, |model| {
        let name = match constraint_of(model, kind, index)? {
            Constraint::Column(column) => model.column_name(column),
            Constraint::Row(RowKey::Explicit(row)) => model.row_name(row),
            Constraint::Row(RowKey::Oracle(_)) => return Err(Fault::unknown_constant("kind", kind)),
        };
        put_text(capacity, buffer, length, name.unwrap_or_default())
    })
}

/// Gives 1 if a column is marked as an integer, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_integer(solver: *const olp_solver, column: i32, is_integer: *mut i32) -> i32 {
    inspect_model(solver, |model| put(is_integer, "is_integer", model.is_integer(column_of(model, column)?).into()))
}
