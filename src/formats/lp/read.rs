//! Reading LP format by recursive descent, without the recursion.

use super::keywords::{self, LpSection};
use super::tokens::{LpToken, Relation, TokenKind, Tokens};
use crate::arith::Rational;
use crate::base::{Array, keep_headroom};
use crate::formats::draft::{Draft, DraftRow, End};
use crate::formats::fault::{FileFault, quoted};
use crate::formats::model_file::{Format, ModelFile, ReadOptions};
use crate::formats::number::{Extended, is_infinity};
use crate::model::{Bounds, MAX_NUMBER_BITS};

/// The comment in which CPLEX and others keep the model's name.
pub(super) const NAME_COMMENT: &str = "\\Problem name:";

/// A linear expression: terms on distinct columns, and a constant.
#[derive(Default)]
struct Expression {
    terms: Array<(usize, Rational)>,
    constant: Rational,
}

struct LpReader<'a> {
    draft: Draft<'a>,
    tokens: Tokens<'a>,
    /// For each column, its place in the last expression that held it.
    places: Array<usize>,
    /// The binary columns, each with its line.
    binaries: Array<(usize, usize)>,
}

pub(in crate::formats) fn read(text: &str, options: &ReadOptions) -> Result<ModelFile, FileFault> {
    let mut reader = LpReader {
        draft: Draft::new(options),
        tokens: Tokens::new(text),
        places: Array::new(),
        binaries: Array::new(),
    };
    let mut comments = text.lines().take_while(|line| line.is_empty() || line.starts_with('\\'));
    reader.draft.name = comments.find_map(|line| line.strip_prefix(NAME_COMMENT)).unwrap_or_default().trim_ascii();
    reader.objective()?;
    reader.sections()?;
    reader.finish().finish(Format::Lp)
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
        match found.text {
            "" => self.draft.fault(format!("the file ends before End: expected {wanted}")),
            "[" | "]" | "^" | "*" | "²" => self.draft.outside_lp("quadratic terms"),
            "->" => self.draft.outside_lp("indicator constraints"),
            "::" => self.draft.outside_lp("special ordered sets (SOS)"),
            text => self.draft.fault(format!("expected {wanted}, not {}", quoted(text))),
        }
    }

    /// Takes `name:`, if it comes next. Only a colon shows that a word is a label, so it may start with a digit.
    fn label(&mut self) -> &'a str {
        let is_word = matches!(self.tokens.next.kind, TokenKind::Name | TokenKind::Number);
        if !is_word || self.tokens.skipped().next.kind != TokenKind::Colon {
            return "";
        }
        let label = self.take().text;
        self.take();
        label
    }

    fn objective(&mut self) -> Result<(), FileFault> {
        if keywords::is_problem(self.tokens.next.text) {
            self.take();
            if keywords::sense(self.tokens.next.text).is_none() {
                self.draft.name = self.take().text;
            }
        }
        self.draft.sense =
            keywords::sense(self.tokens.next.text).ok_or_else(|| self.expected("Minimize or Maximize"))?;
        self.take();
        if self.tokens.next.text.eq_ignore_ascii_case("multi") && self.tokens.skipped().next.kind == TokenKind::Minus {
            return Err(self.draft.outside_lp("multiple objectives"));
        }
        if keywords::section(self.tokens, false).is_none() {
            self.draft.objective_name = self.label();
        }
        if keywords::section(self.tokens, false).is_none() {
            let Expression { terms, constant } = self.expression()?;
            self.draft.constant = constant;
            terms.into_iter().for_each(|(column, cost)| self.draft.columns[column].cost = cost);
        }
        Ok(())
    }

    fn sections(&mut self) -> Result<(), FileFault> {
        let mut current = None;
        while current != Some(LpSection::End) {
            let is_in_list = matches!(current, Some(LpSection::Integers | LpSection::Binaries));
            let opening = keywords::section(self.tokens, current.is_none());
            if let Some((section, after)) = opening.filter(|_| self.tokens.next.starts_line || !is_in_list) {
                let keyword = self.take();
                if self.draft.column_numbers.get(keyword.text).is_some() {
                    self.draft.warn("a word that also names a column is read as the keyword of a section");
                }
                (current, self.tokens) = (Some(section), after);
                continue;
            }
            match current {
                _ if self.tokens.next.kind == TokenKind::EndOfFile => return Err(self.expected("more of the model")),
                Some(LpSection::Rows) => self.row()?,
                Some(LpSection::LazyRows) => {
                    self.row()?;
                    self.draft.warn("lazy constraints are read as ordinary rows");
                }
                Some(LpSection::Bounds) => self.bound()?,
                Some(LpSection::Integers | LpSection::Binaries) => {
                    let column = self.declared_column()?;
                    self.draft.columns[column].is_integer = true;
                    self.binaries.extend((current == Some(LpSection::Binaries)).then_some((column, self.draft.line)));
                }
                // Some programs write the keyword of an empty section, so only an entry is refused.
                Some(LpSection::Outside(feature)) => {
                    self.take();
                    return Err(self.draft.outside_lp(feature));
                }
                Some(LpSection::End) | None => return Err(self.expected("a sign or Subject To")),
            }
        }
        if self.tokens.next.kind != TokenKind::EndOfFile {
            self.draft.warnings.add(self.tokens.next.line, "the text after End is not read");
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

    fn column(&mut self) -> Result<usize, FileFault> {
        let name = self.take_if(TokenKind::Name).ok_or_else(|| self.expected("a column"))?.text;
        if is_infinity(name) {
            return Err(self.draft.fault("an infinity is allowed only as a bound or a side"));
        }
        let column = self.draft.column(name);
        if column == self.places.len() {
            self.places.push(0);
            if name.rsplit_once('/').is_some_and(|(_, divisor)| divisor.parse::<u64>().is_ok()) {
                self.draft.warn("a word such as x/2 is read as a name; half of x is written 1/2 x");
            }
        }
        Ok(column)
    }

    /// A column that should be known by now.
    fn declared_column(&mut self) -> Result<usize, FileFault> {
        let (count, column) = (self.places.len(), self.column()?);
        if column == count {
            self.draft.warn("a name that is in no row and not in the objective is read as a new column");
        }
        Ok(column)
    }

    fn expression(&mut self) -> Result<Expression, FileFault> {
        let mut expression = Expression::default();
        loop {
            let negative = self.signs();
            let number = self.take_if(TokenKind::Number).map(|number| self.draft.finite(number.text)).transpose()?;
            let next = self.tokens.next;
            let is_column = match (&number, next.kind) {
                (None, TokenKind::Name) => true,
                (None, _) => return Err(self.expected("a number or a column")),
                (Some(_), TokenKind::Name) => !next.starts_line || keywords::section(self.tokens, true).is_none(),
                (Some(_), _) => self.take_if(TokenKind::Times).is_some(),
            };
            let value = number.unwrap_or(Rational::ONE);
            let sum = if is_column { self.coefficient(&mut expression.terms)? } else { &mut expression.constant };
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
    fn coefficient<'t>(&mut self, terms: &'t mut Array<(usize, Rational)>) -> Result<&'t mut Rational, FileFault> {
        let column = self.column()?;
        if terms.get(self.places[column]).is_some_and(|term| term.0 == column) {
            self.draft.warn("a column appears twice in one expression; its coefficients are added");
        } else {
            self.places[column] = terms.len();
            terms.push((column, Rational::ZERO));
        }
        Ok(&mut terms[self.places[column]].1)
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
        let (line, name, left) = (self.tokens.next.line, self.label(), self.left_limit()?);
        let Expression { terms, constant } = self.expression()?;
        let [lower, upper] = self.ends(left)?.map(|end| end.flatten().map(|side| side - &constant));
        self.draft.rows.push(DraftRow { name, terms, sides: Bounds { lower, upper }, line });
        self.end_of_statement()
    }

    fn bound(&mut self) -> Result<(), FileFault> {
        let (left, column) = (self.left_limit()?, self.declared_column()?);
        let ends = if left.is_none() && keywords::is_free(self.tokens.next.text) {
            self.take();
            [Some(None), Some(None)]
        } else {
            self.ends(left)?
        };
        for (end, value) in [End::Lower, End::Upper].into_iter().zip(ends) {
            value.into_iter().for_each(|value| self.draft.set_bound(column, end, value));
        }
        self.end_of_statement()
    }

    fn finish(self) -> Draft<'a> {
        let Self { mut draft, binaries, .. } = self;
        for (column, line) in binaries {
            let bounds = &mut draft.columns[column].bounds;
            bounds.lower = bounds.lower.take().max(Some(Rational::ZERO));
            bounds.upper = Some(bounds.upper.take().map_or(Rational::ONE, |upper| upper.min(Rational::ONE)));
            if *bounds != Bounds::between(0, 1) {
                draft.warnings.add(line, "a binary column keeps the bounds that are tighter than 0 and 1");
            }
        }
        for column in draft.columns.iter().filter(|column| column.bound_lines[0] == 0 && column.bounds.is_crossed()) {
            draft.warnings.add(column.bound_lines[1], "a negative upper bound leaves the lower bound at 0");
        }
        draft
    }
}
