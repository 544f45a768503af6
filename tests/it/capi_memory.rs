//! The C entry points under the allocator that refuses: each call succeeds, or reports it and changes nothing.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{null, null_mut};
use std::sync::LazyLock;

use crate::allocator::for_each_refusal;

const OK: i32 = 0;
const ERROR_MEMORY: i32 = -17;
const STATUS_STOPPED: i32 = 14;
const ROUND_NEAREST: i32 = 80;
const COLUMN: i32 = 60;
const ROW: i32 = 61;
const INT64: i32 = 101;
const REPEATED: i32 = 256;

/// Enough that an array of 4 bytes a column is a large request.
const COUNT: i64 = 1100;
static COLUMNS: LazyLock<Vec<i32>> = LazyLock::new(|| (0..COUNT as i32).collect());
static RISING: LazyLock<Vec<i64>> = LazyLock::new(|| (0..=COUNT).collect());

type Handle = *mut c_void;
type OracleFunction = unsafe extern "C" fn(Handle, Handle, Handle) -> i32;

#[repr(C)]
struct Numbers(i32, *const i64);
type View = *const Numbers;

unsafe extern "C" {
    fn olp_solver_new() -> Handle;
    fn olp_solver_free(solver: Handle);
    fn olp_solver_error(solver: Handle) -> *const c_char;
    fn olp_solver_clone(solver: Handle, clone: *mut Handle) -> i32;
    fn olp_solver_fork(solver: Handle, copy: *mut Handle) -> i32;
    fn olp_solver_fork_with_oracles(
        solver: Handle,
        exact: Handle,
        float: Handle,
        exact_pricer: Handle,
        float_pricer: Handle,
        entries: Handle,
        copy: *mut Handle,
    ) -> i32;
    fn olp_add_columns(solver: Handle, count: i64, costs: View, lower: View, upper: View) -> i32;
    fn olp_add_row(solver: Handle, length: i64, columns: *const i32, values: View, lower: View, upper: View) -> i32;
    fn olp_add_rows(
        solver: Handle,
        count: i64,
        entry_count: i64,
        starts: *const i64,
        columns: *const i32,
        values: View,
        lower: View,
        upper: View,
    ) -> i32;
    fn olp_add_pool_rows(
        solver: Handle,
        count: i64,
        entry_count: i64,
        starts: *const i64,
        columns: *const i32,
        values: View,
        lower: View,
        upper: View,
        tags: *const u64,
        flags: *const i32,
        ids: *mut i64,
    ) -> i32;
    fn olp_delete_columns(solver: Handle, count: i64, columns: *const i32, capacity: i64, numbers: *mut i32) -> i32;
    fn olp_set_bounds(solver: Handle, count: i64, columns: *const i32, lower: View, upper: View) -> i32;
    fn olp_set_costs(solver: Handle, count: i64, columns: *const i32, costs: View) -> i32;
    fn olp_get_column_count(solver: Handle, count: *mut i64) -> i32;
    fn olp_get_row_count(solver: Handle, count: *mut i64) -> i32;
    fn olp_get_pool_size(solver: Handle, size: *mut i64) -> i32;
    fn olp_get_row(solver: Handle, kind: i32, index: i64, coefficients: Handle) -> i32;
    fn olp_set_exact_oracle(solver: Handle, oracle: Option<OracleFunction>, user: Handle, flags: i32) -> i32;
    fn olp_query_values(query: Handle, values: Handle) -> i32;
    fn olp_query_violates(
        query: Handle,
        length: i64,
        columns: *const i32,
        values: View,
        lower: View,
        upper: View,
        violated: *mut i32,
    ) -> i32;
    fn olp_cuts_add(
        cuts: Handle,
        length: i64,
        columns: *const i32,
        values: View,
        lower: View,
        upper: View,
        tag: u64,
        flags: i32,
    ) -> i32;
    fn olp_cuts_verdict(cuts: Handle) -> i32;
    fn olp_solve(solver: Handle, status: *mut i32) -> i32;
    fn olp_solution_objective(solver: Handle, objective: Handle) -> i32;
    fn olp_solution_point(solver: Handle, point: Handle) -> i32;
    fn olp_solution_duals(solver: Handle, kind: i32, duals: Handle) -> i32;
    fn olp_save_node(solver: Handle, node: *mut Handle) -> i32;
    fn olp_node_free(node: Handle);
    fn olp_rational_new() -> Handle;
    fn olp_rational_free(rational: Handle);
    fn olp_rational_to_double(rational: Handle, rounding: i32, value: *mut f64) -> i32;
    fn olp_vector_new() -> Handle;
    fn olp_vector_free(vector: Handle);
    fn olp_vector_size(vector: Handle, size: *mut i64) -> i32;
}

fn all(value: &'static i64) -> Numbers {
    Numbers(INT64 + REPEATED, value)
}

/// 1, 2, 3 and so on.
fn rising() -> Numbers {
    Numbers(INT64, RISING[1..].as_ptr())
}

/// Knows that the sum of the first `COUNT` columns is at least 1,500. It overlooks the codes of its calls.
unsafe extern "C" fn careless_oracle(vector: Handle, query: Handle, cuts: Handle) -> i32 {
    let mut violated = 0;
    olp_query_values(query, vector);
    olp_query_violates(query, COUNT, COLUMNS.as_ptr(), &all(&1), &all(&1500), null(), &mut violated);
    if violated != 0 {
        olp_cuts_add(cuts, COUNT, COLUMNS.as_ptr(), &all(&1), &all(&1500), null(), 0, 0);
    }
    olp_cuts_verdict(cuts)
}

/// Minimises the sum of j times column j, each between 1 and 2, under one slack row. It has been solved and saved.
struct Host {
    solver: Handle,
    node: Handle,
    vector: Handle,
}

const OPTIMUM: f64 = (COUNT * (COUNT + 1) / 2) as f64;
/// The oracle's row raises the 400 cheapest columns.
const OPTIMUM_WITH_ORACLE: f64 = OPTIMUM + (400 * 401 / 2) as f64;

impl Host {
    unsafe fn new() -> Self {
        let (solver, mut node) = (olp_solver_new(), null_mut());
        assert_eq!(olp_add_columns(solver, COUNT, &rising(), &all(&1), &all(&2)), OK);
        assert_eq!(olp_add_row(solver, COUNT, COLUMNS.as_ptr(), &rising(), &all(&0), null()), OK);
        assert_eq!((optimum(solver), olp_save_node(solver, &mut node)), (OPTIMUM, OK));
        Self { solver, node, vector: olp_vector_new() }
    }

    unsafe fn with_oracle() -> Self {
        let host = Self::new();
        assert_eq!(olp_set_exact_oracle(host.solver, Some(careless_oracle), host.vector, 0), OK);
        host
    }

    /// Columns, rows, pooled rows and the vector's entries.
    unsafe fn sizes(&self) -> [i64; 4] {
        let mut sizes = [0; 4];
        assert_eq!(olp_get_column_count(self.solver, &mut sizes[0]), OK);
        assert_eq!(olp_get_row_count(self.solver, &mut sizes[1]), OK);
        assert_eq!(olp_get_pool_size(self.solver, &mut sizes[2]), OK);
        assert_eq!(olp_vector_size(self.vector, &mut sizes[3]), OK);
        sizes
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // SAFETY: the host owns these handles.
        unsafe {
            olp_solver_free(self.solver);
            olp_node_free(self.node);
            olp_vector_free(self.vector);
        }
    }
}

unsafe fn optimum(solver: Handle) -> f64 {
    let (objective, mut value) = (olp_rational_new(), 0.0);
    assert_eq!((olp_solve(solver, null_mut()), olp_solution_objective(solver, objective)), (OK, OK));
    assert_eq!(olp_rational_to_double(objective, ROUND_NEAREST, &mut value), OK);
    olp_rational_free(objective);
    value
}

/// Refuses each large request of `call`. Once that has succeeded, at once or later, the optimum is `expected`.
unsafe fn check_call(expected: f64, call: impl Fn(&Host) -> i32) {
    for_each_refusal(|refusal| {
        let host = Host::new();
        let sizes = host.sizes();
        let code = refusal.during(|| call(&host));
        if code != OK {
            assert_eq!((code, refusal.has_struck(), host.sizes()), (ERROR_MEMORY, true, sizes));
            assert!(CStr::from_ptr(olp_solver_error(host.solver)).to_str().unwrap().contains("memory"));
            assert_eq!((optimum(host.solver), call(&host)), (OPTIMUM, OK));
        }
        assert_eq!(optimum(host.solver), expected);
    });
}

#[test]
fn a_change_is_made_whole_or_not_at_all() {
    let (columns, starts, count) = (COLUMNS.as_ptr(), RISING.as_ptr(), COUNT as f64);
    // SAFETY: the handles are live, and each array has `COUNT` entries, or one more for the starts.
    unsafe {
        check_call(2.0 * OPTIMUM, |host| olp_add_columns(host.solver, COUNT, &rising(), &all(&1), null()));
        check_call(OPTIMUM_WITH_ORACLE, |host| olp_add_row(host.solver, COUNT, columns, &all(&2), &all(&3000), null()));
        check_call(OPTIMUM, |host| olp_add_rows(host.solver, 300, 300, starts, columns, &rising(), &all(&1), null()));
        check_call(OPTIMUM + 1.0, |host| {
            let (starts, values, side) = ([0, COUNT], rising(), all(&(OPTIMUM as i64 + 1)));
            olp_add_pool_rows(
                host.solver,
                1,
                COUNT,
                starts.as_ptr(),
                columns,
                &values,
                &side,
                null(),
                null(),
                null(),
                null_mut(),
            )
        });
        check_call(2.0 * OPTIMUM, |host| olp_set_bounds(host.solver, COUNT, columns, &all(&2), &all(&3)));
        check_call(count, |host| olp_set_costs(host.solver, COUNT, columns, &all(&1)));
        check_call(OPTIMUM - 6.0, |host| olp_delete_columns(host.solver, 3, columns, 0, null_mut()));
    }
}

#[test]
fn a_read_gives_all_or_leaves_its_output() {
    // SAFETY: the handles are live.
    unsafe {
        check_call(OPTIMUM, |host| olp_get_row(host.solver, ROW, 0, host.vector));
        check_call(OPTIMUM, |host| olp_solution_point(host.solver, host.vector));
        check_call(OPTIMUM, |host| olp_solution_duals(host.solver, COLUMN, host.vector));
    }
}

#[test]
fn a_copy_is_whole_or_is_not_made() {
    unsafe extern "C" fn fork_with_oracles(solver: Handle, copy: *mut Handle) -> i32 {
        olp_solver_fork_with_oracles(solver, null_mut(), null_mut(), null_mut(), null_mut(), null_mut(), copy)
    }
    for make in [olp_solver_clone, olp_solver_fork, fork_with_oracles] {
        // SAFETY: the handles are live, and the copy is freed once.
        for_each_refusal(|refusal| unsafe {
            let (host, mut copy) = (Host::with_oracle(), null_mut());
            let code = refusal.during(|| make(host.solver, &mut copy));
            assert_eq!(code, if copy.is_null() { ERROR_MEMORY } else { OK });
            if code == OK {
                assert_eq!((olp_set_exact_oracle(copy, None, null_mut(), 0), optimum(copy)), (OK, OPTIMUM));
            }
            olp_solver_free(copy);
            assert_eq!(optimum(host.solver), OPTIMUM_WITH_ORACLE);
        });
    }
}

#[test]
fn an_oracle_that_overlooks_refused_memory_does_not_get_its_query_accepted() {
    // SAFETY: the handles are live.
    for_each_refusal(|refusal| unsafe {
        let (host, mut status) = (Host::with_oracle(), 0);
        let code = refusal.during(|| olp_solve(host.solver, &mut status));
        assert!([OK, ERROR_MEMORY].contains(&code), "{code}");
        if code == OK && status != STATUS_STOPPED {
            assert_eq!(host.sizes()[2], 1);
        }
        assert_eq!(optimum(host.solver), OPTIMUM_WITH_ORACLE);
    });
}

#[test]
fn a_new_solver_is_null_if_memory_is_refused() {
    // SAFETY: the solver is new or null.
    for_each_refusal(|refusal| unsafe {
        let solver = refusal.during(|| olp_solver_new());
        assert_eq!(solver.is_null(), refusal.has_struck());
        olp_solver_free(solver);
    });
}
