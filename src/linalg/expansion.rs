//! The digits of a system's solution in base p, one step of Dixon's lifting at a time, in machine words whatever the
//! size of the entries.

use super::congruence::{Congruence, LongEntry};
use super::digits::{DigitSum, Feed};
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};

pub(super) struct Expansion {
    /// By step, the digit of each unknown.
    pub digits: Array<Array<i64>>,
    /// The digits of a weighted sum of the unknowns, whose denominator is very nearly their common one.
    pub probe: Array<i64>,
    /// The residual, but for what the feed and the long entries still hold back for later steps.
    pub carry: Array<i128>,
    pub feed: Feed,
    probe_carry: i128,
    /// Where there are long entries: the digits of each unknown, without the zeros at their end.
    histories: Array<Array<i64>>,
    residues: Array<u64>,
    slots: Array<u64>,
}

/// Adds the products of a long entry with the `known` digits of its unknown that are due in this step.
fn add_due(sum: &mut DigitSum, entry: &LongEntry, step: usize, known: &[i64]) {
    let first = (step + 1).saturating_sub(entry.digits.len()).min(known.len());
    sum.add_reversed(&known[first..], &entry.digits[..entry.digits.len().min(step - first + 1)]);
}

impl Expansion {
    pub fn new(system: &Congruence<'_>, feed: Feed) -> Self {
        let size = system.size();
        Self {
            digits: Array::new(),
            probe: Array::new(),
            carry: array![0; size],
            feed,
            probe_carry: 0,
            histories: array![Array::new(); if system.long.is_empty() { 0 } else { size }],
            residues: array![0; size],
            slots: array![0; size],
        }
    }

    /// An expansion for the digits after these, to be appended. The feed must be over, and no entry may be long.
    pub fn sequel(&self, system: &Congruence<'_>) -> Self {
        debug_assert!(system.long.is_empty() && self.steps() >= self.feed.length);
        Self { carry: self.carry.clone(), probe_carry: self.probe_carry, ..Self::new(system, Feed::default()) }
    }

    pub fn append(&mut self, mut sequel: Self) {
        self.digits.append(&mut sequel.digits);
        self.probe.append(&mut sequel.probe);
        (self.carry, self.probe_carry) = (sequel.carry, sequel.probe_carry);
    }

    pub fn steps(&self) -> usize {
        self.digits.len()
    }

    /// Whether all further digits are 0, which proves that those so far solve the system.
    pub fn has_ended(&self, system: &Congruence<'_>) -> bool {
        let is_pending = |entry: &LongEntry| {
            let known = self.histories[entry.unknown].len();
            known > 0 && known + entry.digits.len() > self.steps() + 1
        };
        self.steps() >= self.feed.length
            && self.carry.iter().all(|&word| word == 0)
            && !system.long.iter().any(is_pending)
    }

    /// The first `len` digits of an unknown.
    pub fn of_unknown(&self, unknown: usize, len: usize) -> Array<i64> {
        self.digits[..len].iter().map(|digits| digits[unknown]).collect()
    }

    /// How many of the first `len` digits of each unknown are left without the zeros at their end.
    pub fn lengths(&self, len: usize) -> Array<usize> {
        let mut lengths = array![0; self.carry.len()];
        let mut open: Array<usize> = (0..lengths.len()).collect();
        for (step, digits) in self.digits[..len].iter().enumerate().rev() {
            open.iter().filter(|&&unknown| digits[unknown] != 0).for_each(|&unknown| lengths[unknown] = step + 1);
            open.retain(|&unknown| digits[unknown] == 0);
        }
        lengths
    }

    /// Goes on until there are this many `steps`.
    pub fn reach(&mut self, steps: usize, system: &Congruence<'_>, pace: &Pace) -> Result<(), Expired> {
        while self.steps() < steps {
            pace.poll()?;
            pace.afford(2 * 8 * system.size() * self.steps())?;
            self.step(system);
        }
        Ok(())
    }

    fn step(&mut self, system: &Congruence<'_>) {
        let (field, step, mut newest) = (system.field, self.steps(), array![0; system.size()]);
        self.feed.pour(step, &mut self.carry);
        self.residues.iter_mut().zip(&self.carry).for_each(|(residue, &carry)| *residue = field.residue(carry));
        for entries in system.long.chunk_by(|a, b| a.equation == b.equation) {
            let (mut due, at) = (DigitSum::default(), entries[0].equation);
            entries.iter().for_each(|entry| add_due(&mut due, entry, step, &self.histories[entry.unknown]));
            self.carry[at] = self.carry[at].wrapping_sub(due.wrapped());
            self.residues[at] = field.sub(self.residues[at], due.residue(field));
        }
        system.solve(&self.residues, &mut self.slots, &mut newest);
        for (known, &digit) in self.histories.iter_mut().zip(&newest).filter(|pair| *pair.1 != 0) {
            known.resize(step, 0);
            known.push(digit);
        }
        let weight = |place: u64| (place.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 44 | 1 << 20 | 1) as i64;
        let terms = newest.iter().zip(1..).map(|(&digit, place)| i128::from(digit) * i128::from(weight(place)));
        let mut sum = DigitSum::default();
        sum.add(self.probe_carry + terms.sum::<i128>());
        let digit;
        (digit, self.probe_carry) = sum.digit_and_carry(field);
        self.probe.push(digit);
        system.advance(&newest, &mut self.carry);
        self.digits.push(newest);
    }
}
