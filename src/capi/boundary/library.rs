//! The library: its version, and the names of its constants.

use std::ffi::c_char;

use super::constants::*;

/// The version of the library that is loaded, in the form of `OLP_VERSION_NUMBER`.
#[unsafe(no_mangle)]
pub extern "C" fn olp_version() -> i32 {
    const { assert!(OLP_VERSION_NUMBER == OLP_VERSION_MAJOR * 1_000_000 + OLP_VERSION_MINOR * 1_000 + OLP_VERSION_PATCH) };
    OLP_VERSION_NUMBER
}

/// The version of the library that is loaded, such as "0.1.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn olp_version_text() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// What a code means, in a few words, or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn olp_code_name(code: i32) -> *const c_char {
    let name = match code {
        OLP_OK => c"ok",
        OLP_ERROR_NULL => c"null pointer",
        OLP_ERROR_ARGUMENT => c"bad argument",
        OLP_ERROR_INDEX => c"bad index",
        OLP_ERROR_NUMBER => c"bad number",
        OLP_ERROR_STATE => c"wrong state",
        OLP_ERROR_TOO_LARGE => c"too large",
        OLP_ERROR_CAPACITY => c"output too short",
        OLP_ERROR_OVERFLOW => c"does not fit",
        OLP_ERROR_ORACLE => c"faulty oracle",
        OLP_ERROR_CALLBACK => c"callback failed",
        OLP_ERROR_INTERNAL => c"internal error",
        OLP_ERROR_PANIC => c"poisoned by a panic",
        OLP_ERROR_VERSION => c"library older than its header",
        OLP_ERROR_FILE => c"malformed file",
        OLP_ERROR_IO => c"input or output failed",
        OLP_ERROR_NOT_PROVEN => c"not proven",
        OLP_ERROR_MEMORY => c"out of memory",
        OLP_ERROR_STORED_DATA => c"stored data refused",
        _ => c"unknown",
    };
    name.as_ptr()
}

/// The name of a status, such as "optimal", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn olp_status_name(status: i32) -> *const c_char {
    let name = match status {
        OLP_STATUS_OPTIMAL => c"optimal",
        OLP_STATUS_INFEASIBLE => c"infeasible",
        OLP_STATUS_UNBOUNDED => c"unbounded",
        OLP_STATUS_CUTOFF => c"cutoff",
        OLP_STATUS_STOPPED => c"stopped",
        OLP_STATUS_RELAXATION_OPTIMAL => c"relaxation_optimal",
        OLP_STATUS_RELAXATION_UNBOUNDED => c"relaxation_unbounded",
        OLP_STATUS_RESTRICTED_OPTIMAL => c"restricted_optimal",
        OLP_STATUS_RESTRICTED_INFEASIBLE => c"restricted_infeasible",
        OLP_STATUS_WITHIN_TOLERANCE => c"within_tolerance",
        _ => c"unknown",
    };
    name.as_ptr()
}

/// The name of a stop reason, such as "time_limit", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn olp_reason_name(reason: i32) -> *const c_char {
    let name = match reason {
        OLP_REASON_NONE => c"none",
        OLP_REASON_TIME_LIMIT => c"time_limit",
        OLP_REASON_ORACLE_CALL_LIMIT => c"oracle_call_limit",
        OLP_REASON_ITERATION_LIMIT => c"iteration_limit",
        OLP_REASON_MEMORY_LIMIT => c"memory_limit",
        OLP_REASON_INTERRUPT => c"interrupt",
        OLP_REASON_ORACLE => c"oracle",
        OLP_REASON_PROGRESS => c"progress",
        OLP_REASON_BOUND_ONLY => c"bound_only",
        OLP_REASON_NODE_LIMIT => c"node_limit",
        OLP_REASON_GAP_LIMIT => c"gap_limit",
        _ => c"unknown",
    };
    name.as_ptr()
}

/// The name of a conic outcome, such as "valid", or "unknown". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn olp_outcome_name(outcome: i32) -> *const c_char {
    let name = match outcome {
        OLP_OUTCOME_FEASIBLE => c"feasible",
        OLP_OUTCOME_INFEASIBLE => c"infeasible",
        OLP_OUTCOME_VALID => c"valid",
        OLP_OUTCOME_INVALID => c"invalid",
        OLP_OUTCOME_OPTIMAL => c"optimal",
        OLP_OUTCOME_UNBOUNDED => c"unbounded",
        OLP_OUTCOME_NEARLY_INFEASIBLE => c"nearly_infeasible",
        OLP_OUTCOME_STOPPED => c"stopped",
        _ => c"unknown",
    };
    name.as_ptr()
}
