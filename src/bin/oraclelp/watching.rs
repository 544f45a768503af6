//! How a person follows a solve, and stops it.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::ProgressBar;
use oraclelp::{Callbacks, Error, Interrupt, Model, Result};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::arguments::Solve;
use crate::console::complain;

/// A solve that ends sooner shows no progress line, which would only flicker.
const QUIET_SECONDS: f64 = 0.25;
const REDRAW: Duration = Duration::from_millis(120);

/// The first Ctrl-C ends the solve with what is proven, and a second ends the process.
pub fn interrupt_on_signals(interrupt: &Interrupt) -> Result<()> {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, interrupt.flag())
            .and_then(|_| signal_hook::flag::register(signal, interrupt.flag()))
            .map_err(|error| Error::Internal(format!("signal {signal} cannot be handled: {error}")))?;
    }
    Ok(())
}

/// Callbacks with the log, if that is asked for.
pub fn logging(arguments: &Solve, model: &Model) -> Callbacks<'static> {
    if !arguments.log {
        return Callbacks::new();
    }
    let (columns, rows, nonzeros) = (model.column_count(), model.row_count(), model.nonzero_count());
    complain(format_args!("solving {columns} columns, {rows} rows and {nonzeros} nonzeros"));
    Callbacks::new().log(|line| complain(line))
}

/// One line of progress on a terminal, which is gone when this is dropped.
pub struct LiveLine(ProgressBar);

impl LiveLine {
    pub fn new(arguments: &Solve) -> Option<Self> {
        (io::stderr().is_terminal() && !arguments.input.quiet && !arguments.log)
            .then(|| Self(ProgressBar::new_spinner()))
    }

    pub fn show(&self, seconds: f64, text: impl FnOnce() -> String) {
        if seconds >= QUIET_SECONDS {
            if self.0.message().is_empty() {
                self.0.enable_steady_tick(REDRAW);
            }
            self.0.set_message(format!("{seconds:.0} s, {}", text()));
        }
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
