//! Checking, without solving, that a VIPR certificate proves its claim about a given LP.
//!
//! Three facts make the claim true of the LP and not just of the certificate's own copy: the objectives are equal,
//! each constraint that the certificate starts from follows from a bound or a row of the LP, and each of its points
//! satisfies all of the LP.

use std::fmt;
use std::io::Read;
use std::path::Path;

use super::scanner::Scanner;
use super::{SPELLING, without_constant};
use crate::arith::{Coefficients, IBig, Pace, Rational, Sum, Vector};
use crate::base::{Array, Error, Map, Result};
use crate::certificate::{Claim, check};
use crate::formats::fault::{Fault, quoted};
use crate::formats::input::{DEFAULT_MAX_BYTES, Text, open};
use crate::formats::listing::{Listing, Names};
use crate::model::{Bounds, Row, Sense};

/// What a certificate proves about an LP.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proven {
    /// No point satisfies it.
    Infeasible,
    /// Its optimum lies within these bounds. When minimising, the lower one holds for every feasible point, and some
    /// feasible point reaches the upper one.
    Optimum(Bounds),
}

impl fmt::Display for Proven {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Infeasible => "infeasible",
            Self::Optimum(range) if range.is_equality() => "optimal",
            Self::Optimum(_) => "bounded",
        })
    }
}

/// Checks a certificate against an LP. One that is well formed but proves nothing about it gives [`Error::NotProven`].
pub fn verify_vipr<'a>(path: impl AsRef<Path>, lp: impl Into<Listing<'a>>) -> Result<Proven> {
    let (file, name) = open(path.as_ref())?;
    verify_vipr_from(file, &name, lp)
}

/// As [`verify_vipr`], from a stream that errors call `name`.
pub fn verify_vipr_from<'a>(source: impl Read, name: &str, lp: impl Into<Listing<'a>>) -> Result<Proven> {
    let (text, listing) = (Text::read(source, name, DEFAULT_MAX_BYTES)?.content, lp.into());
    let model = without_constant(listing.model)?;
    let listing = Listing { model: &model, ..listing };
    let mut verifier =
        Verifier { listing, scanner: Scanner::new(&text), columns: Array::new(), objective: None, known: Array::new() };
    verifier.run().map_err(|refusal| match refusal {
        Refusal::Malformed(fault) => fault.in_file(name),
        Refusal::NotProven(Fault { line, cause }) => Error::NotProven { file: name.into(), line, cause },
    })
}

enum Refusal {
    Malformed(Fault),
    NotProven(Fault),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::Malformed(fault)
    }
}

struct Verifier<'a> {
    listing: Listing<'a>,
    scanner: Scanner<'a>,
    /// The LP's column for each variable of the certificate: a permutation.
    columns: Array<usize>,
    objective: Option<Row>,
    /// The constraints so far, each of which holds at every feasible point of the LP.
    known: Array<Row>,
}

/// Whether `a·x` within `sides` holds for no x at all.
fn is_absurd(is_empty: bool, sides: &Bounds) -> bool {
    is_empty && !sides.contains(&Rational::ZERO)
}

impl<'a> Verifier<'a> {
    fn require(&self, holds: bool, cause: impl FnOnce() -> String) -> Result<(), Refusal> {
        if holds { Ok(()) } else { Err(Refusal::NotProven(self.scanner.fault(cause()))) }
    }

    fn run(&mut self) -> Result<Proven, Refusal> {
        self.scanner.keyword("VER")?;
        let version = self.scanner.word("a version")?;
        if !["1.0", "1.1"].contains(&version) {
            return Err(self.scanner.unexpected(version, "version 1.0 or 1.1").into());
        }
        self.variables()?;
        let objective = self.objective()?;
        self.constraints()?;
        let claim = self.claim()?;
        self.points(&claim)?;
        self.derivations()?;
        self.scanner.end()?;

        let needed = match (&claim, self.listing.model.sense()) {
            (Proven::Infeasible, _) => None,
            (Proven::Optimum(range), Sense::Minimize) => Some(Bounds { upper: None, ..range.clone() }),
            (Proven::Optimum(range), Sense::Maximize) => Some(Bounds { lower: None, ..range.clone() }),
        };
        let concludes = |row: &Row| {
            is_absurd(row.columns().is_empty(), row.sides())
                || needed.as_ref().is_some_and(|sides| row.terms() == objective.terms() && row.sides().is_within(sides))
        };
        let is_proven = needed == Some(Bounds::FREE) || self.known.iter().rev().any(concludes);
        self.require(is_proven, || "no derived constraint implies what RTP claims".into()).map(|()| claim)
    }

    fn variables(&mut self) -> Result<(), Refusal> {
        self.scanner.keyword("VAR")?;
        let (count, wanted) = (self.scanner.count()?, self.listing.model.column_count());
        self.require(count == wanted, || format!("there are {count} variables, and the model needs {wanted}"))?;
        let listed = (0..count).map(|_| self.scanner.word("a variable's name")).collect::<Result<Array<_>, _>>()?;
        // Any pairing of variables and columns is sound. It goes by name where the names are the same, else by place.
        let names = Names::new(self.listing, &SPELLING);
        let mut unused: Map<&str, usize> = names.columns.iter().map(AsRef::as_ref).zip(0..).collect();
        let by_name: Option<Array<_>> = listed.iter().map(|name| unused.remove(name)).collect();
        self.columns = by_name.unwrap_or_else(|| (0..count).collect());
        self.scanner.keyword("INT")?;
        match self.scanner.count()? {
            0 => Ok(()),
            _ => Err(self.scanner.fault("the certificate has integer variables; only those of LPs are checked").into()),
        }
    }

    fn vector(&mut self) -> Result<Array<(usize, Rational)>, Fault> {
        let entries = self.scanner.sparse(self.columns.len())?;
        Ok(entries.into_iter().map(|(variable, value)| (self.columns[variable], value)).collect())
    }

    fn row(&mut self, sides: Bounds) -> Result<Row, Fault> {
        let row = match &self.objective {
            Some(objective) if self.scanner.takes("OBJ") => objective.with_sides(sides),
            _ => Row::new(self.vector()?, sides),
        };
        row.map_err(|error| self.scanner.fault(error))
    }

    fn objective(&mut self) -> Result<Row, Refusal> {
        self.scanner.keyword("OBJ")?;
        let sense = match self.scanner.word("min or max")? {
            "min" => Sense::Minimize,
            "max" => Sense::Maximize,
            word => return Err(self.scanner.unexpected(word, "min or max").into()),
        };
        let (model, objective) = (self.listing.model, self.row(Bounds::FREE)?);
        let costs = (0..model.column_count()).map(|j| (j, model.cost_at(j))).filter(|(_, cost)| !cost.is_zero());
        self.require(sense == model.sense() && objective.iter().eq(costs), || {
            "the objective is not the model's".into()
        })?;
        Ok(self.objective.insert(objective).clone())
    }

    fn constraint(&mut self) -> Result<(&'a str, Row), Fault> {
        let (label, sense) = (self.scanner.label("a constraint")?, self.scanner.word("E, L or G")?);
        let sides = match sense {
            "E" => Bounds::equal(self.scanner.number()?),
            "L" => Bounds::at_most(self.scanner.number()?),
            "G" => Bounds::at_least(self.scanner.number()?),
            _ => return Err(self.scanner.unexpected(sense, "E, L or G")),
        };
        Ok((label, self.row(sides)?))
    }

    fn constraints(&mut self) -> Result<(), Refusal> {
        fn key(row: &Row) -> (&[u32], &Coefficients) {
            (row.columns(), &row.terms().coefficients)
        }
        let mut stated = Map::<_, Bounds>::default();
        for (_, row) in self.listing.rows() {
            let (tightest, Bounds { lower, upper }) = (stated.entry(key(row)).or_default(), row.sides().clone());
            tightest.lower = tightest.lower.take().max(lower);
            tightest.upper = tightest.upper.take().into_iter().chain(upper).min();
        }
        self.scanner.keyword("CON")?;
        let (count, _bounds) = (self.scanner.count()?, self.scanner.count()?);
        for _ in 0..count {
            let (label, row) = self.constraint()?;
            let holds = match key(&row) {
                ([], _) => row.sides().contains(&Rational::ZERO),
                (&[column], Coefficients::Ones) => self.listing.model.bounds_at(column as usize).is_within(row.sides()),
                _ => false,
            };
            let holds = holds || stated.get(&key(&row)).is_some_and(|sides| sides.is_within(row.sides()));
            self.require(holds, || format!("the constraint {} is not a bound or a row of the model", quoted(label)))?;
            self.known.push(row);
        }
        Ok(())
    }

    fn claim(&mut self) -> Result<Proven, Refusal> {
        self.scanner.keyword("RTP")?;
        if self.scanner.takes("infeas") {
            return Ok(Proven::Infeasible);
        }
        self.scanner.keyword("range")?;
        let mut end = |none| (!self.scanner.takes(none)).then(|| self.scanner.number()).transpose();
        let range = Bounds { lower: end("-inf")?, upper: end("inf")? };
        self.require(range != Bounds::FREE, || "the range from -inf to inf claims nothing".into())?;
        Ok(Proven::Optimum(range))
    }

    fn points(&mut self, claim: &Proven) -> Result<(), Refusal> {
        let (sense, pace) = (self.listing.model.sense(), Pace::default());
        let mut unreached = match claim {
            Proven::Optimum(range) => if sense == Sense::Minimize { &range.upper } else { &range.lower }.as_ref(),
            Proven::Infeasible => None,
        };
        self.scanner.keyword("SOL")?;
        for _ in 0..self.scanner.count()? {
            let (label, point) = (self.scanner.label("a solution")?, Some(Vector::from_entries(self.vector()?)));
            let verified =
                check(&self.listing.evidence(&pace), Claim::Stopped { point, duals: None }).map_err(|flaw| {
                    Refusal::NotProven(
                        self.scanner.fault(format!("the solution {} is not feasible: {flaw}", quoted(label))),
                    )
                })?;
            unreached =
                unreached.filter(|claimed| verified.objective().is_none_or(|value| sense.prefers(claimed, value)));
        }
        self.require(unreached.is_none(), || "no solution reaches the value that RTP claims".into())
    }

    fn derivations(&mut self) -> Result<(), Refusal> {
        self.scanner.keyword("DER")?;
        for _ in 0..self.scanner.count()? {
            let (label, row) = self.constraint()?;
            self.scanner.keyword("{")?;
            let reason = self.scanner.word("lin")?;
            if reason != "lin" {
                return Err(self.scanner.unexpected(reason, "lin, the only reason that an LP needs").into());
            }
            let weights = self.scanner.sparse(self.known.len())?;
            self.scanner.keyword("}")?;
            if !self.scanner.takes("-1") {
                self.scanner.count()?;
            }
            self.require(self.follows(&row, weights), || format!("the multipliers do not derive {}", quoted(label)))?;
            self.known.push(row);
        }
        Ok(())
    }

    /// Whether the weighted sum of known constraints implies `row`. Sums are taken over one denominator, since the
    /// multipliers of a large LP have thousands of digits.
    fn follows(&self, row: &Row, weights: Array<(usize, Rational)>) -> bool {
        let weights = Vector::from_entries(weights);
        let common = weights.entries().map(|(at, _)| self.known[at].terms().denominator());
        let common = common.fold(1_u8.into(), |common, own| crate::arith::lcm(&common, &own));
        let (mut sums, mut ends) = (Map::<usize, IBig>::default(), [Some(Sum::default()), Some(Sum::default())]);
        for (at, weight) in weights.entries() {
            let (terms, Bounds { lower, upper }) = (self.known[at].terms(), self.known[at].sides());
            let scaled = weight * (&common / terms.denominator());
            for (place, &column) in terms.columns.iter().enumerate() {
                *sums.entry(column as usize).or_default() += &scaled * terms.numerator(place);
            }
            for (end, side) in ends.iter_mut().zip(if *weight > IBig::ZERO { [lower, upper] } else { [upper, lower] }) {
                match (end.as_mut(), side) {
                    (Some(sum), Some(side)) => sum.add(weight, side),
                    _ => *end = None,
                }
            }
        }
        let form = Vector::from_numerators(sums, common * weights.denominator());
        let [lower, upper] = ends.map(|end| end.map(|sum| sum.over(weights.denominator())));
        let sides = Bounds { lower, upper };
        is_absurd(form.indices().is_empty(), &sides)
            || (sides.is_within(row.sides()) && form == Vector::from_entries(row.iter()))
    }
}
