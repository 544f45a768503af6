//! Writing and verifying VIPR certificates.

use oraclelp::formats::{Proven, verify_vipr_from, write_vipr_to};
use oraclelp::{Callbacks, Error, RowIndex, Solution, Solver, Status};

use super::*;

pub fn certificate(solution: &Solution<'_>) -> Result<String> {
    let mut bytes = Vec::new();
    write_vipr_to(&mut bytes, solution).map(|()| String::from_utf8(bytes).unwrap())
}

pub fn verify<'a>(text: impl AsRef<[u8]>, lp: impl Into<Listing<'a>>) -> Result<Proven> {
    verify_vipr_from(text.as_ref(), "sample", lp)
}

fn optimum(value: &str) -> Result<Proven> {
    Ok(Proven::Optimum(range(value, value)))
}

#[test]
fn a_certificate_from_elsewhere_is_verified_by_place_or_by_name() {
    assert_eq!(verify(BAKERY_VIPR, &bakery()), optimum(BAKERY_OPTIMUM));
    let reordered = model(&BAKERY_LP.replace("3 rye + 2.5 wheat", "2.5 wheat + 3 rye"));
    assert_eq!(verify(BAKERY_VIPR, &reordered), optimum(BAKERY_OPTIMUM));
    let bound_only = BAKERY_VIPR.replace("range 791/6 791/6", "range -inf 132");
    assert_eq!(verify(bound_only, &bakery()), Ok(Proven::Optimum(range("", "132"))));
}

#[test]
fn every_optimal_and_infeasible_answer_verifies_and_unbounded_has_no_certificate() {
    let (mut rng, mut seen) = (Rng::with_seed(3), std::collections::HashSet::new());
    for _ in 0..1500 {
        let mut solver = Solver::from(random_model(&mut rng, &["0", "1", "2", "1/3", "2.5"]));
        if solver.model().row_count() > 0 && rng.u8(..30) == 0 {
            solver.set_sides(RowIndex(0), range("1", "0")).unwrap();
        }
        let solution = solver.solve().unwrap();
        let proven = certificate(&solution).and_then(|text| verify(text, solution.model()));
        match solution.status() {
            Status::Optimal => assert_eq!(proven, optimum(&solution.objective().unwrap().to_string())),
            Status::Infeasible => assert_eq!(proven, Ok(Proven::Infeasible)),
            _ => assert!(matches!(proven, Err(Error::State(_)))),
        }
        seen.insert((solution.status(), solution.crossed().is_some()));
    }
    assert_eq!(seen.len(), 4);
}

#[test]
fn a_cutoff_gives_a_certificate_of_its_bound() {
    let mut solver = Solver::from(bakery());
    solver.set_cutoff(Some(140.into()));
    let solution = solver.solve().unwrap();
    let Ok(Proven::Optimum(proven)) = verify(certificate(&solution).unwrap(), &bakery()) else { panic!("no bound") };
    assert!(proven.contains(&number(BAKERY_OPTIMUM)) && proven.is_crossed() == proven.contains(&141.into()));
}

#[test]
fn oracle_rows_are_constraints_that_the_model_alone_does_not_have() {
    let (mut solver, hidden) = (Solver::from(bakery()), bakery().rows()[0].clone());
    solver.delete_rows(&[RowIndex(0)]).unwrap();
    let mut callbacks = Callbacks::new().exact(|query, cuts| {
        if query.violates(&hidden) {
            cuts.add(hidden.clone())?;
        }
        Ok(cuts.verdict())
    });
    let text = certificate(&solver.solve_with(&mut callbacks).unwrap()).unwrap();
    assert_eq!(verify(&text, Listing::with_oracle_rows(&solver)), optimum(BAKERY_OPTIMUM));
    assert_eq!(verify(&text, &bakery()), optimum(BAKERY_OPTIMUM));
    assert!(matches!(verify(&text, solver.model()), Err(Error::NotProven { .. })));
}

#[test]
fn each_gap_in_a_proof_is_named() {
    let cases = [
        ("VAR 4", "VAR 3", "3 variables"),
        ("OBJ max", "OBJ min", "objective"),
        ("3 10", "3 11", "objective"),
        ("flour L 20", "flour L 19", "\"flour\" is not a bound or a row"),
        ("oven L 45", "oven E 45", "\"oven\" is not a bound or a row"),
        ("rye_upper L 30", "rye_upper L 29", "\"rye_upper\" is not a bound or a row"),
        ("range 791/6 791/6", "range 132 132", "no solution reaches"),
        ("range 791/6 791/6", "range 131 131", "no derived constraint"),
        ("range 791/6 791/6", "range -inf inf", "claims nothing"),
        ("range 791/6 791/6", "infeas", "no derived constraint"),
        ("1 25", "1 26", "not feasible"),
        ("step L 122", "step L 121", "do not derive \"step\""),
        ("step L 122", "step G 122", "do not derive \"step\""),
        ("4 1/3", "4 1/4", "do not derive \"last\""),
    ];
    for (old, new, words) in cases {
        let error = verify(BAKERY_VIPR.replacen(old, new, 1), &bakery()).unwrap_err();
        assert!(matches!(&error, Error::NotProven { cause, .. } if cause.contains(words)), "{new}: {error}");
    }
}

#[test]
fn a_point_must_satisfy_the_rows_that_the_certificate_leaves_out() {
    let mut stricter = bakery();
    stricter.set_sides(RowIndex(3), range("26", "")).unwrap();
    assert!(matches!(verify(BAKERY_VIPR, &stricter), Err(Error::NotProven { .. })));
}

#[test]
fn multipliers_of_the_wrong_sign_derive_nothing() {
    let text = "VER 1.0 VAR 1 x INT 0 OBJ min 0 CON 2 0 a G 1 1 0 1 b G 0 1 0 1 RTP infeas SOL 0 DER 1 c G 1 0 { lin 2 0 1 1 -1 } -1";
    assert!(matches!(verify(text, &model("min 0 x\nst\n x >= 1\nend")), Err(Error::NotProven { .. })));
}

#[test]
fn a_malformed_certificate_or_one_for_a_mip_is_bad_input() {
    let cases = [
        ("VER 1.0", "VER 2.0"),
        ("INT 0", "INT 1 0"),
        ("{ lin 3  1 59/6", "{ rnd 3  1 59/6"),
        ("{ lin 3  1 59/6  4 1/3  5 1 }", "{ asm }"),
        ("5 1 }", "6 1 }"),
        ("4 1/3", "1 1/3"),
        ("CON 5", "CON 99999999999999"),
        ("} -1", "} -1 more"),
    ];
    for (old, new) in cases {
        assert!(matches!(verify(BAKERY_VIPR.replace(old, new), &bakery()), Err(Error::File { .. })), "{new}");
    }
    (0..BAKERY_VIPR.trim_end().len()).for_each(|length| assert!(verify(&BAKERY_VIPR[..length], &bakery()).is_err()));
}

#[test]
fn the_word_global_may_end_a_derivation_or_label_the_next() {
    let marked = BAKERY_VIPR.replace("} 6", "} 6 global").replace("} -1", "} -1\tglobal % a bound");
    let labelled = BAKERY_VIPR.replace("last L", "global L");
    let on_one_line = labelled.split_once('\n').unwrap().1.replace('\n', " ");
    let alone_on_its_line = labelled.replace("global L", "global\nL");
    for text in [marked, labelled, on_one_line, alone_on_its_line] {
        assert_eq!(verify(&text, &bakery()), optimum(BAKERY_OPTIMUM), "{text}");
    }
}

#[test]
fn an_answer_longer_than_any_number_of_a_model_verifies() {
    // x0 <= 1, and each later column is at most 1e250000 times the one before.
    let rows: String = (1..=5).map(|j| format!(" x{j} - 1e250000 x{} <= 0\n", j - 1)).collect();
    let chain = model(&format!("max x5\nst\n x0 <= 1\n{rows}end"));
    let mut solver = Solver::from(chain.clone());
    let text = certificate(&solver.solve().unwrap()).unwrap();
    assert!(text.split_whitespace().any(|word| word.len() > oraclelp::MAX_DIGITS));
    let value = (0..5).fold(Rational::ONE, |product, _| product * number("1e250000"));
    assert!(verify(text, &chain) == Ok(Proven::Optimum(Bounds::equal(value))));
}

#[test]
fn numbers_that_would_take_long_or_fill_memory_are_refused() {
    let too_long = BAKERY_VIPR.replace("4 1/3", &format!("4 1/{}", "3".repeat(2 * oraclelp::MAX_DIGITS)));
    assert!(verify(too_long, &bakery()).unwrap_err().to_string().contains("characters is past the limit"));

    let count = 100_000;
    let weights: String = (0..count).map(|at| format!(" {at} 1/{}", 10_u64.pow(17) + at)).collect();
    let stated = "c G 0 0\n".repeat(count as usize);
    let start = format!("VER 1.0 VAR 1 x INT 0 OBJ min 0 CON {count} 0 {stated} RTP infeas SOL 0");
    let text = format!("{start} DER 1 d G 1 0 {{ lin {count} {weights} }} -1");
    assert!(verify(text, &model("min 0 x\nend")).unwrap_err().to_string().contains("common denominator"));
}

#[test]
fn labels_are_distinct_whatever_the_rows_are_called() {
    let lp = model("min x\nst\n x: 1 <= x <= 2\n x_lower: x >= 1\n conclusion: x >= 0\nend");
    let text = certificate(&Solver::from(lp).solve().unwrap()).unwrap();
    let lines = text.lines().filter(|line| line.contains(" G ") || line.contains(" L "));
    let labels: std::collections::HashSet<_> = lines.map(|line| line.split(' ').next()).collect();
    assert_eq!(labels.len(), 6, "{text}");
}
