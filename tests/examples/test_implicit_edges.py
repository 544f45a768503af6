"""held_karp gives the same bound whether it prices the edges or loads them all."""

import math
import os
import pty
import random
import subprocess
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import pytest
from support import ROOT, Run, random_matrix, refusal, write_matrix
from test_bounds import bound_from_duals

Points = list[tuple[float, ...]]
Layout = Callable[[random.Random, int, float], Points]


def clusters(source: random.Random, size: int, side: float) -> Points:
    centres = [[source.uniform(-side, side) for _ in range(3)] for _ in range(1 + size // 12)]
    return [tuple(round(source.gauss(c, side / 40), 2) for c in source.choice(centres)) for _ in range(size)]


def grid(source: random.Random, size: int, side: float) -> Points:
    """With many ties, and cities on top of each other."""
    return [tuple(source.randrange(7) * side / 8 for _ in range(3)) for _ in range(size)]


def write_points(folder: Path, kind: str, points: Points) -> Path:
    axes = 3 if kind.endswith("3D") else 2
    lines = [f"{k + 1} {' '.join(map(repr, point[:axes]))}\n" for k, point in enumerate(points)]
    head = f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n"
    (folder / "cities.tsp").write_text(head + "".join(lines))
    return folder / "cities.tsp"


@pytest.mark.parametrize("kind", ["EUC_2D", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D", "CEIL_2D", "GEO", "ATT"])
@pytest.mark.parametrize("layout", [clusters, grid])
def test_every_metric_gives_the_bound_of_all_edges(tmp_path: Path, kind: str, layout: Layout) -> None:
    for seed, (size, side) in enumerate([(3, 50), (4, 9), (30, 3), (90, 80), (200, 80), (200, 5000), (120, 1e12)]):
        path = write_points(tmp_path, kind, layout(random.Random(seed), size, side))
        assert Run("held_karp", "--implicit", path).optimum == Run("held_karp", "--all-edges", path).optimum


def test_the_printed_duals_prove_the_bound_for_the_edges_left_out_too(tmp_path: Path) -> None:
    points = clusters(random.Random(1), 150, 1000)
    run = Run("held_karp", "--implicit", "--duals", "--statistics", write_points(tmp_path, "CEIL_2D", points))
    assert int(run.fields["oracle_columns"]) > 0 and int(run.fields["columns"]) < 150 * 10
    matrix = [[math.ceil(math.dist(p[:2], q[:2])) for q in points] for p in points]
    assert bound_from_duals(run, matrix, directed=False) == run.optimum


def test_edges_are_left_out_from_1001_cities_on() -> None:
    assert int(Run("held_karp", "--random", 1000).fields["columns"]) == 1000 * 999 // 2
    run = Run("held_karp", "--random", 1001)
    assert int(run.fields["columns"]) < 10_000
    assert run.optimum == Run("held_karp", "--random", 1001, "--all-edges").optimum


@pytest.mark.parametrize("limit", ["oracle_call_limit=1", "oracle_call_limit=6", "iteration_limit=300"])
def test_a_limit_ends_with_a_true_bound(tmp_path: Path, limit: str) -> None:
    path = write_points(tmp_path, "EUC_2D", clusters(random.Random(2), 400, 1000))
    run = Run("held_karp", "--implicit", path, "--set", limit, status=1)
    assert run.fields["reason"] == limit.partition("=")[0]
    assert 0 < Fraction(run.fields["bound"]) <= Run("held_karp", path).optimum


def test_a_way_that_the_instance_does_not_allow_is_refused(tmp_path: Path) -> None:
    assert "coordinates" in refusal("held_karp", "--implicit", write_matrix(tmp_path, random_matrix(5, 0)))
    assert "at most 10000 cities" in refusal("held_karp", "--all-edges", "--random", 10_001)
    assert "not both" in refusal("held_karp", "--implicit", "--all-edges", "--random", 5)


def test_a_terminal_is_shown_progress() -> None:
    ours, theirs = pty.openpty()
    command = [str(ROOT / "build/examples/held_karp"), "--random", "200000", "--time-limit", "60"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs) as child:
        os.close(theirs)
        shown = os.read(ours, 200).decode()
        child.kill()
    assert "pivots" in shown
