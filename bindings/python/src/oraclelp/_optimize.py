"""The one way in which `linprog`, PuLP and Pyomo solve what they have built."""

from collections.abc import Sequence
from fractions import Fraction

from ._enums import Status
from ._matrices import Coefficients
from ._rationals import ZERO
from ._result import Result
from ._search_result import SearchResult
from ._solver import Solver


def optimize(
    solver: Solver, integer_columns: Sequence[int], start: Coefficients | None = None
) -> Result | SearchResult:
    """Solves with these columns as integers."""
    solver.set_integer(integer_columns)
    return solver.search(start=start) if integer_columns else solver.solve()


def solution_value(result: Result | SearchResult) -> Fraction | None:
    """The value of the point that these packages are given, if any: an optimum, or the best of a stopped search."""
    if isinstance(result, SearchResult) and result.status == Status.STOPPED:
        return result.best_value
    return result.objective


def activities_at(solver: Solver, result: Result | SearchResult) -> list[Fraction]:
    """`a x` for each row, at that point."""
    if isinstance(result, Result):
        return solver.activities()
    activities = [ZERO] * solver.row_count
    for column, value in enumerate(result.x or []):
        for row, entry in solver.get_column(column).items() if value else ():
            activities[row] += entry * value
    return activities
