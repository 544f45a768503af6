//! The entering column of the tableau, and the primal ratio test on it.

use super::factorization::Factorization;
use super::matrix::FloatMatrix;
use super::pivot_row::PivotRow;
use super::primals::Basic;
use crate::arith::Real;
use crate::linalg::{Keep, Scattered};
use crate::simplex::tuning::PRIMAL_TOLERANCE;

#[derive(Clone, Debug, Default)]
pub struct PivotColumn<T> {
    entries: Scattered<T>,
    /// The inverse times its own leaving row, which the update of the edge weights needs.
    edge: Scattered<T>,
}

impl<T: Real> PivotColumn<T> {
    /// By position.
    #[inline]
    pub fn entries(&self) -> &Scattered<T> {
        &self.entries
    }

    #[inline]
    pub fn entry(&self, position: usize) -> T {
        self.entries.values[position]
    }

    /// Solves for the column of a variable, and keeps it for an update.
    pub fn solve(&mut self, variable: usize, matrix: &FloatMatrix<T>, factors: &mut Factorization<T>) {
        self.load(variable, matrix);
        factors.solve(&mut self.entries, Keep::ForUpdate);
    }

    /// The same, and with it the edge of the leaving `row`.
    pub fn solve_with_edge(
        &mut self,
        variable: usize,
        row: &PivotRow<T>,
        matrix: &FloatMatrix<T>,
        factors: &mut Factorization<T>,
    ) {
        self.load(variable, matrix);
        self.edge.reset(matrix.logicals().len());
        row.inverse().iter().for_each(|(row, value)| self.edge.put(row, value));
        factors.solve_pair(&mut self.entries, &mut self.edge);
    }

    /// By position, from the last [`PivotColumn::solve_with_edge`].
    #[inline]
    pub fn edge(&self) -> &[T] {
        &self.edge.values
    }

    #[inline]
    fn load(&mut self, variable: usize, matrix: &FloatMatrix<T>) {
        self.entries.reset(matrix.logicals().len());
        matrix.columns().iter(variable).for_each(|(row, value)| self.entries.put(row, value));
    }

    /// Harris's two passes. Gives the leaving position, and the step, for basics that fall by `sign` times the column.
    pub fn ratio_test(&self, sign: T, smallest: T, basics: &[Basic<T>]) -> Option<(usize, T)> {
        let blockers = self.entries.iter().filter(|(_, entry)| entry.abs() > smallest).map(|(position, entry)| {
            let basic = &basics[position];
            let room = if entry * sign > T::ZERO { basic.value - basic.lower } else { basic.upper - basic.value };
            (position, entry.abs(), room.larger(T::ZERO))
        });
        let longest = blockers.clone().fold(T::INFINITY, |longest, (_, rate, room)| {
            let room = room + T::tolerance(PRIMAL_TOLERANCE);
            if room.is_finite() && room < longest * rate { room / rate } else { longest }
        });
        let within = blockers.filter(|&(_, rate, room)| room.is_finite() && room <= longest * rate);
        within.reduce(|a, b| if b.1 > a.1 { b } else { a }).map(|(position, rate, room)| (position, room / rate))
    }

    /// Clears the entries of up to twice the size of one that has proved to be noise.
    pub fn drop_noise(&mut self, noise: T) {
        let small = self.entries.values.iter_mut().filter(|value| value.abs() <= noise.abs() + noise.abs());
        small.for_each(|value| *value = T::ZERO);
    }
}
