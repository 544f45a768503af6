"""CMake builds and finds the drop-ins only when asked, and names one that it lacks."""

from pathlib import Path

from outside import ROOT, complaint


def test_an_unknown_drop_in_is_named(tmp_path: Path) -> None:
    message = complaint("cmake", "-S", ROOT, "-B", ".", "-DORACLELP_DROP_INS=cplex", cwd=tmp_path)
    assert 'names "cplex", which is no drop-in' in message


def test_a_component_that_was_not_built_is_named(prefix: Path, tmp_path: Path) -> None:
    lines = "cmake_minimum_required(VERSION 3.18)\nproject(app C)\nfind_package(oraclelp REQUIRED COMPONENTS scip)\n"
    (tmp_path / "CMakeLists.txt").write_text(lines)
    assert 'built without "scip"' in complaint("cmake", ".", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
