//! The oracles that a solver's LP rests on, so that a copy of the solver does not take the relaxation for the LP.

use crate::base::{Error, Result};
use crate::oracle::Callbacks;

/// One of the places for an oracle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OracleKind {
    Exact,
    Float,
    ExactPricer,
    FloatPricer,
}

/// What a solve does when it is given no oracle of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Expectation {
    /// The LP has none.
    #[default]
    Absent,
    /// The caller gave one to this very solver, so leaving it out is a choice.
    Present,
    /// A clone's original had one: the solve warns.
    Lost,
    /// A fork's original had one: the solve is refused.
    Awaited,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ExpectedOracles([Expectation; 4]);

impl OracleKind {
    pub const ALL: [Self; 4] = [Self::Exact, Self::Float, Self::ExactPricer, Self::FloatPricer];

    fn name(self) -> &'static str {
        ["exact", "float", "exact pricing", "float pricing"][self as usize]
    }

    pub fn is_in(self, callbacks: &Callbacks<'_>) -> bool {
        match self {
            Self::Exact => callbacks.has_exact_oracle(),
            Self::Float => callbacks.has_float_oracle(),
            Self::ExactPricer => callbacks.pricers.exact.is_some(),
            Self::FloatPricer => callbacks.pricers.float.is_some(),
        }
    }
}

impl ExpectedOracles {
    pub fn of_clone(self) -> Self {
        self.of_copy(Expectation::Lost)
    }

    pub fn of_fork(self) -> Self {
        self.of_copy(Expectation::Awaited)
    }

    fn of_copy(self, missed: Expectation) -> Self {
        Self(self.0.map(|expectation| if expectation == Expectation::Absent { expectation } else { missed }))
    }

    pub fn set(&mut self, kind: OracleKind, is_present: bool) {
        self.0[kind as usize] = if is_present { Expectation::Present } else { Expectation::Absent };
    }

    pub fn has_pricer(&self) -> bool {
        [OracleKind::ExactPricer, OracleKind::FloatPricer]
            .iter()
            .any(|&kind| self.0[kind as usize] != Expectation::Absent)
    }

    pub fn has_separation_oracle(&self) -> bool {
        [OracleKind::Exact, OracleKind::Float].iter().any(|&kind| self.0[kind as usize] != Expectation::Absent)
    }

    /// Lets a solve with these callbacks begin, or refuses it. A warning is kept until there is a log to hear it.
    pub fn admit(&mut self, callbacks: &mut Callbacks<'_>) -> Result<()> {
        let is_missed = |kind: &OracleKind| self.0[*kind as usize] == Expectation::Awaited && !kind.is_in(callbacks);
        if let Some(kind) = OracleKind::ALL.into_iter().find(is_missed) {
            let name = kind.name();
            return Err(Error::State(format!("this solver is a fork, and its {name} oracle has not been set again")));
        }
        for kind in OracleKind::ALL {
            let (is_present, name) = (kind.is_in(callbacks), kind.name());
            let warning = || {
                format!(
                    "warning: this solver is a clone, and solves without the {name} oracle of its original, so its \
                     answer is about the known rows and columns alone; a fork cannot lose an oracle"
                )
            };
            if is_present || self.0[kind as usize] != Expectation::Lost || callbacks.tell_log(&warning()) {
                self.set(kind, is_present);
            }
        }
        Ok(())
    }
}
