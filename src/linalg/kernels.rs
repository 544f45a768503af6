//! The innermost loops of the dense algebra. Each is compiled for the baseline and for AVX2 with fused multiply-add, and
//! the processor picks. They take no memory and keep no state.

use crate::arith::vectorised;

/// The rows of a matrix that are held side by side.
pub(crate) const PANEL: usize = 8;
/// The vectors that meet a panel together. With [`PANEL`], their sums fill half of the vector registers.
pub(crate) const GROUP: usize = 4;

/// `sum + a * b`. Where no instruction fuses them, `mul_add` would be a slow call.
#[inline(always)]
fn plus_product<const FUSED: bool>(sum: f64, a: f64, b: f64) -> f64 {
    if FUSED { a.mul_add(b, sum) } else { sum + a * b }
}

#[inline(always)]
pub(super) fn add_scaled<const FUSED: bool, const N: usize>(sums: &mut [f64; N], values: &[f64; N], factor: f64) {
    for i in 0..N {
        sums[i] = plus_product::<FUSED>(sums[i], values[i], factor);
    }
}

/// The body of [`tile`], for other kernels.
#[inline(always)]
pub(super) fn multiply_tile<const FUSED: bool>(
    panel: &[[f64; PANEL]],
    group: &[[f64; GROUP]],
) -> [[f64; PANEL]; GROUP] {
    let [mut a, mut b, mut c, mut d] = [[0.0; PANEL]; GROUP];
    for (entries, factors) in panel.iter().zip(group) {
        add_scaled::<FUSED, PANEL>(&mut a, entries, factors[0]);
        add_scaled::<FUSED, PANEL>(&mut b, entries, factors[1]);
        add_scaled::<FUSED, PANEL>(&mut c, entries, factors[2]);
        add_scaled::<FUSED, PANEL>(&mut d, entries, factors[3]);
    }
    [a, b, c, d]
}

vectorised! {
    /// The product of each vector of `group` with each row of `panel`, as far as both go.
    fn tile(panel: &[[f64; PANEL]], group: &[[f64; GROUP]]) -> [[f64; PANEL]; GROUP] {
        multiply_tile::<FUSED>(panel, group)
    }
}

vectorised! {
    /// Solves `block x = group − known` in place, for a lower triangular block that holds its diagonal inverted.
    fn solve_block(block: &[[f64; PANEL]; PANEL], known: &[[f64; PANEL]; GROUP], group: &mut [[f64; GROUP]; PANEL]) {
        for row in 0..PANEL {
            let mut rest = [0.0; GROUP];
            for vector in 0..GROUP {
                rest[vector] = group[row][vector] - known[vector][row];
            }
            for column in 0..row {
                add_scaled::<FUSED, GROUP>(&mut rest, &group[column], -block[column][row]);
            }
            for vector in 0..GROUP {
                group[row][vector] = rest[vector] * block[row][row];
            }
        }
    }
}

vectorised! {
    /// Solves for the rows of one `panel` of a triangular factor, in a `vector` whose earlier entries are solved.
    fn substitute_forwards(panel: &[[f64; PANEL]], vector: &mut [f64]) {
        let (start, mut rest) = (panel.len() - PANEL, [[0.0; PANEL]; 2]);
        rest[0].copy_from_slice(&vector[start..panel.len()]);
        for (pair, values) in panel[..start].as_chunks::<2>().0.iter().zip(vector.as_chunks::<2>().0) {
            add_scaled::<FUSED, PANEL>(&mut rest[0], &pair[0], -values[0]);
            add_scaled::<FUSED, PANEL>(&mut rest[1], &pair[1], -values[1]);
        }
        for lane in 0..PANEL {
            vector[start + lane] = (rest[0][lane] + rest[1][lane]) * panel[start + lane][lane];
            add_scaled::<FUSED, PANEL>(&mut rest[0], &panel[start + lane], -vector[start + lane]);
        }
    }
}

vectorised! {
    /// The same for the transposed factor, from the last panel to the first.
    fn substitute_backwards(panel: &[[f64; PANEL]], vector: &mut [f64]) {
        let (start, mut solved) = (panel.len() - PANEL, [0.0; PANEL]);
        for lane in (0..PANEL).rev() {
            let column = &panel[start + lane];
            let later: f64 = (lane + 1..PANEL).map(|row| column[row] * solved[row]).sum();
            solved[lane] = (vector[start + lane] - later) * column[lane];
        }
        vector[start..panel.len()].copy_from_slice(&solved);
        for (entry, column) in vector.iter_mut().zip(&panel[..start]) {
            let half = |i: usize| plus_product::<FUSED>(column[i] * solved[i], column[i + 4], solved[i + 4]);
            *entry -= (half(0) + half(2)) + (half(1) + half(3));
        }
    }
}

vectorised! {
    /// Takes some `columns` of a panel of a triangular factor through a change of rank one, and gives the `rest` of the
    /// vector. Each step is the vector's solved entry, the column's scale, and the share of the rest that is added.
    fn change_columns(columns: &mut [[f64; PANEL]], steps: &[[f64; 3]], rest: [f64; PANEL]) -> [f64; PANEL] {
        let mut rest = rest;
        for (column, &[solved, scale, share]) in columns.iter_mut().zip(steps) {
            let mut entries = *column;
            add_scaled::<FUSED, PANEL>(&mut rest, &entries, -solved);
            for entry in &mut entries {
                *entry *= scale;
            }
            add_scaled::<FUSED, PANEL>(&mut entries, &rest, share);
            *column = entries;
        }
        rest
    }
}

#[inline(always)]
fn add_some<const FUSED: bool, const N: usize>(sum: &mut [f64], columns: &[f64], picked: &[(usize, f64)]) {
    let len = sum.len();
    let terms: [(&[f64], f64); N] = std::array::from_fn(|k| (&columns[picked[k].0..][..len], picked[k].1));
    for i in 0..len {
        let mut entry = sum[i];
        for (column, weight) in terms {
            entry = plus_product::<FUSED>(entry, column[i], weight);
        }
        sum[i] = entry;
    }
}

vectorised! {
    /// Adds `weights[j]` times each of the `columns`, which start `stride` apart, to `sum`. A weight of 0 costs nothing.
    fn add_columns(sum: &mut [f64], columns: &[f64], stride: usize, weights: &[f64]) {
        let (mut picked, mut count) = ([(0, 0.0); 4], 0);
        for (j, &weight) in weights.iter().enumerate() {
            picked[count] = (j * stride, weight);
            count += usize::from(weight != 0.0);
            if count == 4 {
                add_some::<FUSED, 4>(sum, columns, &picked);
                count = 0;
            }
        }
        match count {
            1 => add_some::<FUSED, 1>(sum, columns, &picked),
            2 => add_some::<FUSED, 2>(sum, columns, &picked),
            3 => add_some::<FUSED, 3>(sum, columns, &picked),
            _ => {}
        }
    }
}

#[inline(always)]
fn add_products<const FUSED: bool>(sums: &mut [f64; PANEL], a: &[f64; PANEL], b: &[f64; PANEL]) {
    for i in 0..PANEL {
        sums[i] = plus_product::<FUSED>(sums[i], a[i], b[i]);
    }
}

vectorised! {
    /// The product of `vector` with each of the `columns`, which start `stride` apart.
    fn dot_columns(products: &mut [f64], columns: &[f64], stride: usize, vector: &[f64]) {
        let (whole, rest) = vector.as_chunks::<PANEL>();
        let (pairs, odd) = whole.as_chunks::<2>();
        for (j, product) in products.iter_mut().enumerate() {
            let (column, column_rest) = columns[j * stride..][..vector.len()].as_chunks::<PANEL>();
            // Two sets of sums, so that no step waits for the one before.
            let (mut first, mut second) = ([0.0; PANEL], [0.0; PANEL]);
            for (a, b) in column.as_chunks::<2>().0.iter().zip(pairs) {
                add_products::<FUSED>(&mut first, &a[0], &b[0]);
                add_products::<FUSED>(&mut second, &a[1], &b[1]);
            }
            if let (Some(a), Some(b)) = (column.last(), odd.first()) {
                add_products::<FUSED>(&mut first, a, b);
            }
            add_scaled::<FUSED, PANEL>(&mut first, &second, 1.0);
            *product = total(&first);
            for (&a, &b) in column_rest.iter().zip(rest) {
                *product = plus_product::<FUSED>(*product, a, b);
            }
        }
    }
}

/// As far as `a` goes.
#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut product = [0.0];
    dot_columns(&mut product, b, 0, a);
    product[0]
}

vectorised! {
    /// A Givens rotation: `a` becomes `cosine·a + sine·b`, and `b` becomes `cosine·b − sine·a`.
    fn rotate(a: &mut [f64], b: &mut [f64], cosine: f64, sine: f64) {
        for (a, b) in a.iter_mut().zip(b) {
            (*a, *b) = (plus_product::<FUSED>(cosine * *a, sine, *b), plus_product::<FUSED>(cosine * *b, -sine, *a));
        }
    }
}

/// Out of line, or the compiler narrows the vectors of the loop before it to suit this sum.
#[inline(never)]
fn total(sums: &[f64; PANEL]) -> f64 {
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}

vectorised! {
    /// Adds `scale * vector * vectorᵀ` to a square matrix.
    fn add_square(matrix: &mut [f64], vector: &[f64], scale: f64) {
        for (j, &factor) in vector.iter().enumerate() {
            for (entry, &value) in matrix[j * vector.len()..][..vector.len()].iter_mut().zip(vector) {
                *entry = plus_product::<FUSED>(*entry, value, scale * factor);
            }
        }
    }
}

/// The bits in the lower half of a digit. With entries whose sizes sum to less than 2 to this power, the products with
/// either half sum within a word.
pub(super) const HALF_BITS: usize = 31;

/// The body of [`dot_halves`].
#[inline(always)]
pub(super) fn multiply_halves(entries: &[i32], high: &[i32], low: &[i32]) -> i128 {
    let (mut upper, mut lower) = (0_i64, 0_i64);
    for ((&entry, &high), &low) in entries.iter().zip(high).zip(low) {
        upper += i64::from(entry) * i64::from(high);
        lower += i64::from(entry) * i64::from(low);
    }
    (i128::from(upper) << HALF_BITS) + i128::from(lower)
}

vectorised! {
    /// The exact product of small `entries` with digits that are given in halves.
    fn dot_halves(entries: &[i32], high: &[i32], low: &[i32]) -> i128 {
        multiply_halves(entries, high, low)
    }
}
