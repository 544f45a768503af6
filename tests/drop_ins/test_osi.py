"""OsiOlpSolverInterface passes Osi's own tests, and Cbc finds on it the optima that it finds on Clp."""

import re
import sys
from pathlib import Path

import pytest
from hosts import INCLUDE, LIB, make, on_installed
from outside import ROOT, STRICT, blocks, launch, run

sys.path.append(str(ROOT / "benches"))
import generate  # noqa: E402

PROGRAMS = ROOT / "build/drop-in-programs"
MODELS = {
    "knapsacks": lambda: generate.knapsacks(25),
    "covering": lambda: generate.covering(60),
    "facilities": lambda: generate.facilities(8, 12),
}


@pytest.fixture(scope="module", autouse=True)
def built() -> None:
    programs = (f"build/drop-in-programs/{name}" for name in ("cbc_solve", "osi_common", "osi_calls"))
    make("drop-ins", "build/examples/tsp", *programs)


def fields(*words: object) -> dict[str, str]:
    return dict(re.findall(r"^(\w+): (.*)$", run(*words, cwd=ROOT), re.M))


@pytest.mark.parametrize("mode", ["certified", "exact"])
def test_osis_common_unit_test_has_no_error(tmp_path: Path, mode: str) -> None:
    samples = run("pkg-config", "--variable=prefix", "osi-unittests", cwd=ROOT).strip() + "/share/coin/Data/Sample"
    output = run(PROGRAMS / "osi_common", mode, samples, cwd=tmp_path)
    assert "passed OsiSimplexInterface test" in output
    assert int(re.findall(r"^passed: (\d+)", output, re.M)[0]) > 1300
    assert "\nerrors: 0\n" in output, output[-3000:]


def test_each_call_beyond_those(tmp_path: Path) -> None:
    run(PROGRAMS / "osi_calls", cwd=tmp_path)


@pytest.mark.parametrize("name", MODELS)
def test_cbc_with_cuts_and_our_own_search_find_the_optimum_that_cbc_finds_on_clp(tmp_path: Path, name: str) -> None:
    path = MODELS[name]().write(tmp_path / f"{name}.mps")
    theirs, ours = (fields(PROGRAMS / "cbc_solve", solver, path) for solver in ("clp", "certified"))
    assert int(ours["gomory_cuts"]) > 0
    for found in [ours, *(fields(PROGRAMS / "cbc_solve", mode, path, "plain") for mode in ("certified", "exact"))]:
        assert found["status"] == theirs["status"] == "optimal"
        assert float(found["objective"]) == pytest.approx(float(theirs["objective"]), rel=1e-9)


@pytest.mark.parametrize(("cities", "seed"), [(3, 1), (30, 3), (45, 2), (60, 1)])
def test_cbc_tsp_finds_the_tour_length_that_the_exact_search_proves(cities: int, seed: int) -> None:
    ours, exact = (fields(f"build/examples/{name}", "--random", cities, "--seed", seed) for name in ("cbc_tsp", "tsp"))
    assert (ours["status"], ours["objective"]) == ("optimal", exact["objective"])
    assert sorted(map(int, ours["tour"].split())) == list(range(1, cities + 1))


def test_cbc_tsp_fails_where_a_limit_would_make_cbc_drop_a_node() -> None:
    done = launch("build/examples/cbc_tsp", "--random", 30, "--set", "oracle_call_limit=1", cwd=ROOT)
    assert (done.returncode, done.stdout) == (3, "") and "oracle_call_limit" in done.stderr


def test_the_header_compiles_as_cpp11(tmp_path: Path) -> None:
    (tmp_path / "old.cpp").write_text("#include <OsiOlpSolverInterface.hpp>\nOsiOlpSolverInterface solver;\n")
    coin = run("pkg-config", "--cflags", "osi", cwd=ROOT).replace("-I", "-isystem").split()
    run("c++", "-std=c++11", *STRICT, "-fsyntax-only", f"-I{INCLUDE}", *coin, "old.cpp", cwd=tmp_path)


def test_the_program_of_the_docs_builds_by_its_line_and_by_cmake(tmp_path: Path) -> None:
    (source,), (line,), (output,) = (blocks("osi.md", language) for language in ("cpp", "sh", "text"))
    (tmp_path / "app.cpp").write_text(source)
    run("sh", "-ec", line.replace("-o app", "-o by_hand"), cwd=tmp_path, env={"OLP": LIB.parent})
    assert run(tmp_path / "by_hand", cwd=tmp_path) == output
    (lines,) = blocks("osi.md", "cmake")
    on_installed(tmp_path, "osi", "enable_language(CXX)\n" + lines)
    assert run(tmp_path / "app/app", cwd=tmp_path) == output
