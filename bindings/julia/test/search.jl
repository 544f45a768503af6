# The search, on four rings of five items, of which no two neighbours may both be picked. The best of a ring is 12, from
# its two sixes. Its LP has 13, from half of each item.

const SIXES = repeat([0, 1, 0, 1, 0], 4)
const NEIGHBOURS = [[5ring + k, 5ring + k % 5 + 1] for ring in 0:3 for k in 1:5]
clashes(x) = [Row(pair; upper = 1) for pair in NEIGHBOURS if sum(x[pair]) > 1]

"It has none of the library's ways to do without a tree."
function rings(; options...)
    lp = set_sense!(Solver(), :maximize)
    add_columns!(lp, repeat([5, 6, 5, 6, 4], 4); lower = 0, upper = 1, integer = true)
    search = Search(set_oracle!(clashes, lp))
    finalize(lp)
    for (name, value) in pairs((; cut_rounds = 0, heuristics = false, reliability = 0, options...))
        set_option!(search, name, value)
    end
    return search
end

finishes(search) = (solve!(search), objective(search), point(search)) == (:optimal, 48, SIXES)

@testset "a search outlives its solver, and writes its proof" begin
    search, path = rings(; record_proof = true), tempname()
    GC.gc()
    @test_throws OracleLPError point(search)
    @test finishes(search) && OracleLP.has_proof_steps(search) && repr(search) == "Search(optimal)"
    (; nodes, open_nodes, bound, best_value, gap) = OracleLP.progress(search)
    @test (open_nodes, bound, best_value, gap) == (0, 48, 48, 0) && nodes == statistic(search, :nodes) > 2
    write_proof(path, search)
    @test occursin("RTP range 48 48", read(path, String))
    @test_throws ArgumentError deepcopy(search)
    finalize(search)
    @test_throws OracleLPError solve!(search)
end

@testset "a search finds a ray, and warns of a start by the row's number" begin
    lp = set_integer!(quadrant(), 1:2)
    @test_throws OracleLPError set_integer!(lp, [1, 3], false)
    add_row!(lp, Row(1:2, [2, -3]; lower = 0, upper = 0))
    search = add_start!(Search(lp), [1, 1])
    @test solve!(search) === :unbounded && ray(search) ./ ray(search)[2] == [3 // 2, 1]
    @test occursin("row 1", only(OracleLP.warnings(search)))
end

@testset "callbacks see nodes and steer the search" begin
    search, heard, seen, kept = rings(), [], Set(), []
    add_start!(search, [1; zeros(Int, 19)])
    set_branch!(search) do node
        column = first(push!(kept, node)[end].fractional)
        node[column] == 0.5 && OracleLP.bounds(node, column) == (lower = 0, upper = 1) || error("a wrong node")
        node.depth == 0 ? column => 0.5 : node.depth == 1 ? Row(column; upper = 0) : nothing
    end
    set_heuristic!(node -> node.best_value < 48 ? SIXES : nothing, search)
    set_on_solution!((x, value) -> push!(heard, (sum(x), length(x), value)), search)
    set_oracle!(x -> (OracleLP.depth(x) == 1 && push!(seen, Tuple(OracleLP.bounds(x, 1))); clashes(x)), search)
    @test finishes(search) && heard == [(1, 20, 5), (8, 20, 48)] && issubset([(0, 0), (1, 1)], seen)
    @test_throws "outlived" OracleLP.bounds(kept[1], 1)
end

@testset "an oracle's row may be local" begin
    lp = set_oracle!(x -> x[1] > 1 ? Row(1; upper = 1, is_local = true) : Row[], set_bounds!(quadrant(), 1:2, 0, 2))
    solve!(lp)
    @test repr(pool_row(lp, only(oracle_duals(lp)).id)) |> contains("is_local = true")
end

@testset "what a callback throws comes out, and the search goes on" begin
    search = rings()
    for set! in (set_progress!, set_branch!, set_heuristic!, set_on_solution!)
        @test_throws DomainError solve!(set!((_...) -> throw(DomainError(1)), search))
        set!(nothing, search)
    end
    @test solve!(set_progress!(now -> now.bound >= 48 && :stop, search)) === :stopped
    @test stop_reason(set_progress!(nothing, search)) === :progress
    @test finishes(search)
    @test_throws "a split must be" solve!(set_branch!(node -> 1, rings()))
    @test_throws InterruptException solve!(set_branch!(node -> throw(InterruptException()), rings()))
    @test solve!(interrupt!(rings())) === :stopped
end

@testset "further threads call their own callbacks" begin
    search, calls = rings(; threads = 2), [0, 0]
    @test_throws DomainError solve!(set_per_thread!(_ -> (; oracle = culprit), search))
    set_per_thread!(number -> (; oracle = x -> (calls[number] += 1; GC.gc(false); clashes(x))), search)
    @test finishes(search) && all(>(0), calls) && isempty(OracleLP.warnings(search))
end

@testset "a search goes on from a checkpoint, and through subtrees" begin
    begun, search, worker, path = rings(; node_limit = 2), rings(), rings(), tempname()
    @test solve!(set_checkpoint!(begun, path)) === :stopped && stop_reason(begun) === :node_limit
    write_checkpoint(path, set_checkpoint!(begun, nothing))
    @test bound(resume!(search, path)) == bound(begun)
    lost = take_subtree!(search, 3)
    @test_throws OracleLPError search_subtree(worker, lost[1:(end - 1)])
    @test !merge!(recall_subtrees!(search), search_subtree(worker, lost))
    while (subtree = take_subtree!(search, 3; ways = 2)) !== nothing
        merge!(search, search_subtree(worker, subtree))
    end
    @test objective(search) == 48
end

@testset "branch-and-price covers a pentagon with three pairs" begin
    lp, covered = Solver(), [[j, (j + 1) % 5 + 1] for j in 1:5]
    foreach(_ -> add_row!(lp, Row(Int[]; lower = 1)), 1:5)
    search = set_entries!((_, _) -> [], set_objective_step!(Search(lp), 1))
    is_wanted(y, j) = column_with_tag(y, j) === nothing && sum(y[covered[j]]) > !y.is_ray
    set_pricer!(y -> [Column(j, 1, covered[j]; integer = true) for j in 1:5 if is_wanted(y, j)], search)
    set_branch!(node -> Row(node.fractional[1]; upper = floor(node[node.fractional[1]])), search)
    @test (solve!(search), objective(search)) == (:optimal, 3)
    @test length(union(covered[column_tags(search)[point(search) .> 0]]...)) == 5
end
