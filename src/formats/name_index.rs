//! Finds the number of a row or a column by its name, which is most of the work of reading a large file.

use crate::base::Map;

/// A name of up to eight bytes is its own key, so that finding it does not touch the far place in the file where it was
/// first met.
#[derive(Default)]
pub(super) struct NameIndex<'a> {
    short: Map<u64, usize>,
    long: Map<&'a str, usize>,
}

/// Distinct for distinct names, since the text of a file holds no zero byte.
#[inline]
fn packed(name: &str) -> Option<u64> {
    (name.len() <= 8).then(|| name.bytes().fold(0, |word, byte| word << 8 | u64::from(byte)))
}

impl<'a> NameIndex<'a> {
    #[inline]
    pub fn get(&self, name: &str) -> Option<usize> {
        packed(name).map_or_else(|| self.long.get(name), |word| self.short.get(&word)).copied()
    }

    /// Gives the number that the name had before, if any.
    pub fn insert(&mut self, name: &'a str, number: usize) -> Option<usize> {
        match packed(name) {
            Some(word) => self.short.insert(word, number),
            None => self.long.insert(name, number),
        }
    }
}
