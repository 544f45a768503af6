# Solving, and reading the answer.

const TERMINATIONS = Dict(
    :optimal => MOI.OPTIMAL,
    # A lazy callback in floats has seen this point, and has submitted nothing that cuts it off.
    :relaxation_optimal => MOI.OPTIMAL,
    :infeasible => MOI.INFEASIBLE,
    :unbounded => MOI.DUAL_INFEASIBLE,
    # A lazy callback sees no rays, so it cannot vouch for one.
    :relaxation_unbounded => MOI.ALMOST_DUAL_INFEASIBLE,
    :cutoff => MOI.OBJECTIVE_LIMIT,
    :time_limit => MOI.TIME_LIMIT,
    :iteration_limit => MOI.ITERATION_LIMIT,
    :node_limit => MOI.NODE_LIMIT,
    :memory_limit => MOI.MEMORY_LIMIT,
    :interrupt => MOI.INTERRUPTED,
)

function primal_status(lp::Solver, status, has)
    status === :unbounded && return MOI.INFEASIBILITY_CERTIFICATE
    status === :relaxation_unbounded && has(C.OLP_HAS_RAY) && return MOI.NEARLY_INFEASIBILITY_CERTIFICATE
    status === :relaxation_optimal && return MOI.FEASIBLE_POINT
    return has(C.OLP_HAS_POINT) && OracleLP.is_point_accepted(lp) ? MOI.FEASIBLE_POINT : MOI.NO_SOLUTION
end

function dual_status(lp::Solver, status, has)
    has(C.OLP_HAS_DUALS) || return MOI.NO_SOLUTION
    status === :infeasible || return MOI.FEASIBLE_POINT
    # Lazy rows have no index, and without their multipliers the others prove nothing.
    return isempty(OracleLP.oracle_duals(lp)) ? MOI.INFEASIBILITY_CERTIFICATE : MOI.NO_SOLUTION
end

"The seconds and the iterations of all solves so far."
function work_done(lp::Solver)
    solver_seconds, oracle_seconds, iterations = map(("solver_seconds", "oracle_seconds", "iterations")) do name
        value = Ref(0.0)
        check(C.olp_get_total_statistic(lp, name, value), lp)
        value[]
    end
    return solver_seconds + oracle_seconds, iterations
end

function sides(lp::Solver, row)
    return OracleLP.read_bounds() do has_lower, lower, has_upper, upper
        check(C.olp_get_sides(lp, C.OLP_ROW, row - 1, has_lower, lower, has_upper, upper), lp)
    end
end

"The sum of each Farkas multiplier times the side or the bound that it weighs, which is positive."
function farkas_value(lp::Solver)
    total = zero(Exact)
    for (multipliers, limits_of) in ((OracleLP.duals(lp), sides), (OracleLP.reduced_costs(lp), OracleLP.bounds))
        for (index, multiplier) in enumerate(multipliers)
            iszero(multiplier) && continue
            (; lower, upper) = limits_of(lp, index)
            total += multiplier * (multiplier > 0 ? lower : upper)
        end
    end
    return total
end

function read_answer(lp::Solver, status, sense, (seconds, iterations))
    parts = Ref{Int32}(0)
    check(C.olp_solution_parts(lp, parts), lp)
    has(part) = parts[] & part != 0
    primal, dual = primal_status(lp, status, has), dual_status(lp, status, has)
    sign = sense == MOI.MAX_SENSE && status !== :infeasible ? -1 : 1
    read_values = primal == MOI.FEASIBLE_POINT ? OracleLP.point : OracleLP.ray
    bound = has(C.OLP_HAS_BOUND) ? OracleLP.bound(lp) : nothing
    is_farkas = dual == MOI.INFEASIBILITY_CERTIFICATE
    return Answer(;
        ending = something(OracleLP.stop_reason(lp), status),
        primal_status = primal,
        dual_status = dual,
        values = primal == MOI.NO_SOLUTION ? nothing : read_values(lp),
        objective = primal == MOI.FEASIBLE_POINT ? OracleLP.point_objective(lp) : nothing,
        bound,
        dual_objective = is_farkas ? (sense == MOI.MAX_SENSE ? -1 : 1) * farkas_value(lp) : bound,
        duals = dual == MOI.NO_SOLUTION ? nothing : sign .* OracleLP.duals(lp),
        reduced_costs = dual == MOI.NO_SOLUTION ? nothing : sign .* OracleLP.reduced_costs(lp),
        seconds,
        iterations,
    )
end

function solve_linear(model::Optimizer)
    before, status = work_done(model.solver), solve_lazily(model)
    return read_answer(model.solver, status, model.sense, work_done(model.solver) .- before)
end

function MOI.optimize!(model::Optimizer)
    load_objective(model)
    model.answer, model.is_solving = nothing, true
    try
        model.answer = isempty(model.integers) ? solve_linear(model) : solve_integers(model)
    finally
        model.is_solving = false
    end
    return nothing
end

"A field of the answer, or `otherwise` if there has been no solve."
function answered(model::Optimizer, attribute, field::Symbol, otherwise)
    model.is_solving && throw(MOI.OptimizeInProgress(attribute))
    return model.answer === nothing ? otherwise : getfield(model.answer, field)
end

"A part of the one result. Where there is none, MathOptInterface's cache works out what it can."
function result_part(model::Optimizer, attribute, field::Symbol)
    part = answered(model, attribute, field, nothing)
    MOI.check_result_index_bounds(model, attribute)
    return part === nothing ? throw(MOI.GetAttributeNotAllowed(attribute, "this outcome has none")) : part
end

function MOI.get(model::Optimizer, attribute::MOI.TerminationStatus)
    ending = answered(model, attribute, :ending, nothing)
    return ending === nothing ? MOI.OPTIMIZE_NOT_CALLED : get(TERMINATIONS, ending, MOI.OTHER_LIMIT)
end

MOI.get(model::Optimizer, attribute::MOI.RawStatusString) = string(answered(model, attribute, :ending, "not solved"))
MOI.get(model::Optimizer, attribute::MOI.SolveTimeSec) = answered(model, attribute, :seconds, 0.0)
MOI.get(model::Optimizer, attribute::MOI.SimplexIterations) = answered(model, attribute, :iterations, Int64(0))
MOI.get(model::Optimizer, attribute::MOI.NodeCount) = answered(model, attribute, :nodes, Int64(0))

function MOI.get(model::Optimizer, attribute::MOI.RelativeGap)
    is_optimal = MOI.get(model, MOI.TerminationStatus()) == MOI.OPTIMAL
    return something(answered(model, attribute, :gap, nothing), is_optimal ? 0.0 : Inf)
end

function MOI.get(model::Optimizer, attribute::MOI.ResultCount)
    return Int(any(field -> answered(model, attribute, field, nothing) !== nothing, (:values, :duals)))
end

function MOI.get(model::Optimizer, attribute::Union{MOI.PrimalStatus,MOI.DualStatus})
    field = attribute isa MOI.PrimalStatus ? :primal_status : :dual_status
    return attribute.result_index == 1 ? answered(model, attribute, field, MOI.NO_SOLUTION) : MOI.NO_SOLUTION
end

function MOI.get(model::Optimizer{T}, attribute::MOI.ObjectiveValue) where {T}
    return convert(T, result_part(model, attribute, :objective))
end

function MOI.get(model::Optimizer{T}, attribute::MOI.DualObjectiveValue) where {T}
    return convert(T, result_part(model, attribute, :dual_objective))
end

# A float is rounded outwards, so that it is still a bound.
function MOI.get(model::Optimizer{T}, attribute::MOI.ObjectiveBound) where {T}
    bound, is_upper = answered(model, attribute, :bound, nothing), model.sense == MOI.MAX_SENSE
    bound === nothing && return convert(T, is_upper ? 1 // 0 : -1 // 0)
    near = convert(T, bound)
    return near == bound || (near > bound) == is_upper ? near : is_upper ? nextfloat(near) : prevfloat(near)
end

function MOI.get(model::Optimizer{T}, attribute::MOI.VariablePrimal, x::MOI.VariableIndex) where {T}
    return convert(T, result_part(model, attribute, :values)[x.value])
end

function MOI.get(model::Optimizer{T}, attribute::MOI.ConstraintDual, index::RowIndex{T}) where {T}
    return convert(T, result_part(model, attribute, :duals)[index.value])
end

function MOI.get(model::Optimizer{T}, attribute::MOI.ConstraintDual, index::BoundIndex{S}) where {T,S}
    cost = result_part(model, attribute, :reduced_costs)[index.value]
    is_the_other_bounds = S <: MOI.GreaterThan ? cost < 0 : S <: MOI.LessThan && cost > 0
    return is_the_other_bounds ? zero(T) : convert(T, cost)
end
