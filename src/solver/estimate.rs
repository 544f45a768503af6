//! The calls that the library's own search makes at each node: solves in floats alone, and edits without the books
//! that saved nodes need.

use super::Solver;
use super::priced::Mending;
use crate::arith::{Interrupt, Pace, Vector};
use crate::base::{Array, Error, Result, catch_exhaustion};
use crate::control::{Halt, Meter};
use crate::model::{Bounds, OracleRow, Row, RowId, RowKey, Scope, SparseBasis};
use crate::oracle::{Callbacks, Oracles, RayReply, Record, Reply, ask_along};
use crate::simplex::{Estimate, FloatView, Simplex};

impl Solver {
    /// Runs `work` as a solve that leaves no answer. After an error the pool has none of its rows.
    fn with_oracles<T>(
        &mut self,
        callbacks: &mut Callbacks<'_>,
        pace: &Pace,
        work: impl for<'a> FnOnce(&mut Simplex, &mut Oracles<'a>, &mut Meter<'a>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        self.changed();
        let (mark, mut record) = (self.pool.mark(), Record::default());
        let Self { model, options, pool, columns, simplex, .. } = self;
        let (mut oracles, mut meter) = Oracles::with_meter(model, options, pool, columns, &mut record, callbacks, pace);
        let result = catch_exhaustion(|| work(simplex, &mut oracles, &mut meter)).unwrap_or_else(|_| {
            *simplex = Simplex::default();
            Err(Error::OutOfMemory.into())
        });
        self.statistics = meter.finish();
        if matches!(result, Err(Halt::Failed(_))) {
            self.pool.roll_back(mark);
        }
        result
    }

    /// Pivots in floats until the float oracle is drained or the cutoff is passed. No sides may cross.
    pub(crate) fn estimate(&mut self, callbacks: &mut Callbacks<'_>, pace: &Pace) -> Result<Estimate, Halt> {
        let cutoff = self.cutoff.clone();
        self.with_oracles(callbacks, pace, |simplex, oracles, meter| simplex.estimate(oracles, meter, cutoff.as_ref()))
    }

    pub(crate) fn float_view(&mut self) -> FloatView<'_> {
        self.simplex.float_view()
    }

    /// The increasing columns that are not 0 in the last estimate, and their values.
    pub(crate) fn float_point(&self) -> (Array<u32>, Array<f64>) {
        self.simplex.float_point()
    }

    /// Puts a point to the known rows and the exact oracle.
    pub(crate) fn ask_about(&mut self, x: &Vector, callbacks: &mut Callbacks<'_>, pace: &Pace) -> Result<Reply, Halt> {
        self.with_oracles(callbacks, pace, |_, oracles, meter| match oracles.ask_exact(x, false, meter) {
            Err(_) if oracles.crossed.is_some() => {
                Ok(Reply::Separated(oracles.crossed.into_iter().map(Into::into).collect()))
            }
            reply => reply,
        })
    }

    /// Puts a ray from a point to the oracles.
    pub(crate) fn ask_along(
        &mut self,
        [point, ray]: [&Vector; 2],
        callbacks: &mut Callbacks<'_>,
        pace: &Pace,
    ) -> Result<RayReply, Halt> {
        self.with_oracles(callbacks, pace, |_, oracles, meter| ask_along(oracles, point, ray, meter))
    }

    /// Fails as a solve with these callbacks would, if this is a fork that lacks an oracle.
    pub(crate) fn check_oracles(&self, callbacks: &mut Callbacks<'_>) -> Result<()> {
        { self.expected_oracles }.admit(callbacks)
    }

    /// Whether the LP is known to have a separation oracle, which would give a pooled row again if it were dropped.
    pub(crate) fn expects_separation(&self) -> bool {
        self.expected_oracles.has_separation_oracle()
    }

    pub(crate) fn put_interrupt(&mut self, interrupt: Interrupt) {
        self.interrupt = interrupt;
    }

    /// Pools a row, and gives its id and whether it is new.
    pub(crate) fn pool_one(&mut self, row: Row, tag: u64, scope: Scope) -> Result<(RowId, bool)> {
        row.check_columns(self.model.column_count())?;
        let next = self.pool.next_id();
        self.changed();
        let id = self.pool.insert_stated(row, tag, scope);
        Ok((id, id >= next))
    }

    pub(crate) fn pool_row_if_any(&self, id: RowId) -> Option<&OracleRow> {
        self.pool.get(id)
    }

    pub(crate) fn has_local_rows(&self) -> bool {
        self.pool.has_local_rows()
    }

    /// Sets bounds, and leaves the local rows to the caller. No state that was saved can be restored afterwards.
    pub(crate) fn put_bounds(&mut self, changes: impl Iterator<Item = (usize, Bounds)>) {
        self.changed();
        changes.for_each(|(column, bounds)| self.model.put_bounds(column, &bounds));
    }

    pub(crate) fn sparse_basis(&self) -> SparseBasis {
        self.simplex.basis()
    }

    pub(crate) fn put_basis(&mut self, basis: SparseBasis) {
        self.simplex.set_basis(basis);
        self.changed();
    }

    /// Counts a solve in the age of each pooled row that is not tight.
    pub(crate) fn make_rows_older(&mut self) {
        self.pool.grow_older(self.simplex.tight_oracle_rows());
    }

    /// Removes the pooled rows that are doomed, given their ages.
    pub(crate) fn drop_pool_rows(&mut self, is_doomed: impl Fn(&OracleRow, u64) -> bool) {
        self.pool.remove_where(is_doomed);
        self.changed();
    }

    /// A row of the first `width` columns, with its entries in those that were priced since.
    pub(crate) fn completed(&self, row: &Row, tag: u64, width: usize, callbacks: &mut Callbacks<'_>) -> Result<Row> {
        let (newer, key) = (Array::from_iter(width..self.model.column_count()), RowKey::Oracle(self.pool.next_id()));
        let rows = Mending::new(newer, &self.columns).complete(&[(key, tag, row)], &mut callbacks.pricers)?;
        let missing = || Error::State("branching on a row with a pricing oracle needs a callback for entries".into());
        rows.and_then(|mut rows| rows.pop()).ok_or_else(missing)
    }
}
