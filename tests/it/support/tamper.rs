//! Changes to single derivations of a valid VIPR proof, after each of which that derivation no longer follows.
//!
//! Whether it follows is decided by `vipr_rules`, not by the verifier.

use std::fmt::Debug;
use std::ops::Range;

use oraclelp::{Error, Rational, Result};

use super::vipr_rules::{Inequality, Rule, Sparse, Step, ValidProof};

/// One changed derivation.
pub struct Tampering<'a> {
    original: &'a str,
    bytes: Range<usize>,
    /// The derivation as it now reads, without its label and its last use.
    pub replacement: String,
}

impl Tampering<'_> {
    /// The whole proof, with the change.
    pub fn text(&self) -> String {
        [&self.original[..self.bytes.start], &self.replacement, &self.original[self.bytes.end..]].concat()
    }

    /// The line of the change, counted from 1.
    pub fn line(&self) -> usize {
        1 + self.original[..self.bytes.start].matches('\n').count()
    }

    /// Fails unless `verify` refuses the changed proof, and at the changed line.
    pub fn assert_caught<T: Debug>(&self, verify: impl FnOnce(&str) -> Result<T>) {
        let result = verify(&self.text());
        let is_caught =
            matches!(result, Err(Error::NotProven { line, .. } | Error::File { line, .. }) if line == self.line());
        let old = &self.original[self.bytes.clone()];
        assert!(is_caught, "line {} went from\n{old}\nto\n{}\nand gave {result:?}", self.line(), self.replacement);
    }
}

/// Up to some 50 tamperings of each derivation, in the order of the file. Panics if one of `proof` does not follow.
///
/// Verifying one costs a pass over the proof up to its line, so take a sample of those of a long proof, with `step_by`.
pub fn tamperings(proof: &str) -> impl Iterator<Item = Tampering<'_>> {
    let valid = ValidProof::read(proof);
    (0..valid.derivations.len()).flat_map(move |at| {
        let derivation = &valid.derivations[at];
        let Step { claim, rule } = &derivation.step;
        let claims = other_claims(claim, valid.variables).into_iter().map(|claim| Step { claim, rule: rule.clone() });
        let rules = other_rules(rule, derivation.index).into_iter().map(|rule| Step { claim: claim.clone(), rule });
        let unfounded = claims.chain(rules).filter(|step| valid.judge(derivation.index, step).is_none());
        let bytes = &derivation.bytes;
        Vec::from_iter(unfounded.map(|step| Tampering {
            original: proof,
            bytes: bytes.clone(),
            replacement: step.to_string(),
        }))
    })
}

/// Less than any tolerance would notice.
fn tiny() -> Rational {
    "1e-40".parse().unwrap()
}

/// `entries` with the first or the last one changed, dropped or moved, or with one more. Indices stay below `limit`.
fn other_entries(entries: &Sparse, limit: usize) -> Vec<Sparse> {
    let with = |changes: &[(usize, Rational)]| {
        let changed = entries.clone().into_iter().chain(changes.iter().cloned()).collect::<Sparse>();
        changed.into_iter().filter(|entry| !entry.1.is_zero()).collect()
    };
    let unused = [(0..limit).find(|at| !entries.contains_key(at)), (0..limit).rfind(|at| !entries.contains_key(at))];
    let mut others: Vec<Sparse> = unused.iter().flatten().map(|&at| with(&[(at, Rational::ONE)])).collect();
    let mut ends = entries.iter();
    for (&at, value) in [ends.next(), ends.next_back()].into_iter().flatten() {
        let values = [Rational::ZERO, -value, value + Rational::ONE, value + tiny()];
        others.extend(values.map(|value| with(&[(at, value)])));
        others.extend(unused.iter().flatten().map(|&other| with(&[(at, Rational::ZERO), (other, value.clone())])));
    }
    others
}

fn other_claims(claim: &Inequality, variables: usize) -> Vec<Inequality> {
    let far = (claim.side.abs() + Rational::ONE) / tiny();
    let sides = [tiny(), Rational::ONE, far].into_iter().flat_map(|shift| [&claim.side + &shift, &claim.side - &shift]);
    let sides = sides.map(|side| Inequality { side, ..claim.clone() });
    let senses = (-1..=1).map(|sense| Inequality { sense, ..claim.clone() });
    let forms = other_entries(&claim.form, variables).into_iter().map(|form| Inequality { form, ..claim.clone() });
    sides.chain(senses).chain(forms).collect()
}

fn other_rules(rule: &Rule, index: usize) -> Vec<Rule> {
    let from_itself = Rule::Linear([(index, Rational::ONE)].into());
    let mut others = vec![Rule::Improving, Rule::Linear(Sparse::new()), from_itself];
    match rule {
        Rule::Assumed | Rule::Improving => {}
        Rule::Linear(weights) => {
            others.push(Rule::Rounded(weights.clone()));
            others.extend(other_entries(weights, index).into_iter().map(Rule::Linear));
        }
        Rule::Rounded(weights) => {
            others.push(Rule::Linear(weights.clone()));
            others.extend(other_entries(weights, index).into_iter().map(Rule::Rounded));
        }
        Rule::Weak(bounds, weights) => {
            others.extend([Rule::Linear(weights.clone()), Rule::Weak(Vec::new(), weights.clone())]);
            others.extend(other_entries(weights, index).into_iter().map(|other| Rule::Weak(bounds.clone(), other)));
        }
        Rule::Unsplit(indices) => {
            for (place, &old) in indices.iter().enumerate() {
                for new in [old.saturating_sub(1), old + 1, indices[(place + 2) % 4]] {
                    let mut changed = *indices;
                    changed[place] = new;
                    others.push(Rule::Unsplit(changed));
                }
            }
        }
    }
    others
}
