"""The search: exact branch-and-cut on a copy of a solver."""

import dataclasses
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NoReturn, Protocol

from . import _settings, _words
from ._arrays import number
from ._enums import Status, StopReason, reason_of, status_of
from ._errors import InvalidValueError, error_of, wrong_type
from ._handle import Handle, HandleType
from ._matrices import Coefficients, line
from ._model import Model
from ._native import ffi, lib
from ._oracles import ENTRY_POINTS, Slot
from ._ownership import CFunction, Owned
from ._rationals import Number, fraction
from ._resource import Resource
from ._search_result import SearchResult, SearchWarning, progress_of, result_of
from ._settings import OptionValue
from ._steering import (
    SEARCH_ENTRY_POINTS,
    Brancher,
    Heuristic,
    ProgressWatcher,
    SearchProgress,
    SolutionListener,
    SolutionWatcher,
)
from ._words import FilePath, encoded_path

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ._solver import Solver

# The callbacks that work on nodes, which every thread and worker needs, in the order of the C call for a thread.
NODE_SLOTS = Slot.ORACLE, Slot.FLOAT_ORACLE, Slot.BRANCH, Slot.HEURISTIC
_ENTRY_POINTS = ENTRY_POINTS | SEARCH_ENTRY_POINTS


class DaskClient(Protocol):
    """A `dask.distributed.Client`."""

    def get_executor(self) -> Any: ...


class _Bytes(Owned):
    """Bytes that a call gives."""

    __slots__ = ()

    def __init__(self) -> None:
        super().__init__("bytes", lib.olp_bytes_new(), lib.olp_bytes_free)

    def read(self) -> bytes:
        pointer, size = self.pointer, ffi.new("int64_t *")
        lib.olp_bytes_size(pointer, size)
        content = ffi.new("char[]", size[0])
        if code := lib.olp_bytes_copy(pointer, size[0], content):
            raise error_of(code, lib.olp_bytes_error(pointer))
        return bytes(ffi.buffer(content))


def _sized(content: object, name: str) -> tuple[int, bytes]:
    if not isinstance(content, (bytes, bytearray, memoryview)):
        raise wrong_type(name, "bytes", content)
    data = bytes(content)
    return len(data), data


class Search(Resource):
    """Finds the best point of a model whose marked columns are integers, and can go on after any stop.

    It has a copy of the solver: its model, pool, cutoff, basis, options, oracles and log. Keywords set options.
    """

    def __init__(self, solver: "Solver", **options: OptionValue) -> None:
        if not isinstance(solver, Model):
            raise wrong_type("solver", "a Solver", solver)
        with solver._handle.held():
            self._source, log = solver.copy(), solver._handle.callbacks.get(Slot.LOG)
        interrupts = lib.olp_search_interrupt, lib.olp_search_clear_interrupt
        kind = HandleType("search", lib.olp_search_free, lib.olp_search_error, *interrupts)
        self._handle: Handle = self._source._handle.heir(kind, "olp_search *", lib.olp_search_new)
        self._checkpoint: FilePath | None = None
        self._objective_step: Number | None = None
        # What the library does not know of runs on an executor.
        self._ending: dict[str, Any] = {}
        self._own_warnings: list[str] = []
        self._is_interrupted = False
        self._told_warnings: set[str] = set()
        self.set_log(log)
        for name, value in options.items():
            self.set_option(name, value)

    def __repr__(self) -> str:
        try:
            return f"<{type(self).__name__}: {self.status}, {self.progress()}>"
        except RuntimeError:
            return f"<{type(self).__name__}: {'closed' if self.closed else 'busy'}>"

    def copy(self) -> NoReturn:
        raise TypeError("a Search cannot be copied; write a checkpoint, and resume another from it")

    def interrupt(self) -> None:
        """Ends the present run as stopped, or the next one if there is none. Any thread or callback may call it."""
        self._is_interrupted = True
        super().interrupt()

    def clear_interrupt(self) -> None:
        self._is_interrupted = False
        super().clear_interrupt()

    def close(self) -> None:
        self._is_interrupted = True
        super().close()
        self._source.close()

    def set_option(self, name: str, value: OptionValue) -> None:
        """None removes a limit. The limits hold for each run anew."""
        _settings.set_option(self._handle, lib.olp_search_set_option, name, value)

    def get_option(self, name: str) -> OptionValue:
        return _settings.get_option(self._handle, lib.olp_search_get_option, name)

    @property
    def options(self) -> Mapping[str, OptionValue]:
        """All options, to be read."""
        return _settings.options(self._handle, lib.olp_search_get_option)

    def _set(self, setter: CFunction, slot: Slot, function: object, name: str) -> None:
        self._handle.set_callback(setter, slot, _ENTRY_POINTS[slot], function, name)

    def set_branch(self, branch: Brancher | None) -> None:
        """Sets the function that splits each node with a fractional point, or leaves that to the library by None."""
        self._set(lib.olp_search_set_branch, Slot.BRANCH, branch, "branch")

    def set_heuristic(self, heuristic: Heuristic | None) -> None:
        """Sets the function that may give a point at each node that is branched on. The point is checked."""
        self._set(lib.olp_search_set_heuristic, Slot.HEURISTIC, heuristic, "heuristic")

    def set_on_solution(self, on_solution: SolutionWatcher | None) -> None:
        """Sets the function that is shown each checked solution that beats all before it, and its objective value."""
        listener = SolutionListener(on_solution, self._source.column_count) if callable(on_solution) else on_solution
        self._set(lib.olp_search_set_on_solution, Slot.ON_SOLUTION, listener, "on_solution")

    def set_progress(self, progress: ProgressWatcher | None) -> None:
        """Sets the function that is told of progress. It returns `Verdict.STOP` to stop, and None to go on."""
        self._set(lib.olp_search_set_progress, Slot.PROGRESS, progress, "progress")

    def set_log(self, log: Callable[[str], object] | None) -> None:
        """Sets the receiver of log lines, such as `print`."""
        self._set(lib.olp_search_set_log, Slot.LOG, log, "log")

    def add_start(self, point: Coefficients) -> None:
        """Gives the next run a solution to start with. An infeasible one gets a warning, and is repaired if it can."""
        with self._handle.held():
            count = self._handle.count(lib.olp_search_column_count)
            self._handle.call(lib.olp_search_add_start, *line(point, "start", count))

    def set_objective_step(self, step: Number) -> None:
        """States, on trust, that the values of all solutions differ from the objective's constant by its multiples."""
        self._handle.call(lib.olp_search_set_objective_step, number(step, "step"))
        self._objective_step = fraction(step, "step")

    def set_checkpoint(self, path: FilePath | None) -> None:
        """Names the file that a run writes when it begins, every `checkpoint_seconds`, and when it ends."""
        self._handle.call(lib.olp_search_set_checkpoint, ffi.NULL if path is None else encoded_path(path))
        self._checkpoint = path

    def _equip_threads(self) -> None:
        """All threads get the same functions, which take turns."""
        handle, count = self._handle, int(self.get_option("threads") or 1)
        handle.call(lib.olp_search_clear_thread_callbacks)
        pairs = [(_ENTRY_POINTS[s] if s in handle.callbacks else ffi.NULL, handle.user(s)) for s in NODE_SLOTS]
        for thread in range(1, count + 1) if count > 1 else ():
            handle.call(lib.olp_search_set_thread_callbacks, thread, *(part for pair in pairs for part in pair))

    def _run_here(self) -> None:
        with self._handle.held():
            self._equip_threads()
        self._drive(lib.olp_search_run, ffi.NULL)

    def _drive(self, function: CFunction, *arguments: object) -> None:
        """Makes a call that may call back, and that may answer an interrupt."""
        self._ending = {}
        if self._handle.run(function, *arguments, then=self._last_reason) == StopReason.INTERRUPT:
            self._is_interrupted = False

    def _last_reason(self) -> StopReason | None:
        """Why the last run, search of a subtree or merge stopped."""
        return reason_of(self._handle.code(lib.olp_search_reason))

    def _warn(self, texts: Iterable[str]) -> None:
        for text in texts:
            if text not in self._told_warnings:
                self._told_warnings.add(text)
                warnings.warn(text, SearchWarning, stacklevel=3)

    def run(self, executor: "Executor | DaskClient | None" = None, *, workers: int | None = None) -> SearchResult:
        """Searches until the outcome is proven or a limit is reached. After an exception, what was proven is kept.

        With an executor, its workers search the subtrees. `workers` says how many it has, if it does not tell.
        """
        if executor is None and workers is not None:
            raise InvalidValueError("workers is given without an executor; for threads, set the option threads")
        with self._handle.reserved():
            if executor is None:
                self._run_here()
            else:
                from ._coordinator import Coordinator  # It builds on this module, and most programs never need it.

                Coordinator(self, executor, workers).run()
            result = self.result()
        self._warn(result.warnings)
        return result

    @property
    def status(self) -> Status:
        """It is stopped while nodes are open."""
        return status_of(self._handle.code(lib.olp_search_status))

    def progress(self) -> SearchProgress:
        with self._handle.held():
            return progress_of(self._handle)

    def result(self) -> SearchResult:
        """All that is proven so far, also after Ctrl-C or an exception."""
        with self._handle.held():
            known = result_of(self._handle)
            return dataclasses.replace(known, **self._ending, warnings=known.warnings + self._own_warnings)

    @property
    def has_proof_steps(self) -> bool:
        """Whether the steps so far have been kept, as the option `record_proof` asks."""
        return bool(self._handle.code(lib.olp_search_has_proof_steps))

    def write_proof(self, path: FilePath) -> None:
        """Writes one VIPR certificate: of the optimum, of infeasibility, or of the bound. It needs `record_proof`."""
        self._handle.call(lib.olp_search_write_proof, encoded_path(path))

    def write_checkpoint(self, path: FilePath) -> None:
        """Writes all that the search knows, with the steps of its proof."""
        self._handle.call(lib.olp_search_write_checkpoint, encoded_path(path))

    def resume(self, path: FilePath) -> None:
        """Replaces all that the search knows by a checkpoint of the same model and cutoff."""
        self._handle.call(lib.olp_search_resume, encoded_path(path))
        self._ending = {}

    def take_subtree(self, nodes: int, ways: int = 1) -> bytes | None:
        """Takes out up to about one in `ways` of the open nodes, with a budget of `nodes`. None if no node is here."""
        subtree, counts = _Bytes(), (_words.integer(nodes, "nodes"), _words.integer(ways, "ways"))
        self._handle.call(lib.olp_search_take_subtree, *counts, subtree)
        return subtree.read() or None

    def search_subtree(self, subtree: bytes) -> bytes:
        """Searches a subtree of any search of the same model, and gives the result for `merge`."""
        self._drive(lib.olp_search_subtree, *_sized(subtree, "subtree"), result := _Bytes())
        return result.read()

    def merge(self, result: bytes) -> bool:
        """Checks a result's solution, and takes it in. False if it has come before, or its subtree was recalled.

        It is also False if the check was stopped, which `result().stop_reason` tells. It can then be merged later.
        """
        self._drive(lib.olp_search_merge, *_sized(result, "result"), was_merged := ffi.new("int32_t *"))
        return bool(was_merged[0])

    def recall_subtrees(self) -> None:
        """Opens the nodes of all subtrees that are out again, as is needed when one is lost."""
        self._handle.call(lib.olp_search_recall_subtrees)
