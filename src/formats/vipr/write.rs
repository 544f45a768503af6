//! Writing a checked answer as a VIPR certificate with one derivation.

use std::io::{self, Write};
use std::path::Path;

use super::{SPELLING, without_constant};
use crate::arith::Rational;
use crate::base::{Array, Error, Map, Result};
use crate::certificate::Status;
use crate::formats::listing::{Listing, Names};
use crate::formats::output::{write_file, write_stream};
use crate::model::{Bounds, Constraint, Row, Sense};
use crate::solver::Solution;

/// Writes the proof of an optimum, of infeasibility, or of the bound of a solve that ended early, whole or not at all.
/// The pooled oracle rows are among its constraints. VIPR cannot say that an LP is unbounded.
pub fn write_vipr(path: impl AsRef<Path>, solution: &Solution<'_>) -> Result<()> {
    write_file(path, |out| write(out, solution))
}

/// As [`write_vipr`], to a stream.
pub fn write_vipr_to(sink: impl Write, solution: &Solution<'_>) -> Result<()> {
    write_stream(sink, |out| write(out, solution))
}

/// One side of a row or one bound of a column, or both where they are equal.
struct Inequality<'a> {
    of: Constraint,
    name: String,
    sense: char,
    side: Rational,
    /// `None` for a column.
    row: Option<&'a Row>,
}

fn inequalities<'a>(of: Constraint, name: &str, bounds: Bounds, row: Option<&'a Row>) -> Array<Inequality<'a>> {
    let has_suffix = row.is_none() || (bounds.lower.is_some() && bounds.upper.is_some() && !bounds.is_equality());
    let ends = match bounds.is_equality() {
        true => [('E', "_fixed", bounds.lower), ('E', "", None)],
        false => [('G', "_lower", bounds.lower), ('L', "_upper", bounds.upper)],
    };
    let inequality = |(sense, suffix, side): (char, &str, Option<Rational>)| {
        Some(Inequality { of, name: [name, if has_suffix { suffix } else { "" }].concat(), sense, side: side?, row })
    };
    ends.into_iter().filter_map(inequality).collect()
}

/// The nonzero multipliers of rows and columns.
fn multipliers(solution: &Solution<'_>) -> Result<Map<Constraint, Rational>> {
    let model = solution.model();
    let mut weights: Map<_, _> = solution.duals()?.map(|(key, dual)| (Constraint::Row(key), dual)).collect();
    for column in 0..model.column_count() {
        weights.insert(Constraint::Column(column), solution.reduced_cost(column)?);
    }
    if solution.status() != Status::Infeasible {
        weights.insert(Constraint::Column(model.column_count()), model.constant().clone());
    }
    weights.retain(|_, weight| !weight.is_zero());
    Ok(weights)
}

/// The multiplier of each inequality that has one.
fn combination(solution: &Solution<'_>, inequalities: &[Inequality<'_>]) -> Result<Array<(usize, Rational)>> {
    let listed = inequalities.iter().enumerate();
    if let Some(crossed) = solution.crossed() {
        let weight = |inequality: &Inequality<'_>| Rational::from(if inequality.sense == 'G' { 1 } else { -1 });
        return Ok(listed.filter(|(_, i)| i.of == crossed).map(|(at, i)| (at, weight(i))).collect());
    }
    let weights = multipliers(solution)?;
    let derives_lower = solution.status() == Status::Infeasible || solution.model().sense() == Sense::Minimize;
    let weigh = |(at, inequality): (usize, &Inequality<'_>)| {
        let weight = weights.get(&inequality.of)?;
        let weighed = if weight.sign().is_gt() == derives_lower { 'G' } else { 'L' };
        ['E', weighed].contains(&inequality.sense).then(|| (at, weight.clone()))
    };
    Ok(listed.filter_map(weigh).collect())
}

fn sparse(
    out: &mut dyn Write,
    entries: impl IntoIterator<Item = (usize, Rational), IntoIter: ExactSizeIterator>,
) -> io::Result<()> {
    let mut entries = entries.into_iter();
    write!(out, "{}", entries.len())?;
    entries.try_for_each(|(index, value)| write!(out, "  {index} {value}"))
}

fn write(out: &mut dyn Write, solution: &Solution<'_>) -> io::Result<()> {
    let (status, bound) = (solution.status(), solution.bound().ok());
    if bound.is_none() && status != Status::Infeasible {
        let cause = format!("this {status} outcome has no bound and no proof of infeasibility for VIPR to state");
        return Err(io::Error::other(Error::State(cause)));
    }
    let model = without_constant(solution.model()).map_err(io::Error::other)?;
    let listing = Listing { model: &model, oracle_rows: solution.oracle_rows() };
    let (names, is_minimum) = (Names::new(listing, &SPELLING), model.sense() == Sense::Minimize);
    let mut listed = Array::new();
    for (column, name) in names.columns.iter().enumerate() {
        listed.extend(inequalities(Constraint::Column(column), name, model.bounds_at(column), None));
    }
    let bound_count = listed.len();
    for ((key, row), name) in listing.rows().zip(&names.rows) {
        listed.extend(inequalities(Constraint::Row(key), name, row.sides().clone(), Some(row)));
    }
    let combination = combination(solution, &listed).map_err(io::Error::other)?;
    let labels = listed.iter().map(|inequality| inequality.name.as_str()).chain(["conclusion"]);
    let labels = SPELLING.distinct(&labels.zip(0..).map(|(name, at)| (Some(name), 'c', at)).collect::<Array<_>>());

    writeln!(out, "% Written by oraclelp for an outcome of {status}. Integer marks are relaxed.")?;
    if !listing.oracle_rows.is_empty() {
        writeln!(out, "% The constraints end with {} rows from an oracle, taken as valid.", listing.oracle_rows.len())?;
    }
    writeln!(out, "VER 1.0\nVAR {}", names.columns.len())?;
    names.columns.iter().try_for_each(|name| writeln!(out, "{name}"))?;
    writeln!(out, "INT 0\nOBJ {}", if is_minimum { "min" } else { "max" })?;
    let costs = (0..model.column_count()).filter(|&column| !model.costs().is_zero(column));
    sparse(out, costs.map(|column| (column, model.cost_at(column))).collect::<Array<_>>())?;
    // The reference checker refuses an empty list, so that holds 0 >= 0.
    writeln!(
        out,
        "\nCON {} {bound_count}{}",
        listed.len().max(1),
        if listed.is_empty() { "\nnone G 0 0" } else { "" }
    )?;
    for (inequality, label) in listed.iter().zip(&labels) {
        write!(out, "{label} {} {}  ", inequality.sense, inequality.side)?;
        match (inequality.row, inequality.of) {
            (Some(row), _) => sparse(out, row.iter())?,
            (None, Constraint::Column(column)) => sparse(out, [(column, Rational::ONE)])?,
            (None, Constraint::Row(_)) => unreachable!("a row has coefficients"),
        }
        writeln!(out)?;
    }

    let value = solution.point_objective().ok().map(Rational::to_string);
    match bound {
        None => writeln!(out, "RTP infeas")?,
        Some(bound) if is_minimum => writeln!(out, "RTP range {bound} {}", value.as_deref().unwrap_or("inf"))?,
        Some(bound) => writeln!(out, "RTP range {} {bound}", value.as_deref().unwrap_or("-inf"))?,
    }
    if let Ok(point) = solution.point() {
        write!(out, "SOL 1\npoint ")?;
        let constant = (solution.model().column_count()..model.column_count()).map(|column| (column, Rational::ONE));
        sparse(out, point.iter().chain(constant).collect::<Array<_>>())?;
    } else {
        write!(out, "SOL 0")?;
    }
    write!(out, "\nDER 1\n{} ", labels[listed.len()])?;
    match bound {
        None => write!(out, "G 1 0 {{ lin ")?,
        Some(bound) => write!(out, "{} {bound} OBJ {{ lin ", if is_minimum { 'G' } else { 'L' })?,
    }
    sparse(out, combination)?;
    writeln!(out, " }} -1")
}
