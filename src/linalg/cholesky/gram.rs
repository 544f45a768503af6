//! The sparse factor of a diagonal matrix plus weighted squares `v vᵀ` of sparse vectors, its *lines*.
//!
//! The square of a long line would fill the factor. So that line stays out of the sum, and borders it instead.

use super::numeric::Cholesky;
use super::ordering::fill_order;
use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::linalg::Lists;

/// What a [`SparseGram`] may take.
#[derive(Clone, Copy)]
pub(crate) struct GramLimits {
    /// A longer line goes to the border.
    pub longest: usize,
    /// The entries of the sum off its diagonal.
    pub entries: f64,
    /// The multiplications of a factorisation.
    pub products: f64,
}

pub(crate) struct SparseGram {
    lines: Lists<f64>,
    crossings: Lists<f64>,
    /// The long lines, in increasing order. Their places follow all others.
    border: Array<u32>,
    cholesky: Cholesky,
}

/// The pattern of the sum over the short lines, unless it has too many entries.
fn pattern_of_sum(
    lines: &Lists<f64>,
    crossings: &Lists<()>,
    limits: GramLimits,
    pace: &Pace,
) -> Result<Option<Lists<()>>, Expired> {
    let order = crossings.count();
    let (mut pattern, mut seen_by, mut found) = (Lists::default(), array![u32::MAX; order], array![0; order]);
    for index in 0..order {
        pace.poll()?;
        pace.afford(3 * pattern.bytes())?;
        if pattern.extent() as f64 > limits.entries {
            return Ok(None);
        }
        let mut len = 0;
        seen_by[index] = index as u32;
        for others in crossings.indices(index).iter().map(|&line| lines.indices(line as usize)) {
            if others.len() <= limits.longest {
                for &other in others {
                    found[len] = other as usize;
                    len += usize::from(std::mem::replace(&mut seen_by[other as usize], index as u32) != index as u32);
                }
            }
        }
        pattern.add(found[..len].iter().map(|&other| (other, ())));
    }
    Ok(Some(pattern))
}

fn bordered(pattern: &Lists<()>, lines: &Lists<f64>, crossings: &Lists<()>, border: &[u32]) -> Lists<()> {
    let (mut whole, order) = (Lists::default(), pattern.count());
    for index in 0..order {
        let long = crossings.indices(index).iter().filter_map(|line| border.binary_search(line).ok());
        whole.add(pattern.iter(index).chain(long.map(|at| (order + at, ()))));
    }
    border.iter().for_each(|&line| whole.add(lines.iter(line as usize).map(|(index, _)| (index, ()))));
    whole
}

/// The factor's pattern, unless it passes the limits.
fn analyse(
    lines: &Lists<f64>,
    order: usize,
    border: &[u32],
    limits: GramLimits,
    pace: &Pace,
) -> Result<Option<Cholesky>, Expired> {
    let mut crossings = Lists::default();
    crossings.transpose(lines, order, 0, drop);
    let Some(mut pattern) = pattern_of_sum(lines, &crossings, limits, pace)? else { return Ok(None) };
    let Some(mut sequence) = fill_order(&pattern, limits.products, pace)? else { return Ok(None) };
    if !border.is_empty() {
        pattern = bordered(&pattern, lines, &crossings, border);
        sequence.extend(order as u32..(order + border.len()) as u32);
    }
    let cholesky = Cholesky::new(&pattern, &sequence, order, pace)?;
    Ok((cholesky.operations().0 <= limits.products).then_some(cholesky))
}

impl SparseGram {
    /// For lines whose indices are below `order`. `None` if it would pass the limits.
    pub fn new(mut lines: Lists<f64>, order: usize, limits: GramLimits, pace: &Pace) -> Result<Option<Self>, Expired> {
        let is_long = |line: &u32| lines.len(*line as usize) > limits.longest;
        let border: Array<u32> = (0..lines.count() as u32).filter(is_long).collect();
        let Some(cholesky) = analyse(&lines, order, &border, limits, pace)? else { return Ok(None) };
        pace.afford(size_of::<f64>() * cholesky.entries() + 2 * lines.bytes())?;
        let mut crossings = Lists::default();
        lines.rename(cholesky.places());
        crossings.transpose(&lines, order, 0, |entry| entry);
        lines.transpose(&crossings, lines.count(), 0, |entry| entry);
        Ok(Some(Self { lines, crossings, border, cholesky }))
    }

    pub fn order(&self) -> usize {
        self.crossings.count()
    }

    pub fn has_border(&self) -> bool {
        !self.border.is_empty()
    }

    /// By the factor's places, which increase along each line.
    pub fn lines(&self) -> &Lists<f64> {
        &self.lines
    }

    /// The transpose of [`SparseGram::lines`].
    pub fn crossings(&self) -> &Lists<f64> {
        &self.crossings
    }

    pub fn cholesky(&self) -> &Cholesky {
        &self.cholesky
    }

    /// A vector by index, put in the order of the places.
    pub fn placed(&self, vector: &[f64]) -> Array<f64> {
        let mut placed = array![0.0; vector.len()];
        vector.iter().zip(self.cholesky.places()).for_each(|(&value, &place)| placed[place as usize] = value);
        placed
    }

    /// Factors for a `diagonal` by place, and `weights` by line that are not negative. The diagonal of the sum grows by
    /// the share `boost`. For a long line, `split` gives its weight as `(a, b)` for `a² / b`.
    pub fn factor(
        &mut self,
        diagonal: &[f64],
        weights: &[f64],
        boost: f64,
        split: impl Fn(usize) -> (f64, f64),
        pace: &Pace,
    ) -> Result<(), Expired> {
        let Self { lines, crossings, border, cholesky } = self;
        // For a short line, how many of its places have passed. For a long one, its own, which is more than any length.
        let (mut cursors, order) = (array![0; lines.count()], crossings.count());
        border.iter().zip(order as u32..).for_each(|(&line, place)| cursors[line as usize] = place);
        cholesky.factor(
            |place, column| {
                if place >= order {
                    return column.add(place, -split(border[place - order] as usize).1);
                }
                let mut own = diagonal[place];
                for (line, entry) in crossings.iter(place) {
                    let cursor = cursors[line] as usize;
                    if cursor >= order {
                        column.add(cursor, entry * split(line).0);
                        continue;
                    }
                    let ((places, entries), scaled) = (lines.get(line), entry * weights[line]);
                    for (&other, &entry) in places[cursor + 1..].iter().zip(&entries[cursor + 1..]) {
                        column.add(other as usize, scaled * entry);
                    }
                    (own, cursors[line]) = (own + scaled * entry, cursor as u32 + 1);
                }
                column.add(place, own * (1.0 + boost));
            },
            pace,
        )
    }

    /// Solves for a vector by place, and leaves spare entries after it. It gives 0 for a place that depends on others.
    pub fn solve_placed(&self, vector: &mut Array<f64>) {
        vector.resize(self.cholesky.places().len() + 1, 0.0);
        self.cholesky.solve(vector);
    }

    /// The same for a vector by index.
    pub fn solve(&self, vector: &[f64]) -> Array<f64> {
        let mut solved = self.placed(vector);
        self.solve_placed(&mut solved);
        self.cholesky.places()[..vector.len()].iter().map(|&place| solved[place as usize]).collect()
    }
}
