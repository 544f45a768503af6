! The C API of oraclelp, as oraclelp.h describes it. Generated from that header by `make bindings`. Do not edit.
! A handle is a c_ptr. Any other pointer is an optional argument, and is NULL when it is left out.
module oraclelp_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int32_t, c_int64_t, c_ptr
  implicit none

  integer(c_int32_t), parameter :: OLP_VERSION_MAJOR = 0
  integer(c_int32_t), parameter :: OLP_VERSION_MINOR = 1
  integer(c_int32_t), parameter :: OLP_VERSION_PATCH = 0
  integer(c_int32_t), parameter :: OLP_VERSION_NUMBER = 1000
  integer(c_int32_t), parameter :: OLP_OK = 0
  integer(c_int32_t), parameter :: OLP_ERROR_NULL = -1
  integer(c_int32_t), parameter :: OLP_ERROR_ARGUMENT = -2
  integer(c_int32_t), parameter :: OLP_ERROR_INDEX = -3
  integer(c_int32_t), parameter :: OLP_ERROR_NUMBER = -4
  integer(c_int32_t), parameter :: OLP_ERROR_STATE = -5
  integer(c_int32_t), parameter :: OLP_ERROR_TOO_LARGE = -6
  integer(c_int32_t), parameter :: OLP_ERROR_CAPACITY = -7
  integer(c_int32_t), parameter :: OLP_ERROR_OVERFLOW = -8
  integer(c_int32_t), parameter :: OLP_ERROR_ORACLE = -9
  integer(c_int32_t), parameter :: OLP_ERROR_CALLBACK = -10
  integer(c_int32_t), parameter :: OLP_ERROR_INTERNAL = -11
  integer(c_int32_t), parameter :: OLP_ERROR_PANIC = -12
  integer(c_int32_t), parameter :: OLP_ERROR_VERSION = -13
  integer(c_int32_t), parameter :: OLP_ERROR_FILE = -14
  integer(c_int32_t), parameter :: OLP_ERROR_IO = -15
  integer(c_int32_t), parameter :: OLP_ERROR_NOT_PROVEN = -16
  integer(c_int32_t), parameter :: OLP_ERROR_MEMORY = -17
  integer(c_int32_t), parameter :: OLP_ERROR_STORED_DATA = -18
  integer(c_int32_t), parameter :: OLP_ACCEPT = 1
  integer(c_int32_t), parameter :: OLP_SEPARATED = 2
  integer(c_int32_t), parameter :: OLP_PASS = 3
  integer(c_int32_t), parameter :: OLP_STOP = 4
  integer(c_int32_t), parameter :: OLP_CONTINUE = 5
  integer(c_int32_t), parameter :: OLP_STATUS_OPTIMAL = 10
  integer(c_int32_t), parameter :: OLP_STATUS_INFEASIBLE = 11
  integer(c_int32_t), parameter :: OLP_STATUS_UNBOUNDED = 12
  integer(c_int32_t), parameter :: OLP_STATUS_CUTOFF = 13
  integer(c_int32_t), parameter :: OLP_STATUS_STOPPED = 14
  integer(c_int32_t), parameter :: OLP_STATUS_RELAXATION_OPTIMAL = 15
  integer(c_int32_t), parameter :: OLP_STATUS_RELAXATION_UNBOUNDED = 16
  integer(c_int32_t), parameter :: OLP_STATUS_RESTRICTED_OPTIMAL = 17
  integer(c_int32_t), parameter :: OLP_STATUS_RESTRICTED_INFEASIBLE = 18
  integer(c_int32_t), parameter :: OLP_STATUS_WITHIN_TOLERANCE = 19
  integer(c_int32_t), parameter :: OLP_REASON_NONE = 30
  integer(c_int32_t), parameter :: OLP_REASON_TIME_LIMIT = 31
  integer(c_int32_t), parameter :: OLP_REASON_ORACLE_CALL_LIMIT = 32
  integer(c_int32_t), parameter :: OLP_REASON_ITERATION_LIMIT = 33
  integer(c_int32_t), parameter :: OLP_REASON_MEMORY_LIMIT = 34
  integer(c_int32_t), parameter :: OLP_REASON_INTERRUPT = 35
  integer(c_int32_t), parameter :: OLP_REASON_ORACLE = 36
  integer(c_int32_t), parameter :: OLP_REASON_PROGRESS = 37
  integer(c_int32_t), parameter :: OLP_REASON_BOUND_ONLY = 38
  integer(c_int32_t), parameter :: OLP_REASON_NODE_LIMIT = 39
  integer(c_int32_t), parameter :: OLP_REASON_GAP_LIMIT = 40
  integer(c_int32_t), parameter :: OLP_MINIMIZE = 50
  integer(c_int32_t), parameter :: OLP_MAXIMIZE = 51
  integer(c_int32_t), parameter :: OLP_COLUMN = 60
  integer(c_int32_t), parameter :: OLP_ROW = 61
  integer(c_int32_t), parameter :: OLP_ORACLE_ROW = 62
  integer(c_int32_t), parameter :: OLP_BASIC = 70
  integer(c_int32_t), parameter :: OLP_AT_LOWER = 71
  integer(c_int32_t), parameter :: OLP_AT_UPPER = 72
  integer(c_int32_t), parameter :: OLP_AT_ZERO = 73
  integer(c_int32_t), parameter :: OLP_ROUND_NEAREST = 80
  integer(c_int32_t), parameter :: OLP_ROUND_DOWN = 81
  integer(c_int32_t), parameter :: OLP_ROUND_UP = 82
  integer(c_int32_t), parameter :: OLP_BRANCH_INFEASIBLE = 90
  integer(c_int32_t), parameter :: OLP_BRANCH_CUTOFF = 91
  integer(c_int32_t), parameter :: OLP_BRANCH_BOUND = 92
  integer(c_int32_t), parameter :: OLP_BRANCH_UNKNOWN = 93
  integer(c_int32_t), parameter :: OLP_DOUBLE = 100
  integer(c_int32_t), parameter :: OLP_INT64 = 101
  integer(c_int32_t), parameter :: OLP_INT32 = 102
  integer(c_int32_t), parameter :: OLP_FRACTION = 103
  integer(c_int32_t), parameter :: OLP_TEXT = 104
  integer(c_int32_t), parameter :: OLP_RATIONAL = 105
  integer(c_int32_t), parameter :: OLP_ONES = 106
  integer(c_int32_t), parameter :: OLP_REPEATED = 256
  integer(c_int32_t), parameter :: OLP_OUTCOME_FEASIBLE = 120
  integer(c_int32_t), parameter :: OLP_OUTCOME_INFEASIBLE = 121
  integer(c_int32_t), parameter :: OLP_OUTCOME_VALID = 122
  integer(c_int32_t), parameter :: OLP_OUTCOME_INVALID = 123
  integer(c_int32_t), parameter :: OLP_OUTCOME_OPTIMAL = 124
  integer(c_int32_t), parameter :: OLP_OUTCOME_UNBOUNDED = 125
  integer(c_int32_t), parameter :: OLP_OUTCOME_NEARLY_INFEASIBLE = 126
  integer(c_int32_t), parameter :: OLP_OUTCOME_STOPPED = 127
  integer(c_int32_t), parameter :: OLP_TAKES_RAYS = 1
  integer(c_int32_t), parameter :: OLP_LOCAL = 1
  integer(c_int32_t), parameter :: OLP_STRICT = 2
  integer(c_int32_t), parameter :: OLP_INTEGER = 4
  integer(c_int32_t), parameter :: OLP_HAS_OBJECTIVE = 1
  integer(c_int32_t), parameter :: OLP_HAS_BOUND = 2
  integer(c_int32_t), parameter :: OLP_HAS_POINT = 4
  integer(c_int32_t), parameter :: OLP_HAS_RAY = 8
  integer(c_int32_t), parameter :: OLP_HAS_DUALS = 16
  integer(c_int32_t), parameter :: OLP_HAS_CROSSED = 32
  integer(c_int32_t), parameter :: OLP_HAS_DIMENSION = 64
  integer(c_int32_t), parameter :: OLP_FORMAT_AUTO = 0
  integer(c_int32_t), parameter :: OLP_FORMAT_FREE_MPS = 1
  integer(c_int32_t), parameter :: OLP_FORMAT_FIXED_MPS = 2
  integer(c_int32_t), parameter :: OLP_FORMAT_LP = 3
  integer(c_int32_t), parameter :: OLP_NO_CONVENTIONAL_INFINITY = 1
  integer(c_int32_t), parameter :: OLP_WITH_ORACLE_ROWS = 2
  integer(c_int32_t), parameter :: OLP_NEGATIVE_UPPER_FREES_LOWER = 16
  integer(c_int32_t), parameter :: OLP_NEGATIVE_UPPER_KEEPS_LOWER = 32
  integer(c_int32_t), parameter :: OLP_OBJECTIVE_RHS_CONSTANT = 64
  integer(c_int32_t), parameter :: OLP_OBJECTIVE_RHS_MINUS_CONSTANT = 128
  integer(c_int32_t), parameter :: OLP_TRUST_PRICER = 4
  integer(c_int32_t), parameter :: OLP_WITH_INTEGERS = 256
  integer(c_int32_t), parameter :: OLP_TRUST_ORACLE = 512
  integer(c_int32_t), parameter :: OLP_MATRIX_ROWS = 160
  integer(c_int32_t), parameter :: OLP_MATRIX_HOMOGENIZED = 161

  type, bind(c) :: olp_numbers
    integer(c_int32_t) :: format
    type(c_ptr) :: values
  end type

  abstract interface
    function olp_oracle_fn(user, query, cuts) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: query
      type(c_ptr), value :: cuts
      integer(c_int32_t) :: olp_oracle_fn
    end function

    function olp_pricer_fn(user, duals, offer) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: duals
      type(c_ptr), value :: offer
      integer(c_int32_t) :: olp_pricer_fn
    end function

    function olp_entries_fn(user, entries) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: entries
      integer(c_int32_t) :: olp_entries_fn
    end function

    subroutine olp_log_fn(user, line) bind(c)
      import
      type(c_ptr), value :: user
      character(kind=c_char), intent(in) :: line(*)
    end subroutine

    function olp_progress_fn(user, progress) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: progress
      integer(c_int32_t) :: olp_progress_fn
    end function

    function olp_search_node_fn(user, node) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: node
      integer(c_int32_t) :: olp_search_node_fn
    end function

    function olp_solution_fn(user, point, value) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: point
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_solution_fn
    end function

    function olp_search_progress_fn(user, progress) bind(c)
      import
      type(c_ptr), value :: user
      type(c_ptr), value :: progress
      integer(c_int32_t) :: olp_search_progress_fn
    end function
  end interface

  interface
    function olp_version() bind(c)
      import
      integer(c_int32_t) :: olp_version
    end function

    function olp_version_text() bind(c)
      import
      type(c_ptr) :: olp_version_text
    end function

    function olp_code_name(code) bind(c)
      import
      integer(c_int32_t), value :: code
      type(c_ptr) :: olp_code_name
    end function

    function olp_status_name(status) bind(c)
      import
      integer(c_int32_t), value :: status
      type(c_ptr) :: olp_status_name
    end function

    function olp_reason_name(reason) bind(c)
      import
      integer(c_int32_t), value :: reason
      type(c_ptr) :: olp_reason_name
    end function

    function olp_outcome_name(outcome) bind(c)
      import
      integer(c_int32_t), value :: outcome
      type(c_ptr) :: olp_outcome_name
    end function

    function olp_rational_new() bind(c)
      import
      type(c_ptr) :: olp_rational_new
    end function

    subroutine olp_rational_free(rational) bind(c)
      import
      type(c_ptr), value :: rational
    end subroutine

    function olp_rational_error(rational) bind(c)
      import
      type(c_ptr), value :: rational
      type(c_ptr) :: olp_rational_error
    end function

    function olp_rational_set(result, a) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int32_t) :: olp_rational_set
    end function

    function olp_rational_set_int64(result, numerator, denominator) bind(c)
      import
      type(c_ptr), value :: result
      integer(c_int64_t), value :: numerator
      integer(c_int64_t), value :: denominator
      integer(c_int32_t) :: olp_rational_set_int64
    end function

    function olp_rational_set_double(result, value) bind(c)
      import
      type(c_ptr), value :: result
      real(c_double), value :: value
      integer(c_int32_t) :: olp_rational_set_double
    end function

    function olp_rational_set_text(result, text) bind(c)
      import
      type(c_ptr), value :: result
      character(kind=c_char), intent(in), optional :: text(*)
      integer(c_int32_t) :: olp_rational_set_text
    end function

    function olp_rational_set_limbs(result, negative, numerator_count, numerator, denominator_count, denominator) &
        bind(c)
      import
      type(c_ptr), value :: result
      integer(c_int32_t), value :: negative
      integer(c_int64_t), value :: numerator_count
      integer(c_int64_t), intent(in), optional :: numerator(*)
      integer(c_int64_t), value :: denominator_count
      integer(c_int64_t), intent(in), optional :: denominator(*)
      integer(c_int32_t) :: olp_rational_set_limbs
    end function

    function olp_rational_to_text(rational, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_rational_to_text
    end function

    function olp_rational_to_decimal(rational, digits, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int64_t), value :: digits
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_rational_to_decimal
    end function

    function olp_rational_to_int64(rational, numerator, denominator) bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int64_t), intent(inout), optional :: numerator
      integer(c_int64_t), intent(inout), optional :: denominator
      integer(c_int32_t) :: olp_rational_to_int64
    end function

    function olp_rational_to_double(rational, rounding, value) bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int32_t), value :: rounding
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_rational_to_double
    end function

    function olp_rational_to_limbs(rational, capacity, numerator, denominator, numerator_count, denominator_count) &
        bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: numerator(*)
      integer(c_int64_t), intent(inout), optional :: denominator(*)
      integer(c_int64_t), intent(inout), optional :: numerator_count
      integer(c_int64_t), intent(inout), optional :: denominator_count
      integer(c_int32_t) :: olp_rational_to_limbs
    end function

    function olp_rational_bits(rational, bits) bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int64_t), intent(inout), optional :: bits
      integer(c_int32_t) :: olp_rational_bits
    end function

    function olp_rational_sign(rational, sign) bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int32_t), intent(inout), optional :: sign
      integer(c_int32_t) :: olp_rational_sign
    end function

    function olp_rational_is_integer(rational, is_integer) bind(c)
      import
      type(c_ptr), value :: rational
      integer(c_int32_t), intent(inout), optional :: is_integer
      integer(c_int32_t) :: olp_rational_is_integer
    end function

    function olp_rational_compare(a, b, order) bind(c)
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      integer(c_int32_t), intent(inout), optional :: order
      integer(c_int32_t) :: olp_rational_compare
    end function

    function olp_rational_add(result, a, b) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      integer(c_int32_t) :: olp_rational_add
    end function

    function olp_rational_sub(result, a, b) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      integer(c_int32_t) :: olp_rational_sub
    end function

    function olp_rational_mul(result, a, b) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      integer(c_int32_t) :: olp_rational_mul
    end function

    function olp_rational_mul_int64(result, a, factor) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int64_t), value :: factor
      integer(c_int32_t) :: olp_rational_mul_int64
    end function

    function olp_rational_add_product(result, a, b) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      integer(c_int32_t) :: olp_rational_add_product
    end function

    function olp_rational_sub_product(result, a, b) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      integer(c_int32_t) :: olp_rational_sub_product
    end function

    function olp_rational_add_product_int64(result, a, factor) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int64_t), value :: factor
      integer(c_int32_t) :: olp_rational_add_product_int64
    end function

    function olp_rational_div(result, a, b) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      integer(c_int32_t) :: olp_rational_div
    end function

    function olp_rational_neg(result, a) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int32_t) :: olp_rational_neg
    end function

    function olp_rational_abs(result, a) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int32_t) :: olp_rational_abs
    end function

    function olp_rational_floor(result, a) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int32_t) :: olp_rational_floor
    end function

    function olp_rational_ceil(result, a) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int32_t) :: olp_rational_ceil
    end function

    function olp_rational_numerator(result, a) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int32_t) :: olp_rational_numerator
    end function

    function olp_rational_denominator(result, a) bind(c)
      import
      type(c_ptr), value :: result
      type(c_ptr), value :: a
      integer(c_int32_t) :: olp_rational_denominator
    end function

    function olp_vector_new() bind(c)
      import
      type(c_ptr) :: olp_vector_new
    end function

    subroutine olp_vector_free(vector) bind(c)
      import
      type(c_ptr), value :: vector
    end subroutine

    function olp_vector_error(vector) bind(c)
      import
      type(c_ptr), value :: vector
      type(c_ptr) :: olp_vector_error
    end function

    function olp_vector_size(vector, size) bind(c)
      import
      type(c_ptr), value :: vector
      integer(c_int64_t), intent(inout), optional :: size
      integer(c_int32_t) :: olp_vector_size
    end function

    function olp_vector_entry(vector, place, index, value) bind(c)
      import
      type(c_ptr), value :: vector
      integer(c_int64_t), value :: place
      integer(c_int64_t), intent(inout), optional :: index
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_vector_entry
    end function

    function olp_vector_get(vector, index, value) bind(c)
      import
      type(c_ptr), value :: vector
      integer(c_int64_t), value :: index
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_vector_get
    end function

    function olp_vector_indices(vector, capacity, indices) bind(c)
      import
      type(c_ptr), value :: vector
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: indices(*)
      integer(c_int32_t) :: olp_vector_indices
    end function

    function olp_vector_doubles(vector, rounding, capacity, values) bind(c)
      import
      type(c_ptr), value :: vector
      integer(c_int32_t), value :: rounding
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int32_t) :: olp_vector_doubles
    end function

    function olp_bytes_new() bind(c)
      import
      type(c_ptr) :: olp_bytes_new
    end function

    subroutine olp_bytes_free(bytes) bind(c)
      import
      type(c_ptr), value :: bytes
    end subroutine

    function olp_bytes_error(bytes) bind(c)
      import
      type(c_ptr), value :: bytes
      type(c_ptr) :: olp_bytes_error
    end function

    function olp_bytes_size(bytes, size) bind(c)
      import
      type(c_ptr), value :: bytes
      integer(c_int64_t), intent(inout), optional :: size
      integer(c_int32_t) :: olp_bytes_size
    end function

    function olp_bytes_copy(bytes, capacity, content) bind(c)
      import
      type(c_ptr), value :: bytes
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: content(*)
      integer(c_int32_t) :: olp_bytes_copy
    end function

    function olp_solver_new() bind(c)
      import
      type(c_ptr) :: olp_solver_new
    end function

    subroutine olp_solver_free(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    function olp_solver_error(solver) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr) :: olp_solver_error
    end function

    function olp_solver_clone(solver, clone) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(inout), optional :: clone
      integer(c_int32_t) :: olp_solver_clone
    end function

    function olp_solver_fork(solver, copy) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(inout), optional :: copy
      integer(c_int32_t) :: olp_solver_fork
    end function

    function olp_solver_fork_with_oracles(solver, exact_user, float_user, exact_pricer_user, float_pricer_user, &
        entries_user, copy) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: exact_user
      type(c_ptr), value :: float_user
      type(c_ptr), value :: exact_pricer_user
      type(c_ptr), value :: float_pricer_user
      type(c_ptr), value :: entries_user
      type(c_ptr), intent(inout), optional :: copy
      integer(c_int32_t) :: olp_solver_fork_with_oracles
    end function

    function olp_solve(solver, status) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: status
      integer(c_int32_t) :: olp_solve
    end function

    function olp_safe_bound(solver, status) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: status
      integer(c_int32_t) :: olp_safe_bound
    end function

    function olp_interrupt(solver) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t) :: olp_interrupt
    end function

    function olp_clear_interrupt(solver) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t) :: olp_clear_interrupt
    end function

    function olp_get_revision(solver, revision) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(inout), optional :: revision
      integer(c_int32_t) :: olp_get_revision
    end function

    function olp_clear(solver) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t) :: olp_clear
    end function

    function olp_add_columns(solver, count, costs, lower, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      type(olp_numbers), intent(in), optional :: costs
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t) :: olp_add_columns
    end function

    function olp_add_columns_with_entries(solver, count, costs, lower, upper, entry_count, starts, rows, values) &
        bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      type(olp_numbers), intent(in), optional :: costs
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int64_t), value :: entry_count
      integer(c_int64_t), intent(in), optional :: starts(*)
      integer(c_int32_t), intent(in), optional :: rows(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int32_t) :: olp_add_columns_with_entries
    end function

    function olp_add_columns_keeping_pool(solver, count, costs, lower, upper, entry_count, starts, rows, values, &
        pool_entry_count, pool_starts, pool_ids, pool_values) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      type(olp_numbers), intent(in), optional :: costs
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int64_t), value :: entry_count
      integer(c_int64_t), intent(in), optional :: starts(*)
      integer(c_int32_t), intent(in), optional :: rows(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int64_t), value :: pool_entry_count
      integer(c_int64_t), intent(in), optional :: pool_starts(*)
      integer(c_int64_t), intent(in), optional :: pool_ids(*)
      type(olp_numbers), intent(in), optional :: pool_values
      integer(c_int32_t) :: olp_add_columns_keeping_pool
    end function

    function olp_add_row(solver, length, columns, values, lower, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t) :: olp_add_row
    end function

    function olp_add_rows(solver, count, entry_count, starts, columns, values, lower, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: entry_count
      integer(c_int64_t), intent(in), optional :: starts(*)
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t) :: olp_add_rows
    end function

    function olp_delete_columns(solver, count, columns, capacity, new_numbers) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      integer(c_int64_t), value :: capacity
      integer(c_int32_t), intent(inout), optional :: new_numbers(*)
      integer(c_int32_t) :: olp_delete_columns
    end function

    function olp_delete_rows(solver, count, rows, capacity, new_numbers) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: rows(*)
      integer(c_int64_t), value :: capacity
      integer(c_int32_t), intent(inout), optional :: new_numbers(*)
      integer(c_int32_t) :: olp_delete_rows
    end function

    function olp_set_bounds(solver, count, columns, lower, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t) :: olp_set_bounds
    end function

    function olp_set_lower_bounds(solver, count, columns, lower) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: lower
      integer(c_int32_t) :: olp_set_lower_bounds
    end function

    function olp_set_upper_bounds(solver, count, columns, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t) :: olp_set_upper_bounds
    end function

    function olp_set_sides(solver, count, rows, lower, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: rows(*)
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t) :: olp_set_sides
    end function

    function olp_set_costs(solver, count, columns, costs) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: costs
      integer(c_int32_t) :: olp_set_costs
    end function

    function olp_set_coefficient(solver, row, column, value) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: row
      integer(c_int32_t), value :: column
      type(olp_numbers), intent(in), optional :: value
      integer(c_int32_t) :: olp_set_coefficient
    end function

    function olp_set_sense(solver, sense) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: sense
      integer(c_int32_t) :: olp_set_sense
    end function

    function olp_set_constant(solver, constant) bind(c)
      import
      type(c_ptr), value :: solver
      type(olp_numbers), intent(in), optional :: constant
      integer(c_int32_t) :: olp_set_constant
    end function

    function olp_set_name(solver, kind, index, name) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      character(kind=c_char), intent(in), optional :: name(*)
      integer(c_int32_t) :: olp_set_name
    end function

    function olp_set_integer(solver, column, is_integer) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: column
      integer(c_int32_t), value :: is_integer
      integer(c_int32_t) :: olp_set_integer
    end function

    function olp_get_column_count(solver, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_get_column_count
    end function

    function olp_get_row_count(solver, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_get_row_count
    end function

    function olp_get_nonzero_count(solver, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_get_nonzero_count
    end function

    function olp_get_sense(solver, sense) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: sense
      integer(c_int32_t) :: olp_get_sense
    end function

    function olp_get_constant(solver, constant) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: constant
      integer(c_int32_t) :: olp_get_constant
    end function

    function olp_get_cost(solver, column, cost) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: column
      type(c_ptr), value :: cost
      integer(c_int32_t) :: olp_get_cost
    end function

    function olp_get_bounds(solver, column, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: column
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_get_bounds
    end function

    function olp_get_sides(solver, kind, index, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_get_sides
    end function

    function olp_get_row(solver, kind, index, coefficients) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr), value :: coefficients
      integer(c_int32_t) :: olp_get_row
    end function

    function olp_get_column(solver, column, coefficients) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: column
      type(c_ptr), value :: coefficients
      integer(c_int32_t) :: olp_get_column
    end function

    function olp_get_coefficient(solver, row, column, value) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: row
      integer(c_int32_t), value :: column
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_get_coefficient
    end function

    function olp_get_name(solver, kind, index, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_get_name
    end function

    function olp_get_integer(solver, column, is_integer) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: column
      integer(c_int32_t), intent(inout), optional :: is_integer
      integer(c_int32_t) :: olp_get_integer
    end function

    function olp_set_option(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      character(kind=c_char), intent(in), optional :: value(*)
      integer(c_int32_t) :: olp_set_option
    end function

    function olp_set_option_int64(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      integer(c_int64_t), value :: value
      integer(c_int32_t) :: olp_set_option_int64
    end function

    function olp_set_option_double(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), value :: value
      integer(c_int32_t) :: olp_set_option_double
    end function

    function olp_get_option(solver, name, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_get_option
    end function

    function olp_option_count() bind(c)
      import
      integer(c_int64_t) :: olp_option_count
    end function

    function olp_option_name(index, capacity, buffer, length) bind(c)
      import
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_option_name
    end function

    function olp_set_cutoff(solver, cutoff) bind(c)
      import
      type(c_ptr), value :: solver
      type(olp_numbers), intent(in), optional :: cutoff
      integer(c_int32_t) :: olp_set_cutoff
    end function

    function olp_get_cutoff(solver, has_cutoff, cutoff) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: has_cutoff
      type(c_ptr), value :: cutoff
      integer(c_int32_t) :: olp_get_cutoff
    end function

    function olp_get_statistic(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_get_statistic
    end function

    function olp_get_total_statistic(solver, name, value) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_get_total_statistic
    end function

    function olp_statistic_count() bind(c)
      import
      integer(c_int64_t) :: olp_statistic_count
    end function

    function olp_statistic_name(index, capacity, buffer, length) bind(c)
      import
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_statistic_name
    end function

    function olp_set_exact_oracle(solver, oracle, user, flags) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(olp_oracle_fn), optional :: oracle
      type(c_ptr), value :: user
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_set_exact_oracle
    end function

    function olp_set_float_oracle(solver, oracle, user, flags) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(olp_oracle_fn), optional :: oracle
      type(c_ptr), value :: user
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_set_float_oracle
    end function

    function olp_set_exact_pricer(solver, pricer, user) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(olp_pricer_fn), optional :: pricer
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_set_exact_pricer
    end function

    function olp_set_float_pricer(solver, pricer, user) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(olp_pricer_fn), optional :: pricer
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_set_float_pricer
    end function

    function olp_set_entries(solver, entries, user) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(olp_entries_fn), optional :: entries
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_set_entries
    end function

    function olp_set_log(solver, log, user) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(olp_log_fn), optional :: log
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_set_log
    end function

    function olp_set_progress(solver, progress, user) bind(c)
      import
      type(c_ptr), value :: solver
      procedure(olp_progress_fn), optional :: progress
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_set_progress
    end function

    function olp_progress_get(progress, name, value) bind(c)
      import
      type(c_ptr), value :: progress
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_progress_get
    end function

    function olp_query_error(query) bind(c)
      import
      type(c_ptr), value :: query
      type(c_ptr) :: olp_query_error
    end function

    function olp_query_column_count(query, count) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_query_column_count
    end function

    function olp_query_is_ray(query, is_ray) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int32_t), intent(inout), optional :: is_ray
      integer(c_int32_t) :: olp_query_is_ray
    end function

    function olp_query_size(query, size) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), intent(inout), optional :: size
      integer(c_int32_t) :: olp_query_size
    end function

    function olp_query_support(query, capacity, columns) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), value :: capacity
      integer(c_int32_t), intent(inout), optional :: columns(*)
      integer(c_int32_t) :: olp_query_support
    end function

    function olp_query_doubles(query, capacity, values) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int32_t) :: olp_query_doubles
    end function

    function olp_query_dense_doubles(query, capacity, values) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int32_t) :: olp_query_dense_doubles
    end function

    function olp_query_int64(query, bits, capacity, numerators, denominator) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int32_t), value :: bits
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: numerators(*)
      integer(c_int64_t), intent(inout), optional :: denominator
      integer(c_int32_t) :: olp_query_int64
    end function

    function olp_query_dense_int64(query, bits, capacity, numerators, denominator) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int32_t), value :: bits
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: numerators(*)
      integer(c_int64_t), intent(inout), optional :: denominator
      integer(c_int32_t) :: olp_query_dense_int64
    end function

    function olp_query_numerators(query, numerators, denominator) bind(c)
      import
      type(c_ptr), value :: query
      type(c_ptr), value :: numerators
      type(c_ptr), value :: denominator
      integer(c_int32_t) :: olp_query_numerators
    end function

    function olp_query_numerator(query, column, numerator) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int32_t), value :: column
      type(c_ptr), value :: numerator
      integer(c_int32_t) :: olp_query_numerator
    end function

    function olp_query_dot(query, length, columns, values, dot) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(c_ptr), value :: dot
      integer(c_int32_t) :: olp_query_dot
    end function

    function olp_query_values(query, values) bind(c)
      import
      type(c_ptr), value :: query
      type(c_ptr), value :: values
      integer(c_int32_t) :: olp_query_values
    end function

    function olp_query_value(query, column, value) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int32_t), value :: column
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_query_value
    end function

    function olp_query_activity(query, length, columns, values, activity) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(c_ptr), value :: activity
      integer(c_int32_t) :: olp_query_activity
    end function

    function olp_query_violates(query, length, columns, values, lower, upper, violated) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t), intent(inout), optional :: violated
      integer(c_int32_t) :: olp_query_violates
    end function

    function olp_query_depth(query, depth) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), intent(inout), optional :: depth
      integer(c_int32_t) :: olp_query_depth
    end function

    function olp_query_bounds(query, column, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int32_t), value :: column
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_query_bounds
    end function

    function olp_cuts_error(cuts) bind(c)
      import
      type(c_ptr), value :: cuts
      type(c_ptr) :: olp_cuts_error
    end function

    function olp_cuts_add(cuts, length, columns, values, lower, upper, tag, flags) bind(c)
      import
      type(c_ptr), value :: cuts
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int64_t), value :: tag
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_cuts_add
    end function

    function olp_cuts_add_rows(cuts, count, entry_count, starts, columns, values, lower, upper, tags, flags) bind(c)
      import
      type(c_ptr), value :: cuts
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: entry_count
      integer(c_int64_t), intent(in), optional :: starts(*)
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int64_t), intent(in), optional :: tags(*)
      integer(c_int32_t), intent(in), optional :: flags(*)
      integer(c_int32_t) :: olp_cuts_add_rows
    end function

    function olp_cuts_count(cuts, count) bind(c)
      import
      type(c_ptr), value :: cuts
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_cuts_count
    end function

    function olp_cuts_verdict(cuts) bind(c)
      import
      type(c_ptr), value :: cuts
      integer(c_int32_t) :: olp_cuts_verdict
    end function

    function olp_cuts_fail(cuts, message) bind(c)
      import
      type(c_ptr), value :: cuts
      character(kind=c_char), intent(in), optional :: message(*)
      integer(c_int32_t) :: olp_cuts_fail
    end function

    function olp_get_pool_size(solver, size) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(inout), optional :: size
      integer(c_int32_t) :: olp_get_pool_size
    end function

    function olp_get_pool_bytes(solver, bytes) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), intent(inout), optional :: bytes
      integer(c_int32_t) :: olp_get_pool_bytes
    end function

    function olp_get_pool_ids(solver, capacity, ids) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: ids(*)
      integer(c_int32_t) :: olp_get_pool_ids
    end function

    function olp_get_pool_row(solver, id, tag, flags, age) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: id
      integer(c_int64_t), intent(inout), optional :: tag
      integer(c_int32_t), intent(inout), optional :: flags
      integer(c_int64_t), intent(inout), optional :: age
      integer(c_int32_t) :: olp_get_pool_row
    end function

    function olp_add_pool_rows(solver, count, entry_count, starts, columns, values, lower, upper, tags, flags, ids) &
        bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int64_t), value :: entry_count
      integer(c_int64_t), intent(in), optional :: starts(*)
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int64_t), intent(in), optional :: tags(*)
      integer(c_int32_t), intent(in), optional :: flags(*)
      integer(c_int64_t), intent(inout), optional :: ids(*)
      integer(c_int32_t) :: olp_add_pool_rows
    end function

    function olp_delete_pool_rows(solver, count, ids) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in), optional :: ids(*)
      integer(c_int32_t) :: olp_delete_pool_rows
    end function

    function olp_clear_pool(solver) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t) :: olp_clear_pool
    end function

    function olp_offer_error(offer) bind(c)
      import
      type(c_ptr), value :: offer
      type(c_ptr) :: olp_offer_error
    end function

    function olp_offer_row_count(offer, count) bind(c)
      import
      type(c_ptr), value :: offer
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_offer_row_count
    end function

    function olp_offer_add(offer, tag, cost, upper, length, rows, values, flags) bind(c)
      import
      type(c_ptr), value :: offer
      integer(c_int64_t), value :: tag
      type(olp_numbers), intent(in), optional :: cost
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: rows(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_offer_add
    end function

    function olp_offer_add_columns(offer, count, tags, costs, upper, entry_count, starts, rows, values, flags) bind(c)
      import
      type(c_ptr), value :: offer
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in), optional :: tags(*)
      type(olp_numbers), intent(in), optional :: costs
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int64_t), value :: entry_count
      integer(c_int64_t), intent(in), optional :: starts(*)
      integer(c_int32_t), intent(in), optional :: rows(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int32_t), intent(in), optional :: flags(*)
      integer(c_int32_t) :: olp_offer_add_columns
    end function

    function olp_offer_state_gain(offer, gain) bind(c)
      import
      type(c_ptr), value :: offer
      type(olp_numbers), intent(in), optional :: gain
      integer(c_int32_t) :: olp_offer_state_gain
    end function

    function olp_offer_state_factor(offer, factor) bind(c)
      import
      type(c_ptr), value :: offer
      type(olp_numbers), intent(in), optional :: factor
      integer(c_int32_t) :: olp_offer_state_factor
    end function

    function olp_offer_count(offer, count) bind(c)
      import
      type(c_ptr), value :: offer
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_offer_count
    end function

    function olp_offer_verdict(offer) bind(c)
      import
      type(c_ptr), value :: offer
      integer(c_int32_t) :: olp_offer_verdict
    end function

    function olp_offer_fail(offer, message) bind(c)
      import
      type(c_ptr), value :: offer
      character(kind=c_char), intent(in), optional :: message(*)
      integer(c_int32_t) :: olp_offer_fail
    end function

    function olp_entries_error(entries) bind(c)
      import
      type(c_ptr), value :: entries
      type(c_ptr) :: olp_entries_error
    end function

    function olp_entries_row_count(entries, count) bind(c)
      import
      type(c_ptr), value :: entries
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_entries_row_count
    end function

    function olp_entries_column_count(entries, count) bind(c)
      import
      type(c_ptr), value :: entries
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_entries_column_count
    end function

    function olp_entries_rows(entries, capacity, tags, kinds, indices) bind(c)
      import
      type(c_ptr), value :: entries
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: tags(*)
      integer(c_int32_t), intent(inout), optional :: kinds(*)
      integer(c_int64_t), intent(inout), optional :: indices(*)
      integer(c_int32_t) :: olp_entries_rows
    end function

    function olp_entries_column_tags(entries, capacity, tags) bind(c)
      import
      type(c_ptr), value :: entries
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout), optional :: tags(*)
      integer(c_int32_t) :: olp_entries_column_tags
    end function

    function olp_entries_add(entries, count, rows, columns, values) bind(c)
      import
      type(c_ptr), value :: entries
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: rows(*)
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int32_t) :: olp_entries_add
    end function

    function olp_entries_fail(entries, message) bind(c)
      import
      type(c_ptr), value :: entries
      character(kind=c_char), intent(in), optional :: message(*)
      integer(c_int32_t) :: olp_entries_fail
    end function

    function olp_set_column_tags(solver, count, columns, tags) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      integer(c_int64_t), intent(in), optional :: tags(*)
      integer(c_int32_t) :: olp_set_column_tags
    end function

    function olp_get_column_tags(solver, first, count, tags, has_tags) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: first
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(inout), optional :: tags(*)
      integer(c_int32_t), intent(inout), optional :: has_tags(*)
      integer(c_int32_t) :: olp_get_column_tags
    end function

    function olp_get_pool_column(solver, column, has_tag, id, tag, age) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: column
      integer(c_int32_t), intent(inout), optional :: has_tag
      integer(c_int64_t), intent(inout), optional :: id
      integer(c_int64_t), intent(inout), optional :: tag
      integer(c_int64_t), intent(inout), optional :: age
      integer(c_int32_t) :: olp_get_pool_column
    end function

    function olp_get_column_with_tag(solver, tag, column) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: tag
      integer(c_int32_t), intent(inout), optional :: column
      integer(c_int32_t) :: olp_get_column_with_tag
    end function

    function olp_query_tags(query, first, count, tags, has_tags) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int32_t), value :: first
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(inout), optional :: tags(*)
      integer(c_int32_t), intent(inout), optional :: has_tags(*)
      integer(c_int32_t) :: olp_query_tags
    end function

    function olp_query_column_with_tag(query, tag, column) bind(c)
      import
      type(c_ptr), value :: query
      integer(c_int64_t), value :: tag
      integer(c_int32_t), intent(inout), optional :: column
      integer(c_int32_t) :: olp_query_column_with_tag
    end function

    function olp_solution_status(solver, status) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: status
      integer(c_int32_t) :: olp_solution_status
    end function

    function olp_solution_reason(solver, reason) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: reason
      integer(c_int32_t) :: olp_solution_reason
    end function

    function olp_solution_parts(solver, parts) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: parts
      integer(c_int32_t) :: olp_solution_parts
    end function

    function olp_solution_objective(solver, objective) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: objective
      integer(c_int32_t) :: olp_solution_objective
    end function

    function olp_solution_bound(solver, bound) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: bound
      integer(c_int32_t) :: olp_solution_bound
    end function

    function olp_solution_point(solver, point) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: point
      integer(c_int32_t) :: olp_solution_point
    end function

    function olp_solution_is_point_accepted(solver, is_accepted) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: is_accepted
      integer(c_int32_t) :: olp_solution_is_point_accepted
    end function

    function olp_solution_point_objective(solver, objective) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: objective
      integer(c_int32_t) :: olp_solution_point_objective
    end function

    function olp_solution_value(solver, kind, index, value) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_solution_value
    end function

    function olp_solution_doubles(solver, capacity, values) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int32_t) :: olp_solution_doubles
    end function

    function olp_solution_value_doubles(solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, &
        oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: column_capacity
      real(c_double), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      real(c_double), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      real(c_double), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_solution_value_doubles
    end function

    function olp_solution_ray(solver, ray) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: ray
      integer(c_int32_t) :: olp_solution_ray
    end function

    function olp_solution_duals(solver, kind, duals) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      type(c_ptr), value :: duals
      integer(c_int32_t) :: olp_solution_duals
    end function

    function olp_solution_dual(solver, kind, index, dual) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr), value :: dual
      integer(c_int32_t) :: olp_solution_dual
    end function

    function olp_solution_dual_doubles(solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, &
        oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: column_capacity
      real(c_double), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      real(c_double), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      real(c_double), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_solution_dual_doubles
    end function

    function olp_solution_crossed(solver, kind, index) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: kind
      integer(c_int64_t), intent(inout), optional :: index
      integer(c_int32_t) :: olp_solution_crossed
    end function

    function olp_get_basis(solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows) &
        bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: column_capacity
      integer(c_int32_t), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      integer(c_int32_t), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      integer(c_int32_t), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_get_basis
    end function

    function olp_set_basis(solver, column_count, columns, row_count, rows, oracle_row_count, ids, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: column_count
      integer(c_int32_t), intent(in), optional :: columns(*)
      integer(c_int64_t), value :: row_count
      integer(c_int32_t), intent(in), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_count
      integer(c_int64_t), intent(in), optional :: ids(*)
      integer(c_int32_t), intent(in), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_set_basis
    end function

    function olp_save_node(solver, node) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(inout), optional :: node
      integer(c_int32_t) :: olp_save_node
    end function

    function olp_restore_node(solver, node) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: node
      integer(c_int32_t) :: olp_restore_node
    end function

    subroutine olp_node_free(node) bind(c)
      import
      type(c_ptr), value :: node
    end subroutine

    function olp_strong_branch(solver, count, columns, values, iteration_limit, down, up, down_bounds, up_bounds) &
        bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int64_t), value :: iteration_limit
      integer(c_int32_t), intent(inout), optional :: down(*)
      integer(c_int32_t), intent(inout), optional :: up(*)
      type(c_ptr), value :: down_bounds
      type(c_ptr), value :: up_bounds
      integer(c_int32_t) :: olp_strong_branch
    end function

    function olp_tableau_row(solver, kind, index, columns, rows, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr), value :: columns
      type(c_ptr), value :: rows
      type(c_ptr), value :: oracle_rows
      integer(c_int32_t) :: olp_tableau_row
    end function

    function olp_basis_inverse_row(solver, kind, index, rows, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr), value :: rows
      type(c_ptr), value :: oracle_rows
      integer(c_int32_t) :: olp_basis_inverse_row
    end function

    function olp_tableau_column(solver, kind, index, columns, rows, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr), value :: columns
      type(c_ptr), value :: rows
      type(c_ptr), value :: oracle_rows
      integer(c_int32_t) :: olp_tableau_column
    end function

    function olp_basis_inverse_column(solver, kind, index, columns, rows, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr), value :: columns
      type(c_ptr), value :: rows
      type(c_ptr), value :: oracle_rows
      integer(c_int32_t) :: olp_basis_inverse_column
    end function

    function olp_tableau_row_doubles(solver, kind, index, column_capacity, columns, row_capacity, rows, &
        oracle_row_capacity, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: column_capacity
      real(c_double), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      real(c_double), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      real(c_double), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_tableau_row_doubles
    end function

    function olp_tableau_column_doubles(solver, kind, index, column_capacity, columns, row_capacity, rows, &
        oracle_row_capacity, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: column_capacity
      real(c_double), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      real(c_double), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      real(c_double), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_tableau_column_doubles
    end function

    function olp_reduced_gradient_doubles(solver, costs, column_capacity, columns, row_capacity, rows, &
        oracle_row_capacity, oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      type(olp_numbers), intent(in), optional :: costs
      integer(c_int64_t), value :: column_capacity
      real(c_double), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      real(c_double), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      real(c_double), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_reduced_gradient_doubles
    end function

    function olp_basic_solution_doubles(solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, &
        oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: column_capacity
      real(c_double), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      real(c_double), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      real(c_double), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_basic_solution_doubles
    end function

    function olp_pivot(solver, entering_kind, entering_index, leaving_kind, leaving_index, leaving_status) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: entering_kind
      integer(c_int64_t), value :: entering_index
      integer(c_int32_t), value :: leaving_kind
      integer(c_int64_t), value :: leaving_index
      integer(c_int32_t), value :: leaving_status
      integer(c_int32_t) :: olp_pivot
    end function

    function olp_pivot_in(solver, kind, count, indices) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in), optional :: indices(*)
      integer(c_int32_t) :: olp_pivot_in
    end function

    function olp_get_edge_weights(solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, &
        oracle_rows) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: column_capacity
      real(c_double), intent(inout), optional :: columns(*)
      integer(c_int64_t), value :: row_capacity
      real(c_double), intent(inout), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_capacity
      real(c_double), intent(inout), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_get_edge_weights
    end function

    function olp_set_edge_weights(solver, column_count, columns, row_count, rows, oracle_row_count, oracle_rows) &
        bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: column_count
      real(c_double), intent(in), optional :: columns(*)
      integer(c_int64_t), value :: row_count
      real(c_double), intent(in), optional :: rows(*)
      integer(c_int64_t), value :: oracle_row_count
      real(c_double), intent(in), optional :: oracle_rows(*)
      integer(c_int32_t) :: olp_set_edge_weights
    end function

    function olp_solve_within(solver, tolerance, status) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: tolerance
      integer(c_int32_t), intent(inout), optional :: status
      integer(c_int32_t) :: olp_solve_within
    end function

    function olp_strong_branch_within(solver, tolerance, count, columns, values, iteration_limit, down, up, &
        down_bounds, up_bounds) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: tolerance
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int64_t), value :: iteration_limit
      integer(c_int32_t), intent(inout), optional :: down(*)
      integer(c_int32_t), intent(inout), optional :: up(*)
      type(c_ptr), value :: down_bounds
      type(c_ptr), value :: up_bounds
      integer(c_int32_t) :: olp_strong_branch_within
    end function

    function olp_system_new() bind(c)
      import
      type(c_ptr) :: olp_system_new
    end function

    subroutine olp_system_free(system) bind(c)
      import
      type(c_ptr), value :: system
    end subroutine

    function olp_system_error(system) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr) :: olp_system_error
    end function

    function olp_system_clone(system, clone) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), intent(inout), optional :: clone
      integer(c_int32_t) :: olp_system_clone
    end function

    function olp_system_fork(system, copy) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), intent(inout), optional :: copy
      integer(c_int32_t) :: olp_system_fork
    end function

    function olp_system_fork_with_oracle(system, user, copy) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), value :: user
      type(c_ptr), intent(inout), optional :: copy
      integer(c_int32_t) :: olp_system_fork_with_oracle
    end function

    function olp_system_reset(system, dimension) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int64_t), value :: dimension
      integer(c_int32_t) :: olp_system_reset
    end function

    function olp_system_add_row(system, length, columns, values, lower, upper, flags) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_system_add_row
    end function

    function olp_system_set_oracle(system, oracle, user) bind(c)
      import
      type(c_ptr), value :: system
      procedure(olp_oracle_fn), optional :: oracle
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_system_set_oracle
    end function

    function olp_system_set_option(system, name, value) bind(c)
      import
      type(c_ptr), value :: system
      character(kind=c_char), intent(in), optional :: name(*)
      character(kind=c_char), intent(in), optional :: value(*)
      integer(c_int32_t) :: olp_system_set_option
    end function

    function olp_system_get_option(system, name, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: system
      character(kind=c_char), intent(in), optional :: name(*)
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_system_get_option
    end function

    function olp_system_get_statistic(system, name, value) bind(c)
      import
      type(c_ptr), value :: system
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_system_get_statistic
    end function

    function olp_system_interrupt(system) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t) :: olp_system_interrupt
    end function

    function olp_system_clear_interrupt(system) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t) :: olp_system_clear_interrupt
    end function

    function olp_system_get_dimension(system, dimension) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int64_t), intent(inout), optional :: dimension
      integer(c_int32_t) :: olp_system_get_dimension
    end function

    function olp_system_get_row_count(system, count) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_system_get_row_count
    end function

    function olp_system_get_row(system, row, coefficients, tag, flags) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: row
      type(c_ptr), value :: coefficients
      integer(c_int64_t), intent(inout), optional :: tag
      integer(c_int32_t), intent(inout), optional :: flags
      integer(c_int32_t) :: olp_system_get_row
    end function

    function olp_system_get_sides(system, row, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: row
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_system_get_sides
    end function

    function olp_conic_strong_feasibility(system, first, outcome) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: first
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_strong_feasibility
    end function

    function olp_conic_validity(system, cost, outcome) bind(c)
      import
      type(c_ptr), value :: system
      type(olp_numbers), intent(in), optional :: cost
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_validity
    end function

    function olp_conic_minimum_ratio(system, cost, denominator, count, rows, multipliers, outcome) bind(c)
      import
      type(c_ptr), value :: system
      type(olp_numbers), intent(in), optional :: cost
      type(olp_numbers), intent(in), optional :: denominator
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in), optional :: rows(*)
      type(olp_numbers), intent(in), optional :: multipliers
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_minimum_ratio
    end function

    function olp_conic_maximum_support(system, outcome) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_maximum_support
    end function

    function olp_conic_approximate_dual(system, epsilon, outcome) bind(c)
      import
      type(c_ptr), value :: system
      type(olp_numbers), intent(in), optional :: epsilon
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_approximate_dual
    end function

    function olp_conic_feasibility(system, outcome) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_feasibility
    end function

    function olp_conic_dual_feasibility(system, cost, outcome) bind(c)
      import
      type(c_ptr), value :: system
      type(olp_numbers), intent(in), optional :: cost
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_dual_feasibility
    end function

    function olp_conic_relative_interior(system, outcome) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_relative_interior
    end function

    function olp_conic_approximate_farkas(system, radius, epsilon, outcome) bind(c)
      import
      type(c_ptr), value :: system
      type(olp_numbers), intent(in), optional :: radius
      type(olp_numbers), intent(in), optional :: epsilon
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t) :: olp_conic_approximate_farkas
    end function

    function olp_answer_outcome(system, outcome, reason, parts) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t), intent(inout), optional :: reason
      integer(c_int32_t), intent(inout), optional :: parts
      integer(c_int32_t) :: olp_answer_outcome
    end function

    function olp_answer_point(system, point) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), value :: point
      integer(c_int32_t) :: olp_answer_point
    end function

    function olp_answer_ray(system, ray) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), value :: ray
      integer(c_int32_t) :: olp_answer_ray
    end function

    function olp_answer_value(system, value) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_answer_value
    end function

    function olp_answer_multipliers(system, on_lower, on_upper) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), value :: on_lower
      type(c_ptr), value :: on_upper
      integer(c_int32_t) :: olp_answer_multipliers
    end function

    function olp_answer_dimension(system, dimension, point_count) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int64_t), intent(inout), optional :: dimension
      integer(c_int64_t), intent(inout), optional :: point_count
      integer(c_int32_t) :: olp_answer_dimension
    end function

    function olp_answer_spanning_point(system, place, point) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int64_t), value :: place
      type(c_ptr), value :: point
      integer(c_int32_t) :: olp_answer_spanning_point
    end function

    function olp_answer_witness(system, capacity, rows, count) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int64_t), value :: capacity
      integer(c_int32_t), intent(inout), optional :: rows(*)
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_answer_witness
    end function

    function olp_read_model(solver, path, format, flags, max_bytes) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t), value :: format
      integer(c_int32_t), value :: flags
      integer(c_int64_t), value :: max_bytes
      integer(c_int32_t) :: olp_read_model
    end function

    function olp_read_model_bytes(solver, length, bytes, format, flags, max_bytes) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: length
      character(kind=c_char), intent(in), optional :: bytes(*)
      integer(c_int32_t), value :: format
      integer(c_int32_t), value :: flags
      integer(c_int64_t), value :: max_bytes
      integer(c_int32_t) :: olp_read_model_bytes
    end function

    function olp_get_read_warnings(solver, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_get_read_warnings
    end function

    function olp_write_model(solver, path, format, flags) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t), value :: format
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_write_model
    end function

    function olp_read_basis(solver, path) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_read_basis
    end function

    function olp_write_basis(solver, path) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_write_basis
    end function

    function olp_write_vipr(solver, path) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_write_vipr
    end function

    function olp_verify_vipr(solver, path, flags, is_infeasible, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t), intent(inout), optional :: is_infeasible
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_verify_vipr
    end function

    function olp_search_new(solver, search) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(inout), optional :: search
      integer(c_int32_t) :: olp_search_new
    end function

    subroutine olp_search_free(search) bind(c)
      import
      type(c_ptr), value :: search
    end subroutine

    function olp_search_error(search) bind(c)
      import
      type(c_ptr), value :: search
      type(c_ptr) :: olp_search_error
    end function

    function olp_search_set_option(search, name, value) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: name(*)
      character(kind=c_char), intent(in), optional :: value(*)
      integer(c_int32_t) :: olp_search_set_option
    end function

    function olp_search_set_option_int64(search, name, value) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: name(*)
      integer(c_int64_t), value :: value
      integer(c_int32_t) :: olp_search_set_option_int64
    end function

    function olp_search_set_option_double(search, name, value) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), value :: value
      integer(c_int32_t) :: olp_search_set_option_double
    end function

    function olp_search_get_option(search, name, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: name(*)
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_search_get_option
    end function

    function olp_search_add_start(search, length, columns, values) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int32_t) :: olp_search_add_start
    end function

    function olp_search_set_objective_step(search, step) bind(c)
      import
      type(c_ptr), value :: search
      type(olp_numbers), intent(in), optional :: step
      integer(c_int32_t) :: olp_search_set_objective_step
    end function

    function olp_search_run(search, status) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t), intent(inout), optional :: status
      integer(c_int32_t) :: olp_search_run
    end function

    function olp_search_interrupt(search) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t) :: olp_search_interrupt
    end function

    function olp_search_clear_interrupt(search) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t) :: olp_search_clear_interrupt
    end function

    function olp_search_set_exact_oracle(search, oracle, user, flags) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_oracle_fn), optional :: oracle
      type(c_ptr), value :: user
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_search_set_exact_oracle
    end function

    function olp_search_set_float_oracle(search, oracle, user, flags) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_oracle_fn), optional :: oracle
      type(c_ptr), value :: user
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_search_set_float_oracle
    end function

    function olp_search_set_exact_pricer(search, pricer, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_pricer_fn), optional :: pricer
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_exact_pricer
    end function

    function olp_search_set_float_pricer(search, pricer, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_pricer_fn), optional :: pricer
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_float_pricer
    end function

    function olp_search_set_entries(search, entries, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_entries_fn), optional :: entries
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_entries
    end function

    function olp_search_set_log(search, log, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_log_fn), optional :: log
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_log
    end function

    function olp_search_set_branch(search, branch, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_search_node_fn), optional :: branch
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_branch
    end function

    function olp_search_set_heuristic(search, heuristic, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_search_node_fn), optional :: heuristic
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_heuristic
    end function

    function olp_search_set_on_solution(search, on_solution, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_solution_fn), optional :: on_solution
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_on_solution
    end function

    function olp_search_set_progress(search, progress, user) bind(c)
      import
      type(c_ptr), value :: search
      procedure(olp_search_progress_fn), optional :: progress
      type(c_ptr), value :: user
      integer(c_int32_t) :: olp_search_set_progress
    end function

    function olp_search_set_thread_callbacks(search, thread, exact, exact_user, floating, float_user, branch, &
        branch_user, heuristic, heuristic_user) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t), value :: thread
      procedure(olp_oracle_fn), optional :: exact
      type(c_ptr), value :: exact_user
      procedure(olp_oracle_fn), optional :: floating
      type(c_ptr), value :: float_user
      procedure(olp_search_node_fn), optional :: branch
      type(c_ptr), value :: branch_user
      procedure(olp_search_node_fn), optional :: heuristic
      type(c_ptr), value :: heuristic_user
      integer(c_int32_t) :: olp_search_set_thread_callbacks
    end function

    function olp_search_clear_thread_callbacks(search) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t) :: olp_search_clear_thread_callbacks
    end function

    function olp_search_node_error(node) bind(c)
      import
      type(c_ptr), value :: node
      type(c_ptr) :: olp_search_node_error
    end function

    function olp_search_node_depth(node, depth) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int64_t), intent(inout), optional :: depth
      integer(c_int32_t) :: olp_search_node_depth
    end function

    function olp_search_node_column_count(node, count) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_search_node_column_count
    end function

    function olp_search_node_doubles(node, capacity, values) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int32_t) :: olp_search_node_doubles
    end function

    function olp_search_node_fractional_count(node, count) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_search_node_fractional_count
    end function

    function olp_search_node_fractional_columns(node, capacity, columns) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int64_t), value :: capacity
      integer(c_int32_t), intent(inout), optional :: columns(*)
      integer(c_int32_t) :: olp_search_node_fractional_columns
    end function

    function olp_search_node_bounds(node, column, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int32_t), value :: column
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_search_node_bounds
    end function

    function olp_search_node_column_tags(node, first, count, tags, has_tags) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int32_t), value :: first
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(inout), optional :: tags(*)
      integer(c_int32_t), intent(inout), optional :: has_tags(*)
      integer(c_int32_t) :: olp_search_node_column_tags
    end function

    function olp_search_node_best_value(node, has_value, value) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int32_t), intent(inout), optional :: has_value
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_search_node_best_value
    end function

    function olp_search_node_split_column(node, column, value) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int32_t), value :: column
      type(olp_numbers), intent(in), optional :: value
      integer(c_int32_t) :: olp_search_node_split_column
    end function

    function olp_search_node_split_row(node, length, columns, values, side, tag) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: side
      integer(c_int64_t), value :: tag
      integer(c_int32_t) :: olp_search_node_split_row
    end function

    function olp_search_node_propose(node, length, columns, values) bind(c)
      import
      type(c_ptr), value :: node
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      integer(c_int32_t) :: olp_search_node_propose
    end function

    function olp_search_node_fail(node, message) bind(c)
      import
      type(c_ptr), value :: node
      character(kind=c_char), intent(in), optional :: message(*)
      integer(c_int32_t) :: olp_search_node_fail
    end function

    function olp_search_status(search, status) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t), intent(inout), optional :: status
      integer(c_int32_t) :: olp_search_status
    end function

    function olp_search_reason(search, reason) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t), intent(inout), optional :: reason
      integer(c_int32_t) :: olp_search_reason
    end function

    function olp_search_parts(search, parts) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t), intent(inout), optional :: parts
      integer(c_int32_t) :: olp_search_parts
    end function

    function olp_search_objective(search, objective) bind(c)
      import
      type(c_ptr), value :: search
      type(c_ptr), value :: objective
      integer(c_int32_t) :: olp_search_objective
    end function

    function olp_search_bound(search, bound) bind(c)
      import
      type(c_ptr), value :: search
      type(c_ptr), value :: bound
      integer(c_int32_t) :: olp_search_bound
    end function

    function olp_search_best_value(search, value) bind(c)
      import
      type(c_ptr), value :: search
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_search_best_value
    end function

    function olp_search_point(search, point) bind(c)
      import
      type(c_ptr), value :: search
      type(c_ptr), value :: point
      integer(c_int32_t) :: olp_search_point
    end function

    function olp_search_doubles(search, capacity, values) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int32_t) :: olp_search_doubles
    end function

    function olp_search_ray(search, ray) bind(c)
      import
      type(c_ptr), value :: search
      type(c_ptr), value :: ray
      integer(c_int32_t) :: olp_search_ray
    end function

    function olp_search_column_count(search, count) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_search_column_count
    end function

    function olp_search_column_tags(search, first, count, tags, has_tags) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t), value :: first
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(inout), optional :: tags(*)
      integer(c_int32_t), intent(inout), optional :: has_tags(*)
      integer(c_int32_t) :: olp_search_column_tags
    end function

    function olp_search_warnings(search, capacity, buffer, length) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_int64_t), intent(inout), optional :: length
      integer(c_int32_t) :: olp_search_warnings
    end function

    function olp_search_get_statistic(search, name, value) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_search_get_statistic
    end function

    function olp_search_get_progress(search, name, value) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_search_get_progress
    end function

    function olp_search_progress_get(progress, name, value) bind(c)
      import
      type(c_ptr), value :: progress
      character(kind=c_char), intent(in), optional :: name(*)
      real(c_double), intent(inout), optional :: value
      integer(c_int32_t) :: olp_search_progress_get
    end function

    function olp_search_progress_bound(progress, has_value, value) bind(c)
      import
      type(c_ptr), value :: progress
      integer(c_int32_t), intent(inout), optional :: has_value
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_search_progress_bound
    end function

    function olp_search_progress_best_value(progress, has_value, value) bind(c)
      import
      type(c_ptr), value :: progress
      integer(c_int32_t), intent(inout), optional :: has_value
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_search_progress_best_value
    end function

    function olp_search_has_proof_steps(search, has_steps) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t), intent(inout), optional :: has_steps
      integer(c_int32_t) :: olp_search_has_proof_steps
    end function

    function olp_search_write_proof(search, path) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_search_write_proof
    end function

    function olp_search_set_checkpoint(search, path) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_search_set_checkpoint
    end function

    function olp_search_write_checkpoint(search, path) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_search_write_checkpoint
    end function

    function olp_search_resume(search, path) bind(c)
      import
      type(c_ptr), value :: search
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_search_resume
    end function

    function olp_search_take_subtree(search, nodes, ways, subtree) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int64_t), value :: nodes
      integer(c_int64_t), value :: ways
      type(c_ptr), value :: subtree
      integer(c_int32_t) :: olp_search_take_subtree
    end function

    function olp_search_subtree(search, length, bytes, result) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int64_t), value :: length
      character(kind=c_char), intent(in), optional :: bytes(*)
      type(c_ptr), value :: result
      integer(c_int32_t) :: olp_search_subtree
    end function

    function olp_search_merge(search, length, bytes, was_merged) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int64_t), value :: length
      character(kind=c_char), intent(in), optional :: bytes(*)
      integer(c_int32_t), intent(inout), optional :: was_merged
      integer(c_int32_t) :: olp_search_merge
    end function

    function olp_search_recall_subtrees(search) bind(c)
      import
      type(c_ptr), value :: search
      integer(c_int32_t) :: olp_search_recall_subtrees
    end function

    function olp_solution_proof(solver, proof) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_ptr), intent(inout), optional :: proof
      integer(c_int32_t) :: olp_solution_proof
    end function

    subroutine olp_proof_free(proof) bind(c)
      import
      type(c_ptr), value :: proof
    end subroutine

    function olp_proof_error(proof) bind(c)
      import
      type(c_ptr), value :: proof
      type(c_ptr) :: olp_proof_error
    end function

    function olp_proof_status(proof, status) bind(c)
      import
      type(c_ptr), value :: proof
      integer(c_int32_t), intent(inout), optional :: status
      integer(c_int32_t) :: olp_proof_status
    end function

    function olp_proof_bound(proof, bound) bind(c)
      import
      type(c_ptr), value :: proof
      type(c_ptr), value :: bound
      integer(c_int32_t) :: olp_proof_bound
    end function

    function olp_proof_point(proof, point) bind(c)
      import
      type(c_ptr), value :: proof
      type(c_ptr), value :: point
      integer(c_int32_t) :: olp_proof_point
    end function

    function olp_proof_ray(proof, ray) bind(c)
      import
      type(c_ptr), value :: proof
      type(c_ptr), value :: ray
      integer(c_int32_t) :: olp_proof_ray
    end function

    function olp_proof_write_vipr(proof, path) bind(c)
      import
      type(c_ptr), value :: proof
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t) :: olp_proof_write_vipr
    end function

    function olp_proof_write_model(proof, path, format, flags) bind(c)
      import
      type(c_ptr), value :: proof
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t), value :: format
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_proof_write_model
    end function

    function olp_audit_vipr(solver, path, flags, audit) bind(c)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in), optional :: path(*)
      integer(c_int32_t), value :: flags
      type(c_ptr), intent(inout), optional :: audit
      integer(c_int32_t) :: olp_audit_vipr
    end function

    subroutine olp_audit_free(audit) bind(c)
      import
      type(c_ptr), value :: audit
    end subroutine

    function olp_audit_error(audit) bind(c)
      import
      type(c_ptr), value :: audit
      type(c_ptr) :: olp_audit_error
    end function

    function olp_audit_claim(audit, is_infeasible, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: audit
      integer(c_int32_t), intent(inout), optional :: is_infeasible
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_audit_claim
    end function

    function olp_audit_row_count(audit, count) bind(c)
      import
      type(c_ptr), value :: audit
      integer(c_int64_t), intent(inout), optional :: count
      integer(c_int32_t) :: olp_audit_row_count
    end function

    function olp_audit_row(audit, place, id, tag, coefficients, has_lower, lower, has_upper, upper) bind(c)
      import
      type(c_ptr), value :: audit
      integer(c_int64_t), value :: place
      integer(c_int64_t), intent(inout), optional :: id
      integer(c_int64_t), intent(inout), optional :: tag
      type(c_ptr), value :: coefficients
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      integer(c_int32_t) :: olp_audit_row
    end function

    function olp_delta_squared(solver, matrix, value) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: matrix
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_delta_squared
    end function

    function olp_delta_squared_lower_bound(solver, matrix, value) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), value :: matrix
      type(c_ptr), value :: value
      integer(c_int32_t) :: olp_delta_squared_lower_bound
    end function

    function olp_cuts_add_direction(cuts, length, columns, values, max_denominator, max_coordinate, tag, flags) &
        bind(c)
      import
      type(c_ptr), value :: cuts
      integer(c_int64_t), value :: length
      integer(c_int32_t), intent(in), optional :: columns(*)
      type(olp_numbers), intent(in), optional :: values
      type(olp_numbers), intent(in), optional :: max_denominator
      type(olp_numbers), intent(in), optional :: max_coordinate
      integer(c_int64_t), value :: tag
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: olp_cuts_add_direction
    end function

    function olp_load_standard_form(solver, count, lower, upper) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count
      type(olp_numbers), intent(in), optional :: lower
      type(olp_numbers), intent(in), optional :: upper
      integer(c_int32_t) :: olp_load_standard_form
    end function

    function olp_solve_standard_form(solver, outcome, reason, has_lower, lower, has_upper, upper, amounts, ray, &
        prices) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(inout), optional :: outcome
      integer(c_int32_t), intent(inout), optional :: reason
      integer(c_int32_t), intent(inout), optional :: has_lower
      type(c_ptr), value :: lower
      integer(c_int32_t), intent(inout), optional :: has_upper
      type(c_ptr), value :: upper
      type(c_ptr), value :: amounts
      type(c_ptr), value :: ray
      type(c_ptr), value :: prices
      integer(c_int32_t) :: olp_solve_standard_form
    end function
  end interface
end module
