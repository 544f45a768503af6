using OracleLP
using OracleLP: C
using Test

# Maximise x + y over x, y >= 0, where only the oracle knows 3x + y <= 1 and x + 3y <= 2. A quarter of each row sums
# to x + y <= 3/4, and (1/8, 5/8) attains that.
const HIDDEN = [([3, 1], 1), ([1, 3], 2)]
violated(x) = [Row(1:2, a; upper = b) for (a, b) in HIDDEN if sum(a .* x) > (x.is_ray ? 0 : b)]

function quadrant()
    lp = Solver()
    add_columns!(lp, [1, 1]; lower = 0)
    return set_sense!(lp, :maximize)
end

@testset "OracleLP" begin
    @testset "a closure is an oracle, with rays = $(rays)" for rays in (false, true)
        lp = set_oracle!(violated, quadrant(); rays = rays)
        GC.gc()
        @test solve!(lp) === :optimal
        @test objective(lp) == 3 // 4
        @test objective(lp) isa Rational{BigInt}
        @test point(lp) == [1 // 8, 5 // 8]
        @test statistic(lp, :oracle_calls) >= 2
    end

    @testset "explicit rows have duals" begin
        lp = quadrant()
        @test solve!(lp) === :unbounded
        @test sum(ray(lp)) > 0
        @test [add_row!(lp, Row(1:2, a; upper = b)) for (a, b) in HIDDEN] == [1, 2]
        @test solve!(lp) === :optimal
        @test bound(lp) == 3 // 4
        @test duals(lp) == [1 // 4, 1 // 4]
        @test reduced_costs(lp) == [0, 0]
        set_bounds!(lp, 1, 1, Inf)
        @test solve!(lp) === :infeasible
    end

    @testset "numbers are exact in both directions" begin
        huge = big(10)^80 // (big(3)^100 + 1)
        for (given, exact) in ((huge, huge), (0.1, 3602879701896397 // 2^55), ("0.1", 1 // 10), (-7, -7))
            lp = Solver()
            add_columns!(lp, [1]; lower = given, upper = 1 // 0)
            @test solve!(lp) === :optimal
            @test objective(lp) == exact
        end
    end

    @testset "an exception is held at the boundary, and the solver lives on" begin
        lp = set_oracle!(x -> throw(DomainError(1)), quadrant())
        @test_throws DomainError solve!(lp)
        set_oracle!(x -> nothing, lp)
        @test_throws ArgumentError solve!(lp)
        set_oracle!(x -> :stop, lp)
        @test solve!(lp) === :stopped
        set_oracle!(violated, lp)
        @test solve!(lp) === :optimal
    end

    @testset "bad input is refused and changes nothing" begin
        lp = quadrant()
        @test_throws OracleLPError add_columns!(lp, [NaN])
        @test_throws DimensionMismatch add_columns!(lp, [1, 2]; lower = [0])
        @test_throws OracleLPError add_row!(lp, Row([3]; upper = 1))
        @test_throws OracleLPError set_option!(lp, :no_such_option, 1)
        @test_throws OracleLPError objective(lp)
        @test (column_count(lp), row_count(lp)) == (2, 0)
    end

    @testset "a fork waits for the oracle, or has it" begin
        lp = set_oracle!(violated, quadrant())
        waiting, ready = fork(lp), fork_with_oracles(lp)
        finalize(lp)
        GC.gc()
        @test_throws OracleLPError solve!(waiting)
        @test solve!(set_oracle!(nothing, waiting)) === :unbounded
        @test solve!(ready) === :optimal
        @test objective(ready) == 3 // 4
        set_oracle!(x -> throw(DomainError(1)), ready)
        @test_throws OracleLPError objective(ready)
        @test_throws DomainError solve!(fork_with_oracles(ready))
    end

    @testset "refused memory is an OutOfMemoryError" begin
        @test_throws OutOfMemoryError OracleLP.check(C.OLP_ERROR_MEMORY, quadrant())
        @test_throws OutOfMemoryError OracleLP.granted(C_NULL)
    end

    @testset "a proof outlives a change" begin
        lp = set_oracle!(violated, quadrant())
        solve!(lp)
        proof = Proof(lp)
        add_columns!(lp, [1])
        @test (OracleLP.status(proof), bound(proof), point(proof)) == (:optimal, 3 // 4, [1 // 8, 5 // 8])
        @test_throws OracleLPError ray(proof)
        path = tempname()
        OracleLP.write_vipr(path, proof)
        @test occursin("RTP range 3/4 3/4", read(path, String))
    end

    @testset "rounded rows hold within a tolerance, and the raw calls pivot" begin
        lp = Solver()
        add_columns!(lp, [1, 1]; lower = [0.1, 0.2])
        add_row!(lp, Row(1:2; upper = 0.3))
        @test solve!(lp) == :infeasible
        @test solve!(lp; tolerance = 1e-7) == :within_tolerance && bound(lp) ≈ 0.3
        @test_throws OracleLPError solve!(lp; tolerance = -1)
        columns, rows = zeros(2), zeros(1)
        @test C.olp_pivot_in(lp, C.OLP_COLUMN, 1, Int64[0]) == C.OLP_OK
        @test C.olp_tableau_row_doubles(lp, C.OLP_COLUMN, 0, 2, columns, 1, rows, 0, C_NULL) == C.OLP_OK
        @test (columns, rows) == ([1, 1], [-1])
    end

    @testset "a pricer colours a pentagon, with $(stated) of its rows explicit" for stated in (0, 2, 5)
        # Column j covers the vertices j and j + 2 at cost 1, so half of each is optimal.
        covers(j, vertex) = vertex in (j, mod1(j + 2, 5))
        lp = Solver()
        foreach(_ -> add_row!(lp, Row(Int[]; lower = 1)), 1:stated)
        set_pricer!(lp) do y
            worth(j) = sum(y[k] for k in eachindex(y) if covers(j, something(y.tags[k], k)); init = 0)
            wanted = [j for j in 1:5 if worth(j) > (y.is_ray ? 0 : 1) && column_with_tag(y, j) === nothing]
            columns = [Column(j, 1, filter(vertex -> covers(j, vertex), 1:stated)) for j in wanted]
            y.is_ray || isempty(wanted) ? columns : Offer(columns; factor = maximum(worth, wanted))
        end
        set_oracle!(lp) do x
            rows = [findall(j -> covers(j, vertex), x.tags) for vertex in 1:5]
            [Row(rows[vertex]; lower = 1, tag = vertex) for vertex in 1:5 if sum(x[rows[vertex]]) < 1]
        end
        @test_throws OracleLPError solve!(lp)
        set_entries!(lp) do vertices, tags
            [(i, j, 1) for i in eachindex(vertices) for j in eachindex(tags) if covers(tags[j], vertices[i])]
        end
        lp = fork_with_oracles(lp)
        GC.gc()
        @test solve!(lp) === :optimal
        @test objective(lp) == 5 // 2
        @test sort(column_tags(lp)) == 1:5
        @test pool_column(lp, column_with_tag(lp, 3)).tag == 3
    end

    @testset "a pricer that passes proves the bound that it states, and a faulty one nothing" begin
        lp, kept = Solver(), Ref{Query}()
        set_column_tags!(lp, add_columns!(lp, [10]; lower = 0), [7])
        add_row!(lp, Row([1]; lower = 3))
        @test solve!(set_pricer!(y -> (kept[] = y; Column[]), lp; exact = false)) === :restricted_optimal
        @test point_objective(lp) == 30 && is_point_accepted(lp)
        @test_throws OracleLPError bound(lp)
        @test_throws ArgumentError column_with_tag(kept[], 7)
        @test solve!(set_pricer!(y -> Offer([]; gain = 1 // 2, verdict = :pass), lp)) === :restricted_optimal
        @test bound(lp) == 59 // 2
        @test_throws OracleLPError solve!(set_pricer!(y -> Column(1, 1, [2]), lp))
        @test_throws ArgumentError solve!(set_pricer!(y -> nothing, lp))
        @test_throws DomainError solve!(set_pricer!(y -> throw(DomainError(1)), lp))
        @test_throws DimensionMismatch set_column_tags!(lp, [1], [1, 2])
        @test column_tags(lp) == [7]
    end

    include("values.jl")
    include("running.jl")
    include("search.jl")

    @testset "a freed solver is an error and no crash" begin
        lp = quadrant()
        finalize(lp)
        @test_throws OracleLPError solve!(lp)
    end

    @testset "an older library is reported" begin
        @test_throws OracleLPError OracleLP.check_version(C.OLP_VERSION_NUMBER - 1)
    end
end
