//! Writing the part of LP format that Clp, GLPK, HiGHS, QSopt_ex and SCIP read alike.

use std::borrow::Cow;
use std::io::{self, Write};

use super::keywords::is_reserved;
use super::names::is_like_group;
use super::notes;
use super::tokens::{is_name_character, starts_name};
use crate::arith::Rational;
use crate::base::{Array, keep_headroom, text};
use crate::formats::listing::{Listing, Names, Spelling};
use crate::formats::number::{spelled, spelled_limit};
use crate::model::{Bounds, Model, Row, Sense};

/// A line is broken before a term once it is this long. Several readers take no more than 255 characters.
const LINE_WIDTH: usize = 100;

const SPELLING: Spelling = Spelling {
    allows: is_name_character,
    allows_word: |name| {
        name.starts_with(starts_name) && !is_reserved(name) && !is_like_exponent(name) && !is_like_group(name)
    },
    longest: usize::MAX,
};

/// CPLEX skips white space, so it may read `3 e9` as one number.
fn is_like_exponent(name: &str) -> bool {
    matches!(name.as_bytes(), [b'e' | b'E', b'0'..=b'9', ..])
}

/// Names for the rows or columns that the model lacks, distinct from those `taken`.
fn further_names<'a>(
    taken: impl Iterator<Item = &'a Cow<'a, str>>,
    wanted: &'a [String],
    prefix: char,
) -> Array<Cow<'a, str>> {
    if wanted.is_empty() {
        return Array::new();
    }
    let names = taken.map(AsRef::as_ref).chain(wanted.iter().map(String::as_str));
    let all: Array<_> = names.zip(0..).map(|(name, number)| (Some(name), prefix, number)).collect();
    SPELLING.distinct(&all).into_iter().skip(all.len() - wanted.len()).collect()
}

fn is_ranged(sides: &Bounds) -> bool {
    sides.lower.is_some() && sides.upper.is_some() && !sides.is_equality()
}

struct LpWriter<'a> {
    out: &'a mut dyn Write,
    model: &'a Model,
    columns: &'a [Cow<'a, str>],
    /// The last column, fixed at 1, if there is a constant for it to carry or no other column to fill an empty row.
    constant: Option<&'a str>,
}

impl LpWriter<'_> {
    /// Writes `label: terms`, with `margin` at the start of each line.
    fn expression(
        &mut self,
        margin: &str,
        label: &str,
        terms: impl Iterator<Item = (usize, Rational)>,
    ) -> io::Result<()> {
        let name = |column: usize| self.columns.get(column).map_or(self.constant.unwrap_or_default(), AsRef::as_ref);
        write!(self.out, "{margin} {label}:")?;
        let mut width = 0;
        for (place, (column, value)) in terms.enumerate() {
            let sign = match value.sign().is_lt() {
                true => " -",
                false if place > 0 => " +",
                false => "",
            };
            let term = match value.abs() {
                size if size == Rational::ONE => text!("{sign} {}", name(column)),
                size => text!("{sign} {} {}", spelled(&size)?, name(column)),
            };
            if width > 0 && width + term.len() > LINE_WIDTH {
                write!(self.out, "\n{margin} ")?;
                width = 0;
            }
            width += term.len();
            self.out.write_all(term.as_bytes())?;
        }
        if width == 0 { write!(self.out, " 0 {}", name(0)) } else { Ok(()) }
    }

    fn objective(&mut self, label: &str) -> io::Result<()> {
        let model = self.model;
        writeln!(self.out, "{}", if model.sense() == Sense::Minimize { "Minimize" } else { "Maximize" })?;
        // Columns are numbered as they appear, so those with no cost are listed too.
        let costs = (0..model.column_count()).map(|column| (column, model.cost_at(column)));
        let constant = self.constant.map(|_| (model.column_count(), model.constant().clone()));
        self.expression("", label, costs.chain(constant))?;
        writeln!(self.out)
    }

    fn inequality(&mut self, label: &str, row: &Row, relation: &str, side: &Rational) -> io::Result<()> {
        self.expression("", label, row.iter())?;
        writeln!(self.out, " {relation} {}", spelled_limit(side)?)
    }

    fn rows(&mut self, listing: Listing<'_>, names: &Names<'_>) -> io::Result<()> {
        let rows = || listing.rows().map(|(_, row)| row).zip(&names.rows);
        let needs_filler = rows().all(|(row, _)| *row.sides() == Bounds::FREE);
        let upper_name = |(turn, (_, name))| {
            keep_headroom(turn);
            text!("{name}_upper")
        };
        let ranged = rows().filter(|(row, _)| is_ranged(row.sides()));
        let wanted: Array<_> = ranged.enumerate().map(upper_name).chain(needs_filler.then(|| "none".into())).collect();
        let mut further = further_names(names.rows.iter().chain([&names.objective]), &wanted, 'r').into_iter();
        let mut next_name = || further.next().expect("each further row has a name");
        writeln!(self.out, "Subject To")?;
        for (row, name) in rows() {
            match (&row.sides().lower, &row.sides().upper) {
                (Some(side), _) if row.sides().is_equality() => self.inequality(name, row, "=", side)?,
                (Some(lower), None) => self.inequality(name, row, ">=", lower)?,
                (None, Some(upper)) => self.inequality(name, row, "<=", upper)?,
                (Some(lower), Some(upper)) => {
                    self.inequality(name, row, ">=", lower)?;
                    writeln!(self.out, "{}", notes::UPPER_SIDE)?;
                    self.inequality(&next_name(), row, "<=", upper)?;
                }
                (None, None) => {
                    self.expression(notes::OURS_ALONE, name, row.iter())?;
                    writeln!(self.out, " >= -inf")?;
                }
            }
        }
        if needs_filler {
            writeln!(self.out, "{}", notes::FILLER)?;
            self.expression("", &next_name(), std::iter::empty())?;
            writeln!(self.out, " >= 0")?;
        }
        Ok(())
    }

    /// Each has both of its ends: QSopt_ex refuses `x >= 1`, and readers differ on what a missing end is.
    fn bounds(&mut self) -> io::Result<()> {
        let mut heading = "Bounds\n";
        for (column, name) in self.columns.iter().enumerate() {
            let bounds = self.model.bounds_at(column);
            if bounds == Bounds::at_least(0) && !self.model.is_integer(column) {
                continue;
            }
            let end = |end: &Option<Rational>, none: &str| end.as_ref().map_or(Ok(none.into()), spelled_limit);
            self.out.write_all(std::mem::take(&mut heading).as_bytes())?;
            match (end(&bounds.lower, "-inf")?, end(&bounds.upper, "+inf")?) {
                _ if bounds == Bounds::FREE => writeln!(self.out, " {name} free")?,
                (value, _) if bounds.is_equality() => writeln!(self.out, " {name} = {value}")?,
                (lower, upper) => writeln!(self.out, " {lower} <= {name} <= {upper}")?,
            }
        }
        self.constant.map_or(Ok(()), |name| writeln!(self.out, "{heading}{}\n {name} = 1", notes::CONSTANT))
    }

    fn integers(&mut self) -> io::Result<()> {
        // The one keyword that all five know.
        let mut heading = "Integer\n";
        let mut integers = self.columns.iter().enumerate().filter(|&(column, _)| self.model.is_integer(column));
        integers.try_for_each(|(_, name)| writeln!(self.out, "{} {name}", std::mem::take(&mut heading)))
    }
}

pub(in crate::formats) fn write(out: &mut dyn Write, listing: Listing<'_>) -> io::Result<()> {
    let (model, names) = (listing.model, Names::new(listing, &SPELLING));
    if model.name().is_some() {
        writeln!(out, "{} {}", notes::NAME, names.model)?;
    }
    let wanted = (!model.constant().is_zero() || model.column_count() == 0).then(|| "constant".to_owned());
    let constant = further_names(names.columns.iter(), wanted.as_slice(), 'x');
    let mut writer = LpWriter { out, model, columns: &names.columns, constant: constant.first().map(AsRef::as_ref) };
    writer.objective(&names.objective)?;
    writer.rows(listing, &names)?;
    writer.bounds()?;
    writer.integers()?;
    writeln!(writer.out, "End")
}
