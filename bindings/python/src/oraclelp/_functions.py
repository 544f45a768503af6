"""An LP in one call: `linprog`, after SciPy's, and `maximize`."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from ._arrays import LOWER, UPPER, ArrayLike, Numbers, View, check_length, is_single, listed, numbers, view_of
from ._enums import Status, StopReason
from ._errors import InvalidValueError, wrong_type
from ._library_oracle import LibraryOracle
from ._matrices import Matrix, lines
from ._optimize import activities_at, optimize, solution_value
from ._oracles import Cut, Oracle
from ._rationals import ZERO, Number
from ._result import Result
from ._search_result import SearchResult
from ._settings import OptionValue
from ._solver import Solver

Pair = Iterable[Number | None]

# They name SciPy's engines or tune its floats, and no answer of ours depends on them.
_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex")
_SCIPY_OPTIONS = (
    "presolve",
    "tol",
    "autoscale",
    "dual_feasibility_tolerance",
    "primal_feasibility_tolerance",
    "ipm_optimality_tolerance",
    "simplex_dual_edge_weight_strategy",
)
_OPTION_NAMES = {"maxiter": "iteration_limit", "mip_max_nodes": "node_limit", "mip_rel_gap": "gap_limit"}
_STATUSES = {
    Status.OPTIMAL: (0, "The optimum is proven."),
    Status.STOPPED: (1, "The solve was stopped"),
    Status.INFEASIBLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
    Status.RELAXATION_OPTIMAL: (4, "The oracle passed, so only a bound is proven."),
    Status.RELAXATION_UNBOUNDED: (4, "The problem seems unbounded; only an oracle that takes rays can prove that."),
}


class SciPyBounds(Protocol):
    """A `scipy.optimize.Bounds`."""

    lb: Any
    ub: Any


class _ByName(Mapping[str, Any]):
    """SciPy's results are dictionaries too."""

    def __iter__(self: Any) -> Iterator[str]:
        return (field.name for field in fields(self))

    def __len__(self: Any) -> int:
        return len(fields(self))

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


@dataclass(frozen=True)
class Sensitivity(_ByName):
    """How far some sides or bounds are from tight, and the derivative of `fun` by each."""

    residual: list[Fraction | float] | None = None
    marginals: list[Fraction] | None = None


@dataclass(frozen=True)
class LinprogResult(_ByName):
    """SciPy's result, in fractions. `result` is the solver's own, with rays, bounds and the oracle's duals."""

    status: int
    success: bool
    message: str
    nit: int
    result: Result | SearchResult
    fun: Fraction | None = None
    x: list[Fraction] | None = None
    slack: list[Fraction] | None = None
    con: list[Fraction] | None = None
    ineqlin: Sensitivity = Sensitivity()
    eqlin: Sensitivity = Sensitivity()
    lower: Sensitivity = Sensitivity()
    upper: Sensitivity = Sensitivity()
    mip_node_count: int | None = None
    mip_dual_bound: Fraction | None = None
    mip_gap: float | None = None


def _vector(values: Any, name: str) -> Any:
    """As in SciPy, a single number or a matrix with one row or one column is a vector."""
    if hasattr(values, "reshape") and sum(extent != 1 for extent in values.shape) <= 1:
        values = values.A1 if hasattr(values, "A1") else values.reshape(-1)
    values = [values] if is_single(values) else listed(values, name, "a list of numbers")
    if type(values) is list and all(type(part) is list and 1 in (len(values), len(part)) for part in values):
        return [entry for part in values for entry in part]
    return values


def _bounds(bounds: Any, count: int) -> tuple[View, View]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        lower, upper = _vector(bounds.lb, "bounds.lb"), _vector(bounds.ub, "bounds.ub")
        check_length("bounds.ub", len(upper), len(lower))
    else:
        pairs = [] if bounds is None else listed(bounds, "bounds", "pairs", dimensions=getattr(bounds, "ndim", 1))
        if len(pairs) == 0:
            pairs = [(0, None)]
        elif pairs[0] is None or is_single(pairs[0]):
            pairs = [pairs]
        pairs = [listed(pair, f"bounds[{j}]", "a pair") for j, pair in enumerate(pairs)]
        for j, pair in enumerate(pairs):
            check_length(f"bounds[{j}]", len(pair), 2)
        lower, upper = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    if len(lower) == 1:
        lower, upper = [lower[0]] * count, [upper[0]] * count
    check_length("bounds", len(lower), count)
    return view_of(lower, LOWER, lambda j: f"bounds[{j}][0]"), view_of(upper, UPPER, lambda j: f"bounds[{j}][1]")


def _add_rows(solver: Solver, kind: str, matrix: object, sides: object) -> range:
    rows: Any = lines([] if matrix is None else matrix, f"A_{kind}", solver.column_count)
    upper: Any = numbers([] if sides is None else _vector(sides, f"b_{kind}"), f"b_{kind}", rows.line_count)
    return solver.add_rows(rows, upper if kind == "eq" else None, upper)


def _integer_columns(integrality: object, count: int) -> list[int]:
    marks = [0] if integrality is None else _vector(integrality, "integrality")
    marks = [marks[0]] * count if len(marks) == 1 else marks
    check_length("integrality", len(marks), count)
    for j, mark in enumerate(marks):
        if mark not in (0, 1):
            raise InvalidValueError(f"integrality[{j}] must be 0, for a continuous variable, or 1, for an integer")
    return [j for j, mark in enumerate(marks) if mark]


def _configure(solver: Solver, method: str, options: Mapping[str, OptionValue]) -> None:
    if not isinstance(method, str):
        raise wrong_type("method", "a string", method)
    if not isinstance(options, Mapping):
        raise wrong_type("options", "a mapping", options)
    solver.set_option("method", "auto" if method.lower() in _SCIPY_METHODS else method.lower())
    for name, value in options.items():
        if name == "disp":
            solver.set_log(print if value else None)
        elif name not in _SCIPY_OPTIONS:
            solver.set_option(_OPTION_NAMES.get(name, name), value)


def _solution(solver: Solver, result: Result | SearchResult, inequalities: range, equalities: range) -> dict[str, Any]:
    """An integer program has no marginals."""
    assert result.x is not None
    bounds = list(zip(result.x, map(solver.get_bounds, range(len(result.x))), strict=True))
    activities = activities_at(solver, result)
    slack, con = (
        [(solver.get_sides(i).upper or ZERO) - activities[i] for i in rows] for rows in (inequalities, equalities)
    )
    residuals: dict[str, Any] = {
        "ineqlin": list(slack),
        "eqlin": list(con),
        "lower": [math.inf if lower is None else x - lower for x, (lower, _) in bounds],
        "upper": [math.inf if upper is None else upper - x for x, (_, upper) in bounds],
    }
    marginals = {}
    if isinstance(result, Result) and result.duals is not None:
        reduced_costs = solver.reduced_costs()
        marginals = {
            "ineqlin": [result.duals[i] for i in inequalities],
            "eqlin": [result.duals[i] for i in equalities],
            "lower": [max(cost, ZERO) for cost in reduced_costs],
            "upper": [min(cost, ZERO) for cost in reduced_costs],
        }
    parts = {name: Sensitivity(residual, marginals.get(name)) for name, residual in residuals.items()}
    return {"fun": solution_value(result), "x": result.x, "slack": slack, "con": con, **parts}


def linprog(
    c: Numbers,
    A_ub: Matrix | None = None,
    b_ub: Numbers | None = None,
    A_eq: Matrix | None = None,
    b_eq: Numbers | None = None,
    bounds: Pair | Iterable[Pair] | ArrayLike | SciPyBounds | None = (0, None),
    method: str = "auto",
    *,
    options: Mapping[str, OptionValue] | None = None,
    integrality: Numbers | None = None,
    oracle: Oracle | LibraryOracle | None = None,
    rays: bool = False,
) -> LinprogResult:
    """Minimises `c @ x` under `A_ub @ x <= b_ub`, `A_eq @ x == b_eq`, the bounds and the oracle's rows, exactly.

    The arguments and the result are those of `scipy.optimize.linprog`, and `oracle` and `rays` those of
    `Solver.set_oracle`. `options` takes the solver's own, and `maxiter`, `disp`, `mip_rel_gap` and `mip_max_nodes`.
    """
    with Solver() as solver:
        _configure(solver, method, options or {})
        costs: Any = numbers(_vector(c, "c"), "c", None)
        limits: Any = _bounds(bounds, costs.count)
        solver.add_columns(costs, *limits)
        rows = _add_rows(solver, "ub", A_ub, b_ub), _add_rows(solver, "eq", A_eq, b_eq)
        solver.set_oracle(oracle, rays=rays)
        result = optimize(solver, _integer_columns(integrality, costs.count))
        status, message = _STATUSES[result.status]
        message += f": {result.stop_reason}." if result.stop_reason else ""
        if result.stop_reason == StopReason.GAP_LIMIT:
            status, message = 0, "The solution is proven to be within the gap that was asked for."
        parts = {} if solution_value(result) is None else _solution(solver, result, *rows)
        if isinstance(result, SearchResult):
            parts |= {"mip_node_count": result.nodes, "mip_dual_bound": result.bound, "mip_gap": result.gap}
        statistics = result.statistics if isinstance(result, SearchResult) else solver.statistics
        return LinprogResult(status, status == 0, message, int(statistics["iterations"]), result, **parts)


class Maximum(NamedTuple):
    """What `maximize` gives. The numbers are None unless the status is optimal."""

    status: Status
    objective: Fraction | None = None
    point: list[Fraction] | None = None


def maximize(costs: Iterable[Number], oracle: Callable[[list[Fraction]], Cut | Iterable[Cut] | None]) -> Maximum:
    """Maximises over `x >= 0`. The oracle gets a list, and gives rows `(a, b)`, for `a x <= b`, that it violates."""
    with Solver("maximize") as solver:
        solver.add_columns(costs)
        solver.set_oracle(lambda x: oracle(list(x)))
        result = solver.solve()
    return Maximum(result.status, result.objective, result.x) if result.status == "optimal" else Maximum(result.status)
