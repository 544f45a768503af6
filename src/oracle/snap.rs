//! From a rounded point to one that satisfies every known constraint exactly, as an exact query must.

use std::collections::BTreeMap;

use crate::arith::{Expired, Lookup, Pace, Rational, Vector};
use crate::base::Array;
use crate::certificate::{Evidence, Multipliers, Reduced, violations};
use crate::control::Halt;
use crate::linalg::exact::{IntegerMatrix, Side};
use crate::model::{Bounds, Constraint, Row, RowKey, Sense};

/// How often the constraints that rounding has violated are made tight too.
const ROUNDS: usize = 4;

/// Bounds and rows, each with the value that it is to have.
pub(crate) type Tight = BTreeMap<Constraint, Rational>;

fn known_row<'a>(evidence: &Evidence<'a>, key: RowKey) -> &'a Row {
    evidence.row(key).expect("only known rows are named")
}

pub(crate) fn sides_of(evidence: &Evidence<'_>, constraint: Constraint) -> Bounds {
    match constraint {
        Constraint::Column(column) => evidence.model.bounds_at(column),
        Constraint::Row(key) => known_row(evidence, key).sides().clone(),
    }
}

/// A point near `rounded` that satisfies what is known, with `tight` as wanted as far as that is independent.
pub(crate) fn snap(evidence: &Evidence<'_>, rounded: &[Rational], mut tight: Tight) -> Result<Option<Vector>, Expired> {
    for _ in 0..ROUNDS {
        let x = make_tight(evidence, Array::from(rounded), &tight)?;
        let violated = violations(evidence, &x, false)?;
        if violated.is_empty() {
            return Ok(Some(x));
        }
        for constraint in violated {
            let value = match constraint {
                Constraint::Column(column) => x.get(column),
                Constraint::Row(key) => known_row(evidence, key).activity(&x),
            };
            let sides = sides_of(evidence, constraint);
            let side = sides.lower.filter(|lower| value < *lower).or(sides.upper);
            if side.is_none_or(|side| tight.insert(constraint, side).is_some()) {
                return Ok(None);
            }
        }
    }
    Ok(None)
}

/// Puts columns on their bounds, and then moves as many of the others as there are independent rows.
fn make_tight(evidence: &Evidence<'_>, mut x: Array<Rational>, tight: &Tight) -> Result<Vector, Expired> {
    let mut rows = Array::new();
    for (&constraint, side) in tight {
        match constraint {
            Constraint::Column(column) => x[column] = side.clone(),
            Constraint::Row(key) => rows.push((known_row(evidence, key), side)),
        }
    }
    let mut columns: Array<u32> =
        (0..x.len() as u32).filter(|&j| !tight.contains_key(&Constraint::Column(j as usize))).collect();
    let x = Vector::from_dense(x);
    if rows.is_empty() {
        return Ok(x);
    }
    let mut matrix = numerators(&rows, &columns, evidence.pace)?;
    let deficiency = matrix.factor(evidence.pace)?;
    if deficiency != Default::default() {
        rows.remove_places(deficiency.rows);
        columns.remove_places(deficiency.columns);
        matrix = numerators(&rows, &columns, evidence.pace)?;
        matrix.factor_regular(evidence.pace)?;
    }
    let mut shortfalls = Array::new();
    for (row, side) in rows {
        evidence.pace.poll()?;
        shortfalls.push((side - row.activity(&x)) * Rational::from_integer(row.terms().denominator().into()));
    }
    let moves = matrix.lift(Side::Plain, &Vector::from_dense(shortfalls), evidence.pace)?;
    let by_column = moves.entries().map(|(at, numerator)| (columns[at] as usize, numerator.clone()));
    Ok(x.plus_multiple(&Rational::ONE, &Vector::from_numerators(by_column, moves.denominator().clone())).reduced())
}

fn numerators(rows: &[(&Row, &Rational)], columns: &[u32], pace: &Pace) -> Result<IntegerMatrix, Expired> {
    let (lookup, mut matrix) = (Lookup::new(columns), IntegerMatrix::new(columns.len()));
    for (row, _) in rows {
        pace.poll()?;
        matrix.add_row();
        lookup.meet(row.columns(), |place, at| matrix.put(at, row.terms().numerator(place)));
    }
    Ok(matrix)
}

/// The bounds and rows that the duals weigh, and whether on the upper side. They are tight on just the optimal face.
pub(crate) fn weighted_sides(evidence: &Evidence<'_>, duals: &Multipliers) -> Result<Array<(Constraint, bool)>, Halt> {
    let (model, reduced) = (evidence.model, Reduced::new(evidence, duals)?);
    let of_columns = (0..model.column_count()).map(|j| (Constraint::Column(j), reduced.sign(Some(model.costs()), j)));
    let signs = of_columns.chain(duals.iter().map(|(key, dual)| (Constraint::Row(key), dual.sign())));
    let maximizes = model.sense() == Sense::Maximize;
    Ok(signs
        .filter(|(_, sign)| sign.is_ne())
        .map(|(constraint, sign)| (constraint, sign.is_gt() == maximizes))
        .collect())
}
