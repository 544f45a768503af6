"""Lets Ctrl-C reach a call of the library on the main thread.

Python runs a signal's handler only between steps of the main thread, and that thread is in C. But it writes each signal
to its wakeup socket at once. A thread waits on that socket, and interrupts the call. Then the handler runs as usual.
The call stays on the caller's thread, and so do its callbacks.
"""

import os
import selectors
import signal
import socket
import sys
import threading
from collections.abc import Callable
from contextlib import suppress


class _Watcher:
    def __init__(self) -> None:
        self.reader, self.writer = socket.socketpair()
        self.reader.setblocking(False)
        self.writer.setblocking(False)
        self.lock = threading.RLock()
        # One for each call in progress. There are several if an oracle solves.
        self.interrupts: list[Callable[[], None]] = []
        # The socket that an event loop had set, which must still hear of every signal.
        self.displaced = -1
        try:
            threading.Thread(target=self._wait, name="oraclelp Ctrl-C", daemon=True).start()
        except RuntimeError:
            self.reader.close()
            self.writer.close()
            raise

    def _wait(self) -> None:
        selector = selectors.DefaultSelector()
        selector.register(self.reader, selectors.EVENT_READ)
        while True:
            selector.select()
            with self.lock:
                self._drain()

    def _drain(self) -> None:
        try:
            signals = self.reader.recv(4096)
        except BlockingIOError:
            return
        if self.displaced != -1:
            with suppress(OSError):
                os.write(self.displaced, signals)
        if signal.SIGINT in signals:
            for interrupt in self.interrupts:
                interrupt()

    def watch(self, call: Callable[[], int], interrupt: Callable[[], None]) -> int:
        depth, own = len(self.interrupts), self.writer.fileno()
        try:
            self.interrupts.append(interrupt)
            if depth == 0:
                displaced = signal.set_wakeup_fd(own, warn_on_full_buffer=False)
                self.displaced = -1 if displaced == own else displaced
            return call()
        finally:
            try:
                if depth == 0:
                    signal.set_wakeup_fd(self.displaced)
            finally:
                with self.lock:
                    try:
                        self._drain()  # A signal that came during this call must not end the next one.
                    finally:
                        del self.interrupts[depth:]
                        if depth == 0:
                            self.displaced = -1


_watcher: _Watcher | None = None


def _forget_watcher() -> None:
    """A forked child has no such thread, and its signals are not its parent's."""
    global _watcher
    if _watcher and _watcher.interrupts:
        with suppress(ValueError):
            signal.set_wakeup_fd(-1)
        _watcher.lock = threading.RLock()
    _watcher = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_watcher)


def interruptibly(call: Callable[[], int], interrupt: Callable[[], None]) -> int:
    """Makes the call, and on the main thread calls `interrupt` if Ctrl-C comes before it returns."""
    global _watcher
    if threading.get_ident() != threading.main_thread().ident or sys.is_finalizing():
        return call()
    if _watcher is None:
        with suppress(RuntimeError):  # No thread starts once the program is ending.
            _watcher = _Watcher()
    return _watcher.watch(call, interrupt) if _watcher else call()
