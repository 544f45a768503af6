//! Proofs that are longer than what the verifier holds in memory.

use std::fmt::Write;

use super::*;
use crate::allocator::peak;

/// The verifier's peak for a proof that gives `expected`.
fn peak_of(text: &str, expected: Result<Proven>) -> usize {
    let model = model(PROGRAM);
    let (result, bytes) = peak(|| verify_integer(text, &model));
    assert_eq!(result, expected);
    bytes
}

#[test]
fn memory_does_not_grow_with_a_proof_that_states_its_last_uses() {
    let chain = |count: usize| {
        let mut text = format!("{HEAD}DER {}\nfirst G 2 OBJ {{ rnd 1 6 1/2 }} 10\n", count + 1);
        (10..10 + count).for_each(|at| writeln!(text, "d G 2 OBJ {{ lin 1 {} 1 }} {}", at - 1, at + 1).unwrap());
        peak_of(&text, optimum("2"))
    };
    let (short, long) = (chain(10_000), chain(100_000));
    assert!(long <= short + short / 10 && long < 2 << 20, "{short} and {long}");
}

/// Constraints of every kind of form, `count` that nothing names, and then steps that need the first ones exactly.
fn with_filling(count: usize, ending: &str) -> String {
    let first = "L 1 OBJ { asm }; G 2 2 0 1 1 1 { asm }; G -1/3 2 0 -2/7 2 5 { asm }; \
        E -1e30 2 1 1e-30 2 -1e40 { asm }; G 1 0 { lin 2 6 1 9 -2 };";
    let last = "G -7/3 2 0 -2 2 35 { lin 1 11 7 }; E 1e60 2 1 -1 2 1e70 { lin 1 12 -1e30 };";
    proof(HEAD, &[first, &"G 0 1 0 1 { lin 1 0 1 };".repeat(count), last, ending].concat())
}

#[test]
fn memory_does_not_grow_with_a_proof_that_keeps_everything_alive() {
    let closed = |count| peak_of(&with_filling(count, "G 2 OBJ { uns 13 9 10 10 }"), optimum("2"));
    let (short, long) = (closed(150_000), closed(450_000));
    assert!(long <= short + short / 10 && long < 48 << 20, "{short} and {long}");
    let open = with_filling(150_000, "G 2 OBJ { lin 1 13 1 }");
    assert_unproven(verify_integer(open, &model(PROGRAM)), "still rests on assumption 9");
}

#[test]
fn a_word_or_a_line_end_may_stand_where_the_stream_is_cut() {
    let (model, text) = (model(PROGRAM), proof(HEAD, PROOFS[3]).replace("-1\n", "-1 global\n").replace('\n', "\r\n"));
    for shift in 0..text.len() {
        let padded = format!("%{}\r\n{text}", "-".repeat((1 << 16) - 3 - shift));
        assert_eq!(verify_integer(format!("{padded}% the end"), &model), optimum("2"), "{shift}");
        let line = 2 + text.lines().count();
        assert!(matches!(verify_integer(padded + "more", &model), Err(Error::File { line: at, .. }) if at == line));
    }
}
