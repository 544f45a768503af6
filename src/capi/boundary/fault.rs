//! A failed call: its code, and a message that names the cause.

use std::fmt::{self, Display, Write};

use super::constants::*;
use crate::base::Array;
use crate::{Error, NumberError};

#[derive(Debug)]
pub(crate) struct Fault {
    pub code: i32,
    pub message: String,
}

pub(crate) type Checked<T = ()> = Result<T, Fault>;

/// The parts as one text, which may be of any length.
pub(crate) fn joined(parts: impl IntoIterator<Item = impl Display>) -> String {
    struct Sink(Array<u8>);
    impl Write for Sink {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            self.0.extend_from_slice(part.as_bytes());
            Ok(())
        }
    }
    let mut sink = Sink(Array::new());
    parts.into_iter().try_for_each(|part| write!(sink, "{part}")).expect("the sink takes everything");
    String::from_utf8(sink.0.into()).expect("only text was written")
}

impl Fault {
    #[cold]
    pub fn new(code: i32, message: impl Display) -> Self {
        Self { code, message: joined([message]) }
    }

    pub fn argument(message: impl Display) -> Self {
        Self::new(OLP_ERROR_ARGUMENT, message)
    }

    pub fn null(name: impl Display) -> Self {
        Self::new(OLP_ERROR_NULL, format_args!("{name} is NULL"))
    }

    pub fn unknown_constant(name: impl Display, value: i32) -> Self {
        Self::argument(format_args!("{name} is {value}, which is not one of the constants that it takes"))
    }

    /// The same fault, with the argument that caused it named first.
    #[cold]
    pub fn at(self, place: impl Display) -> Self {
        Self::new(self.code, format_args!("{place}: {}", self.message))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Number(NumberError::TooManyDigits(_) | NumberError::ExponentTooLarge(_)) => OLP_ERROR_TOO_LARGE,
            Error::Number(_) => OLP_ERROR_NUMBER,
            Error::OutOfRange { .. } | Error::Repeated { .. } => OLP_ERROR_INDEX,
            Error::State(_) => OLP_ERROR_STATE,
            Error::TooLarge(_) => OLP_ERROR_TOO_LARGE,
            Error::OutOfMemory => OLP_ERROR_MEMORY,
            Error::Oracle(_) => OLP_ERROR_ORACLE,
            Error::Callback(_) => OLP_ERROR_CALLBACK,
            Error::Internal(_) => OLP_ERROR_INTERNAL,
            Error::Argument(_) => OLP_ERROR_ARGUMENT,
            Error::File { .. } => OLP_ERROR_FILE,
            Error::Io { .. } => OLP_ERROR_IO,
            Error::NotProven { .. } => OLP_ERROR_NOT_PROVEN,
            Error::StoredData(_) => OLP_ERROR_STORED_DATA,
        };
        Self::new(code, error)
    }
}

impl From<NumberError> for Fault {
    fn from(error: NumberError) -> Self {
        Error::from(error).into()
    }
}
