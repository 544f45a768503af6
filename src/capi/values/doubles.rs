//! The three arrays in which a call gives a double for every column, explicit row and pooled row.

use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::pointers::OutArray;
use crate::{Doubles, Solver};

pub(crate) struct OutDoubles([OutArray<f64>; 3]);

impl OutDoubles {
    /// From the capacity and the pointer of `columns`, `rows` and `oracle_rows`.
    pub unsafe fn new(solver: &Solver, [columns, rows, pooled]: [(i64, *mut f64); 3]) -> Checked<Self> {
        Ok(Self([
            OutArray::optional(columns.0, columns.1, "columns", solver.model().column_count())?,
            OutArray::optional(rows.0, rows.1, "rows", solver.model().row_count())?,
            OutArray::optional(pooled.0, pooled.1, "oracle_rows", solver.pool().len())?,
        ]))
    }

    pub fn put(self, doubles: crate::Result<Doubles>) -> Checked {
        let Doubles { columns, rows, oracle_rows } = doubles?;
        self.0.iter().zip([columns, rows, oracle_rows]).for_each(|(out, values)| out.fill(values));
        Ok(())
    }
}
