"""The programs of the manual print what it says, and the command line is the library's own program."""

import sys
from pathlib import Path

import oraclelp
import pytest
from outside import ROOT, TARGET, launch, python_programs, run

PROGRAMS = python_programs("../README.md") + python_programs("python.md") + python_programs("cluster.md")


@pytest.mark.parametrize("number", range(len(PROGRAMS)))
def test_a_program_prints_what_its_page_says(number: int, tmp_path: Path) -> None:
    program, output = PROGRAMS[number]
    # The sample's program runs on the package unchanged, but for the import.
    assert run(sys.executable, "-c", program.replace("first_oracle", "oraclelp"), cwd=tmp_path) == output


@pytest.mark.parametrize(
    "words",
    [["--help"], ["--version"], ["solve", "absent.lp"], ["verify", "bakery.lp", "bakery.vipr"], ["nonsense"]],
    ids=" ".join,
)
def test_the_command_line_is_the_program(words: list[str]) -> None:
    ours = launch(sys.executable, "-m", "oraclelp", *words, cwd=ROOT / "tests/files")
    theirs = launch(TARGET / "release/oraclelp", *words, cwd=ROOT / "tests/files")
    assert (ours.returncode, ours.stdout, ours.stderr) == (theirs.returncode, theirs.stdout, theirs.stderr)
    assert ours.stdout or ours.stderr


def test_the_version_is_the_crates() -> None:
    assert f'\nversion = "{oraclelp.__version__}"\n' in (ROOT / "Cargo.toml").read_text()
