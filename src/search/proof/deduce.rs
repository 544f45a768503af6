//! From one step of a search to its lines of VIPR. Each is checked again on the way, in exact arithmetic.

use super::SplitCut;
use super::index::RecordSource;
use crate::arith::{Rational, Vector};
use crate::base::{Array, Error, Map, Result};
use crate::certificate::{Consequence, Disjunction, Domain, End, Tightening, halves};
use crate::formats::{DerivedLines, Inference, LeftSide, LineNumber, LineSense, TreeHead};
use crate::model::{Bounds, Row, Sense};
use crate::search::state::{Reason, Restriction, RowName};

/// A row that fixes many columns is split into this many parts, again and again, so that its lines are not quadratic.
const PARTS: usize = 4;
/// The oracle rows that are held in memory at most.
const CACHED_ROWS: usize = 4096;

type Multiples = Array<(LineNumber, Rational)>;

/// A row, with the line of each of its sides.
#[derive(Clone)]
pub(super) struct StatedRow(Row, [LineNumber; 2]);

/// A line that closes a node: it is false, or it says that the objective reaches the level to be proven.
#[derive(Clone, Copy)]
pub(super) struct Closing {
    pub line: LineNumber,
    pub is_false: bool,
}

/// One case of a split is closed, and the other is assumed from here on.
#[derive(Clone, Copy)]
pub(super) struct OpenCase {
    pub closed: Closing,
    /// That of the closed case, which comes first, and that of the other.
    pub assumptions: [LineNumber; 2],
}

/// The point to which [`Deducer::undo`] can return.
#[derive(Clone, Copy)]
pub(super) struct DeducerMark([usize; 2]);

pub(super) fn does_not_follow() -> Error {
    Error::Internal("a step of the search does not follow from those before it".into())
}

fn require(holds: bool) -> Result<()> {
    holds.then_some(()).ok_or_else(does_not_follow)
}

fn relation_of(end: End) -> LineSense {
    if end == End::Lower { LineSense::AtLeast } else { LineSense::AtMost }
}

fn sign_of(end: End) -> Rational {
    (end.inwards() as i64).into()
}

pub(super) struct Deducer<'a> {
    pub lines: DerivedLines,
    pub source: RecordSource<'a>,
    head: &'a TreeHead<'a>,
    pub domain: Domain,
    /// The line of each bound of the domain, and those that each change has replaced.
    bound_lines: Array<[LineNumber; 2]>,
    replaced: Array<LineNumber>,
    /// The cuts, and the rows of the branchings above, which are also listed in order.
    derived: Map<RowName, StatedRow>,
    branched: Array<(RowName, Option<StatedRow>)>,
    /// The place in the journal and the lines of each oracle row.
    assumed: Map<RowName, (u64, [LineNumber; 2])>,
    cache: Map<RowName, Row>,
    /// The objective of the minimisation, and the level that each leaf must prove for it.
    objective: Vector,
    level: Option<Rational>,
}

impl<'a> Deducer<'a> {
    pub fn new(
        head: &'a TreeHead<'a>,
        source: RecordSource<'a>,
        assumed: Map<RowName, (u64, [LineNumber; 2])>,
        level: Option<Rational>,
    ) -> Self {
        let model = &*head.model;
        let costs = Vector::from_entries((0..model.column_count()).map(|column| (column, model.cost_at(column))));
        Self {
            lines: DerivedLines::new(head.first_derived()),
            source,
            head,
            domain: Domain::new(model),
            bound_lines: head.bounds.clone(),
            replaced: Array::new(),
            derived: Map::default(),
            branched: Array::new(),
            assumed,
            cache: Map::default(),
            objective: if model.sense() == Sense::Minimize { costs } else { costs.negated() },
            level,
        }
    }

    pub fn mark(&self) -> DeducerMark {
        DeducerMark([self.domain.mark(), self.branched.len()])
    }

    pub fn undo(&mut self, DeducerMark([bounds, rows]): DeducerMark) {
        let changes = Array::from_iter(self.domain.changed_since(bounds));
        for ((column, end), line) in changes.into_iter().zip(self.replaced.drain(bounds..)).rev() {
            self.bound_lines[column][end as usize] = line;
        }
        self.domain.undo(bounds);
        for (name, before) in self.branched.drain(rows..).rev() {
            match before {
                Some(before) => self.derived.insert(name, before),
                None => self.derived.remove(&name),
            };
        }
    }

    fn row(&mut self, name: RowName) -> Result<StatedRow> {
        if let Some(index) = name.model_row() {
            let row = self.head.model.rows().get(index).ok_or_else(does_not_follow)?;
            return Ok(StatedRow(row.clone(), self.head.sides[index]));
        }
        let Some(&(place, lines)) = self.assumed.get(&name) else {
            return self.derived.get(&name).cloned().ok_or_else(does_not_follow);
        };
        if !self.cache.contains_key(&name) {
            if self.cache.len() == CACHED_ROWS {
                self.cache.clear();
            }
            self.cache.insert(name, self.source.oracle_row(place)?.row.clone());
        }
        Ok(StatedRow(self.cache[&name].clone(), lines))
    }

    fn rows(&mut self, names: &[RowName]) -> Result<Array<StatedRow>> {
        names.iter().map(|&name| self.row(name)).collect()
    }

    fn state_bound(&mut self, new: &Tightening, inference: Inference<'_>) -> Result<LineNumber> {
        let line = self.lines.derive(LeftSide::Column(new.column), relation_of(new.end), &new.value, inference)?;
        if self.domain.tighten(new) {
            self.replaced.push(std::mem::replace(&mut self.bound_lines[new.column][new.end as usize], line));
        }
        Ok(line)
    }

    /// For a row with one side.
    fn state_row(&mut self, row: &Row, inference: Inference<'_>) -> Result<StatedRow> {
        let sided = End::BOTH.into_iter().find_map(|end| Some((end, end.of(row.sides())?)));
        let (end, side) = sided.filter(|(end, _)| end.other().of(row.sides()).is_none()).ok_or_else(does_not_follow)?;
        let line = self.lines.derive(LeftSide::Form(&row.to_form()), relation_of(end), side, inference)?;
        Ok(StatedRow(row.clone(), [line; 2]))
    }

    pub fn assume(&mut self, restriction: &Restriction) -> Result<LineNumber> {
        match restriction {
            Restriction::Bound(new) => self.state_bound(new, Inference::Assumed),
            Restriction::Row(premise) => {
                let stated = self.state_row(&premise.row, Inference::Assumed)?;
                let line = stated.1[0];
                self.branched.push((premise.name, self.derived.insert(premise.name, stated)));
                Ok(line)
            }
        }
    }

    fn consequence(&self, rows: &[StatedRow], weights: &Vector) -> Result<Consequence> {
        let rows: Array<_> = rows.iter().map(|stated| &stated.0).collect();
        Consequence::new(&rows, weights, self.domain.len()).ok_or_else(does_not_follow)
    }

    /// The bound on `target·x` from `scale` times the weighted rows and from the bounds, with the multiples that show it.
    fn sum(
        &self,
        rows: &[StatedRow],
        weights: &Vector,
        scale: &Rational,
        target: &Vector,
    ) -> Result<(Rational, Multiples)> {
        let proven = self.consequence(rows, weights)?.bound_on(target, scale, &self.domain);
        let (bound, rest) = proven.ok_or_else(does_not_follow)?;
        let weighed = |lines: [LineNumber; 2], weight: Rational| (lines[usize::from(weight.sign().is_lt())], weight);
        let of_rows = weights.iter().map(|(at, weight)| weighed(rows[at].1, weight * scale));
        let mut multiples: Multiples =
            of_rows.chain(rest.iter().map(|(j, z)| weighed(self.bound_lines[j], z))).collect();
        // A row can be a bound's own line, and a checker may keep only one multiple of each line.
        multiples.sort_unstable_by_key(|multiple| multiple.0);
        let total = |run: &[(LineNumber, Rational)]| (run[0].0, run.iter().map(|multiple| &multiple.1).sum());
        if multiples.is_sorted_by(|a, b| a.0 < b.0) {
            return Ok((bound, multiples));
        }
        Ok((bound, multiples.chunk_by(|a, b| a.0 == b.0).map(total).collect()))
    }

    fn state_false(&mut self, inference: Inference<'_>) -> Result<Closing> {
        let line =
            self.lines.derive(LeftSide::Form(&Vector::default()), LineSense::AtLeast, &Rational::ONE, inference)?;
        Ok(Closing { line, is_false: true })
    }

    /// States that the minimisation's objective is at least `level`. The file has the model's own sense.
    fn state_level(&mut self, level: &Rational, inference: Inference<'_>) -> Result<Closing> {
        let line = match self.head.model.sense() {
            Sense::Minimize => self.lines.derive(LeftSide::Objective, LineSense::AtLeast, level, inference)?,
            Sense::Maximize => self.lines.derive(LeftSide::Objective, LineSense::AtMost, &-level, inference)?,
        };
        Ok(Closing { line, is_false: false })
    }

    /// 1 when minimising, and −1 when maximising.
    fn sense(&self) -> Rational {
        sign_of(End::least_for(self.head.model.sense() == Sense::Minimize))
    }

    fn close_by(&mut self, rows: &[StatedRow], weights: &Vector, is_farkas: bool) -> Result<Closing> {
        if is_farkas {
            let (bound, multiples) = self.sum(rows, weights, &Rational::ONE, &Vector::default())?;
            return require(bound.sign().is_gt()).and_then(|()| self.state_false(Inference::Sum(&multiples)));
        }
        let (bound, mut multiples) = self.sum(rows, weights, &Rational::ONE, &self.objective)?;
        let level = self.level.clone().filter(|level| *level <= bound).ok_or_else(does_not_follow)?;
        if self.head.model.sense() == Sense::Maximize {
            multiples.iter_mut().for_each(|multiple| multiple.1 = -&multiple.1);
        }
        self.state_level(&level, Inference::Sum(&multiples))
    }

    pub fn close(&mut self, reason: &Reason) -> Result<Closing> {
        let rows = self.rows(&reason.rows)?;
        self.close_by(&rows, &reason.weights, reason.is_farkas)
    }

    fn close_crossed(&mut self, sides: &Bounds, [lower, upper]: [LineNumber; 2]) -> Result<Closing> {
        require(sides.is_crossed())?;
        self.state_false(Inference::Sum(&[(lower, Rational::ONE), (upper, -Rational::ONE)]))
    }

    pub fn close_crossed_column(&mut self, column: usize) -> Result<Closing> {
        self.close_crossed(&self.domain.bounds(column), self.bound_lines[column])
    }

    pub fn close_crossed_row(&mut self, name: RowName) -> Result<Closing> {
        let StatedRow(row, lines) = self.row(name)?;
        self.close_crossed(row.sides(), lines)
    }

    /// Discharges both assumptions of a split, now that its second case is closed too.
    pub fn join(&mut self, OpenCase { closed, assumptions }: OpenCase, second: Closing) -> Result<Closing> {
        let cases = Inference::Cases([[closed.line, assumptions[0]], [second.line, assumptions[1]]]);
        let joined = match self.level.clone().filter(|_| !(closed.is_false && second.is_false)) {
            Some(level) => self.state_level(&level, cases)?,
            None => self.state_false(cases)?,
        };
        self.lines.release(assumptions[0], joined.line).map(|()| joined)
    }

    /// From the level that the tree has proven to the next multiple of `step`, which is `goal`.
    pub fn round_level(&mut self, proven: Closing, step: &Rational, goal: &Rational) -> Result<()> {
        let (per_step, sense) = (Rational::ONE / step, self.sense());
        let (integer, fixed): (Array<_>, Array<_>) =
            self.objective.iter().partition(|term| self.domain.is_integer(term.0));
        // The one column that may have a cost and be no integer is that of the constant, which is fixed at 1.
        let constant: Rational = fixed.iter().map(|term| &term.1).sum();
        let constant_line =
            |scale: &Rational| Array::from_iter(fixed.iter().map(|(j, c)| (self.head.bounds[*j][0], c * scale)));
        let steps = Vector::from_entries(integer.iter().map(|(column, cost)| (*column, cost * &per_step)));
        let least = ((self.level.clone().ok_or_else(does_not_follow)? - &constant) * &per_step).ceil();
        require(self.domain.is_integral(&steps) && &least * step + constant >= *goal)?;
        let (mut down, mut up) = (constant_line(&-&per_step), constant_line(&sense));
        down.push((proven.line, per_step * &sense));
        let rounded =
            self.lines.derive(LeftSide::Form(&steps), LineSense::AtLeast, &least, Inference::RoundedSum(&down))?;
        up.push((rounded, step * sense));
        self.state_level(goal, Inference::Sum(&up)).map(drop)
    }

    pub fn round(&mut self, column: usize, end: End) -> Result<()> {
        let Some(new) = self.domain.rounding(column, end) else { return Ok(()) };
        let multiple = [(self.bound_lines[column][end as usize], Rational::ONE)];
        self.state_bound(&new, Inference::RoundedSum(&multiple)).map(drop)
    }

    pub fn propagate(&mut self, name: RowName, side: End, bounds: &[Tightening]) -> Result<()> {
        let row = self.row(name)?;
        self.imply(&row, side, &Array::from_iter(bounds.iter().filter(|new| self.domain.is_news(new)).cloned()))
    }

    /// Derives bounds from one side of a row.
    fn imply(&mut self, row: &StatedRow, side: End, bounds: &[Tightening]) -> Result<()> {
        let (rows, weight) = (std::slice::from_ref(row), Vector::from_dense([sign_of(side)]));
        if bounds.len() > PARTS {
            for part in bounds.chunks(bounds.len().div_ceil(PARTS)) {
                let mut terms = Array::from_iter(
                    part.iter().map(|new| (new.column, row.0.coefficient(new.column) * sign_of(side))),
                );
                terms.sort_unstable_by_key(|term| term.0);
                terms.dedup_by_key(|term| term.0);
                let form = Vector::from_entries(terms);
                let (least, multiples) = self.sum(rows, &weight, &Rational::ONE, &form)?;
                let shorter =
                    self.state_row(&Row::from_form(&form, Bounds::at_least(least))?, Inference::Sum(&multiples))?;
                self.imply(&shorter, End::Lower, part)?;
            }
            return Ok(());
        }
        for new in bounds {
            let (sign, coefficient) = (sign_of(new.end), row.0.coefficient(new.column).abs());
            let scale = Rational::ONE.checked_div(&coefficient).map_err(|_| does_not_follow())?;
            let (least, mut multiples) =
                self.sum(rows, &weight, &scale, &Vector::from_entries([(new.column, sign.clone())]))?;
            multiples.iter_mut().for_each(|multiple| multiple.1 *= &sign);
            let rounds = self.domain.is_integer(new.column);
            require(if rounds { least.ceil() } else { least } >= &new.value * sign)?;
            self.state_bound(new, if rounds { Inference::RoundedSum(&multiples) } else { Inference::Sum(&multiples) })?;
        }
        Ok(())
    }

    /// Closes the case that a column is outside its new bound, and assumes the bound. Columns that are fixed where they
    /// stood make one case together, since each case takes a line as long as the objective.
    pub fn refute(&mut self, reason: &Reason, bounds: &[Tightening]) -> Result<Array<OpenCase>> {
        let (rows, mut cases) = (self.rows(&reason.rows)?, Array::new());
        let stays = |new: &&Tightening| {
            let from = self.domain.get(new.column, new.end.other());
            from.is_some_and(|from| !new.end.is_tighter(&from, &new.value)) && bounds.len() > 1
        };
        let (fixed, narrowed): (Array<_>, Array<_>) =
            bounds.iter().filter(|new| self.domain.is_news(new)).partition(stays);
        if !fixed.is_empty() {
            cases.push(self.refute_together(reason, &rows, fixed.into_iter().cloned().collect())?);
        }
        for new in narrowed {
            let both = Restriction::Bound(new.clone()).with_complement(&self.domain);
            let ([inside, outside], mark) = (both.ok_or_else(does_not_follow)?, self.mark());
            let first = self.assume(&outside)?;
            let closed = self.close_by(&rows, &reason.weights, reason.is_farkas)?;
            self.undo(mark);
            cases.push(OpenCase { closed, assumptions: [first, self.assume(&inside)?] });
        }
        Ok(cases)
    }

    /// Splits on the sum of the steps by which the columns leave their bounds.
    fn refute_together(&mut self, reason: &Reason, rows: &[StatedRow], fixed: Array<Tightening>) -> Result<OpenCase> {
        let terms = fixed.iter().map(|new| (new.column, -sign_of(new.end)));
        let side: Rational = fixed.iter().map(|new| -sign_of(new.end) * &new.value).sum();
        let [inside, outside] =
            halves(&Row::new(terms, Bounds::at_most(side))?, &self.domain).ok_or_else(does_not_follow)?;
        let costs = if reason.is_farkas { &Vector::default() } else { &self.objective };
        let reduced = costs.plus_multiple(&-Rational::ONE, self.consequence(rows, &reason.weights)?.form());
        let rate = fixed.iter().map(|new| reduced.get(new.column).abs()).min().unwrap_or_default();
        let weights = reason.weights.plus_multiple(&rate, &Vector::from_entries([(rows.len(), Rational::ONE)]));
        let outside = self.state_row(&outside, Inference::Assumed)?;
        let first = outside.1[0];
        let closed =
            self.close_by(&Array::from_iter(rows.iter().cloned().chain([outside])), &weights, reason.is_farkas)?;
        let inside = self.state_row(&inside, Inference::Assumed)?;
        self.imply(&inside, End::Upper, &fixed)?;
        Ok(OpenCase { closed, assumptions: [first, inside.1[0]] })
    }

    /// Of a cut that was found twice, the first proof stands. The rows of the second may have been left out as unused.
    pub fn cut(&mut self, SplitCut { cut, split, rows, weights, scale }: &SplitCut) -> Result<()> {
        if self.derived.contains_key(&cut.name) {
            return Ok(());
        }
        let (mut rows, form, first) = (self.rows(rows)?, cut.row.to_form(), self.lines.next());
        let plain: Array<_> = rows.iter().map(|stated| &stated.0).collect();
        let proven = Disjunction::new(split, &plain, weights, &self.domain);
        let least = proven.and_then(|proven| proven.bound_on(&form, scale, &self.domain));
        require(cut.row.sides().lower.is_some() && least >= cut.row.sides().lower)?;
        let mut cases = [[0; 2]; 2];
        for (case, half) in halves(split, &self.domain).ok_or_else(does_not_follow)?.iter().enumerate() {
            rows.push(self.state_row(half, Inference::Assumed)?);
            let multiples = self.sum(&rows, &weights[case], scale, &form)?.1;
            let rounds = self.domain.is_integral(&form);
            let inference = if rounds { Inference::RoundedSum(&multiples) } else { Inference::Sum(&multiples) };
            cases[case] = [self.state_row(&cut.row, inference)?.1[0], rows.pop().map_or(0, |half| half.1[0])];
        }
        let stated = self.state_row(&cut.row, Inference::Cases(cases))?;
        self.lines.release(first, stated.1[0])?;
        self.derived.insert(cut.name, stated);
        Ok(())
    }
}
