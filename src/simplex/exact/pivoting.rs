//! The last rung: the simplex method in exact arithmetic, on every column and known row.
//!
//! Both phases take the least index among equals, which is Bland's rule, so they end on any data.

use std::collections::BTreeMap;

use super::{ExactBasis, Settled};
use crate::arith::{IBig, Lookup, Rational, Real, Vector, Wide};
use crate::base::{Array, Error};
use crate::certificate::{Claim, Evidence, Multipliers, Reduced, violations};
use crate::control::Halt;
use crate::model::{BasisStatus, Bounds, Constraint, Sense, SparseBasis};
use crate::oracle::Session;

fn regular<T>(solved: Option<T>) -> Result<T, Halt> {
    solved.ok_or_else(|| Error::Internal("an exact pivot left a singular basis".into()).into())
}

fn bounds_of(evidence: &Evidence<'_>, constraint: Constraint) -> Bounds {
    match constraint {
        Constraint::Column(column) => evidence.model.bounds_at(column),
        Constraint::Row(key) => evidence.row(key).map_or(Bounds::FREE, |row| row.sides().clone()),
    }
}

/// The value of a column or a row at `x`, times the denominator of `x`. That spares reducing long fractions.
fn scaled_value(evidence: &Evidence<'_>, constraint: Constraint, x: &Vector, lookup: &Lookup<'_>) -> Rational {
    match constraint {
        Constraint::Column(column) => x
            .indices()
            .binary_search(&(column as u32))
            .map_or(Rational::ZERO, |at| Rational::from_integer(x.numerators()[at].clone())),
        Constraint::Row(key) => evidence
            .row(key)
            .map_or(Rational::ZERO, |row| Rational::from_parts(row.terms().dot(x, lookup), row.terms().denominator())),
    }
}

/// The first of the candidates with the least `|distance / rate|`.
fn least_ratio<T>(
    candidates: impl Iterator<Item = (T, Rational, Rational)>,
    evidence: &Evidence<'_>,
) -> Result<Option<T>, Halt> {
    let mut best: Option<(T, IBig, IBig)> = None;
    for (candidate, distance, rate) in candidates {
        evidence.pace.poll()?;
        let (top, bottom) = (distance.abs().top() * rate.bottom(), rate.abs().top() * distance.bottom());
        if best.as_ref().is_none_or(|(_, least_top, least_bottom)| &top * least_bottom < least_top * &bottom) {
            best = Some((candidate, top, bottom));
        }
    }
    Ok(best.map(|best| best.0))
}

/// Row multipliers with the column multipliers that follow from them.
struct Combination {
    rows: Multipliers,
    columns: Reduced,
}

impl Combination {
    fn new(evidence: &Evidence<'_>, rows: Multipliers) -> Result<Self, Halt> {
        Ok(Self { columns: Reduced::new(evidence, &rows)?, rows })
    }

    /// y for a row and −Aᵀy for a column, times the denominator of y.
    fn scaled(&self, constraint: Constraint) -> Rational {
        match constraint {
            Constraint::Row(key) => Rational::from_integer(self.rows.numerator(key)),
            Constraint::Column(column) => {
                let (numerator, denominator) = self.columns.fraction(None, column);
                Rational::from_parts(numerator, denominator / self.rows.denominator())
            }
        }
    }
}

pub(super) struct Pivoting<'a> {
    pub basis: ExactBasis,
    pub off_zero: &'a [u32],
}

impl Pivoting<'_> {
    pub fn run(&mut self, session: &mut Session<'_, '_>) -> Result<Settled, Halt> {
        while let Some(repaired) = self.basis.repaired(&session.pace)? {
            self.replace(session, &repaired)?;
        }
        match self.reach_feasibility(session)? {
            Some(infeasible) => Ok(infeasible),
            None => self.reach_optimality(session),
        }
    }

    fn replace(&mut self, session: &mut Session<'_, '_>, statuses: &SparseBasis) -> Result<(), Halt> {
        self.basis.count(&mut session.statistics);
        self.basis = ExactBasis::new(&session.evidence(), statuses, self.off_zero)?;
        Ok(self.basis.factor_regular(&session.pace)?)
    }

    /// `entering` becomes basic, unless it is `leaving` itself, going to its other bound.
    fn pivot(
        &mut self,
        session: &mut Session<'_, '_>,
        entering: Constraint,
        leaving: Constraint,
        to_upper: bool,
    ) -> Result<(), Halt> {
        session.count_iteration()?;
        session.statistics.exact_pivots += 1;
        session.report(None)?;
        let mut statuses: BTreeMap<_, _> = self.basis.statuses.iter().copied().collect();
        statuses.insert(entering, BasisStatus::Basic);
        statuses.insert(leaving, if to_upper { BasisStatus::Upper } else { BasisStatus::Lower });
        self.replace(session, &statuses.into_iter().collect())
    }

    /// Costs for which the basis is dual feasible: short numbers of the size of its reduced costs, so that the first
    /// phase stays near the optimum of the true costs.
    fn feasible_costs(&mut self, evidence: &Evidence<'_>) -> Result<BTreeMap<Constraint, Rational>, Halt> {
        let model = evidence.model;
        let duals = regular(self.basis.duals(model, None, evidence.pace)?)?;
        let reduced = Reduced::new(evidence, &duals)?;
        let columns =
            (0..model.column_count()).map(|j| (Constraint::Column(j), reduced.fraction(Some(model.costs()), j)));
        let rows = duals.numerators().map(|(key, y)| (Constraint::Row(key), (y.clone(), duals.denominator().clone())));
        let cost = |(constraint, (numerator, denominator)): (_, (IBig, _))| {
            let level = Wide::<2>::quotient(&numerator, &denominator, 0).level();
            let size =
                (!numerator.is_zero()).then(|| Rational::dyadic((256 + (level & 255)).into(), (level >> 8) - 8))?;
            match self.basis.status(constraint) {
                BasisStatus::Lower => Some((constraint, size)),
                BasisStatus::Upper => Some((constraint, -size)),
                BasisStatus::Basic | BasisStatus::Zero => None,
            }
        };
        Ok(columns.chain(rows).filter_map(cost).collect())
    }

    /// The dual simplex method. Gives the proof if the LP is infeasible.
    fn reach_feasibility(&mut self, session: &mut Session<'_, '_>) -> Result<Option<Settled>, Halt> {
        let costs = self.feasible_costs(&session.evidence())?;
        loop {
            let evidence = session.evidence();
            let point = regular(self.basis.point(None, evidence.pace)?)?;
            let Some(leaving) = violations(&evidence, &point, false)?.into_iter().min() else { return Ok(None) };
            let value = scaled_value(&evidence, leaving, &point, &Lookup::new(point.indices()));
            let below =
                bounds_of(&evidence, leaving).locate(&value.top(), &(value.bottom() * point.denominator())).is_lt();
            let row = Combination::new(&evidence, regular(self.basis.tableau_row(&evidence, leaving, None)?)?)?;
            let movers = self.basis.movers(&evidence, &row.rows, |column| row.columns.sign(None, column), !below)?;

            // A basic row's cost is spread over its columns, as its activity is.
            let basic_rows = costs.iter().filter_map(|(&constraint, cost)| match constraint {
                Constraint::Row(key) if self.basis.status(constraint) == BasisStatus::Basic => {
                    Some((evidence.row(key)?, cost))
                }
                _ => None,
            });
            let basic_rows: Array<_> = basic_rows.collect();
            let cost = |constraint: Constraint| {
                let own = costs.get(&constraint).cloned().unwrap_or_default();
                let Constraint::Column(column) = constraint else { return own };
                own + basic_rows.iter().map(|(row, cost)| row.coefficient(column) * *cost).sum::<Rational>()
            };
            let prices = regular(self.basis.prices(|column| cost(Constraint::Column(column)), None, evidence.pace)?)?;
            let (scale, prices) =
                (Rational::from_integer(prices.denominator().clone().into()), Combination::new(&evidence, prices)?);
            let ratios = movers
                .into_iter()
                .map(|(mover, _)| (mover, cost(mover) * &scale + prices.scaled(mover), row.scaled(mover)));
            match least_ratio(ratios, &evidence)? {
                Some(entering) => self.pivot(session, entering, leaving, !below)?,
                None => {
                    let farkas = if below { row.rows } else { row.rows.negated() };
                    return Ok(Some(Settled::Infeasible(session.check(Claim::Infeasible { farkas })?)));
                }
            }
        }
    }

    /// The primal simplex method, from a feasible basis.
    fn reach_optimality(&mut self, session: &mut Session<'_, '_>) -> Result<Settled, Halt> {
        loop {
            let (evidence, model) = (session.evidence(), session.model);
            let point = regular(self.basis.point(None, evidence.pace)?)?;
            let duals = regular(self.basis.duals(model, None, evidence.pace)?)?;
            let reduced = Reduced::new(&evidence, &duals)?;
            let sign = |column| reduced.sign(Some(model.costs()), column);
            let Some(&(entering, rising)) =
                self.basis.movers(&evidence, &duals, sign, model.sense() == Sense::Maximize)?.first()
            else {
                return Ok(Settled::Optimal { point, duals });
            };
            let ray = regular(self.basis.edge(entering, rising, evidence.pace)?)?;
            let (on_point, on_ray) = (Lookup::new(point.indices()), Lookup::new(ray.indices()));
            let scale = Rational::from_integer(point.denominator().clone().into());
            let ratios = violations(&evidence, &ray, true)?.into_iter().map(|blocker| {
                let (rate, bounds) = (scaled_value(&evidence, blocker, &ray, &on_ray), bounds_of(&evidence, blocker));
                let bound = if rate.sign().is_gt() { bounds.upper } else { bounds.lower }.unwrap_or_default();
                (
                    (blocker, rate.sign().is_gt()),
                    bound * &scale - scaled_value(&evidence, blocker, &point, &on_point),
                    rate,
                )
            });
            match least_ratio(ratios, &evidence)? {
                Some((leaving, to_upper)) => self.pivot(session, entering, leaving, to_upper)?,
                None => return Ok(Settled::Unbounded { point, ray: ray.reduced() }),
            }
        }
    }
}
