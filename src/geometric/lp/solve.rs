//! Theorem 1.1 for an LP: strong feasibility on its cone, and then the least ratio of the cost to t.

use super::program::{Break, Program};
use crate::arith::{Rational, Vector};
use crate::base::{Result, check_size};
use crate::certificate::{Claim, Multipliers, Verified};
use crate::control::{Halt, Method, StopReason};
use crate::geometric::algebra::Sparse;
use crate::geometric::faces::{Combination, Embedding};
use crate::geometric::recursion::{
    Alternative, Cone, Minimum, MinimumRatio, Ratio, StrongFeasibility, Tally, too_many_dimensions,
};
use crate::geometric::tuning::{MAX_COLUMNS, MAX_DIMENSION};
use crate::model::{Constraint, Sense};
use crate::oracle::{Relaxation, Relaxed, Session};

/// Fails if the LP is too large even with all its known equalities independent.
fn check_dimension(session: &Session<'_, '_>) -> Result<()> {
    let columns = session.model.column_count();
    check_size("columns for the geometric method", columns, MAX_COLUMNS)?;
    let fixed = (0..columns).filter(|&column| session.model.bounds_at(column).is_equality()).count();
    let equalities = session.evidence().rows().filter(|(_, row)| row.sides().is_equality()).count();
    let dimension = columns.saturating_sub(fixed + equalities);
    if dimension > MAX_DIMENSION { Err(too_many_dimensions(dimension)) } else { Ok(()) }
}

pub(crate) fn fits(session: &Session<'_, '_>) -> bool {
    check_dimension(session).is_ok()
}

/// Theorem 1.1, from whatever pool and accepted point the session already has. No known sides may cross, and
/// a float oracle needs an exact one beside it. Gives `None` if the oracle passed, or if `auto` should have kept the LP.
pub(crate) fn solve(
    session: &mut Session<'_, '_>,
    relaxation: &mut dyn Relaxation,
    cutoff: Option<&Rational>,
) -> Result<Option<Verified>, Halt> {
    check_dimension(session)?;
    let (mut program, mut record) = (Program::new(session, relaxation, cutoff), Tally::default());
    let ending = loop {
        match run(&mut program, &mut record) {
            // The solver's basis is the relaxation's, and must belong to the answer.
            Ok(claim) => break program.relaxation.solve_known_rows(program.session).map(|_| Some(claim)),
            Err(Break::Solved(claim)) => break Ok(Some(*claim)),
            Err(Break::Passed) => break Ok(None),
            Err(Break::TooLarge(_)) if program.session.options.method == Method::Auto => break Ok(None),
            Err(Break::TooLarge(dimension)) => break Err(too_many_dimensions(dimension).into()),
            Err(Break::Halt(halt)) => break Err(halt),
            Err(Break::Rescale) => {}
        }
    };
    record.report(&mut program.session.statistics);
    if let Err(Halt::Stopped(reason)) = ending {
        salvage(program, reason);
    }
    Ok(ending?.map(|claim| session.check(claim)).transpose()?)
}

/// Leaves the session the best point and bound that a stopped solve can show.
fn salvage(program: Program<'_, '_, '_>, reason: StopReason) {
    let Program { session, relaxation, incumbent, .. } = program;
    // With an oracle, the session has kept the accepted points itself.
    if let (false, Some(point)) = (session.has_exact_oracle(), incumbent) {
        session.record.push(session.model, &point, false);
    }
    if reason == StopReason::OracleCallLimit
        && let Ok(Relaxed::Optimal { duals, .. }) = relaxation.solve_known_rows(session)
    {
        session.duals_so_far = Some(duals);
    }
}

/// Strong feasibility on the cone over the LP, then the least ratio of the cost to t (section 2.1).
fn run(program: &mut Program<'_, '_, '_>, record: &mut Tally) -> Result<Claim, Break> {
    let mut rows = program.start()?;
    program.finish_early_if_due(&mut rows)?;
    let (model, method, pace) =
        (program.session.model, program.session.options.inner_method, program.session.pace.clone());
    let dimension = program.embedding.dimension();
    let sign = if model.sense() == Sense::Minimize { Rational::ONE } else { -Rational::ONE };
    let costs = Vector::from_dense((0..model.column_count()).map(|column| &sign * model.cost_at(column)));
    let (cost, cost_scale) = program.embedding.form(&costs);
    let known = program.incumbent.as_ref().map(|incumbent| Alternative::Point(program.embedding.lift(incumbent)));

    let mut cone = Cone { dimension, rows: &mut rows, source: program, method, pace: &pace, tally: record };
    let ending = known.map_or_else(|| StrongFeasibility::new().solve(&mut cone), Ok).and_then(|answer| match answer {
        Alternative::Proof(farkas) => Ok(Err(farkas)),
        Alternative::Point(point) => {
            let proof = Combination::of(Embedding::<Constraint>::T_ROW);
            MinimumRatio::new(Ratio::new(cost, Sparse::unit(dimension - 1), proof, point)).solve(&mut cone).map(Ok)
        }
    });
    let ending = ending.map_err(|stop| program.explain(stop))?;

    let embedding = &program.embedding;
    let of_rows = |combination: &Combination| {
        Multipliers::from_entries(embedding.multipliers(combination).filter_map(
            |(constraint, value)| match constraint {
                Constraint::Row(key) => Some((key, value)),
                Constraint::Column(_) => None,
            },
        ))
    };
    Ok(match ending {
        Err(farkas) => Claim::Infeasible { farkas: of_rows(&farkas) },
        Ok(Minimum::Unbounded { point, ray }) => {
            let (point, ray) = (embedding.vector(&point), embedding.vector(&ray));
            if program.is_ray_accepted {
                Claim::Unbounded { point, ray }
            } else {
                Claim::RelaxationUnbounded { point, ray }
            }
        }
        Ok(Minimum::Attained { point, duals }) => {
            let (point, duals) = (embedding.vector(&point), of_rows(&duals.scaled(&(sign / cost_scale))));
            program.cutoff_claim(&point, &duals).unwrap_or(Claim::Optimal { point, duals })
        }
    })
}
