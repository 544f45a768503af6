//! A weighted sum of rows, and the bound that it gives to another form.

use super::{Domain, End};
use crate::arith::{Accumulator, IBig, Pace, Rational, Sum, UBig, Vector, lcm};
use crate::base::Array;
use crate::model::Row;

/// With fewer entries than one for this many columns, sorting them is cheaper than a pass over the columns.
const COLUMNS_PER_SORTED_ENTRY: usize = 16;

/// `form·x >= side`, for every x that satisfies the rows that it was made of.
#[derive(Clone, Debug)]
pub(crate) struct Consequence {
    form: Vector,
    side: Rational,
}

impl Consequence {
    /// A positive weight is on its row's lower side, and a negative one on the upper. `None` if that is missing.
    pub fn new(rows: &[&Row], weights: &Vector, column_count: usize) -> Option<Self> {
        let weighed = || weights.entries().map(|(at, weight)| (rows[at], weight));
        let common = weighed().fold(UBig::ONE, |common, (row, _)| lcm(&common, &row.terms().denominator()));
        let (mut forms, mut side) = (Array::new(), Sum::default());
        for (row, weight) in weighed() {
            side.add(weight, End::least_for(*weight > IBig::ZERO).of(row.sides())?);
            forms.push((row.terms(), weight * (&common / row.terms().denominator())));
        }
        let denominator = common * weights.denominator();
        let entries = forms.iter().map(|form| form.0.columns.len()).sum::<usize>();
        let form = if entries * COLUMNS_PER_SORTED_ENTRY < column_count {
            let mut products = Array::with_capacity(entries);
            for (terms, weight) in &forms {
                products.extend(terms.columns.iter().enumerate().map(|(at, &j)| (j, weight * terms.numerator(at))));
            }
            products.sort_unstable_by_key(|product| product.0);
            let total = |run: &[(u32, IBig)]| (run[0].0 as usize, run.iter().map(|product| &product.1).sum());
            Vector::from_numerators(products.chunk_by(|a, b| a.0 == b.0).map(total), denominator)
        } else {
            let sums = Accumulator::combine(column_count, &forms, &Pace::default()).ok()?;
            Vector::from_numerators((0..column_count).map(|column| (column, sums.get(column))), denominator)
        };
        Some(Self { form, side: side.over(weights.denominator()) })
    }

    pub fn form(&self) -> &Vector {
        &self.form
    }

    /// What `scale` times this, which must be positive, and the bounds prove `target·x` not to be below; and the
    /// multipliers of the bounds.
    pub fn bound_on(&self, target: &Vector, scale: &Rational, domain: &Domain) -> Option<(Rational, Vector)> {
        let rest = target.plus_multiple(&-scale, &self.form);
        let least = domain.least(&rest).filter(|_| scale.sign().is_gt())?;
        Some((least + scale * &self.side, rest))
    }
}
