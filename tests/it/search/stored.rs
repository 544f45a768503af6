//! Subtrees and checkpoints that are old, damaged or someone else's.

use std::path::{Path, PathBuf};

use fastrand::Rng;
use oraclelp::formats::{ReadOptions, read_model};
use oraclelp::{
    Bounds, Callbacks, Error, Model, Rational, Row, Scope, Search, SearchCallbacks, Status, StopReason, Verdict,
};

use super::cases::{Hidden, enumerate, knapsack};
use super::limits::ever_deeper;
use super::{assert_proven, search_of};
use crate::allocator::{for_each_refusal, peak};
use crate::support::seeds::for_seeds;

const HEAD: usize = 40;

/// A search that is under way, with its checkpoint, a subtree that is out, and the result of that.
fn under_way(model: &Model, path: &Path) -> (Search, [Vec<u8>; 3]) {
    let mut search = search_of(model);
    (search.options_mut().node_limit, search.options_mut().cut_rounds, search.options_mut().reliability) =
        (Some(4), 1, 0);
    assert_eq!(search.run(), Ok(Status::Stopped));
    search.write_checkpoint(path).unwrap();
    let subtree = search.take_subtree(3, 1).unwrap().unwrap();
    let result = search.search_subtree(&subtree, &mut SearchCallbacks::new()).unwrap();
    search.options_mut().node_limit = None;
    (search, [std::fs::read(path).unwrap(), subtree, result])
}

/// Gives bytes to the call that reads their kind.
fn read(search: &mut Search, kind: usize, bytes: &[u8], path: &Path) -> Result<(), Error> {
    match kind {
        0 => std::fs::write(path, bytes).map(|()| search.resume(path)).unwrap(),
        1 => search.search_subtree(bytes, &mut SearchCallbacks::new()).map(drop),
        _ => search.merge(bytes, &mut SearchCallbacks::new()).map(drop),
    }
}

fn scratch() -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("search.checkpoint");
    (folder, path)
}

#[test]
fn bytes_that_are_cut_short_altered_newer_or_for_another_model_are_refused_by_name() {
    let ((_folder, path), model) = (scratch(), knapsack(&mut Rng::with_seed(1), 12));
    let (mut search, samples) = under_way(&model, &path);
    let others = under_way(&knapsack(&mut Rng::with_seed(2), 12), &path).1;
    for (kind, bytes) in samples.iter().enumerate() {
        let mut assert_refused = |bytes: &[u8], cause: &str| {
            let Err(Error::StoredData(error)) = read(&mut search, kind, bytes, &path) else { panic!("{cause}") };
            assert!(error.contains(cause) && error.contains(["checkpoint", "subtree", "result"][kind]), "{error}");
        };
        (0..bytes.len()).step_by(7).for_each(|length| assert_refused(&bytes[..length], "cut short"));
        for at in (0..HEAD).chain((HEAD..bytes.len()).step_by(5)) {
            let mut altered = bytes.clone();
            altered[at] ^= 4;
            assert_refused(
                &altered,
                if at < 8 {
                    "not written by"
                } else if (12..16).contains(&at) {
                    "newer version"
                } else {
                    "altered"
                },
            );
        }
        assert_refused(&[bytes, &b"\n"[..]].concat(), "altered");
        assert_refused(&others[kind], "for another model");
        assert_refused(&samples[(kind + 1) % 3], "it is a ");
    }
    assert_eq!(search.merge(&samples[2], &mut SearchCallbacks::new()), Ok(true));
    search.run().unwrap();
    assert_eq!(search.objective().ok(), enumerate(&model));
    assert_proven(&mut search, false);
}

/// With another body, and checksums that fit.
fn resealed(bytes: &[u8], body: &[u8]) -> Vec<u8> {
    let sum = |bytes: &[u8]| twox_hash::XxHash64::oneshot(0, bytes).to_le_bytes();
    let head = [&bytes[..24], &(body.len() as u64).to_le_bytes()].concat();
    [&head[..], &sum(&head), body, &sum(body)].concat()
}

#[test]
fn forged_bytes_with_good_checksums_cause_no_panic_no_hang_and_no_great_memory() {
    let ((_folder, path), model, mut accepted) = (scratch(), knapsack(&mut Rng::with_seed(1), 12), 0);
    for_seeds(0..1500, |rng| {
        let ((mut search, samples), kind) = (under_way(&model, &path), rng.usize(..3));
        let mut body = samples[kind][HEAD..samples[kind].len() - 8].to_vec();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..body.len());
            match rng.u8(..4) {
                0 => body[at] = rng.u8(..),
                1 => body[at] ^= 1 << rng.u8(..8),
                2 => _ = body.remove(at),
                _ => _ = body.splice(at..at, vec![0xff; rng.usize(1..9)]),
            }
        }
        search.options_mut().node_limit = Some(200);
        let (is_read, bytes) = peak(|| {
            let is_read = read(&mut search, kind, &resealed(&samples[kind], &body), &path).is_ok();
            _ = search.run().and_then(|_| search.write_proof_to(std::io::sink()));
            is_read
        });
        assert!(bytes < 1 << 23, "{bytes}");
        accepted += usize::from(is_read);
    });
    assert!(accepted > 50, "the forgeries do not get past the checksums");
}

#[test]
fn a_checkpoint_that_cannot_be_written_fails_the_run_before_it_begins() {
    let (folder, mut search) = (scratch().0, search_of(&knapsack(&mut Rng::with_seed(1), 12)));
    search.set_checkpoint(Some(folder.path().join("missing/search.checkpoint")));
    assert!(matches!(search.run(), Err(Error::Io { .. })));
    assert_eq!(search.progress().nodes, 0);
}

#[test]
fn a_checkpoint_that_fails_later_is_a_warning() {
    let ((folder, path), mut search) = (scratch(), search_of(&knapsack(&mut Rng::with_seed(1), 12)));
    search.set_checkpoint(Some(path));
    let mut folder = Some(folder);
    let mut callbacks = SearchCallbacks::new().on_solution(|_, _| {
        folder.take();
        Ok(())
    });
    assert_eq!(search.run_with(&mut callbacks), Ok(Status::Optimal));
    assert!(search.warnings()[0].starts_with("a checkpoint was not written"));
}

/// The samples must never be written anew: they stand for what users have stored.
#[test]
fn the_samples_of_version_1_go_on_to_the_optimum_and_its_proof() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/stored");
    let model = read_model(folder.join("depots.lp"), &ReadOptions::default()).unwrap().model;
    let mut search = search_of(&model);
    let subtree = std::fs::read(folder.join("depots-1.subtree")).unwrap();
    search.search_subtree(&subtree, &mut SearchCallbacks::new()).unwrap();
    assert!(search.statistics().nodes > 0);
    search.resume(folder.join("depots-1.checkpoint")).unwrap();
    assert!(search.progress().open_nodes > 1 && search.best_value().is_some());
    search.run().unwrap();
    assert_eq!(search.objective().ok(), Some(Rational::from(321)));
    assert_proven(&mut search, false);
}

#[test]
fn a_checkpoint_whose_solution_another_oracle_cuts_off_gives_no_answer() {
    let ((_folder, path), model) = (scratch(), knapsack(&mut Rng::with_seed(1), 12));
    let hidden = |rows| Hidden { shown: model.clone(), rows, has_float_oracle: false, scope: Scope::Global };
    let (lenient, strict) =
        (hidden(vec![]), hidden(vec![Row::ones(Vec::from_iter(0..12), Bounds::at_most(2)).unwrap()]));
    let mut search = search_of(&model);
    search.run_with(&mut lenient.oracles().into()).and_then(|_| search.write_checkpoint(&path)).unwrap();
    search.resume(&path).unwrap();
    let error = search.run_with(&mut strict.oracles().into()).unwrap_err();
    assert!(error.to_string().contains("does not accept the checkpoint's solution") && search.point().is_none());
    search.run_with(&mut strict.oracles().into()).unwrap();
    assert_eq!(search.point().unwrap().indices().len(), 2);
}

#[test]
fn a_subtree_that_is_interrupted_says_so_and_loses_no_node() {
    let ((_folder, path), model) = (scratch(), knapsack(&mut Rng::with_seed(1), 12));
    let ((mut search, [_, subtree, _]), mut worker) = (under_way(&model, &path), search_of(&model));
    worker.run().unwrap();
    worker.interrupt().raise();
    let result = worker.search_subtree(&subtree, &mut SearchCallbacks::new()).unwrap();
    assert_eq!(worker.stop_reason(), Some(StopReason::Interrupt));
    assert_eq!(search.merge(&result, &mut SearchCallbacks::new()), Ok(true));
    search.run().unwrap();
    assert_proven(&mut search, false);
}

#[test]
fn a_result_whose_better_solution_violates_a_row_is_refused() {
    let ((_folder, path), model) = (scratch(), knapsack(&mut Rng::with_seed(1), 12));
    let (mut search, [_, _, result]) = under_way(&model, &path);
    // The key; a rooted tree with no counts; the point with all twelve items; and no ray, node, lesson or step.
    let body = [&result[HEAD..HEAD + 8], &[1, 0, 1, 0, 0, 0, 0], &[1, 12], &[0, 4].repeat(12), &[4], &[0; 6]].concat();
    let (best, refused) = (search.best_value(), search.merge(&resealed(&result, &body), &mut SearchCallbacks::new()));
    assert!(matches!(&refused, Err(Error::StoredData(cause)) if cause.contains("it violates row")), "{refused:?}");
    assert_eq!((search.best_value(), search.merge(&result, &mut SearchCallbacks::new())), (best, Ok(true)));
}

/// A search with no solution yet, whose root is the one open node.
fn rooted(model: &Model, callbacks: &mut SearchCallbacks<'_>) -> Search {
    let mut search = search_of(model);
    let options = search.options_mut();
    (options.node_limit, options.cut_rounds, options.heuristics, options.reliability) = (Some(0), 0, false, 0);
    assert_eq!((search.run_with(callbacks), search.best_value()), (Ok(Status::Stopped), None));
    search.options_mut().node_limit = None;
    search
}

#[test]
fn a_subtree_ends_at_a_solution_and_a_merge_that_the_oracle_stops_can_be_made_later() {
    let model = knapsack(&mut Rng::with_seed(1), 12);
    let saying = |verdict| SearchCallbacks::from(Callbacks::new().exact(move |_, _| Ok(verdict)));
    let mut search = rooted(&model, &mut saying(Verdict::Accept));
    let subtree = search.take_subtree(u64::MAX, 1).unwrap().unwrap();
    let result = search.search_subtree(&subtree, &mut saying(Verdict::Accept)).unwrap();
    assert_eq!((search.statistics().solutions, search.stop_reason()), (1, None));
    assert_eq!(search.merge(&result, &mut saying(Verdict::Stop)), Ok(false));
    assert_eq!((search.stop_reason(), search.best_value()), (Some(StopReason::Oracle), None));
    assert_eq!(search.merge(&result, &mut saying(Verdict::Accept)), Ok(true));
    assert_eq!((search.status(), search.stop_reason(), search.point().is_some()), (Status::Stopped, None, true));
    search.run_with(&mut saying(Verdict::Accept)).unwrap();
    assert_eq!(search.objective().ok(), enumerate(&model));
}

#[test]
fn a_merge_that_is_refused_memory_can_be_made_again_with_its_proof() {
    let model = knapsack(&mut Rng::with_seed(1), 9);
    let (optimum, none) = (enumerate(&model), &mut SearchCallbacks::new());
    for_each_refusal(|refusal| {
        let mut search = rooted(&model, none);
        let subtree = search.take_subtree(20, 1).unwrap().unwrap();
        let result = search.search_subtree(&subtree, none).unwrap();
        let first = refusal.during(|| search.merge(&result, none));
        assert_eq!(first == Ok(false), search.stop_reason() == Some(StopReason::MemoryLimit));
        assert_eq!(search.merge(&result, none), Ok(first != Ok(true)));
        search.run().unwrap();
        assert_eq!(search.objective().ok(), optimum);
        if search.has_proof_steps() {
            assert_proven(&mut search, false);
        }
    });
}

#[test]
fn subtrees_get_more_nodes_once_those_close_at_once() {
    // An even sum must be odd, which shows only when about half of the columns are fixed.
    let (mut model, none) = (Model::new(), &mut SearchCallbacks::new());
    for _ in 0..13 {
        model.add_column(0, Bounds::between(0, 1)).and_then(|column| model.set_integer(column, true)).unwrap();
    }
    model.add_row(Row::integers((0..13).map(|column| (column, 2)), Bounds::equal(13)).unwrap()).unwrap();
    let mut search = rooted(&model, none);
    let mut closed_with = |budget| {
        let (before, subtree) = (search.progress().open_nodes, search.take_subtree(budget, 1).unwrap().unwrap());
        let result = search.search_subtree(&subtree, none).unwrap();
        search.merge(&result, none).unwrap();
        (before as i64 - search.progress().open_nodes as i64, search.progress().open_nodes)
    };
    while closed_with(1).1 < 250 {}
    assert_eq!(closed_with(600).0, 64);
    assert!(closed_with(600).0 > 64);
}

#[test]
fn a_result_does_not_repeat_the_ways_to_the_nodes_that_were_lent() {
    let none = &mut SearchCallbacks::new();
    let mut search = rooted(&ever_deeper(), none);
    search.options_mut().node_limit = Some(400);
    search.run().unwrap();
    let subtree = search.take_subtree(u64::MAX, 1).unwrap().unwrap();
    search.interrupt().raise();
    let result = search.search_subtree(&subtree, none).unwrap();
    // The nodes come back untouched. The way down to the deepest takes some bytes for each that was done.
    assert!(result.len() + 3 * 400 < subtree.len(), "{} of {}", result.len(), subtree.len());
    assert_eq!((search.merge(&result, none), search.run()), (Ok(true), Ok(Status::Stopped)));
    assert_proven(&mut search, false);
}
