"""Integers, text and paths on their way to C. cffi would cut a fraction short, and C would end text at a zero."""

import numbers
import operator
import os
from typing import Any

from ._errors import InvalidIndexError, InvalidValueError, wrong_type

FilePath = str | os.PathLike[str]


def _whole(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise wrong_type(name, "an integer", value) from None


def _shown(value: int) -> str:
    return str(value) if value.bit_length() <= 128 else f"a number of {value.bit_length()} bits"


def integer(value: object, name: str) -> int:
    """A count or a limit."""
    if not 0 <= (whole := _whole(value, name)) < 2**63:
        raise InvalidValueError(f"{name} is {_shown(whole)}, and must be from 0 to 2**63 - 1")
    return whole


def index(value: object, name: str, limit: int = 2**31) -> int:
    """The number of a column or a row, or with a wider limit an id."""
    if isinstance(value, bool):
        raise wrong_type(name, "an integer", value)
    if not 0 <= (whole := _whole(value, name)) < limit:
        raise InvalidIndexError(f"{name} is {_shown(whole)}, which is out of range")
    return whole


def tag(value: object, name: str = "tag") -> int:
    if not 0 <= (whole := _whole(value, name)) < 2**64:
        raise InvalidValueError(f"{name} is {_shown(whole)}, and must be from 0 to 2**64 - 1")
    return whole


def real(value: Any, name: str) -> float:
    if not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    return float(value)


def encoded(value: object, name: str) -> bytes:
    if not isinstance(value, str):
        raise wrong_type(name, "a string", value)
    if "\0" in value:
        raise InvalidValueError(f"{name} holds a zero character")
    try:
        return value.encode()
    except UnicodeEncodeError:
        raise InvalidValueError(f"{name} is not valid Unicode") from None


def encoded_path(path: object, name: str = "path") -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise wrong_type(name, "a string or a path", path)
    return encoded(os.fsdecode(path), name)
