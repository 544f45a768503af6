"""
    Column(tag, cost, rows, values = 1; upper = nothing, integer = false)

A column for a pricer to return, with lower bound 0 and these entries in the explicit rows. Its `tag` is its name.
"""
struct Column
    tag::UInt64
    cost::Scalar
    rows::Vector{Int32}
    values::Union{Scalar,Vector}
    upper::Union{Scalar,Nothing}
    integer::Bool

    function Column(tag, cost, rows, values = 1; upper = nothing, integer::Bool = false)
        indices = wholes(Int32, rows, "rows")
        entries, limit = numbers_of(values, "values", length(indices)), number_of(upper, "upper"; is_limit = true)
        return new(whole(UInt64, tag, "tag"), number_of(cost, "cost"), indices, entries, limit, integer)
    end
end

Base.copy(column::Column) = Column(column.tag, column.cost, column.rows, column.values; column.upper, column.integer)

"""
    Offer(columns; gain = nothing, factor = nothing, verdict = nothing)

A pricer's columns with a bound on those outside the LP: Lagrange's `gain` or Farley's `factor`. The `verdict` may be
`:pass` or `:stop`; without one, it is what `columns` alone would mean, but that a gain above 0 or a factor above 1
never accepts.
"""
struct Offer
    columns::Any
    gain::Any
    factor::Any
    verdict::Union{Nothing,Symbol}

    function Offer(columns; gain = nothing, factor = nothing, verdict = nothing)
        gain === nothing || factor === nothing || throw(ArgumentError("an Offer takes a gain or a factor, not both"))
        bounds = number_of(gain, "gain"; is_limit = true), number_of(factor, "factor"; is_limit = true)
        return new(columns, bounds..., verdict)
    end
end

verdict_of_pricer(answer::Symbol, offer) = verdict_of(answer, offer)
verdict_of_pricer(::Nothing, offer) = throw(ArgumentError("a pricer returned nothing; to accept, return Column[]"))
verdict_of_pricer(column::Column, offer) = verdict_of_pricer((column,), offer)

function verdict_of_pricer(columns, offer)
    for column in columns
        column isa Column || throw(ArgumentError("a pricer returned a $(typeof(column)) where a Column belongs"))
        flags, rows = column.integer ? C.OLP_INTEGER : Int32(0), zero_based(column.rows, "rows")
        cost, upper, values = view_of(column.cost), view_of(column.upper), view_of(column.values)
        code = C.olp_offer_add(offer, column.tag, cost, upper, length(rows), rows, values, flags)
        check(code, C.olp_offer_error, offer)
    end
    return C.olp_offer_verdict(offer)
end

function verdict_of_pricer(answer::Offer, offer)
    for (state, bound) in ((C.olp_offer_state_gain, answer.gain), (C.olp_offer_state_factor, answer.factor))
        bound === nothing || check(state(offer, view_of(bound)), C.olp_offer_error, offer)
    end
    verdict = verdict_of_pricer(answer.columns, offer)
    return answer.verdict === nothing ? verdict : verdict_of(answer.verdict, offer)
end

function call_pricer(user::Ptr{Cvoid}, duals::Ptr{C.olp_query}, offer::Ptr{C.olp_offer})::Int32
    return holding_exceptions(user, C.olp_offer_fail, offer) do pricer
        with_query(query -> verdict_of_pricer(pricer(query), offer), duals)
    end
end

function fill_entries(source, entries)
    checked(code) = check(code, C.olp_entries_error, entries)
    height, width = Ref{Int64}(0), Ref{Int64}(0)
    checked(C.olp_entries_row_count(entries, height))
    checked(C.olp_entries_column_count(entries, width))
    row_tags, tags = Vector{UInt64}(undef, height[]), Vector{UInt64}(undef, width[])
    checked(C.olp_entries_rows(entries, height[], row_tags, C_NULL, C_NULL))
    checked(C.olp_entries_column_tags(entries, width[], tags))
    answer = source(row_tags, tags)
    answer === nothing && throw(ArgumentError("the callback for entries returned nothing; for no entries, return []"))
    triplets = collect(answer)
    rows, columns, values = ([triplet[k] for triplet in triplets] for k in 1:3)
    view = view_of(numbers_of(values, "values", length(rows)))
    checked(C.olp_entries_add(entries, length(rows), zero_based(rows, "rows"), zero_based(columns, "columns"), view))
    return C.OLP_CONTINUE
end

function call_entries(user::Ptr{Cvoid}, entries::Ptr{C.olp_entries})::Int32
    return holding_exceptions(source -> fill_entries(source, entries), user, C.olp_entries_fail, entries)
end

pricer_pointer() = @cfunction(call_pricer, Int32, (Ptr{Cvoid}, Ptr{C.olp_query}, Ptr{C.olp_offer}))
entries_pointer() = @cfunction(call_entries, Int32, (Ptr{Cvoid}, Ptr{C.olp_entries}))

"""
    set_pricer!(pricer, lp; exact = true)

Sets the exact pricing oracle, or the float one; `nothing` removes it. `pricer(duals)` returns a `Column` or a
collection of columns, at least one of them wanted; an empty collection to accept; an `Offer`; or `:pass` or `:stop`.
"""
function set_pricer!(pricer, lp::Solver; exact::Bool = true)
    kind, setter = exact ? (:exact_pricer, C.olp_set_exact_pricer) : (:float_pricer, C.olp_set_float_pricer)
    return attach!(lp, kind, setter, pricer_pointer(), pricer)
end

"""
    set_entries!(source, lp)

Sets the callback for entries; `nothing` removes it. `source(row_tags, column_tags)` returns every nonzero entry as a
triplet `(i, j, value)`, where `i` and `j` are places in those two vectors.
"""
function set_entries!(source, lp::Solver)
    return attach!(lp, :entries, C.olp_set_entries, entries_pointer(), source)
end

"Tags columns that were added by hand, so that the pricer finds them loaded."
function set_column_tags!(lp::Solver, columns, tags)
    indices, words = zero_based(columns, "columns"), wholes(UInt64, tags, "tags")
    count = length(indices)
    length(words) == count || throw(DimensionMismatch("tags has $(length(words)) entries, and must have $(count)"))
    check(C.olp_set_column_tags(lp, count, indices, words), lp)
    return lp
end

"The tag of each column, or `nothing`."
function column_tags(lp::Solver)
    count = column_count(lp)
    return read_tags((tags, has_tags) -> check(C.olp_get_column_tags(lp, 0, count, tags, has_tags), lp), count)
end

"The `id`, `tag` and `age` of a column, or `nothing` if it has no tag."
function pool_column(lp::Solver, column)
    has_tag, id, tag, age = Ref{Int32}(0), Ref{Int64}(0), Ref{UInt64}(0), Ref{Int64}(0)
    check(C.olp_get_pool_column(lp, column_index(column), has_tag, id, tag, age), lp)
    return has_tag[] == 0 ? nothing : (id = id[], tag = tag[], age = age[])
end

"The number of the loaded column with this tag, or `nothing`. A `Query` can tell only while its oracle runs."
function column_with_tag(lp::Solver, tag)
    column = Ref{Int32}(0)
    check(C.olp_get_column_with_tag(lp, whole(UInt64, tag, "tag"), column), lp)
    return column[] < 0 ? nothing : column[] + 1
end

function column_with_tag(query::Query, tag)
    column, handle = Ref{Int32}(0), live_handle(query)
    check(C.olp_query_column_with_tag(handle, whole(UInt64, tag, "tag"), column), C.olp_query_error, handle)
    return column[] < 0 ? nothing : column[] + 1
end
