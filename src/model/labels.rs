//! Names and integer marks, which files carry and solving ignores.

use std::sync::Arc;

use super::deletion::Deletion;
use crate::base::{Array, keep_headroom, owned_text};

/// Text that clones share. The empty text is none.
#[derive(Clone, Debug, Default)]
pub(super) struct Name(Option<Arc<String>>);

impl Name {
    pub fn new(text: &str) -> Self {
        Self((!text.is_empty()).then(|| Arc::new(owned_text(text))))
    }

    pub fn text(&self) -> Option<&str> {
        self.0.as_deref().map(String::as_str)
    }
}

/// A label for each row or column. The list may stop early, and the rest then have the default.
#[derive(Clone, Debug, Default)]
pub(super) struct LabelList<T>(Arc<Array<T>>);

impl<T: Clone + Default> LabelList<T> {
    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index)
    }

    pub fn set(&mut self, index: usize, label: T) {
        keep_headroom(index);
        let list = Arc::make_mut(&mut self.0);
        if list.len() <= index {
            list.resize_with(index + 1, T::default);
        }
        list[index] = label;
    }

    /// After this, the deletion takes no memory.
    pub fn make_room_to_delete(&mut self, deletion: &Deletion) {
        if deletion.first() < self.0.len() {
            Arc::make_mut(&mut self.0);
        }
    }

    pub fn delete(&mut self, deletion: &Deletion) {
        if deletion.first() < self.0.len() {
            Arc::make_mut(&mut self.0).remove_places(deletion.places().iter().copied());
        }
    }

    /// Takes the labels from `first` on, of which this list has none, from `newer`.
    pub fn continue_with(&mut self, newer: &Self, first: usize) {
        if first < newer.0.len() {
            let list = Arc::make_mut(&mut self.0);
            list.resize_with(first, T::default);
            list.extend_from_slice(&newer.0[first..]);
        }
    }
}

/// Cloning costs no copy until one changes.
#[derive(Clone, Debug, Default)]
pub(super) struct Labels {
    pub model: Name,
    pub objective: Name,
    pub columns: LabelList<Name>,
    pub rows: LabelList<Name>,
    pub integer: LabelList<bool>,
}

impl Labels {
    /// Gives a column the name and the mark that it has in `other`.
    pub fn copy_column(&mut self, other: &Self, column: usize) {
        fn copy<T: Clone + Default>(list: &mut LabelList<T>, other: &LabelList<T>, column: usize) {
            if list.get(column).or(other.get(column)).is_some() {
                list.set(column, other.get(column).cloned().unwrap_or_default());
            }
        }
        copy(&mut self.columns, &other.columns, column);
        copy(&mut self.integer, &other.integer, column);
    }
}
