# Numbers cross the boundary as text, which is exact and needs no knowledge of either side's big integers.

const Exact = Rational{BigInt}

text_of(x::Integer) = string(BigInt(x))
text_of(x::Rational) = isinf(x) ? text_of(Float64(x)) : string(BigInt(numerator(x)), "/", BigInt(denominator(x)))

function text_of(x::AbstractFloat)
    isnan(x) && return "nan"
    isinf(x) && return (x > 0 ? "inf" : "-inf")
    return text_of(Exact(x))
end

text_of(x::AbstractString) = '\0' in x ? throw(ArgumentError("a number holds a zero byte")) : String(x)

"An `olp_numbers` with all that it points to. `ccall` keeps its arguments alive, and so keeps the texts."
struct Numbers
    texts::Vector{String}
    pointers::Vector{Ptr{UInt8}}
    view::Base.RefValue{C.olp_numbers}
end

Base.unsafe_convert(::Type{Ptr{C.olp_numbers}}, held::Numbers) = Base.unsafe_convert(Ptr{C.olp_numbers}, held.view)

function hold(format, texts::Vector{String})
    pointers = Ptr{UInt8}[pointer(text) for text in texts]
    return Numbers(texts, pointers, Ref(C.olp_numbers(format, Ptr{Cvoid}(pointer(pointers)))))
end

"The view of `count` numbers, from a collection, from one number that stands for all, or from `nothing` for no bound."
function view_of(values, count)
    length(values) == count || throw(DimensionMismatch("expected $(count) numbers, got $(length(values))"))
    return hold(C.OLP_TEXT, vec(String[text_of(value) for value in values]))
end

view_of(value::Union{Real,AbstractString}, count) = hold(C.OLP_TEXT + C.OLP_REPEATED, String[text_of(value)])
view_of(::Nothing, count) = C_NULL

zero_based(indices) = vec(Int32[index - 1 for index in indices])

function exact_of(rational::Ptr{C.olp_rational})
    used = Ref{Int64}(0)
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

"The `count` numbers whose nonzero ones `set(vector)` sets."
function read_dense(set, count)
    vector = granted(C.olp_vector_new())
    try
        set(vector)
        entries, index = Ref{Int64}(0), Ref{Int64}(0)
        check(C.olp_vector_size(vector, entries), C.olp_vector_error, vector)
        dense = zeros(Exact, count)
        for place in 0:(entries[] - 1)
            value = read_number() do rational
                check(C.olp_vector_entry(vector, place, index, rational), C.olp_vector_error, vector)
            end
            dense[index[] + 1] = value
        end
        return dense
    finally
        C.olp_vector_free(vector)
    end
end
