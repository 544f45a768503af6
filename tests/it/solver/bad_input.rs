//! Bad input gets an error that names the cause, before anything large is allocated, and changes nothing.

use fastrand::Rng;
use oraclelp::{
    Basis, BasisStatus, Bounds, Columns, Constraint, Error, MAX_COLUMNS, MAX_NUMBER_BITS, Method, Options, Rational,
    Result, Row, RowId, RowIndex, RowKey, Scope, Solver,
};

use super::families::packing;
use crate::allocator::peak;

fn too_long() -> Rational {
    Rational::from_limbs(false, &vec![1; MAX_NUMBER_BITS / 64 + 1], &[1]).unwrap()
}

fn column_in(keys: &[RowKey], value: Rational) -> Columns {
    let mut columns = Columns::new();
    columns.push_with_entries(1, &Bounds::FREE, keys.iter().map(|&key| (key, value.clone()))).unwrap();
    columns
}

fn row_on(column: u32) -> Row {
    Row::ones([column], Bounds::at_most(0)).unwrap()
}

fn with_oracle_rows(solver: &Solver, ids: &[u64]) -> Basis {
    let mut basis = solver.basis();
    basis.oracle_rows = ids.iter().map(|&id| (RowId(id), BasisStatus::Upper)).collect();
    basis
}

const FIRST: RowKey = RowKey::Explicit(RowIndex(0));
const POOLED: RowKey = RowKey::Oracle(RowId(0));

type Call = fn(&mut Solver) -> Result<()>;

/// Where a call takes several things, the first is good.
const BAD_CALLS: &[(Call, &str)] = &[
    (|lp| lp.add_column(too_long(), Bounds::FREE).map(drop), "bits in a number"),
    (|lp| lp.add_column(0, Bounds::at_most(too_long())).map(drop), "bits in a number"),
    (|lp| lp.add_columns(column_in(&[FIRST, RowIndex(2).into()], 1.into())).map(drop), "row 2 is out of range"),
    (|lp| lp.add_columns(column_in(&[FIRST, FIRST], 1.into())).map(drop), "row 0 is repeated"),
    (|lp| lp.add_columns(column_in(&[FIRST], too_long())).map(drop), "bits in a number"),
    (|lp| lp.add_columns_keeping_pool(column_in(&[POOLED, RowId(9).into()], 1.into())).map(drop), "oracle row 9"),
    (|lp| lp.add_columns_keeping_pool(column_in(&[POOLED, RowIndex(2).into()], 1.into())).map(drop), "row 2"),
    (|lp| lp.delete_columns(&[0, 3]).map(drop), "column 3 is out of range: there are 3"),
    (|lp| lp.delete_columns(&[1, 1]).map(drop), "column 1 is repeated"),
    (|lp| lp.add_rows(vec![row_on(0), row_on(3)]).map(drop), "column 3"),
    (|lp| lp.delete_rows(&[RowIndex(0), RowIndex(usize::MAX)]).map(drop), "out of range"),
    (|lp| lp.delete_rows(&[RowIndex(0), RowIndex(0)]).map(drop), "row 0 is repeated"),
    (|lp| lp.set_many_bounds(vec![(0, Bounds::FREE), (3, Bounds::FREE)]), "column 3"),
    (|lp| lp.set_many_bounds(vec![(0, Bounds::FREE), (1, Bounds::equal(too_long()))]), "bits"),
    (|lp| lp.set_many_sides(vec![(RowIndex(0), Bounds::FREE), (RowIndex(2), Bounds::FREE)]), "row 2"),
    (|lp| lp.set_many_costs(vec![(0, 0.into()), (1, too_long())]), "bits"),
    (|lp| lp.set_coefficient(RowIndex(0), 3, 1), "column 3"),
    (|lp| lp.set_coefficient(RowIndex(0), 0, too_long()), "bits"),
    (|lp| lp.set_constant(too_long()), "bits"),
    (|lp| lp.set_column_name(usize::MAX, "x"), "out of range"),
    (|lp| lp.set_integer(3, true), "column 3"),
    (|lp| lp.add_pool_rows(vec![(row_on(0), 0, Scope::Global), (row_on(3), 0, Scope::Global)]).map(drop), "column 3"),
    (|lp| lp.delete_pool_rows(&[RowId(0), RowId(1)]), "oracle row 1 is not in the pool"),
    (|lp| lp.set_basis(&Basis::default()), "the basis has 0 columns and 0 rows, but the model has 3 and 2"),
    (|lp| lp.set_basis(&with_oracle_rows(lp, &[0, 1])), "oracle row 1"),
    (|lp| lp.set_basis(&with_oracle_rows(lp, &[0, 0])), "twice"),
    (|lp| lp.restore(&Solver::from(lp.model().clone()).save()), "another solver"),
    (|lp| lp.strong_branch(&[(0, 0.into()), (3, 0.into())], 1).map(drop), "column 3"),
    (|lp| lp.tableau_row(Constraint::Column(3)).map(drop), "column 3"),
    (|lp| lp.solution()?.dual(RowId(1)).map(drop), "oracle row 1"),
    (|lp| lp.solution()?.reduced_cost(3).map(drop), "column 3"),
    (|lp| lp.solution()?.value(3).map(drop), "column 3"),
    (|lp| lp.solution()?.ray().map(drop), "this optimal outcome has no ray"),
    (|lp| lp.options_mut().set("speed", "1"), "no option \"speed\""),
    (|lp| lp.options_mut().set("time_limit", "nan"), "time_limit takes a number"),
    (|lp| lp.options_mut().set("threads", "0"), "threads takes 1 to 1024"),
    (|lp| lp.options_mut().set("iteration_limit", "1.5"), "a whole number"),
];

#[test]
fn a_call_that_fails_names_the_cause_and_changes_nothing() {
    let mut solver = packing(&mut Rng::with_seed(0), 3, 2).solver();
    solver.add_pool_rows(vec![(row_on(2), 0, Scope::Local)]).unwrap();
    solver.solve().unwrap();
    for (call, cause) in BAD_CALLS {
        let mut solver = solver.clone();
        let untouched = format!("{solver:?}");
        let error = call(&mut solver).unwrap_err().to_string();
        assert!(error.contains(cause), "{error:?} does not say {cause:?}");
        assert_eq!(format!("{solver:?}"), untouched, "{cause}");
    }
}

#[test]
fn a_field_of_the_options_out_of_range_is_found_by_the_solve() {
    let spoilers: [fn(&mut Options); 3] =
        [|set| set.threads = 0, |set| set.far_point_bits = u64::MAX, |set| set.time_limit = Some(f64::NAN)];
    for spoil in spoilers {
        let mut solver = Solver::new();
        solver.solve().unwrap();
        spoil(solver.options_mut());
        assert!(matches!(solver.solve(), Err(Error::Argument(_))) && solver.solution().is_ok());
    }
}

#[test]
fn every_option_reads_back_what_it_writes() {
    let mut options = Options::default();
    for name in Options::NAMES {
        options.set(name, &Options::default().get(name).unwrap()).unwrap();
    }
    assert_eq!(options, Options::default());
    options.set("method", "geometric").and(options.set("memory_limit", "1e9")).unwrap();
    assert_eq!((options.method, options.memory_limit), (Method::Geometric, Some(1_000_000_000)));
}

#[test]
fn absurd_sizes_are_refused_before_they_are_allocated() {
    let (errors, bytes) = peak(|| {
        [
            Row::new([(MAX_COLUMNS, 1)], Bounds::FREE).map(drop),
            Row::integers([(usize::MAX, 1)], Bounds::FREE).map(drop),
            Row::ones([u32::MAX], Bounds::FREE).map(drop),
            Row::ones([4, 2, 4], Bounds::FREE).map(drop),
            "1e999999999999".parse::<Rational>().map(drop).map_err(Error::from),
        ]
    });
    assert!(errors.iter().all(Result::is_err) && bytes < 10_000);
}

#[test]
fn a_row_whose_common_denominator_would_fill_memory_is_refused() {
    // Over their common denominator, these 200,000 short fractions would take 7 GB.
    let terms = (0..200_000).map(|j| (j, Rational::new(1, j as i64 + 1).unwrap()));
    let (row, bytes) = peak(|| Row::new(terms, Bounds::FREE));
    assert!(matches!(row, Err(Error::TooLarge(_))) && bytes < 20_000_000);
}
