"""Every part of the search in one process, on programs whose optima are known."""

import copy
import pickle
import signal
import threading
import time
import traceback
from fractions import Fraction as F
from pathlib import Path
from typing import Any

import oraclelp as olp
import pytest
from oraclelp import Column, ColumnSplit, RowSplit, Search, Solver, Verdict
from outside import ROOT
from programs import ITEMS, VALUES, apart, assert_proven, fails_below_the_root, knapsack, optimum


def test_a_file_gives_its_integer_optimum() -> None:
    lp = olp.loads(
        "Maximize\n 5 x + 4 y + z\nSubject To\n 6 x + 4 y <= 24\n x + 2 y <= 6\n 7 z <= 1\nGeneral\n x y\nEnd\n"
    )
    result = lp.search()
    assert (result.status, result.stop_reason, result.x, result.ray) == ("optimal", None, [4, 0, F(1, 7)], None)
    assert result.objective == result.bound == result.best_value == F(141, 7)
    assert (result.gap, result.open_nodes, result.warnings, result.column_tags) == (0, 0, [], [None] * 3)
    assert pickle.loads(pickle.dumps(result)) == result and "optimal, objective 141/7" in repr(result)
    assert lp.solve().objective == F(148, 7)
    assert olp.read(ROOT / "tests/files/bakery.lp").search().objective == F(791, 6)


def test_the_other_outcomes(tmp_path: Path) -> None:
    lp = Solver("maximize")
    lp.set_integer(lp.add_columns([1, 0]))
    lp.add_row([2, -3], 1, 1)
    with pytest.warns(olp.SearchWarning, match="is not written"):
        result = lp.search(proof=tmp_path / "proof")
    assert (result.status, result.ray, result.objective) == ("unbounded", [3, 2], None)
    lp.set_upper(0, 1)
    assert lp.search(proof=tmp_path / "proof").status == "infeasible"
    assert lp.verify(tmp_path / "proof", integer=True).infeasible
    lp = knapsack()
    lp.cutoff = optimum()
    assert lp.search().status == "cutoff"


def test_an_oracle_sees_the_node_and_its_rows_are_in_the_proof(tmp_path: Path) -> None:
    depths = set()

    def oracle(x: Any) -> Any:
        depths.add(x.depth)
        if x.depth is not None:
            assert x.bounds(0) in ((0, 0), (0, 1), (1, 1))
        return apart(x)

    lp = knapsack(oracle)
    assert lp.search(proof=tmp_path / "proof", lazy_rows="exact").objective == optimum(apart=True) < optimum()
    assert_proven(lp, tmp_path / "proof", optimum(apart=True))
    assert 0 in depths and len(depths) > 2
    depths.clear()
    lp.solve()
    assert depths == {None}


def test_branching_and_heuristics_are_heeded(tmp_path: Path) -> None:
    best, nodes, solutions = knapsack().search().x, [], []

    def branch(node: Any) -> ColumnSplit | RowSplit:
        column = node.fractional_columns()[0]
        assert node.bounds(column) == (0, 1) and 0 < node[column] < 1 and node.tags() == [None] * ITEMS
        assert node.best_value is None or node.best_value <= optimum()
        nodes.append(node)
        return ColumnSplit(column, node[column]) if node.depth % 2 else RowSplit({column: 1}, 0, tag=1)

    lp = knapsack()
    result = lp.search(branch=branch, proof=tmp_path / "proof", on_solution=lambda *found: solutions.append(found))
    assert result.objective == optimum() and len(nodes) > 10
    assert_proven(lp, tmp_path / "proof", optimum())
    values = [value for _, value in solutions]
    assert values == sorted(set(values)) and solutions[-1] == (result.x, optimum())
    with pytest.raises(olp.StateError, match="ended with its callback"):
        list(nodes[0])
    assert lp.search(node_limit=3).best_value != optimum()
    assert lp.search(node_limit=3, heuristic=lambda node: best).best_value == optimum()
    assert lp.search(node_limit=0, start=best).best_value == optimum()
    with pytest.warns(olp.SearchWarning, match="start solution is infeasible"):
        assert len(lp.search(node_limit=0, start=[1] * ITEMS).warnings) == 1


def test_a_search_goes_on_after_each_kind_of_stop(tmp_path: Path) -> None:
    seen: list[olp.SearchProgress] = []
    lines: list[str] = []
    (lp := knapsack()).set_log(lines.append)
    search = Search(lp, node_limit=5, record_proof=True)
    search.set_checkpoint(tmp_path / "kept")
    stopped: Any = search.run()
    assert (stopped.stop_reason, stopped.nodes, stopped.statistics["nodes"]) == ("node_limit", 5, 5)
    assert stopped.objective is None and stopped.bound > optimum() and stopped.open_nodes > 0 and lines
    search.set_option("node_limit", None)
    search.set_progress(lambda state: seen.append(state) or Verdict.STOP)  # type: ignore[func-returns-value]
    assert search.run().stop_reason == "progress" and search.options["node_limit"] is None
    assert seen[0]._replace(seconds=0) == search.progress()._replace(seconds=0)
    assert str(seen[0]).startswith(f"5 nodes, {stopped.open_nodes} open, bound ")
    search.set_progress(None)
    search.interrupt()
    assert search.run().stop_reason == "interrupt"
    search.write_checkpoint(tmp_path / "written")
    search.set_checkpoint(None)
    search.interrupt()
    search.clear_interrupt()
    assert search.run().objective == optimum() and search.status == "optimal" and search.has_proof_steps
    for name in ("kept", "written"):
        assert lp.search(resume=tmp_path / name, node_limit=0).nodes == 5
        assert lp.search(resume=tmp_path / name, proof=tmp_path / "proof").objective == optimum()
        assert_proven(lp, tmp_path / "proof", optimum())
    assert lp.search(on_solution=lambda x, value: lp.interrupt()).stop_reason == "interrupt"
    assert lp.solve().status == "optimal"


def test_subtrees_can_be_searched_elsewhere() -> None:
    search, worker = Search(knapsack(), node_limit=0), Search(knapsack())
    search.run()
    lost = search.take_subtree(5)
    search.recall_subtrees()
    assert lost and not search.merge(worker.search_subtree(lost))
    while subtree := search.take_subtree(100, ways=2):
        result = worker.search_subtree(subtree)
        assert [search.merge(result), search.merge(result)] == [True, False]
    assert search.result().objective == optimum()


def test_threads_take_turns_at_a_python_function() -> None:
    threads, inside = set(), threading.Lock()

    def oracle(x: Any) -> Any:
        threads.add(threading.get_ident())
        assert inside.acquire(blocking=False)
        time.sleep(0)
        inside.release()
        return apart(x)

    result = knapsack(oracle).search(threads=3)
    assert (result.objective, result.warnings) == (optimum(apart=True), []) and len(threads) > 2


def test_an_exception_keeps_its_traceback_and_the_tree() -> None:
    for threads in (1, 2):
        with pytest.raises(KeyError, match="deep in the tree") as raised:
            knapsack(fails_below_the_root).search(threads=threads)
        assert traceback.extract_tb(raised.tb)[-1].name == "fails_below_the_root"
    for setter in (Search.set_branch, Search.set_heuristic, Search.set_on_solution, Search.set_progress):
        search = Search(knapsack())
        failures: Any = [
            (lambda *_: 1 / 0, ZeroDivisionError),
            (lambda *_: signal.raise_signal(signal.SIGINT), KeyboardInterrupt),
            (lambda *_, search=search: search.run(), olp.StateError),
        ]
        for function, kind in failures[: 1 if setter is Search.set_on_solution else 3]:
            setter(search, function)
            with pytest.raises(kind):
                search.run()
        setter(search, None)
        assert search.run().objective == optimum()


def test_ctrl_c_ends_an_endless_search() -> None:
    lp = Solver()
    lp.set_integer(lp.add_columns([0] * 60, upper=1))
    for power in (3, 5, 7, 11, 13, 17):
        row = [pow(j + 2, power, 101) for j in range(60)]
        lp.add_row(row, sum(row) // 2, sum(row) // 2)
    search = Search(lp, time_limit=60)
    threading.Timer(0.1, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        search.run()
    assert search.result().stop_reason == "interrupt"


def test_a_pricer_brings_integer_columns() -> None:
    def pricer(duals: Any) -> Any:
        (y, *_), d = duals.integers()
        return [Column(7, 3, [2], integer=True)] * (2 * y > 3 * d and duals.column_with_tag(7) is None)

    lp = Solver()
    lp.add_row({}, lower=4)
    lp.set_pricer(pricer)
    search = Search(lp)
    search.set_objective_step(3)
    result = search.run()
    assert (result.objective, result.x, result.column_tags) == (6, [2], [7])


def test_bad_input_to_a_search_is_named(tmp_path: Path) -> None:
    lp = knapsack()
    lp.search(node_limit=1, checkpoint=tmp_path / "bare", record_proof=False)
    cases: list[tuple[Any, type[Exception], str]] = [
        ({"branch": 3}, TypeError, "branch must be callable"),
        ({"on_solution": 3}, TypeError, "on_solution must be callable"),
        ({"branch": lambda node: 3}, TypeError, "a ColumnSplit, a RowSplit or None"),
        ({"branch": lambda node: ColumnSplit(ITEMS, 0)}, IndexError, "column"),
        ({"branch": lambda node: ColumnSplit(0, 5)}, ValueError, "column"),
        ({"heuristic": lambda node: [1]}, ValueError, "the heuristic's point has 1 entries"),
        ({"progress": lambda state: True}, TypeError, "None or Verdict.STOP"),
        ({"start": VALUES[1:]}, ValueError, "start has"),
        ({"nodes_limit": 1}, ValueError, "nodes_limit"),
        ({"workers": 2}, ValueError, "without an executor"),
        ({"executor": 2}, TypeError, "executor must be"),
        ({"proof": tmp_path / "absent/proof"}, FileNotFoundError, "absent"),
        ({"resume": ROOT / "Cargo.toml"}, olp.StoredDataError, "checkpoint is refused"),
        ({"resume": tmp_path / "bare", "proof": tmp_path / "proof"}, ValueError, "holds no steps"),
    ]
    for keywords, kind, message in cases:
        with pytest.raises(kind, match=message):
            lp.search(**keywords)
    with Search(lp) as search:
        misuses: Any = copy.copy, copy.deepcopy, pickle.dumps, Search, search.merge
        for misuse in misuses:
            with pytest.raises(TypeError):
                misuse(search)
    with pytest.raises(olp.StateError, match="closed"):
        search.run()
