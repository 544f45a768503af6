# The callbacks of a search.

function set_oracle!(oracle, search::Search; exact::Bool = true, rays::Bool = false)
    kind, setter = exact ? (:exact, C.olp_search_set_exact_oracle) : (:float, C.olp_search_set_float_oracle)
    return attach!(search, kind, setter, oracle_pointer(), oracle, rays ? C.OLP_TAKES_RAYS : Int32(0))
end

function set_pricer!(pricer, search::Search; exact::Bool = true)
    setter = exact ? C.olp_search_set_exact_pricer : C.olp_search_set_float_pricer
    return attach!(search, exact ? :exact_pricer : :float_pricer, setter, pricer_pointer(), pricer)
end

set_entries!(source, search::Search) = attach!(search, :entries, C.olp_search_set_entries, entries_pointer(), source)

"""
A copy of the point of a node's LP, in doubles. It has the node's `depth`, the `fractional` integer columns, the `tags`
of the columns, and the `best_value` so far or `nothing`. `OracleLP.bounds(node, column)` works while the callback runs.
"""
struct SearchNode <: AbstractVector{Float64}
    values::Vector{Float64}
    depth::Int
    fractional::Vector{Int}
    tags::Vector{Union{Nothing,UInt64}}
    best_value::Union{Nothing,Exact}
    # Null once the call has ended.
    handle::Base.RefValue{Ptr{C.olp_search_node}}
end

Base.size(node::SearchNode) = size(node.values)
Base.getindex(node::SearchNode, column::Int) = node.values[column]

# A copy must learn of the call's end too.
function Base.deepcopy_internal(node::SearchNode, ::IdDict)
    parts = copy(node.values), node.depth, copy(node.fractional), copy(node.tags), deepcopy(node.best_value)
    return SearchNode(parts..., node.handle)
end

check(code, node::Ptr{C.olp_search_node}) = check(code, C.olp_search_node_error, node)

function bounds(node::SearchNode, column)
    handle, index = live_handle(node), column_index(column)
    return read_bounds() do has_lower, lower, has_upper, upper
        check(C.olp_search_node_bounds(handle, index, has_lower, lower, has_upper, upper), handle)
    end
end

function with_node(use, node::Ptr{C.olp_search_node})
    values = Vector{Float64}(undef, get_count(C.olp_search_node_column_count, node))
    fractional, count = Vector{Int32}(undef, get_count(C.olp_search_node_fractional_count, node)), length(values)
    check(C.olp_search_node_doubles(node, count, values), node)
    check(C.olp_search_node_fractional_columns(node, length(fractional), fractional), node)
    tags = read_tags((found, marks) -> check(C.olp_search_node_column_tags(node, 0, count, found, marks), node), count)
    best = read_if_any((has_value, value) -> check(C.olp_search_node_best_value(node, has_value, value), node))
    handle = Ref(node)
    try
        return use(SearchNode(values, get_count(C.olp_search_node_depth, node), fractional .+ 1, tags, best, handle))
    finally
        handle[] = C_NULL
    end
end

function call_search_node(user::Ptr{Cvoid}, node::Ptr{C.olp_search_node})::Int32
    return holding_exceptions(user, C.olp_search_node_fail, node) do advise
        with_node(advise, node)
        C.OLP_CONTINUE
    end
end

node_pointer() = @cfunction(call_search_node, Int32, (Ptr{Cvoid}, Ptr{C.olp_search_node}))

split_node(handle, ::Nothing) = nothing
split_node(handle, answer) = throw(wrong_type("a split", "nothing, `column => value` or a Row", answer))

function split_node(handle, (column, value)::Pair)
    index, view = column_index(column), view_of(number_of(value, "value"))
    return check(C.olp_search_node_split_column(handle, index, view), handle)
end

function split_node(handle, row::Row)
    row.lower === nothing && row.upper !== nothing || throw(ArgumentError("a split's Row needs an upper side alone"))
    columns, values, _, side = parts_of(row)
    return check(C.olp_search_node_split_row(handle, length(columns), columns, values, side, row.tag), handle)
end

function propose(node::SearchNode, values)
    values === nothing && return nothing
    handle, view = node.handle[], view_of(numbers_of(values, "the proposed point", length(node)))
    return check(C.olp_search_node_propose(handle, length(node), C_NULL, view), handle)
end

splitting(branch) = branch === nothing ? nothing : node -> split_node(node.handle[], branch(node))
proposing(heuristic) = heuristic === nothing ? nothing : node -> propose(node, heuristic(node))

"""
    set_branch!(branch, search)

`branch(node)` is shown each `SearchNode` with a fractional point. It returns `column => value`, to split a column at
that value; a `Row` of integers with an upper side, whose other child is at least 1 more; or `nothing`, to leave it to
the library.
"""
function set_branch!(branch, search::Search)
    return attach!(search, :branch, C.olp_search_set_branch, node_pointer(), splitting(branch))
end

"`heuristic(node)` is shown each `SearchNode` that is branched on, and returns a value for each column, or `nothing`."
function set_heuristic!(heuristic, search::Search)
    return attach!(search, :heuristic, C.olp_search_set_heuristic, node_pointer(), proposing(heuristic))
end

# These callbacks have no handle to give up on.
just_stop(handle, message) = C.OLP_STOP

function call_solution(user::Ptr{Cvoid}, point::Ptr{C.olp_vector}, value::Ptr{C.olp_rational})::Int32
    return holding_exceptions(user, just_stop, C_NULL) do hear
        hear(entries_of(point), exact_of(value))
        C.OLP_CONTINUE
    end
end

"""
    set_on_solution!(hear, search)

`hear(point, value)` is shown each checked solution that beats all before it. The point has every column of the model,
and those that were priced up to the last that it uses.
"""
function set_on_solution!(hear, search::Search)
    entry = @cfunction(call_solution, Int32, (Ptr{Cvoid}, Ptr{C.olp_vector}, Ptr{C.olp_rational}))
    count = column_count(search)
    tell(entries, value) = hear(dense_of(entries, isempty(entries) ? count : max(count, entries[end].first + 1)), value)
    return attach!(search, :on_solution, C.olp_search_set_on_solution, entry, hear === nothing ? nothing : tell)
end

function call_search_progress(user::Ptr{Cvoid}, state::Ptr{C.olp_search_progress})::Int32
    return holding_exceptions(user, just_stop, C_NULL) do watch
        heed(code) = check(code, C.olp_code_name, code)
        bound = read_if_any((has_value, value) -> heed(C.olp_search_progress_bound(state, has_value, value)))
        best = read_if_any((has_value, value) -> heed(C.olp_search_progress_best_value(state, has_value, value)))
        now = progress_from((name, value) -> heed(C.olp_search_progress_get(state, name, value)), bound, best)
        watch(now) === :stop ? C.OLP_STOP : C.OLP_CONTINUE
    end
end

"`watch(progress)` is shown what `OracleLP.progress` gives, some ten times a second, and may return `:stop`."
function set_progress!(watch, search::Search)
    entry = @cfunction(call_search_progress, Int32, (Ptr{Cvoid}, Ptr{C.olp_search_progress}))
    return attach!(search, :progress, C.olp_search_set_progress, entry, watch)
end

"""
    set_per_thread!(source, search)

Before a run on several `threads`, `source(number)` is called for each, from 1 on. It returns a named tuple with any of
`oracle`, `float_oracle`, `branch` and `heuristic`, which only that thread calls.
"""
function set_per_thread!(source, search::Search)
    check(C.olp_search_clear_thread_callbacks(search), search)
    search.per_thread = source
    return search
end

function equip!(kept, search, number; oracle = nothing, float_oracle = nothing, branch = nothing, heuristic = nothing)
    function lent(entry, closure)
        closure === nothing && return C_NULL, C_NULL
        return entry, pointer_from_objref(push!(kept, Callback(closure, nothing))[end])
    end
    (exact, a), (float, b) = lent(oracle_pointer(), oracle), lent(oracle_pointer(), float_oracle)
    (splits, c), (proposes, d) = lent(node_pointer(), splitting(branch)), lent(node_pointer(), proposing(heuristic))
    return check(C.olp_search_set_thread_callbacks(search, number, exact, a, float, b, splits, c, proposes, d), search)
end

"Calls `run(callbacks)` while the library has the callbacks of the further threads."
function with_threads(run, search::Search)
    # This throws if a run is under way, whose threads must be left alone.
    count, kept = parse(Int, option(search, :threads)), Callback[]
    (search.per_thread === nothing || count == 1) && return run(kept)
    try
        foreach(number -> equip!(kept, search, number; search.per_thread(number)...), 1:count)
        return GC.@preserve kept run(kept)
    finally
        C.olp_search_clear_thread_callbacks(search)
    end
end
