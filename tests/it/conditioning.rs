//! LPs that are far too ill-conditioned for doubles.

use oraclelp::{Bounds, Callbacks, Method, Rational, Row, Solver, Status};

const DEGREE: usize = 24;
/// The points are `i / STEPS`, from 0 to 1: one more than the polynomial has coefficients.
const STEPS: i64 = DEGREE as i64 + 1;

/// The last column bounds how far the polynomial is from `t^STEPS` at each point.
fn error_rows() -> Vec<Row> {
    let row = |i: i64, sign: i64| {
        let t = Rational::new(i, STEPS).unwrap();
        let mut powers = std::iter::successors(Some(Rational::from(sign)), |power| Some(power * &t));
        let terms: Vec<_> = powers.by_ref().take(DEGREE + 1).chain([Rational::ONE]).enumerate().collect();
        Row::new(terms, Bounds::at_least(powers.next().unwrap())).unwrap()
    };
    (0..=STEPS).flat_map(|i| [row(i, 1), row(i, -1)]).collect()
}

#[test]
fn a_minimax_polynomial_of_high_degree_is_exact_and_resumes_after_every_call() {
    // The highest finite difference of the error is STEPS! / STEPS^STEPS, and at most 2^STEPS times the error.
    let optimum = (1..=STEPS).fold(Rational::ONE, |product, k| product * Rational::new(k, 2 * STEPS).unwrap());
    let rows = error_rows();
    for limit in [None, Some(1)] {
        let mut lp = Solver::new();
        (lp.options_mut().method, lp.options_mut().oracle_call_limit) = (Method::Simplex, limit);
        (0..=DEGREE).for_each(|_| drop(lp.add_column(0, Bounds::FREE)));
        lp.add_column(1, Bounds::at_least(0)).unwrap();
        let mut callbacks = Callbacks::new().exact_with_rays(|query, cuts| {
            rows.iter().filter(|row| query.violates(row)).take(5).try_for_each(|row| cuts.add(row.clone()))?;
            Ok(cuts.verdict())
        });
        let mut raises = 0;
        for _ in 0..200 {
            let status = lp.solve_with(&mut callbacks).unwrap().status();
            raises += lp.statistics().precision_raises;
            if status != Status::Stopped {
                break;
            }
        }
        assert_eq!(lp.solution().unwrap().objective().unwrap(), &optimum);
        assert!(raises > 0);
    }
}

#[test]
fn queries_near_the_optima_of_wide_floats_satisfy_every_known_row_and_end_at_the_same_optimum() {
    const GRID: i64 = 200;
    let row = |i: i64, sign: i64| {
        let t = Rational::new(i, GRID).unwrap();
        let powers = std::iter::successors(Some(Rational::from(sign)), |power| Some(power * &t));
        let terms: Vec<_> = powers.take(21).chain([Rational::ONE]).enumerate().collect();
        Row::new(terms, Bounds::at_least(Rational::new(sign * GRID, GRID + 3 * i).unwrap())).unwrap()
    };
    let rows: Vec<_> = (0..=GRID).flat_map(|i| [row(i, 1), row(i, -1)]).collect();
    let mut lp = Solver::new();
    lp.options_mut().method = Method::Simplex;
    (0..21).for_each(|_| drop(lp.add_column(0, Bounds::FREE)));
    lp.add_column(1, Bounds::at_least(0)).unwrap();
    let (mut explicit, mut known) = (lp.clone(), Vec::<&Row>::new());
    rows.iter().for_each(|row| _ = explicit.add_row(row.clone()).unwrap());
    explicit.solve().unwrap();
    let mut callbacks = Callbacks::new().exact_with_rays(|query, cuts| {
        assert!(!known.iter().any(|row| query.violates(row)));
        for row in rows.iter().filter(|row| query.violates(row)).step_by(7) {
            known.push(row);
            cuts.add(row.clone())?;
        }
        Ok(cuts.verdict())
    });
    assert_eq!(lp.solve_with(&mut callbacks).unwrap().status(), Status::Optimal);
    assert_eq!(lp.solution().unwrap().objective().unwrap(), explicit.solution().unwrap().objective().unwrap());
    assert!(lp.statistics().precision_raises > 0);
}

/// Solves `min 1ᵀHx` with `Hx ≥ H1` for Hilbert's matrix, checks the optimum `1ᵀH1`, and gives the precisions tried.
fn solve_hilbert(size: i64, bounds: Bounds) -> Vec<String> {
    let entries = |i: i64| (0..size).map(move |j| Rational::new(1, i + j + 1).unwrap());
    let sum = |i: i64| entries(i).fold(Rational::ZERO, |sum, entry| sum + entry);
    let (mut lp, mut raises) = (Solver::new(), Vec::new());
    lp.options_mut().method = Method::Simplex;
    (0..size).for_each(|j| _ = lp.add_column(sum(j), bounds.clone()).unwrap());
    (0..size)
        .for_each(|i| _ = lp.add_row(Row::new(entries(i).enumerate(), Bounds::at_least(sum(i))).unwrap()).unwrap());
    let log = |line: &str| raises.extend(line.strip_prefix("raising the precision to ").map(String::from));
    lp.solve_with(&mut Callbacks::new().log(log)).unwrap();
    assert_eq!(lp.solution().unwrap().objective().unwrap(), &(0..size).fold(Rational::ZERO, |total, i| total + sum(i)));
    raises
}

#[test]
fn double_doubles_come_first_and_hand_over_once_their_bits_run_out() {
    assert_eq!(solve_hilbert(12, Bounds::at_least(0)), ["128 bits"]);
    assert_eq!(solve_hilbert(24, Bounds::at_least(0)), ["128 bits", "256 bits"]);
}

#[test]
fn double_doubles_are_passed_over_for_numbers_past_their_range() {
    let far = Bounds { upper: Some("1e400".parse().unwrap()), ..Bounds::at_least(0) };
    assert_eq!(solve_hilbert(16, far)[0], "256 bits");
}
