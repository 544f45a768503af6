//! The known rows `m · x >= 0` of a cone, and the search among them for one that a point violates.

use std::ops::Index;

use crate::arith::{Expired, IBig, Pace};
use crate::base::Array;
use crate::geometric::algebra::{Sparse, direction, is_negative, log_size};
use crate::geometric::tuning::ROWS_PER_POLL;

/// The place of a row among the known rows of a cone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RowRef(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConeRowKind {
    Weak,
    /// `m · x > 0`, in the problems that honour it.
    Strict,
    /// One half of an equality; the row named is its negative.
    Paired(RowRef),
}

#[derive(Clone, Debug)]
struct Known {
    normal: Sparse,
    kind: ConeRowKind,
    unit: Array<(u32, f64)>,
    log_norm: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    known: Array<Known>,
    bytes: usize,
}

impl Index<RowRef> for Rows {
    type Output = Sparse;

    fn index(&self, row: RowRef) -> &Sparse {
        &self.known[row.0].normal
    }
}

impl Rows {
    pub fn push(&mut self, normal: Sparse, kind: ConeRowKind) -> RowRef {
        let (doubles, log_norm) = normal.direction();
        let unit = normal.entries().iter().map(|entry| entry.0 as u32).zip(doubles).collect();
        self.bytes += size_of::<Known>() + 2 * normal.bytes();
        self.known.push(Known { normal, kind, unit, log_norm });
        RowRef(self.known.len() - 1)
    }

    /// Adds `normal` and then its negative.
    pub fn push_equality(&mut self, normal: Sparse) {
        let (first, negated) = (self.known.len(), normal.negated());
        self.push(normal, ConeRowKind::Paired(RowRef(first + 1)));
        self.push(negated, ConeRowKind::Paired(RowRef(first)));
    }

    pub fn kind(&self, row: RowRef) -> ConeRowKind {
        self.known[row.0].kind
    }

    /// The binary logarithm of the row's norm.
    pub fn log_norm(&self, row: RowRef) -> f64 {
        self.known[row.0].log_norm
    }

    pub fn all(&self) -> impl Iterator<Item = RowRef> + use<> {
        (0..self.known.len()).map(RowRef)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The row that `point` violates by the widest angle. Doubles settle the clear cases, and integers the rest.
    pub fn most_violated(&self, point: &[IBig], honour_strict: bool, pace: &Pace) -> Result<Option<RowRef>, Expired> {
        let unit = direction(point).0;
        // Both vectors have length 1, so this bounds the rounding error of a product in any rounding mode.
        let doubt = 4.0 * f64::EPSILON * (point.len() + 8) as f64;
        let (mut clear, mut doubtful) = ((-doubt, None), Array::new());
        for (place, row) in self.known.iter().enumerate() {
            if place % ROWS_PER_POLL == ROWS_PER_POLL - 1 {
                pace.poll()?;
            }
            let cosine: f64 = row.unit.iter().map(|&(index, value)| value * unit[index as usize]).sum();
            if cosine < clear.0 {
                clear = (cosine, Some(RowRef(place)));
            } else if cosine <= doubt && clear.1.is_none() {
                doubtful.push(place);
            }
        }
        if clear.1.is_some() {
            return Ok(clear.1);
        }
        let mut worst: Option<(f64, RowRef)> = None;
        for place in doubtful {
            pace.poll()?;
            let row = &self.known[place];
            let value = row.normal.dot(point);
            if is_negative(&value) || (value.is_zero() && honour_strict && row.kind == ConeRowKind::Strict) {
                let depth = log_size(&value) - row.log_norm.max(0.0);
                if worst.is_none_or(|(deepest, _)| depth > deepest) {
                    worst = Some((depth, RowRef(place)));
                }
            }
        }
        Ok(worst.map(|(_, row)| row))
    }
}
