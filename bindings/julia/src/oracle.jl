"""
    Row(columns, values = 1; lower = nothing, upper = nothing, tag = 0)

The row `lower <= sum(values .* x[columns]) <= upper`. `tag` marks an oracle's row in the pool.
"""
struct Row
    columns::Vector{Int32}
    values::Numbers
    lower::Union{Numbers,Ptr{Cvoid}}
    upper::Union{Numbers,Ptr{Cvoid}}
    tag::UInt64

    function Row(columns, values = 1; lower = nothing, upper = nothing, tag = 0)
        return new(zero_based(columns), view_of(values, length(columns)), view_of(lower, 1), view_of(upper, 1), tag)
    end
end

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

"What the library's `user` points to: a closure, and the exception that it threw in this solve, if any."
mutable struct Callback
    oracle::Any
    thrown::Union{Nothing,Some{Any}}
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
        code = C.olp_cuts_add(cuts, length(row.columns), row.columns, row.values, row.lower, row.upper, row.tag, 0)
        check(code, C.olp_cuts_error, cuts)
    end
    return C.olp_cuts_verdict(cuts)
end

# No exception may unwind through the library, so it is held here until the solve has returned.
function holding_exceptions(use, user::Ptr{Cvoid}, fail, handle)
    callback = unsafe_pointer_to_objref(user)::Callback
    try
        return use(callback.oracle)
    catch thrown
        callback.thrown = Some{Any}(thrown)
        return fail(handle, "the oracle threw an exception")
    end
end

function call_oracle(user::Ptr{Cvoid}, query::Ptr{C.olp_query}, cuts::Ptr{C.olp_cuts})::Int32
    return holding_exceptions(user, C.olp_cuts_fail, cuts) do oracle
        with_query(x -> verdict_of(oracle(x), cuts), query)
    end
end

oracle_pointer() = @cfunction(call_oracle, Int32, (Ptr{Cvoid}, Ptr{C.olp_query}, Ptr{C.olp_cuts}))
