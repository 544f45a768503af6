"""
    Row(columns, values = 1; lower = nothing, upper = nothing, tag = 0, is_local = false)

The row `lower <= sum(values .* x[columns]) <= upper`. `tag` marks an oracle's row in the pool, and `is_local` says that
such a row holds only within the present bounds.
"""
struct Row
    columns::Vector{Int32}
    values::Union{Scalar,Vector}
    lower::Union{Scalar,Nothing}
    upper::Union{Scalar,Nothing}
    tag::UInt64
    is_local::Bool

    function Row(columns, values = 1; lower = nothing, upper = nothing, tag = 0, is_local::Bool = false)
        indices = wholes(Int32, columns, "columns")
        sides = number_of(lower, "lower"; is_limit = true), number_of(upper, "upper"; is_limit = true)
        entries = numbers_of(values, "values", length(indices))
        return new(indices, entries, sides..., whole(UInt64, tag, "tag"), is_local)
    end
end

Base.copy(row::Row) = Row(row.columns, row.values; row.lower, row.upper, row.tag, row.is_local)

"The arguments `columns`, `values`, `lower` and `upper` of a C call."
parts_of(row::Row) = zero_based(row.columns, "columns"), view_of(row.values), view_of(row.lower), view_of(row.upper)

"""
A copy of the point that an oracle is asked about, or of the ray if `is_ray`; for a pricer, of the duals. `tags` has the
tag of each entry's column or pooled row, or `nothing`. It may be kept after the call.
"""
struct Query <: AbstractVector{Exact}
    values::Vector{Exact}
    is_ray::Bool
    tags::Vector{Union{Nothing,UInt64}}
    # Null once the call has ended.
    handle::Base.RefValue{Ptr{C.olp_query}}
end

Query(values, is_ray) = Query(values, is_ray, fill(nothing, length(values)), Ref(Ptr{C.olp_query}(C_NULL)))

Base.size(query::Query) = size(query.values)
Base.getindex(query::Query, column::Int) = query.values[column]

# A copy must learn of the call's end too.
function Base.deepcopy_internal(query::Query, copies::IdDict)
    return Query(Base.deepcopy_internal(query.values, copies), query.is_ray, copy(query.tags), query.handle)
end

"The handle of a `Query` or a `SearchNode`, while its callback runs."
function live_handle(lent)
    lent.handle[] == C_NULL && throw(ArgumentError("this $(nameof(typeof(lent))) has outlived its call"))
    return lent.handle[]
end

"The depth of the node at which a search asks, which is 0 at the root, or `nothing` outside a search."
function depth(query::Query)
    found, handle = Ref{Int64}(0), live_handle(query)
    check(C.olp_query_depth(handle, found), C.olp_query_error, handle)
    return found[] < 0 ? nothing : Int(found[])
end

"A column's `lower` and `upper` bound in a solver, or at the node of a search. One that is missing is `nothing`."
function bounds(query::Query, column)
    handle, index = live_handle(query), column_index(column)
    return read_bounds() do has_lower, lower, has_upper, upper
        check(C.olp_query_bounds(handle, index, has_lower, lower, has_upper, upper), C.olp_query_error, handle)
    end
end

"The `count` tags that `set(tags, has_tags)` sets."
function read_tags(set, count)
    tags, has_tags = Vector{UInt64}(undef, count), Vector{Int32}(undef, count)
    set(tags, has_tags)
    return Union{Nothing,UInt64}[has_tag == 0 ? nothing : tag for (tag, has_tag) in zip(tags, has_tags)]
end

function with_query(use, query::Ptr{C.olp_query})
    columns, is_ray = Ref{Int64}(0), Ref{Int32}(0)
    check(C.olp_query_column_count(query, columns), C.olp_query_error, query)
    check(C.olp_query_is_ray(query, is_ray), C.olp_query_error, query)
    values = read_dense(columns[]) do vector
        check(C.olp_query_values(query, vector), C.olp_query_error, query)
    end
    tags = read_tags(columns[]) do found, has_tags
        check(C.olp_query_tags(query, 0, columns[], found, has_tags), C.olp_query_error, query)
    end
    handle = Ref(query)
    try
        return use(Query(values, is_ray[] != 0, tags, handle))
    finally
        handle[] = C_NULL
    end
end

"What the library's `user` points to: a closure, and an exception of its that is held until the solve has returned."
mutable struct Callback
    oracle::Any
    thrown::Union{Nothing,CapturedException}
end

function verdict_of(answer::Symbol, cuts)
    answer === :pass && return C.OLP_PASS
    answer === :stop && return C.OLP_STOP
    throw(ArgumentError("an oracle returned :$(answer), which is neither :pass nor :stop"))
end

# A closure that ends in a loop returns `nothing` by accident, and must not accept by accident.
verdict_of(::Nothing, cuts) = throw(ArgumentError("an oracle returned nothing; to accept, return Row[]"))
verdict_of(row::Row, cuts) = verdict_of((row,), cuts)

function verdict_of(rows, cuts)
    for row in rows
        row isa Row || throw(ArgumentError("an oracle returned a $(typeof(row)) where a Row belongs"))
        columns, values, lower, upper = parts_of(row)
        flags = row.is_local ? C.OLP_LOCAL : Int32(0)
        code = C.olp_cuts_add(cuts, length(columns), columns, values, lower, upper, row.tag, flags)
        check(code, C.olp_cuts_error, cuts)
    end
    return C.olp_cuts_verdict(cuts)
end

# No exception may unwind through the library. A worker has the oracle run by its caller, who has no library on the
# stack. On any other thread, the exception is held until the solve has returned.
function holding_exceptions(use, user::Ptr{Cvoid}, fail, handle)
    callback = unsafe_pointer_to_objref(user)::Callback
    # After Ctrl-C the solver keeps what it has learnt, and can resume.
    refuse(thrown) = thrown isa InterruptException ? C.OLP_STOP : fail(handle, "the oracle threw an exception")
    worker = this_worker()
    worker === nothing || return ask(worker, Request(() -> use(callback.oracle), refuse))
    try
        return use(callback.oracle)
    catch thrown
        callback.thrown = CapturedException(thrown, catch_backtrace())
        return refuse(thrown)
    end
end

"Throws what a callback holds. A backtrace cannot be put back, so it comes as the exception's cause."
function throw_held(callback::Callback)
    held, callback.thrown = callback.thrown, nothing
    held === nothing && return nothing
    try
        throw(held)
    catch
        throw(held.ex)
    end
end

function call_oracle(user::Ptr{Cvoid}, query::Ptr{C.olp_query}, cuts::Ptr{C.olp_cuts})::Int32
    return holding_exceptions(user, C.olp_cuts_fail, cuts) do oracle
        with_query(x -> verdict_of(oracle(x), cuts), query)
    end
end

oracle_pointer() = @cfunction(call_oracle, Int32, (Ptr{Cvoid}, Ptr{C.olp_query}, Ptr{C.olp_cuts}))
