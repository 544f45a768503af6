//! Theorem 1.1 for an LP: strong feasibility on its cone, and then the least ratio of the cost to t (section 2.1).

use super::chart::Chart;
use super::core::Core;
use super::credit::FloatCredit;
use super::inquiry::{Break, Inquiry};
use super::program::Program;
use crate::arith::{IBig, Rational, Vector};
use crate::base::Array;
use crate::certificate::Claim;
use crate::geometric::algebra::Sparse;
use crate::geometric::faces::{Combination, Embedding, Rows};
use crate::geometric::recursion::{Alternative, Minimum, MinimumRatio, Ratio, StrongFeasibility, Tally};
use crate::model::{Constraint, Model, Sense};

enum Question {
    Feasibility(Box<StrongFeasibility>),
    /// With the factor that takes the cone's duals to the LP's.
    Optimum(Box<MinimumRatio>, Rational),
}

/// The recursion on the core of one LP. After a stop it goes on where it was, if the LP has changed only by further pooled rows.
pub(super) struct LpRecursion {
    program: Program,
    rows: Rows,
    question: Question,
}

impl Question {
    fn optimum(model: &Model, chart: &Chart, start: Array<IBig>) -> Self {
        let sign = if model.sense() == Sense::Minimize { Rational::ONE } else { -Rational::ONE };
        let columns = chart.core.columns();
        let costs = Vector::from_dense(columns.iter().map(|&column| &sign * model.cost_at(column as usize)));
        let ((cost, scale), t) = (chart.embedding.form(&costs), Sparse::unit(columns.len()));
        let ratio = Ratio::new(cost, t, Combination::of(Embedding::<Constraint>::T_ROW), start);
        Self::Optimum(MinimumRatio::new(ratio).into(), sign / scale)
    }
}

impl LpRecursion {
    /// From the pool and the best point that the oracles have given so far.
    pub fn new(inquiry: &Inquiry<'_, '_, '_>, core: Core, is_first: bool) -> Result<Self, Break> {
        let (evidence, best) = (inquiry.oracles.evidence(), inquiry.oracles.record.best_point());
        let (chart, rows) = Chart::new(&evidence, core, best.cloned(), is_first, inquiry.meter)?;
        let question = match best.filter(|best| chart.core.contains(best)) {
            Some(best) => Question::optimum(evidence.model, &chart, chart.lift(best)),
            None => Question::Feasibility(StrongFeasibility::new().into()),
        };
        Ok(Self { program: Program::new(chart), rows, question })
    }

    /// Notes a stop, and gives the best accepted point.
    pub fn pause(&mut self) -> Option<&Vector> {
        self.program.chart.is_in_doubt = true;
        self.program.chart.incumbent.as_ref()
    }

    /// Multipliers in the claim prove it only while the other columns are held.
    pub fn run(
        &mut self,
        inquiry: &mut Inquiry<'_, '_, '_>,
        tally: &mut Tally,
        credit: &mut FloatCredit,
    ) -> Result<Claim, Break> {
        let Self { program, rows, question } = self;
        loop {
            match question {
                Question::Feasibility(search) => {
                    match program.on_cone(inquiry, rows, tally, credit, |cone| search.solve(cone))? {
                        Alternative::Proof(farkas) => {
                            return Ok(Claim::Infeasible { farkas: program.chart.multipliers(&farkas) });
                        }
                        Alternative::Point(point) => {
                            *question = Question::optimum(inquiry.oracles.model, &program.chart, point);
                        }
                    }
                }
                Question::Optimum(search, factor) => {
                    let minimum = program.on_cone(inquiry, rows, tally, credit, |cone| search.solve(cone))?;
                    return Ok(claim_of(program, minimum, factor));
                }
            }
        }
    }
}

fn claim_of(program: &Program, minimum: Minimum, factor: &Rational) -> Claim {
    let vector = |point: Array<IBig>| program.chart.vector(&point);
    match minimum {
        Minimum::Attained { point, duals } => {
            Claim::Optimal { point: vector(point), duals: program.chart.multipliers(&duals.scaled(factor)) }
        }
        Minimum::Unbounded { point, ray } if program.is_ray_accepted => {
            Claim::Unbounded { point: vector(point), ray: vector(ray) }
        }
        Minimum::Unbounded { point, ray } => Claim::RelaxationUnbounded { point: vector(point), ray: vector(ray) },
    }
}
