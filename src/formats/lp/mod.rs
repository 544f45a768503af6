//! CPLEX LP format.

mod columns;
mod keywords;
mod names;
mod notes;
mod read;
mod tokens;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::fault::FileFault;

/// Whether the first thing in a file, blank lines apart, is a comment or a keyword of this format.
pub(super) fn is_announced_by(text: &str) -> bool {
    let first = tokens::Tokens::new(text).next;
    text.trim_ascii_start().starts_with('\\')
        || keywords::sense(first.text).is_some()
        || keywords::is_problem(first.text)
}

/// For text whose encoding was guessed. In Shift JIS, GBK and Big5 the second byte of a character may be that of the
/// backslash, which would turn the rest of its line into a comment.
pub(super) fn check_comment_signs(text: &str) -> Result<(), FileFault> {
    let is_doubtful =
        |line: &str| line.split_once('\\').is_some_and(|(data, _)| data.ends_with(|c: char| !c.is_ascii()));
    let cause = "the text is not UTF-8, so this backslash may be part of a name; save the file as UTF-8";
    text.lines().position(is_doubtful).map_or(Ok(()), |before| Err(FileFault::new(before + 1, cause)))
}
