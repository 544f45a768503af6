"""Single numbers, to and from the library. Long ones go as limbs, so Python's limit on digits never applies."""

import math
import numbers
import operator
from array import array
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from ._errors import InvalidValueError, error_of, wrong_type
from ._native import ffi, lib
from ._ownership import Argument, CFunction, Owned, Pointer, scoped
from ._words import encoded, integer

# NumPy's scalars and other libraries' rationals are taken too. A float means its exact binary value.
Number = int | Fraction | float | Decimal | str
ZERO = Fraction(0)


class Rational(Argument):
    """A number of the library's, for the length of one operation."""

    __slots__ = ("pointer",)

    def __init__(self) -> None:
        self.pointer = scoped(lib.olp_rational_new(), lib.olp_rational_free)

    def call(self, function: CFunction, *arguments: object) -> None:
        if code := function(self.pointer, *arguments):
            raise error_of(code, lib.olp_rational_error(self.pointer))

    @classmethod
    def of(cls, numerator: int, denominator: int) -> "Rational":
        made, top, bottom = cls(), _limbs(abs(numerator)), _limbs(denominator)
        made.call(lib.olp_rational_set_limbs, numerator < 0, len(top), top, len(bottom), bottom)
        return made

    def read(self) -> Fraction:
        return read_rational(self.pointer)

    def text(self, function: CFunction, capacity: int, *arguments: object) -> str:
        buffer = ffi.new("char[]", capacity)
        self.call(function, *arguments, capacity, buffer, ffi.NULL)
        return str(ffi.string(buffer), "ascii")


def read_rational(pointer: Pointer) -> Fraction:
    words = ffi.new("int64_t[2]")
    if lib.olp_rational_to_int64(pointer, words, words + 1) == lib.OLP_OK:
        return Fraction(words[0], words[1])

    def call(function: CFunction, *arguments: object) -> None:
        if code := function(pointer, *arguments):
            raise error_of(code, lib.olp_rational_error(pointer))

    call(lib.olp_rational_sign, sign := ffi.new("int32_t *"))
    call(lib.olp_rational_bits, words)
    room = words[0] // 64 + 1
    top, bottom = ffi.new("uint64_t[]", room), ffi.new("uint64_t[]", room)
    call(lib.olp_rational_to_limbs, room, top, bottom, words, words + 1)
    return Fraction(sign[0] * _magnitude(top, words[0]), _magnitude(bottom, words[1]))


_IS_BIG_ENDIAN = array("H", [1]).tobytes()[0] == 0


def _limbs(magnitude: int) -> Pointer:
    limbs = array("Q", magnitude.to_bytes(8 * (magnitude.bit_length() // 64 + 1), "little"))
    if _IS_BIG_ENDIAN:
        limbs.byteswap()
    return ffi.from_buffer("uint64_t[]", limbs)


def _magnitude(pointer: Pointer, count: int) -> int:
    limbs = array("Q", ffi.buffer(pointer, 8 * count)[:])
    if _IS_BIG_ENDIAN:
        limbs.byteswap()
    return int.from_bytes(limbs.tobytes(), "little")


def is_number(value: object) -> bool:
    return isinstance(value, (int, float, Fraction, str, Decimal, numbers.Real))


def ratio(value: Any, name: str) -> tuple[int, int]:
    """The numerator and the denominator of a number. An infinity has the denominator 0."""
    if type(value) is int:
        return value, 1
    if type(value) is Fraction or isinstance(value, numbers.Rational):
        return operator.index(value.numerator), operator.index(value.denominator)
    if isinstance(value, (str, Decimal)):
        return _ratio_in_text(str(value), name)
    if not isinstance(value, numbers.Real) or not hasattr(value, "as_integer_ratio"):
        raise wrong_type(name, "a number", value)
    if value != value:
        raise InvalidValueError(f"{name} is NaN")
    if value in (math.inf, -math.inf):
        return (-1 if value < 0 else 1), 0
    numerator, denominator = value.as_integer_ratio()
    return int(numerator), int(denominator)


def _ratio_in_text(text: str, name: str) -> tuple[int, int]:
    if text.lower().lstrip("+-") in ("inf", "infinity") and text[1] not in "+-":
        return (-1 if text[0] == "-" else 1), 0
    number, data = Rational(), encoded(text, name)
    try:
        number.call(lib.olp_rational_set_text, data)
    except InvalidValueError as error:
        raise InvalidValueError(f"{name}: {error}") from None
    return number.read().as_integer_ratio()


def _finite_ratio(value: object, name: str) -> tuple[int, int]:
    numerator, denominator = ratio(value, name)
    if denominator == 0:
        raise InvalidValueError(f"{name} is infinite")
    return numerator, denominator


def fraction(value: object, name: str) -> Fraction:
    """The exact value of a finite number."""
    return Fraction(*_finite_ratio(value, name))


def to_text(value: Number) -> str:
    """The reduced fraction, as `str` writes it, but with no limit on its digits."""
    numerator, denominator = _finite_ratio(value, "value")
    capacity = (numerator.bit_length() + denominator.bit_length()) // 3 + 8
    return Rational.of(numerator, denominator).text(lib.olp_rational_to_text, capacity)


def to_decimal(value: Number, digits: int = 17) -> str:
    """The number rounded to so many significant digits."""
    number, digits = Rational.of(*_finite_ratio(value, "value")), integer(digits, "digits")
    length = ffi.new("int64_t *")
    number.call(lib.olp_rational_to_decimal, digits, 0, ffi.NULL, length)
    return number.text(lib.olp_rational_to_decimal, length[0] + 1, digits)


def to_float(value: Number, rounding: Literal["nearest", "down", "up"] = "nearest") -> float:
    """The number as a float. Rounded outwards, a bound stays true."""
    codes = {"nearest": lib.OLP_ROUND_NEAREST, "down": lib.OLP_ROUND_DOWN, "up": lib.OLP_ROUND_UP}
    if rounding not in codes:
        raise InvalidValueError(f"rounding is {rounding!r}, which is none of {', '.join(codes)}")
    rounded = ffi.new("double *")
    Rational.of(*_finite_ratio(value, "value")).call(lib.olp_rational_to_double, codes[rounding], rounded)
    return float(rounded[0])


class Vector(Owned):
    """A sparse vector of the library's, which a call fills. It becomes fractions only when it is read."""

    __slots__ = ()

    def __init__(self) -> None:
        super().__init__("vector", lib.olp_vector_new(), lib.olp_vector_free)

    def read(self) -> dict[int, Fraction]:
        return read_vector(self.pointer)

    def dense(self, length: int) -> list[Fraction]:
        return dense(self.read(), length)


def read_vector(pointer: Pointer) -> dict[int, Fraction]:
    word, value = ffi.new("int64_t *"), Rational()

    def check(code: int) -> None:
        if code:
            raise error_of(code, lib.olp_vector_error(pointer))

    check(lib.olp_vector_size(pointer, word))
    entries = {}
    for place in range(word[0]):
        check(lib.olp_vector_entry(pointer, place, word, value.pointer))
        entries[word[0]] = value.read()
    return entries


def dense(nonzeros: dict[int, Fraction], length: int) -> list[Fraction]:
    values = [ZERO] * length
    for index, value in nonzeros.items():
        values[index] = value
    return values
