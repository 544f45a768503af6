//! The sparse factor of a diagonal matrix plus weighted squares `v vᵀ` of sparse vectors, its *lines*.
//!
//! The square of a long line would fill the factor. So that line borders the matrix instead, with −1 on the diagonal.

use crate::arith::{Expired, Pace};
use crate::base::{Array, array};
use crate::geometric::tuning::{LONG_LINE, PIVOT_FLOORS, PRODUCTS_PER_ENTRY};
use crate::linalg::{Cholesky, Lists, fill_order};

pub(crate) struct SparseGram {
    /// By the factor's places, which increase along each line.
    lines: Lists<f64>,
    /// The transpose of that.
    crossings: Lists<f64>,
    /// The long lines, in increasing order. Their places follow all others.
    border: Array<usize>,
    longest: usize,
    cholesky: Cholesky,
}

impl SparseGram {
    /// Finds the pattern, unless a factor would take more than `most_products` multiplications.
    pub fn new(mut lines: Lists<f64>, order: usize, most_products: f64, pace: &Pace) -> Result<Option<Self>, Expired> {
        let mut lens: Array<usize> = (0..lines.count()).map(|line| lines.len(line)).chain([0]).collect();
        let longest = LONG_LINE * order.isqrt().max(*lens.select_nth_unstable(lines.count() / 2).1);
        let border: Array<usize> = (0..lines.count()).filter(|&line| lines.len(line) > longest).collect();
        let pairs: f64 = lens.iter().filter(|&&len| len <= longest).map(|&len| (len * len / 2) as f64).sum();
        if pairs + (border.len() * border.len()) as f64 * order as f64 / 2.0 > most_products {
            return Ok(None);
        }
        let (mut crossings, mut pattern) = (Lists::<f64>::default(), Lists::default());
        crossings.transpose(&lines, order, 0, |value| value);
        let (mut seen_by, mut met) = (array![usize::MAX; order], Array::new());
        for index in 0..order {
            pace.poll()?;
            pace.afford(3 * pattern.bytes())?;
            if pattern.extent() as f64 * PRODUCTS_PER_ENTRY > most_products {
                return Ok(None);
            }
            seen_by[index] = index;
            for (line, _) in crossings.iter(index).filter(|&(line, _)| lines.len(line) <= longest) {
                let others = lines.indices(line).iter().map(|&other| other as usize);
                met.extend(others.filter(|&other| std::mem::replace(&mut seen_by[other], index) != index));
            }
            pattern.add(met.drain(..).map(|other| (other, ())));
        }
        let Some(mut sequence) = fill_order(&pattern, most_products, pace)? else { return Ok(None) };
        let mut bordered = Lists::default();
        for index in 0..order {
            let long = crossings.iter(index).filter_map(|(line, _)| border.binary_search(&line).ok());
            bordered.add(pattern.iter(index).chain(long.map(|at| (order + at, ()))));
        }
        border.iter().for_each(|&line| bordered.add(lines.iter(line).map(|(index, _)| (index, ()))));
        sequence.extend(order as u32..(order + border.len()) as u32);
        let cholesky = Cholesky::new(&bordered, &sequence, order, pace)?;
        if cholesky.operations().0 > most_products {
            return Ok(None);
        }
        pace.afford(size_of::<f64>() * cholesky.entries() + 2 * lines.bytes())?;
        lines.rename(cholesky.places());
        crossings.transpose(&lines, order, 0, |value| value);
        lines.transpose(&crossings, lines.count(), 0, |value| value);
        Ok(Some(Self { lines, crossings, border, longest, cholesky }))
    }

    pub fn order(&self) -> usize {
        self.crossings.count()
    }

    pub fn has_border(&self) -> bool {
        !self.border.is_empty()
    }

    /// For a weight of each line, none of them negative. A solve gives 0 for an index that depends on others.
    pub fn factor(&mut self, diagonal: &[f64], weights: &[f64], pace: &Pace) -> Result<(), Expired> {
        let Self { lines, crossings, border, longest, cholesky } = self;
        let (order, mut own) = (diagonal.len(), array![0.0; diagonal.len()]);
        diagonal.iter().zip(cholesky.places()).for_each(|(&value, &place)| own[place as usize] = value);
        // For a short line the entries that have passed, and for a long one its place.
        let mut cursors = array![0; lines.count()];
        border.iter().zip(order..).for_each(|(&line, place)| cursors[line] = place);
        cholesky.factor(
            |place, column| {
                if place >= order {
                    return column.add(place, -1.0);
                }
                for (line, value) in crossings.iter(place) {
                    if lines.len(line) > *longest {
                        column.add(cursors[line], value * weights[line].sqrt());
                        continue;
                    }
                    cursors[line] += 1;
                    let ((places, values), scaled) = (lines.get(line), value * weights[line]);
                    let later = places[cursors[line]..].iter().zip(&values[cursors[line]..]);
                    later.for_each(|(&other, value)| column.add(other as usize, scaled * value));
                    own[place] += scaled * value;
                }
                column.add(place, own[place] * (1.0 + PIVOT_FLOORS[0]));
            },
            pace,
        )
    }

    pub fn solve(&self, vector: &[f64]) -> Array<f64> {
        let places = self.cholesky.places();
        let mut solved = array![0.0; places.len() + 1];
        vector.iter().zip(places).for_each(|(&value, &place)| solved[place as usize] = value);
        self.cholesky.solve(&mut solved);
        places[..vector.len()].iter().map(|&place| solved[place as usize]).collect()
    }
}
