//! Seeded mutation of our own samples. `ORACLELP_FUZZ_ROUNDS` and `ORACLELP_FUZZ_SEED` make a longer or another run.

use oraclelp::formats::{Proven, read_basis_from};
use oraclelp::{Error, Solver, Status};

use super::vipr::{certificate, verify};
use super::*;

const NUMBERS: [&str; 12] =
    ["0", "1", "-1", "2", "3", "1/2", "-1/3", "1e30", "-1e-40", "inf", "-inf", "18446744073709551615"];
const PIECES: [&str; 26] = [
    " ",
    "\n",
    "\r",
    "\t",
    "\0",
    "é",
    "\u{feff}",
    "−",
    "+",
    "-",
    ".",
    "/",
    "e",
    "E+",
    "$",
    "*",
    "\\",
    "%",
    ":",
    "<=",
    "=",
    "[",
    "{",
    "1/0",
    "9e999",
    "         ",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// A generator for each round.
pub fn rounds() -> impl Iterator<Item = Rng> {
    let seed = setting("ORACLELP_FUZZ_SEED", 0) << 32;
    (0..setting("ORACLELP_FUZZ_ROUNDS", 30_000)).map(move |round| Rng::with_seed(seed + round))
}

/// A few changes to bytes, words or lines. Changes to whole words keep most of the syntax, and so reach deepest.
pub fn mutated(rng: &mut Rng, sample: &str) -> Vec<u8> {
    let mut bytes = sample.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let ends: &[u8] = rng.choice([&b""[..], b" \n", b" \n", b"\n"]).unwrap();
        let mut stretch = || {
            let at = rng.usize(..=bytes.len());
            let is_end = |byte: &u8| ends.is_empty() || ends.contains(byte);
            let end = bytes[at..]
                .iter()
                .position(is_end)
                .map_or(bytes.len(), |more| at + more + usize::from(ends.is_empty()));
            bytes[..at].iter().rposition(is_end).map_or(0, |before| before + 1)..end
        };
        let (place, other) = (stretch(), stretch());
        let new = match rng.u8(..8) {
            0 => Vec::new(),
            1 => vec![rng.u8(..)],
            2 => [rng.choice(PIECES).unwrap().as_bytes(), &bytes[place.clone()]].concat(),
            3 => [&bytes[place.clone()], &ends[..ends.len().min(1)], &bytes[other]].concat(),
            4 | 5 => bytes[other].to_vec(),
            _ => rng.choice(NUMBERS).unwrap().into(),
        };
        bytes.splice(place, new);
    }
    bytes
}

/// A refusal is one line that names a line of the file.
pub fn assert_clear(error: &Error, bytes: &[u8]) {
    let lines = 1..=1 + bytes.iter().filter(|byte| b"\n\r".contains(byte)).count();
    let is_placed = matches!(error, Error::File { line, .. } | Error::NotProven { line, .. } if lines.contains(line));
    assert!(is_placed && !error.to_string().contains(char::is_control), "{error} in {bytes:?}");
}

#[test]
fn a_mutated_number_is_refused_or_read_as_a_float_parser_reads_it() {
    for mut rng in rounds() {
        let sample = rng.choice(["-12.5e-3", "1/3", ".5", "123456789012345678.9", "2.D+2"]).unwrap();
        let text = String::from_utf8_lossy(&mutated(&mut rng, sample)).into_owned();
        let Ok(value) = text.parse::<Rational>() else { continue };
        assert_eq!(number(&value.to_string()), value);
        if !text.contains('/') {
            let double: f64 = text.trim().replace(['d', 'D'], "e").parse().unwrap();
            assert_eq!(value.to_f64(oraclelp::Rounding::Nearest), double, "{text}");
        }
    }
}

#[test]
fn a_mutated_model_is_refused_clearly_or_survives_writing() {
    let (fixed, mut accepted) = (BAKERY_MPS.replace("flour", "fl ur"), 0);
    for mut rng in rounds() {
        let sample = rng.choice([BAKERY_LP, BAKERY_MPS, &fixed]).unwrap();
        let bytes = mutated(&mut rng, sample);
        match read(&bytes) {
            Err(error) => assert_clear(&error, &bytes),
            Ok(file) => {
                let format = if file.format == Format::Lp { Format::Lp } else { Format::FreeMps };
                assert!(model(&written(&file.model, format).unwrap()).is_same_lp(&file.model), "{bytes:?}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > rounds().count() / 50);
}

#[test]
fn a_mutated_basis_is_refused_clearly_or_leads_to_the_optimum() {
    let model = model(BAKERY_LP);
    for mut rng in rounds() {
        let bytes = mutated(&mut rng, BAKERY_BASIS);
        match read_basis_from(&bytes[..], "sample", &model) {
            Err(error) => assert_clear(&error, &bytes),
            Ok(basis) => {
                let mut solver = Solver::from(model.clone());
                solver.set_basis(&basis).unwrap();
                assert_eq!(solver.solve().unwrap().objective().unwrap(), &number(BAKERY_OPTIMUM));
            }
        }
    }
}

/// Fails unless what was proven is true of `model`, as solving it tells.
fn assert_true(proven: &Proven, model: &Model, bytes: &[u8]) {
    let mut solver = Solver::from(model.clone());
    let solution = solver.solve().unwrap();
    // The optimum of an infeasible minimisation is +∞, and that of an unbounded one is −∞.
    let is_high = (solution.status() == Status::Infeasible) == (model.sense() == Sense::Minimize);
    let is_true = match (proven, solution.objective()) {
        (Proven::Optimum(range), Ok(value)) => range.contains(value),
        (Proven::Optimum(range), Err(_)) => if is_high { &range.upper } else { &range.lower }.is_none(),
        _ => solution.status() == Status::Infeasible,
    };
    assert!(is_true, "{proven:?} from\n{}", String::from_utf8_lossy(bytes));
}

#[test]
fn no_mutation_of_a_certificate_or_its_model_proves_a_false_claim() {
    let mut rng = Rng::with_seed(4);
    let mut pairs = vec![(BAKERY_LP.to_owned(), BAKERY_VIPR.to_owned()); 20];
    while pairs.len() < 100 {
        let model = random_model(&mut rng, &["0", "1", "2", "1/2"]);
        let text = certificate(&Solver::from(model.clone()).solve().unwrap());
        pairs.extend(text.map(|text| (written(&model, Format::Lp).unwrap(), text)));
    }
    let (mut accepted, mut disproved) = (0, 0);
    for mut rng in rounds() {
        let (lp, text) = rng.choice(&pairs).unwrap();
        let (lp, bytes) = if rng.bool() {
            (mutated(&mut rng, lp), text.clone().into())
        } else {
            (lp.clone().into(), mutated(&mut rng, text))
        };
        let Ok(ModelFile { model, .. }) = read(lp) else { continue };
        match verify(&bytes, &model) {
            Ok(proven) => {
                assert_true(&proven, &model, &bytes);
                accepted += 1;
            }
            Err(error) => {
                assert_clear(&error, &bytes);
                disproved += usize::from(matches!(error, Error::NotProven { .. }));
            }
        }
    }
    assert!(accepted.min(disproved) > rounds().count() / 100, "{accepted} and {disproved}");
}
