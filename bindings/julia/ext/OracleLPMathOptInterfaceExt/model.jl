# The LP: copying it in, and the changes after which the next solve is warm. MathOptInterface's cache serves all other
# changes, by copying anew. Nothing is deleted here, so an index is the number of its column or row.

const Sides{T} = Union{MOI.GreaterThan{T},MOI.LessThan{T},MOI.EqualTo{T},MOI.Interval{T}}
const BoundIndex{S} = MOI.ConstraintIndex{MOI.VariableIndex,S}
const RowIndex{T,S} = MOI.ConstraintIndex{MOI.ScalarAffineFunction{T},S}

lower_of(set::Union{MOI.GreaterThan,MOI.Interval}) = set.lower
lower_of(set::MOI.EqualTo) = set.value
lower_of(::MOI.LessThan) = nothing
upper_of(set::Union{MOI.LessThan,MOI.Interval}) = set.upper
upper_of(set::MOI.EqualTo) = set.value
upper_of(::MOI.GreaterThan) = nothing

function MOI.supports_constraint(
    ::Optimizer{T},
    ::Type{<:Union{MOI.VariableIndex,MOI.ScalarAffineFunction{T}}},
    ::Type{<:Sides{T}},
) where {T}
    return true
end

MOI.supports(::Optimizer, ::MOI.ObjectiveSense) = true
MOI.supports(::Optimizer{T}, ::MOI.ObjectiveFunction{MOI.ScalarAffineFunction{T}}) where {T} = true

MOI.is_valid(model::Optimizer, x::MOI.VariableIndex) = 1 <= x.value <= OracleLP.column_count(model.solver)
MOI.is_valid(model::Optimizer, index::BoundIndex) = MOI.is_valid(model, MOI.VariableIndex(index.value))
MOI.is_valid(model::Optimizer, index::RowIndex) = 1 <= index.value <= OracleLP.row_count(model.solver)

"The columns of a function, each once, and their coefficients."
function terms_of(f::MOI.ScalarAffineFunction)
    terms = MOI.Utilities.canonical(f).terms
    return [term.variable.value for term in terms], [term.coefficient for term in terms]
end

function row_of(f::MOI.ScalarAffineFunction, set::Sides)
    MOI.throw_if_scalar_and_constant_not_zero(f, typeof(set))
    return Row(terms_of(f)...; lower = lower_of(set), upper = upper_of(set))
end

function MOI.add_constraint(model::Optimizer{T}, f::MOI.ScalarAffineFunction{T}, set::S) where {T,S<:Sides{T}}
    return RowIndex{T,S}(OracleLP.add_row!(model.solver, row_of(f, set)))
end

function MOI.set(model::Optimizer{T}, ::MOI.ConstraintSet, index::RowIndex{T,S}, set::S) where {T,S<:Sides{T}}
    lp, lower, upper = model.solver, lower_view(lower_of(set), 1), upper_view(upper_of(set), 1)
    MOI.throw_if_not_valid(model, index)
    return check(C.olp_set_sides(lp, 1, Int32[index.value - 1], lower, upper), lp)
end

function MOI.set(model::Optimizer{T}, ::MOI.ConstraintSet, index::BoundIndex{S}, set::S) where {T,S<:Sides{T}}
    lp, lower, upper = model.solver, lower_view(lower_of(set), 1), upper_view(upper_of(set), 1)
    MOI.throw_if_not_valid(model, index)
    column = Int32[index.value - 1]
    set isa MOI.GreaterThan && return check(C.olp_set_lower_bounds(lp, 1, column, lower), lp)
    set isa MOI.LessThan && return check(C.olp_set_upper_bounds(lp, 1, column, upper), lp)
    return check(C.olp_set_bounds(lp, 1, column, lower, upper), lp)
end

function MOI.set(model::Optimizer{T}, ::MOI.ObjectiveSense, sense::MOI.OptimizationSense) where {T}
    model.sense = sense
    sense == MOI.FEASIBILITY_SENSE && (model.objective = zero(MOI.ScalarAffineFunction{T}))
    return nothing
end

function MOI.set(model::Optimizer{T}, ::MOI.ObjectiveFunction{F}, f::F) where {T,F<:MOI.ScalarAffineFunction{T}}
    model.objective = MOI.Utilities.canonical(f)
    return nothing
end

"Gives the solver the objective. It is kept aside until now, since its sense may be set before or after it."
function load_objective(model::Optimizer{T}) where {T}
    lp, count = model.solver, OracleLP.column_count(model.solver)
    objective = model.sense == MOI.FEASIBILITY_SENSE ? zero(model.objective) : model.objective
    costs = zeros(T, count)
    for term in objective.terms
        costs[term.variable.value] = term.coefficient
    end
    check(C.olp_set_costs(lp, count, collect(Int32, 0:(count - 1)), view_of(numbers_of(costs, "costs", count))), lp)
    check(C.olp_set_constant(lp, view_of(objective.constant)), lp)
    return OracleLP.set_sense!(lp, model.sense == MOI.MAX_SENSE ? :maximize : :minimize)
end

function copy_constraint(model::Optimizer, x::MOI.VariableIndex, set)
    index = BoundIndex{typeof(set)}(x.value)
    MOI.set(model, MOI.ConstraintSet(), index, set)
    return index
end

copy_constraint(model::Optimizer, f::MOI.ScalarAffineFunction, set) = MOI.add_constraint(model, f, set)

function copy_constraints(model::Optimizer, source, map, ::Type{F}, ::Type{S}) where {F,S}
    MOI.supports_constraint(model, F, S) || throw(MOI.UnsupportedConstraint{F,S}())
    indices = MOI.get(source, MOI.ListOfConstraintIndices{F,S}())
    for index in indices
        f = MOI.Utilities.map_indices(map, MOI.get(source, MOI.ConstraintFunction(), index))
        map[index] = copy_constraint(model, f, MOI.get(source, MOI.ConstraintSet(), index))
    end
    return MOI.Utilities.pass_attributes(model, source, map, indices)
end

function MOI.copy_to(model::Optimizer, source::MOI.ModelLike)
    MOI.empty!(model)
    map, variables = MOI.Utilities.IndexMap(), MOI.get(source, MOI.ListOfVariableIndices())
    try
        for (variable, column) in zip(variables, OracleLP.add_columns!(model.solver, zeros(Int, length(variables))))
            map[variable] = MOI.VariableIndex(column)
        end
        for (F, S) in MOI.get(source, MOI.ListOfConstraintTypesPresent())
            copy_constraints(model, source, map, F, S)
        end
        MOI.Utilities.pass_attributes(model, source, map, variables)
        MOI.Utilities.pass_attributes(model, source, map)
    catch
        MOI.empty!(model)
        rethrow()
    end
    return map
end
