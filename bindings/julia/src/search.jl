# Exact branch-and-cut: making and running a search, its results, and what it stores.

"""
    Search(lp)

Finds the best point of a copy of `lp` whose marked columns are integers, with the options and the very oracles of `lp`.
`solve!` runs it, and goes on after a stop. A finalizer frees it.
"""
mutable struct Search
    handle::Ptr{C.olp_search}
    # The library holds their addresses, so they must live as long as they are set.
    callbacks::Dict{Symbol,Callback}
    per_thread::Any

    function Search(lp::Solver)
        # The fork's callbacks hold their own exceptions, so that `lp` may solve meanwhile.
        twin, handle = fork_with_oracles(lp), Ref{Ptr{C.olp_search}}(C_NULL)
        try
            check(C.olp_search_new(twin, handle), twin)
            return finalizer(release, new(handle[], twin.callbacks, nothing))
        finally
            finalize(twin)
        end
    end
end

function release(search::Search)
    C.olp_search_free(search.handle)
    search.handle = C_NULL
    return nothing
end

Base.unsafe_convert(::Type{Ptr{C.olp_search}}, search::Search) = search.handle

# Julia's own deepcopy would make a second owner of the handle.
Base.deepcopy_internal(::Search, ::IdDict) = throw(ArgumentError("a Search cannot be copied: write a checkpoint"))

check(code, search::Search) = check(code, C.olp_search_error, search)

function checked(code, search::Search)
    check(code, search)
    return search
end

function set_option!(search::Search, name, value)
    return checked(C.olp_search_set_option(search, string(name), string(something(value, "none"))), search)
end

"An option, as the library spells it."
function option(search::Search, name)
    return read_text() do capacity, buffer, used
        check(C.olp_search_get_option(search, string(name), capacity, buffer, used), search)
    end
end

"Gives the next run a solution to start with, by a value for each column. One that is infeasible gets a warning."
function add_start!(search::Search, values)
    count = column_count(search)
    return checked(C.olp_search_add_start(search, count, C_NULL, view_of(numbers_of(values, "values", count))), search)
end

"States that all solutions' values differ from the objective's constant by multiples of `step`. That is trusted."
function set_objective_step!(search::Search, step)
    return checked(C.olp_search_set_objective_step(search, view_of(number_of(step, "step"))), search)
end

"Makes the call `run(entry, handle)` of the function `name`, and throws what it, a callback or Ctrl-C throws."
function attend(run, search::Search, name::Symbol, others = Callback[])
    entry, callbacks = Libc.Libdl.dlsym(LIBRARY[], name), [values(search.callbacks)...; others]
    # An exception that an earlier call has left is not this one's.
    foreach(callback -> callback.thrown = nothing, callbacks)
    interruptibly(() -> C.olp_search_interrupt(search), () -> C.olp_search_clear_interrupt(search)) do
        code = GC.@preserve search callbacks run(entry, search.handle)
        foreach(throw_held, callbacks)
        check(code, search)
    end
    return nothing
end

function call_on_bytes(entry::Ptr{Cvoid}, handle::Ptr{C.olp_search}, bytes::Vector{UInt8}, output::Ptr{Cvoid})
    count, start = Int64(length(bytes)), pointer(bytes)
    return GC.@preserve bytes begin
        @gc_safe $entry(handle::Ptr{C.olp_search}, count::Int64, start::Ptr{UInt8}, output::Ptr{Cvoid})::Int32
    end
end

"Searches until the outcome is proven or a limit is reached, and returns the status."
function solve!(search::Search)
    ending = Ref{Int32}(0)
    with_threads(search) do others
        attend(search, :olp_search_run, others) do entry, handle
            GC.@preserve ending call_solve(entry, handle, nothing, Base.unsafe_convert(Ptr{Int32}, ending))
        end
    end
    return Symbol(unsafe_string(C.olp_status_name(ending[])))
end

interrupt!(search::Search) = checked(C.olp_search_interrupt(search), search)

function get_code(getter, search::Search)
    code = Ref{Int32}(0)
    check(getter(search, code), search)
    return code[]
end

status(search::Search) = Symbol(unsafe_string(C.olp_status_name(get_code(C.olp_search_status, search))))

function stop_reason(search::Search)
    reason = get_code(C.olp_search_reason, search)
    return reason == C.OLP_REASON_NONE ? nothing : Symbol(unsafe_string(C.olp_reason_name(reason)))
end

objective(search::Search) = read_number(rational -> check(C.olp_search_objective(search, rational), search))
bound(search::Search) = read_number(rational -> check(C.olp_search_bound(search, rational), search))

"The objective value of the best solution, which `point` gives."
best_value(search::Search) = read_number(rational -> check(C.olp_search_best_value(search, rational), search))

point(search::Search) = read_dense(vector -> check(C.olp_search_point(search, vector), search), column_count(search))
ray(search::Search) = read_dense(vector -> check(C.olp_search_ray(search, vector), search), column_count(search))
column_count(search::Search) = get_count(C.olp_search_column_count, search)

function column_tags(search::Search)
    count = column_count(search)
    return read_tags((tags, marks) -> check(C.olp_search_column_tags(search, 0, count, tags, marks), search), count)
end

function statistic(search::Search, name)
    value = Ref(0.0)
    check(C.olp_search_get_statistic(search, string(name), value), search)
    return value[]
end

"A search's progress, with the plain figures that `set(name, value)` sets."
function progress_from(set, bound, best_value)
    nodes, open_nodes, seconds, gap = map(("nodes", "open_nodes", "seconds", "gap")) do name
        value = Ref(0.0)
        set(name, value)
        value[]
    end
    return (; nodes = Int64(nodes), open_nodes = Int64(open_nodes), seconds, bound, best_value, gap)
end

"The `nodes`, `open_nodes`, `seconds`, `bound`, `best_value` and `gap`. A bound or a value may be `nothing`."
function progress(search::Search)
    parts = get_code(C.olp_search_parts, search)
    if_any(part, read) = parts & part == 0 ? nothing : read(search)
    return progress_from(if_any(C.OLP_HAS_BOUND, bound), if_any(C.OLP_HAS_POINT, best_value)) do name, value
        check(C.olp_search_get_progress(search, name, value), search)
    end
end

"What went wrong without ending a run, each once."
function warnings(search::Search)
    text = read_text((capacity, buffer, used) -> check(C.olp_search_warnings(search, capacity, buffer, used), search))
    # A warning about a checkpoint names a file, and no column or row.
    renumbered(line) = startswith(line, "the start solution") ? from_one(C.OLP_OK, line) : line
    return String[renumbered(line) for line in split(text, '\n'; keepempty = false)]
end

"Whether the steps so far have been kept, as the option `record_proof` asks."
has_proof_steps(search::Search) = get_code(C.olp_search_has_proof_steps, search) != 0

"Writes one VIPR certificate for the whole tree. It needs the option `record_proof`."
write_proof(path, search::Search) = check(C.olp_search_write_proof(search, string(path)), search)

"Writes all that the search knows."
write_checkpoint(path, search::Search) = check(C.olp_search_write_checkpoint(search, string(path)), search)

"Names the file to which each run writes checkpoints, or `nothing`."
function set_checkpoint!(search::Search, path)
    name = path === nothing ? Cstring(C_NULL) : string(path)
    return checked(C.olp_search_set_checkpoint(search, name), search)
end

"Replaces all that the search knows by a checkpoint of the same model."
resume!(search::Search, path) = checked(C.olp_search_resume(search, string(path)), search)

"The bytes that `set(handle)` sets."
function read_bytes(set)
    handle, count = granted(C.olp_bytes_new()), Ref{Int64}(0)
    try
        set(handle)
        check(C.olp_bytes_size(handle, count), C.olp_bytes_error, handle)
        content = Vector{UInt8}(undef, count[])
        check(C.olp_bytes_copy(handle, count[], content), C.olp_bytes_error, handle)
        return content
    finally
        C.olp_bytes_free(handle)
    end
end

"Takes up to about one in `ways` of the open nodes as bytes, with a budget of `nodes` nodes, or gives `nothing`."
function take_subtree!(search::Search, nodes; ways = 1)
    budget, share = whole(Int64, nodes, "nodes"), whole(Int64, ways, "ways")
    subtree = read_bytes(handle -> check(C.olp_search_take_subtree(search, budget, share, handle), search))
    return isempty(subtree) ? nothing : subtree
end

"Searches a subtree of any search of the same model, and gives the bytes for that one's `merge!`."
function search_subtree(search::Search, subtree::AbstractVector{UInt8})
    bytes = collect(subtree)
    return read_bytes() do result
        attend((entry, handle) -> call_on_bytes(entry, handle, bytes, Ptr{Cvoid}(result)), search, :olp_search_subtree)
    end
end

"Takes in the result of a subtree. Gives `false` if that has come before or was recalled, or with a `stop_reason`."
function Base.merge!(search::Search, result::AbstractVector{UInt8})
    bytes, was_merged = collect(result), Ref{Int32}(0)
    attend(search, :olp_search_merge) do entry, handle
        GC.@preserve was_merged call_on_bytes(entry, handle, bytes, pointer_from_objref(was_merged))
    end
    return was_merged[] != 0
end

"Makes the nodes of all subtrees that are out available again."
recall_subtrees!(search::Search) = checked(C.olp_search_recall_subtrees(search), search)
