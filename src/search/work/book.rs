//! Which premise each pooled row of a node's LP is.

use crate::base::{Array, Map, Result};
use crate::model::{OracleRow, Row, RowId, Scope};
use crate::search::state::{Premise, PremiseKind, RowName};
use crate::solver::Solver;

/// An oracle's row gets its entry when it is first asked for.
#[derive(Debug, Default)]
pub struct RowBook {
    premises: Map<RowId, Premise>,
    ids: Map<RowName, RowId>,
}

impl RowBook {
    pub fn premise(&mut self, solver: &Solver, id: RowId) -> Premise {
        let OracleRow { row, tag, scope, .. } = solver.pool_row(id).expect("the row is pooled");
        // A local row becomes global when an oracle gives it again as such.
        if let Some(known) = self.premises.get(&id).filter(|known| known.kind.scope() == *scope) {
            return known.clone();
        }
        let kind = if *scope == Scope::Global { PremiseKind::Oracle } else { PremiseKind::LocalOracle };
        let premise = Premise::new(kind, row.clone(), *tag, solver.model().column_count());
        self.ids.insert(premise.name, id);
        self.premises.insert(id, premise.clone());
        premise
    }

    pub fn id(&self, premise: &Premise) -> Option<RowId> {
        self.ids.get(&premise.name).copied()
    }

    /// Pools a row that has met all the columns, as this premise. A repeat stays the premise that it was.
    pub fn pool(&mut self, solver: &mut Solver, premise: &Premise, row: Row) -> Result<RowId> {
        let (id, is_new) = solver.pool_one(row, premise.tag, premise.kind.scope())?;
        // A repeat that makes a local row global is the reason why it holds everywhere.
        if is_new
            || premise.kind.scope() == Scope::Global
                && self.premises.get(&id).is_some_and(|known| known.kind.scope() == Scope::Local)
        {
            self.premises.insert(id, premise.clone());
        }
        self.ids.insert(premise.name, id);
        Ok(id)
    }

    /// Drops the rows that are doomed, given their ages and, if they have any, their premises.
    pub fn drop_rows(&mut self, solver: &mut Solver, is_doomed: impl Fn(&OracleRow, u64, Option<&Premise>) -> bool) {
        let before = solver.pool().len();
        solver.drop_pool_rows(|pooled, age| is_doomed(pooled, age, self.premises.get(&pooled.id)));
        if solver.pool().len() < before {
            let gone = self.ids.iter().filter(|entry| solver.pool_row_if_any(*entry.1).is_none());
            for (name, id) in Array::from_iter(gone.map(|(&name, &id)| (name, id))) {
                self.ids.remove(&name);
                self.premises.remove(&id);
            }
        }
    }
}
