# Lazy constraints: the callback is the solver's oracle.

"What a lazy callback is given: the exact point, and the rows that it has submitted."
struct LazyCall
    point::Query
    rows::Vector{Row}
end

Base.broadcastable(call::LazyCall) = Ref(call)

MOI.supports(::Optimizer, ::Union{MOI.LazyConstraintCallback,MOI.LazyConstraint{LazyCall}}) = true

function MOI.set(model::Optimizer, ::MOI.LazyConstraintCallback, callback::Union{Nothing,Function})
    model.lazy_callback = callback
    return nothing
end

function MOI.get(::Optimizer{T}, primal::MOI.CallbackVariablePrimal{LazyCall}, x::MOI.VariableIndex) where {T}
    return convert(T, primal.callback_data.point[x.value])
end

function MOI.get(model::Optimizer, status::MOI.CallbackNodeStatus{LazyCall})
    is_integral = all(column -> isinteger(status.callback_data.point[column]), model.integers)
    return is_integral ? MOI.CALLBACK_NODE_STATUS_INTEGER : MOI.CALLBACK_NODE_STATUS_FRACTIONAL
end

function MOI.submit(
    ::Optimizer{T},
    lazy::MOI.LazyConstraint{LazyCall},
    f::MOI.ScalarAffineFunction{T},
    set::Sides{T},
) where {T}
    call = lazy.callback_data
    call.point.handle[] == C_NULL && throw(MOI.SubmitNotAllowed(lazy, "its callback has returned"))
    push!(call.rows, row_of(f, set))
    return nothing
end

function is_violated(row::Row, point::Query)
    (columns, values, lower, upper), answer, handle = OracleLP.parts_of(row), Ref{Int32}(0), point.handle[]
    code = C.olp_query_violates(handle, length(columns), columns, values, lower, upper, answer)
    check(code, C.olp_query_error, handle)
    return answer[] != 0
end

"The oracle that gives the callback's rows if one of them is violated, and else the answer `otherwise`."
function oracle_of(callback, otherwise)
    callback === nothing && return nothing
    return function (point)
        call = LazyCall(point, Row[])
        callback(call)
        return any(row -> is_violated(row, point), call.rows) ? call.rows : otherwise
    end
end

function solve_lazily(model::Optimizer{T}) where {T}
    lp, callback = model.solver, model.lazy_callback
    # The callback may stand for other rows than it did in the last solve.
    check(C.olp_clear_pool(lp), lp)
    T <: AbstractFloat || return OracleLP.solve!(OracleLP.set_oracle!(oracle_of(callback, Row[]), lp))
    # In floats it sees a point rounded, and may later submit a row that cuts that off, so it must never accept as the
    # exact oracle. It passes there, to see the last point. A pass would end the walk along a ray, so that comes first.
    OracleLP.set_oracle!(nothing, lp)
    status = OracleLP.solve!(OracleLP.set_oracle!(oracle_of(callback, Row[]), lp; exact = false))
    status === :relaxation_optimal || return status
    return OracleLP.solve!(OracleLP.set_oracle!(oracle_of(callback, :pass), lp))
end
