//! The primal half of the checker: which known constraints a point or a ray violates.

use super::Evidence;
use crate::arith::{Expired, IBig, Lookup, PASS_WORK, UBig, Vector};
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
    let violated = |(column, numerator): (usize, &IBig)| {
        model.bounds_at(column).locate(numerator, denominator).is_ne().then_some(Constraint::Column(column))
    };
    let (mut entries, words): (Array<_>, _) = (x.entries().collect(), x.denominator().as_words().len());
    let parts = pace.split(&mut entries, PASS_WORK * words * x.indices().len(), |_, entries| {
        entries.iter().copied().filter_map(violated).collect::<Array<_>>()
    });
    let mut found: Array<_> = parts.into_iter().flatten().collect();
    if !is_ray {
        let zeros =
            model.columns_excluding_zero().filter(|&column| x.indices().binary_search(&(column as u32)).is_err());
        found.extend(zeros.filter_map(|column| violated((column, &IBig::ZERO))));
    }

    let lookup = Lookup::new(x.indices());
    let mut rows: Array<_> = evidence.rows().map(|(key, row)| (key, row, false)).collect();
    let work = rows.iter().map(|(_, row, _)| row.columns().len() + PASS_WORK).sum::<usize>() * words;
    pace.fill(&mut rows, work, |_, (_, row, is_violated)| *is_violated = row.locate(x, &lookup, is_ray).is_ne())?;
    found.extend(rows.iter().filter(|row| row.2).map(|row| Constraint::Row(row.0)));
    Ok(found)
}
