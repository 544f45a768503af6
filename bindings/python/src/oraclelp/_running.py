"""A call of the library that may take long and call back: its callbacks, their exceptions, and what they are lent."""

import atexit
import ctypes
import threading
import time
from collections.abc import Callable, Mapping
from types import TracebackType
from typing import Any

from ._caller import Caller
from ._ctrl_c import interruptibly
from ._errors import StateError, error_of
from ._native import ffi, lib
from ._ownership import CFunction, Pointer, unwrapped

# A callback's `user` is no address but a number, made of its handle's serial and its slot, so it cannot dangle.
_SLOTS = 64
# How long the end of the program waits for callbacks on daemon threads.
_EXIT_GRACE_SECONDS = 2.0
# More than the frames from the start of a call to where a callback's exception is held.
_FRAMES_TO_HOLD = 12

_RUNNING: dict[int, "Run"] = {}
_exiting_thread: int | None = None


def user_of(serial: int, slot: int) -> Pointer:
    return ffi.cast("void *", serial * _SLOTS + slot)


def _descend(frames: int) -> None:
    """Raises `RecursionError` now, if a callback would have no room to hold its own."""
    if frames:
        _descend(frames - 1)


class Loan(Caller):
    """A handle that the library lends to one call of a callback. Python code can keep it, so it knows its end."""

    def __init__(self, pointer: Pointer, message_of: CFunction) -> None:
        self._pointer = pointer
        self._message_of = message_of
        # The end waits for a call that another thread is making.
        self._lock = threading.RLock()

    @property
    def has_ended(self) -> bool:
        return self._pointer is None

    def check(self) -> None:
        if self._pointer is None:
            raise StateError("this object ended with its callback; copy what you need before that, as by list(x)")

    def attempt(self, function: CFunction, *arguments: object, tolerated: int = 0) -> int:
        """Gives what the function returns, unless that is an error other than `tolerated`."""
        with self._lock:
            self.check()
            code: int = function(self._pointer, *unwrapped(arguments))
            if code < 0 and code != tolerated:
                raise error_of(code, self._message_of(self._pointer))
            return code

    def call(self, function: CFunction, *arguments: object) -> None:
        self.attempt(function, *arguments)

    def end(self) -> None:
        self._pointer = None
        with self._lock:
            pass


class Concurrent:
    """A callback that several threads may call at once."""


class Run:
    """One call in progress on a handle."""

    def __init__(
        self, callbacks: Mapping[int, Any], interrupt: Callable[[], object], clear_interrupt: Callable[[], object]
    ) -> None:
        self.callbacks = callbacks
        self.thread = threading.get_ident()
        self.error: BaseException | None = None
        # The threads of a search take turns at Python functions, so those need not be safe for threads.
        self.turn = threading.RLock()
        # By the thread of the callback that has them.
        self._loans: dict[int, list[Loan]] = {}
        self._interrupt, self._clear_interrupt = interrupt, clear_interrupt
        self._was_interrupted = False

    def interrupt(self) -> None:
        """Ends this call, and no later one."""
        self._was_interrupted = True
        self._interrupt()

    def hold(self, error: BaseException) -> None:
        """Keeps an exception that cannot pass through C, and ends the call."""
        if self.error is None:
            self.error = error
        self.interrupt()

    def lend(self, pointer: Pointer, message_of: CFunction) -> Loan:
        loan = Loan(pointer, message_of)
        self._loans.setdefault(threading.get_ident(), []).append(loan)
        return loan

    def end_loans(self) -> None:
        for loan in self._loans.get(thread := threading.get_ident(), ()):
            loan.end()
        self._loans.pop(thread, None)

    def execute(self, serial: int, call: Callable[[], int]) -> int:
        """Gives the call's code, or raises the first exception of its callbacks."""
        _descend(_FRAMES_TO_HOLD)
        try:
            _RUNNING[serial] = self
            if _exiting_thread not in (None, self.thread):
                raise SystemExit
            code = interruptibly(call, self.interrupt)
        finally:
            _RUNNING.pop(serial, None)
            self.end_loans()
            if self._was_interrupted:
                self._clear_interrupt()
        if self.error is not None:
            try:
                raise self.error
            finally:
                self.error = None  # The traceback holds this object.
        return code


def callback(kind: str, body: Callable[..., int | None], *, returns: bool = True) -> Pointer:
    """The C function of the type `kind` that calls `body(run, function, *arguments)`, for every handle and for good.

    `function` is the Python callback in the slot that `user` names. Once one has raised, all answer `OLP_STOP`.
    """
    stop = lib.OLP_STOP if returns else None

    def find(user: Pointer) -> tuple[Run | None, int]:
        serial, slot = divmod(int(ffi.cast("uintptr_t", user)), _SLOTS)
        return _RUNNING.get(serial), slot

    def enter(user: Pointer, *arguments: Pointer) -> int | None:
        run, slot = find(user)
        if run is None or run.error is not None:
            return stop
        try:
            if isinstance(function := run.callbacks[slot], Concurrent):
                return body(run, function, *arguments)
            with run.turn:
                return body(run, function, *arguments) if run.error is None else stop
        except BaseException as error:
            run.hold(error)
            return stop
        finally:
            run.end_loans()

    def escaped(_kind: object, error: BaseException, traceback: TracebackType | None) -> None:
        """A Ctrl-C that came while the library ran is raised on entry to `enter`, before any `try`."""
        if traceback and (run := find(traceback.tb_frame.f_locals["user"])[0]):
            run.end_loans()
            run.hold(error.with_traceback(traceback))

    return ffi.callback(kind, enter, error=stop, onerror=escaped)


@atexit.register
def _end_calls_of_other_threads() -> None:
    """Python ends a daemon thread by unwinding it, which aborts the process if the library is on its stack."""
    global _exiting_thread
    _exiting_thread = threading.get_ident()
    living = {thread.ident for thread in threading.enumerate()} - {_exiting_thread}
    runs = {serial: run for serial, run in _RUNNING.copy().items() if run.callbacks and run.thread in living}
    for run in runs.values():
        run.hold(SystemExit())
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(run.thread), ctypes.py_object(SystemExit))
    deadline = time.monotonic() + _EXIT_GRACE_SECONDS
    while any(serial in _RUNNING for serial in runs) and time.monotonic() < deadline:
        time.sleep(0.001)
