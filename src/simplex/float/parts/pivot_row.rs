//! The leaving row, of the basis inverse and of the tableau.

use super::factorization::Factorization;
use super::matrix::FloatMatrix;
use crate::arith::Real;
use crate::base::{Array, for_each_where};
use crate::linalg::{Keep, Scattered};
use crate::simplex::tuning::{LIST_COSTS, NEGLIGIBLE, PRODUCTS_PER_SURVEY};

#[derive(Clone, Debug, Default)]
pub struct PivotRow<T> {
    /// The position whose row of the inverse is held, unless the factors have changed since.
    position: Option<usize>,
    inverse: Scattered<T>,
    /// The row of the tableau, on the variables that can move.
    entries: Array<(u32, T)>,
    /// Zero between two products.
    sums: Array<T>,
    touched: Array<u32>,
    products: usize,
    survey: Survey,
}

/// What a product by columns costs. That takes a pass to find and changes slowly, so it serves several products.
#[derive(Clone, Debug, Default)]
struct Survey {
    cost: usize,
    variables: usize,
    uses_left: usize,
}

impl Survey {
    fn cost_by_columns<T: Real>(&mut self, matrix: &FloatMatrix<T>, freedoms: &[i8]) -> usize {
        if self.uses_left == 0 || self.variables != freedoms.len() {
            let cost = |(v, &freedom)| usize::from(freedom != 0) * (matrix.columns().len(v) + LIST_COSTS[0]);
            let cost = freedoms.iter().enumerate().map(cost).sum();
            *self = Self { cost, variables: freedoms.len(), uses_left: PRODUCTS_PER_SURVEY };
        }
        self.uses_left -= 1;
        self.cost
    }
}

impl<T: Real> PivotRow<T> {
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    #[inline]
    pub fn inverse(&self) -> &Scattered<T> {
        &self.inverse
    }

    #[inline]
    pub fn entries(&self) -> &[(u32, T)] {
        &self.entries
    }

    /// The multiplications that gave the entries.
    pub fn products(&self) -> usize {
        self.products
    }

    pub fn entry(&self, variable: usize) -> Option<T> {
        self.entries.iter().find(|entry| entry.0 as usize == variable).map(|entry| entry.1)
    }

    #[inline]
    pub fn invalidate(&mut self) {
        self.position = None;
    }

    /// Computes a row of the inverse, keeps it for an update, and gives its squared norm.
    pub fn solve(&mut self, position: usize, factors: &mut Factorization<T>) -> T {
        self.inverse.reset(factors.basis().len());
        self.inverse.put(position, T::ONE);
        factors.solve_transposed(&mut self.inverse, Keep::ForUpdate);
        self.position = Some(position);
        self.inverse.iter().fold(T::ZERO, |sum, (_, value)| sum + value * value)
    }

    /// Multiplies the row of the inverse into the matrix.
    pub fn multiply(&mut self, matrix: &FloatMatrix<T>, freedoms: &[i8]) {
        let (count, rows) = (freedoms.len(), matrix.rows());
        self.sums.resize(count, T::ZERO);
        self.touched.resize(count + 1, 0);
        let sums = &mut self.sums[..count];
        let work: usize = self.inverse.places.iter().map(|&row| rows.len(row as usize)).sum();
        self.products = work;
        // Entries are written without a branch, and the length grows only for those that count.
        self.entries.resize(count.min(work) + 1, (0, T::ZERO));
        let (packed, mut len) = (&mut self.entries[..], 0);
        let mut pack = |variable: usize, sum: &mut T| {
            let value = std::mem::take(sum);
            packed[len] = (variable as u32, value);
            len += usize::from((freedoms[variable] != 0) & (value.abs() > T::tolerance(NEGLIGIBLE)));
        };
        if 2 * work < count {
            let mut touched = 0;
            for (row, multiplier) in self.inverse.iter() {
                let (variables, entries) = rows.get(row);
                variables
                    .iter()
                    .zip(entries)
                    .for_each(|(&variable, &entry)| sums[variable as usize] += multiplier * entry);
                self.touched[touched..touched + variables.len()].copy_from_slice(variables);
                touched += variables.len();
            }
            self.touched[..touched].iter().for_each(|&variable| pack(variable as usize, &mut sums[variable as usize]));
        } else if self.survey.cost_by_columns(matrix, freedoms) < work + LIST_COSTS[1] * self.inverse.places.len() {
            // Where most entries belong to basic variables, it is less work to go by the columns of the others.
            let (columns, multipliers) = (matrix.columns(), &self.inverse.values[..]);
            for_each_where(freedoms, |freedom| freedom != 0, |v| pack(v, &mut columns.dot(v, multipliers)));
        } else {
            for (row, multiplier) in self.inverse.iter() {
                rows.subtract_from(row, -multiplier, sums);
            }
            sums.iter_mut().enumerate().for_each(|(variable, sum)| pack(variable, sum));
        }
        self.entries.truncate(len);
    }

    /// Drops the entries of up to twice the size of one that has proved to be noise.
    pub fn drop_noise(&mut self, noise: T) {
        self.entries.retain(|entry| entry.1.abs() > noise.abs() + noise.abs());
    }
}
