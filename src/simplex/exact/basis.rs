//! A basis in exact arithmetic: its point, its duals, and its rows and columns of the tableau.
//!
//! Basic rows drop out, which leaves a square integer system of the tight rows' numerators on the basic columns.
//! Each solve first tries to recognise the answer in a float guess, and lifts it if that fails.

use std::cell::Cell;

use crate::arith::{Expired, IBig, Lookup, Pace, Rational, UBig, Vector, lcm};
use crate::base::Array;
use crate::certificate::{Evidence, Multipliers};
use crate::control::Statistics;
use crate::linalg::Deficiency;
use crate::linalg::exact::{IntegerMatrix, Side};
use crate::model::{BasisStatus, Bounds, Constraint, Model, Row, RowKey, SparseBasis};

/// Float values of columns or of row multipliers.
pub(in crate::simplex) type Guess<'a> = Option<&'a dyn Fn(Constraint) -> f64>;

/// A solve gives `None` if the basis is singular.
type Solved<T> = Result<Option<T>, Expired>;

pub(in crate::simplex) struct ExactBasis {
    /// Every status names a bound that exists.
    pub statuses: SparseBasis,
    /// The basic columns, increasing.
    columns: Array<u32>,
    tight: Array<(RowKey, Row)>,
    matrix: IntegerMatrix,
    /// The values of the nonbasic columns, and what the basic ones must add to each tight row's numerators.
    resting: Vector,
    rhs: Vector,
    point: Option<Vector>,
    duals: Option<Multipliers>,
    /// The solves by recognition and by lifting that are not yet counted.
    solves: Cell<(u64, u64)>,
}

fn value_at(bounds: &Bounds, status: BasisStatus) -> Rational {
    match status {
        BasisStatus::Lower => bounds.lower.clone(),
        BasisStatus::Upper => bounds.upper.clone(),
        BasisStatus::Basic | BasisStatus::Zero => None,
    }
    .unwrap_or_default()
}

impl ExactBasis {
    /// `off_zero` holds every column whose lower bound is not 0. Rows that are not known are taken as gone.
    pub fn new(evidence: &Evidence<'_>, basis: &SparseBasis, off_zero: &[u32]) -> Result<Self, Expired> {
        let model = evidence.model;
        let unlisted = off_zero.iter().map(|&column| column as usize).filter(|&column| !model.lowers().is_zero(column));
        let mut statuses = basis.clone();
        statuses.extend(unlisted.map(|column| (Constraint::Column(column), BasisStatus::Lower)));
        statuses.sort_by_key(|entry| entry.0);
        statuses.dedup_by_key(|entry| entry.0);
        let (mut columns, mut resting, mut tight, mut sides) = (Array::new(), Array::new(), Array::new(), Array::new());
        statuses.retain_mut(|(constraint, status)| match *constraint {
            Constraint::Column(column) if *status == BasisStatus::Basic => {
                columns.push(column as u32);
                true
            }
            Constraint::Column(column) => {
                let bounds = model.bounds_at(column);
                *status = status.within(&bounds);
                resting.push((column, value_at(&bounds, *status)));
                true
            }
            Constraint::Row(key) => evidence.row(key).filter(|_| *status != BasisStatus::Basic).is_some_and(|row| {
                *status = status.within(row.sides());
                tight.push((key, row.clone()));
                sides.push(value_at(row.sides(), *status));
                true
            }),
        });
        let resting = Vector::from_entries(resting);

        // One pass over each tight row serves both the matrix and the right-hand side.
        let basic = columns.iter().enumerate().map(|(at, &column)| (column, Ok(at)));
        let mut roles: Array<_> =
            basic.chain(resting.entries().map(|(column, value)| (column as u32, Err(value)))).collect();
        roles.sort_by_key(|role| role.0);
        let support: Array<u32> = roles.iter().map(|role| role.0).collect();
        let (lookup, mut matrix) = (Lookup::new(&support), IntegerMatrix::new(columns.len()));
        let denominator = sides.iter().fold(resting.denominator().clone(), |common, side| lcm(&common, &side.bottom()));
        let (mut rhs, resting_scale) = (Array::new(), &denominator / resting.denominator());
        for (index, ((_, row), side)) in tight.iter().zip(sides).enumerate() {
            evidence.pace.poll()?;
            let (terms, mut used) = (row.terms(), IBig::ZERO);
            matrix.add_row();
            lookup.meet(row.columns(), |place, at| match roles[at].1 {
                Ok(column) => matrix.put(column, terms.numerator(place)),
                Err(value) => used += terms.numerator(place) * value,
            });
            rhs.push((
                index,
                side.top() * (&denominator / side.bottom()) * terms.denominator() - used * &resting_scale,
            ));
        }
        let rhs = Vector::from_numerators(rhs, denominator);
        Ok(Self { statuses, columns, tight, matrix, resting, rhs, point: None, duals: None, solves: Cell::default() })
    }

    pub fn status(&self, constraint: Constraint) -> BasisStatus {
        let usual = if matches!(constraint, Constraint::Row(_)) { BasisStatus::Basic } else { BasisStatus::Lower };
        self.statuses.binary_search_by_key(&constraint, |entry| entry.0).map_or(usual, |at| self.statuses[at].1)
    }

    /// Adds the solves since the last call to the statistics.
    pub fn count(&self, statistics: &mut Statistics) {
        let (recognized, lifted) = self.solves.take();
        statistics.reconstructions += recognized;
        statistics.liftings += lifted;
    }

    /// For a basis that came from a regular one by an exact pivot.
    pub fn factor_regular(&self, pace: &Pace) -> Result<(), Expired> {
        self.matrix.factor_regular(pace)
    }

    /// A regular basis that keeps as much of this one as it can, unless this one is regular.
    pub fn repaired(&self, pace: &Pace) -> Result<Option<SparseBasis>, Expired> {
        let Deficiency { columns, rows } = self.matrix.factor(pace)?;
        let columns = columns.into_iter().map(|at| Constraint::Column(self.columns[at] as usize));
        let dropped: Array<_> = columns.chain(rows.into_iter().map(|at| Constraint::Row(self.tight[at].0))).collect();
        let kept = self.statuses.iter().filter(|entry| dropped.binary_search(&entry.0).is_err());
        Ok((!dropped.is_empty()).then(|| kept.copied().collect()))
    }

    fn recognize(&self, side: Side, rhs: &Vector, guess: Guess<'_>) -> Option<Vector> {
        let guess = guess.filter(|_| self.columns.len() == self.tight.len())?;
        let of_numerators =
            |(key, row): &(RowKey, Row)| guess(Constraint::Row(*key)) / row.terms().denominator().to_f64().value();
        let values: Array<f64> = match side {
            Side::Plain => self.columns.iter().map(|&j| guess(Constraint::Column(j as usize))).collect(),
            Side::Transposed => self.tight.iter().map(of_numerators).collect(),
        };
        self.matrix.recognize(side, rhs, &values)
    }

    fn tally(&self, recognized: u64, lifted: u64) {
        self.solves.update(|solves| (solves.0 + recognized, solves.1 + lifted));
    }

    fn solve(&self, side: Side, rhs: &Vector, guess: Guess<'_>, pace: &Pace) -> Solved<Vector> {
        if let Some(x) = self.recognize(side, rhs, guess) {
            self.tally(1, 0);
            return Ok(Some(x));
        }
        if self.matrix.factor(pace)? != Deficiency::default() {
            return Ok(None);
        }
        self.tally(0, 1);
        self.matrix.lift(side, rhs, pace).map(Some)
    }

    /// Finds the point and the duals for when they are asked. Where both have to be lifted, that is less work together.
    pub fn solve_both(&mut self, model: &Model, guesses: [Guess<'_>; 2], pace: &Pace) -> Result<(), Expired> {
        if self.point.is_some() || self.duals.is_some() {
            return Ok(());
        }
        if let Some(basic) = self.recognize(Side::Plain, &self.rhs, guesses[0]) {
            self.tally(1, 0);
            self.point = Some(self.joined(&self.resting, basic));
            return Ok(());
        }
        let costs = self.basic_costs(|column| model.cost_at(column));
        if let Some(weights) = self.recognize(Side::Transposed, &costs, guesses[1]) {
            self.tally(1, 0);
            self.duals = Some(self.multipliers(weights));
        } else if self.matrix.factor(pace)? == Deficiency::default() {
            self.tally(0, 2);
            let [basic, weights] = self.matrix.lift_both(&self.rhs, &costs, pace)?;
            (self.point, self.duals) = (Some(self.joined(&self.resting, basic)), Some(self.multipliers(weights)));
        }
        Ok(())
    }

    /// The vector that is `resting` off the basis, and `basic` on it.
    fn joined(&self, resting: &Vector, basic: Vector) -> Vector {
        let denominator = lcm(basic.denominator(), resting.denominator());
        let (own, other) = (&denominator / basic.denominator(), &denominator / resting.denominator());
        let basic = basic.into_entries().map(|(at, numerator)| (self.columns[at] as usize, numerator * &own));
        Vector::from_numerators(
            basic.chain(resting.entries().map(|(j, numerator)| (j, numerator * &other))),
            denominator,
        )
    }

    /// The point that has these values in the basic columns, and the others where they rest.
    pub fn with_resting(&self, basic: &Vector) -> Vector {
        basic.plus_multiple(&Rational::ONE, &self.resting)
    }

    /// The vector that is `resting` off the basis, and solves the system for `rhs` on it.
    fn complete(&self, resting: &Vector, rhs: &Vector, guess: Guess<'_>, pace: &Pace) -> Solved<Vector> {
        Ok(self.solve(Side::Plain, rhs, guess, pace)?.map(|basic| self.joined(resting, basic)))
    }

    pub fn point(&mut self, guess: Guess<'_>, pace: &Pace) -> Solved<Vector> {
        if self.point.is_none() {
            self.point = self.complete(&self.resting, &self.rhs, guess, pace)?;
        }
        Ok(self.point.clone())
    }

    /// How the columns change as a nonbasic column or a tight row rises by 1, or falls.
    pub fn edge(&self, entering: Constraint, rising: bool, pace: &Pace) -> Solved<Vector> {
        let sign = IBig::from(if rising { 1 } else { -1 });
        let change = |(key, row): &(RowKey, Row)| match entering {
            Constraint::Row(moved) => {
                if moved == *key {
                    &sign * row.terms().denominator()
                } else {
                    IBig::ZERO
                }
            }
            Constraint::Column(j) => {
                row.columns().binary_search(&(j as u32)).map_or(IBig::ZERO, |at| -&sign * row.terms().numerator(at))
            }
        };
        let moved = if let Constraint::Column(column) = entering { Some((column, sign.clone())) } else { None };
        let rhs = Vector::from_numerators(self.tight.iter().map(change).enumerate(), UBig::ONE);
        self.complete(&Vector::from_numerators(moved, UBig::ONE), &rhs, None, pace)
    }

    /// Multipliers y on the tight rows with `(Aᵀy)_j = cost(j)` on every basic column j.
    pub fn prices(&self, cost: impl Fn(usize) -> Rational, guess: Guess<'_>, pace: &Pace) -> Solved<Multipliers> {
        Ok(self.solve(Side::Transposed, &self.basic_costs(cost), guess, pace)?.map(|weights| self.multipliers(weights)))
    }

    fn basic_costs(&self, cost: impl Fn(usize) -> Rational) -> Vector {
        Vector::from_entries(self.columns.iter().map(|&column| cost(column as usize)).enumerate())
    }

    /// From the `weights` of the tight rows' numerators.
    fn multipliers(&self, weights: Vector) -> Multipliers {
        let (denominator, tight) = (weights.denominator().clone(), &self.tight);
        let entries = weights.into_entries().map(|(at, w)| (tight[at].0, w * tight[at].1.terms().denominator()));
        Multipliers::from_numerators(entries, denominator)
    }

    pub fn duals(&mut self, model: &Model, guess: Guess<'_>, pace: &Pace) -> Solved<Multipliers> {
        if self.duals.is_none() {
            self.duals = self.prices(|column| model.cost_at(column), guess, pace)?;
        }
        Ok(self.duals.clone())
    }

    /// The multipliers y of the tableau row of something basic. With `z = −Aᵀy`, it has coefficient 1 there.
    pub fn tableau_row(&self, evidence: &Evidence<'_>, basic: Constraint, guess: Guess<'_>) -> Solved<Multipliers> {
        let own_row = if let Constraint::Row(key) = basic { evidence.row(key).map(|row| (key, row)) } else { None };
        let cost = |column| match own_row {
            Some((_, row)) => -row.coefficient(column),
            None => Rational::from(-i64::from(basic == Constraint::Column(column))),
        };
        Ok(self.prices(cost, guess, evidence.pace)?.map(|y| {
            let own = own_row.map(|(key, _)| (key, y.denominator().clone().into()));
            Multipliers::from_numerators(
                y.numerators().map(|(key, n)| (key, n.clone())).chain(own),
                y.denominator().clone(),
            )
        }))
    }
}
