"""The callbacks that only a search has: what each is shown, what it may return, and how that reaches C."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn, overload

from . import _words
from ._arrays import number
from ._enums import Verdict
from ._errors import error_of, wrong_type
from ._matrices import Coefficients, line
from ._native import ffi, lib
from ._oracles import Slot, failing, goes_on
from ._ownership import CFunction, Pointer
from ._rationals import Number, Rational, dense, read_rational, read_vector, to_decimal
from ._records import Bounds
from ._running import Loan, Run, callback


@dataclass(frozen=True)
class ColumnSplit:
    """A branching: an integer column is at most the floor of `value`, or at least that plus 1."""

    column: int
    value: Number


@dataclass(frozen=True)
class RowSplit:
    """A branching: `a x <= upper`, or else `a x >= upper + 1`, all in integers. Each child pools its row with `tag`."""

    coefficients: Coefficients
    upper: Number
    _: KW_ONLY
    tag: int = 0


class SearchProgress(NamedTuple):
    """How far a search has come. `gap` is the distance from the bound to the best value over that value's size."""

    nodes: int
    open_nodes: int
    seconds: float
    bound: Fraction | None
    best_value: Fraction | None
    gap: float

    def __str__(self) -> str:
        parts = [f"{self.nodes} nodes, {self.open_nodes} open"]
        for name, value in (("bound", self.bound), ("best", self.best_value)):
            parts.append(f"no {name} yet" if value is None else f"{name} {to_decimal(value, 9)}")
        return ", ".join(parts + [f"gap {self.gap:.3%}"] * math.isfinite(self.gap))


class SearchNode(Sequence[float]):
    """A node whose LP has a fractional point: a sequence of that point's floats. It ends with the callback."""

    def __init__(self, loan: Loan) -> None:
        self._loan = loan
        self._length = loan.count(lib.olp_search_node_column_count)
        self._values: list[float] | None = None

    def _dense(self) -> list[float]:
        self._loan.check()
        if self._values is None:
            self._values = self._loan.array("double", self._length, lib.olp_search_node_doubles)
        return self._values

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, index: int) -> float: ...
    @overload
    def __getitem__(self, index: slice) -> list[float]: ...
    def __getitem__(self, index: int | slice) -> float | list[float]:
        return self._dense()[index]

    def __iter__(self) -> Iterator[float]:
        return iter(self._dense())

    def __repr__(self) -> str:
        return f"<SearchNode of {self._length} values, {'ended' if self._loan.has_ended else f'depth {self.depth}'}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a node ends with its callback, and cannot be copied or pickled; list(node) can")

    @property
    def depth(self) -> int:
        """The number of branchings above it."""
        return self._loan.count(lib.olp_search_node_depth)

    @property
    def best_value(self) -> Fraction | None:
        """The objective value of the best solution so far."""
        has_value, value = ffi.new("int32_t *"), Rational()
        self._loan.call(lib.olp_search_node_best_value, has_value, value)
        return value.read() if has_value[0] else None

    def fractional_columns(self) -> list[int]:
        """The integer columns whose values are fractional, increasing."""
        count = self._loan.count(lib.olp_search_node_fractional_count)
        return self._loan.array("int32_t", count, lib.olp_search_node_fractional_columns)

    def bounds(self, column: int) -> Bounds:
        """A column's bounds at this node."""
        return self._loan.bounds(lib.olp_search_node_bounds, _words.index(column, "column", self._length))

    def tags(self) -> list[int | None]:
        """The tag of each column, or None if it has none."""
        return self._loan.tags(lib.olp_search_node_column_tags, self._length)


Brancher = Callable[[SearchNode], ColumnSplit | RowSplit | None]
Heuristic = Callable[[SearchNode], Coefficients | None]
SolutionWatcher = Callable[[list[Fraction], Fraction], object]
ProgressWatcher = Callable[[SearchProgress], Verdict | None]


def _split(node: Loan, count: int, split: object) -> None:
    if isinstance(split, ColumnSplit):
        column = _words.index(split.column, "column", count)
        node.call(lib.olp_search_node_split_column, column, number(split.value, "value"))
    elif isinstance(split, RowSplit):
        terms = line(split.coefficients, "coefficients", count)
        node.call(lib.olp_search_node_split_row, *terms, number(split.upper, "upper"), _words.tag(split.tag))
    else:
        raise wrong_type("what a branching callback returns", "a ColumnSplit, a RowSplit or None", split)


def _propose(node: Loan, count: int, point: object) -> None:
    node.call(lib.olp_search_node_propose, *line(point, "the heuristic's point", count))


def _adviser(hand_on: Callable[[Loan, int, object], None]) -> Pointer:
    def advise(run: Run, adviser: Any, pointer: Pointer) -> int:
        loan = run.lend(pointer, lib.olp_search_node_error)
        with failing(loan, lib.olp_search_node_fail):
            node = SearchNode(loan)
            if (advice := adviser(node)) is not None:
                hand_on(loan, len(node), advice)
        return int(lib.OLP_CONTINUE)

    return callback("olp_search_node_fn", advise)


class SolutionListener(NamedTuple):
    """A watcher of solutions, with the number of the model's own columns."""

    watcher: SolutionWatcher
    column_count: int

    def __call__(self, point: dict[int, Fraction], value: Fraction) -> None:
        self.watcher(dense(point, max(self.column_count, max(point, default=-1) + 1)), value)


def _show_solution(_run: Run, listener: Any, point: Pointer, value: Pointer) -> int:
    listener(read_vector(point), read_rational(value))
    return int(lib.OLP_CONTINUE)


def _report(_run: Run, watcher: Any, pointer: Pointer) -> int:
    def call(function: CFunction, *arguments: object) -> None:
        if code := function(pointer, *arguments):
            raise error_of(code)

    def figure(name: bytes) -> float:
        call(lib.olp_search_progress_get, name, value := ffi.new("double *"))
        return float(value[0])

    def exact(function: CFunction) -> Fraction | None:
        has_value, value = ffi.new("int32_t *"), Rational()
        call(function, has_value, value.pointer)
        return value.read() if has_value[0] else None

    counts = int(figure(b"nodes")), int(figure(b"open_nodes"))
    values = exact(lib.olp_search_progress_bound), exact(lib.olp_search_progress_best_value)
    progress = SearchProgress(*counts, figure(b"seconds"), *values, figure(b"gap"))
    return int(lib.OLP_CONTINUE if goes_on(watcher(progress)) else lib.OLP_STOP)


SEARCH_ENTRY_POINTS: dict[Slot, Pointer] = {
    Slot.BRANCH: _adviser(_split),
    Slot.HEURISTIC: _adviser(_propose),
    Slot.ON_SOLUTION: callback("olp_solution_fn", _show_solution),
    Slot.PROGRESS: callback("olp_search_progress_fn", _report),
}
