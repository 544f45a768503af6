"""The exceptions, and which of them stands for each code of the library."""

import re

from ._native import ffi, lib


class Error(Exception):
    """The base of the package's exceptions. Those for bad input are Python's usual ones as well."""


class InvalidValueError(Error, ValueError):
    """An argument has a wrong shape or value, or is past one of the library's limits."""


class StoredDataError(InvalidValueError):
    """A search's checkpoint, subtree or result is damaged, newer or for another model, or has a false solution."""


class InvalidIndexError(Error, IndexError):
    """The number of a column or a row is out of range, or repeated."""


class StateError(Error, RuntimeError):
    """The object is closed, busy, or has not got what was asked for."""


class OracleError(Error, RuntimeError):
    """An oracle broke its contract."""


class FileFormatError(Error, ValueError):
    """A file is malformed."""


class NotProvenError(Error):
    """A certificate is well formed, and does not prove its claim."""


class InternalError(Error, RuntimeError):
    """A fault in the library was caught before it could become a wrong answer."""


_KINDS: dict[int, type[Exception]] = {
    lib.OLP_ERROR_ARGUMENT: InvalidValueError,
    lib.OLP_ERROR_NUMBER: InvalidValueError,
    lib.OLP_ERROR_TOO_LARGE: InvalidValueError,
    lib.OLP_ERROR_STORED_DATA: StoredDataError,
    lib.OLP_ERROR_INDEX: InvalidIndexError,
    lib.OLP_ERROR_STATE: StateError,
    lib.OLP_ERROR_ORACLE: OracleError,
    lib.OLP_ERROR_CALLBACK: OracleError,
    lib.OLP_ERROR_FILE: FileFormatError,
    lib.OLP_ERROR_IO: OSError,
    lib.OLP_ERROR_NOT_PROVEN: NotProvenError,
    lib.OLP_ERROR_MEMORY: MemoryError,
}


def text_at(pointer: object) -> str:
    return str(ffi.string(pointer), "utf-8", "replace")


def error_of(code: int, message: object = None) -> Exception:
    """The exception for a call that failed. `message` is the C text on its handle, if it has one."""
    text = (text_at(message) if message else "") or text_at(lib.olp_code_name(code))
    if code == lib.OLP_ERROR_IO and (cause := re.fullmatch(r"(.*) \(os error (\d+)\)", text, re.S)):
        return OSError(int(cause[2]), cause[1])  # With a number, it becomes FileNotFoundError or the like.
    return _KINDS.get(code, InternalError)(text)


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")
