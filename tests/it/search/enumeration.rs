//! The search finds what enumeration finds, and proves it, however it is run.

use fastrand::Rng;
use oraclelp::{LazyRows, Model, Options, Rational, Scope, Search, SearchCallbacks, Sense, Solver, Status};

use super::cases::{Hidden, enumerate, is_solution, random_model};
use super::{assert_proven, ratio, search_of};
use crate::support::seeds::{for_seeds, pick};

/// Without cuts, heuristics and strong branching even a small model has a tree.
fn vary(rng: &mut Rng, options: &mut Options) {
    options.cut_rounds = pick(rng, &[0, 0, 1, 60]);
    options.heuristics = rng.bool();
    options.reliability = pick(rng, &[0, 0, 4]);
    options.lazy_rows = pick(rng, &[LazyRows::None, LazyRows::Exact, LazyRows::Both]);
}

fn assert_found(search: &Search, model: &Model, optimum: &Option<Rational>) {
    assert_eq!(search.status(), if optimum.is_some() { Status::Optimal } else { Status::Infeasible });
    assert_eq!((&search.objective().ok(), &search.bound()), (optimum, optimum));
    assert_eq!(&search.point().map(|x| model.objective_at(x).unwrap()), optimum);
    assert!(search.point().is_none_or(|x| is_solution(model, x)));
}

/// The optimum lies between the bound and the best value.
fn assert_enclosed(search: &Search, optimum: &Option<Rational>) {
    let mut ends = [search.bound(), search.best_value()];
    ends.rotate_left(usize::from(search.model().sense() == Sense::Maximize));
    let [lower, upper] = ends;
    assert!(
        optimum.as_ref().map_or(search.point().is_none(), |value| oraclelp::Bounds { lower, upper }.contains(value))
    );
}

/// The model alone, or with some rows behind oracles.
fn hide_some(rng: &mut Rng, model: &Model) -> (Model, Option<Hidden>) {
    let hidden = rng.bool().then(|| Hidden::new(rng, model));
    (hidden.as_ref().map_or(model, |hidden| &hidden.shown).clone(), hidden)
}

fn callbacks_of(hidden: &Option<Hidden>) -> SearchCallbacks<'_> {
    hidden.as_ref().map_or_else(SearchCallbacks::new, |hidden| hidden.oracles().into())
}

fn search_and_prove(rng: &mut fastrand::Rng) {
    let model = random_model(rng);
    let mut search = search_of(&model);
    vary(rng, search.options_mut());
    search.run().unwrap();
    assert_found(&search, &model, &enumerate(&model));
    assert_proven(&mut search, false);
}

#[test]
fn a_model_alone_has_the_optimum_of_enumeration() {
    for_seeds(0..600, search_and_prove);
}

#[test]
fn a_cut_that_is_found_again_from_unused_cuts_keeps_its_first_proof() {
    for_seeds(110_584..110_585, search_and_prove);
}

#[test]
fn rows_behind_oracles_change_no_optimum() {
    for_seeds(0..400, |rng| {
        let model = random_model(rng);
        let hidden =
            Hidden { scope: pick(rng, &[Scope::Global, Scope::Global, Scope::Local]), ..Hidden::new(rng, &model) };
        let mut search = search_of(&hidden.shown);
        vary(rng, search.options_mut());
        search.run_with(&mut hidden.oracles().into()).unwrap();
        assert_found(&search, &model, &enumerate(&model));
        if hidden.scope == Scope::Global {
            assert_proven(&mut search, true);
        }
    });
}

#[test]
fn pooled_rows_with_no_oracle_are_part_of_the_program() {
    for_seeds(0..100, |rng| {
        let model = random_model(rng);
        let Hidden { shown, rows, .. } = Hidden::new(rng, &model);
        let mut solver = Solver::from(shown);
        solver
            .add_pool_rows(rows.into_iter().map(|row| (row, 0, pick(rng, &[Scope::Global, Scope::Local]))).collect())
            .unwrap();
        solver.options_mut().record_proof = true;
        vary(rng, solver.options_mut());
        let mut search = Search::new(&solver).unwrap();
        search.run().unwrap();
        assert_found(&search, &model, &enumerate(&model));
        assert_proven(&mut search, true);
    });
}

#[test]
fn threads_change_no_optimum() {
    for_seeds(0..200, |rng| {
        let model = random_model(rng);
        let (shown, hidden) = hide_some(rng, &model);
        let mut search = search_of(&shown);
        vary(rng, search.options_mut());
        (search.options_mut().threads, search.options_mut().node_limit) = (rng.u64(2..5), pick(rng, &[None, Some(7)]));
        while search.run_with(&mut callbacks_of(&hidden).per_thread(|_| callbacks_of(&hidden))).unwrap()
            == Status::Stopped
        {
            assert_eq!(search.statistics().nodes, 7);
        }
        assert_found(&search, &model, &enumerate(&model));
        assert_proven(&mut search, hidden.is_some());
        assert_eq!(search.warnings(), [""; 0]);
    });
}

#[test]
fn a_search_that_goes_from_checkpoint_to_checkpoint_proves_each_bound_and_the_optimum() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("search.checkpoint");
    for_seeds(0..100, |rng| {
        let model = random_model(rng);
        let ((shown, hidden), optimum) = (hide_some(rng, &model), enumerate(&model));
        for turn in 0.. {
            let mut search = search_of(&shown);
            vary(rng, search.options_mut());
            search.options_mut().node_limit = Some(turn);
            search.options_mut().iteration_limit = rng.bool().then(|| rng.u64(..20));
            if turn > 0 {
                search.resume(&path).unwrap();
            }
            search.set_checkpoint(Some(path.clone()));
            let status = search.run_with(&mut callbacks_of(&hidden)).unwrap();
            assert_enclosed(&search, &optimum);
            if search.bound().is_some() || status == Status::Infeasible {
                assert_proven(&mut search, hidden.is_some());
            }
            if status != Status::Stopped {
                return assert_found(&search, &model, &optimum);
            }
        }
    });
}

#[test]
fn subtrees_that_come_back_late_twice_or_never_change_no_optimum() {
    for_seeds(0..200, |rng| {
        let model = random_model(rng);
        let ((shown, hidden), optimum) = (hide_some(rng, &model), enumerate(&model));
        let (mut search, mut worker, mut results) = (search_of(&shown), search_of(&shown), Vec::new());
        vary(rng, search.options_mut());
        vary(rng, worker.options_mut());
        search.options_mut().node_limit = Some(rng.u64(..3));
        search.run_with(&mut callbacks_of(&hidden)).unwrap();
        while search.status() == Status::Stopped {
            while let Some(subtree) = search.take_subtree(rng.u64(1..6), rng.usize(1..4)).unwrap() {
                let [result, again] =
                    [(); 2].map(|()| worker.search_subtree(&subtree, &mut callbacks_of(&hidden)).unwrap());
                assert_eq!(result, again);
                results.insert(rng.usize(..=results.len()), result);
            }
            let result = results.pop().unwrap();
            if rng.u8(..10) == 0 {
                search.recall_subtrees().unwrap();
                assert!(!search.merge(&result, &mut callbacks_of(&hidden)).unwrap());
                results.clear();
            } else {
                assert_eq!([(); 2].map(|()| search.merge(&result, &mut callbacks_of(&hidden)).unwrap()), [true, false]);
            }
            assert_enclosed(&search, &optimum);
        }
        assert_found(&search, &model, &optimum);
        assert_proven(&mut search, hidden.is_some());
    });
}

#[test]
fn a_cutoff_leaves_only_the_solutions_that_beat_it() {
    for_seeds(0..200, |rng| {
        let model = random_model(rng);
        let Some(optimum) = enumerate(&model) else { return };
        let cutoff =
            &optimum + pick(rng, &[ratio(0, 1), ratio(1, 1 << 40), ratio(-1, 1 << 40), ratio(5, 1), ratio(-5, 1)]);
        let mut solver = Solver::from(model.clone());
        solver.set_cutoff(Some(cutoff.clone()));
        solver.options_mut().record_proof = true;
        vary(rng, solver.options_mut());
        let mut search = Search::new(&solver).unwrap();
        let (status, is_minimum) = (search.run().unwrap(), model.sense() == Sense::Minimize);
        if optimum != cutoff && (optimum < cutoff) == is_minimum {
            assert_found(&search, &model, &Some(optimum));
        } else {
            assert_eq!((status, search.point()), (Status::Cutoff, None));
            let bound = search.bound().unwrap();
            assert!(if is_minimum { cutoff <= bound && bound <= optimum } else { optimum <= bound && bound <= cutoff });
        }
        assert_proven(&mut search, false);
    });
}
