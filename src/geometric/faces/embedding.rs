//! Rows with sides as rows of a cone (section 2.1), and the way back for points and multipliers.

use super::combination::Combination;
use super::rows::{ConeRowKind, RowRef, Rows};
use crate::arith::{IBig, Rational, UBig, Vector};
use crate::base::{Array, array};
use crate::geometric::algebra::{Sparse, shifted};
use crate::model::{Bounds, Row};

/// Column j is `2^shifts[j] z_j / t`. In the recession cone there is no t, and every side counts as 0.
#[derive(Clone, Debug)]
pub(crate) struct Embedding<K> {
    shifts: Array<isize>,
    has_t: bool,
    /// For each row of the cone but `t >= 0`: the caller's name for its row, and the multiple of that row that it is.
    origins: Array<Option<(K, Rational)>>,
}

impl<K: Copy> Embedding<K> {
    /// The row `t >= 0`, which is strict where that is honoured.
    pub const T_ROW: RowRef = RowRef(0);

    /// The cone over the polyhedron, with [`Self::T_ROW`] as its one row so far.
    pub fn homogeneous(shifts: Array<isize>) -> (Self, Rows) {
        let mut rows = Rows::default();
        rows.push(Sparse::unit(shifts.len()), ConeRowKind::Strict);
        (Self { shifts, has_t: true, origins: array![None] }, rows)
    }

    pub fn recession(columns: usize) -> (Self, Rows) {
        (Self { shifts: array![0; columns], has_t: false, origins: Array::new() }, Rows::default())
    }

    pub fn dimension(&self) -> usize {
        self.shifts.len() + usize::from(self.has_t)
    }

    /// The linear form in the cone's coordinates, and the positive multiple of `form` that it is.
    pub fn form(&self, form: &Vector) -> (Sparse, Rational) {
        let lowest = form.entries().map(|(j, _)| self.shifts[j]).fold(0, isize::min);
        let entries = form.entries().map(|(j, value)| (j, shifted(value.clone(), self.shifts[j] - lowest)));
        (entries.collect(), Rational::from_integer((form.denominator() << lowest.unsigned_abs()).into()))
    }

    /// Adds a row of the cone for each side, the lower first.
    pub fn add_form(&mut self, rows: &mut Rows, key: K, form: &Vector, sides: &Bounds, is_strict: bool) {
        let (form, scale) = self.form(form);
        let above = |side: &Rational| {
            let side = if self.has_t { side * &scale } else { Rational::ZERO };
            let factor = IBig::from(side.bottom());
            let normal = form.blend(&factor, &Sparse::unit(self.shifts.len()), &-side.top(), &IBig::ONE);
            (normal, &scale * Rational::from_integer(factor))
        };
        let (lower, upper) = (sides.lower.as_ref().map(above), sides.upper.as_ref().map(above));
        match (lower, upper) {
            (Some(lower), Some(upper)) if lower == upper => {
                rows.push_equality(lower.0);
                self.origins.extend([Some((key, lower.1)), Some((key, -upper.1))]);
            }
            (lower, upper) => {
                for (normal, factor) in
                    lower.into_iter().chain(upper.map(|(normal, factor)| (normal.negated(), -factor)))
                {
                    rows.push(normal, if is_strict { ConeRowKind::Strict } else { ConeRowKind::Weak });
                    self.origins.push(Some((key, factor)));
                }
            }
        }
    }

    pub fn add_row(&mut self, rows: &mut Rows, key: K, row: &Row, is_strict: bool) {
        self.add_form(rows, key, &row.to_form(), row.sides(), is_strict);
    }

    /// The caller's row, and the multiple of it that `row` is: negative for an upper side.
    pub fn origin(&self, row: RowRef) -> Option<&(K, Rational)> {
        self.origins[row.0].as_ref()
    }

    /// Multipliers of the caller's rows: positive on a lower side, negative on an upper one.
    pub fn multipliers(&self, combination: &Combination) -> impl Iterator<Item = (K, Rational)> {
        combination.iter().filter_map(|(row, value)| self.origin(row).map(|(key, factor)| (*key, value * factor)))
    }

    /// Whether a point of the cone stands for a ray.
    pub fn is_ray(&self, point: &[IBig]) -> bool {
        point.get(self.shifts.len()).is_none_or(IBig::is_zero)
    }

    /// The point or the ray that a point of the cone stands for.
    pub fn vector(&self, point: &[IBig]) -> Vector {
        let lowest = self.shifts.iter().copied().fold(0, isize::min);
        let numerators = self.shifts.iter().zip(point).map(|(shift, value)| shifted(value.clone(), shift - lowest));
        let denominator = match self.is_ray(point) {
            true => UBig::ONE,
            false => point[self.shifts.len()].clone().into_parts().1 << lowest.unsigned_abs(),
        };
        Vector::from_numerators(numerators.enumerate(), denominator).reduced()
    }

    /// A point of the homogeneous cone that stands for `x`.
    pub fn lift(&self, x: &Vector) -> Array<IBig> {
        let highest = self.shifts.iter().copied().fold(0, isize::max);
        let mut point = array![IBig::ZERO; self.shifts.len()];
        x.entries().for_each(|(j, value)| point[j] = shifted(value.clone(), highest - self.shifts[j]));
        point.push(shifted(x.denominator().clone().into(), highest));
        point
    }
}
