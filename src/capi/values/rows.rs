//! Rows and compressed matrices from the caller's arrays, and the names of rows and columns.

use std::ops::Range;

use super::numbers::{BoundsView, NumberEntries, View, olp_numbers};
use crate::base::{Array, Map, keep_headroom};
use crate::capi::boundary::constants::*;
use crate::capi::boundary::fault::{Checked, Fault};
use crate::capi::boundary::pointers::{array, count_of, index_of, optional_array};
use crate::{Bounds, Constraint, MAX_COLUMNS, MAX_NONZEROS, MAX_ROWS, Model, Row, RowId, RowIndex, RowKey, Vector};

/// Where each line of a compressed matrix lies among its entries.
pub(crate) struct Starts<'a> {
    /// Empty if the caller left them out, there being no entries.
    starts: &'a [i64],
    pub entry_count: usize,
}

impl Starts<'_> {
    pub unsafe fn new(count: usize, entry_count: i64, starts: *const i64, name: &str) -> Checked<Self> {
        let entry_count = count_of(entry_count, "the number of entries", MAX_NONZEROS)?;
        let starts = array(starts, name, if starts.is_null() && entry_count == 0 { 0 } else { count + 1 })?;
        let wrong = |k: usize, rule| Err(Fault::argument(format_args!("{name}[{k}] is {}, but {rule}", starts[k])));
        if starts.first().is_some_and(|&first| first != 0) {
            return wrong(0, "must be 0".into());
        }
        if let Some(k) = starts.windows(2).position(|pair| pair[0] > pair[1]) {
            return wrong(k + 1, format!("the start before it is {}", starts[k]));
        }
        if starts.last().is_some_and(|&last| last != entry_count as i64) {
            return wrong(count, format!("must be the number of entries, {entry_count}"));
        }
        Ok(Self { starts, entry_count })
    }

    pub fn line(&self, line: usize) -> Range<usize> {
        if self.starts.is_empty() { 0..0 } else { self.starts[line] as usize..self.starts[line + 1] as usize }
    }
}

/// Fails on the first of `indices[range]` that is out of range or repeated, and names it.
pub(crate) fn check_distinct(indices: &[i32], range: Range<usize>, name: &str, count: usize) -> Checked {
    let mut places = Map::default();
    for k in range {
        let index = index_of(indices[k], format_args!("{name}[{k}]"), count)?;
        if let Some(earlier) = places.insert(index, k) {
            let message = format!("{name}[{k}] is {index}, which is repeated: so is {name}[{earlier}]");
            return Err(Fault::new(OLP_ERROR_INDEX, message));
        }
    }
    Ok(())
}

/// The arguments of a call that hold indices and their `values`.
pub(crate) struct TermsView<'a> {
    indices: &'a [i32],
    name: &'static str,
    values: View<'a>,
    /// Every index is below this.
    count: usize,
}

impl TermsView<'_> {
    pub unsafe fn new(
        len: usize,
        indices: *const i32,
        name: &'static str,
        values: *const olp_numbers,
        count: usize,
    ) -> Checked<Self> {
        Ok(Self { indices: array(indices, name, len)?, name, values: View::new(values, "values", len)?, count })
    }

    pub fn row(&self, range: Range<usize>, sides: Bounds) -> Checked<Row> {
        // A negative column reads as one past every limit, so the row refuses it without a pass of ours.
        let columns = &self.indices[range.clone()];
        // SAFETY: this is the same slice, and `u32` has the size and the alignment of `i32` and takes any bits.
        let columns: &[u32] = unsafe { std::slice::from_raw_parts(columns.as_ptr().cast(), columns.len()) };
        let numbered = columns.iter().map(|&column| column as usize);
        let row = match (self.values.entries, self.values.is_repeated) {
            (NumberEntries::Ones, _) => Row::ones(columns, sides),
            (NumberEntries::Words(values), false) => {
                Row::integers(numbered.zip(values[range.clone()].iter().copied()), sides)
            }
            (NumberEntries::HalfWords(values), false) => {
                Row::integers(numbered.zip(values[range.clone()].iter().map(|&value| value.into())), sides)
            }
            _ => {
                let values: Array<_> = range.clone().map(|k| self.values.get(k)).collect::<Checked<_>>()?;
                Row::new(numbered.zip(values), sides)
            }
        };
        // A row drops its zeros, whose columns must be in range all the same.
        let all_in_range = |row: &Row| match row.columns().len() == columns.len() {
            true => row.check_columns(self.count).is_ok(),
            false => columns.iter().all(|&column| (column as usize) < self.count),
        };
        if !row.as_ref().is_ok_and(all_in_range) {
            check_distinct(self.indices, range, self.name, self.count)?;
        }
        Ok(row?)
    }
}

/// The one row that a call describes.
pub(crate) unsafe fn row_of(
    column_count: usize,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> Checked<Row> {
    let len = count_of(length, "length", MAX_COLUMNS)?;
    TermsView::new(len, columns, "columns", values, column_count)?
        .row(0..len, BoundsView::new(lower, upper, 1)?.get(0)?)
}

/// The point that a call describes. Without `columns` it is dense.
pub(crate) unsafe fn point_of(
    column_count: usize,
    length: i64,
    columns: *const i32,
    values: *const olp_numbers,
) -> Checked<Vector> {
    let len = count_of(length, "length", MAX_COLUMNS)?;
    if len > column_count {
        let message = format!("length is {len}, but there are {column_count} columns");
        return Err(Fault::new(OLP_ERROR_INDEX, message));
    }
    let (columns, values) = (optional_array(columns, "columns", len)?, View::new(values, "values", len)?);
    columns.map_or(Ok(()), |columns| check_distinct(columns, 0..len, "columns", column_count))?;
    let entry = |k| Ok((columns.map_or(k, |columns| columns[k] as usize), values.get(k)?));
    Ok(Vector::from_entries((0..len).map(entry).collect::<Checked<Array<_>>>()?))
}

/// The rows that a call describes in compressed form.
pub(crate) unsafe fn rows_of(
    column_count: usize,
    count: i64,
    entry_count: i64,
    starts: *const i64,
    columns: *const i32,
    values: *const olp_numbers,
    lower: *const olp_numbers,
    upper: *const olp_numbers,
) -> Checked<Array<Row>> {
    let count = count_of(count, "count", MAX_ROWS)?;
    let starts = Starts::new(count, entry_count, starts, "starts")?;
    let terms = TermsView::new(starts.entry_count, columns, "columns", values, column_count)?;
    let sides = BoundsView::new(lower, upper, count)?;
    (0..count).inspect(|&i| keep_headroom(i)).map(|i| terms.row(starts.line(i), sides.get(i)?)).collect()
}

/// Rows with their tags and their flags as `decode` reads them. Either array may be left out.
pub(crate) unsafe fn tagged<T>(
    rows: Array<Row>,
    tags: *const u64,
    flags: *const i32,
    decode: fn(i32) -> Option<T>,
) -> Checked<Array<(Row, u64, T)>> {
    let (tags, flags) = (optional_array(tags, "tags", rows.len())?, optional_array(flags, "flags", rows.len())?);
    let tag = |(i, row)| {
        let flags = flags.map_or(0, |flags| flags[i]);
        let decoded = decode(flags).ok_or_else(|| Fault::unknown_constant(format_args!("flags[{i}]"), flags))?;
        Ok((row, tags.map_or(0, |tags| tags[i]), decoded))
    };
    rows.into_iter().enumerate().map(tag).collect()
}

/// The id of an oracle row, which may not be pooled.
pub(crate) fn id_of(id: i64) -> Checked<RowId> {
    let negative = |_| Fault::argument(format_args!("oracle row {id} is not in the pool"));
    u64::try_from(id).map(RowId).map_err(negative)
}

/// What the arguments `kind` and `index` name. An oracle row may not be pooled.
pub(crate) fn constraint_of(model: &Model, kind: i32, index: i64) -> Checked<Constraint> {
    Ok(match kind {
        OLP_COLUMN => Constraint::Column(index_of(index, "the column", model.column_count())?),
        OLP_ROW => Constraint::Row(RowKey::Explicit(RowIndex(index_of(index, "the row", model.row_count())?))),
        OLP_ORACLE_ROW => Constraint::Row(RowKey::Oracle(id_of(index)?)),
        _ => return Err(Fault::unknown_constant("kind", kind)),
    })
}
