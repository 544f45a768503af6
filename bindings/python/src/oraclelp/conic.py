"""The problems that the geometric method is built from, posed on their own."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from . import _settings
from ._arrays import Numbers, View, number, numbers
from ._enums import Outcome, StopReason, outcome_of, reason_of
from ._handle import Handle, HandleType
from ._matrices import Coefficients, line
from ._native import ffi, lib
from ._oracles import ENTRY_POINTS, Oracle, Slot, row_arguments
from ._ownership import CFunction
from ._rationals import Number, Vector
from ._records import KnownRow
from ._resource import Resource
from ._settings import OptionValue
from ._words import index, integer

__all__ = ["Answer", "Outcome", "System"]

_Self = TypeVar("_Self", bound="System")


@dataclass(frozen=True)
class Answer:
    """The checked answer of a conic problem. A part that the outcome does not have is None or empty."""

    outcome: Outcome
    stop_reason: StopReason | None
    point: list[Fraction] | None
    ray: list[Fraction] | None
    value: Fraction | None
    """The ratio at the point, or the bound that a dual feasible solution proves."""
    on_lower: dict[int, Fraction]
    """The positive multipliers, by known row. They weigh lower sides."""
    on_upper: dict[int, Fraction]
    """The negative multipliers, which weigh upper sides."""
    dimension: int | None
    spanning_points: list[list[Fraction]]
    witness: list[int]
    """The known rows that last lowered the estimate of delta."""


class System(Resource):
    """Linear inequalities in free variables: those stated, and those that the oracle has given so far.

    It is a cone when every side is 0. Keyword arguments set options.
    """

    def __init__(self, dimension: int, **options: OptionValue) -> None:
        interrupts = lib.olp_system_interrupt, lib.olp_system_clear_interrupt
        kind = HandleType("system", lib.olp_system_free, lib.olp_system_error, *interrupts)
        self._handle = Handle(kind, lib.olp_system_new())
        self._handle.call(lib.olp_system_reset, integer(dimension, "dimension"))
        for name, value in options.items():
            self.set_option(name, value)

    def copy(self: _Self) -> _Self:
        """A system with the same rows, options and oracle."""
        return self._with_handle(self._handle.fork(lib.olp_system_fork_with_oracle, [Slot.ORACLE]))

    def fork(self: _Self) -> _Self:
        """As `copy`, with no oracle. If this one has one, it refuses problems until one is set on it, be it None."""
        return self._with_handle(self._handle.fork(lib.olp_system_fork))

    def add_row(
        self,
        coefficients: Coefficients,
        lower: Number | None = None,
        upper: Number | None = None,
        *,
        strict: bool = False,
    ) -> int:
        """States the row `lower <= a x <= upper`, and gives its number. A strict row has one side."""
        with self._handle.held():
            arguments, row = row_arguments(coefficients, lower, upper, self.dimension), self.row_count
            self._handle.call(lib.olp_system_add_row, *arguments, lib.OLP_STRICT if strict else 0)
        return row

    def set_oracle(self, oracle: Oracle | None) -> None:
        """Sets the oracle for the rows that are not known yet. Each problem says whether it is shown points or rays."""
        self._handle.set_callback(lib.olp_system_set_oracle, Slot.ORACLE, ENTRY_POINTS[Slot.ORACLE], oracle, "oracle")

    def set_option(self, name: str, value: OptionValue) -> None:
        _settings.set_option(self._handle, lib.olp_system_set_option, name, value)

    def get_option(self, name: str) -> OptionValue:
        return _settings.get_option(self._handle, lib.olp_system_get_option, name)

    @property
    def options(self) -> Mapping[str, OptionValue]:
        return _settings.options(self._handle, lib.olp_system_get_option)

    @property
    def statistics(self) -> dict[str, float]:
        """Those of the last problem."""
        return _settings.statistics(self._handle, lib.olp_system_get_statistic)

    @property
    def dimension(self) -> int:
        return self._handle.count(lib.olp_system_get_dimension)

    @property
    def row_count(self) -> int:
        """The number of known rows, stated or learnt."""
        return self._handle.count(lib.olp_system_get_row_count)

    def get_row(self, row: int) -> KnownRow:
        handle, row, coefficients, tag = self._handle, index(row, "row"), Vector(), ffi.new("uint64_t *")
        is_strict = bool(handle.code(lib.olp_system_get_row, row, coefficients, tag) & lib.OLP_STRICT)
        return KnownRow(coefficients.read(), *handle.bounds(lib.olp_system_get_sides, row), tag[0], strict=is_strict)

    def _answer(self) -> Answer:
        handle, size, codes = self._handle, self.dimension, ffi.new("int32_t[2]")
        parts = handle.code(lib.olp_answer_outcome, codes, codes + 1)
        on_lower, on_upper, counts = Vector(), Vector(), ffi.new("int64_t[2]")
        handle.call(lib.olp_answer_multipliers, on_lower, on_upper)
        if has_dimension := parts & lib.OLP_HAS_DIMENSION:
            handle.call(lib.olp_answer_dimension, counts, counts + 1)
        witness = ffi.new("int32_t[]", self.row_count)
        return Answer(
            outcome=outcome_of(codes[0]),
            stop_reason=reason_of(codes[1]),
            point=handle.vector(lib.olp_answer_point).dense(size) if parts & lib.OLP_HAS_POINT else None,
            ray=handle.vector(lib.olp_answer_ray).dense(size) if parts & lib.OLP_HAS_RAY else None,
            value=handle.fraction(lib.olp_answer_value) if parts & lib.OLP_HAS_OBJECTIVE else None,
            on_lower=on_lower.read(),
            on_upper=on_upper.read(),
            dimension=counts[0] if has_dimension else None,
            spanning_points=[handle.vector(lib.olp_answer_spanning_point, k).dense(size) for k in range(counts[1])],
            witness=ffi.unpack(witness, handle.count(lib.olp_answer_witness, len(witness), witness)),
        )

    def _pose(self, problem: CFunction, *arguments: object) -> Answer:
        return self._handle.run(problem, *arguments, ffi.NULL, then=self._answer)

    def _dense(self, values: Numbers, name: str) -> View:
        return numbers(values, name, self.dimension)

    def strong_feasibility(self, row: int) -> Answer:
        """Is there a point of the cone at which this known row, which has one side, is not tight?"""
        return self._pose(lib.olp_conic_strong_feasibility, index(row, "row"))

    def validity(self, cost: Numbers) -> Answer:
        """Is `cost x >= 0` on all of the cone?"""
        return self._pose(lib.olp_conic_validity, self._dense(cost, "cost"))

    def minimum_ratio(self, cost: Numbers, denominator: Numbers, multipliers: Coefficients) -> Answer:
        """The least `cost x / denominator x` on the cone. `multipliers`, by known row, sum to the denominator."""
        vectors = self._dense(cost, "cost"), self._dense(denominator, "denominator")
        return self._pose(lib.olp_conic_minimum_ratio, *vectors, *line(multipliers, "multipliers", self.row_count))

    def maximum_support(self) -> Answer:
        """A point of the cone's relative interior, its dimension, and the rows that are always tight."""
        return self._pose(lib.olp_conic_maximum_support)

    def approximate_dual(self, epsilon: Number) -> Answer:
        """A point of the cone, or multipliers whose rows nearly sum to 0."""
        return self._pose(lib.olp_conic_approximate_dual, number(epsilon, "epsilon"))

    def feasibility(self) -> Answer:
        """A point of the polyhedron, or Farkas multipliers. The oracle is shown points only."""
        return self._pose(lib.olp_conic_feasibility)

    def dual_feasibility(self, cost: Numbers) -> Answer:
        """Multipliers that sum to the cost, or a ray along which it falls. The oracle is shown rays only."""
        return self._pose(lib.olp_conic_dual_feasibility, self._dense(cost, "cost"))

    def relative_interior(self) -> Answer:
        """As `maximum_support`, for the polyhedron. The oracle is shown points only."""
        return self._pose(lib.olp_conic_relative_interior)

    def approximate_farkas(self, radius: Number, epsilon: Number) -> Answer:
        """A point of any convex set, or multipliers that allow no ball of radius `epsilon` within `radius`."""
        return self._pose(lib.olp_conic_approximate_farkas, number(radius, "radius"), number(epsilon, "epsilon"))
