//! An LP as a file lists it: the model's rows, then any oracle rows, all under names that the format can spell.

use std::borrow::Cow;

use super::input::tidy;
use crate::arith::Pace;
use crate::base::{Array, Set, collect_text, keep_headroom, owned_text, text};
use crate::certificate::{Acceptance, Evidence, Proof};
use crate::model::{Model, OracleRow, Row, RowKey};
use crate::solver::Solver;

/// A model, with or without a solver's pooled oracle rows after its own. A `&Model` converts to one, and
/// so does a `&Proof`, with its oracle rows.
#[derive(Clone, Copy, Debug)]
pub struct Listing<'a> {
    pub(super) model: &'a Model,
    /// In increasing order of id.
    pub(super) oracle_rows: &'a [OracleRow],
    pub(super) trusts_pricer: bool,
    pub(super) trusts_oracle: bool,
    pub(super) has_integers: bool,
}

impl<'a> From<&'a Model> for Listing<'a> {
    fn from(model: &'a Model) -> Self {
        Self { model, oracle_rows: &[], trusts_pricer: false, trusts_oracle: false, has_integers: false }
    }
}

impl<'a> From<&'a Proof> for Listing<'a> {
    fn from(proof: &'a Proof) -> Self {
        Self { oracle_rows: proof.oracle_rows(), ..proof.model().into() }
    }
}

impl<'a> Listing<'a> {
    /// The solver's model and its pool. A file names the row with id 7 `o7`.
    pub fn with_oracle_rows(solver: &'a Solver) -> Self {
        Self { oracle_rows: solver.pool(), ..solver.model().into() }
    }

    /// For verifying: takes a certificate's word on what a pricing oracle has said of the columns that are not listed.
    /// Without this, such a certificate proves no bound and no infeasibility.
    #[must_use]
    pub fn trusting_pricer(self) -> Self {
        Self { trusts_pricer: true, ..self }
    }

    /// For verifying: assumes the rows that a certificate has from a separation oracle, where they do not follow from
    /// this listing. [`audit_vipr`](super::audit_vipr) gives them.
    #[must_use]
    pub fn trusting_oracle(self) -> Self {
        Self { trusts_oracle: true, ..self }
    }

    /// For verifying: the claim is about the integer program, in which the model's integer marks hold. Without this it
    /// is about the LP relaxation.
    #[must_use]
    pub fn with_integers(self) -> Self {
        Self { has_integers: true, ..self }
    }

    pub(super) fn evidence(self, pace: &'a Pace) -> Evidence<'a> {
        Evidence { model: self.model, oracle_rows: self.oracle_rows, acceptance: Acceptance::NoOracle, pace }
    }

    pub(super) fn rows(self) -> impl Iterator<Item = (RowKey, &'a Row)> {
        static NO_LIMITS: Pace = Pace { deadline: None, interrupt: None, memory: None, threads: 0 };
        self.evidence(&NO_LIMITS).rows()
    }
}

/// The names that a format can hold.
pub(super) struct Spelling {
    pub allows: fn(char) -> bool,
    /// Holds for a letter or an underscore with digits after it.
    pub allows_word: fn(&str) -> bool,
    /// In bytes.
    pub longest: usize,
}

impl Spelling {
    fn allows_character(&self, character: char) -> bool {
        (self.allows)(character) && !character.is_control() && tidy(character) == Some(character)
    }

    pub fn fits(&self, name: &str) -> bool {
        name.len() <= self.longest && name.chars().all(|c| self.allows_character(c)) && (self.allows_word)(name)
    }

    /// The nearest name that fits, if there is one.
    fn mended(&self, name: &str) -> Option<String> {
        let name = collect_text(name.chars().map(|c| if c != ' ' && self.allows_character(c) { c } else { '_' }));
        Some(if self.fits(&name) { name } else { text!("_{name}") }).filter(|name| self.fits(name))
    }

    /// Distinct names. One that fits is kept, at its first use; any other is mended, or made of its prefix and number.
    pub fn distinct<'a>(&self, wanted: &[(Option<&'a str>, char, u64)]) -> Array<Cow<'a, str>> {
        let mut taken = Set::<Cow<'a, str>>::default();
        let keep =
            |&(name, ..): &(Option<&'a str>, _, _)| name.filter(|&name| self.fits(name) && taken.insert(name.into()));
        let kept: Array<_> = wanted.iter().map(keep).collect();
        let mut spare = (0_u64..).map(|number| format!("_{number:x}"));
        let mut invent = |&(name, prefix, number): &(Option<&str>, char, u64)| {
            keep_headroom(taken.len());
            let near = name.and_then(|name| self.mended(name)).into_iter().chain([format!("{prefix}{number}")]);
            let mut candidates = near.filter(|name| name.len() <= self.longest).chain(&mut spare);
            candidates.find(|name| taken.insert(owned_text(name).into())).expect("the spare names never end")
        };
        kept.into_iter()
            .zip(wanted)
            .map(|(kept, wanted)| kept.map_or_else(|| invent(wanted).into(), Cow::from))
            .collect()
    }
}

/// Every name in a file.
pub(super) struct Names<'a> {
    pub model: String,
    pub objective: Cow<'a, str>,
    pub columns: Array<Cow<'a, str>>,
    /// In the order of [`Listing::rows`].
    pub rows: Array<Cow<'a, str>>,
}

impl<'a> Names<'a> {
    pub fn new(listing: Listing<'a>, spelling: &Spelling) -> Self {
        let model = listing.model;
        let columns: Array<_> = (0..model.column_count()).map(|j| (model.column_name(j), 'x', j as u64)).collect();
        let rows = listing.rows().map(|(key, _)| match key {
            RowKey::Explicit(index) => (model.row_name(index), 'r', index.0 as u64),
            RowKey::Oracle(id) => (None, 'o', id.0),
        });
        let objective = (model.objective_name().or(Some("obj")), 'c', 0);
        let mut rows = spelling.distinct(&rows.chain([objective]).collect::<Array<_>>());
        let printable = |c: char| if c.is_control() || tidy(c) != Some(c) { '_' } else { c };
        Self {
            model: collect_text(model.name().unwrap_or_default().chars().map(printable)),
            objective: rows.pop().expect("the objective is last"),
            columns: spelling.distinct(&columns),
            rows,
        }
    }
}
