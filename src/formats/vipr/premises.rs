//! The constraints that a certificate may start from: those that follow from one bound or row, and an oracle's rows.

use super::linear::{Statement, divided, narrow};
use super::pairing::{Counterpart, Pairing, rounded_inwards};
use crate::arith::{Coefficients, IBig, Rational, Terms, UBig, Vector};
use crate::base::{Array, Map, Result, keep_headroom};
use crate::model::{Bounds, OracleRow, Row, RowId, Scope};

/// The multiple of a form that has coprime integers and starts with a positive one.
type PrimitiveForm = (Array<u32>, Coefficients);

/// A form as a number times its primitive form. `None` for 0.
fn factored(
    numerators: impl IntoIterator<Item = (usize, IBig)>,
    denominator: UBig,
) -> Option<(Rational, PrimitiveForm)> {
    let form = Vector::from_numerators(numerators, UBig::ONE);
    let first = form.numerators().first()?.clone();
    let sign = first.signum();
    let form =
        Vector::from_numerators(form.entries().map(|(at, numerator)| (at, numerator * &sign)), UBig::ONE).primitive();
    let Terms { columns, coefficients } = Terms::from_vector(&form);
    Some((Rational::from_parts(first / &form.numerators()[0], denominator), (columns, coefficients)))
}

/// The tightest range that the model gives to each primitive form in the certificate's variables.
pub(super) struct Premises {
    of_variables: Array<Bounds>,
    of_rows: Map<PrimitiveForm, Bounds>,
    /// Whether a row that has no variables excludes its value.
    is_absurd: bool,
}

impl Premises {
    pub fn new(pairing: &Pairing<'_>) -> Self {
        let of_variables = pairing.columns.iter().map(|&column| pairing.bounds(column)).collect();
        let mut premises = Self { of_variables, of_rows: Map::default(), is_absurd: false };
        for (turn, (_, row)) in pairing.listing.rows().enumerate() {
            keep_headroom(turn);
            let (terms, mut numerators, mut constant) = (row.terms(), Array::new(), Rational::ZERO);
            for (place, &column) in terms.columns.iter().enumerate() {
                keep_headroom(place);
                match &pairing.counterparts[column as usize] {
                    Counterpart::Variable(variable) => numerators.push((*variable as usize, terms.numerator(place))),
                    Counterpart::Fixed(value) => constant += terms.value(place) * value,
                }
            }
            let Some((factor, primitive)) = factored(numerators, terms.denominator()) else {
                premises.is_absurd |= !row.sides().contains(&constant);
                continue;
            };
            let [lower, upper] = [&row.sides().lower, &row.sides().upper].map(|end| Some(end.as_ref()? - &constant));
            let range = divided(Bounds { lower, upper }, &factor);
            let is_integer = primitive.0.iter().all(|&variable| pairing.is_integer(pairing.columns[variable as usize]));
            let known = match primitive.0[..] {
                [variable] => &mut premises.of_variables[variable as usize],
                _ => premises.of_rows.entry(primitive).or_default(),
            };
            narrow(known, if is_integer { rounded_inwards(range) } else { range });
        }
        premises
    }

    pub fn imply(&self, statement: &Statement) -> bool {
        if let Some((variable, bounds)) = statement.as_bounds() {
            return self.of_variables[variable].is_within(&bounds);
        }
        let form = &statement.form;
        let numerators = form.columns.iter().enumerate().map(|(place, &at)| (at as usize, form.numerator(place)));
        match factored(numerators, form.denominator()) {
            Some((factor, primitive)) => {
                self.of_rows.get(&primitive).is_some_and(|known| known.is_within(&divided(statement.sides(), &factor)))
            }
            None => self.is_absurd || !statement.is_absurd(),
        }
    }
}

/// The id and the tag in the label of an oracle's row: `oracle_7_tag_3`, or `o7` where the head of the file announces
/// such rows. More may follow an underscore.
pub(super) fn oracle_label(label: &str, is_announced: bool) -> Option<(RowId, u64)> {
    let mut parts = label.split('_');
    match [parts.next()?, parts.next().unwrap_or(""), parts.next().unwrap_or(""), parts.next().unwrap_or("")] {
        ["oracle", id, "tag", tag] => Some((RowId(id.parse().ok()?), tag.parse().ok()?)),
        [first, ..] if is_announced => Some((RowId(first.strip_prefix('o')?.parse().ok()?), 0)),
        _ => None,
    }
}

/// Adds a constraint to the `assumed` rows, on the model's columns. The two sides of a row become one row again.
pub(super) fn assume(
    assumed: &mut Array<OracleRow>,
    (id, tag): (RowId, u64),
    statement: &Statement,
    pairing: &Pairing<'_>,
) -> Result<()> {
    let (form, mut sides) = (&statement.form, statement.sides());
    let terms = form.columns.iter().enumerate().map(|(place, &at)| (pairing.columns[at as usize], form.value(place)));
    let row = Row::new(terms, Bounds::FREE)?;
    if let Some(last) = assumed.last().filter(|last| (last.id, last.tag, last.row.terms()) == (id, tag, row.terms())) {
        narrow(&mut sides, last.row.sides().clone());
        assumed.pop();
    }
    assumed.push(OracleRow { id, row: row.with_sides(sides)?, tag, scope: Scope::Global });
    Ok(())
}
