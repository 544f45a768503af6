# Integer variables: a model that has any is solved by a search, on a copy of the solver.

const Integral = Union{MOI.Integer,MOI.ZeroOne}

MOI.supports_constraint(::Optimizer, ::Type{MOI.VariableIndex}, ::Type{<:Integral}) = true

function copy_constraint(model::Optimizer, x::MOI.VariableIndex, set::Integral)
    OracleLP.set_integer!(model.solver, x.value)
    push!(model.integers, x.value)
    set isa MOI.ZeroOne && push!(model.binaries, x.value)
    return BoundIndex{typeof(set)}(x.value)
end

MOI.supports(::Optimizer, ::MOI.VariablePrimalStart, ::Type{MOI.VariableIndex}) = true
MOI.get(model::Optimizer, ::MOI.VariablePrimalStart, x::MOI.VariableIndex) = get(model.starts, x.value, nothing)

function MOI.set(model::Optimizer, ::MOI.VariablePrimalStart, x::MOI.VariableIndex, value::Union{Nothing,Real})
    value === nothing ? delete!(model.starts, x.value) : (model.starts[x.value] = value)
    return nothing
end

MOI.supports(::Optimizer, ::MOI.NodeLimit) = true
MOI.get(model::Optimizer, ::MOI.NodeLimit) = tryparse(Int, option_text(model, "node_limit"))

function MOI.set(model::Optimizer, ::MOI.NodeLimit, nodes::Union{Nothing,Integer})
    return MOI.set(model, MOI.RawOptimizerAttribute("node_limit"), nodes)
end

"A copy of the solver in which the binary columns have their bounds, which MathOptInterface keeps apart from others."
function integer_program(model::Optimizer)
    lp = OracleLP.fork(model.solver)
    check(C.olp_clear_pool(lp), lp)
    OracleLP.set_oracle!(nothing, lp; exact = false)
    for column in model.binaries
        (; lower, upper) = OracleLP.bounds(lp, column)
        OracleLP.set_bounds!(lp, column, max(something(lower, 0), 0), min(something(upper, 1), 1))
    end
    haskey(model.options, "lazy_rows") || OracleLP.set_option!(lp, :lazy_rows, :exact)
    return lp
end

function new_search(model::Optimizer{T}, lp::Solver) where {T}
    search = OracleLP.Search(lp)
    start = [get(model.starts, column, zero(T)) for column in 1:OracleLP.column_count(lp)]
    return isempty(model.starts) ? search : OracleLP.add_start!(search, start)
end

function search_answer(search::OracleLP.Search, seconds)
    status, (; nodes, bound, best_value, gap) = OracleLP.status(search), OracleLP.progress(search)
    primal, values = if status === :unbounded
        MOI.INFEASIBILITY_CERTIFICATE, OracleLP.ray(search)
    elseif status === :relaxation_unbounded
        MOI.NEARLY_INFEASIBILITY_CERTIFICATE, OracleLP.ray(search)
    else
        best_value === nothing ? (MOI.NO_SOLUTION, nothing) : (MOI.FEASIBLE_POINT, OracleLP.point(search))
    end
    return Answer(;
        ending = something(OracleLP.stop_reason(search), status),
        primal_status = primal,
        dual_status = MOI.NO_SOLUTION,
        values,
        objective = primal == MOI.FEASIBLE_POINT ? best_value : nothing,
        bound,
        duals = nothing,
        reduced_costs = nothing,
        seconds,
        iterations = OracleLP.statistic(search, :iterations),
        nodes,
        gap,
    )
end

function solve_integers(model::Optimizer{T}) where {T}
    lp, began, seen = integer_program(model), time(), Row[]
    oracle = oracle_of(model.lazy_callback, Row[])
    # In floats the callback may use a tolerance, and so submit a row that cuts off a solution which it let through. The
    # search refuses that, and a new one begins with all the rows so far.
    noting(point) = (rows = oracle(point); append!(seen, rows); rows)
    OracleLP.set_oracle!(T <: AbstractFloat && oracle !== nothing ? noting : oracle, lp)
    while true
        search = new_search(model, lp)
        try
            OracleLP.solve!(search)
            return search_answer(search, time() - began)
        catch thrown
            thrown isa OracleLP.OracleLPError && thrown.code == C.OLP_ERROR_ORACLE && !isempty(seen) || rethrow()
        finally
            finalize(search)
        end
        foreach(row -> OracleLP.add_row!(lp, row), seen)
        empty!(seen)
        limit = MOI.get(model, MOI.TimeLimitSec())
        limit === nothing || OracleLP.set_option!(lp, :time_limit, max(limit - (time() - began), 0.0))
    end
end
