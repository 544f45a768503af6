# The answer of the last solve.

"Why the solve ended as `:stopped`, such as `:time_limit`, or `nothing`."
function stop_reason(lp::Solver)
    reason = Ref{Int32}(0)
    check(C.olp_solution_reason(lp, reason), lp)
    return reason[] == C.OLP_REASON_NONE ? nothing : Symbol(unsafe_string(C.olp_reason_name(reason[])))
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

"The `id`, `tag` and `value` of each pooled oracle row's dual, or Farkas multiplier, that is not 0."
function oracle_duals(lp::Solver)
    by_id = read_sparse(vector -> check(C.olp_solution_duals(lp, C.OLP_ORACLE_ROW, vector), lp))
    return [(; id, tag = pool_tag(lp, id), value) for (id, value) in by_id]
end

function pool_tag(lp::Solver, id)
    tag = Ref{UInt64}(0)
    check(C.olp_get_pool_row(lp, whole(Int64, id, "id"), tag, C_NULL, C_NULL), lp)
    return tag[]
end

"The pooled oracle row with this id."
function pool_row(lp::Solver, id)
    tag, flags = Ref{UInt64}(0), Ref{Int32}(0)
    check(C.olp_get_pool_row(lp, whole(Int64, id, "id"), tag, flags, C_NULL), lp)
    terms = read_sparse(vector -> check(C.olp_get_row(lp, C.OLP_ORACLE_ROW, id, vector), lp))
    sides = read_bounds() do has_lower, lower, has_upper, upper
        check(C.olp_get_sides(lp, C.OLP_ORACLE_ROW, id, has_lower, lower, has_upper, upper), lp)
    end
    return Row(first.(terms) .+ 1, last.(terms); sides..., tag = tag[], is_local = flags[] == C.OLP_LOCAL)
end

"The reduced costs of the columns, or their Farkas multipliers."
reduced_costs(lp::Solver) = multipliers(lp, C.OLP_COLUMN, column_count(lp))

"A statistic of the last solve, such as `:oracle_calls`."
function statistic(lp::Solver, name)
    value = Ref{Float64}(0.0)
    check(C.olp_get_statistic(lp, string(name), value), lp)
    return value[]
end
