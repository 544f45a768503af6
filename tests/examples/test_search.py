"""tsp and mip prove the optimum that enumeration finds."""

import itertools
import math
import random
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import Matrix, Run, edges_inside, random_matrix, refusal, tour_length, verified, write_matrix


def shortest_tour(matrix: Matrix) -> int:
    """Bellman's dynamic program, over paths from city 0."""
    size = len(matrix)
    paths = {(1, 0): 0}
    for _ in range(size - 1):
        longer: dict[tuple[int, int], int] = {}
        for ((seen, last), length), city in itertools.product(paths.items(), range(size)):
            if not seen >> city & 1:
                key, total = (seen | 1 << city, city), length + matrix[last][city]
                longer[key] = min(total, longer.get(key, total))
        paths = longer
    return min(length + matrix[last][0] for (_, last), length in paths.items())


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("size", "seed"), [(3, 0), (4, 0), *itertools.product([9, 12], range(5))])
def test_the_tour_is_the_shortest(tmp_path: Path, directed: bool, size: int, seed: int) -> None:
    matrix = random_matrix(size, seed, directed)
    run = Run("tsp", "--kicks", 0, write_matrix(tmp_path, matrix, directed))
    tour = run.cities("tour")
    assert sorted(tour) == list(range(size))
    assert run.optimum == tour_length(matrix, tour) == shortest_tour(matrix)


def test_tours_that_doubles_can_hardly_tell_apart_are_ranked_exactly(tmp_path: Path) -> None:
    matrix = [[10**14 - 100 + weight for weight in row] for row in random_matrix(12, 2)]
    assert Run("tsp", "--kicks", 0, write_matrix(tmp_path, matrix)).optimum == shortest_tour(matrix)


def test_threads_cuts_and_the_first_tour_do_not_change_the_optimum(tmp_path: Path) -> None:
    plain = Run("tsp", "--random", 70, "--kicks", 0, "--no-combs")
    assert int(plain.fields["nodes"]) > 1
    assert Run("tsp", "--random", 70, "--kicks", 0, "--no-combs", "--threads", 3).optimum == plain.optimum
    assert Run("tsp", "--random", 70, "--svg", tmp_path / "tour.svg").optimum == plain.optimum
    assert len(ElementTree.parse(tmp_path / "tour.svg").findall("{*}line")) == 70


def test_cities_that_share_their_places_need_few_nodes(tmp_path: Path) -> None:
    source = random.Random(3)
    places = [(source.randrange(1000), source.randrange(1000)) for _ in range(40)]
    # Rounding up keeps the triangle inequality, so a second city in a place changes no optimum.
    once, thrice = ([[math.ceil(math.dist(p, q)) for p in places * k] for q in places * k] for k in (1, 3))
    optimum = Run("tsp", write_matrix(tmp_path, once)).optimum
    assert Run("tsp", "--nodes", 20, write_matrix(tmp_path, thrice)).optimum == optimum


def test_a_sparse_grid_needs_few_nodes(tmp_path: Path) -> None:
    places = [(500 * x, 500 * y) for x, y in itertools.product(range(16), repeat=2) if x % 5 == 0 or y % 5 == 0]
    matrix = [[round(math.dist(p, q)) for p in places] for q in places]
    # A search with combs and no path inequalities proves the same length.
    assert Run("tsp", "--nodes", 60, write_matrix(tmp_path, matrix)).optimum == 61772


@pytest.mark.parametrize(("directed", "kicks", "threads"), [(False, 0, 1), (False, 500, 2), (True, 0, 2)])
def test_the_proof_of_a_tour_holds_for_a_model_with_every_edge(
    tmp_path: Path, directed: bool, kicks: int, threads: int
) -> None:
    matrix, model, proof = random_matrix(12, 1, directed), tmp_path / "model.mps", tmp_path / "tree.vipr"
    options = ["--kicks", kicks, "--threads", threads, "--no-combs", "--model", model, "--certificate", proof]
    Run("tsp", *options, write_matrix(tmp_path, matrix, directed))
    fields = verified("--trust-oracle", model, proof)
    assert (fields["verified"], int(fields["objective"])) == ("optimal", shortest_tour(matrix))
    assert int(Run("mip", model).fields["integer_columns"]) == len(edges_inside(range(12), directed))


def test_a_proof_that_has_no_place_is_refused_before_the_search(tmp_path: Path) -> None:
    assert "no such directory" in refusal("tsp", "--random", 9, "--certificate", tmp_path / "none/tree.vipr")


def test_a_time_limit_ends_the_tour_heuristic_too() -> None:
    run = Run("tsp", "--random", 50, "--kicks", 10**15, "--time-limit", 0, status=1)
    assert sorted(run.cities("tour")) == list(range(50))


def test_a_stopped_search_rounds_its_bound_to_a_value_that_a_tour_can_have() -> None:
    words = ["--random", 70, "--kicks", 0, "--no-combs"]
    fields = Run("tsp", *words, "--nodes", 0, status=1).fields
    assert int(fields["bound"]) == math.ceil(Run("held_karp", "--random", 70).optimum)


def write_mps(folder: Path, sense: str, cost: list[str], rows: list[tuple[str, list[str], str]], top: int) -> Path:
    """Integer columns from -1 to `top`."""
    lines = ["NAME test", "OBJSENSE", f" {sense}", "ROWS", " N cost"]
    lines += [f" {kind} r{i}" for i, (kind, _, _) in enumerate(rows)]
    lines += ["COLUMNS", " m 'MARKER' 'INTORG'"]
    for j, value in enumerate(cost):
        lines += [f" x{j} cost {value}", *(f" x{j} r{i} {row[j]}" for i, (_, row, _) in enumerate(rows))]
    lines += [" m 'MARKER' 'INTEND'", "RHS", *(f" rhs r{i} {side}" for i, (_, _, side) in enumerate(rows)), "BOUNDS"]
    lines += [f" {kind} bound x{j} {end}" for j in range(len(cost)) for kind, end in (("LO", -1), ("UP", top))]
    (path := folder / "model.mps").write_text("\n".join([*lines, "ENDATA\n"]))
    return path


@pytest.mark.parametrize("seed", range(30))
def test_a_random_integer_program_has_the_optimum_of_enumeration(tmp_path: Path, seed: int) -> None:
    source = random.Random(seed)

    def tenths(low: int, high: int) -> list[int]:
        return [source.randint(low, high) for _ in range(6)]

    def dot(a: list[int], x: tuple[int, ...]) -> int:
        return sum(p * q for p, q in zip(a, x, strict=True))

    sense, cost = source.choice(["MIN", "MAX"]), tenths(-50, 50)
    rows = [(kind, tenths(-30, 60), source.randint(0, 150)) for kind in "LLG" + "E" * (seed % 3 == 0)]
    holds = {"L": int.__le__, "G": int.__ge__, "E": int.__eq__}
    points = itertools.product(range(-1, 4), repeat=6)
    values = [Fraction(dot(cost, x), 10) for x in points if all(holds[k](dot(a, x), b) for k, a, b in rows)]
    written = [(kind, [f"{v}e-1" for v in a], f"{b}e-1") for kind, a, b in rows]
    path = write_mps(tmp_path, sense, [f"{v}e-1" for v in cost], written, top=3)
    proof = tmp_path / "tree.vipr"
    for options in (["--certificate", proof], ["--cut-rounds", 0], ["--threads", 2]):
        run = Run("mip", *options, path)
        if values:
            assert run.optimum == (min(values) if sense == "MIN" else max(values))
        else:
            assert run.fields["status"] == "infeasible"
    fields = verified(path, proof)
    assert (fields["verified"], fields.get("objective")) == (run.fields["status"], run.fields.get("objective"))


@pytest.mark.parametrize("rounds", [0, 5])
def test_a_value_within_rounding_error_of_an_integer_is_not_taken_for_one(tmp_path: Path, rounds: int) -> None:
    path = write_mps(tmp_path, "MAX", ["1"], [("L", ["1"], "2." + "9" * 30)], top=9)
    assert Run("mip", "--cut-rounds", rounds, path).optimum == 2


@pytest.mark.parametrize(
    ("model", "status", "objective"),
    [
        # With y = 1 the cheap x reaches 7/3, which saves 14/3 for a fixed charge of 4.
        ("Minimize\n x + 3 z + 4 y\nSubject To\n x + z >= 5\n 3 x - 7 y <= 0\nBinary\n y\nEnd", "optimal", "43/3"),
        ("Maximize\n x + y\nSubject To\n 2 x - 2 y = 1\nGeneral\n x\nEnd", "unbounded", None),
        ("Maximize\n y\nSubject To\n 2 x = 1\nGeneral\n x\nEnd", "infeasible", None),
        ("Minimize\n x\nSubject To\n 3 x >= 1\nEnd", "optimal", "1/3"),
    ],
)
def test_mixed_programs_reach_each_outcome(tmp_path: Path, model: str, status: str, objective: str | None) -> None:
    (path := tmp_path / "model.lp").write_text(model + "\n")
    fields = Run("mip", path).fields
    assert (fields["status"], fields.get("objective")) == (status, objective)


def test_the_statistics_repeat_no_field(tmp_path: Path) -> None:
    (path := tmp_path / "model.lp").write_text("Minimize\n x\nSubject To\n 3 x >= 1\nGeneral\n x\nEnd\n")
    run = Run("mip", "--statistics", path)
    assert len(run.fields) == len(run.text.splitlines()) and {"nodes", "cuts", "root_cuts"} <= run.fields.keys()


def test_the_node_limit_ends_a_search_on_free_integer_columns(tmp_path: Path) -> None:
    model = "Minimize\n 0 x\nSubject To\n 2 x - 4 y + 6 z = 1\nBounds\n x free\n y free\n z free\nGeneral\n x y z\n"
    (path := tmp_path / "odd.lp").write_text(model + "End\n")
    assert Run("mip", "--nodes", 5, path, status=1).fields["nodes"] == "5"


def test_a_bad_model_is_refused_with_its_line(tmp_path: Path) -> None:
    path = write_mps(tmp_path, "MIN", ["one"], [], top=1)
    assert str(path) in refusal("mip", path) and "8" in refusal("mip", path).removeprefix(f"mip: {path}")
