"""What travels between a search and the workers of its executor, and what a worker does."""

import hashlib
import pickle
import tempfile
import threading
import time
import traceback
import uuid
from collections import OrderedDict
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from . import _settings
from ._enums import StopReason
from ._errors import OracleError, StoredDataError
from ._native import lib
from ._oracles import Slot
from ._rationals import Number
from ._records import KnownRow, Row
from ._search import NODE_SLOTS, Search
from ._settings import OptionValue
from ._solver import Solver

# The jobs whose models a worker's process keeps. More lets more searches share a cluster, and holds more memory.
_KEPT_JOBS = 4
_NO_LIMIT_ON_BYTES = 2**63 - 1

# A worker's time, which a benchmark may measure in another way.
clock = time.perf_counter


def _pickled(value: object) -> bytes:
    """cloudpickle, which comes with Dask, also takes lambdas, closures and the functions of a notebook."""
    try:
        import cloudpickle
    except ImportError:
        return pickle.dumps(value)
    return bytes(cloudpickle.dumps(value))


def digest(content: bytes) -> bytes:
    return hashlib.blake2b(content, digest_size=16).digest()


def pickled_callbacks(search: Search) -> bytes:
    handle = search._handle
    try:
        return _pickled({s: (handle.callbacks[s], any(handle.flags[s])) for s in NODE_SLOTS if s in handle.callbacks})
    except Exception as error:
        advice = "make each a function of a module, or an object of a class there, or install cloudpickle"
        raise TypeError(f"the callbacks cannot be pickled for the workers: {error}; {advice}") from error


class Job(NamedTuple):
    """All that a worker needs to make a search of the same program."""

    model: bytes
    pool: list[KnownRow]
    cutoff: Fraction | None
    objective_step: Number | None
    options: dict[str, OptionValue]
    callbacks: bytes
    # No run meets the callbacks of another, whose state may have changed.
    run: uuid.UUID

    @staticmethod
    def pickled(search: Search, callbacks: bytes) -> bytes:
        source = search._source
        with tempfile.TemporaryDirectory() as folder:
            source.write(path := Path(folder, "model.mps.gz"), "free-mps")
            model = path.read_bytes()
        options = {**search.options, "threads": 1}
        job = Job(
            model, [*source.pool.values()], source.cutoff, search._objective_step, options, callbacks, uuid.uuid4()
        )
        return pickle.dumps(job)

    def make_search(self) -> Search:
        callbacks = pickle.loads(self.callbacks)
        with Solver() as solver:
            arguments = len(self.model), self.model, lib.OLP_FORMAT_FREE_MPS, 0, _NO_LIMIT_ON_BYTES
            solver._handle.call(lib.olp_read_model_bytes, *arguments)
            solver.cutoff = self.cutoff
            for row in self.pool:
                solver.pool.add(Row(row.coefficients, row.lower, row.upper, tag=row.tag))
            for slot, setter in ((Slot.ORACLE, solver.set_oracle), (Slot.FLOAT_ORACLE, solver.set_float_oracle)):
                oracle, rays = callbacks.get(slot, (None, False))
                setter(oracle, rays=rays)
            search = Search(solver, **self.options)
        search.set_branch(callbacks.get(Slot.BRANCH, [None])[0])
        search.set_heuristic(callbacks.get(Slot.HEURISTIC, [None])[0])
        if self.objective_step is not None:
            search.set_objective_step(self.objective_step)
        return search


class Task(NamedTuple):
    """A subtree, with what is left of the run's limits. A large job comes along only when a worker may lack it."""

    job_digest: bytes
    job: bytes | None
    subtree: bytes
    limits: dict[str, OptionValue]
    # Dask would take a repeated task for the one that it has already done.
    ticket: uuid.UUID


class Findings(NamedTuple):
    """A worker's answer when it has searched a subtree."""

    subtree_digest: bytes
    result: bytes
    stop_reason: StopReason | None
    seconds: float
    statistics: dict[str, float]


class UnknownJob(NamedTuple):
    """A worker's answer when it needs the job."""

    job_digest: bytes


class WorkerTraceback(Exception):
    """The cause of an exception from a worker, which shows where it was raised there."""


class Raised(NamedTuple):
    """A worker's answer when the caller's own code has failed, so that no retry can help."""

    pickled: bytes
    text: str

    @staticmethod
    def of(error: Exception) -> "Raised":
        text = "".join(traceback.format_exception(error))
        with suppress(Exception):
            return Raised(_pickled(error), text)
        return Raised(b"", text)

    def exception(self) -> Exception:
        error: object = None
        with suppress(Exception):
            error = pickle.loads(self.pickled)
        if not isinstance(error, Exception):
            error = OracleError(f"an exception on a worker cannot be pickled: {self.text.splitlines()[-1]}")
        error.__cause__ = WorkerTraceback(f"\n{self.text}")
        return error


class _Shelf:
    """The jobs that this process has met last, each with the searches that no thread is using."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs: OrderedDict[bytes, tuple[Job, list[Search]]] = OrderedDict()

    def find(self, task: Task) -> tuple[Job, list[Search]] | None:
        with self._lock:
            if task.job_digest not in self._jobs:
                if task.job is None:
                    return None
                if digest(task.job) != task.job_digest:
                    raise StoredDataError("the job is refused: it is altered")
                self._jobs[task.job_digest] = pickle.loads(task.job), []
            self._jobs.move_to_end(task.job_digest)
            if len(self._jobs) > _KEPT_JOBS:
                self._jobs.popitem(last=False)
            return self._jobs[task.job_digest]


_shelf = _Shelf()


def search_subtree(task: Task) -> Findings | UnknownJob | Raised:
    """The function that an executor is given. An exception that leaves it is a fault of the way here."""
    if (known := _shelf.find(task)) is None:
        return UnknownJob(task.job_digest)
    job, idle = known
    try:
        search = _take(idle) or job.make_search()
        for name, value in task.limits.items():
            search.set_option(name, value)
        start = clock()
        result = search.search_subtree(task.subtree)
        seconds, statistics = clock() - start, _settings.statistics(search._handle, lib.olp_search_get_statistic)
    except StoredDataError:
        raise
    except Exception as error:
        return Raised.of(error)
    findings = Findings(digest(task.subtree), result, search._last_reason(), seconds, statistics)
    idle.append(search)
    return findings


def _take(idle: list[Search]) -> Search | None:
    with suppress(IndexError):
        return idle.pop()
    return None
