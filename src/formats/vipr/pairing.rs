//! How a certificate's variables and objective stand for the model's.
//!
//! Any pairing of variables with distinct columns is sound. A column that has no variable must be fixed, and so is a
//! constant. The certificate's objective may be any multiple of the model's that keeps what is better.

use std::fmt::Display;
use std::rc::Rc;

use super::conventions::SPELLING;
use super::linear::divided;
use super::scanner::Scanner;
use crate::arith::{Rational, Terms};
use crate::base::{Array, Error, Map, Result};
use crate::formats::fault::quoted;
use crate::formats::listing::{Listing, Names};
use crate::model::{Bounds, Sense};

/// What exact SCIP puts before each name.
const SCIP_PREFIX: &str = "t_";
const SCIP_ADVICE: &str = "; exact SCIP proves a presolved model unless it is told: set presolving maxrounds 0";
pub(super) const INTEGER_ADVICE: &str =
    "pass --integer, the flag OLP_WITH_INTEGERS in C, or its like in another language";

/// The whole numbers of a range.
pub(super) fn rounded_inwards(range: Bounds) -> Bounds {
    Bounds { lower: range.lower.map(|lower| lower.ceil()), upper: range.upper.map(|upper| upper.floor()) }
}

/// What a column is in the certificate.
#[derive(Clone)]
pub(super) enum Counterpart {
    Variable(u32),
    Fixed(Rational),
}

pub(super) struct Pairing<'a> {
    pub listing: Listing<'a>,
    /// The column that stands for the objective's constant, which is 1 and so an integer.
    constant: Option<usize>,
    /// The column of each variable.
    pub columns: Array<usize>,
    pub counterparts: Array<Counterpart>,
    is_from_scip: bool,
}

impl<'a> Pairing<'a> {
    /// Reads the section `VAR`. It pairs by name where the names are the model's, and else by place.
    pub fn read(scanner: &mut Scanner<'_>, listing: Listing<'a>, constant: Option<usize>) -> Result<Self> {
        scanner.keyword("VAR")?;
        let (count, wanted) = (scanner.count()?, listing.model.column_count());
        let miscounted = format!("there are {count} variables, and the model needs {wanted}");
        if count > wanted {
            return Err(scanner.not_proven(miscounted));
        }
        let names = Names::new(listing, &SPELLING);
        let named: Map<&str, usize> = names.columns.iter().map(AsRef::as_ref).zip(0..).collect();
        let (mut readings, mut is_from_scip) = ([Array::new(), Array::new()], count > 0);
        for _ in 0..count {
            let name = scanner.word("a variable's name")?;
            is_from_scip &= name.starts_with(SCIP_PREFIX);
            for (columns, name) in readings.iter_mut().zip([Some(name), name.strip_prefix(SCIP_PREFIX)]) {
                columns.extend(name.and_then(|name| named.get(name).copied()));
            }
        }
        let is_pairing = |columns: &Array<usize>| {
            let mut is_taken = Array::filled(false, wanted);
            columns.len() == count && columns.iter().all(|&column| !std::mem::replace(&mut is_taken[column], true))
        };
        let mut pairing = Self { listing, constant, columns: Array::new(), counterparts: Array::new(), is_from_scip };
        pairing.columns = match readings.into_iter().find(is_pairing) {
            Some(columns) => columns,
            None if count == wanted => (0..count).collect(),
            None => return Err(pairing.mismatch(scanner, miscounted)),
        };
        let mut variables = Array::filled(None, wanted);
        pairing.columns.iter().zip(0..).for_each(|(&column, variable)| variables[column] = Some(variable));
        for (column, variable) in variables.into_iter().enumerate() {
            let fixed = || Some(pairing.bounds(column)).filter(Bounds::is_equality)?.lower.map(Counterpart::Fixed);
            let Some(counterpart) = variable.map(Counterpart::Variable).or_else(fixed) else {
                let cause = format!("{miscounted}: {} is missing", quoted(&names.columns[column]));
                return Err(pairing.mismatch(scanner, cause));
            };
            pairing.counterparts.push(counterpart);
        }
        Ok(pairing)
    }

    /// The error for a certificate that is about another model.
    pub fn mismatch(&self, scanner: &Scanner<'_>, cause: impl Display) -> Error {
        scanner.not_proven(format!("{cause}{}", if self.is_from_scip { SCIP_ADVICE } else { "" }))
    }

    /// Whether a column is an integer in the problem that is being verified.
    pub fn is_integer(&self, column: usize) -> bool {
        self.listing.has_integers && (self.listing.model.is_integer(column) || self.constant == Some(column))
    }

    pub fn bounds(&self, column: usize) -> Bounds {
        let bounds = self.listing.model.bounds_at(column);
        if self.is_integer(column) { rounded_inwards(bounds) } else { bounds }
    }

    pub fn quoted_name(&self, column: usize) -> String {
        self.listing.model.column_name(column).map_or_else(|| format!("column {column}"), quoted)
    }

    /// The columns that have no variable, with their values.
    pub fn fixed(&self) -> impl Iterator<Item = (usize, &Rational)> {
        self.counterparts.iter().enumerate().filter_map(|(column, counterpart)| match counterpart {
            Counterpart::Fixed(value) => Some((column, value)),
            Counterpart::Variable(_) => None,
        })
    }

    /// Reads the section `INT`, and tells of each variable whether it is listed there.
    pub fn read_integers(&self, scanner: &mut Scanner<'_>) -> Result<Array<bool>> {
        scanner.keyword("INT")?;
        let mut is_listed = Array::filled(false, self.columns.len());
        for _ in 0..scanner.count()? {
            if !self.listing.has_integers {
                return Err(scanner.malformed(format!("the certificate has integer variables; {INTEGER_ADVICE}")));
            }
            let variable = scanner.index(self.columns.len())?;
            if !self.is_integer(self.columns[variable]) {
                let name = self.quoted_name(self.columns[variable]);
                return Err(self.mismatch(scanner, format!("the model does not mark {name} as an integer")));
            }
            is_listed[variable] = true;
        }
        Ok(is_listed)
    }
}

/// The certificate's objective, which is `scale` times what the model's exceeds `offset` by.
pub(super) struct StatedObjective {
    pub form: Rc<Terms>,
    pub sense: Sense,
    scale: Rational,
    offset: Rational,
}

impl StatedObjective {
    /// Reads the section `OBJ`.
    pub fn read(scanner: &mut Scanner<'_>, pairing: &Pairing<'_>) -> Result<Self> {
        scanner.keyword("OBJ")?;
        let sense = match scanner.word("min or max")? {
            "min" => Sense::Minimize,
            "max" => Sense::Maximize,
            _ => return Err(scanner.unexpected("min or max")),
        };
        let (model, form) = (pairing.listing.model, scanner.form(pairing.columns.len())?);
        let costs = pairing.columns.iter().map(|&column| model.cost_at(column)).zip(0..);
        let costs = costs.filter(|(cost, _)| !cost.is_zero());
        let scale = match costs.clone().next() {
            Some((cost, _)) if !form.columns.is_empty() => form.value(0) / cost,
            _ => Rational::from(if sense == model.sense() { 1 } else { -1 }),
        };
        let stated = form.columns.iter().enumerate().map(|(place, &variable)| (form.value(place), variable));
        let is_multiple = stated.eq(costs.map(|(cost, variable)| (cost * &scale, variable)));
        if !is_multiple || scale.sign().is_gt() != (sense == model.sense()) {
            return Err(pairing.mismatch(scanner, "the objective is not the model's"));
        }
        let offset = pairing.fixed().map(|(column, value)| model.cost_at(column) * value).sum();
        Ok(Self { form, sense, scale, offset })
    }

    pub fn value_of(&self, model_value: &Rational) -> Rational {
        (model_value - &self.offset) * &self.scale
    }

    /// The model's values, given a range of the certificate's.
    pub fn in_model(&self, range: Bounds) -> Bounds {
        let Bounds { lower, upper } = divided(range, &self.scale);
        let [lower, upper] = [lower, upper].map(|end| end.map(|end| end + &self.offset));
        Bounds { lower, upper }
    }
}
