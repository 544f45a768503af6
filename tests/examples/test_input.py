"""The command line and the TSPLIB reader take what people write, and name the cause of a refusal."""

from collections.abc import Callable
from pathlib import Path

import pytest
from support import Run, launch, random_matrix, refusal, subtour_bound_by_qsopt, tsplib_text

# The corners of a 30 by 40 rectangle, whose best tour is 140.
RECTANGLE = """NAME : Zürich
TYPE : TSP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 40
3 30 0
4 0 40
EOF
"""

SAVED_AS: dict[str, Callable[[str], bytes]] = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian and unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "lower case": lambda text: text.lower().encode(),
    "blank lines and indents": lambda text: text.replace("\n", " \n\n  ").encode(),
    "tight colons": lambda text: text.replace(" : ", ":").replace("SECTION", "SECTION:").encode(),
    "no EOF and no final newline": lambda text: text.removesuffix("\nEOF\n").encode(),
    "exponents": lambda text: text.replace("30", "3.0e+01").encode(),
}

LAYOUTS: dict[str, Callable[[int, int], bool]] = {
    "UPPER_ROW": lambda row, column: row < column,
    "LOWER_ROW": lambda row, column: row > column,
    "UPPER_DIAG_ROW": lambda row, column: row <= column,
    "LOWER_DIAG_ROW": lambda row, column: row >= column,
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path: Path, way: str) -> None:
    (path := tmp_path / "cities.txt").write_bytes(SAVED_AS[way](RECTANGLE))
    assert Run("held_karp", path).optimum == 140


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("by_columns", [False, True])
def test_every_matrix_layout_is_read(tmp_path: Path, layout: str, by_columns: bool) -> None:
    matrix = random_matrix(8, 0)
    places = [(j, i) if by_columns else (i, j) for i in range(8) for j in range(8)]
    weights = [matrix[i][j] for i, j in places if LAYOUTS[layout](i, j)]
    (path := tmp_path / "m.tsp").write_text(tsplib_text(weights, 8, layout[:-3] + ("COL" if by_columns else "ROW")))
    assert Run("held_karp", path).optimum == subtour_bound_by_qsopt(tmp_path, matrix)


@pytest.mark.parametrize(
    ("kind", "points", "perimeter"),
    [
        ("EUC_2D", ["0 0", "1 1", "2.6 0"], 1 + 2 + 3),
        ("CEIL_2D", ["0 0", "1 1", "2 0"], 2 + 2 + 2),
        ("MAN_2D", ["0 0", "3 4", "3 0"], 7 + 4 + 3),
        ("MAX_2D", ["0 0", "3 4", "3 0"], 4 + 4 + 3),
        ("EUC_3D", ["0 0 0", "2 3 6", "0 0 6"], 7 + 4 + 6),
        ("ATT", ["0 0", "30 10", "30 0"], 10 + 4 + 10),
        # On the equator a degree is 111.3 km, and .30 is half a degree. TSPLIB adds 1 and rounds down.
        ("GEO", ["0 0", "0 -0.30", "0 1"], 56 + 167 + 112),
    ],
)
def test_distances_are_rounded_as_tsplib_defines(tmp_path: Path, kind: str, points: list[str], perimeter: int) -> None:
    lines = [f"DIMENSION: 3\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION", *map("{} {}".format, (1, 2, 3), points)]
    (path := tmp_path / "t.tsp").write_text("\n".join(lines))
    assert Run("held_karp", path).optimum == perimeter


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "no DIMENSION"),
        (RECTANGLE.replace("4 0 40\n", ""), 9, "after 3 of 4 cities"),
        (RECTANGLE.removesuffix(" 40\nEOF\n"), 9, "ends where a coordinate"),
        (RECTANGLE.replace("EOF", "5 1 1"), 10, "is DIMENSION right"),
        (RECTANGLE.replace("3 30 0", "2 30 0"), 8, "city 2 is listed twice"),
        (RECTANGLE.replace("30 0", "30,5 0"), 8, '"30,5"'),
        (RECTANGLE.replace("30 0", "nan 0"), 8, '"nan"'),
        (RECTANGLE.replace("30 0", "1e300 0"), 8, "at most 1e13"),
        (RECTANGLE.replace(": 4", ": 99999999999"), 3, "from 3 to 10000"),
        (RECTANGLE.replace(": 4", ": 2"), 3, "from 3 to 10000"),
        (RECTANGLE.replace("NODE", "NODE_COORD_TYPE: THREED_COORDS\nNODE"), 6, "in 3D"),
        (RECTANGLE.replace("EUC_2D", "XRAY1"), 4, '"XRAY1"'),
        (RECTANGLE.replace(": TSP", ": CVRP"), 2, '"CVRP"'),
        (RECTANGLE.replace("EOF", "FIXED_EDGES_SECTION\n1 2\n-1"), 10, "FIXED_EDGES_SECTION"),
        (tsplib_text([0, 1, 2, 1, 0, 3, 2, 4, 0], 3), 7, "needs TYPE ATSP"),
        (tsplib_text([1, 2], 3, "UPPER_ROW"), 8, 'a weight, found "EOF"'),
        (tsplib_text([1, 2, 3], 3, "UPPER_ROW").replace("1 2 3", "1 2.5 3"), 7, "whole number"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_and_cause(tmp_path: Path, text: str, line: int, cause: str) -> None:
    (path := tmp_path / "bad.tsp").write_text(text)
    message = refusal("held_karp", path)
    assert f"{path}: line {line}: " in message and cause in message


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "no file"),
        (["missing.tsp"], "missing.tsp: No such file"),
        (["--frobnicate"], "no option --frobnicate"),
        (["--random"], "needs a value"),
        (["--random", "ten"], '"ten"'),
        (["--random", "9", "a.tsp"], "not both"),
        (["--random", "9", "--method", "barrier"], "barrier"),
        (["--random", "9", "--set", "speed=1"], "speed"),
        (["--random", "700", "--method", "geometric"], "limit of 200000"),
        (["--svg", "missing/tour.svg"], "no such directory"),
        (["--svg", "."], "no name for a file"),
    ],
)
def test_a_bad_command_line_is_refused(words: list[str], cause: str) -> None:
    assert cause in refusal("held_karp", *words)


@pytest.mark.parametrize("program", ["one_tree", "matching"])
def test_programs_for_symmetric_distances_refuse_others(tmp_path: Path, program: str) -> None:
    (path := tmp_path / "a.atsp").write_text(tsplib_text(range(16), 4, kind="ATSP"))
    assert "line 2: TYPE is ATSP" in refusal(program, path)


@pytest.mark.parametrize(
    "program", ["held_karp", "one_tree", "matching", "submodular", "cutting_stock", "colouring", "tsp", "mip"]
)
def test_help_lists_the_shared_options(program: str) -> None:
    done = launch(program, "--help")
    assert done.returncode == 0 and "--method" in done.stdout and "--no-early-finish" in done.stdout
