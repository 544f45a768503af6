"""A C handle that Python owns: its calls, its lock and its callbacks."""

import itertools
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ._caller import Caller
from ._errors import StateError, error_of, wrong_type
from ._native import ffi
from ._ownership import CFunction, Owned, Pointer, unwrapped
from ._running import Run, user_of

_Answer = TypeVar("_Answer")
_serials = itertools.count(1)


class HandleType(NamedTuple):
    """The functions that a type of handle has."""

    name: str
    free: CFunction
    message_of: CFunction
    interrupt: CFunction = None
    clear_interrupt: CFunction = None


class Handle(Caller):
    """Threads take turns at short calls. During a `run`, those of other threads are refused."""

    def __init__(self, type: HandleType, pointer: Pointer, serial: int | None = None) -> None:
        self._owned = Owned(type.name, pointer, type.free)
        self._type = type
        self._serial = serial or next(_serials)
        self._lock = threading.RLock()
        self._running_thread: int | None = None
        self._reserving_thread: int | None = None
        # The Python functions that C calls back, and the flags with which they were set, by slot.
        self.callbacks: dict[int, Any] = {}
        self.flags: dict[int, tuple[int, ...]] = {}
        # What an interrupt ends in place of the next call, while there is any.
        self.delegates: list[Callable[[], None]] = []

    def held(self) -> AbstractContextManager[object]:
        """The lock, under which several calls see one state. Do not `run` under it, or other threads would wait."""
        return self._lock

    def _pointer(self) -> Pointer:
        allowed = None, threading.get_ident()
        if self._running_thread not in allowed or self._reserving_thread not in allowed:
            raise StateError(f"the {self._type.name} is busy: another thread is solving it")
        return self._owned.pointer

    @contextmanager
    def reserved(self) -> Iterator[None]:
        """Refuses the calls of other threads, as a `run` does, for work that takes many calls."""
        is_own = False
        try:
            with self._lock:
                self._pointer()
                if self._reserving_thread is not None or self._running_thread is not None:
                    raise StateError(f"the {self._type.name} is busy: this call came from one of its own callbacks")
                is_own, self._reserving_thread = True, threading.get_ident()
            yield
        finally:
            if is_own:
                self._reserving_thread = None

    def user(self, slot: int) -> Pointer:
        """What C must pass to the callback in a slot."""
        return user_of(self._serial, slot)

    def call(self, function: CFunction, *arguments: object) -> None:
        with self._lock:
            pointer = self._pointer()
            if code := function(pointer, *unwrapped(arguments)):
                raise error_of(code, self._type.message_of(pointer))

    def run(self, function: CFunction, *arguments: object, then: Callable[[], _Answer]) -> _Answer:
        """Makes a call that may call back, and that Ctrl-C ends. `then` reads the answer before other threads come."""
        if self._running_thread == (thread := threading.get_ident()):
            raise StateError(f"the {self._type.name} is busy: this call came from one of its own callbacks")
        try:
            with self._lock:
                pointer = self._pointer()
                self._running_thread = thread
            interrupts = partial(self._type.interrupt, pointer), partial(self._type.clear_interrupt, pointer)
            call = partial(function, pointer, *unwrapped(arguments))
            if code := Run(self.callbacks.copy(), *interrupts).execute(self._serial, call):
                raise error_of(code, self._type.message_of(pointer))
            return then()
        finally:
            if self._running_thread == thread:
                self._running_thread = None

    def set_callback(
        self, setter: CFunction, slot: int, entry: Pointer, function: object, name: str, *flags: int
    ) -> None:
        """Puts a function into a slot, or empties that for None. C calls `entry`, which `callback` has made."""
        if function is not None and not callable(function):
            raise wrong_type(name, "callable or None", function)
        with self.held():
            self.call(setter, ffi.NULL if function is None else entry, self.user(slot), *flags)
            self.flags[slot] = flags
            if function is None:
                self.callbacks.pop(slot, None)
            else:
                self.callbacks[slot] = function

    def fork(self, function: CFunction, slots: Iterable[int] = ()) -> "Handle":
        """The handle that `function` gives. It takes a `user` for each slot, whose callbacks the copy shares."""
        serial, slots = next(_serials), list(slots)
        with self.held():
            kind = ffi.typeof(self._owned.pointer).cname
            copy = Handle(self._type, self.get(kind, function, *(user_of(serial, slot) for slot in slots)), serial)
            copy.callbacks = {slot: self.callbacks[slot] for slot in slots if slot in self.callbacks}
            copy.flags = self.flags.copy()
        return copy

    def heir(self, type: HandleType, kind: str, function: CFunction) -> "Handle":
        """The handle that `function` gives, which has this one's callbacks. This one must not `run` from now on."""
        with self.held():
            heir = Handle(type, self.get(kind, function), self._serial)
            heir.callbacks, heir.flags = self.callbacks.copy(), self.flags.copy()
        return heir

    def interrupt(self) -> None:
        if delegates := self.delegates.copy():
            for interrupt in delegates:
                interrupt()
        elif (pointer := self._owned.peek()) is not None:
            self._type.interrupt(pointer)

    def clear_interrupt(self) -> None:
        if (pointer := self._owned.peek()) is not None:
            self._type.clear_interrupt(pointer)

    @property
    def closed(self) -> bool:
        return self._owned.peek() is None

    def close(self) -> None:
        """Ends a call in progress. The handle is freed when that has returned."""
        self.interrupt()
        self._owned.close()
        self.callbacks = {}
