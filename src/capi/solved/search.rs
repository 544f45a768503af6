//! Branch-and-cut: bases, saved nodes, strong branching and tableau rows.

use crate::base::{Array, Map};
use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::guard::{free_handle, try_box};
use crate::capi::boundary::pointers::{Out, OutArray, array, count_of, input};
use crate::capi::lp::edit::{listed_columns, paired};
use crate::capi::lp::solver::{change, olp_solver, read, with_pricers};
use crate::capi::oracles::pool::ids_of;
use crate::capi::values::numbers::{View, olp_numbers};
use crate::capi::values::rows::constraint_of;
use crate::capi::values::vector::{StagedVector, olp_vector};
use crate::{Basis, BasisStatus, BranchOutcome, Callbacks, MAX_COLUMNS, MAX_ROWS, NodeState, Rational, RowKey};

/// A node of a search: the bounds, explicit rows and objective, the basis, and the local oracle rows. It never changes,
/// shares what it can with its solver, and may outlive it.
pub struct olp_node(NodeState);

// Several threads may restore one node at once.
const _: fn(&NodeState) -> &(dyn Send + Sync) = |node| node;

unsafe fn statuses_of(count: usize, statuses: *const i32, name: &str) -> Checked<Array<BasisStatus>> {
    let decode = |(k, &code)| BasisStatus::decode(code, format_args!("{name}[{k}]"));
    array(statuses, name, count)?.iter().enumerate().map(decode).collect()
}

/// The outcomes of some children, and the bounds of those that have one.
fn stage_children<'a>(
    children: impl Iterator<Item = &'a BranchOutcome>,
    bounds: Out<olp_vector>,
) -> (Array<i32>, StagedVector) {
    let split = |child: &'a BranchOutcome| match child {
        BranchOutcome::Infeasible => (OLP_BRANCH_INFEASIBLE, None),
        BranchOutcome::Cutoff(bound) => (OLP_BRANCH_CUTOFF, Some(bound)),
        BranchOutcome::Bound(bound) => (OLP_BRANCH_BOUND, Some(bound)),
        BranchOutcome::Unknown => (OLP_BRANCH_UNKNOWN, None),
    };
    let (codes, values): (Array<_>, Array<_>) = children.map(split).unzip();
    (codes, bounds.stage(values.into_iter().enumerate().filter_map(|(k, bound)| Some((k, bound?.clone())))))
}

unsafe fn put_multipliers(
    entries: Array<(RowKey, Rational)>,
    rows: *mut olp_vector,
    oracle_rows: *mut olp_vector,
) -> Checked {
    let (rows, oracle_rows) = (Out::optional(rows, "rows")?, Out::optional(oracle_rows, "oracle_rows")?);
    let staged = [rows.stage_rows(OLP_ROW, entries.iter().cloned()), oracle_rows.stage_rows(OLP_ORACLE_ROW, entries)];
    staged.into_iter().for_each(StagedVector::commit);
    Ok(())
}

/// Gives the basis status of every column, explicit row and pooled row; before the first solve, all rows are basic.
/// `columns` needs room for `olp_get_column_count`, `rows` for `olp_get_row_count`, and `oracle_rows`, in the order of
/// `olp_get_pool_ids`, for `olp_get_pool_size`. `columns`, `rows` and `oracle_rows` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_basis(
    solver: *const olp_solver,
    column_capacity: i64,
    columns: *mut i32,
    row_capacity: i64,
    rows: *mut i32,
    oracle_row_capacity: i64,
    oracle_rows: *mut i32,
) -> i32 {
    read(solver, |solver| {
        let (basis, pool) = (solver.basis(), solver.pool());
        let columns = OutArray::optional(column_capacity, columns, "columns", basis.columns.len())?;
        let rows = OutArray::optional(row_capacity, rows, "rows", basis.rows.len())?;
        let oracle_rows = OutArray::optional(oracle_row_capacity, oracle_rows, "oracle_rows", pool.len())?;
        let tight: Map<_, _> = basis.oracle_rows.into_iter().collect();
        columns.fill(basis.columns.into_iter().map(Coded::code));
        rows.fill(basis.rows.into_iter().map(Coded::code));
        oracle_rows.fill(pool.iter().map(|row| tight.get(&row.id).map_or(OLP_BASIC, |status| status.code())));
        Ok(())
    })
}

/// Makes the next solve start from a basis, which may come from a float solver. `columns` has `column_count` statuses
/// and `rows` has `row_count`. `ids` and `oracle_rows` have `oracle_row_count` entries; other pooled rows are basic.
///
/// A status that names a missing bound moves to the other bound, and a singular basis is repaired.
/// The basis may be from before the latest columns were added; they are then not basic, and pooled rows that have been
/// dropped are passed over. Otherwise `OLP_ERROR_ARGUMENT` if the counts are not the model's, or an id is not in the pool.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_basis(
    solver: *mut olp_solver,
    column_count: i64,
    columns: *const i32,
    row_count: i64,
    rows: *const i32,
    oracle_row_count: i64,
    ids: *const i64,
    oracle_rows: *const i32,
) -> i32 {
    change(solver, |solver| {
        let columns = statuses_of(count_of(column_count, "column_count", MAX_COLUMNS)?, columns, "columns")?;
        let mut basis =
            Basis::new(columns.into(), statuses_of(count_of(row_count, "row_count", MAX_ROWS)?, rows, "rows")?.into());
        let ids = ids_of(oracle_row_count, ids)?;
        basis.oracle_rows =
            ids.iter().copied().zip(statuses_of(ids.len(), oracle_rows, "oracle_rows")?).collect::<Array<_>>().into();
        Ok(solver.set_basis(&basis)?)
    })
}

/// Gives a new node that holds the solver's current state. The solution stays readable. The caller frees the node with
/// `olp_node_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_save_node(solver: *mut olp_solver, node: *mut *mut olp_node) -> i32 {
    change(solver, |solver| {
        let (node, saved) = (Out::new(node, "node")?, solver.save());
        node.put(Box::into_raw(try_box(olp_node(saved))?));
        Ok(())
    })
}

/// Returns to a node, any number of times and in any order. Global oracle rows found since then stay; the local ones
/// are the node's own, and may come back under new ids. Columns added since then stay, with the cost, bounds and
/// entries that they came with.
///
/// `OLP_ERROR_ARGUMENT` unless this solver or one of its forks or clones saved the node. Also if the node has columns
/// that this solver has not got, if columns have been deleted since, or if one of its explicit or local rows never met a
/// new column: the row was not in the LP when the column came, or had other coefficients then. But if all new
/// columns have tags, the callback for entries is asked about such rows, with the errors of `olp_solve`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_restore_node(solver: *mut olp_solver, node: *const olp_node) -> i32 {
    with_pricers(solver, |solver, callbacks| Ok(solver.restore_with(&input(node, "node")?.0, callbacks)?))
}

/// Frees a node, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_node_free(node: *mut olp_node) {
    free_handle(node);
}

/// Tries both children of each candidate on the known rows, with at most `iteration_limit` pivots each: down, the
/// column is at most the floor of its value; up, it is at least that floor plus 1. The solver is left as it was, its
/// solution included, but for the statistics. With a pricing oracle the children call it, as `olp_solve` does, so that
/// their bounds hold for all columns; the columns that they price are not kept.
///
/// `columns`, `values` and the outputs `down` and `up`, which get branch outcomes, have `count` entries. `down_bounds`
/// and `up_bounds` get each proven bound, indexed by the candidate's place, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_strong_branch(
    solver: *mut olp_solver,
    count: i64,
    columns: *const i32,
    values: *const olp_numbers,
    iteration_limit: i64,
    down: *mut i32,
    up: *mut i32,
    down_bounds: *mut olp_vector,
    up_bounds: *mut olp_vector,
) -> i32 {
    let outputs = ChildOutputs { down, up, down_bounds, up_bounds };
    with_pricers(solver, |solver, callbacks| {
        strong_branch(solver, Trial::Exact(callbacks), count, columns, values, iteration_limit, outputs)
    })
}

/// How strong branching solves each child.
pub(super) enum Trial<'a> {
    Exact(&'a mut Callbacks<'static>),
    Within(f64),
}

/// The outputs of strong branching, not yet checked.
pub(super) struct ChildOutputs {
    pub down: *mut i32,
    pub up: *mut i32,
    pub down_bounds: *mut olp_vector,
    pub up_bounds: *mut olp_vector,
}

pub(super) unsafe fn strong_branch(
    solver: &mut crate::Solver,
    trial: Trial<'_>,
    count: i64,
    columns: *const i32,
    values: *const olp_numbers,
    iteration_limit: i64,
    ChildOutputs { down, up, down_bounds, up_bounds }: ChildOutputs,
) -> Checked {
    let columns = listed_columns(solver.model(), count, columns)?;
    let values = View::new(values, "values", columns.len())?;
    let limit = count_of(iteration_limit, "iteration_limit", usize::MAX)? as u64;
    let (down, up) =
        (OutArray::new(count, down, "down", columns.len())?, OutArray::new(count, up, "up", columns.len())?);
    let (down_bounds, up_bounds) = (Out::optional(down_bounds, "down_bounds")?, Out::optional(up_bounds, "up_bounds")?);
    let candidates = paired(&columns, |k, _| values.get(k))?;
    let branches = match trial {
        Trial::Within(tolerance) => solver.strong_branch_within(tolerance, &candidates, limit)?,
        Trial::Exact(callbacks) => solver.strong_branch_with(&candidates, limit, callbacks)?,
    };
    let below = (down, stage_children(branches.iter().map(|branch| &branch.down), down_bounds));
    let above = (up, stage_children(branches.iter().map(|branch| &branch.up), up_bounds));
    for (outcomes, (codes, bounds)) in [below, above] {
        outcomes.fill(codes);
        bounds.commit();
    }
    Ok(())
}

/// Gives the exact tableau row of a basic column or row: coefficients with `sum columns[j] x_j + sum rows[i] r_i = 0`
/// for every x, where `r_i = a_i x` runs over explicit `rows` by number and `oracle_rows` by id. The one named has
/// coefficient 1, and every other basic one has 0. `columns`, `rows` and `oracle_rows` may be NULL.
///
/// `OLP_ERROR_STATE` without a solution, and `OLP_ERROR_ARGUMENT` if the one named is not basic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_tableau_row(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    columns: *mut olp_vector,
    rows: *mut olp_vector,
    oracle_rows: *mut olp_vector,
) -> i32 {
    read(solver, |solver| {
        let columns = Out::optional(columns, "columns")?;
        let tableau = solver.tableau_row(constraint_of(solver.model(), kind, index)?)?;
        let columns = columns.stage(tableau.columns.iter());
        put_multipliers(tableau.rows.into(), rows, oracle_rows).map(|()| columns.commit())
    })
}

/// Gives the row of the inverse of the basis matrix that belongs to a basic column or row, the matrix's columns being
/// taken from `[A, -I]`. That is minus the `rows` and `oracle_rows` of `olp_tableau_row`, with the same errors. `rows`
/// and `oracle_rows` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_basis_inverse_row(
    solver: *const olp_solver,
    kind: i32,
    index: i64,
    rows: *mut olp_vector,
    oracle_rows: *mut olp_vector,
) -> i32 {
    read(solver, |solver| {
        let tableau = solver.tableau_row(constraint_of(solver.model(), kind, index)?)?;
        put_multipliers(tableau.rows.into_iter().map(|(key, value)| (key, -value)).collect(), rows, oracle_rows)
    })
}
