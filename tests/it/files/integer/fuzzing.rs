//! Seeded mutation of proofs, with the settings of the other fuzz tests.

use oraclelp::Solver;

use super::super::fuzz::{assert_clear, mutated, rounds};
use super::*;
use crate::allocator::peak;

/// The least value, by solving the LP for every pair of integers that a variant allows.
fn least_by_enumeration(model: &Model) -> Option<Rational> {
    let value = |at: i32| {
        let mut solver = Solver::from(model.clone());
        for (column, value) in [(0, at / 6 - 1), (1, at % 6 - 1)] {
            solver.add_row(Row::integers([(column, 1)], Bounds::equal(value)).unwrap()).unwrap();
        }
        solver.solve().unwrap().objective().ok().cloned()
    };
    (0..36).filter_map(value).min()
}

#[test]
fn no_mutation_of_a_proof_proves_a_false_claim_or_takes_much_memory() {
    let variants = [
        ("", ""),
        (">= 3", ">= 2"),
        (">= 3", ">= 5"),
        (">= 3", ">= 13"),
        ("z <= 1", "z <= 2"),
        ("x <= 3", "-1 <= x <= 3"),
    ];
    let models = variants.map(|(old, new)| model(&PROGRAM.replacen(old, new, 1)));
    let least = models.each_ref().map(least_by_enumeration);
    assert_eq!(least[..4], [Some(2.into()), Some(1.into()), Some(3.into()), None]);
    let (mut accepted, mut disproved) = (0, 0);
    for mut rng in rounds() {
        let (variant, steps) =
            (rng.usize(..2 * models.len()).saturating_sub(models.len()), rng.choice(PROOFS).unwrap());
        // The head fits the variant, so that only the derivations stand between it and a false claim.
        let head = if variant == 1 { HEAD.replace("pair G 3", "pair G 2") } else { HEAD.into() };
        let text = match rng.bool() {
            true => mutated(&mut rng, &proof(&head, steps)),
            false => [head.as_bytes(), &mutated(&mut rng, &proof("", steps))].concat(),
        };
        let (result, bytes) = peak(|| verify_integer(&text, &models[variant]));
        assert!(bytes < 1 << 20, "{bytes} bytes for {text:?}");
        match (result, &least[variant]) {
            (Err(error), _) => {
                assert_clear(&error, &text);
                disproved += usize::from(matches!(error, Error::NotProven { .. }));
            }
            (Ok(Proven::Optimum(range)), Some(least)) if range.contains(least) => accepted += 1,
            (Ok(Proven::Optimum(Bounds { upper: None, .. }) | Proven::Infeasible), None) => accepted += 1,
            (Ok(proven), _) => panic!("{proven:?} for variant {variant} from\n{}", String::from_utf8_lossy(&text)),
        }
    }
    assert!(accepted.min(disproved) > rounds().count() / 100, "{accepted} and {disproved}");
}

/// A reader that took a count at its word would run out of memory, or never end.
#[test]
fn no_count_or_index_is_believed() {
    let (model, text) = (model(PROGRAM), proof(HEAD, PROOFS[3]));
    let words: Vec<_> = text.split_inclusive([' ', '\n']).collect();
    for huge in ["4294967296 ", "9223372036854775807 ", "18446744073709551615 ", "18446744073709551616 "] {
        for at in 0..words.len() {
            let text = [&words[..at], &[huge], &words[at + 1..]].concat().concat();
            let (result, bytes) = peak(|| verify_integer(&text, &model));
            assert!(bytes < 1 << 20, "{bytes} bytes for {text}");
            match result {
                Ok(proven) => assert!(matches!(proven, Proven::Optimum(range) if range.contains(&2.into())), "{text}"),
                Err(error) => assert_clear(&error, text.as_bytes()),
            }
        }
    }
}
