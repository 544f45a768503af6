"""The search on a cluster, on a generated knapsack: timed on Dask, and simulated for more workers than there are."""

import argparse
import heapq
import itertools
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import dask.config
import generate
import oraclelp
from bench import table
from distributed import Client, LocalCluster
from oraclelp import Search, SearchResult, Solver, _worker
from oraclelp._coordinator import Coordinator, Lending

# The simulation's tree is smaller, since it is searched many times.
ITEMS = {"measure": 130, "project": 110}
# One way through a network. Loopback cannot show it, so it is assumed.
LATENCY_SECONDS = 0.001
# The run in which Dask's costs are measured has this many subtrees of this many nodes.
SAMPLE_SUBTREES, SAMPLE_NODES = 400, 20
# Dask watches itself many times a second, on the processors that a LocalCluster's workers need.
QUIET_DASK = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.admin.tick.interval": "500ms",
    "distributed.worker.memory.monitor-interval": "2s",
}


def use_processor_time(slowdown: float = 1) -> None:
    _worker.clock = lambda: slowdown * time.thread_time()


@contextmanager
def local_cluster(workers: int) -> Iterator[Client]:
    places = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        dask.config.set(QUIET_DASK),
        LocalCluster(n_workers=workers, threads_per_worker=1, **places) as cluster,
        Client(cluster) as client,
    ):
        client.run(lambda: oraclelp.__version__)  # The import is no part of a search.
        yield client


def timed(work: Callable[[], SearchResult], clock: Callable[[], float]) -> tuple[SearchResult, float]:
    start = clock()
    return work(), clock() - start


def agree(result: SearchResult, alone: SearchResult) -> None:
    if result.status != "optimal" or result.objective != alone.objective or result.warnings:
        raise SystemExit(f"{result} differs from {alone}: {result.warnings}")


def processor_seconds(client: Client) -> tuple[float, float]:
    """Those of this process, which holds a LocalCluster's scheduler too, and those of all workers."""
    return time.process_time(), sum(client.run(lambda: time.process_time()).values())


def measure(lp: Solver, allowed_seconds: float) -> None:
    """Timing decides which nodes meet which solutions, so no two trees are alike. Runs take turns while time lasts."""
    results: list[SearchResult] = []
    nodes, seconds = {1: 0, 2: 0}, {1: 0.0, 2: 0.0}

    def turns(one: Client, two: Client) -> Iterator[tuple[int, Client]]:
        for rounds in itertools.count(1):
            yield from ((1, one), (2, two))
            if sum(seconds.values()) * (rounds + 1) / rounds > allowed_seconds:
                return

    def rows() -> Iterator[list[object]]:
        with local_cluster(1) as one, local_cluster(2) as two:
            for workers, client in turns(one, two):
                before = processor_seconds(client)
                result, wall = timed(partial(lp.search, client), time.perf_counter)
                used = [now - then for now, then in zip(processor_seconds(client), before, strict=True)]
                results.append(result)
                agree(result, results[0])
                nodes[workers], seconds[workers] = nodes[workers] + result.nodes, seconds[workers] + wall
                yield [workers, result.nodes, wall, *used]

    heads = ["workers", "nodes", "wall seconds", "processor seconds of the main process", "of the workers"]
    table("Search on a LocalCluster", heads, rows())
    speed_up, growth = seconds[1] / seconds[2], nodes[2] / nodes[1]
    print(f"\nIn sum, two workers are {speed_up:.2f} times as fast as one.")
    print(f"Their trees have {growth:.2f} times the nodes, and they do {speed_up * growth:.2f} times as many a second.")


class Costs(NamedTuple):
    """Processor seconds for each subtree, beside its search."""

    main: float
    worker: float


class Sample(Coordinator):
    """A run of small subtrees, which sums their time."""

    subtrees, seconds = 0, 0.0

    def _budget(self) -> int:
        return SAMPLE_NODES

    def _merge(self, lending: Lending, findings: _worker.Findings) -> None:
        self.subtrees, self.seconds = self.subtrees + 1, self.seconds + findings.seconds
        super()._merge(lending, findings)


def dask_costs(lp: Solver) -> Costs:
    (search := Search(lp, node_limit=0)).run()
    search.set_option("node_limit", SAMPLE_SUBTREES * SAMPLE_NODES)
    with local_cluster(2) as client:
        client.run(use_processor_time)
        sample, before = Sample(search, client, None), processor_seconds(client)
        sample.run()
        main, workers = (now - then for now, then in zip(processor_seconds(client), before, strict=True))
    return Costs(main / max(sample.subtrees, 1), (workers - sample.seconds) / max(sample.subtrees, 1))


class Simulation(Coordinator):
    """The real run, on a clock of its own, and its own executor.

    Each subtree is searched at once and its time recorded. Its result is held back until a simulated worker would have
    sent it. So each subtree is made from just the results that would have come by then.
    """

    def __init__(self, search: Search, workers: int, costs: Costs, root_seconds: float) -> None:
        self.clock = self.busy = 0.0
        self.costs, self.subtrees, self.free_from = costs, 0, [0.0] * workers
        self.replay: list[tuple[float, int, Future[object], object]] = []
        super().__init__(search, self, workers)
        self.clock = root_seconds

    def now(self) -> float:
        return self.clock

    def submit(self, function: Callable[[_worker.Task], _worker.Findings], task: _worker.Task) -> Future[object]:
        findings, future = function(task), Future[object]()
        self.clock, self.subtrees = self.clock + self.costs.main, self.subtrees + 1
        end = max(self.free_from[0], self.clock + LATENCY_SECONDS) + self.costs.worker + findings.seconds
        heapq.heapreplace(self.free_from, end)
        heapq.heappush(self.replay, (end + LATENCY_SECONDS, self.subtrees, future, findings))
        self.busy += findings.seconds
        return future

    def wait(self, seconds: float) -> tuple[Lending, Future[object]] | None:
        if not self.replay or self.replay[0][0] > self.clock + seconds:
            self.clock += seconds
            return None
        arrival, _, future, findings = heapq.heappop(self.replay)
        self.clock = max(self.clock, arrival)
        if not future.cancelled():
            future.set_result(findings)
        return super().wait(0)


def project(lp: Solver, sizes: Sequence[int], slowdowns: Sequence[float]) -> None:
    costs, (alone, alone_seconds) = dask_costs(lp), timed(lp.search, time.process_time)
    print(f"\nIn one process: {alone.nodes} nodes in {alone_seconds:.1f} s of processor time.")
    print(f"A subtree costs the main process {1000 * costs.main:.1f} ms, and a worker {1000 * costs.worker:.1f} ms.")

    def rows() -> Iterator[list[object]]:
        for slowdown, workers in itertools.product(slowdowns, sizes):
            use_processor_time(slowdown)
            root_seconds = timed((search := Search(lp, node_limit=0)).run, time.process_time)[1]
            search.set_option("node_limit", None)
            (run := Simulation(search, workers, costs, slowdown * root_seconds)).run()
            agree(result := search.result(), alone)
            shares = run.busy / workers, run.subtrees * costs.main, slowdown * root_seconds
            speed = [run.clock, slowdown * alone_seconds / run.clock, result.nodes / alone.nodes, run.subtrees]
            yield [slowdown * alone_seconds, workers, *speed, *(f"{share / run.clock:.0%}" for share in shares)]

    heads = ["seconds alone", "workers", "seconds", "speed-up", "growth of the tree", "subtrees"]
    table("Search on a cluster: a simulation", [*heads, "workers busy", "main process busy", "root"], rows())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["measure", "project"])
    parser.add_argument("--items", type=int, help="the size of the knapsack, and so of the tree")
    parser.add_argument("--seconds", type=float, default=230, help="for the runs on one worker and on two, in sum")
    parser.add_argument("--workers", type=int, nargs="+", default=[16, 64, 256, 1000], help="those to simulate")
    parser.add_argument("--slowdowns", type=float, nargs="+", default=[10, 100], help="factors on the recorded times")
    arguments = parser.parse_args()
    items = arguments.items or ITEMS[arguments.part]
    with tempfile.TemporaryDirectory() as folder:
        lp = oraclelp.read(generate.knapsacks(items, 10).write(Path(folder, "knapsacks.mps")))
    if arguments.part == "measure":
        measure(lp, arguments.seconds)
    else:
        project(lp, arguments.workers, arguments.slowdowns)


if __name__ == "__main__":
    main()
