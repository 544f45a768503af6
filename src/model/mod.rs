//! The explicit part of an LP: columns, rows and objective, exact and validated once.

mod basis;
mod bounds;
mod column_index;
mod column_table;
mod columns;
mod deletion;
mod doubles;
mod form;
mod keys;
mod labels;
mod limits;
mod lp;
mod row;
mod row_table;
mod sense;

pub(crate) use basis::SparseBasis;
pub use basis::{Basis, BasisStatus};
pub use bounds::Bounds;
pub(crate) use column_table::{ColumnPart, ColumnTable, Setting};
pub use columns::Columns;
pub(crate) use deletion::{Deletion, Renumbering};
pub use doubles::Doubles;
pub(crate) use form::compact;
pub(crate) use form::{Changes, Patch};
pub use keys::{Constraint, RowId, RowIndex, RowKey};
pub(crate) use keys::{FormId, FormIds};
pub(crate) use limits::check_number;
pub use limits::{MAX_COLUMNS, MAX_NONZEROS, MAX_NUMBER_BITS, MAX_ROWS};
pub(crate) use lp::Frame;
pub use lp::Model;
pub use row::{OracleRow, Row, Scope};
pub(crate) use row_table::RowTable;
pub use sense::Sense;
