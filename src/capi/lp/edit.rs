//! Changing the LP. Each change is made whole or not at all, ends the life of the solution, and keeps the basis.

use std::ffi::c_char;

use super::solver::{change, olp_solver};
use crate::base::{Array, array};
use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{OutArray, array, count_of, index_of, indices_of, text_of};
use crate::capi::values::numbers::{BoundsView, View, number_of, olp_numbers};
use crate::capi::values::rows::{Starts, check_distinct, constraint_of, id_of, row_of, rows_of};
use crate::capi::values::text::BoundSide;
use crate::{Columns, Constraint, MAX_COLUMNS, MAX_ROWS, Model, RowIndex, RowKey, Sense, Solver};

/// New columns that are in no row yet.
unsafe fn columns_of(
    model: &Model,
    count: i64,
    costs: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> Checked<Columns> {
    let count = count_of(count, "count", MAX_COLUMNS - model.column_count())?;
    let (costs, bounds) = (View::new(costs, "costs", count)?, BoundsView::new(lower, upper, count)?);
    let mut columns = Columns::new();
    let shared =
        (count > 0 && bounds.lower.is_repeated && bounds.upper.is_repeated).then(|| bounds.get(0)).transpose()?;
    for j in 0..count {
        match &shared {
            Some(shared) => columns.push(costs.get(j)?, shared),
            None => columns.push(costs.get(j)?, &bounds.get(j)?),
        }?;
    }
    Ok(columns)
}

/// Gives `columns` their coefficients in the explicit rows.
unsafe fn add_entries(
    model: &Model,
    columns: &mut Columns,
    entry_count: i64,
    starts: *const i64,
    rows: *const i32,
    values: *const olp_numbers,
) -> Checked {
    let starts = Starts::new(columns.len(), entry_count, starts, "starts")?;
    let (rows, values) = (array(rows, "rows", starts.entry_count)?, View::new(values, "values", starts.entry_count)?);
    // A mark for each row finds repeats fastest, but only a batch with as many entries repays it.
    let mut last_column =
        array![usize::MAX; if starts.entry_count < model.row_count() { 0 } else { model.row_count() }];
    columns.entries.reserve(starts.entry_count);
    for j in 0..columns.len() {
        if last_column.is_empty() && !rows[starts.line(j)].is_sorted_by(|a, b| a < b) {
            check_distinct(rows, starts.line(j), "rows", model.row_count())?;
        }
        for k in starts.line(j) {
            let row = index_of(rows[k], format_args!("rows[{k}]"), model.row_count())?;
            if last_column.get_mut(row).is_some_and(|last| std::mem::replace(last, j) == j) {
                check_distinct(rows, starts.line(j), "rows", model.row_count())?;
            }
            columns.entries.push((RowKey::Explicit(RowIndex(row)), j, values.get(k)?));
        }
    }
    Ok(())
}

/// The argument `columns` of a call.
pub(crate) unsafe fn listed_columns(model: &Model, count: i64, columns: *const i32) -> Checked<Array<usize>> {
    indices_of(array(columns, "columns", count_of(count, "count", MAX_COLUMNS)?)?, "columns", model.column_count())
}

unsafe fn listed_rows(model: &Model, count: i64, rows: *const i32) -> Checked<Array<RowIndex>> {
    let rows = indices_of(array(rows, "rows", count_of(count, "count", MAX_ROWS)?)?, "rows", model.row_count())?;
    Ok(rows.into_iter().map(RowIndex).collect())
}

/// Pairs each of `targets` with `value(its place, it)`.
pub(crate) fn paired<K: Copy, V>(targets: &[K], value: impl Fn(usize, K) -> Checked<V>) -> Checked<Array<(K, V)>> {
    let mut pairs = Array::with_capacity(targets.len());
    for (k, &target) in targets.iter().enumerate() {
        pairs.push((target, value(k, target)?));
    }
    Ok(pairs)
}

unsafe fn set_one_side(
    solver: &mut Solver,
    count: i64,
    columns: *const i32,
    values: *const olp_numbers,
    side: BoundSide,
) -> Checked {
    let columns = listed_columns(solver.model(), count, columns)?;
    let values = View::of_bounds(values, if side == BoundSide::Lower { "lower" } else { "upper" }, columns.len())?;
    let changes = paired(&columns, |k, column| {
        let mut bounds = solver.model().bounds(column)?;
        *(if side == BoundSide::Lower { &mut bounds.lower } else { &mut bounds.upper }) = values.bound(k, side)?;
        Ok(bounds)
    })?;
    Ok(solver.set_many_bounds(changes.into())?)
}

fn new_number(number: Option<usize>) -> i32 {
    number.map_or(-1, |number| number as i32)
}

/// Removes every column and row, the pool and the basis, and minimises again. Options, cutoff and callbacks stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_clear(solver: *mut olp_solver) -> i32 {
    change(solver, |solver| {
        solver.load(Model::new());
        Ok(())
    })
}

/// Adds `count` columns that are in no row, numbered on from the last. `costs`, `lower` and `upper` have `count`
/// entries; `lower` and `upper` may be NULL. The pool is dropped, since its rows may not hold without the new columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_add_columns(
    solver: *mut olp_solver,
    count: i64,
    costs: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        Ok(solver.add_columns(columns_of(solver.model(), count, costs, lower, upper)?).map(drop)?)
    })
}

/// As `olp_add_columns`, with coefficients in the explicit rows in compressed column form: `starts` has `count` + 1
/// entries, and `rows` and `values` have `entry_count`. `lower` and `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_add_columns_with_entries(
    solver: *mut olp_solver,
    count: i64,
    costs: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
    entry_count: i64,
    starts: *const i64,
    rows: *const i32,
    values: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let mut columns = columns_of(solver.model(), count, costs, lower, upper)?;
        add_entries(solver.model(), &mut columns, entry_count, starts, rows, values)?;
        Ok(solver.add_columns(columns).map(drop)?)
    })
}

/// As `olp_add_columns_with_entries`, and keeps the pool. The caller states every nonzero coefficient of the new
/// columns in pooled rows: `pool_starts` has `count` + 1 entries, and `pool_ids` and `pool_values` have
/// `pool_entry_count`. `lower` and `upper` may be NULL. `OLP_ERROR_ARGUMENT` if an id is not in the pool.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_add_columns_keeping_pool(
    solver: *mut olp_solver,
    count: i64,
    costs: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
    entry_count: i64,
    starts: *const i64,
    rows: *const i32,
    values: *const olp_numbers,
    pool_entry_count: i64,
    pool_starts: *const i64,
    pool_ids: *const i64,
    pool_values: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let mut columns = columns_of(solver.model(), count, costs, lower, upper)?;
        add_entries(solver.model(), &mut columns, entry_count, starts, rows, values)?;
        let starts = Starts::new(columns.len(), pool_entry_count, pool_starts, "pool_starts")?;
        let ids = array(pool_ids, "pool_ids", starts.entry_count)?;
        let values = View::new(pool_values, "pool_values", starts.entry_count)?;
        for j in 0..columns.len() {
            for k in starts.line(j) {
                columns.entries.push((RowKey::Oracle(id_of(ids[k])?), j, values.get(k)?));
            }
        }
        Ok(solver.add_columns_keeping_pool(columns).map(drop)?)
    })
}

/// Adds the explicit row `lower <= a x <= upper`, numbered on from the last. `columns` and `values` have `length`
/// entries, in any order. `lower` and `upper` have one, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_add_row(
    solver: *mut olp_solver,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let row = row_of(solver.model().column_count(), length, columns, values, lower, upper)?;
        Ok(solver.add_row(row).map(drop)?)
    })
}

/// Adds `count` explicit rows in compressed row form: `starts` has `count` + 1 entries, and `columns` and `values` have
/// `entry_count`. `lower` and `upper` have `count`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_add_rows(
    solver: *mut olp_solver,
    count: i64,
    entry_count: i64,
    starts: *const i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let rows = rows_of(solver.model().column_count(), count, entry_count, starts, columns, values, lower, upper)?;
        Ok(solver.add_rows(rows.into()).map(drop)?)
    })
}

/// Deletes the `count` distinct `columns`, and the pooled rows that are local or hold one of them. The rest keep their
/// order. `new_numbers` needs room for every old column, and gets its new number or -1; it may be NULL. Without it,
/// deleting the last columns costs nothing for the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_delete_columns(
    solver: *mut olp_solver,
    count: i64,
    columns: *const i32,
    capacity: i64,
    new_numbers: *mut i32,
) -> i32 {
    change(solver, |solver| {
        let numbers = OutArray::optional(capacity, new_numbers, "new_numbers", solver.model().column_count())?;
        let columns = listed_columns(solver.model(), count, columns)?;
        if new_numbers.is_null() {
            return Ok(solver.remove_columns(&columns)?);
        }
        numbers.fill(solver.delete_columns(&columns)?.into_iter().map(new_number));
        Ok(())
    })
}

/// Deletes the `count` distinct explicit `rows`; a slack one costs no pivot. The rest keep their order. `new_numbers`
/// needs room for every old row, and gets its new number or -1; it may be NULL. Without it, deleting the last rows
/// costs nothing for the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_delete_rows(
    solver: *mut olp_solver,
    count: i64,
    rows: *const i32,
    capacity: i64,
    new_numbers: *mut i32,
) -> i32 {
    change(solver, |solver| {
        let numbers = OutArray::optional(capacity, new_numbers, "new_numbers", solver.model().row_count())?;
        let rows = listed_rows(solver.model(), count, rows)?;
        if new_numbers.is_null() {
            return Ok(solver.remove_rows(&rows)?);
        }
        numbers.fill(solver.delete_rows(&rows)?.into_iter().map(|row| new_number(row.map(|row| row.0))));
        Ok(())
    })
}

/// Sets both bounds of some columns. `columns`, `lower` and `upper` have `count` entries; `lower` and `upper` may be
/// NULL, which removes those bounds. Here and below, a change that may loosen the LP drops the local oracle rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_bounds(
    solver: *mut olp_solver,
    count: i64,
    columns: *const i32,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let columns = listed_columns(solver.model(), count, columns)?;
        let bounds = BoundsView::new(lower, upper, columns.len())?;
        Ok(solver.set_many_bounds(paired(&columns, |k, _| bounds.get(k))?.into())?)
    })
}

/// Sets the lower bounds of some columns. `columns` and `lower` have `count` entries; `lower` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_lower_bounds(
    solver: *mut olp_solver,
    count: i64,
    columns: *const i32,
    lower: *const olp_numbers,
) -> i32 {
    change(solver, |solver| set_one_side(solver, count, columns, lower, BoundSide::Lower))
}

/// Sets the upper bounds of some columns. `columns` and `upper` have `count` entries; `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_upper_bounds(
    solver: *mut olp_solver,
    count: i64,
    columns: *const i32,
    upper: *const olp_numbers,
) -> i32 {
    change(solver, |solver| set_one_side(solver, count, columns, upper, BoundSide::Upper))
}

/// Sets both sides of some explicit rows. `rows`, `lower` and `upper` have `count` entries; `lower` and `upper` may be
/// NULL, which removes those sides.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_sides(
    solver: *mut olp_solver,
    count: i64,
    rows: *const i32,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let rows = listed_rows(solver.model(), count, rows)?;
        let sides = BoundsView::new(lower, upper, rows.len())?;
        Ok(solver.set_many_sides(paired(&rows, |k, _| sides.get(k))?.into())?)
    })
}

/// Sets the costs of some columns. `columns` and `costs` have `count` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_costs(
    solver: *mut olp_solver,
    count: i64,
    columns: *const i32,
    costs: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let columns = listed_columns(solver.model(), count, columns)?;
        let costs = View::new(costs, "costs", columns.len())?;
        Ok(solver.set_many_costs(paired(&columns, |k, _| costs.get(k))?.into())?)
    })
}

/// Sets one coefficient of an explicit row; 0 removes it. `value` has one entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_coefficient(
    solver: *mut olp_solver,
    row: i32,
    column: i32,
    value: *const olp_numbers,
) -> i32 {
    change(solver, |solver| {
        let row = RowIndex(index_of(row, "row", solver.model().row_count())?);
        let column = index_of(column, "column", solver.model().column_count())?;
        Ok(solver.set_coefficient(row, column, number_of(value, "value")?)?)
    })
}

/// Sets the sense to `OLP_MINIMIZE` or `OLP_MAXIMIZE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_sense(solver: *mut olp_solver, sense: i32) -> i32 {
    change(solver, |solver| Sense::decode(sense, "sense").map(|sense| solver.set_sense(sense)))
}

/// Sets the objective's constant. `constant` has one entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_constant(solver: *mut olp_solver, constant: *const olp_numbers) -> i32 {
    change(solver, |solver| Ok(solver.set_constant(number_of(constant, "constant")?)?))
}

/// Names an `OLP_COLUMN` or an `OLP_ROW`; "" removes the name. The solution stays readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_name(solver: *mut olp_solver, kind: i32, index: i64, name: *const c_char) -> i32 {
    change(solver, |solver| match (constraint_of(solver.model(), kind, index)?, text_of(name, "name")?) {
        (Constraint::Column(column), name) => Ok(solver.set_column_name(column, name)?),
        (Constraint::Row(RowKey::Explicit(row)), name) => Ok(solver.set_row_name(row, name)?),
        _ => Err(Fault::unknown_constant("kind", kind)),
    })
}

/// Marks a column as an integer, or removes the mark if `is_integer` is 0. Solving relaxes it; files carry it. The
/// solution stays readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_integer(solver: *mut olp_solver, column: i32, is_integer: i32) -> i32 {
    change(solver, |solver| {
        Ok(solver.set_integer(index_of(column, "column", solver.model().column_count())?, is_integer != 0)?)
    })
}
