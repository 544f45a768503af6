//! The sections of a VIPR file that come before the derivations of a search tree.

use std::borrow::Cow;
use std::io::{self, Write};

use super::conventions::{opening, without_constant};
use super::derived_lines::LineNumber;
use super::write::{LabelHashes, inequalities, problem, sparse};
use crate::arith::{Rational, Vector};
use crate::base::{Array, Result, array};
use crate::certificate::{End, Status};
use crate::model::{Constraint, Model, Row, RowKey, Sense};

/// What a tree proves, in the model's sense.
pub(crate) struct TreeClaim<'a> {
    pub status: Status,
    /// `None` claims infeasibility.
    pub bound: Option<Rational>,
    pub solution: Option<(&'a Vector, Rational)>,
}

/// A model as the file states it, and the number of each of its constraints there.
pub(crate) struct TreeHead<'a> {
    /// With a last column in place of the objective's constant.
    pub model: Cow<'a, Model>,
    own_columns: usize,
    /// By [`End`]. That of a bound or a side that is missing means nothing.
    pub bounds: Array<[LineNumber; 2]>,
    pub sides: Array<[LineNumber; 2]>,
    count: LineNumber,
    assumed: u64,
}

/// The constraints that a row is listed as: each with its sense, and the ends that it stands for.
fn listed(row: &Row) -> impl Iterator<Item = (char, &Rational, &'static [End])> {
    let sides = row.sides();
    let ends: [(char, _, &'static [End]); 2] = match sides.is_equality() {
        true => [('E', sides.lower.as_ref(), &End::BOTH), ('E', None, &[])],
        false => [('G', sides.lower.as_ref(), &[End::Lower]), ('L', sides.upper.as_ref(), &[End::Upper])],
    };
    ends.into_iter().filter_map(|(sense, side, ends)| Some((sense, side?, ends)))
}

impl<'a> TreeHead<'a> {
    pub fn new(own: &'a Model) -> Result<Self> {
        let (model, mut count) = (without_constant(own)?, 0);
        let (mut bounds, mut sides) = (array![[0; 2]; model.column_count()], array![[0; 2]; model.row_count()]);
        for one in inequalities((&*model).into()) {
            let lines = match one.of {
                Constraint::Column(column) => &mut bounds[column],
                Constraint::Row(RowKey::Explicit(row)) => &mut sides[row.0],
                Constraint::Row(RowKey::Oracle(_)) => unreachable!("a model has no oracle rows"),
            };
            *lines = [if one.sense == 'L' { lines[0] } else { count }, if one.sense == 'G' { lines[1] } else { count }];
            count += 1;
        }
        Ok(Self { model, own_columns: own.column_count(), bounds, sides, count, assumed: 0 })
    }

    /// Numbers an oracle row. [`TreeHead::write`] must be given the same rows in the same order.
    pub fn assume(&mut self, row: &Row) -> [LineNumber; 2] {
        let mut lines = [0; 2];
        for (.., ends) in listed(row) {
            ends.iter().for_each(|&end| lines[end as usize] = self.count + self.assumed);
            self.assumed += 1;
        }
        lines
    }

    /// The number of the first derived constraint. An empty list is written with one that says nothing.
    pub fn first_derived(&self) -> LineNumber {
        (self.count + self.assumed).max(1)
    }

    /// Writes all but the derivations. The oracle rows come with their tags.
    pub fn write(
        &self,
        out: &mut dyn Write,
        claim: &TreeClaim<'_>,
        oracle_rows: impl Iterator<Item = Result<(Row, u64)>>,
    ) -> io::Result<()> {
        let model = &*self.model;
        writeln!(out, "{} It speaks of the integer program.", opening(claim.status))?;
        if self.assumed > 0 {
            writeln!(out, "% The constraints end with {} rows from an oracle, taken as valid.", self.assumed)?;
        }
        let integers: Array<_> = (0..self.own_columns).filter(|&column| model.is_integer(column)).collect();
        problem(out, model.into(), &integers, self.assumed, &mut LabelHashes::default())?;
        let mut numbers = 0..;
        for given in oracle_rows {
            let (row, tag) = given.map_err(io::Error::other)?;
            for ((sense, side, _), number) in listed(&row).zip(&mut numbers) {
                write!(out, "oracle_{number}_tag_{tag} {sense} {side}  ")?;
                sparse(out, row.columns().len(), row.iter())?;
                writeln!(out)?;
            }
        }
        let reached = claim.solution.as_ref().map(|solution| solution.1.to_string());
        match (&claim.bound, model.sense()) {
            (None, _) => writeln!(out, "RTP infeas")?,
            (Some(bound), Sense::Minimize) => {
                writeln!(out, "RTP range {bound} {}", reached.as_deref().unwrap_or("inf"))?
            }
            (Some(bound), Sense::Maximize) => {
                writeln!(out, "RTP range {} {bound}", reached.as_deref().unwrap_or("-inf"))?
            }
        }
        let Some((point, _)) = &claim.solution else { return writeln!(out, "SOL 0") };
        let constant = (self.own_columns..model.column_count()).map(|column| (column, Rational::ONE));
        write!(out, "SOL 1\npoint ")?;
        sparse(out, point.indices().len() + constant.len(), point.iter().chain(constant))?;
        writeln!(out)
    }
}
