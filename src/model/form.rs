//! A row's coefficients, which take an edit at the cost of its own entries, however long and however shared they are.
//!
//! Edits wait in layers on top of the compact [`Terms`]. They are merged in when someone reads the whole row, or when
//! they have grown to a fixed share of it.

use std::sync::{Arc, OnceLock};

use dashu::base::BitTest;

use super::limits::{check_number, most_denominator_bits};
use crate::arith::{Coefficients, Rational, Terms, UBig, Vector, factor, lcm};
use crate::base::{Array, Map, Result, check_size};

/// Edits are merged in once there is one for this many coefficients. Less saves copying, and more saves memory.
const TERMS_PER_EDIT: usize = 4;
/// A row this short is copied faster than it gets a layer.
const SHORT_ROW: usize = 16;

/// New coefficients at strictly increasing columns. 0 removes one.
pub(crate) type Changes = Array<(u32, Rational)>;

/// Clones share everything.
#[derive(Clone)]
pub(super) struct Form(Arc<Content>);

enum Content {
    Compact(Terms, OnceLock<Guesses>),
    Edited(Box<Layer>),
}

/// The coefficients as doubles, and whether each is fit to be a [`factor`].
struct Guesses(Array<f64>, bool);

struct Layer {
    below: Form,
    changes: Map<u32, Rational>,
    summary: Summary,
    /// Always compact.
    merged: OnceLock<Form>,
}

/// What is known of an edited row without merging it.
#[derive(Clone)]
struct Summary {
    len: usize,
    /// The edits in all layers.
    waiting: usize,
    /// A multiple of the common denominator, within the limit.
    denominator: UBig,
}

/// An edit that has been checked and has all of its memory, so that applying it cannot fail.
pub(crate) struct Patch(Plan);

enum Plan {
    Replace(Form),
    /// The top layer is not shared, and has room.
    Insert(Changes, Summary),
}

impl Patch {
    /// The number of coefficients that the row will have.
    pub fn new_len(&self) -> usize {
        match &self.0 {
            Plan::Replace(form) => form.len(),
            Plan::Insert(_, summary) => summary.len,
        }
    }
}

/// From coefficients at strictly increasing columns.
pub(crate) fn compact(mut terms: Array<(usize, Rational)>) -> Result<Terms> {
    terms.retain(|(_, value)| !value.is_zero());
    let mut denominator = UBig::ONE;
    for (_, value) in &terms {
        let words = value.words().zip(i64::try_from(&denominator).ok());
        if words.is_some_and(|((_, own), common)| own == 1 || common % own == 0) {
            continue;
        }
        check_number(value)?;
        denominator = lcm(&denominator, &value.bottom());
        let limit = most_denominator_bits(terms.len());
        check_size("bits in the common denominator of a row", denominator.bit_len(), limit)?;
    }
    let words = i64::try_from(&denominator).ok().and_then(|common| {
        let scale = |value: &Rational| value.words().and_then(|(n, d)| n.checked_mul(common / d));
        let numerators = terms.iter().map(|(_, value)| scale(value)).collect::<Option<_>>()?;
        Some(Terms::from_words(terms.iter().map(|term| term.0 as u32).collect(), numerators, common))
    });
    Ok(words.unwrap_or_else(|| Terms::from_vector(&Vector::from_entries(terms))))
}

impl From<Terms> for Form {
    fn from(terms: Terms) -> Self {
        Self(Arc::new(Content::Compact(terms, OnceLock::new())))
    }
}

impl Form {
    fn layered(below: Self, changes: Map<u32, Rational>, summary: Summary) -> Self {
        Self(Arc::new(Content::Edited(Box::new(Layer { below, changes, summary, merged: OnceLock::new() }))))
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        match &*self.0 {
            Content::Compact(terms, _) => terms,
            Content::Edited(layer) => self.merged_terms(layer),
        }
    }

    #[inline(never)]
    fn merged_terms<'a>(&self, layer: &'a Layer) -> &'a Terms {
        layer.merged.get_or_init(|| self.merged_with(Changes::new()).expect("each edit was within the limits")).terms()
    }

    /// See [`Row::visit_doubles`](super::Row::visit_doubles).
    #[inline]
    pub fn visit_doubles(&self, mut visit: impl FnMut(usize, f64)) -> bool {
        let terms = self.terms();
        let columns = terms.columns.iter().map(|&column| column as usize);
        if matches!(terms.coefficients, Coefficients::Ones) {
            columns.for_each(|column| visit(column, 1.0));
            return true;
        }
        let Content::Compact(_, guesses) = &*self.simplest().0 else { unreachable!("the terms have been merged") };
        let Guesses(values, are_factors) = guesses.get_or_init(|| {
            let values: Array<f64> = (0..terms.columns.len()).map(|place| terms.double(place)).collect();
            let are_factors = values.iter().all(|&value| !factor(value).is_nan());
            Guesses(values, are_factors)
        });
        columns.zip(values.iter()).for_each(|(column, &value)| visit(column, value));
        *are_factors
    }

    /// The same coefficients, without the layers if they have been merged.
    fn simplest(&self) -> &Self {
        match &*self.0 {
            Content::Compact(..) => self,
            Content::Edited(layer) => layer.merged.get().unwrap_or(self),
        }
    }

    pub fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The number of nonzero coefficients.
    pub fn len(&self) -> usize {
        match &*self.0 {
            Content::Compact(terms, _) => terms.columns.len(),
            Content::Edited(layer) => layer.summary.len,
        }
    }

    pub fn bytes(&self) -> usize {
        match &*self.simplest().0 {
            Content::Compact(terms, _) => terms.bytes(),
            Content::Edited(layer) => layer.below.bytes() + layer.changes.len() * size_of::<(u32, Rational)>(),
        }
    }

    pub fn coefficient(&self, column: u32) -> Rational {
        match &*self.simplest().0 {
            Content::Compact(terms, _) => {
                terms.columns.binary_search(&column).map_or(Rational::ZERO, |at| terms.value(at))
            }
            Content::Edited(layer) => {
                layer.changes.get(&column).cloned().unwrap_or_else(|| layer.below.coefficient(column))
            }
        }
    }

    fn merged_with(&self, mut changes: Changes) -> Result<Self> {
        let mut form = self;
        let terms = loop {
            match &*form.simplest().0 {
                Content::Compact(terms, _) => break terms,
                Content::Edited(layer) => {
                    let older = changes.len();
                    changes.extend(layer.changes.iter().map(|(&column, value)| (column, value.clone())));
                    changes[older..].sort_unstable_by_key(|change| change.0);
                    form = &layer.below;
                }
            }
        };
        // The sort is stable, so the newest change of each column stays.
        changes.sort_by_key(|change| change.0);
        changes.dedup_by_key(|change| change.0);
        if let Some(terms) = terms.with_integers(&changes) {
            return Ok(terms.into());
        }
        let (mut merged, mut from) = (Array::with_capacity(terms.columns.len() + changes.len()), 0);
        let old = |at: usize| (terms.columns[at] as usize, terms.value(at));
        for (column, value) in changes {
            merged.extend(terms.pass(&mut from, column).map(old));
            merged.push((column as usize, value));
        }
        merged.extend((from..terms.columns.len()).map(old));
        compact(merged).map(Self::from)
    }

    /// The same coefficients in layers that at least double in size on the way down, so that there are few.
    fn restacked(&self) -> Self {
        let mut form = self.simplest().clone();
        while let Content::Edited(upper) = &*form.0
            && let Content::Edited(lower) = &*upper.below.simplest().0
            && lower.changes.len() <= 2 * upper.changes.len()
        {
            let both = lower.changes.iter().chain(upper.changes.iter()).map(|(&column, value)| (column, value.clone()));
            form = Self::layered(lower.below.clone(), both.collect(), upper.summary.clone());
        }
        form
    }

    /// The top layer, if nobody else sees it and it has not been merged.
    fn open_layer(&mut self) -> Option<&mut Layer> {
        match Arc::get_mut(&mut self.0)? {
            Content::Edited(layer) if layer.merged.get().is_none() => Some(layer),
            _ => None,
        }
    }

    /// Changes no coefficient. The form must not be read whole or cloned until the patch is applied or dropped.
    pub fn prepare(&mut self, changes: Changes) -> Result<Patch> {
        changes.iter().try_for_each(|change| check_number(&change.1))?;
        let mut summary = match &*self.simplest().0 {
            Content::Compact(terms, _) => Summary { len: self.len(), waiting: 0, denominator: terms.denominator() },
            Content::Edited(layer) => layer.summary.clone(),
        };
        summary.waiting += changes.len();
        let mut may_wait = TERMS_PER_EDIT * summary.waiting + SHORT_ROW <= summary.len;
        for (column, value) in &changes {
            if !may_wait {
                break;
            }
            summary.len += usize::from(!value.is_zero());
            summary.len -= usize::from(!self.coefficient(*column).is_zero());
            if !value.is_integer() {
                summary.denominator = lcm(&summary.denominator, &value.bottom());
            }
            // Only merging tells whether the least common denominator is past the limit too.
            may_wait = summary.denominator.bit_len() <= most_denominator_bits(summary.len);
        }
        Ok(Patch(if !may_wait {
            Plan::Replace(self.merged_with(changes)?)
        } else if let Some(layer) = self.open_layer() {
            layer.changes.reserve(changes.len());
            Plan::Insert(changes, summary)
        } else {
            Plan::Replace(Self::layered(self.restacked(), changes.into_iter().collect(), summary))
        }))
    }

    pub fn apply(&mut self, patch: Patch) {
        match patch.0 {
            Plan::Replace(form) => *self = form,
            Plan::Insert(changes, summary) => {
                let layer = self.open_layer().expect("nobody has seen the form since the patch was prepared");
                changes.into_iter().for_each(|(column, value)| _ = layer.changes.insert(column, value));
                layer.summary = summary;
            }
        }
    }
}
