"""A solver for PuLP: `problem.solve(OracleLP())`. Import it before building a model that has fractions."""

from fractions import Fraction
from typing import Any

import pulp

from ._enums import Status
from ._optimize import activities_at, optimize, solution_value
from ._rationals import fraction
from ._result import Result
from ._search_result import SearchResult
from ._settings import OptionValue
from ._solver import Solver

__all__ = ["OracleLP"]

# PuLP starts a sum from the float 0.0, so `lpSum(x) <= Fraction(1, 3)` would round its side. The integer 0 equals that,
# and keeps fractions.
_start = pulp.LpAffineExpression.__init__
_start.__defaults__ = tuple(
    0 if type(default) is float and default == 0 else default for default in _start.__defaults__
)

_OPTION_NAMES = {"gapRel": "gap_limit", "maxNodes": "node_limit"}
_STATUSES = {
    Status.OPTIMAL: pulp.LpStatusOptimal,
    Status.INFEASIBLE: pulp.LpStatusInfeasible,
    Status.UNBOUNDED: pulp.LpStatusUnbounded,
}


class OracleLP(pulp.LpSolver):  # type: ignore[misc]
    """Solves exactly, and leaves fractions in `varValue`, `dj`, `pi` and `slack`. Further keywords set options.

    `gapRel`, `maxNodes` and `warmStart` are as for PuLP's own solvers. After a solve, the problem's `solverModel` is
    the `Solver`.
    """

    name = "OracleLP"

    def __init__(
        self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **options: OptionValue
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> "OracleLP":
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        variables, constraints = lp.variables(), lp.constraints()
        solver = lp.solverModel = self._load(lp, variables, constraints)
        integers = [j for j, variable in enumerate(variables) if self.mip and variable.cat == pulp.LpInteger]
        start = [variable.varValue or 0 for variable in variables] if self.optionsDict.get("warmStart") else None
        result = optimize(solver, integers, start)
        _store(solver, result, variables, constraints)
        # `problem += x` adds the float 0.0, which would make `value(problem.objective)` a float.
        lp.objective.constant = lp.objective.constant or 0
        is_unproven = result.status == Status.STOPPED and solution_value(result) is not None
        status = _STATUSES.get(result.status, pulp.LpStatusNotSolved)
        lp.assignStatus(status, pulp.LpSolutionIntegerFeasible if is_unproven else None)
        return int(lp.status)

    def _load(self, lp: Any, variables: list[Any], constraints: list[Any]) -> Solver:
        options = {_OPTION_NAMES.get(name, name): v for name, v in self.optionsDict.items() if name != "warmStart"}
        solver = Solver("maximize" if lp.sense == pulp.LpMaximize else "minimize", **options)
        if self.timeLimit is not None:
            solver.set_option("time_limit", self.timeLimit)
        solver.set_log(print if self.msg else None)
        columns = {id(variable): j for j, variable in enumerate(variables)}
        costs = [lp.objective.get(variable, 0) for variable in variables]
        solver.add_columns(costs, [v.lowBound for v in variables], [v.upBound for v in variables])
        solver.constant = lp.objective.constant
        solver.add_rows(
            [{columns[id(variable)]: value for variable, value in row.items()} for row in constraints],
            [None if row.sense == pulp.LpConstraintLE else -row.constant for row in constraints],
            [None if row.sense == pulp.LpConstraintGE else -row.constant for row in constraints],
        )
        for j, variable in enumerate(variables):
            solver.set_column_name(j, variable.name)
        for i, row in enumerate(constraints):
            solver.set_row_name(i, row.name or "")
        return solver


def _store(solver: Solver, result: Result | SearchResult, variables: list[Any], constraints: list[Any]) -> None:
    """What an earlier solve left, and this one does not give, is removed."""
    for variable in variables:
        variable.varValue = variable.dj = None
    for row in constraints:
        row.pi = row.slack = None
    if solution_value(result) is None or result.x is None:
        return
    for variable, value in zip(variables, result.x, strict=True):
        variable.varValue = value
    for row, activity in zip(constraints, activities_at(solver, result), strict=True):
        side: Fraction = -fraction(row.constant, "a constraint's constant")
        row.slack = side - activity
    if isinstance(result, Result) and result.duals is not None:
        for variable, reduced_cost in zip(variables, solver.reduced_costs(), strict=True):
            variable.dj = reduced_cost
        for row, dual in zip(constraints, result.duals, strict=True):
            row.pi = dual
