//! Streaming a proof as a VIPR certificate with one derivation.

use std::hash::BuildHasher;
use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxBuildHasher;

use super::conventions::{PRICED, SPELLING, opening, without_constant};
use crate::arith::{Pace, Rational};
use crate::base::{Error, Result, Set, push_text, text};
use crate::certificate::{Proof, Reduced, Status};
use crate::formats::listing::{Listing, Names};
use crate::formats::output::{write_file, write_stream};
use crate::model::{Bounds, Constraint, Row, Sense};
use crate::solver::Solution;

/// Writes a proof in VIPR format, whole or not at all: of an optimum, of infeasibility, or of a bound. Its oracle rows
/// are among the constraints. A relaxation's optimum is written as the bound that it is, without its point. VIPR cannot
/// say that an LP is unbounded.
pub fn write_proof(path: impl AsRef<Path>, proof: &Proof) -> Result<()> {
    write_file(path, |out| write(out, proof))
}

/// As [`write_proof`], to a stream.
pub fn write_proof_to(sink: impl Write, proof: &Proof) -> Result<()> {
    write_stream(sink, |out| write(out, proof))
}

/// As [`write_proof`], for the proof of a solution.
pub fn write_vipr(path: impl AsRef<Path>, solution: &Solution<'_>) -> Result<()> {
    write_proof(path, &solution.proof()?)
}

/// As [`write_vipr`], to a stream.
pub fn write_vipr_to(sink: impl Write, solution: &Solution<'_>) -> Result<()> {
    write_proof_to(sink, &solution.proof()?)
}

/// One side of a row or one bound of a column, or both where they are equal.
pub(super) struct Inequality<'a> {
    pub of: Constraint,
    /// The place among the columns, or among the listed rows.
    place: usize,
    /// Tells it from the other inequalities of the same name.
    suffix: &'static str,
    pub sense: char,
    side: Rational,
    /// `None` for a column.
    row: Option<&'a Row>,
}

/// In the order of the file: the bounds, then the rows.
pub(super) fn inequalities(listing: Listing<'_>) -> impl Iterator<Item = Inequality<'_>> {
    let columns =
        (0..listing.model.column_count()).map(|j| (Constraint::Column(j), j, listing.model.bounds_at(j), None));
    let rows =
        listing.rows().enumerate().map(|(i, (key, row))| (Constraint::Row(key), i, row.sides().clone(), Some(row)));
    columns.chain(rows).flat_map(|(of, place, bounds, row): (_, _, Bounds, Option<&Row>)| {
        let has_suffix = row.is_none() || (bounds.lower.is_some() && bounds.upper.is_some() && !bounds.is_equality());
        let ends = match bounds.is_equality() {
            true => [('E', "_fixed", bounds.lower), ('E', "", None)],
            false => [('G', "_lower", bounds.lower), ('L', "_upper", bounds.upper)],
        };
        ends.into_iter().filter_map(move |(sense, suffix, side)| {
            Some(Inequality { of, place, suffix: if has_suffix { suffix } else { "" }, sense, side: side?, row })
        })
    })
}

/// Keeps the constraints' labels distinct by their hashes alone. Two that merely share a hash only get longer.
#[derive(Default)]
pub(super) struct LabelHashes(Set<u64>);

impl LabelHashes {
    fn distinct(&mut self, name: &str, suffix: &str) -> String {
        let mut label = text!("{name}{suffix}");
        while !self.0.insert(FxBuildHasher.hash_one(&label)) {
            push_text(&mut label, &format!("_{}", self.0.len()));
        }
        label
    }
}

pub(super) fn sparse(
    out: &mut dyn Write,
    count: usize,
    mut entries: impl Iterator<Item = (usize, Rational)>,
) -> io::Result<()> {
    write!(out, "{count}")?;
    entries.try_for_each(|(index, value)| write!(out, "  {index} {value}"))
}

/// The sections that state the LP, with these `integers`. The caller goes on with `further` constraints.
pub(super) fn problem(
    out: &mut dyn Write,
    listing: Listing<'_>,
    integers: &[usize],
    further: u64,
    labels: &mut LabelHashes,
) -> io::Result<()> {
    let (model, names) = (listing.model, Names::new(listing, &SPELLING));
    writeln!(out, "VER 1.0\nVAR {}", names.columns.len())?;
    names.columns.iter().try_for_each(|name| writeln!(out, "{name}"))?;
    write!(out, "INT {}", integers.len())?;
    integers.iter().try_for_each(|column| write!(out, "\n{column}"))?;
    writeln!(out, "\nOBJ {}", if model.sense() == Sense::Minimize { "min" } else { "max" })?;
    let costed = (0..model.column_count()).filter(|&column| !model.costs().is_zero(column));
    sparse(out, costed.clone().count(), costed.map(|column| (column, model.cost_at(column))))?;
    match inequalities(listing)
        .fold((further, 0), |(all, bounds), one| (all + 1, bounds + usize::from(one.row.is_none())))
    {
        // The reference checker refuses an empty list, so that holds 0 >= 0.
        (0, _) => writeln!(out, "\nCON 1 0\nnone G 0 0")?,
        (all, bounds) => writeln!(out, "\nCON {all} {bounds}")?,
    }
    for Inequality { place, suffix, sense, side, row, .. } in inequalities(listing) {
        let name = if row.is_some() { &names.rows[place] } else { &names.columns[place] };
        write!(out, "{} {sense} {side}  ", labels.distinct(name, suffix))?;
        match row {
            Some(row) => sparse(out, row.columns().len(), row.iter())?,
            None => write!(out, "1  {place} 1")?,
        }
        writeln!(out)?;
    }
    Ok(())
}

/// The bound that the duals prove for the listed columns.
fn listed_bound(proof: &Proof) -> Option<Rational> {
    let (bound, gain) = (proof.bound().ok()?, proof.verified().outside_gain().cloned().unwrap_or_default());
    Some(if proof.model().sense() == Sense::Minimize { bound + gain } else { bound - gain })
}

/// The sections that state the range, and the point that reaches its far end.
fn range(out: &mut dyn Write, listing: Listing<'_>, proof: &Proof) -> io::Result<()> {
    let Some(bound) = listed_bound(proof) else { return writeln!(out, "RTP infeas\nSOL 0") };
    // A relaxation's point may violate rows that the oracle has not given yet.
    let reached = proof.point().ok().zip(proof.verified().objective());
    let reached = reached.filter(|_| proof.verified().is_point_accepted());
    match (listing.model.sense(), reached) {
        (Sense::Minimize, None) => writeln!(out, "RTP range {bound} inf")?,
        (Sense::Maximize, None) => writeln!(out, "RTP range -inf {bound}")?,
        (Sense::Minimize, Some((_, value))) => writeln!(out, "RTP range {bound} {value}")?,
        (Sense::Maximize, Some((_, value))) => writeln!(out, "RTP range {value} {bound}")?,
    }
    let Some((point, _)) = reached else { return writeln!(out, "SOL 0") };
    let constant = (proof.model().column_count()..listing.model.column_count()).map(|column| (column, Rational::ONE));
    write!(out, "SOL 1\npoint ")?;
    sparse(out, point.indices().len() + constant.len(), point.iter().chain(constant))?;
    writeln!(out)
}

/// The multiplier of each inequality that has one, computed as it is written.
fn combination(out: &mut dyn Write, listing: Listing<'_>, proof: &Proof) -> io::Result<()> {
    let (claim, is_infeasible) = (proof.verified().claim(), proof.status() == Status::Infeasible);
    let Some(multipliers) = claim.multipliers() else {
        let crossed = inequalities(listing).enumerate().filter(|(_, one)| Some(one.of) == claim.crossed());
        return sparse(out, 2, crossed.map(|(at, one)| (at, Rational::from(if one.sense == 'G' { 1 } else { -1 }))));
    };
    let reduced = Reduced::new(&listing.evidence(&Pace::default()), multipliers);
    let reduced = reduced.map_err(|flaw| io::Error::other(Error::Internal(flaw.to_string())))?;
    let costs = (!is_infeasible).then(|| listing.model.costs());
    let derives_lower = is_infeasible || listing.model.sense() == Sense::Minimize;
    let is_weighed = |(_, one): &(usize, Inequality<'_>)| {
        let sign = match one.of {
            Constraint::Column(column) => reduced.sign(costs, column),
            Constraint::Row(key) => multipliers.numerator(key).cmp(&0.into()),
        };
        sign.is_ne() && ['E', if sign.is_gt() == derives_lower { 'G' } else { 'L' }].contains(&one.sense)
    };
    let weighed = || inequalities(listing).enumerate().filter(is_weighed);
    let weight = |(at, one): (usize, Inequality<'_>)| match one.of {
        Constraint::Column(column) => (at, reduced.get(costs, column)),
        Constraint::Row(key) => (at, multipliers.get(key)),
    };
    sparse(out, weighed().count(), weighed().map(weight))
}

/// What the proof concludes from the listed constraints, as one derived constraint.
fn derivation(out: &mut dyn Write, listing: Listing<'_>, proof: &Proof, label: &str) -> io::Result<()> {
    let sense = if listing.model.sense() == Sense::Minimize { 'G' } else { 'L' };
    match listed_bound(proof) {
        Some(bound) => write!(out, "{label} {sense} {bound} OBJ {{ lin ")?,
        None => write!(out, "{label} G 1 0 {{ lin ")?,
    }
    combination(out, listing, proof)?;
    writeln!(out, " }} -1")
}

fn write(out: &mut dyn Write, proof: &Proof) -> io::Result<()> {
    let status = proof.status();
    if proof.bound().is_err() && status != Status::Infeasible {
        let cause = format!("this {status} outcome has no bound and no proof of infeasibility for VIPR to state");
        return Err(io::Error::other(Error::State(cause)));
    }
    if proof.bound().is_ok() && proof.verified().claim().multipliers().is_none() {
        let cause =
            "this bound rests on a pricing oracle's word about columns that were loaded later, which VIPR cannot state";
        return Err(io::Error::other(Error::State(cause.into())));
    }
    let model = without_constant(proof.model()).map_err(io::Error::other)?;
    let (listing, mut labels) = (Listing { model: &model, ..proof.into() }, LabelHashes::default());
    writeln!(out, "{} Integer marks are relaxed.", opening(status))?;
    if let Some(gain) = proof.verified().outside_gain() {
        writeln!(out, "{PRICED}{gain}")?;
    }
    if !listing.oracle_rows.is_empty() {
        writeln!(out, "% The constraints end with {} rows from an oracle, taken as valid.", listing.oracle_rows.len())?;
    }
    problem(out, listing, &[], 0, &mut labels)?;
    range(out, listing, proof)?;
    writeln!(out, "DER 1")?;
    derivation(out, listing, proof, &labels.distinct("conclusion", ""))
}
