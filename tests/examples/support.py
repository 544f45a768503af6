"""Runs the example programs, and makes instances whose answers come from elsewhere."""

import itertools
import random
import re
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
Matrix = list[list[int]]


def build(target: str) -> Path:
    subprocess.run(["make", "--silent", target], cwd=ROOT, check=True)
    return ROOT / target


def launch(program: str, *words: object) -> subprocess.CompletedProcess[str]:
    command = [str(word) for word in (ROOT / "build/examples" / program, *words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, stdin=subprocess.DEVNULL)


class Run:
    """The output of a run that must exit with the given status."""

    def __init__(self, program: str, *words: object, status: int = 0) -> None:
        done = launch(program, *words)
        assert done.returncode == status, done.stdout + done.stderr
        self.text = done.stdout
        self.fields: dict[str, str] = dict(re.findall(r"^(\w+): ?(.*)$", done.stdout, re.M))

    @property
    def optimum(self) -> Fraction:
        assert self.fields["status"] == "optimal"
        return Fraction(self.fields["objective"])

    def cities(self, key: str) -> list[int]:
        return [int(word) - 1 for word in re.findall(r"\d+", self.fields[key])]

    def duals(self) -> Iterator[tuple[Fraction, str, list[int]]]:
        """The multiplier, the kind of row, and its cities from 0."""
        for value, kind, cities in re.findall(r"^dual (\S+) (\w+) (.*)$", self.text, re.M):
            yield Fraction(value), kind, [int(word) - 1 for word in cities.split()]


def refusal(program: str, *words: object) -> str:
    """The one line with which the program refuses its input."""
    done = launch(program, *words)
    assert (done.returncode, done.stdout) == (2, "")
    (line,) = done.stderr.splitlines()
    return line


def verified(*words: object) -> dict[str, str]:
    """What the command line's checker says of a model and the proof of a search."""
    command = [str(word) for word in (ROOT / "target/release/oraclelp", "verify", "--integer", *words)]
    return dict(re.findall(r"^(\w+): (.*)$", subprocess.check_output(command, text=True, timeout=300), re.M))


def random_matrix(size: int, seed: int, directed: bool = False, largest: int = 100) -> Matrix:
    """Cheap triangles, so that subtours and odd sets are tempting."""
    source = random.Random(seed)
    matrix = [[0] * size for _ in range(size)]
    for i, j in itertools.permutations(range(size), 2):
        weight = source.randint(0, largest // 5) if i // 3 == j // 3 else source.randint(largest // 5, largest)
        matrix[i][j] = weight if directed or i < j else matrix[j][i]
    return matrix


def tsplib_text(weights: Iterable[int], size: int, layout: str = "FULL_MATRIX", kind: str = "TSP") -> str:
    head = f"NAME: test\nTYPE: {kind}\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return head + "EDGE_WEIGHT_SECTION\n" + " ".join(map(str, weights)) + "\nEOF\n"


def write_matrix(folder: Path, matrix: Matrix, directed: bool = False) -> Path:
    path = folder / "instance.tsp"
    path.write_text(tsplib_text(itertools.chain(*matrix), len(matrix), kind="ATSP" if directed else "TSP"))
    return path


def edges_inside(cities: Iterable[int], directed: bool) -> list[tuple[int, int]]:
    return [(i, j) for i, j in itertools.permutations(cities, 2) if directed or i < j]


def tour_length(matrix: Matrix, tour: Sequence[int]) -> int:
    return sum(matrix[tour[k - 1]][tour[k]] for k in range(len(tour)))


def subtour_bound_by_qsopt(folder: Path, matrix: Matrix, directed: bool = False) -> Fraction:
    """Writes out every subtour row, and lets QSopt_ex solve."""
    cities = range(len(matrix))
    edges = edges_inside(cities, directed)

    def total(chosen: Iterable[tuple[int, int]]) -> str:
        return " + ".join(f"x{i}_{j}" for i, j in chosen)

    if directed:
        rows = [f"{total(e for e in edges if e[end] == v)} = 1" for v in cities for end in (0, 1)]
    else:
        rows = [f"{total(e for e in edges if v in e)} = 2" for v in cities]
    for size in range(2, len(matrix) // 2 + 1):
        rows += [f"{total(edges_inside(s, directed))} <= {size - 1}" for s in itertools.combinations(cities, size)]
    objective = " ".join(f"{matrix[i][j]:+} x{i}_{j}" for i, j in edges)
    (folder / "all.lp").write_text("\n".join(["Minimize", f" obj: {objective}", "Subject To", *rows, "End\n"]))
    subprocess.run(["esolver", "-L", "-O", "all.sol", "all.lp"], cwd=folder, check=True, capture_output=True)
    return Fraction(re.findall(r"Value = (\S+)", (folder / "all.sol").read_text())[0])
