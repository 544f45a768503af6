//! Verifying proofs about integer programs, and the small program that these tests share.

mod fuzzing;
mod premises;
mod rules;
mod streaming;

use oraclelp::Error;
use oraclelp::formats::Proven;

use super::vipr::verify;
use super::*;
use crate::support::tamper::tamperings;

/// Its relaxation has the optimum 3/2. Its own is 2, at (1, 1, 1).
const PROGRAM: &str = "min x + y + 0 z
st
 pair: 2 x + 2 y >= 3
 mixed: x + z >= 0.5
 tie: x - y + z = 1
bounds
 x <= 3
 y <= 3
 z <= 1
general
 x y
end";

/// The constraints have the indices 0 to 8.
const HEAD: &str = "VER 1.1
VAR 3 x y z
INT 2 0 1
OBJ min 2 0 1 1 1
CON 9 6
x_lower G 0 1 0 1
x_upper L 3 1 0 1
y_lower G 0 1 1 1
y_upper L 3 1 1 1
z_lower G 0 1 2 1
z_upper L 1 1 2 1
pair G 3 2 0 2 1 2
mixed G 1/2 2 0 1 2 1
tie E 1 3 0 1 1 -1 2 1
RTP range 2 2
SOL 1
best 3 0 1 1 1 2 1
";

/// Proofs of the optimum: by rounding, by one split, by a cutoff, and by a tree.
const PROOFS: [&str; 4] = [
    "G 2 OBJ { rnd 1 6 1/2 }",
    "L 1 OBJ { asm }; G 2 OBJ { asm }; G 1 0 { lin 2 6 1 9 -2 }; G 2 OBJ { uns 11 9 10 10 }",
    "L 1 OBJ { sol }; G 1 0 { lin 2 6 1 9 -2 }",
    "L 1 1 0 1 { asm }; G 2 1 0 1 { asm }; L 0 1 1 1 { asm }; G 1 1 1 1 { asm }; G 1 0 { lin 3 6 1 9 -2 11 -2 }; \
     G 2 OBJ { lin 3 8 1 5 -1 12 2 }; G 2 OBJ { uns 13 11 14 12 }; G 2 OBJ { lin weak { 1 L 0 10 2 } 0 }; \
     G 2 OBJ { uns 15 9 16 10 }",
];

/// `steps` stand between semicolons. Each gets a line, the label `d` with its index, and no last use.
fn proof(head: &str, steps: &str) -> String {
    let steps = steps.split_terminator(';').zip(9..);
    let lines: Vec<_> = steps.map(|(step, index)| format!("d{index} {} -1\n", step.trim())).collect();
    format!("{head}DER {}\n{}", lines.len(), lines.concat())
}

fn verify_integer(text: impl AsRef<[u8]>, model: &Model) -> Result<Proven> {
    verify(text, Listing::from(model).with_integers())
}

fn optimum(value: &str) -> Result<Proven> {
    Ok(Proven::Optimum(range(value, value)))
}

#[track_caller]
fn assert_unproven<T: std::fmt::Debug>(result: Result<T>, words: &str) {
    assert!(matches!(&result, Err(Error::NotProven { cause, .. }) if cause.contains(words)), "{words}: {result:?}");
}

#[test]
fn each_sample_proves_the_integer_optimum_and_nothing_about_the_relaxation() {
    for steps in PROOFS {
        let text = proof(HEAD, steps);
        assert_eq!(verify_integer(&text, &model(PROGRAM)), optimum("2"), "{steps}");
        for text in [text.replace("INT 2 0 1", "INT 0"), text] {
            assert!(verify(text, &model(PROGRAM)).unwrap_err().to_string().contains("--integer"));
        }
    }
}

#[test]
fn tampering_with_any_derivation_is_caught_at_its_line() {
    let model = model(PROGRAM);
    for steps in PROOFS {
        let (text, mut lines) = (proof(HEAD, steps), std::collections::BTreeSet::new());
        for tampering in tamperings(&text) {
            tampering.assert_caught(|text| verify_integer(text, &model));
            lines.insert(tampering.line());
        }
        assert_eq!(lines.len(), steps.split(';').count());
    }
    assert!(tamperings(BAKERY_VIPR).map(|one| one.assert_caught(|text| verify(text, &bakery()))).count() > 40);
}
