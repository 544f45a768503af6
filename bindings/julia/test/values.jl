# Rows, copies, bad input and printing, as a new user meets them.

@testset "a deep copy of a row or a column outlives its original" begin
    rows = [deepcopy(Row(1:2, a .// 1; upper = string(b))) for (a, b) in HIDDEN]
    column = deepcopy(Column(1, 1 // 3, [1], ["1/2"]))
    for _ in 1:3
        GC.gc()
        foreach(string, 1:10_000)
    end
    lp = quadrant()
    foreach(row -> add_row!(lp, copy(row)), rows)
    @test (solve!(lp), objective(lp)) == (:optimal, 3 // 4)
    lp = Solver()
    add_row!(lp, Row([]; lower = 1))
    set_pricer!(y -> column_with_tag(y, 1) === nothing ? copy(column) : Column[], lp)
    @test (solve!(lp), objective(lp)) == (:optimal, 2 // 3)
end

@testset "a deep copy of a query ends with the call" begin
    kept = Query[]
    solve!(set_oracle!(x -> (push!(kept, deepcopy(x)); violated(x)), quadrant()))
    @test [1 // 8, 5 // 8] in kept
    @test_throws ArgumentError column_with_tag(kept[1], 1)
end

@testset "a copy of a solver has the oracle, and a deep copy its own" begin
    calls = Ref(0)
    lp = set_oracle!(x -> (calls[] += 1; violated(x)), quadrant())
    shallow, (deep, same) = copy(lp), deepcopy([lp, lp])
    finalize(lp)
    GC.gc()
    @test deep === same
    @test (solve!(deep), objective(deep), calls[]) == (:optimal, 3 // 4, 0)
    @test (solve!(shallow), objective(shallow)) == (:optimal, 3 // 4) && calls[] > 0
    @test bound(deepcopy(Proof(deep))) == 3 // 4
end

@testset "nothing is no bound in a list too" begin
    lp = Solver()
    add_columns!(lp, [1, -1]; lower = [2, nothing], upper = (nothing, 1 // 3))
    @test (solve!(lp), point(lp)) == (:optimal, [2, 1 // 3])
    set_bounds!(lp, 1:2, [nothing, 0], [nothing, 1])
    @test solve!(lp) === :unbounded
end

@testset "the extreme machine numbers are numbers" for extreme in (typemax(Int64), typemin(Int64), floatmax())
    lp = Solver()
    add_columns!(lp, [1]; lower = [extreme], upper = extreme)
    @test (solve!(lp), objective(lp)) == (:optimal, Rational{BigInt}(extreme))
end

@testset "oracle rows have duals" begin
    lp = set_oracle!(quadrant()) do x
        [Row(1:2, a; upper = b, tag = b) for (a, b) in HIDDEN if sum(a .* x) > b]
    end
    solve!(lp)
    found = sort(oracle_duals(lp); by = dual -> dual.tag)
    @test [(dual.tag, dual.value) for dual in found] == [(1, 1 // 4), (2, 1 // 4)]
    rows = [pool_row(lp, dual.id) for dual in found]
    @test [(row.values, row.upper) for row in rows] == HIDDEN
    @test all(row -> row.columns == 1:2 && row.lower === nothing, rows)
    @test_throws "oracle row 99 is not in the pool" pool_row(lp, 99)
end

@testset "an error names the argument, and counts from 1" begin
    lp = set_column_tags!(quadrant(), 2, 7)
    answering(row) = solve!(set_oracle!(x -> row, quadrant()))
    for (call, kind, message) in Any[
        (() -> add_columns!(lp, [1, NaN]), OracleLPError, "costs[2]: NaN"),
        (() -> add_columns!(lp, [1, 1]; lower = [Inf, 0]), OracleLPError, "lower[1]"),
        (() -> add_columns!(lp, ["row 1[0]"]), OracleLPError, "costs[1]: \"row 1[0]\""),
        (() -> add_columns!(lp, [1, nothing]), ArgumentError, "costs[2] must be a number, not a Nothing"),
        (() -> add_columns!(lp, [1]; upper = 1im), ArgumentError, "upper must be a number"),
        (() -> add_columns!(lp, [1, 2]; lower = [0]), DimensionMismatch, "lower has 1 entries, and must have 2"),
        (() -> add_row!(lp, Row([1, 3])), OracleLPError, "columns[2] is 3, which is out of range: there are 2"),
        (() -> add_row!(lp, Row([0])), OracleLPError, "columns[1] is 0, which is out of range"),
        (() -> add_row!(lp, Row([2, 2])), OracleLPError, "columns[2] is 2, which is repeated: so is columns[1]"),
        (() -> Row([1, 1.5]), ArgumentError, "columns[2] must be an integer, not 1.5"),
        (() -> Row([2^32 + 1]), ArgumentError, "columns[1] is 4294967297, which is out of range"),
        (() -> Row([1]; tag = -1), ArgumentError, "tag is -1"),
        (() -> set_bounds!(lp, 3, 0, 1), OracleLPError, "columns[1] is 3,"),
        (() -> set_column_tags!(lp, 2, 8), OracleLPError, "column 2 has a tag already"),
        (() -> pool_column(lp, 3), OracleLPError, "column is 3,"),
        (() -> answering(Row([1]; lower = -1)), OracleLPError, "row 1 of the oracle's answer (tag 0)"),
        (() -> solve!(set_pricer!(y -> Column(5, 1, [1]), Solver())), OracleLPError, "rows[1] is 1,"),
    ]
        @test_throws kind call()
        @test_throws message call()
    end
    @test (column_count(lp), row_count(lp), column_tags(lp)) == (2, 0, [nothing, 7])
end

@testset "values print as what they are" begin
    @test repr(Row(1:2, [3, 1]; upper = 1 // 2, tag = 7)) == "Row([1, 2], [3, 1]; upper = 1//2, tag = 7)"
    @test repr(Column(4, "0.1", [2]; integer = true)) == "Column(4, \"0.1\", [2], 1; integer = true)"
    lp = set_oracle!(violated, quadrant())
    solve!(lp)
    @test (repr(lp), repr(Proof(lp))) == ("Solver(maximize, 2 columns, 0 rows, 1 callback, optimal)", "Proof(optimal)")
    finalize(lp)
    @test repr(lp) == "Solver(freed)"
end
