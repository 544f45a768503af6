//! Keeps the host's floating-point settings and the library's apart.
//!
//! A host may have changed the rounding mode, flushed denormals or unmasked traps. Compiled Rust assumes none of that,
//! so the default is set on entry, and the host's is put back for its callbacks and on exit.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// cbindgen:ignore
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    /// MXCSR with every trap masked, rounding to nearest, and denormals kept.
    pub const DEFAULT: u64 = 0x1f80;
    /// The sticky exception flags, which change no result.
    const FLAGS: u32 = 0x3f;

    pub fn read() -> u64 {
        let mut bits = 0_u32;
        // SAFETY: this stores four bytes into `bits`, and changes no register.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut bits, options(nostack)) };
        (bits & !FLAGS).into()
    }

    pub fn write(control: u64) {
        let mut bits = 0_u32;
        // SAFETY: only `bits` is written, and `control` is the default or came from `read`, so no reserved bit is set.
        // Under any but the default, only the host's code runs: see `under`.
        unsafe {
            asm!(
                "stmxcsr [{bits}]",
                "and dword ptr [{bits}], {flags}",
                "or dword ptr [{bits}], {control:e}",
                "ldmxcsr [{bits}]",
                bits = in(reg) &raw mut bits,
                control = in(reg) control,
                flags = const FLAGS,
                options(nostack),
            );
        }
    }
}

/// cbindgen:ignore
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub const DEFAULT: u64 = 0;

    pub fn read() -> u64 {
        let control;
        // SAFETY: user code may read FPCR, and reading it changes nothing.
        unsafe { asm!("mrs {}, fpcr", out(reg) control, options(nostack)) };
        control
    }

    pub fn write(control: u64) {
        // SAFETY: `control` is the default or came from `read`. Under any but the default, only the host's code runs.
        unsafe { asm!("msr fpcr, {}", in(reg) control, options(nostack)) };
    }
}

/// Elsewhere, standard C reaches the rounding mode alone.
///
/// cbindgen:ignore
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    use std::ffi::c_int;

    unsafe extern "C" {
        safe fn fegetround() -> c_int;
        safe fn fesetround(mode: c_int) -> c_int;
    }

    pub const DEFAULT: u64 = 0;

    pub fn read() -> u64 {
        fegetround() as u64
    }

    pub fn write(control: u64) {
        fesetround(control as c_int);
    }
}

fn switch_to(control: u64) {
    if register::read() != control {
        register::write(control);
    }
}

/// The compiler may move arithmetic across a change of the register, but not out of a call.
#[inline(never)]
fn fenced<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Runs `work`, which must not unwind, under `control`, and then puts back what was set before.
fn under<T>(control: u64, work: impl FnOnce() -> T) -> T {
    let before = register::read();
    if before != control {
        register::write(control);
    }
    let result = fenced(work);
    switch_to(before);
    result
}

/// Runs the library's own code, which must not unwind.
pub(crate) fn with_default<T>(work: impl FnOnce() -> T) -> T {
    under(register::DEFAULT, work)
}

/// The settings of a thread that is about to enter the library.
#[derive(Clone, Copy)]
pub(crate) struct Settings(u64);

impl Settings {
    /// To be read before the guard, which replaces them.
    pub fn current() -> Self {
        Self(register::read())
    }
}

/// The settings under which a handle's callbacks run: those of the call that solves. Clones share them.
#[derive(Clone)]
pub(crate) struct Host(Arc<AtomicU64>);

impl Default for Host {
    fn default() -> Self {
        Self(Arc::new(register::DEFAULT.into()))
    }
}

impl Host {
    pub fn adopt(&self, settings: Settings) {
        self.0.store(settings.0, Ordering::Relaxed);
    }

    /// Runs a callback. Whatever it does to the settings is undone when it returns.
    pub fn call<T>(&self, callback: impl FnOnce() -> T) -> T {
        under(self.0.load(Ordering::Relaxed), callback)
    }
}
