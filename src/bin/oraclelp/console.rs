//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use oraclelp::{Error, Result};

/// One line on standard error, with nothing in it that a terminal would act on.
pub fn complain(message: impl Display) {
    let line = message.to_string().replace(char::is_control, "?");
    // With standard error gone there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "oraclelp: {line}");
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no fault.
pub fn print(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match content(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(Error::OutOfMemory),
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Io { file: "standard output".into(), cause: error.to_string() })
        }
        _ => Ok(()),
    }
}

/// Output that is held back until all of it is known to be good. Running out of memory is an error.
#[derive(Default)]
pub struct Withheld(pub Vec<u8>);

impl Write for Withheld {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
