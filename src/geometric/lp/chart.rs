//! The core of an LP in the coordinates of its cone (section 2.1), with the best point that is known in it.

use super::core::Core;
use super::inquiry::Break;
use super::scaling::{self, log_sides};
use crate::arith::{IBig, Lookup, Rational, Vector};
use crate::base::{Array, keep_headroom};
use crate::certificate::{Evidence, Multipliers, Reduced};
use crate::control::Meter;
use crate::geometric::algebra::is_positive;
use crate::geometric::faces::{Combination, ConeRowKind, Embedding, Face, Rows};
use crate::geometric::tuning::PROJECTION_BITS;
use crate::model::{Constraint, OracleRow, Row, RowKey};

pub(super) struct Chart {
    pub core: Core,
    pub embedding: Embedding<Constraint>,
    /// The best point that counts as accepted.
    pub incumbent: Option<Vector>,
    /// Whether new rows may cut it off: a float oracle has let it pass, or a resumed solve may have other oracles.
    pub is_in_doubt: bool,
    /// How much of the pool is among the cone's rows.
    embedded: usize,
    may_rescale: bool,
}

impl Chart {
    /// With the rows of the cone of all that is known. The scaling of a first chart may be given up once.
    pub fn new(
        evidence: &Evidence<'_>,
        core: Core,
        incumbent: Option<Vector>,
        is_first: bool,
        meter: &Meter<'_>,
    ) -> Result<(Self, Rows), Break> {
        let scaling = scaling::choose(evidence);
        let columns = || core.columns().iter().map(|&column| column as usize);
        let (mut embedding, mut rows) =
            Embedding::homogeneous(columns().map(|column| scaling.shifts[column]).collect());
        for (place, column) in columns().enumerate() {
            keep_headroom(place);
            let (unit, bounds) = (Vector::from_entries([(place, Rational::ONE)]), evidence.model.bounds_at(column));
            embedding.add_form(&mut rows, Constraint::Column(column), &unit, &bounds, false);
        }
        let (embedded, may_rescale) = (evidence.oracle_rows.len(), is_first && scaling.is_guess);
        let mut chart = Self { core, embedding, incumbent, is_in_doubt: false, embedded, may_rescale };
        for (key, row) in evidence.rows() {
            meter.pace.poll()?;
            meter.afford(rows.bytes())?;
            chart.add_row(&mut rows, key, row);
        }
        Ok((chart, rows))
    }

    fn add_row(&mut self, rows: &mut Rows, key: RowKey, row: &Row) {
        let (form, sides) = self.core.restrict_row(row);
        self.embedding.add_form(rows, Constraint::Row(key), &form, &sides, false);
    }

    /// The LP's point or ray that a point of the cone stands for.
    pub fn vector(&self, point: &[IBig]) -> Vector {
        self.core.expand(self.embedding.vector(point), self.embedding.is_ray(point))
    }

    /// A point of the cone that stands for `x`, once its held columns are at their values.
    pub fn lift(&self, x: &Vector) -> Array<IBig> {
        self.embedding.lift(&self.core.restrict(x))
    }

    /// Adds the pool's new rows to the cone, and tells whether there were any.
    pub fn take_new_rows(&mut self, evidence: &Evidence<'_>, rows: &mut Rows) -> Result<bool, Break> {
        let new = &evidence.oracle_rows[self.embedded..];
        if self.may_rescale && new.iter().any(|pooled| log_sides(pooled.row.sides()).next().is_some())
            || self.is_in_doubt && self.loses_incumbent_to(new)
        {
            return Err(Break::Restart);
        }
        for pooled in new {
            evidence.pace.poll()?;
            self.add_row(rows, RowKey::Oracle(pooled.id), &pooled.row);
            self.embedded += 1;
        }
        Ok(!new.is_empty())
    }

    fn loses_incumbent_to(&self, new: &[OracleRow]) -> bool {
        self.incumbent.as_ref().is_some_and(|x| {
            let lookup = Lookup::new(x.indices());
            new.iter().any(|pooled| pooled.row.locate(x, &lookup, false).is_ne())
        })
    }

    /// The multipliers of the LP's rows. Those of the bounds follow from them.
    pub fn multipliers(&self, combination: &Combination) -> Multipliers {
        let of_row = |(constraint, value)| match constraint {
            Constraint::Row(key) => Some((key, value)),
            Constraint::Column(_) => None,
        };
        Multipliers::from_entries(self.embedding.multipliers(combination).filter_map(of_row))
    }

    /// A point near the incumbent that is optimal over the known rows, as `vertex` and `duals` are. Rows that the
    /// projection violates are made tight too, which may leave no point.
    pub fn project(
        &self,
        evidence: &Evidence<'_>,
        rows: &Rows,
        vertex: &Vector,
        duals: &Multipliers,
    ) -> Result<Option<Vector>, Break> {
        let Some(near) = self.incumbent.as_ref().filter(|_| self.core.contains(vertex)) else { return Ok(None) };
        let (reduced, pace) = (Reduced::new(evidence, duals)?, evidence.pace);
        let has_dual = |constraint: Constraint| match constraint {
            Constraint::Column(column) => reduced.sign(Some(evidence.model.costs()), column).is_ne(),
            Constraint::Row(key) => duals.keys().binary_search(&key).is_ok(),
        };
        let (near, vertex) = (self.lift(near), self.lift(vertex));
        let mut face = Face::whole(self.embedding.dimension());
        for row in rows.all() {
            let binds = matches!(rows.kind(row), ConeRowKind::Paired(other) if row < other)
                || self.embedding.origin(row).is_some_and(|origin| has_dual(origin.0));
            if binds && rows[row].dot(&vertex).is_zero() {
                face.tighten(&rows[row], pace)?;
            }
        }
        while face.dimension() > 1 {
            let point: Array<IBig> = face.metric(pace)?.project(&near, PROJECTION_BITS)?;
            if !point.last().is_some_and(is_positive) {
                break;
            }
            let Some(row) = rows.most_violated(&point, false, pace)? else {
                return Ok(Some(self.vector(&point)));
            };
            face.tighten(&rows[row], pace)?;
        }
        Ok(None)
    }
}
