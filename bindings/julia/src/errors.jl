"A call that failed. `code` is one of the constants `OracleLP.C.OLP_ERROR_*`."
struct OracleLPError <: Exception
    code::Int32
    message::String
end

Base.showerror(io::IO, failure::OracleLPError) = print(io, "OracleLPError: ", failure.message)

# A place in an argument, the index that is there, or the number of a column or a row. Quoted text is the caller's own,
# and an oracle row goes by an id.
const COUNTED = r"""
    (?: "(?:[^"\\]|\\.)*" | oracle\ row\ -?\d+ ) (*SKIP)(*FAIL)
    | (?<=\w\[) \d+ (?=\])
    | (?<=\ is\ ) -?\d+ (?=,\ which\ is\ (?:out\ of\ range|repeated))
    | (?<=\bcolumn\ |\brow\ ) -?\d+
"""x

"The library's message, counting from 1. One about a file names what the file names."
function from_one(code, message)
    code in (C.OLP_ERROR_FILE, C.OLP_ERROR_IO, C.OLP_ERROR_NOT_PROVEN) && return message
    return replace(message, COUNTED => number -> parse(BigInt, number) + 1)
end

"Throws the message that `message_of(handle)` gives, unless `code` is `OLP_OK`. Refused memory is Julia's own error."
function check(code, message_of, handle)
    code == C.OLP_OK && return nothing
    code == C.OLP_ERROR_MEMORY && throw(OutOfMemoryError())
    message = GC.@preserve handle unsafe_string(message_of(handle))
    throw(OracleLPError(code, from_one(code, message)))
end

wrong_type(name, wanted, value) = ArgumentError("$(name) must be $(wanted), not a $(typeof(value))")

"The result of a C function that makes a handle, which is null if memory was refused."
granted(handle::Ptr) = handle == C_NULL ? throw(OutOfMemoryError()) : handle

function check_version(loaded)
    loaded >= C.OLP_VERSION_NUMBER && return nothing
    message = "the oraclelp library is version number $(loaded), older than this package's $(C.OLP_VERSION_NUMBER)"
    throw(OracleLPError(C.OLP_ERROR_VERSION, message))
end
