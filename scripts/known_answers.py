"""Runs the programs on the quick instances of a folder whose answers are known.

The folder holds tsplib/, lp/ and cases/, each with a table of the same name, such as tsplib.tsv. Its table
integer.tsv names files of lp/. An answer that begins with ~ is known as a double only.
"""

import csv
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

SECONDS = 120
MOST_CITIES = {"held_karp": 450, "one_tree": 52, "matching": 200, "tsp": 105}
ANSWER_COLUMN = {"held_karp": "subtour", "one_tree": "subtour", "matching": "matching", "tsp": "tour"}
MOST_LP_ROWS, MOST_MIP_COLUMNS = 400, 100
SOLVE = ["target/release/oraclelp", "solve"]
VERIFY = ["target/release/oraclelp", "verify"]
# A program's size says little of the size of its tree.
QUICK_INTEGER = {"p0033", "flugpl", "egout", "lseu", "dsbmip", "gt2", "pp08a", "p0548"}


def table(data: Path, name: str, folder: str | None = None) -> Iterator[tuple[str, dict[str, str]]]:
    with open(data / f"{name}.tsv") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            yield str(data / (folder or name) / row["file"]), row


def cases(data: Path, scratch: Path) -> Iterator[tuple[list[str], str]]:
    """Each command with its answer, in the order in which they must run."""
    for path, row in table(data, "tsplib"):
        for program, most in MOST_CITIES.items():
            if int(row["cities"]) <= most and (program in ("held_karp", "tsp") or not path.endswith(".atsp")):
                yield [f"build/examples/{program}", path], row[ANSWER_COLUMN[program]]
    for path, row in table(data, "cases"):
        yield [*SOLVE, path], row["answer"]
    for path, row in table(data, "lp"):
        if int(row["rows"]) <= MOST_LP_ROWS:
            yield [*SOLVE, path], row["answer"]
        if row["integer"] != "-" and int(row["columns"]) <= MOST_MIP_COLUMNS:
            yield ["build/examples/mip", path], row["integer"]
    for path, row in table(data, "integer", folder="lp"):
        if (name := Path(path).name.split(".")[0]) in QUICK_INTEGER:
            proof = str(scratch / f"{name}.vipr")
            yield [*SOLVE, "--integer", "--certificate", proof, path], row["answer"]
            yield [*VERIFY, "--integer", path, proof], row["answer"]


def answer(command: list[str]) -> str:
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=SECONDS)
    except subprocess.TimeoutExpired:
        return f"no answer in {SECONDS} s"
    if done.returncode != 0:
        return "error" if done.returncode == 2 else f"exit {done.returncode}: {done.stderr}"
    fields: dict[str, str] = dict(re.findall(r"^(\w+): (.*)$", done.stdout, re.M))
    outcome = fields.get("status") or fields["verified"]
    return fields["objective"] if outcome == "optimal" else outcome


def agrees(found: str, expected: str) -> bool:
    if expected.startswith("~") and re.fullmatch(r"[-\d/]+", found):
        return math.isclose(Fraction(found), float(expected[1:]), rel_tol=1e-9)
    return found == expected


def main() -> int:
    passed = failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        for command, expected in cases(Path(sys.argv[1]), Path(scratch)):
            if agrees(found := answer(command), expected):
                passed += 1
            else:
                failed += 1
                print(f"{' '.join(command)}: {found[:200]}, expected {expected[:200]}", flush=True)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
