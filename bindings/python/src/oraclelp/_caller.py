"""The shapes of the C calls: how each kind of output is fetched."""

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any

from ._native import ffi
from ._ownership import Argument, CFunction
from ._rationals import Rational, Vector
from ._records import Bounds


class BoundsOutput:
    """The outputs `has_lower`, `lower`, `has_upper` and `upper`."""

    def __init__(self) -> None:
        self._ends = [(ffi.new("int32_t *"), Rational()) for _ in range(2)]
        self.arguments: tuple[Argument, ...] = (*self._ends[0], *self._ends[1])

    def read(self) -> Bounds:
        return Bounds(*(value.read() if is_there[0] else None for is_there, value in self._ends))


class Caller(ABC):
    """Calls functions whose first argument is one handle. The outputs come after the given arguments."""

    @abstractmethod
    def call(self, function: CFunction, *arguments: object) -> None:
        """Raises the exception for the code, if the call fails."""

    def get(self, kind: str, function: CFunction, *arguments: object) -> Any:
        output = ffi.new(f"{kind} *")
        self.call(function, *arguments, output)
        return output[0]

    def code(self, function: CFunction, *arguments: object) -> int:
        return int(self.get("int32_t", function, *arguments))

    def count(self, function: CFunction, *arguments: object) -> int:
        return int(self.get("int64_t", function, *arguments))

    def array(self, kind: str, length: int, function: CFunction, *arguments: object) -> list[Any]:
        output = ffi.new(f"{kind}[]", length)
        self.call(function, *arguments, length, output)
        return list(ffi.unpack(output, length))

    def text(self, function: CFunction, *arguments: object) -> str:
        capacity = self.count(function, *arguments, 0, ffi.NULL) + 1
        buffer = ffi.new("char[]", capacity)
        self.call(function, *arguments, capacity, buffer, ffi.NULL)
        return str(ffi.string(buffer), "utf-8")

    def fraction(self, function: CFunction, *arguments: object) -> Fraction:
        output = Rational()
        self.call(function, *arguments, output)
        return output.read()

    def vector(self, function: CFunction, *arguments: object) -> Vector:
        output = Vector()
        self.call(function, *arguments, output)
        return output

    def bounds(self, function: CFunction, *arguments: object) -> Bounds:
        output = BoundsOutput()
        self.call(function, *arguments, *output.arguments)
        return output.read()

    def tags(self, function: CFunction, count: int) -> list[int | None]:
        tags, has_tags = ffi.new("uint64_t[]", count), ffi.new("int32_t[]", count)
        self.call(function, 0, count, tags, has_tags)
        return [tag if has_tag else None for tag, has_tag in zip(tags, has_tags, strict=True)]
