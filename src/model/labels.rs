//! Names and integer marks, which files carry and solving ignores.

use std::sync::Arc;

use super::{Model, RowIndex};
use crate::base::{Array, Result, check_index};

/// Each list stops after its last entry that is not the default.
#[derive(Clone, Debug, Default)]
pub(super) struct Labels {
    pub model: String,
    pub objective: String,
    pub columns: Array<String>,
    pub rows: Array<String>,
    pub integer: Array<bool>,
}

fn put<T: Default>(list: &mut Array<T>, index: usize, value: T) {
    if list.len() <= index {
        list.resize_with(index + 1, T::default);
    }
    list[index] = value;
}

fn given(name: &str) -> Option<&str> {
    (!name.is_empty()).then_some(name)
}

impl Model {
    /// The model's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        given(&self.labels.model)
    }

    /// Names the model. Here and for other names, the empty text removes the name.
    pub fn set_name(&mut self, name: &str) {
        Arc::make_mut(&mut self.labels).model = name.into();
    }

    /// The objective's name, if it has one.
    pub fn objective_name(&self) -> Option<&str> {
        given(&self.labels.objective)
    }

    /// Names the objective.
    pub fn set_objective_name(&mut self, name: &str) {
        Arc::make_mut(&mut self.labels).objective = name.into();
    }

    /// The name of a column, if there is such a column and it has one.
    pub fn column_name(&self, column: usize) -> Option<&str> {
        self.labels.columns.get(column).and_then(|name| given(name))
    }

    /// Names a column.
    pub fn set_column_name(&mut self, column: usize, name: &str) -> Result<()> {
        check_index("column", column, self.column_count())?;
        put(&mut Arc::make_mut(&mut self.labels).columns, column, name.into());
        Ok(())
    }

    /// The name of a row, if there is such a row and it has one.
    pub fn row_name(&self, row: RowIndex) -> Option<&str> {
        self.labels.rows.get(row.0).and_then(|name| given(name))
    }

    /// Names a row.
    pub fn set_row_name(&mut self, row: RowIndex, name: &str) -> Result<()> {
        check_index("row", row.0, self.row_count())?;
        put(&mut Arc::make_mut(&mut self.labels).rows, row.0, name.into());
        Ok(())
    }

    /// Whether there is such a column and it is marked as an integer. Solving relaxes the mark.
    pub fn is_integer(&self, column: usize) -> bool {
        self.labels.integer.get(column) == Some(&true)
    }

    /// Marks a column as an integer, or removes the mark.
    pub fn set_integer(&mut self, column: usize, integer: bool) -> Result<()> {
        check_index("column", column, self.column_count())?;
        put(&mut Arc::make_mut(&mut self.labels).integer, column, integer);
        Ok(())
    }
}
