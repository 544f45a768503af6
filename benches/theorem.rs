//! Shows Theorem 1.1: the geometric engine's oracle calls against the dimension, against log(1/δ), and against the bit
//! length of the costs. Early finish is off. Prints a table, and draws it in `docs/theorem.svg`.
//!
//! The LP maximises over `x(S) <= n + (n − 1) + … + (n − |S| + 1)` for all 2ⁿ − 1 sets S. Sorting separates it, and the
//! greedy algorithm gives the optimum that each answer is compared with.
//!
//! Given a dimension, it solves that one LP and draws nothing, so that a profiler can count its instructions.

use std::fmt::Write as _;

use oraclelp::{Bounds, Callbacks, Cuts, Method, Query, Rational, Result, Row, Sense, Solver, Statistics, Verdict};

/// Each figure is the mean over this many seeds, up to this dimension. A larger one has one seed.
const SEEDS: u64 = 3;
const REPEATED_DIMENSION: usize = 64;
/// The dimension where something else varies.
const DIMENSION: usize = 10;
const COLOURS: [&str; 3] = ["#1f6fb2", "#c8501e", "#2a8a4a"];

fn power_of_two(bits: usize) -> Rational {
    let mut limbs = vec![0; bits / 64 + 1];
    limbs[bits / 64] = 1 << (bits % 64);
    Rational::from_limbs(false, &limbs, &[1]).expect("the denominator is 1")
}

/// A whole number of just this many bits.
fn random_integer(rng: &mut fastrand::Rng, bits: usize) -> Rational {
    (1..bits).fold(Rational::ONE, |value, _| &value + &value + Rational::from(rng.i32(0..2)))
}

/// The LP in variables y, with `x₁ = y₀ + squeeze · y₁`, and x = y otherwise. A small squeeze brings the rows for {0} and
/// {1} within that angle of each other, so it bounds δ.
struct Permutahedron {
    costs: Vec<Rational>,
    squeeze: Option<Rational>,
}

impl Permutahedron {
    /// A linear form in x as one in y.
    fn in_y(&self, mut form: Vec<Rational>) -> Vec<Rational> {
        if let Some(squeeze) = &self.squeeze {
            (form[0], form[1]) = (&form[0] + &form[1], &form[1] * squeeze);
        }
        form
    }

    fn separate(&self, query: &Query<'_>, cuts: &mut Cuts) -> Result<Verdict> {
        let n = self.costs.len();
        let mut x = query.exact().to_dense(n);
        if let Some(squeeze) = &self.squeeze {
            x[1] = &x[0] + &x[1] * squeeze;
        }
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by(|&a, &b| x[b].cmp(&x[a]));
        let (mut form, mut sum, mut side) = (vec![Rational::ZERO; n], Rational::ZERO, 0);
        for (taken, column) in order.into_iter().enumerate() {
            (form[column], sum, side) = (Rational::ONE, sum + &x[column], side + n - taken);
            if sum > Rational::from(if query.is_ray() { 0 } else { side }) {
                let row = Row::new(self.in_y(form).into_iter().enumerate(), Bounds::at_most(side))?;
                return cuts.add(row).map(|()| Verdict::Separated);
            }
        }
        Ok(Verdict::Accept)
    }

    fn solve(&self) -> Result<Statistics> {
        let mut lp = Solver::new();
        lp.set_sense(Sense::Maximize);
        (lp.options_mut().method, lp.options_mut().early_finish) = (Method::Geometric, false);
        for cost in self.in_y(self.costs.clone()) {
            lp.add_column(cost, Bounds::FREE)?;
        }
        let mut rising = self.costs.clone();
        rising.sort();
        let greedy: Rational = rising.iter().enumerate().map(|(rank, cost)| cost * Rational::from(rank + 1)).sum();
        let mut callbacks = Callbacks::new().exact_with_rays(|query, cuts| self.separate(query, cuts));
        assert_eq!(lp.solve_with(&mut callbacks)?.objective()?, &greedy);
        Ok(lp.statistics().clone())
    }
}

struct Series {
    name: &'static str,
    /// Mean oracle calls by the value of what varies.
    points: Vec<(usize, f64)>,
    /// The solver's seconds for each call, at the same values.
    seconds: Vec<f64>,
}

fn measure(
    name: &'static str,
    values: &[usize],
    instance: impl Fn(&mut fastrand::Rng, usize) -> Permutahedron,
) -> Result<Series> {
    let (mut points, mut seconds) = (Vec::new(), Vec::new());
    for &value in values {
        let lps = (0..SEEDS).map(|seed| instance(&mut fastrand::Rng::with_seed(seed), value)).enumerate();
        let chosen = lps.filter(|(place, lp)| *place == 0 || lp.costs.len() <= REPEATED_DIMENSION);
        let runs = chosen.map(|(_, lp)| lp.solve()).collect::<Result<Vec<_>>>()?;
        let calls: f64 = runs.iter().map(|run| run.oracle_calls as f64).sum();
        points.push((value, calls / runs.len() as f64));
        seconds.push(runs.iter().map(|run| run.solver_seconds).sum::<f64>() / calls);
    }
    let cells: Vec<String> = points.iter().map(|(value, calls)| format!("{value}: {calls:.0}")).collect();
    println!("{name:22} {}", cells.join("  "));
    Ok(Series { name, points, seconds })
}

/// One chart of 320 by 300, with a logarithmic horizontal axis.
fn chart(title: &str, all: &[Series]) -> String {
    let points = || all.iter().flat_map(|series| &series.points);
    let highest = points().map(|point| point.1).fold(1.0, f64::max);
    let unit = 10_f64.powf((highest / 2.0).log10().floor());
    let top = (highest * 1.05 / unit / 4.0).ceil() * unit * 4.0;
    let ticks = &all[0].points;
    let (first, last) = (ticks[0].0 as f64, ticks[ticks.len() - 1].0 as f64);
    let x = |value: usize| 55.0 + 245.0 * (value as f64 / first).ln() / (last / first).ln();
    let y = |calls: f64| 250.0 - 190.0 * calls / top;

    let mut parts = vec![format!(r#"<text x="178" y="288" text-anchor="middle">{title}</text>"#)];
    for calls in (0..=4).map(|step| top * f64::from(step) / 4.0) {
        parts.push(format!(r##"<path d="M55 {:.1}H300" stroke="#ddd"/>"##, y(calls)));
        parts.push(format!(r#"<text x="49" y="{:.1}" text-anchor="end">{calls}</text>"#, y(calls) + 4.0));
    }
    parts.extend(
        ticks.iter().map(|&(at, _)| format!(r#"<text x="{:.1}" y="267" text-anchor="middle">{at}</text>"#, x(at))),
    );
    for (place, (series, colour)) in all.iter().zip(COLOURS).enumerate() {
        let mut line = String::new();
        for &(value, calls) in &series.points {
            write!(line, "{:.1},{:.1} ", x(value), y(calls)).expect("a string takes any text");
            parts.push(format!(r#"<circle cx="{:.1}" cy="{:.1}" r="3" fill="{colour}"/>"#, x(value), y(calls)));
        }
        parts.push(format!(r#"<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>"#));
        parts.push(format!(r#"<text x="55" y="{}" fill="{colour}">calls, {}</text>"#, 18 + 14 * place, series.name));
    }
    parts.join("\n")
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    // `cargo test --all-targets` runs this program too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let with_costs = |n: usize, cost: &mut dyn FnMut(usize) -> Rational| Permutahedron {
        costs: (0..n).map(cost).collect(),
        squeeze: None,
    };
    if let Some(n) = std::env::args().find_map(|argument| argument.parse().ok()) {
        let rng = &mut fastrand::Rng::with_seed(0);
        let done = with_costs(n, &mut |_| random_integer(rng, 20)).solve()?;
        println!("n = {n}: {} calls, {} cuts", done.oracle_calls, done.iterations);
        return Ok(());
    }
    let by_dimension = measure("20-bit costs", &[4, 8, 16, 32, 64, 128, 256], |rng, n| {
        with_costs(n, &mut |_| random_integer(rng, 20))
    })?;
    for (&(n, _), seconds) in by_dimension.points.iter().zip(&by_dimension.seconds) {
        println!("n = {n:3}: {:8.1} µs a call, {:5.0} ns for each n²", 1e6 * seconds, 1e9 * seconds / (n * n) as f64);
    }
    let by_delta = measure("two rows at angle δ", &[4, 8, 16, 32, 64, 128, 256], |rng, bits| Permutahedron {
        squeeze: Some(Rational::ONE / power_of_two(bits)),
        ..with_costs(DIMENSION, &mut |_| random_integer(rng, 20))
    })?;
    let lengths = [10, 30, 100, 300, 1000, 3000, 10_000];
    let graded =
        |rng: &mut fastrand::Rng, bits: usize, column: usize| random_integer(rng, bits * (column + 1) / DIMENSION);
    let by_length = [
        measure("costs of one size", &lengths, |rng, bits| with_costs(DIMENSION, &mut |_| random_integer(rng, bits)))?,
        measure("costs of all sizes", &lengths, |rng, bits| with_costs(DIMENSION, &mut |j| graded(rng, bits, j)))?,
        measure("costs nearly tied", &lengths, |rng, bits| {
            with_costs(DIMENSION, &mut |j| power_of_two(bits) + graded(rng, bits, j))
        })?,
    ];

    let charts = [
        chart("dimension n", &[by_dimension]),
        chart("log₂(1/δ), at n = 10", &[by_delta]),
        chart("bits of the costs, at n = 10", &by_length),
    ];
    let placed = charts
        .iter()
        .enumerate()
        .map(|(at, chart)| format!("<g transform=\"translate({} 0)\">\n{chart}\n</g>\n", 325 * at));
    let head =
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 975 300" font-family="sans-serif" font-size="12">"#;
    let svg =
        format!("{head}\n<rect width=\"975\" height=\"300\" fill=\"white\"/>\n{}</svg>\n", placed.collect::<String>());
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/theorem.svg"), svg)?;

    for Series { name, points, .. } in &by_length {
        let calls_at = |bits: usize| points.iter().find(|point| point.0 == bits).map_or(f64::NAN, |point| point.1);
        let growth = calls_at(10_000) / calls_at(1000);
        println!("{name:22} 10,000 bits take {growth:.2} times the calls of 1,000");
        assert!(growth <= 2.0, "the calls do not level out");
    }
    Ok(())
}
