//! What the commands print, as lines or as JSON. Exact numbers and names are always text.

use std::borrow::Cow;
use std::io::{self, Write};

use oraclelp::formats::{Audit, Proven};
use oraclelp::{
    Constraint, Error, Model, Rational, Result, RowIndex, RowKey, Search, Sense, Solution, Statistics, Status, Vector,
};
use serde_json::{Value, json};

use crate::arguments::Verify;

/// The significant digits of an approximation.
const DIGITS: usize = 15;
const MAIN_STATISTICS: &[&str] = &["iterations", "oracle_calls", "solver_seconds", "oracle_seconds"];

#[derive(Default)]
pub struct Printout<'a> {
    fields: Vec<(&'static str, Field<'a>)>,
}

enum Field<'a> {
    /// Text of our own, which needs no quoting in a line.
    Plain(String),
    Name(Cow<'a, str>),
    /// A count, a time or the warnings.
    Json(Value),
    /// A value for each column or each row. They are computed as they are written.
    Entries {
        model: &'a Model,
        by_row: bool,
        value: Box<dyn Fn(usize) -> Result<Rational> + 'a>,
    },
}

/// The name in the file, or the one that the writers make up.
fn name(model: &Model, constraint: Constraint) -> Cow<'_, str> {
    let (own, prefix, number) = match constraint {
        Constraint::Column(column) => (model.column_name(column), 'x', column as u64),
        Constraint::Row(RowKey::Explicit(row)) => (model.row_name(row), 'r', row.0 as u64),
        Constraint::Row(RowKey::Oracle(id)) => (None, 'o', id.0),
    };
    own.map_or_else(|| format!("{prefix}{number}").into(), Cow::from)
}

/// The name of each row, or of each column.
fn names(model: &Model, by_row: bool) -> impl Iterator<Item = Cow<'_, str>> {
    let constraint = move |at| if by_row { Constraint::Row(RowIndex(at).into()) } else { Constraint::Column(at) };
    (0..if by_row { model.row_count() } else { model.column_count() }).map(move |at| name(model, constraint(at)))
}

/// A name as one word that cannot be taken for a number, a formula or a terminal's command: bare, or as a JSON string.
fn write_word(out: &mut dyn Write, name: &str) -> io::Result<()> {
    let is_plain = |c: char| c.is_alphanumeric() || "_.#()[]".contains(c);
    if name.starts_with(|c: char| c.is_alphabetic() || c == '_') && name.chars().all(is_plain) {
        return out.write_all(name.as_bytes());
    }
    write_quoted(out, name)
}

/// A JSON string, in which even the control characters that JSON lets stand are escaped.
fn write_quoted(out: &mut dyn Write, text: &str) -> io::Result<()> {
    out.write_all(b"\"")?;
    for character in text.chars() {
        match character {
            '"' | '\\' | '\0'..' ' => {
                let quoted = json!(character).to_string();
                out.write_all(&quoted.as_bytes()[1..quoted.len() - 1])?;
            }
            _ if character.is_control() => write!(out, "\\u{:04x}", u32::from(character))?,
            _ => out.write_all(character.encode_utf8(&mut [0; 4]).as_bytes())?,
        }
    }
    out.write_all(b"\"")
}

fn as_io(error: Error) -> io::Error {
    if error == Error::OutOfMemory { io::ErrorKind::OutOfMemory.into() } else { io::Error::other(error) }
}

impl<'a> Printout<'a> {
    fn text(&mut self, key: &'static str, value: impl ToString) {
        self.fields.push((key, Field::Plain(value.to_string())));
    }

    fn number(&mut self, [key, decimal_key]: [&'static str; 2], value: Option<&Rational>) {
        if let Some(value) = value {
            self.text(key, value);
            self.text(decimal_key, value.to_decimal(DIGITS));
        }
    }

    fn relaxed(mut self, model: &Model) -> Self {
        let count = (0..model.column_count()).filter(|&column| model.is_integer(column)).count();
        self.fields.extend((count > 0).then(|| ("relaxed_integer_columns", Field::Json(count.into()))));
        self
    }

    pub fn of_solution(solution: &Solution<'a>) -> Self {
        let mut printout = Self::default();
        printout.text("status", solution.status());
        solution.stop_reason().into_iter().for_each(|reason| printout.text("reason", reason));
        if solution.objective().is_ok() {
            printout.number(["objective", "objective_decimal"], solution.objective().ok());
        } else {
            printout.number(["bound", "bound_decimal"], solution.bound().ok());
        }
        if solution.status() == Status::Stopped {
            printout.number(["best_point", "best_point_decimal"], solution.point_objective().ok());
        }
        if let Some(crossed) = solution.crossed() {
            let key = if matches!(crossed, Constraint::Column(_)) { "crossed_column" } else { "crossed_row" };
            printout.fields.push((key, Field::Name(name(solution.model(), crossed))));
        }
        printout.relaxed(solution.model())
    }

    pub fn of_search(search: &Search) -> Self {
        let (mut printout, progress) = (Self::default(), search.progress());
        printout.text("status", search.status());
        search.stop_reason().into_iter().for_each(|reason| printout.text("reason", reason));
        if search.status() == Status::Optimal {
            printout.number(["objective", "objective_decimal"], progress.best_value.as_ref());
        } else {
            printout.number(["bound", "bound_decimal"], progress.bound.as_ref());
        }
        if search.status() == Status::Stopped {
            printout.number(["best_point", "best_point_decimal"], progress.best_value.as_ref());
            printout.fields.push(("open_nodes", Field::Json(progress.open_nodes.into())));
        }
        printout.fields.push(("total_nodes", Field::Json(progress.nodes.into())));
        printout
    }

    pub fn of_proof(audit: &Audit, model: &Model, arguments: &Verify) -> Self {
        let (mut printout, proven) = (Self::default(), &audit.proven);
        match proven {
            Proven::Optimum(range) if range.lower.is_some() != range.upper.is_some() => {
                // A point alone leaves open whether the LP is bounded.
                let has_bound = range.lower.is_some() == (model.sense() == Sense::Minimize);
                printout.text("verified", if has_bound { "bounded" } else { "feasible" });
            }
            _ => printout.text("verified", proven),
        }
        match proven {
            Proven::Optimum(range) if range.is_equality() => {
                printout.number(["objective", "objective_decimal"], range.lower.as_ref());
            }
            Proven::Optimum(range) => {
                printout.number(["at_least", "at_least_decimal"], range.lower.as_ref());
                printout.number(["at_most", "at_most_decimal"], range.upper.as_ref());
            }
            _ => {}
        }
        if arguments.trust_oracle {
            printout.fields.push(("assumed_oracle_rows", Field::Json(audit.assumed_rows.len().into())));
        }
        if arguments.integer { printout } else { printout.relaxed(model) }
    }

    pub fn with_statistics(mut self, statistics: &Statistics, all: bool) -> Result<Self> {
        for &name in if all { Statistics::NAMES } else { MAIN_STATISTICS } {
            let value = statistics.get(name)?;
            let is_count = !name.ends_with("_seconds") && (value as u64) as f64 == value;
            self.fields.push((name, Field::Json(if is_count { json!(value as u64) } else { json!(value) })));
        }
        Ok(self)
    }

    pub fn with_warnings(mut self, warnings: impl Iterator<Item = String>) -> Self {
        self.fields.push(("warnings", Field::Json(warnings.collect())));
        self
    }

    pub fn with_point(mut self, model: &'a Model, point: Option<&'a Vector>, ray: Option<&'a Vector>) -> Self {
        for (key, vector) in [("point", point), ("ray", ray)] {
            if let Some(vector) = vector {
                self.fields.push((
                    key,
                    Field::Entries { model, by_row: false, value: Box::new(|column| Ok(vector.get(column))) },
                ));
            }
        }
        self
    }

    /// With each vector that the outcome has, zeros included.
    pub fn with_vectors(mut self, solution: Solution<'a>) -> Result<Self> {
        let model = solution.model();
        self = self.with_point(model, solution.point().ok(), solution.ray().ok());
        let mut add = |key, by_row, value| self.fields.push((key, Field::Entries { model, by_row, value }));
        if solution.duals().is_ok() {
            // The first one takes the memory for all, and so fails before anything is printed.
            if model.column_count() > 0 {
                solution.reduced_cost(0)?;
            }
            let is_farkas = solution.status() == Status::Infeasible;
            let keys = if is_farkas { ["farkas_row", "farkas_column"] } else { ["dual", "reduced_cost"] };
            add(keys[0], true, Box::new(move |row| solution.dual(RowIndex(row))));
            add(keys[1], false, Box::new(move |column| solution.reduced_cost(column)));
        }
        Ok(self)
    }

    pub fn write(&self, out: &mut dyn Write, as_json: bool) -> io::Result<()> {
        if as_json { self.write_json(out) } else { self.write_lines(out) }
    }

    fn write_lines(&self, out: &mut dyn Write) -> io::Result<()> {
        for (key, field) in &self.fields {
            match field {
                Field::Plain(text) => writeln!(out, "{key}: {text}")?,
                Field::Name(name) => {
                    write!(out, "{key}: ")?;
                    write_word(out, name)?;
                    writeln!(out)?;
                }
                Field::Json(value) if key.ends_with("_seconds") => {
                    writeln!(out, "{key}: {:.6}", value.as_f64().unwrap_or_default())?;
                }
                Field::Json(value) => writeln!(out, "{key}: {value}")?,
                Field::Entries { model, by_row, value } => {
                    for (at, name) in names(model, *by_row).enumerate() {
                        write!(out, "{key} ")?;
                        write_word(out, &name)?;
                        writeln!(out, " {}", value(at).map_err(as_io)?)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// One indented object, with its keys in order.
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut fields = Vec::from_iter(&self.fields);
        fields.sort_by_key(|field| field.0);
        for (place, (key, field)) in fields.into_iter().enumerate() {
            write!(out, "{}\n  \"{key}\": ", if place == 0 { '{' } else { ',' })?;
            match field {
                Field::Plain(text) => write!(out, "\"{text}\"")?,
                Field::Name(name) => write_quoted(out, name)?,
                Field::Json(value) => write!(out, "{}", format!("{value:#}").replace('\n', "\n  "))?,
                Field::Entries { model, by_row, value } => {
                    let mut is_empty = true;
                    for (at, name) in names(model, *by_row).enumerate() {
                        write!(out, "{}\n    {{\n      \"name\": ", if is_empty { '[' } else { ',' })?;
                        write_quoted(out, &name)?;
                        write!(out, ",\n      \"value\": \"{}\"\n    }}", value(at).map_err(as_io)?)?;
                        is_empty = false;
                    }
                    write!(out, "{}", if is_empty { "[]" } else { "\n  ]" })?;
                }
            }
        }
        writeln!(out, "\n}}")
    }
}
