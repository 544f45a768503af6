//! One solve's dealings with the pricing oracles: it puts duals to them, and holds them to their word.

use std::time::Instant;

use super::{Entries, EntrySource, FullColumn, ImplicitColumn, Offer, OutsideBound, Pricer};
use crate::arith::{Rational, UBig, Vector};
use crate::base::{Array, Error, Result, Set, keep_headroom};
use crate::certificate::{Multipliers, Testimony};
use crate::control::Statistics;
use crate::model::{Model, RowKey, Sense};
use crate::oracle::{ColumnPool, Pool, Query, Verdict};

#[derive(Default)]
pub(crate) struct Pricers<'a> {
    pub exact: Option<Box<dyn Pricer + 'a>>,
    pub float: Option<Box<dyn Pricer + 'a>>,
    pub entries: Option<Box<dyn EntrySource + 'a>>,
}

/// Duals or Farkas multipliers, under the library's rule of signs.
#[derive(Clone, Copy)]
pub(crate) enum Prices<'a> {
    Exact(&'a Multipliers),
    /// Finite and not zero, in increasing order of row.
    Float(&'a [(RowKey, f64)]),
}

/// One question to a pricer.
pub(crate) struct PricingRound<'a> {
    pub model: &'a Model,
    pub rows: &'a Pool,
    pub columns: &'a ColumnPool,
    /// Exact, if `is_for_exact_pricer`.
    pub prices: Prices<'a>,
    pub is_farkas: bool,
    pub is_for_exact_pricer: bool,
    /// Whether only a loaded column that stands at an upper bound can seem wanted, so that repeating one is a fault.
    pub is_final: bool,
}

pub(crate) struct Offered {
    pub verdict: Verdict,
    /// Those that are not loaded, each once.
    pub columns: Array<FullColumn>,
    pub bound: Option<OutsideBound>,
    /// What the exact pricer has said by accepting or by a bound. None of the columns refutes it.
    pub testimony: Option<Testimony>,
}

impl Pricers<'_> {
    pub fn has_any(&self) -> bool {
        self.exact.is_some() || self.float.is_some()
    }

    /// The same callbacks, for a solve inside another call.
    pub fn lend(&mut self) -> Pricers<'_> {
        fn pricer<'a>(pricer: &'a mut Box<dyn Pricer + '_>) -> Box<dyn Pricer + 'a> {
            Box::new(|duals: &Query<'_>, offer: &mut Offer| pricer.price(duals, offer))
        }
        let entries = self.entries.as_mut().map(|source| Box::new(|entries: &mut Entries| source.fill(entries)) as _);
        Pricers { exact: self.exact.as_mut().map(pricer), float: self.float.as_mut().map(pricer), entries }
    }

    /// See [`Entries::ask`]. It fails if there is something to ask and nobody to ask.
    pub fn ask_entries(
        &mut self,
        rows: Array<(RowKey, u64)>,
        tags: Array<u64>,
        statistics: &mut Statistics,
    ) -> Result<Array<(u32, u32, Rational)>> {
        match &mut self.entries {
            _ if rows.is_empty() || tags.is_empty() => Ok(Array::new()),
            Some(source) => Entries::ask(&mut **source, rows, tags, statistics),
            None => Err(Error::State(format!(
                "{} has never met the column with tag {}, and there is no callback for entries",
                rows[0].0, tags[0]
            ))),
        }
    }

    /// The caller has counted the call.
    pub fn ask(&mut self, round: &PricingRound<'_>, statistics: &mut Statistics) -> Result<Offered> {
        let (verdict, Offer { columns, bound, .. }) = self.call(round, statistics)?;
        let (mut seen, mut repeat) = (Set::default(), None);
        let is_new = |column: &ImplicitColumn| {
            let is_loaded = round.columns.column_with_tag(column.tag()).is_some();
            repeat = repeat.or(is_loaded.then_some(column.tag()));
            !is_loaded && seen.insert(column.tag())
        };
        let columns = self.complete(columns.into_iter().filter(is_new).collect(), round.rows, statistics)?;
        let mut offered = Offered { verdict, columns, bound, testimony: None };
        if let (true, Prices::Exact(multipliers)) = (round.is_for_exact_pricer, round.prices) {
            offered.testimony = testimony_of(&offered, multipliers, round.is_farkas);
            hold_to_its_word(&offered, multipliers, round, repeat)?;
        }
        Ok(offered)
    }

    fn call(&mut self, round: &PricingRound<'_>, statistics: &mut Statistics) -> Result<(Verdict, Offer)> {
        let (explicit, mut tags) = (round.model.row_count(), Array::new());
        let mut index = |key: RowKey| match key {
            RowKey::Explicit(row) => row.0,
            RowKey::Oracle(id) => {
                tags.push(round.rows.get(id).expect("multipliers weigh known rows").tag);
                explicit + tags.len() - 1
            }
        };
        // The formula for a wanted column then needs no case for rays.
        let negates = round.is_farkas && round.model.sense() == Sense::Maximize;
        let (vector, support, values): (Vector, Array<u32>, Array<f64>);
        let query = match round.prices {
            Prices::Exact(y) => {
                let numerators = y.numerators().map(|(key, y)| (index(key), if negates { -y } else { y.clone() }));
                debug_assert!(!round.is_farkas || *y.denominator() == UBig::ONE);
                vector = Vector::from_numerators(numerators, y.denominator().clone());
                Query::from_vector(explicit + tags.len(), &vector, round.is_farkas)
            }
            Prices::Float(y) => {
                (support, values) = y.iter().map(|&(key, y)| (index(key) as u32, if negates { -y } else { y })).unzip();
                Query::from_doubles(explicit + tags.len(), &support, &values, round.is_farkas)
            }
        };
        let pricer = if round.is_for_exact_pricer { &mut self.exact } else { &mut self.float };
        let (mut offer, start) = (Offer::new(explicit, round.is_farkas), Instant::now());
        let pricer = pricer.as_mut().expect("the caller has looked for the pricer");
        let verdict = pricer.price(&query.about_rows(round.columns, &tags), &mut offer);
        statistics.oracle_seconds += start.elapsed().saturating_sub(offer.intake).as_secs_f64();
        statistics.intake_seconds += offer.intake.as_secs_f64();
        statistics.pricer_calls += 1;
        Ok((verdict?, offer))
    }

    fn complete(
        &mut self,
        columns: Array<ImplicitColumn>,
        pool: &Pool,
        statistics: &mut Statistics,
    ) -> Result<Array<FullColumn>> {
        let mut columns: Array<_> =
            columns.into_iter().map(|column| FullColumn { column, pooled: Array::new() }).collect();
        if columns.is_empty() {
            return Ok(columns);
        }
        let rows = pool.rows().iter().map(|row| (row.id.into(), row.tag)).collect();
        let given = self.ask_entries(rows, columns.iter().map(|full| full.column.tag()).collect(), statistics)?;
        for (turn, (column, row, value)) in given.into_iter().enumerate() {
            keep_headroom(turn);
            columns[column as usize].pooled.push((pool.rows()[row as usize].id, value));
        }
        Ok(columns)
    }
}

fn testimony_of(offered: &Offered, multipliers: &Multipliers, is_farkas: bool) -> Option<Testimony> {
    let gain = match &offered.bound {
        _ if offered.verdict == Verdict::Accept => Rational::ZERO,
        Some(OutsideBound::Gain(gain)) => gain.clone(),
        Some(OutsideBound::Factor(factor)) => return Some(Testimony::of_factor(multipliers, factor)),
        None => return None,
    };
    Some(Testimony { multipliers: multipliers.clone(), is_farkas, gain })
}

/// `repeat` is the tag of a loaded column that was offered again.
fn hold_to_its_word(
    offered: &Offered,
    multipliers: &Multipliers,
    round: &PricingRound<'_>,
    repeat: Option<u64>,
) -> Result<()> {
    let sense = round.model.sense();
    if let Some(testimony) = &offered.testimony {
        offered.columns.iter().try_for_each(|column| column.uphold(testimony, sense))?;
    }
    let mut gains =
        offered.columns.iter().map(|full| (full.gain(multipliers, round.is_farkas, sense), full.column.tag()));
    if offered.verdict != Verdict::Separated
        || repeat.is_some() && !round.is_final
        || gains.clone().any(|(gain, _)| gain.sign().is_gt())
    {
        return Ok(());
    }
    let cause = match (gains.by_ref().max(), repeat) {
        (Some((gain, tag)), _) => {
            let reduced = if sense == Sense::Minimize { -gain } else { gain };
            format!("the column with tag {tag} has the reduced cost {}", reduced.brief())
        }
        (None, Some(tag)) => format!("the column with tag {tag} is loaded already"),
        (None, None) => "it added none".into(),
    };
    Err(Error::Oracle(format!("the exact pricing oracle answered SEPARATED, but no new column is wanted: {cause}")))
}
