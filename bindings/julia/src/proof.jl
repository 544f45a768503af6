"The answer of the last solve with the LP as it then was, which later changes leave alone. A finalizer frees it."
mutable struct Proof
    handle::Ptr{C.olp_proof}
    columns::Int

    function Proof(lp::Solver)
        columns, handle = column_count(lp), Ref{Ptr{C.olp_proof}}(C_NULL)
        check(C.olp_solution_proof(lp, handle), lp)
        return finalizer(release, new(handle[], columns))
    end
end

function release(proof::Proof)
    C.olp_proof_free(proof.handle)
    proof.handle = C_NULL
    return nothing
end

Base.unsafe_convert(::Type{Ptr{C.olp_proof}}, proof::Proof) = proof.handle

# A proof never changes, and its handle must have one owner.
Base.copy(proof::Proof) = proof
Base.deepcopy_internal(proof::Proof, ::IdDict) = proof

check(code, proof::Proof) = check(code, C.olp_proof_error, proof)

"How the solve ended, as `solve!` returned it."
function status(proof::Proof)
    code = Ref{Int32}(0)
    check(C.olp_proof_status(proof, code), proof)
    return Symbol(unsafe_string(C.olp_status_name(code[])))
end

bound(proof::Proof) = read_number(rational -> check(C.olp_proof_bound(proof, rational), proof))
point(proof::Proof) = read_dense(vector -> check(C.olp_proof_point(proof, vector), proof), proof.columns)
ray(proof::Proof) = read_dense(vector -> check(C.olp_proof_ray(proof, vector), proof), proof.columns)

"Writes the proof in VIPR format."
write_vipr(path, proof::Proof) = check(C.olp_proof_write_vipr(proof, string(path)), proof)

"Writes the LP that the proof is about, in the format that the name's ending tells."
function write_model(path, proof::Proof; oracle_rows::Bool = false)
    flags = oracle_rows ? C.OLP_WITH_ORACLE_ROWS : Int32(0)
    return check(C.olp_proof_write_model(proof, string(path), C.OLP_FORMAT_AUTO, flags), proof)
end
