//! The derived constraints of a VIPR file, which wait on disk until their number is known.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use crate::arith::{Rational, Vector};
use crate::base::{Array, Result, Spool};

/// The place of a constraint in the file, counted from 0.
pub(crate) type LineNumber = u64;

/// Stands for the last use of a constraint until that is known. Any number fits in its place.
const KEPT: &str = "-1          ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineSense {
    AtLeast,
    AtMost,
}

/// The left side of a constraint.
#[derive(Clone, Copy)]
pub(crate) enum LeftSide<'a> {
    Objective,
    Column(usize),
    Form(&'a Vector),
}

pub(crate) enum Inference<'a> {
    Assumed,
    Sum(&'a [(LineNumber, Rational)]),
    RoundedSum(&'a [(LineNumber, Rational)]),
    /// Two cases, each a conclusion with the assumption that it rests on.
    Cases([[LineNumber; 2]; 2]),
}

#[derive(Default)]
struct LineText(Array<u8>);

impl fmt::Write for LineText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.extend_from_slice(text.as_bytes());
        Ok(())
    }
}

pub(crate) struct DerivedLines {
    body: Spool,
    first: LineNumber,
    next: LineNumber,
    /// The constraints that may still be used, in order, each with the place of its last use in the body.
    live: Array<(LineNumber, u64)>,
    text: LineText,
}

impl DerivedLines {
    /// After `first` constraints that are given.
    pub fn new(first: LineNumber) -> Self {
        Self { body: Spool::default(), first, next: first, live: Array::new(), text: LineText::default() }
    }

    /// The number that the next constraint gets.
    pub fn next(&self) -> LineNumber {
        self.next
    }

    fn spell(&mut self, left: LeftSide<'_>, inference: &Inference<'_>) -> fmt::Result {
        let text = &mut self.text;
        match left {
            LeftSide::Objective => write!(text, "OBJ")?,
            LeftSide::Column(column) => write!(text, "1 {column} 1")?,
            LeftSide::Form(form) => {
                write!(text, "{}", form.indices().len())?;
                form.iter().try_for_each(|(column, value)| write!(text, " {column} {value}"))?;
            }
        }
        match inference {
            Inference::Assumed => write!(text, " {{ asm")?,
            Inference::Cases([[a, b], [c, d]]) => write!(text, " {{ uns {a} {b} {c} {d}")?,
            Inference::Sum(terms) | Inference::RoundedSum(terms) => {
                let rule = if matches!(inference, Inference::Sum(_)) { "lin" } else { "rnd" };
                write!(text, " {{ {rule} {}", terms.len())?;
                terms.iter().try_for_each(|(line, multiplier)| write!(text, " {line} {multiplier}"))?;
            }
        }
        writeln!(text, " }} {KEPT}")
    }

    pub fn derive(
        &mut self,
        left: LeftSide<'_>,
        relation: LineSense,
        side: &Rational,
        inference: Inference<'_>,
    ) -> Result<LineNumber> {
        let (number, sense) = (self.next, if relation == LineSense::AtLeast { 'G' } else { 'L' });
        self.text.0.clear();
        let spelled = write!(self.text, "d{number} {sense} {side} ").and_then(|()| self.spell(left, &inference));
        spelled.expect("the text takes all that it is given");
        self.body.append(&self.text.0)?;
        self.live.push((number, self.body.len() - KEPT.len() as u64 - 1));
        self.next += 1;
        Ok(number)
    }

    /// Says that no later constraint uses those from `first` on, but for the one that is `kept`.
    pub fn release(&mut self, first: LineNumber, kept: LineNumber) -> Result<()> {
        let (from, last) = (self.live.partition_point(|line| line.0 < first), format!("{:<12}", self.next - 1));
        let mut spared = None;
        for (number, place) in self.live.drain(from..) {
            match number == kept {
                true => spared = Some((number, place)),
                false => self.body.write_at(place, last.as_bytes())?,
            }
        }
        self.live.extend(spared);
        Ok(())
    }

    /// Writes the last section of the file.
    pub fn write(mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "DER {}", self.next - self.first)?;
        self.body.copy_to(|part| out.write_all(part))
    }
}
