//! Checking, without solving, that a VIPR certificate proves its claim about a given LP or integer program.
//!
//! Four facts make the claim true of the model and not just of the certificate's own copy: the objectives agree, each
//! variable that the certificate calls an integer is marked so, each constraint that it starts from follows from a
//! bound or a row of the model, and each of its points satisfies all of the model.

use std::fmt;
use std::io::Read;
use std::path::Path;

use dashu::base::BitTest;

use super::conventions::{PRICED, opening, without_constant};
use super::derivations::Derivations;
use super::ledger::{Fact, Ledger, OVERHEAD_BYTES};
use super::linear::{Comparison, Statement};
use super::pairing::{Pairing, StatedObjective};
use super::premises::{Premises, assume, oracle_label};
use super::scanner::Scanner;
use crate::arith::{Pace, Rational, UBig, Vector, lcm};
use crate::base::{Array, Error, Result, StdVec, fallibly};
use crate::certificate::{Claim, Status, check};
use crate::formats::fault::{FileFault, quoted};
use crate::formats::input::open;
use crate::formats::listing::Listing;
use crate::model::{Bounds, OracleRow, Row, Sense};

/// How the comment ends that a certificate has if some of its constraints are an oracle's rows.
const FROM_ORACLE: &str = "rows from an oracle, taken as valid.";

/// What a certificate proves about an LP, or about an integer program.
///
/// It is shown as `infeasible`, `optimal`, `bounded` for a range with two ends, or `one_sided`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proven {
    /// No point satisfies it.
    Infeasible,
    /// When minimising, no feasible point is below the lower end, and some feasible point is at or below the upper
    /// one; when maximising, the other way round. So with both ends the problem has an optimum between them. With the first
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

/// What a certificate proves, and what that rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// The claim, which holds for the model together with the assumed rows.
    pub proven: Proven,
    /// The rows that were taken on trust under [`Listing::trusting_oracle`], in the order of the file. A row whose tag
    /// the file does not state has the tag 0.
    pub assumed_rows: StdVec<OracleRow>,
}

/// Checks a certificate against an LP, or with [`Listing::with_integers`] against an integer program. One that is well
/// formed but proves nothing about it gives [`Error::NotProven`].
///
/// The file is read as a stream. What it leaves to be kept beyond a fixed size goes to a temporary file.
pub fn verify_vipr<'a>(path: impl AsRef<Path>, lp: impl Into<Listing<'a>>) -> Result<Proven> {
    audit_vipr(path, lp).map(|audit| audit.proven)
}

/// As [`verify_vipr`], from a stream that errors call `name`.
pub fn verify_vipr_from<'a>(source: impl Read, name: &str, lp: impl Into<Listing<'a>>) -> Result<Proven> {
    audit_vipr_from(source, name, lp).map(|audit| audit.proven)
}

/// As [`verify_vipr`], and gives the oracle rows that it has assumed, for the caller to check.
pub fn audit_vipr<'a>(path: impl AsRef<Path>, lp: impl Into<Listing<'a>>) -> Result<Audit> {
    let (file, name) = open(path.as_ref())?;
    audit_vipr_from(file, &name, lp)
}

/// As [`audit_vipr`], from a stream that errors call `name`.
pub fn audit_vipr_from<'a>(mut source: impl Read, name: &str, lp: impl Into<Listing<'a>>) -> Result<Audit> {
    fallibly(|| audit(&mut source, name, lp.into()))
}

fn audit(source: &mut dyn Read, name: &str, given: Listing<'_>) -> Result<Audit> {
    let model = without_constant(given.model)?;
    let (listing, constant) = (Listing { model: &model, ..given }, given.model.column_count());
    let scanner = &mut Scanner::new(source, name, longest_answer(listing))?;
    let head = Preamble::read(scanner)?;
    let pairing = Pairing::read(scanner, listing, (constant < model.column_count()).then_some(constant))?;
    let is_integer = pairing.read_integers(scanner)?;
    let objective = StatedObjective::read(scanner, &pairing)?;
    let rows = listing.rows().map(|(_, row)| row.bytes() + OVERHEAD_BYTES).sum::<usize>();
    let ledger = Ledger::new(objective.form.clone(), 2 * (rows + model.column_count() * OVERHEAD_BYTES));
    let mut verifier = Verifier {
        scanner,
        pairing: &pairing,
        objective: &objective,
        derivations: Derivations::new(&pairing, &objective, is_integer, ledger),
        assumed: Array::new(),
        strongest: None,
    };
    verifier.constraints(head.announces_oracle)?;
    let claim = verifier.claim()?;
    let best = verifier.points(&claim)?;
    verifier.derivations(&claim, best.as_ref())?;

    // Version 0.1.0 listed a relaxation's point too. It fits the pooled rows, but no oracle has accepted it.
    let is_relaxed = head.is_of_relaxation && listing.oracle_rows.len() + verifier.assumed.len() > 0;
    let proven = match claim {
        Proven::Optimum(range) if is_relaxed => Proven::Optimum(dual_end(objective.in_model(range), model.sense())),
        Proven::Optimum(range) => Proven::Optimum(objective.in_model(range)),
        Proven::Infeasible => Proven::Infeasible,
    };
    let proven = match head.gain {
        None => proven,
        Some((line, gain)) => {
            let cause = "it rests on a pricing oracle's word about the columns not listed, which was not to be trusted";
            let refusal = || Error::NotProven { file: name.into(), line, cause: cause.into() };
            let gain =
                gain.ok_or_else(|| FileFault::new(line, "the gain is not a number of 0 or more").in_file(name))?;
            for_all_columns(proven, listing.trusts_pricer.then_some(gain), model.sense()).ok_or_else(refusal)?
        }
    };
    // An assumed row speaks of the caller's columns, among which is none for the constant.
    let assumed_rows = verifier.assumed.into_iter().map(|assumed| match assumed.row.coefficient(constant) {
        shift if shift.is_zero() => Ok(assumed),
        shift => {
            let Bounds { lower, upper } = assumed.row.sides();
            let [lower, upper] = [lower, upper].map(|end| Some(end.as_ref()? - &shift));
            let row = Row::new(assumed.row.iter().filter(|term| term.0 != constant), Bounds { lower, upper })?;
            Ok(OracleRow { row, ..assumed })
        }
    });
    Ok(Audit { proven, assumed_rows: assumed_rows.collect::<Result<Array<_>>>()?.into() })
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

/// What our own comments say at the head of a file.
#[derive(Default)]
struct Preamble {
    is_of_relaxation: bool,
    announces_oracle: bool,
    /// The line that speaks of a pricing oracle, and what it says that the columns not listed gain, if that is a gain.
    gain: Option<(usize, Option<Rational>)>,
}

impl Preamble {
    /// Reads the comments and the section `VER`.
    fn read(scanner: &mut Scanner<'_>) -> Result<Self> {
        let mut head = Self::default();
        while let Some(comment) = scanner.comment()? {
            head.is_of_relaxation |= comment.starts_with(&opening(Status::RelaxationOptimal));
            head.announces_oracle |= comment.trim_end().ends_with(FROM_ORACLE);
            if let Some(gain) = comment.strip_prefix(PRICED).filter(|_| head.gain.is_none()) {
                head.gain = Some((scanner.line, gain.parse::<Rational>().ok().filter(|gain| gain.sign().is_ge())));
            }
        }
        scanner.keyword("VER")?;
        match scanner.word("a version")? {
            "1.0" | "1.1" => Ok(head),
            _ => Err(scanner.unexpected("version 1.0 or 1.1")),
        }
    }
}

/// The sections from `CON` on. Values are those of the certificate's objective.
struct Verifier<'a, 'b> {
    scanner: &'a mut Scanner<'b>,
    pairing: &'a Pairing<'a>,
    objective: &'a StatedObjective,
    derivations: Derivations<'a>,
    assumed: Array<OracleRow>,
    /// Of the constraints so far that rest on no assumption: an absurd one, or else the best bound on the objective.
    strongest: Option<Statement>,
}

impl Verifier<'_, '_> {
    /// That no value is better than this one.
    fn bound(&self, side: Rational) -> Statement {
        let comparison = Comparison::AtLeast.scaled(self.objective.sense == Sense::Maximize);
        Statement { form: self.objective.form.clone(), comparison, side }
    }

    fn admit(&mut self, fact: Fact) -> Result<()> {
        let statement = &fact.statement;
        if fact.assumptions.is_empty() {
            let bound = if statement.is_absurd() { statement.clone() } else { self.bound(statement.side.clone()) };
            if statement.dominates(&bound) && self.strongest.as_ref().is_none_or(|known| !known.dominates(&bound)) {
                self.strongest = Some(bound);
            }
        }
        self.derivations.admit(fact)
    }

    fn constraints(&mut self, announces_oracle: bool) -> Result<()> {
        let premises = Premises::new(self.pairing);
        self.scanner.keyword("CON")?;
        let (count, _bounds) = (self.scanner.count()?, self.scanner.count()?);
        for _ in 0..count {
            let statement = self.scanner.constraint(self.pairing.columns.len(), &self.objective.form)?;
            if !premises.imply(&statement) {
                let scanner = &*self.scanner;
                let cause = format!("the constraint {} is not a bound or a row of the model", quoted(&scanner.label));
                match oracle_label(&scanner.label, announces_oracle) {
                    None => return Err(self.pairing.mismatch(scanner, cause)),
                    Some(_) if !self.pairing.listing.trusts_oracle => {
                        let advice = "to assume such rows pass --trust-oracle, or in a program trust the oracle";
                        return Err(scanner.not_proven(format!("{cause}, but an oracle's; {advice}")));
                    }
                    Some(label) => assume(&mut self.assumed, label, &statement, self.pairing)
                        .map_err(|error| if error == Error::OutOfMemory { error } else { scanner.malformed(error) })?,
                }
            }
            self.admit(Fact { statement, assumptions: Array::new(), last_use: usize::MAX })?;
        }
        Ok(())
    }

    fn claim(&mut self) -> Result<Proven> {
        let scanner = &mut *self.scanner;
        scanner.keyword("RTP")?;
        if scanner.takes("infeas")? {
            return Ok(Proven::Infeasible);
        }
        scanner.keyword("range")?;
        let mut end = |none| (!scanner.takes(none)?).then(|| scanner.number()).transpose();
        match (Bounds { lower: end("-inf")?, upper: end("inf")? }) {
            Bounds { lower: None, upper: None } => Err(scanner.not_proven("the range from -inf to inf claims nothing")),
            range => Ok(Proven::Optimum(range)),
        }
    }

    /// Reads one point, and gives its value if it is feasible.
    fn point(&mut self) -> Result<Rational> {
        let (scanner, pairing, mut common) = (&mut *self.scanner, self.pairing, UBig::ONE);
        scanner.read_label("a solution")?;
        let mut entries = scanner.sparse(pairing.columns.len(), Scanner::number)?;
        for (_, value) in &entries {
            common = lcm(&common, &value.bottom());
            scanner.check_expansion(entries.len(), common.bit_len())?;
        }
        entries.iter_mut().for_each(|entry| entry.0 = pairing.columns[entry.0]);
        entries.extend(pairing.fixed().map(|(column, value)| (column, value.clone())));
        let refusal = |flaw: &dyn fmt::Display| {
            pairing.mismatch(scanner, format!("the solution {} is not feasible: {flaw}", quoted(&scanner.label)))
        };
        if let Some((column, _)) =
            entries.iter().find(|(column, value)| pairing.is_integer(*column) && !value.is_integer())
        {
            return Err(refusal(&format!("{} is not an integer", pairing.quoted_name(*column))));
        }
        let point = Vector::from_entries(entries);
        if let Some(violated) = self.assumed.iter().find(|one| !one.row.sides().contains(&one.row.activity(&point))) {
            return Err(refusal(&format!("oracle row {} is violated", violated.id.0)));
        }
        let value = self.objective.value_of(&pairing.listing.model.cost_of(&point));
        let checked =
            check(&pairing.listing.evidence(&Pace::default()), Claim::Stopped { point: Some(point), duals: None });
        checked.map(|_| value).map_err(|flaw| refusal(&flaw))
    }

    /// Gives the best value of a point.
    fn points(&mut self, claim: &Proven) -> Result<Option<Rational>> {
        let (sense, mut best) = (self.objective.sense, None);
        self.scanner.keyword("SOL")?;
        for _ in 0..self.scanner.count()? {
            let value = self.point()?;
            best = best.filter(|best| sense.prefers(best, &value)).or(Some(value));
        }
        let claimed = match claim {
            Proven::Optimum(range) => if sense == Sense::Minimize { &range.upper } else { &range.lower }.as_ref(),
            Proven::Infeasible => None,
        };
        match claimed.is_none_or(|claimed| best.as_ref().is_some_and(|best| !sense.prefers(claimed, best))) {
            true => Ok(best),
            false => Err(self.scanner.not_proven("no solution reaches the value that RTP claims")),
        }
    }

    fn derivations(&mut self, claim: &Proven, best: Option<&Rational>) -> Result<()> {
        self.scanner.keyword("DER")?;
        let mut open = None;
        for _ in 0..self.scanner.count()? {
            let fact = self.derivations.read(self.scanner, best)?;
            open = fact.assumptions.first().copied();
            self.admit(fact)?;
        }
        self.scanner.end()?;

        let sense = self.objective.sense;
        let claimed = match claim {
            Proven::Infeasible => None,
            Proven::Optimum(range) => match if sense == Sense::Minimize { &range.lower } else { &range.upper } {
                Some(claimed) => Some(claimed),
                None => return Ok(()),
            },
        };
        let concludes = |known: &Statement| {
            known.is_absurd() || claimed.is_some_and(|claimed| known.dominates(&self.bound(claimed.clone())))
        };
        if !self.strongest.as_ref().is_some_and(concludes) {
            let open =
                open.map(|index| format!(", and the last still rests on assumption {index}")).unwrap_or_default();
            return Err(self.scanner.not_proven(format!("no derived constraint implies what RTP claims{open}")));
        }
        // The derivations may speak only of points that are better than the listed ones.
        match best.is_some_and(|best| claimed.is_none_or(|claimed| sense.prefers(best, claimed))) {
            true => Err(self.scanner.not_proven("a solution is better than RTP claims that any can be")),
            false => Ok(()),
        }
    }
}
