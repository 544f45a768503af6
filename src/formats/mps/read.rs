//! Reading MPS in one pass, with no allocation for a field.

use super::fields::{Fields, Layout, lines};
use super::sections::MpsSection;
use crate::arith::Rational;
use crate::base::{Array, Set, keep_headroom};
use crate::certificate::End;
use crate::formats::draft::{Draft, DraftRow};
use crate::formats::fault::{FileFault, in_capitals, quoted};
use crate::formats::model_file::{NegativeUpper, ObjectiveRhs, ReadOptions};
use crate::formats::name_index::NameIndex;
use crate::formats::number::Extended;
use crate::model::{Bounds, Sense};

/// Stands for the objective where a row's number is expected.
const OBJECTIVE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RowKind {
    Free,
    AtMost,
    AtLeast,
    Equal,
}

/// What decides a row's sides, which is known only at the end. Each value comes with its line.
struct Sides {
    kind: RowKind,
    side: Option<(Extended, usize)>,
    range: Option<(Extended, usize)>,
}

#[derive(Default)]
struct MpsReader<'a> {
    draft: Draft<'a>,
    section: Option<MpsSection>,
    seen: Array<MpsSection>,
    row_numbers: NameIndex<'a>,
    sides: Array<Sides>,
    has_objective: bool,
    has_sense: bool,
    has_constant: bool,
    /// The name and the number of the column being read.
    column: (&'a str, usize),
    /// Whether each column has been given a cost.
    costed: Array<bool>,
    /// Each (row, column, value). They go to their rows at the end: sent there one by one, they wait on memory.
    entries: Array<(usize, usize, Rational)>,
    /// For each row, the column of its last entry, or `usize::MAX`.
    last_columns: Array<usize>,
    /// Every (row, column) so far. Kept only once some column has come back after another, since until then a repeat
    /// is always a row's last entry.
    filled: Option<Set<(usize, usize)>>,
    in_integers: bool,
    /// The name of the first set in the current section.
    set: Option<&'a str>,
}

pub(super) fn read<'a>(text: &'a str, layout: Layout, options: &ReadOptions) -> Result<Draft<'a>, FileFault> {
    let mut reader = MpsReader { draft: Draft::new(options), ..MpsReader::default() };
    let (mut fields, mut lines) = (Fields::default(), lines(text));
    while reader.section != Some(MpsSection::End) {
        let Some((number, line)) = lines.next() else {
            return Err(FileFault::new(reader.draft.line.max(1), "the file ends before ENDATA"));
        };
        reader.draft.line = number;
        // The line that opens a section has no fields, but a card may carry its sequence number.
        let card = if layout == Layout::Free { line } else { line.get(..72).unwrap_or(line) };
        let words = fields.free(card);
        if let Some(section) = MpsSection::opened_by(line, words, reader.section) {
            reader.open(section, card)?;
        } else if layout == Layout::Free || matches!(reader.section, Some(MpsSection::Sense) | None) {
            reader.data(words)?;
        } else {
            let blank_name = if reader.section == Some(MpsSection::Columns) { reader.column.0 } else { "" };
            reader.data(fields.fixed(line, layout, blank_name).map_err(|cause| FileFault::new(number, cause))?)?;
        }
    }
    for (place, (number, line)) in lines.enumerate() {
        // Some programs append the quadratic terms as a second file.
        if let Some(MpsSection::Outside(feature)) = MpsSection::opened_by(line, fields.free(line), reader.section) {
            reader.draft.line = number;
            return Err(reader.draft.outside_lp(feature));
        }
        if place == 0 {
            reader.draft.warnings.add(number, "the text after ENDATA is not read");
        }
    }
    reader.follow_sense_comment(text);
    reader.finish()
}

fn sense_of(word: &str) -> Option<Sense> {
    match in_capitals(word).as_str() {
        "MIN" | "MINIMIZE" | "MINIMISE" => Some(Sense::Minimize),
        "MAX" | "MAXIMIZE" | "MAXIMISE" => Some(Sense::Maximize),
        _ => None,
    }
}

impl<'a> MpsReader<'a> {
    fn open(&mut self, section: MpsSection, line: &'a str) -> Result<(), FileFault> {
        let line = line.trim_ascii();
        let (keyword, rest) = line.split_once([' ', '\t']).map_or((line, ""), |(a, b)| (a, b.trim_ascii()));
        let needs = match section {
            MpsSection::Outside(feature) => return Err(self.draft.outside_lp(feature)),
            MpsSection::Columns | MpsSection::LazyRows | MpsSection::End => Some((MpsSection::Rows, "ROWS")),
            MpsSection::Sides | MpsSection::Ranges | MpsSection::Bounds => Some((MpsSection::Columns, "COLUMNS")),
            _ => None,
        };
        if let Some((_, earlier)) = needs.filter(|(earlier, _)| !self.seen.contains(earlier)) {
            return Err(self.draft.fault(format!("{keyword} comes before {earlier}")));
        }
        if self.seen.contains(&section) {
            return Err(self.draft.fault(format!("there is a second {keyword} section")));
        }
        if section == MpsSection::ObjectiveName && self.seen.contains(&MpsSection::Rows) {
            return Err(self.draft.fault(format!("{keyword} comes after ROWS")));
        }
        if self.section == Some(MpsSection::Sense) && !self.has_sense {
            return Err(self.draft.fault("OBJSENSE is not followed by MIN or MAX"));
        }
        self.seen.push(section);
        (self.section, self.set) = (Some(section), None);
        match section {
            MpsSection::Name => self.draft.name = rest,
            MpsSection::LazyRows => self.draft.warn("lazy constraints are read as ordinary rows"),
            _ if !rest.is_empty() => self.data(&[rest])?,
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn data(&mut self, words: &[&'a str]) -> Result<(), FileFault> {
        match (self.section, words) {
            (_, []) => Ok(()),
            (Some(MpsSection::Sense), [word]) if !self.has_sense => self.sense(word),
            (Some(MpsSection::ObjectiveName), [name]) if self.draft.objective_name.is_empty() => {
                self.draft.objective_name = name;
                Ok(())
            }
            (Some(MpsSection::Columns), [_, _, ..]) => self.column_line(words),
            (Some(MpsSection::Rows | MpsSection::LazyRows), [_, _, ..]) => self.row(words),
            (Some(MpsSection::Sides | MpsSection::Ranges), [_, _, ..]) => self.side_line(words),
            (Some(MpsSection::Bounds), [_, _, ..]) => self.bound(words),
            (_, [word]) => {
                Err(self.draft.fault(format!("{} is neither a section nor a whole line of data", quoted(word))))
            }
            (_, [word, ..]) => Err(self.draft.fault(format!("expected a section such as ROWS, not {}", quoted(word)))),
        }
    }

    fn sense(&mut self, word: &str) -> Result<(), FileFault> {
        let unknown = || self.draft.fault(format!("the sense is MIN or MAX, not {}", quoted(word)));
        (self.draft.sense, self.has_sense) = (sense_of(word).ok_or_else(unknown)?, true);
        Ok(())
    }

    /// PuLP gives the sense only in a comment at the top.
    fn follow_sense_comment(&mut self, text: &str) {
        let top = (1..)
            .zip(text.lines().map(str::trim_ascii))
            .take_while(|(_, line)| line.is_empty() || line.starts_with('*'));
        let stated = top.filter_map(|(number, line)| {
            let (key, word) = line.trim_start_matches('*').split_once(':')?;
            Some((number, sense_of(word.trim_ascii()).filter(|_| key.trim_ascii().eq_ignore_ascii_case("SENSE"))?))
        });
        match stated.last().filter(|&(_, sense)| sense != self.draft.sense) {
            Some((line, _)) if self.has_sense => {
                self.draft.warnings.add(line, "OBJSENSE overrides the *SENSE: comment")
            }
            Some((line, sense)) => {
                self.draft.sense = sense;
                self.draft.warnings.add(line, "the *SENSE: comment is followed, so the objective is maximised");
            }
            None => {}
        }
    }

    fn row(&mut self, words: &[&'a str]) -> Result<(), FileFault> {
        let &[code, name] = self.uncommented(words, 2) else {
            return Err(self.draft.fault("a line of ROWS has a type and a name, and nothing else"));
        };
        let kind = match code {
            "N" | "n" => RowKind::Free,
            "L" | "l" => RowKind::AtMost,
            "G" | "g" => RowKind::AtLeast,
            "E" | "e" => RowKind::Equal,
            _ => return Err(self.draft.fault(format!("a row's type is N, L, G or E, not {}", quoted(code)))),
        };
        let is_objective =
            kind == RowKind::Free && !self.has_objective && ["", name].contains(&self.draft.objective_name);
        if self.row_numbers.insert(name, if is_objective { OBJECTIVE } else { self.sides.len() }).is_some() {
            return Err(self.draft.fault(format!("there is a second row named {}", quoted(name))));
        }
        if is_objective {
            (self.has_objective, self.draft.objective_name) = (true, name);
            return Ok(());
        }
        if kind == RowKind::Free {
            self.draft.warn("an N row other than the objective is kept as a row with no sides");
        }
        self.last_columns.push(usize::MAX);
        self.sides.push(Sides { kind, side: None, range: None });
        self.draft.rows.push(DraftRow { name, terms: Array::new(), sides: Bounds::FREE, line: self.draft.line });
        Ok(())
    }

    /// The words before a comment, which starts with a dollar sign at word `from` or later and names no row or column.
    #[inline]
    fn uncommented<'w>(&self, words: &'w [&'a str], from: usize) -> &'w [&'a str] {
        let is_known = |word| self.row_numbers.get(word).or(self.draft.column_numbers.get(word)).is_some();
        let start = (from..words.len()).find(|&at| words[at].starts_with('$') && !is_known(words[at]));
        &words[..start.unwrap_or(words.len())]
    }

    #[inline]
    fn row_number(&self, name: &str) -> Result<usize, FileFault> {
        let unknown = || self.draft.fault(format!("the row {} is not in ROWS", quoted(name)));
        self.row_numbers.get(name).ok_or_else(unknown)
    }

    fn column_line(&mut self, words: &[&'a str]) -> Result<(), FileFault> {
        let is_marker = |word: &str| word.trim_matches(['\'', '"']).eq_ignore_ascii_case("MARKER");
        let words = self.uncommented(words, 3);
        match *words {
            [.., marker, kind] if !kind.ends_with(|c: char| c.is_ascii_digit() || c == '.') && is_marker(marker) => {
                self.marker(kind)
            }
            [name, row, value] => {
                self.enter(name);
                self.entry(row, value)
            }
            [name, row, value, next_row, next_value] => {
                self.enter(name);
                self.entry(row, value)?;
                self.entry(next_row, next_value)
            }
            _ => Err(self.draft.fault("a line of COLUMNS has a column, then one or two rows each with its value")),
        }
    }

    fn marker(&mut self, kind: &str) -> Result<(), FileFault> {
        self.in_integers = match in_capitals(kind.trim_matches(['\'', '"'])).as_str() {
            "INTORG" => true,
            "INTEND" => false,
            "SOSORG" | "SOSEND" => return Err(self.draft.outside_lp("special ordered sets (SOS)")),
            _ => return Err(self.draft.fault(format!("a marker is INTORG or INTEND, not {}", quoted(kind)))),
        };
        Ok(())
    }

    /// Makes `name` the column being read.
    #[inline]
    fn enter(&mut self, name: &'a str) {
        if name != self.column.0 {
            let count = self.draft.columns.len();
            self.column = (name, self.draft.column(name));
            self.draft.columns[self.column.1].is_integer |= self.in_integers;
            self.costed.resize(self.draft.columns.len(), false);
            if self.column.1 < count {
                self.draft.warn("the lines of a column are apart; they are read as one column");
                self.filled.get_or_insert_with(|| self.entries.iter().map(|entry| (entry.0, entry.1)).collect());
            }
        }
    }

    #[inline]
    fn entry(&mut self, row_name: &str, value: &str) -> Result<(), FileFault> {
        let (row, value, (name, column)) = (self.row_number(row_name)?, self.draft.finite(value)?, self.column);
        let is_repeat = if row == OBJECTIVE {
            self.draft.columns[column].cost = value;
            std::mem::replace(&mut self.costed[column], true)
        } else {
            let was_last = std::mem::replace(&mut self.last_columns[row], column) == column;
            self.entries.push((row, column, value));
            self.filled.as_mut().map_or(was_last, |filled| !filled.insert((row, column)))
        };
        if is_repeat {
            return Err(self.draft.fault(format!(
                "the column {} has two values in row {}",
                quoted(name),
                quoted(row_name)
            )));
        }
        Ok(())
    }

    /// Whether a line belongs to its section's first set, which is the one that is read. A line that names no set does.
    fn is_in_first_set(&mut self, set: Option<&'a str>) -> bool {
        let is_first = set.is_none_or(|set| *self.set.get_or_insert(set) == set);
        if !is_first {
            self.draft.warn("only the first set of RHS, RANGES or BOUNDS is read, and this line is in another");
        }
        is_first
    }

    fn side_line(&mut self, words: &[&'a str]) -> Result<(), FileFault> {
        let words = self.uncommented(words, 2);
        if words.len() > 5 {
            return Err(self
                .draft
                .fault("a line of RHS or RANGES has a set, then one or two rows each with its value"));
        }
        let (set, pairs) = words.split_at(words.len() % 2);
        let is_read = self.is_in_first_set(set.first().copied());
        for pair in pairs.chunks_exact(2) {
            let (row, value) = (self.row_number(pair[0])?, self.draft.extended(pair[1])?);
            if is_read && self.side(row, value)? {
                return Err(self.draft.fault(format!("the row {} has two values in this section", quoted(pair[0]))));
            }
        }
        Ok(())
    }

    /// Takes a value from RHS or RANGES, and tells whether the row had one already.
    fn side(&mut self, row: usize, value: Extended) -> Result<bool, FileFault> {
        let (is_range, line) = (self.section == Some(MpsSection::Ranges), self.draft.line);
        match self.sides.get_mut(row) {
            Some(sides) if sides.kind != RowKind::Free => {
                Ok(if is_range { &mut sides.range } else { &mut sides.side }.replace((value, line)).is_some())
            }
            None if !is_range => {
                let (Extended::Finite(value) | Extended::Conventional(value)) = value else {
                    return Err(self.draft.fault("the objective's constant is infinite"));
                };
                let rule = self.draft.options.objective_rhs;
                if rule.is_none() && !value.is_zero() {
                    self.draft.warn("the objective's right-hand side is read as minus its constant");
                }
                self.draft.constant = if rule == Some(ObjectiveRhs::Constant) { value } else { -value };
                Ok(std::mem::replace(&mut self.has_constant, true))
            }
            _ => {
                self.draft.warn("a value in RHS or RANGES has no effect on an N row");
                Ok(false)
            }
        }
    }

    fn bound(&mut self, words: &[&'a str]) -> Result<(), FileFault> {
        let (code, rest) = (words[0], &self.uncommented(words, 3)[1..]);
        let kind = <[u8; 2]>::try_from(code.as_bytes()).unwrap_or_default().map(|byte| byte.to_ascii_uppercase());
        let takes_value = match &kind {
            b"UP" | b"LO" | b"FX" | b"UI" | b"LI" => true,
            b"FR" | b"MI" | b"PL" | b"BV" => false,
            b"SC" | b"SI" => return Err(self.draft.outside_lp("semi-continuous columns")),
            _ => return Err(self.draft.fault(format!("{} is not a type of bound", quoted(code)))),
        };
        let is_known = |name| self.draft.column_numbers.get(name).is_some();
        // Where the type needs no value, two words are a set and a column, or else a column and an idle value.
        let has_no_set = |first: &'a str, second: &'a str| {
            !is_known(second) && self.set != Some(first) && (is_known(first) || second.parse::<f64>().is_ok())
        };
        let (set, name, value) = match *rest {
            [set, name, value] => (Some(set), name, value),
            [name, value] if takes_value || has_no_set(name, value) => (None, name, value),
            [set, name] => (Some(set), name, "0"),
            [name] if !takes_value => (None, name, "0"),
            _ => return Err(self.draft.fault("a line of BOUNDS has a type, a set, a column and a value")),
        };
        if set.is_none() && takes_value && !is_known(name) && is_known(value) {
            return Err(self.draft.fault(format!("the bound on {} has no value", quoted(value))));
        }
        let value = self.draft.extended(value)?;
        if !self.is_in_first_set(set) {
            return Ok(());
        }
        let (count, column) = (self.draft.columns.len(), self.draft.column(name));
        if column == count {
            self.draft.warnings.add_quoting(
                self.draft.line,
                "a name that is not in COLUMNS is read as a new column",
                name,
            );
        }
        let draft = &mut self.draft;
        draft.columns[column].is_integer |= matches!(&kind, b"UI" | b"LI" | b"BV");
        match &kind {
            b"UP" | b"UI" => draft.end(value, End::Upper).map(|value| draft.set_bound(column, End::Upper, value))?,
            b"LO" | b"LI" => draft.end(value, End::Lower).map(|value| draft.set_bound(column, End::Lower, value))?,
            b"FX" => draft.exactly(value).map(|value| draft.set_bounds(column, Bounds::equal(value)))?,
            b"FR" => draft.set_bounds(column, Bounds::FREE),
            b"MI" => draft.set_bound(column, End::Lower, None),
            b"PL" => draft.set_bound(column, End::Upper, None),
            _ => draft.set_bounds(column, Bounds::between(0, 1)),
        }
        Ok(())
    }

    fn finish(self) -> Result<Draft<'a>, FileFault> {
        let Self { mut draft, sides, has_objective, entries, .. } = self;
        draft.fill_rows(entries);
        let last_line = draft.line;
        if !has_objective && !draft.objective_name.is_empty() {
            return Err(draft.fault(format!("OBJNAME names {}, which is not an N row", quoted(draft.objective_name))));
        }
        for (row, sides) in sides.into_iter().enumerate() {
            keep_headroom(row);
            draft.rows[row].sides = sides.resolve(&mut draft)?;
        }
        for column in 0..draft.columns.len() {
            if draft.columns[column].is_integer {
                draft.default_to_binary(column, draft.columns[column].line);
            }
        }
        draft.settle_negative_uppers(NegativeUpper::FreesLower);
        draft.line = last_line;
        Ok(draft)
    }
}

impl Sides {
    fn resolve(self, draft: &mut Draft<'_>) -> Result<Bounds, FileFault> {
        let (side, line) = self.side.unwrap_or((Extended::Finite(Rational::ZERO), 0));
        draft.line = line;
        let Some((range, range_line)) = self.range else {
            return Ok(match self.kind {
                RowKind::Free => Bounds::FREE,
                RowKind::AtMost => Bounds { lower: None, upper: draft.end(side, End::Upper)? },
                RowKind::AtLeast => Bounds { lower: draft.end(side, End::Lower)?, upper: None },
                RowKind::Equal => Bounds::equal(draft.exactly(side)?),
            });
        };
        let side = draft.exactly(side)?;
        let reaches_down = self.kind == RowKind::AtMost || (self.kind == RowKind::Equal && range.is_negative());
        draft.line = range_line;
        let width = draft.end(if range.is_negative() { range.negated() } else { range }, End::Upper)?;
        Ok(match reaches_down {
            true => Bounds { lower: width.map(|width| &side - width), upper: Some(side) },
            false => Bounds { upper: width.map(|width| &side + width), lower: Some(side) },
        })
    }
}
