"""A search on an executor gives the optimum and one proof, whatever its workers do."""

import multiprocessing
import os
import random
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction as F
from pathlib import Path
from typing import Any

import oraclelp as olp
import pytest
from distributed import Client, LocalCluster
from oraclelp import LibraryOracle, Row, Search, Verdict, _coordinator, _worker
from outside import ROOT, STRICT, TARGET, launch, run
from programs import Deadly, apart, assert_proven, fails_below_the_root, knapsack, optimum

HERE = Path(__file__).parent
pytestmark = pytest.mark.filterwarnings("error::oraclelp.SearchWarning")


class Mock(Executor):
    """Runs each task at once. `deliver` gets the future, the task, and the function that answers it."""

    def __init__(self, deliver: Callable[[Any, Any, Any], object] | None = None) -> None:
        self.deliver = deliver or (lambda future, task, answer: future.set_result(answer(task)))
        self.tasks: list[Any] = []

    def submit(self, function: Any, /, *arguments: Any, **_keywords: Any) -> Any:
        self.tasks += arguments
        future: Future[Any] = Future()
        try:
            self.deliver(future, arguments[0], function)
        except olp.Error as error:
            future.set_exception(error)
        return future


@pytest.fixture(autouse=True)
def many_subtrees(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(
        _coordinator.Coordinator, "_budget", lambda self, real=_coordinator.Coordinator._budget: min(real(self), 20)
    )


@pytest.fixture(scope="module")
def client() -> Iterator[Any]:
    sizes = {"n_workers": 2, "threads_per_worker": 1}
    with LocalCluster(**sizes, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def library(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("library")
    flags = "-std=c++17", *STRICT, "-shared", "-fPIC", "-I", ROOT / "include"
    run("c++", *flags, HERE / "apart.cpp", "-o", "libapart.so", cwd=folder)
    return folder / "libapart.so"


def test_dask_gives_the_optimum_and_one_proof(client: Any, tmp_path: Path) -> None:
    states, values, pairs = [], [], [0, 2, 4]  # type: ignore[var-annotated]
    lp = knapsack(lambda x: [Row({j: 1, j + 1: 1}, upper=1, tag=j) for j in pairs if x[j] + x[j + 1] > 1])
    watchers: Any = {"progress": states.append, "on_solution": lambda x, value: values.append(value)}
    result = lp.search(client.get_executor(), proof=tmp_path / "proof", **watchers)
    assert result.objective == values[-1] == optimum(apart=True) and result.stop_reason is None
    assert_proven(lp, tmp_path / "proof", optimum(apart=True))
    assert result.statistics["nodes"] == result.nodes > 100 and result.statistics["solutions"] == len(values)
    assert all(state.bound is None or state.bound >= result.objective for state in states) and len(states) > 1
    built = client.run(lambda: [len(idle) for _, idle in _worker._shelf._jobs.values()])
    assert [counts[-1] for counts in built.values()] == [1, 1]


def test_an_exception_on_a_worker_comes_out_with_its_traceback(client: Any) -> None:
    with pytest.raises(KeyError, match="deep in the tree") as raised:
        knapsack(fails_below_the_root).search(client, lazy_rows="none", node_limit=10**6)
    assert "in fails_below_the_root" in str(raised.value.__cause__)

    def unpicklable(node: Any) -> None:
        if node.depth > 1:
            raise ValueError("locked", threading.Lock())

    with pytest.raises(olp.OracleError, match="cannot be pickled: ValueError.*locked"):
        knapsack().search(Mock(), branch=unpicklable)


def test_an_oracle_in_a_shared_library_works_everywhere(client: Any, library: Path, tmp_path: Path) -> None:
    lp = knapsack(LibraryOracle(library, "apart", bytes([0, 2, 4])))
    assert lp.solve().objective == knapsack(apart).solve().objective
    places: list[Any] = [{}, {"threads": 2}, {"executor": client}]
    for place in places:
        assert lp.search(proof=tmp_path / "proof", **place).objective == optimum(apart=True)
        assert_proven(lp, tmp_path / "proof", optimum(apart=True))
    with pytest.raises(olp.OracleError, match="no such item"):
        knapsack(LibraryOracle(library, "apart", bytes([101]))).search()
    with pytest.raises(ValueError, match="has no function together"):
        knapsack(LibraryOracle(library, "together"))
    with pytest.raises(OSError, match="absent.so"):
        knapsack(LibraryOracle(tmp_path / "absent.so", "apart"))


def test_the_command_line_on_a_cluster_prints_what_the_program_does(client: Any, tmp_path: Path) -> None:
    (lp := knapsack()).set_column_name(0, "1st")
    lp.write(tmp_path / "model.mps")
    ours = sys.executable, "-m", "oraclelp", "solve", "model.mps", "--scheduler", client.scheduler.address
    theirs = TARGET / "release/oraclelp", "solve", "model.mps"

    def outputs(*command: object) -> tuple[int, str, str]:
        done = launch(*command, "--integer", "--solution", "answer", cwd=tmp_path)
        texts = done.stdout, (tmp_path / "answer").read_text()
        printed, written = (re.sub(r'(nodes|seconds|iterations)("?: )[-\d.e]+', r"\1\2", text) for text in texts)
        assert done.stderr == ""
        return done.returncode, printed, written

    flags = "--node-limit", 0, "--cutoff", "-1/3", "--json"
    stopped = outputs(*ours, *flags)
    assert stopped == outputs(*theirs, *flags) and stopped[0] == 1
    assert outputs(*theirs) == outputs(*ours, "--certificate", "proof")
    assert_proven(lp, tmp_path / "proof", optimum())
    for misuse, cause in [((), "needs --integer"), (("--integer", "--solution", "model.mps"), "would replace")]:
        done = launch(*ours, *misuse, cwd=tmp_path)
        assert done.returncode == 2 and cause in done.stderr and done.stderr.count("\n") == 1


def test_the_cluster_command_knows_the_flags_of_the_program() -> None:
    from oraclelp._cluster_command import _parsed

    text = run(sys.executable, "-m", "oraclelp", "solve", "--help", cwd=ROOT)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([\w-]+)", text, re.M)}
    assert flags - {"help", "write_basis"} == vars(_parsed(["model", "--integer"])).keys() - {"model"}


def test_a_dask_worker_may_be_killed_midway(client: Any, tmp_path: Path) -> None:
    lp = knapsack(Deadly(tmp_path / "killed", os.getpid()))
    assert lp.search(client, proof=tmp_path / "proof").objective == optimum(apart=True)
    assert (tmp_path / "killed").exists()
    assert_proven(lp, tmp_path / "proof", optimum(apart=True))


def test_a_pool_of_processes_works_and_may_break(tmp_path: Path) -> None:
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert knapsack(apart).search(pool).objective == optimum(apart=True)
        lp = knapsack(Deadly(tmp_path / "killed", os.getpid()))
        for cause in ("is broken|takes no tasks", "takes no tasks"):
            with pytest.warns(olp.SearchWarning, match=f"went on in this process, since the executor ({cause})"):
                assert lp.search(pool, proof=tmp_path / "proof").objective == optimum(apart=True)
            assert_proven(lp, tmp_path / "proof", optimum(apart=True))


def test_damaged_repeated_and_lost_results_change_nothing(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setattr(_coordinator, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(_coordinator, "PATIENCE_FACTOR", 1)
    monkeypatch.setattr(_coordinator, "SMALL_JOB_BYTES", 0)
    source, earlier, met = random.Random(0), [], set()  # type: ignore[var-annotated]

    def flipped(content: bytes) -> bytes:
        place = source.randrange(len(content))
        return content[:place] + bytes([content[place] ^ 1 << source.randrange(8)]) + content[place + 1 :]

    faults: list[Callable[[Any, Any, Any], object]] = [
        lambda future, task, answer: future.set_result((got := answer(task))._replace(result=flipped(got.result))),
        lambda future, task, answer: future.set_result((got := answer(task))._replace(result=got.result[:-9])),
        lambda future, task, answer: future.set_result(answer(task)._replace(result=earlier[0].result)),
        lambda future, task, answer: future.set_result(earlier[-1]),
        lambda future, task, answer: future.set_result([answer(task), answer(task)][1]),
        lambda future, task, answer: future.set_result(answer(task._replace(subtree=flipped(task.subtree)))),
        lambda future, task, answer: future.set_result(answer(task._replace(job=b"?", job_digest=b"?"))),
        lambda future, task, answer: future.set_result(answer(task._replace(job=None, job_digest=b"?"))),
        lambda future, task, answer: future.set_result(None),
        lambda future, task, answer: future.set_exception(ConnectionError()),
        lambda future, task, answer: future.cancel(),
        lambda future, task, answer: None,
    ]
    pending = list(faults)

    def deliver(future: Any, task: Any, answer: Any) -> None:
        if earlier and pending and task.subtree not in met:
            pending.pop(0)(future, task, answer)
        else:
            earlier.append(answer(task))
            future.set_result(earlier[-1])
        met.add(task.subtree)

    lp = knapsack(apart)
    result = lp.search(mock := Mock(deliver), workers=2, proof=tmp_path / "proof")
    assert result.objective == optimum(apart=True) and result.statistics["nodes"] == result.nodes and not pending
    assert_proven(lp, tmp_path / "proof", optimum(apart=True))
    assert any(task.job is None for task in mock.tasks)


def test_a_worker_with_another_oracle_cannot_plant_a_solution(monkeypatch: pytest.MonkeyPatch) -> None:
    lax = _worker.pickled_callbacks(Search(knapsack(lambda x: None)))
    monkeypatch.setattr(_worker, "pickled_callbacks", lambda search: lax)
    with pytest.warns(olp.SearchWarning, match="its solution is none"):
        assert knapsack(apart).search(Mock(), lazy_rows="exact").objective == optimum(apart=True)


def test_workers_get_the_whole_program() -> None:
    lp = knapsack()
    lp.add_column(F(1, 3), None, F(10**40, 7), name="free and long")
    lp.add_rows([{0: 1}, {1: F(1, 3), 2: 1}], [None, -5], [None, 10**30])
    for j in (0, 2, 4):
        lp.pool.add(Row({j: 1, j + 1: 1}, upper=1, local=j == 0))
    lp.constant, lp.cutoff = F(1, 11), 5
    with ThreadPoolExecutor(2) as threads:
        assert lp.search(threads).objective == optimum(apart=True) + F(1, 11) + F(10**40, 21)
        (search := Search(knapsack())).set_objective_step(1)
        assert search.run(threads).objective == optimum()
    best = knapsack().search().x
    assert knapsack().search(Mock(), heuristic=lambda node: best, node_limit=3).x == best


def test_each_stop_leaves_a_search_that_goes_on(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    def oversee(self: Any, real: Any = _coordinator.Coordinator._oversee) -> None:
        self._next_report = 0  # or this small tree may be done before the gap and the progress are looked at again
        real(self)

    monkeypatch.setattr(_coordinator.Coordinator, "_oversee", oversee)

    def stopped(reason: str, lp: olp.Solver | None = None, executor: Any = None, **keywords: Any) -> Any:
        lp = lp or knapsack(apart)
        result: Any = lp.search(executor or Mock(), workers=2, checkpoint=tmp_path / "kept", **keywords)
        assert (result.status, result.stop_reason) == ("stopped", reason) and result.bound > optimum(apart=True)
        lp = knapsack(apart)
        assert lp.search(resume=tmp_path / "kept", node_limit=0).nodes == result.nodes
        return result

    root = stopped("node_limit", node_limit=0)
    for limit, name in (("iteration_limit", "iterations"), ("oracle_call_limit", "oracle_calls")):
        assert stopped(limit, **{limit: (most := root.statistics[name] + 50)}).statistics[name] >= most
    assert stopped("time_limit", executor=Mock(lambda *_: None), time_limit=1).nodes == 0
    assert root.gap > stopped("gap_limit", gap_limit=0.999 * root.gap).gap
    assert stopped("progress", progress=lambda state: Verdict.STOP if state.nodes else None).nodes > 0
    stopped("oracle", knapsack(lambda x: Verdict.STOP if x.depth > 3 else apart(x)))
    stopped("interrupt", lp := knapsack(apart), Mock(lambda *_: lp.interrupt()))
    assert stopped("node_limit", node_limit=37).nodes == 37
    result = lp.search(Mock(), resume=tmp_path / "kept", proof=tmp_path / "proof")
    assert result.objective == optimum(apart=True) and result.statistics["nodes"] == result.nodes - 37
    assert_proven(lp, tmp_path / "proof", optimum(apart=True))


def test_the_oracle_may_stop_the_check_of_a_workers_solution() -> None:
    def deliver(future: Any, task: Any, answer: Any) -> None:
        verdict.append(Verdict.STOP)
        future.set_result(answer(task))

    verdict: list[Verdict] = []  # The workers' copy of it stays empty.
    search = Search(knapsack(lambda x: verdict[0] if verdict else None), heuristics=False)
    result = search.run(Mock(deliver))
    assert (result.stop_reason, result.best_value) == ("oracle", None)
    verdict.clear()
    assert search.run(Mock()).objective == optimum()


def test_an_interrupt_that_a_subtree_has_answered_ends_no_later_run() -> None:
    (search := Search(knapsack(), node_limit=0)).run()
    search.set_option("node_limit", None)
    search.interrupt()
    search.search_subtree(search.take_subtree(5) or b"")
    assert search.result().stop_reason == "interrupt" and search.run(Mock()).objective == optimum()


def test_ctrl_c_keeps_the_tree_and_the_options() -> None:
    search = Search(knapsack(), node_limit=10**6, time_limit=600)
    with pytest.raises(KeyboardInterrupt):
        search.run(Mock(lambda *_: signal.raise_signal(signal.SIGINT)))
    assert search.take_subtree(1) and (search.options["node_limit"], search.options["time_limit"]) == (10**6, 600)
    assert search.run(Mock()).objective == optimum()


def test_what_cannot_travel_is_refused_before_the_root() -> None:
    lock = threading.Lock()
    with pytest.raises(TypeError, match="cannot be pickled for the workers"):
        knapsack(lambda x: lock and None).search(Mock(), node_limit=0)
    (lp := knapsack()).set_pricer(lambda duals: None)
    with pytest.raises(olp.StateError, match="pricer"):
        lp.search(Mock())
    with pytest.raises(ValueError, match="workers is 0"):
        knapsack().search(Mock(), workers=0)
