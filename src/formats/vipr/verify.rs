//! Checking, without solving, that a VIPR certificate proves its claim about a given LP.
//!
//! Three facts make the claim true of the LP and not just of the certificate's own copy: the objectives are equal,
//! each constraint that the certificate starts from follows from a bound or a row of the LP, and each of its points
//! satisfies all of the LP.

use std::fmt;
use std::io::Read;
use std::path::Path;

use dashu::base::BitTest;

use super::conventions::{PRICED, SPELLING, opening, without_constant};
use super::linear::Statement;
use super::scanner::Scanner;
use crate::arith::{Coefficients, Pace, Rational, UBig, Vector, lcm};
use crate::base::{Array, Error, Map, Result, fallibly, keep_headroom};
use crate::certificate::{Claim, Status, check};
use crate::formats::fault::{FileFault, quoted};
use crate::formats::input::{DEFAULT_MAX_BYTES, Text, open};
use crate::formats::listing::{Listing, Names};
use crate::formats::number::NumberReader;
use crate::model::{Bounds, Row, Sense};

/// The bytes that a point or a list of multipliers may take over its common denominator, beyond
/// [`BYTES_PER_FILE_BYTE`] for each byte of the file.
const MAX_VECTOR_EXPANSION: usize = 1 << 30;
const BYTES_PER_FILE_BYTE: usize = 16;

/// What a certificate proves about an LP.
///
/// It is shown as `infeasible`, `optimal`, `bounded` for a range with two ends, or `one_sided`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proven {
    /// No point satisfies it.
    Infeasible,
    /// When minimising, no feasible point is below the lower end, and some feasible point is at or below the upper
    /// one; when maximising, the other way round. So with both ends the LP has an optimum between them. With the first
    /// alone it may be infeasible, and with the second alone it may be unbounded.
    Optimum(Bounds),
}

impl fmt::Display for Proven {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Infeasible => "infeasible",
            Self::Optimum(range) if range.is_equality() => "optimal",
            Self::Optimum(Bounds { lower: Some(_), upper: Some(_) }) => "bounded",
            Self::Optimum(_) => "one_sided",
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
    fallibly(|| {
        // All the multipliers of a derivation stand on one line, so only the file has a limit.
        let (text, listing) = (Text::read(source, name, DEFAULT_MAX_BYTES, usize::MAX)?.content, lp.into());
        let model = without_constant(listing.model)?;
        let listing = Listing { model: &model, ..listing };
        let mut verifier = Verifier {
            listing,
            scanner: Scanner::new(&text, NumberReader::with_extra_length(longest_answer(listing))),
            vector_bytes: MAX_VECTOR_EXPANSION.saturating_add(text.len().saturating_mul(BYTES_PER_FILE_BYTE)),
            columns: Array::new(),
            objective: None,
            known: Array::new(),
        };
        let proven = verifier.run().map_err(|refusal| match refusal {
            Refusal::Malformed(fault) => fault.in_file(name),
            Refusal::NotProven(FileFault { line, cause }) => Error::NotProven { file: name.into(), line, cause },
        })?;
        // Version 0.1.0 listed a relaxation's point too. It fits the pooled rows, but no oracle has accepted it.
        let is_relaxed = !listing.oracle_rows.is_empty() && text.starts_with(&opening(Status::RelaxationOptimal));
        let proven = match proven {
            Proven::Optimum(range) if is_relaxed => Proven::Optimum(dual_end(range, model.sense())),
            proven => proven,
        };
        let comments = text.lines().take_while(|line| line.starts_with('%') || line.trim().is_empty());
        let Some((line, gain)) = (1..).zip(comments).find_map(|(line, text)| Some((line, text.strip_prefix(PRICED)?)))
        else {
            return Ok(proven);
        };
        let gain = gain.trim().parse::<Rational>().ok().filter(|gain| gain.sign().is_ge());
        let gain = gain.ok_or_else(|| Error::File {
            file: name.into(),
            line,
            cause: "the gain is not a number of 0 or more".into(),
        })?;
        for_all_columns(proven, listing.trusts_pricer.then_some(gain), model.sense()).ok_or_else(|| {
            let cause = "it rests on a pricing oracle's word about the columns not listed, which was not to be trusted";
            Error::NotProven { file: name.into(), line, cause: cause.into() }
        })
    })
}

/// What is left of a claim about the listed columns, given what the others gain at most, or with nothing known of them.
fn for_all_columns(proven: Proven, gain: Option<Rational>, sense: Sense) -> Option<Proven> {
    let Proven::Optimum(Bounds { lower, upper }) = proven else { return gain.map(|_| proven) };
    let range = match sense {
        Sense::Minimize => Bounds { lower: lower.zip(gain).map(|(lower, gain)| lower - gain), upper },
        Sense::Maximize => Bounds { lower, upper: upper.zip(gain).map(|(upper, gain)| upper + gain) },
    };
    (range != Bounds::FREE).then_some(Proven::Optimum(range))
}

/// The end of a range that multipliers prove. The other is that of a point.
fn dual_end(range: Bounds, sense: Sense) -> Bounds {
    if sense == Sense::Minimize { Bounds { upper: None, ..range } } else { Bounds { lower: None, ..range } }
}

/// More characters than a basic solution of the LP, its multipliers or its value can have. A longer number is of no
/// use, and reducing it would take time quadratic in its length.
///
/// By Cramer's rule and Hadamard's bound, each of its two parts has at most twice the bits that are counted here, and
/// a bit is 0.3 digits.
fn longest_answer(listing: Listing<'_>) -> usize {
    let bits = |bounds: &Bounds| bounds.lower.iter().chain(&bounds.upper).map(|end| 2 * end.bits()).sum::<usize>();
    let of_column = |column| bits(&listing.model.bounds_at(column)) + 2 * listing.model.cost_at(column).bits();
    let of_row = |(_, row): (_, &Row)| {
        let terms = row.terms();
        bits(row.sides()) + terms.numerator_bits() + terms.denominator().bit_len() + row.columns().len().bit_len()
    };
    let parts = (0..listing.model.column_count()).map(of_column).chain(listing.rows().map(of_row));
    parts.fold(0, usize::saturating_add).saturating_mul(2)
}

enum Refusal {
    Malformed(FileFault),
    NotProven(FileFault),
}

impl From<FileFault> for Refusal {
    fn from(fault: FileFault) -> Self {
        Self::Malformed(fault)
    }
}

struct Verifier<'a> {
    listing: Listing<'a>,
    scanner: Scanner<'a>,
    /// The most that a vector may take over its common denominator.
    vector_bytes: usize,
    /// The LP's column for each variable of the certificate: a permutation.
    columns: Array<usize>,
    objective: Option<Row>,
    /// The constraints so far, each of which holds at every feasible point of the LP.
    known: Array<Statement>,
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

        let needed = match &claim {
            Proven::Infeasible => None,
            Proven::Optimum(range) => Some(dual_end(range.clone(), self.listing.model.sense())),
        };
        let concludes = |known: &Statement| {
            known.is_absurd()
                || needed
                    .as_ref()
                    .is_some_and(|sides| known.terms() == objective.terms() && known.sides.is_within(sides))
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

    fn vector(&mut self) -> Result<Array<(usize, Rational)>, FileFault> {
        let entries = self.scanner.sparse(self.columns.len())?;
        Ok(entries.into_iter().map(|(variable, value)| (self.columns[variable], value)).collect())
    }

    fn form(&mut self) -> Result<Row, FileFault> {
        match &self.objective {
            Some(objective) if self.scanner.takes("OBJ") => Ok(objective.clone()),
            _ => Row::new(self.vector()?, Bounds::FREE).map_err(|error| FileFault::of_error(self.scanner.line, error)),
        }
    }

    /// Refuses values whose denominators have so little in common that a short file would fill any memory.
    fn check_expansion(&self, entries: &[(usize, Rational)]) -> Result<(), FileFault> {
        let (limit, mut common) = (self.vector_bytes, UBig::ONE);
        for (_, value) in entries {
            common = lcm(&common, &value.bottom());
            if common.bit_len() / 8 > limit / entries.len() {
                let cause = format!("over their common denominator these numbers take more than {limit} bytes");
                return Err(self.scanner.fault(cause));
            }
        }
        Ok(())
    }

    fn objective(&mut self) -> Result<Row, Refusal> {
        self.scanner.keyword("OBJ")?;
        let sense = match self.scanner.word("min or max")? {
            "min" => Sense::Minimize,
            "max" => Sense::Maximize,
            word => return Err(self.scanner.unexpected(word, "min or max").into()),
        };
        let (model, objective) = (self.listing.model, self.form()?);
        let costs = (0..model.column_count()).map(|j| (j, model.cost_at(j))).filter(|(_, cost)| !cost.is_zero());
        self.require(sense == model.sense() && objective.iter().eq(costs), || {
            "the objective is not the model's".into()
        })?;
        Ok(self.objective.insert(objective).clone())
    }

    fn constraint(&mut self) -> Result<(&'a str, Statement), FileFault> {
        keep_headroom(self.known.len());
        let (label, sense) = (self.scanner.label("a constraint")?, self.scanner.word("E, L or G")?);
        let sides = match sense {
            "E" => Bounds::equal(self.scanner.number()?),
            "L" => Bounds::at_most(self.scanner.number()?),
            "G" => Bounds::at_least(self.scanner.number()?),
            _ => return Err(self.scanner.unexpected(sense, "E, L or G")),
        };
        Ok((label, Statement { form: self.form()?, sides }))
    }

    fn constraints(&mut self) -> Result<(), Refusal> {
        fn key(row: &Row) -> (&[u32], &Coefficients) {
            (row.columns(), &row.terms().coefficients)
        }
        let mut stated = Map::<_, Bounds>::default();
        for (turn, (_, row)) in self.listing.rows().enumerate() {
            keep_headroom(turn);
            let (tightest, Bounds { lower, upper }) = (stated.entry(key(row)).or_default(), row.sides().clone());
            tightest.lower = tightest.lower.take().max(lower);
            tightest.upper = tightest.upper.take().into_iter().chain(upper).min();
        }
        self.scanner.keyword("CON")?;
        let (count, _bounds) = (self.scanner.count()?, self.scanner.count()?);
        for _ in 0..count {
            let (label, statement) = self.constraint()?;
            let (key, sides) = (key(&statement.form), &statement.sides);
            let holds = match key {
                ([], _) => sides.contains(&Rational::ZERO),
                (&[column], Coefficients::Ones) => self.listing.model.bounds_at(column as usize).is_within(sides),
                _ => false,
            };
            let holds = holds || stated.get(&key).is_some_and(|stated| stated.is_within(sides));
            self.require(holds, || format!("the constraint {} is not a bound or a row of the model", quoted(label)))?;
            self.known.push(statement);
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
            let (label, entries) = (self.scanner.label("a solution")?, self.vector()?);
            self.check_expansion(&entries)?;
            let point = Some(Vector::from_entries(entries));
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
            let (label, statement) = self.constraint()?;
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
            // Exact SCIP marks a bound that holds at every node. With no assumptions, every constraint does.
            self.scanner.skip_last_on_line("global");
            self.check_expansion(&weights)?;
            let follows = statement.follows_from(&self.known, weights);
            self.require(follows, || format!("the multipliers do not derive {}", quoted(label)))?;
            self.known.push(statement);
        }
        Ok(())
    }
}
