//! The factor behind Newton's steps, and how it follows them.
//!
//! A dense factor is kept from step to step and from call to call. Rows that come or go, and weights that have drifted
//! far, each change it at the cost of its square, and conjugate gradients make up for the rest. It is computed anew when
//! that is the cheaper way. A sparse factor keeps only its pattern.

use super::entries::RowEntries;
use super::equations::{NewtonSolution, NewtonSystem};
use super::normal::{NormalFactor, NormalForm, SparseRefusal, row_weights};
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::geometric::algebra::GramFactor;
use crate::geometric::tuning::{CHANGES_PER_ORDER, DRIFT, EXTRA_SOLVES, work};

/// A system with the same rows as the one in hand, and diagonals near its own.
pub(super) struct FactoredSystem {
    numbers: Array<usize>,
    stiffness: Array<f64>,
    give: Array<f64>,
    form: NormalForm,
    factor: NormalFactor,
    /// The changes of rank one since it was factored, or `None` if its diagonals are those of the system in hand.
    changes: Option<usize>,
}

/// How a system differs from the factored one.
struct SystemChange {
    /// Places among the factored rows. The others are the system's first rows.
    dropped: Array<usize>,
    /// Among those, and among the columns, the ones that have drifted.
    rows: Array<usize>,
    columns: Array<usize>,
    /// W, in the form of the columns.
    weights: Array<f64>,
}

/// Holds the factor between Newton's steps.
#[derive(Default)]
pub(super) struct FactorKeeper {
    kept: Option<FactoredSystem>,
    refusal: SparseRefusal,
}

impl FactorKeeper {
    /// `None` if doubles cannot factor the system, or the factor would be too large. `entries` gives a row by number.
    pub fn follow<'a>(
        &mut self,
        system: &NewtonSystem<'_>,
        entries: impl Fn(usize) -> &'a RowEntries,
    ) -> Result<Option<&FactoredSystem>, Expired> {
        // Held apart, so that a stop leaves no factor half changed.
        let mut old = self.kept.take();
        if let Some(kept) = &mut old
            && kept.catch_up(system, entries, system.pace)?
        {
            self.kept = old;
            return Ok(self.kept.as_ref());
        }
        let alike = old.filter(|old| old.has_pattern_of(system));
        let form = NormalForm::of(system);
        let factor = NormalFactor::new(system, &form, alike.map(|old| old.factor), &mut self.refusal, system.pace)?;
        self.kept = factor.map(|factor| FactoredSystem {
            numbers: system.numbers.clone(),
            stiffness: system.stiffness.clone(),
            give: system.give.clone(),
            form,
            factor,
            changes: None,
        });
        Ok(self.kept.as_ref())
    }

    pub fn kept(&self) -> Option<&FactoredSystem> {
        self.kept.as_ref()
    }

    /// Drops a factor that has not led to a centre.
    pub fn distrust(&mut self) {
        if let Some(kept) = self.kept.take() {
            self.refusal.blame(&kept.factor, &kept.form);
        }
    }
}

fn has_drifted(held: f64, own: f64) -> bool {
    own > DRIFT * held || held > DRIFT * own
}

fn unit(size: usize, place: usize) -> Array<f64> {
    let mut vector = array![0.0; size];
    vector[place] = 1.0;
    vector
}

impl FactoredSystem {
    pub fn is_fresh(&self) -> bool {
        self.changes.is_none()
    }

    pub fn stiffness(&self) -> &[f64] {
        &self.stiffness
    }

    pub fn give(&self) -> &[f64] {
        &self.give
    }

    fn has_pattern_of(&self, system: &NewtonSystem<'_>) -> bool {
        let is_fixed_alike = |(held, own): (&f64, &f64)| held.is_finite() == own.is_finite();
        self.numbers == system.numbers
            && (self.form.is_of_rows() || self.stiffness.iter().zip(&system.stiffness).all(is_fixed_alike))
    }

    /// For its own diagonals.
    pub fn solve(&self, rows: &[&RowEntries], mut g: Array<f64>, mut t: Array<f64>) -> NewtonSolution {
        match &self.form {
            NormalForm::Rows(places) => {
                let alone: Array<f64> = g.iter().zip(&self.stiffness).map(|(g, d)| g / d).collect();
                let mut side = array![0.0; self.factor.order()];
                (0..t.len()).for_each(|i| side[places[i]] = t[i] - rows[i].times(&alone));
                let solved = self.factor.solve(&side);
                t.iter_mut().zip(places).for_each(|(w, &place)| *w = solved[place]);
                rows.iter().zip(&t).for_each(|(row, &w)| row.add_to(&mut g, w));
                g.iter_mut().zip(&self.stiffness).for_each(|(g, d)| *g /= d);
                (g, t)
            }
            NormalForm::Columns(weights) => {
                (0..t.len()).for_each(|i| rows[i].add_to(&mut g, weights[i] * t[i]));
                g.iter_mut().zip(&self.stiffness).filter(|(_, d)| d.is_infinite()).for_each(|(g, _)| *g = 0.0);
                let x = self.factor.solve(&g);
                (0..t.len()).for_each(|i| t[i] = weights[i] * (t[i] - rows[i].times(&x)));
                (x, t)
            }
        }
    }

    /// Brings a dense factor near to `system`, if that pays. After a no, only a sparse one is of further use.
    fn catch_up<'a>(
        &mut self,
        system: &NewtonSystem<'_>,
        entries: impl Fn(usize) -> &'a RowEntries,
        pace: &Pace,
    ) -> Result<bool, Expired> {
        let NormalFactor::Dense { work: anew, .. } = self.factor else { return Ok(false) };
        let order = self.factor.order();
        let square = (order * order) as f64;
        let pass = system.rows.iter().map(|row| row.work()).sum::<f64>();
        let lines = (system.rows.len() + system.stiffness.len()) as f64;
        let gradients = EXTRA_SOLVES * (work::STREAMED * square + 2.0 * pass + work::LINE * lines);
        if gradients >= anew {
            return Ok(false);
        }
        let Some(change) = self.compare(system) else { return Ok(false) };
        let new = system.rows.len() + change.dropped.len() - self.numbers.len();
        let count = new + change.dropped.len() + change.rows.len() + change.columns.len();
        let bordering = if self.form.is_of_rows() { new as f64 * pass } else { 0.0 };
        let changes = self.changes.unwrap_or(0) + count;
        if gradients + bordering + work::CHANGE * square * count as f64 >= anew || changes > CHANGES_PER_ORDER * order {
            return Ok(false);
        }
        pace.afford(size_of::<f64>() * (order + new).pow(2))?;
        let gone: Array<_> = change.dropped.iter().map(|&place| entries(self.numbers[place])).collect();
        self.give.remove_places(change.dropped.iter().copied());
        let NormalFactor::Dense { factor, .. } = &mut self.factor else { unreachable!("it was dense above") };
        let held = HeldDiagonals { stiffness: &mut self.stiffness, give: &mut self.give, factor };
        let is_sound = match &mut self.form {
            NormalForm::Rows(places) => held.change_rows(places, system, &change, pace)?,
            NormalForm::Columns(weights) => held.change_columns(weights, &gone, system, &change, pace)?,
        };
        (self.numbers, self.changes) = (system.numbers.clone(), Some(changes));
        Ok(is_sound)
    }

    /// `None` if the difference is too great for changes of rank one.
    fn compare(&self, system: &NewtonSystem<'_>) -> Option<SystemChange> {
        let weights = match &self.form {
            NormalForm::Rows(_) if NormalForm::suits_columns(system) => return None,
            NormalForm::Rows(_) => Array::new(),
            NormalForm::Columns(_) => row_weights(system),
        };
        let (mut dropped, mut rows) = (Array::new(), Array::new());
        for (place, number) in self.numbers.iter().enumerate() {
            let i = place - dropped.len();
            if system.numbers.get(i) != Some(number) {
                dropped.push(place);
            } else if has_drifted(self.give[place], system.give[i])
                || matches!(&self.form, NormalForm::Columns(held) if has_drifted(held[place], weights[i]))
            {
                rows.push(i);
            }
        }
        let columns: Array<_> =
            (0..self.stiffness.len()).filter(|&j| has_drifted(self.stiffness[j], system.stiffness[j])).collect();
        let is_finite = |&j: &usize| self.stiffness[j].is_finite() && system.stiffness[j].is_finite();
        columns.iter().all(is_finite).then_some(SystemChange { dropped, rows, columns, weights })
    }
}

/// A dense factor, with the D and the Δ that it stands for. Δ has lost the dropped rows already.
struct HeldDiagonals<'a> {
    stiffness: &'a mut [f64],
    give: &'a mut Array<f64>,
    factor: &'a mut GramFactor,
}

impl HeldDiagonals<'_> {
    /// For `D + Aᵀ W A`. Tells whether doubles could.
    fn change_columns(
        self,
        weights: &mut Array<f64>,
        gone: &[&RowEntries],
        system: &NewtonSystem<'_>,
        change: &SystemChange,
        pace: &Pace,
    ) -> Result<bool, Expired> {
        let mut terms: Array<_> =
            gone.iter().zip(&change.dropped).map(|(&row, &at)| (SquaredLine::Row(row), -weights[at])).collect();
        weights.remove_places(change.dropped.iter().copied());
        let new = weights.len()..system.rows.len();
        weights.resize(new.end, 0.0);
        self.give.resize(new.end, 0.0);
        for i in change.rows.iter().copied().chain(new) {
            terms.push((SquaredLine::Row(system.rows[i]), change.weights[i] - weights[i]));
            (weights[i], self.give[i]) = (change.weights[i], system.give[i]);
        }
        for &j in &change.columns {
            terms.push((SquaredLine::Column(j), system.stiffness[j] - self.stiffness[j]));
            self.stiffness[j] = system.stiffness[j];
        }
        let vector = |line: &SquaredLine<&RowEntries>| match *line {
            SquaredLine::Row(row) => {
                let mut vector = array![0.0; self.stiffness.len()];
                row.add_to(&mut vector, 1.0);
                vector.iter_mut().zip(&*self.stiffness).filter(|(_, d)| d.is_infinite()).for_each(|(a, _)| *a = 0.0);
                vector
            }
            SquaredLine::Column(column) => unit(self.stiffness.len(), column),
        };
        self.factor.change(&terms, vector, pace)
    }

    /// For `A D⁻¹ Aᵀ + Δ`. Tells whether doubles could.
    fn change_rows(
        self,
        places: &mut Array<usize>,
        system: &NewtonSystem<'_>,
        change: &SystemChange,
        pace: &Pace,
    ) -> Result<bool, Expired> {
        for &row in &change.dropped {
            if !self.factor.vacate(places[row], pace)? {
                return Ok(false);
            }
        }
        places.remove_places(change.dropped.iter().copied());
        let mut terms = Array::new();
        for &i in &change.rows {
            terms.push((SquaredLine::Row(i), system.give[i] - self.give[i]));
            self.give[i] = system.give[i];
        }
        for &j in &change.columns {
            terms.push((SquaredLine::Column(j), system.stiffness[j].recip() - self.stiffness[j].recip()));
            self.stiffness[j] = system.stiffness[j];
        }
        let by_place = |order: usize, places: &[usize], entry: &dyn Fn(&RowEntries) -> f64| {
            let mut vector = array![0.0; order];
            places.iter().zip(&system.rows).for_each(|(&place, row)| vector[place] = entry(row));
            vector
        };
        let order = self.factor.order();
        let vector = |line: &SquaredLine<usize>| match *line {
            SquaredLine::Row(i) => unit(order, places[i]),
            SquaredLine::Column(j) => by_place(order, places, &|row| row.get(j)),
        };
        if !self.factor.change(&terms, vector, pace)? {
            return Ok(false);
        }
        for i in places.len()..system.rows.len() {
            pace.poll()?;
            let (mut scaled, order) = (array![0.0; self.stiffness.len()], self.factor.order());
            system.rows[i].add_to(&mut scaled, 1.0);
            scaled.iter_mut().zip(&*self.stiffness).for_each(|(a, d)| *a /= d);
            let products = by_place(order, places, &|row| row.times(&scaled));
            if !self.factor.border(&products, system.rows[i].times(&scaled) + system.give[i]) {
                return Ok(false);
            }
            places.push(order);
            self.give.push(system.give[i]);
        }
        Ok(true)
    }
}

/// The row or the column whose weight changes.
#[derive(Clone, Copy)]
enum SquaredLine<R> {
    Row(R),
    Column(usize),
}
