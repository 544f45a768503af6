//! In-out queries of the simplex engine, against the same LPs with all their rows stated.

use std::cell::RefCell;
use std::collections::HashSet;

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Method, Rational, Row, Sense, Solver, Status, StopReason};

use crate::dense_cases::{Case, SHAPES, Shape, seeds};
use crate::geometric_cases::power_of_ten;

#[test]
fn every_shape_gets_the_explicit_answer_from_queries_that_satisfy_the_known_rows() {
    let mut seen = HashSet::new();
    for shape in SHAPES {
        let (mut in_out, mut calls) = (0, 0);
        for seed in seeds() {
            let (case, given) = (Case::new(seed, shape), RefCell::default());
            let mut lp = case.stated.clone();
            let solution = lp.solve_with(&mut Callbacks::new().exact_with_rays(case.exact(&given))).unwrap();
            assert_eq!(
                (solution.status(), solution.objective().ok().cloned()),
                case.answer(),
                "{shape:?}, seed {seed}"
            );
            seen.insert(solution.status());
            (in_out, calls) = (in_out + lp.statistics().in_out_queries, calls + lp.statistics().oracle_calls);
        }
        println!("{shape:?}: {in_out} in-out queries in {calls} calls");
        assert!(in_out > 0, "{shape:?}");
    }
    assert_eq!(seen, [Status::Optimal, Status::Infeasible, Status::Unbounded].into());
}

#[test]
fn a_float_oracle_takes_the_in_out_queries_and_the_exact_one_has_the_last_word() {
    for (seed, shape) in seeds().zip([Shape::Plain, Shape::Hemmed].into_iter().cycle()) {
        let case = Case::new(seed, shape);
        let optimum = case.answer().1.unwrap();
        for (step, has_exact) in [(1, true), (2, true), (1, false)] {
            let (mut lp, given) = (case.stated.clone(), RefCell::default());
            let mut callbacks = Callbacks::new().float_with_rays(case.float(&given, step));
            if has_exact {
                callbacks = callbacks.exact_with_rays(case.exact(&given));
            }
            let solution = lp.solve_with(&mut callbacks).unwrap();
            let status = if has_exact { Status::Optimal } else { Status::RelaxationOptimal };
            assert_eq!((solution.status(), solution.bound().unwrap()), (status, &optimum), "seed {seed}");
            assert!(shape != Shape::Plain || lp.statistics().in_out_queries > 0, "seed {seed}");
            assert!(step == 2 || lp.statistics().exact_oracle_calls <= 1, "seed {seed}");
        }
    }
}

#[test]
fn cutoffs_and_safe_bounds_hold_with_in_out_queries() {
    for seed in seeds() {
        let case = Case::new(seed, Shape::Plain);
        let (optimum, sense) = (case.answer().1.unwrap(), case.stated.model().sense());
        let better = Rational::new(if sense == Sense::Maximize { 1 } else { -1 }, 100).unwrap();
        for (cutoff, status) in [
            (&optimum + &better, Status::Cutoff),
            (optimum.clone(), Status::Cutoff),
            (&optimum - &better, Status::Optimal),
        ] {
            let (mut lp, given) = (case.stated.clone(), RefCell::default());
            lp.set_cutoff(Some(cutoff));
            let solution = lp.solve_with(&mut Callbacks::new().exact_with_rays(case.exact(&given))).unwrap();
            assert_eq!(solution.status(), status, "seed {seed}");
        }
        let (mut lp, given) = (case.stated.clone(), RefCell::default());
        let mut callbacks =
            Callbacks::new().float_with_rays(case.float(&given, 1)).exact(|_, _| panic!("a bound needs no judge"));
        let excess = (lp.safe_bound(&mut callbacks).unwrap().bound().unwrap() - &optimum) / &better;
        assert!(excess.sign().is_ge() && excess < power_of_ten(-3), "seed {seed}");
    }
}

#[test]
fn a_stop_among_the_in_out_queries_has_true_bounds_and_resumes() {
    let case = Case::new(0, Shape::Plain);
    let (optimum, mut has_both_bounds) = (case.answer().1.unwrap(), false);
    for limit in (20..120).step_by(3) {
        let (mut lp, given) = (case.stated.clone(), RefCell::default());
        lp.options_mut().oracle_call_limit = Some(limit);
        let mut callbacks = Callbacks::new().exact_with_rays(case.exact(&given));
        while lp.solve_with(&mut callbacks).unwrap().status() == Status::Stopped {
            let solution = lp.solution().unwrap();
            assert_eq!(solution.stop_reason(), Some(StopReason::OracleCallLimit));
            if let (Ok(value), Ok(bound)) = (solution.point_objective(), solution.bound()) {
                assert!((value.min(bound)..=value.max(bound)).contains(&&optimum));
                has_both_bounds = true;
            }
        }
        assert_eq!(lp.solution().unwrap().objective().unwrap(), &optimum);
    }
    assert!(has_both_bounds);
}

#[test]
fn sparse_rows_and_many_rows_a_call_keep_to_the_vertex() {
    let rng = &mut Rng::with_seed(1);
    let sparse = |first: usize, rng: &mut Rng| {
        let terms = [0, 1, 2 + rng.usize(..30)].map(|offset| ((first + offset) % 40, rng.i64(1..9)));
        Row::integers(terms, Bounds::at_most(rng.i64(50..99))).unwrap()
    };
    let mut stated = Solver::new();
    (0..40).for_each(|_| drop(stated.add_column(-1, Bounds::between(0, 99))));
    let hidden = (0..400).map(|row| sparse(row, rng)).collect();
    for (case, most) in [(Case { stated, hidden }, 1), (Case::new(0, Shape::Plain), 8)] {
        let mut lp = case.stated.clone();
        let mut callbacks = Callbacks::new().exact_with_rays(|query, cuts| {
            case.hidden
                .iter()
                .filter(|row| query.violates(row))
                .take(most)
                .try_for_each(|row| cuts.add(row.clone()))?;
            Ok(cuts.verdict())
        });
        assert_eq!(lp.solve_with(&mut callbacks).unwrap().objective().ok(), case.answer().1.as_ref());
        assert!(lp.statistics().oracle_rows > 40 && lp.statistics().in_out_queries == 0);
    }
}

#[test]
fn a_hand_over_from_the_in_out_queries_gives_the_same_answer() {
    for (seed, shape, early_finish) in [(0, Shape::Plain, true), (1, Shape::Plain, false), (2, Shape::Skewed, true)] {
        let (case, given) = (Case::new(seed, shape), RefCell::default());
        let mut lp = case.stated.clone();
        let options = lp.options_mut();
        (options.method, options.handover_calls, options.early_finish) = (Method::Auto, Some(35), early_finish);
        let solution = lp.solve_with(&mut Callbacks::new().exact_with_rays(case.exact(&given))).unwrap();
        assert_eq!(solution.objective().ok(), case.answer().1.as_ref());
        assert!(lp.statistics().handovers == 1 && lp.statistics().in_out_queries > 0);
    }
}
