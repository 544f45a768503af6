# The tests of the optimizer. They need MathOptInterface and JuMP, which `runtests.jl` does not.
import JuMP
import MathOptInterface as MOI
import OracleLP
using Test

const Exact = Rational{BigInt}

function triangle(T)
    model = JuMP.GenericModel{T}(OracleLP.Optimizer{T})
    JuMP.@variable(model, x[1:2] >= 0)
    JuMP.@objective(model, Max, x[1] + x[2])
    return model, x
end

"Makes `a x <= b` a lazy constraint, for each `(a, b)` that is in `rows` at the time."
function set_lazy(model, x, rows; tolerance = 0)
    return JuMP.set_attribute(model, MOI.LazyConstraintCallback(), function (call)
        point = JuMP.callback_value.(call, x)
        for (a, b) in rows
            row = JuMP.@build_constraint(a' * x <= b)
            a' * point > b + tolerance && MOI.submit(model, MOI.LazyConstraint(call), JuMP.model_convert(model, row))
        end
    end)
end

@testset "JuMP over $(T)" for T in (Exact, Float64)
    @testset "values, duals and a warm second solve" begin
        model, x = triangle(T)
        first_row = JuMP.@constraint(model, 3x[1] + x[2] <= 1)
        JuMP.optimize!(model)
        @test JuMP.objective_value(model) == 1
        second_row = JuMP.@constraint(model, x[1] + 3x[2] <= 2)
        @test MOI.Utilities.state(JuMP.backend(model).optimizer.model) == MOI.Utilities.ATTACHED_OPTIMIZER
        JuMP.optimize!(model)
        @test JuMP.is_solved_and_feasible(model; dual = true) && JuMP.simplex_iterations(model) == 1
        @test JuMP.value.(x) == [1 // 8, 5 // 8] && JuMP.objective_value(model) isa T
        @test JuMP.dual.([first_row, second_row]) == [-1 // 4, -1 // 4]
        JuMP.set_lower_bound(x[1], 1 // 4)
        JuMP.optimize!(model)
        @test (JuMP.objective_value(model), JuMP.reduced_cost(x[1])) == (1 // 2, -2)
        JuMP.delete(model, first_row)
        JuMP.optimize!(model)
        @test JuMP.objective_value(model) == 2
    end

    @testset "Farkas multipliers have a dual objective value" begin
        for (sense, sign) in ((MOI.MIN_SENSE, 1), (MOI.MAX_SENSE, -1))
            model, x = triangle(T)
            JuMP.set_objective_sense(model, sense)
            JuMP.set_upper_bound.(x, [1, 2])
            row = JuMP.@constraint(model, x[1] + x[2] >= 7)
            JuMP.optimize!(model)
            @test JuMP.dual(row) > 0 && JuMP.dual_objective_value(model) == sign * 4 * JuMP.dual(row)
        end
    end

    @testset "lazy constraints" begin
        (model, x), rows = triangle(T), [([3, 0], 10^9), ([0, 3], 1)]
        set_lazy(model, x, rows; tolerance = T === Exact ? 0 : 1e-6)
        JuMP.optimize!(model)
        @test JuMP.is_solved_and_feasible(model) && JuMP.value.(x) == T[10^9 // 3, 1 // 3]
        @test JuMP.objective_bound(model) >= (10^9 + 1) // 3
        rows[2] = ([0, 1], 7)
        JuMP.optimize!(model)
        @test JuMP.value(x[2]) == 7
        pop!(rows)
        JuMP.optimize!(model)
        @test JuMP.termination_status(model) == MOI.ALMOST_DUAL_INFEASIBLE
        push!(rows, ([1, 1], -1))
        JuMP.optimize!(model)
        @test (JuMP.termination_status(model), JuMP.dual_status(model)) == (MOI.INFEASIBLE, MOI.NO_SOLUTION)
        JuMP.set_attribute(model, MOI.LazyConstraintCallback(), _ -> throw(DomainError(1)))
        @test_throws DomainError JuMP.optimize!(model)
    end

    @testset "limits, and what is refused" begin
        model, x = triangle(T)
        JuMP.@constraint(model, [3 1; 1 3] * x .<= [1, 2])
        JuMP.set_attribute(model, "iteration_limit", 0)
        JuMP.optimize!(model)
        @test JuMP.termination_status(model) == MOI.ITERATION_LIMIT
        @test_throws MOI.UnsupportedAttribute JuMP.set_attribute(model, "speed", 1)
        @test_throws "not supported" (JuMP.@constraint(model, x[1]^2 <= 1); JuMP.optimize!(model))
    end

    @testset "integer variables, and their relaxation" begin
        model, x = triangle(T)
        JuMP.@constraint(model, 2x[1] + 4x[2] <= 9)
        JuMP.set_binary(x[1])
        JuMP.set_integer(x[2])
        JuMP.set_upper_bound(x[1], 5)
        JuMP.set_objective_coefficient(model, x[2], 3)
        JuMP.optimize!(model)
        @test JuMP.is_solved_and_feasible(model) && JuMP.value.(x) == [0, 2] && !JuMP.has_duals(model)
        @test (JuMP.objective_value(model), JuMP.objective_bound(model), JuMP.relative_gap(model)) == (6, 6, 0)
        JuMP.set_objective_coefficient(model, x[1], 9)
        JuMP.optimize!(model)
        @test JuMP.value.(x) == [1, 1]
        JuMP.relax_integrality(model)
        JuMP.optimize!(model)
        @test JuMP.value.(x) == [1, 7 // 4] && JuMP.has_duals(model)
    end

    @testset "lazy constraints at integral points, a start and a limit" begin
        model, worth = JuMP.GenericModel{T}(OracleLP.Optimizer{T}), [5, 6, 5, 6, 4]
        JuMP.@variable(model, x[k = 1:5], Bin, start = Int(k == 5))
        JuMP.@objective(model, Max, worth' * x)
        set_lazy(model, x, [([Int(j in (k, k % 5 + 1)) for j in 1:5], 1) for k in 1:5])
        JuMP.optimize!(model)
        @test JuMP.is_solved_and_feasible(model) && JuMP.value.(x) == [0, 1, 0, 1, 0]
        JuMP.set_attributes(model, MOI.NodeLimit() => 0, "cut_rounds" => 0, "heuristics" => false)
        JuMP.optimize!(model)
        @test (JuMP.termination_status(model), JuMP.objective_value(model)) == (MOI.NODE_LIMIT, 4)
        @test JuMP.objective_bound(model) >= 12
    end
end

@testset "a lazy row may cut off a solution that the callback's tolerance let through" begin
    model, x = triangle(Float64)
    JuMP.set_binary(x[1])
    JuMP.set_upper_bound(x[2], 2)
    JuMP.set_start_value.(x, [1, 1 + 2.0^-40])
    set_lazy(model, x, [([0, 1], 1)]; tolerance = 1e-6)
    JuMP.optimize!(model)
    @test JuMP.is_solved_and_feasible(model) && JuMP.value.(x) == [1, 1]
end

@testset "a fraction passes through no float" begin
    (model, x), side = triangle(Exact), big(10)^40 // (big(3)^80 + 1)
    JuMP.@constraint(model, (1 // 7) * x[1] + x[2] <= side)
    JuMP.optimize!(model)
    @test JuMP.objective_value(model) == 7side
end

const PAGE = joinpath(@__DIR__, "../../../docs/julia.md")

# An installed package has no docs beside it.
isfile(PAGE) && @testset "the program of the manual prints what that says" begin
    program, output = match(r"```julia\n(using JuMP.*?)```\n```text\n(.*?)```"s, read(PAGE, String))
    @test read(`$(Base.julia_cmd()) --project=$(Base.active_project()) -e $(program)`, String) == output
end

@testset "MOI.Test over $(T)" for T in (Float64, Exact)
    model = MOI.instantiate(OracleLP.Optimizer{T}; with_bridge_type = T)
    tolerance = T === Exact ? 0 : 1e-12
    exclude = Any[MOI.ConstraintBasisStatus, MOI.VariableBasisStatus]
    config = MOI.Test.Config(T; atol = T(tolerance), rtol = T(tolerance), exclude)
    MOI.Test.runtests(model, config; include = ARGS)
end
