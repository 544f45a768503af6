//! Writing MPS, with no feature on which readers disagree unless the model needs it.

use std::io::{self, Write};

use crate::arith::Rational;
use crate::base::{Array, array, text};
use crate::formats::listing::{Listing, Names, Spelling};
use crate::formats::number::{PLAIN_WIDTH, spelled_limit_within, spelled_within};
use crate::formats::output::unwritable;
use crate::model::{Bounds, Sense};

const FIXED_NUMBER_WIDTH: usize = 12;
/// The characters of a model's name that fit between its keyword and a card's sequence number.
const FIXED_TITLE_WIDTH: usize = 58;

pub(super) const FREE_SPELLING: Spelling =
    Spelling { allows: |c| !c.is_whitespace(), allows_word: |name| !name.starts_with(['$', '*']), longest: usize::MAX };

/// A name of three words or more could make a line that is valid in the free layout too, with another meaning.
pub(super) const FIXED_SPELLING: Spelling = Spelling {
    allows: |character| character.is_ascii(),
    allows_word: |name| {
        let mut words = name.split_ascii_whitespace();
        name.trim_ascii() == name && words.clone().count() <= 2 && words.all(FREE_SPELLING.allows_word)
    },
    longest: 8,
};

/// Writes one line. The fields are in their fixed columns whenever they fit, which suits both layouts.
pub(super) fn card(out: &mut dyn Write, [code, first, second, number]: [&str; 4]) -> io::Result<()> {
    match (second, number) {
        ("", _) => writeln!(out, " {code:2} {first}"),
        (_, "") => writeln!(out, " {code:2} {first:8}  {second}"),
        _ => writeln!(out, " {code:2} {first:8}  {second:8}  {number}"),
    }
}

pub(super) fn title(out: &mut dyn Write, name: &str, is_fixed: bool) -> io::Result<()> {
    let end = if is_fixed { name.char_indices().take_while(|c| c.0 < FIXED_TITLE_WIDTH - 3).last() } else { None };
    let name = end.map_or(name, |(at, last)| &name[..at + last.len_utf8()]);
    writeln!(out, "{}", text!("NAME          {name}").trim_ascii_end())
}

struct MpsWriter<'w> {
    out: &'w mut dyn Write,
    is_fixed: bool,
    /// The section to open before the next line.
    pending: &'static str,
}

impl MpsWriter<'_> {
    fn line(&mut self, fields: [&str; 4]) -> io::Result<()> {
        if self.is_fixed && fields[3].len() > FIXED_NUMBER_WIDTH {
            let [_, first, second, number] = fields;
            return Err(unwritable(format!(
                "the value at {first} {second} takes {} characters, and fixed MPS has {FIXED_NUMBER_WIDTH}; use free MPS",
                number.len()
            )));
        }
        self.out.write_all(std::mem::take(&mut self.pending).as_bytes())?;
        card(self.out, fields)
    }

    fn width(&self) -> usize {
        if self.is_fixed { FIXED_NUMBER_WIDTH } else { PLAIN_WIDTH }
    }

    fn value(&mut self, first: &str, second: &str, value: &Rational) -> io::Result<()> {
        self.line(["", first, second, &spelled_within(value, self.width())?])
    }

    fn limit(&mut self, code: &str, set: &str, name: &str, value: &Rational) -> io::Result<()> {
        self.line([code, set, name, &spelled_limit_within(value, self.width())?])
    }

    fn marker(&mut self, kind: &str) -> io::Result<()> {
        writeln!(self.out, "    MARKER    'MARKER'                 '{kind}'")
    }

    fn columns(&mut self, listing: Listing<'_>, names: &Names<'_>) -> io::Result<()> {
        let model = listing.model;
        let rows: Array<_> = listing.rows().map(|(_, row)| row).collect();
        // Each column's entries, as a row and a place in it. They start at `ends[column]` until they are filled in.
        let mut ends = array![0; model.column_count() + 1];
        rows.iter().flat_map(|row| row.columns()).for_each(|&column| ends[column as usize + 1] += 1);
        (1..ends.len()).for_each(|column| ends[column] += ends[column - 1]);
        let mut by_column = array![(0_u32, 0_u32); ends[model.column_count()]];
        for (number, row) in (0..).zip(&rows) {
            for (place, &column) in (0..).zip(row.columns()) {
                by_column[ends[column as usize]] = (number, place);
                ends[column as usize] += 1;
            }
        }
        let (mut in_integers, mut start) = (false, 0);
        for (column, name) in names.columns.iter().enumerate() {
            let entries = &by_column[std::mem::replace(&mut start, ends[column])..ends[column]];
            if model.is_integer(column) != in_integers {
                in_integers = !in_integers;
                self.marker(if in_integers { "INTORG" } else { "INTEND" })?;
            }
            if entries.is_empty() || !model.costs().is_zero(column) {
                self.value(name, &names.objective, &model.cost_at(column))?;
            }
            for &(row, place) in entries {
                self.value(name, &names.rows[row as usize], &rows[row as usize].terms().value(place as usize))?;
            }
        }
        if in_integers { self.marker("INTEND") } else { Ok(()) }
    }

    fn bounds(&mut self, name: &str, bounds: &Bounds, is_integer: bool) -> io::Result<()> {
        match (&bounds.lower, &bounds.upper) {
            (None, None) => return self.line(["FR", "BND", name, ""]),
            (Some(value), _) if bounds.is_equality() => return self.limit("FX", "BND", name, value),
            (None, _) => self.line(["MI", "BND", name, ""])?,
            (Some(lower), _) if !lower.is_zero() || bounds.is_crossed() => self.limit("LO", "BND", name, lower)?,
            _ => {}
        }
        match &bounds.upper {
            Some(upper) => self.limit("UP", "BND", name, upper),
            None if is_integer => self.line(["PL", "BND", name, ""]),
            None => Ok(()),
        }
    }
}

pub(in crate::formats) fn write(out: &mut dyn Write, listing: Listing<'_>, is_fixed: bool) -> io::Result<()> {
    let (model, names) = (listing.model, Names::new(listing, if is_fixed { &FIXED_SPELLING } else { &FREE_SPELLING }));
    let rows = || listing.rows().map(|(_, row)| row.sides()).zip(&names.rows);
    if let Some((_, name)) = rows().find(|(sides, _)| sides.is_crossed()) {
        return Err(unwritable(text!("the sides of row {name} cross, which MPS cannot say; use LP format")));
    }
    title(out, &names.model, is_fixed)?;
    if model.sense() == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    let mut writer = MpsWriter { out, is_fixed, pending: "ROWS\n" };
    writer.line(["N", &names.objective, "", ""])?;
    for (sides, name) in rows() {
        let code = match (&sides.lower, &sides.upper) {
            (None, None) => "N",
            (None, _) => "L",
            _ if sides.is_equality() => "E",
            _ => "G",
        };
        writer.line([code, name, "", ""])?;
    }
    writeln!(writer.out, "COLUMNS")?;
    writer.columns(listing, &names)?;
    writeln!(writer.out, "RHS")?;
    if !model.constant().is_zero() {
        writer.value("RHS", &names.objective, &-model.constant())?;
    }
    for (sides, name) in rows() {
        let side = sides.lower.as_ref().or(sides.upper.as_ref()).filter(|side| !side.is_zero());
        side.map_or(Ok(()), |side| writer.limit("", "RHS", name, side))?;
    }
    writer.pending = "RANGES\n";
    for (sides, name) in rows().filter(|(sides, _)| !sides.is_equality()) {
        if let (Some(lower), Some(upper)) = (&sides.lower, &sides.upper) {
            writer.limit("", "RNG", name, &(upper - lower))?;
        }
    }
    writer.pending = "BOUNDS\n";
    for (column, name) in names.columns.iter().enumerate() {
        writer.bounds(name, &model.bounds_at(column), model.is_integer(column))?;
    }
    writeln!(writer.out, "ENDATA")
}
