//! Proofs, checkpoints and subtrees of a search. A file is replaced whole or not at all. A checkpoint, a subtree or a
//! result that is cut short, altered, of a newer version or for another model gives `OLP_ERROR_STORED_DATA`, and changes
//! nothing but the stop reason. All of them give `OLP_ERROR_STATE` in a search with a pricing oracle.

use std::ffi::c_char;

use super::handle::{SearchState, change_search, drive_search, olp_search, read_search};
use crate::capi::boundary::fault::Checked;
use crate::capi::boundary::pointers::{Out, array, count_of, put};
use crate::capi::files::{MAX_LENGTH, path_of};
use crate::capi::values::bytes::olp_bytes;

unsafe fn bytes_of<'a>(length: i64, bytes: *const c_char) -> Checked<&'a [u8]> {
    array(bytes.cast(), "bytes", count_of(length, "length", MAX_LENGTH)?)
}

/// Gives 1 if the steps so far have been kept, as the option `record_proof` asks, and 0 if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_has_proof_steps(search: *const olp_search, has_steps: *mut i32) -> i32 {
    read_search(search, |search| put(has_steps, "has_steps", search.has_proof_steps().into()))
}

/// Writes one VIPR certificate for the whole tree: of the optimum, of infeasibility, or of the bound so far. It needs
/// the option `record_proof` from the first run on. A failure, such as `OLP_ERROR_IO`, loses nothing of the search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_write_proof(search: *mut olp_search, path: *const c_char) -> i32 {
    change_search(search, |state| Ok(state.search.write_proof(path_of(path)?)?))
}

/// Names the file to which a run writes a checkpoint when it begins, every `checkpoint_seconds`, and when it ends. If
/// the first cannot be written the run fails; a later failure is a warning. `path` may be NULL, for no checkpoints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_set_checkpoint(search: *mut olp_search, path: *const c_char) -> i32 {
    change_search(search, |state| {
        state.search.set_checkpoint((!path.is_null()).then(|| path_of(path)).transpose()?.map(Into::into));
        Ok(())
    })
}

/// Writes all that the search knows, with the steps of its proof. `OLP_ERROR_IO` if it cannot.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_write_checkpoint(search: *mut olp_search, path: *const c_char) -> i32 {
    change_search(search, |state| Ok(state.search.write_checkpoint(path_of(path)?)?))
}

/// Replaces all that the search knows by a checkpoint of the same model and cutoff. Options and callbacks stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_resume(search: *mut olp_search, path: *const c_char) -> i32 {
    change_search(search, |state| Ok(state.search.resume(path_of(path)?)?))
}

/// Takes out some of the best open nodes, as a `subtree` that any search of the same model can search for up to `nodes`
/// nodes. It takes as many as that budget is likely to need, and at most about one in `ways` of those that are here. They
/// count as open until they come back.
///
/// `subtree` is left with no bytes if no node is here. A run must have solved the root first, as one with a `node_limit`
/// of 0 does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_take_subtree(
    search: *mut olp_search,
    nodes: i64,
    ways: i64,
    subtree: *mut olp_bytes,
) -> i32 {
    change_search(search, |state| {
        let (nodes, ways) = (count_of(nodes, "nodes", usize::MAX)?, count_of(ways, "ways", usize::MAX)?);
        Out::new(subtree, "subtree")?.set(state.search.take_subtree(nodes as u64, ways)?.unwrap_or_default());
        Ok(())
    })
}

/// Searches the subtree in `bytes`, which has `length` of them, on this thread. `result` gets a solution, a piece of
/// proof and the nodes that are still open, for `olp_search_merge`. It ends at a better solution, so that other workers
/// can hear of that. Nothing here changes but the statistics and `olp_search_reason`, which tells whether a limit or an
/// interrupt has ended it early. Callbacks fail as in `olp_search_run`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_subtree(
    search: *mut olp_search,
    length: i64,
    bytes: *const c_char,
    result: *mut olp_bytes,
) -> i32 {
    drive_search(search, |SearchState { search, registry }, settings| {
        let (bytes, result) = (bytes_of(length, bytes)?, Out::new(result, "result")?);
        result.set(search.search_subtree(bytes, registry.callbacks_under(settings))?);
        Ok(())
    })
}

/// Takes in the result of a subtree in `bytes`, which has `length` of them, after checking its solution with the oracles.
/// Gives 1 if it did. `was_merged` may be NULL.
///
/// It gives 0 if that subtree has come back before or was recalled. It also does if an oracle, an interrupt or a lack of
/// memory has stopped it, which `olp_search_reason` tells. The subtree is then still out, and its result can be merged later.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_merge(
    search: *mut olp_search,
    length: i64,
    bytes: *const c_char,
    was_merged: *mut i32,
) -> i32 {
    drive_search(search, |SearchState { search, registry }, settings| {
        let (bytes, was_merged) = (bytes_of(length, bytes)?, Out::optional(was_merged, "was_merged")?);
        was_merged.put(search.merge(bytes, registry.callbacks_under(settings))?.into());
        Ok(())
    })
}

/// Makes the nodes of all subtrees that are out available again, as is needed when one is lost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_search_recall_subtrees(search: *mut olp_search) -> i32 {
    change_search(search, |state| Ok(state.search.recall_subtrees()?))
}
