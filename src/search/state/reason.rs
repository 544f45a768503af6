//! Weights on named rows.

use super::RowName;
use crate::arith::Vector;
use crate::base::{Array, Result};
use crate::search::wire::{WireReader, WireWriter};

/// Duals of the minimisation, or Farkas multipliers. A positive weight is on the lower side of its row.
#[derive(Clone, Debug)]
pub struct Reason {
    pub rows: Array<RowName>,
    /// By place in `rows`.
    pub weights: Vector,
    pub is_farkas: bool,
}

impl Reason {
    pub fn write(&self, out: &mut WireWriter) {
        out.list(self.rows.iter(), |out, name| name.write(out));
        out.vector(&self.weights);
        out.flag(self.is_farkas);
    }

    pub fn read(from: &mut WireReader<'_>) -> Result<Self> {
        let rows = from.list(RowName::read)?;
        Ok(Self { weights: from.vector(rows.len())?, rows, is_farkas: from.flag()? })
    }
}
