//! The library's own cuts, at the root.
//!
//! Most are roundings of one weighted sum of rows. `gomory` takes the weights from the tableau, and `aggregation` finds
//! them by following continuous columns from row to row. `rounding` chooses the split, for a plain sum or for a cover of
//! it. `implied` finds cuts on two columns.
//! So far all is in floats. `selection` picks the best, and `confirm` has the checker prove each.

mod aggregation;
mod confirm;
mod gomory;
mod implied;
mod proposal;
mod rounding;
mod rows;
mod selection;
mod sum;

use super::proof::ProofStep;
use super::state::Effort;
use super::work::{NodePoint, Workbench};
use crate::base::Array;
use crate::control::Halt;

/// Pools cuts that the point violates, and tells whether there were any.
pub(super) fn separate(bench: &mut Workbench<'_, '_, '_>, point: &NodePoint) -> Result<bool, Halt> {
    let (pooled, tableau) = (rows::tight_pooled_rows(bench.lp, &point.values), gomory::tableau_rows(bench.lp, point));
    let rows = rows::CutRows::new(bench.lp, &pooled, &point.values);
    let mut found = Array::new();
    gomory::separate(&rows, &tableau, &mut found, &bench.run.pace)?;
    implied::separate(&rows, &mut found, &bench.run.pace)?;
    aggregation::separate(&rows, &mut found, &bench.run.pace)?;
    let cuts =
        selection::select(found, [rows.matrix.rows.len(), point.values.len()], |cut| confirm::confirm(&rows, cut));
    let known = bench.lp.solver.pool().len();
    for (cut, premises) in cuts {
        let premise = cut.cut.clone();
        bench.piece.note(|piece| {
            premises.iter().for_each(|premise| _ = piece.name_of(premise));
            ProofStep::Cut(Box::new(cut))
        });
        bench.lp.pool(&premise)?;
    }
    let gained = bench.lp.solver.pool().len() - known;
    bench.tree.efforts[Effort::Cuts] += gained as u64;
    Ok(gained > 0)
}
