"""Options and statistics, which go by name. The library knows the names."""

import math
import numbers
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from types import MappingProxyType

from ._errors import InvalidValueError, error_of, text_at, wrong_type
from ._handle import Handle
from ._native import ffi, lib
from ._ownership import CFunction
from ._rationals import to_text
from ._words import encoded

OptionValue = str | bool | int | float | None
_LONGEST_NAME = 256


def _names(count: int, name_at: CFunction) -> tuple[str, ...]:
    buffer, names = ffi.new("char[]", _LONGEST_NAME), []
    for place in range(count):
        if code := name_at(place, _LONGEST_NAME, buffer, ffi.NULL):
            raise error_of(code)
        names.append(text_at(buffer))
    return tuple(names)


@cache
def _option_names() -> tuple[str, ...]:
    return _names(lib.olp_option_count(), lib.olp_option_name)


@cache
def _statistic_names() -> tuple[str, ...]:
    return _names(lib.olp_statistic_count(), lib.olp_statistic_name)


def _spelled(value: object, name: str) -> str:
    if value is None or isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return str(value)
    if isinstance(value, numbers.Integral):
        return to_text(int(value))
    if not isinstance(value, numbers.Real):
        raise wrong_type(f"the option {name}", "a string, a bool, a number or None", value)
    real = float(value)
    return "none" if real == math.inf else str(int(real)) if real.is_integer() else repr(real)


def set_option(handle: Handle, setter: CFunction, name: str, value: object) -> None:
    key, text = encoded(name, "name"), encoded(_spelled(value, name), f"the option {name}")
    try:
        handle.call(setter, key, text)
    except InvalidValueError as error:
        raise InvalidValueError(str(error) if name in str(error) else f"the option {name}: {error}") from None


def get_option(handle: Handle, getter: CFunction, name: str) -> OptionValue:
    with handle.held():
        text = handle.text(getter, encoded(name, "name"))
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    words: dict[str, OptionValue] = {"none": None, "true": True, "false": False}
    return words.get(text, text)


def options(handle: Handle, getter: CFunction) -> Mapping[str, OptionValue]:
    with handle.held():
        return MappingProxyType({name: get_option(handle, getter, name) for name in _option_names()})


def statistics(handle: Handle, getter: CFunction) -> dict[str, float]:
    """Counts are integers."""
    with handle.held():
        values = {name: handle.get("double", getter, name.encode()) for name in _statistic_names()}
    return {name: x if name.endswith("seconds") or name.startswith("log2") else int(x) for name, x in values.items()}
