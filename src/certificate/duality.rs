//! The dual half of the checker: the bound that row multipliers prove.
//!
//! For any y, and z = c − Aᵀy, every x has c·x = y·Ax + z·x. Each term on the right is bounded by the side or the
//! bound that its multiplier's sign selects, so those sides, weighted, bound c·x. With c = 0, a lower bound above 0
//! proves that there is no x.

use std::cmp::Ordering;

use super::long_columns::LongColumns;
use super::{Evidence, Flaw, Multipliers};
use crate::arith::{
    Accumulator, Expired, IBig, LongCombination, Numbers, Rational, Sum, UBig, Vector, lcm, long_product,
};
use crate::base::{Array, array};
use crate::model::{Constraint, Row, Sense};

/// How many columns pass between two looks at the clock.
const POLL_EVERY: usize = 256;

/// The costs c, or `None` for c = 0.
type Costs<'a> = Option<&'a Numbers>;

fn cost_at(costs: Costs<'_>, column: usize) -> Rational {
    costs.and_then(|costs| costs.get(column)).unwrap_or_default()
}

#[derive(Clone, Debug)]
enum WeightedRows {
    Ready(Accumulator),
    OnDemand(LongColumns),
}

/// Gives the multipliers z = c − Aᵀy of the column bounds.
#[derive(Clone, Debug)]
pub(crate) struct Reduced {
    /// Aᵀy is `sums / denominator`.
    sums: WeightedRows,
    denominator: UBig,
    narrow_denominator: Option<i128>,
}

impl Reduced {
    pub fn new(evidence: &Evidence<'_>, multipliers: &Multipliers) -> Result<Self, Flaw> {
        let (mut rows, mut common) = (Array::with_capacity(multipliers.keys().len()), UBig::ONE);
        for &key in multipliers.keys() {
            let row = evidence.row(key).ok_or(Flaw::UnknownRow(key))?;
            if !row.terms().is_integral() {
                common = lcm(&common, &row.terms().denominator());
            }
            rows.push(row);
        }
        let (column_count, pace) = (evidence.model.column_count(), evidence.pace);
        let sums = if LongColumns::pays(multipliers, &common) {
            WeightedRows::OnDemand(LongColumns::new(column_count, &rows, multipliers, &common, pace)?)
        } else {
            let weight = |row: &Row, y: &IBig| match common.is_one() {
                true => y.clone(),
                false => y * (&common / row.terms().denominator()),
            };
            let forms = rows.iter().zip(multipliers.weights()).map(|(row, y)| (row.terms(), weight(row, y)));
            WeightedRows::Ready(Accumulator::combine(column_count, &forms.collect::<Array<_>>(), pace)?)
        };
        let denominator = common * multipliers.denominator();
        Ok(Self { sums, narrow_denominator: i128::try_from(&denominator).ok(), denominator })
    }

    /// The terms of z_j times the denominator and that of the `cost`.
    fn terms<'a>(&'a self, columns: &'a LongColumns, cost: &Rational, column: usize) -> LongCombination<'a> {
        let mut terms = LongCombination::default();
        if !cost.is_zero() {
            terms.add(&cost.top(), self.denominator.as_ibig());
        }
        columns.add_to(&mut terms, &-IBig::from(cost.bottom()), column);
        terms
    }

    /// z_j times the denominator, as an integer over the denominator of c_j.
    fn scaled(&self, costs: Costs<'_>, column: usize) -> (IBig, UBig) {
        let cost = cost_at(costs, column);
        let numerator = match &self.sums {
            WeightedRows::Ready(sums) => cost.top() * &self.denominator - sums.get(column) * cost.bottom(),
            WeightedRows::OnDemand(columns) => self.terms(columns, &cost, column).total(),
        };
        (numerator, cost.bottom())
    }

    #[inline(always)]
    fn narrow_sum(&self, column: usize) -> Option<i128> {
        if let WeightedRows::Ready(sums) = &self.sums { sums.narrow(column) } else { None }
    }

    /// z_j times the denominator, where machine words hold it: the product has 116 bits and the sum 126.
    #[inline(always)]
    fn narrow(&self, costs: Costs<'_>, column: usize) -> Option<i128> {
        let cost = costs.map_or(Some(0), |costs| Some(costs.integers()?[column] as i64))?;
        Some(i128::from(cost) * i128::from(i64::try_from(self.narrow_denominator?).ok()?) - self.narrow_sum(column)?)
    }

    #[inline(always)]
    pub fn sign(&self, costs: Costs<'_>, column: usize) -> Ordering {
        self.narrow(costs, column).map_or_else(|| self.long_sign(costs, column), |z| z.cmp(&0))
    }

    #[inline(never)]
    fn long_sign(&self, costs: Costs<'_>, column: usize) -> Ordering {
        let of_fraction = || {
            let (top, bottom) = costs?.fraction(column)?;
            Some(long_product(self.narrow_denominator?, top).cmp(&long_product(self.narrow_sum(column)?, bottom)))
        };
        of_fraction().unwrap_or_else(|| match &self.sums {
            WeightedRows::Ready(sums) if costs.is_none_or(|costs| costs.is_zero(column)) => sums.sign(column).reverse(),
            WeightedRows::Ready(_) => self.scaled(costs, column).0.cmp(&IBig::ZERO),
            WeightedRows::OnDemand(columns) => self.terms(columns, &cost_at(costs, column), column).sign(),
        })
    }

    /// The sign of each z_j where its sum is still to be formed, which is worth threads. Otherwise none.
    fn long_signs(&self, costs: Costs<'_>, evidence: &Evidence<'_>) -> Result<Array<Ordering>, Expired> {
        let WeightedRows::OnDemand(columns) = &self.sums else { return Ok(Array::new()) };
        let mut signs = array![Ordering::Equal; evidence.model.column_count()];
        let work = columns.entry_count().saturating_mul(self.denominator.as_words().len());
        evidence.pace.fill(&mut signs, work, |column, sign| *sign = self.sign(costs, column))?;
        Ok(signs)
    }

    /// z_j, not reduced.
    pub fn fraction(&self, costs: Costs<'_>, column: usize) -> (IBig, UBig) {
        let (numerator, divisor) = self.scaled(costs, column);
        (numerator, divisor * &self.denominator)
    }

    /// −Aᵀy.
    pub fn without_costs(&self, column_count: usize) -> Vector {
        Vector::from_numerators((0..column_count).map(|j| (j, self.scaled(None, j).0)), self.denominator.clone())
            .reduced()
    }

    pub fn get(&self, costs: Costs<'_>, column: usize) -> Rational {
        let (numerator, denominator) = self.fraction(costs, column);
        Rational::from_parts(numerator, denominator)
    }
}

/// The weighted sides, and how many rows and bounds have a nonzero multiplier. When minimising, a positive multiplier
/// weighs the lower side and a negative one the upper; when maximising, the other way round.
pub(super) fn weighted_sides(
    evidence: &Evidence<'_>,
    multipliers: &Multipliers,
    costs: Costs<'_>,
    sense: Sense,
) -> Result<(Rational, usize), Flaw> {
    let model = evidence.model;
    let weighs_lower = |sign: Ordering| sign.is_gt() == (sense == Sense::Minimize);
    let reduced = Reduced::new(evidence, multipliers)?;
    let (mut total, mut support) = (Sum::default(), multipliers.keys().len());

    let mut rows = Sum::default();
    for (key, y) in multipliers.numerators() {
        let sides = evidence.row(key).ok_or(Flaw::UnknownRow(key))?.sides();
        let side = if weighs_lower(y.cmp(&IBig::ZERO)) { &sides.lower } else { &sides.upper };
        let side = side.as_ref().ok_or(Flaw::MissingSide(Constraint::Row(key)))?;
        rows.add(y, side);
    }
    total.absorb(&(&reduced.denominator / multipliers.denominator()).into(), rows);

    let long_signs = reduced.long_signs(costs, evidence)?;
    for column in 0..model.column_count() {
        if column % POLL_EVERY == 0 {
            evidence.pace.poll()?;
        }
        let sign = long_signs.get(column).copied().unwrap_or_else(|| reduced.sign(costs, column));
        if sign.is_eq() {
            continue;
        }
        support += 1;
        let bounds = if weighs_lower(sign) { model.lowers() } else { model.uppers() };
        if bounds.is_zero(column) {
            continue;
        }
        let bound = bounds.get(column).ok_or(Flaw::MissingSide(Constraint::Column(column)))?;
        if let Some(z) = reduced.narrow(costs, column) {
            total.add(&z.into(), &bound);
        } else {
            let (z, divisor) = reduced.scaled(costs, column);
            total.add_fraction(&z, bound.top(), bound.bottom() * divisor);
        }
    }
    Ok((total.over(&reduced.denominator), support))
}

/// The objective value that `duals` prove no feasible point to beat.
pub(super) fn proven_bound(evidence: &Evidence<'_>, duals: &Multipliers) -> Result<(Rational, usize), Flaw> {
    let model = evidence.model;
    let (sides, support) = weighted_sides(evidence, duals, Some(model.costs()), model.sense())?;
    Ok((sides + model.constant(), support))
}
