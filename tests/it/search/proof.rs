//! The proof of a tree: what it states, and what becomes of one that is tampered with or cannot be written.

use std::io::{self, Write};

use fastrand::Rng;
use oraclelp::formats::{Listing, audit_vipr_from, verify_vipr_from};
use oraclelp::{Bounds, Error, Row, RowIndex, Scope, Search, Status};

use super::cases::{Hidden, enumerate, knapsack, random_model};
use super::{assert_proven, proof_of, ratio, search_of};
use crate::support::seeds::for_seeds;
use crate::support::tamper::tamperings;

#[test]
fn tampering_with_any_one_derivation_is_caught_at_its_line() {
    let mut rules = String::new();
    for_seeds(0..30, |rng| {
        let model = random_model(rng);
        let mut search = search_of(&model);
        search.options_mut().cut_rounds = rng.u64(..2);
        search.run().unwrap();
        let (proof, mut last_line) = (proof_of(&mut search), 0);
        for tampering in tamperings(&proof) {
            // Every line gets its first tampering, and some of the others.
            if std::mem::replace(&mut last_line, tampering.line()) != last_line || rng.u8(..20) == 0 {
                tampering.assert_caught(|text| {
                    verify_vipr_from(text.as_bytes(), "proof", Listing::from(&model).with_integers())
                });
            }
        }
        rules += &proof;
    });
    assert!(["{ asm", "{ lin", "{ rnd", "{ uns"].iter().all(|rule| rules.contains(rule)));
}

/// Duals must lean away from the missing bounds, and so may weigh rows that are slack.
#[test]
fn columns_that_lack_bounds_leave_a_proof_that_verifies() {
    for_seeds(0..60, |rng| {
        let mut model = knapsack(rng, 16);
        for item in 0..3 {
            let (cost, in_rows) = (ratio(rng.i64(0..30), 10), [(); 4].map(|()| ratio(rng.i64(0..20), 10)));
            let [up, down, extra] = [-&cost, cost, ratio(-rng.i64(50..500), 100)]
                .map(|cost| model.add_column(cost, Bounds::at_least(0)).unwrap());
            for (row, value) in in_rows.into_iter().enumerate() {
                for (column, value) in [(up, -&value), (down, value), (extra, ratio(-rng.i64(0..3), 10))] {
                    model.set_coefficient(RowIndex(row), column, value).unwrap();
                }
            }
            let terms = [(up, 10), (down, -10), (extra, -7), (item, 30), (item + 5, -23)];
            model.add_row(Row::new(terms, Bounds::at_most(13)).unwrap()).unwrap();
        }
        let mut search = search_of(&model);
        if search.run().unwrap() != Status::Unbounded {
            assert_proven(&mut search, false);
        }
    });
}

fn all_hidden(scope: Scope) -> Hidden {
    let mut shown = knapsack(&mut Rng::with_seed(2), 10);
    let rows = shown.rows().to_vec();
    shown.remove_rows(&[0, 1, 2, 3].map(RowIndex)).unwrap();
    Hidden { shown, rows, has_float_oracle: false, scope }
}

#[test]
fn oracle_rows_stand_in_the_proof_as_assumptions_with_their_tags() {
    let hidden = all_hidden(Scope::Global);
    let mut search = search_of(&hidden.shown);
    search.run_with(&mut hidden.oracles().into()).unwrap();
    let (proof, listing) = (proof_of(&mut search), Listing::from(&hidden.shown).with_integers());
    assert!(matches!(verify_vipr_from(proof.as_bytes(), "proof", listing), Err(Error::NotProven { .. })));
    let assumed = audit_vipr_from(proof.as_bytes(), "proof", listing.trusting_oracle()).unwrap().assumed_rows;
    assert!(!assumed.is_empty() && assumed.iter().all(|assumed| assumed.row == hidden.rows[assumed.tag as usize]));
}

#[test]
fn a_proof_that_rests_on_a_local_row_or_was_not_recorded_is_refused_by_name() {
    let hidden = all_hidden(Scope::Local);
    for (is_recorded, cause) in [(true, "the local row with tag"), (false, "record_proof")] {
        let mut search = Search::new(&hidden.shown.clone().into()).unwrap();
        search.options_mut().record_proof = is_recorded;
        search.run_with(&mut hidden.oracles().into()).unwrap();
        let error = search.write_proof_to(Vec::new()).unwrap_err();
        assert!(matches!(&error, Error::State(text) if text.contains(cause)), "{error}");
    }
}

struct FullDisk;

impl Write for FullDisk {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::StorageFull.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_full_disk_is_an_error_that_keeps_the_answer_and_the_proof() {
    let model = knapsack(&mut Rng::with_seed(2), 10);
    let mut search = search_of(&model);
    search.run().unwrap();
    assert!(matches!(search.write_proof_to(FullDisk), Err(Error::Io { .. })));
    assert_eq!((search.status(), search.objective().ok()), (Status::Optimal, enumerate(&model)));
    assert_proven(&mut search, false);
}
