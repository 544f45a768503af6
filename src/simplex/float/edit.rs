//! Changing a float LP between runs, keeping its basis and the steepest-edge weights.

use super::{Lp, Variable};
use crate::arith::Real;
use crate::base::Array;
use crate::linalg::Lists;
use crate::model::BasisStatus;

impl<T: Real> Lp<T> {
    /// Adds a variable at its lower bound, with entries in existing rows, and gives its number.
    pub fn add_variable(&mut self, data: Variable<T>, entries: impl IntoIterator<Item = (usize, T)>) -> usize {
        let variable = self.variable_count();
        self.columns.add(entries);
        self.columns.iter(variable).for_each(|(row, value)| self.rows.push(row, variable, value));
        self.given.push(data);
        self.working.push(data);
        self.status.push(BasisStatus::Lower);
        self.freedom.push(0);
        self.weights.push(T::ONE);
        self.reduced.push(T::ZERO);
        self.place(variable, BasisStatus::Lower);
        variable
    }

    /// Adds a row on existing variables, and gives the number of its logical variable, which is basic.
    pub fn add_row(&mut self, logical: Variable<T>, entries: impl IntoIterator<Item = (usize, T)>) -> usize {
        let (row, variable) = (self.row_count(), self.add_variable(logical, []));
        self.rows.add(entries.into_iter().chain([(variable, -T::ONE)]));
        self.rows.iter(row).for_each(|(variable, value)| self.columns.push(variable, row, value));
        self.logicals.push(variable as u32);
        self.place(variable, BasisStatus::Basic);
        self.basis.push(variable as u32);
        self.is_factored = false;
        // Not yet known: the next factorisation computes it.
        self.weights[variable] = T::ZERO;
        variable
    }

    /// Packs the columns tightly after many rows were added.
    pub fn pack(&mut self) {
        self.columns.transpose(&self.rows, self.given.len(), 0, |value| value);
    }

    pub fn set_variable(&mut self, variable: usize, data: Variable<T>) {
        self.given[variable] = data;
    }

    /// Sets the status of every variable. The factors stay if the basic variables do.
    pub fn set_statuses(&mut self, statuses: &[BasisStatus]) {
        let is_basic = |status: &BasisStatus| *status == BasisStatus::Basic;
        if !statuses.iter().map(is_basic).eq(self.status.iter().map(is_basic)) {
            self.basis.clear();
            self.basis.extend((0..statuses.len() as u32).filter(|&variable| is_basic(&statuses[variable as usize])));
            self.basics.clear();
            self.weights.fill(T::ONE);
            self.is_factored = false;
        }
        statuses.iter().enumerate().for_each(|(variable, &status)| self.place(variable, status));
    }

    /// Keeps the variables that `keep` marks, and the rows of the logical ones among them, in their order.
    pub fn retain(&mut self, keep: &[bool]) {
        let mut kept = 0..;
        let numbers: Array<Option<usize>> = keep.iter().map(|&keep| if keep { kept.next() } else { None }).collect();
        let mut rows = Lists::default();
        for row in (0..self.row_count()).filter(|&row| keep[self.logical(row)]) {
            rows.add(self.rows.iter(row).filter_map(|(variable, value)| Some((numbers[variable]?, value))));
        }
        self.rows = rows;
        for list in [&mut self.logicals, &mut self.basis] {
            list.retain_mut(|variable| numbers[*variable as usize].map(|number| *variable = number as u32).is_some());
        }
        retain_marked(&mut self.given, keep);
        retain_marked(&mut self.working, keep);
        retain_marked(&mut self.status, keep);
        retain_marked(&mut self.freedom, keep);
        retain_marked(&mut self.weights, keep);
        retain_marked(&mut self.reduced, keep);
        self.basics.clear();
        self.is_factored = false;
        self.pack();
    }
}

pub(in crate::simplex) fn retain_marked<T>(items: &mut Array<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
