"""The checked answer of a solve."""

from fractions import Fraction
from functools import cached_property
from typing import Any

from ._enums import Kind, Status, StopReason, member_of, reason_of, status_of
from ._handle import Handle
from ._native import ffi, lib
from ._pool import tagged
from ._rationals import Vector, to_decimal
from ._records import Key, TaggedValue


def shown(value: Fraction) -> str:
    """A number for a `repr`, which must neither fail nor fill the screen."""
    is_short = max(value.numerator.bit_length(), value.denominator.bit_length()) <= 128
    return str(value) if is_short else f"about {to_decimal(value)}"


class Result:
    """A copy of a solver's answer, which later changes leave alone. A part that the outcome does not have is None.

    `duals` y, `oracle_duals` and `Solver.reduced_costs` z satisfy `c = A'y + z` in both senses. For an infeasible LP
    they are Farkas multipliers, with `A'y + z = 0`.
    """

    status: Status
    stop_reason: StopReason | None
    objective: Fraction | None
    """The optimum of an optimal or relaxation-optimal outcome."""
    bound: Fraction | None
    """The objective value that the duals prove no feasible point to beat."""
    point_objective: Fraction | None
    """The objective value at `x`."""
    is_point_accepted: bool
    """Whether `x` is feasible for the whole LP."""
    oracle_duals: list[TaggedValue] | None
    """The duals of the pooled rows that are not 0."""
    crossed: Key | None
    """The row or the column whose sides cross, when that is the proof of infeasibility."""

    def __init__(self, handle: Handle) -> None:
        parts = handle.code(lib.olp_solution_parts)
        has_point, has_duals = parts & lib.OLP_HAS_POINT, parts & lib.OLP_HAS_DUALS
        self.status = status_of(handle.code(lib.olp_solution_status))
        self.stop_reason = reason_of(handle.code(lib.olp_solution_reason))
        self.objective = handle.fraction(lib.olp_solution_objective) if parts & lib.OLP_HAS_OBJECTIVE else None
        self.bound = handle.fraction(lib.olp_solution_bound) if parts & lib.OLP_HAS_BOUND else None
        self.point_objective = handle.fraction(lib.olp_solution_point_objective) if has_point else None
        self.is_point_accepted = bool(handle.code(lib.olp_solution_is_point_accepted))
        self.oracle_duals = self.crossed = None
        if parts & lib.OLP_HAS_CROSSED:
            kind = ffi.new("int32_t *")
            index = handle.count(lib.olp_solution_crossed, kind)
            self.crossed = Key(member_of(Kind, kind[0]), index)

        # The long parts stay in the library's form until they are read, since many solves never read them.
        self._unread: dict[str, tuple[Vector, int]] = {}
        column_count = handle.count(lib.olp_get_column_count)
        if has_point:
            self._unread["x"] = handle.vector(lib.olp_solution_point), column_count
        if parts & lib.OLP_HAS_RAY:
            self._unread["ray"] = handle.vector(lib.olp_solution_ray), column_count
        if has_duals:
            duals = handle.vector(lib.olp_solution_duals, lib.OLP_ROW)
            self._unread["duals"] = duals, handle.count(lib.olp_get_row_count)
            self.oracle_duals = tagged(handle, handle.vector(lib.olp_solution_duals, lib.OLP_ORACLE_ROW))

    def _read(self, name: str) -> list[Fraction] | None:
        unread = self._unread.get(name)
        return unread[0].dense(unread[1]) if unread else None

    @cached_property
    def x(self) -> list[Fraction] | None:
        """The optimum, the start of the ray, or the best accepted point of a stopped solve."""
        return self._read("x")

    @cached_property
    def ray(self) -> list[Fraction] | None:
        """The improving ray of an unbounded LP."""
        return self._read("ray")

    @cached_property
    def duals(self) -> list[Fraction] | None:
        """The dual of each explicit row."""
        return self._read("duals")

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "x": self.x, "ray": self.ray, "duals": self.duals, "_unread": {}}

    def __repr__(self) -> str:
        value = self.bound if self.objective is None else self.objective
        details = [str(self.status)] + ([str(self.stop_reason)] if self.stop_reason else [])
        if value is not None:
            details.append(f"{'bound' if self.objective is None else 'objective'} {shown(value)}")
        return f"<Result: {', '.join(details)}>"
