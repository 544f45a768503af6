"""colouring finds both chromatic numbers, prints sets that reach them, and refuses what is no graph."""

import itertools
import random
import re
import subprocess
from collections.abc import Callable, Collection, Iterable
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

import pytest
from support import Run, build, refusal

T = TypeVar("T")
Edges = Collection[tuple[int, int]]
PENTAGON = "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n"


def write_graph(folder: Path, size: int, edges: Edges) -> Path:
    path = folder / "graph.col"
    path.write_text(f"p edge {size} {len(edges)}\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in edges))
    return path


def random_edges(size: int, density: float, seed: int) -> Edges:
    source = random.Random(seed)
    return {pair for pair in itertools.combinations(range(size), 2) if source.random() < density}


def optimum_by_qsopt(folder: Path, size: int, edges: Edges) -> Fraction:
    """Writes out every maximal stable set. Each is found with the vertices that could still join it."""
    apart = [{u for u in range(size) if u != v and (min(u, v), max(u, v)) not in edges} for v in range(size)]
    sets, open_sets = [], [(set[int](), set(range(size)))]
    while open_sets:
        chosen, free = open_sets.pop()
        open_sets += [(chosen | {v}, free & apart[v]) for v in free if v > max(chosen, default=-1)]
        sets += [] if free else [chosen]
    lines = ["Minimize", " obj:", *(f" + s{j}" for j in range(len(sets))), "Subject To"]
    for v in range(size):
        lines += [f" + s{j}" for j, chosen in enumerate(sets) if v in chosen] + [" >= 1"]
    (folder / "all.lp").write_text("\n".join([*lines, "End\n"]))
    subprocess.run(["esolver", "-L", "-O", "all.sol", "all.lp"], cwd=folder, check=True, capture_output=True)
    return Fraction(re.findall(r"Value = (\S+)", (folder / "all.sol").read_text())[0])


def test_the_search_agrees_with_enumeration() -> None:
    subprocess.run([build("build/tests/stable_sets")], check=True, timeout=300)


@pytest.mark.parametrize(
    ("size", "density", "method"),
    [(1, 0, "auto"), (9, 0, "auto"), (6, 1, "auto"), (9, 0.5, "geometric"), (25, 0.3, "auto"), (45, 0.6, "auto")],
)
def test_the_sets_colour_the_graph_at_the_optimum_over_all_stable_sets(
    tmp_path: Path, size: int, density: float, method: str
) -> None:
    edges = random_edges(size, density, size)
    run = Run("colouring", "--sets", "--method", method, write_graph(tmp_path, size, edges))
    assert run.optimum == optimum_by_qsopt(tmp_path, size, edges)
    lines = re.findall(r"^set (\S+) of (.*)$", run.text, re.M)
    sets = [(Fraction(weight), [int(v) - 1 for v in vertices.split()]) for weight, vertices in lines]
    assert not any(pair in edges for _, chosen in sets for pair in itertools.combinations(chosen, 2))
    assert all(sum(weight for weight, chosen in sets if v in chosen) >= 1 for v in range(size))
    assert sum(weight for weight, _ in sets) == run.optimum


def mycielski(colours: int) -> tuple[int, Edges]:
    """Each step of the construction adds one colour, and no triangle."""
    size, edges = 2, [(0, 1)]
    for _ in range(colours - 2):
        edges += [(u, v + size) for edge in edges for u, v in (edge, edge[::-1])]
        edges += [(size + v, 2 * size) for v in range(size)]
        size = 2 * size + 1
    return size, edges


def test_mycielskis_construction_adds_the_reciprocal(tmp_path: Path) -> None:
    value = Fraction(2)
    for _ in range(4):
        value += 1 / value
    assert Run("colouring", write_graph(tmp_path, *mycielski(6))).optimum == value


def graph_of(vertices: Iterable[T], are_joined: Callable[[T, T], bool]) -> tuple[int, Edges]:
    listed = list(enumerate(vertices))
    return len(listed), {(u, v) for (u, a), (v, b) in itertools.combinations(listed, 2) if are_joined(a, b)}


def kneser(items: int, chosen: int) -> tuple[int, Edges]:
    """Lovasz proved that it needs items - 2 chosen + 2 colours."""
    return graph_of(itertools.combinations(range(items), chosen), lambda a, b: not set(a) & set(b))


def queens(side: int) -> tuple[int, Edges]:
    squares = itertools.product(range(side), repeat=2)
    return graph_of(squares, lambda a, b: a[0] == b[0] or a[1] == b[1] or abs(a[0] - b[0]) == abs(a[1] - b[1]))


def chromatic_run(folder: Path, size: int, edges: Edges) -> Run:
    """Checks that the printed sets are a colouring of the printed size."""
    run = Run("colouring", "--integer", "--sets", write_graph(folder, size, edges))
    sets = [[int(v) - 1 for v in line.split()] for line in re.findall(r"^set 1 of (.*)$", run.text, re.M)]
    assert sorted(itertools.chain(*sets)) == list(range(size))
    assert not any(u in chosen and v in chosen for chosen in sets for u, v in edges)
    assert len(sets) == run.optimum == int(run.fields["colours_at_least"])
    return run


@pytest.mark.parametrize(
    ("graph", "colours"), [(mycielski(4), 4), (mycielski(5), 5), (kneser(6, 2), 4), (kneser(7, 2), 5), (queens(6), 7)]
)
def test_branch_and_price_finds_a_known_chromatic_number(
    tmp_path: Path, graph: tuple[int, Edges], colours: int
) -> None:
    assert chromatic_run(tmp_path, *graph).optimum == colours


def test_branch_and_price_finds_a_hidden_colouring_as_small_as_a_clique(tmp_path: Path) -> None:
    nodes = 0
    for seed in range(8):
        clique = itertools.combinations(range(6), 2)
        edges = {(u, v) for u, v in [*clique, *random_edges(36, 0.45, seed)] if (u - v) % 6}
        run = chromatic_run(tmp_path, 36, edges)
        assert run.optimum == 6
        nodes += int(run.fields["nodes"])
    assert nodes > 8


def test_a_stopped_search_has_a_colouring_and_the_fractional_bound_rounded_up(tmp_path: Path) -> None:
    fields = Run("colouring", "--integer", "--nodes", 3, write_graph(tmp_path, *mycielski(6)), status=1).fields
    assert (fields["nodes"], fields["bound"], fields["incumbent"]) == ("3", "4", "6")


def test_duals_past_machine_words_are_priced_exactly(tmp_path: Path) -> None:
    edges = random_edges(190, 0.7, 1)
    optimum = Run("colouring", write_graph(tmp_path, 190, edges)).optimum
    assert optimum.numerator > 2**63 and optimum == optimum_by_qsopt(tmp_path, 190, edges)


def test_a_long_odd_cycle_in_any_order_needs_just_over_two_colours(tmp_path: Path) -> None:
    order = random.Random(1).sample(range(61), 61)
    edges = [(order[k - 1], order[k]) for k in range(61)]
    assert Run("colouring", write_graph(tmp_path, 61, edges)).optimum == Fraction(61, 30)


@pytest.mark.parametrize(
    "text",
    [
        "c a comment\nc\n\n" + PENTAGON.replace("e 3 4", "c another\ne\t3  4 ") + "c the end",
        PENTAGON.replace("edge", "col").replace("\n", "\r\n"),
        PENTAGON + "e 2 1\ne 3 2\ne 4 3\ne 5 4\ne 1 5\n",
        PENTAGON.replace("5 5", "5 10") + "e 2 1\ne 3 2\ne 4 3\ne 5 4\ne 1 5\n",
    ],
)
def test_the_usual_dialects_are_read(tmp_path: Path, text: str) -> None:
    (path := tmp_path / "graph.col").write_bytes(text.encode())
    assert Run("colouring", path).optimum == Fraction(5, 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", 'line 1: expected the line "p edge'),
        ("e 1 2\n" + PENTAGON, 'line 1: expected the line "p edge'),
        (PENTAGON.replace("edge", "max"), "line 1: the format must be edge or col"),
        (PENTAGON.replace("5 5", "99999999 5"), "line 1: the number of vertices"),
        (PENTAGON.replace("e 2 3", "e 0 3"), "line 3: a vertex must be a whole number from 1 to 5"),
        (PENTAGON.replace("e 2 3", "e 3 3"), "line 3: vertex 3 is its own neighbour"),
        (PENTAGON.replace("e 2 3", "e 2 3 7"), "line 3: expected the end of the line"),
        (PENTAGON.replace("e 2 3", "n 2 3"), "line 3: weights on vertices"),
        (PENTAGON + PENTAGON, "line 7: expected an edge"),
        (PENTAGON.removesuffix("e 5 1\n"), "line 5: 5 edges are announced, but the file has 4"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path: Path, text: str, cause: str) -> None:
    (path := tmp_path / "graph.col").write_text(text)
    assert f"{path}: {cause}" in refusal("colouring", path)
