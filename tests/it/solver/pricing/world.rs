//! An LP with some rows and some columns behind oracles. Each column is tagged with its number in the whole LP, and so is
//! each pooled row.

use fastrand::Rng;
use oraclelp::{
    Bounds, Callbacks, Cuts, Entries, ImplicitColumn, Offer, Query, Rational, Result, Row, RowKey, Scope, Sense,
    Solution, Solver, Status, Verdict,
};

use crate::geometric_cases::{Dense, dot};
use crate::solver::families::any_lp;
use crate::solver::lp::{Lp, Truth};
use crate::solver::pick;

#[derive(Clone, Debug)]
pub struct World {
    /// With every row that has ever been stated. Those that are not in force are free.
    pub lp: Lp,
    /// The numbers in `lp` of the solver's explicit rows, and of the separation oracle's.
    pub explicit: Vec<usize>,
    pub hidden_rows: Vec<usize>,
    /// The pricer's columns, with the bounds that they come with.
    pub hidden_columns: Vec<(usize, Bounds)>,
}

/// How a pricer behaves.
#[derive(Clone, Copy, Debug)]
pub struct Manner {
    /// The most columns a call.
    pub most: usize,
    pub states_bounds: bool,
    pub has_float_pricer: bool,
}

impl Manner {
    pub const PLAIN: Self = Self { most: 1, states_bounds: false, has_float_pricer: false };

    pub fn random(rng: &mut Rng) -> Self {
        Self { most: pick(rng, &[1, 1, 100]), states_bounds: rng.bool(), has_float_pricer: rng.bool() }
    }
}

impl World {
    pub fn random(rng: &mut Rng, most_columns: usize, hides_rows: bool) -> (Self, Solver) {
        let mut lp = any_lp(rng, most_columns);
        let (share, has_uppers, mut hidden) = (pick(rng, &[0.5, 1.0]), rng.bool(), Vec::new());
        // A column is moved to start at 0, and a free one is split in two, so the LP keeps its character.
        for column in (0..lp.costs.len()).filter(|_| rng.f64() < share) {
            if lp.bounds[column].lower.is_none() && lp.bounds[column].upper.is_some() {
                lp.scale_column(column, &-Rational::ONE);
            }
            let Bounds { lower, upper } = lp.bounds[column].clone();
            if lp.bounds[column].is_crossed() || upper.is_some() && !has_uppers {
                continue;
            }
            if lower.is_none() {
                hidden.push(lp.costs.len());
                lp.costs.push(-&lp.costs[column]);
                lp.bounds.push(Bounds::at_least(0));
                lp.rows.iter_mut().for_each(|row| row.0.push(-&row.0[column]));
            }
            let shift = lower.unwrap_or_default();
            lp.constant += &lp.costs[column] * &shift;
            for (coefficients, Bounds { lower, upper }) in &mut lp.rows {
                lower.iter_mut().chain(upper).for_each(|side| *side -= &coefficients[column] * &shift);
            }
            lp.bounds[column] = Bounds { lower: Some(Rational::ZERO), upper: upper.map(|upper| upper - shift) };
            hidden.push(column);
        }
        let hidden_rows = (0..lp.rows.len()).filter(|_| hides_rows && rng.bool()).collect();
        Self::new(lp, hidden_rows, &hidden)
    }

    pub fn new(lp: Lp, hidden_rows: Vec<usize>, hidden_columns: &[usize]) -> (Self, Solver) {
        let mut solver = Solver::new();
        solver.set_sense(lp.sense);
        solver.set_constant(&lp.constant).unwrap();
        for tag in (0..lp.costs.len()).filter(|column| !hidden_columns.contains(column)) {
            let column = solver.add_column(&lp.costs[tag], lp.bounds[tag].clone()).unwrap();
            solver.set_column_tags(&[(column, tag as u64)]).unwrap();
        }
        let explicit = (0..lp.rows.len()).filter(|row| !hidden_rows.contains(row)).collect();
        let hidden_columns = hidden_columns.iter().map(|&column| (column, lp.bounds[column].clone())).collect();
        let world = Self { lp, explicit, hidden_rows, hidden_columns };
        solver.add_rows(world.explicit.iter().map(|&row| world.row(row, &tags_of(&solver))).collect()).unwrap();
        (world, solver)
    }

    /// A row on the loaded columns. It puts rubbish in the vacant places, as a row of all ones would.
    pub fn row(&self, row: usize, tags: &[Option<u64>]) -> Row {
        let (coefficients, sides) = &self.lp.rows[row];
        let entry = |tag: &Option<u64>| tag.map_or(Rational::from(7), |tag| coefficients[tag as usize].clone());
        Row::new(tags.iter().map(entry).enumerate(), sides.clone()).unwrap()
    }

    fn separate(&self, query: &Query<'_>, cuts: &mut Cuts) -> Result<Verdict> {
        let tags: Vec<_> = (0..query.column_count()).map(|column| query.tag(column)).collect();
        let rows = self.hidden_rows.iter().map(|&row| (self.row(row, &tags), row));
        let mut violated = rows.filter(|(row, _)| query.violates(row) || row.sides().is_crossed());
        violated.next().map_or(Ok(()), |(row, tag)| cuts.add_tagged(row, tag as u64, Scope::Global))?;
        Ok(cuts.verdict())
    }

    pub fn fill(&self, entries: &mut Entries) -> Result<()> {
        for (place, (key, tag)) in entries.rows().to_vec().into_iter().enumerate() {
            let row = if let RowKey::Explicit(row) = key { self.explicit[row.0] } else { tag as usize };
            for (at, column) in entries.columns().to_vec().into_iter().enumerate() {
                entries.add(place, at, &self.lp.rows[row].0[column as usize])?;
            }
        }
        Ok(())
    }

    pub fn column(&self, (column, bounds): &(usize, Bounds)) -> ImplicitColumn {
        let entries = self.explicit.iter().map(|&row| &self.lp.rows[row].0[*column]).enumerate();
        let column = ImplicitColumn::new(*column as u64, &self.lp.costs[*column], entries).unwrap();
        bounds.upper.iter().fold(column, |column, upper| column.at_most(upper).unwrap())
    }

    /// By the formula that the docs give. `least` is what a column must gain to be added.
    pub fn price(&self, manner: Manner, least: &Rational, duals: &Query<'_>, offer: &mut Offer) -> Result<Verdict> {
        let row = |index: usize| duals.tag(index).map_or_else(|| self.explicit[index], |tag| tag as usize);
        let (weight, sign) = (Rational::from(i32::from(!duals.is_ray())), self.lp.sign());
        let (mut total, mut factor) = (Some(Rational::ZERO), Some(Rational::ONE).filter(|_| !duals.is_ray()));
        for hidden in self.hidden_columns.iter().filter(|hidden| duals.column_with_tag(hidden.0 as u64).is_none()) {
            let worth: Rational =
                duals.exact().iter().map(|(index, y)| y * &self.lp.rows[row(index)].0[hidden.0]).sum();
            let (worth, cost) = (worth * &sign, &self.lp.costs[hidden.0] * &sign * &weight);
            let gain = &worth - &cost;
            if gain > *least && offer.len() < manner.most {
                offer.add(self.column(hidden))?;
            }
            if gain.sign().is_gt() {
                total = total
                    .zip(hidden.1.upper.as_ref().filter(|upper| !upper.is_zero()))
                    .map(|(total, upper)| total + upper * gain);
            }
            factor = factor.filter(|_| cost.sign().is_gt()).map(|factor| factor.max(worth / cost));
        }
        match (total, factor) {
            (_, Some(factor)) if manner.states_bounds => offer.state_factor(factor)?,
            (Some(gain), _) if manner.states_bounds => offer.state_gain(gain)?,
            _ => {}
        }
        Ok(offer.verdict())
    }

    pub fn callbacks(&self, manner: Manner) -> Callbacks<'_> {
        let mut callbacks = Callbacks::new()
            .exact_pricer(move |duals, offer| self.price(manner, &Rational::ZERO, duals, offer))
            .entries(|entries| self.fill(entries));
        if manner.has_float_pricer {
            let least = Rational::new(1, 1_000_000).unwrap();
            callbacks = callbacks.float_pricer(move |duals, offer| self.price(manner, &least, duals, offer));
        }
        if !self.hidden_rows.is_empty() {
            callbacks = callbacks.exact_with_rays(|query, cuts| self.separate(query, cuts));
        }
        callbacks
    }

    /// Fails if the solver's outcome claims what is not so of the whole LP.
    pub fn confirm(&self, solver: &Solver, truth: &Truth) {
        let (solution, tags) = (solver.solution().unwrap(), tags_of(solver));
        truth.confirm(&solution);
        if let Ok(point) = solution.point() {
            let mut x: Dense = vec![Rational::ZERO; self.lp.costs.len()];
            point.iter().for_each(|(column, value)| x[tags[column].expect("vacant places hold 0") as usize] = value);
            assert_eq!(solution.point_objective().unwrap(), &(dot(&self.lp.costs, &x) + &self.lp.constant));
            assert!(self.lp.bounds.iter().zip(&x).all(|(bounds, value)| bounds.contains(value)));
            assert!(!solution.is_point_accepted() || self.lp.rows.iter().all(|(a, sides)| sides.contains(&dot(a, &x))));
        }
        if solution.status() == Status::Optimal {
            assert_eq!(&self.bound_of_duals(solver, &solution), solution.objective().unwrap());
        }
        for (column, tag) in tags.iter().enumerate().filter_map(|(column, tag)| Some((column, (*tag)? as usize))) {
            assert_eq!(solver.model().cost(column).unwrap(), self.lp.costs[tag]);
            let known = solver.model().rows().iter().zip(self.explicit.iter().copied());
            for (row, whole) in known.chain(solver.pool().iter().map(|pooled| (&pooled.row, pooled.tag as usize))) {
                assert_eq!(row.coefficient(column), self.lp.rows[whole].0[tag]);
            }
        }
    }

    /// What the solution's duals prove for every column, by the tests' own arithmetic.
    fn bound_of_duals(&self, solver: &Solver, solution: &Solution<'_>) -> Rational {
        let weigh = |multiplier: &Rational, sides: &Bounds| {
            let side = if multiplier.sign().is_gt() == (self.lp.sense == Sense::Minimize) {
                &sides.lower
            } else {
                &sides.upper
            };
            if multiplier.is_zero() { Rational::ZERO } else { multiplier * side.as_ref().expect("the side exists") }
        };
        let (mut reduced, mut bound) = (self.lp.costs.clone(), self.lp.constant.clone());
        for (key, y) in solution.duals().unwrap() {
            let (coefficients, sides) = &self.lp.rows[match key {
                RowKey::Explicit(row) => self.explicit[row.0],
                RowKey::Oracle(id) => solver.pool_row(id).unwrap().tag as usize,
            }];
            reduced.iter_mut().zip(coefficients).for_each(|(z, a)| *z -= a * &y);
            bound += weigh(&y, sides);
        }
        bound + reduced.iter().zip(&self.lp.bounds).map(|(z, bounds)| weigh(z, bounds)).sum::<Rational>()
    }
}

pub fn tags_of(solver: &Solver) -> Vec<Option<u64>> {
    (0..solver.model().column_count()).map(|column| solver.pool_column(column).map(|pooled| pooled.tag)).collect()
}

/// Cover each of some items with random sets, all of which are hidden.
pub fn covering(rng: &mut Rng, items: usize, sets: usize) -> (World, Solver) {
    let row = |_| {
        (
            (0..sets).map(|_| Rational::from(rng.i32(0..12) / 9 * rng.i32(1..4))).collect(),
            Bounds::at_least(rng.i32(1..9)),
        )
    };
    let rows = (0..items).map(row).collect();
    let costs = (0..sets).map(|_| rng.i32(5..10).into()).collect();
    World::new(
        Lp { costs, bounds: vec![Bounds::at_least(0); sets], rows, ..Lp::default() },
        Vec::new(),
        &Vec::from_iter(0..sets),
    )
}
