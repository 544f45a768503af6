//! Writing LP format.

use std::io::{self, Write};

use super::keywords::is_reserved;
use super::read::NAME_COMMENT;
use super::tokens::{is_name_character, starts_name};
use crate::arith::Rational;
use crate::base::text;
use crate::formats::listing::{Listing, Names, Spelling};
use crate::formats::number::{spelled, spelled_limit};
use crate::model::{Bounds, Sense};

/// A line is broken before a term once it is this long. Several readers take no more than 255 characters.
const LINE_WIDTH: usize = 100;

const SPELLING: Spelling = Spelling {
    allows: is_name_character,
    allows_word: |name| name.starts_with(starts_name) && !is_reserved(name) && !is_like_exponent(name),
    longest: usize::MAX,
};

/// CPLEX skips white space, so it may read `3 e9` as one number.
fn is_like_exponent(name: &str) -> bool {
    matches!(name.as_bytes(), [b'e' | b'E', b'0'..=b'9', ..])
}

fn expression(
    out: &mut dyn Write,
    terms: impl Iterator<Item = (usize, Rational)>,
    names: &Names<'_>,
) -> io::Result<()> {
    let mut width = 0;
    for (place, (column, value)) in terms.enumerate() {
        let sign = if value.sign().is_lt() {
            " -"
        } else if place > 0 {
            " +"
        } else {
            ""
        };
        let term = match value.abs() {
            size if size == Rational::ONE => text!("{sign} {}", names.columns[column]),
            size => text!("{sign} {} {}", spelled(&size)?, names.columns[column]),
        };
        if width > 0 && width + term.len() > LINE_WIDTH {
            write!(out, "\n ")?;
            width = 0;
        }
        width += term.len();
        out.write_all(term.as_bytes())?;
    }
    match (width, names.columns.first()) {
        (0, Some(name)) => write!(out, " 0 {name}"),
        (0, None) => write!(out, " 0"),
        _ => Ok(()),
    }
}

/// What goes before and after the middle of a row or a bound. `default_lower` tells whether there is a lower end to
/// override.
fn around(bounds: &Bounds, default_lower: bool) -> io::Result<(String, String)> {
    Ok(match (&bounds.lower, &bounds.upper) {
        (Some(value), _) if bounds.is_equality() => (String::new(), text!(" = {}", spelled_limit(value)?)),
        (Some(lower), Some(upper)) => (text!(" {} <=", spelled_limit(lower)?), text!(" <= {}", spelled_limit(upper)?)),
        (Some(lower), None) => (String::new(), text!(" >= {}", spelled_limit(lower)?)),
        (None, Some(upper)) => {
            (if default_lower { " -inf <=" } else { "" }.into(), text!(" <= {}", spelled_limit(upper)?))
        }
        (None, None) => (String::new(), if default_lower { " free" } else { " >= -inf" }.into()),
    })
}

pub(in crate::formats) fn write(out: &mut dyn Write, listing: Listing<'_>) -> io::Result<()> {
    let (model, names) = (listing.model, Names::new(listing, &SPELLING));
    let columns = 0..model.column_count();
    if model.name().is_some() {
        writeln!(out, "{NAME_COMMENT} {}", names.model)?;
    }
    write!(out, "{}\n {}:", if model.sense() == Sense::Minimize { "Minimize" } else { "Maximize" }, names.objective)?;
    // Columns are numbered as they appear, so those with no cost are listed too.
    expression(out, columns.clone().map(|column| (column, model.cost_at(column))), &names)?;
    if !model.constant().is_zero() {
        write!(
            out,
            " {} {}",
            if model.constant().sign().is_lt() { '-' } else { '+' },
            spelled(&model.constant().abs())?
        )?;
    }
    writeln!(out, "\nSubject To")?;
    for ((_, row), name) in listing.rows().zip(&names.rows) {
        let (before, after) = around(row.sides(), false)?;
        write!(out, " {name}:{before}")?;
        expression(out, row.iter(), &names)?;
        writeln!(out, "{after}")?;
    }
    let mut heading = "Bounds\n";
    for column in columns.clone().filter(|&column| model.bounds_at(column) != Bounds::at_least(0)) {
        let (before, after) = around(&model.bounds_at(column), true)?;
        writeln!(out, "{}{before} {}{after}", std::mem::take(&mut heading), names.columns[column])?;
    }
    let mut heading = "General\n";
    for column in columns.filter(|&column| model.is_integer(column)) {
        writeln!(out, "{} {}", std::mem::take(&mut heading), names.columns[column])?;
    }
    writeln!(out, "End")
}
