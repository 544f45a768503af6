//! Searches that are stopped, that cannot end, or that have no optimum.

use std::ops::ControlFlow;

use fastrand::Rng;
use oraclelp::formats::{ReadOptions, read_model_from};
use oraclelp::{Bounds, Callbacks, Error, Model, Rational, Row, Search, SearchCallbacks, Status, StopReason, Verdict};

use super::cases::{enumerate, is_solution, knapsack};
use super::{assert_proven, ratio, search_of};
use crate::allocator::for_each_refusal;

fn model_of(text: &str) -> Model {
    read_model_from(text.as_bytes(), "model", &ReadOptions::default()).unwrap().model
}

#[test]
fn each_limit_stops_the_search_by_name_and_the_next_run_goes_on() {
    let model = knapsack(&mut Rng::with_seed(3), 25);
    let mut whole = search_of(&model);
    whole.run().unwrap();
    let limits = [
        ("node_limit", "5", StopReason::NodeLimit),
        ("gap_limit", "0.5", StopReason::GapLimit),
        ("time_limit", "0", StopReason::TimeLimit),
        ("iteration_limit", "30", StopReason::IterationLimit),
        ("memory_limit", "100", StopReason::MemoryLimit),
    ];
    for (name, value, reason) in limits {
        let mut search = search_of(&model);
        search.options_mut().set(name, value).unwrap();
        assert_eq!((search.run(), search.stop_reason()), (Ok(Status::Stopped), Some(reason)));
        assert!(search.objective().is_err() && (reason != StopReason::GapLimit || search.progress().gap() <= 0.5));
        search.options_mut().set(name, "none").unwrap();
        assert_eq!(
            (search.run(), search.stop_reason(), search.objective()),
            (Ok(Status::Optimal), None, whole.objective())
        );
    }
}

#[test]
fn an_interrupt_and_the_progress_callback_stop_one_run() {
    let mut search = search_of(&knapsack(&mut Rng::with_seed(3), 15));
    search.interrupt().raise();
    assert_eq!((search.run(), search.stop_reason()), (Ok(Status::Stopped), Some(StopReason::Interrupt)));
    search.run_with(&mut SearchCallbacks::new().progress(|_| ControlFlow::Break(()))).unwrap();
    assert_eq!(search.stop_reason(), Some(StopReason::Progress));
    assert_eq!(search.run(), Ok(Status::Optimal));
}

#[test]
fn a_search_that_cannot_end_stops_with_a_proven_bound() {
    // No integers satisfy the row, and no branching on a column shows that.
    let text = "min\n obj: x + y + z\nst\n 6 x - 10 y + 14 z = 1\ngeneral\n x y z\nend\n";
    let mut search = search_of(&model_of(text));
    (search.options_mut().node_limit, search.options_mut().cut_rounds) = (Some(300), 0);
    assert_eq!((search.run(), search.stop_reason()), (Ok(Status::Stopped), Some(StopReason::NodeLimit)));
    assert!(search.bound() >= Some(Rational::ONE));
    assert_proven(&mut search, false);
}

#[test]
fn bounds_that_push_each_other_up_for_ever_end_as_infeasible() {
    let mut search = search_of(&model_of("min\n obj: x\nst\n x - y >= 1\n y - x >= 1\ngeneral\n x y\nend\n"));
    assert_eq!(search.run(), Ok(Status::Infeasible));
    assert_proven(&mut search, false);
}

#[test]
fn an_unbounded_program_gives_a_solution_and_an_integral_ray() {
    let model = model_of("max\n obj: x + y\nst\n 3 x - 7 y = 2\ngeneral\n x y\nend\n");
    let accept = |_: &oraclelp::Query<'_>, _: &mut oraclelp::Cuts| Ok(Verdict::Accept);
    let cases = [
        (Callbacks::new(), Status::Unbounded),
        (Callbacks::new().exact_with_rays(accept), Status::Unbounded),
        (Callbacks::new().exact(accept), Status::RelaxationUnbounded),
    ];
    for (oracles, status) in cases {
        let mut search = search_of(&model);
        assert_eq!((search.run_with(&mut oracles.into()), search.bound()), (Ok(status), None));
        assert!(is_solution(&model, search.point().unwrap()));
        assert_eq!(search.ray().unwrap().to_dense(2), [7, 3].map(Rational::from));
        assert!(matches!(search.write_proof_to(Vec::new()), Err(Error::State(_))));
    }
}

#[test]
fn an_unbounded_relaxation_with_no_integer_point_is_infeasible() {
    let mut search = search_of(&model_of("max\n obj: z\nst\n 2 x + 2 y = 3\ngeneral\n x y\nend\n"));
    assert_eq!(search.run(), Ok(Status::Infeasible));
    assert_proven(&mut search, false);
}

#[test]
fn a_model_with_no_integers_or_no_columns_is_solved() {
    for (model, optimum) in
        [(model_of("min\n obj: x\nst\n 3 x >= 1\nend\n"), ratio(1, 3)), (Model::new(), Rational::ZERO)]
    {
        let mut search = Search::new(&model.into()).unwrap();
        assert_eq!((search.run(), search.objective()), (Ok(Status::Optimal), Ok(optimum)));
    }
}

#[test]
fn a_stated_step_that_a_solution_contradicts_is_an_error() {
    let mut search = search_of(&model_of("min\n obj: x\nst\n 3 x >= 1\nend\n"));
    assert!(matches!(search.set_objective_step(Rational::ZERO), Err(Error::Argument(_))));
    search.set_objective_step(Rational::ONE).unwrap();
    assert!(
        search.run().unwrap_err().to_string().contains("the value 1/3, which the objective's stated step rules out")
    );
    assert!(matches!(search.set_objective_step(ratio(1, 3)), Err(Error::State(_))));
}

#[test]
fn a_search_that_is_refused_memory_goes_on_to_the_optimum_and_its_proof() {
    let model = knapsack(&mut Rng::with_seed(5), 11);
    let optimum = enumerate(&model);
    for_each_refusal(|refusal| {
        let mut search = search_of(&model);
        search.options_mut().cut_rounds = 2;
        let first = refusal.during(|| search.run());
        assert!(matches!(first, Ok(Status::Optimal | Status::Stopped) | Err(Error::OutOfMemory)), "{first:?}");
        search.run().unwrap();
        assert_eq!(search.objective().ok(), optimum);
        if search.has_proof_steps() {
            assert_proven(&mut search, false);
        }
    });
}

#[test]
fn a_recall_that_is_refused_memory_leaves_the_subtrees_out() {
    let model = knapsack(&mut Rng::with_seed(5), 11);
    let optimum = enumerate(&model);
    for_each_refusal(|refusal| {
        let mut search = search_of(&model);
        (search.options_mut().cut_rounds, search.options_mut().node_limit) = (0, Some(0));
        assert_eq!(search.run(), Ok(Status::Stopped));
        let subtree = search.take_subtree(1, 1).unwrap().unwrap();
        let result = search_of(&model).search_subtree(&subtree, &mut SearchCallbacks::default()).unwrap();
        let recalled = refusal.during(|| search.recall_subtrees());
        assert_eq!(recalled, if refusal.has_struck() { Err(Error::OutOfMemory) } else { Ok(()) });
        assert_eq!(search.merge(&result, &mut SearchCallbacks::default()), Ok(refusal.has_struck()));
        search.options_mut().node_limit = None;
        assert_eq!((search.run(), search.objective().ok()), (Ok(Status::Optimal), optimum.clone()));
    });
}

/// Its tree is one endless way down.
pub fn ever_deeper() -> Model {
    model_of("min\n obj: x\nst\n x - y - s - t = 0\n s + t = 0.5\nbounds\n s free\n t free\ngeneral\n x y\nend\n")
}

#[test]
fn a_tree_that_grows_only_in_depth_reaches_the_memory_limit() {
    let mut search = search_of(&ever_deeper());
    (search.options_mut().memory_limit, search.options_mut().node_limit) = (Some(200_000), Some(10_000));
    search.options_mut().cut_rounds = 0;
    assert_eq!((search.run(), search.stop_reason()), (Ok(Status::Stopped), Some(StopReason::MemoryLimit)));
}

#[test]
fn no_thread_searches_a_subtree_past_the_memory_limit() {
    // No integers satisfy the rows, so the tree has no end, and each thread's dive makes it deeper with every node.
    let free = ["x", "y", "z", "s", "t"].map(|column| format!(" {column} free\n")).concat();
    let rows = " 2 x - 2 y + 4 z - s - t = 0\n s + t = 1\n";
    let mut search = search_of(&model_of(&format!("min\n obj: 0 x\nst\n{rows}bounds\n{free}general\n x y z\nend\n")));
    let options = search.options_mut();
    (options.node_limit, options.cut_rounds, options.heuristics, options.reliability) = (Some(10), 0, false, 0);
    assert_eq!((search.run(), search.progress().open_nodes > 1), (Ok(Status::Stopped), true));
    let options = search.options_mut();
    (options.memory_limit, options.node_limit, options.threads) = (Some(20_000), Some(10_000), 2);
    assert_eq!((search.run(), search.stop_reason()), (Ok(Status::Stopped), Some(StopReason::MemoryLimit)));
    assert!(search.statistics().nodes < 200, "{}", search.statistics().nodes);
}

#[test]
fn a_relaxation_that_is_infeasible_by_less_than_floats_see_takes_no_tree() {
    let mut model = knapsack(&mut Rng::with_seed(3), 25);
    let [x, y] = [(); 2].map(|()| model.add_column(0, Bounds::FREE).unwrap());
    model.add_row(Row::new([(x, 1), (y, 1)], Bounds::at_least(Rational::ONE + ratio(1, 1 << 60))).unwrap()).unwrap();
    model.add_row(Row::new([(x, 1), (y, 1)], Bounds::at_most(1)).unwrap()).unwrap();
    let mut search = search_of(&model);
    search.options_mut().node_limit = Some(1);
    assert_eq!(search.run(), Ok(Status::Infeasible));
    assert_proven(&mut search, false);
}
