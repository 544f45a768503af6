# The C API of oraclelp, as oraclelp.h describes it. Generated from that header by `make bindings`. Do not edit.
module C

# The name or path of the shared library. OracleLP sets it when it is loaded.
liboraclelp::String = "liboraclelp"
set_library(path) = (global liboraclelp = path)

const OLP_VERSION_MAJOR = Int32(0)
const OLP_VERSION_MINOR = Int32(1)
const OLP_VERSION_PATCH = Int32(0)
const OLP_VERSION_NUMBER = Int32(1000)
const OLP_OK = Int32(0)
const OLP_ERROR_NULL = Int32(-1)
const OLP_ERROR_ARGUMENT = Int32(-2)
const OLP_ERROR_INDEX = Int32(-3)
const OLP_ERROR_NUMBER = Int32(-4)
const OLP_ERROR_STATE = Int32(-5)
const OLP_ERROR_TOO_LARGE = Int32(-6)
const OLP_ERROR_CAPACITY = Int32(-7)
const OLP_ERROR_OVERFLOW = Int32(-8)
const OLP_ERROR_ORACLE = Int32(-9)
const OLP_ERROR_CALLBACK = Int32(-10)
const OLP_ERROR_INTERNAL = Int32(-11)
const OLP_ERROR_PANIC = Int32(-12)
const OLP_ERROR_VERSION = Int32(-13)
const OLP_ERROR_FILE = Int32(-14)
const OLP_ERROR_IO = Int32(-15)
const OLP_ERROR_NOT_PROVEN = Int32(-16)
const OLP_ERROR_MEMORY = Int32(-17)
const OLP_ERROR_STORED_DATA = Int32(-18)
const OLP_ACCEPT = Int32(1)
const OLP_SEPARATED = Int32(2)
const OLP_PASS = Int32(3)
const OLP_STOP = Int32(4)
const OLP_CONTINUE = Int32(5)
const OLP_STATUS_OPTIMAL = Int32(10)
const OLP_STATUS_INFEASIBLE = Int32(11)
const OLP_STATUS_UNBOUNDED = Int32(12)
const OLP_STATUS_CUTOFF = Int32(13)
const OLP_STATUS_STOPPED = Int32(14)
const OLP_STATUS_RELAXATION_OPTIMAL = Int32(15)
const OLP_STATUS_RELAXATION_UNBOUNDED = Int32(16)
const OLP_STATUS_RESTRICTED_OPTIMAL = Int32(17)
const OLP_STATUS_RESTRICTED_INFEASIBLE = Int32(18)
const OLP_STATUS_WITHIN_TOLERANCE = Int32(19)
const OLP_REASON_NONE = Int32(30)
const OLP_REASON_TIME_LIMIT = Int32(31)
const OLP_REASON_ORACLE_CALL_LIMIT = Int32(32)
const OLP_REASON_ITERATION_LIMIT = Int32(33)
const OLP_REASON_MEMORY_LIMIT = Int32(34)
const OLP_REASON_INTERRUPT = Int32(35)
const OLP_REASON_ORACLE = Int32(36)
const OLP_REASON_PROGRESS = Int32(37)
const OLP_REASON_BOUND_ONLY = Int32(38)
const OLP_REASON_NODE_LIMIT = Int32(39)
const OLP_REASON_GAP_LIMIT = Int32(40)
const OLP_MINIMIZE = Int32(50)
const OLP_MAXIMIZE = Int32(51)
const OLP_COLUMN = Int32(60)
const OLP_ROW = Int32(61)
const OLP_ORACLE_ROW = Int32(62)
const OLP_BASIC = Int32(70)
const OLP_AT_LOWER = Int32(71)
const OLP_AT_UPPER = Int32(72)
const OLP_AT_ZERO = Int32(73)
const OLP_ROUND_NEAREST = Int32(80)
const OLP_ROUND_DOWN = Int32(81)
const OLP_ROUND_UP = Int32(82)
const OLP_BRANCH_INFEASIBLE = Int32(90)
const OLP_BRANCH_CUTOFF = Int32(91)
const OLP_BRANCH_BOUND = Int32(92)
const OLP_BRANCH_UNKNOWN = Int32(93)
const OLP_DOUBLE = Int32(100)
const OLP_INT64 = Int32(101)
const OLP_INT32 = Int32(102)
const OLP_FRACTION = Int32(103)
const OLP_TEXT = Int32(104)
const OLP_RATIONAL = Int32(105)
const OLP_ONES = Int32(106)
const OLP_REPEATED = Int32(256)
const OLP_OUTCOME_FEASIBLE = Int32(120)
const OLP_OUTCOME_INFEASIBLE = Int32(121)
const OLP_OUTCOME_VALID = Int32(122)
const OLP_OUTCOME_INVALID = Int32(123)
const OLP_OUTCOME_OPTIMAL = Int32(124)
const OLP_OUTCOME_UNBOUNDED = Int32(125)
const OLP_OUTCOME_NEARLY_INFEASIBLE = Int32(126)
const OLP_OUTCOME_STOPPED = Int32(127)
const OLP_TAKES_RAYS = Int32(1)
const OLP_LOCAL = Int32(1)
const OLP_STRICT = Int32(2)
const OLP_INTEGER = Int32(4)
const OLP_HAS_OBJECTIVE = Int32(1)
const OLP_HAS_BOUND = Int32(2)
const OLP_HAS_POINT = Int32(4)
const OLP_HAS_RAY = Int32(8)
const OLP_HAS_DUALS = Int32(16)
const OLP_HAS_CROSSED = Int32(32)
const OLP_HAS_DIMENSION = Int32(64)
const OLP_FORMAT_AUTO = Int32(0)
const OLP_FORMAT_FREE_MPS = Int32(1)
const OLP_FORMAT_FIXED_MPS = Int32(2)
const OLP_FORMAT_LP = Int32(3)
const OLP_NO_CONVENTIONAL_INFINITY = Int32(1)
const OLP_WITH_ORACLE_ROWS = Int32(2)
const OLP_NEGATIVE_UPPER_FREES_LOWER = Int32(16)
const OLP_NEGATIVE_UPPER_KEEPS_LOWER = Int32(32)
const OLP_OBJECTIVE_RHS_CONSTANT = Int32(64)
const OLP_OBJECTIVE_RHS_MINUS_CONSTANT = Int32(128)
const OLP_TRUST_PRICER = Int32(4)
const OLP_WITH_INTEGERS = Int32(256)
const OLP_TRUST_ORACLE = Int32(512)
const OLP_MATRIX_ROWS = Int32(160)
const OLP_MATRIX_HOMOGENIZED = Int32(161)

mutable struct olp_audit end
mutable struct olp_bytes end
mutable struct olp_cuts end
mutable struct olp_entries end
mutable struct olp_node end
mutable struct olp_offer end
mutable struct olp_progress end
mutable struct olp_proof end
mutable struct olp_query end
mutable struct olp_rational end
mutable struct olp_search end
mutable struct olp_search_node end
mutable struct olp_search_progress end
mutable struct olp_solver end
mutable struct olp_system end
mutable struct olp_vector end

struct olp_numbers
    format::Int32
    values::Ptr{Cvoid}
end

function olp_version()
    @ccall liboraclelp.olp_version()::Int32
end

function olp_version_text()
    @ccall liboraclelp.olp_version_text()::Cstring
end

function olp_code_name(code)
    @ccall liboraclelp.olp_code_name(code::Int32)::Cstring
end

function olp_status_name(status)
    @ccall liboraclelp.olp_status_name(status::Int32)::Cstring
end

function olp_reason_name(reason)
    @ccall liboraclelp.olp_reason_name(reason::Int32)::Cstring
end

function olp_outcome_name(outcome)
    @ccall liboraclelp.olp_outcome_name(outcome::Int32)::Cstring
end

function olp_rational_new()
    @ccall liboraclelp.olp_rational_new()::Ptr{olp_rational}
end

function olp_rational_free(rational)
    @ccall liboraclelp.olp_rational_free(rational::Ptr{olp_rational})::Cvoid
end

function olp_rational_error(rational)
    @ccall liboraclelp.olp_rational_error(rational::Ptr{olp_rational})::Cstring
end

function olp_rational_set(result, a)
    @ccall liboraclelp.olp_rational_set(result::Ptr{olp_rational}, a::Ptr{olp_rational})::Int32
end

function olp_rational_set_int64(result, numerator, denominator)
    @ccall liboraclelp.olp_rational_set_int64(result::Ptr{olp_rational}, numerator::Int64, denominator::Int64)::Int32
end

function olp_rational_set_double(result, value)
    @ccall liboraclelp.olp_rational_set_double(result::Ptr{olp_rational}, value::Float64)::Int32
end

function olp_rational_set_text(result, text)
    @ccall liboraclelp.olp_rational_set_text(result::Ptr{olp_rational}, text::Cstring)::Int32
end

function olp_rational_set_limbs(result, negative, numerator_count, numerator, denominator_count, denominator)
    @ccall liboraclelp.olp_rational_set_limbs(
        result::Ptr{olp_rational}, negative::Int32, numerator_count::Int64, numerator::Ptr{UInt64},
        denominator_count::Int64, denominator::Ptr{UInt64}
    )::Int32
end

function olp_rational_to_text(rational, capacity, buffer, length)
    @ccall liboraclelp.olp_rational_to_text(
        rational::Ptr{olp_rational}, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_rational_to_decimal(rational, digits, capacity, buffer, length)
    @ccall liboraclelp.olp_rational_to_decimal(
        rational::Ptr{olp_rational}, digits::Int64, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_rational_to_int64(rational, numerator, denominator)
    @ccall liboraclelp.olp_rational_to_int64(
        rational::Ptr{olp_rational}, numerator::Ptr{Int64}, denominator::Ptr{Int64}
    )::Int32
end

function olp_rational_to_double(rational, rounding, value)
    @ccall liboraclelp.olp_rational_to_double(rational::Ptr{olp_rational}, rounding::Int32, value::Ptr{Float64})::Int32
end

function olp_rational_to_limbs(rational, capacity, numerator, denominator, numerator_count, denominator_count)
    @ccall liboraclelp.olp_rational_to_limbs(
        rational::Ptr{olp_rational}, capacity::Int64, numerator::Ptr{UInt64}, denominator::Ptr{UInt64},
        numerator_count::Ptr{Int64}, denominator_count::Ptr{Int64}
    )::Int32
end

function olp_rational_bits(rational, bits)
    @ccall liboraclelp.olp_rational_bits(rational::Ptr{olp_rational}, bits::Ptr{Int64})::Int32
end

function olp_rational_sign(rational, sign)
    @ccall liboraclelp.olp_rational_sign(rational::Ptr{olp_rational}, sign::Ptr{Int32})::Int32
end

function olp_rational_is_integer(rational, is_integer)
    @ccall liboraclelp.olp_rational_is_integer(rational::Ptr{olp_rational}, is_integer::Ptr{Int32})::Int32
end

function olp_rational_compare(a, b, order)
    @ccall liboraclelp.olp_rational_compare(a::Ptr{olp_rational}, b::Ptr{olp_rational}, order::Ptr{Int32})::Int32
end

function olp_rational_add(result, a, b)
    @ccall liboraclelp.olp_rational_add(result::Ptr{olp_rational}, a::Ptr{olp_rational}, b::Ptr{olp_rational})::Int32
end

function olp_rational_sub(result, a, b)
    @ccall liboraclelp.olp_rational_sub(result::Ptr{olp_rational}, a::Ptr{olp_rational}, b::Ptr{olp_rational})::Int32
end

function olp_rational_mul(result, a, b)
    @ccall liboraclelp.olp_rational_mul(result::Ptr{olp_rational}, a::Ptr{olp_rational}, b::Ptr{olp_rational})::Int32
end

function olp_rational_mul_int64(result, a, factor)
    @ccall liboraclelp.olp_rational_mul_int64(result::Ptr{olp_rational}, a::Ptr{olp_rational}, factor::Int64)::Int32
end

function olp_rational_add_product(result, a, b)
    @ccall liboraclelp.olp_rational_add_product(
        result::Ptr{olp_rational}, a::Ptr{olp_rational}, b::Ptr{olp_rational}
    )::Int32
end

function olp_rational_sub_product(result, a, b)
    @ccall liboraclelp.olp_rational_sub_product(
        result::Ptr{olp_rational}, a::Ptr{olp_rational}, b::Ptr{olp_rational}
    )::Int32
end

function olp_rational_add_product_int64(result, a, factor)
    @ccall liboraclelp.olp_rational_add_product_int64(
        result::Ptr{olp_rational}, a::Ptr{olp_rational}, factor::Int64
    )::Int32
end

function olp_rational_div(result, a, b)
    @ccall liboraclelp.olp_rational_div(result::Ptr{olp_rational}, a::Ptr{olp_rational}, b::Ptr{olp_rational})::Int32
end

function olp_rational_neg(result, a)
    @ccall liboraclelp.olp_rational_neg(result::Ptr{olp_rational}, a::Ptr{olp_rational})::Int32
end

function olp_rational_abs(result, a)
    @ccall liboraclelp.olp_rational_abs(result::Ptr{olp_rational}, a::Ptr{olp_rational})::Int32
end

function olp_rational_floor(result, a)
    @ccall liboraclelp.olp_rational_floor(result::Ptr{olp_rational}, a::Ptr{olp_rational})::Int32
end

function olp_rational_ceil(result, a)
    @ccall liboraclelp.olp_rational_ceil(result::Ptr{olp_rational}, a::Ptr{olp_rational})::Int32
end

function olp_rational_numerator(result, a)
    @ccall liboraclelp.olp_rational_numerator(result::Ptr{olp_rational}, a::Ptr{olp_rational})::Int32
end

function olp_rational_denominator(result, a)
    @ccall liboraclelp.olp_rational_denominator(result::Ptr{olp_rational}, a::Ptr{olp_rational})::Int32
end

function olp_vector_new()
    @ccall liboraclelp.olp_vector_new()::Ptr{olp_vector}
end

function olp_vector_free(vector)
    @ccall liboraclelp.olp_vector_free(vector::Ptr{olp_vector})::Cvoid
end

function olp_vector_error(vector)
    @ccall liboraclelp.olp_vector_error(vector::Ptr{olp_vector})::Cstring
end

function olp_vector_size(vector, size)
    @ccall liboraclelp.olp_vector_size(vector::Ptr{olp_vector}, size::Ptr{Int64})::Int32
end

function olp_vector_entry(vector, place, index, value)
    @ccall liboraclelp.olp_vector_entry(
        vector::Ptr{olp_vector}, place::Int64, index::Ptr{Int64}, value::Ptr{olp_rational}
    )::Int32
end

function olp_vector_get(vector, index, value)
    @ccall liboraclelp.olp_vector_get(vector::Ptr{olp_vector}, index::Int64, value::Ptr{olp_rational})::Int32
end

function olp_vector_indices(vector, capacity, indices)
    @ccall liboraclelp.olp_vector_indices(vector::Ptr{olp_vector}, capacity::Int64, indices::Ptr{Int64})::Int32
end

function olp_vector_doubles(vector, rounding, capacity, values)
    @ccall liboraclelp.olp_vector_doubles(
        vector::Ptr{olp_vector}, rounding::Int32, capacity::Int64, values::Ptr{Float64}
    )::Int32
end

function olp_bytes_new()
    @ccall liboraclelp.olp_bytes_new()::Ptr{olp_bytes}
end

function olp_bytes_free(bytes)
    @ccall liboraclelp.olp_bytes_free(bytes::Ptr{olp_bytes})::Cvoid
end

function olp_bytes_error(bytes)
    @ccall liboraclelp.olp_bytes_error(bytes::Ptr{olp_bytes})::Cstring
end

function olp_bytes_size(bytes, size)
    @ccall liboraclelp.olp_bytes_size(bytes::Ptr{olp_bytes}, size::Ptr{Int64})::Int32
end

function olp_bytes_copy(bytes, capacity, content)
    @ccall liboraclelp.olp_bytes_copy(bytes::Ptr{olp_bytes}, capacity::Int64, content::Ptr{UInt8})::Int32
end

function olp_solver_new()
    @ccall liboraclelp.olp_solver_new()::Ptr{olp_solver}
end

function olp_solver_free(solver)
    @ccall liboraclelp.olp_solver_free(solver::Ptr{olp_solver})::Cvoid
end

function olp_solver_error(solver)
    @ccall liboraclelp.olp_solver_error(solver::Ptr{olp_solver})::Cstring
end

function olp_solver_clone(solver, clone)
    @ccall liboraclelp.olp_solver_clone(solver::Ptr{olp_solver}, clone::Ptr{Ptr{olp_solver}})::Int32
end

function olp_solver_fork(solver, copy)
    @ccall liboraclelp.olp_solver_fork(solver::Ptr{olp_solver}, copy::Ptr{Ptr{olp_solver}})::Int32
end

function olp_solver_fork_with_oracles(
    solver, exact_user, float_user, exact_pricer_user, float_pricer_user, entries_user, copy
)
    @ccall liboraclelp.olp_solver_fork_with_oracles(
        solver::Ptr{olp_solver}, exact_user::Ptr{Cvoid}, float_user::Ptr{Cvoid}, exact_pricer_user::Ptr{Cvoid},
        float_pricer_user::Ptr{Cvoid}, entries_user::Ptr{Cvoid}, copy::Ptr{Ptr{olp_solver}}
    )::Int32
end

function olp_solve(solver, status)
    @ccall liboraclelp.olp_solve(solver::Ptr{olp_solver}, status::Ptr{Int32})::Int32
end

function olp_safe_bound(solver, status)
    @ccall liboraclelp.olp_safe_bound(solver::Ptr{olp_solver}, status::Ptr{Int32})::Int32
end

function olp_interrupt(solver)
    @ccall liboraclelp.olp_interrupt(solver::Ptr{olp_solver})::Int32
end

function olp_clear_interrupt(solver)
    @ccall liboraclelp.olp_clear_interrupt(solver::Ptr{olp_solver})::Int32
end

function olp_get_revision(solver, revision)
    @ccall liboraclelp.olp_get_revision(solver::Ptr{olp_solver}, revision::Ptr{Int64})::Int32
end

function olp_clear(solver)
    @ccall liboraclelp.olp_clear(solver::Ptr{olp_solver})::Int32
end

function olp_add_columns(solver, count, costs, lower, upper)
    @ccall liboraclelp.olp_add_columns(
        solver::Ptr{olp_solver}, count::Int64, costs::Ptr{olp_numbers}, lower::Ptr{olp_numbers}, upper::Ptr{olp_numbers}
    )::Int32
end

function olp_add_columns_with_entries(solver, count, costs, lower, upper, entry_count, starts, rows, values)
    @ccall liboraclelp.olp_add_columns_with_entries(
        solver::Ptr{olp_solver}, count::Int64, costs::Ptr{olp_numbers}, lower::Ptr{olp_numbers},
        upper::Ptr{olp_numbers}, entry_count::Int64, starts::Ptr{Int64}, rows::Ptr{Int32}, values::Ptr{olp_numbers}
    )::Int32
end

function olp_add_columns_keeping_pool(
    solver, count, costs, lower, upper, entry_count, starts, rows, values, pool_entry_count, pool_starts, pool_ids,
    pool_values
)
    @ccall liboraclelp.olp_add_columns_keeping_pool(
        solver::Ptr{olp_solver}, count::Int64, costs::Ptr{olp_numbers}, lower::Ptr{olp_numbers},
        upper::Ptr{olp_numbers}, entry_count::Int64, starts::Ptr{Int64}, rows::Ptr{Int32}, values::Ptr{olp_numbers},
        pool_entry_count::Int64, pool_starts::Ptr{Int64}, pool_ids::Ptr{Int64}, pool_values::Ptr{olp_numbers}
    )::Int32
end

function olp_add_row(solver, length, columns, values, lower, upper)
    @ccall liboraclelp.olp_add_row(
        solver::Ptr{olp_solver}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}, lower::Ptr{olp_numbers},
        upper::Ptr{olp_numbers}
    )::Int32
end

function olp_add_rows(solver, count, entry_count, starts, columns, values, lower, upper)
    @ccall liboraclelp.olp_add_rows(
        solver::Ptr{olp_solver}, count::Int64, entry_count::Int64, starts::Ptr{Int64}, columns::Ptr{Int32},
        values::Ptr{olp_numbers}, lower::Ptr{olp_numbers}, upper::Ptr{olp_numbers}
    )::Int32
end

function olp_delete_columns(solver, count, columns, capacity, new_numbers)
    @ccall liboraclelp.olp_delete_columns(
        solver::Ptr{olp_solver}, count::Int64, columns::Ptr{Int32}, capacity::Int64, new_numbers::Ptr{Int32}
    )::Int32
end

function olp_delete_rows(solver, count, rows, capacity, new_numbers)
    @ccall liboraclelp.olp_delete_rows(
        solver::Ptr{olp_solver}, count::Int64, rows::Ptr{Int32}, capacity::Int64, new_numbers::Ptr{Int32}
    )::Int32
end

function olp_set_bounds(solver, count, columns, lower, upper)
    @ccall liboraclelp.olp_set_bounds(
        solver::Ptr{olp_solver}, count::Int64, columns::Ptr{Int32}, lower::Ptr{olp_numbers}, upper::Ptr{olp_numbers}
    )::Int32
end

function olp_set_lower_bounds(solver, count, columns, lower)
    @ccall liboraclelp.olp_set_lower_bounds(
        solver::Ptr{olp_solver}, count::Int64, columns::Ptr{Int32}, lower::Ptr{olp_numbers}
    )::Int32
end

function olp_set_upper_bounds(solver, count, columns, upper)
    @ccall liboraclelp.olp_set_upper_bounds(
        solver::Ptr{olp_solver}, count::Int64, columns::Ptr{Int32}, upper::Ptr{olp_numbers}
    )::Int32
end

function olp_set_sides(solver, count, rows, lower, upper)
    @ccall liboraclelp.olp_set_sides(
        solver::Ptr{olp_solver}, count::Int64, rows::Ptr{Int32}, lower::Ptr{olp_numbers}, upper::Ptr{olp_numbers}
    )::Int32
end

function olp_set_costs(solver, count, columns, costs)
    @ccall liboraclelp.olp_set_costs(
        solver::Ptr{olp_solver}, count::Int64, columns::Ptr{Int32}, costs::Ptr{olp_numbers}
    )::Int32
end

function olp_set_coefficient(solver, row, column, value)
    @ccall liboraclelp.olp_set_coefficient(
        solver::Ptr{olp_solver}, row::Int32, column::Int32, value::Ptr{olp_numbers}
    )::Int32
end

function olp_set_sense(solver, sense)
    @ccall liboraclelp.olp_set_sense(solver::Ptr{olp_solver}, sense::Int32)::Int32
end

function olp_set_constant(solver, constant)
    @ccall liboraclelp.olp_set_constant(solver::Ptr{olp_solver}, constant::Ptr{olp_numbers})::Int32
end

function olp_set_name(solver, kind, index, name)
    @ccall liboraclelp.olp_set_name(solver::Ptr{olp_solver}, kind::Int32, index::Int64, name::Cstring)::Int32
end

function olp_set_integer(solver, column, is_integer)
    @ccall liboraclelp.olp_set_integer(solver::Ptr{olp_solver}, column::Int32, is_integer::Int32)::Int32
end

function olp_get_column_count(solver, count)
    @ccall liboraclelp.olp_get_column_count(solver::Ptr{olp_solver}, count::Ptr{Int64})::Int32
end

function olp_get_row_count(solver, count)
    @ccall liboraclelp.olp_get_row_count(solver::Ptr{olp_solver}, count::Ptr{Int64})::Int32
end

function olp_get_nonzero_count(solver, count)
    @ccall liboraclelp.olp_get_nonzero_count(solver::Ptr{olp_solver}, count::Ptr{Int64})::Int32
end

function olp_get_sense(solver, sense)
    @ccall liboraclelp.olp_get_sense(solver::Ptr{olp_solver}, sense::Ptr{Int32})::Int32
end

function olp_get_constant(solver, constant)
    @ccall liboraclelp.olp_get_constant(solver::Ptr{olp_solver}, constant::Ptr{olp_rational})::Int32
end

function olp_get_cost(solver, column, cost)
    @ccall liboraclelp.olp_get_cost(solver::Ptr{olp_solver}, column::Int32, cost::Ptr{olp_rational})::Int32
end

function olp_get_bounds(solver, column, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_get_bounds(
        solver::Ptr{olp_solver}, column::Int32, has_lower::Ptr{Int32}, lower::Ptr{olp_rational}, has_upper::Ptr{Int32},
        upper::Ptr{olp_rational}
    )::Int32
end

function olp_get_sides(solver, kind, index, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_get_sides(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, has_lower::Ptr{Int32}, lower::Ptr{olp_rational},
        has_upper::Ptr{Int32}, upper::Ptr{olp_rational}
    )::Int32
end

function olp_get_row(solver, kind, index, coefficients)
    @ccall liboraclelp.olp_get_row(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, coefficients::Ptr{olp_vector}
    )::Int32
end

function olp_get_column(solver, column, coefficients)
    @ccall liboraclelp.olp_get_column(solver::Ptr{olp_solver}, column::Int32, coefficients::Ptr{olp_vector})::Int32
end

function olp_get_coefficient(solver, row, column, value)
    @ccall liboraclelp.olp_get_coefficient(
        solver::Ptr{olp_solver}, row::Int32, column::Int32, value::Ptr{olp_rational}
    )::Int32
end

function olp_get_name(solver, kind, index, capacity, buffer, length)
    @ccall liboraclelp.olp_get_name(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_get_integer(solver, column, is_integer)
    @ccall liboraclelp.olp_get_integer(solver::Ptr{olp_solver}, column::Int32, is_integer::Ptr{Int32})::Int32
end

function olp_set_option(solver, name, value)
    @ccall liboraclelp.olp_set_option(solver::Ptr{olp_solver}, name::Cstring, value::Cstring)::Int32
end

function olp_set_option_int64(solver, name, value)
    @ccall liboraclelp.olp_set_option_int64(solver::Ptr{olp_solver}, name::Cstring, value::Int64)::Int32
end

function olp_set_option_double(solver, name, value)
    @ccall liboraclelp.olp_set_option_double(solver::Ptr{olp_solver}, name::Cstring, value::Float64)::Int32
end

function olp_get_option(solver, name, capacity, buffer, length)
    @ccall liboraclelp.olp_get_option(
        solver::Ptr{olp_solver}, name::Cstring, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_option_count()
    @ccall liboraclelp.olp_option_count()::Int64
end

function olp_option_name(index, capacity, buffer, length)
    @ccall liboraclelp.olp_option_name(index::Int64, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64})::Int32
end

function olp_set_cutoff(solver, cutoff)
    @ccall liboraclelp.olp_set_cutoff(solver::Ptr{olp_solver}, cutoff::Ptr{olp_numbers})::Int32
end

function olp_get_cutoff(solver, has_cutoff, cutoff)
    @ccall liboraclelp.olp_get_cutoff(solver::Ptr{olp_solver}, has_cutoff::Ptr{Int32}, cutoff::Ptr{olp_rational})::Int32
end

function olp_get_statistic(solver, name, value)
    @ccall liboraclelp.olp_get_statistic(solver::Ptr{olp_solver}, name::Cstring, value::Ptr{Float64})::Int32
end

function olp_get_total_statistic(solver, name, value)
    @ccall liboraclelp.olp_get_total_statistic(solver::Ptr{olp_solver}, name::Cstring, value::Ptr{Float64})::Int32
end

function olp_statistic_count()
    @ccall liboraclelp.olp_statistic_count()::Int64
end

function olp_statistic_name(index, capacity, buffer, length)
    @ccall liboraclelp.olp_statistic_name(index::Int64, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64})::Int32
end

function olp_set_exact_oracle(solver, oracle, user, flags)
    @ccall liboraclelp.olp_set_exact_oracle(
        solver::Ptr{olp_solver}, oracle::Ptr{Cvoid}, user::Ptr{Cvoid}, flags::Int32
    )::Int32
end

function olp_set_float_oracle(solver, oracle, user, flags)
    @ccall liboraclelp.olp_set_float_oracle(
        solver::Ptr{olp_solver}, oracle::Ptr{Cvoid}, user::Ptr{Cvoid}, flags::Int32
    )::Int32
end

function olp_set_exact_pricer(solver, pricer, user)
    @ccall liboraclelp.olp_set_exact_pricer(solver::Ptr{olp_solver}, pricer::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_set_float_pricer(solver, pricer, user)
    @ccall liboraclelp.olp_set_float_pricer(solver::Ptr{olp_solver}, pricer::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_set_entries(solver, entries, user)
    @ccall liboraclelp.olp_set_entries(solver::Ptr{olp_solver}, entries::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_set_log(solver, log, user)
    @ccall liboraclelp.olp_set_log(solver::Ptr{olp_solver}, log::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_set_progress(solver, progress, user)
    @ccall liboraclelp.olp_set_progress(solver::Ptr{olp_solver}, progress::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_progress_get(progress, name, value)
    @ccall liboraclelp.olp_progress_get(progress::Ptr{olp_progress}, name::Cstring, value::Ptr{Float64})::Int32
end

function olp_query_error(query)
    @ccall liboraclelp.olp_query_error(query::Ptr{olp_query})::Cstring
end

function olp_query_column_count(query, count)
    @ccall liboraclelp.olp_query_column_count(query::Ptr{olp_query}, count::Ptr{Int64})::Int32
end

function olp_query_is_ray(query, is_ray)
    @ccall liboraclelp.olp_query_is_ray(query::Ptr{olp_query}, is_ray::Ptr{Int32})::Int32
end

function olp_query_size(query, size)
    @ccall liboraclelp.olp_query_size(query::Ptr{olp_query}, size::Ptr{Int64})::Int32
end

function olp_query_support(query, capacity, columns)
    @ccall liboraclelp.olp_query_support(query::Ptr{olp_query}, capacity::Int64, columns::Ptr{Int32})::Int32
end

function olp_query_doubles(query, capacity, values)
    @ccall liboraclelp.olp_query_doubles(query::Ptr{olp_query}, capacity::Int64, values::Ptr{Float64})::Int32
end

function olp_query_dense_doubles(query, capacity, values)
    @ccall liboraclelp.olp_query_dense_doubles(query::Ptr{olp_query}, capacity::Int64, values::Ptr{Float64})::Int32
end

function olp_query_int64(query, bits, capacity, numerators, denominator)
    @ccall liboraclelp.olp_query_int64(
        query::Ptr{olp_query}, bits::Int32, capacity::Int64, numerators::Ptr{Int64}, denominator::Ptr{Int64}
    )::Int32
end

function olp_query_dense_int64(query, bits, capacity, numerators, denominator)
    @ccall liboraclelp.olp_query_dense_int64(
        query::Ptr{olp_query}, bits::Int32, capacity::Int64, numerators::Ptr{Int64}, denominator::Ptr{Int64}
    )::Int32
end

function olp_query_numerators(query, numerators, denominator)
    @ccall liboraclelp.olp_query_numerators(
        query::Ptr{olp_query}, numerators::Ptr{olp_vector}, denominator::Ptr{olp_rational}
    )::Int32
end

function olp_query_numerator(query, column, numerator)
    @ccall liboraclelp.olp_query_numerator(query::Ptr{olp_query}, column::Int32, numerator::Ptr{olp_rational})::Int32
end

function olp_query_dot(query, length, columns, values, dot)
    @ccall liboraclelp.olp_query_dot(
        query::Ptr{olp_query}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}, dot::Ptr{olp_rational}
    )::Int32
end

function olp_query_values(query, values)
    @ccall liboraclelp.olp_query_values(query::Ptr{olp_query}, values::Ptr{olp_vector})::Int32
end

function olp_query_value(query, column, value)
    @ccall liboraclelp.olp_query_value(query::Ptr{olp_query}, column::Int32, value::Ptr{olp_rational})::Int32
end

function olp_query_activity(query, length, columns, values, activity)
    @ccall liboraclelp.olp_query_activity(
        query::Ptr{olp_query}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}, activity::Ptr{olp_rational}
    )::Int32
end

function olp_query_violates(query, length, columns, values, lower, upper, violated)
    @ccall liboraclelp.olp_query_violates(
        query::Ptr{olp_query}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}, lower::Ptr{olp_numbers},
        upper::Ptr{olp_numbers}, violated::Ptr{Int32}
    )::Int32
end

function olp_query_depth(query, depth)
    @ccall liboraclelp.olp_query_depth(query::Ptr{olp_query}, depth::Ptr{Int64})::Int32
end

function olp_query_bounds(query, column, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_query_bounds(
        query::Ptr{olp_query}, column::Int32, has_lower::Ptr{Int32}, lower::Ptr{olp_rational}, has_upper::Ptr{Int32},
        upper::Ptr{olp_rational}
    )::Int32
end

function olp_cuts_error(cuts)
    @ccall liboraclelp.olp_cuts_error(cuts::Ptr{olp_cuts})::Cstring
end

function olp_cuts_add(cuts, length, columns, values, lower, upper, tag, flags)
    @ccall liboraclelp.olp_cuts_add(
        cuts::Ptr{olp_cuts}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}, lower::Ptr{olp_numbers},
        upper::Ptr{olp_numbers}, tag::UInt64, flags::Int32
    )::Int32
end

function olp_cuts_add_rows(cuts, count, entry_count, starts, columns, values, lower, upper, tags, flags)
    @ccall liboraclelp.olp_cuts_add_rows(
        cuts::Ptr{olp_cuts}, count::Int64, entry_count::Int64, starts::Ptr{Int64}, columns::Ptr{Int32},
        values::Ptr{olp_numbers}, lower::Ptr{olp_numbers}, upper::Ptr{olp_numbers}, tags::Ptr{UInt64}, flags::Ptr{Int32}
    )::Int32
end

function olp_cuts_count(cuts, count)
    @ccall liboraclelp.olp_cuts_count(cuts::Ptr{olp_cuts}, count::Ptr{Int64})::Int32
end

function olp_cuts_verdict(cuts)
    @ccall liboraclelp.olp_cuts_verdict(cuts::Ptr{olp_cuts})::Int32
end

function olp_cuts_fail(cuts, message)
    @ccall liboraclelp.olp_cuts_fail(cuts::Ptr{olp_cuts}, message::Cstring)::Int32
end

function olp_get_pool_size(solver, size)
    @ccall liboraclelp.olp_get_pool_size(solver::Ptr{olp_solver}, size::Ptr{Int64})::Int32
end

function olp_get_pool_bytes(solver, bytes)
    @ccall liboraclelp.olp_get_pool_bytes(solver::Ptr{olp_solver}, bytes::Ptr{Int64})::Int32
end

function olp_get_pool_ids(solver, capacity, ids)
    @ccall liboraclelp.olp_get_pool_ids(solver::Ptr{olp_solver}, capacity::Int64, ids::Ptr{Int64})::Int32
end

function olp_get_pool_row(solver, id, tag, flags, age)
    @ccall liboraclelp.olp_get_pool_row(
        solver::Ptr{olp_solver}, id::Int64, tag::Ptr{UInt64}, flags::Ptr{Int32}, age::Ptr{Int64}
    )::Int32
end

function olp_add_pool_rows(solver, count, entry_count, starts, columns, values, lower, upper, tags, flags, ids)
    @ccall liboraclelp.olp_add_pool_rows(
        solver::Ptr{olp_solver}, count::Int64, entry_count::Int64, starts::Ptr{Int64}, columns::Ptr{Int32},
        values::Ptr{olp_numbers}, lower::Ptr{olp_numbers}, upper::Ptr{olp_numbers}, tags::Ptr{UInt64},
        flags::Ptr{Int32}, ids::Ptr{Int64}
    )::Int32
end

function olp_delete_pool_rows(solver, count, ids)
    @ccall liboraclelp.olp_delete_pool_rows(solver::Ptr{olp_solver}, count::Int64, ids::Ptr{Int64})::Int32
end

function olp_clear_pool(solver)
    @ccall liboraclelp.olp_clear_pool(solver::Ptr{olp_solver})::Int32
end

function olp_offer_error(offer)
    @ccall liboraclelp.olp_offer_error(offer::Ptr{olp_offer})::Cstring
end

function olp_offer_row_count(offer, count)
    @ccall liboraclelp.olp_offer_row_count(offer::Ptr{olp_offer}, count::Ptr{Int64})::Int32
end

function olp_offer_add(offer, tag, cost, upper, length, rows, values, flags)
    @ccall liboraclelp.olp_offer_add(
        offer::Ptr{olp_offer}, tag::UInt64, cost::Ptr{olp_numbers}, upper::Ptr{olp_numbers}, length::Int64,
        rows::Ptr{Int32}, values::Ptr{olp_numbers}, flags::Int32
    )::Int32
end

function olp_offer_add_columns(offer, count, tags, costs, upper, entry_count, starts, rows, values, flags)
    @ccall liboraclelp.olp_offer_add_columns(
        offer::Ptr{olp_offer}, count::Int64, tags::Ptr{UInt64}, costs::Ptr{olp_numbers}, upper::Ptr{olp_numbers},
        entry_count::Int64, starts::Ptr{Int64}, rows::Ptr{Int32}, values::Ptr{olp_numbers}, flags::Ptr{Int32}
    )::Int32
end

function olp_offer_state_gain(offer, gain)
    @ccall liboraclelp.olp_offer_state_gain(offer::Ptr{olp_offer}, gain::Ptr{olp_numbers})::Int32
end

function olp_offer_state_factor(offer, factor)
    @ccall liboraclelp.olp_offer_state_factor(offer::Ptr{olp_offer}, factor::Ptr{olp_numbers})::Int32
end

function olp_offer_count(offer, count)
    @ccall liboraclelp.olp_offer_count(offer::Ptr{olp_offer}, count::Ptr{Int64})::Int32
end

function olp_offer_verdict(offer)
    @ccall liboraclelp.olp_offer_verdict(offer::Ptr{olp_offer})::Int32
end

function olp_offer_fail(offer, message)
    @ccall liboraclelp.olp_offer_fail(offer::Ptr{olp_offer}, message::Cstring)::Int32
end

function olp_entries_error(entries)
    @ccall liboraclelp.olp_entries_error(entries::Ptr{olp_entries})::Cstring
end

function olp_entries_row_count(entries, count)
    @ccall liboraclelp.olp_entries_row_count(entries::Ptr{olp_entries}, count::Ptr{Int64})::Int32
end

function olp_entries_column_count(entries, count)
    @ccall liboraclelp.olp_entries_column_count(entries::Ptr{olp_entries}, count::Ptr{Int64})::Int32
end

function olp_entries_rows(entries, capacity, tags, kinds, indices)
    @ccall liboraclelp.olp_entries_rows(
        entries::Ptr{olp_entries}, capacity::Int64, tags::Ptr{UInt64}, kinds::Ptr{Int32}, indices::Ptr{Int64}
    )::Int32
end

function olp_entries_column_tags(entries, capacity, tags)
    @ccall liboraclelp.olp_entries_column_tags(entries::Ptr{olp_entries}, capacity::Int64, tags::Ptr{UInt64})::Int32
end

function olp_entries_add(entries, count, rows, columns, values)
    @ccall liboraclelp.olp_entries_add(
        entries::Ptr{olp_entries}, count::Int64, rows::Ptr{Int32}, columns::Ptr{Int32}, values::Ptr{olp_numbers}
    )::Int32
end

function olp_entries_fail(entries, message)
    @ccall liboraclelp.olp_entries_fail(entries::Ptr{olp_entries}, message::Cstring)::Int32
end

function olp_set_column_tags(solver, count, columns, tags)
    @ccall liboraclelp.olp_set_column_tags(
        solver::Ptr{olp_solver}, count::Int64, columns::Ptr{Int32}, tags::Ptr{UInt64}
    )::Int32
end

function olp_get_column_tags(solver, first, count, tags, has_tags)
    @ccall liboraclelp.olp_get_column_tags(
        solver::Ptr{olp_solver}, first::Int32, count::Int64, tags::Ptr{UInt64}, has_tags::Ptr{Int32}
    )::Int32
end

function olp_get_pool_column(solver, column, has_tag, id, tag, age)
    @ccall liboraclelp.olp_get_pool_column(
        solver::Ptr{olp_solver}, column::Int32, has_tag::Ptr{Int32}, id::Ptr{Int64}, tag::Ptr{UInt64}, age::Ptr{Int64}
    )::Int32
end

function olp_get_column_with_tag(solver, tag, column)
    @ccall liboraclelp.olp_get_column_with_tag(solver::Ptr{olp_solver}, tag::UInt64, column::Ptr{Int32})::Int32
end

function olp_query_tags(query, first, count, tags, has_tags)
    @ccall liboraclelp.olp_query_tags(
        query::Ptr{olp_query}, first::Int32, count::Int64, tags::Ptr{UInt64}, has_tags::Ptr{Int32}
    )::Int32
end

function olp_query_column_with_tag(query, tag, column)
    @ccall liboraclelp.olp_query_column_with_tag(query::Ptr{olp_query}, tag::UInt64, column::Ptr{Int32})::Int32
end

function olp_solution_status(solver, status)
    @ccall liboraclelp.olp_solution_status(solver::Ptr{olp_solver}, status::Ptr{Int32})::Int32
end

function olp_solution_reason(solver, reason)
    @ccall liboraclelp.olp_solution_reason(solver::Ptr{olp_solver}, reason::Ptr{Int32})::Int32
end

function olp_solution_parts(solver, parts)
    @ccall liboraclelp.olp_solution_parts(solver::Ptr{olp_solver}, parts::Ptr{Int32})::Int32
end

function olp_solution_objective(solver, objective)
    @ccall liboraclelp.olp_solution_objective(solver::Ptr{olp_solver}, objective::Ptr{olp_rational})::Int32
end

function olp_solution_bound(solver, bound)
    @ccall liboraclelp.olp_solution_bound(solver::Ptr{olp_solver}, bound::Ptr{olp_rational})::Int32
end

function olp_solution_point(solver, point)
    @ccall liboraclelp.olp_solution_point(solver::Ptr{olp_solver}, point::Ptr{olp_vector})::Int32
end

function olp_solution_is_point_accepted(solver, is_accepted)
    @ccall liboraclelp.olp_solution_is_point_accepted(solver::Ptr{olp_solver}, is_accepted::Ptr{Int32})::Int32
end

function olp_solution_point_objective(solver, objective)
    @ccall liboraclelp.olp_solution_point_objective(solver::Ptr{olp_solver}, objective::Ptr{olp_rational})::Int32
end

function olp_solution_value(solver, kind, index, value)
    @ccall liboraclelp.olp_solution_value(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, value::Ptr{olp_rational}
    )::Int32
end

function olp_solution_doubles(solver, capacity, values)
    @ccall liboraclelp.olp_solution_doubles(solver::Ptr{olp_solver}, capacity::Int64, values::Ptr{Float64})::Int32
end

function olp_solution_value_doubles(
    solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows
)
    @ccall liboraclelp.olp_solution_value_doubles(
        solver::Ptr{olp_solver}, column_capacity::Int64, columns::Ptr{Float64}, row_capacity::Int64, rows::Ptr{Float64},
        oracle_row_capacity::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_solution_ray(solver, ray)
    @ccall liboraclelp.olp_solution_ray(solver::Ptr{olp_solver}, ray::Ptr{olp_vector})::Int32
end

function olp_solution_duals(solver, kind, duals)
    @ccall liboraclelp.olp_solution_duals(solver::Ptr{olp_solver}, kind::Int32, duals::Ptr{olp_vector})::Int32
end

function olp_solution_dual(solver, kind, index, dual)
    @ccall liboraclelp.olp_solution_dual(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, dual::Ptr{olp_rational}
    )::Int32
end

function olp_solution_dual_doubles(
    solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows
)
    @ccall liboraclelp.olp_solution_dual_doubles(
        solver::Ptr{olp_solver}, column_capacity::Int64, columns::Ptr{Float64}, row_capacity::Int64, rows::Ptr{Float64},
        oracle_row_capacity::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_solution_crossed(solver, kind, index)
    @ccall liboraclelp.olp_solution_crossed(solver::Ptr{olp_solver}, kind::Ptr{Int32}, index::Ptr{Int64})::Int32
end

function olp_get_basis(solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows)
    @ccall liboraclelp.olp_get_basis(
        solver::Ptr{olp_solver}, column_capacity::Int64, columns::Ptr{Int32}, row_capacity::Int64, rows::Ptr{Int32},
        oracle_row_capacity::Int64, oracle_rows::Ptr{Int32}
    )::Int32
end

function olp_set_basis(solver, column_count, columns, row_count, rows, oracle_row_count, ids, oracle_rows)
    @ccall liboraclelp.olp_set_basis(
        solver::Ptr{olp_solver}, column_count::Int64, columns::Ptr{Int32}, row_count::Int64, rows::Ptr{Int32},
        oracle_row_count::Int64, ids::Ptr{Int64}, oracle_rows::Ptr{Int32}
    )::Int32
end

function olp_save_node(solver, node)
    @ccall liboraclelp.olp_save_node(solver::Ptr{olp_solver}, node::Ptr{Ptr{olp_node}})::Int32
end

function olp_restore_node(solver, node)
    @ccall liboraclelp.olp_restore_node(solver::Ptr{olp_solver}, node::Ptr{olp_node})::Int32
end

function olp_node_free(node)
    @ccall liboraclelp.olp_node_free(node::Ptr{olp_node})::Cvoid
end

function olp_strong_branch(solver, count, columns, values, iteration_limit, down, up, down_bounds, up_bounds)
    @ccall liboraclelp.olp_strong_branch(
        solver::Ptr{olp_solver}, count::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}, iteration_limit::Int64,
        down::Ptr{Int32}, up::Ptr{Int32}, down_bounds::Ptr{olp_vector}, up_bounds::Ptr{olp_vector}
    )::Int32
end

function olp_tableau_row(solver, kind, index, columns, rows, oracle_rows)
    @ccall liboraclelp.olp_tableau_row(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, columns::Ptr{olp_vector}, rows::Ptr{olp_vector},
        oracle_rows::Ptr{olp_vector}
    )::Int32
end

function olp_basis_inverse_row(solver, kind, index, rows, oracle_rows)
    @ccall liboraclelp.olp_basis_inverse_row(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, rows::Ptr{olp_vector}, oracle_rows::Ptr{olp_vector}
    )::Int32
end

function olp_tableau_column(solver, kind, index, columns, rows, oracle_rows)
    @ccall liboraclelp.olp_tableau_column(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, columns::Ptr{olp_vector}, rows::Ptr{olp_vector},
        oracle_rows::Ptr{olp_vector}
    )::Int32
end

function olp_basis_inverse_column(solver, kind, index, columns, rows, oracle_rows)
    @ccall liboraclelp.olp_basis_inverse_column(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, columns::Ptr{olp_vector}, rows::Ptr{olp_vector},
        oracle_rows::Ptr{olp_vector}
    )::Int32
end

function olp_tableau_row_doubles(
    solver, kind, index, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows
)
    @ccall liboraclelp.olp_tableau_row_doubles(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, column_capacity::Int64, columns::Ptr{Float64},
        row_capacity::Int64, rows::Ptr{Float64}, oracle_row_capacity::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_tableau_column_doubles(
    solver, kind, index, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows
)
    @ccall liboraclelp.olp_tableau_column_doubles(
        solver::Ptr{olp_solver}, kind::Int32, index::Int64, column_capacity::Int64, columns::Ptr{Float64},
        row_capacity::Int64, rows::Ptr{Float64}, oracle_row_capacity::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_reduced_gradient_doubles(
    solver, costs, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows
)
    @ccall liboraclelp.olp_reduced_gradient_doubles(
        solver::Ptr{olp_solver}, costs::Ptr{olp_numbers}, column_capacity::Int64, columns::Ptr{Float64},
        row_capacity::Int64, rows::Ptr{Float64}, oracle_row_capacity::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_basic_solution_doubles(
    solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows
)
    @ccall liboraclelp.olp_basic_solution_doubles(
        solver::Ptr{olp_solver}, column_capacity::Int64, columns::Ptr{Float64}, row_capacity::Int64, rows::Ptr{Float64},
        oracle_row_capacity::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_pivot(solver, entering_kind, entering_index, leaving_kind, leaving_index, leaving_status)
    @ccall liboraclelp.olp_pivot(
        solver::Ptr{olp_solver}, entering_kind::Int32, entering_index::Int64, leaving_kind::Int32, leaving_index::Int64,
        leaving_status::Int32
    )::Int32
end

function olp_pivot_in(solver, kind, count, indices)
    @ccall liboraclelp.olp_pivot_in(solver::Ptr{olp_solver}, kind::Int32, count::Int64, indices::Ptr{Int64})::Int32
end

function olp_get_edge_weights(solver, column_capacity, columns, row_capacity, rows, oracle_row_capacity, oracle_rows)
    @ccall liboraclelp.olp_get_edge_weights(
        solver::Ptr{olp_solver}, column_capacity::Int64, columns::Ptr{Float64}, row_capacity::Int64, rows::Ptr{Float64},
        oracle_row_capacity::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_set_edge_weights(solver, column_count, columns, row_count, rows, oracle_row_count, oracle_rows)
    @ccall liboraclelp.olp_set_edge_weights(
        solver::Ptr{olp_solver}, column_count::Int64, columns::Ptr{Float64}, row_count::Int64, rows::Ptr{Float64},
        oracle_row_count::Int64, oracle_rows::Ptr{Float64}
    )::Int32
end

function olp_solve_within(solver, tolerance, status)
    @ccall liboraclelp.olp_solve_within(solver::Ptr{olp_solver}, tolerance::Float64, status::Ptr{Int32})::Int32
end

function olp_strong_branch_within(
    solver, tolerance, count, columns, values, iteration_limit, down, up, down_bounds, up_bounds
)
    @ccall liboraclelp.olp_strong_branch_within(
        solver::Ptr{olp_solver}, tolerance::Float64, count::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers},
        iteration_limit::Int64, down::Ptr{Int32}, up::Ptr{Int32}, down_bounds::Ptr{olp_vector},
        up_bounds::Ptr{olp_vector}
    )::Int32
end

function olp_system_new()
    @ccall liboraclelp.olp_system_new()::Ptr{olp_system}
end

function olp_system_free(system)
    @ccall liboraclelp.olp_system_free(system::Ptr{olp_system})::Cvoid
end

function olp_system_error(system)
    @ccall liboraclelp.olp_system_error(system::Ptr{olp_system})::Cstring
end

function olp_system_clone(system, clone)
    @ccall liboraclelp.olp_system_clone(system::Ptr{olp_system}, clone::Ptr{Ptr{olp_system}})::Int32
end

function olp_system_fork(system, copy)
    @ccall liboraclelp.olp_system_fork(system::Ptr{olp_system}, copy::Ptr{Ptr{olp_system}})::Int32
end

function olp_system_fork_with_oracle(system, user, copy)
    @ccall liboraclelp.olp_system_fork_with_oracle(
        system::Ptr{olp_system}, user::Ptr{Cvoid}, copy::Ptr{Ptr{olp_system}}
    )::Int32
end

function olp_system_reset(system, dimension)
    @ccall liboraclelp.olp_system_reset(system::Ptr{olp_system}, dimension::Int64)::Int32
end

function olp_system_add_row(system, length, columns, values, lower, upper, flags)
    @ccall liboraclelp.olp_system_add_row(
        system::Ptr{olp_system}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}, lower::Ptr{olp_numbers},
        upper::Ptr{olp_numbers}, flags::Int32
    )::Int32
end

function olp_system_set_oracle(system, oracle, user)
    @ccall liboraclelp.olp_system_set_oracle(system::Ptr{olp_system}, oracle::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_system_set_option(system, name, value)
    @ccall liboraclelp.olp_system_set_option(system::Ptr{olp_system}, name::Cstring, value::Cstring)::Int32
end

function olp_system_get_option(system, name, capacity, buffer, length)
    @ccall liboraclelp.olp_system_get_option(
        system::Ptr{olp_system}, name::Cstring, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_system_get_statistic(system, name, value)
    @ccall liboraclelp.olp_system_get_statistic(system::Ptr{olp_system}, name::Cstring, value::Ptr{Float64})::Int32
end

function olp_system_interrupt(system)
    @ccall liboraclelp.olp_system_interrupt(system::Ptr{olp_system})::Int32
end

function olp_system_clear_interrupt(system)
    @ccall liboraclelp.olp_system_clear_interrupt(system::Ptr{olp_system})::Int32
end

function olp_system_get_dimension(system, dimension)
    @ccall liboraclelp.olp_system_get_dimension(system::Ptr{olp_system}, dimension::Ptr{Int64})::Int32
end

function olp_system_get_row_count(system, count)
    @ccall liboraclelp.olp_system_get_row_count(system::Ptr{olp_system}, count::Ptr{Int64})::Int32
end

function olp_system_get_row(system, row, coefficients, tag, flags)
    @ccall liboraclelp.olp_system_get_row(
        system::Ptr{olp_system}, row::Int32, coefficients::Ptr{olp_vector}, tag::Ptr{UInt64}, flags::Ptr{Int32}
    )::Int32
end

function olp_system_get_sides(system, row, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_system_get_sides(
        system::Ptr{olp_system}, row::Int32, has_lower::Ptr{Int32}, lower::Ptr{olp_rational}, has_upper::Ptr{Int32},
        upper::Ptr{olp_rational}
    )::Int32
end

function olp_conic_strong_feasibility(system, first, outcome)
    @ccall liboraclelp.olp_conic_strong_feasibility(system::Ptr{olp_system}, first::Int32, outcome::Ptr{Int32})::Int32
end

function olp_conic_validity(system, cost, outcome)
    @ccall liboraclelp.olp_conic_validity(system::Ptr{olp_system}, cost::Ptr{olp_numbers}, outcome::Ptr{Int32})::Int32
end

function olp_conic_minimum_ratio(system, cost, denominator, count, rows, multipliers, outcome)
    @ccall liboraclelp.olp_conic_minimum_ratio(
        system::Ptr{olp_system}, cost::Ptr{olp_numbers}, denominator::Ptr{olp_numbers}, count::Int64, rows::Ptr{Int32},
        multipliers::Ptr{olp_numbers}, outcome::Ptr{Int32}
    )::Int32
end

function olp_conic_maximum_support(system, outcome)
    @ccall liboraclelp.olp_conic_maximum_support(system::Ptr{olp_system}, outcome::Ptr{Int32})::Int32
end

function olp_conic_approximate_dual(system, epsilon, outcome)
    @ccall liboraclelp.olp_conic_approximate_dual(
        system::Ptr{olp_system}, epsilon::Ptr{olp_numbers}, outcome::Ptr{Int32}
    )::Int32
end

function olp_conic_feasibility(system, outcome)
    @ccall liboraclelp.olp_conic_feasibility(system::Ptr{olp_system}, outcome::Ptr{Int32})::Int32
end

function olp_conic_dual_feasibility(system, cost, outcome)
    @ccall liboraclelp.olp_conic_dual_feasibility(
        system::Ptr{olp_system}, cost::Ptr{olp_numbers}, outcome::Ptr{Int32}
    )::Int32
end

function olp_conic_relative_interior(system, outcome)
    @ccall liboraclelp.olp_conic_relative_interior(system::Ptr{olp_system}, outcome::Ptr{Int32})::Int32
end

function olp_conic_approximate_farkas(system, radius, epsilon, outcome)
    @ccall liboraclelp.olp_conic_approximate_farkas(
        system::Ptr{olp_system}, radius::Ptr{olp_numbers}, epsilon::Ptr{olp_numbers}, outcome::Ptr{Int32}
    )::Int32
end

function olp_answer_outcome(system, outcome, reason, parts)
    @ccall liboraclelp.olp_answer_outcome(
        system::Ptr{olp_system}, outcome::Ptr{Int32}, reason::Ptr{Int32}, parts::Ptr{Int32}
    )::Int32
end

function olp_answer_point(system, point)
    @ccall liboraclelp.olp_answer_point(system::Ptr{olp_system}, point::Ptr{olp_vector})::Int32
end

function olp_answer_ray(system, ray)
    @ccall liboraclelp.olp_answer_ray(system::Ptr{olp_system}, ray::Ptr{olp_vector})::Int32
end

function olp_answer_value(system, value)
    @ccall liboraclelp.olp_answer_value(system::Ptr{olp_system}, value::Ptr{olp_rational})::Int32
end

function olp_answer_multipliers(system, on_lower, on_upper)
    @ccall liboraclelp.olp_answer_multipliers(
        system::Ptr{olp_system}, on_lower::Ptr{olp_vector}, on_upper::Ptr{olp_vector}
    )::Int32
end

function olp_answer_dimension(system, dimension, point_count)
    @ccall liboraclelp.olp_answer_dimension(
        system::Ptr{olp_system}, dimension::Ptr{Int64}, point_count::Ptr{Int64}
    )::Int32
end

function olp_answer_spanning_point(system, place, point)
    @ccall liboraclelp.olp_answer_spanning_point(system::Ptr{olp_system}, place::Int64, point::Ptr{olp_vector})::Int32
end

function olp_answer_witness(system, capacity, rows, count)
    @ccall liboraclelp.olp_answer_witness(
        system::Ptr{olp_system}, capacity::Int64, rows::Ptr{Int32}, count::Ptr{Int64}
    )::Int32
end

function olp_read_model(solver, path, format, flags, max_bytes)
    @ccall liboraclelp.olp_read_model(
        solver::Ptr{olp_solver}, path::Cstring, format::Int32, flags::Int32, max_bytes::Int64
    )::Int32
end

function olp_read_model_bytes(solver, length, bytes, format, flags, max_bytes)
    @ccall liboraclelp.olp_read_model_bytes(
        solver::Ptr{olp_solver}, length::Int64, bytes::Ptr{UInt8}, format::Int32, flags::Int32, max_bytes::Int64
    )::Int32
end

function olp_get_read_warnings(solver, capacity, buffer, length)
    @ccall liboraclelp.olp_get_read_warnings(
        solver::Ptr{olp_solver}, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_write_model(solver, path, format, flags)
    @ccall liboraclelp.olp_write_model(solver::Ptr{olp_solver}, path::Cstring, format::Int32, flags::Int32)::Int32
end

function olp_read_basis(solver, path)
    @ccall liboraclelp.olp_read_basis(solver::Ptr{olp_solver}, path::Cstring)::Int32
end

function olp_write_basis(solver, path)
    @ccall liboraclelp.olp_write_basis(solver::Ptr{olp_solver}, path::Cstring)::Int32
end

function olp_write_vipr(solver, path)
    @ccall liboraclelp.olp_write_vipr(solver::Ptr{olp_solver}, path::Cstring)::Int32
end

function olp_verify_vipr(solver, path, flags, is_infeasible, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_verify_vipr(
        solver::Ptr{olp_solver}, path::Cstring, flags::Int32, is_infeasible::Ptr{Int32}, has_lower::Ptr{Int32},
        lower::Ptr{olp_rational}, has_upper::Ptr{Int32}, upper::Ptr{olp_rational}
    )::Int32
end

function olp_search_new(solver, search)
    @ccall liboraclelp.olp_search_new(solver::Ptr{olp_solver}, search::Ptr{Ptr{olp_search}})::Int32
end

function olp_search_free(search)
    @ccall liboraclelp.olp_search_free(search::Ptr{olp_search})::Cvoid
end

function olp_search_error(search)
    @ccall liboraclelp.olp_search_error(search::Ptr{olp_search})::Cstring
end

function olp_search_set_option(search, name, value)
    @ccall liboraclelp.olp_search_set_option(search::Ptr{olp_search}, name::Cstring, value::Cstring)::Int32
end

function olp_search_set_option_int64(search, name, value)
    @ccall liboraclelp.olp_search_set_option_int64(search::Ptr{olp_search}, name::Cstring, value::Int64)::Int32
end

function olp_search_set_option_double(search, name, value)
    @ccall liboraclelp.olp_search_set_option_double(search::Ptr{olp_search}, name::Cstring, value::Float64)::Int32
end

function olp_search_get_option(search, name, capacity, buffer, length)
    @ccall liboraclelp.olp_search_get_option(
        search::Ptr{olp_search}, name::Cstring, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_search_add_start(search, length, columns, values)
    @ccall liboraclelp.olp_search_add_start(
        search::Ptr{olp_search}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}
    )::Int32
end

function olp_search_set_objective_step(search, step)
    @ccall liboraclelp.olp_search_set_objective_step(search::Ptr{olp_search}, step::Ptr{olp_numbers})::Int32
end

function olp_search_run(search, status)
    @ccall liboraclelp.olp_search_run(search::Ptr{olp_search}, status::Ptr{Int32})::Int32
end

function olp_search_interrupt(search)
    @ccall liboraclelp.olp_search_interrupt(search::Ptr{olp_search})::Int32
end

function olp_search_clear_interrupt(search)
    @ccall liboraclelp.olp_search_clear_interrupt(search::Ptr{olp_search})::Int32
end

function olp_search_set_exact_oracle(search, oracle, user, flags)
    @ccall liboraclelp.olp_search_set_exact_oracle(
        search::Ptr{olp_search}, oracle::Ptr{Cvoid}, user::Ptr{Cvoid}, flags::Int32
    )::Int32
end

function olp_search_set_float_oracle(search, oracle, user, flags)
    @ccall liboraclelp.olp_search_set_float_oracle(
        search::Ptr{olp_search}, oracle::Ptr{Cvoid}, user::Ptr{Cvoid}, flags::Int32
    )::Int32
end

function olp_search_set_exact_pricer(search, pricer, user)
    @ccall liboraclelp.olp_search_set_exact_pricer(search::Ptr{olp_search}, pricer::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_search_set_float_pricer(search, pricer, user)
    @ccall liboraclelp.olp_search_set_float_pricer(search::Ptr{olp_search}, pricer::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_search_set_entries(search, entries, user)
    @ccall liboraclelp.olp_search_set_entries(search::Ptr{olp_search}, entries::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_search_set_log(search, log, user)
    @ccall liboraclelp.olp_search_set_log(search::Ptr{olp_search}, log::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_search_set_branch(search, branch, user)
    @ccall liboraclelp.olp_search_set_branch(search::Ptr{olp_search}, branch::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_search_set_heuristic(search, heuristic, user)
    @ccall liboraclelp.olp_search_set_heuristic(search::Ptr{olp_search}, heuristic::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_search_set_on_solution(search, on_solution, user)
    @ccall liboraclelp.olp_search_set_on_solution(
        search::Ptr{olp_search}, on_solution::Ptr{Cvoid}, user::Ptr{Cvoid}
    )::Int32
end

function olp_search_set_progress(search, progress, user)
    @ccall liboraclelp.olp_search_set_progress(search::Ptr{olp_search}, progress::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
end

function olp_search_set_thread_callbacks(
    search, thread, exact, exact_user, floating, float_user, branch, branch_user, heuristic, heuristic_user
)
    @ccall liboraclelp.olp_search_set_thread_callbacks(
        search::Ptr{olp_search}, thread::Int32, exact::Ptr{Cvoid}, exact_user::Ptr{Cvoid}, floating::Ptr{Cvoid},
        float_user::Ptr{Cvoid}, branch::Ptr{Cvoid}, branch_user::Ptr{Cvoid}, heuristic::Ptr{Cvoid},
        heuristic_user::Ptr{Cvoid}
    )::Int32
end

function olp_search_clear_thread_callbacks(search)
    @ccall liboraclelp.olp_search_clear_thread_callbacks(search::Ptr{olp_search})::Int32
end

function olp_search_node_error(node)
    @ccall liboraclelp.olp_search_node_error(node::Ptr{olp_search_node})::Cstring
end

function olp_search_node_depth(node, depth)
    @ccall liboraclelp.olp_search_node_depth(node::Ptr{olp_search_node}, depth::Ptr{Int64})::Int32
end

function olp_search_node_column_count(node, count)
    @ccall liboraclelp.olp_search_node_column_count(node::Ptr{olp_search_node}, count::Ptr{Int64})::Int32
end

function olp_search_node_doubles(node, capacity, values)
    @ccall liboraclelp.olp_search_node_doubles(node::Ptr{olp_search_node}, capacity::Int64, values::Ptr{Float64})::Int32
end

function olp_search_node_fractional_count(node, count)
    @ccall liboraclelp.olp_search_node_fractional_count(node::Ptr{olp_search_node}, count::Ptr{Int64})::Int32
end

function olp_search_node_fractional_columns(node, capacity, columns)
    @ccall liboraclelp.olp_search_node_fractional_columns(
        node::Ptr{olp_search_node}, capacity::Int64, columns::Ptr{Int32}
    )::Int32
end

function olp_search_node_bounds(node, column, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_search_node_bounds(
        node::Ptr{olp_search_node}, column::Int32, has_lower::Ptr{Int32}, lower::Ptr{olp_rational},
        has_upper::Ptr{Int32}, upper::Ptr{olp_rational}
    )::Int32
end

function olp_search_node_column_tags(node, first, count, tags, has_tags)
    @ccall liboraclelp.olp_search_node_column_tags(
        node::Ptr{olp_search_node}, first::Int32, count::Int64, tags::Ptr{UInt64}, has_tags::Ptr{Int32}
    )::Int32
end

function olp_search_node_best_value(node, has_value, value)
    @ccall liboraclelp.olp_search_node_best_value(
        node::Ptr{olp_search_node}, has_value::Ptr{Int32}, value::Ptr{olp_rational}
    )::Int32
end

function olp_search_node_split_column(node, column, value)
    @ccall liboraclelp.olp_search_node_split_column(
        node::Ptr{olp_search_node}, column::Int32, value::Ptr{olp_numbers}
    )::Int32
end

function olp_search_node_split_row(node, length, columns, values, side, tag)
    @ccall liboraclelp.olp_search_node_split_row(
        node::Ptr{olp_search_node}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers},
        side::Ptr{olp_numbers}, tag::UInt64
    )::Int32
end

function olp_search_node_propose(node, length, columns, values)
    @ccall liboraclelp.olp_search_node_propose(
        node::Ptr{olp_search_node}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers}
    )::Int32
end

function olp_search_node_fail(node, message)
    @ccall liboraclelp.olp_search_node_fail(node::Ptr{olp_search_node}, message::Cstring)::Int32
end

function olp_search_status(search, status)
    @ccall liboraclelp.olp_search_status(search::Ptr{olp_search}, status::Ptr{Int32})::Int32
end

function olp_search_reason(search, reason)
    @ccall liboraclelp.olp_search_reason(search::Ptr{olp_search}, reason::Ptr{Int32})::Int32
end

function olp_search_parts(search, parts)
    @ccall liboraclelp.olp_search_parts(search::Ptr{olp_search}, parts::Ptr{Int32})::Int32
end

function olp_search_objective(search, objective)
    @ccall liboraclelp.olp_search_objective(search::Ptr{olp_search}, objective::Ptr{olp_rational})::Int32
end

function olp_search_bound(search, bound)
    @ccall liboraclelp.olp_search_bound(search::Ptr{olp_search}, bound::Ptr{olp_rational})::Int32
end

function olp_search_best_value(search, value)
    @ccall liboraclelp.olp_search_best_value(search::Ptr{olp_search}, value::Ptr{olp_rational})::Int32
end

function olp_search_point(search, point)
    @ccall liboraclelp.olp_search_point(search::Ptr{olp_search}, point::Ptr{olp_vector})::Int32
end

function olp_search_doubles(search, capacity, values)
    @ccall liboraclelp.olp_search_doubles(search::Ptr{olp_search}, capacity::Int64, values::Ptr{Float64})::Int32
end

function olp_search_ray(search, ray)
    @ccall liboraclelp.olp_search_ray(search::Ptr{olp_search}, ray::Ptr{olp_vector})::Int32
end

function olp_search_column_count(search, count)
    @ccall liboraclelp.olp_search_column_count(search::Ptr{olp_search}, count::Ptr{Int64})::Int32
end

function olp_search_column_tags(search, first, count, tags, has_tags)
    @ccall liboraclelp.olp_search_column_tags(
        search::Ptr{olp_search}, first::Int32, count::Int64, tags::Ptr{UInt64}, has_tags::Ptr{Int32}
    )::Int32
end

function olp_search_warnings(search, capacity, buffer, length)
    @ccall liboraclelp.olp_search_warnings(
        search::Ptr{olp_search}, capacity::Int64, buffer::Ptr{UInt8}, length::Ptr{Int64}
    )::Int32
end

function olp_search_get_statistic(search, name, value)
    @ccall liboraclelp.olp_search_get_statistic(search::Ptr{olp_search}, name::Cstring, value::Ptr{Float64})::Int32
end

function olp_search_get_progress(search, name, value)
    @ccall liboraclelp.olp_search_get_progress(search::Ptr{olp_search}, name::Cstring, value::Ptr{Float64})::Int32
end

function olp_search_progress_get(progress, name, value)
    @ccall liboraclelp.olp_search_progress_get(
        progress::Ptr{olp_search_progress}, name::Cstring, value::Ptr{Float64}
    )::Int32
end

function olp_search_progress_bound(progress, has_value, value)
    @ccall liboraclelp.olp_search_progress_bound(
        progress::Ptr{olp_search_progress}, has_value::Ptr{Int32}, value::Ptr{olp_rational}
    )::Int32
end

function olp_search_progress_best_value(progress, has_value, value)
    @ccall liboraclelp.olp_search_progress_best_value(
        progress::Ptr{olp_search_progress}, has_value::Ptr{Int32}, value::Ptr{olp_rational}
    )::Int32
end

function olp_search_has_proof_steps(search, has_steps)
    @ccall liboraclelp.olp_search_has_proof_steps(search::Ptr{olp_search}, has_steps::Ptr{Int32})::Int32
end

function olp_search_write_proof(search, path)
    @ccall liboraclelp.olp_search_write_proof(search::Ptr{olp_search}, path::Cstring)::Int32
end

function olp_search_set_checkpoint(search, path)
    @ccall liboraclelp.olp_search_set_checkpoint(search::Ptr{olp_search}, path::Cstring)::Int32
end

function olp_search_write_checkpoint(search, path)
    @ccall liboraclelp.olp_search_write_checkpoint(search::Ptr{olp_search}, path::Cstring)::Int32
end

function olp_search_resume(search, path)
    @ccall liboraclelp.olp_search_resume(search::Ptr{olp_search}, path::Cstring)::Int32
end

function olp_search_take_subtree(search, nodes, ways, subtree)
    @ccall liboraclelp.olp_search_take_subtree(
        search::Ptr{olp_search}, nodes::Int64, ways::Int64, subtree::Ptr{olp_bytes}
    )::Int32
end

function olp_search_subtree(search, length, bytes, result)
    @ccall liboraclelp.olp_search_subtree(
        search::Ptr{olp_search}, length::Int64, bytes::Ptr{UInt8}, result::Ptr{olp_bytes}
    )::Int32
end

function olp_search_merge(search, length, bytes, was_merged)
    @ccall liboraclelp.olp_search_merge(
        search::Ptr{olp_search}, length::Int64, bytes::Ptr{UInt8}, was_merged::Ptr{Int32}
    )::Int32
end

function olp_search_recall_subtrees(search)
    @ccall liboraclelp.olp_search_recall_subtrees(search::Ptr{olp_search})::Int32
end

function olp_solution_proof(solver, proof)
    @ccall liboraclelp.olp_solution_proof(solver::Ptr{olp_solver}, proof::Ptr{Ptr{olp_proof}})::Int32
end

function olp_proof_free(proof)
    @ccall liboraclelp.olp_proof_free(proof::Ptr{olp_proof})::Cvoid
end

function olp_proof_error(proof)
    @ccall liboraclelp.olp_proof_error(proof::Ptr{olp_proof})::Cstring
end

function olp_proof_status(proof, status)
    @ccall liboraclelp.olp_proof_status(proof::Ptr{olp_proof}, status::Ptr{Int32})::Int32
end

function olp_proof_bound(proof, bound)
    @ccall liboraclelp.olp_proof_bound(proof::Ptr{olp_proof}, bound::Ptr{olp_rational})::Int32
end

function olp_proof_point(proof, point)
    @ccall liboraclelp.olp_proof_point(proof::Ptr{olp_proof}, point::Ptr{olp_vector})::Int32
end

function olp_proof_ray(proof, ray)
    @ccall liboraclelp.olp_proof_ray(proof::Ptr{olp_proof}, ray::Ptr{olp_vector})::Int32
end

function olp_proof_write_vipr(proof, path)
    @ccall liboraclelp.olp_proof_write_vipr(proof::Ptr{olp_proof}, path::Cstring)::Int32
end

function olp_proof_write_model(proof, path, format, flags)
    @ccall liboraclelp.olp_proof_write_model(proof::Ptr{olp_proof}, path::Cstring, format::Int32, flags::Int32)::Int32
end

function olp_audit_vipr(solver, path, flags, audit)
    @ccall liboraclelp.olp_audit_vipr(
        solver::Ptr{olp_solver}, path::Cstring, flags::Int32, audit::Ptr{Ptr{olp_audit}}
    )::Int32
end

function olp_audit_free(audit)
    @ccall liboraclelp.olp_audit_free(audit::Ptr{olp_audit})::Cvoid
end

function olp_audit_error(audit)
    @ccall liboraclelp.olp_audit_error(audit::Ptr{olp_audit})::Cstring
end

function olp_audit_claim(audit, is_infeasible, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_audit_claim(
        audit::Ptr{olp_audit}, is_infeasible::Ptr{Int32}, has_lower::Ptr{Int32}, lower::Ptr{olp_rational},
        has_upper::Ptr{Int32}, upper::Ptr{olp_rational}
    )::Int32
end

function olp_audit_row_count(audit, count)
    @ccall liboraclelp.olp_audit_row_count(audit::Ptr{olp_audit}, count::Ptr{Int64})::Int32
end

function olp_audit_row(audit, place, id, tag, coefficients, has_lower, lower, has_upper, upper)
    @ccall liboraclelp.olp_audit_row(
        audit::Ptr{olp_audit}, place::Int64, id::Ptr{UInt64}, tag::Ptr{UInt64}, coefficients::Ptr{olp_vector},
        has_lower::Ptr{Int32}, lower::Ptr{olp_rational}, has_upper::Ptr{Int32}, upper::Ptr{olp_rational}
    )::Int32
end

function olp_delta_squared(solver, matrix, value)
    @ccall liboraclelp.olp_delta_squared(solver::Ptr{olp_solver}, matrix::Int32, value::Ptr{olp_rational})::Int32
end

function olp_delta_squared_lower_bound(solver, matrix, value)
    @ccall liboraclelp.olp_delta_squared_lower_bound(
        solver::Ptr{olp_solver}, matrix::Int32, value::Ptr{olp_rational}
    )::Int32
end

function olp_cuts_add_direction(cuts, length, columns, values, max_denominator, max_coordinate, tag, flags)
    @ccall liboraclelp.olp_cuts_add_direction(
        cuts::Ptr{olp_cuts}, length::Int64, columns::Ptr{Int32}, values::Ptr{olp_numbers},
        max_denominator::Ptr{olp_numbers}, max_coordinate::Ptr{olp_numbers}, tag::UInt64, flags::Int32
    )::Int32
end

function olp_load_standard_form(solver, count, lower, upper)
    @ccall liboraclelp.olp_load_standard_form(
        solver::Ptr{olp_solver}, count::Int64, lower::Ptr{olp_numbers}, upper::Ptr{olp_numbers}
    )::Int32
end

function olp_solve_standard_form(solver, outcome, reason, has_lower, lower, has_upper, upper, amounts, ray, prices)
    @ccall liboraclelp.olp_solve_standard_form(
        solver::Ptr{olp_solver}, outcome::Ptr{Int32}, reason::Ptr{Int32}, has_lower::Ptr{Int32},
        lower::Ptr{olp_rational}, has_upper::Ptr{Int32}, upper::Ptr{olp_rational}, amounts::Ptr{olp_vector},
        ray::Ptr{olp_vector}, prices::Ptr{olp_vector}
    )::Int32
end

end
