//! The tableau of the present basis in doubles, read from the float factors, and pivots by hand.

use super::float::stepping;
use super::working::{Watch, WorkingSet};
use crate::arith::power_of_two;
use crate::base::{Array, Error, array};
use crate::certificate::Evidence;
use crate::control::{Halt, Meter};
use crate::model::{BasisStatus, Constraint, Doubles};

/// A working set that is up to date with the known rows. Those that it names must be known.
pub(crate) struct FloatTableau<'a, 'm> {
    pub(super) set: &'a mut WorkingSet<f64>,
    pub(super) evidence: Evidence<'a>,
    pub(super) meter: &'a mut Meter<'m>,
}

impl FloatTableau<'_, '_> {
    /// Brings these into the working set, factors the basis, and gives their variables.
    fn prepare(&mut self, named: &[Constraint]) -> Result<Array<usize>, Halt> {
        self.set.bring_in(&self.evidence, named.iter().copied())?;
        self.set.lp.refresh_factors(&mut Watch::new(self.meter, None))?;
        Ok(named.iter().filter_map(|&constraint| self.set.variable_of(constraint)).collect())
    }

    fn is_basic(&self, variable: usize) -> bool {
        self.set.lp.statuses()[variable] == BasisStatus::Basic
    }

    /// Each variable's number, times 2 to a power that depends on its own shift. Those outside the working set get 0.
    fn unscaled(&self, by_variable: &[f64], exponent: impl Fn(i64) -> i64) -> Doubles {
        let pool = self.evidence.oracle_rows;
        let mut doubles = Doubles::zeros(self.evidence.model, pool);
        for (member, &value) in self.set.members.iter().zip(by_variable).filter(|pair| *pair.1 != 0.0) {
            *doubles.entry(pool, member.constraint) = value * power_of_two(exponent(member.shift));
        }
        doubles
    }

    /// Gives the pooled rows outside the working set their `a·x`.
    fn with_outside_rows(&self, mut doubles: Doubles) -> Doubles {
        for (pooled, activity) in self.evidence.oracle_rows.iter().zip(&mut doubles.oracle_rows) {
            if self.set.variable_of(Constraint::Row(pooled.id.into())).is_none() {
                pooled.row.visit_doubles(|column, entry| *activity += entry * doubles.columns[column]);
            }
        }
        doubles
    }

    /// `costs − Aᵀy` on the columns and y on the rows, with y such that all basic ones get 0, but for `own`, which gets 1.
    fn priced(&mut self, costs: Array<f64>, own: Option<usize>) -> Doubles {
        let members = &self.set.members;
        let mut scaled: Array<f64> = array![0.0; members.len()];
        for (&column, &variable) in self.set.columns.iter().zip(&self.set.column_variables) {
            scaled[variable as usize] = costs[column as usize] * power_of_two(members[variable as usize].shift);
        }
        own.into_iter().for_each(|variable| scaled[variable] = -power_of_two(members[variable].shift));
        self.set.lp.reduce(&mut scaled);
        let mut doubles = self.unscaled(&scaled, |shift| -shift);
        let (model, pool) = (self.evidence.model, self.evidence.oracle_rows);
        own.into_iter().for_each(|variable| *doubles.entry(pool, self.set.members[variable].constraint) = 1.0);
        if self.set.columns.len() < model.column_count() {
            let inside = std::mem::replace(&mut doubles.columns, costs.into());
            doubles.subtract_rows(model, pool);
            self.set.columns.iter().for_each(|&j| doubles.columns[j as usize] = inside[j as usize]);
        }
        doubles
    }

    pub fn row(&mut self, basic: Constraint) -> Result<Doubles, Halt> {
        let variable = self.prepare(&[basic])?[0];
        if !self.is_basic(variable) {
            return Err(Error::Argument(format!("{basic} is not basic")).into());
        }
        Ok(self.priced(array![0.0; self.evidence.model.column_count()], Some(variable)))
    }

    pub fn column(&mut self, of: Constraint) -> Result<Doubles, Halt> {
        let (variable, pool) = (self.prepare(&[of])?[0], self.evidence.oracle_rows);
        if self.is_basic(variable) {
            let mut unit = Doubles::zeros(self.evidence.model, pool);
            *unit.entry(pool, of) = 1.0;
            return Ok(unit);
        }
        let (mut falling, own) = (self.set.lp.edge_direction(variable), self.set.members[variable].shift);
        falling.iter_mut().for_each(|rate| *rate = -*rate);
        let mut column = self.with_outside_rows(self.unscaled(&falling, |shift| shift - own));
        *column.entry(pool, of) = 0.0;
        Ok(column)
    }

    pub fn reduced_gradient(&mut self, costs: &[f64]) -> Result<Doubles, Halt> {
        self.prepare(&[])?;
        Ok(self.priced(costs.into(), None))
    }

    pub fn basic_solution(&mut self) -> Result<Doubles, Halt> {
        self.set.lp.settle(&mut Watch::new(self.meter, None))?;
        Ok(self.with_outside_rows(self.unscaled(&self.set.lp.values(), |shift| shift + self.set.value_shift)))
    }

    pub fn pivot(&mut self, entering: Constraint, leaving: Constraint, status: BasisStatus) -> Result<(), Halt> {
        let refuse = |cause: String| Err(Error::Argument(cause).into());
        let variables = self.prepare(&[entering, leaving])?;
        if self.is_basic(variables[0]) {
            return refuse(format!("{entering} cannot enter the basis: it is basic"));
        } else if entering == leaving {
            let mut statuses = Array::from(self.set.lp.statuses());
            statuses[variables[0]] = status;
            self.set.lp.set_statuses(&statuses);
        } else if !self.is_basic(variables[1]) {
            return refuse(format!("{leaving} cannot leave the basis: it is not basic"));
        } else if !stepping::exchange(&mut self.set.lp, variables[0], variables[1], status) {
            return refuse(format!("{entering} cannot take the place of {leaving}: the pivot is 0, or next to it"));
        }
        Ok(())
    }

    pub fn pivot_in(&mut self, wanted: &[Constraint]) -> Result<(), Halt> {
        let variables = self.prepare(wanted)?;
        stepping::pivot_in(&mut self.set.lp, &variables, &mut Watch::new(self.meter, None))
    }

    pub fn edge_weights(&mut self) -> Result<Doubles, Halt> {
        self.prepare(&[])?;
        let weight = |(variable, &weight)| if self.is_basic(variable) { weight } else { 0.0 };
        Ok(self.unscaled(&Array::from_iter(self.set.lp.edge_weights().iter().enumerate().map(weight)), |_| 0))
    }

    pub fn set_edge_weights(&mut self, weights: &Doubles) {
        for (variable, member) in self.set.members.iter().enumerate() {
            match weights.get(self.evidence.oracle_rows, member.constraint) {
                0.0 => {}
                weight => self.set.lp.set_edge_weight(variable, weight),
            }
        }
    }
}
