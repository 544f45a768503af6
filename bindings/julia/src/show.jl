# How the package's values print. A row or a column prints as the call that makes it.

function show_call(io::IO, name, arguments, keywords)
    print(io, name, "(", join((repr(argument; context = io) for argument in arguments), ", "))
    given = ["$(key) = $(repr(value; context = io))" for (key, value) in pairs(keywords) if value !== nothing]
    return print(io, isempty(given) ? "" : "; ", join(given, ", "), ")")
end

shown_tag(tag::UInt64) = tag <= typemax(Int) ? Int(tag) : tag

function Base.show(io::IO, row::Row)
    tag = row.tag == 0 ? nothing : shown_tag(row.tag)
    keywords = (; row.lower, row.upper, tag, is_local = row.is_local ? true : nothing)
    return show_call(io, "Row", (Int.(row.columns), row.values), keywords)
end

function Base.show(io::IO, column::Column)
    arguments = shown_tag(column.tag), column.cost, Int.(column.rows), column.values
    return show_call(io, "Column", arguments, (; column.upper, integer = column.integer ? true : nothing))
end

counted(count, noun) = "$(count) $(noun)$(count == 1 ? "" : "s")"

function Base.show(io::IO, lp::Solver)
    lp.handle == C_NULL && return print(io, "Solver(freed)")
    sense, columns, rows, status = Ref{Int32}(0), Ref{Int64}(0), Ref{Int64}(0), Ref{Int32}(0)
    codes = C.olp_get_sense(lp, sense), C.olp_get_column_count(lp, columns), C.olp_get_row_count(lp, rows)
    all(==(C.OLP_OK), codes) || return print(io, "Solver(busy)")
    parts = [sense[] == C.OLP_MAXIMIZE ? "maximize" : "minimize", counted(columns[], "column"), counted(rows[], "row")]
    isempty(lp.callbacks) || push!(parts, counted(length(lp.callbacks), "callback"))
    C.olp_solution_status(lp, status) == C.OLP_OK && push!(parts, unsafe_string(C.olp_status_name(status[])))
    return print(io, "Solver(", join(parts, ", "), ")")
end

Base.show(io::IO, proof::Proof) = print(io, "Proof(", proof.handle == C_NULL ? "freed" : status(proof), ")")

function Base.show(io::IO, search::Search)
    code = Ref{Int32}(0)
    state = search.handle == C_NULL ? "freed" : C.olp_search_status(search, code) == C.OLP_OK ? status(search) : "busy"
    return print(io, "Search(", state, ")")
end
