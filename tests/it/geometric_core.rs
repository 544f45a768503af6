//! The recursion on core columns. The simplex engine, given all rows, has the expected answers.

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Method, Rational, Row, Sense, Solver, Status, StopReason};

use crate::geometric_cases::*;

type Outcome = (Status, Option<Rational>);

fn outcome(lp: &mut Solver, hidden: &[Row]) -> Outcome {
    let solution = lp.solve_with(&mut Callbacks::new().exact_with_rays(first_violated(hidden))).unwrap();
    (solution.status(), solution.objective().ok().cloned())
}

fn by_simplex(lp: &Solver, hidden: &[Row]) -> Outcome {
    let mut explicit = lp.fork().unwrap();
    explicit.options_mut().method = Method::Simplex;
    hidden.iter().for_each(|row| drop(explicit.add_row(row.clone())));
    outcome(&mut explicit, &[])
}

/// Column j costs j + 1 and lies in [0, 1].
fn ever_dearer(columns: u32) -> Solver {
    let mut lp = geometric(false);
    (0..columns).for_each(|column| drop(lp.add_column(column + 1, Bounds::between(0, 1))));
    lp
}

fn at_least(columns: impl IntoIterator<Item = u32>, side: i32) -> Row {
    Row::ones(Vec::from_iter(columns), Bounds::at_least(side)).unwrap()
}

/// Columns with every kind of bounds, one explicit equality, and sparse hidden rows.
fn random_lp(rng: &mut Rng) -> (Solver, Vec<Row>) {
    let (mut lp, columns, sign) = (geometric(rng.u8(..4) == 0), rng.usize(130..200), rng.i32(0..2) * 2 - 1);
    lp.set_sense(if sign > 0 { Sense::Minimize } else { Sense::Maximize });
    lp.options_mut().practical_cuts = lp.options().early_finish.then_some(0);
    for _ in 0..columns {
        let (cost, side) = (sign * rng.i32(0..50), Rational::from(rng.i32(-4..4)) / Rational::from(3));
        let (cost, bounds) = match rng.u8(..8) {
            0 => (cost, Bounds::equal(side)),
            1 | 2 => (-cost, Bounds::at_most(side)),
            3 | 4 => (rng.i32(-50..50), Bounds::between(side, 2)),
            _ => (cost, Bounds::at_least(side)),
        };
        lp.add_column(cost, bounds).unwrap();
    }
    let row = |rng: &mut Rng, sides| {
        let (length, mut terms) = (rng.usize(1..40), Vec::new());
        rng.choose_multiple(0..columns, length).into_iter().for_each(|j| terms.push((j, rng.i32(1..4))));
        Row::new(terms, sides).unwrap()
    };
    lp.add_row(row(rng, Bounds::equal(1))).unwrap();
    let sides = [Bounds::at_least(9), Bounds::at_most(-7), Bounds::between(3, 4), Bounds::equal(2)];
    (lp, sides.into_iter().map(|sides| row(rng, sides)).collect())
}

#[test]
fn cores_give_the_answer_of_the_whole_lp() {
    let mut narrow = 0;
    for seed in 0..12 {
        let (mut lp, hidden) = random_lp(&mut Rng::with_seed(seed));
        let expected = by_simplex(&lp, &hidden);
        assert_eq!(outcome(&mut lp, &hidden), expected, "seed {seed}");
        narrow += usize::from((1..lp.model().column_count() / 2).contains(&(lp.statistics().core_columns as usize)));
    }
    assert!(narrow >= 6, "{narrow}");
}

#[test]
fn columns_that_stay_at_a_bound_cost_no_calls_and_count_for_no_limit() {
    let calls = [200, 30_000].map(|columns| {
        let mut lp = ever_dearer(columns);
        assert_eq!(outcome(&mut lp, &[at_least(0..40, 3)]), (Status::Optimal, Some(6.into())));
        let done = lp.statistics();
        assert!(done.core_columns < 50 && done.early_finish_tries == 0 && done.levels > 0, "{done:?}");
        done.oracle_calls
    });
    assert_eq!(calls[0], calls[1]);
}

#[test]
fn a_held_column_comes_in_if_it_is_cheaper_or_if_the_core_is_infeasible() {
    let mut lp = ever_dearer(300);
    let cheaper = Row::new([(0, 1), (299, 1000)], Bounds::at_least(1)).unwrap();
    assert_eq!(outcome(&mut lp, &[cheaper]), (Status::Optimal, Some("3/10".parse().unwrap())));
    let mut lp = ever_dearer(300);
    assert_eq!(outcome(&mut lp, &[at_least(250..300, 2)]), (Status::Optimal, Some((251 + 252).into())));
    assert!(lp.statistics().core_columns < 150);
}

#[test]
fn columns_that_cross_their_box_in_bulk_are_held_on_its_other_side() {
    let mut lp = ever_dearer(5000);
    lp.set_sense(Sense::Maximize);
    let budget = Row::ones(Vec::from_iter(0..5000), Bounds::at_most(1000)).unwrap();
    assert_eq!(outcome(&mut lp, &[budget]), (Status::Optimal, Some((4001..=5000).sum::<i32>().into())));
    assert!(lp.statistics().core_columns < 150);
}

#[test]
fn a_core_proves_the_whole_lp_infeasible_or_unbounded() {
    let mut lp = ever_dearer(300);
    assert_eq!(outcome(&mut lp, &[at_least(297..300, 4)]).0, Status::Infeasible);
    assert!(lp.statistics().core_columns < 150);
    let mut lp = ever_dearer(300);
    lp.add_column(-1000, Bounds::at_least(0)).unwrap();
    lp.add_column(999, Bounds::at_least(1)).unwrap();
    let behind = Row::new([(300, 1), (301, -1)], Bounds::at_most(0)).unwrap();
    assert_eq!(outcome(&mut lp, &[behind]).0, Status::Unbounded);
    assert!(lp.statistics().core_columns < 150);
}

#[test]
fn a_stopped_solve_keeps_its_core() {
    let hidden = [at_least(250..300, 2)];
    let (mut whole, mut stopped) = (ever_dearer(300), ever_dearer(300));
    let expected = outcome(&mut whole, &hidden);
    stopped.options_mut().iteration_limit = Some(7);
    let mut callbacks = Callbacks::new().exact_with_rays(first_violated(&hidden));
    let mut stops = 0;
    while stopped.solve_with(&mut callbacks).unwrap().stop_reason() == Some(StopReason::IterationLimit) {
        stops += 1;
    }
    assert_eq!(stopped.solution().unwrap().objective().ok().cloned(), expected.1);
    assert_eq!(stopped.total_statistics().oracle_calls, whole.statistics().oracle_calls);
    assert!(stops > 10, "{stops}");
}

#[test]
fn simplex_has_a_turn_before_a_large_recursion_and_the_recursion_follows_it() {
    let hidden: Vec<_> = (0..400).map(|column| at_least([column], 1)).collect();
    let solve = |simplex_calls| {
        let mut lp = geometric(true);
        (0..400).for_each(|_| drop(lp.add_column(1, Bounds::FREE)));
        hidden[20..].iter().for_each(|row| drop(lp.add_row(row.clone())));
        (lp.options_mut().practical_cuts, lp.options_mut().handover_calls) = (Some(1), simplex_calls);
        lp.options_mut().iteration_limit = simplex_calls.map(|_| 450);
        (outcome(&mut lp, &hidden).1, lp.statistics().handovers, lp.statistics().log2_delta_estimate < 0.0)
    };
    assert_eq!(solve(None), (Some(400.into()), 0, false));
    assert_eq!(solve(Some(2)), (None, 1, true));
}
