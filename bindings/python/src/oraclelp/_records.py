"""Plain values that go to and come from a solver. All can be copied and pickled."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from ._arrays import Limits, Numbers
from ._enums import BasisStatus, BranchOutcome, Kind, code_of
from ._errors import wrong_type
from ._matrices import Coefficients, Matrix
from ._rationals import Number
from ._words import index

_Part = TypeVar("_Part")


class Bounds(NamedTuple):
    """The bounds of a column, the sides of a row, or a range. None is no limit."""

    lower: Fraction | None
    upper: Fraction | None


@dataclass(frozen=True)
class Key:
    """Names a column, an explicit row or a pooled row, where a call takes any of them."""

    kind: Kind
    index: int

    @staticmethod
    def column(number: int) -> "Key":
        return Key(Kind.COLUMN, number)

    @staticmethod
    def row(number: int) -> "Key":
        return Key(Kind.ROW, number)

    @staticmethod
    def oracle_row(id: int) -> "Key":
        return Key(Kind.ORACLE_ROW, id)


def key_arguments(key: object, name: str) -> tuple[int, int]:
    """The `kind` and the `index` of a C call."""
    if not isinstance(key, Key):
        raise wrong_type(name, "a Key", key)
    return code_of(Kind, key.kind, f"{name}.kind"), index(key.index, f"{name}.index", 2**63)


@dataclass(frozen=True)
class Row:
    """The row `lower <= a x <= upper`, from an oracle.

    `tag` comes back with its dual. A `local` row holds only under the present bounds and explicit rows, and under
    tighter ones. A `strict` row has one side, which holds strictly in conic problems.
    """

    coefficients: Coefficients
    lower: Number | None = None
    upper: Number | None = None
    _: KW_ONLY
    tag: int = 0
    local: bool = False
    strict: bool = False


@dataclass(frozen=True)
class Rows:
    """Many rows at once. One number or one mark stands for all."""

    matrix: Matrix
    lower: Limits = None
    upper: Limits = None
    _: KW_ONLY
    tags: Iterable[int] | None = None
    local: bool | Iterable[bool] = False


@dataclass(frozen=True)
class Direction:
    """From a strong oracle: `a x` is less on all of the polyhedron than at the query. The solver finds the side.

    The two numbers are a promise: each minimal face holds a point with a common denominator and coordinates no larger.
    """

    coefficients: Coefficients
    max_denominator: Number
    max_coordinate: Number
    _: KW_ONLY
    tag: int = 0
    local: bool = False


@dataclass(frozen=True)
class Column:
    """A column with lower bound 0, from a pricer. `tag` is its name, and `coefficients` are for the explicit rows."""

    tag: int
    cost: Number
    coefficients: Coefficients = field(default_factory=dict)
    upper: Number | None = None
    _: KW_ONLY
    integer: bool = False


@dataclass(frozen=True)
class Columns:
    """Many columns at once. `matrix` is an array with a row for each explicit row, or a mapping for each column."""

    tags: Iterable[int]
    costs: Numbers
    matrix: Matrix
    upper: Limits = None
    _: KW_ONLY
    integer: bool | Iterable[bool] = False


@dataclass(frozen=True)
class Gain:
    """Lagrange's bound, from a pricer: the wanted columns outside the LP improve any point by at most this in all."""

    value: Number


@dataclass(frozen=True)
class Factor:
    """Farley's bound, from a pricer: no column outside the LP is wanted once the duals are divided by this."""

    value: Number


@dataclass(frozen=True)
class KnownRow:
    """A row of a solver or a system. Only a pooled row has an `age`: the solves since it was tight or returned."""

    coefficients: dict[int, Fraction]
    lower: Fraction | None
    upper: Fraction | None
    tag: int = 0
    local: bool = False
    strict: bool = False
    age: int | None = None


class TaggedColumn(NamedTuple):
    """`id` is given to no later column. `age` counts the solves since it was basic or off its lower bound."""

    id: int
    tag: int
    age: int


class TaggedValue(NamedTuple):
    """A number that belongs to a pooled row, with the tag that the oracle gave that."""

    id: int
    tag: int
    value: Fraction


@dataclass(frozen=True)
class ByKind(Generic[_Part]):
    """Something for the columns, for the explicit rows and for the pooled rows.

    A mapping goes by number, or by id for the pooled rows. A list of those is in the order of `Pool.ids`.
    """

    columns: _Part
    rows: _Part
    oracle_rows: _Part


@dataclass(frozen=True)
class Basis:
    """A status for each column and explicit row. A pooled row that `oracle_rows` leaves out is basic."""

    columns: list[BasisStatus]
    rows: list[BasisStatus]
    oracle_rows: Mapping[int, BasisStatus] = field(default_factory=dict)


class Child(NamedTuple):
    """What strong branching has proven of one child."""

    outcome: BranchOutcome
    bound: Fraction | None


class Branch(NamedTuple):
    """The two children of a candidate."""

    down: Child
    up: Child


class Progress(NamedTuple):
    """How far a solve has come. `estimate` is a guess at the objective value, and proves nothing."""

    iterations: int
    oracle_calls: int
    seconds: float
    estimate: float | None


class Proven(NamedTuple):
    """What a certificate proves: infeasibility, or a range. Only both ends together show that there is an optimum."""

    infeasible: bool
    lower: Fraction | None
    upper: Fraction | None
