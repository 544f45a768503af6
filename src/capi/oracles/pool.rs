//! The pool of oracle rows. `olp_get_row` and `olp_get_sides` read them; the options `pool_max_age` and
//! `pool_byte_limit` cap them.

use crate::base::Array;
use crate::capi::boundary::coded::Coded;
use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::pointers::{Out, OutArray, array, count_of, put, put_array};
use crate::capi::lp::solver::{change, olp_solver, read};
use crate::capi::values::numbers::olp_numbers;
use crate::capi::values::rows::{id_of, rows_of, tagged};
use crate::{MAX_NONZEROS, RowId, Scope};

/// The arguments that list oracle rows.
pub(crate) unsafe fn ids_of(count: i64, ids: *const i64) -> Checked<Array<RowId>> {
    array(ids, "ids", count_of(count, "the number of ids", MAX_NONZEROS)?)?.iter().map(|&id| id_of(id)).collect()
}

/// Gives the number of pooled rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_pool_size(solver: *const olp_solver, size: *mut i64) -> i32 {
    read(solver, |solver| put(size, "size", solver.pool().len() as i64))
}

/// Gives about how much memory the pool holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_pool_bytes(solver: *const olp_solver, bytes: *mut i64) -> i32 {
    read(solver, |solver| put(bytes, "bytes", solver.pool_bytes() as i64))
}

/// Gives the ids of the pooled rows, increasing. A row keeps its id for as long as it is pooled, and no other row ever
/// gets it. `ids` needs room for `olp_get_pool_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_pool_ids(solver: *const olp_solver, capacity: i64, ids: *mut i64) -> i32 {
    read(solver, |solver| put_array(capacity, ids, "ids", solver.pool().iter().map(|row| row.id.0 as i64)))
}

/// Gives a pooled row's tag, its flags, and the number of solves since it was last tight or last returned. `tag`,
/// `flags` and `age` may be NULL. `OLP_ERROR_ARGUMENT` if the id is not in the pool.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_pool_row(
    solver: *const olp_solver,
    id: i64,
    tag: *mut u64,
    flags: *mut i32,
    age: *mut i64,
) -> i32 {
    read(solver, |solver| {
        let row = solver.pool_row(id_of(id)?)?;
        let (tag, flags, age) =
            (Out::optional(tag, "tag")?, Out::optional(flags, "flags")?, Out::optional(age, "age")?);
        age.put(solver.pool_row_age(row.id)? as i64);
        tag.put(row.tag);
        flags.put(row.scope.code());
        Ok(())
    })
}

/// Pools `count` rows as if an oracle had returned them: `starts` has `count` + 1 entries, and `columns` and `values`
/// have `entry_count`. `lower`, `upper`, `tags`, `flags` and the output `ids` have `count`, and may be NULL. A repeat
/// gets its old id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_add_pool_rows(
    solver: *mut olp_solver,
    count: i64,
    entry_count: i64,
    starts: *const i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
    tags: *const u64,
    flags: *const i32,
    ids: *mut i64,
) -> i32 {
    change(solver, |solver| {
        let rows = rows_of(solver.model().column_count(), count, entry_count, starts, columns, values, lower, upper)?;
        let ids = OutArray::optional(count, ids, "ids", rows.len())?;
        ids.fill(
            solver.add_pool_rows(tagged(rows, tags, flags, Scope::find)?.into())?.into_iter().map(|id| id.0 as i64),
        );
        Ok(())
    })
}

/// Removes pooled rows. `ids` has `count` entries. Nodes saved earlier no longer bring pooled rows back.
/// `OLP_ERROR_ARGUMENT` if an id is not in the pool.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_delete_pool_rows(solver: *mut olp_solver, count: i64, ids: *const i64) -> i32 {
    change(solver, |solver| Ok(solver.delete_pool_rows(&ids_of(count, ids)?)?))
}

/// Removes every pooled row, as is needed when the oracle's polyhedron changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_clear_pool(solver: *mut olp_solver) -> i32 {
    change(solver, |solver| {
        solver.clear_pool();
        Ok(())
    })
}
