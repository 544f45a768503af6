//! Reading LP format by recursive descent, without the recursion.

use super::columns::Sightings;
use super::keywords::{self, LpSection};
use super::names::{self, NO_GROUPS};
use super::notes;
use super::tokens::{LpToken, Relation, TokenKind, Tokens, starts_name};
use crate::arith::Rational;
use crate::base::{Array, keep_headroom};
use crate::certificate::End;
use crate::formats::draft::{Draft, DraftRow};
use crate::formats::fault::{FileFault, quoted};
use crate::formats::model_file::{Format, ModelFile, NegativeUpper, ReadOptions};
use crate::formats::number::{Extended, is_infinity};
use crate::model::{Bounds, MAX_NUMBER_BITS};

/// How the comment starts in which GLPK leaves the objective's constant. GLPK itself does not read it back.
const GLPK_CONSTANT: &str = "\\* constant term =";

/// A linear expression: terms on distinct columns, and a constant.
#[derive(Default)]
struct Expression {
    terms: Array<(usize, Rational)>,
    constant: Rational,
}

/// The keyword of the section being read.
#[derive(Clone, Copy)]
struct Heading<'a> {
    section: LpSection,
    keyword: &'a str,
    indent: usize,
    /// Whether some entry so far is indented further.
    has_indented_entry: bool,
}

impl Heading<'_> {
    fn opens_list(&self) -> bool {
        matches!(self.section, LpSection::Integers | LpSection::Binaries)
    }
}

struct LpReader<'a> {
    text: &'a str,
    draft: Draft<'a>,
    tokens: Tokens<'a>,
    sightings: Sightings<'a>,
    /// Whether the file opens as QSopt's do. That program gives columns the default bounds of MPS.
    is_qsopts: bool,
    /// The binary columns, each with its line.
    binaries: Array<(usize, usize)>,
    /// The same for the integer columns that QSopt makes binary unless they have a bound.
    qsopt_integers: Array<(usize, usize)>,
    /// The column that our own writer has made of the objective's constant.
    constant_column: Option<usize>,
}

pub(in crate::formats) fn read(text: &str, options: &ReadOptions) -> Result<ModelFile, FileFault> {
    let fault = match read_as(text, options, true) {
        Err(fault) if fault.cause == NO_GROUPS && has_first_layout(text) => fault,
        result => return result.map(|(file, _)| file),
    };
    // Version 0.1.0 wrote names such as `(a` as they are, and every column in the objective. A person's group leaves
    // words with brackets that are in no objective, or the same words without them.
    let first = read_as(text, options, false).ok();
    first.filter(|(file, in_objective)| file.model.column_count() == *in_objective).map(|(file, _)| file).ok_or(fault)
}

/// Whether the lines are laid out as version 0.1.0 wrote them.
fn has_first_layout(text: &str) -> bool {
    let is_heading = |line: &str| ["Minimize", "Maximize", "Subject To", "Bounds", "General", "End"].contains(&line);
    let mut lines = text.lines().skip_while(|line| line.starts_with(notes::NAME));
    lines.clone().nth(1).is_some_and(|line| line.contains(": "))
        && lines.all(|line| line.starts_with(' ') || is_heading(line))
}

/// Gives the number of columns in the objective too.
fn read_as(text: &str, options: &ReadOptions, refuses_groups: bool) -> Result<(ModelFile, usize), FileFault> {
    let tokens = Tokens::new(text);
    let mut reader = LpReader {
        text,
        draft: Draft::new(options),
        tokens,
        sightings: Sightings::new(text, refuses_groups),
        is_qsopts: keywords::is_problem(tokens.next.text),
        binaries: Array::new(),
        qsopt_integers: Array::new(),
        constant_column: None,
    };
    let mut comments = text.lines().take_while(|line| line.is_empty() || line.starts_with('\\'));
    reader.draft.name = comments.find_map(|line| line.strip_prefix(notes::NAME)).unwrap_or_default().trim_ascii();
    reader.objective()?;
    let in_objective = reader.draft.columns.len();
    reader.sections()?;
    Ok((reader.finish()?.finish(Format::Lp)?, in_objective))
}

impl<'a> LpReader<'a> {
    fn take(&mut self) -> LpToken<'a> {
        self.draft.line = self.tokens.next.line;
        self.tokens.take()
    }

    fn take_if(&mut self, kind: TokenKind) -> Option<LpToken<'a>> {
        (self.tokens.next.kind == kind).then(|| self.take())
    }

    /// The fault of finding the next token in place of `wanted`.
    fn expected(&mut self, wanted: &str) -> FileFault {
        let found = self.take();
        let word = found.word(self.text);
        match found.text {
            "" => self.draft.fault(format!("the file ends before End: expected {wanted}")),
            text if self.sightings.suspects_group || text.starts_with(['(', ')']) => self.draft.fault(NO_GROUPS),
            "-" if word.starts_with(starts_name) && !word.ends_with('-') => self.draft.fault(names::why_no_name(word)),
            "[" | "]" | "^" | "*" | "²" => self.draft.outside_lp("quadratic terms"),
            "->" => self.draft.outside_lp("indicator constraints"),
            "::" => self.draft.outside_lp("special ordered sets (SOS)"),
            text => self.draft.fault(format!("expected {wanted}, not {}", quoted(text))),
        }
    }

    /// Fails if a number comes next that touches a name, where only a name can stand.
    fn refuse_leading_digit(&self) -> Result<(), FileFault> {
        let (number, name) = (self.tokens.next, self.tokens.skipped().next);
        if number.kind != TokenKind::Number || name.kind != TokenKind::Name || !number.touches(&name) {
            return Ok(());
        }
        Err(FileFault::new(
            number.line,
            names::why_no_name(&number.onward(self.text)[..number.text.len() + name.text.len()]),
        ))
    }

    /// Takes `name:`, if it comes next. Only a colon shows that a word is a label, so it may start with a digit or hold
    /// a sign.
    fn label(&mut self) -> &'a str {
        let first = self.tokens.next;
        if !matches!(first.kind, TokenKind::Name | TokenKind::Number) {
            return "";
        }
        let mut ahead = self.tokens.skipped();
        let word = if ahead.next.kind == TokenKind::Colon { first.text } else { first.word_onward(self.text) };
        while ahead.next.text.as_ptr() < word.as_bytes().as_ptr_range().end {
            ahead.take();
        }
        if ahead.next.kind != TokenKind::Colon {
            return "";
        }
        self.tokens = ahead;
        self.take();
        word
    }

    /// Whether a section opens where the objective's first term could stand. A word right before the keyword of the
    /// rows is that term, whatever it looks like.
    fn has_no_objective(&self) -> bool {
        let opens_rows = |after| keywords::section(after, true).is_some_and(|(next, _)| next == LpSection::Rows);
        keywords::section(self.tokens, false).is_some() && !opens_rows(self.tokens.skipped())
    }

    fn objective(&mut self) -> Result<(), FileFault> {
        if self.is_qsopts {
            self.take();
            if keywords::sense(self.tokens.next.text).is_none() {
                // The name is not that of a column, and may hold any sign.
                let name = self.tokens.next;
                self.draft.name = name.onward(self.text).split_ascii_whitespace().next().unwrap_or_default();
                let mut last = self.take();
                while self.tokens.next.kind != TokenKind::EndOfFile && last.touches(&self.tokens.next) {
                    last = self.take();
                }
            }
        }
        self.draft.sense =
            keywords::sense(self.tokens.next.text).ok_or_else(|| self.expected("Minimize or Maximize"))?;
        self.take();
        if self.tokens.next.text.eq_ignore_ascii_case("multi") && self.tokens.skipped().next.kind == TokenKind::Minus {
            return Err(self.draft.outside_lp("multiple objectives"));
        }
        if !self.has_no_objective() {
            self.draft.objective_name = self.label();
        }
        if !self.has_no_objective() {
            let Expression { terms, constant } = self.expression()?;
            self.draft.constant = constant;
            terms.into_iter().for_each(|(column, cost)| self.draft.columns[column].cost = cost);
        }
        let before = self.tokens.next.before(self.text).trim_ascii_end();
        if let Some(value) = before.rsplit('\n').next().and_then(|line| line.trim_ascii().strip_prefix(GLPK_CONSTANT)) {
            let message = "the objective is read without the constant that GLPK has left in a comment";
            let value = value.trim_end_matches(['*', '\\']).trim_ascii();
            self.draft.warnings.add_quoting(before.lines().count(), message, value);
        }
        Ok(())
    }

    /// Whether the keyword that comes next, in a list of columns, is the column of that name. The layout tells.
    fn is_listed_column(&mut self, heading: Heading<'a>, after: Tokens<'a>) -> bool {
        let word = self.tokens.next;
        if !word.starts_line {
            return true;
        }
        let is_one_word = self.tokens.skipped().next.text.as_ptr() == after.next.text.as_ptr();
        if !is_one_word || after.next.kind == TokenKind::EndOfFile || self.draft.column_numbers.get(word.text).is_none()
        {
            return false;
        }
        if word.indent(self.text) > heading.indent {
            return true;
        }
        let is_flush = !heading.has_indented_entry && after.next.indent(self.text) <= heading.indent;
        let is_column = is_flush && !keywords::look_alike(word.text, heading.keyword);
        if is_column {
            self.draft.warnings.add_quoting(
                word.line,
                "a word that could open a section is read as a column",
                word.text,
            );
        }
        is_column
    }

    /// Takes the keyword of a section, if one comes next.
    fn heading(&mut self, current: Option<Heading<'a>>) -> Option<Heading<'a>> {
        let (section, after) = keywords::section(self.tokens, current.is_none())?;
        if current.is_some_and(|heading| heading.opens_list() && self.is_listed_column(heading, after)) {
            return None;
        }
        let keyword = self.take();
        if self.draft.column_numbers.get(keyword.text).is_some() {
            self.draft.warn("a word that also names a column is read as the keyword of a section");
        }
        self.tokens = after;
        Some(Heading { section, keyword: keyword.text, indent: keyword.indent(self.text), has_indented_entry: false })
    }

    fn sections(&mut self) -> Result<(), FileFault> {
        let mut current: Option<Heading<'a>> = None;
        while current.is_none_or(|heading| heading.section != LpSection::End) {
            if let Some(heading) = self.heading(current) {
                current = Some(heading);
                continue;
            }
            if self.tokens.next.kind == TokenKind::EndOfFile {
                return Err(self.expected("more of the model"));
            }
            let Some(heading) = &mut current else { return Err(self.expected("a sign or Subject To")) };
            self.sightings.start_statement();
            match heading.section {
                LpSection::Rows => self.row()?,
                LpSection::LazyRows => {
                    self.row()?;
                    self.draft.warn("lazy constraints are read as ordinary rows");
                }
                LpSection::Bounds => self.bound()?,
                LpSection::Integers | LpSection::Binaries => self.listed_column(heading)?,
                // Some programs write the keyword of an empty section, so only an entry is refused.
                LpSection::Outside(feature) => {
                    self.take();
                    return Err(self.draft.outside_lp(feature));
                }
                LpSection::End => {}
            }
        }
        if self.tokens.next.kind != TokenKind::EndOfFile {
            self.draft.warnings.add(self.tokens.next.line, "the text after End is not read");
        }
        Ok(())
    }

    fn listed_column(&mut self, heading: &mut Heading<'a>) -> Result<(), FileFault> {
        heading.has_indented_entry |= self.tokens.next.indent(self.text) > heading.indent;
        let column = self.declared_column()?;
        self.draft.columns[column].is_integer = true;
        if heading.section == LpSection::Binaries {
            self.binaries.push((column, self.draft.line));
        } else if keywords::is_qsopts_integer(heading.keyword) {
            self.qsopt_integers.push((column, self.draft.line));
        }
        Ok(())
    }

    /// Takes any signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.tokens.next.kind, TokenKind::Plus | TokenKind::Minus) {
            negative ^= self.take().kind == TokenKind::Minus;
        }
        negative
    }

    /// Takes a column. `number` is its coefficient, if it has one.
    fn column(&mut self, number: Option<LpToken<'a>>) -> Result<usize, FileFault> {
        let Some(name) = self.take_if(TokenKind::Name) else {
            self.refuse_leading_digit()?;
            return Err(self.expected("a column"));
        };
        let digits = number.filter(|number| number.touches(&name)).map_or("", |number| number.text);
        self.sightings.meet(&mut self.draft, name, digits)
    }

    /// A column that should be known by now.
    fn declared_column(&mut self) -> Result<usize, FileFault> {
        let (count, column) = (self.draft.columns.len(), self.column(None)?);
        if column == count {
            self.draft.warn("a name that is in no row and not in the objective is read as a new column");
        }
        Ok(column)
    }

    fn expression(&mut self) -> Result<Expression, FileFault> {
        let mut expression = Expression::default();
        loop {
            let negative = self.signs();
            let number = self.take_if(TokenKind::Number);
            let value = number.map_or(Ok(Rational::ONE), |number| self.draft.finite(number.text))?;
            let next = self.tokens.next;
            let is_column = match (number, next.kind) {
                (None, TokenKind::Name) => true,
                (None, _) => return Err(self.expected("a number or a column")),
                (Some(_), TokenKind::Name) => !next.starts_line || keywords::section(self.tokens, true).is_none(),
                (Some(_), TokenKind::Number) => self.refuse_leading_digit().map(|()| false)?,
                (Some(_), _) => self.take_if(TokenKind::Times).is_some(),
            };
            let sum =
                if is_column { self.coefficient(number, &mut expression.terms)? } else { &mut expression.constant };
            let value = if negative { -value } else { value };
            *sum = if sum.is_zero() { value } else { &*sum + value };
            if sum.bits() > MAX_NUMBER_BITS {
                return Err(self.draft.fault(format!("a sum is past the limit of {MAX_NUMBER_BITS} bits")));
            }
            if !matches!(self.tokens.next.kind, TokenKind::Plus | TokenKind::Minus) {
                return Ok(expression);
            }
        }
    }

    /// Takes a column, and gives its coefficient so far.
    fn coefficient<'t>(
        &mut self,
        number: Option<LpToken<'a>>,
        terms: &'t mut Array<(usize, Rational)>,
    ) -> Result<&'t mut Rational, FileFault> {
        let column = self.column(number)?;
        let (sum, is_repeat) = self.sightings.coefficient(column, terms);
        if is_repeat {
            self.draft.warn("a column appears twice in one expression; its coefficients are added");
        }
        Ok(sum)
    }

    /// The token after the signed number or infinity that comes next, if one does.
    fn after_limit(&self) -> Option<LpToken<'a>> {
        let mut ahead = self.tokens;
        while matches!(ahead.next.kind, TokenKind::Plus | TokenKind::Minus) {
            ahead.take();
        }
        (ahead.next.kind == TokenKind::Number || is_infinity(ahead.next.text)).then(|| ahead.skipped().next)
    }

    /// A signed number or infinity.
    fn limit(&mut self) -> Result<Extended, FileFault> {
        let negative = self.signs();
        if self.tokens.next.kind != TokenKind::Number && !is_infinity(self.tokens.next.text) {
            return Err(self.expected("a number"));
        }
        let text = self.take().text;
        self.draft.extended(text).map(|value| if negative { value.negated() } else { value })
    }

    /// Takes a relation and the limit after it, if a relation comes next.
    fn right_limit(&mut self) -> Result<Option<(Relation, Extended)>, FileFault> {
        let TokenKind::Relation(relation) = self.tokens.next.kind else { return Ok(None) };
        self.take();
        Ok(Some((relation, self.limit()?)))
    }

    /// Takes a limit and the relation after it, if those come next and more follows than a last number.
    fn left_limit(&mut self) -> Result<Option<(Relation, Extended)>, FileFault> {
        let Some(LpToken { kind: TokenKind::Relation(relation), .. }) = self.after_limit() else { return Ok(None) };
        let (start, limit) = (self.tokens, self.limit()?);
        self.take();
        if self.after_limit().is_some_and(|token| token.starts_line) {
            self.tokens = start;
            return Ok(None);
        }
        Ok(Some((relation.mirrored(), limit)))
    }

    /// Takes what follows the middle of a row or a bound, and gives the ends that the whole of it sets.
    fn ends(&mut self, left: Option<(Relation, Extended)>) -> Result<[Option<Option<Rational>>; 2], FileFault> {
        let right = self.right_limit()?;
        if left.is_none() && right.is_none() {
            return Err(self.expected("a sign, <=, >= or ="));
        }
        let mut ends = [None, None];
        for (relation, limit) in left.into_iter().chain(right) {
            let given = match relation {
                Relation::AtLeast => [Some(self.draft.end(limit, End::Lower)?), None],
                Relation::AtMost => [None, Some(self.draft.end(limit, End::Upper)?)],
                Relation::Equal => {
                    self.draft.exactly(limit).map(|value| [Some(Some(value.clone())), Some(Some(value))])?
                }
            };
            for (end, given) in ends.iter_mut().zip(given).filter(|(_, given)| given.is_some()) {
                if std::mem::replace(end, given).is_some() {
                    return Err(self.draft.fault("the two relations of a range must be both <= or both >="));
                }
            }
        }
        Ok(ends)
    }

    /// Fails unless a line, a label or a section starts next. Otherwise the rest of `x <= 2 y` would start a new row.
    fn end_of_statement(&mut self) -> Result<(), FileFault> {
        let is_over = self.tokens.next.starts_line
            || self.tokens.skipped().next.kind == TokenKind::Colon
            || keywords::section(self.tokens, false).is_some();
        if is_over { Ok(()) } else { Err(self.expected("a new line, since only one number may follow the relation")) }
    }

    fn row(&mut self) -> Result<(), FileFault> {
        keep_headroom(self.draft.rows.len());
        let (first, name, left) = (self.tokens.next, self.label(), self.left_limit()?);
        // Several programs write a row with no entries as its label, its relation and its side.
        let is_empty = !name.is_empty() && left.is_none() && matches!(self.tokens.next.kind, TokenKind::Relation(_));
        let Expression { terms, constant } = if is_empty { Expression::default() } else { self.expression()? };
        let [lower, upper] = self.ends(left)?.map(|end| end.flatten().map(|side| side - &constant));
        self.draft.rows.push(DraftRow { name, terms, sides: Bounds { lower, upper }, line: first.line });
        if first.follows(notes::UPPER_SIDE, self.text) {
            notes::join_sides(&mut self.draft.rows);
        } else if first.follows(notes::FILLER, self.text) {
            notes::drop_filler(&mut self.draft.rows);
        }
        self.end_of_statement()
    }

    fn bound(&mut self) -> Result<(), FileFault> {
        let (first, left, column) = (self.tokens.next, self.left_limit()?, self.declared_column()?);
        let ends = if left.is_none() && keywords::is_free(self.tokens.next.text) {
            self.take();
            // This is how Cbc and Clp write, and read, a column with an upper bound alone.
            let keeps_upper = matches!(self.draft.columns[column].bound_lines, [0, upper] if upper > 0);
            if keeps_upper {
                self.draft.warn("a column that has an upper bound and is then called free keeps that bound");
            }
            [Some(None), (!keeps_upper).then_some(None)]
        } else {
            self.ends(left)?
        };
        for (end, value) in [End::Lower, End::Upper].into_iter().zip(ends) {
            value.into_iter().for_each(|value| self.draft.set_bound(column, end, value));
        }
        if first.follows(notes::CONSTANT, self.text) {
            self.constant_column = Some(column);
        }
        self.end_of_statement()
    }

    fn finish(self) -> Result<Draft<'a>, FileFault> {
        let Self { mut draft, is_qsopts, .. } = self;
        self.sightings.finish(&mut draft)?;
        for (column, line) in self.qsopt_integers {
            if is_qsopts {
                draft.default_to_binary(column, line);
            } else if draft.columns[column].bound_lines == [0, 0] {
                draft.warnings.add(line, "an Integer column with no bounds has no upper bound; for QSopt it is binary");
            }
        }
        draft.settle_negative_uppers(if is_qsopts { NegativeUpper::FreesLower } else { NegativeUpper::KeepsLower });
        for (column, line) in self.binaries {
            let bounds = &mut draft.columns[column].bounds;
            bounds.lower = bounds.lower.take().max(Some(Rational::ZERO));
            bounds.upper = Some(bounds.upper.take().map_or(Rational::ONE, |upper| upper.min(Rational::ONE)));
            if *bounds != Bounds::between(0, 1) {
                draft.warnings.add(line, "a binary column keeps the bounds that are tighter than 0 and 1");
            }
        }
        self.constant_column.into_iter().for_each(|column| notes::fold_constant(&mut draft, column));
        Ok(draft)
    }
}
