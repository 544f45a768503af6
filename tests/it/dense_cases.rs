//! LPs of 10 to 20 columns whose 300 dense rows only the oracles know.

use std::cell::RefCell;

use fastrand::Rng;
use oraclelp::{Bounds, Cuts, Method, Query, Rational, Result, Rounding, Row, Sense, Solver, Status, Verdict};

use crate::geometric_cases::{Dense, dot, power_of_ten, small_vector};

/// An LP whose dense rows only the oracle knows.
pub struct Case {
    pub stated: Solver,
    pub hidden: Vec<Row>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Plain,
    /// Bounds, and explicit rows of all kinds.
    Hemmed,
    /// Columns from 1e-30 to 1e30.
    Skewed,
    /// Costs from 1e-40 to 1e40.
    WildCosts,
    /// Two hidden rows make an equality.
    Flat,
    Empty,
    Endless,
}

pub const SHAPES: [Shape; 7] =
    [Shape::Plain, Shape::Hemmed, Shape::Skewed, Shape::WildCosts, Shape::Flat, Shape::Empty, Shape::Endless];

impl Case {
    /// The rows leave room about a point that is not the origin.
    pub fn new(seed: u64, shape: Shape) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let columns = rng.usize(10..20);
        let wild =
            |rng: &mut Rng, when: Shape, most: i32| power_of_ten(rng.i32(-most..=most) * i32::from(shape == when));
        let (centre, scales) =
            (small_vector(rng, columns), Dense::from_iter((0..columns).map(|_| wild(rng, Shape::Skewed, 30))));
        let row = |normal: &[Rational], below: Option<i32>, above: Option<i32>| {
            let side = |offset: i32| dot(normal, &centre) + Rational::from(offset);
            let sides = Bounds { lower: below.map(|room| side(-room)), upper: above.map(side) };
            Row::new(normal.iter().zip(&scales).map(|(a, scale)| a * scale).enumerate(), sides).unwrap()
        };
        let mut stated = Solver::new();
        stated.options_mut().method = Method::Simplex;
        stated.set_sense(if rng.bool() { Sense::Maximize } else { Sense::Minimize });
        for (middle, scale) in centre.iter().zip(&scales) {
            let bounds = match (shape, rng.u8(..8)) {
                (Shape::Hemmed, 0) => Bounds::equal(middle),
                (Shape::Hemmed, 1..4) => Bounds::between(middle, middle + Rational::new(1, 3).unwrap()),
                _ => Bounds::FREE,
            };
            stated
                .add_column(Rational::from(rng.i32(-3..=3)) * scale * wild(rng, Shape::WildCosts, 40), bounds)
                .unwrap();
        }
        for (below, above) in [(Some(0), Some(0)), (Some(1), Some(0)), (None, Some(1))] {
            if shape == Shape::Hemmed {
                stated.add_row(row(&small_vector(rng, columns), below, above)).unwrap();
            }
        }
        let mut hidden = Vec::new();
        for _ in 0..300 {
            let mut normal = small_vector(rng, columns);
            if shape == Shape::Endless {
                let pull = stated.model().cost(0).unwrap()
                    * Rational::from(1 - 2 * i32::from(stated.model().sense() == Sense::Maximize));
                normal[0] = normal[0].abs() * pull;
            }
            hidden.push(row(
                &normal,
                None,
                Some(if shape == Shape::Empty { rng.i32(-3..30) } else { rng.i32(10..30) }),
            ));
        }
        if shape == Shape::Flat {
            let normal = small_vector(rng, columns);
            hidden.extend([row(&normal, Some(0), None), row(&normal, None, Some(0))]);
        }
        Self { stated, hidden }
    }

    pub fn answer(&self) -> (Status, Option<Rational>) {
        let mut whole = self.stated.clone();
        whole.add_rows(self.hidden.clone()).unwrap();
        let solution = whole.solve().unwrap();
        (solution.status(), solution.objective().ok().cloned())
    }

    /// Gives the first violated row, and holds the solver to its promise.
    pub fn exact<'a>(
        &'a self,
        given: &'a RefCell<Vec<usize>>,
    ) -> impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> + 'a {
        move |query, cuts| {
            let model = self.stated.model();
            let bounds: Vec<_> =
                (0..model.column_count()).map(|j| Row::ones([j as u32], model.bounds(j)?)).collect::<Result<_>>()?;
            let pooled: Vec<_> = given.borrow().iter().map(|&place| &self.hidden[place]).collect();
            assert!(!bounds.iter().chain(model.rows()).chain(pooled).any(|row| query.violates(row)));
            if let Some(place) = self.hidden.iter().position(|row| query.violates(row)) {
                given.borrow_mut().push(place);
                cuts.add(self.hidden[place].clone())?;
            }
            Ok(cuts.verdict())
        }
    }

    /// Knows every `step`-th row, all of which must have an upper side.
    pub fn float<'a>(
        &'a self,
        given: &'a RefCell<Vec<usize>>,
        step: usize,
    ) -> impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> + 'a {
        move |query, cuts| {
            let (x, t) = (query.dense_doubles(), if query.is_ray() { 0.0 } else { 1.0 });
            let double = |value: &Rational| value.to_f64(Rounding::Nearest);
            let is_violated = |&place: &usize| {
                let row = &self.hidden[place];
                let activity: f64 = row.iter().map(|(column, a)| double(&a) * x[column]).sum();
                activity > t * double(row.sides().upper.as_ref().unwrap()) + 1e-7
            };
            if let Some(place) = (0..self.hidden.len()).step_by(step).find(is_violated) {
                given.borrow_mut().push(place);
                cuts.add(self.hidden[place].clone())?;
            }
            Ok(cuts.verdict())
        }
    }
}

/// `SEEDS=0..200` in the environment chooses others.
pub fn seeds() -> std::ops::Range<u64> {
    let chosen = std::env::var("SEEDS").unwrap_or_else(|_| "0..12".into());
    chosen.split_once("..").map(|(start, end)| start.parse().unwrap()..end.parse().unwrap()).unwrap()
}
