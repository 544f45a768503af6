//! The one way in which columns are chosen for the working set.

use super::set::WorkingSet;
use crate::base::Array;
use crate::certificate::Evidence;
use crate::control::Halt;
use crate::model::Model;

/// Knows the columns outside the working set, which rest at 0. Its choices only trade time: the exact finish prices
/// every column of the model, and brings in any that floats have overlooked.
pub(in crate::simplex) trait ColumnSource {
    /// The columns that cannot rest outside, increasing.
    fn required(&self, model: &Model) -> Array<u32>;

    /// The columns of a new working set, the required ones among them; increasing.
    fn first(&mut self, evidence: &Evidence<'_>) -> Result<Array<u32>, Halt>;

    fn has_outside(&self, set: &WorkingSet<f64>, model: &Model) -> bool;

    /// Columns of the set, at its optimum, that had better go outside before more come in.
    fn idle(&self, set: &WorkingSet<f64>, model: &Model) -> Array<u32>;

    /// Whether to price before looking for more rows, this many `pivots` after pricing was last due.
    fn is_due(&self, set: &WorkingSet<f64>, model: &Model, pivots: u64) -> bool;

    /// Columns that improve the objective at the set's duals. With the `farkas` multiplier of each working row, which
    /// show the set infeasible: columns that spoil that proof.
    fn price(
        &mut self,
        set: &WorkingSet<f64>,
        farkas: Option<&[f64]>,
        evidence: &Evidence<'_>,
    ) -> Result<Array<u32>, Halt>;
}
