//! The constraints that later derivations may name, in memory of a fixed size.
//!
//! Those in recent use are held in two generations. One that is past its last use is dropped, and one that has gone
//! unused for a whole generation is written to a temporary file.

use std::rc::Rc;

use dashu::base::{Sign, UnsignedAbs};

use super::linear::{Comparison, Statement};
use crate::arith::{Coefficients, IBig, Rational, Terms, UBig};
use crate::base::{Array, Map, Result, Spool, keep_headroom};

/// What a generation may hold beside the model's own constraints. More would spare reads of the temporary file.
const GENERATION_BYTES: usize = 1 << 24;
/// No look for constraints past their last use is made below this.
const FIRST_SWEEP_BYTES: usize = 1 << 18;
/// About what a constraint takes beside its numbers: its slot in a half empty table, and the headers of its blocks.
pub(super) const OVERHEAD_BYTES: usize = 2 * size_of::<(usize, Slot)>() + 96;
/// Each constraint has the start and the length of its record in the directory. A length of 0 is no record.
const DIRECTORY_BYTES: usize = 16;
const COMPARISONS: [Comparison; 3] = [Comparison::AtLeast, Comparison::AtMost, Comparison::Equal];
/// The kinds of form in a record.
const OBJECTIVE: u64 = 0;
const ONES: u64 = 1;
const WORDS: u64 = 2;
const BIG: u64 = 3;

/// A constraint that holds wherever its assumptions do.
pub(super) struct Fact {
    pub statement: Statement,
    /// The indices of `asm` derivations, increasing.
    pub assumptions: Array<usize>,
    /// No later derivation may name it.
    pub last_use: usize,
}

struct Slot {
    fact: Fact,
    bytes: usize,
    is_stored: bool,
}

pub(super) struct Ledger {
    /// How many constraints there have been, which is the index of the one being derived.
    count: usize,
    objective: Rc<Terms>,
    young: Map<usize, Slot>,
    old: Map<usize, Slot>,
    young_bytes: usize,
    next_sweep: usize,
    generation_bytes: usize,
    records: Spool,
    directory: Spool,
}

impl Ledger {
    pub fn new(objective: Rc<Terms>, model_bytes: usize) -> Self {
        Self {
            count: 0,
            objective,
            young: Map::default(),
            old: Map::default(),
            young_bytes: 0,
            next_sweep: FIRST_SWEEP_BYTES,
            generation_bytes: model_bytes.saturating_mul(2).saturating_add(GENERATION_BYTES),
            records: Spool::default(),
            directory: Spool::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn push(&mut self, fact: Fact) -> Result<()> {
        keep_headroom(self.count);
        self.count += 1;
        self.hold(self.count - 1, self.slot(fact, false))
    }

    /// `None` for one that is past its last use.
    #[inline]
    pub fn get(&mut self, index: usize) -> Result<Option<&Fact>> {
        if !self.young.contains_key(&index) {
            self.recall(index)?;
        }
        Ok(self.young.get(&index).map(|slot| &slot.fact).filter(|fact| fact.last_use >= self.count))
    }

    fn slot(&self, fact: Fact, is_stored: bool) -> Slot {
        let Statement { form, side, .. } = &fact.statement;
        let form_bytes = if Rc::ptr_eq(form, &self.objective) { 0 } else { form.bytes() };
        Slot { bytes: OVERHEAD_BYTES + form_bytes + side.bits() / 4 + size_of_val(&*fact.assumptions), fact, is_stored }
    }

    fn hold(&mut self, index: usize, slot: Slot) -> Result<()> {
        if self.young_bytes > self.next_sweep {
            self.sweep()?;
        }
        self.young_bytes += slot.bytes;
        self.young.insert(index, slot);
        Ok(())
    }

    #[cold]
    fn sweep(&mut self) -> Result<()> {
        let is_alive = |(_, slot): &(usize, Slot)| slot.fact.last_use >= self.count;
        self.young = std::mem::take(&mut self.young).into_iter().filter(is_alive).collect();
        self.young_bytes = self.young.values().map(|slot| slot.bytes).sum();
        if self.young_bytes > self.generation_bytes / 2 {
            let unused = std::mem::replace(&mut self.old, std::mem::take(&mut self.young));
            let mut unused: Array<_> = unused.into_iter().filter(is_alive).filter(|entry| !entry.1.is_stored).collect();
            unused.sort_unstable_by_key(|entry| entry.0);
            unused.iter().try_for_each(|(index, slot)| self.store(*index, &slot.fact))?;
            (self.young_bytes, self.next_sweep) = (0, self.generation_bytes);
        } else {
            self.next_sweep = self.next_sweep.max(2 * self.young_bytes);
        }
        Ok(())
    }

    fn store(&mut self, index: usize, fact: &Fact) -> Result<()> {
        let record = encoded(fact, &self.objective);
        let entry = (u128::from(self.records.append(&record)?) << 64 | record.len() as u128).to_le_bytes();
        let place = index as u64 * DIRECTORY_BYTES as u64;
        while self.directory.len() <= place {
            self.directory.append(&[0; DIRECTORY_BYTES])?;
        }
        self.directory.write_at(place, &entry)
    }

    /// Brings a constraint into the young generation, unless it has been dropped.
    #[cold]
    fn recall(&mut self, index: usize) -> Result<()> {
        if let Some(slot) = self.old.remove(&index) {
            return self.hold(index, slot);
        }
        let (place, mut entry) = (index as u64 * DIRECTORY_BYTES as u64, [0; DIRECTORY_BYTES]);
        if place < self.directory.len() {
            self.directory.read_at(place, &mut entry)?;
        }
        let entry = u128::from_le_bytes(entry);
        if entry == 0 {
            return Ok(());
        }
        keep_headroom(self.young.len());
        let mut record = Array::filled(0, entry as u64 as usize);
        self.records.read_at((entry >> 64) as u64, &mut record)?;
        self.hold(index, self.slot(decoded(&record, &self.objective), true))
    }
}

/// Seven bits to a byte, the lowest first.
fn put_word(record: &mut Array<u8>, mut word: u64) {
    while word >= 0x80 {
        record.push(word as u8 | 0x80);
        word >>= 7;
    }
    record.push(word as u8);
}

fn take_word(record: &mut &[u8]) -> u64 {
    let (bytes, rest) = record.split_at(record.iter().take_while(|&&byte| byte >= 0x80).count() + 1);
    *record = rest;
    bytes.iter().rev().fold(0, |word, byte| word << 7 | u64::from(byte & 0x7f))
}

fn put_integer(record: &mut Array<u8>, integer: &IBig) {
    let bytes = integer.unsigned_abs().to_le_bytes();
    put_word(record, (bytes.len() as u64) << 1 | u64::from(*integer < IBig::ZERO));
    record.extend_from_slice(&bytes);
}

fn take_integer(record: &mut &[u8]) -> IBig {
    let head = take_word(record);
    let (bytes, rest) = record.split_at((head >> 1) as usize);
    *record = rest;
    IBig::from_parts(if head & 1 == 1 { Sign::Negative } else { Sign::Positive }, UBig::from_le_bytes(bytes))
}

fn encoded(Fact { statement, assumptions, last_use }: &Fact, objective: &Rc<Terms>) -> Array<u8> {
    let (mut record, form) = (Array::with_capacity(64), &statement.form);
    let out = &mut record;
    put_word(out, (*last_use as u64).wrapping_add(1));
    put_word(out, assumptions.len() as u64);
    assumptions.iter().for_each(|&index| put_word(out, index as u64));
    put_word(out, COMPARISONS.iter().take_while(|&&other| other != statement.comparison).count() as u64);
    put_integer(out, &statement.side.top());
    put_integer(out, &statement.side.bottom().into());
    if Rc::ptr_eq(form, objective) {
        put_word(out, OBJECTIVE);
        return record;
    }
    let start = |out: &mut Array<u8>, kind| {
        put_word(out, kind);
        put_word(out, form.columns.len() as u64);
        form.columns.iter().for_each(|&variable| put_word(out, variable.into()));
    };
    match &form.coefficients {
        Coefficients::Ones => start(out, ONES),
        Coefficients::Words { numerators, denominator } => {
            start(out, WORDS);
            // The sign goes to the lowest bit, so that a small negative number is short too.
            numerators.iter().chain([denominator]).for_each(|word| put_word(out, (word << 1 ^ word >> 63) as u64));
        }
        Coefficients::Big { numerators, denominator } => {
            start(out, BIG);
            numerators.iter().chain([denominator.as_ibig()]).for_each(|integer| put_integer(out, integer));
        }
    }
    record
}

fn decoded(mut record: &[u8], objective: &Rc<Terms>) -> Fact {
    let record = &mut record;
    let last_use = take_word(record).wrapping_sub(1) as usize;
    let assumptions = (0..take_word(record)).map(|_| take_word(record) as usize).collect();
    let comparison = COMPARISONS[take_word(record) as usize];
    let side = Rational::from_parts(take_integer(record), take_integer(record).unsigned_abs());
    let form = match take_word(record) {
        OBJECTIVE => objective.clone(),
        kind => {
            let columns: Array<_> = (0..take_word(record)).map(|_| take_word(record) as u32).collect();
            let signed = |word: u64| (word >> 1) as i64 ^ -((word & 1) as i64);
            let coefficients = match kind {
                ONES => Coefficients::Ones,
                WORDS => Coefficients::Words {
                    numerators: columns.iter().map(|_| signed(take_word(record))).collect(),
                    denominator: signed(take_word(record)),
                },
                _ => Coefficients::Big {
                    numerators: (0..columns.len())
                        .inspect(|&at| keep_headroom(at))
                        .map(|_| take_integer(record))
                        .collect(),
                    denominator: take_integer(record).unsigned_abs(),
                },
            };
            Rc::new(Terms { columns, coefficients })
        }
    };
    Fact { statement: Statement { form, comparison, side }, assumptions, last_use }
}
