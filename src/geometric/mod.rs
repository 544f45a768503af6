//! The geometric engine: the method of Dadush, Végh and Zambelli, *On finding exact solutions of linear programs in
//! the oracle model*, whose theorems and lemmas the comments here cite.
//!
//! An LP becomes a cone. An inner method cuts that cone in floats until some rows are seen to be tight, and the search
//! goes on in their face. Rows, faces and multipliers are exact throughout.

mod approx;
mod caratheodory;
mod combination;
mod cone;
mod dense;
mod early_finish;
mod embedding;
mod face;
mod goal;
mod level;
mod problems;
mod program;
mod recursion;
mod rows;
mod scaling;
mod separator;
mod sparse;
mod tableau;
#[cfg(test)]
mod tests;

pub(crate) use combination::Combination;
pub(crate) use cone::{Cone, Record, Source, Stop};
pub(crate) use embedding::Embedding;
pub(crate) use goal::Ratio;
pub(crate) use problems::Minimum;
pub(crate) use recursion::Answer;
pub(crate) use rows::Rows;
pub(crate) use sparse::{Sparse, log_rational};

use self::program::{Break, Program};
use crate::arith::{Expired, Pace, Rational, Vector};
use crate::base::{Error, Result, check_size};
use crate::certificate::{Claim, Multipliers, Verified};
use crate::control::{Halt, Method, StopReason};
use crate::model::{Constraint, Sense};
use crate::oracle::{Relaxation, Relaxed, Session};

/// The most dimensions that the geometric engine takes on, once equalities are taken out. It holds dense square
/// matrices of that order.
pub const MAX_DIMENSION: usize = 2_000;
/// The most columns, however many equalities there are.
const MAX_COLUMNS: usize = 10 * MAX_DIMENSION;

pub(crate) fn too_many_dimensions(dimension: usize) -> Error {
    Error::TooLarge(format!("{dimension} dimensions are past the geometric method's limit of {MAX_DIMENSION}"))
}

/// Looks at the clock at every so many steps of a loop over the dimensions, and so never in a small dimension.
fn poll_at(step: usize, pace: &Pace) -> Result<(), Expired> {
    if step % 16 == 15 { pace.poll() } else { Ok(()) }
}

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
    let (mut program, mut record) = (Program::new(session, relaxation, cutoff), Record::default());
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
fn run(program: &mut Program<'_, '_, '_>, record: &mut Record) -> Result<Claim, Break> {
    let mut rows = program.start()?;
    program.finish_early_if_due(&mut rows)?;
    let (model, method, pace) =
        (program.session.model, program.session.options.inner_method, program.session.pace.clone());
    let dimension = program.embedding.dimension();
    let sign = if model.sense() == Sense::Minimize { Rational::ONE } else { -Rational::ONE };
    let costs = Vector::from_dense((0..model.column_count()).map(|column| &sign * model.cost_at(column)));
    let (cost, cost_scale) = program.embedding.form(&costs);
    let known = program.incumbent.as_ref().map(|incumbent| Answer::Point(program.embedding.lift(incumbent)));

    let mut cone = Cone { dimension, rows: &mut rows, source: program, method, pace: &pace, record };
    let ending = known.map_or_else(|| cone.strong_feasibility(), Ok).and_then(|answer| match answer {
        Answer::Proof(farkas) => Ok(Err(farkas)),
        Answer::Point(point) => {
            let proof = Combination::of(Embedding::<Constraint>::T_ROW);
            cone.minimum_ratio(Ratio::new(cost, Sparse::unit(dimension - 1), proof, point)).map(Ok)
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
