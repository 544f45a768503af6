//! The factorisation against the matrix that it came from.

use super::numeric::Cholesky;
use super::ordering::fill_order;
use crate::arith::{Expired, Interrupt, Pace};
use crate::linalg::Lists;

/// By row, its entries off the diagonal, each between -1 and 1.
type Symmetric = Vec<Vec<(usize, f64)>>;

fn from_pairs(size: usize, mut pairs: Vec<(usize, usize)>, random: &mut fastrand::Rng) -> Symmetric {
    pairs.retain(|pair| pair.0 < pair.1);
    pairs.sort_unstable();
    pairs.dedup();
    let mut matrix = vec![Vec::new(); size];
    for (i, j) in pairs {
        let entry = 2.0 * random.f64() - 1.0;
        matrix[i].push((j, entry));
        matrix[j].push((i, entry));
    }
    matrix
}

fn scattered(size: usize, pairs: usize, seed: u64) -> Symmetric {
    let mut random = fastrand::Rng::with_seed(seed);
    from_pairs(size, (0..pairs).map(|_| (random.usize(..size), random.usize(..size))).collect(), &mut random)
}

fn pattern(matrix: &Symmetric, size: usize) -> Lists<()> {
    let mut pattern = Lists::default();
    matrix[..size].iter().for_each(|row| pattern.add(row.iter().filter(|e| e.0 < size).map(|e| (e.0, ()))));
    pattern
}

/// Solves for a right-hand side that was made from the solution 0, 1, 2 and so on. The diagonal dominates, and is
/// negative from row `positive` on.
fn solve(matrix: &Symmetric, positive: usize, pace: &Pace) -> Result<Vec<f64>, Expired> {
    let (size, free) = (matrix.len(), Pace::default());
    let diagonal = |row: usize| (1.0 + matrix[row].len() as f64) * if row < positive { 1.0 } else { -1.0 };
    let mut order = fill_order(&pattern(matrix, positive), f64::INFINITY, &free)?.unwrap();
    order.extend(positive as u32..size as u32);
    let mut cholesky = Cholesky::new(&pattern(matrix, size), &order, positive, &free)?;
    let places: Vec<usize> = cholesky.places().iter().map(|&place| place as usize).collect();
    let (mut rows, mut vector) = (vec![0; size], vec![0.0; size + 1]);
    for (row, &place) in places.iter().enumerate() {
        rows[place] = row;
        vector[place] = diagonal(row) * row as f64 + matrix[row].iter().map(|&(j, a)| a * j as f64).sum::<f64>();
    }
    cholesky.factor(
        |place, column| {
            column.add(place, diagonal(rows[place]));
            let below = matrix[rows[place]].iter().filter(|entry| places[entry.0] > place);
            below.for_each(|&(row, entry)| column.add(places[row], entry));
        },
        pace,
    )?;
    cholesky.solve(&mut vector);
    Ok(places.iter().map(|&place| vector[place]).collect())
}

fn is_right(solution: &[f64]) -> bool {
    solution.iter().enumerate().all(|(row, value)| (value - row as f64).abs() < 1e-8)
}

#[test]
fn systems_of_any_size_and_density_are_solved_with_and_without_a_negative_border() {
    for seed in 0..200 {
        let size = 1 + seed * seed / 150;
        let matrix = scattered(size, size * [0, 1, 3, 8, 60][seed % 5], seed as u64);
        assert!(is_right(&solve(&matrix, size - seed % 3 * size / 20, &Pace::default()).unwrap()), "seed {seed}");
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits_and_an_interrupt_ends_the_work() {
    let matrix = scattered(1500, 20_000, 1);
    let [alone, two, five] =
        [1, 2, 5].map(|threads| solve(&matrix, 1490, &Pace { threads, ..Pace::default() }).unwrap());
    assert!(is_right(&alone) && alone == two && alone == five);
    let interrupt = Interrupt::default();
    interrupt.raise();
    assert_eq!(solve(&matrix, 1500, &Pace { interrupt: Some(interrupt), ..Pace::default() }), Err(Expired::Interrupt));
}

#[test]
fn a_grid_is_ordered_with_less_fill_than_its_band_and_given_up_under_a_low_allowance() {
    let (side, pace) = (100, Pace::default());
    let pairs = (0..side * side).flat_map(|at| [(at, at + 1), (at, at + side)]);
    let pairs = pairs.filter(|&(a, b)| b < side * side && (b - a == side || b % side != 0)).collect();
    let grid = pattern(&from_pairs(side * side, pairs, &mut fastrand::Rng::with_seed(1)), side * side);
    let order = fill_order(&grid, f64::INFINITY, &pace).unwrap().unwrap();
    let entries = Cholesky::new(&grid, &order, side * side, &pace).unwrap().entries();
    assert!(2 * entries < side * side * side, "{entries}");
    assert_eq!(fill_order(&grid, 1e5, &pace), Ok(None));
}
