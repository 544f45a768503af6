"""A separation oracle in a shared library, which each process loads for itself."""

import ctypes
import os
import weakref
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import InvalidValueError, OracleError, wrong_type
from ._native import ffi
from ._ownership import Pointer
from ._running import Concurrent
from ._words import FilePath, encoded, encoded_path


@dataclass(frozen=True)
class LibraryOracle:
    """The C function `name`, an `olp_oracle_fn`, in the shared library at `path`.

    Its `user` is what `void *NAME_new(int64_t length, const char *data)` makes of `data`, and `NAME_free` takes that
    back. Each `user` serves one thread at a time. Without `NAME_new` it is NULL.
    """

    path: FilePath
    name: str
    data: bytes = b""


def _free_all(free: Any, users: list[Pointer]) -> None:
    while users:
        free(users.pop())


class LoadedOracle(Concurrent):
    """The functions of a `LibraryOracle` in this process, with the `user`s that no thread is using."""

    def __init__(self, oracle: LibraryOracle) -> None:
        if not isinstance(oracle.data, bytes):
            raise wrong_type("data", "bytes", oracle.data)
        encoded(oracle.name, "name")
        path = os.fsdecode(encoded_path(oracle.path))
        # A bare name is for the system's loader to find. Any other must not depend on a worker's folder.
        path = os.path.abspath(path) if os.path.dirname(path) or os.path.isfile(path) else path
        self._oracle = LibraryOracle(path, oracle.name, oracle.data)
        # The library's calls of `olp_` functions must reach the copy that made the handles, whatever it is linked with.
        for own in (Path(__file__).parent / "_native").glob("*_native.*"):
            ctypes.CDLL(str(own), ctypes.RTLD_GLOBAL)
        library = ctypes.CDLL(path)

        def function(ending: str, kind: str) -> Any:
            found = getattr(library, oracle.name + ending, None)
            return found and ffi.cast(kind, ctypes.cast(found, ctypes.c_void_p).value)

        self._separate = function("", "olp_oracle_fn")
        self._new = function("_new", "void *(*)(int64_t, const char *)")
        if not self._separate or (oracle.data and not self._new):
            missing = f"{oracle.name}_new, which must take the data" if self._separate else oracle.name
            raise InvalidValueError(f'{path} has no function {missing}; in C++, declare it extern "C"')
        self._idle = [self._make_user()]
        if self._new and (free := function("_free", "void (*)(void *)")):
            weakref.finalize(self, _free_all, free, self._idle).atexit = False

    def _make_user(self) -> Pointer:
        if not self._new:
            return ffi.NULL
        if not (user := self._new(len(self._oracle.data), self._oracle.data)):
            raise OracleError(f"{self._oracle.name}_new in {self._oracle.path} gave NULL")
        return user

    def __call__(self, query: Pointer, cuts: Pointer) -> int:
        try:
            user = self._idle.pop()
        except IndexError:
            user = self._make_user()
        try:
            return int(self._separate(user, query, cuts))
        finally:
            self._idle.append(user)

    def __reduce__(self) -> tuple[type, tuple[LibraryOracle]]:
        return type(self), (self._oracle,)
