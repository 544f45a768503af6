# Numbers and indices on their way to the library and back. What fits no machine word goes as text, which is exact and
# needs no knowledge of either side's big integers.

const Exact = Rational{BigInt}
const Scalar = Union{Integer,Rational,AbstractFloat,AbstractString}

text_of(x::Integer) = string(BigInt(x))
text_of(x::Rational) = isinf(x) ? text_of(Float64(x)) : string(BigInt(numerator(x)), "/", BigInt(denominator(x)))

function text_of(x::AbstractFloat)
    isnan(x) && return "nan"
    isinf(x) && return (x > 0 ? "inf" : "-inf")
    return text_of(Exact(x))
end

text_of(x::AbstractString) = '\0' in x ? throw(ArgumentError("a number holds a zero byte")) : String(x)

"The items of a collection, as a new vector."
function items_of(collection, name, wanted)
    is_listed = collection isa Union{AbstractArray,Tuple} || !(collection isa Number) && applicable(iterate, collection)
    return is_listed ? vec(collect(collection)) : throw(wrong_type(name, wanted, collection))
end

"A copy of `count` numbers, or one that stands for all. Among bounds or sides, `nothing` is none."
function numbers_of(given, name, count; are_limits::Bool = false)
    is_number(value) = value isa Scalar || (are_limits && value === nothing)
    is_number(given) && return given
    values = items_of(given, name, "a number or a collection of numbers")
    length(values) == count || throw(DimensionMismatch("$(name) has $(length(values)) entries, and must have $(count)"))
    place = findfirst(!is_number, values)
    return place === nothing ? values : throw(wrong_type("$(name)[$(place)]", "a number", values[place]))
end

number_of(given, name; is_limit::Bool = false) = single(numbers_of(given, name, 1; are_limits = is_limit))
single(numbers) = numbers isa Vector ? only(numbers) : numbers

"A whole number that fits the type `T`."
function whole(::Type{T}, value, name) where {T}
    value isa Real && isinteger(value) || throw(ArgumentError("$(name) must be an integer, not $(repr(value))"))
    typemin(T) <= value <= typemax(T) || throw(ArgumentError("$(name) is $(value), which is out of range"))
    return T(value)
end

"A copy of some whole numbers, or of one."
function wholes(::Type{T}, given, name) where {T}
    given isa Number && return [whole(T, given, name)]
    values = items_of(given, name, "an integer or a collection of integers")
    fits(value) = value isa Integer && typemin(T) <= value <= typemax(T)
    return T[fits(value) ? value : whole(T, value, "$(name)[$(place)]") for (place, value) in enumerate(values)]
end

zero_based(indices, name) = wholes(Int32, indices, name) .- Int32(1)
column_index(column) = whole(Int32, column, "column") - Int32(1)

"An `olp_numbers` with all that it points to, for one call. `ccall` keeps its arguments alive, and so keeps those."
struct Numbers
    kept::Any
    view::Base.RefValue{C.olp_numbers}
end

Base.unsafe_convert(::Type{Ptr{C.olp_numbers}}, held::Numbers) = Base.unsafe_convert(Ptr{C.olp_numbers}, held.view)

hold(format, values::Vector, kept = nothing) = Numbers((values, kept), Ref(C.olp_numbers(format, pointer(values))))

# The library reads the extreme machine numbers as no bound.
is_machine_number(value::Int64) = -typemax(Int64) < value < typemax(Int64)
is_machine_number(value::Float64) = abs(value) != floatmax()

function vector_view(values::Vector, none, flag)
    if values isa Union{Vector{Int64},Vector{Float64}} && all(is_machine_number, values)
        return hold((values isa Vector{Int64} ? C.OLP_INT64 : C.OLP_DOUBLE) + flag, values)
    end
    texts = String[value === nothing ? none : text_of(value) for value in values]
    return hold(C.OLP_TEXT + flag, map(pointer, texts), texts)
end

"The view of what `numbers_of` gave. `none` is the infinity that `nothing` stands for."
view_of(values::Vector, none = "nan") = vector_view(values, none, 0)
view_of(value::Scalar, none = "nan") = vector_view([value], none, C.OLP_REPEATED)
view_of(::Nothing, none = "nan") = C_NULL

lower_view(lower, count) = view_of(numbers_of(lower, "lower", count; are_limits = true), "-inf")
upper_view(upper, count) = view_of(numbers_of(upper, "upper", count; are_limits = true), "inf")

function exact_of(rational::Ptr{C.olp_rational})
    top, bottom, used = Ref{Int64}(0), Ref{Int64}(0), Ref{Int64}(0)
    C.olp_rational_to_int64(rational, top, bottom) == C.OLP_OK && return Exact(top[] // bottom[])
    check(C.olp_rational_to_text(rational, 0, C_NULL, used), C.olp_rational_error, rational)
    buffer = Vector{UInt8}(undef, used[] + 1)
    check(C.olp_rational_to_text(rational, length(buffer), buffer, C_NULL), C.olp_rational_error, rational)
    parts = split(String(buffer[1:used[]]), '/')
    return parse(BigInt, parts[1]) // (length(parts) == 2 ? parse(BigInt, parts[2]) : BigInt(1))
end

"The number that `set(rational)` sets."
function read_number(set)
    rational = granted(C.olp_rational_new())
    try
        set(rational)
        return exact_of(rational)
    finally
        C.olp_rational_free(rational)
    end
end

"The number that `set(has_value, rational)` sets, or `nothing`."
function read_if_any(set)
    has_value = Ref{Int32}(0)
    value = read_number(rational -> set(has_value, rational))
    return has_value[] == 0 ? nothing : value
end

"The `lower` and `upper` that `set(has_lower, lower, has_upper, upper)` sets, each of which may be `nothing`."
function read_bounds(set)
    upper = Ref{Union{Nothing,Exact}}(nothing)
    lower = read_if_any() do has_lower, below
        upper[] = read_if_any((has_upper, above) -> set(has_lower, below, has_upper, above))
    end
    return (; lower, upper = upper[])
end

"The text that `set(capacity, buffer, length)` sets."
function read_text(set)
    used = Ref{Int64}(0)
    set(0, C_NULL, used)
    buffer = Vector{UInt8}(undef, used[] + 1)
    set(length(buffer), buffer, C_NULL)
    return String(buffer[1:used[]])
end

"The numbers of a vector, each after the library's index for it."
function entries_of(vector::Ptr{C.olp_vector})
    entries, index = Ref{Int64}(0), Ref{Int64}(0)
    check(C.olp_vector_size(vector, entries), C.olp_vector_error, vector)
    pairs = Pair{Int64,Exact}[]
    for place in 0:(entries[] - 1)
        value = read_number() do rational
            check(C.olp_vector_entry(vector, place, index, rational), C.olp_vector_error, vector)
        end
        push!(pairs, index[] => value)
    end
    return pairs
end

"The nonzero numbers that `set(vector)` sets, each after the library's index for it."
function read_sparse(set)
    vector = granted(C.olp_vector_new())
    try
        set(vector)
        return entries_of(vector)
    finally
        C.olp_vector_free(vector)
    end
end

"The `count` numbers whose nonzero ones `set(vector)` sets."
read_dense(set, count) = dense_of(read_sparse(set), count)

function dense_of(entries, count)
    dense = zeros(Exact, count)
    for (index, value) in entries
        dense[index + 1] = value
    end
    return dense
end
