//! The one LP on which a thread solves all of its nodes, and the way from the root to the node that it holds.

use std::sync::Arc;

use super::book::RowBook;
use super::columns::ColumnMap;
use super::propagator::Propagator;
use super::{MatrixDoubles, NodePoint, Reach};
use crate::arith::Vector;
use crate::base::{Array, Error, Map, Result, Set};
use crate::certificate::{Domain, End, Multipliers, Tightening};
use crate::model::{Constraint, Model, RowId, RowIndex, RowKey, Scope, Sense, SparseBasis};
use crate::oracle::Callbacks;
use crate::search::proof::Piece;
use crate::search::state::{
    IntegerProgram, Link, Node, Premise, PremiseKind, Reason, Restriction, Root, Tree, WarmStart,
};
use crate::solver::Solver;

/// The marks of the domain and of the branching rows before a link.
type PathMark = (usize, usize);

#[derive(Debug)]
pub struct NodeLp {
    pub solver: Solver,
    pub columns: ColumnMap,
    may_narrow: bool,
    /// That of the node. Its mark 0 is the root's.
    pub domain: Domain,
    pub matrix: MatrixDoubles,
    /// A solver with the program's own bounds and rows, on which points from elsewhere are judged.
    pub(super) assessor: Option<Solver>,
    root: Arc<Root>,
    book: RowBook,
    /// The pooled rows below this id are part of the program.
    stated_below: RowId,
    propagator: Propagator,
    path: Array<(Arc<Link>, PathMark)>,
    /// Where the node's own restrictions begin.
    entry: PathMark,
    branch_rows: Array<Premise>,
    /// The solver has the bounds of the domain up to this mark, but for those of the `stale` columns.
    loaded: usize,
    stale: Array<u32>,
    /// The start that the solver's basis is, until the next solve.
    held: Option<Arc<WarmStart>>,
}

/// A copy of the solver with these rows, of which its own come first.
fn with_rows(stated: &Solver, rows: &[Premise]) -> Result<Solver> {
    let (mut solver, kept) =
        (stated.clone(), Set::from_iter(rows.iter().filter_map(|premise| premise.name.model_row())));
    let dropped = (0..stated.model().row_count()).filter(|row| !kept.contains(row)).map(RowIndex);
    solver.remove_rows(&Array::from_iter(dropped))?;
    solver.add_rows(Array::from_iter(rows[kept.len()..].iter().map(|premise| premise.row.clone())).into())?;
    Ok(solver)
}

impl NodeLp {
    pub fn new(program: &IntegerProgram, tree: &Tree) -> Result<Self> {
        // Oracles know the columns by their own numbers.
        let may_narrow = !tree.has_oracle() && !tree.has_pricer() && program.solver.pool().is_empty();
        Self::on(program, &tree.root, may_narrow)
    }

    fn on(program: &IntegerProgram, root: &Arc<Root>, may_narrow: bool) -> Result<Self> {
        let columns = if may_narrow { ColumnMap::new(&root.domain) } else { ColumnMap::default() };
        let solver = match columns.narrowed_model(program.model(), &root.domain, &root.rows)? {
            Some(model) => Solver::from(model),
            None => with_rows(&program.solver, &root.rows)?,
        };
        let stated = solver.pool().last().filter(|_| program.has_stated_pool());
        let mut lp = Self {
            stated_below: RowId(stated.map_or(0, |last| last.id.0 + 1)),
            solver,
            columns,
            may_narrow,
            domain: root.domain.clone(),
            matrix: MatrixDoubles::new(&root.rows, &root.domain),
            assessor: None,
            root: root.clone(),
            book: RowBook::default(),
            propagator: Propagator::default(),
            path: Array::new(),
            entry: (0, 0),
            branch_rows: Array::new(),
            loaded: 0,
            stale: (0..root.domain.len() as u32).collect(),
            held: None,
        };
        root.cuts.iter().try_for_each(|cut| lp.pool(cut).map(drop))?;
        Ok(lp)
    }

    /// An LP for a root with other rows, which starts from this one's basis and has its global rows.
    pub fn successor(&mut self, program: &IntegerProgram, root: &Arc<Root>) -> Result<Self> {
        let (mut next, mut start) = (Self::on(program, root, self.may_narrow)?, self.warm_start());
        let places: Map<_, _> = root.rows.iter().map(|premise| premise.name).zip(0..).collect();
        let moved = |&(place, status): &(u32, _)| Some((*places.get(&self.root.rows[place as usize].name)?, status));
        start.rows = start.rows.iter().filter_map(moved).collect();
        start.pooled.retain(|entry| entry.0.kind.scope() == Scope::Global);
        if !(start.columns.is_empty() && start.rows.is_empty()) {
            next.start_from(&start)?;
        }
        for id in self.pooled_ids(Scope::Global) {
            next.pool(&self.book.premise(&self.solver, id))?;
        }
        Ok(next)
    }

    /// Whether a successor would have far fewer columns. The LP must be at its root.
    pub fn is_too_wide(&self) -> bool {
        self.may_narrow && self.columns.is_too_wide(&self.domain)
    }

    /// A model with all columns under their own numbers, those that were priced included.
    pub fn whole_model<'a>(&'a self, program: &'a IntegerProgram) -> &'a Model {
        if self.columns.leaves_any_out() { program.model() } else { self.solver.model() }
    }

    /// The point of the last estimate.
    pub fn float_point(&self, level: f64) -> NodePoint {
        let (mut values, (support, own)) = (self.columns.origin(&self.domain), self.solver.float_point());
        support.iter().zip(own).for_each(|(&place, value)| values[self.columns.column(place as usize)] = value);
        NodePoint::of_floats(
            level,
            values,
            &self.domain,
            support.iter().map(|&place| self.columns.column(place as usize)),
        )
    }

    pub fn root(&self) -> &Arc<Root> {
        &self.root
    }

    pub fn pooled_ids(&self, scope: Scope) -> Array<RowId> {
        self.solver.pool().iter().filter(|pooled| pooled.scope == scope).map(|pooled| pooled.id).collect()
    }

    pub fn premise(&mut self, key: RowKey) -> Premise {
        match key {
            RowKey::Explicit(row) => self.root.rows[row.0].clone(),
            RowKey::Oracle(id) => self.book.premise(&self.solver, id),
        }
    }

    /// Pools a global row that has met all the columns, unless it is there.
    pub fn pool(&mut self, premise: &Premise) -> Result<RowId> {
        self.book
            .id(premise)
            .map_or_else(|| self.book.pool(&mut self.solver, premise, self.columns.narrowed(&premise.row)?), Ok)
    }

    /// The solver's multipliers, for a proof.
    pub fn reason(&mut self, multipliers: &Multipliers, is_farkas: bool, piece: &mut Piece) -> Reason {
        let is_negated = !is_farkas && self.solver.model().sense() == Sense::Maximize;
        let weights = multipliers.numerators().map(|(_, y)| if is_negated { -y } else { y.clone() });
        let weights = Vector::from_numerators(weights.enumerate(), multipliers.denominator().clone());
        let rows = multipliers.keys().iter().map(|&key| piece.name_of(&self.premise(key))).collect();
        Reason { rows, weights, is_farkas }
    }

    pub(super) fn propagate(&mut self, mark: usize, reach: Reach, piece: &mut Piece) -> bool {
        self.propagator.run(&self.root.rows, &self.matrix, &mut self.domain, (mark, reach), piece)
    }

    pub fn undo(&mut self, mark: usize) {
        if mark < self.loaded {
            let changes = self.domain.changed_since(mark).take(self.loaded - mark);
            self.stale.extend(changes.map(|change| change.0 as u32));
            self.loaded = mark;
        }
        self.domain.undo(mark);
    }

    /// Gives the solver the bounds of the domain.
    pub fn load_bounds(&mut self) {
        self.stale.extend(self.domain.changed_since(self.loaded).map(|change| change.0 as u32));
        self.loaded = self.domain.mark();
        if !self.stale.is_empty() {
            self.stale.sort_unstable();
            self.stale.dedup();
            let placed =
                |&column: &u32| Some((self.columns.place(column as usize)?, self.domain.bounds(column as usize)));
            self.solver.put_bounds(self.stale.iter().filter_map(placed));
            self.stale.clear();
        }
    }

    fn return_to(&mut self, (bounds, rows): PathMark) {
        self.undo(bounds);
        self.branch_rows.truncate(rows);
    }

    fn apply(&mut self, restriction: &Restriction) {
        match restriction {
            Restriction::Bound(new) => _ = self.domain.tighten(new),
            Restriction::Row(premise) => self.branch_rows.push(premise.clone()),
        }
    }

    fn mark(&self) -> PathMark {
        (self.domain.mark(), self.branch_rows.len())
    }

    /// Moves to a root with the same rows and no wider bounds.
    pub fn enter_root(&mut self, root: &Arc<Root>) {
        self.return_to((0, 0));
        (self.entry, self.held) = ((0, 0), None);
        self.path.clear();
        self.drop_local_rows();
        if !Arc::ptr_eq(root, &self.root) {
            for (column, end) in (0..root.domain.len()).flat_map(|column| End::BOTH.map(|end| (column, end))) {
                root.domain
                    .get(column, end)
                    .inspect(|value| _ = self.domain.tighten(&Tightening { column, end, value: value.clone() }));
            }
            self.settle();
            self.root = root.clone();
        }
    }

    fn settle(&mut self) {
        self.load_bounds();
        self.domain.settle();
        self.loaded = 0;
    }

    /// Makes the present bounds those of the root, as `make` gives it from them. Its rows must be the same.
    pub fn become_root(&mut self, make: impl FnOnce(Domain) -> Root) -> Arc<Root> {
        self.settle();
        self.root = Arc::new(make(self.domain.clone()));
        self.root.clone()
    }

    /// Moves to a node, and gives the mark of the domain before the node's own restriction.
    pub fn enter(&mut self, root: &Arc<Root>, node: &Node, oracles: &mut Callbacks<'_>) -> Result<usize> {
        if !Arc::ptr_eq(root, &self.root) {
            self.enter_root(root);
        }
        let is_on_path = |link: &&Arc<Link>| self.path.get(link.depth).is_some_and(|own| Arc::ptr_eq(&own.0, link));
        let missing: Array<_> = Link::chain(node.link()).take_while(|link| !is_on_path(link)).collect();
        let shared = node.depth() - missing.len();
        let is_below =
            shared == self.path.len() && self.held.as_ref().is_some_and(|held| Arc::ptr_eq(held, &node.start));
        self.return_to(self.path.get(shared).map_or(self.entry, |link| link.1));
        self.path.truncate(shared);
        for link in missing.into_iter().rev() {
            self.path.push((link.clone(), self.mark()));
            link.restrictions.iter().for_each(|restriction| self.apply(restriction));
        }
        self.entry = self.mark();
        node.descent.iter().for_each(|descent| self.apply(&descent.restriction));
        self.held = None;
        if !is_below {
            self.drop_local_rows();
        }
        self.pool_branch_rows(oracles)?;
        if !is_below {
            self.start_from(&node.start)?;
        }
        Ok(self.entry.0)
    }

    /// Drops all local rows but those of the branchings on the way here.
    pub fn drop_local_rows(&mut self) {
        if self.solver.has_local_rows() {
            let wanted = Set::from_iter(self.branch_rows.iter().filter_map(|premise| self.book.id(premise)));
            self.book.drop_rows(&mut self.solver, |pooled, _, premise| {
                let is_branch = premise.is_some_and(|premise| premise.kind == PremiseKind::Branch);
                pooled.scope == Scope::Local && !(is_branch && wanted.contains(&pooled.id))
            });
        }
    }

    fn pool_branch_rows(&mut self, oracles: &mut Callbacks<'_>) -> Result<()> {
        for premise in &self.branch_rows {
            if self.book.id(premise).is_none() {
                let row = match premise.width < self.domain.len() {
                    true => self.solver.completed(&premise.row, premise.tag, premise.width, oracles)?,
                    false => self.columns.narrowed(&premise.row)?,
                };
                self.book.pool(&mut self.solver, premise, row)?;
            }
        }
        self.check_branch_rows()
    }

    /// Takes in the columns that a pricing oracle has brought.
    pub fn follow_columns(&mut self) -> Result<()> {
        self.domain.follow(self.solver.model());
        self.check_branch_rows()
    }

    /// Fails if a column that came after a branching lets its row take a value between the two sides.
    fn check_branch_rows(&self) -> Result<()> {
        for premise in self.branch_rows.iter().filter(|premise| premise.width < self.domain.len()) {
            let pooled = self.book.id(premise).and_then(|id| self.solver.pool_row_if_any(id));
            if pooled.is_some_and(|pooled| !self.domain.is_integral(&pooled.row.to_form())) {
                return Err(Error::Oracle(format!(
                    "a priced column is not integer, or has no integer entry, in the branching row with tag {}",
                    premise.tag
                )));
            }
        }
        Ok(())
    }

    /// Ends the node as one that is branched on, and gives the link that its children hang from.
    pub fn branch_here(&mut self, node: &Node, start: &Arc<WarmStart>) -> Arc<Link> {
        let bound = |(column, end)| Some(Tightening { column, end, value: self.domain.get(column, end)? });
        let mut changed: Array<_> = self.domain.changed_since(self.entry.0).collect();
        changed.sort_unstable_by_key(|&(column, end)| (column, end as usize));
        changed.dedup();
        let bounds = changed.into_iter().filter_map(bound).map(Restriction::Bound);
        let rows = self.branch_rows[self.entry.1..].iter().cloned().map(Restriction::Row);
        let link = Link::after(node.link().cloned(), Array::from_iter(bounds.chain(rows)).fitted());
        self.path.push((link.clone(), self.entry));
        (self.entry, self.held) = (self.mark(), Some(start.clone()));
        link
    }

    /// To be called after work that has left another basis than that of the last branching.
    pub fn forget_basis(&mut self) {
        self.held = None;
    }

    /// Sets a basis of this LP again, without the rows that have left since.
    pub fn restore_basis(&mut self, mut basis: SparseBasis) {
        basis.retain(|entry| !matches!(entry.0, Constraint::Row(RowKey::Oracle(id)) if self.solver.pool_row_if_any(id).is_none()));
        self.solver.put_basis(basis);
    }

    pub fn warm_start(&mut self) -> WarmStart {
        let mut start = WarmStart::default();
        for (constraint, status) in self.solver.sparse_basis() {
            match constraint {
                Constraint::Column(place) => start.columns.push((self.columns.column(place) as u32, status)),
                Constraint::Row(RowKey::Explicit(row)) => start.rows.push((row.0 as u32, status)),
                Constraint::Row(RowKey::Oracle(id)) if self.solver.pool_row_if_any(id).is_some() => {
                    start.pooled.push((self.book.premise(&self.solver, id), status));
                }
                Constraint::Row(RowKey::Oracle(_)) => {}
            }
        }
        WarmStart { columns: start.columns.fitted(), rows: start.rows.fitted(), pooled: start.pooled.fitted() }
    }

    pub fn start_from(&mut self, start: &WarmStart) -> Result<()> {
        let placed =
            |&(column, status): &(u32, _)| Some((Constraint::Column(self.columns.place(column as usize)?), status));
        let mut basis: SparseBasis = start.columns.iter().filter_map(placed).collect();
        basis.extend(start.rows.iter().map(|&(row, status)| (RowKey::Explicit(RowIndex(row as usize)).into(), status)));
        let first_pooled = basis.len();
        for (premise, status) in &start.pooled {
            let may_return = premise.kind.scope() == Scope::Global && premise.width == self.domain.len();
            let id = if may_return { Some(self.pool(premise)?) } else { self.book.id(premise) };
            basis.extend(id.map(|id| (RowKey::Oracle(id).into(), *status)));
        }
        basis[first_pooled..].sort_unstable_by_key(|entry| entry.0);
        basis.dedup_by_key(|entry| entry.0);
        self.solver.put_basis(basis);
        Ok(())
    }

    /// Drops the doomed global rows, given their ages and any premises, unless they are part of the program.
    pub fn drop_global_rows(&mut self, is_doomed: impl Fn(RowId, u64, Option<&Premise>) -> bool) {
        let stated_below = self.stated_below;
        self.book.drop_rows(&mut self.solver, |pooled, age, premise| {
            pooled.scope == Scope::Global && pooled.id >= stated_below && is_doomed(pooled.id, age, premise)
        });
    }

    /// Drops an oracle's row whose sides cross, with which floats cannot work.
    pub fn drop_crossed_row(&mut self, id: RowId) {
        self.book.drop_rows(&mut self.solver, |pooled, _, _| pooled.id == id);
    }
}
