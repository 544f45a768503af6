//! Proofs: the answer of one solve with the LP as it then was, kept while the solver goes on.

use std::ffi::c_char;
use std::ptr::NonNull;

use super::boundary::coded::Coded;
use super::boundary::guard::{FaultLog, Handle, free_handle, guarded, message_of, new_handle};
use super::boundary::pointers::{Out, put};
use super::files::{OLP_WITH_ORACLE_ROWS, format_of, has_flag, path_of};
use super::lp::solver::{olp_solver, read};
use super::values::rational::{olp_rational, put_rational};
use super::values::vector::{olp_vector, put_vector};
use crate::formats::{self, Listing};
use crate::{Error, Proof};

/// The checked answer of one solve, with its model and its oracle rows. It never changes, shares what it can with its
/// solver, and may outlive it.
pub struct olp_proof {
    proof: Proof,
    faults: FaultLog,
}

impl Handle for olp_proof {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

/// Gives a new proof that holds the solution, and that later changes and solves leave alone. It copies no coefficients,
/// but while it lives, a change to the solver copies the part that it changes, once. The caller frees the proof with
/// `olp_proof_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_solution_proof(solver: *const olp_solver, proof: *mut *mut olp_proof) -> i32 {
    read(solver, |solver| {
        let (out, proof) = (Out::new(proof, "proof")?, solver.solution()?.proof()?);
        let handle = new_handle(olp_proof { proof, faults: FaultLog::default() });
        out.put(NonNull::new(handle).ok_or(Error::OutOfMemory)?.as_ptr());
        Ok(())
    })
}

/// Frees a proof, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_free(proof: *mut olp_proof) {
    free_handle(proof);
}

/// The message of the last call that failed with this proof as its first argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_error(proof: *const olp_proof) -> *const c_char {
    message_of(proof)
}

/// Gives how the solve ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_status(proof: *const olp_proof, status: *mut i32) -> i32 {
    guarded(proof, |held| put(status, "status", held.proof.status().code()))
}

/// Gives the objective value that the duals prove no feasible point to beat, which for an optimal outcome is the
/// optimum. `OLP_ERROR_STATE` if the outcome has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_bound(proof: *const olp_proof, bound: *mut olp_rational) -> i32 {
    guarded(proof, |held| put_rational(bound, "bound", held.proof.bound()?.clone()))
}

/// Gives what `olp_solution_point` gave. `OLP_ERROR_STATE` if the outcome has no point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_point(proof: *const olp_proof, point: *mut olp_vector) -> i32 {
    guarded(proof, |held| put_vector(point, "point", held.proof.point()?.iter()))
}

/// Gives what `olp_solution_ray` gave. `OLP_ERROR_STATE` if the outcome has no ray.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_ray(proof: *const olp_proof, ray: *mut olp_vector) -> i32 {
    guarded(proof, |held| put_vector(ray, "ray", held.proof.ray()?.iter()))
}

/// As `olp_write_vipr`, for this proof.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_write_vipr(proof: *const olp_proof, path: *const c_char) -> i32 {
    guarded(proof, |held| Ok(formats::write_proof(path_of(path)?, &held.proof)?))
}

/// As `olp_write_model`, for the LP that this proof is about.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_proof_write_model(
    proof: *const olp_proof,
    path: *const c_char,
    format: i32,
    flags: i32,
) -> i32 {
    guarded(proof, |olp_proof { proof, .. }| {
        let listing: Listing<'_> =
            if has_flag(flags, OLP_WITH_ORACLE_ROWS)? { proof.into() } else { proof.model().into() };
        Ok(formats::write_model(path_of(path)?, listing, format_of(format)?)?)
    })
}
