//! The habits of other programs and of people, and the rules that a caller may choose.

use oraclelp::RowIndex;
use oraclelp::formats::{NegativeUpper, ObjectiveRhs};

use super::*;

/// The model, with all of its warnings in one text.
fn read_with(text: &str, choose: impl FnOnce(&mut ReadOptions)) -> (Model, String) {
    let mut options = ReadOptions::default();
    choose(&mut options);
    let file =
        read_model_from(text.as_bytes(), "sample", &options).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    (file.model, file.warnings.iter().map(|warning| format!("{warning}\n")).collect())
}

fn warned(text: &str) -> (Model, String) {
    read_with(text, |_| ())
}

fn refusal(text: &str) -> String {
    read(text).map(drop).expect_err(text).to_string()
}

fn integer_names(model: &Model) -> Vec<&str> {
    (0..model.column_count()).filter(|&j| model.is_integer(j)).filter_map(|j| model.column_name(j)).collect()
}

const ONE_COLUMN: &str = "ROWS\n N obj\nCOLUMNS\n x obj 1\n";

#[test]
fn a_sense_in_a_comment_at_the_top_is_followed_unless_a_section_gives_one() {
    let cases = [
        ("*SENSE:Maximize\nNAME\n", Sense::Maximize, "line 1: the *SENSE: comment is followed"),
        ("* a title\n\n* sense : MAX\n", Sense::Maximize, "line 3: the *SENSE: comment is followed"),
        ("*SENSE:Maximize\nOBJSENSE\n MIN\n", Sense::Minimize, "line 1: OBJSENSE overrides"),
        ("*SENSE:Maximize\nOBJSENSE\n MAX\n", Sense::Maximize, ""),
        ("*SENSE:Minimize\n", Sense::Minimize, ""),
        ("* nonsense: max\n", Sense::Minimize, ""),
    ];
    for (top, sense, warning) in cases {
        let (model, warnings) = warned(&format!("{top}{ONE_COLUMN}ENDATA"));
        assert_eq!((model.sense(), warnings.is_empty()), (sense, warning.is_empty()), "{top}");
        assert!(warnings.starts_with(warning), "{warnings}");
    }
}

#[test]
fn a_column_may_first_appear_in_bounds() {
    let cases = [("UP b idle 4", "0", "4"), ("LO idle 1", "1", ""), ("FR b idle", "", ""), ("MI idle 0", "", "")];
    for (line, lower, upper) in cases.into_iter().chain([("BV idle", "0", "1")]) {
        let (model, warnings) = warned(&format!("{ONE_COLUMN}BOUNDS\n {line}\nENDATA"));
        assert_eq!((model.column_name(1), model.bounds(1).unwrap()), (Some("idle"), range(lower, upper)), "{line}");
        assert_eq!(warnings, "line 6: a name that is not in COLUMNS is read as a new column: \"idle\"\n");
    }
    assert_eq!(model(&format!("{ONE_COLUMN}BOUNDS\n UP b x 1\n UP other idle 1\nENDATA")).column_count(), 1);
}

#[test]
fn qsopts_lp_files_have_the_default_bounds_of_mps() {
    let body = "max a + b + c + d\nst\nbounds\n b <= inf\n 2 <= c\n d <= -2\nInteger\n a b c\nend";
    let bounds = |model: Model| [0, 1, 2, 3].map(|column| model.bounds(column).unwrap());
    let (own, warnings) = warned(&format!("Problem\n 2-ferry\n{body}"));
    assert!(own.name() == Some("2-ferry") && warnings.contains("read as binary"));
    assert_eq!(bounds(own), [range("0", "1"), range("0", ""), range("2", ""), range("", "-2")]);
    let (other, warnings) = warned(body);
    assert!(warnings.contains("for QSopt it is binary"));
    assert_eq!(bounds(other), [range("0", ""), range("0", ""), range("2", ""), range("0", "-2")]);
    assert_eq!(warned("max a\nst\nIntegers\n a\nend").1, "");
}

#[test]
fn the_constant_in_glpks_comment_is_named_and_left_out() {
    let (model, warnings) = warned("\\* Problem: g *\\\n\nMinimize\n z: + x\n\\* constant term = -1e+06 *\\\n\nEnd");
    assert!(model.constant().is_zero() && warnings.starts_with("line 5: ") && warnings.ends_with(": \"-1e+06\"\n"));
}

#[test]
fn free_after_an_upper_bound_frees_the_lower_bound_alone() {
    let cases = [("x <= 4\n x Free", "", "4"), ("x <= -4\n x free", "", "-4"), ("1 <= x <= 4\n x free", "", "")];
    for (lines, lower, upper) in cases {
        let (model, warnings) = warned(&format!("min x\nst\nbounds\n{lines}\nend"));
        assert_eq!((model.bounds(0).unwrap(), warnings.lines().count()), (range(lower, upper), 1), "{lines}");
    }
}

#[test]
fn a_row_with_a_label_may_have_no_terms() {
    let empty = model("min x\nst\n a: <= +8\n b:\n = 0\n c: x >= 1\nend");
    assert!(empty.is_same_lp(&model("min x\nst\n 0 x <= 8\n 0 x = 0\n x >= 1\nend")));
    assert!(refusal("min x\nst\n a: x >= 1\n <= 8\nend").contains("line 4"));
}

#[test]
fn the_layout_tells_a_listed_column_from_a_keyword() {
    let cases: [(&str, &[&str]); 8] = [
        ("Generals\nbin\nx\nEnd", &["bin", "x"]),
        ("Generals\nx\nend\nsemi\nBinaries\ngen\nEnd", &["gen", "end", "semi", "x"]),
        ("Integers\nbin x \nEnd", &["bin", "x"]),
        ("bin\n gen\ngen\n bin\nsemi\nend", &["bin", "gen"]),
        ("bin\ngen\nsemi\nend", &[]),
        ("general\n  x\nbin\n  end\nend", &["end", "x"]),
        ("Generals\nbin\n x\nEnd", &["x"]),
        ("gen\nx\nbin\nend", &["x"]),
    ];
    for (lists, names) in cases {
        let model = model(&format!("min 1 bin + gen + end + semi + x\nst\n{lists}"));
        assert_eq!(integer_names(&model), names, "{lists}");
    }
    for objective in ["OBJ: bin", "\n st", "OBJ: end"] {
        let model = model(&format!("Minimize {objective}\nSubject To\n r: x >= 1\nEnd"));
        assert_eq!((model.column_count(), model.cost(0).unwrap(), model.row_count()), (2, number("1"), 1));
    }
}

#[test]
fn names_that_look_like_groups_open_as_the_first_release_wrote_them() {
    let stored = "Minimize\n obj: 2 (a + 3 b) + 0 (x) + x\nSubject To\n r0: (a + b) - x >= 1\nBounds\n (x) free\nEnd\n";
    let (stored, warnings) = warned(stored);
    assert_eq!([0, 1, 2, 3].map(|column| stored.column_name(column).unwrap()), ["(a", "b)", "(x)", "x"]);
    assert!(warnings.contains("brackets are read as part of a name"));
    for typed in [" obj: a + b\nSubject To\n r0: 2 (a + b) >= 1", " obj: 2 (a + b)\nSubject To\n r0: a + b >= 1"] {
        assert!(refusal(&format!("Minimize\n{typed}\nEnd\n")).contains("no parentheses"));
    }
}

#[test]
fn parentheses_that_group_are_refused_and_those_in_a_name_are_not() {
    let groups =
        ["4 (x + y)", "4(x+y)", "-(x - y)", "3 * ( x + y )", "(2 x + y)", "(x + 1)", "(x + y)/2", "x + (-3) y"];
    for group in
        groups.into_iter().chain(["2 (x)", "(1/2)x", "(1/2) x", "x (y + 1)", "x(y - 1)", "{x + y}", "((x + y) - x)"])
    {
        for text in [format!("min x + y\nst\n {group} >= 6\nend"), format!("min x\n + y\n + {group}\nend")] {
            assert!(refusal(&text).contains("line 3: LP format has no parentheses"), "{}", refusal(&text));
        }
    }
    let odd = model("min 2 a[ + 3 a] + a( + a) + (1,2)\nend");
    let back = model(&written(&odd, Format::Lp).unwrap());
    assert_eq!([0, 1, 2, 3, 4].map(|column| back.column_name(column).unwrap()), ["a[", "a]", "a(", "a)", "(1,2)"]);
    let (named, warnings) = warned("min x(1,2) + y[a](b) + z{1}\nst\n r(1): x(1,2) - z{1} >= 1\nend");
    assert_eq!((named.column_count(), named.column_name(0), &*warnings), (3, Some("x(1,2)"), ""));
    assert_eq!(warned("min (1,2) + F(1\nend").1, "line 1: brackets are read as part of a name: \"(1,2)\" (2 places)\n");
}

#[test]
fn a_name_with_a_sign_or_a_leading_digit_is_quoted() {
    let cases = [
        ("2 level[0] + level[-2]", "level[-2]", "minus sign"),
        ("x(-1)+y", "x(-1)", "minus sign"),
        ("x{a-b}", "x{a-b}", "minus sign"),
        ("x(t+1)", "x(t+1)", "sign +"),
        ("3 2nd_shift + day", "2nd_shift", "digit"),
        ("x\nst\nbounds\n 2nd <= 4", "2nd", "digit"),
        ("x\nst\nbounds\n 0 <= 2nd <= 4", "2nd", "digit"),
        ("x\nst\ngeneral\n 2nd", "2nd", "digit"),
        ("x\nst\nbounds\n new-york <= 4", "new-york", "minus sign"),
        ("x\nst\nbounds\n 0<=new-york<=4", "new-york", "minus sign"),
        ("x\nst\ngeneral\n new-york", "new-york", "minus sign"),
    ];
    for (middle, name, flaw) in cases {
        let message = refusal(&format!("min {middle}\nend"));
        assert!(message.contains(&format!("{name:?} is no name")) && message.contains(flaw), "{message}");
    }
    let labelled = model("min 1st-aim: x\nst\n 2nd_shift: x >= 1\n flow[-1] : x >= 2\nend");
    let labels = [labelled.objective_name(), labelled.row_name(RowIndex(0)), labelled.row_name(RowIndex(1))];
    assert_eq!(labels.map(Option::unwrap), ["1st-aim", "2nd_shift", "flow[-1]"]);
    assert!(warned("min 2nd + day\nst\n 2nd >= 1\nend").1.ends_with("a number times a column: \"2nd\"\n"));
    assert_eq!(warned("min 2tea + 3x1\nst\n tea + 3x1 >= 1\nend").1, "");
}

#[test]
fn the_caller_may_settle_a_negative_upper_bound_and_the_sign_of_the_constant() {
    for text in [format!("{ONE_COLUMN}BOUNDS\n UP b x -2\nENDATA"), "min x\nst\nbounds\n x <= -2\nend".into()] {
        for (rule, lower) in [(NegativeUpper::FreesLower, ""), (NegativeUpper::KeepsLower, "0")] {
            let (model, warnings) = read_with(&text, |options| options.negative_upper = Some(rule));
            assert_eq!((model.bounds(0).unwrap(), &*warnings), (range(lower, "-2"), ""));
        }
    }
    for (rule, constant) in [(ObjectiveRhs::MinusConstant, "-7"), (ObjectiveRhs::Constant, "7")] {
        let text = format!("{ONE_COLUMN}RHS\n b obj 7\nENDATA");
        let (model, warnings) = read_with(&text, |options| options.objective_rhs = Some(rule));
        assert_eq!((model.constant(), &*warnings), (&number(constant), ""));
    }
}

#[test]
fn our_lp_files_mean_the_same_without_their_comments_and_after_an_edit() {
    let text = written(&model(BAKERY_LP), Format::Lp).unwrap();
    assert_eq!(warned(&text).1, "");
    let bare = model(&text.lines().filter(|line| !line.starts_with('\\')).collect::<Vec<_>>().join("\n"));
    assert_eq!((bare.column_count(), bare.row_count()), (4, 5));
    assert_eq!(oraclelp::Solver::from(bare).solve().unwrap().objective(), Ok(&number(BAKERY_OPTIMUM)));
    let edits = [
        ("oven_upper: rye", "oven_upper: 2 rye", (3, 5)),
        ("constant = 1", "constant = 2", (4, 4)),
        ("orders: wheat", "orders: wheat + constant", (4, 4)),
        ("orders: wheat", "orders: wheat + oats", (5, 4)),
    ];
    for (old, new, size) in edits {
        let edited = model(&text.replace(old, new));
        assert_eq!((edited.column_count(), edited.row_count()), size, "{new}");
    }
}
