"""Who frees a C handle: the last reference to its pointer, and a call in progress holds one."""

import ctypes
import weakref
from typing import Any, NoReturn

from ._errors import StateError
from ._native import ffi, lib

Pointer = Any
CFunction = Any

# Pointers are kept here, and not by their owners. The collector finalises a cycle in any order, so a `__del__` could
# otherwise reach a pointer that has been freed. It empties the entry first, and runs no Python code to do so, in
# which a Ctrl-C would be lost.
_POINTERS: dict["weakref.ref[Owned]", Pointer] = {}

# These must outlast the interpreter's shutdown, in which finalisers and daemon threads still make calls.
for _immortal in (_POINTERS, ffi, lib):
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(_immortal))


def scoped(pointer: Pointer, free: CFunction) -> Pointer:
    """A new handle, to be freed with the last reference to the result. Only a local variable may keep that."""
    if not pointer:
        raise MemoryError
    return ffi.gc(pointer, free)


class Argument:
    """What a call passes to C as its `pointer`, and keeps alive until it returns."""

    __slots__ = ()
    pointer: Pointer


def unwrapped(arguments: tuple[object, ...]) -> list[Pointer]:
    return [argument.pointer if isinstance(argument, Argument) else argument for argument in arguments]


class Owned(Argument):
    """A handle that an object may keep."""

    __slots__ = ("__weakref__", "_key", "_name")

    def __init__(self, name: str, pointer: Pointer, free: CFunction) -> None:
        pointer = scoped(pointer, free)
        self._name = name
        self._key = weakref.ref(self, _POINTERS.pop)
        _POINTERS[self._key] = pointer

    def peek(self) -> Pointer | None:
        """The pointer, or None once it is closed."""
        return _POINTERS.get(self._key)

    @property
    def pointer(self) -> Pointer:
        if (pointer := _POINTERS.get(self._key)) is None:
            raise StateError(f"the {self._name} is closed")
        return pointer

    def close(self) -> None:
        if self._key in _POINTERS:
            _POINTERS[self._key] = None

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {self._name} lives in this process, and cannot be pickled")
