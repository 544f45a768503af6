//! What a search does with the caller's branchings, points and oracles, good and bad.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use oraclelp::{
    Bounds, Callbacks, Error, LazyRows, Model, Rational, Row, RowIndex, Search, SearchCallbacks, SearchNode,
};
use oraclelp::{Solver, Split, Status, Vector, Verdict};

use super::cases::{enumerate, is_solution, knapsack, random_model};
use super::{assert_proven, ratio, search_of};
use crate::support::seeds::for_seeds;

fn plain(model: &Model) -> Search {
    let mut search = search_of(model);
    (search.options_mut().cut_rounds, search.options_mut().heuristics) = (0, false);
    search
}

fn sack() -> Model {
    knapsack(&mut Rng::with_seed(1), 12)
}

/// On the sum of all fractional columns, if that is clearly fractional, and else on the last of them.
fn split_on_sum(node: &SearchNode<'_>) -> Option<Split> {
    let sum: f64 = node.fractional_columns().iter().map(|&column| node.values()[column as usize]).sum();
    let last = *node.fractional_columns().last().unwrap() as usize;
    if (sum - sum.round()).abs() > 0.01 {
        return Some(Split::Row(Row::ones(node.fractional_columns(), Bounds::at_most(sum.floor() as i64)).unwrap(), 9));
    }
    (node.values()[last].fract() != 0.0).then(|| Split::Column(last, Rational::from_f64(node.values()[last]).unwrap()))
}

#[test]
fn the_callers_splits_on_rows_and_columns_give_the_optimum_and_a_proof() {
    let calls = Cell::new(0);
    for_seeds(0..200, |rng| {
        let model = random_model(rng);
        let (mut search, threads) = (plain(&model), rng.u64(1..3));
        search.options_mut().threads = threads;
        let callbacks =
            SearchCallbacks::new().branch(|node| Ok(split_on_sum(node).inspect(|_| calls.set(calls.get() + 1))));
        search
            .run_with(&mut callbacks.per_thread(|_| SearchCallbacks::new().branch(|node| Ok(split_on_sum(node)))))
            .unwrap();
        assert_eq!(search.objective().ok(), enumerate(&model));
        assert_proven(&mut search, false);
    });
    assert!(calls.get() > 200);
}

#[test]
fn a_split_that_could_lose_a_solution_or_gain_nothing_is_refused_and_the_search_goes_on() {
    let (mut search, all) = (plain(&sack()), Vec::from_iter(0..12));
    type Splitter = fn(&SearchNode<'_>, &[u32]) -> Split;
    let splits: [(Splitter, &str); 4] = [
        (|_, _| Split::Column(12, ratio(1, 2)), "column 12"),
        (|_, _| Split::Column(0, ratio(3, 2)), "does not split the range of column 0"),
        (|_, all| Split::Row(Row::ones(all, Bounds::at_most(50)).unwrap(), 7), "tag 7 does not have the point between"),
        (
            |node, _| {
                Split::Row(
                    Row::new([(node.fractional_columns()[0] as usize, ratio(1, 2))], Bounds::at_most(0)).unwrap(),
                    0,
                )
            },
            "integer coefficients",
        ),
    ];
    for (split, cause) in splits {
        let error =
            search.run_with(&mut SearchCallbacks::new().branch(|node| Ok(Some(split(node, &all))))).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    search.run().unwrap();
    assert_eq!(search.objective().ok(), enumerate(&sack()));
    assert_proven(&mut search, false);
}

#[test]
fn the_callers_heuristic_gives_solutions_and_each_better_one_is_shown() {
    let (model, shown) = (sack(), RefCell::new(Vec::new()));
    let mut search = plain(&model);
    search.options_mut().node_limit = Some(1);
    let mut callbacks = SearchCallbacks::new()
        .heuristic(|node| Ok(Some(Vector::from_dense(node.values().iter().map(|value| (value + 1e-9).floor() as i64)))))
        .on_solution(|x, value| {
            assert!(is_solution(&model, x) && model.objective_at(x)? == *value);
            shown.borrow_mut().push(value.clone());
            Ok(())
        });
    assert_eq!(search.run_with(&mut callbacks), Ok(Status::Stopped));
    assert_eq!(shown.borrow().len(), 1);
    search.options_mut().node_limit = None;
    search.run_with(&mut callbacks).unwrap();
    assert!(shown.borrow().is_sorted_by(|a, b| a < b));
    assert_eq!(shown.borrow().last(), enumerate(&model).as_ref());
}

#[test]
fn a_start_solution_is_taken_and_an_infeasible_one_gets_a_warning_that_names_the_row() {
    let mut model = sack();
    model.set_row_name(RowIndex(0), "weight").unwrap();
    let mut search = plain(&model);
    search.options_mut().node_limit = Some(0);
    search.add_start(Vector::from_dense([1; 12])).unwrap();
    search.add_start(Vector::from_dense([1, 1])).unwrap();
    assert!(matches!(search.add_start(Vector::from_dense([1; 13])), Err(Error::OutOfRange { index: 12, .. })));
    search.run().unwrap();
    assert_eq!(search.point(), Some(&Vector::from_dense([1, 1])));
    assert_eq!(search.warnings(), ["the start solution is infeasible: it violates row \"weight\""]);
}

#[test]
fn a_start_in_doubles_is_repaired_exactly() {
    let mut model = sack();
    let third = model.add_column(0, Bounds::FREE).unwrap();
    model.add_row(Row::new([(0, 1), (third, -3)], Bounds::equal(0)).unwrap()).unwrap();
    let (mut search, mut start) = (plain(&model), vec![Rational::ZERO; 13]);
    (start[0], start[third]) = (Rational::from_f64(0.999_999_9).unwrap(), Rational::from_f64(1.0 / 3.0).unwrap());
    search.options_mut().node_limit = Some(0);
    search.add_start(Vector::from_dense(start)).unwrap();
    search.run().unwrap();
    assert_eq!(search.point().unwrap().iter().collect::<Vec<_>>(), [(0, Rational::ONE), (third, ratio(1, 3))]);
}

#[test]
fn a_lazy_oracle_sees_integral_points_alone_and_another_sees_every_node() {
    for (lazy_rows, sees_fractions) in [(LazyRows::Exact, false), (LazyRows::None, true)] {
        let (mut search, mut seen, mut deepest) = (plain(&sack()), false, 0);
        search.options_mut().lazy_rows = lazy_rows;
        let oracles = Callbacks::new().exact(|query, _| {
            seen |= query.exact().iter().any(|(_, value)| !value.is_integer());
            deepest = deepest.max(query.depth().unwrap());
            assert!((0..12).all(|column| query.bounds(column).unwrap().contains(&query.exact().get(column))));
            Ok(Verdict::Accept)
        });
        assert_eq!(search.run_with(&mut oracles.into()), Ok(Status::Optimal));
        assert!(seen == sees_fractions && deepest > 0);
    }
}

#[test]
fn oracles_that_cannot_prove_an_optimum_are_refused() {
    let refusal =
        |search: &mut Search, oracles: Callbacks<'_>| search.run_with(&mut oracles.into()).unwrap_err().to_string();
    let search = &mut plain(&sack());
    assert!(
        refusal(search, Callbacks::new().float(|_, _| Ok(Verdict::Pass))).contains("needs an exact separation oracle")
    );
    assert!(refusal(search, Callbacks::new().exact(|_, _| Ok(Verdict::Pass))).contains("passed on an integral point"));
    assert!(
        refusal(search, Callbacks::new()).contains("there is no exact separation oracle, and the search has had one")
    );
    assert_eq!(search.point(), None);

    let mut solver = Solver::from(sack());
    solver.solve_with(&mut Callbacks::new().exact(|_, _| Ok(Verdict::Accept))).unwrap();
    assert!(matches!(Search::new(&solver).unwrap().run(), Err(Error::State(_))));
}

#[test]
fn an_oracle_that_fails_or_panics_on_any_thread_loses_nothing() {
    for_seeds(0..40, |rng| {
        let model = knapsack(rng, 10);
        let (mut search, panics, fatal) = (search_of(&model), rng.bool(), rng.u32(..30));
        (search.options_mut().threads, search.options_mut().cut_rounds) = (rng.u64(1..3), rng.u64(..3));
        let outfit = |fatal: u32| {
            let mut calls = 0..;
            SearchCallbacks::from(Callbacks::new().exact(move |_, _| match calls.next() == Some(fatal) {
                true if panics => std::panic::resume_unwind(Box::new("on purpose")),
                true => Err(Error::Callback("on purpose".into())),
                false => Ok(Verdict::Accept),
            }))
        };
        let first =
            catch_unwind(AssertUnwindSafe(|| search.run_with(&mut outfit(fatal).per_thread(|_| outfit(fatal)))));
        assert!(matches!(first, Err(_) | Ok(Err(Error::Callback(_)) | Ok(Status::Optimal))));
        search.run_with(&mut outfit(u32::MAX).per_thread(|_| outfit(u32::MAX))).unwrap();
        assert_eq!(search.objective().ok(), enumerate(&model));
        assert_proven(&mut search, false);
    });
}

#[test]
fn threads_that_have_no_callbacks_are_not_started() {
    let mut search = plain(&sack());
    search.options_mut().threads = 2;
    search.run_with(&mut Callbacks::new().exact(|_, _| Ok(Verdict::Accept)).into()).unwrap();
    assert_eq!(search.warnings(), ["the search used one thread, since other threads were given no callbacks"]);
}

#[test]
fn a_split_at_a_columns_own_double_works_where_that_is_an_integer() {
    let mut model = sack();
    let almost = Rational::ONE - ratio(1, 1 << 62);
    let other = model.add_column(0, Bounds::FREE).unwrap();
    let column = model.add_column(1, Bounds::between(0, 1)).unwrap();
    model.set_integer(column, true).unwrap();
    // The free columns hide the bound from propagation.
    let free = model.add_column(0, Bounds::FREE).unwrap();
    model.add_row(Row::new([(column, 1), (free, -1), (other, 1)], Bounds::at_most(almost)).unwrap()).unwrap();
    model.add_row(Row::new([(free, 1), (other, -1)], Bounds::at_most(0)).unwrap()).unwrap();
    let (mut search, mut has_met) = (plain(&model), false);
    let mut callbacks = SearchCallbacks::new().branch(|node| {
        let first = node.fractional_columns()[0] as usize;
        has_met |= node.values()[first] == 1.0;
        Ok(Some(Split::Column(first, Rational::from_f64(node.values()[first])?)))
    });
    search.run_with(&mut callbacks).unwrap();
    drop(callbacks);
    assert_eq!(search.objective().ok(), enumerate(&sack()));
    assert!(has_met);
}

#[test]
fn an_oracle_that_contradicts_the_best_solution_leaves_no_answer() {
    let (mut search, mut accepted) = (plain(&sack()), None::<Vector>);
    search.options_mut().lazy_rows = LazyRows::Exact;
    let oracles = Callbacks::new().exact(|query, cuts| {
        let Some(first) = &accepted else {
            accepted = Some(query.exact().clone());
            return Ok(Verdict::Accept);
        };
        cuts.add(Row::ones(
            Vec::from_iter(0..12),
            Bounds::at_most(first.indices().len().min(query.support().len()) as i64 - 1),
        )?)?;
        Ok(Verdict::Separated)
    });
    search.add_start(Vector::from_dense([1])).unwrap();
    assert!(matches!(search.run_with(&mut oracles.into()), Err(Error::Oracle(_))));
    assert_eq!((search.status(), search.point(), search.bound()), (Status::Stopped, None, None));
}
