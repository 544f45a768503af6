//! Finding the columns of an optimum by the geometric engine, to which the pricing oracle separates for the dual.
//!
//! Nothing that it finds is taken as proven. Its columns are loaded, and its duals go to the pricer and the checker.

use std::cell::RefCell;
use std::sync::Arc;

use super::dual::DualLp;
use crate::base::{Array, Result};
use crate::certificate::{Multipliers, Status};
use crate::control::{Halt, Meter, Method, Options, Statistics};
use crate::geometric;
use crate::model::{RowKey, Scope};
use crate::oracle::{Callbacks, Cuts, FullColumn, Prices, PricingRound, Query, Verdict};
use crate::solver::Solver;

/// How the search has ended, with the columns to load.
pub(super) enum DualEnding {
    /// The pricer has accepted these duals, which are optimal, or these Farkas multipliers.
    Accepted(Array<FullColumn>, Multipliers, bool),
    /// The LP is unbounded if it is feasible, which a search with no costs tells.
    ImprovingRay(Array<FullColumn>),
    /// Simplex must do the rest.
    Left(Array<FullColumn>),
}

#[derive(Debug)]
pub(super) struct DualSearch {
    lp: DualLp,
    solver: Solver,
    /// The dual's oracle rows are tagged with their places here.
    columns: Array<FullColumn>,
    /// Whether the pricer has given a column with an upper bound, which would be a new variable of the dual.
    has_met_upper_bound: bool,
    identity: Arc<()>,
}

/// What the dual's two oracles share.
struct PricerAsOracle<'a, 'c> {
    primal: &'a Solver,
    callbacks: &'a mut Callbacks<'c>,
    lp: &'a DualLp,
    columns: &'a mut Array<FullColumn>,
    has_met_upper_bound: &'a mut bool,
    statistics: Statistics,
}

impl PricerAsOracle<'_, '_> {
    fn separate(&mut self, is_exact: bool, query: &Query<'_>, cuts: &mut Cuts) -> Result<Verdict> {
        let is_farkas = query.is_ray() || !self.lp.has_costs();
        let (multipliers, Solver { model, pool, columns, .. }) =
            (self.lp.multipliers(query.exact(), is_farkas), self.primal);
        if is_farkas && multipliers.keys().is_empty() {
            return Ok(Verdict::Accept);
        }
        let prices = Prices::Exact(&multipliers);
        let round = PricingRound {
            model,
            rows: pool,
            columns,
            prices,
            is_farkas,
            is_for_exact_pricer: is_exact,
            is_final: true,
        };
        let offered = self.callbacks.pricers.ask(&round, &mut self.statistics)?;
        for full in offered.columns {
            if full.column.bounds().upper.is_none() {
                let row = self.lp.row(full.column.cost(), full.column.entries())?;
                cuts.add_tagged(row, self.columns.len() as u64, Scope::Global)?;
            }
            *self.has_met_upper_bound |= full.column.bounds().upper.is_some();
            self.columns.push(full);
        }
        Ok(if *self.has_met_upper_bound { Verdict::Stop } else { offered.verdict })
    }
}

impl DualSearch {
    /// `None` if the dual is too large and the method is not `geometric`, under which running it gives that error.
    pub fn new(primal: &Solver, has_costs: bool) -> Result<Option<Box<Self>>> {
        let (lp, model) = DualLp::new(&primal.model, has_costs)?;
        let solver = Solver { interrupt: primal.interrupt.clone(), ..Solver::from(model) };
        let fits = primal.options.method == Method::Geometric || geometric::fits(&solver.evidence(&Default::default()));
        Ok(fits.then(|| {
            Box::new(Self { lp, solver, columns: Array::new(), has_met_upper_bound: false, identity: Arc::default() })
        }))
    }

    /// After a halt it can be run again, and goes on where it was.
    pub fn run(
        &mut self,
        primal: &Solver,
        callbacks: &mut Callbacks<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<DualEnding, Halt> {
        let options = Options {
            handover_calls: Some(0),
            vertex: false,
            pool_max_age: None,
            pool_byte_limit: None,
            ..meter.options_left()
        };
        self.solver.options = options;
        let has_float_pricer = callbacks.pricers.float.is_some();
        let Self { lp, columns, has_met_upper_bound, .. } = self;
        let adapter = RefCell::new(PricerAsOracle {
            primal,
            callbacks,
            lp,
            columns,
            has_met_upper_bound,
            statistics: Statistics::default(),
        });
        let mut oracles = Callbacks::new()
            .exact_with_rays(|query, cuts| adapter.borrow_mut().separate(true, query, cuts))
            .log(|line| _ = adapter.borrow_mut().callbacks.tell_log(&format!("in the dual: {line}")))
            .progress(|progress| adapter.borrow_mut().callbacks.tell_progress(&meter.progress_after(progress)));
        if has_float_pricer {
            oracles = oracles.float_with_rays(|query, cuts| adapter.borrow_mut().separate(false, query, cuts));
        }
        oracles.continue_as(&self.identity);
        let solved = self.solver.solve_with(&mut oracles).map(drop);
        drop(oracles);
        let pricer_calls = adapter.into_inner().statistics.pricer_calls;
        meter.statistics.absorb(&Statistics {
            pricer_calls,
            oracle_rows: 0,
            handovers: 0,
            ..self.solver.statistics.clone()
        });
        solved?;
        self.ending()
    }

    fn ending(&mut self) -> Result<DualEnding, Halt> {
        let solution = self.solver.solution()?;
        let column = |&key: &RowKey| match key {
            RowKey::Oracle(id) => Some(self.columns[self.solver.pool.get(id)?.tag as usize].clone()),
            RowKey::Explicit(_) => None,
        };
        let used =
            solution.multipliers().map_or_else(|_| Array::new(), |x| x.keys().iter().filter_map(column).collect());
        Ok(match (solution.status(), solution.stop_reason()) {
            (_, Some(reason)) if !self.has_met_upper_bound => return Err(Halt::Stopped(reason)),
            (Status::Optimal, _) if self.lp.has_costs() => {
                DualEnding::Accepted(used, self.lp.multipliers(solution.point()?, false), false)
            }
            (Status::Optimal, _) => DualEnding::Left(used),
            (Status::Unbounded, _) => DualEnding::Accepted(used, self.lp.multipliers(solution.ray()?, true), true),
            (Status::Infeasible, _) if self.lp.has_costs() => DualEnding::ImprovingRay(used),
            _ => DualEnding::Left(std::mem::take(&mut self.columns)),
        })
    }
}
