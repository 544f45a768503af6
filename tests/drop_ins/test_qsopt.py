"""Small clients of QSopt and of QSopt_ex link with one archive, and get the answers that they expect."""

import re
import shutil
from pathlib import Path

import pytest
from hosts import HERE, INCLUDE, LIB, c_program, make, on_installed
from outside import ROOT, blocks, launch, run

VALGRIND = ("valgrind", "--quiet", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite")
EXACT_RESULT = "0.33333333333333331 is below 1/3\n"


@pytest.fixture(scope="module", autouse=True)
def built() -> None:
    make("drop-ins")


@pytest.fixture(scope="module")
def client(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Built as Concorde is, on two files that were copied out of one folder."""
    folder = tmp_path_factory.mktemp("qsopt")
    for name in ("qsopt.h", "qsopt.a"):
        shutil.copy(LIB / "qsopt" / name, folder)
    return c_program(folder, HERE / "qsopt_client.c", "-I.", f"-I{ROOT}/include", "qsopt.a", "-lm")


@pytest.mark.parametrize("env", [{}, {"ORACLELP_QSOPT_MODE": "exact"}], ids=["certified", "exact"])
def test_the_calls_of_a_branch_and_cut_code(client: Path, env: dict[str, str]) -> None:
    run(*VALGRIND, client, cwd=client.parent, env=env)


def test_an_unknown_mode_is_named(client: Path) -> None:
    done = launch(client, "outwards", cwd=client.parent, env={"ORACLELP_QSOPT_MODE": "fast"})
    assert "QScreate_prob: ORACLELP_QSOPT_MODE is fast, but must be certified or exact" in done.stderr


def test_the_rational_client_is_told_what_qsopt_ex_tells_it(tmp_path: Path) -> None:
    source = HERE / "qsopt_ex_client.c"
    theirs = run(c_program(tmp_path, source, "-w", "-std=gnu11", "-lqsopt_ex", "-lgmp"), cwd=tmp_path)
    ours = c_program(tmp_path, source, f"-I{INCLUDE}", f"-L{LIB}", "-lqsopt_ex", "-lgmp", "-lm")
    assert " olp_solve\n" in run("nm", ours, cwd=tmp_path)
    assert run(*VALGRIND, ours, cwd=tmp_path) == theirs
    assert set(re.findall(r"status (\d+)", theirs)) == {"1", "2", "3"}


@pytest.mark.parametrize(("name", "header"), [("qsopt", "qsopt.h"), ("qsopt_ex", "qsopt_ex/QSopt_ex.h")])
def test_an_archive_shows_its_header_and_nothing_of_the_cpp_library(name: str, header: str) -> None:
    listing = run("nm", "--extern-only", "--defined-only", LIB / f"lib{name}.a", cwd=ROOT)
    shown = {name for name in re.findall(r"^\w+ \w (.*)$", listing, re.M) if not name.startswith(("olp_", "mpq_ILL_"))}
    assert shown == set(re.findall(r"\b((?:mpq_)?QS\w+)\(", (INCLUDE / header).read_text()))


def test_cmake_installs_both_and_the_code_of_the_docs_runs(tmp_path: Path) -> None:
    (code,) = blocks("qsopt.md", "c")
    (tmp_path / "exact.c").write_text(code)
    lines = "add_executable(exact exact.c)\ntarget_link_libraries(exact oraclelp::qsopt)\n"
    lines += (
        f'add_executable(rational "{HERE}/qsopt_ex_client.c")\ntarget_link_libraries(rational oraclelp::qsopt_ex)\n'
    )
    on_installed(tmp_path, "qsopt", lines)
    assert [run("app/exact", cwd=tmp_path)] == blocks("qsopt.md", "text") == [EXACT_RESULT]
    assert "value: 16/3\n" in run("app/rational", cwd=tmp_path)
