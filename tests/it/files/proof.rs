//! Proofs as values, and that a certificate of any outcome says what was proven and no more.

use oraclelp::formats::{Proven, write_proof_to};
use oraclelp::{Callbacks, Cuts, Error, Proof, Query, RowIndex, Solver, Status, Verdict};

use super::vipr::{certificate, verify};
use super::*;
use crate::allocator::peak;

fn text_of(proof: &Proof) -> Result<String> {
    let mut bytes = Vec::new();
    write_proof_to(&mut bytes, proof).map(|()| String::from_utf8(bytes).unwrap())
}

#[test]
fn a_proof_is_the_same_after_its_solver_has_changed_and_gone() {
    let mut solver = Solver::from(bakery());
    let solution = solver.solve().unwrap();
    let (proof, before) = (solution.proof().unwrap(), certificate(&solution).unwrap());
    solver.set_coefficient(RowIndex(0), 0, 7).unwrap();
    solver.set_cost(1, 9).unwrap();
    solver.delete_rows(&[RowIndex(1)]).unwrap();
    solver.add_column(1, range("0", "1")).unwrap();
    solver.solve().unwrap();
    drop(solver);
    assert!(proof.model().is_same_lp(&bakery()) && proof.ray().is_err());
    assert_eq!((proof.status(), proof.bound()), (Status::Optimal, Ok(&number(BAKERY_OPTIMUM))));
    assert_eq!(proof.point().unwrap().to_dense(3), ["20", "25", "2"].map(number));
    assert_eq!(std::thread::spawn(move || text_of(&proof)).join().unwrap(), Ok(before));
}

#[test]
fn taking_a_proof_copies_nothing_and_writing_it_does_not_hold_the_file() {
    let mut solver = Solver::new();
    (0..2000).for_each(|_| drop(solver.add_column(1, range("0", "1"))));
    for k in 1..=200 {
        solver.add_row(Row::integers((0..2000).map(|j| (j, 1000 + k)), range("1", "")).unwrap()).unwrap();
    }
    let solution = solver.solve().unwrap();
    let (proof, taking) = peak(|| solution.proof().unwrap());
    let (size, writing) = (text_of(&proof).unwrap().len(), peak(|| write_proof_to(std::io::sink(), &proof)).1);
    assert!(taking < 2000 && writing < size / 4, "{taking} and {writing} bytes for a file of {size}");
    drop(proof);
    assert!(peak(|| solver.set_cost(0, 2).unwrap()).1 < 2000);
}

#[test]
fn a_certificate_of_any_outcome_is_true_of_the_hidden_lp_and_has_only_the_ends_that_were_proven() {
    let (mut rng, mut seen) = (Rng::with_seed(11), std::collections::HashSet::new());
    for _ in 0..2000 {
        let whole = random_model(&mut rng, &["0", "1", "2", "1/3", "2.5"]);
        let mut solver = Solver::from(whole.clone());
        let optimum = solver.clone().solve().unwrap().objective().ok().cloned();
        // How many rows are stated, and after how many calls the oracle gives up, and how.
        let (stated, mut calls) = (rng.usize(..=whole.row_count()), rng.usize(..6));
        let last_word = if rng.bool() { Verdict::Pass } else { Verdict::Stop };
        solver.delete_rows(&Vec::from_iter((stated..whole.row_count()).map(RowIndex))).unwrap();
        solver.set_cutoff((rng.u8(..4) == 0).then(|| rng.i64(-5..5).into()));
        let oracle = |query: &Query<'_>, cuts: &mut Cuts| {
            let Some(left) = calls.checked_sub(1) else { return Ok(last_word) };
            calls = left;
            whole.rows().iter().find(|row| query.violates(row)).map(|row| cuts.add(row.clone())).transpose()?;
            Ok(cuts.verdict())
        };
        let mut callbacks = if rng.bool() { Callbacks::new().exact(oracle) } else { Callbacks::new().float(oracle) };
        if stated == whole.row_count() && rng.bool() {
            callbacks = Callbacks::new();
        }
        let proof = solver.solve_with(&mut callbacks).unwrap().proof().unwrap();
        seen.insert(proof.status());
        let (text, bound) = match (text_of(&proof), proof.status(), proof.bound()) {
            (Ok(text), Status::Infeasible, _) => {
                assert_eq!(verify(text, &whole), Ok(Proven::Infeasible));
                continue;
            }
            (Ok(text), _, Ok(bound)) => (text, bound.clone()),
            (written, _, bound) => {
                assert!(matches!(written, Err(Error::State(_))) && bound.is_err());
                continue;
            }
        };
        let accepted = proof.point().ok().filter(|_| matches!(proof.status(), Status::Optimal | Status::Stopped));
        let (bound, reached) = (Some(bound), accepted.map(|point| whole.objective_at(point).unwrap()));
        let (lower, upper) = if whole.sense() == Sense::Minimize { (bound, reached) } else { (reached, bound) };
        let expected = Bounds { lower, upper };
        assert!(optimum.is_none_or(|optimum| expected.contains(&optimum)));
        assert_eq!(verify(&text, &proof), Ok(Proven::Optimum(expected.clone())));
        assert_eq!(verify(&text, &whole), Ok(Proven::Optimum(expected)));
    }
    assert_eq!(seen.len(), 7, "{seen:?}");
}

#[test]
fn a_relaxations_file_from_the_first_release_opens_and_gives_its_one_side() {
    let stored = include_str!("../../files/relaxation-0.1.0.vipr");
    let row = Row::new([(0, 3)], range("", "2")).unwrap();
    let mut solver = Solver::from(model("max x\nbounds\n x <= 1\nend"));
    let mut callbacks = Callbacks::new().float(|query, cuts| {
        if query.doubles().iter().any(|&x| x > 0.7) {
            cuts.add(row.clone())?;
        }
        Ok(cuts.verdict())
    });
    assert_eq!(solver.solve_with(&mut callbacks).unwrap().status(), Status::RelaxationOptimal);
    let proven = verify(stored, Listing::with_oracle_rows(&solver)).unwrap();
    assert_eq!((proven.to_string(), proven), ("one_sided".into(), Proven::Optimum(range("", "2/3"))));
    // Of a model that states all of its rows, the point is checked in full.
    assert_eq!(verify(stored, &model("max x\nst\n 3 x <= 2\nbounds\n x <= 1\nend")).unwrap().to_string(), "optimal");
}
