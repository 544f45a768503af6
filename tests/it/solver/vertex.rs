//! The option that makes the optimal point a vertex.

use oraclelp::{Bounds, Callbacks, Rational, Row, Solver, Status};

use super::families::{Family, any_lp};
use super::hiding::{Hidden, METHODS, Temper};
use super::lp::{Lp, Truth};
use super::proof::confirm_proof;
use super::{for_seeds, pick};
use crate::geometric_cases::{Dense, dot};

fn rank(mut rows: Vec<Dense>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) else { continue };
        for other in &mut rows {
            let factor = &other[pivot] / &row[pivot];
            other.iter_mut().zip(&row).for_each(|(entry, own)| *entry -= own * &factor);
        }
        rank += 1;
    }
    rank
}

/// Whether the rows that are tight at `point` have the rank of all rows.
fn is_on_smallest_face(lp: &Lp, point: &[Rational]) -> bool {
    let (rows, homogeneous) = (lp.inequalities(), [point, &[Rational::ONE]].concat());
    let normal = |row: &Dense| row[..point.len()].to_vec();
    rank(rows.iter().filter(|row| dot(row, &homogeneous).is_zero()).map(normal).collect())
        == rank(rows.iter().map(normal).collect())
}

#[test]
fn the_optimal_point_is_a_vertex_under_every_method_if_asked_for() {
    let mut inside_otherwise = 0;
    for_seeds(0..500, |rng| {
        let mut lp = if rng.u8(..5) == 0 { Family::Round.make(rng, 8).0 } else { any_lp(rng, 4) };
        // Whole faces are optimal with no costs, or with those of a row.
        match rng.u8(..3) {
            0 => lp.costs.fill(Rational::ZERO),
            1 if !lp.rows.is_empty() => lp.costs = pick(rng, &lp.rows).0,
            _ => {}
        }
        let (truth, method) = (lp.prove(), pick(rng, &METHODS));
        let (Hidden { solver, rows }, has_oracle) = (Hidden::random(rng, &lp, method), rng.u8(..4) > 0);
        for vertex in [false, true] {
            let mut solver = solver.clone();
            solver.options_mut().vertex = vertex;
            let mut callbacks = Callbacks::new();
            match has_oracle {
                true => callbacks = callbacks.exact_with_rays(Temper::First.oracle(&rows)),
                false => drop(solver.add_rows(rows.clone()).unwrap()),
            }
            let solution = solver.solve_with(&mut callbacks).unwrap();
            confirm_proof(&solution, &rows);
            assert_eq!(Truth::of(&solution), truth);
            if solution.status() == Status::Optimal {
                let is_vertex = is_on_smallest_face(&lp, &solution.point().unwrap().to_dense(lp.costs.len()));
                assert!(is_vertex || !vertex);
                inside_otherwise += usize::from(!is_vertex);
            }
        }
    });
    assert!(inside_otherwise > 0);
}

#[test]
fn a_free_column_moves_to_a_row_that_only_far_points_reveal() {
    let mut solver = Solver::new();
    solver.add_column(0, Bounds::FREE).unwrap();
    solver.options_mut().set("vertex", "true").unwrap();
    let rows = [Row::ones([0], Bounds::at_least(-1_000_000)).unwrap()];
    let solution = solver.solve_with(&mut Callbacks::new().exact(Temper::First.oracle(&rows))).unwrap();
    assert_eq!(solution.value(0), Ok((-1_000_000).into()));
}
