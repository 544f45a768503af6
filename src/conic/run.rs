//! One problem from start to end: the caller's oracle as the source of a cone, the limits, and the final check.

use std::time::Instant;

use super::answer::{Answer, ConicClaim, Outcome};
use super::check::{ConicEvidence, ConicFlaw, Problem, violates};
use super::{KnownRow, System};
use crate::arith::{IBig, Pace, Rational, Vector};
use crate::base::{Array, Error, Result, array};
use crate::control::{Halt, Statistics, StopReason};
use crate::geometric::{Combination, Cone, ConeOracle, Embedding, Rows, Stop, Tally, too_many_dimensions};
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

/// Asks the caller's oracle, and holds it to its contract.
struct Caller<'a, 'o> {
    system: &'a mut System,
    oracle: Option<&'a mut (dyn Oracle + 'o)>,
    problem: Problem<'a>,
    space: Space,
    /// The box's rows have no number.
    embedding: Embedding<Option<usize>>,
    pace: Pace,
    /// The latest accepted queries, which include all that an answer can hold.
    accepted: Array<Vector>,
    /// A point of the polyhedron that is added to each ray, for an oracle that is shown points only.
    anchor: Option<Array<IBig>>,
    halt: Option<Halt>,
}

pub(super) struct Run<'a, 'o> {
    caller: Caller<'a, 'o>,
    rows: Rows,
    record: Tally,
}

impl Caller<'_, '_> {
    fn embed(&mut self, rows: &mut Rows, number: usize) {
        let known = &self.system.rows[number];
        self.embedding.add_row(rows, Some(number), &known.row, self.problem.is_strict(number, known));
    }

    fn vector(&self, point: &[IBig]) -> Vector {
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
        let (is_ray, System { dimension, options, statistics, .. }) = (self.is_ray(), &mut *self.system);
        let mut cuts = Cuts::new(*dimension);
        let Some(oracle) = &mut self.oracle else { return Ok((Verdict::Accept, cuts)) };
        if options.oracle_call_limit.is_some_and(|limit| statistics.oracle_calls >= limit) {
            return Err(Halt::Stopped(StopReason::OracleCallLimit));
        }
        (statistics.oracle_calls, statistics.exact_oracle_calls) =
            (statistics.oracle_calls + 1, statistics.oracle_calls + 1);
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
        if !self.system.rows.iter().any(|other| other.is_strict == known.is_strict && other.row == known.row) {
            self.system.rows.push(known);
            self.system.statistics.oracle_rows += 1;
            self.embed(rows, self.system.rows.len() - 1);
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
                if self.accepted.len() > self.system.dimension + 1 {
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

    fn evidence(&self) -> ConicEvidence<'_> {
        let accepted = self.oracle.is_some().then_some(&self.accepted[..]);
        ConicEvidence { dimension: self.system.dimension, rows: &self.system.rows, accepted, pace: &self.pace }
    }
}

impl ConeOracle for Caller<'_, '_> {
    fn accepts(&mut self, point: &[IBig], rows: &mut Rows) -> Result<bool, Stop> {
        self.judge(point, rows).map_err(|halt| self.keep(halt))
    }

    fn before_cut(&mut self, _: &mut Rows) -> Result<(), Stop> {
        if self.system.options.iteration_limit.is_some_and(|limit| self.system.statistics.iterations >= limit) {
            return Err(self.keep(Halt::Stopped(StopReason::IterationLimit)));
        }
        self.system.statistics.iterations += 1;
        Ok(())
    }
}

impl Run<'_, '_> {
    /// Solves `task` on the cone.
    pub fn on_cone<T>(&mut self, task: impl FnOnce(&mut Cone<'_>) -> Result<T, Stop>) -> Result<T, Halt> {
        let Self { caller, rows, record } = self;
        let (dimension, method, pace) =
            (caller.embedding.dimension(), caller.system.options.inner_method, caller.pace.clone());
        task(&mut Cone { dimension, rows, source: caller, method, pace: &pace, record }).map_err(|stop| match stop {
            Stop::Expired(reason) => reason.into(),
            Stop::Dimension(dimension) => too_many_dimensions(dimension).into(),
            Stop::Source => caller.halt.take().expect("the reason was kept"),
        })
    }

    pub fn embedding(&self) -> &Embedding<Option<usize>> {
        &self.caller.embedding
    }

    pub fn evidence(&self) -> ConicEvidence<'_> {
        self.caller.evidence()
    }

    /// What the oracle was shown for this point of the cone.
    pub fn vector(&self, point: &[IBig]) -> Vector {
        self.caller.vector(point)
    }

    pub fn set_anchor(&mut self, point: Array<IBig>) {
        self.caller.anchor = Some(point);
    }

    /// `factor` times the multipliers, on the system's own rows.
    pub fn multipliers(&self, combination: &Combination, factor: &Rational) -> Array<(usize, Rational)> {
        self.embedding().multipliers(combination).filter_map(|(row, value)| Some((row?, value * factor))).collect()
    }

    /// The reverse of [`Run::multipliers`].
    pub fn combination(&self, multipliers: &[(usize, Rational)], factor: &Rational) -> Combination {
        let halves = self.rows.all().filter_map(|half| Some((half, self.embedding().origin(half)?)));
        let weigh = |(half, (row, multiple)): (_, &(Option<usize>, Rational))| {
            let own =
                multipliers.iter().filter(|(number, value)| Some(*number) == *row && value.sign() == multiple.sign());
            (half, own.map(|(_, value)| value).sum::<Rational>() * factor / multiple)
        };
        halves.map(weigh).collect()
    }

    /// A stop as an answer. A ratio problem shows its best point: the last that was accepted with a denominator.
    fn stopped(&mut self, reason: StopReason) -> Result<Answer, ConicFlaw> {
        self.caller.pace = Pace::default();
        let claim = |point: Option<&Vector>| ConicClaim {
            point: point.cloned(),
            stop_reason: Some(reason),
            ..ConicClaim::new(Outcome::Stopped)
        };
        let check = |point| self.evidence().check(self.caller.problem, claim(point));
        let candidates = self.caller.accepted.iter().rev().take(2);
        candidates.filter_map(|point| check(Some(point)).ok()).next().map_or_else(|| check(None), Ok)
    }
}

impl System {
    /// Has `find` make a claim about `problem`, and checks it.
    pub(super) fn run(
        &mut self,
        problem: Problem<'_>,
        space: Space,
        oracle: Option<&mut (dyn Oracle + '_)>,
        find: impl FnOnce(&mut Run<'_, '_>) -> Result<ConicClaim, Halt>,
    ) -> Result<Answer> {
        self.options.check()?;
        if space == Space::Cone {
            self.check_conic()?;
        }
        let (start, stated) = (Instant::now(), self.rows.len());
        let (mut embedding, mut rows) = match space {
            Space::Cone | Space::Recession => Embedding::recession(self.dimension),
            Space::Polyhedron => Embedding::homogeneous(array![0; self.dimension]),
            Space::Boxed(shift) => Embedding::homogeneous(array![shift; self.dimension]),
        };
        if let Space::Boxed(shift) = space {
            let radius = Rational::dyadic(IBig::ONE, shift as i64);
            for column in 0..self.dimension {
                let unit = Vector::from_entries([(column, Rational::ONE)]);
                embedding.add_form(&mut rows, None, &unit, &Bounds::between(-&radius, &radius), false);
            }
        }
        self.statistics = Statistics::default();
        let pace = self.options.pace(Some(self.interrupt.clone()));
        let caller = Caller {
            system: self,
            oracle,
            problem,
            space,
            embedding,
            pace,
            accepted: Array::new(),
            anchor: None,
            halt: None,
        };
        let mut run = Run { caller, rows, record: Tally::default() };
        (0..stated).for_each(|number| run.caller.embed(&mut run.rows, number));

        let checked = find(&mut run).and_then(|claim| run.evidence().check(problem, claim).map_err(Halt::from));
        let answer = match checked {
            Err(Halt::Stopped(reason)) => run.stopped(reason).map_err(Halt::from),
            other => other,
        };
        let Run { caller, record, .. } = run;
        let origin = |&row| caller.embedding.origin(row)?.0;
        let witness = record.witness.iter().flat_map(|witness| &witness.rows).filter_map(origin).collect();
        record.report(&mut self.statistics);
        self.statistics.solver_seconds = start.elapsed().as_secs_f64() - self.statistics.oracle_seconds;
        self.witness = if answer.is_ok() { witness } else { Array::new() };
        let answer = answer.map_err(Halt::into_error).inspect_err(|_| self.rows.truncate(stated))?;
        if answer.stop_reason() == Some(StopReason::Interrupt) {
            self.interrupt.clear();
        }
        Ok(answer)
    }
}

impl From<ConicFlaw> for Halt {
    fn from(flaw: ConicFlaw) -> Self {
        match flaw {
            ConicFlaw::Expired(reason) => reason.into(),
            _ => Error::Internal(format!("the checker refused a conic answer: {flaw}")).into(),
        }
    }
}
