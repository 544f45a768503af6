//! The analytic centres on generated LPs of growing size: their calls, and the solver's time for each.
//!
//! `cargo bench --bench centres` runs small sizes of all families, and `-- FAMILY SIZE` runs one LP.

use fastrand::Rng;
use oraclelp::{Bounds, Callbacks, Cuts, Method, Query, Result, Rounding, Row, Solver, Verdict};

/// The float oracle's tolerance.
const DOUBT: f64 = 1e-7;

/// An LP, and the rows that only its oracles know. Each has an upper side alone.
struct Instance {
    lp: Solver,
    hidden: Vec<Row>,
    /// The most rows that a call gives.
    batch: usize,
}

/// The least of the largest of 3n affine functions of n free columns. A call gives one dense row.
fn pieces(size: u32, rng: &mut Rng) -> Result<Instance> {
    let (size, mut lp) = (size as usize, Solver::new());
    for column in 0..=size {
        lp.add_column(i32::from(column == size), Bounds::FREE)?;
    }
    let mut piece = |_| {
        let terms: Vec<_> = (0..size).map(|j| (j, rng.i32(-3..=3))).chain([(size, -1)]).collect();
        Row::new(terms, Bounds::at_most(rng.i32(-100..-50)))
    };
    Ok(Instance { lp, hidden: (0..3 * size).map(&mut piece).collect::<Result<_>>()?, batch: 1 })
}

/// Assigns n workers to n jobs, in n² columns. Only the oracles know that a job is taken at most once.
fn assignment(size: u32, rng: &mut Rng) -> Result<Instance> {
    let mut lp = Solver::new();
    for _ in 0..size * size {
        lp.add_column(rng.i32(1..1000), Bounds::at_least(0))?;
    }
    let line = |first: u32, step: u32, sides| Row::ones(Vec::from_iter((0..size).map(|k| first + k * step)), sides);
    for worker in 0..size {
        lp.add_row(line(worker * size, 1, Bounds::equal(1))?)?;
    }
    let hidden = (0..size).map(|job| line(job, size, Bounds::at_most(1))).collect::<Result<_>>()?;
    Ok(Instance { lp, hidden, batch: usize::MAX })
}

/// A flow on a torus of n × n nodes, with an equality for each. Only the oracles know what a node can send in all.
fn torus(size: u32, rng: &mut Rng) -> Result<Instance> {
    let (size, mut lp) = (size as usize, Solver::new());
    let (mut balances, mut supplies) = (vec![Vec::new(); size * size], vec![0; size * size]);
    let mut hidden = Vec::new();
    for node in 0..size * size {
        let (x, y, mut sent) = (node % size, node / size, 0);
        for (x, y) in [(x + 1, y), (x + size - 1, y), (x, y + 1), (x, y + size - 1)] {
            // The supplies and the capacities are those of a flow, so that there is one.
            let (head, arc, flow) = (x % size + y % size * size, lp.model().column_count(), rng.i32(0..4).pow(3));
            lp.add_column(rng.i32(1..1000), Bounds::at_least(0))?;
            for (end, sign) in [(node, 1), (head, -1)] {
                balances[end].push((arc, sign));
                supplies[end] += sign * flow;
            }
            sent += flow;
        }
        hidden.push(Row::ones(Vec::from_iter((0..4).map(|k| (4 * node + k) as u32)), Bounds::at_most(sent + 1))?);
    }
    for (terms, supply) in balances.into_iter().zip(supplies) {
        lp.add_row(Row::new(terms, Bounds::equal(supply))?)?;
    }
    Ok(Instance { lp, hidden, batch: usize::MAX })
}

/// Packs 4n columns into n rows, three at random for each, so that the factor is dense. A tenth of the rows is hidden.
fn packing(size: u32, rng: &mut Rng) -> Result<Instance> {
    let (columns, mut lp, mut hidden) = (4 * size as usize, Solver::new(), Vec::new());
    let mut rows = vec![Vec::new(); size as usize];
    for column in 0..columns {
        lp.add_column(-rng.i32(1..1000), Bounds::between(0, 1))?;
        rng.choose_multiple(0..rows.len(), 3).into_iter().for_each(|row| rows[row].push((column, 1)));
    }
    for (place, terms) in rows.into_iter().enumerate() {
        let row = Row::new(terms, Bounds::at_most(rng.i32(1..6)))?;
        if place % 10 == 0 { hidden.push(row) } else { lp.add_row(row).map(drop)? }
    }
    Ok(Instance { lp, hidden, batch: usize::MAX })
}

impl Instance {
    fn solve(mut self, name: &str) -> Result<()> {
        let double = |value: &oraclelp::Rational| value.to_f64(Rounding::Nearest);
        let in_doubles = |row: &Row| -> (Vec<_>, _) {
            (row.iter().map(|(j, a)| (j, double(&a))).collect(), row.sides().upper.as_ref().map_or(0.0, double))
        };
        let doubles: Vec<_> = self.hidden.iter().map(in_doubles).collect();
        let float = |query: &Query<'_>, cuts: &mut Cuts| -> Result<Verdict> {
            let x = query.dense_doubles();
            let excesses = doubles.iter().map(|(terms, side)| terms.iter().map(|&(j, a)| a * x[j]).sum::<f64>() - side);
            let mut violated: Vec<_> = excesses.zip(&self.hidden).filter(|(excess, _)| *excess > DOUBT).collect();
            violated.sort_by(|a, b| b.0.total_cmp(&a.0));
            violated.into_iter().take(self.batch).try_for_each(|(_, row)| cuts.add(row.clone()))?;
            Ok(cuts.verdict())
        };
        let mut callbacks = Callbacks::new().float(float).exact_with_rays(|query, cuts| {
            let mut violated = self.hidden.iter().filter(|row| query.violates(row)).take(self.batch);
            violated.try_for_each(|row| cuts.add(row.clone()))?;
            Ok(cuts.verdict())
        });
        self.lp.options_mut().method = Method::Geometric;
        self.lp.solve_with(&mut callbacks)?.objective()?;
        let (model, done) = (self.lp.model(), self.lp.statistics());
        assert!(2 * done.centre_queries >= done.oracle_calls && done.levels == 0, "the centres did not end it");
        println!(
            "{name:16} {:7} columns {:6} rows {:5} calls {:5} at centres {:7.2} s {:9.2} ms a call",
            model.column_count(),
            model.row_count() as u64 + done.oracle_rows,
            done.oracle_calls,
            done.centre_queries,
            done.solver_seconds,
            1e3 * done.solver_seconds / done.oracle_calls as f64,
        );
        Ok(())
    }
}

type Family = (&'static str, fn(u32, &mut Rng) -> Result<Instance>, [u32; 3]);

const FAMILIES: [Family; 4] = [
    ("pieces", pieces, [50, 100, 200]),
    ("assignment", assignment, [50, 100, 200]),
    ("torus", torus, [16, 32, 64]),
    ("packing", packing, [250, 500, 1000]),
];

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    // `cargo test --all-targets` runs this program too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let runs: Vec<(&Family, u32)> = match &words[..] {
        [] => FAMILIES.iter().flat_map(|family| family.2.map(|size| (family, size))).collect(),
        [name, size] => vec![(FAMILIES.iter().find(|family| family.0 == name).ok_or("no such family")?, size.parse()?)],
        _ => return Err("give a family and a size, or nothing".into()),
    };
    for ((name, generate, _), size) in runs {
        generate(size, &mut Rng::with_seed(1))?.solve(&format!("{name} {size}"))?;
    }
    Ok(())
}
