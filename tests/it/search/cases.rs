//! Small integer programs, and their optima by enumeration.

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Cuts, Model, Query, Rational, Row, Scope, Sense, Solver, Status, Vector};

use super::ratio;
use crate::support::seeds::pick;

fn add_integer(model: &mut Model, cost: impl Into<Rational>, bounds: Bounds) -> usize {
    let column = model.add_column(cost, bounds).unwrap();
    model.set_integer(column, true).unwrap();
    column
}

fn add_row<T: Into<Rational>>(model: &mut Model, terms: impl IntoIterator<Item = (usize, T)>, sides: Bounds) {
    model.add_row(Row::new(terms, sides).unwrap()).unwrap();
}

/// Rows of any kind around one point, with coefficients that are near `unit` times a small number.
fn general(rng: &mut Rng, unit: i64) -> Model {
    let (mut model, mut point, continuous) = (Model::new(), Vec::new(), pick(rng, &[0, 0, 1, 2]));
    let (denominator, mut room) = (pick(rng, &[1, 1, 3, 10]), if continuous > 0 { 100 } else { 1500 });
    while room >= 2 {
        let (lower, range) = (pick(rng, &[0, 0, 0, -2, 1]), pick(rng, &[1, 1, 1, 2, 5]));
        let upper = Rational::from(lower + range) + pick(rng, &[ratio(0, 1), ratio(0, 1), ratio(1, 2)]);
        add_integer(&mut model, ratio(rng.i64(-20..=20), denominator), Bounds::between(lower, upper));
        point.push(Rational::from(lower + rng.i64(0..=range)));
        room /= range + 1;
    }
    for _ in 0..continuous {
        model.add_column(rng.i64(0..=5), Bounds::between(-3, ratio(rng.i64(10..30), 3))).unwrap();
        point.push(ratio(rng.i64(0..=6), 2));
    }
    let point = Vector::from_dense(point);
    for _ in 0..rng.usize(1..=6) {
        let mut terms = Vec::new();
        for column in 0..model.column_count() {
            let noise = if unit > 1 { rng.i64(-1..=1) } else { 0 };
            terms.extend((rng.u8(..4) > 0).then(|| (column, ratio(rng.i64(-9..=19) * unit + noise, denominator))));
        }
        let center = Row::new(terms.clone(), Bounds::FREE).unwrap().activity(&point);
        let [below, above] = [-1, 1].map(|sign| &center + ratio(sign * rng.i64(-1..=12), 2));
        let sides = match rng.u8(..8) {
            0 => Bounds::equal(center),
            1 => Bounds::between(below, above),
            2..5 => Bounds::at_least(below),
            _ => Bounds::at_most(above),
        };
        add_row(&mut model, terms, sides);
    }
    model
}

/// Sources that must be opened to meet a demand. A huge `capacity` lets a float solver open one by 1e-12.
fn fixed_charges(rng: &mut Rng, capacity: impl Fn(&mut Rng) -> i64) -> Model {
    let (mut model, mut flows) = (Model::new(), Vec::new());
    for _ in 0..rng.usize(3..=6) {
        let open = add_integer(&mut model, rng.i64(5..40), Bounds::between(0, 1));
        let flow = model.add_column(ratio(rng.i64(0..9), 2), Bounds::at_least(0)).unwrap();
        add_row(&mut model, [(flow, 1), (open, -capacity(rng))], Bounds::at_most(0));
        flows.push(flow);
    }
    for _ in 0..rng.usize(1..=3) {
        let terms: Vec<_> = flows.iter().map(|&flow| (flow, pick(rng, &[1, 1, 1, 0, -1]))).collect();
        let demand = ratio(rng.i64(1..25), pick(rng, &[1, 1, 1000]));
        add_row(&mut model, terms, if rng.bool() { Bounds::equal(demand) } else { Bounds::at_least(demand) });
    }
    model
}

/// A knapsack in several dimensions. Its tree grows quickly with the items.
pub fn knapsack(rng: &mut Rng, items: usize) -> Model {
    let mut model = Model::new();
    model.set_sense(Sense::Maximize);
    let weights: Vec<Vec<i64>> = (0..4).map(|_| (0..items).map(|_| rng.i64(10..100)).collect()).collect();
    for item in 0..items {
        add_integer(
            &mut model,
            weights.iter().map(|row| row[item]).sum::<i64>() + rng.i64(0..30),
            Bounds::between(0, 1),
        );
    }
    for row in weights {
        add_row(&mut model, row.iter().copied().enumerate(), Bounds::at_most(row.iter().sum::<i64>() / 2));
    }
    model
}

pub fn random_model(rng: &mut Rng) -> Model {
    let mut model = match rng.u8(..8) {
        0 => return knapsack(rng, 10),
        1 => return fixed_charges(rng, |rng| rng.i64(3..20)),
        2 => return fixed_charges(rng, |rng| 10i64.pow(rng.u32(7..16))),
        3 | 4 => {
            let unit = 10i64.pow(rng.u32(6..16));
            general(rng, unit)
        }
        _ => general(rng, 1),
    };
    model.set_sense(pick(rng, &[Sense::Minimize, Sense::Maximize]));
    model.set_constant(pick(rng, &[ratio(0, 1), ratio(-7, 3)])).unwrap();
    model
}

pub fn is_solution(model: &Model, x: &Vector) -> bool {
    let holds = |j| model.bounds(j).unwrap().contains(&x.get(j)) && (x.get(j).is_integer() || !model.is_integer(j));
    (0..model.column_count()).all(holds) && model.rows().iter().all(|row| row.sides().contains(&row.activity(x)))
}

/// The optimum, from every choice of the integer columns. The LP solver does the others.
pub fn enumerate(model: &Model) -> Option<Rational> {
    let integers: Vec<_> = (0..model.column_count()).filter(|&column| model.is_integer(column)).collect();
    let mut choices = vec![Vec::new()];
    for &column in &integers {
        let Bounds { lower, upper } = model.bounds(column).unwrap();
        let [lower, upper] = [lower.unwrap().ceil(), upper.unwrap().floor()].map(|end| end.to_i64_pair().unwrap().0);
        choices = choices
            .iter()
            .flat_map(|before| (lower..=upper).map(move |value| [&before[..], &[value]].concat()))
            .collect();
    }
    let mut solver = Solver::from(model.clone());
    let values = choices.into_iter().filter_map(|choice| {
        if integers.len() == model.column_count() {
            let x = Vector::from_dense(choice);
            return model
                .rows()
                .iter()
                .all(|row| row.sides().contains(&row.activity(&x)))
                .then(|| model.objective_at(&x).unwrap());
        }
        solver.set_many_bounds(integers.iter().copied().zip(choice.into_iter().map(Bounds::equal)).collect()).unwrap();
        let solution = solver.solve().unwrap();
        (solution.status() != Status::Infeasible).then(|| solution.objective().unwrap().clone())
    });
    if model.sense() == Sense::Minimize { values.min() } else { values.max() }
}

/// A model some of whose rows only an oracle knows.
pub struct Hidden {
    pub shown: Model,
    pub rows: Vec<Row>,
    pub has_float_oracle: bool,
    pub scope: Scope,
}

impl Hidden {
    pub fn new(rng: &mut Rng, model: &Model) -> Self {
        let (mut shown, mut rows) = (model.clone(), Vec::new());
        for index in (0..model.row_count()).rev().filter(|_| rng.bool()) {
            rows.push(model.rows()[index].clone());
            shown.remove_rows(&[oraclelp::RowIndex(index)]).unwrap();
        }
        Self { shown, rows, has_float_oracle: rng.bool(), scope: Scope::Global }
    }

    pub fn oracles(&self) -> Callbacks<'_> {
        let separate = |query: &Query<'_>, cuts: &mut Cuts| {
            if let Some((tag, row)) = (0..).zip(&self.rows).find(|(_, row)| query.violates(row)) {
                cuts.add_tagged(row.clone(), tag, self.scope)?;
            }
            Ok(cuts.verdict())
        };
        let callbacks = Callbacks::new().exact_with_rays(separate);
        if self.has_float_oracle { callbacks.float(separate) } else { callbacks }
    }
}
