"""Lists of numbers and of indices on their way to C, with every length checked, since C cannot check one.

NumPy is no dependency. An array of its can only come here if the caller has imported it.
"""

import math
import sys
from array import array
from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any, Protocol, SupportsIndex

from . import _words
from ._errors import InvalidIndexError, InvalidValueError, wrong_type
from ._native import ffi, lib
from ._ownership import Argument, Pointer
from ._rationals import Number, Rational, is_number, ratio


class ArrayLike(Protocol):
    """A NumPy array, or what converts to one."""

    def __array__(self) -> Any: ...


Numbers = Number | Iterable[Number] | ArrayLike
Limits = Number | Iterable[Number | None] | ArrayLike | None
Indices = SupportsIndex | Iterable[SupportsIndex]

# The one infinity that a list may hold.
FINITE, LOWER, UPPER = 0, -1, 1
# The library reads the two extreme words as "no bound".
_LARGEST_WORD = 2**63 - 2


def is_numpy(value: object) -> bool:
    return type(value) is not list and "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray)


def listed(values: Any, name: str, wanted: str, dimensions: int = 1) -> Any:
    """The values as a list, or as a plain NumPy array."""
    if type(values) is list:
        return values
    if hasattr(values, "__array__") and (numpy := sys.modules.get("numpy")):
        if hasattr(values, "mask") and numpy.ma.is_masked(values):
            raise InvalidValueError(f"{name} has masked entries")
        values = numpy.asarray(values)
        if values.ndim != dimensions:
            raise InvalidValueError(f"{name} has the shape {values.shape}, and must be {dimensions}-dimensional")
        return values
    if isinstance(values, (str, bytes, Mapping, Set)) or not isinstance(values, Iterable):
        raise wrong_type(name, wanted, values)
    return list(values)


def check_length(name: str, length: int, expected: int | None) -> None:
    if expected is not None and length != expected:
        raise InvalidValueError(f"{name} has {length} entries, and must have {expected}")


def is_single(value: Any) -> bool:
    return type(value) is not list and (is_number(value) or getattr(value, "ndim", None) == 0)


def _buffer(kind: str, values: Any) -> Pointer:
    """A C array on the memory of `values`, which it keeps alive."""
    if not len(values):
        return ffi.new(f"{kind}[]", 0)
    if is_numpy(values):
        values = sys.modules["numpy"].require(values, kind.removesuffix("_t"), "CA")
    return ffi.from_buffer(f"{kind}[]", values)


class View(Argument):
    """An `olp_numbers`, with all that it points to."""

    __slots__ = ("_kept", "count", "pointer")

    def __init__(self, format: int, values: Pointer, count: int, kept: object = None) -> None:
        self.pointer = ffi.new("olp_numbers *", (format, values))
        self.count = count
        self._kept = values, kept


def _machine_view(values: Any, side: int) -> View | None:
    """The view of numbers that are all good and all machine numbers of one type, with no step of Python for each."""
    count = len(values)
    if is_numpy(values):
        kind = values.dtype.kind
        if count and kind in "iub" and values.min().item() >= -_LARGEST_WORD and values.max().item() <= _LARGEST_WORD:
            return View(lib.OLP_INT64, _buffer("int64_t", values), count)
        if kind == "f" and values.dtype.itemsize <= 8:
            is_good = sys.modules["numpy"].isfinite(values)
            if (is_good | (values == side * math.inf) if side else is_good).all():
                return View(lib.OLP_DOUBLE, _buffer("double", values), count)
        return None
    types = set(map(type, values))
    if types == {int}:
        least, most = min(values), max(values)
        if least == most == 1:
            return View(lib.OLP_ONES, ffi.NULL, count)
        if least >= -_LARGEST_WORD and most <= _LARGEST_WORD:
            return View(lib.OLP_INT64, _buffer("int64_t", array("q", values)), count)
    if types == {float} and all(map(math.isfinite, values)):
        return View(lib.OLP_DOUBLE, _buffer("double", array("d", values)), count)
    return None


def _checked_ratio(value: object, name: str, side: int) -> tuple[int, int]:
    if value is None and side:
        return side, 0
    numerator, denominator = ratio(value, name)
    if denominator == 0 and numerator != side:
        infinity = "minus infinity" if numerator < 0 else "infinity"
        role = {FINITE: "must be finite", LOWER: "is a lower bound", UPPER: "is an upper bound"}[side]
        raise InvalidValueError(f"{name} is {infinity}, and {role}")
    return numerator, denominator


def view_of(values: Any, side: int, name_at: Callable[[int], str]) -> View:
    """The view of what `listed` gave."""
    if (view := _machine_view(values, side)) is not None:
        return view
    parts: list[int] = []
    values = values.tolist() if is_numpy(values) and values.dtype.kind in "iufbO" else list(values)
    try:
        for value in values:
            parts += _checked_ratio(value, "", side)
    except (TypeError, ValueError):
        parts = []
    if len(parts) != 2 * len(values):  # Names cost more than numbers, so they are made only to find the fault.
        parts = [part for place, value in enumerate(values) for part in _checked_ratio(value, name_at(place), side)]
    try:
        return View(lib.OLP_FRACTION, _buffer("int64_t", array("q", parts)), len(values))
    except OverflowError:
        made = [Rational.of(n, d) if d else None for n, d in zip(parts[::2], parts[1::2], strict=True)]
    pointers = ffi.new("olp_rational *[]", [number.pointer if number else ffi.NULL for number in made])
    return View(lib.OLP_RATIONAL, pointers, len(values), made)


def number(value: Any, name: str, side: int = FINITE) -> View:
    """One number, which stands for as many as a call reads."""
    if type(value) is int and abs(value) <= _LARGEST_WORD:
        return View(lib.OLP_INT64 | lib.OLP_REPEATED, ffi.new("int64_t *", value), 1)
    view = view_of([value[()] if is_numpy(value) and value.ndim == 0 else value], side, lambda _: name)
    view.pointer.format |= lib.OLP_REPEATED
    return view


def numbers(values: Any, name: str, count: int | None, side: int = FINITE) -> View:
    """`count` numbers, or one for all. If `count` is None, a list of any length."""
    if count is not None and (is_single(values) or (values is None and side)):
        return number(values, name, side)
    if not isinstance(values, View):
        values = view_of(listed(values, name, "a list of numbers"), side, lambda place: f"{name}[{place}]")
    check_length(name, values.count, count)
    view: View = values
    return view


def limit(value: object, name: str, side: int) -> Pointer:
    """One bound or side."""
    return ffi.NULL if value is None else number(value, name, side)


def sides(lower: object, upper: object, count: int) -> tuple[Pointer, Pointer]:
    """The arguments `lower` and `upper`."""
    return (
        ffi.NULL if lower is None else numbers(lower, "lower", count, LOWER),
        ffi.NULL if upper is None else numbers(upper, "upper", count, UPPER),
    )


def index_array(values: Any, name_at: Callable[[int], str], limit: int = 2**31) -> Pointer:
    """The C array of what `listed` gave: of 32 bits, or of 64 if the limit needs them."""
    kind, code = ("int32_t", "i") if limit <= 2**31 else ("int64_t", "q")
    if is_numpy(values):
        if values.dtype.kind in "iu" and len(values) and values.min().item() >= 0 and values.max().item() < limit:
            return _buffer(kind, values)
        values = values.tolist()
    if set(map(type, values)) != {int} or min(values) < 0 or max(values) >= limit:
        values = [_words.index(value, name_at(place), limit) for place, value in enumerate(values)]
    return _buffer(kind, array(code, values))


def indices(values: Any, name: str, limit: int = 2**31) -> Pointer:
    """One index, or a list or a set of them."""
    if is_single(values):
        return index_array([values], lambda _: name, limit)
    values = list(values) if isinstance(values, Set) else listed(values, name, "an integer or a list of integers")
    return index_array(values, lambda place: f"{name}[{place}]", limit)


def paired_indices(values: Any, name: str, *partners: object) -> Pointer:
    """Indices whose order must match that of lists of numbers, which a set has not got."""
    if isinstance(values, (set, frozenset)) and not all(other is None or is_single(other) for other in partners):
        raise wrong_type(name, "a list if each has a number of its own", values)
    return indices(values, name)


def ids(values: Any, name: str) -> Pointer:
    try:
        return indices(values, name, 2**63)
    except InvalidIndexError as error:
        raise InvalidValueError(str(error)) from None


def tags(values: Any, name: str, count: int | None) -> Pointer:
    words = [_words.tag(value, f"{name}[{place}]") for place, value in enumerate(listed(values, name, "a list"))]
    check_length(name, len(words), count)
    return ffi.new("uint64_t[]", words)


def flags(marks: Any, name: str, count: int, flag: int) -> Pointer:
    """`flag` for each of `count` things that is marked. One mark stands for all."""
    marks = [marks] * count if is_single(marks) else listed(marks, name, "a bool or a list of them")
    check_length(name, len(marks), count)
    return ffi.new("int32_t[]", [flag if mark else 0 for mark in marks])


def doubles(values: Any, name: str) -> Pointer:
    values = listed(values, name, "a list of numbers")
    return ffi.new("double[]", [_words.real(value, f"{name}[{place}]") for place, value in enumerate(values)])
