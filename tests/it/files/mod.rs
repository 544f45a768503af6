//! Model, basis and certificate files, and what their tests share.

mod bad_input;
mod basis;
#[cfg(feature = "cli")]
mod command_line;
mod dialects;
mod encodings;
mod fuzz;
mod integer;
mod memory;
mod other_writers;
#[cfg(feature = "cli")]
mod packed;
mod proof;
mod round_trip;
mod vipr;

use fastrand::Rng;
use oraclelp::formats::{Format, Listing, ModelFile, ReadOptions, read_model_from, write_model_to};
use oraclelp::{Bounds, Model, Rational, Result, Row, Sense};

const BAKERY_LP: &str = include_str!("../../files/bakery.lp");
const BAKERY_MPS: &str = include_str!("../../files/bakery.mps");
const BAKERY_BASIS: &str = include_str!("../../files/bakery.bas");
const BAKERY_VIPR: &str = include_str!("../../files/bakery.vipr");
/// 3·20 + 2.5·25 − 2/3 + 10.
const BAKERY_OPTIMUM: &str = "791/6";

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// An empty text is no bound.
fn range(lower: &str, upper: &str) -> Bounds {
    Bounds { lower: lower.parse().ok(), upper: upper.parse().ok() }
}

/// The LP of the sample files, stated with no reader.
fn bakery() -> Model {
    let mut model = Model::new();
    model.set_sense(Sense::Maximize);
    model.set_constant(10).unwrap();
    for (cost, bounds) in [("3", range("0", "30")), ("5/2", range("0", "")), ("-1/3", Bounds::FREE)] {
        model.add_column(number(cost), bounds).unwrap();
    }
    let rows = [
        (["1/2", "2/5", "0"], range("", "20")),
        (["1", "1", "0"], range("5", "45")),
        (["1/10", "0", "-1"], range("0", "0")),
        (["0", "1", "0"], range("4", "")),
    ];
    for (coefficients, sides) in rows {
        model.add_row(Row::new(coefficients.map(number).into_iter().enumerate(), sides).unwrap()).unwrap();
    }
    model
}

fn read(bytes: impl AsRef<[u8]>) -> Result<ModelFile> {
    read_model_from(bytes.as_ref(), "sample", &ReadOptions::default())
}

fn model(text: &str) -> Model {
    read(text).unwrap_or_else(|error| panic!("{error} in\n{text}")).model
}

fn written<'a>(lp: impl Into<Listing<'a>>, format: Format) -> Result<String> {
    let mut bytes = Vec::new();
    write_model_to(&mut bytes, lp, format).map(|()| String::from_utf8(bytes).unwrap())
}

/// A small LP with every kind of bound and side, whose numbers are drawn from `numbers` with either sign.
fn random_model(rng: &mut Rng, numbers: &[&str]) -> Model {
    let value = |rng: &mut Rng| number(rng.choice(numbers).unwrap()) * Rational::from(if rng.bool() { 1 } else { -1 });
    let bounds = |rng: &mut Rng| {
        let (a, b) = (value(rng), value(rng));
        match rng.u8(..8) {
            0 => Bounds::FREE,
            1 => Bounds::equal(a),
            2 => Bounds::at_least(0),
            3 => Bounds::at_least(a),
            4 => Bounds::at_most(a),
            _ => Bounds::between(a.clone().min(b.clone()), a.max(b)),
        }
    };
    let mut model = Model::new();
    model.set_sense(if rng.bool() { Sense::Minimize } else { Sense::Maximize });
    model.set_constant(value(rng)).unwrap();
    for column in 0..rng.usize(..6) {
        let bounds = if rng.u8(..30) == 0 { Bounds::between(value(rng), value(rng)) } else { bounds(rng) };
        model.add_column(value(rng), bounds).unwrap();
        model.set_integer(column, rng.u8(..3) == 0).unwrap();
    }
    for _ in 0..rng.usize(..4) {
        let terms: Vec<_> = (0..model.column_count()).map(|column| (column, value(rng))).collect();
        model.add_row(Row::new(terms, bounds(rng)).unwrap()).unwrap();
    }
    model
}
