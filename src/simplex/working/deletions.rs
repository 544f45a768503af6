//! The deletions that the engine has yet to follow, which it does all at once when it next solves.

use crate::model::{Constraint, Deletion, Renumbering, RowIndex, RowKey, SparseBasis};

/// From the numbers of some earlier time to those of today.
#[derive(Clone, Debug, Default)]
pub(super) struct Renaming {
    columns: Renumbering,
    rows: Renumbering,
}

impl Renaming {
    pub fn is_identity(&self) -> bool {
        self.columns.is_identity() && self.rows.is_identity()
    }

    /// `None` for what has been deleted. The order of the rest stays.
    pub fn rename(&self, old: Constraint) -> Option<Constraint> {
        match old {
            Constraint::Column(column) => self.columns.new_number(column).map(Constraint::Column),
            Constraint::Row(RowKey::Explicit(row)) => {
                self.rows.new_number(row.0).map(|new| RowKey::from(RowIndex(new)).into())
            }
            pooled @ Constraint::Row(RowKey::Oracle(_)) => Some(pooled),
        }
    }

    pub fn rename_basis(&self, mut basis: SparseBasis) -> SparseBasis {
        if !self.is_identity() {
            basis.retain_mut(|entry| self.rename(entry.0).map(|new| entry.0 = new).is_some());
        }
        basis
    }
}

/// Each `make_room` call takes the memory of the `follow` call after it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Deletions {
    /// Since the working set was last brought up to date.
    pub(super) of_set: Renaming,
    /// Since then, or since a basis was set.
    pub(super) of_basis: Renaming,
}

impl Deletions {
    pub fn make_room_for_columns(&mut self, deletion: &Deletion) {
        self.both().for_each(|renaming| renaming.columns.make_room(deletion));
    }

    pub fn follow_columns(&mut self, deletion: &Deletion) {
        self.both().for_each(|renaming| renaming.columns.follow(deletion));
    }

    pub fn make_room_for_rows(&mut self, deletion: &Deletion) {
        self.both().for_each(|renaming| renaming.rows.make_room(deletion));
    }

    pub fn follow_rows(&mut self, deletion: &Deletion) {
        self.both().for_each(|renaming| renaming.rows.follow(deletion));
    }

    fn both(&mut self) -> impl Iterator<Item = &mut Renaming> {
        [&mut self.of_set, &mut self.of_basis].into_iter()
    }
}
