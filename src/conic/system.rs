//! A system of rows, and the problems that can be put to it.

use std::time::Instant;

use super::answer::{Answer, ConicClaim, Outcome};
use super::caller::{Books, Caller, Space};
use super::check::{ConicEvidence, Problem};
use super::known_row::KnownRow;
use super::run::Run;
use crate::arith::{Interrupt, Pace, Rational, Vector};
use crate::base::{Array, Error, Result, array, check_index, check_size, fallibly};
use crate::control::{Halt, Options, Statistics, StopReason};
use crate::geometric::{
    Alternative, MAX_DIMENSION, Minimum, MinimumRatio, Ratio, log_rational, too_many_dimensions, validity,
};
use crate::model::{Row, check_number};
use crate::oracle::Oracle;

/// The most bits of an ε or a radius. The work grows with their square or worse.
const MAX_ACCURACY_BITS: usize = 1 << 16;

/// Linear inequalities in a number of free variables: those stated, and those that oracles have returned so far.
///
/// The system is a cone when every side is 0. Each problem takes an oracle for the rows that are not known yet, or
/// `None` if there are none, and keeps the rows that it learns. A call that fails keeps none, and one after a stop starts anew from
/// the rows. Of the [`Options`], only `inner_method`, `practical_cuts`, `threads` and the limits on time, calls, iterations and memory
/// apply.
#[derive(Debug)]
pub struct System {
    dimension: usize,
    rows: Array<KnownRow>,
    options: Options,
    interrupt: Interrupt,
    statistics: Statistics,
    witness: Array<usize>,
}

/// The clone has its own interrupt.
impl Clone for System {
    fn clone(&self) -> Self {
        let (rows, options, statistics) = (self.rows.clone(), self.options.clone(), self.statistics.clone());
        Self { rows, options, statistics, witness: self.witness.clone(), interrupt: Interrupt::default(), ..*self }
    }
}

impl System {
    /// The whole space of this many variables, at most [`MAX_DIMENSION`].
    pub fn new(dimension: usize) -> Result<Self> {
        if dimension > MAX_DIMENSION {
            return Err(too_many_dimensions(dimension));
        }
        let (options, interrupt, statistics) = Default::default();
        Ok(Self { dimension, rows: Array::new(), options, interrupt, statistics, witness: Array::new() })
    }

    /// Becomes the whole space of this many variables, and keeps its options and its interrupt.
    pub fn reset(&mut self, dimension: usize) -> Result<()> {
        *self = Self { options: self.options.clone(), interrupt: self.interrupt.clone(), ..Self::new(dimension)? };
        Ok(())
    }

    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// States a row, and gives its number.
    pub fn add_row(&mut self, row: Row) -> Result<usize> {
        self.add(KnownRow { row, tag: 0, is_strict: false })
    }

    /// States a row with one side that must hold strictly, and gives its number. Strictness counts in
    /// [`System::strong_feasibility`], [`System::approximate_dual`], [`System::feasibility`] and
    /// [`System::approximate_farkas`]. The other problems are about the closure.
    pub fn add_strict_row(&mut self, row: Row) -> Result<usize> {
        self.add(KnownRow { row, tag: 0, is_strict: true })
    }

    fn add(&mut self, known: KnownRow) -> Result<usize> {
        known.row.check_columns(self.dimension)?;
        if let Some(fault) = known.fault() {
            return Err(Error::Argument(format!("the row {fault}")));
        }
        fallibly(|| {
            self.rows.push(known);
            Ok(self.rows.len() - 1)
        })
    }

    /// The known rows by number, in the order in which they came. Multipliers refer to these numbers.
    pub fn rows(&self) -> &[KnownRow] {
        &self.rows
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to be changed.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// A handle that stops this system's problems from any thread.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// The statistics of the last problem.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The rows that made the last problem lower its estimate of δ for the last time, if any did. They are independent,
    /// and their δ is at most 2 to the statistic `log2_delta_witness`. For a polyhedron they count with their sides,
    /// and `t >= 0` may belong with them.
    pub fn witness(&self) -> &[usize] {
        &self.witness
    }

    fn check_vector(&self, vector: &Vector) -> Result<()> {
        let check = |(column, value)| check_index("column", column, self.dimension).and(check_number(&value));
        fallibly(|| vector.iter().try_for_each(check))
    }

    fn check_conic(&self) -> Result<()> {
        match self.rows.iter().position(|known| !known.is_conic()) {
            Some(row) => Err(Error::Argument(format!("row {row} has a side other than 0, so the system is no cone"))),
            None => Ok(()),
        }
    }

    /// Has `find` make a claim about `problem`, and checks it.
    fn run(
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
        let (start, stated, pace) = (Instant::now(), self.rows.len(), self.options.pace(Some(self.interrupt.clone())));
        (self.statistics, self.witness) = Default::default();
        let ending = fallibly(|| {
            let Self { dimension, rows, options, statistics, .. } = self;
            let books = Books { dimension: *dimension, rows, options, statistics };
            let (caller, rows) = Caller::new(books, oracle, problem, space, pace);
            Run::new(caller, rows).conclude(find)
        });
        self.statistics.solver_seconds = start.elapsed().as_secs_f64() - self.statistics.oracle_seconds;
        let answer;
        (answer, self.witness) = ending.inspect_err(|_| self.rows.truncate(stated))?;
        if answer.stop_reason() == Some(StopReason::Interrupt) {
            self.interrupt.clear();
        }
        Ok(answer)
    }
}

/// The problems on a cone: Theorem 1.3, maximum support, and APPROX-CONIC-DUAL. Their queries are rays, since a point of a
/// cone has no scale.
impl System {
    /// Strong conic feasibility (Theorem 1.3 i): is there a point of the cone at which row `first` is not tight?
    ///
    /// - [`Outcome::Feasible`]: such a point. It satisfies any other strict row strictly too.
    /// - [`Outcome::Infeasible`]: multipliers whose rows sum to 0, one of them on a strict row. If `first` has one, as
    ///   it does when no other row is strict, it is 1, or −1 for an upper side.
    pub fn strong_feasibility(&mut self, first: usize, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        check_index("row", first, self.rows.len())?;
        if let Some(fault) = (KnownRow { is_strict: true, ..self.rows[first].clone() }).fault() {
            return Err(Error::Argument(format!("row {first} {fault}")));
        }
        self.run(Problem::Feasibility { first: Some(first) }, Space::Cone, oracle, |run| {
            let mut claim = run.find_point()?.map_or_else(|claim| claim, |point| run.feasible(&point));
            if let Some(size) = claim.multipliers.iter().find(|entry| entry.0 == first).map(|entry| entry.1.abs()) {
                claim.multipliers.iter_mut().for_each(|entry| entry.1 = &entry.1 / &size);
            }
            Ok(claim)
        })
    }

    /// Conic validity (Theorem 1.3 ii): is `cost · x >= 0` on all of the cone?
    ///
    /// - [`Outcome::Valid`]: multipliers on independent rows, which sum to `cost`.
    /// - [`Outcome::Invalid`]: a ray of the cone with `cost · ray < 0`.
    pub fn validity(&mut self, cost: &Vector, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.check_vector(cost)?;
        self.run(Problem::Validity { cost, has_value: false }, Space::Cone, oracle, |run| run.validity(cost))
    }

    /// Conic minimum ratio (Theorem 1.3 iii): the least `cost · x / denominator · x` over the points of the cone with a
    /// positive denominator. `proof` holds multipliers of known rows that sum to `denominator`.
    ///
    /// - [`Outcome::Optimal`]: a point, its value, and multipliers that sum to `cost − value * denominator`.
    /// - [`Outcome::Infeasible`]: multipliers that sum to `−denominator`.
    /// - [`Outcome::Unbounded`]: a point with a positive denominator, and a ray with `denominator · ray = 0` and
    ///   `cost · ray < 0`.
    /// - [`Outcome::Stopped`]: the best point so far and its value, if there is one.
    pub fn minimum_ratio(
        &mut self,
        cost: &Vector,
        denominator: &Vector,
        proof: &[(usize, Rational)],
        oracle: Option<&mut (dyn Oracle + '_)>,
    ) -> Result<Answer> {
        self.check_vector(cost)?;
        self.check_vector(denominator)?;
        fallibly(|| self.check_proof(denominator, proof))?;
        self.run(Problem::Ratio { cost, denominator }, Space::Cone, oracle, |run| {
            let (cost, cost_scale) = run.embedding().form(cost);
            let (denominator, scale) = run.embedding().form(denominator);
            let start = match run.on_cone(|cone| validity(cone, denominator.negated()))? {
                Alternative::Point(point) => Ratio::new(cost, denominator, run.combination(proof, &scale), point),
                Alternative::Proof(proof) => {
                    return Ok(ConicClaim::with_multipliers(
                        Outcome::Infeasible,
                        run.multipliers(&proof, &(Rational::ONE / scale)),
                    ));
                }
            };
            Ok(match run.on_cone(|cone| MinimumRatio::new(start).solve(cone))? {
                Minimum::Attained { point, duals } => ConicClaim {
                    multipliers: run.multipliers(&duals, &(Rational::ONE / cost_scale)),
                    ..ConicClaim::with_point(Outcome::Optimal, run.vector(&point))
                },
                Minimum::Unbounded { point, ray } => ConicClaim {
                    ray: Some(run.vector(&ray)),
                    ..ConicClaim::with_point(Outcome::Unbounded, run.vector(&point))
                },
            })
        })
    }

    /// Maximum support, which always ends as [`Outcome::Feasible`] unless it is stopped.
    ///
    /// The point is in the cone's relative interior, so it is tight only on the implicit equalities. The multipliers
    /// sum to 0, which proves their rows to be such equalities, and those rows span all the others. The answer also has
    /// the cone's dimension, and that many points which span it.
    pub fn maximum_support(&mut self, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.run(Problem::Interior { is_affine: false }, Space::Cone, oracle, |run| run.interior(Array::new()))
    }

    /// APPROX-CONIC-DUAL, by the option `inner_method`. The cone need not be polyhedral. It holds 0 unless a row is
    /// strict.
    ///
    /// - [`Outcome::Feasible`]: a point.
    /// - [`Outcome::NearlyInfeasible`]: multipliers λ with `‖Σ λ_i a_i‖ < epsilon` and `Σ |λ_i| ‖a_i‖ >= 1`.
    pub fn approximate_dual(&mut self, epsilon: &Rational, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        let accuracy = -log_positive("epsilon", epsilon)?;
        let problem = Problem::Approximate { radius: &Rational::ONE, epsilon };
        self.run(problem, Space::Cone, oracle, |run| run.approximate(problem, accuracy))
    }

    fn check_proof(&self, denominator: &Vector, proof: &[(usize, Rational)]) -> Result<()> {
        proof.iter().try_for_each(|(row, value)| check_index("row", *row, self.rows.len()).and(check_number(value)))?;
        let evidence =
            ConicEvidence { dimension: self.dimension, rows: &self.rows, accepted: None, pace: &Pace::default() };
        let nonzero: Array<_> = proof.iter().filter(|(_, value)| !value.is_zero()).cloned().collect();
        let complaint = match evidence.weigh(&nonzero) {
            Err(flaw) => flaw.to_string(),
            Ok((sum, _)) => match sum.plus_multiple(&-Rational::ONE, denominator).indices().first() {
                Some(column) => format!("the rows' sum differs from it in column {column}"),
                None => return Ok(()),
            },
        };
        Err(Error::Argument(format!("the proof does not give the denominator: {complaint}")))
    }
}

/// The problems on rows with any sides: Theorem 1.1 (i) and (ii), the relative interior, and Definition 2.
impl System {
    /// Theorem 1.1 (i), with an oracle that is shown points only.
    ///
    /// - [`Outcome::Feasible`]: a point of the polyhedron.
    /// - [`Outcome::Infeasible`]: Farkas multipliers. Their rows sum to 0, and their sides
    ///   to more than 0, or to 0 with a strict row among them.
    pub fn feasibility(&mut self, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.run(Problem::Feasibility { first: None }, Space::Polyhedron, oracle, |run| {
            Ok(run.find_point()?.map_or_else(|claim| claim, |point| run.feasible(&point)))
        })
    }

    /// Theorem 1.1 (ii) for minimising `cost`, with an oracle that is shown rays only. The sides of its rows have no
    /// bearing on the search.
    ///
    /// - [`Outcome::Valid`]: a dual feasible solution, which is multipliers that sum to `cost`,
    ///   and as its value the lower bound that they prove.
    /// - [`Outcome::Invalid`]: a ray of the recession cone with `cost · ray < 0`.
    pub fn dual_feasibility(&mut self, cost: &Vector, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.check_vector(cost)?;
        self.run(Problem::Validity { cost, has_value: true }, Space::Recession, oracle, |run| run.validity(cost))
    }

    /// Maximum support for a polyhedron, with an oracle that is shown points only.
    ///
    /// - [`Outcome::Feasible`]: a point of the relative interior, the dimension, and one more
    ///   spanning point than that. The multipliers' rows and sides sum to 0, so those rows are implicit equalities, and
    ///   they define the affine hull.
    /// - [`Outcome::Infeasible`]: Farkas multipliers.
    pub fn relative_interior(&mut self, oracle: Option<&mut (dyn Oracle + '_)>) -> Result<Answer> {
        self.run(Problem::Interior { is_affine: true }, Space::Polyhedron, oracle, |run| match run.find_point()? {
            Ok(point) => {
                run.set_anchor(point.clone());
                run.interior(array![point])
            }
            Err(infeasible) => Ok(infeasible),
        })
    }

    /// Definition 2, for any convex set whose oracle returns valid rows. It is shown points only, with no coordinate
    /// larger than `2 * radius`.
    ///
    /// - [`Outcome::Feasible`]: a point of the set, which need not be in the ball.
    /// - [`Outcome::NearlyInfeasible`]: multipliers λ with `Σ |λ_i| ‖a_i‖ >= 1` and
    ///   `radius * ‖Σ λ_i a_i‖ − Σ λ_i side_i < epsilon`, so that the set's part of the ball holds no ball of radius
    ///   `epsilon`.
    /// - [`Outcome::Infeasible`]: a multiplier on a row such as `0 >= 1`.
    pub fn approximate_farkas(
        &mut self,
        radius: &Rational,
        epsilon: &Rational,
        oracle: Option<&mut (dyn Oracle + '_)>,
    ) -> Result<Answer> {
        let shift = log_positive("radius", radius)?.ceil();
        // Dropping the box's multipliers leaves at least 1 / (8 √n) of the mass, and doubles the residual at most.
        let accuracy = shift - log_positive("epsilon", epsilon)? + (self.dimension.max(1) as f64).log2() / 2.0 + 4.0;
        let problem = Problem::Approximate { radius, epsilon };
        self.run(problem, Space::Boxed(shift as isize), oracle, |run| run.approximate(problem, accuracy))
    }
}

/// The binary logarithm of an argument that must be positive.
fn log_positive(name: &str, value: &Rational) -> Result<f64> {
    if value.sign().is_le() {
        return Err(Error::Argument(format!("{name} must be positive, not {}", value.to_decimal(17))));
    }
    let log = fallibly(|| Ok(log_rational(value)))?;
    check_size(&format!("bits in the exponent of {name}"), log.abs() as usize, MAX_ACCURACY_BITS).map(|()| log)
}
