//! Working with the basis by hand: exact columns of the tableau, the tableau in doubles, pivots and edge weights.

use super::Solver;
use crate::arith::{Pace, Rational, Vector};
use crate::base::{Error, Result, StdVec, catch_exhaustion, check_index, fallibly};
use crate::certificate::{Acceptance, Evidence};
use crate::control::{Halt, Listeners, Meter, StopReason};
use crate::model::{BasisStatus, Constraint, Doubles, RowKey};
use crate::simplex::FloatTableau;

/// A column of the tableau: the coefficient of one column or row in the [`TableauRow`](crate::TableauRow) of each basic
/// one. So each basic one falls by its entry as the one named rises by 1. Minus the column of a row is that row's
/// column of the inverse of the basis matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableauColumn {
    /// The entries of the basic columns.
    pub columns: Vector,
    /// The nonzero entries of the basic rows, explicit ones first.
    pub rows: StdVec<(RowKey, Rational)>,
}

impl Solver {
    fn check_known(&self, constraint: Constraint) -> Result<()> {
        match constraint {
            Constraint::Column(column) => check_index("column", column, self.model.column_count()),
            Constraint::Row(RowKey::Explicit(row)) => self.model.row(row).map(drop),
            Constraint::Row(RowKey::Oracle(id)) => self.pool.find(id).map(drop),
        }
    }

    /// The exact tableau column of any column or row in [`Solver::basis`]. It needs a solution.
    pub fn tableau_column(&self, of: Constraint) -> Result<TableauColumn> {
        self.solution()?;
        self.check_known(of)?;
        let pace = self.options.pace(None);
        fallibly(|| {
            let (columns, rows) = self.simplex.tableau_column(&self.evidence(&pace), of).map_err(Halt::into_error)?;
            Ok(TableauColumn { columns, rows: rows.into() })
        })
    }

    fn on_tableau<T>(
        &mut self,
        named: &[Constraint],
        work: impl FnOnce(&mut FloatTableau<'_, '_>) -> Result<T, Halt>,
    ) -> Result<T> {
        named.iter().try_for_each(|&constraint| self.check_known(constraint))?;
        let (Self { model, pool, options, simplex, .. }, pace) = (&mut *self, Pace::default());
        let evidence = Evidence { model, oracle_rows: pool.rows(), acceptance: Acceptance::NoOracle, pace: &pace };
        let mut meter = Meter::new(options, &pace, Listeners::default());
        let basis = catch_exhaustion(|| simplex.basis())?;
        let done = catch_exhaustion(|| work(&mut simplex.float_tableau(evidence, &mut meter)?));
        let result = done.inspect_err(|_| {
            // The engine may be half changed. It holds the float optimum of a safe bound.
            self.simplex = Default::default();
            self.simplex.set_basis(basis);
            self.answer.take_if(|answer| answer.reason == Some(StopReason::BoundOnly));
        });
        result?.map_err(Halt::into_error)
    }

    /// [`Solver::tableau_row`] in unchecked doubles, from the float factors.
    ///
    /// This and the calls below speak of [`Solver::basis`], and need no solution. A singular basis is repaired first.
    pub fn approximate_tableau_row(&mut self, basic: Constraint) -> Result<Doubles> {
        self.on_tableau(&[basic], |tableau| tableau.row(basic))
    }

    /// [`Solver::tableau_column`] in unchecked doubles, from the float factors.
    pub fn approximate_tableau_column(&mut self, of: Constraint) -> Result<Doubles> {
        self.on_tableau(&[of], |tableau| tableau.column(of))
    }

    /// The reduced costs z and the duals y of the basis for other `costs`, one for each column: `costs = Aᵀy + z`.
    pub fn approximate_reduced_gradient(&mut self, costs: &[f64]) -> Result<Doubles> {
        check_doubles("costs", costs, self.model.column_count(), "finite", f64::is_finite)?;
        self.on_tableau(&[], |tableau| tableau.reduced_gradient(costs))
    }

    /// The value of each column, and `a·x` for each row, at the basis. It need not be feasible.
    pub fn approximate_basic_solution(&mut self) -> Result<Doubles> {
        self.on_tableau(&[], |tableau| tableau.basic_solution())
    }

    /// Makes `entering` basic in place of `leaving`, which goes to `status`. If they are the same, it only changes its
    /// bound. The factors and the edge weights are updated, and the solution ends.
    pub fn pivot(&mut self, entering: Constraint, leaving: Constraint, status: BasisStatus) -> Result<()> {
        if status == BasisStatus::Basic {
            return Err(Error::Argument(format!("{leaving} cannot leave the basis with the status basic")));
        }
        self.on_tableau(&[entering, leaving], |tableau| tableau.pivot(entering, leaving, status))?;
        self.changed();
        Ok(())
    }

    /// Makes these columns and rows basic, each by one pivot of the primal method, so that all others stay feasible
    /// where they can. One that could only take the place of another of them stays out. The solution ends.
    pub fn pivot_in(&mut self, wanted: &[Constraint]) -> Result<()> {
        self.on_tableau(wanted, |tableau| tableau.pivot_in(wanted))?;
        self.changed();
        Ok(())
    }

    /// The weight of dual steepest edge for each basic column and row, and 0 for the others. They belong to the
    /// solver's own scaling, and are of use only to [`Solver::set_edge_weights`].
    pub fn edge_weights(&mut self) -> Result<Doubles> {
        self.on_tableau(&[], |tableau| tableau.edge_weights())
    }

    /// Gives the basis the weights that were saved with it, where [`Solver::set_basis`] starts from 1. An entry of 0
    /// leaves that weight as it is. They only choose pivots, so wrong ones cost nothing but time.
    pub fn set_edge_weights(&mut self, weights: &Doubles) -> Result<()> {
        let lists = [
            ("columns", &weights.columns, self.model.column_count()),
            ("rows", &weights.rows, self.model.row_count()),
            ("oracle_rows", &weights.oracle_rows, self.pool.rows().len()),
        ];
        let is_weight = |weight: f64| weight.is_finite() && weight >= 0.0;
        for (name, list, count) in lists {
            check_doubles(name, list, count, "finite and not negative", is_weight)?;
        }
        self.on_tableau(&[], |tableau| {
            tableau.set_edge_weights(weights);
            Ok(())
        })
    }
}

fn check_doubles(name: &str, values: &[f64], count: usize, rule: &str, holds: impl Fn(f64) -> bool) -> Result<()> {
    if values.len() != count {
        return Err(Error::Argument(format!("{name} has {} entries, but {count} are needed", values.len())));
    }
    let wrong = values.iter().position(|&value| !holds(value));
    wrong.map_or(Ok(()), |k| Err(Error::Argument(format!("{name}[{k}] is {}, but must be {rule}", values[k]))))
}
