//! The primal half of the checker: which known constraints a point or a ray violates.

use super::Evidence;
use crate::arith::{Expired, IBig, Lookup, UBig, Vector};
use crate::base::Array;
use crate::model::{Constraint, Model};

/// The integer columns in which `x` is no integer.
pub(crate) fn fractional_columns<'a>(model: &'a Model, x: &'a Vector) -> impl Iterator<Item = usize> + 'a {
    let is_fractional =
        |(column, numerator): &(usize, &IBig)| model.is_integer(*column) && !(*numerator % x.denominator()).is_zero();
    x.entries().filter(is_fractional).map(|entry| entry.0)
}

/// Every bound and known row that `x` violates. All of its indices must be columns of the model.
pub(crate) fn violations(evidence: &Evidence<'_>, x: &Vector, is_ray: bool) -> Result<Array<Constraint>, Expired> {
    let (model, pace) = (evidence.model, evidence.pace);
    let denominator = if is_ray { &UBig::ZERO } else { x.denominator() };
    let mut found = Array::new();
    let mut test = |column: usize, numerator: &IBig| {
        if model.bounds_at(column).locate(numerator, denominator).is_ne() {
            found.push(Constraint::Column(column));
        }
    };
    x.entries().for_each(|(column, numerator)| test(column, numerator));
    if !is_ray {
        let zeros =
            model.columns_excluding_zero().filter(|&column| x.indices().binary_search(&(column as u32)).is_err());
        zeros.for_each(|column| test(column, &IBig::ZERO));
    }

    let lookup = Lookup::new(x.indices());
    let mut rows: Array<_> = evidence.rows().collect();
    let work = rows.iter().map(|(_, row)| row.columns().len()).sum::<usize>() * x.denominator().as_words().len();
    for part in pace.split(&mut rows, work, |_, rows| {
        let mut violated = Array::new();
        for (key, row) in rows {
            pace.poll()?;
            violated.extend(row.locate(x, &lookup, is_ray).is_ne().then_some(Constraint::Row(*key)));
        }
        Ok(violated)
    }) {
        found.extend(part?);
    }
    Ok(found)
}
