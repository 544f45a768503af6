//! The integer program as the caller stated it, and what its objective lets a search conclude.
//!
//! A search minimises. A *level* is an objective value, negated if the model maximises.

use std::sync::OnceLock;

use crate::arith::{Pace, Rational, Vector, gcd, lcm};
use crate::base::{Error, Result};
use crate::certificate::{fractional_columns, violations};
use crate::control::Halt;
use crate::model::{Constraint, Model, RowKey, Sense};
use crate::oracle::Callbacks;
use crate::search::tuning::THRESHOLD_PARTS;
use crate::search::wire::{WireWriter, checksum};
use crate::solver::Solver;

/// The oracles that are part of the program. They must be the same in every run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Presence {
    pub has_oracle: bool,
    pub has_pricer: bool,
}

impl Presence {
    pub fn of(callbacks: &Callbacks<'_>) -> Result<Self> {
        let lacks =
            |what| Err(Error::State(format!("a search needs an exact {what}, since a float one proves nothing")));
        let (has_oracle, has_pricer) = (callbacks.has_exact_oracle(), callbacks.pricers.exact.is_some());
        if callbacks.has_separation_oracle() && !has_oracle {
            return lacks("separation oracle");
        }
        if callbacks.pricers.has_any() && !has_pricer {
            return lacks("pricing oracle");
        }
        Ok(Self { has_oracle, has_pricer })
    }
}

#[derive(Debug)]
pub struct IntegerProgram {
    /// The model, the pool, the cutoff and the interrupt. Nodes are solved on copies.
    pub solver: Solver,
    /// The levels of all solutions differ by multiples of this.
    pub step: Option<Rational>,
    /// Whether that is the caller's word, and does not follow from the costs.
    pub is_step_stated: bool,
    fingerprint: OnceLock<u64>,
}

/// The greatest common divisor of the costs, if only integer columns have one.
fn step_of(model: &Model) -> Option<Rational> {
    let mut step = Rational::ZERO;
    for column in (0..model.column_count()).filter(|&column| !model.costs().is_zero(column)) {
        let cost = model.is_integer(column).then(|| model.cost_at(column))?;
        let [a, b] = [&step, &cost].map(|value| value.top().into_parts().1);
        step = Rational::from_parts(gcd(&a, &b).into(), lcm(&step.bottom(), &cost.bottom()));
    }
    Some(if step.is_zero() { Rational::ONE } else { step })
}

impl IntegerProgram {
    pub fn new(solver: Solver) -> Self {
        Self { step: step_of(solver.model()), is_step_stated: false, solver, fingerprint: OnceLock::new() }
    }

    /// To be called before any tree is made.
    pub fn state_step(&mut self, step: Option<Rational>) {
        (self.step, self.is_step_stated, self.fingerprint) = (step, true, OnceLock::new());
    }

    pub fn model(&self) -> &Model {
        self.solver.model()
    }

    pub fn sign(&self) -> f64 {
        if self.model().sense() == Sense::Minimize { 1.0 } else { -1.0 }
    }

    /// The level of a value, or the value of a level.
    pub fn signed(&self, value: &Rational) -> Rational {
        if self.model().sense() == Sense::Minimize { value.clone() } else { -value }
    }

    /// The least level from this one on that a solution can have.
    pub fn rounded_up(&self, level: &Rational) -> Rational {
        let constant = self.signed(self.model().constant());
        self.step.as_ref().map_or_else(|| level.clone(), |step| ((level - &constant) / step).ceil() * step + &constant)
    }

    /// The bound from which a node holds nothing that beats both the `best` level and the cutoff.
    pub fn threshold(&self, best: Option<&Rational>) -> Option<Rational> {
        let cutoff = self.solver.cutoff().map(|cutoff| self.rounded_up(&self.signed(cutoff)));
        let level = best.cloned().into_iter().chain(cutoff).min()?;
        Some(self.step.iter().fold(level, |level, step| level - step + step / Rational::from(THRESHOLD_PARTS)))
    }

    /// The pooled rows that no oracle would give again, and that are therefore part of the program.
    pub fn has_stated_pool(&self) -> bool {
        !self.solver.expects_separation()
    }

    /// The same for all equal programs, whatever their names and options are.
    pub fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| {
            let (model, mut out) = (self.model(), WireWriter::default());
            out.flag(model.sense() == Sense::Minimize);
            out.rational(model.constant());
            out.option(self.solver.cutoff(), WireWriter::rational);
            out.option(self.step.as_ref(), WireWriter::rational);
            out.list(0..model.column_count(), |out, column| {
                out.rational(&model.cost_at(column));
                out.bounds(&model.bounds_at(column));
                out.flag(model.is_integer(column));
            });
            out.list(model.rows().iter(), WireWriter::row);
            let stated = if self.has_stated_pool() { self.solver.pool() } else { &[] };
            out.list(stated.iter(), |out, pooled| out.row(&pooled.row));
            checksum(&out.bytes)
        })
    }

    /// Why `x` is no integer point of the bounds and the known rows of `lp`, if it is not. No oracle is asked.
    pub fn fault_of(lp: &Solver, x: &Vector, is_ray: bool) -> Result<Option<String>> {
        let model = lp.model();
        let column = |j: usize| model.column_name(j).map_or_else(|| format!("column {j}"), |n| format!("column {n:?}"));
        if let Some(&last) = x.indices().last().filter(|&&last| last as usize >= model.column_count()) {
            return Ok(Some(format!("it has a value for column {last}, and there are {}", model.column_count())));
        }
        if let Some(j) = fractional_columns(model, x).next() {
            return Ok(Some(format!("the integer {} has the value {}", column(j), x.get(j).brief())));
        }
        let violated = violations(&lp.evidence(&Pace::default()), x, is_ray);
        let describe = |constraint: &Constraint| match *constraint {
            Constraint::Column(j) => format!("it is outside the bounds of {}", column(j)),
            Constraint::Row(key @ RowKey::Explicit(row)) => model
                .row_name(row)
                .map_or_else(|| format!("it violates {key}"), |name| format!("it violates row {name:?}")),
            Constraint::Row(key @ RowKey::Oracle(id)) => match lp.pool_row(id) {
                Ok(pooled) => format!("it violates the oracle's row with tag {}", pooled.tag),
                Err(_) => format!("it violates {key}"),
            },
        };
        Ok(violated.map_err(|expired| Halt::from(expired).into_error())?.first().map(describe))
    }
}
