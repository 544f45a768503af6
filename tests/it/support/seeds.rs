//! Seeded cases.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use fastrand::Rng;

/// Runs a case for each seed, and names those that fail. `SEEDS=5..9` in the environment chooses other seeds.
pub fn for_seeds(seeds: Range<u64>, mut case: impl FnMut(&mut Rng)) {
    let chosen = std::env::var("SEEDS").ok().map(|text| {
        let (start, end) = text.split_once("..").expect("SEEDS is a range, such as 0..1000");
        start.parse().unwrap()..end.parse().unwrap()
    });
    let fails = |&seed: &u64| {
        let start = Instant::now();
        let outcome = catch_unwind(AssertUnwindSafe(|| case(&mut Rng::with_seed(seed))));
        if start.elapsed().as_secs() > 0 {
            println!("seed {seed} took {:.1?}", start.elapsed());
        }
        outcome.is_err()
    };
    let failed: Vec<u64> = chosen.unwrap_or(seeds).filter(fails).take(10).collect();
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}
