//! One step of the recursion: Lemma 3.1 for strong feasibility, and Lemma 4.1 for validity and minimum ratio.

use super::cone::{Cone, Stop};
use super::goal::ConicGoal;
use super::separator::{FaceSearch, SearchEnd};
use crate::arith::{IBig, Rational};
use crate::base::{Array, Map};
use crate::geometric::algebra::{integer_exp2, log_rational, log_sum};
use crate::geometric::faces::{Combination, ConeRowKind, Face, Metric, Reduction, RowRef, RowsOnFace};
use crate::geometric::tuning::GAIN_BITS;
use crate::geometric::tuning::MAX_DIMENSION;

/// Rows to make tight, and what the way back up needs.
pub(super) enum Level {
    /// Positive multipliers whose sum vanishes on the face, so that their rows are tight on all of the cone there.
    Vanishing(Combination),
    /// `multipliers` nearly sum to the target at `gamma`, and are so large on `rows` that an exact dual is positive there.
    Large { rows: Array<RowRef>, multipliers: Combination, gamma: Rational },
}

impl Level {
    pub fn rows(&self) -> Array<RowRef> {
        match self {
            Self::Vanishing(circuit) => circuit.rows(),
            Self::Large { rows, .. } => rows.clone(),
        }
    }
}

pub(super) enum LevelEnd {
    Point(Array<IBig>),
    /// Nonnegative multipliers that sum to the target on the face.
    Proof(Combination),
    Descend(Level),
    /// The estimate of δ is too large. Multipliers on independent rows show it, unless the sign was that d vanished.
    Overestimate(Option<Combination>),
}

/// Both halves of every known equality that is not yet tight.
fn loose_equalities(on_face: RowsOnFace<'_>) -> Result<Option<Combination>, Stop> {
    let mut halves = Array::new();
    for row in on_face.rows.all() {
        if let ConeRowKind::Paired(other) = on_face.rows.kind(row)
            && row < other
            && !on_face.face.annuls(&on_face.rows[row], on_face.pace)?
        {
            halves.extend([(row, Rational::ONE), (other, Rational::ONE)]);
        }
    }
    Ok((!halves.is_empty()).then(|| halves.into_iter().collect()))
}

/// The ends of the recursion, which need no search.
fn bottom(RowsOnFace { rows, face, pace }: RowsOnFace<'_>, goal: &mut ConicGoal) -> Result<Option<LevelEnd>, Stop> {
    match goal {
        ConicGoal::Strict(vanishing) => {
            for row in rows.all().filter(|&row| rows.kind(row) == ConeRowKind::Strict) {
                if face.annuls(&rows[row], pace)? {
                    *vanishing = Some(row);
                    return Ok(Some(LevelEnd::Proof(Combination::default())));
                }
            }
            return Ok(None);
        }
        ConicGoal::Ratio(ratio) if face.annuls(&ratio.denominator, pace)? => {
            return Ok(Some(LevelEnd::Overestimate(None)));
        }
        _ => {}
    }
    Ok(face.annuls(&goal.target(rows).numerators, pace)?.then(|| LevelEnd::Proof(Combination::default())))
}

/// Works on `face` until the recursion can move. `search` is the inner method's progress there, which a stop leaves.
pub(super) fn step(
    cone: &mut Cone<'_>,
    face: &Face,
    goal: &mut ConicGoal,
    search: &mut Option<FaceSearch>,
) -> Result<LevelEnd, Stop> {
    loop {
        let under_way = match search {
            Some(search) => search,
            None => {
                let on_face = RowsOnFace { rows: cone.rows, face, pace: cone.pace };
                if let Some(end) = bottom(on_face, goal)? {
                    return Ok(end);
                }
                if let Some(equalities) = loose_equalities(on_face)? {
                    return Ok(LevelEnd::Descend(Level::Vanishing(equalities)));
                }
                search.insert(begin_search(cone, face, goal)?)
            }
        };
        match under_way.run(cone, face, goal)? {
            SearchEnd::Point(point) => return Ok(LevelEnd::Point(point)),
            SearchEnd::Changed => *search = None,
            SearchEnd::Approximate { multipliers, weight } => {
                return interpret(cone, &face.metric(cone.pace)?, goal, &multipliers, &weight);
            }
        }
    }
}

fn begin_search(cone: &Cone<'_>, face: &Face, goal: &ConicGoal) -> Result<FaceSearch, Stop> {
    if face.dimension() > MAX_DIMENSION + 1 {
        return Err(Stop::Dimension(face.dimension() - 1));
    }
    // ε is δ/2n for strong feasibility, and δ²/8n² otherwise.
    let accuracy = (2.0 * face.dimension() as f64).log2() - cone.tally.log_estimate;
    let accuracy = if matches!(goal, ConicGoal::Strict(_)) { accuracy } else { 2.0 * accuracy + 1.0 };
    FaceSearch::new(cone, face, goal, accuracy + face.metric(cone.pace)?.log_distortion())
}

/// From `Mᵀ multipliers ≈ weight * target` to rows that may be made tight.
fn interpret(
    cone: &mut Cone<'_>,
    metric: &Metric<'_>,
    goal: &ConicGoal,
    multipliers: &Combination,
    weight: &Rational,
) -> Result<LevelEnd, Stop> {
    let on_face = RowsOnFace { rows: cone.rows, face: metric.face(), pace: cone.pace };
    let (target, log_estimate) = (goal.target(cone.rows), cone.tally.log_estimate);
    let masses = on_face.log_masses(multipliers)?;
    let on_target = log_rational(weight) + metric.log_fraction_norm(&target)?;
    let total = log_sum(masses.iter().map(|mass| mass.1).chain([on_target]));

    if on_target <= total + log_estimate - (4.0 * metric.face().dimension() as f64).log2() {
        let norms = masses.iter().map(|&(row, mass)| (row, mass - log_rational(&multipliers.get(row))));
        let least = norms.clone().map(|norm| norm.1).fold(f64::INFINITY, f64::min);
        let gains: Map<_, _> = norms.map(|(row, norm)| (row, integer_exp2(norm - least + GAIN_BITS))).collect();
        return Ok(match on_face.reduce(multipliers, Some(&|row| gains[&row].clone()))? {
            Reduction::Independent(witness) => LevelEnd::Overestimate(Some(witness)),
            Reduction::Circuit(circuit) => {
                cone.tally.circuit_levels += 1;
                LevelEnd::Descend(Level::Vanishing(circuit))
            }
        });
    }

    let multipliers = on_face.independent(multipliers)?.scaled(&(Rational::ONE / weight));
    let residual =
        metric.log_fraction_norm(&multipliers.shortfall(&target, cone.rows, cone.dimension, cone.pace)?)?;
    if residual == f64::NEG_INFINITY {
        return Ok(LevelEnd::Proof(multipliers));
    }
    let masses = on_face.log_masses(&multipliers)?;
    let rows: Array<_> =
        masses.into_iter().filter(|mass| mass.1 + log_estimate > residual).map(|mass| mass.0).collect();
    if rows.is_empty() {
        // Lemma 4.1 rules this out but for rounding in the norms, which a smaller ε cures.
        return Ok(LevelEnd::Overestimate(None));
    }
    cone.tally.multiplier_levels += 1;
    Ok(LevelEnd::Descend(Level::Large { rows, multipliers, gamma: goal.gamma() }))
}
