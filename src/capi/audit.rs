//! Audits: what a verified certificate proves, with the oracle rows that it rests on.

use std::ffi::c_char;
use std::ptr::NonNull;

use super::boundary::guard::{FaultLog, Handle, free_handle, guarded, message_of, new_handle};
use super::boundary::pointers::{Out, index_of, put};
use super::files::{listing_to_verify, path_of, put_proven};
use super::lp::solver::{olp_solver, read};
use super::values::rational::{olp_rational, put_bounds};
use super::values::vector::olp_vector;
use crate::Error;
use crate::formats::{self, Audit};

/// The claim of a certificate that was verified, and the rows that were assumed for it. It never changes, and may
/// outlive its solver.
pub struct olp_audit {
    audit: Audit,
    faults: FaultLog,
}

impl Handle for olp_audit {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

/// As `olp_verify_vipr`, but gives a new audit, which also holds the rows that `OLP_TRUST_ORACLE` has let pass, for the
/// caller to check. The caller frees the audit with `olp_audit_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_audit_vipr(
    solver: *const olp_solver,
    path: *const c_char,
    flags: i32,
    audit: *mut *mut olp_audit,
) -> i32 {
    read(solver, |solver| {
        let out = Out::new(audit, "audit")?;
        let audit = formats::audit_vipr(path_of(path)?, listing_to_verify(solver, flags)?)?;
        let handle = new_handle(olp_audit { audit, faults: FaultLog::default() });
        out.put(NonNull::new(handle).ok_or(Error::OutOfMemory)?.as_ptr());
        Ok(())
    })
}

/// Frees an audit, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_audit_free(audit: *mut olp_audit) {
    free_handle(audit);
}

/// The message of the last call that failed with this audit as its first argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_audit_error(audit: *const olp_audit) -> *const c_char {
    message_of(audit)
}

/// Gives the claim, as `olp_verify_vipr` does. `is_infeasible`, `lower` and `upper` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_audit_claim(
    audit: *const olp_audit,
    is_infeasible: *mut i32,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    guarded(audit, |held| put_proven(&held.audit.proven, is_infeasible, has_lower, lower, has_upper, upper))
}

/// Gives the number of assumed rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_audit_row_count(audit: *const olp_audit, count: *mut i64) -> i32 {
    guarded(audit, |held| put(count, "count", held.audit.assumed_rows.len() as i64))
}

/// Gives the assumed row at `place`, counted from 0 in the order of the file: the id and the tag in its name, its
/// nonzero coefficients by column, and its sides in the form of `olp_get_bounds`. `id`, `tag`, `coefficients`, `lower`
/// and `upper` may be NULL. `OLP_ERROR_INDEX` past the last row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_audit_row(
    audit: *const olp_audit,
    place: i64,
    id: *mut u64,
    tag: *mut u64,
    coefficients: *mut olp_vector,
    has_lower: *mut i32,
    lower: *mut olp_rational,
    has_upper: *mut i32,
    upper: *mut olp_rational,
) -> i32 {
    guarded(audit, |olp_audit { audit, .. }| {
        let assumed = &audit.assumed_rows[index_of(place, "place", audit.assumed_rows.len())?];
        let (id, tag) = (Out::optional(id, "id")?, Out::optional(tag, "tag")?);
        let coefficients = Out::optional(coefficients, "coefficients")?.stage(assumed.row.iter());
        put_bounds(assumed.row.sides().clone(), has_lower, lower, has_upper, upper)?;
        coefficients.commit();
        id.put(assumed.id.0);
        tag.put(assumed.tag);
        Ok(())
    })
}
