//! The matrix M, by rows and by columns.

use crate::arith::Real;
use crate::base::Array;
use crate::linalg::Lists;

#[derive(Clone, Debug, Default)]
pub struct FloatMatrix<T> {
    rows: Lists<T>,
    columns: Lists<T>,
    /// The logical variable of each row.
    logicals: Array<u32>,
    /// Whether new rows are left out of the columns until those are packed.
    is_loading: bool,
}

impl<T: Real> FloatMatrix<T> {
    #[inline]
    pub fn rows(&self) -> &Lists<T> {
        &self.rows
    }

    #[inline]
    pub fn columns(&self) -> &Lists<T> {
        &self.columns
    }

    pub fn logicals(&self) -> &[u32] {
        &self.logicals
    }

    pub fn is_logical(&self, variable: usize) -> bool {
        matches!(self.columns.indices(variable), [row] if self.logicals[*row as usize] as usize == variable)
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes() + self.columns.bytes()
    }

    pub fn add_column(&mut self, entries: impl IntoIterator<Item = (usize, T)>) {
        let variable = self.columns.count();
        self.columns.add(entries);
        self.columns.iter(variable).for_each(|(row, value)| self.rows.push(row, variable, value));
    }

    /// Adds a row whose logical variable has an empty column so far.
    pub fn add_row(&mut self, logical: usize, entries: impl IntoIterator<Item = (usize, T)>) {
        let row = self.logicals.len();
        self.rows.add(entries.into_iter().chain([(logical, -T::ONE)]));
        if !self.is_loading {
            self.rows.iter(row).for_each(|(variable, value)| self.columns.push(variable, row, value));
        }
        self.logicals.push(logical as u32);
    }

    /// Until the next [`FloatMatrix::pack`], the columns must not be read.
    pub fn start_loading(&mut self) {
        self.is_loading = true;
    }

    /// Packs `count` columns tightly.
    pub fn pack(&mut self, count: usize) {
        self.is_loading = false;
        self.columns.transpose(&self.rows, count, 0, |value| value);
    }

    /// Keeps the variables that have a new number, and the rows of the logical ones among them.
    pub fn renumber(&mut self, numbers: &[Option<usize>]) {
        let mut rows = Lists::default();
        for (row, _) in self.logicals.iter().enumerate().filter(|(_, logical)| numbers[**logical as usize].is_some()) {
            rows.add(self.rows.iter(row).filter_map(|(variable, value)| Some((numbers[variable]?, value))));
        }
        self.rows = rows;
        renumber_list(&mut self.logicals, numbers);
        self.pack(numbers.iter().flatten().count());
    }
}

/// Gives listed variables their new numbers, and drops those that have none.
pub(super) fn renumber_list(list: &mut Array<u32>, numbers: &[Option<usize>]) {
    list.retain_mut(|variable| numbers[*variable as usize].map(|number| *variable = number as u32).is_some());
}
