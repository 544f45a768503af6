//! Writing then reading gives the same LP.

use oraclelp::{Error, RowIndex, Scope, Solver};

use super::*;

const SHORT_NUMBERS: [&str; 8] = ["0", "1", "2", "0.5", "1/3", "0.001", "12.5", "7"];
const HARD_NUMBERS: [&str; 13] = [
    "0",
    "1",
    "1/3",
    "0.1",
    "1e30",
    "2e30",
    "1e100",
    "1.5e308",
    "1e-400",
    "1e400",
    "1/1024",
    "1e-19",
    "9223372036854775808",
];
const AWKWARD_NAMES: [&str; 32] = [
    "",
    "x",
    "x1",
    "r0",
    "obj",
    "a b",
    "a_b",
    "a b c",
    "end",
    "st",
    "inf",
    "free",
    "RHS",
    "MARKER",
    "'MARKER'",
    "12",
    "e1",
    "$cost",
    "*",
    "x-y",
    "(x",
    "x)",
    "(x)",
    "(x,",
    "x(",
    "constant",
    "none",
    "r0_upper",
    "naïve",
    "two\nlines",
    "\u{a0}",
    "a_rather_long_name",
];

fn assert_survives(model: &Model, format: Format) {
    let text = written(model, format).unwrap();
    let back = super::model(&text);
    assert!(back.is_same_lp(model), "{text}");
    assert!((0..model.column_count()).all(|column| back.is_integer(column) == model.is_integer(column)), "{text}");
    assert_eq!(written(&back, format).unwrap(), text);
}

#[test]
fn random_models_with_awkward_names_and_numbers_survive_every_format() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1500 {
        for format in [Format::FreeMps, Format::FixedMps, Format::Lp] {
            let mut model =
                random_model(&mut rng, if format == Format::FixedMps { &SHORT_NUMBERS } else { &HARD_NUMBERS });
            let mut name = || rng.choice(AWKWARD_NAMES).unwrap();
            model.set_name(name());
            model.set_objective_name(name());
            (0..model.column_count()).for_each(|column| model.set_column_name(column, name()).unwrap());
            (0..model.row_count()).for_each(|row| model.set_row_name(RowIndex(row), name()).unwrap());
            assert_survives(&model, format);
        }
    }
}

#[test]
fn names_that_a_format_can_hold_are_kept() {
    for format in [Format::FreeMps, Format::FixedMps, Format::Lp] {
        let back = model(&written(&model(BAKERY_LP), format).unwrap());
        assert_eq!((back.name(), back.objective_name()), (Some("bakery"), Some("profit")));
        assert_eq!((back.column_name(1), back.row_name(RowIndex(3))), (Some("wheat"), Some("orders")));
    }
}

#[test]
fn numbers_are_written_as_decimals_where_that_is_exact_and_not_mistaken_for_infinity() {
    let cases =
        [("1/8", "0.125"), ("-5/2", "-2.5"), ("2/3", "2/3"), ("1e-400", "1e-400"), ("3e30", "3e30"), ("1200", "1200")];
    for (value, text) in cases.into_iter().chain([("1e30", "1000000000000000000000000000000/1")]) {
        let mut model = Model::new();
        model.add_column(1, range(value, "")).unwrap();
        assert!(written(&model, Format::Lp).unwrap().contains(&format!(" {text} <= x0 ")), "{value}");
    }
}

#[test]
fn a_long_row_is_broken_into_short_lines() {
    let mut model = Model::new();
    let terms: Vec<_> = (0..500).map(|_| (model.add_column(1, Bounds::at_least(0)).unwrap(), -3)).collect();
    model.add_row(Row::new(terms, range("1", "2")).unwrap()).unwrap();
    assert!(written(&model, Format::Lp).unwrap().lines().all(|line| line.len() < 255));
    assert_survives(&model, Format::Lp);
}

#[test]
fn crossed_sides_survive_lp_format_and_are_refused_by_mps() {
    let mut model = bakery();
    model.set_sides(RowIndex(1), range("2", "1")).unwrap();
    assert_survives(&model, Format::Lp);
    assert!(matches!(written(&model, Format::FreeMps), Err(Error::Argument(cause)) if cause.contains("cross")));
}

#[test]
fn oracle_rows_are_written_on_request() {
    let (mut solver, mut whole) = (Solver::from(bakery()), bakery());
    let row = Row::new([(0, 1), (1, -1)], range("", "1/7")).unwrap();
    solver.add_pool_rows(vec![(row.clone(), 0, Scope::Global)]).unwrap();
    whole.add_row(row).unwrap();
    for format in [Format::FreeMps, Format::Lp] {
        assert!(model(&written(Listing::with_oracle_rows(&solver), format).unwrap()).is_same_lp(&whole));
        assert!(model(&written(solver.model(), format).unwrap()).is_same_lp(&bakery()));
    }
}

#[test]
fn lp_format_never_puts_a_name_like_an_exponent_after_a_number() {
    let text = written(&model("min 3 e9 + 2 eels\nend"), Format::Lp).unwrap();
    assert!(text.contains("3 _e9 + 2 eels"), "{text}");
}
