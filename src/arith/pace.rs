//! What a long exact computation may spend: time, until a deadline or an interrupt, and threads.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{Scope, ScopedJoinHandle};
use std::time::Instant;

use crate::base::{Array, array, catch_exhaustion, require_memory};

/// Stops a solve from any thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Ends the running solve as stopped, or the next one if none is running. Safe in a signal handler.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Withdraws an interrupt that no solve has answered.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// The flag itself, for libraries that set one on a signal.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }
}

/// Why a computation was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expired {
    Time,
    Interrupt,
    Memory,
}

/// The default never expires and uses the caller's thread alone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pace {
    pub deadline: Option<Instant>,
    pub interrupt: Option<Interrupt>,
    /// The bytes that one computation may hold.
    pub memory: Option<usize>,
    pub threads: usize,
}

/// What a word of a long number costs when that is multiplied, in simple operations.
pub(crate) const PASS_WORK: usize = 8;
/// Starting a thread costs about as much as this many simple operations.
const WORK_PER_THREAD: usize = 400_000;
/// Items of uneven cost are cut into this many parts for each thread.
const PARTS_PER_THREAD: usize = 16;
/// Twice a thread's stack. One that got its stack and nothing more would abort before it began its job.
const THREAD_BYTES: usize = 1 << 22;

/// `None` if the system refuses.
pub(crate) fn start_thread<'s>(
    scope: &'s Scope<'s, '_>,
    job: impl FnOnce() + Send + 's,
) -> Option<ScopedJoinHandle<'s, ()>> {
    catch_exhaustion(|| require_memory(THREAD_BYTES)).ok()?;
    std::thread::Builder::new().spawn_scoped(scope, job).ok()
}

impl Pace {
    /// Costs one reading of the clock when there is a deadline.
    #[inline]
    pub fn poll(&self) -> Result<(), Expired> {
        if self.interrupt.as_ref().is_some_and(|interrupt| interrupt.0.load(Ordering::Relaxed)) {
            return Err(Expired::Interrupt);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) { Err(Expired::Time) } else { Ok(()) }
    }

    /// The same threads and memory, for work that must not be cut short.
    pub fn without_deadline(&self) -> Self {
        Self { deadline: None, interrupt: None, ..*self }
    }

    /// To be called before holding about `bytes`.
    pub fn afford(&self, bytes: usize) -> Result<(), Expired> {
        if self.memory.is_some_and(|limit| bytes > limit) { Err(Expired::Memory) } else { Ok(()) }
    }

    /// Runs `job(offset, part)` on consecutive parts of `items`, on as many threads as `work` operations pay for, and
    /// gives the results in order. The caller's result must not depend on where the parts are cut. A job that
    /// unwinds, on whichever thread, unwinds the caller with the same cause.
    pub fn split<T: Send, R: Send>(
        &self,
        items: &mut [T],
        work: usize,
        job: impl Fn(usize, &mut [T]) -> R + Sync,
    ) -> Array<R> {
        self.share_out(items, work, 1, job)
    }

    /// Runs `job(place, item)` on each of the `items`, which may differ in cost, with a look at the clock before each.
    pub fn fill<T: Send>(
        &self,
        items: &mut [T],
        work: usize,
        job: impl Fn(usize, &mut T) + Sync,
    ) -> Result<(), Expired> {
        let parts = self.share_out(items, work, PARTS_PER_THREAD, |offset, part| {
            (offset..).zip(part).try_for_each(|(place, item)| self.poll().map(|()| job(place, item)))
        });
        parts.into_iter().collect()
    }

    fn share_out<T: Send, R: Send>(
        &self,
        items: &mut [T],
        work: usize,
        parts_per_thread: usize,
        job: impl Fn(usize, &mut [T]) -> R + Sync,
    ) -> Array<R> {
        let threads = self.threads.min(work / WORK_PER_THREAD).min(items.len());
        if threads <= 1 {
            return array![job(0, items)];
        }
        let size = items.len().div_ceil(threads * parts_per_thread);
        let parts = items.chunks_mut(size).enumerate().map(|(k, part)| (k * size, part, None));
        let queue = parts.map(std::sync::Mutex::new).collect::<Array<_>>();
        // Every thread offers to do every part, so a thread that the system refuses to start loses nothing.
        let drain = || {
            for mut part in queue.iter().filter_map(|part| part.try_lock().ok()) {
                let (offset, items, result) = &mut *part;
                result.get_or_insert_with(|| job(*offset, items));
            }
        };
        std::thread::scope(|scope| {
            let mut workers = Array::with_capacity(threads - 1);
            workers.extend((1..threads).map_while(|_| start_thread(scope, drain)));
            drain();
            // Left to the scope, a worker's unwinding would become a panic of another kind.
            workers.into_iter().for_each(|worker| worker.join().unwrap_or_else(|payload| resume_unwind(payload)));
        });
        queue.into_iter().filter_map(|part| part.into_inner().ok()?.2).collect()
    }
}
