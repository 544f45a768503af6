"""What a solver and a conic system have in common: a handle that can be interrupted, copied and closed."""

import copy
from abc import ABC, abstractmethod
from typing import Any, NoReturn, TypeVar

from ._handle import Handle

_Self = TypeVar("_Self", bound="Resource")


class Resource(ABC):
    """Its memory is freed by `close`, at the end of a `with` block, or with its last reference."""

    _handle: Handle

    def _with_handle(self: _Self, handle: Handle) -> _Self:
        made = object.__new__(type(self))
        made.__dict__.update(self.__dict__, _handle=handle)
        return made

    @abstractmethod
    def copy(self: _Self) -> _Self:
        """An independent copy that calls the same oracles."""

    def __copy__(self: _Self) -> _Self:
        return self.copy()

    def __deepcopy__(self: _Self, memo: dict[int, Any]) -> _Self:
        made = memo[id(self)] = self.copy()
        made._handle.callbacks = copy.deepcopy(made._handle.callbacks, memo)
        made.__dict__.update(copy.deepcopy({k: v for k, v in self.__dict__.items() if k != "_handle"}, memo))
        return made

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} lives in this process, and cannot be pickled; its answers can")

    def interrupt(self) -> None:
        """Ends the running solve as stopped, or the next one if none is running. Any thread may call it."""
        self._handle.interrupt()

    def clear_interrupt(self) -> None:
        """Withdraws an interrupt that no solve has answered."""
        self._handle.clear_interrupt()

    @property
    def closed(self) -> bool:
        return self._handle.closed

    def close(self) -> None:
        """Ends a running solve, and frees the memory. Later calls raise `StateError`. Answers stay readable."""
        self._handle.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()
