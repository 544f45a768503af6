"""Exact SCIP finds on oraclelp the optima that it finds on SoPlex."""

import re
import shutil
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
from hosts import HERE, INCLUDE, LIB, c_program, conda_prefix, make, on_installed
from outside import ROOT, blocks, run

PROGRAM = ROOT / "build/drop-in-programs/exact_scip"
DROP_IN = LIB / "liblpiexact_olp.so"
# Presolving, cuts and heuristics would leave few LPs of such small programs.
SETTINGS = "presolving/maxrounds = 0\nseparating/maxroundsroot = 1\n"


@pytest.fixture(scope="module")
def scip() -> Path:
    prefix = conda_prefix("scip", "scip=10.1")
    make("drop-ins", PROGRAM.relative_to(ROOT), f"SCIP_PREFIX={prefix}")
    return prefix


def write_program(path: Path, seed: int) -> Path:
    """A mixed-integer program with fractions that no double holds. The equation makes many nodes infeasible."""
    random, size = Random(seed), 14

    def terms(least: int) -> str:
        return " ".join(f"{random.randint(least, 99):+}/{random.choice([3, 7, 10])} x{j}" for j in range(size))

    lines = ["Maximize" if seed % 2 else "Minimize", f" value: {terms(-30)}", "Subject To"]
    lines += [f" row{i}: {terms(1)} <= {random.randint(140, 200)}" for i in range(5)]
    lines += [" sum: " + " ".join(f"+{random.randint(20, 60)} x{j}" for j in range(size - 2)) + " = 401", "Bounds"]
    lines += [f" 0 <= x{j} <= 3" for j in range(size)]
    path.write_text("\n".join([*lines, "Generals", *(f" x{j}" for j in range(size - 2)), "End\n"]))
    return path


def solve(program: Path, model: Path, settings: str = SETTINGS, preload: object = "") -> dict[str, str]:
    model.with_suffix(".set").write_text(settings)
    output = run(program, model, model.with_suffix(".set"), cwd=model.parent, env={"LD_PRELOAD": preload})
    assert "numerical troubles" not in output
    return dict(re.findall(r"^(\w+): (.*)$", output, re.M))


def assert_on_us(fields: dict[str, str], least_lps: int = 10) -> None:
    assert fields["solver"].startswith("oraclelp")
    assert (fields["served_by"], fields["failed_lps"]) == (DROP_IN.name, "0")
    assert int(fields["exact_lps"]) >= least_lps


@pytest.mark.parametrize("seed", range(6))
def test_scip_finds_the_optimum_that_it_finds_on_soplex(scip: Path, tmp_path: Path, seed: int) -> None:
    model = write_program(tmp_path / "program.lp", seed)
    theirs, ours = solve(PROGRAM, model), solve(PROGRAM, model, preload=DROP_IN)
    assert theirs["solver"].startswith("SoPlex") and theirs["served_by"].startswith("libscip")
    assert_on_us(ours)
    assert ours["status"] == theirs["status"] == "optimal"
    assert Fraction(ours["objective"]) == Fraction(theirs["objective"])


def test_project_and_shift_gets_its_auxiliary_lp_solved(scip: Path, tmp_path: Path) -> None:
    model, settings = write_program(tmp_path / "program.lp", 0), SETTINGS + "exact/safedbmethod = p\n"
    ours = solve(PROGRAM, model, settings, DROP_IN)
    assert_on_us(ours, least_lps=1)
    assert ours["objective"] == solve(PROGRAM, model, settings)["objective"]


def test_every_function_of_the_header_is_ours(scip: Path) -> None:
    declared = set(re.findall(r"\b(SCIPlpiExact\w+)\($", (scip / "include/lpiexact/lpiexact.h").read_text(), re.M))
    assert set(re.findall(r" T (\w+)", run("nm", "--dynamic", DROP_IN, cwd=ROOT))) == declared


def test_each_call_of_the_interface(scip: Path, tmp_path: Path) -> None:
    places = (f"-I{INCLUDE}", "-isystem", scip / "include", f"-L{LIB}", f"-L{scip}/lib", f"-Wl,-rpath,{scip}/lib:{LIB}")
    run(c_program(tmp_path, HERE / "lpiexact.c", *places, "-llpiexact_olp", "-lscip", "-loraclelp"), cwd=tmp_path)


def test_the_link_line_of_the_docs_puts_us_first(scip: Path, tmp_path: Path) -> None:
    shutil.copy(HERE / "exact_scip.c", tmp_path / "app.c")
    (line,) = (block for block in blocks("scip.md", "sh") if block.startswith("cc "))
    run("sh", "-ec", line, cwd=tmp_path, env={"SCIP": scip, "OLP": LIB.parent})
    assert_on_us(solve(tmp_path / "app", write_program(tmp_path / "program.lp", 0)))


def test_cmake_installs_it(scip: Path, tmp_path: Path) -> None:
    lines = (
        f'add_executable(app "{HERE}/exact_scip.c")\ntarget_include_directories(app SYSTEM PRIVATE "{scip}/include")\n'
    )
    lines += f'target_link_libraries(app oraclelp::scip "{scip}/lib/libscip.so")\n'
    on_installed(tmp_path, "scip", lines, f"-DCMAKE_PREFIX_PATH={scip}")
    assert_on_us(solve(tmp_path / "app/app", write_program(tmp_path / "program.lp", 0)))
