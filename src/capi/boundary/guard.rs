//! The one guard around every exported function: null handles, refused memory, panics, messages and float settings.

use std::alloc::Layout;
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError, TryLockResult};

use super::constants::{OLP_ERROR_MEMORY, OLP_ERROR_NULL, OLP_ERROR_PANIC, OLP_ERROR_STATE, OLP_OK};
use super::fault::{Checked, Fault};
use super::float_environment::{Settings, with_default};
use crate::base::{Array, Error, Exhausted, catch_exhaustion, require_memory};

/// More than the blocks of a fixed size that an empty solver or system takes.
const EMPTY_HANDLE_BYTES: usize = 1 << 16;

/// What every handle keeps of its failures.
#[derive(Default)]
pub(crate) struct FaultLog {
    /// The last message of each thread that has failed here, the latest last. Threads may share a handle that they
    /// only read, and one of them must not free the text that another was given.
    messages: Mutex<Array<(usize, Array<c_char>)>>,
    /// Whether there was no memory for the last message.
    has_lost_message: AtomicBool,
    poisoned: AtomicBool,
}

/// An opaque type that C holds by pointer. It is only ever borrowed shared, since C may alias it.
pub(crate) trait Handle {
    fn faults(&self) -> &FaultLog;
}

/// Locks without regard to the lock's own poisoning, which [`FaultLog`] replaces.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The guard of a lock that was tried.
pub(crate) fn unless_busy<G>(attempt: TryLockResult<G>) -> Checked<G> {
    match attempt {
        Ok(guard) => Ok(guard),
        Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => Err(Fault::new(
            OLP_ERROR_STATE,
            "the handle is busy: this call came from one of its own callbacks, or while another thread was using it",
        )),
    }
}

/// Text for C with its closing zero. C would end at any other zero byte, so those are spelled out.
pub(crate) fn c_string(text: &str) -> Array<c_char> {
    let mut bytes = Array::with_capacity(text.len() + 1);
    for byte in text.bytes() {
        match byte {
            0 => bytes.extend([b'\\' as c_char, b'0' as c_char]),
            _ => bytes.push(byte as c_char),
        }
    }
    bytes.push(0);
    bytes
}

/// Tells the living threads apart. `ThreadId` would allocate on the host's threads, and never be reused.
fn this_thread() -> usize {
    thread_local!(static ANCHOR: u8 = const { 0 });
    ANCHOR.with(|anchor| std::ptr::from_ref(anchor).addr())
}

impl FaultLog {
    /// Leaves the message on the handle, and gives the code.
    #[cold]
    pub fn record(&self, fault: &Fault) -> i32 {
        let (thread, mut messages) = (this_thread(), lock(&self.messages));
        messages.retain(|message| message.0 != thread);
        let kept = catch_exhaustion(|| messages.push((thread, c_string(&fault.message))));
        self.has_lost_message.store(kept.is_err(), Ordering::Relaxed);
        self.poisoned.fetch_or(fault.code == OLP_ERROR_PANIC, Ordering::Relaxed);
        fault.code
    }

    /// This thread's last message; else, and on a poisoned handle, the last of all.
    fn message(&self) -> *const c_char {
        let (thread, messages) = (this_thread(), lock(&self.messages));
        let own = messages.iter().find(|message| message.0 == thread && !self.is_poisoned());
        if own.is_none() && self.has_lost_message.load(Ordering::Relaxed) {
            return c"out of memory".as_ptr();
        }
        own.or(messages.last()).map_or(c"".as_ptr(), |message| message.1.as_ptr())
    }

    pub fn is_poisoned(&self) -> bool {
        self.poisoned.load(Ordering::Relaxed)
    }
}

/// Runs `work` under the default float settings, and turns refused memory or a panic into a fault.
pub(crate) fn shielded(work: impl FnOnce() -> Checked) -> Checked {
    with_default(|| catch_unwind(AssertUnwindSafe(work))).unwrap_or_else(|panic| {
        if Exhausted::is_cause_of(&*panic) {
            return Err(Fault { code: OLP_ERROR_MEMORY, message: Error::OutOfMemory.to_string() });
        }
        let cause = panic.downcast_ref::<&str>().copied().or_else(|| panic.downcast_ref::<String>().map(|s| &**s));
        let cause = cause.unwrap_or("no cause was given");
        let message = format!("the library panicked, and this handle is poisoned: {cause}");
        Err(Fault { code: OLP_ERROR_PANIC, message })
    })
}

/// The body of a call on a handle.
pub(crate) unsafe fn guarded<H: Handle>(handle: *const H, work: impl FnOnce(&H) -> Checked) -> i32 {
    let Some(handle) = handle.as_ref() else { return OLP_ERROR_NULL };
    if handle.faults().is_poisoned() {
        return OLP_ERROR_PANIC;
    }
    shielded(|| work(handle)).map_or_else(|fault| handle.faults().record(&fault), |()| OLP_OK)
}

/// The body of a call that runs callbacks, on a handle that lives in an `Arc`. `work` is given the caller's settings.
pub(crate) unsafe fn guarded_for_callbacks<H: Handle>(
    handle: *const H,
    work: impl FnOnce(&H, Settings) -> Checked,
) -> i32 {
    if handle.is_null() {
        return OLP_ERROR_NULL;
    }
    // A callback that frees the handle only gives up the caller's share of it.
    Arc::increment_strong_count(handle);
    let (share, settings) = (Arc::from_raw(handle), Settings::current());
    let code = guarded(handle, |handle| work(handle, settings));
    release(share);
    code
}

/// The body of a call that has no handle to leave a message on.
pub(crate) fn code_of(work: impl FnOnce() -> Checked) -> i32 {
    shielded(work).map_or_else(|fault| fault.code, |()| OLP_OK)
}

/// The body of an `_error` function.
pub(crate) unsafe fn message_of<H: Handle>(handle: *const H) -> *const c_char {
    handle.as_ref().map_or(c"the handle is NULL".as_ptr(), |handle| handle.faults().message())
}

/// Boxes a handle, or gives null if there is no memory for it. A host may hold millions of small ones.
pub(crate) fn new_handle<H>(handle: H) -> *mut H {
    const { assert!(size_of::<H>() > 0) };
    // SAFETY: the layout is not empty, as asserted above.
    let place = unsafe { std::alloc::alloc(Layout::new::<H>()) }.cast::<H>();
    if !place.is_null() {
        // SAFETY: the block is fresh and has the layout of an `H`, which also lets `Box::from_raw` free it.
        unsafe { place.write(handle) };
    }
    place
}

/// `Box::new` for a block that is large enough to be refused.
pub(crate) fn try_box<T>(value: T) -> Checked<Box<T>> {
    let place = NonNull::new(new_handle(value)).ok_or(Error::OutOfMemory)?;
    // SAFETY: the block holds a `T`, is from the global allocator with that layout, and has no other owner.
    Ok(unsafe { Box::from_raw(place.as_ptr()) })
}

/// A handle that callbacks can keep alive, for the caller to own. Its blocks of a fixed size cannot be refused, so
/// room for them is looked for both before `make` and after it, which may have taken the last.
pub(crate) fn new_shared_handle<H>(make: impl FnOnce() -> Checked<H>) -> Checked<*mut H> {
    require_memory(EMPTY_HANDLE_BYTES);
    let handle = make()?;
    require_memory(EMPTY_HANDLE_BYTES);
    Ok(Arc::into_raw(Arc::new(handle)).cast_mut())
}

/// The body of a `_new` function whose handle takes several blocks. It gives null if they may be refused.
pub(crate) fn unless_exhausted<H>(make: impl FnOnce() -> Checked<H>) -> *mut H {
    catch_exhaustion(|| new_shared_handle(make).ok()).ok().flatten().unwrap_or(std::ptr::null_mut())
}

/// The body of a `_free` function.
pub(crate) unsafe fn free_handle<H>(handle: *mut H) {
    if !handle.is_null() {
        release(Box::from_raw(handle));
    }
}

/// Drops a value. There is nobody left to tell of a panic.
pub(crate) fn release<T>(value: T) {
    let _ = catch_unwind(AssertUnwindSafe(|| drop(value)));
}
