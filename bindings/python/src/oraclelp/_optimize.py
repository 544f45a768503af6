"""The one way in which `linprog`, PuLP and Pyomo solve what they have built."""

from collections.abc import Callable, Sequence

from ._result import Result
from ._solver import Solver


def optimize(solver: Solver, integer_columns: Sequence[int], name_of: Callable[[int], str]) -> Result:
    """Solves with these columns as integers. Their relaxation would pass for the answer, so they are refused."""
    if integer_columns:
        name = name_of(integer_columns[0])
        raise NotImplementedError(f"{name} is an integer variable, and oraclelp's Python package solves only LPs")
    return solver.solve()
