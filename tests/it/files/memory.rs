//! Reading, writing and verifying when memory is refused: the call gives an error, or else what it always gives.

use std::fmt::Debug;
use std::io::{Cursor, Write};

use oraclelp::formats::{read_basis_from, write_basis_to, write_model, write_vipr_to};
use oraclelp::{Error, RowIndex, Solver};

use super::vipr::{certificate, verify};
use super::*;
use crate::allocator::for_each_refusal;

const SIZE: usize = 600;

/// Each list is long enough to be refused, and so are some of the names, which must be mended too.
fn chain() -> Model {
    let mut model = Model::new();
    model.set_constant(5).unwrap();
    model.set_name(&"model\t".repeat(1000));
    for j in 0..SIZE {
        model.add_column(number("1/3"), range("1", "9")).unwrap();
        model.set_column_name(j, &format!("{} {j}", "x".repeat(if j == 7 { 5000 } else { 1 }))).unwrap();
    }
    for j in 1..SIZE {
        model.add_row(Row::integers([(j - 1, 1), (j, 2)], range("7", "30")).unwrap()).unwrap();
    }
    model.add_row(Row::integers((0..SIZE).map(|j| (j, 3)), range("1", "")).unwrap()).unwrap();
    model.set_row_name(RowIndex(3), &"long row ".repeat(600)).unwrap();
    model
}

/// `digest` runs with all the memory that it wants.
fn survives<T, D: PartialEq + Debug>(work: impl Fn() -> Result<T>, digest: impl Fn(T) -> D) {
    let usual = digest(work().unwrap());
    for_each_refusal(|refusal| match refusal.during(&work) {
        Ok(result) => assert_eq!(digest(result), usual),
        Err(error) => assert!(error == Error::OutOfMemory && refusal.has_struck(), "{error}"),
    });
}

fn survives_writing(write: impl Fn(&mut dyn Write) -> Result<()>) {
    let room = std::cell::RefCell::new(vec![0; 1 << 20]);
    let fill = || {
        let mut room = room.borrow_mut();
        let mut sink = Cursor::new(&mut room[..]);
        write(&mut sink).map(|()| sink.position() as usize)
    };
    survives(fill, |length| room.borrow()[..length].to_vec());
}

#[test]
fn models_are_read_and_written() {
    let model = chain();
    for format in [Format::Lp, Format::FreeMps, Format::FixedMps] {
        survives_writing(|sink| write_model_to(sink, &model, format));
        let text = written(&model, format).unwrap();
        survives(|| read(&text), |file| assert!(file.model.is_same_lp(&model)));
    }
}

#[test]
fn every_encoding_is_read() {
    let text = format!("\\ {}\r\n{BAKERY_LP}", "é\u{a0}".repeat(5000));
    let (wide, latin) = (text.encode_utf16().flat_map(u16::to_le_bytes), text.chars().map(|c| c as u8));
    for bytes in [Vec::from_iter(wide), latin.collect(), text.clone().into()] {
        survives(|| read(&bytes), |file| assert!(file.model.is_same_lp(&bakery())));
    }
}

#[test]
fn bases_and_certificates_are_written_and_read() {
    let (model, mut solver, mut stored) = (chain(), Solver::from(chain()), Vec::new());
    solver.solve().unwrap();
    let (basis, solution) = (solver.basis(), solver.solution().unwrap());
    survives_writing(|sink| write_basis_to(sink, &model, &basis));
    write_basis_to(&mut stored, &model, &basis).unwrap();
    survives(|| read_basis_from(&stored[..], "sample", &model), |basis| basis);
    survives_writing(|sink| write_vipr_to(sink, &solution));
    let text = certificate(&solution).unwrap();
    survives(|| verify(&text, &model), |proven| proven);
}

#[test]
fn a_solution_stays_readable() {
    let mut solver = Solver::from(chain());
    solver.solve().unwrap();
    let getters = |solver: &Solver| {
        let solution = solver.solution()?;
        Ok((solution.approximate_point()?, solution.reduced_cost(0)?, solution.activity(RowIndex(SIZE - 1))?))
    };
    let usual = getters(&solver.clone());
    for_each_refusal(|refusal| {
        let solver = solver.clone();
        let first = refusal.during(|| getters(&solver));
        assert!(first == usual || first == Err(Error::OutOfMemory));
        assert_eq!(getters(&solver), usual);
    });
}

#[test]
fn a_write_that_runs_out_of_memory_leaves_the_old_file_and_nothing_else() {
    let (model, directory) = (chain(), tempfile::tempdir().unwrap());
    let path = directory.path().join("model.mps");
    for_each_refusal(|refusal| {
        std::fs::write(&path, "old").unwrap();
        let result = refusal.during(|| write_model(&path, &model, None));
        assert_eq!(result == Err(Error::OutOfMemory), std::fs::read(&path).unwrap() == b"old");
        assert_eq!(std::fs::read_dir(&directory).unwrap().count(), 1);
    });
}
