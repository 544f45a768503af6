//! Bytes: the way out for data whose length is not known before the call that makes it.

use std::cell::UnsafeCell;
use std::ffi::c_char;

use crate::base::StdVec;
use crate::capi::boundary::guard::{FaultLog, Handle, free_handle, guarded, message_of, new_handle};
use crate::capi::boundary::pointers::{Out, put, put_array};

/// Bytes of any value, such as a subtree. A call that gives some replaces the contents of the caller's handle.
#[derive(Default)]
pub struct olp_bytes {
    content: UnsafeCell<StdVec<u8>>,
    faults: FaultLog,
}

impl Handle for olp_bytes {
    fn faults(&self) -> &FaultLog {
        &self.faults
    }
}

impl Out<olp_bytes> {
    pub(crate) fn set(self, content: StdVec<u8>) {
        if let Some(bytes) = self.handle() {
            // SAFETY: the caller gave this handle to one call as an output, and no call that fills one reads one.
            unsafe { *bytes.content.get() = content };
        }
    }
}

/// A new handle with no bytes, or NULL if memory is refused. The caller frees it with `olp_bytes_free`.
#[unsafe(no_mangle)]
pub extern "C" fn olp_bytes_new() -> *mut olp_bytes {
    new_handle(olp_bytes::default())
}

/// Frees bytes, or does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_bytes_free(bytes: *mut olp_bytes) {
    free_handle(bytes);
}

/// The message of the last call that failed with these bytes as its first argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_bytes_error(bytes: *const olp_bytes) -> *const c_char {
    message_of(bytes)
}

/// Gives the number of bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_bytes_size(bytes: *const olp_bytes, size: *mut i64) -> i32 {
    guarded(bytes, |bytes| put(size, "size", (*bytes.content.get()).len() as i64))
}

/// Gives the bytes, with no zero after them. `content` needs room for `olp_bytes_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn olp_bytes_copy(bytes: *const olp_bytes, capacity: i64, content: *mut c_char) -> i32 {
    guarded(bytes, |bytes| {
        put_array(capacity, content, "content", (*bytes.content.get()).iter().map(|&byte| byte as c_char))
    })
}
