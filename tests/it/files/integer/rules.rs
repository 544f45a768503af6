//! Each rule of derivation, used rightly and in each wrong way.

use super::*;

/// Checks the steps under a claim that needs none of them.
fn derive(steps: &str) -> Result<Proven> {
    verify_integer(proof(&HEAD.replace("range 2 2", "range -inf 2"), steps), &model(PROGRAM))
}

#[track_caller]
fn assert_follow(cases: &[&str]) {
    cases.iter().for_each(|steps| assert_eq!(derive(steps), Ok(Proven::Optimum(range("", "2"))), "{steps}"));
}

/// The last step of each case is refused, with these words.
#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (steps, words) in cases {
        let label = format!("\"d{}\"", 8 + steps.split(';').count());
        let message = derive(steps).expect_err(steps).to_string();
        assert!(message.contains(words) && message.contains(&label), "{steps}: {message}");
    }
}

#[test]
fn lin_sums_constraints_that_point_one_way() {
    assert_follow(&[
        "G 3/2 OBJ { lin 1 6 1/2 }",
        "G 1 2 1 1 0 1 { lin 1 6 0.5 }",
        "L -3 2 0 -2 1 -2 { lin 1 6 -1 }",
        "G 0 2 0 1 1 -1 { lin 2 8 1 5 -1 }",
        "E -2 3 0 -2 1 2 2 -2 { lin 1 8 -2 }",
        "L 1 3 0 1 1 -1 2 1 { lin 1 8 1 }",
        "G 0 2 0 1 2 0 { lin 2 0 2/2 1 0 }",
        "E 0 0 { lin 0 }",
        "L -1 1 0 1 { asm }; E 7 1 2 5 { lin 2 0 1 9 -1 }",
    ]);
    assert_refused(&[
        ("G 2 OBJ { lin 1 6 1/2 }", "weaker side"),
        ("G 1.500000000000000000000000000000000000000001 OBJ { lin 1 6 1/2 }", "weaker side"),
        ("L 3/2 OBJ { lin 1 6 1/2 }", "signs"),
        ("E 3/2 OBJ { lin 1 6 1/2 }", "signs"),
        ("E 0 3 0 1 1 -1 2 1 { lin 1 8 1 }", "weaker side"),
        ("G 3 OBJ { lin 2 0 1 3 1 }", "signs"),
        ("G 3 0 { lin 2 1 1 0 -1 }", "signs"),
        ("G 3 0 { lin 3 0 -1 1 -1 6 1 }", "signs"),
        ("G 3/2 1 0 1 { lin 1 6 1/2 }", "\"y\" another coefficient"),
        ("G 3/2 3 0 1 1 1 2 1 { lin 1 6 1/2 }", "\"z\" another coefficient"),
        ("G 1 0 { lin 0 }", "weaker side"),
        ("L 0 1 0 1 { asm }; G 1 0 { lin 2 0 1 9 -1 }", "weaker side"),
    ]);
}

#[test]
fn sums_are_exact_where_machine_words_overflow() {
    let powers = [31, 62, 63, 64, 65, 126, 127, 128, 200];
    let powers = powers.map(|bits| (0..bits).fold(Rational::ONE, |power, _| power * Rational::from(2)));
    let sizes: Vec<_> =
        powers.iter().flat_map(|power| [power - Rational::ONE, -power, number("1/3") / power]).collect();
    for (a, weight) in sizes.iter().flat_map(|a| sizes.iter().map(move |weight| (a, weight))) {
        let term = format!("E {a} 1 0 {a} {{ asm }}; ");
        let sum = |total: &Rational, side: &Rational| {
            format!("{}E {side} 1 0 {total} {{ lin 3 9 {weight} 10 {weight} 11 {weight} }}", term.repeat(3))
        };
        let total = a * weight * Rational::from(3);
        assert_follow(&[&sum(&total, &total)]);
        for other in [&total + Rational::ONE, &total - &powers[7]] {
            assert_refused(&[(&sum(&other, &total), "another coefficient"), (&sum(&total, &other), "weaker side")]);
        }
    }
}

#[test]
fn weak_lin_makes_up_with_bounds_that_hold() {
    assert_follow(&[
        "G -3/2 1 0 1 { lin weak { 0 } 1 6 1/2 }",
        "G 3/2 2 0 2 1 1 { lin weak { 0 } 1 6 1/2 }",
        "L 4 1 0 1 { lin weak { 0 } 1 8 1 }",
        "L 1 1 1 1 { asm }; G 1/2 1 0 1 { lin weak { 1 U 1 9 1 } 1 6 1/2 }",
        "G -2 1 1 -2 { asm }; G 1/2 1 0 1 { lin weak { 1 U 1 9 1 } 1 6 1/2 }",
        "G 0 1 0 1 { rnd 2 7 1 5 -1 }; L 2 1 1 1 { asm }; G 0 1 0 1 { lin weak { 1 L 0 10 7 } 0 }",
    ]);
    assert_refused(&[
        ("G -1 1 0 1 { lin weak { 0 } 1 6 1/2 }", "weaker side"),
        ("L 3 1 0 1 { lin weak { 0 } 1 8 1 }", "weaker side"),
        ("L 9 1 0 1 { lin weak { 0 } 1 6 1/2 }", "signs"),
        ("E 1 1 0 1 { lin weak { 0 } 1 8 1 }", "another coefficient"),
        // The bound is not named, is not what the line says, is for the other end, or is for another variable.
        ("L 1 1 1 1 { asm }; G 1/2 1 0 1 { lin weak { 0 } 1 6 1/2 }", "weaker side"),
        ("L 2 1 1 1 { asm }; G 1/2 1 0 1 { lin weak { 1 U 1 9 1 } 1 6 1/2 }", "weaker side"),
        ("G 1 1 1 1 { asm }; G 1/2 1 0 1 { lin weak { 1 U 1 9 1 } 1 6 1/2 }", "weaker side"),
        ("G 1/2 1 0 1 { lin weak { 1 U 1 5 1 } 1 6 1/2 }", "weaker side"),
    ]);
    let unbounded = proof(&HEAD.replace("y_upper L 3 1 1 1", "none L 0 0"), "G -9 1 0 1 { lin weak { 0 } 1 6 1/2 }");
    assert_unproven(verify_integer(unbounded, &model(PROGRAM)), "no bound makes up for the coefficient of \"y\"");
    assert_unproven(derive("G 2 OBJ { lin incomplete 6 }"), "viprcomp");
}

#[test]
fn rnd_needs_integer_coefficients_on_integer_variables() {
    assert_follow(&[
        "G 2 OBJ { rnd 1 6 1/2 }",
        "G 7/4 OBJ { rnd 1 6 1/2 }",
        "L -2 2 0 -1 1 -1 { rnd 1 6 -1/2 }",
        "G 0 1 0 1 { rnd 2 7 1 5 -1 }",
        "E 1/2 1 0 1 { asm }; G 1 1 0 1 { rnd 1 9 1 }; L 0 1 0 1 { rnd 1 9 1 }",
    ]);
    assert_refused(&[
        ("G 201/100 OBJ { rnd 1 6 1/2 }", "weaker side"),
        ("G 4 2 0 2 1 2 { rnd 1 6 1 }", "weaker side"),
        ("L -4 2 0 -2 1 -2 { rnd 1 6 -1 }", "weaker side"),
        ("G 1 2 0 1/2 1 1/2 { rnd 1 6 1/4 }", "integers"),
        ("G 1 2 0 1 2 1 { rnd 1 7 1 }", "integers"),
        ("G 1 1 0 1 { rnd 1 7 1 }", "\"z\" another coefficient"),
        ("L 1 OBJ { rnd 1 6 1/2 }", "signs"),
        ("E 2 OBJ { rnd 1 6 1/2 }", "signs"),
        ("E 1 1 0 1 { asm }; E 2 1 0 1 { rnd 1 9 1 }", "weaker side"),
        ("E 1 1 0 1 { asm }; E 1/2 1 0 1 { rnd 1 9 1 }", "weaker side"),
    ]);
    let unlisted = proof(&HEAD.replace("INT 2 0 1", "INT 1 0"), PROOFS[0]);
    assert_unproven(verify_integer(unlisted, &model(PROGRAM)), "integers");
}

#[test]
fn uns_needs_two_cases_that_leave_out_no_point() {
    let split = |down: &str, up: &str| format!("{down} {{ asm }}; {up} {{ asm }}; G 0 1 0 1 {{ uns 0 9 0 10 }}");
    assert_follow(&[
        &split("L 1 1 0 1", "G 2 1 0 1"),
        &split("G 2 1 0 1", "L 1 1 0 1"),
        &split("L -1 2 0 3 1 -2", "G 0 2 1 -2 0 3"),
    ]);
    let gaps = [
        ("L 1 1 0 1", "G 3 1 0 1"),
        ("L 1/2 1 0 1", "G 3/2 1 0 1"),
        ("L 0 1 0 1/2", "G 1 1 0 1/2"),
        ("L 0 1 2 1", "G 1 1 2 1"),
        ("L 1 1 0 1", "G 2 1 1 1"),
        ("L 1 1 0 2", "G 2 1 0 1"),
        ("L 1 1 0 1", "L 2 1 0 1"),
        ("G 1 1 0 1", "G 2 1 0 1"),
        ("E 1 1 0 1", "G 2 1 0 1"),
        ("L 1 1 0 1", "E 2 1 0 1"),
    ];
    gaps.iter().for_each(|(down, up)| assert_refused(&[(&split(down, up), "its cases are not")]));
    let cases = "L 1 1 0 1 { asm }; G 2 1 0 1 { asm }";
    assert_refused(&[
        (&format!("{cases}; G 2 1 0 1 {{ uns 0 9 10 10 }}"), "constraint 0 does not imply it"),
        (&format!("{cases}; L 1 1 0 1 {{ uns 9 9 1 10 }}"), "constraint 1 does not imply it"),
        (&format!("{cases}; L 1 1 0 1 {{ uns 9 9 9 9 }}"), "its cases are not"),
    ]);
}

#[test]
fn a_claim_needs_a_constraint_whose_assumptions_are_all_discharged() {
    let open = [
        "G 2 OBJ { asm }",
        "G 1 0 { asm }",
        "G 2 OBJ { asm }; G 2 OBJ { lin 1 9 1 }",
        "G 3/2 OBJ { asm }; G 2 OBJ { rnd 1 9 1 }",
        "G 2 1 0 1 { asm }; G 2 OBJ { lin weak { 1 L 0 9 2 } 0 }",
        // Each result is paired with the other's case; one result rests on both cases; it rests on a copy of its case.
        &PROOFS[1].replace("uns 11 9 10 10", "uns 11 10 10 9"),
        "L 1 1 0 1 { asm }; G 2 1 0 1 { asm }; G 1 0 { lin 2 9 -1 10 1 }; G 1 0 { uns 11 9 11 10 }",
        "L 1 OBJ { asm }; G 2 OBJ { asm }; G 2 OBJ { lin 1 10 1 }; G 1 0 { lin 2 6 1 9 -2 }; G 2 OBJ { uns 12 9 11 11 }",
        PROOFS[3].rsplit_once(';').unwrap().0,
    ];
    for steps in open {
        assert_unproven(verify_integer(proof(HEAD, steps), &model(PROGRAM)), "still rests on assumption");
    }
    for steps in ["", "G 3/2 OBJ { lin 1 6 1/2 }", "L 6 OBJ { lin 2 1 1 3 1 }", "G 3 2 0 2 1 2 { lin 1 6 1 }"] {
        assert_unproven(verify_integer(proof(HEAD, steps), &model(PROGRAM)), "no derived constraint");
    }
}

#[test]
fn sol_cuts_off_only_what_a_listed_point_matches() {
    assert_follow(&["L 1 OBJ { sol }", "L 5 2 0 1 1 1 { sol }"]);
    let beyond = ["L 0.99 OBJ { sol }", "G 2 OBJ { sol }", "E 1 OBJ { sol }", "L 1 1 0 1 { sol }", "G 1 0 { sol }"];
    assert_refused(&beyond.map(|steps| (steps, "the solutions do not")));

    let check = |head: String, steps| verify_integer(proof(&head, steps), &model(PROGRAM));
    let no_point = HEAD.replace("range 2 2\nSOL 1\nbest 3 0 1 1 1 2 1", "range 2 inf\nSOL 0");
    assert_unproven(check(no_point, PROOFS[2]), "the solutions do not");
    // Half the objective is no integer, so a better point need not be better by 1.
    let halved = HEAD.replace("min 2 0 1 1 1", "min 2 0 1/2 1 1/2").replace("range 2 2", "range -inf 1");
    assert!(check(halved.clone(), "L 1 OBJ { sol }").is_ok());
    assert_unproven(check(halved, "L 0.99 OBJ { sol }"), "the solutions do not");
    // The absurdity says that nothing is better than the point, and not that there is no point.
    for claim in ["infeas", "range 3 inf", "range 3 3", "range 3 2"] {
        assert_unproven(check(HEAD.replace("range 2 2", claim), PROOFS[2]), "a solution is better");
    }
    let two_points = HEAD.replace("SOL 1\n", "SOL 3\nworse 2 0 2 1 1\n") + "worst 2 0 3 1 2\n";
    assert_eq!(check(two_points, PROOFS[2]), optimum("2"));

    let negated = HEAD.replace("min 2 0 1 1 1", "max 2 0 -1 1 -1").replace("range 2 2", "range -2 -2");
    assert_eq!(check(negated.clone(), "G -1 OBJ { sol }; G 1 0 { lin 2 6 1 9 2 }"), optimum("2"));
    for steps in ["G -0.99 OBJ { sol }", "L -3 OBJ { sol }"] {
        assert_unproven(check(negated.clone(), steps), "the solutions do not");
    }
}

#[test]
fn a_step_names_only_earlier_constraints_that_are_still_in_use() {
    let ahead = ["lin 1 9 1", "rnd 1 10 1", "uns 9 0 0 1", "uns 0 9 0 1", "lin weak { 1 L 0 9 0 } 0", "lin 1 -1 1"];
    for reason in ahead.into_iter().chain(["lin 2 6 1/4 6 1/4", "lin 1 6 1/0", "lin 1 6 inf", "lin 2 6 1", "cut"]) {
        assert!(matches!(derive(&format!("G 1 OBJ {{ {reason} }}")), Err(Error::File { line: 19, .. })), "{reason}");
    }
    let with_last_use = |last| proof(HEAD, PROOFS[1]).replacen("{ asm } -1", &format!("{{ asm }} {last}"), 1);
    assert_eq!(verify_integer(with_last_use(12), &model(PROGRAM)), optimum("2"));
    for (last, label) in [(11, "d12"), (10, "d11"), (0, "d11")] {
        let words = format!("\"{label}\" names constraint 9 after its stated last use");
        assert_unproven(verify_integer(with_last_use(last), &model(PROGRAM)), &words);
    }
}

#[test]
fn a_false_step_after_the_conclusion_is_refused_too() {
    let text = proof(HEAD, &format!("{}; G 3 OBJ {{ lin 1 9 1 }}", PROOFS[0]));
    assert_unproven(verify_integer(text, &model(PROGRAM)), "\"d10\"");
}

#[test]
fn infeasibility_is_proven_where_the_relaxation_is_feasible() {
    let parity = model("min 0 x + 0 y\nst\n 2 x - 2 y = 1\nbounds\n x free\n y free\ngeneral\n x y\nend");
    let text = "VER 1.0 VAR 2 x y INT 2 0 1 OBJ min 0 CON 1 0 odd E 1 2 0 2 1 -2 RTP infeas SOL 0 DER 3 \
        up G 1 2 0 1 1 -1 { rnd 1 0 1/2 } 3 down L 0 2 0 1 1 -1 { rnd 1 0 1/2 } 3 none G 1 0 { lin 2 1 1 2 -1 } -1";
    assert_eq!(verify_integer(text, &parity), Ok(Proven::Infeasible));
    (0..text.len()).for_each(|length| assert!(verify_integer(&text[..length], &parity).is_err()));
}
