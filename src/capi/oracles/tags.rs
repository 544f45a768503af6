//! Tags: the names by which the pricing oracle and the callback for entries know columns. A priced column ages out after
//! `column_max_age` solves without use, and leaves an empty column, fixed at 0 and with no tag, for a later one to take.

use super::query::with_query;
use crate::MAX_COLUMNS;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{Out, OutArray, array, count_of, index_of, put};
use crate::capi::foreign::call::olp_query;
use crate::capi::lp::edit::{listed_columns, paired};
use crate::capi::lp::solver::{change, olp_solver, read};

/// Writes the tags of `count` things from `first` on, of `total` that are each called `what`.
pub(crate) unsafe fn put_tags(
    (what, total): (&str, usize),
    (first, count): (i32, i64),
    tags: *mut u64,
    has_tags: *mut i32,
    tag_of: impl Fn(usize) -> Option<u64>,
) -> Checked {
    let (first, len) = (count_of(first.into(), "first", MAX_COLUMNS)?, count_of(count, "count", MAX_COLUMNS)?);
    let range = first..first + len;
    if range.end > total {
        index_of(range.end as i64 - 1, format_args!("the last {what}"), total)?;
    }
    let (tags, marks) =
        (OutArray::new(count, tags, "tags", len)?, OutArray::optional(count, has_tags, "has_tags", len)?);
    if let Some(index) = has_tags.is_null().then(|| range.clone().find(|&index| tag_of(index).is_none())).flatten() {
        return Err(Fault::argument(format_args!("{what} {index} has no tag")));
    }
    tags.fill(range.clone().map(|index| tag_of(index).unwrap_or(0)));
    marks.fill(range.map(|index| tag_of(index).is_some().into()));
    Ok(())
}

fn number_or_none(column: Option<usize>) -> i32 {
    column.map_or(-1, |column| column as i32)
}

/// Tags columns that the caller has added, so that the pricing oracle finds them loaded. They never age out. `columns`
/// and `tags` have `count` entries. The solution stays readable. `OLP_ERROR_ARGUMENT` if a column or a tag is taken.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_set_column_tags(
    solver: *mut olp_solver,
    count: i64,
    columns: *const i32,
    tags: *const u64,
) -> i32 {
    change(solver, |solver| {
        let columns = listed_columns(solver.model(), count, columns)?;
        let tags = array(tags, "tags", columns.len())?;
        Ok(solver.set_column_tags(&paired(&columns, |k, _| Ok(tags[k]))?)?)
    })
}

/// Gives the `tags` of `count` columns from `first` on, and in `has_tags` 1 for each that has one and 0 for the others.
/// Both need room for `count`. `has_tags` may be NULL; then a column with no tag is `OLP_ERROR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_column_tags(
    solver: *const olp_solver,
    first: i32,
    count: i64,
    tags: *mut u64,
    has_tags: *mut i32,
) -> i32 {
    read(solver, |solver| {
        let tag_of = |column| Some(solver.pool_column(column)?.tag);
        put_tags(("column", solver.model().column_count()), (first, count), tags, has_tags, tag_of)
    })
}

/// Gives 1 if a column has a tag, and 0 if not. If it has, also gives an id that no later column gets, the tag, and the
/// number of solves since it was last basic or off its lower bound. `id`, `tag` and `age` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_pool_column(
    solver: *const olp_solver,
    column: i32,
    has_tag: *mut i32,
    id: *mut i64,
    tag: *mut u64,
    age: *mut i64,
) -> i32 {
    read(solver, |solver| {
        let pooled = solver.pool_column(index_of(column, "column", solver.model().column_count())?);
        let (id, tag, age) = (Out::optional(id, "id")?, Out::optional(tag, "tag")?, Out::optional(age, "age")?);
        put(has_tag, "has_tag", pooled.is_some().into())?;
        if let Some(pooled) = pooled {
            id.put(pooled.id as i64);
            tag.put(pooled.tag);
            age.put(pooled.age as i64);
        }
        Ok(())
    })
}

/// Gives the number of the loaded column with this tag, or -1. It stays until the column ages out or columns are deleted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_get_column_with_tag(solver: *const olp_solver, tag: u64, column: *mut i32) -> i32 {
    read(solver, |solver| put(column, "column", number_or_none(solver.column_with_tag(tag))))
}

/// As `olp_get_column_tags`, for what a query's entries belong to: columns, or, for a pricing oracle, rows, of which the
/// pooled ones have tags. `has_tags` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_tags(
    query: *const olp_query,
    first: i32,
    count: i64,
    tags: *mut u64,
    has_tags: *mut i32,
) -> i32 {
    with_query(query, |query| {
        put_tags(("entry", query.column_count()), (first, count), tags, has_tags, |index| query.tag(index))
    })
}

/// As `olp_get_column_with_tag`, from an oracle of either kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_query_column_with_tag(query: *const olp_query, tag: u64, column: *mut i32) -> i32 {
    with_query(query, |query| put(column, "column", number_or_none(query.column_with_tag(tag))))
}
