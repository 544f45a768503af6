//! Running out of memory, as something that a call recovers from.
//!
//! A container that is refused memory unwinds with an [`Exhausted`], as C++ throws `std::bad_alloc`. That is no panic:
//! it runs no hook and prints nothing. Each public call that can fail catches it, so code in between needs no error
//! path for it, but must keep one rule: take the memory first, and only then change what outlives the call.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::{Error, Result};

/// The memory that must be left for blocks of a fixed size, which cannot be refused without an abort.
const HEADROOM: usize = 1 << 18;
/// A loop that takes small blocks looks for the headroom once in this many turns.
const TURNS_PER_LOOK: usize = 256;
/// After a request this large, looking for the headroom costs nothing beside using the memory.
const LARGE_REQUEST: usize = 4 * HEADROOM;

/// The system has refused memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exhausted;

impl Exhausted {
    #[cold]
    pub fn unwind(self) -> ! {
        resume_unwind(Box::new(self))
    }

    /// Whether this is what an unwinding carries. dashu, for its part, panics with a fixed text.
    pub fn is_cause_of(payload: &(dyn Any + Send)) -> bool {
        payload.is::<Self>() || payload.downcast_ref::<&str>() == Some(&"out of memory")
    }
}

impl From<Exhausted> for Error {
    fn from(_: Exhausted) -> Self {
        Self::OutOfMemory
    }
}

/// Runs `work`, which may run out of memory. A panic goes on.
pub(crate) fn catch_exhaustion<T>(work: impl FnOnce() -> T) -> Result<T, Exhausted> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|payload| if Exhausted::is_cause_of(&*payload) { Exhausted } else { resume_unwind(payload) })
}

/// The body of a public call that takes memory and can fail.
pub(crate) fn fallibly<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_exhaustion(work)?
}

/// Unwinds unless the system has `bytes` to give just now. It goes before a call that would abort without them.
pub(crate) fn require_memory(bytes: usize) {
    #[allow(clippy::disallowed_types)]
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(bytes).unwrap_or_else(|_| Exhausted.unwind());
    std::hint::black_box(probe);
}

/// For a loop that takes a small block in each `turn`, such as a row: stops it while unwinding is still possible.
#[inline]
pub(crate) fn keep_headroom(turn: usize) {
    if turn % TURNS_PER_LOOK == TURNS_PER_LOOK - 1 {
        require_memory(HEADROOM);
    }
}

/// For small blocks of `bytes` in all, which must not be stopped halfway.
pub(crate) fn require_headroom_after(bytes: usize) {
    require_memory(HEADROOM + bytes);
}

/// To be called once a container has been granted `bytes`, which may have been the last.
#[inline]
pub(super) fn granted(bytes: usize) {
    if bytes >= LARGE_REQUEST {
        require_memory(HEADROOM);
    }
}
