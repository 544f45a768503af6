//! Small random systems that are hard on floats, and their answers by enumerating sets of rows.

use fastrand::Rng;
use oraclelp::{Bounds, Cuts, InnerMethod, Method, Query, Rational, Result, Row, Solver, Vector, Verdict};

pub const INNER_METHODS: [InnerMethod; 3] = [InnerMethod::Volumetric, InnerMethod::Ellipsoid, InnerMethod::Rescaling];

pub type Dense = Vec<Rational>;

/// A solver with no columns.
pub fn geometric(early_finish: bool) -> Solver {
    let mut lp = Solver::new();
    (lp.options_mut().method, lp.options_mut().early_finish) = (Method::Geometric, early_finish);
    lp
}

pub fn power_of_ten(exponent: i32) -> Rational {
    format!("1e{exponent}").parse().unwrap()
}

pub fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `a + factor * b`.
pub fn plus(a: &[Rational], factor: &Rational, b: &[Rational]) -> Dense {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}

pub fn negated(a: &[Rational]) -> Dense {
    a.iter().map(|value| -value).collect()
}

pub fn small_vector(rng: &mut Rng, len: usize) -> Dense {
    (0..len).map(|_| rng.i32(-3..=3).into()).collect()
}

/// Entries from 1e-40 to 1e40.
pub fn wild_costs(rng: &mut Rng, len: usize) -> Dense {
    small_vector(rng, len)
        .iter()
        .map(|value| value * power_of_ten([0, 0, 0, 0, 40, -40, 6, -6][rng.usize(..8)]))
        .collect()
}

/// Nonzero normals, some opposite to an earlier one, and some parallel to one but for up to `digits` digits.
pub fn random_normals(rng: &mut Rng, dimension: usize, digits: i32) -> Vec<Dense> {
    let mut normals: Vec<Dense> = Vec::new();
    for _ in 0..rng.usize(0..=2 * dimension + 3) {
        let fresh = small_vector(rng, dimension);
        let normal = match (rng.choice(&normals), rng.u8(..10)) {
            (Some(old), 0) => negated(old),
            (Some(old), 1) => plus(old, &power_of_ten(-rng.i32(1..=digits)), &fresh),
            (Some(old), 2) => plus(&negated(old), &power_of_ten(-rng.i32(1..=digits)), &fresh),
            _ => fresh,
        };
        normals.extend(normal.iter().any(|value| !value.is_zero()).then_some(normal));
    }
    normals
}

/// Rows `a · x >= side`, as `(a | −side)`. Most pass through or near one point, so that they are degenerate.
pub fn random_polyhedron(rng: &mut Rng, dimension: usize, digits: i32) -> Vec<Dense> {
    let (centre, hair) = (small_vector(rng, dimension), power_of_ten(-digits));
    let slacks = [0.into(), 0.into(), 0.into(), 1.into(), 2.into(), 5.into(), -&hair, hair];
    let mut rows = random_normals(rng, dimension, digits);
    rows.iter_mut().for_each(|row| row.push(&slacks[rng.usize(..slacks.len())] - dot(row, &centre)));
    rows
}

/// The row for `(a | −side)`, or for a alone, stated with either sign.
pub fn to_row(rng: &mut Rng, dimension: usize, dense: &[Rational]) -> Row {
    let offset = dense.get(dimension).cloned().unwrap_or_default();
    let (terms, sides) = match rng.bool() {
        true => (dense[..dimension].to_vec(), Bounds::at_least(-offset)),
        false => (negated(&dense[..dimension]), Bounds::at_most(offset)),
    };
    Row::new(terms.into_iter().enumerate(), sides).unwrap()
}

/// Returns the first violated row, tagged with its place.
pub fn first_violated(rows: &[Row]) -> impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> + '_ {
    |query, cuts| {
        if let Some(place) = rows.iter().position(|row| query.violates(row)) {
            cuts.add_tagged(rows[place].clone(), place as u64, Default::default())?;
        }
        Ok(cuts.verdict())
    }
}

/// Whether `(x | t)` satisfies every row. Rows without a last entry for t ignore it.
pub fn satisfies(rows: &[Dense], x: &Vector, dimension: usize, t: i32) -> bool {
    let point = [x.to_dense(dimension), vec![t.into()]].concat();
    rows.iter().all(|row| dot(row, &point).sign().is_ge())
}

/// Takes the multiple of `pivot` out of `row` that clears `column`.
fn eliminate(row: &[Rational], pivot: &[Rational], column: usize) -> Dense {
    plus(row, &-(&row[column] / &pivot[column]), pivot)
}

/// Each vector is its first `width` entries, then entries that are only carried along, then its own multipliers.
fn extend_basis(rows: &[Dense], rest: &[Rational], width: usize, found: &mut Vec<Dense>) {
    if rest[..width].iter().all(Rational::is_zero) {
        return found.push(negated(&rest[width..]));
    }
    for (place, pivot) in rows.iter().enumerate() {
        if let Some(column) = (0..width).find(|&column| !pivot[column].is_zero()) {
            let later: Vec<Dense> = rows[place + 1..].iter().map(|row| eliminate(row, pivot, column)).collect();
            extend_basis(&later, &eliminate(rest, pivot, column), width, found);
        }
    }
}

/// All nonnegative multipliers on independent rows that give `target` in the rows' first entries.
pub fn nonnegative_solutions(rows: &[Dense], target: &[Rational]) -> Vec<Dense> {
    let unit = |one: usize| (0..rows.len()).map(move |place| Rational::from(usize::from(place == one)));
    let tagged: Vec<Dense> = rows
        .iter()
        .enumerate()
        .map(|(place, row)| row[..target.len()].iter().cloned().chain(unit(place)).collect())
        .collect();
    let mut found = Vec::new();
    extend_basis(&tagged, &target.iter().cloned().chain(unit(usize::MAX)).collect::<Dense>(), target.len(), &mut found);
    found.retain(|multipliers| multipliers.iter().all(|value| value.sign().is_ge()));
    found
}

pub fn in_cone(rows: &[Dense], target: &[Rational]) -> bool {
    !nonnegative_solutions(rows, target).is_empty()
}

pub fn rank(rows: &[Dense]) -> usize {
    let Some((pivot, rest)) = rows.split_first() else { return 0 };
    match pivot.iter().position(|value| !value.is_zero()) {
        Some(column) => 1 + rank(&rest.iter().map(|row| eliminate(row, pivot, column)).collect::<Vec<_>>()),
        None => rank(rest),
    }
}

/// The rows with `t >= 0` after them.
pub fn with_t(rows: &[Dense], dimension: usize) -> Vec<Dense> {
    [rows, &[(0..=dimension).map(|column| usize::from(column == dimension).into()).collect()]].concat()
}

pub fn is_empty(rows: &[Dense], dimension: usize) -> bool {
    let cone = with_t(rows, dimension);
    in_cone(&cone, &negated(&cone[rows.len()]))
}

/// The least `cost · x` over a polyhedron that is not empty, if there is one.
pub fn minimum(rows: &[Dense], cost: &[Rational]) -> Option<Rational> {
    let sides: Dense = rows.iter().map(|row| -&row[cost.len()]).collect();
    nonnegative_solutions(rows, cost).iter().map(|multipliers| dot(multipliers, &sides)).max()
}

/// The disc of radius 1 about `(centre, 0)`, by endlessly many rows: `2 p · x <= 1 + p · p` holds on the disc for every p,
/// and cuts off a point outside it if p is near enough to that point's direction.
pub fn unit_disc(centre: i32) -> impl FnMut(&Query<'_>, &mut Cuts) -> Result<Verdict> {
    move |query, cuts| {
        let shift = [centre.into(), 0.into()];
        let x = plus(&query.exact().to_dense(2), &(-1).into(), &shift);
        let (mut p, mut grid) = (x.clone(), Rational::from(16));
        while dot(&x, &x) > Rational::ONE && cuts.is_empty() {
            // One step of Heron's method towards length 1, rounded ever more finely.
            let factor = (Rational::ONE + Rational::ONE / dot(&p, &p)) / Rational::from(2);
            p = p.iter().map(|value| value * &factor).map(|value| (value * &grid).floor() / &grid).collect();
            let side = (Rational::ONE + dot(&p, &p)) / Rational::from(2) + dot(&p, &shift);
            let row = Row::new(p.iter().enumerate(), Bounds::at_most(side))?;
            if query.violates(&row) {
                cuts.add(row)?;
            } else if dot(&p, &p) < 4.into() {
                grid *= Rational::from(16);
                let along = dot(&p, &x) / dot(&x, &x);
                p = x.iter().map(|value| value * &along).collect();
            }
        }
        Ok(cuts.verdict())
    }
}

/// Solves again and again until that ends, and gives the number of solves.
pub fn solves_to_the_end(lp: &mut Solver, callbacks: &mut oraclelp::Callbacks<'_>) -> usize {
    (1..200_000)
        .find(|_| lp.solve_with(callbacks).unwrap().status() != oraclelp::Status::Stopped)
        .expect("it never ends")
}

pub const LEAST_LIMITS: [(&str, &str); 4] =
    [("iteration_limit", "1"), ("iteration_limit", "3"), ("oracle_call_limit", "1"), ("time_limit", "1e-9")];
