"The MathOptInterface optimizer, `OracleLP.Optimizer`."
module OracleLPMathOptInterfaceExt

import MathOptInterface as MOI
import OracleLP
using OracleLP: C, Exact, Query, Row, Solver, check, lower_view, numbers_of, upper_view, view_of

include("optimizer.jl")
include("model.jl")
include("lazy.jl")
include("integers.jl")
include("results.jl")

# An extension cannot define a name in its package.
__init__() = setglobal!(OracleLP, :Optimizer, Optimizer)

end
