//! A second checker, on the public interface alone, written from the stated sign rule.

use oraclelp::{Bounds, Constraint, Rational, Row, Sense, Solution, Status, Vector};

use crate::geometric_cases::{Dense, dot};

pub fn activity(row: &Row, x: &[Rational]) -> Rational {
    row.iter().filter(|(j, _)| !x[*j].is_zero()).map(|(j, a)| a * &x[j]).sum()
}

/// The directions in which a value can move for ever.
pub fn directions(bounds: &Bounds) -> Bounds {
    let zero = |side: &Option<Rational>| side.as_ref().map(|_| Rational::ZERO);
    Bounds { lower: zero(&bounds.lower), upper: zero(&bounds.upper) }
}

/// Whether a point or a ray satisfies a row.
pub fn holds(row: &Row, x: &[Rational], is_ray: bool) -> bool {
    if is_ray { directions(row.sides()) } else { row.sides().clone() }.contains(&activity(row, x))
}

/// Gives `c · x`.
fn confirm_feasible(solution: &Solution<'_>, hidden: &[Row], x: &Vector, is_ray: bool) -> Rational {
    let model = solution.model();
    let x = x.to_dense(model.column_count());
    for (column, value) in x.iter().enumerate() {
        let bounds = model.bounds(column).unwrap();
        assert!(if is_ray { directions(&bounds) } else { bounds }.contains(value), "column {column} is violated");
    }
    let pooled = solution.oracle_rows().iter().map(|pooled| &pooled.row);
    for row in model.rows().iter().chain(hidden).chain(pooled) {
        assert!(holds(row, &x, is_ray), "{row:?} is violated");
    }
    dot(&costs(solution), &x)
}

pub fn costs(solution: &Solution<'_>) -> Dense {
    (0..solution.model().column_count()).map(|column| solution.model().cost(column).unwrap()).collect()
}

/// Confirms `costs = Aᵀy + z`, and gives the weighted sides and the number of nonzero multipliers.
pub fn weigh_sides(solution: &Solution<'_>, mut costs: Dense, sense: Sense) -> (Rational, usize) {
    let mut weighted = Vec::new();
    for (key, y) in solution.duals().unwrap() {
        let row = solution.row(key).unwrap();
        row.iter().for_each(|(j, a)| costs[j] -= a * &y);
        weighted.push((y, row.sides().clone()));
    }
    for (column, z) in costs.into_iter().enumerate() {
        assert_eq!(solution.reduced_cost(column).unwrap(), z);
        weighted.extend((!z.is_zero()).then(|| (z, solution.model().bounds(column).unwrap())));
    }
    let weigh = |(multiplier, sides): &(Rational, Bounds)| {
        let side = if multiplier.sign().is_gt() == (sense == Sense::Minimize) { &sides.lower } else { &sides.upper };
        multiplier * side.as_ref().expect("a multiplier weighs a side that exists")
    };
    (weighted.iter().map(weigh).sum(), weighted.len())
}

/// Fails unless the solution proves its status. `hidden` holds all of the oracle's rows.
pub fn confirm_proof(solution: &Solution<'_>, hidden: &[Row]) {
    let (model, status) = (solution.model(), solution.status());
    let is_relaxed = matches!(status, Status::RelaxationOptimal | Status::RelaxationUnbounded);
    let hidden = if is_relaxed { &[] } else { hidden };
    if let Ok(point) = solution.point() {
        let value = confirm_feasible(solution, hidden, point, false) + model.constant();
        assert_eq!(solution.point_objective(), Ok(&value));
        assert!(point.iter().take(1).all(|(column, value)| solution.value(column) == Ok(value)));
    }
    let support = solution.bound().ok().map(|bound| {
        let (sides, support) = weigh_sides(solution, costs(solution), model.sense());
        assert_eq!(sides + model.constant(), *bound);
        support
    });
    match (status, solution.crossed()) {
        (Status::Optimal | Status::RelaxationOptimal, _) => {
            assert_eq!(solution.objective().unwrap(), solution.bound().unwrap());
            assert_eq!(solution.objective(), solution.point_objective());
            assert!(support.unwrap() <= model.column_count());
        }
        (Status::Infeasible, Some(Constraint::Column(column))) => assert!(model.bounds(column).unwrap().is_crossed()),
        (Status::Infeasible, Some(Constraint::Row(key))) => assert!(solution.row(key).unwrap().sides().is_crossed()),
        (Status::Infeasible, None) => {
            let (sides, support) = weigh_sides(solution, vec![Rational::ZERO; model.column_count()], Sense::Minimize);
            assert!(sides.sign().is_gt() && support <= model.column_count() + 1);
        }
        (Status::Unbounded | Status::RelaxationUnbounded, _) => {
            let slope = confirm_feasible(solution, hidden, solution.ray().unwrap(), true);
            assert!(solution.point().is_ok() && model.sense().prefers(&slope, &Rational::ZERO));
        }
        (Status::Cutoff, _) => assert!(support.is_some()),
        _ => assert!(solution.stop_reason().is_some()),
    }
}
