//! The rules by which a constraint follows from earlier ones.
//!
//! Each constraint holds at every feasible point that meets its assumptions and is better than all the listed points.

use std::rc::Rc;

use super::ledger::{Fact, Ledger};
use super::linear::{Comparison, Statement, Weight, WeightedSum, narrow};
use super::pairing::{INTEGER_ADVICE, Pairing, StatedObjective};
use super::scanner::Scanner;
use crate::arith::{IBig, Rational, Sum, Terms};
use crate::base::{Array, Error, Map, Result};
use crate::formats::fault::quoted;
use crate::model::{Bounds, Sense};

/// The constraints that a weak derivation names as bounds, by their variable and by whether they are upper ones.
type NamedBounds = Map<(usize, bool), usize>;

/// Adds the elements of `more` to `set`. Both are increasing.
#[inline]
fn unite(set: &mut Array<usize>, more: &[usize]) {
    let (known, mut at) = (set.len(), 0);
    for &element in more {
        at += set[at..known].iter().take_while(|&&other| other < element).count();
        if at == known || set[at] != element {
            set.push(element);
        }
    }
    if set.len() > known {
        set.sort_unstable();
    }
}

#[cold]
fn unfounded(scanner: &Scanner<'_>, reason: &str, cause: &str) -> Error {
    scanner.not_proven(format!("{reason} not derive {}: {cause}", quoted(&scanner.label)))
}

#[inline]
fn named<'a>(ledger: &'a mut Ledger, scanner: &Scanner<'_>, index: usize) -> Result<&'a Fact> {
    ledger.get(index)?.ok_or_else(|| {
        scanner.not_proven(format!("{} names constraint {index} after its stated last use", quoted(&scanner.label)))
    })
}

pub(super) struct Derivations<'a> {
    pairing: &'a Pairing<'a>,
    objective: &'a StatedObjective,
    /// Whether the certificate calls each variable an integer.
    is_integer: Array<bool>,
    ledger: Ledger,
    sum: WeightedSum,
    /// The tightest bounds so far that rest on no assumption.
    bounds: Array<Bounds>,
}

impl<'a> Derivations<'a> {
    pub fn new(
        pairing: &'a Pairing<'a>,
        objective: &'a StatedObjective,
        is_integer: Array<bool>,
        ledger: Ledger,
    ) -> Self {
        let (sum, bounds) = (WeightedSum::new(is_integer.len()), Array::filled(Bounds::FREE, is_integer.len()));
        Self { pairing, objective, is_integer, ledger, sum, bounds }
    }

    /// Gives the next index to a constraint that is known to hold.
    pub fn admit(&mut self, fact: Fact) -> Result<()> {
        if let Some((variable, bounds)) = fact.assumptions.is_empty().then(|| fact.statement.as_bounds()).flatten() {
            narrow(&mut self.bounds[variable], bounds);
        }
        self.ledger.push(fact)
    }

    /// Reads and checks one derivation. `best` is the best value of a listed point.
    pub fn read(&mut self, scanner: &mut Scanner<'_>, best: Option<&Rational>) -> Result<Fact> {
        let statement = scanner.constraint(self.is_integer.len(), &self.objective.form)?;
        scanner.keyword("{")?;
        let assumptions = match scanner.word("a reason")? {
            "lin" => self.linear(scanner, &statement)?,
            "asm" | "rnd" | "uns" | "sol" if !self.pairing.listing.has_integers => {
                return Err(scanner.malformed(format!("an LP needs no other reason than lin; {INTEGER_ADVICE}")));
            }
            "asm" => [self.ledger.len()].into_iter().collect(),
            "rnd" => self.rounded(scanner, &statement)?,
            "uns" => self.unsplit(scanner, &statement)?,
            "sol" => self.improving(scanner, &statement, best).map(|()| Array::new())?,
            _ => return Err(scanner.unexpected("asm, lin, rnd, uns or sol")),
        };
        scanner.keyword("}")?;
        let last_use = if scanner.takes("-1")? { usize::MAX } else { scanner.count()? };
        scanner.skip_global()?;
        Ok(Fact { statement, assumptions, last_use })
    }

    /// Whether the form is an integer at every feasible point.
    fn is_integral(&self, form: &Terms) -> bool {
        form.denominator().is_one() && form.columns.iter().all(|&variable| self.is_integer[variable as usize])
    }

    /// Reads multipliers and sums their constraints, and gives the assumptions. Unless the sum is absurd, which it
    /// tells too, it has the comparison that is wanted, and is left with what its form exceeds the wanted one by.
    fn combine(&mut self, scanner: &mut Scanner<'_>, wanted: &Statement) -> Result<(Array<usize>, bool)> {
        let mut weights: Array<(usize, Weight)> = scanner.sparse(self.ledger.len(), Scanner::weight)?;
        weights.retain(|(_, weight)| !weight.top.is_zero());
        let mut assumptions = Array::new();
        self.sum.start(&wanted.form);
        // The ledger is asked twice, since together the terms of one line may not fit its memory.
        for (index, weight) in &weights {
            let fact = named(&mut self.ledger, scanner, *index)?;
            scanner.check_expansion(weights.len(), self.sum.measure(weight, &fact.statement))?;
            unite(&mut assumptions, &fact.assumptions);
        }
        for (place, (index, weight)) in weights.iter().enumerate() {
            self.sum.add(place, weight, &named(&mut self.ledger, scanner, *index)?.statement);
        }
        if self.sum.is_absurd() {
            return Ok((assumptions, true));
        }
        if !self.sum.has(wanted.comparison) {
            return Err(unfounded(scanner, "the multipliers do", "their signs give another inequality, or none"));
        }
        self.sum.subtract(&wanted.form);
        Ok((assumptions, false))
    }

    fn quoted_name(&self, variable: usize) -> String {
        self.pairing.quoted_name(self.pairing.columns[variable])
    }

    /// Fails unless the sum has the wanted form, and a side that `is_reached`.
    fn require_match(&self, scanner: &Scanner<'_>, is_reached: bool) -> Result<()> {
        let cause = match self.sum.entries().next() {
            None if is_reached => return Ok(()),
            None => "they give a weaker side".into(),
            Some((variable, _)) => format!("they give {} another coefficient", self.quoted_name(variable)),
        };
        Err(unfounded(scanner, "the multipliers do", &cause))
    }

    fn linear(&mut self, scanner: &mut Scanner<'_>, wanted: &Statement) -> Result<Array<usize>> {
        if scanner.takes("incomplete")? {
            return Err(scanner.not_proven("the derivation has no multipliers; complete the file with viprcomp first"));
        }
        let named_bounds = scanner.takes("weak")?.then(|| self.named_bounds(scanner)).transpose()?;
        let (mut assumptions, is_absurd) = self.combine(scanner, wanted)?;
        match named_bounds {
            _ if is_absurd => {}
            Some(bounds) if wanted.comparison != Comparison::Equal => {
                self.complete(scanner, wanted, &bounds, &mut assumptions)?;
            }
            _ => self.require_match(scanner, wanted.comparison.allows(self.sum.compare_side(&wanted.side)))?,
        }
        Ok(assumptions)
    }

    fn named_bounds(&self, scanner: &mut Scanner<'_>) -> Result<NamedBounds> {
        let mut bounds = NamedBounds::default();
        scanner.keyword("{")?;
        for _ in 0..scanner.count()? {
            let is_upper = match scanner.word("L or U")? {
                "L" => false,
                "U" => true,
                _ => return Err(scanner.unexpected("L or U")),
            };
            bounds.insert((scanner.index(self.bounds.len())?, is_upper), scanner.index(self.ledger.len())?);
            // The bound is taken from the constraint itself.
            scanner.weight()?;
        }
        scanner.keyword("}").map(|()| bounds)
    }

    /// Makes up with bounds for the coefficients in which a weak derivation's sum is not the wanted inequality.
    fn complete(
        &mut self,
        scanner: &Scanner<'_>,
        wanted: &Statement,
        named_bounds: &NamedBounds,
        assumptions: &mut Array<usize>,
    ) -> Result<()> {
        let mut extreme = Sum::default();
        for (variable, excess) in self.sum.entries() {
            let is_upper = (excess > IBig::ZERO) == (wanted.comparison == Comparison::AtLeast);
            let end = |bounds: &Bounds| if is_upper { bounds.upper.clone() } else { bounds.lower.clone() };
            let mut bound = end(&self.bounds[variable]);
            if let Some(&index) = named_bounds.get(&(variable, is_upper)) {
                let fact = named(&mut self.ledger, scanner, index)?;
                let local =
                    fact.statement.as_bounds().filter(|local| local.0 == variable).and_then(|local| end(&local.1));
                let is_tighter =
                    |local: &Rational| bound.as_ref().is_none_or(|b| if is_upper { local < b } else { local > b });
                if let Some(local) = local.filter(is_tighter) {
                    bound = Some(local);
                    unite(assumptions, &fact.assumptions);
                }
            }
            let Some(bound) = bound else {
                let cause = format!("no bound makes up for the coefficient of {}", self.quoted_name(variable));
                return Err(unfounded(scanner, "the multipliers do", &cause));
            };
            extreme.add(&excess, &bound);
        }
        let derived = Statement {
            form: Rc::clone(&wanted.form),
            comparison: wanted.comparison,
            side: self.sum.side_less(extreme),
        };
        match derived.dominates(wanted) {
            true => Ok(()),
            false => Err(unfounded(scanner, "the multipliers do", "with the bounds they give a weaker side")),
        }
    }

    fn rounded(&mut self, scanner: &mut Scanner<'_>, wanted: &Statement) -> Result<Array<usize>> {
        let (assumptions, is_absurd) = self.combine(scanner, wanted)?;
        if is_absurd {
            return Ok(assumptions);
        }
        if !self.is_integral(&wanted.form) {
            return Err(unfounded(scanner, "rounding does", "not all its coefficients and variables are integers"));
        }
        let rounds_up = || self.sum.compare_side(&(wanted.side.ceil() - Rational::ONE)).is_gt();
        let rounds_down = || self.sum.compare_side(&(wanted.side.floor() + Rational::ONE)).is_lt();
        let is_reached = match wanted.comparison {
            Comparison::AtLeast => rounds_up(),
            Comparison::AtMost => rounds_down(),
            Comparison::Equal => rounds_up() && rounds_down(),
        };
        self.require_match(scanner, is_reached).map(|()| assumptions)
    }

    /// Two cases that leave out no integer point each give the wanted constraint, which then needs neither.
    fn unsplit(&mut self, scanner: &mut Scanner<'_>, wanted: &Statement) -> Result<Array<usize>> {
        let mut assumptions = Array::new();
        let mut read_case = || {
            let (result, case) = (scanner.index(self.ledger.len())?, scanner.index(self.ledger.len())?);
            let fact = named(&mut self.ledger, scanner, result)?;
            if !fact.statement.dominates(wanted) {
                return Err(unfounded(scanner, "the split does", &format!("constraint {result} does not imply it")));
            }
            let others: Array<_> = fact.assumptions.iter().copied().filter(|&index| index != case).collect();
            unite(&mut assumptions, &others);
            Ok(named(&mut self.ledger, scanner, case)?.statement.clone())
        };
        let (first, second) = (read_case()?, read_case()?);
        let (down, up) = if first.comparison == Comparison::AtMost { (first, second) } else { (second, first) };
        let is_split = (down.comparison, up.comparison) == (Comparison::AtMost, Comparison::AtLeast)
            && down.form == up.form
            && self.is_integral(&down.form)
            && down.side.is_integer()
            && down.side + Rational::ONE == up.side;
        match is_split {
            true => Ok(assumptions),
            false => {
                Err(unfounded(scanner, "the split does", "its cases are not a·x <= b and a·x >= b + 1 in integers"))
            }
        }
    }

    /// A point that is better than the best listed one is better by 1, if the objective is an integer.
    fn improving(&self, scanner: &Scanner<'_>, wanted: &Statement, best: Option<&Rational>) -> Result<()> {
        let (form, step) = (Rc::clone(&self.objective.form), i32::from(self.is_integral(&self.objective.form)));
        let cutoff = best.map(|best| match self.objective.sense {
            Sense::Minimize => Statement { form, comparison: Comparison::AtMost, side: best - Rational::from(step) },
            Sense::Maximize => Statement { form, comparison: Comparison::AtLeast, side: best + Rational::from(step) },
        });
        match cutoff.is_some_and(|cutoff| cutoff.dominates(wanted)) {
            true => Ok(()),
            false => Err(unfounded(scanner, "the solutions do", "it does not hold for all that are better")),
        }
    }
}
