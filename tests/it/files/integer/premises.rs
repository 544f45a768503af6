//! The certificate's copy of the problem is held against the model, and an oracle's rows are assumed only on request.

use oraclelp::RowId;
use oraclelp::formats::audit_vipr_from;

use super::*;

fn check(head: &str, program: &str) -> Result<Proven> {
    verify_integer(proof(head, PROOFS[0]), &model(program))
}

#[test]
fn a_proof_is_refused_for_another_model() {
    let cases = [
        ("general\n x y", "general\n x", "does not mark \"y\""),
        ("min x + y", "min x + 2 y", "objective"),
        ("0 z", "z", "objective"),
        ("min", "max", "objective"),
        (">= 3", ">= 2", "\"pair\" is not"),
        (">= 3", "<= 3", "\"pair\" is not"),
        ("2 x + 2 y", "2 x + 3 y", "\"pair\" is not"),
        (">= 0.5", ">= 0.4", "\"mixed\" is not"),
        ("z = 1", "z <= 1", "\"tie\" is not"),
        ("x <= 3", "x <= 4", "\"x_upper\" is not"),
        ("z <= 1", "z <= 1.5", "\"z_upper\" is not"),
        ("y <= 3", "-1 <= y <= 3", "\"y_lower\" is not"),
        ("st\n", "st\n more: x >= 2\n", "not feasible"),
        ("0 z", "0 z + 0 w", "\"w\" is missing"),
    ];
    cases.iter().for_each(|(old, new, words)| assert_unproven(check(HEAD, &PROGRAM.replace(old, new)), words));
}

#[test]
fn a_side_is_rounded_only_where_all_its_columns_are_integers() {
    assert_eq!(check(HEAD, &PROGRAM.replace("x <= 3", "x <= 3.9").replace(">= 3", ">= 2.1")), optimum("2"));
    assert_unproven(check(&HEAD.replace("pair G 3", "pair G 4.1"), PROGRAM), "\"pair\" is not");
    assert_unproven(check(&HEAD.replace("mixed G 1/2", "mixed G 1"), PROGRAM), "\"mixed\" is not");
    assert_unproven(check(&HEAD.replace("mixed G 1/2 2 0 1 2 1", "mixed G 1 0"), PROGRAM), "\"mixed\" is not");
}

#[test]
fn a_point_is_an_integer_in_every_marked_column_listed_or_not() {
    let relaxed = HEAD.replace("range 2 2", "range -inf 3/2").replace("0 1 1 1 2 1\n", "0 3/4 1 3/4 2 1\n");
    for head in [relaxed.replace("INT 2 0 1", "INT 0"), relaxed] {
        assert_unproven(verify_integer(proof(&head, ""), &model(PROGRAM)), "\"x\" is not an integer");
    }
    assert_unproven(check(&HEAD.replace("range 2 2", "range 1 1"), PROGRAM), "no solution reaches");
}

#[test]
fn names_pair_the_columns_and_the_claim_comes_back_in_the_models_objective() {
    let head = HEAD.replace("x y z", "t_x t_y t_z");
    let restated =
        PROGRAM.replace("min x + y + 0 z", "max 0 z + 5 w - 3 y - 3 x + 7").replace("z <= 1", "z <= 1\n w = 2");
    assert_eq!(check(&head, &restated), optimum("11"));
    let bound = head.replace("range 2 2", "range 1 inf");
    assert_eq!(check(&bound, &restated), Ok(Proven::Optimum(range("", "14"))));
    // A column that is left out counts in the rows with its value.
    let shifted = restated.replace("2 x + 2 y >= 3", "2 x + 2 y + w >= 5");
    assert_eq!(check(&head, &shifted), optimum("11"));
    assert_unproven(check(&head, &shifted.replace("w = 2", "w = 3")), "presolving maxrounds 0");
    assert_unproven(check(&head, &shifted.replace("w = 2", "2 <= w <= 3")), "\"w\" is missing");
    assert_unproven(check(&head.replace("t_y", "t_x"), &restated), "3 variables");
}

#[test]
fn oracle_rows_are_assumed_only_on_request_and_are_given_back() {
    let lazy = model(&PROGRAM.replace(" pair: 2 x + 2 y >= 3\n", ""));
    let listing = Listing::from(&lazy).with_integers();
    let head = HEAD.replace("pair G", "oracle_7_tag_3 G").replace("mixed G", "oracle_8_tag_4 G");
    let audit =
        |head: &str, listing: Listing<'_>| audit_vipr_from(proof(head, PROOFS[0]).as_bytes(), "sample", listing);
    assert_unproven(audit(&head, listing), "--trust-oracle");

    let trusted = audit(&head, listing.trusting_oracle()).unwrap();
    assert_eq!(Ok(trusted.proven), optimum("2"));
    let rows: Vec<_> = trusted.assumed_rows.into_iter().map(|one| (one.id, one.tag, one.row)).collect();
    assert_eq!(rows, [(RowId(7), 3, Row::integers([(0, 2), (1, 2)], range("3", "")).unwrap())]);

    for label in ["pair", "o7", "oracle_7", "oracle_x_tag_3", "oracle_7_tag_"] {
        let head = head.replace("oracle_7_tag_3", label);
        assert_unproven(audit(&head, listing.trusting_oracle()), "is not a bound or a row");
    }
    let violated = head.replace("tag_3 G 3", "tag_3 G 5");
    assert_unproven(audit(&violated, listing.trusting_oracle()), "oracle row 7 is violated");
}
