//! The values of the basic variables and of the objective.

use super::candidates::Candidates;
use super::factorization::Factorization;
use super::matrix::FloatMatrix;
use super::variables::{Variables, jitter};
use crate::arith::Real;
use crate::base::{Array, for_each_where};
use crate::linalg::{Keep, Scattered};
use crate::simplex::tuning::{LONGEST_TRUSTED_MOVE, PRIMAL_TOLERANCE, TRUSTED_PIVOTS};

/// A basic variable's value beside its bounds, as the choice of the leaving row reads them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Basic<T> {
    pub value: T,
    pub lower: T,
    pub upper: T,
}

impl<T: Real> Basic<T> {
    /// How far the value is outside its bounds; negative inside them.
    #[inline]
    pub fn violation(&self) -> T {
        (self.lower - self.value).larger(self.value - self.upper)
    }

    #[inline]
    fn is_violated(&self) -> bool {
        self.violation() > T::tolerance(PRIMAL_TOLERANCE)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Primals<T> {
    /// By position.
    basics: Array<Basic<T>>,
    objective: T,
    is_current: bool,
    /// The updates since the values were computed from the factors.
    drift: usize,
    /// In the dual method, the positions that may be infeasible.
    suspects: Candidates<T>,
    /// Memory for the solve after bound flips.
    flips: Scattered<T>,
}

impl<T: Real> Primals<T> {
    #[inline]
    pub fn basics(&self) -> &[Basic<T>] {
        &self.basics
    }

    #[inline]
    pub fn objective(&self) -> T {
        self.objective
    }

    /// Whether the values belong to the current basis.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    pub fn invalidate(&mut self) {
        self.is_current = false;
    }

    /// Whether the values have been updated so often that their rounding errors may matter.
    pub fn has_drifted(&self) -> bool {
        self.drift > TRUSTED_PIVOTS
    }

    pub fn is_feasible(&self) -> bool {
        self.is_within(T::tolerance(PRIMAL_TOLERANCE))
    }

    pub fn is_within(&self, tolerance: T) -> bool {
        self.basics.iter().all(|basic| basic.violation() <= tolerance)
    }

    /// Computes the values from nothing but the factors, if they are stale.
    pub fn refresh(&mut self, matrix: &FloatMatrix<T>, variables: &Variables<T>, factors: &mut Factorization<T>) {
        if self.is_current {
            return;
        }
        let (mut objective, working) = (T::ZERO, variables.working());
        let (solved, basis) = factors.solve_densely(false, |sides, _| {
            let resting = variables.resting_values();
            for_each_where(
                resting,
                |value| value != T::ZERO,
                |variable| {
                    matrix.columns().subtract_from(variable, resting[variable], sides);
                    objective += working[variable].cost * resting[variable];
                },
            );
        });
        self.basics.clear();
        self.basics.extend(basis.iter().zip(&solved.values).map(|(&variable, &value)| {
            let data = &working[variable as usize];
            objective += data.cost * value;
            Basic { value, lower: data.lower, upper: data.upper }
        }));
        (self.objective, self.is_current, self.drift) = (objective, true, 0);
    }

    /// Follows new bounds, with which these nonbasic variables have moved. The values turn stale if that is not safe.
    pub fn follow(
        &mut self,
        moves: &[(usize, T)],
        reduced: &[T],
        matrix: &FloatMatrix<T>,
        variables: &Variables<T>,
        factors: &mut Factorization<T>,
    ) {
        if !self.is_current {
            return;
        }
        for (basic, &variable) in self.basics.iter_mut().zip(factors.basis()) {
            let data = &variables.working()[variable as usize];
            (basic.lower, basic.upper) = (data.lower, data.upper);
        }
        if !moves.is_empty() {
            self.solve_moves(moves.iter().copied(), reduced, matrix, factors);
            self.flips.iter().for_each(|(position, entry)| self.basics[position].value -= entry);
            self.drift += 1;
        }
        self.is_current = !self.has_drifted() && self.objective.is_finite();
    }

    /// Moves the objective with a nonbasic variable. A long move may cancel most digits of the values.
    #[inline]
    fn note_move(&mut self, change: T, reduced: T) {
        self.objective += change * reduced;
        self.drift += usize::from(change.abs() > T::of(LONGEST_TRUSTED_MOVE)) * TRUSTED_PIVOTS;
    }

    /// Moves the objective with nonbasic variables, and finds how far the basic ones fall.
    #[inline]
    fn solve_moves(
        &mut self,
        moves: impl Iterator<Item = (usize, T)>,
        reduced: &[T],
        matrix: &FloatMatrix<T>,
        factors: &mut Factorization<T>,
    ) {
        self.flips.reset(self.basics.len());
        for (variable, change) in moves {
            self.note_move(change, reduced[variable]);
            matrix.columns().iter(variable).for_each(|(row, entry)| self.flips.add(row, entry * change));
        }
        factors.solve(&mut self.flips, Keep::Nothing);
    }

    /// Starts keeping track of the violated positions.
    pub fn list_suspects(&mut self) {
        self.suspects.reset(self.basics.len(), |position| self.basics[position].is_violated());
    }

    /// The position whose violation is steepest. `density` is the usual share of positions that a pivot changes.
    #[inline]
    pub fn steepest(&mut self, density: f32, weight: impl Fn(usize) -> T) -> Option<usize> {
        let (basics, changing) = (&self.basics[..], (density * self.basics.len() as f32) as usize);
        let measure = |position: usize| (basics[position].violation(), weight(position));
        self.suspects.steepest(T::tolerance(PRIMAL_TOLERANCE), changing, measure)
    }

    /// Moves a nonbasic variable by `step`, given its solved column and its reduced cost.
    #[inline]
    pub fn advance(&mut self, column: &Scattered<T>, step: T, reduced: T) {
        self.note_move(step, reduced);
        self.drift += 1;
        column.iter().for_each(|(position, entry)| self.basics[position].value -= step * entry);
    }

    /// As [`Primals::advance`], keeping track of the violated positions.
    #[inline]
    pub fn advance_watching(&mut self, column: &Scattered<T>, step: T, reduced: T) {
        self.note_move(step, reduced);
        self.drift += 1;
        subtract(&mut self.basics, &mut self.suspects, column, step);
    }

    /// Sends variables to their other bounds, keeping track of the violated positions.
    pub fn flip(
        &mut self,
        flipping: impl ExactSizeIterator<Item = usize>,
        reduced: &[T],
        matrix: &FloatMatrix<T>,
        variables: &mut Variables<T>,
        factors: &mut Factorization<T>,
    ) {
        if flipping.len() == 0 {
            return;
        }
        self.solve_moves(flipping.map(|variable| (variable, variables.flip(variable))), reduced, matrix, factors);
        subtract(&mut self.basics, &mut self.suspects, &self.flips, T::ONE);
    }

    /// Moves outwards each bound that a basic variable is past, or nearer to than `margin`.
    pub fn shift_bounds(&mut self, margin: T, basis: &[u32], variables: &mut Variables<T>) {
        let tolerance = T::tolerance(PRIMAL_TOLERANCE);
        for (basic, &variable) in self.basics.iter_mut().zip(basis) {
            if basic.violation() > tolerance - margin {
                let room = (margin + tolerance) * T::of(1.0 + jitter(variable as usize)) * (T::ONE + basic.value.abs());
                (basic.lower, basic.upper) =
                    (basic.lower.smaller(basic.value - room), basic.upper.larger(basic.value + room));
                variables.shift_bounds(variable as usize, basic.lower, basic.upper);
            }
        }
    }

    /// Gives a position to a variable that has moved by `step` from where it still rests.
    #[inline]
    pub fn exchange(&mut self, position: usize, entering: usize, step: T, variables: &Variables<T>) {
        let (value, data) = (variables.resting_value(entering) + step, &variables.working()[entering]);
        self.basics[position] = Basic { value, lower: data.lower, upper: data.upper };
    }
}

fn subtract<T: Real>(basics: &mut [Basic<T>], suspects: &mut Candidates<T>, column: &Scattered<T>, step: T) {
    let moved = column.iter().map(|(position, entry)| {
        let basic = &mut basics[position];
        basic.value -= step * entry;
        (position, basic.is_violated())
    });
    suspects.extend(column.places.len(), moved);
}
