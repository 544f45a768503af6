"""A run of a search on an executor. This process hands out subtrees and merges results; the executor does the rest."""

import math
import os
import queue
import time
import uuid
from concurrent.futures import BrokenExecutor, Future
from dataclasses import dataclass, field
from typing import Any

from . import _settings, _words, _worker
from ._enums import Status, StopReason
from ._errors import InvalidValueError, StateError, StoredDataError, wrong_type
from ._native import lib
from ._oracles import Slot, goes_on
from ._search import Search
from ._settings import OptionValue
from ._worker import Findings, Job, Raised, Task, UnknownJob, digest

# Subtrees that are out for each worker. With a second one waiting, a worker is not idle while its result travels.
SUBTREES_PER_WORKER = 2
# The seconds that a subtree should take. Short ones spread nodes and solutions sooner, and cost this process more.
SHORTEST_SECONDS = 0.03
LONGEST_SECONDS = 0.5
# Between those it takes this share of the run so far, which bounds the wait for the last ones.
SHARE_OF_RUN = 0.05
# And it takes this many times as long as the quickest so far, whose time is mostly that of setting up.
OVER_QUICKEST = 10
# What this process can take in through Dask. For many workers subtrees must be longer, and while they are not, fewer
# are out: more would only wait here, and grow the tree by searching on old knowledge.
RESULTS_PER_SECOND = 100
FEWEST_OUT = 8
# The weight that each result leaves to those before it in the measured pace.
MEMORY_OF_PACE = 0.9
# A subtree is handed out again when it is this many seconds late, and this many times slower than the slowest so far.
PATIENCE_SECONDS = 30.0
PATIENCE_FACTOR = 4
# The failures of one subtree after which the executor is given up.
MOST_FAILURES = 5
# A job up to this size goes with every task, which costs less than asking for it.
SMALL_JOB_BYTES = 1 << 14
REPORT_SECONDS = 0.1
LOG_SECONDS = 1.0
# How often Dask is asked for its workers, which come and go.
CENSUS_SECONDS = 2.0

# Each limit on a run's work, with the statistic that it bounds.
_COUNTED = {
    StopReason.NODE_LIMIT: "nodes",
    StopReason.ITERATION_LIMIT: "iterations",
    StopReason.ORACLE_CALL_LIMIT: "oracle_calls",
}
# These describe one solve, and have no sum.
_NOT_SUMMED = "working_", "log2_", "largest_"


class _Stop(Exception):
    def __init__(self, reason: StopReason) -> None:
        self.reason = reason


class _ExecutorFailure(Exception):
    """The executor can do no more for this run."""


@dataclass(eq=False)
class Lending:
    """A subtree that is out, and all attempts at it."""

    subtree: bytes
    nodes: int
    sent: float = 0.0
    failures: int = 0
    times_late: int = 0
    futures: list["Future[Any]"] = field(default_factory=list)


class Coordinator:
    """One run. Whatever the executor does to a subtree, its nodes stay open here until a sound result is merged."""

    def __init__(self, search: Search, executor: Any, workers: int | None) -> None:
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        if not callable(getattr(executor, "submit", None)):
            raise wrong_type("executor", "a concurrent.futures.Executor or a Dask client", executor)
        if workers is not None and _words.integer(workers, "workers") == 0:
            raise InvalidValueError("workers is 0, and must be 1 or more")
        if Slot.PRICER in search._handle.callbacks:
            raise StateError("a search with a pricer has no subtrees, so it cannot run on an executor")
        self._search, self._executor, self._stated_workers = search, executor, workers
        self._dask = getattr(executor, "_client", None) if type(executor).__module__.startswith("distributed") else None
        # Before the root, so that a model that needs no worker does not hide a fault.
        self._callbacks = _worker.pickled_callbacks(search)
        self._limits: dict[StopReason, Any] = {
            reason: search.get_option(reason.value) for reason in (*_COUNTED, StopReason.TIME_LIMIT)
        }
        self._statistics: dict[str, float] = {}
        self._started = self._next_report = self._next_census = self.now()
        self._next_log = self._started + LOG_SECONDS
        self._job = self._job_digest = b""
        self._workers, self._tasks_sent = 1, 0
        self._out: dict[Lending, None] = {}
        self._arrivals: queue.SimpleQueue[tuple[Lending, Future[Any]]] = queue.SimpleQueue()
        self._recent_results = self._recent_nodes = self._recent_seconds = self._slowest = 0.0
        self._quickest: float | None = None
        self._lacks_nodes = True

    def now(self) -> float:
        return time.monotonic()

    def wait(self, seconds: float) -> "tuple[Lending, Future[Any]] | None":
        """The next attempt that has ended, if one does in this time."""
        try:
            return self._arrivals.get(timeout=seconds)
        except queue.Empty:
            return None

    def run(self) -> None:
        search, reason = self._search, None
        try:
            at_root = self._run_here(node_limit=0)
            reason = self._share() if at_root == StopReason.NODE_LIMIT else at_root
        except _ExecutorFailure as failure:
            search._own_warnings.append(f"the search went on in this process, since {failure}")
            search._warn(search._own_warnings)
            reason = self._run_here()
        finally:
            search._ending = {"stop_reason": reason, "statistics": self._statistics}

    def _left(self, reason: StopReason) -> Any:
        """What the run may still use of a limit, or None if there is none."""
        used = self.now() - self._started if reason == StopReason.TIME_LIMIT else self._statistics.get(_COUNTED[reason])
        return None if self._limits[reason] is None else max(self._limits[reason] - (used or 0), 0)

    def _limits_left(self) -> dict[str, OptionValue]:
        return {reason.value: self._left(reason) for reason, limit in self._limits.items() if limit is not None}

    def _count(self, statistics: dict[str, float]) -> None:
        for name, value in statistics.items():
            self._statistics[name] = value if name.startswith(_NOT_SUMMED) else self._statistics.get(name, 0) + value

    def _run_here(self, **limits: OptionValue) -> StopReason | None:
        search = self._search
        try:
            for name, value in (self._limits_left() | limits).items():
                search.set_option(name, value)
            search._run_here()
            return search._last_reason()
        finally:
            if not search.closed:
                self._count(_settings.statistics(search._handle, lib.olp_search_get_statistic))
                for reason, limit in self._limits.items():
                    search.set_option(reason.value, limit)

    def _share(self) -> StopReason | None:
        """Gives why it stopped, if it did. No subtree is out at the end."""
        search = self._search
        self._job = Job.pickled(search, self._callbacks)
        self._job_digest = digest(self._job)
        try:
            while search.status == Status.STOPPED:
                self._oversee()
                self._lend()
                if arrival := self.wait(REPORT_SECONDS):
                    self._receive(*arrival)
            self._log(f"{search.status}: {search.progress()}")
            return None
        except _Stop as stop:
            if stop.reason == StopReason.INTERRUPT:
                search.clear_interrupt()
            return stop.reason if search.status == Status.STOPPED else None
        finally:
            for lending in list(self._out):
                self._forget(lending)
            if not search.closed:
                search.recall_subtrees()
                self._save()

    def _save(self) -> None:
        """The library writes the checkpoints that fall due at a merge, and the one of a finished tree."""
        search = self._search
        if search._checkpoint is not None and search.status == Status.STOPPED:
            try:
                search.write_checkpoint(search._checkpoint)
            except OSError as error:
                search._own_warnings.append(f"a checkpoint was not written: {error}")

    def _log(self, line: str) -> None:
        if log := self._search._handle.callbacks.get(Slot.LOG):
            log(line)

    def _oversee(self) -> None:
        if self._search._is_interrupted:
            raise _Stop(StopReason.INTERRUPT)
        for reason in self._limits:
            if self._left(reason) == 0:
                raise _Stop(reason)
        if (now := self.now()) >= self._next_census:
            self._workers, self._next_census = self._census(), now + CENSUS_SECONDS
        if now >= self._next_report:
            self._report(now)
            self._repeat_late_subtrees(now)
            # Both take a pass over long lists, which must not slow the merging much.
            self._next_report = now + max(REPORT_SECONDS, 20 * (self.now() - now))

    def _census(self) -> int:
        """`Executor` has no way to tell its size, so each known kind is asked in its own."""
        if self._stated_workers is not None:
            return self._stated_workers
        try:
            if self._dask is not None:
                return max(sum(self._dask.nthreads().values()), 1)
            known = getattr(self._executor, "num_workers", None) or getattr(self._executor, "_max_workers", None)
        except Exception as error:
            raise _ExecutorFailure(f"the executor does not answer: {error!r}") from error
        return known if isinstance(known, int) else os.cpu_count() or 1

    def _report(self, now: float) -> None:
        search = self._search
        watcher, gap_limit = search._handle.callbacks.get(Slot.PROGRESS), search.get_option("gap_limit")
        is_logged = Slot.LOG in search._handle.callbacks and now >= self._next_log
        if watcher is None and gap_limit is None and not is_logged:
            return
        progress = search.progress()._replace(seconds=now - self._started)
        if is_logged:
            self._next_log = now + LOG_SECONDS
            self._log(f"{progress}, {len(self._out)} subtrees out for {self._workers} workers")
        if watcher is not None and not goes_on(watcher(progress)):
            raise _Stop(StopReason.PROGRESS)
        if gap_limit is not None and math.isfinite(progress.gap) and progress.gap <= float(gap_limit):
            raise _Stop(StopReason.GAP_LIMIT)

    def _repeat_late_subtrees(self, now: float) -> None:
        """A late one may only be slow, so it keeps its chance, and each repeat waits twice as long as the last."""
        patience = PATIENCE_SECONDS + PATIENCE_FACTOR * self._slowest
        for lending in [late for late in self._out if now - late.sent > patience * 2**late.times_late]:
            lending.times_late += 1
            self._submit(lending)

    def _mean_seconds(self) -> float:
        return self._recent_seconds / self._recent_results if self._recent_results else 0

    def _room(self) -> int:
        """The subtrees that should be out."""
        fed, full = int(RESULTS_PER_SECOND * self._mean_seconds()), SUBTREES_PER_WORKER * self._workers
        return full if fed >= self._workers else min(max(fed, FEWEST_OUT), full)

    def _budget(self) -> int:
        """The nodes that a worker is expected to do in the time that a subtree should take now."""
        aims = [SHORTEST_SECONDS, len(self._out) / SUBTREES_PER_WORKER / RESULTS_PER_SECOND]
        if not self._lacks_nodes:
            aims.append(min(LONGEST_SECONDS, SHARE_OF_RUN * (self.now() - self._started)))
            aims.append(OVER_QUICKEST * (self._quickest or 0))
            # Twice what would do, since many subtrees end before their budget.
            aims.append(2 * min(self._mean_seconds(), self._workers / RESULTS_PER_SECOND))
        pace = self._recent_nodes / self._recent_seconds if self._recent_seconds > 0 else 0
        # A pace that rests on a few nodes may be far off.
        return max(round(min(pace * max(aims), 4 * self._recent_nodes)), 1)

    def _lend(self) -> None:
        """Each subtree has the best solution so far, which is how workers learn of it."""
        room = self._room()
        if (spare := self._left(StopReason.NODE_LIMIT)) is not None:
            spare -= sum(lending.nodes for lending in self._out)
        while len(self._out) < room and (spare is None or spare > 0):
            nodes = self._budget() if spare is None else min(self._budget(), math.ceil(spare / room))
            subtree = self._search.take_subtree(nodes, room)
            if subtree is None:
                self._lacks_nodes = len(self._out) < min(room, self._workers)
                return
            spare = None if spare is None else spare - nodes
            self._out[lending := Lending(subtree, nodes)] = None
            self._submit(lending)
        self._lacks_nodes = False

    def _submit(self, lending: Lending, with_job: bool = False) -> None:
        with_job |= len(self._job) <= SMALL_JOB_BYTES or self._tasks_sent < self._workers
        limits = {name: value for name, value in self._limits_left().items() if name != "node_limit"}
        task = Task(self._job_digest, self._job if with_job else None, lending.subtree, limits, uuid.uuid4())
        self._tasks_sent, lending.sent = self._tasks_sent + 1, self.now()
        try:
            future = self._executor.submit(_worker.search_subtree, task)
        except Exception as error:
            raise _ExecutorFailure(f"the executor takes no tasks: {error!r}") from error
        lending.futures.append(future)
        arrivals = self._arrivals
        future.add_done_callback(lambda done: arrivals.put((lending, done)))

    def _forget(self, lending: Lending) -> None:
        del self._out[lending]
        # Dask logs an error if a task ends while it is cancelled, so its few short tasks are left to run out.
        for future in lending.futures if self._dask is None else ():
            future.cancel()
        lending.futures.clear()

    def _receive(self, lending: Lending, future: "Future[Any]") -> None:
        if lending not in self._out:
            return
        lending.futures.remove(future)
        error = None if future.cancelled() else future.exception()
        if isinstance(error, BrokenExecutor):
            raise _ExecutorFailure(f"the executor is broken: {error}")
        if future.cancelled() or error is not None:
            return self._retry(lending, "it was cancelled" if error is None else repr(error))
        answer = future.result()
        if isinstance(answer, Raised):
            raise answer.exception()
        if isinstance(answer, UnknownJob):
            return self._retry(lending, "the worker lacks the job", is_logged=False)
        is_whole = isinstance(answer, Findings) and isinstance(answer.result, bytes)
        if not is_whole or answer.subtree_digest != digest(lending.subtree):
            return self._retry(lending, "its answer is not for this subtree")
        self._merge(lending, answer)

    def _retry(self, lending: Lending, cause: str, is_logged: bool = True) -> None:
        lending.failures += 1
        if lending.failures >= MOST_FAILURES:
            raise _ExecutorFailure(f"one subtree has failed {lending.failures} times, at last so: {cause}")
        if is_logged:
            self._log(f"a subtree is handed out again: {cause}")
        self._submit(lending, with_job=True)

    def _merge(self, lending: Lending, findings: Findings) -> None:
        search = self._search
        try:
            is_merged = search.merge(findings.result)
        except StoredDataError as error:
            return self._retry(lending, str(error))
        if not is_merged:
            if reason := search._last_reason():
                raise _Stop(reason)
            return self._retry(lending, "its result has come before")
        self._forget(lending)
        solutions = search._handle.get("double", lib.olp_search_get_statistic, b"solutions")
        self._count(findings.statistics | {"solutions": int(solutions)})
        self._recent_results = MEMORY_OF_PACE * self._recent_results + 1
        self._recent_nodes = MEMORY_OF_PACE * self._recent_nodes + findings.statistics["nodes"]
        self._recent_seconds = MEMORY_OF_PACE * self._recent_seconds + findings.seconds
        self._quickest = min(findings.seconds, self._quickest or math.inf)
        self._slowest = max(self._slowest, self.now() - lending.sent if lending.times_late == 0 else findings.seconds)
        if findings.stop_reason:
            raise _Stop(findings.stop_reason)
