//! The caller's oracle as the oracle of a cone, held to its contract and to the limits.

use std::time::Instant;

use super::check::{ConicEvidence, Problem, violates};
use super::known_row::KnownRow;
use crate::arith::{IBig, Pace, Rational, Vector};
use crate::base::{Array, Error, Result, array, keep_headroom};
use crate::control::{Halt, Options, Statistics, StopReason};
use crate::geometric::{ConeOracle, Embedding, Rows, Stop};
use crate::model::Bounds;
use crate::oracle::{Cuts, Oracle, Query, Verdict};

/// Which cone a problem is solved in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    /// The system itself, whose sides must be 0.
    Cone,
    /// Its recession cone.
    Recession,
    /// The cone over it.
    Polyhedron,
    /// The cone over its part in the box whose radius is 2 to this power.
    Boxed(isize),
}

/// The parts of a system that a problem reads and writes.
pub(super) struct Books<'a> {
    pub dimension: usize,
    pub rows: &'a mut Array<KnownRow>,
    pub options: &'a Options,
    pub statistics: &'a mut Statistics,
}

pub(super) struct Caller<'a, 'o> {
    pub books: Books<'a>,
    oracle: Option<&'a mut (dyn Oracle + 'o)>,
    pub problem: Problem<'a>,
    space: Space,
    /// The box's rows have no number.
    pub embedding: Embedding<Option<usize>>,
    pub pace: Pace,
    /// The latest accepted queries, which include all that an answer can hold.
    pub accepted: Array<Vector>,
    /// A point of the polyhedron that is added to each ray, for an oracle that is shown points only.
    pub anchor: Option<Array<IBig>>,
    pub halt: Option<Halt>,
}

impl<'a, 'o> Caller<'a, 'o> {
    /// With the cone's rows that are known so far.
    pub fn new(
        books: Books<'a>,
        oracle: Option<&'a mut (dyn Oracle + 'o)>,
        problem: Problem<'a>,
        space: Space,
        pace: Pace,
    ) -> (Self, Rows) {
        let (mut embedding, mut rows) = match space {
            Space::Cone | Space::Recession => Embedding::recession(books.dimension),
            Space::Polyhedron => Embedding::homogeneous(array![0; books.dimension]),
            Space::Boxed(shift) => Embedding::homogeneous(array![shift; books.dimension]),
        };
        if let Space::Boxed(shift) = space {
            let radius = Rational::dyadic(IBig::ONE, shift as i64);
            for column in 0..books.dimension {
                let unit = Vector::from_entries([(column, Rational::ONE)]);
                embedding.add_form(&mut rows, None, &unit, &Bounds::between(-&radius, &radius), false);
            }
        }

        let mut caller =
            Self { books, oracle, problem, space, embedding, pace, accepted: Array::new(), anchor: None, halt: None };
        (0..caller.books.rows.len()).for_each(|number| caller.embed(&mut rows, number));
        (caller, rows)
    }

    fn embed(&mut self, rows: &mut Rows, number: usize) {
        let known = &self.books.rows[number];
        self.embedding.add_row(rows, Some(number), &known.row, self.problem.is_strict(number, known));
    }

    pub fn vector(&self, point: &[IBig]) -> Vector {
        match &self.anchor {
            Some(anchor) if self.embedding.is_ray(point) => {
                self.embedding.vector(&point.iter().zip(anchor).map(|(a, b)| a + b).collect::<Array<_>>())
            }
            _ => self.embedding.vector(point),
        }
    }

    fn is_ray(&self) -> bool {
        matches!(self.space, Space::Cone | Space::Recession)
    }

    fn call(&mut self, x: &Vector) -> Result<(Verdict, Cuts), Halt> {
        let (is_ray, Books { dimension, options, statistics, .. }) = (self.is_ray(), &mut self.books);
        let mut cuts = Cuts::new(*dimension);
        let Some(oracle) = &mut self.oracle else { return Ok((Verdict::Accept, cuts)) };
        if options.oracle_call_limit.is_some_and(|limit| statistics.oracle_calls >= limit) {
            return Err(Halt::Stopped(StopReason::OracleCallLimit));
        }
        (statistics.oracle_calls, statistics.exact_oracle_calls) =
            (statistics.oracle_calls + 1, statistics.oracle_calls + 1);
        statistics.centre_queries += 1;
        let start = Instant::now();
        let verdict = oracle.separate(&Query::from_vector(*dimension, x, is_ray), &mut cuts);
        statistics.oracle_seconds += start.elapsed().saturating_sub(cuts.intake).as_secs_f64();
        Ok((verdict?, cuts))
    }

    /// Keeps a row of the oracle's, and tells whether it cuts off `x`.
    fn take_in(&mut self, rows: &mut Rows, place: usize, known: KnownRow, x: &Vector) -> Result<bool, Halt> {
        self.pace.poll()?;
        let is_strict = self.problem.is_strict(usize::MAX, &known);
        let cuts_off = |x: &Vector| violates(&known.row, is_strict, x, self.is_ray());
        let fault = known.fault().or_else(|| {
            if self.space == Space::Cone && !known.is_conic() {
                return Some("has a side other than 0, which no row of a cone has");
            }
            self.accepted.iter().any(cuts_off).then_some("cuts off a point that the oracle accepted earlier")
        });
        if let Some(fault) = fault {
            return Err(Error::Oracle(format!("row {place} of the oracle's answer (tag {}) {fault}", known.tag)).into());
        }
        let separates = cuts_off(x);
        // The query satisfies the known rows, so one that cuts it off is new, but for a repeat within this answer.
        if !self.books.rows.iter().any(|other| other.is_strict == known.is_strict && other.row == known.row) {
            keep_headroom(self.books.rows.len());
            self.books.rows.push(known);
            self.books.statistics.oracle_rows += 1;
            self.embed(rows, self.books.rows.len() - 1);
        }
        Ok(separates)
    }

    fn judge(&mut self, point: &[IBig], rows: &mut Rows) -> Result<bool, Halt> {
        let x = self.vector(point);
        let (verdict, cuts) = self.call(&x)?;
        let mut separated = false;
        for (place, (row, tag, _)) in cuts.rows.into_iter().enumerate() {
            separated |=
                self.take_in(rows, place, KnownRow { row, tag, is_strict: cuts.strict.contains(&place) }, &x)?;
        }
        let complaint = match (verdict, separated) {
            (Verdict::Stop, _) => return Err(Halt::Stopped(StopReason::Oracle)),
            (Verdict::Accept, false) => {
                if self.accepted.len() > self.books.dimension + 1 {
                    self.accepted.remove(0);
                }
                self.accepted.push(x);
                return Ok(true);
            }
            (Verdict::Accept, true) => "accepted a query that one of its own rows cuts off",
            (_, true) => return Ok(false),
            (Verdict::Pass, false) => "passed, but a conic problem needs a decision on every query",
            (_, false) if cuts.strict.is_empty() => "answered SEPARATED, but no row that it added is violated",
            (_, false) => "answered SEPARATED, but no row is violated in a way that counts in this problem",
        };
        Err(Error::Oracle(format!("the oracle {complaint}")).into())
    }

    fn keep(&mut self, halt: Halt) -> Stop {
        self.halt = Some(halt);
        Stop::Source
    }

    pub fn evidence(&self) -> ConicEvidence<'_> {
        let accepted = self.oracle.is_some().then_some(&self.accepted[..]);
        ConicEvidence { dimension: self.books.dimension, rows: self.books.rows, accepted, pace: &self.pace }
    }
}

impl ConeOracle for Caller<'_, '_> {
    fn accepts(&mut self, point: &[IBig], rows: &mut Rows) -> Result<bool, Stop> {
        self.judge(point, rows).map_err(|halt| self.keep(halt))
    }

    fn before_cut(&mut self, _: &mut Rows) -> Result<(), Stop> {
        if self.books.options.iteration_limit.is_some_and(|limit| self.books.statistics.iterations >= limit) {
            return Err(self.keep(Halt::Stopped(StopReason::IterationLimit)));
        }
        self.books.statistics.iterations += 1;
        Ok(())
    }
}
