//! The rows and columns that the pivots see, scaled, and their place in the model.
//!
//! Every explicit row is in. Pooled rows come in when violated and leave when long slack. A column may stay out only
//! while its lower bound is 0, where it then rests, so that the columns outside add nothing to any row.

use super::scaling::{
    self, order_of, order_of_coefficient, order_of_number, scaled, scaled_coefficient, scaled_number,
};
use crate::arith::{Coefficients, Expired, Lookup, Rational, Real, power_of_two};
use crate::base::{Array, Map};
use crate::certificate::Evidence;
use crate::control::Halt;
use crate::linalg::Lists;
use crate::model::{BasisStatus, Constraint, Model, Row, RowKey, Sense, SparseBasis};
use crate::simplex::float::{Course, Ending, Leaning, Lp, Monitor, Variable, presolve};
use crate::simplex::tuning::MODERATE_BOUND;

/// What a variable of the float LP stands for. Its true value is 2 to the `shift + value_shift` times the float's.
#[derive(Clone, Copy, Debug)]
pub(in crate::simplex) struct Member {
    pub constraint: Constraint,
    pub shift: i64,
}

#[derive(Clone, Debug)]
pub(in crate::simplex) struct WorkingRow {
    pub key: RowKey,
    pub row: Row,
    /// The rounds for which the row has been slack.
    pub idle: u32,
}

#[derive(Clone, Debug, Default)]
pub(in crate::simplex) struct WorkingSet<T> {
    pub lp: Lp<T>,
    course: Course<T>,
    pub leaning: Leaning,
    /// By variable.
    pub members: Array<Member>,
    /// By row of the float LP.
    pub rows: Array<WorkingRow>,
    /// The model's columns that are in, increasing, and the variable of each.
    pub columns: Array<u32>,
    pub column_variables: Array<u32>,
    row_variables: Map<RowKey, u32>,
    /// The float LP minimises the true costs, negated if `maximizes`, over 2 to the `cost_shift`.
    pub maximizes: bool,
    pub cost_shift: i64,
    pub value_shift: i64,
}

impl<T: Real> WorkingSet<T> {
    /// A working set of these rows and these increasing columns, scaled for them, with all rows basic.
    pub fn new(evidence: &Evidence<'_>, columns: Array<u32>, rows: &[RowKey]) -> Result<Self, Expired> {
        let lookup = Lookup::new(&columns);
        let (mut places, mut orders) = (Lists::<u32>::default(), Lists::default());
        let mut found = Array::new();
        let known = || rows.iter().filter_map(|&key| Some((key, evidence.row(key)?)));
        for (_, row) in known() {
            evidence.pace.poll()?;
            found.clear();
            lookup.meet(row.columns(), |place, at| found.push((at, place as u32)));
            places.add(found.iter().copied());
            orders.add(found.iter().map(|&(at, place)| (at, order_of_coefficient(row.terms(), place as usize))));
        }
        evidence.pace.afford(places.extent() * 4 * (4 + size_of::<T>()))?;
        let shifts = scaling::column_shifts(&orders, columns.len());
        let shifts = if T::BITS > 53 { scaling::fuller_shifts(&orders, shifts) } else { shifts };
        let mut set =
            Self { lp: Lp::loading(), column_variables: (0..columns.len() as u32).collect(), ..Self::default() };
        for (&column, shift) in columns.iter().zip(shifts) {
            set.members.push(Member { constraint: Constraint::Column(column as usize), shift });
            set.lp.add_variable(Variable::default(), []);
        }
        set.columns = columns;
        for (index, (key, row)) in known().enumerate() {
            evidence.pace.poll()?;
            found.clear();
            found.extend(places.iter(index));
            set.push_row(key, row, &found);
        }
        set.lp.pack();
        set.refresh(evidence.model);
        Ok(set)
    }

    /// One run of the float simplex method, or the rest of one that was stopped.
    pub fn solve(&mut self, limit: Option<T>, monitor: &mut dyn Monitor) -> Result<Ending, Halt> {
        self.course.solve(&mut self.lp, limit, monitor)
    }

    pub fn variable_of(&self, constraint: Constraint) -> Option<usize> {
        match constraint {
            // Most are in the place that they have in the model.
            Constraint::Column(column) if self.columns.get(column) == Some(&(column as u32)) => {
                Some(self.column_variables[column])
            }
            Constraint::Row(key @ RowKey::Explicit(row)) if self.rows.get(row.0).is_some_and(|row| row.key == key) => {
                Some(self.lp.logical(row.0) as u32)
            }
            Constraint::Column(column) => {
                self.columns.binary_search(&(column as u32)).ok().map(|at| self.column_variables[at])
            }
            Constraint::Row(key) => self.row_variables.get(&key).copied(),
        }
        .map(|variable| variable as usize)
    }

    fn column_data(&self, model: &Model, column: usize, shift: i64) -> Variable<T> {
        let cost: T = scaled_number(model.costs(), column, shift - self.cost_shift);
        let bound = |bounds| scaled_number(bounds, column, -shift - self.value_shift);
        Variable {
            cost: if self.maximizes { -cost } else { cost },
            lower: bound(model.lowers()),
            upper: bound(model.uppers()),
        }
    }

    fn row_data(&self, row: &Row, shift: i64) -> Variable<T> {
        let side = |side: &Option<Rational>, none: T| {
            side.as_ref().map_or(none, |side| scaled(side, -shift - self.value_shift))
        };
        Variable {
            cost: T::ZERO,
            lower: side(&row.sides().lower, -T::INFINITY),
            upper: side(&row.sides().upper, T::INFINITY),
        }
    }

    /// Reads the costs, bounds and sides again, and scales each kind to be about 1.
    pub fn refresh(&mut self, model: &Model) {
        let columns = self.columns.iter().zip(&self.column_variables);
        let columns = columns
            .map(|(&column, &variable)| (column as usize, variable as usize, self.members[variable as usize].shift));
        let rows =
            self.rows.iter().enumerate().map(|(index, row)| (&row.row, self.members[self.lp.logical(index)].shift));
        self.maximizes = model.sense() == Sense::Maximize;
        self.cost_shift = scaling::mean_order(
            columns.clone().filter_map(|(j, _, shift)| Some(order_of_number(model.costs(), j)? + shift)),
        );
        // Of two bounds the smaller tells more: the larger often stands for no bound.
        let smaller = |a: Option<i64>, b: Option<i64>, shift: i64| Some(a.into_iter().chain(b).min()? - shift);
        let side = |side: &Option<Rational>| side.as_ref().and_then(order_of);
        let sides = rows.filter_map(|(row, shift)| smaller(side(&row.sides().lower), side(&row.sides().upper), shift));
        let bounds =
            |(j, _, shift)| smaller(order_of_number(model.lowers(), j), order_of_number(model.uppers(), j), shift);
        self.value_shift = scaling::mean_order(sides.chain(columns.clone().filter_map(bounds)));
        for (column, variable, shift) in columns {
            self.lp.set_variable(variable, self.column_data(model, column, shift));
        }
        for (index, row) in self.rows.iter().enumerate() {
            let variable = self.lp.logical(index);
            self.lp.set_variable(variable, self.row_data(&row.row, self.members[variable].shift));
        }
    }

    /// Adds a row whose entries in the working set are `(variable, place in the row)`.
    fn push_row(&mut self, key: RowKey, row: &Row, entries: &[(usize, u32)]) {
        let (terms, members) = (row.terms(), &self.members);
        let order = |&(variable, place): &(usize, u32)| {
            order_of_coefficient(terms, place as usize) + members[variable].shift as f32
        };
        let is_plain = terms.coefficients == Coefficients::Ones && entries.iter().all(|&(v, _)| members[v].shift == 0);
        let (shift, variable) = if is_plain {
            (0, self.lp.add_row(self.row_data(row, 0), entries.iter().map(|&(v, _)| (v, T::ONE))))
        } else {
            let shift = entries.iter().map(order).reduce(f32::max).unwrap_or(0.0).floor() as i64;
            let entry =
                |&(v, place): &(usize, u32)| (v, scaled_coefficient(terms, place as usize, members[v].shift - shift));
            (shift, self.lp.add_row(self.row_data(row, shift), entries.iter().map(entry)))
        };
        self.members.push(Member { constraint: Constraint::Row(key), shift });
        self.rows.push(WorkingRow { key, row: row.clone(), idle: 0 });
        self.row_variables.insert(key, variable as u32);
    }

    /// Brings in whichever of these known rows and columns are outside, and tells whether any was.
    pub fn bring_in(
        &mut self,
        evidence: &Evidence<'_>,
        wanted: impl IntoIterator<Item = Constraint>,
    ) -> Result<bool, Expired> {
        let (mut columns, mut rows) = (Array::new(), Array::new());
        for constraint in wanted.into_iter().filter(|&constraint| self.variable_of(constraint).is_none()) {
            match constraint {
                Constraint::Column(column) => columns.push(column as u32),
                Constraint::Row(key) => rows.push(key),
            }
        }
        let before = self.members.len();
        if !columns.is_empty() {
            self.add_columns(evidence, columns)?;
        }
        if !rows.is_empty() {
            let columns = self.columns.clone();
            let (lookup, mut entries) = (Lookup::new(&columns), Array::new());
            for key in rows {
                evidence.pace.poll()?;
                if let Some(row) = evidence.row(key).filter(|_| !self.row_variables.contains_key(&key)) {
                    entries.clear();
                    lookup.meet(row.columns(), |place, at| {
                        entries.push((self.column_variables[at] as usize, place as u32))
                    });
                    self.push_row(key, row, &entries);
                }
            }
        }
        Ok(self.members.len() > before)
    }

    fn add_columns(&mut self, evidence: &Evidence<'_>, mut columns: Array<u32>) -> Result<(), Expired> {
        columns.sort_unstable();
        columns.dedup();
        let (lookup, mut by_row, mut found) = (Lookup::new(&columns), Lists::<u32>::default(), Array::new());
        for row in &self.rows {
            evidence.pace.poll()?;
            lookup.meet(row.row.columns(), |place, at| found.push((at, place as u32)));
            by_row.add(found.drain(..));
        }
        let mut by_column = Lists::default();
        by_column.transpose(&by_row, columns.len(), 0, |place| place);
        let row_shifts: Array<i64> = (0..self.rows.len()).map(|row| self.members[self.lp.logical(row)].shift).collect();
        let mut order: Array<(u32, u32)> =
            self.columns.iter().copied().zip(self.column_variables.iter().copied()).collect();
        for (at, &column) in columns.iter().enumerate() {
            let entries = by_column.iter(at).map(|(row, place)| (row, self.rows[row].row.terms(), place as usize));
            let largest =
                entries.clone().map(|(row, terms, place)| order_of_coefficient(terms, place) - row_shifts[row] as f32);
            let shift = -(largest.reduce(f32::max).unwrap_or(0.0).floor() as i64);
            let entries =
                entries.map(|(row, terms, place)| (row, scaled_coefficient(terms, place, shift - row_shifts[row])));
            let variable = self.lp.add_variable(self.column_data(evidence.model, column as usize, shift), entries);
            self.members.push(Member { constraint: Constraint::Column(column as usize), shift });
            order.push((column, variable as u32));
        }
        order.sort_by_key(|pair| pair.0);
        (self.columns, self.column_variables) = order.into_iter().unzip();
        Ok(())
    }

    /// Keeps the marked variables, and finds the members' places anew.
    pub fn retain(&mut self, keep: &[bool]) {
        self.rows.retain_places(|row| keep[self.lp.logical(row)]);
        self.members.retain_places(|variable| keep[variable]);
        self.lp.retain(keep);
        self.row_variables.clear();
        let mut columns = Array::with_capacity(self.columns.len());
        for (variable, member) in self.members.iter().enumerate() {
            match member.constraint {
                Constraint::Column(column) => columns.push((column as u32, variable as u32)),
                Constraint::Row(key) => _ = self.row_variables.insert(key, variable as u32),
            }
        }
        columns.sort_by_key(|pair| pair.0);
        (self.columns, self.column_variables) = columns.into_iter().unzip();
        (0..self.rows.len()).for_each(|row| {
            if let Constraint::Row(key) = self.members[self.lp.logical(row)].constraint {
                self.rows[row].key = key;
            }
        });
    }

    pub fn basis(&self) -> SparseBasis {
        let status = self.lp.statuses();
        let columns = self
            .columns
            .iter()
            .zip(&self.column_variables)
            .map(|(&j, &v)| (Constraint::Column(j as usize), status[v as usize]));
        let mut basis: SparseBasis = columns.filter(|entry| entry.1 != BasisStatus::Lower).collect();
        let rows =
            self.rows.iter().enumerate().map(|(index, row)| (Constraint::Row(row.key), status[self.lp.logical(index)]));
        let first_row = basis.len();
        basis.extend(rows.filter(|entry| entry.1 != BasisStatus::Basic));
        basis[first_row..].sort_unstable_by_key(|entry| entry.0);
        basis
    }

    /// Takes on a basis, bringing in what it names.
    pub fn adopt(&mut self, evidence: &Evidence<'_>, basis: &SparseBasis) -> Result<(), Expired> {
        self.bring_in(evidence, basis.iter().map(|entry| entry.0))?;
        let usual = |member: &Member| {
            if matches!(member.constraint, Constraint::Row(_)) { BasisStatus::Basic } else { BasisStatus::Lower }
        };
        let mut statuses: Array<_> = self.members.iter().map(usual).collect();
        for &(constraint, status) in basis {
            if let Some(variable) = self.variable_of(constraint) {
                statuses[variable] = status;
            }
        }
        self.lp.set_statuses(&statuses);
        Ok(())
    }
}

impl WorkingSet<f64> {
    /// As [`WorkingSet::solve`], with presolve for a new LP that holds all columns, and the interior point method
    /// where pivots are dear.
    pub fn solve_any_way(
        &mut self,
        model: &Model,
        limit: Option<f64>,
        monitor: &mut dyn Monitor,
    ) -> Result<Ending, Halt> {
        if self.columns.len() == model.column_count() {
            presolve(&mut self.lp, limit, monitor)?;
        }
        self.course.solve_any_way(&mut self.lp, limit, monitor)
    }

    /// Reads the columns' bounds again, as a search needs at each node. Gives false, for [`WorkingSet::refresh`] to do
    /// the rest, if the objective has changed or a new bound does not suit the scales.
    pub fn refresh_bounds(&mut self, model: &Model) -> bool {
        let (costs, lowers, uppers) = (model.costs().doubles(), model.lowers().doubles(), model.uppers().doubles());
        let cost_scale = power_of_two(-self.cost_shift) * if self.maximizes { -1.0 } else { 1.0 };
        for (&column, &variable) in self.columns.iter().zip(&self.column_variables) {
            let (j, variable) = (column as usize, variable as usize);
            let (shift, old) = (self.members[variable].shift, *self.lp.variable(variable));
            let (cost, scale) = (costs[j] * power_of_two(shift) * cost_scale, power_of_two(-shift - self.value_shift));
            if old == (Variable { cost, lower: lowers[j] * scale, upper: uppers[j] * scale }) {
                continue;
            }
            let new = self.column_data(model, j, shift);
            let suits = |new: f64, old: f64| {
                new == old || new == 0.0 || new.is_infinite() || MODERATE_BOUND.contains(&new.abs())
            };
            if new.cost != old.cost || !suits(new.lower, old.lower) || !suits(new.upper, old.upper) {
                return false;
            }
            self.lp.set_variable(variable, new);
        }
        self.maximizes == (model.sense() == Sense::Maximize)
    }
}
