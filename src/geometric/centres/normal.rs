//! Newton's equations as one positive definite matrix, in the rows or in the columns, and a new factor of that.

use super::equations::NewtonSystem;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::geometric::algebra::{GramFactor, GramSum};
use crate::geometric::tuning::{
    EQUALITY_STIFFNESS, LEAST_SPARSE_ORDER, LONG_LINE, MAX_DENSE_ORDER, PIVOT_FLOORS, PRODUCTS_PER_ENTRY,
    SPARE_COLUMNS, SPARSE_SHARE,
};
use crate::linalg::{GramLimits, Lists, SparseGram};

pub(super) enum NormalForm {
    /// `A D⁻¹ Aᵀ + Δ`, with each row's place in it.
    Rows(Array<usize>),
    /// `D + Aᵀ W A`, with W. That is Δ⁻¹ but for equalities, whose error refinement takes out.
    Columns(Array<f64>),
}

impl NormalForm {
    pub fn suits_columns(system: &NewtonSystem<'_>) -> bool {
        system.stiffness.len() <= system.rows.len() + SPARE_COLUMNS
    }

    pub fn of(system: &NewtonSystem<'_>) -> Self {
        match Self::suits_columns(system) {
            true => Self::Columns(row_weights(system)),
            false => Self::Rows((0..system.rows.len()).collect()),
        }
    }

    pub fn is_of_rows(&self) -> bool {
        matches!(self, Self::Rows(_))
    }
}

/// W. An equality weighs as much as makes it stiffer than the columns that it holds.
pub(super) fn row_weights(NewtonSystem { rows, stiffness, give, .. }: &NewtonSystem<'_>) -> Array<f64> {
    let mut diagonal = stiffness.clone();
    if give.contains(&0.0) {
        for (row, give) in rows.iter().zip(give).filter(|(_, give)| **give > 0.0) {
            row.nonzeros.iter().for_each(|&(column, value)| diagonal[column as usize] += value * value / give);
        }
    }
    let weight = |i: usize| {
        let play = || rows[i].nonzeros.iter().map(|&(j, value)| value * value / diagonal[j as usize]).sum::<f64>();
        Some(if give[i] > 0.0 { give[i].recip() } else { EQUALITY_STIFFNESS / play() }).filter(|w| w.is_finite())
    };
    (0..rows.len()).map(|i| weight(i).unwrap_or(0.0)).collect()
}

/// Where a sparse factor was last found not to serve: whether in the form of the rows, and at which order.
#[derive(Default)]
pub(super) struct SparseRefusal(Option<(bool, usize)>);

impl SparseRefusal {
    /// Finding out can cost more than a dense factor, so it waits for another form or twice the order.
    fn holds_for(&self, form: &NormalForm, order: usize) -> bool {
        self.0.is_some_and(|(is_of_rows, refused)| is_of_rows == form.is_of_rows() && order < 2 * refused)
    }

    /// A border costs digits, so after a failure with one the dense factor gets its turn.
    pub fn blame(&mut self, factor: &NormalFactor, form: &NormalForm) {
        if matches!(factor, NormalFactor::Sparse(gram) if gram.has_border() && gram.order() <= MAX_DENSE_ORDER) {
            self.0 = Some((form.is_of_rows(), factor.order()));
        }
    }
}

pub(super) enum NormalFactor {
    /// With the work that it took.
    Dense {
        factor: GramFactor,
        work: f64,
    },
    Sparse(Box<SparseGram>),
}

impl NormalFactor {
    /// `None` if doubles cannot factor it, or it is too large. `alike` is a factor for the same entries.
    pub fn new(
        system: &NewtonSystem<'_>,
        form: &NormalForm,
        alike: Option<Self>,
        refusal: &mut SparseRefusal,
        pace: &Pace,
    ) -> Result<Option<Self>, Expired> {
        let (diagonal, weights): (Array<f64>, Array<f64>) = match form {
            NormalForm::Rows(_) => (system.give.clone(), system.stiffness.iter().map(|d| d.recip()).collect()),
            NormalForm::Columns(weights) => {
                (system.stiffness.iter().map(|&d| if d.is_finite() { d } else { 1.0 }).collect(), weights.clone())
            }
        };
        let (order, bytes) = (diagonal.len(), 2 * system.rows.iter().map(|row| row.bytes()).sum::<usize>());
        pace.afford(bytes)?;
        let mut sparse = alike.and_then(|old| if let Self::Sparse(gram) = old { Some(gram) } else { None });
        if sparse.is_none() && order >= LEAST_SPARSE_ORDER && !refusal.holds_for(form, order) {
            let mut lines = Lists::default();
            for_each_line(system, form, |_, line| {
                lines.add(line.iter().map(|&(index, value)| (index as usize, value)));
                Ok(())
            })?;
            let dense = (order as f64).powi(3) * SPARSE_SHARE;
            sparse = sparse_gram(lines, order, dense.min((MAX_DENSE_ORDER as f64).powi(3)) / 6.0, pace)?.map(Box::new);
            refusal.0 = sparse.is_none().then_some((form.is_of_rows(), order));
        }
        if let Some(mut gram) = sparse {
            gram.factor(&gram.placed(&diagonal), &weights, PIVOT_FLOORS[0], |line| (weights[line].sqrt(), 1.0), pace)?;
            return Ok(Some(Self::Sparse(gram)));
        }
        if order > MAX_DENSE_ORDER {
            return Ok(None);
        }
        pace.afford(bytes + size_of::<f64>() * order * order)?;
        for floor in PIVOT_FLOORS {
            let mut sum = GramSum::new(diagonal.iter().copied());
            for_each_line(system, form, |line, entries| sum.add_square(entries, weights[line], pace))?;
            let work = sum.work();
            if let Some(factor) = sum.factor(floor, pace)? {
                return Ok(Some(Self::Dense { factor, work }));
            }
        }
        Ok(None)
    }

    pub fn order(&self) -> usize {
        match self {
            Self::Dense { factor, .. } => factor.order(),
            Self::Sparse(gram) => gram.order(),
        }
    }

    pub fn solve(&self, vector: &[f64]) -> Array<f64> {
        match self {
            Self::Dense { factor, .. } => factor.solve(vector),
            Self::Sparse(gram) => gram.solve(vector),
        }
    }
}

/// `None` if a factor would take more multiplications than `products`.
fn sparse_gram(lines: Lists<f64>, order: usize, products: f64, pace: &Pace) -> Result<Option<SparseGram>, Expired> {
    let mut lens: Array<usize> = (0..lines.count()).map(|line| lines.len(line)).chain([0]).collect();
    let longest = LONG_LINE * order.isqrt().max(*lens.select_nth_unstable(lines.count() / 2).1);
    let border = lens.iter().filter(|&&len| len > longest).count();
    let pairs: f64 = lens.iter().filter(|&&len| len <= longest).map(|&len| (len * len / 2) as f64).sum();
    if pairs + (border * border) as f64 * order as f64 / 2.0 > products {
        return Ok(None);
    }
    SparseGram::new(lines, order, GramLimits { longest, entries: products / PRODUCTS_PER_ENTRY, products }, pace)
}

/// Visits the vectors whose weighted squares make up the matrix: the columns of A, or its rows on the movable columns.
fn for_each_line(
    NewtonSystem { rows, stiffness, .. }: &NewtonSystem<'_>,
    form: &NormalForm,
    mut visit: impl FnMut(usize, &[(u32, f64)]) -> Result<(), Expired>,
) -> Result<(), Expired> {
    if !form.is_of_rows() {
        let (mut movable, has_fixed) = (Array::new(), stiffness.iter().any(|d| d.is_infinite()));
        return rows.iter().enumerate().try_for_each(|(i, row)| {
            if !has_fixed {
                return visit(i, &row.nonzeros);
            }
            movable.clear();
            movable.extend(row.nonzeros.iter().copied().filter(|entry| stiffness[entry.0 as usize].is_finite()));
            visit(i, &movable)
        });
    }
    let mut ends = array![0; stiffness.len() + 1];
    rows.iter().flat_map(|row| &row.nonzeros).for_each(|entry| ends[entry.0 as usize + 1] += 1);
    (1..ends.len()).for_each(|column| ends[column] += ends[column - 1]);
    let mut entries = array![(0, 0.0); ends[stiffness.len()]];
    for (i, row) in (0..).zip(rows) {
        for &(column, value) in &row.nonzeros {
            entries[ends[column as usize]] = (i, value);
            ends[column as usize] += 1;
        }
    }
    let start = |column: usize| column.checked_sub(1).map_or(0, |before| ends[before]);
    (0..stiffness.len()).try_for_each(|column| visit(column, &entries[start(column)..ends[column]]))
}
