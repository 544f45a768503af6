//! A model while it is being read: what the readers of all formats fill in.

use super::fault::{FileFault, Warnings};
use super::model_file::{Format, ModelFile, NegativeUpper, ReadOptions};
use super::name_index::NameIndex;
use super::number::{Extended, NumberReader};
use crate::arith::Rational;
use crate::base::{Array, array, keep_headroom};
use crate::certificate::End;
use crate::model::{Bounds, Columns, Model, Row, RowIndex, Sense};

/// The bytes that the rows may take over their common denominators, beyond [`BYTES_PER_TERM`] for each term.
const MAX_ROW_EXPANSION: usize = 1 << 30;
const BYTES_PER_TERM: usize = 512;

pub(super) struct DraftColumn<'a> {
    pub name: &'a str,
    pub cost: Rational,
    pub bounds: Bounds,
    pub is_integer: bool,
    /// Where the column first appears.
    pub line: usize,
    /// Where the file last gave the lower and the upper bound, or 0.
    pub bound_lines: [usize; 2],
}

pub(super) struct DraftRow<'a> {
    pub name: &'a str,
    /// On distinct columns.
    pub terms: Array<(usize, Rational)>,
    pub sides: Bounds,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Draft<'a> {
    pub name: &'a str,
    pub objective_name: &'a str,
    pub sense: Sense,
    pub constant: Rational,
    pub columns: Array<DraftColumn<'a>>,
    pub column_numbers: NameIndex<'a>,
    pub rows: Array<DraftRow<'a>>,
    pub warnings: Warnings,
    /// The line being read.
    pub line: usize,
    numbers: NumberReader,
    pub options: ReadOptions,
}

impl<'a> Draft<'a> {
    pub fn new(options: &ReadOptions) -> Self {
        Self { options: options.clone(), ..Self::default() }
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> FileFault {
        FileFault::new(self.line, cause)
    }

    pub fn outside_lp(&self, feature: &str) -> FileFault {
        self.fault(format!("{feature} are outside linear programming, and are not supported"))
    }

    pub fn warn(&mut self, message: &'static str) {
        self.warnings.add(self.line, message);
    }

    #[inline]
    pub fn finite(&mut self, text: &str) -> Result<Rational, FileFault> {
        self.numbers.finite(text, self.line)
    }

    pub fn extended(&mut self, text: &str) -> Result<Extended, FileFault> {
        self.numbers.extended(text, self.line, self.options.conventional_infinity)
    }

    /// The number of the column with this name, which is added if it is new.
    pub fn column(&mut self, name: &'a str) -> usize {
        self.column_numbers.get(name).unwrap_or_else(|| {
            self.column_numbers.insert(name, self.columns.len());
            let (cost, bounds, line) = (Rational::ZERO, Bounds::at_least(0), self.line);
            self.columns.push(DraftColumn { name, cost, bounds, is_integer: false, line, bound_lines: [0; 2] });
            self.columns.len() - 1
        })
    }

    /// Hands each (row, column, value) to its row.
    pub fn fill_rows(&mut self, entries: Array<(usize, usize, Rational)>) {
        let mut lengths = array![0; self.rows.len()];
        entries.iter().for_each(|entry| lengths[entry.0] += 1);
        for (turn, (row, length)) in self.rows.iter_mut().zip(lengths).enumerate() {
            keep_headroom(turn);
            row.terms.reserve(length);
        }
        entries.into_iter().for_each(|(row, column, value)| self.rows[row].terms.push((column, value)));
    }

    /// What `value` means at one end of a range.
    pub fn end(&mut self, value: Extended, end: End) -> Result<Option<Rational>, FileFault> {
        if matches!(value, Extended::Finite(_)) || value.is_negative() != (end == End::Lower) {
            return self.exactly(value).map(Some);
        }
        if matches!(value, Extended::Conventional(_)) {
            self.warn("a bound or side of 1e30, 1e100 or about 1e308 is read as infinite");
        }
        Ok(None)
    }

    /// `value` where an infinity would leave no room for any number.
    pub fn exactly(&mut self, value: Extended) -> Result<Rational, FileFault> {
        match value {
            Extended::Finite(value) => Ok(value),
            Extended::Conventional(value) => {
                self.warn("1e30, 1e100 or about 1e308 is read as finite where no number could meet an infinity");
                Ok(value)
            }
            Extended::Infinite { .. } => Err(self.fault("no number can meet this infinite bound or side")),
        }
    }

    pub fn set_bound(&mut self, column: usize, end: End, value: Option<Rational>) {
        let column = &mut self.columns[column];
        let bound = if end == End::Lower { &mut column.bounds.lower } else { &mut column.bounds.upper };
        let was_given = std::mem::replace(&mut column.bound_lines[end as usize], self.line) != 0;
        if was_given && *bound != value {
            self.warnings.add(self.line, "a bound is given twice; the later one holds");
        }
        *bound = value;
    }

    pub fn set_bounds(&mut self, column: usize, bounds: Bounds) {
        self.set_bound(column, End::Lower, bounds.lower);
        self.set_bound(column, End::Upper, bounds.upper);
    }

    /// Gives an integer column that has no bounds in the file those of a binary one, as MPS and QSopt do.
    pub fn default_to_binary(&mut self, column: usize, line: usize) {
        if self.columns[column].bound_lines == [0, 0] {
            self.columns[column].bounds.upper = Some(Rational::ONE);
            self.warnings.add(line, "a marked integer column with no bounds is read as binary");
        }
    }

    /// Settles the columns that have a negative upper bound and no lower one: as the caller says, or else as is `usual`.
    pub fn settle_negative_uppers(&mut self, usual: NegativeUpper) {
        let frees = self.options.negative_upper.unwrap_or(usual) == NegativeUpper::FreesLower;
        let message = match frees {
            true => "a negative upper bound with no lower bound frees the lower bound",
            false => "a negative upper bound leaves the lower bound at 0",
        };
        for column in self.columns.iter_mut().filter(|column| column.bound_lines[0] == 0 && column.bounds.is_crossed())
        {
            if frees {
                column.bounds.lower = None;
            }
            if self.options.negative_upper.is_none() {
                self.warnings.add(column.bound_lines[1], message);
            }
        }
    }

    pub fn finish(self, format: Format) -> Result<ModelFile, FileFault> {
        let at_end = |error| FileFault::of_error(self.line, error);
        let (mut model, mut columns) = (Model::new(), Columns::new());
        model.set_name(self.name);
        model.set_objective_name(self.objective_name);
        model.set_sense(self.sense);
        model.set_constant(self.constant).map_err(at_end)?;
        for (turn, column) in self.columns.iter().enumerate() {
            keep_headroom(turn);
            columns.push(&column.cost, &column.bounds).map_err(|error| FileFault::of_error(column.line, error))?;
        }
        model.add_columns(columns).map_err(at_end)?;
        for (number, column) in self.columns.iter().enumerate() {
            keep_headroom(number);
            model.set_column_name(number, column.name).map_err(at_end)?;
            if column.is_integer {
                model.set_integer(number, true).map_err(at_end)?;
            }
        }
        let (mut rows, mut names, mut expansion) = (Array::with_capacity(self.rows.len()), Array::new(), 0);
        for DraftRow { name, terms, sides, line } in self.rows {
            keep_headroom(rows.len());
            let row = Row::new(terms, sides).map_err(|error| FileFault::of_error(line, error))?;
            expansion += row.terms().bytes().saturating_sub(BYTES_PER_TERM * (row.columns().len() + 1));
            if expansion > MAX_ROW_EXPANSION {
                let cause = format!("over their common denominators the rows take more than {MAX_ROW_EXPANSION} bytes");
                return Err(FileFault::new(line, cause));
            }
            rows.push(row);
            names.push(name);
        }
        model.add_rows(rows.into()).map_err(at_end)?;
        for (number, name) in names.into_iter().enumerate() {
            keep_headroom(number);
            model.set_row_name(RowIndex(number), name).map_err(at_end)?;
        }
        Ok(ModelFile { model, format, warnings: self.warnings.0.into() })
    }
}
