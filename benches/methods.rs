//! Which method suits an oracle that is dear: a plain cut loop against the library's methods, in calls and in seconds.
//!
//! The LP fits a linear model to many observations by least absolute deviations. Each call reads them all, and gives
//! one row: a tangent to the sum of deviations, which is the last column.

use std::time::Instant;

use oraclelp::{Bounds, Callbacks, Method, Rational, Result, Rounding, Row, Solver, Vector};

const FEATURES: usize = 20;
const OBSERVATIONS: usize = 200_000;
/// Far more than doubles can be off by in a deviation, with data and weights of these sizes.
const DOUBT: f64 = 1e-6;

/// The features and the response of each.
struct Observations(Vec<([i32; FEATURES], i32)>);

impl Observations {
    fn random() -> Self {
        let rng = &mut fastrand::Rng::with_seed(1);
        let truth = [(); FEATURES].map(|()| rng.i32(-10..=10));
        let observe = |_| {
            let features = [(); FEATURES].map(|()| rng.i32(-100..=100));
            (features, features.iter().zip(truth).map(|(a, weight)| a * weight).sum::<i32>() + rng.i32(-5000..=5000))
        };
        Self((0..OBSERVATIONS).map(observe).collect())
    }

    /// The row that is tightest at `point`.
    fn tangent(&self, point: &Vector) -> Result<Row> {
        let exact = point.to_dense(FEATURES + 1);
        let doubles: Vec<f64> = exact.iter().map(|weight| weight.to_f64(Rounding::Nearest)).collect();
        let (mut slope, mut side) = ([0; FEATURES], 0);
        for (features, response) in &self.0 {
            let guess = features.iter().zip(&doubles).map(|(&a, weight)| f64::from(a) * weight).sum::<f64>();
            let fit = || features.iter().zip(&exact).map(|(&a, weight)| Rational::from(a) * weight).sum::<Rational>();
            let is_clear = (guess - f64::from(*response)).abs() > DOUBT;
            let is_under = if is_clear { guess < f64::from(*response) } else { fit() < Rational::from(*response) };
            let sign = if is_under { 1 } else { -1 };
            slope.iter_mut().zip(features).for_each(|(sum, a)| *sum += i64::from(sign * a));
            side += i64::from(sign * response);
        }
        Row::integers(slope.into_iter().chain([1]).enumerate(), Bounds::at_least(side))
    }
}

fn master(method: Method) -> Result<Solver> {
    let mut lp = Solver::new();
    lp.options_mut().method = method;
    for _ in 0..FEATURES {
        lp.add_column(0, Bounds::between(-100, 100))?;
    }
    lp.add_column(1, Bounds::at_least(0)).map(|_| lp)
}

/// The optimum, the calls and their seconds.
type Tally = (Rational, u64, f64);

/// Kelley's method: solve, separate the vertex, add the row.
fn plain_loop(data: &Observations) -> Result<Tally> {
    let (mut lp, mut calls, mut seconds) = (master(Method::Simplex)?, 0, 0.0);
    loop {
        let (vertex, start) = (lp.solve()?.point()?.clone(), Instant::now());
        let row = data.tangent(&vertex)?;
        (calls, seconds) = (calls + 1, seconds + start.elapsed().as_secs_f64());
        if row.sides().contains(&row.activity(&vertex)) {
            return Ok((vertex.get(FEATURES), calls, seconds));
        }
        lp.add_row(row)?;
    }
}

fn with_oracle(data: &Observations, method: Method) -> Result<Tally> {
    let mut callbacks = Callbacks::new().exact(|query, cuts| {
        let row = data.tangent(query.exact())?;
        if query.violates(&row) {
            cuts.add(row)?;
        }
        Ok(cuts.verdict())
    });
    let mut lp = master(method)?;
    let optimum = lp.solve_with(&mut callbacks)?.objective()?.clone();
    Ok((optimum, lp.statistics().oracle_calls, lp.statistics().oracle_seconds))
}

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this program too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let (data, mut first) = (Observations::random(), None);
    for (name, method) in
        [("plain loop", None), ("simplex", Some(Method::Simplex)), ("geometric", Some(Method::Geometric))]
    {
        let start = Instant::now();
        let (optimum, calls, in_oracle) =
            method.map_or_else(|| plain_loop(&data), |method| with_oracle(&data, method))?;
        let seconds = start.elapsed().as_secs_f64();
        let (expected, plain) = first.get_or_insert((optimum.clone(), seconds));
        assert_eq!(&optimum, expected);
        let (share, ratio) = (100.0 * in_oracle / seconds, seconds / *plain);
        println!("{name:10} {calls:6} calls {seconds:7.2} s, {share:3.0}% in the oracle, {ratio:.2} of the plain loop");
    }
    Ok(())
}
