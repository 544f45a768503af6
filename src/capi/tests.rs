//! What only Rust can do to the C ABI: make it panic, and list every variant behind its constants.

use std::ffi::{CStr, c_void};
use std::ptr::null_mut;

use super::boundary::coded::Coded;
use super::boundary::constants::*;
use super::boundary::library::{olp_outcome_name, olp_reason_name, olp_status_name};
use super::foreign::call::{olp_cuts, olp_query};
use super::lp::model::olp_get_column_count;
use super::lp::solver::*;
use super::oracles::callbacks::olp_set_exact_oracle;

/// Makes `doom` panic on one of two solvers, and checks that it alone is lost.
fn check_poisons_one_handle(doom: impl FnOnce(*mut olp_solver) -> i32) {
    let (doomed, spared, mut count) = (olp_solver_new(), olp_solver_new(), 7);
    assert_eq!(doom(doomed), OLP_ERROR_PANIC);
    // SAFETY: both solvers are live until they are freed here, and the message is read before that.
    unsafe {
        assert_eq!((olp_get_column_count(doomed, &mut count), count), (OLP_ERROR_PANIC, 7));
        assert_eq!(olp_solve(doomed, null_mut()), OLP_ERROR_PANIC);
        let message = CStr::from_ptr(olp_solver_error(doomed)).to_str().unwrap();
        assert!(message.contains("poisoned") && message.contains("on purpose"), "{message}");
        olp_solver_free(doomed);
        assert_eq!(olp_solve(spared, null_mut()), OLP_OK);
        olp_solver_free(spared);
    }
}

#[test]
fn a_panic_in_any_kind_of_call_poisons_its_handle_alone() {
    // SAFETY: the solver is live for as long as the closure runs.
    check_poisons_one_handle(|solver| unsafe { change(solver, |_| panic!("on purpose")) });
    // SAFETY: the solver is live for as long as the closure runs.
    check_poisons_one_handle(|solver| unsafe { read(solver, |_| panic!("on {}", String::from("purpose"))) });
    // SAFETY: the solver is live for as long as the closure runs.
    check_poisons_one_handle(|solver| unsafe { with_callbacks::<()>(solver, |_, _| panic!("on purpose")) });
}

#[test]
fn a_panic_in_a_call_from_an_oracle_returns_to_it_and_then_poisons_the_solver() {
    unsafe extern "C" fn oracle(code: *mut c_void, _: *const olp_query, cuts: *mut olp_cuts) -> i32 {
        *code.cast() = (*cuts).0.enter_cuts(|_, _| panic!("on purpose"));
        OLP_ACCEPT
    }
    let mut code = OLP_OK;
    // SAFETY: the solver is live for as long as the closure runs, and `code` outlives the solve that writes it.
    check_poisons_one_handle(|solver| unsafe {
        assert_eq!(olp_set_exact_oracle(solver, Some(oracle), (&raw mut code).cast(), 0), OLP_OK);
        olp_solve(solver, null_mut())
    });
    assert_eq!(code, OLP_ERROR_PANIC);
}

#[test]
fn every_status_reason_and_outcome_has_the_name_of_its_variant() {
    fn check<T: Coded + std::fmt::Debug>(name_of: extern "C" fn(i32) -> *const std::ffi::c_char) {
        for (code, variant) in T::CODES {
            // SAFETY: every name is a static C string.
            let name = unsafe { CStr::from_ptr(name_of(*code)) }.to_str().unwrap();
            assert_eq!(name.replace('_', ""), format!("{variant:?}").to_lowercase());
        }
    }
    check::<crate::Status>(olp_status_name);
    check::<crate::StopReason>(olp_reason_name);
    check::<crate::conic::Outcome>(olp_outcome_name);
}
