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

# Julia's own deepcopy would make a second owner of the handle.
Base.deepcopy_internal(::Solver, ::IdDict) = throw(ArgumentError("a Solver cannot be copied by deepcopy; use fork"))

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

function get_count(getter, lp::Solver)
    number = Ref{Int64}(0)
    check(getter(lp, number), lp)
    return Int(number[])
end

column_count(lp::Solver) = get_count(C.olp_get_column_count, lp)
row_count(lp::Solver) = get_count(C.olp_get_row_count, lp)

"Adds a column for each cost, free unless it is given bounds, and returns the range of their numbers."
function add_columns!(lp::Solver, costs::AbstractVector; lower = nothing, upper = nothing)
    before, added = column_count(lp), length(costs)
    check(C.olp_add_columns(lp, added, view_of(costs, added), view_of(lower, added), view_of(upper, added)), lp)
    return (before + 1):(before + added)
end

"Adds an explicit row, and returns its number."
function add_row!(lp::Solver, row::Row)
    check(C.olp_add_row(lp, length(row.columns), row.columns, row.values, row.lower, row.upper), lp)
    return row_count(lp)
end

"Sets both bounds of some columns; `nothing` removes a bound."
function set_bounds!(lp::Solver, columns, lower, upper)
    changed = length(columns)
    indices = zero_based(columns isa Integer ? [columns] : columns)
    check(C.olp_set_bounds(lp, changed, indices, view_of(lower, changed), view_of(upper, changed)), lp)
    return lp
end

"Sets the sense to `:minimize` or `:maximize`."
function set_sense!(lp::Solver, sense::Symbol)
    sense in (:minimize, :maximize) || throw(ArgumentError("the sense :$(sense) is neither :minimize nor :maximize"))
    check(C.olp_set_sense(lp, sense === :maximize ? C.OLP_MAXIMIZE : C.OLP_MINIMIZE), lp)
    return lp
end

"Sets an option by name, as in `set_option!(lp, :time_limit, 2.5)`."
function set_option!(lp::Solver, name, value)
    check(C.olp_set_option(lp, string(name), string(value)), lp)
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

"Makes the C function `entry` call `closure`, or removes the callback for `nothing`."
function attach!(lp::Solver, kind::Symbol, setter, entry, closure, flags...)
    callback = Callback(closure, nothing)
    code = GC.@preserve callback begin
        setter(lp, closure === nothing ? C_NULL : entry, pointer_from_objref(callback), flags...)
    end
    check(code, lp)
    closure === nothing ? delete!(lp.callbacks, kind) : (lp.callbacks[kind] = callback)
    return lp
end

"""
    solve!(lp; tolerance = nothing)

Solves, and returns the status, such as `:optimal`. With a `tolerance` it solves as `olp_solve_within` does, and the
usual status is `:within_tolerance`. An exception from an oracle is thrown again here.
"""
function solve!(lp::Solver; tolerance::Union{Real,Nothing} = nothing)
    status = Ref{Int32}(0)
    code = tolerance === nothing ? C.olp_solve(lp, status) : C.olp_solve_within(lp, Float64(tolerance), status)
    for callback in values(lp.callbacks)
        thrown = callback.thrown
        callback.thrown = nothing
        thrown === nothing || throw(something(thrown))
    end
    check(code, lp)
    return Symbol(unsafe_string(C.olp_status_name(status[])))
end

"The optimum."
objective(lp::Solver) = read_number(rational -> check(C.olp_solution_objective(lp, rational), lp))

"The objective value that the duals prove no feasible point to beat."
bound(lp::Solver) = read_number(rational -> check(C.olp_solution_bound(lp, rational), lp))

"The optimal point, the start of the ray, or the best accepted point of a stopped solve."
point(lp::Solver) = read_dense(vector -> check(C.olp_solution_point(lp, vector), lp), column_count(lp))

"The objective value at the point."
point_objective(lp::Solver) = read_number(rational -> check(C.olp_solution_point_objective(lp, rational), lp))

"Whether there is a point that is feasible for the whole LP, which the status `:restricted_optimal` does not tell."
function is_point_accepted(lp::Solver)
    is_accepted = Ref{Int32}(0)
    check(C.olp_solution_is_point_accepted(lp, is_accepted), lp)
    return is_accepted[] != 0
end

"The improving ray of an unbounded LP."
ray(lp::Solver) = read_dense(vector -> check(C.olp_solution_ray(lp, vector), lp), column_count(lp))

multipliers(lp::Solver, kind, count) = read_dense(vector -> check(C.olp_solution_duals(lp, kind, vector), lp), count)

"The duals of the explicit rows, or their Farkas multipliers."
duals(lp::Solver) = multipliers(lp, C.OLP_ROW, row_count(lp))

"The reduced costs of the columns, or their Farkas multipliers."
reduced_costs(lp::Solver) = multipliers(lp, C.OLP_COLUMN, column_count(lp))

"A statistic of the last solve, such as `:oracle_calls`."
function statistic(lp::Solver, name)
    value = Ref{Float64}(0.0)
    check(C.olp_get_statistic(lp, string(name), value), lp)
    return value[]
end
