# The optimizer and its options.

"A copy of the answer of one solve. A part that the outcome does not have is `nothing`."
Base.@kwdef struct Answer
    # The solver's status, or its reason for having stopped.
    ending::Symbol
    primal_status::MOI.ResultStatusCode
    dual_status::MOI.ResultStatusCode
    # The point, or the ray.
    values::Union{Nothing,Vector{Exact}}
    objective::Union{Nothing,Exact}
    bound::Union{Nothing,Exact}
    # With MathOptInterface's signs.
    duals::Union{Nothing,Vector{Exact}}
    reduced_costs::Union{Nothing,Vector{Exact}}
    # The bound, or the value of the Farkas multipliers.
    dual_objective::Union{Nothing,Exact} = bound
    seconds::Float64
    iterations::Int64
    nodes::Int64 = 0
    gap::Union{Nothing,Float64} = nothing
end

"""
    Optimizer{T}()
    Optimizer()

Solves an LP or an integer program with coefficients of the type `T` exactly, and gives results of that type. Without
`T`, it is `Float64`.
"""
mutable struct Optimizer{T<:Real} <: MOI.AbstractOptimizer
    solver::Solver
    # As they were given; the solver has them as text.
    options::Dict{String,Any}
    is_silent::Bool
    sense::MOI.OptimizationSense
    objective::MOI.ScalarAffineFunction{T}
    # Columns. The binary ones are among the integers too.
    integers::BitSet
    binaries::BitSet
    starts::Dict{Int,T}
    lazy_callback::Union{Nothing,Function}
    is_solving::Bool
    answer::Union{Nothing,Answer}

    function Optimizer{T}() where {T}
        solver, objective = Solver(), zero(MOI.ScalarAffineFunction{T})
        # A lazy callback is shown points far along a ray, and their squares should still be finite.
        T <: AbstractFloat && OracleLP.set_option!(solver, :far_point_bits, min(exponent(floatmax(T)) ÷ 4, 16384))
        options, sense, starts = Dict{String,Any}(), MOI.FEASIBILITY_SENSE, Dict{Int,T}()
        return new{T}(solver, options, false, sense, objective, BitSet(), BitSet(), starts, nothing, false, nothing)
    end
end

Optimizer() = Optimizer{Float64}()

Base.summary(io::IO, ::Optimizer{T}) where {T} = print(io, "OracleLP.Optimizer{", T, "}")
Base.show(io::IO, model::Optimizer) = print(io, summary(model), " on ", model.solver)

function MOI.empty!(model::Optimizer{T}) where {T}
    check(C.olp_clear(model.solver), model.solver)
    model.sense, model.objective = MOI.FEASIBILITY_SENSE, zero(MOI.ScalarAffineFunction{T})
    model.lazy_callback = model.answer = nothing
    foreach(empty!, (model.integers, model.binaries, model.starts))
    return nothing
end

function MOI.is_empty(model::Optimizer)
    has_objective = model.sense != MOI.FEASIBILITY_SENSE || !iszero(model.objective)
    size = OracleLP.column_count(model.solver) + OracleLP.row_count(model.solver)
    return size == 0 && !has_objective && model.lazy_callback === nothing
end

MOI.get(::Optimizer, ::MOI.SolverName) = "OracleLP"
MOI.get(::Optimizer, ::MOI.SolverVersion) = "v" * unsafe_string(C.olp_version_text())
MOI.get(model::Optimizer, ::MOI.RawSolver) = model.solver

# The library prints nothing either way.
MOI.supports(::Optimizer, ::MOI.Silent) = true
MOI.get(model::Optimizer, ::MOI.Silent) = model.is_silent
MOI.set(model::Optimizer, ::MOI.Silent, is_silent::Bool) = (model.is_silent = is_silent; nothing)

"The option as the solver spells it, or `nothing` if there is none of that name."
function option_text(model::Optimizer, name)
    lp = model.solver
    C.olp_get_option(lp, name, 0, C_NULL, Ref{Int64}(0)) == C.OLP_OK || return nothing
    return OracleLP.read_text((capacity, buffer, used) -> check(C.olp_get_option(lp, name, capacity, buffer, used), lp))
end

MOI.supports(model::Optimizer, option::MOI.RawOptimizerAttribute) = option_text(model, option.name) !== nothing

function MOI.get(model::Optimizer, option::MOI.RawOptimizerAttribute)
    MOI.supports(model, option) || throw(MOI.UnsupportedAttribute(option))
    return get(() -> option_text(model, option.name), model.options, option.name)
end

function MOI.set(model::Optimizer, option::MOI.RawOptimizerAttribute, value)
    MOI.supports(model, option) || throw(MOI.UnsupportedAttribute(option))
    OracleLP.set_option!(model.solver, option.name, value)
    model.options[option.name] = value
    return nothing
end

MOI.supports(::Optimizer, ::Union{MOI.TimeLimitSec,MOI.NumberOfThreads}) = true
MOI.get(model::Optimizer, ::MOI.TimeLimitSec) = tryparse(Float64, option_text(model, "time_limit"))

function MOI.set(model::Optimizer, ::MOI.TimeLimitSec, seconds::Union{Nothing,Real})
    limit = seconds === nothing || seconds == Inf ? nothing : Float64(seconds)
    return MOI.set(model, MOI.RawOptimizerAttribute("time_limit"), limit)
end

function MOI.get(model::Optimizer, ::MOI.NumberOfThreads)
    return haskey(model.options, "threads") ? parse(Int, option_text(model, "threads")) : nothing
end

function MOI.set(model::Optimizer, ::MOI.NumberOfThreads, count::Union{Nothing,Integer})
    MOI.set(model, MOI.RawOptimizerAttribute("threads"), something(count, 1))
    count === nothing && delete!(model.options, "threads")
    return nothing
end
