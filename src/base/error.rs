//! What can go wrong. An outcome such as "infeasible" is not among these.

/// The most characters that a number may have as text.
pub const MAX_DIGITS: usize = 1_000_000;
/// The largest decimal exponent, of either sign, that a number may have as text.
pub const MAX_EXPONENT: u64 = 250_000;

/// Why something is not an exact, finite number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// The text, of which this is the start, does not spell a number.
    #[error("{0:?} is not a number")]
    Malformed(String),
    /// A fraction over 0, or a division by 0.
    #[error("the denominator is zero")]
    ZeroDenominator,
    /// A double that is NaN.
    #[error("NaN is not a number")]
    NotANumber,
    /// An infinite double.
    #[error("an infinity is allowed only as a bound or a side")]
    Infinite,
    /// More than [`MAX_DIGITS`] characters.
    #[error("a number of {0} characters is past the limit of {MAX_DIGITS}")]
    TooManyDigits(usize),
    /// An exponent past [`MAX_EXPONENT`], in the text of which this is the start.
    #[error("the exponent of {0:?} is past the limit of {MAX_EXPONENT}")]
    ExponentTooLarge(String),
}

/// A call that failed. It has left the LP as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Something given as a number is not one.
    #[error(transparent)]
    Number(#[from] NumberError),
    /// An index past the end.
    #[error("{what} {index} is out of range: there are {count}")]
    OutOfRange {
        /// What was indexed, such as "column".
        what: &'static str,
        /// The index at fault.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// An index that may appear once appears twice.
    #[error("{what} {index} is repeated")]
    Repeated {
        /// What was indexed, such as "column".
        what: &'static str,
        /// The index at fault.
        index: usize,
    },
    /// Any other argument that makes no sense.
    #[error("{0}")]
    Argument(String),
    /// A call that the solver's state does not allow, such as reading a solution after a change.
    #[error("{0}")]
    State(String),
    /// A size past one of the library's stated limits.
    #[error("{0}")]
    TooLarge(String),
    /// The system refused memory.
    #[error("out of memory")]
    OutOfMemory,
    /// The oracle broke its contract.
    #[error("{0}")]
    Oracle(String),
    /// A callback gave up with an error of its own.
    #[error("{0}")]
    Callback(String),
    /// A file that is malformed, past a limit, or holds more than an LP.
    #[error("{file}: line {line}: {cause}")]
    File {
        /// The file's name.
        file: String,
        /// The line at fault, counted from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A certificate that is well formed, but does not prove its claim about the model.
    #[error("{file}: line {line}: not proven: {cause}")]
    NotProven {
        /// The certificate's name.
        file: String,
        /// The line at which the proof fails, counted from 1.
        line: usize,
        /// Why it fails.
        cause: String,
    },
    /// A file that the system would not open, read or write.
    #[error("{file}: {cause}")]
    Io {
        /// The file's name.
        file: String,
        /// The system's reason.
        cause: String,
    },
    /// A search's checkpoint, subtree or result that is damaged, of a newer version or for another model, or whose
    /// solution is none.
    #[error("{0}")]
    StoredData(String),
    /// A fault in this library, caught before it could become a wrong answer.
    #[error("internal error: {0}")]
    Internal(String),
}

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Fails unless `index < count`.
pub(crate) fn check_index(what: &'static str, index: usize, count: usize) -> Result<()> {
    if index < count { Ok(()) } else { Err(Error::OutOfRange { what, index, count }) }
}

/// Fails if there would be more than `limit` of `what`.
pub(crate) fn check_size(what: &str, size: usize, limit: usize) -> Result<()> {
    if size <= limit { Ok(()) } else { Err(Error::TooLarge(format!("{size} {what} are past the limit of {limit}"))) }
}
