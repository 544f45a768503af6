//! A float LP at a basis: its parts, and the changes that touch several of them at once.

use super::parts::*;
use super::run::Monitor;
use crate::arith::Real;
use crate::base::{Array, array};
use crate::control::Halt;
use crate::model::BasisStatus;
use crate::simplex::tuning::work;

#[derive(Clone, Debug, Default)]
pub(in crate::simplex) struct Lp<T> {
    pub(super) matrix: FloatMatrix<T>,
    pub(super) variables: Variables<T>,
    pub(super) factors: Factorization<T>,
    pub(super) primals: Primals<T>,
    pub(super) duals: Duals<T>,
    pub(super) weights: EdgeWeights<T>,
    pub(super) row: PivotRow<T>,
    pub(super) column: PivotColumn<T>,
    pub(super) ratio_test: DualRatioTest<T>,
    /// Whether no edit has come since a driver last started here, so that a driver that was stopped may go on.
    pub(super) is_as_left: bool,
    was_presolved: bool,
    /// Whether the basis is a crash basis from which no run has started.
    pub(super) is_crashed: bool,
    /// What the present run has cost, in the units of [`work`].
    pub(super) work: f64,
    /// What its last pivots have cost, each.
    pub(super) pivot_work: f64,
}

impl<T: Real> Lp<T> {
    pub fn row_count(&self) -> usize {
        self.matrix.logicals().len()
    }

    pub fn variable_count(&self) -> usize {
        self.variables.count()
    }

    pub fn logical(&self, row: usize) -> usize {
        self.matrix.logicals()[row] as usize
    }

    pub fn statuses(&self) -> &[BasisStatus] {
        self.variables.statuses()
    }

    pub fn variable(&self, variable: usize) -> &Variable<T> {
        &self.variables.given()[variable]
    }

    /// The reduced costs at the end of the last run.
    pub fn reduced_costs(&self) -> &[T] {
        self.duals.reduced()
    }

    /// See [`Duals::safe`].
    pub fn safe_reduced_costs(&mut self) -> Array<T> {
        self.duals.safe(&self.matrix, &self.variables, &mut self.factors)
    }

    pub fn objective(&self) -> T {
        self.primals.objective()
    }

    /// Whether [`Lp::values`] belong to the current basis.
    pub fn has_values(&self) -> bool {
        self.primals.is_current()
    }

    /// The value of every variable at the end of the last run.
    pub fn values(&self) -> Array<T> {
        let mut values: Array<T> = self.variables.resting_values().into();
        let basics = self.factors.basis().iter().zip(self.primals.basics());
        basics.for_each(|(&variable, basic)| values[variable as usize] = basic.value);
        values
    }

    pub(super) fn position_of(&self, variable: usize) -> usize {
        self.factors.basis().iter().position(|&basic| basic as usize == variable).expect("the variable is basic")
    }

    /// Replaces a cost for each variable by its reduced cost.
    pub fn reduce(&mut self, costs: &mut [T]) {
        reduce(costs, &self.matrix, &mut self.factors);
    }

    /// Whether the factors belong to the basis.
    pub fn has_factors(&self) -> bool {
        self.factors.is_current()
    }

    /// See [`Factorization::condition`].
    pub fn condition(&mut self) -> i64 {
        self.factors.condition()
    }

    /// By variable. Only those of basic ones mean anything.
    pub fn edge_weights(&self) -> &[T] {
        self.weights.by_variable()
    }

    pub fn set_edge_weight(&mut self, variable: usize, weight: T) {
        self.weights.correct(variable, weight);
    }

    /// Makes the factors fit to be read between two runs.
    pub fn refresh_factors(&mut self, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        if self.factors.is_due(&self.matrix) { self.settle(monitor) } else { Ok(()) }
    }

    /// Computes the values and the reduced costs of the basis anew, for the data as given.
    pub fn settle(&mut self, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        if self.factors.is_due(&self.matrix) {
            self.is_as_left = false;
            self.factor(monitor)?;
        }
        self.is_as_left &= !self.variables.is_changed();
        self.duals.invalidate();
        self.primals.invalidate();
        self.take_edits(monitor)
    }

    /// Brings the values and the reduced costs to the data as given, with no more work than the edits call for. New
    /// bounds and new rows leave the reduced costs as they are, and a few new bounds only move the values.
    pub(super) fn take_edits(&mut self, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        if self.variables.has_changed_costs() {
            self.duals.invalidate();
        }
        // A stop while factoring would lose the moves.
        let moves = self.variables.take_edits().filter(|_| self.factors.is_current());
        if moves.is_none() {
            self.primals.invalidate();
        }
        if !self.factors.is_current() {
            self.factor(monitor)?;
        }
        self.refresh_duals();
        if let Some(moves) = moves {
            self.primals.follow(&moves, self.duals.reduced(), &self.matrix, &self.variables, &mut self.factors);
        }
        self.refresh_primals();
        Ok(())
    }

    /// The row of the basis inverse that belongs to a basic variable, by row.
    pub fn inverse_row(&mut self, variable: usize) -> Array<T> {
        let position = self.position_of(variable);
        if self.row.position() != Some(position) {
            self.row.solve(position, &mut self.factors);
        }
        self.row.inverse().values.clone()
    }

    /// The row of the tableau that belongs to a basic variable, on the variables that can move.
    pub fn tableau_entries(&mut self, variable: usize) -> &[(u32, T)] {
        self.row.solve(self.position_of(variable), &mut self.factors);
        self.row.multiply(&self.matrix, self.variables.freedoms());
        self.row.entries()
    }

    /// How every variable changes as a nonbasic one rises by 1.
    pub fn edge_direction(&mut self, variable: usize) -> Array<T> {
        self.column.solve(variable, &self.matrix, &mut self.factors);
        let (mut direction, basis) = (array![T::ZERO; self.variable_count()], self.factors.basis());
        direction[variable] = T::ONE;
        self.column.entries().iter().for_each(|(position, value)| direction[basis[position] as usize] = -value);
        direction
    }

    /// The bound that the current basis is likely to prove for the costs as given.
    pub(super) fn dual_bound(&mut self) -> Option<T> {
        let reduced = self.safe_reduced_costs();
        let mut terms = reduced.into_iter().zip(self.variables.given()).filter(|term| term.0 != T::ZERO);
        terms.try_fold(T::ZERO, |sum, (reduced, data)| {
            let bound = if reduced > T::ZERO { data.lower } else { data.upper };
            bound.is_finite().then(|| sum + reduced * bound)
        })
    }

    pub fn bytes(&self) -> usize {
        let vectors = (12 * self.variable_count() + 24 * self.row_count()) * size_of::<T>();
        self.matrix.bytes() + self.factors.bytes() + vectors
    }

    /// Whether all rows are basic.
    pub(super) fn is_cold(&self) -> bool {
        self.matrix.logicals().iter().all(|&variable| self.statuses()[variable as usize] == BasisStatus::Basic)
    }

    /// Whether it has no basis but the cold one, and nothing has looked for another.
    pub(super) fn is_new(&self) -> bool {
        !self.was_presolved && self.factors.was_never_factored() && self.is_cold()
    }

    /// A run that takes more turns than this is going round in rounding errors.
    pub(super) fn patience(&self) -> usize {
        1000 + 40 * self.row_count() + 8 * self.variable_count()
    }

    /// Makes the factors current, or fresh if they are current. It repairs the basis if need be.
    pub(super) fn factor(&mut self, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        self.row.invalidate();
        if !self.factors.take_new_rows(&self.matrix) {
            self.factor_anew(monitor)?;
        }
        self.weights.refresh(self.is_cold(), &mut self.row, &mut self.factors, monitor.pace())?;
        Ok(())
    }

    fn factor_anew(&mut self, monitor: &mut dyn Monitor) -> Result<(), Halt> {
        monitor.factorization();
        loop {
            self.factors.factor_or_repair(&self.matrix, &mut self.variables, monitor.pace())?;
            if self.factors.is_current() {
                break;
            }
            self.primals.invalidate();
            self.duals.invalidate();
            self.weights.reset();
        }
        self.work += work::FACTORED_ENTRY * self.factors.entries() as f64
            + work::RECOMPUTED_ENTRY * self.matrix.rows().extent() as f64;
        Ok(())
    }

    pub(super) fn refresh_duals(&mut self) {
        self.duals.refresh(&self.matrix, &self.variables, &mut self.factors);
    }

    pub(super) fn refresh_primals(&mut self) {
        self.primals.refresh(&self.matrix, &self.variables, &mut self.factors);
    }

    /// Computes the reduced costs and the values anew from the factors.
    pub(super) fn recompute(&mut self) {
        self.duals.invalidate();
        self.primals.invalidate();
        self.refresh_duals();
        self.refresh_primals();
    }

    /// Ends a pivot on the row and the column in hand. `entering` has moved by `step`, the leaving variable goes to
    /// `status`, and the reduced costs move by `dual_step` times the row.
    pub(super) fn exchange(&mut self, entering: usize, status: BasisStatus, step: T, dual_step: T) {
        let position = self.row.position().expect("the pivot row belongs to the factors");
        let leaving = self.factors.basis()[position] as usize;
        let reached = (self.row.inverse().places.len() + 2 * self.column.entries().places.len()) as f64;
        let solved = self.factors.entries() as f64 * (2.0 * reached / self.row_count() as f64).min(3.0);
        let cost = work::PIVOT
            + work::SOLVED_ENTRY * solved
            + work::REACHED_ROW * reached
            + work::MULTIPLIED_ENTRY * self.row.products() as f64
            + work::TESTED_ENTRY * self.row.entries().len() as f64;
        (self.work, self.pivot_work) = (self.work + cost, self.pivot_work + (cost - self.pivot_work) / 64.0);
        self.duals.exchange(leaving, entering, dual_step, self.row.entries());
        self.primals.exchange(position, entering, step, &self.variables);
        self.variables.place(leaving, status);
        self.variables.place(entering, BasisStatus::Basic);
        self.factors.exchange(position, entering, self.column.entry(position));
        self.row.invalidate();
    }

    /// Adds a variable at its lower bound, with entries in existing rows, and gives its number.
    pub fn add_variable(&mut self, data: Variable<T>, entries: impl IntoIterator<Item = (usize, T)>) -> usize {
        self.duals.invalidate();
        self.push_variable(data, entries)
    }

    fn push_variable(&mut self, data: Variable<T>, entries: impl IntoIterator<Item = (usize, T)>) -> usize {
        self.is_as_left = false;
        self.primals.invalidate();
        self.matrix.add_column(entries);
        self.variables.push(data);
        self.weights.push();
        self.duals.push();
        self.variable_count() - 1
    }

    /// Adds a row on existing variables, and gives the number of its logical variable, which is basic.
    pub fn add_row(&mut self, logical: Variable<T>, entries: impl IntoIterator<Item = (usize, T)>) -> usize {
        // The row's dual is 0, so the reduced costs stay.
        if logical.cost != T::ZERO {
            self.duals.invalidate();
        }
        let variable = self.push_variable(logical, []);
        self.matrix.add_row(variable, entries);
        self.variables.place(variable, BasisStatus::Basic);
        self.factors.push(variable);
        self.weights.invalidate(variable);
        self.row.invalidate();
        variable
    }

    /// An empty LP that takes variables and rows cheaply, and is fit for use after [`Lp::pack`].
    pub fn loading() -> Self {
        let mut lp = Self::default();
        lp.matrix.start_loading();
        lp
    }

    /// Packs the columns tightly after many rows were added.
    pub fn pack(&mut self) {
        self.matrix.pack(self.variables.count());
    }

    /// The factors and the weights stay.
    pub fn set_variable(&mut self, variable: usize, data: Variable<T>) {
        if *self.variable(variable) == data {
            return;
        }
        self.is_as_left = false;
        if self.variable(variable).cost != data.cost {
            self.duals.invalidate();
            self.primals.invalidate();
        }
        self.variables.give(variable, data);
    }

    /// Sets the status of every variable. The factors stay if the basic variables do.
    pub fn set_statuses(&mut self, statuses: &[BasisStatus]) {
        self.is_as_left = false;
        self.primals.invalidate();
        let is_basic = |status: &BasisStatus| *status == BasisStatus::Basic;
        if !statuses.iter().map(is_basic).eq(self.statuses().iter().map(is_basic)) {
            self.factors.set_basis((0..statuses.len() as u32).filter(|&v| is_basic(&statuses[v as usize])));
            self.weights.reset();
            self.basis_changed();
        }
        statuses.iter().enumerate().for_each(|(variable, &status)| self.variables.place(variable, status));
    }

    /// Takes the basis that presolve has found, with reduced costs that stand until the next run.
    pub(super) fn take_guess(&mut self, statuses: &[BasisStatus], reduced: Array<T>) {
        self.was_presolved = true;
        self.variables.restore();
        self.set_statuses(statuses);
        self.duals.assume(reduced);
    }

    /// Takes a triangular basis, whose true edge weights are cheap.
    pub(super) fn take_crash(&mut self, statuses: &[BasisStatus]) {
        self.set_statuses(statuses);
        self.factors.basis().iter().for_each(|&variable| self.weights.invalidate(variable as usize));
        self.is_crashed = true;
    }

    /// Keeps the variables that `keep` marks, and the rows of the logical ones among them, in their order.
    pub fn retain(&mut self, keep: &[bool]) {
        let mut kept = 0..;
        let numbers: Array<Option<usize>> = keep.iter().map(|&keep| if keep { kept.next() } else { None }).collect();
        self.matrix.renumber(&numbers);
        self.factors.renumber(&numbers);
        self.variables.retain(keep);
        self.weights.retain(keep);
        self.duals.retain(keep);
        self.basis_changed();
    }

    pub(super) fn basis_changed(&mut self) {
        self.is_as_left = false;
        self.primals.invalidate();
        self.duals.invalidate();
        self.row.invalidate();
    }
}
