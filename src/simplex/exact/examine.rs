//! Deciding exactly whether a basis shows what floats say that it shows.

use std::cmp::Ordering;

use super::basis::{ExactBasis, Guess};
use crate::arith::{IBig, Vector};
use crate::base::Array;
use crate::certificate::{Claim, Evidence, Multipliers, Reduced, Verified, violations};
use crate::control::{Halt, Meter};
use crate::model::{BasisStatus, Bounds, Constraint, Sense};
use crate::oracle::try_claim;
use crate::simplex::float::Ending;
use crate::simplex::working::Member;

/// What floats say of a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hint {
    Optimal,
    Infeasible { basic: Constraint, below: bool },
    Unbounded { entering: Constraint, rising: bool },
    Nothing,
}

impl Hint {
    pub fn new(ending: Ending, members: &[Member]) -> Self {
        match ending {
            Ending::Optimal => Self::Optimal,
            Ending::Infeasible { variable, below } => Self::Infeasible { basic: members[variable].constraint, below },
            Ending::Unbounded { variable, rising } => {
                Self::Unbounded { entering: members[variable].constraint, rising }
            }
            Ending::PastLimit | Ending::Failed => Self::Nothing,
        }
    }
}

/// The exact answer for the known rows.
pub(super) enum Settled {
    /// Where a vertex was asked for and there is none, `lines` span the directions that no known row limits.
    Optimal {
        point: Vector,
        duals: Multipliers,
        lines: Array<Vector>,
    },
    Infeasible(Box<Verified>),
    Unbounded {
        point: Vector,
        ray: Vector,
    },
}

/// A basic solution that is not optimal.
pub(super) struct Residual {
    pub point: Vector,
    pub duals: Multipliers,
    pub reduced: Reduced,
}

pub(super) enum Examined {
    Settled(Settled),
    /// The constraints that spoil the hint, and the basic solution if it was computed.
    Spoiled(Array<Constraint>, Option<Box<Residual>>),
}

/// Whether something nonbasic can leave its bound in the direction `way`.
pub(super) fn can_move(status: BasisStatus, way: Ordering, bounds: impl FnOnce() -> Bounds) -> bool {
    matches!(
        (status, way),
        (BasisStatus::Lower | BasisStatus::Zero, Ordering::Greater)
            | (BasisStatus::Upper | BasisStatus::Zero, Ordering::Less)
    ) && !bounds().is_equality()
}

/// The nonbasic columns and rows that can move against the signs of their multipliers, or with them if `maximize`,
/// each with whether it would rise. With the costs, these improve the objective; with a tableau row, they move its
/// basic variable up, or down if `maximize`.
pub(super) fn movers(
    basis: &ExactBasis,
    evidence: &Evidence<'_>,
    multipliers: &Multipliers,
    column_sign: impl Fn(usize) -> Ordering,
    maximize: bool,
) -> Result<Array<(Constraint, bool)>, Halt> {
    let (model, mut movers) = (evidence.model, Array::new());
    let way = |sign: Ordering| if maximize { sign } else { sign.reverse() };
    let mut listed = basis.statuses.iter().peekable();
    for column in 0..model.column_count() {
        if column % 256 == 0 {
            evidence.pace.poll()?;
        }
        let status =
            listed.next_if(|entry| entry.0 == Constraint::Column(column)).map_or(BasisStatus::Lower, |entry| entry.1);
        if status != BasisStatus::Basic {
            let way = way(column_sign(column));
            movers.extend(
                can_move(status, way, || model.bounds_at(column)).then_some((Constraint::Column(column), way.is_gt())),
            );
        }
    }
    for (key, multiplier) in multipliers.numerators() {
        let (row, way) = (Constraint::Row(key), way(multiplier.cmp(&IBig::ZERO)));
        let sides = || evidence.row(key).map_or(Bounds::FREE, |row| row.sides().clone());
        movers.extend(can_move(basis.status(row), way, sides).then_some((row, way.is_gt())));
    }
    Ok(movers)
}

/// Tests a hint. The guesses are of the point, and of the duals or the tableau row.
pub(super) fn examine(
    basis: &mut ExactBasis,
    hint: Hint,
    guesses: [Guess<'_>; 2],
    evidence: &Evidence<'_>,
    meter: &mut Meter<'_>,
) -> Result<Examined, Halt> {
    let model = evidence.model;
    let nothing = Ok(Examined::Spoiled(Array::new(), None));
    let constraints = |movers: Array<(Constraint, bool)>| movers.into_iter().map(|mover| mover.0);
    match hint {
        Hint::Nothing => nothing,
        Hint::Optimal => {
            basis.solve_both(model, guesses, evidence.pace)?;
            let point = basis.point(guesses[0], evidence.pace)?;
            let Some((point, duals)) = point.zip(basis.duals(model, guesses[1], evidence.pace)?) else {
                return nothing;
            };
            let (mut spoilers, reduced) = (violations(evidence, &point, false)?, Reduced::new(evidence, &duals)?);
            let sign = |column| reduced.sign(Some(model.costs()), column);
            spoilers.extend(constraints(movers(basis, evidence, &duals, sign, model.sense() == Sense::Maximize)?));
            Ok(match spoilers.is_empty() {
                true => Examined::Settled(Settled::Optimal { point, duals, lines: Array::new() }),
                false => Examined::Spoiled(spoilers, Some(Box::new(Residual { point, duals, reduced }))),
            })
        }
        Hint::Infeasible { basic, below } => {
            let Some(row) = basis.tableau_row(evidence, basic, guesses[1])? else { return nothing };
            let farkas = if below { row.clone() } else { row.negated() };
            match try_claim(evidence, Claim::Infeasible { farkas }, meter)? {
                Some(verified) => Ok(Examined::Settled(Settled::Infeasible(verified.into()))),
                None => {
                    let reduced = Reduced::new(evidence, &row)?;
                    let movers = movers(basis, evidence, &row, |column| reduced.sign(None, column), !below)?;
                    Ok(Examined::Spoiled(constraints(movers).collect(), None))
                }
            }
        }
        Hint::Unbounded { entering, rising } => {
            let point = basis.point(guesses[0], evidence.pace)?;
            let Some((point, ray)) = point.zip(basis.edge(entering, rising, evidence.pace)?) else { return nothing };
            let mut spoilers = violations(evidence, &point, false)?;
            spoilers.extend(violations(evidence, &ray, true)?);
            Ok(match spoilers.is_empty() && model.sense().prefers(&model.cost_of(&ray), &0.into()) {
                true => Examined::Settled(Settled::Unbounded { point, ray: ray.reduced() }),
                false => Examined::Spoiled(spoilers, None),
            })
        }
    }
}
