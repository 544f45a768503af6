//! Splitting the lines of an MPS file into fields, by white space or by columns.

use std::ops::Range;

use crate::formats::fault::FileFault;
use crate::formats::model_file::Format;

/// The columns of the six fields, from 0. The numbers may run on into the blank columns after theirs.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..38, 39..47, 49..72];

/// How a line is cut into fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Free,
    /// Columns count characters, as an editor shows them.
    Fixed,
    /// Columns count the bytes of UTF-8, as `printf` pads them.
    FixedBytes,
}

/// Reads in the free layout if that works, and else in a fixed one. The fault is that of the layout that got furthest.
pub(super) fn in_any_layout<T>(
    text: &str,
    format: Option<Format>,
    read: impl Fn(Layout) -> Result<T, FileFault>,
) -> Result<T, FileFault> {
    let or_in = |earlier: FileFault, layout| {
        read(layout).map_err(|later| if later.line > earlier.line { later } else { earlier })
    };
    let result = match format {
        Some(Format::FixedMps) => read(Layout::Fixed),
        Some(_) => return read(Layout::Free),
        None => read(Layout::Free).or_else(|fault| or_in(fault, Layout::Fixed)),
    };
    result.or_else(|fault| if text.is_ascii() { Err(fault) } else { or_in(fault, Layout::FixedBytes) })
}

/// The lines that are neither blank nor comments, with their numbers.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_comment = |line: &str| match line.trim_ascii_start().as_bytes() {
        [] | [b'*'] | [b'*', b' ' | b'\t' | b'*', ..] => true,
        _ => line.starts_with('*'),
    };
    (1..).zip(text.split('\n')).filter(move |(_, line)| !is_comment(line))
}

/// Room for the fields of one line. No valid line fills it, so a line that does is refused for its length.
#[derive(Default)]
pub(super) struct Fields<'a>([&'a str; 8]);

impl<'a> Fields<'a> {
    #[inline]
    pub fn free(&mut self, line: &'a str) -> &[&'a str] {
        let mut count = 0;
        for (field, word) in self.0.iter_mut().zip(line.split_ascii_whitespace()) {
            (*field, count) = (word, count + 1);
        }
        &self.0[..count]
    }

    /// The fields that are not blank. `blank_name` stands for a blank second field.
    pub fn fixed(&mut self, line: &'a str, layout: Layout, blank_name: &'a str) -> Result<&[&'a str], String> {
        let counts_bytes = layout == Layout::FixedBytes || line.is_ascii();
        let offset = |column: usize| match counts_bytes {
            true => column.min(line.len()),
            false => line.char_indices().nth(column).map_or(line.len(), |(at, _)| at),
        };
        let (mut count, mut done) = (0, 0);
        for (number, columns) in FIXED_FIELDS.into_iter().enumerate() {
            let (start, end) = (offset(columns.start), offset(columns.end));
            let gap = line.get(done..start).filter(|gap| gap.trim_ascii().is_empty());
            let Some(field) = gap.and(line.get(start..end)).map(str::trim_ascii) else {
                return Err(format!(
                    "there is text between the fields of fixed MPS, before column {}",
                    columns.start + 1
                ));
            };
            // A dollar sign in place of a row's name starts a comment.
            if matches!(number, 2 | 4) && field.starts_with('$') {
                return Ok(&self.0[..count]);
            }
            self.0[count] = if number == 1 && field.is_empty() { blank_name } else { field };
            (count, done) = (count + usize::from(!self.0[count].is_empty()), end);
        }
        // Punched cards keep a sequence number in columns 73 to 80, apart from the data.
        let (data, rest) = line.split_at(done);
        if !rest.trim_ascii().is_empty() && (rest.trim_ascii_end().len() > 8 || !data.ends_with(' ')) {
            return Err("there is text after the last field of fixed MPS".into());
        }
        Ok(&self.0[..count])
    }
}
