"""
Exact linear and integer programming with separation and pricing oracles.

Numbers go in exactly and come out as `Rational{BigInt}`. Columns and rows are numbered from 1. `OracleLP.C` has the
whole C API, which numbers from 0, and takes a `Solver` wherever it takes an `olp_solver *`.
"""
module OracleLP

export Solver, Row, Query, Proof, OracleLPError
export add_columns!, add_row!, set_bounds!, set_sense!, set_option!, set_oracle!, solve!, fork, fork_with_oracles
export column_count, row_count, objective, bound, point, ray, duals, reduced_costs, statistic
export Column, Offer, set_pricer!, set_entries!, set_column_tags!, column_tags, column_with_tag, pool_column
export point_objective, is_point_accepted, oracle_duals, pool_row, stop_reason, interrupt!
export Search, SearchNode, set_integer!, add_start!, set_objective_step!, best_value
export set_branch!, set_heuristic!, set_on_solution!, set_progress!, set_per_thread!
export write_proof, set_checkpoint!, write_checkpoint, resume!, take_subtree!, search_subtree, recall_subtrees!

include("C.jl")
include("errors.jl")
include("numbers.jl")
include("worker.jl")
include("oracle.jl")
include("solver.jl")
include("pricing.jl")
include("solution.jl")
include("proof.jl")
include("search.jl")
include("steering.jl")
include("show.jl")

"The type of the MathOptInterface optimizer. The extension sets it, once that package or JuMP is loaded."
global Optimizer

function __init__()
    C.set_library(get(ENV, "ORACLELP_LIBRARY", Sys.iswindows() ? "oraclelp" : "liboraclelp"))
    check_version(C.olp_version())
    LIBRARY[] = Libc.Libdl.dlopen(C.liboraclelp)
end

end
