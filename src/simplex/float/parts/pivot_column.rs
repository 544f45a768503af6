//! The entering column of the tableau, and the primal ratio test on it.

use super::factorization::Factorization;
use super::matrix::FloatMatrix;
use super::primals::Basic;
use crate::arith::Real;
use crate::linalg::{Keep, Scattered};
use crate::simplex::tuning::PRIMAL_TOLERANCE;

#[derive(Clone, Debug, Default)]
pub struct PivotColumn<T>(Scattered<T>);

impl<T: Real> PivotColumn<T> {
    /// By position.
    #[inline]
    pub fn entries(&self) -> &Scattered<T> {
        &self.0
    }

    #[inline]
    pub fn entry(&self, position: usize) -> T {
        self.0.values[position]
    }

    /// Solves for the column of a variable, and keeps it for an update.
    pub fn solve(&mut self, variable: usize, matrix: &FloatMatrix<T>, factors: &mut Factorization<T>) {
        self.0.reset(matrix.logicals().len());
        matrix.columns().iter(variable).for_each(|(row, value)| self.0.put(row, value));
        factors.solve(&mut self.0, Keep::ForUpdate);
    }

    /// Harris's two passes. Gives the leaving position, and the step, for basics that fall by `sign` times the column.
    pub fn ratio_test(&self, sign: T, smallest: T, basics: &[Basic<T>]) -> Option<(usize, T)> {
        let blockers = self.0.iter().filter(|(_, entry)| entry.abs() > smallest).map(|(position, entry)| {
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
        let small = self.0.values.iter_mut().filter(|value| value.abs() <= noise.abs() + noise.abs());
        small.for_each(|value| *value = T::ZERO);
    }
}
