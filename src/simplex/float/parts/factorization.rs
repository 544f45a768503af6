//! The basic variables in their order, and the factors of their columns or else their dense inverse.

use super::inversion::Inversion;
use super::matrix::{FloatMatrix, renumber_list};
use super::variables::{Variables, jitter};
use crate::arith::{Expired, Pace, Real};
use crate::base::{Array, array, for_each_where};
use crate::linalg::{BasisInverse, Deficiency, Floats, Keep, Lists, Lu, Scattered};
use crate::model::BasisStatus;
use crate::simplex::tuning::*;

#[derive(Clone, Debug, Default)]
pub struct Factorization<T> {
    /// The variable at each position. Too many, too few or dependent ones are put right by factoring.
    basis: Array<u32>,
    lu: Lu<T>,
    /// Where it is there, it stands in for `lu`. Even while stale it is right for the tight rows.
    inverse: Option<Box<BasisInverse>>,
    inversion: Inversion,
    is_current: bool,
    /// The last rows of the matrix, where their coming is all that has made `lu` stale.
    new_rows: usize,
    /// Memory for dense solves.
    dense: Scattered<T>,
    /// The basis that was last set from outside. Strong branching sets the same one for every child, so from the
    /// second time on its factors are kept.
    home: Array<u32>,
    visits: usize,
    home_lu: Lu<T>,
    has_home_lu: bool,
}

fn has_served(inverse: &BasisInverse) -> bool {
    inverse.is_worn() || inverse.updates() >= MOST_UPDATES.max(UPDATES_PER_CORE_COLUMN * inverse.size())
}

impl<T: Real> Factorization<T> {
    #[inline]
    pub fn basis(&self) -> &[u32] {
        &self.basis
    }

    pub fn is_current(&self) -> bool {
        self.is_current
    }

    pub fn was_never_factored(&self) -> bool {
        self.lu.entries().0 == 0
    }

    pub fn updates(&self) -> usize {
        self.inverse.as_ref().map_or(self.lu.updates(), |inverse| inverse.updates())
    }

    /// Whether there have been enough updates for their rounding errors to matter.
    pub fn has_aged(&self) -> bool {
        self.updates() >= AGED_UPDATES
    }

    /// The least entry that a ratio test may pivot on.
    pub fn smallest_pivot(&self) -> T {
        T::tolerance(SMALLEST_PIVOT[usize::from(self.has_aged())])
    }

    /// The entries in the factors and their updates.
    pub fn entries(&self) -> usize {
        self.lu.entries().0 + self.lu.entries().1
    }

    pub fn bytes(&self) -> usize {
        let (fresh, added) = self.lu.entries();
        let inverse = self.inverse.as_ref().map_or(0, |inverse| inverse.bytes());
        (4 * (fresh + added) + 2 * self.home_lu.entries().0) * (4 + size_of::<T>()) + inverse
    }

    /// Whether the factors are stale, or their updates have cost about as much in solves as factoring anew would.
    pub fn is_due(&self, matrix: &FloatMatrix<T>) -> bool {
        if let Some(inverse) = &self.inverse {
            return !self.is_current || has_served(inverse);
        }
        !self.is_current || self.has_spent(1.0, matrix)
    }

    /// Whether the updates of sparse factors have cost this share of what makes them due.
    fn has_spent(&self, share: f32, matrix: &FloatMatrix<T>) -> bool {
        let (size, updates, (fresh, added)) = (matrix.logicals().len(), self.lu.updates(), self.lu.entries());
        let cost = REFACTOR_COST * (fresh + size) + 4 * matrix.rows().extent();
        updates >= MOST_UPDATES.max(size / ROWS_PER_UPDATE)
            || (updates * (added + 8 * updates)) as f32 > share * cost as f32
    }

    /// Makes the factors current without factoring, if only new rows stand in the way and they have life left in them.
    pub fn take_new_rows(&mut self, matrix: &FloatMatrix<T>) -> bool {
        let count = std::mem::take(&mut self.new_rows);
        if count == 0 || T::BITS > 53 || self.inverse.is_some() || self.has_spent(SPENT_SHARE_FOR_NEW_ROWS, matrix) {
            return false;
        }
        let size = self.basis.len() - count;
        let mut positions = array![u32::MAX; matrix.columns().count()];
        self.basis.iter().zip(0..).for_each(|(&variable, position)| positions[variable as usize] = position);
        let (mut rows, mut pivots, mut basic) = (Lists::default(), Array::new(), Array::new());
        for row in size..size + count {
            let (variables, values) = matrix.rows().get(row);
            basic.clear();
            for_each_where(
                variables,
                |variable| positions[variable as usize] != u32::MAX,
                |place| {
                    basic.push((positions[variables[place] as usize] as usize, values[place]));
                },
            );
            // The row's own logical variable is its last entry, unless columns have come since.
            match basic.split_last() {
                Some((&(own, pivot), others)) if own == row && others.iter().all(|entry| entry.0 < size) => {
                    rows.add(others.iter().copied());
                    pivots.push(pivot);
                }
                _ => return false,
            }
        }
        self.lu.add_rows(&rows, &pivots);
        self.is_current = true;
        true
    }

    /// Factors the basis. If it is deficient, dependent variables leave it and logical ones fill the gaps instead,
    /// and the factors stay stale.
    pub fn factor_or_repair(
        &mut self,
        matrix: &FloatMatrix<T>,
        variables: &mut Variables<T>,
        pace: &Pace,
    ) -> Result<(), Expired> {
        if let Some(inverse) = self.inverse.as_mut().filter(|inverse| !self.is_current && !has_served(inverse)) {
            inverse.fit(matrix.columns(), matrix.logicals(), &self.basis);
            self.is_current = true;
            return Ok(());
        }
        // A driver that doubts what it has seen is owed true factors.
        let is_doubted = self.is_current && !self.is_due(matrix);
        match self.inverse {
            Some(_) => self.drop_inverse(),
            None => self.inversion.note_factors(self.lu.entries().0, self.lu.take_effort()),
        }
        let is_home = self.visits > 1 && self.basis == self.home;
        self.is_current = false;
        if is_home && self.has_home_lu {
            self.lu.copy_from(&self.home_lu);
            self.is_current = true;
            return Ok(());
        }
        let square = self.lu.matrix();
        self.basis.iter().for_each(|&variable| square.add(matrix.columns().iter(variable as usize)));
        let Deficiency { columns, rows } = self.lu.factor(Floats::default(), matrix.logicals().len(), pace)?;
        self.is_current = columns.is_empty() && rows.is_empty();
        if is_home && self.is_current {
            self.home_lu.copy_from(&self.lu);
            self.has_home_lu = true;
        }
        for &position in columns.iter().rev() {
            variables.place(self.basis.swap_remove(position) as usize, BasisStatus::Lower);
        }
        for variable in rows.into_iter().map(|row| matrix.logicals()[row]) {
            variables.place(variable as usize, BasisStatus::Basic);
            self.basis.push(variable);
        }
        if T::BITS == 53 && self.is_current && !is_doubted {
            self.invert_if_it_pays(matrix, pace);
        }
        Ok(())
    }

    fn invert_if_it_pays(&mut self, matrix: &FloatMatrix<T>, pace: &Pace) {
        let bytes = self.inversion.advice(matrix, &self.basis, self.lu.entries().0);
        // It only saves time, so it must not be what exhausts a memory limit.
        if bytes.is_some_and(|bytes| pace.afford(16 * bytes).is_ok()) {
            // The factors are good, so an interrupt can wait for the next pivot.
            let inverse = BasisInverse::new(&mut self.lu, matrix.columns(), matrix.logicals(), &self.basis, pace);
            self.inverse = inverse.ok().flatten().map(Box::new);
            self.lu.take_effort();
            if self.inverse.is_none() {
                self.inversion.note_inverse(self.basis.len(), 0);
            }
        }
    }

    fn drop_inverse(&mut self) {
        if let Some(inverse) = self.inverse.take() {
            self.inversion.note_inverse(inverse.size(), inverse.updates());
        }
    }

    /// Replaces `vector`, by row, with `B⁻¹ vector`, by position.
    #[inline]
    pub fn solve(&mut self, vector: &mut Scattered<T>, keep: Keep) {
        match &mut self.inverse {
            Some(inverse) if T::BITS == 53 => inverse.solve(vector, keep, false),
            _ if Lu::<T>::suits_sweep(vector.density) => self.lu.sweep([vector], keep),
            _ => self.lu.solve(Floats::default(), vector, keep),
        }
    }

    /// The same for two vectors, of which the first is kept for an update. Dense ones share their passes.
    #[inline]
    pub fn solve_pair(&mut self, kept: &mut Scattered<T>, other: &mut Scattered<T>) {
        match &mut self.inverse {
            Some(inverse) if T::BITS == 53 => inverse.solve_pair(kept, other),
            _ if Lu::<T>::suits_sweep(kept.density + other.density) => self.lu.sweep([kept, other], Keep::ForUpdate),
            _ => {
                self.lu.solve(Floats::default(), kept, Keep::ForUpdate);
                self.lu.solve(Floats::default(), other, Keep::Nothing);
            }
        }
    }

    /// Replaces `vector`, by position, with `B⁻ᵀ vector`, by row.
    #[inline]
    pub fn solve_transposed(&mut self, vector: &mut Scattered<T>, keep: Keep) {
        match &mut self.inverse {
            Some(inverse) if T::BITS == 53 => inverse.solve_transposed(vector, keep, false),
            _ if Lu::<T>::suits_sweep(vector.density) => self.lu.sweep_transposed(vector, keep),
            _ => self.lu.solve_transposed(Floats::default(), vector, keep),
        }
        self.inversion.note_leaving_row(vector.places.len());
    }

    /// Solves for the dense vector that `fill` writes over zeros. It is given the basis too.
    pub fn solve_densely(&mut self, transposed: bool, fill: impl FnOnce(&mut [T], &[u32])) -> (&Scattered<T>, &[u32]) {
        let dense = &mut self.dense;
        dense.reset(self.basis.len());
        fill(&mut dense.values, &self.basis);
        dense.places.extend(0..self.basis.len() as u32);
        dense.density = 1.0;
        match (&mut self.inverse, transposed) {
            (Some(inverse), true) if T::BITS == 53 => inverse.solve_transposed(dense, Keep::Nothing, true),
            (Some(inverse), false) if T::BITS == 53 => inverse.solve(dense, Keep::Nothing, true),
            (_, true) if T::BITS == 53 => self.lu.sweep_transposed(dense, Keep::Nothing),
            (_, false) if T::BITS == 53 => self.lu.sweep([dense], Keep::Nothing),
            (_, true) => self.lu.solve_transposed(Floats::default(), dense, Keep::Nothing),
            (_, false) => self.lu.solve(Floats::default(), dense, Keep::Nothing),
        }
        (dense, &self.basis)
    }

    /// About the binary logarithm of how much the inverse magnifies a vector. The factors must be current.
    pub fn condition(&mut self) -> i64 {
        debug_assert!(self.is_current);
        let fill = |values: &mut [T], _: &[u32]| {
            values.iter_mut().zip(0..).for_each(|(value, row)| *value = T::of(jitter(row) - 0.5))
        };
        self.solve_densely(false, fill).0.iter().fold(0, |largest, (_, value)| largest.max(value.level() >> 8))
    }

    /// Puts `entering` at `position`, after the two solves that were kept for this update.
    #[inline]
    pub fn exchange(&mut self, position: usize, entering: usize, pivot: T) {
        self.basis[position] = entering as u32;
        match &mut self.inverse {
            Some(inverse) => inverse.update(position, entering, pivot.to_f64()),
            None => {
                self.lu.update(position, pivot);
                self.inversion.note_pivot(self.lu.entries().0);
            }
        }
    }

    /// For the logical variable of a new row.
    pub fn push(&mut self, variable: usize) {
        self.new_rows = if self.is_current || self.new_rows > 0 { self.new_rows + 1 } else { 0 };
        (self.is_current, self.visits, self.has_home_lu) = (false, 0, false);
        self.basis.push(variable as u32);
    }

    pub fn set_basis(&mut self, basis: impl Iterator<Item = u32>) {
        (self.is_current, self.new_rows) = (false, 0);
        self.drop_inverse();
        self.inversion.note_new_basis();
        self.basis.clear();
        self.basis.extend(basis);
        if self.basis != self.home {
            (self.visits, self.has_home_lu) = (0, false);
            self.home.clone_from(&self.basis);
        }
        self.visits += 1;
    }

    pub fn renumber(&mut self, numbers: &[Option<usize>]) {
        (self.is_current, self.new_rows, self.visits, self.has_home_lu) = (false, 0, 0, false);
        renumber_list(&mut self.basis, numbers);
        if self.inverse.as_mut().is_some_and(|inverse| !inverse.renumber(numbers)) {
            self.drop_inverse();
        }
    }
}
