//! The columns of a file in LP format as they are met: which words are names, and which names deserve a warning.

use super::names::{self, NO_GROUPS, Unpaired};
use super::tokens::LpToken;
use crate::arith::Rational;
use crate::base::{Array, text};
use crate::formats::draft::Draft;
use crate::formats::fault::FileFault;
use crate::formats::number::is_infinity;

/// It is small, since every term of the file looks one up.
#[derive(Clone, Copy)]
struct Sighting {
    /// Its place in the last expression that held it.
    place: u32,
    unpaired: Unpaired,
    starts_group: bool,
    /// Whether the same digits have stood right before it each time, as in `2nd`.
    has_prefix: bool,
}

pub(super) struct Sightings<'a> {
    text: &'a str,
    columns: Array<Sighting>,
    /// Each column that was first met with digits right before it, in increasing order, with those digits.
    prefixes: Array<(usize, &'a str)>,
    /// Whether a name in this statement starts with a bracket and leaves it open. One that opens it later is no
    /// sign of a group: Netlib has the names `M012T1_[` and `M012T1_]`.
    is_open: bool,
    /// Whether a name in this statement starts with a bracket.
    pub suspects_group: bool,
    refuses_groups: bool,
}

impl<'a> Sightings<'a> {
    pub fn new(text: &'a str, refuses_groups: bool) -> Self {
        Self {
            text,
            columns: Array::new(),
            prefixes: Array::new(),
            is_open: false,
            suspects_group: false,
            refuses_groups,
        }
    }

    pub fn start_statement(&mut self) {
        (self.is_open, self.suspects_group) = (false, false);
    }

    /// The number of the column that `name` stands for, which is added if it is new. `digits` is the number that
    /// touches it, if one does.
    #[inline]
    pub fn meet(&mut self, draft: &mut Draft<'a>, name: LpToken<'a>, digits: &'a str) -> Result<usize, FileFault> {
        let column = draft.column(name.text);
        if column == self.columns.len() {
            self.add(draft, name, digits)?;
        }
        let sighting = &mut self.columns[column];
        if sighting.has_prefix && !name.text.starts_with('_') {
            sighting.has_prefix = self.prefixes.binary_search(&(column, digits)).is_ok();
        }
        // In `x(t - 1)` the last token is a bracket that touches a number.
        if sighting.unpaired.closes
            && ((self.is_open && self.refuses_groups) || (!digits.is_empty() && name.text.starts_with([')', '}'])))
        {
            return Err(draft.fault(NO_GROUPS));
        }
        if sighting.starts_group {
            (self.is_open, self.suspects_group) = (self.is_open || sighting.unpaired.opens, true);
        }
        Ok(column)
    }

    fn add(&mut self, draft: &mut Draft<'a>, name: LpToken<'a>, digits: &'a str) -> Result<(), FileFault> {
        if is_infinity(name.text) {
            return Err(draft.fault("an infinity is allowed only as a bound or a side"));
        }
        let (unpaired, starts_group) = (Unpaired::of(name.text), names::starts_group(name.text));
        if let Some(whole) = unpaired.opens.then(|| names::indexed_name(name.onward(self.text))).flatten() {
            return Err(draft.fault(names::why_no_name(whole)));
        }
        if unpaired != Unpaired::default() || starts_group {
            draft.warnings.add_quoting(name.line, "brackets are read as part of a name", name.text);
        }
        if name.text.rsplit_once('/').is_some_and(|(_, divisor)| divisor.parse::<u64>().is_ok()) {
            draft.warn("a word such as x/2 is read as a name; half of x is written 1/2 x");
        }
        if !digits.is_empty() {
            self.prefixes.push((self.columns.len(), digits));
        }
        self.columns.push(Sighting { place: 0, unpaired, starts_group, has_prefix: !digits.is_empty() });
        Ok(())
    }

    /// The coefficient so far of a column in an expression, and whether it had one.
    #[inline]
    pub fn coefficient<'t>(
        &mut self,
        column: usize,
        terms: &'t mut Array<(usize, Rational)>,
    ) -> (&'t mut Rational, bool) {
        let place = &mut self.columns[column].place;
        let is_repeat = terms.get(*place as usize).is_some_and(|term| term.0 == column);
        if !is_repeat {
            *place = terms.len() as u32;
            terms.push((column, Rational::ZERO));
        }
        (&mut terms[*place as usize].1, is_repeat)
    }

    /// Judges what only the whole file shows.
    pub fn finish(self, draft: &mut Draft<'a>) -> Result<(), FileFault> {
        for column in draft.columns.iter().filter(|_| self.refuses_groups) {
            // In `(x)` and `(1/2)x` the parentheses hold one term or its coefficient.
            if let Some((inside, rest)) = column.name.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
                let is_number = inside.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'/'));
                if if rest.is_empty() { draft.column_numbers.get(inside).is_some() } else { is_number } {
                    return Err(FileFault::new(column.line, NO_GROUPS));
                }
            }
        }
        for &(number, digits) in self.prefixes.iter().filter(|prefix| self.columns[prefix.0].has_prefix) {
            let column = &draft.columns[number];
            // Nobody who writes `3x` or `3x1` means a name.
            if column.name.trim_end_matches(|c: char| c.is_ascii_digit()).len() > 1 {
                let message = "a word that starts with a digit is read as a number times a column";
                draft.warnings.add_quoting(column.line, message, &text!("{digits}{}", column.name));
            }
        }
        Ok(())
    }
}
