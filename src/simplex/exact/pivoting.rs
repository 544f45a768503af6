//! The last rung: the simplex method in exact arithmetic, on every column and known row.
//!
//! Both phases take the least index among equals, which is Bland's rule, so they end on any data.

use super::basis::ExactBasis;
use super::examine::{Settled, movers};
use crate::arith::{IBig, Lookup, Rational, Real, Vector, Wide};
use crate::base::{Array, Error};
use crate::certificate::{Claim, Evidence, Multipliers, Reduced, violations};
use crate::control::{Halt, Meter};
use crate::model::{BasisStatus, Bounds, Constraint, Sense, SparseBasis};
use crate::oracle::timed_check;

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

/// The first constraint that `point` meets along `ray`, and whether at its upper side.
fn first_blocker(evidence: &Evidence<'_>, point: &Vector, ray: &Vector) -> Result<Option<(Constraint, bool)>, Halt> {
    let (on_point, on_ray) = (Lookup::new(point.indices()), Lookup::new(ray.indices()));
    let scale = Rational::from_integer(point.denominator().clone().into());
    let ratios = violations(evidence, ray, true)?.into_iter().map(|blocker| {
        let (rate, bounds) = (scaled_value(evidence, blocker, ray, &on_ray), bounds_of(evidence, blocker));
        let bound = if rate.sign().is_gt() { bounds.upper } else { bounds.lower }.unwrap_or_default();
        ((blocker, rate.sign().is_gt()), bound * &scale - scaled_value(evidence, blocker, point, &on_point), rate)
    });
    least_ratio(ratios, evidence)
}

/// Row multipliers with the column multipliers that follow from them.
struct FullMultipliers {
    rows: Multipliers,
    columns: Reduced,
}

impl FullMultipliers {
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

/// The nonzero costs of the first phase, in increasing order. Bland's rule ends only if they stay the same, so they
/// are kept when the solve is stopped.
pub(super) type FirstPhaseCosts = Array<(Constraint, Rational)>;

pub(super) struct Pivoting<'a, 'm> {
    /// After a halt, only its statuses are of use.
    pub basis: ExactBasis,
    pub off_zero: &'a [u32],
    pub evidence: Evidence<'a>,
    pub meter: &'a mut Meter<'m>,
}

impl Pivoting<'_, '_> {
    pub fn run(&mut self, first_phase: &mut Option<FirstPhaseCosts>, to_vertex: bool) -> Result<Settled, Halt> {
        while let Some(repaired) = self.basis.repaired(self.evidence.pace)? {
            self.replace(repaired)?;
        }
        let costs = match first_phase {
            Some(costs) => costs,
            None => first_phase.insert(self.feasible_costs()?),
        };
        if let Some(infeasible) = self.reach_feasibility(costs)? {
            return Ok(infeasible);
        }
        Ok(match self.reach_optimality()? {
            Settled::Optimal { duals, .. } if to_vertex => {
                let lines = self.reach_vertex()?;
                Settled::Optimal { point: regular(self.basis.point(None, self.evidence.pace)?)?, duals, lines }
            }
            settled => settled,
        })
    }

    fn replace(&mut self, statuses: SparseBasis) -> Result<(), Halt> {
        self.basis.count(&mut self.meter.statistics);
        self.basis.statuses = statuses;
        self.basis = ExactBasis::new(&self.evidence, &self.basis.statuses, self.off_zero)?;
        Ok(self.basis.factor_regular(self.evidence.pace)?)
    }

    /// `entering` becomes basic, unless it is `leaving` itself, going to its other bound.
    fn pivot(&mut self, entering: Constraint, leaving: Constraint, to_upper: bool) -> Result<(), Halt> {
        self.meter.report(None)?;
        self.meter.count_iteration()?;
        self.meter.statistics.exact_pivots += 1;
        let side = if to_upper { BasisStatus::Upper } else { BasisStatus::Lower };
        let mut statuses = Array::from([(leaving, side), (entering, BasisStatus::Basic)]);
        statuses.extend_from_slice(&self.basis.statuses);
        statuses.sort_by_key(|entry| entry.0);
        statuses.dedup_by_key(|entry| entry.0);
        self.replace(statuses)
    }

    /// Costs for which the basis is dual feasible: short numbers of the size of its reduced costs, so that the first
    /// phase stays near the optimum of the true costs.
    fn feasible_costs(&mut self) -> Result<FirstPhaseCosts, Halt> {
        let (evidence, model) = (&self.evidence, self.evidence.model);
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
    fn reach_feasibility(&mut self, costs: &FirstPhaseCosts) -> Result<Option<Settled>, Halt> {
        let evidence = self.evidence;
        loop {
            let point = regular(self.basis.point(None, evidence.pace)?)?;
            let Some(leaving) = violations(&evidence, &point, false)?.into_iter().min() else { return Ok(None) };
            let value = scaled_value(&evidence, leaving, &point, &Lookup::new(point.indices()));
            let below =
                bounds_of(&evidence, leaving).locate(&value.top(), &(value.bottom() * point.denominator())).is_lt();
            let row = FullMultipliers::new(&evidence, regular(self.basis.tableau_row(&evidence, leaving, None)?)?)?;
            let movers = movers(&self.basis, &evidence, &row.rows, |column| row.columns.sign(None, column), !below)?;

            // A basic row's cost is spread over its columns, as its activity is.
            let basic_rows = costs.iter().filter_map(|&(constraint, ref cost)| match constraint {
                Constraint::Row(key) if self.basis.status(constraint) == BasisStatus::Basic => {
                    Some((evidence.row(key)?, cost))
                }
                _ => None,
            });
            let basic_rows: Array<_> = basic_rows.collect();
            let cost = |constraint: Constraint| {
                let own = costs
                    .binary_search_by_key(&constraint, |cost| cost.0)
                    .map_or(Rational::ZERO, |at| costs[at].1.clone());
                let Constraint::Column(column) = constraint else { return own };
                own + basic_rows.iter().map(|(row, cost)| row.coefficient(column) * *cost).sum::<Rational>()
            };
            let prices = regular(self.basis.prices(|column| cost(Constraint::Column(column)), None, evidence.pace)?)?;
            let (scale, prices) =
                (Rational::from_integer(prices.denominator().clone().into()), FullMultipliers::new(&evidence, prices)?);
            let ratios = movers
                .into_iter()
                .map(|(mover, _)| (mover, cost(mover) * &scale + prices.scaled(mover), row.scaled(mover)));
            match least_ratio(ratios, &evidence)? {
                Some(entering) => self.pivot(entering, leaving, !below)?,
                None => {
                    let farkas = if below { row.rows } else { row.rows.negated() };
                    let verified = timed_check(&evidence, Claim::Infeasible { farkas }, self.meter)?;
                    return Ok(Some(Settled::Infeasible(verified.into())));
                }
            }
        }
    }

    /// The primal simplex method, from a feasible basis.
    fn reach_optimality(&mut self) -> Result<Settled, Halt> {
        let (evidence, model) = (self.evidence, self.evidence.model);
        loop {
            let point = regular(self.basis.point(None, evidence.pace)?)?;
            let duals = regular(self.basis.duals(model, None, evidence.pace)?)?;
            let reduced = Reduced::new(&evidence, &duals)?;
            let sign = |column| reduced.sign(Some(model.costs()), column);
            let Some(&(entering, rising)) =
                movers(&self.basis, &evidence, &duals, sign, model.sense() == Sense::Maximize)?.first()
            else {
                return Ok(Settled::Optimal { point, duals, lines: Array::new() });
            };
            let ray = regular(self.basis.edge(entering, rising, evidence.pace)?)?;
            match first_blocker(&evidence, &point, &ray)? {
                Some((leaving, to_upper)) => self.pivot(entering, leaving, to_upper)?,
                None => return Ok(Settled::Unbounded { point, ray: ray.reduced() }),
            }
        }
    }

    /// From an optimal basis, moves each free nonbasic column or row until something blocks it, which costs nothing.
    /// Gives the directions of those that nothing blocks either way.
    fn reach_vertex(&mut self) -> Result<Array<Vector>, Halt> {
        let (evidence, mut lines) = (self.evidence, Array::new());
        let free = self.basis.statuses.iter().filter(|entry| entry.1 == BasisStatus::Zero);
        for entering in Array::from_iter(free.map(|entry| entry.0)) {
            let point = regular(self.basis.point(None, evidence.pace)?)?;
            let ray = regular(self.basis.edge(entering, true, evidence.pace)?)?;
            let ahead = first_blocker(&evidence, &point, &ray)?;
            match if ahead.is_some() { ahead } else { first_blocker(&evidence, &point, &ray.negated())? } {
                Some((leaving, to_upper)) => self.pivot(entering, leaving, to_upper)?,
                None => lines.push(ray.reduced()),
            }
        }
        Ok(lines)
    }
}
