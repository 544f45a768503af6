"""The short C example, submodular, and the tests of the shared parts that are written in C++."""

import itertools
import random
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
from support import Run, build, refusal


@pytest.mark.parametrize("name", ["path_rows", "separators", "submodular"])
def test_shared_parts_agree_with_enumeration(name: str) -> None:
    subprocess.run([build(f"build/tests/{name}")], check=True, timeout=300)


def maximum_flow(capacity: list[list[int]], source: int, sink: int) -> int:
    left = [row[:] for row in capacity]

    def push_one(node: int, seen: set[int]) -> bool:
        seen.add(node)
        for other in range(len(left)):
            if left[node][other] and other not in seen and (other == sink or push_one(other, seen)):
                left[node][other] -= 1
                left[other][node] += 1
                return True
        return False

    return next(flow for flow in itertools.count() if not push_one(source, set()))


@pytest.mark.parametrize("method", ["auto", "geometric"])
@pytest.mark.parametrize("size", [2, 3, 10, 25])
def test_the_least_cut_equals_the_maximum_flow(tmp_path: Path, method: str, size: int) -> None:
    source = random.Random(size)
    capacity = [[source.choice([0, 0, source.randint(1, 9)]) for _ in range(size)] for _ in range(size)]
    for node in range(1, size - 1):
        capacity[0][node], capacity[node][-1] = (40, 0) if node % 2 else (0, 40)
    arcs = [(u, v) for u, v in itertools.permutations(range(size), 2) if capacity[u][v]]
    lines = ["c a test", f"p max {size} {len(arcs)}", "n 1 s", f"n {size} t"]
    (path := tmp_path / "net.max").write_text(
        "\n".join(lines + [f"a {u + 1} {v + 1} {capacity[u][v]}" for u, v in arcs])
    )
    run = Run("submodular", "--method", method, path)
    side = run.cities("set")
    assert 0 in side and size - 1 not in side
    assert run.optimum == sum(capacity[u][v] for u, v in arcs if u in side and v not in side)
    assert run.optimum == maximum_flow(capacity, 0, size - 1)


def test_a_bad_network_is_refused_with_its_line(tmp_path: Path) -> None:
    (path := tmp_path / "net.max").write_text("p max 2 1\nn 1 s\nn 2 t\na 1 2 -5\n")
    assert f"{path}: line 4: a capacity" in refusal("submodular", path)


def test_the_c_example_finds_the_best_corner_of_its_polygon() -> None:
    rows = [(k, 1000 - k, 250_000 + (k - 500) ** 2) for k in range(1001)]
    # Every row is a tangent of one convex curve, so the corners are where neighbours meet.
    corners = [
        (Fraction(s * d - t * b, a * d - b * c), Fraction(a * t - c * s, a * d - b * c))
        for (a, b, s), (c, d, t) in itertools.pairwise(rows)
    ]
    best = max(x + 2 * y for x, y in corners if min(x, y) >= 0 and all(a * x + b * y <= s for a, b, s in rows))
    assert Run("first_oracle").optimum == best
