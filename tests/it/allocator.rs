//! The tests' allocator: it counts what each thread holds, and refuses large requests when told to.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// No block of a fixed size in the library is this large.
const LARGE: usize = 4096;

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
    /// The large requests so far, and the first and the last of them to refuse.
    static REQUESTS: Cell<(usize, usize, usize)> = const { Cell::new((0, usize::MAX, 0)) };
}

struct Watched;

fn count(change: isize) {
    let (held, most) = HELD.get();
    HELD.set((held + change, most.max(held + change)));
}

/// Whether a block may go from `old` bytes to `new`.
fn grants(old: usize, new: usize) -> bool {
    let (seen, first, last) = REQUESTS.get();
    if new >= LARGE && new > old {
        REQUESTS.set((seen + 1, first, last));
        if (first..=last).contains(&seen) {
            return false;
        }
    }
    count(new as isize - old as isize);
    true
}

#[allow(unsafe_code)]
// SAFETY: every call is refused with null or goes to the system's allocator unchanged, and counting allocates nothing.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the same.
        if grants(0, layout.size()) { unsafe { System.alloc(layout) } } else { std::ptr::null_mut() }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if grants(layout.size(), size) {
            // SAFETY: the caller's contract is the same.
            unsafe { System.realloc(pointer, layout, size) }
        } else {
            std::ptr::null_mut()
        }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

/// The bytes that this thread holds.
pub fn held() -> isize {
    HELD.get().0
}

/// The result of `work`, with the most bytes that it held at once.
pub fn peak<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = held();
    HELD.set((before, before));
    (work(), (HELD.get().1 - before) as usize)
}

/// Which large requests are refused in one trial.
pub struct Refusal {
    first: usize,
    last: usize,
    has_struck: Cell<bool>,
}

impl Refusal {
    /// Runs `work`, counting this thread's large requests from 0.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Relent<'a>(&'a Refusal);
        impl Drop for Relent<'_> {
            fn drop(&mut self) {
                self.0.has_struck.set(REQUESTS.replace((0, usize::MAX, 0)).0 > self.0.first);
            }
        }
        REQUESTS.set((0, self.first, self.last));
        let _relent = Relent(self);
        work()
    }

    /// Whether the work got as far as a request that was refused.
    pub fn has_struck(&self) -> bool {
        self.has_struck.get()
    }
}

/// For every k, runs one trial that refuses the k-th large request, and one that refuses all from the k-th on.
pub fn for_each_refusal(trial: impl FnMut(&Refusal)) {
    for_spaced_refusals(1, trial);
}

/// The same for each k that is a multiple of `spacing`.
pub fn for_spaced_refusals(spacing: usize, mut trial: impl FnMut(&Refusal)) {
    for first in (0..).step_by(spacing) {
        for last in [first, usize::MAX] {
            let refusal = Refusal { first, last, has_struck: Cell::new(false) };
            trial(&refusal);
            if !refusal.has_struck() {
                return assert!(first > 0, "the work makes no large request");
            }
        }
    }
}

/// Runs the test's own `work` in the middle of a trial, with nothing refused or counted.
pub fn unrefused<T>(work: impl FnOnce() -> T) -> T {
    let trial = REQUESTS.replace((0, usize::MAX, 0));
    let result = work();
    REQUESTS.set(trial);
    result
}
