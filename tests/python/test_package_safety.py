"""No use of the package crashes the interpreter, loses an exception or outlasts Ctrl-C."""

import copy
import gc
import pickle
import signal
import socket
import subprocess
import sys
import threading
import traceback
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np
import oraclelp as olp
import pytest
from oraclelp import _ownership
from oraclelp.conic import System
from test_package_api import corner, corner_rows, hidden_corner


def slow() -> olp.Solver:
    """An LP that takes the library long, with no callback."""
    random, lp = np.random.default_rng(1), olp.Solver("maximize", time_limit=30)
    lp.add_columns(random.random(900))
    lp.add_rows(random.random((900, 900)) ** 8 + 30 * np.eye(900), upper=1)
    return lp


@pytest.mark.parametrize("setter", ["set_oracle", "set_float_oracle", "set_pricer", "set_log", "set_progress"])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt, StopIteration])
def test_an_exception_of_a_callback_comes_out_with_its_traceback(setter: str, kind: type[BaseException]) -> None:
    def culprit(_: object) -> None:
        raise kind("mine")

    lp = corner()
    getattr(lp, setter)(culprit)
    with pytest.raises(kind, match="mine") as caught:
        lp.solve()
    assert traceback.extract_tb(caught.tb)[-1].name == "culprit"
    getattr(lp, setter)(None)
    assert lp.solve().objective == 21


def test_a_ctrl_c_at_any_step_of_a_solve_is_raised_and_leaves_the_solver_usable() -> None:
    """Python runs a signal's handler on entry to a function and after a call, which is where a profiler is told."""
    steps_left = 0

    def press(frame: FrameType, event: str, _: object) -> None:
        nonlocal steps_left
        if event in ("call", "c_return") and (steps_left := steps_left - 1) == 0:
            signal.raise_signal(signal.SIGINT)

    def oracle(x: Any) -> Any:
        kept.append(x)
        return ([1, 1], 1) if x[0] + x[1] > 1 else None

    for step in range(1, 10**6):
        lp, kept, steps_left = corner(), list[Any](), step
        lp.set_oracle(oracle)
        try:
            sys.setprofile(press)
            lp.solve()
            sys.setprofile(None)
        except KeyboardInterrupt:
            assert all("ended" in repr(x) for x in kept), step
            assert signal.set_wakeup_fd(-1) == -1, step
            assert lp.solve().objective == 5, step
        else:
            assert steps_left >= 0 and step > 100, "Ctrl-C was lost"
            break


def test_ctrl_c_ends_a_solve_in_the_library_and_an_event_loop_still_hears_of_it() -> None:
    lp, (reader, writer) = slow(), socket.socketpair()
    writer.setblocking(False)
    main = threading.get_ident()

    def press_once_it_solves() -> None:
        while "busy" not in repr(lp):  # This thread runs, so the interpreter's lock is free.
            threading.Event().wait(0.01)
        threading.Event().wait(0.2)
        signal.pthread_kill(main, signal.SIGINT)

    signal.set_wakeup_fd(writer.fileno())
    try:
        threading.Thread(target=press_once_it_solves).start()
        with pytest.raises(KeyboardInterrupt):
            lp.solve()
    finally:
        assert signal.set_wakeup_fd(-1) == writer.fileno()
    assert lp.result().stop_reason == "interrupt" and reader.recv(9) == bytes([signal.SIGINT])


def test_a_query_ends_with_its_call() -> None:
    lp, kept = corner(), list[Any]()
    lp.set_oracle(lambda x: kept.extend([x, x[0]]))
    lp.solve()
    lp.close()
    uses: list[Any] = [list, olp.Query.floats, olp.Query.integers, lambda x: x[0], lambda x: x.violates([1, 1], 0)]
    for use in uses:
        with pytest.raises(olp.StateError, match="ended"):
            use(kept[0])


def test_a_closed_solver_refuses_every_call() -> None:
    lp, system = hidden_corner(), System(1)
    pool, tableau = lp.pool, lp.tableau
    for closed in (lp, system, lp, system):
        closed.close()
        closed.interrupt()
    calls: list[Any] = [lp.solve, lp.copy, lp.save, lp.add_column, pool.ids, tableau.get_edge_weights]
    for call in (*calls, system.feasibility):
        with pytest.raises(olp.StateError, match="closed"):
            call()
    assert repr(lp) == "<Solver: closed>"


def test_an_oracle_may_read_or_close_its_solver_and_solve_another() -> None:
    def oracle(x: Any) -> Any:
        assert lp.get_cost(0) == 5 and hidden_corner().solve().objective == 21
        refused: list[Any] = [lp.solve, lp.add_column, lp.copy, lambda: lp.set_oracle(None)]
        for call in refused:
            with pytest.raises(olp.StateError, match="busy"):
                call()
        return corner_rows(x)

    lp = hidden_corner()
    lp.set_oracle(oracle)
    assert lp.solve().objective == 21
    lp.set_oracle(lambda x: lp.close())
    with pytest.raises(olp.StateError, match="closed"):
        lp.solve()


def test_threads_share_a_solver_safely() -> None:
    lp = hidden_corner()

    def use(_: int) -> Any:
        try:
            return lp.copy().solve().objective, lp.get_bounds(0), lp.solve().x
        except olp.StateError as error:
            return "busy" in str(error)

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(use, range(200)))
        good = (21, (0, None), [3, 1.5])
        assert good in answers and all(answer in (good, True) for answer in answers)
        lp.set_oracle(lambda x: None if pool.submit(use, 0).result() is True else olp.Verdict.STOP)
        assert lp.solve().status == "optimal"


def test_what_lives_in_the_library_cannot_be_pickled() -> None:
    lp, kept = corner(), list[Any]()
    lp.set_oracle(kept.append)
    lp.solve()
    for thing in (lp, lp.save(), lp.proof(), lp.pool, lp.tableau, System(1), kept[0]):
        with pytest.raises(TypeError, match="pickle"):
            pickle.dumps(thing)
    with pytest.raises(TypeError):
        copy.copy(kept[0])


def test_a_cycle_through_an_oracle_is_freed_and_its_finaliser_is_safe() -> None:
    outcomes = []

    class Owner:
        def __init__(self) -> None:
            self.lp = corner()
            self.lp.set_oracle(lambda x: None if self else None)
            self.result = self.lp.solve()

        def __del__(self) -> None:
            try:
                outcomes.append(self.lp.solve().objective == 21)
            except olp.StateError:
                outcomes.append(True)
            self.lp.close()

    gc.collect()
    handles, owner = len(_ownership._POINTERS), weakref.ref(Owner())
    gc.collect()
    assert (owner(), outcomes, len(_ownership._POINTERS)) == (None, [True], handles)


PRELUDE = """
import atexit, os, sys, threading, time, oraclelp
def made(oracle=None):
    lp = oraclelp.Solver()
    lp.add_column(1)
    lp.set_oracle(oracle)
    return lp
"""
ENDINGS = {
    "a finaliser solves at exit": """
class Late:
    def __del__(self, write=os.write):
        try:
            self.lp.solve()
        except oraclelp.StateError:  # The collector may close it first.
            pass
        write(1, made(lambda x: None).solve().status.encode())
late = Late()
late.lp = made()
""",
    "an exit handler solves": "atexit.register(lambda: print(made(lambda x: None).solve().status, end=''))",
    "daemon threads are in oracles at exit": """
started = threading.Barrier(4)
def spin(x):
    started.wait()
    while True: pass
def doze(x):
    started.wait()
    while True: time.sleep(0.001)
def again():
    started.wait()
    while True: made(lambda x: None).solve()
for work in (made(spin).solve, made(doze).solve, again):
    threading.Thread(target=work, daemon=True).start()
started.wait()
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)
slow = Slow()
print(end='optimal')
""",
    "a forked child takes Ctrl-C": """
import signal, warnings
warnings.simplefilter('ignore')
made().solve()
if os.fork() == 0:
    signal.signal(signal.SIGINT, lambda *_: None)
    def oracle(x):
        signal.raise_signal(signal.SIGINT)
        return oraclelp.Row([1], lower=x[0] + 1)
    os._exit(made(oracle).solve().stop_reason != 'interrupt')
print(made().solve().status if os.wait()[1] == 0 else 'lost', end='')
""",
    "oracles nest without end": """
def nest(x):
    made(nest).solve()
try:
    nest(0)
except RecursionError:
    print(made(lambda x: None).solve().status, end='')
""",
}


@pytest.mark.parametrize("name", ENDINGS)
def test_a_process_ends_cleanly(name: str, tmp_path: Path) -> None:
    command = [sys.executable, "-X", "dev", "-c", PRELUDE + ENDINGS[name]]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (0, "optimal", "")
