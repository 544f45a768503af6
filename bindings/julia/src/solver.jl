# The shared library, for the calls that are made through a pointer.
const LIBRARY = Ref(C_NULL)

"An LP that minimises, with no columns yet. A finalizer frees it; `finalize(lp)` does so at once."
mutable struct Solver
    handle::Ptr{C.olp_solver}
    # The library holds their addresses, so they must live as long as they are set.
    callbacks::Dict{Symbol,Callback}

    Solver(handle::Ptr{C.olp_solver}, callbacks::Dict{Symbol,Callback}) = finalizer(release, new(handle, callbacks))
end

Solver() = Solver(granted(C.olp_solver_new()), Dict{Symbol,Callback}())

function release(lp::Solver)
    C.olp_solver_free(lp.handle)
    lp.handle = C_NULL
    return nothing
end

Base.unsafe_convert(::Type{Ptr{C.olp_solver}}, lp::Solver) = lp.handle

check(code, lp::Solver) = check(code, C.olp_solver_error, lp)

"""
    fork(lp)

A solver with the same LP, options, pool, basis and solution. `solve!` throws until each oracle that `lp` has is set on
it, be it to `nothing`.
"""
function fork(lp::Solver)
    handle = Ref{Ptr{C.olp_solver}}(C_NULL)
    check(C.olp_solver_fork(lp, handle), lp)
    return Solver(handle[], Dict{Symbol,Callback}())
end

"A fork that calls the very oracles of `lp`, so it can solve at once."
function fork_with_oracles(lp::Solver)
    callbacks = Dict{Symbol,Callback}(kind => Callback(callback.oracle, nothing) for (kind, callback) in lp.callbacks)
    user(kind) = haskey(callbacks, kind) ? pointer_from_objref(callbacks[kind]) : C_NULL
    handle = Ref{Ptr{C.olp_solver}}(C_NULL)
    exact, float, pricer, float_pricer, entries = map(user, (:exact, :float, :exact_pricer, :float_pricer, :entries))
    check(C.olp_solver_fork_with_oracles(lp, exact, float, pricer, float_pricer, entries, handle), lp)
    return Solver(handle[], callbacks)
end

Base.copy(lp::Solver) = fork_with_oracles(lp)

# Julia's own deepcopy would make a second owner of the handle.
function Base.deepcopy_internal(lp::Solver, copies::IdDict)
    haskey(copies, lp) && return copies[lp]::Solver
    made = copies[lp] = copy(lp)
    for callback in values(made.callbacks)
        callback.oracle = Base.deepcopy_internal(callback.oracle, copies)
    end
    return made
end

function get_count(getter, lp)
    number = Ref{Int64}(0)
    check(getter(lp, number), lp)
    return Int(number[])
end

column_count(lp::Solver) = get_count(C.olp_get_column_count, lp)
row_count(lp::Solver) = get_count(C.olp_get_row_count, lp)

"Adds a column for each cost, free unless it is given bounds, and returns the range of their numbers."
function add_columns!(lp::Solver, costs::AbstractVector; lower = nothing, upper = nothing, integer::Bool = false)
    before, added = column_count(lp), length(costs)
    cost_view = view_of(numbers_of(costs, "costs", added))
    check(C.olp_add_columns(lp, added, cost_view, lower_view(lower, added), upper_view(upper, added)), lp)
    columns = (before + 1):(before + added)
    integer && set_integer!(lp, columns)
    return columns
end

"Marks columns as integers, or removes the mark. A `Search` keeps to it, and `solve!(lp)` relaxes it."
function set_integer!(lp::Solver, columns, is_integer::Bool = true)
    indices, mark = zero_based(columns, "columns"), Ref{Int32}(0)
    # A bad index must change nothing.
    foreach(index -> check(C.olp_get_integer(lp, index, mark), lp), indices)
    foreach(index -> check(C.olp_set_integer(lp, index, is_integer), lp), indices)
    return lp
end

function bounds(lp::Solver, column)
    return read_bounds() do has_lower, lower, has_upper, upper
        check(C.olp_get_bounds(lp, column_index(column), has_lower, lower, has_upper, upper), lp)
    end
end

"Adds an explicit row, and returns its number."
function add_row!(lp::Solver, row::Row)
    columns, values, lower, upper = parts_of(row)
    check(C.olp_add_row(lp, length(columns), columns, values, lower, upper), lp)
    return row_count(lp)
end

"Sets both bounds of some columns; `nothing` removes a bound."
function set_bounds!(lp::Solver, columns, lower, upper)
    indices = zero_based(columns, "columns")
    changed = length(indices)
    check(C.olp_set_bounds(lp, changed, indices, lower_view(lower, changed), upper_view(upper, changed)), lp)
    return lp
end

"Sets the sense to `:minimize` or `:maximize`."
function set_sense!(lp::Solver, sense::Symbol)
    sense in (:minimize, :maximize) || throw(ArgumentError("the sense :$(sense) is neither :minimize nor :maximize"))
    check(C.olp_set_sense(lp, sense === :maximize ? C.OLP_MAXIMIZE : C.OLP_MINIMIZE), lp)
    return lp
end

"Sets an option by name, as in `set_option!(lp, :time_limit, 2.5)`. `nothing` removes a limit."
function set_option!(lp::Solver, name, value)
    check(C.olp_set_option(lp, string(name), string(something(value, "none"))), lp)
    return lp
end

"""
    set_oracle!(oracle, lp; exact = true, rays = false)

Sets the exact oracle, or the float one; `nothing` removes it. `oracle(query)` returns a `Row` or a collection of rows,
at least one of them violated; an empty collection to accept the query; or `:pass` or `:stop`.
"""
function set_oracle!(oracle, lp::Solver; exact::Bool = true, rays::Bool = false)
    kind, setter = exact ? (:exact, C.olp_set_exact_oracle) : (:float, C.olp_set_float_oracle)
    return attach!(lp, kind, setter, oracle_pointer(), oracle, rays ? C.OLP_TAKES_RAYS : Int32(0))
end

"Makes the C function `entry` of a solver or a search call `closure`, or removes the callback for `nothing`."
function attach!(lp, kind::Symbol, setter, entry, closure, flags...)
    callback = Callback(closure, nothing)
    code = GC.@preserve callback begin
        setter(lp, closure === nothing ? C_NULL : entry, pointer_from_objref(callback), flags...)
    end
    check(code, lp)
    closure === nothing ? delete!(lp.callbacks, kind) : (lp.callbacks[kind] = callback)
    return lp
end

function call_solve(entry::Ptr{Cvoid}, handle::Ptr, ::Nothing, status::Ptr{Int32})
    address = Ptr{Cvoid}(handle)
    return @gc_safe $entry(address::Ptr{Cvoid}, status::Ptr{Int32})::Int32
end

function call_solve(entry::Ptr{Cvoid}, handle::Ptr{C.olp_solver}, tolerance::Float64, status::Ptr{Int32})
    return @gc_safe $entry(handle::Ptr{C.olp_solver}, tolerance::Float64, status::Ptr{Int32})::Int32
end

"""
    solve!(lp; tolerance = nothing)

Solves, and returns the status, such as `:optimal`. With a `tolerance` it solves as `olp_solve_within` does, and the
usual status is `:within_tolerance`. An exception from an oracle comes out here, and so does Ctrl-C.
"""
function solve!(lp::Solver; tolerance::Union{Real,Nothing} = nothing)
    status = Ref{Int32}(0)
    name, within = tolerance === nothing ? (:olp_solve, nothing) : (:olp_solve_within, Float64(tolerance))
    entry = Libc.Libdl.dlsym(LIBRARY[], name)
    # An exception that a raw solve has left is not this one's.
    foreach(callback -> callback.thrown = nothing, values(lp.callbacks))
    interruptibly(() -> C.olp_interrupt(lp), () -> C.olp_clear_interrupt(lp)) do
        code = GC.@preserve lp status call_solve(entry, lp.handle, within, Base.unsafe_convert(Ptr{Int32}, status))
        foreach(throw_held, values(lp.callbacks))
        check(code, lp)
    end
    return Symbol(unsafe_string(C.olp_status_name(status[])))
end

"Ends the running solve as `:stopped`, or the next one if none is running. Any thread may call it."
function interrupt!(lp::Solver)
    check(C.olp_interrupt(lp), lp)
    return lp
end
