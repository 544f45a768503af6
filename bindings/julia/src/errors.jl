"A call that failed. `code` is one of the constants `OracleLP.C.OLP_ERROR_*`."
struct OracleLPError <: Exception
    code::Int32
    message::String
end

Base.showerror(io::IO, failure::OracleLPError) = print(io, "OracleLPError: ", failure.message)

"Throws the message that `message_of(handle)` gives, unless `code` is `OLP_OK`. Refused memory is Julia's own error."
function check(code, message_of, handle)
    code == C.OLP_OK && return nothing
    code == C.OLP_ERROR_MEMORY && throw(OutOfMemoryError())
    message = GC.@preserve handle unsafe_string(message_of(handle))
    throw(OracleLPError(code, message))
end

"The result of a C function that makes a handle, which is null if memory was refused."
granted(handle::Ptr) = handle == C_NULL ? throw(OutOfMemoryError()) : handle

function check_version(loaded)
    loaded >= C.OLP_VERSION_NUMBER && return nothing
    message = "the oraclelp library is version number $(loaded), older than this package's $(C.OLP_VERSION_NUMBER)"
    throw(OracleLPError(C.OLP_ERROR_VERSION, message))
end
