//! The tableau: its exact columns, its rows and columns in unchecked doubles, pivots by hand, and edge weights.
//! All but the exact columns speak of the basis of `olp_get_basis`, need no solution, and repair a singular basis first.

use crate::base::Array;
use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{Out, array, count_of};
use crate::capi::lp::solver::{change, olp_solver, read};
use crate::capi::values::doubles::OutDoubles;
use crate::capi::values::numbers::{NumberEntries, View, olp_numbers};
use crate::capi::values::rows::constraint_of;
use crate::capi::values::vector::{StagedVector, olp_vector};
use crate::{BasisStatus, Constraint, Doubles, MAX_COLUMNS, MAX_NONZEROS, MAX_ROWS, Rational, Rounding, Solver};

unsafe fn put_column(solver: &Solver, of: Constraint, sign: Rational, outputs: [*mut olp_vector; 3]) -> Checked {
    let columns = Out::optional(outputs[0], "columns")?;
    let (rows, oracle_rows) = (Out::optional(outputs[1], "rows")?, Out::optional(outputs[2], "oracle_rows")?);
    let column = solver.tableau_column(of)?;
    let of_rows = || column.rows.iter().map(|(key, value)| (*key, value * &sign));
    let staged = [
        columns.stage(column.columns.iter().map(|(j, value)| (j, value * &sign))),
        rows.stage_rows(OLP_ROW, of_rows()),
        oracle_rows.stage_rows(OLP_ORACLE_ROW, of_rows()),
    ];
    staged.into_iter().for_each(StagedVector::commit);
    Ok(())
}

/// Gives the exact tableau column of any column or row: its coefficient in the `olp_tableau_row` of each basic column,
/// explicit row and pooled row. Each of those falls by its entry as the one named rises by 1. `columns`, `rows` and
/// `oracle_rows` may be NULL. `OLP_ERROR_STATE` without a solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_tableau_column(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    columns: *mut olp_vector,
    rows: *mut olp_vector,
    oracle_rows: *mut olp_vector,
) -> i32 {
    read(solver, |solver| {
        put_column(solver, constraint_of(solver.model(), kind, index)?, Rational::ONE, [columns, rows, oracle_rows])
    })
}

/// Gives the column of the inverse of the basis matrix that belongs to an `OLP_ROW` or an `OLP_ORACLE_ROW`, by basic
/// column and row. That is minus its `olp_tableau_column`, with the same errors. `columns`, `rows` and `oracle_rows`
/// may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_basis_inverse_column(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    columns: *mut olp_vector,
    rows: *mut olp_vector,
    oracle_rows: *mut olp_vector,
) -> i32 {
    read(solver, |solver| match constraint_of(solver.model(), kind, index)? {
        Constraint::Column(_) => Err(Fault::argument("kind is OLP_COLUMN, but the inverse's columns belong to rows")),
        row => put_column(solver, row, -Rational::ONE, [columns, rows, oracle_rows]),
    })
}

/// Gives `olp_tableau_row` in doubles, from the float factors. Minus its `rows` and `oracle_rows` is the row of the
/// basis inverse. `columns`, `rows` and `oracle_rows` need room as in `olp_get_basis`, and may be NULL.
/// `OLP_ERROR_ARGUMENT` if the one named is not basic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_tableau_row_doubles(
    solver: *mut olp_solver,
    kind: i32,
    index: i64,
    column_capacity: i64,
    columns: *mut f64,
    row_capacity: i64,
    rows: *mut f64,
    oracle_row_capacity: i64,
    oracle_rows: *mut f64,
) -> i32 {
    change(solver, |solver| {
        let outputs = [(column_capacity, columns), (row_capacity, rows), (oracle_row_capacity, oracle_rows)];
        let (out, basic) = (OutDoubles::new(solver, outputs)?, constraint_of(solver.model(), kind, index)?);
        out.put(solver.approximate_tableau_row(basic))
    })
}

/// Gives `olp_tableau_column` in doubles, from the float factors. Minus that of a row is its column of the basis
/// inverse. `columns`, `rows` and `oracle_rows` need room as in `olp_get_basis`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_tableau_column_doubles(
    solver: *mut olp_solver,
    kind: i32,
    index: i64,
    column_capacity: i64,
    columns: *mut f64,
    row_capacity: i64,
    rows: *mut f64,
    oracle_row_capacity: i64,
    oracle_rows: *mut f64,
) -> i32 {
    change(solver, |solver| {
        let outputs = [(column_capacity, columns), (row_capacity, rows), (oracle_row_capacity, oracle_rows)];
        let (out, of) = (OutDoubles::new(solver, outputs)?, constraint_of(solver.model(), kind, index)?);
        out.put(solver.approximate_tableau_column(of))
    })
}

/// Gives the reduced costs z and the duals y that the basis has for other `costs`, one for each column, so that
/// `costs = A'y + z`. `columns`, `rows` and `oracle_rows` need room as in `olp_get_basis`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_reduced_gradient_doubles(
    solver: *mut olp_solver,
    costs: *const olp_numbers,
    column_capacity: i64,
    columns: *mut f64,
    row_capacity: i64,
    rows: *mut f64,
    oracle_row_capacity: i64,
    oracle_rows: *mut f64,
) -> i32 {
    change(solver, |solver| {
        let outputs = [(column_capacity, columns), (row_capacity, rows), (oracle_row_capacity, oracle_rows)];
        let (out, count) = (OutDoubles::new(solver, outputs)?, solver.model().column_count());
        let costs = View::new(costs, "costs", count)?;
        let cost = |j: usize| match costs.entries {
            NumberEntries::Doubles(values) if !costs.is_repeated && values[j].is_finite() => Ok(values[j]),
            _ => costs.get(j).map(|cost| cost.to_f64(Rounding::Nearest)),
        };
        out.put(solver.approximate_reduced_gradient(&(0..count).map(cost).collect::<Checked<Array<_>>>()?))
    })
}

/// Gives the value of each column, and `a x` for each row, at the basis, which need not be feasible. `columns`, `rows`
/// and `oracle_rows` need room as in `olp_get_basis`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_basic_solution_doubles(
    solver: *mut olp_solver,
    column_capacity: i64,
    columns: *mut f64,
    row_capacity: i64,
    rows: *mut f64,
    oracle_row_capacity: i64,
    oracle_rows: *mut f64,
) -> i32 {
    change(solver, |solver| {
        let outputs = [(column_capacity, columns), (row_capacity, rows), (oracle_row_capacity, oracle_rows)];
        OutDoubles::new(solver, outputs)?.put(solver.approximate_basic_solution())
    })
}

/// Makes a column or a row basic in place of another, which goes to the basis status `leaving_status`. If they are the
/// same, it only changes its bound. The factors and the edge weights are updated, and the solution ends.
///
/// `OLP_ERROR_ARGUMENT` if the entering one is basic, if the leaving one is not, or if the pivot is next to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_pivot(
    solver: *mut olp_solver,
    entering_kind: i32,
    entering_index: i64,
    leaving_kind: i32,
    leaving_index: i64,
    leaving_status: i32,
) -> i32 {
    change(solver, |solver| {
        let entering = constraint_of(solver.model(), entering_kind, entering_index).map_err(|f| f.at("entering"))?;
        let leaving = constraint_of(solver.model(), leaving_kind, leaving_index).map_err(|f| f.at("leaving"))?;
        Ok(solver.pivot(entering, leaving, BasisStatus::decode(leaving_status, "leaving_status")?)?)
    })
}

/// Makes basic the `count` columns or rows of one kind that `indices` names, each by one pivot of the primal method, so
/// that all others stay feasible where they can. One that could only take the place of another of them stays out. The
/// solution ends. Rows that are basic can be deleted without harm to the basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_pivot_in(solver: *mut olp_solver, kind: i32, count: i64, indices: *const i64) -> i32 {
    change(solver, |solver| {
        if !matches!(kind, OLP_COLUMN | OLP_ROW | OLP_ORACLE_ROW) {
            return Err(Fault::unknown_constant("kind", kind));
        }
        let indices = array(indices, "indices", count_of(count, "count", MAX_COLUMNS)?)?.iter().enumerate();
        let named = |(k, &index)| constraint_of(solver.model(), kind, index).map_err(|f| f.at(format!("indices[{k}]")));
        Ok(solver.pivot_in(&indices.map(named).collect::<Checked<Array<_>>>()?)?)
    })
}

/// Gives the weight of dual steepest edge for each basic column and row, and 0 for the others. They belong to the
/// solver's own scaling, and are of use only to `olp_set_edge_weights`. `columns`, `rows` and `oracle_rows` need room
/// as in `olp_get_basis`, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_edge_weights(
    solver: *mut olp_solver,
    column_capacity: i64,
    columns: *mut f64,
    row_capacity: i64,
    rows: *mut f64,
    oracle_row_capacity: i64,
    oracle_rows: *mut f64,
) -> i32 {
    change(solver, |solver| {
        let outputs = [(column_capacity, columns), (row_capacity, rows), (oracle_row_capacity, oracle_rows)];
        OutDoubles::new(solver, outputs)?.put(solver.edge_weights())
    })
}

/// Gives the basis the weights that were saved with it, where `olp_set_basis` starts from 1. `columns` has
/// `column_count` entries, `rows` has `row_count`, and `oracle_rows` has `oracle_row_count`, in the order of
/// `olp_get_pool_ids`. An entry of 0 leaves that weight as it is. They only choose pivots, so wrong ones cost nothing
/// but time.
///
/// `OLP_ERROR_ARGUMENT` if the counts are not those of the model and the pool, or a weight is negative or not finite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_edge_weights(
    solver: *mut olp_solver,
    column_count: i64,
    columns: *const f64,
    row_count: i64,
    rows: *const f64,
    oracle_row_count: i64,
    oracle_rows: *const f64,
) -> i32 {
    change(solver, |solver| {
        let columns = array(columns, "columns", count_of(column_count, "column_count", MAX_COLUMNS)?)?;
        let rows = array(rows, "rows", count_of(row_count, "row_count", MAX_ROWS)?)?;
        let pooled = array(oracle_rows, "oracle_rows", count_of(oracle_row_count, "oracle_row_count", MAX_NONZEROS)?)?;
        let [columns, rows, pooled] = [columns, rows, pooled].map(|list| Array::from(list).into());
        Ok(solver.set_edge_weights(&Doubles::new(columns, rows, pooled))?)
    })
}
