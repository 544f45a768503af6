"""A moved installation and the binary archive serve C and C++ programs, with no Rust in reach."""

import os
from pathlib import Path

import pytest
from consumers import (
    FIND_PACKAGE,
    copy_sources,
    solve_by_cmake,
    solve_by_command_line,
    solve_by_pkg_config,
    write_project,
)
from outside import ANSWER, ROOT, TARGET, blocks, complaint, launch, run, without_rust


def make(*words: str, cmake_build: Path) -> None:
    run("make", *words, f"CMAKE_BUILD={cmake_build}", f"CARGO_TARGET_DIR={TARGET}", cwd=ROOT)


def files_in(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in folder.rglob("*") if not path.is_dir()}


@pytest.fixture(scope="module")
def archive(cmake_build: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The unpacked archive of `make dist`."""
    made, unpacked = tmp_path_factory.mktemp("dist"), tmp_path_factory.mktemp("unpacked")
    make("dist", f"DIST_DIR={made}", cmake_build=cmake_build)
    (packed,) = made.iterdir()
    run("tar", "-xf", packed, cwd=unpacked)
    (top,) = unpacked.iterdir()
    return top


@pytest.fixture(params=["prefix", "archive"])
def tree(request: pytest.FixtureRequest) -> Path:
    return Path(request.getfixturevalue(request.param))


def test_find_package_gives_both_libraries(tree: Path, tmp_path: Path) -> None:
    solve_by_cmake(tmp_path, FIND_PACKAGE, f"-DCMAKE_PREFIX_PATH={tree}", env=without_rust(tmp_path))
    assert f"oraclelp_DIR:PATH={tree}/" in (tmp_path / "build/CMakeCache.txt").read_text()


def test_a_project_in_c_is_not_asked_for_cpp(prefix: Path, tmp_path: Path) -> None:
    copy_sources(tmp_path)
    (tmp_path / "part").mkdir()
    (tmp_path / "part/CMakeLists.txt").write_text("enable_language(CXX)\n")
    write_project(tmp_path, "C", FIND_PACKAGE + "add_subdirectory(part)\n")
    run("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    assert run("build/app", cwd=tmp_path) == ANSWER


def test_pkg_config_gives_both_libraries(tree: Path, tmp_path: Path) -> None:
    solve_by_pkg_config(tmp_path, tree, without_rust(tmp_path))


def test_the_command_line_is_installed(tree: Path, tmp_path: Path) -> None:
    solve_by_command_line(tmp_path, tree / "bin/oraclelp", without_rust(tmp_path))


def test_no_build_file_names_a_folder_of_the_build(tree: Path, cmake_build: Path) -> None:
    for path in (tree / "lib/pkgconfig/oraclelp.pc", *(tree / "lib/cmake/oraclelp").iterdir()):
        assert str(ROOT) not in path.read_text()
        assert str(cmake_build.parent) not in path.read_text()
    assert "PATH" not in run("readelf", "--dynamic", "lib/liboraclelp.so", cwd=tree)


def test_the_archive_carries_the_licences_of_what_it_links(archive: Path) -> None:
    folder = archive / "share/doc/oraclelp"
    assert {"LICENSE-MIT", "LICENSE-APACHE"} <= {path.name for path in folder.iterdir()}
    notices = (folder / "THIRD-PARTY.txt").read_text()
    assert all(f"=\n{crate} " in notices for crate in ("dashu-int", "rustc-hash", "clap", "zlib-rs"))
    assert "=\ncbindgen " not in notices
    assert "Permission is hereby granted" in notices


def test_make_install_honours_prefix_and_destdir(cmake_build: Path, prefix: Path, tmp_path: Path) -> None:
    make("install", f"PREFIX={tmp_path}/opt", f"DESTDIR={tmp_path}/a stage", cmake_build=cmake_build)
    staged = tmp_path / "a stage" / tmp_path.relative_to("/") / "opt"
    assert files_in(staged) == files_in(prefix)
    assert len(files_in(tmp_path)) == len(files_in(prefix))
    assert os.readlink(staged / "lib/liboraclelp.so") == "liboraclelp.so.0"


def test_the_pkg_config_lines_of_the_docs_work(prefix: Path, tmp_path: Path) -> None:
    (lines,) = (block for block in blocks("install.md", "sh") if "pkg-config" in block)
    (tmp_path / "app.c").write_bytes((ROOT / "examples-c/first_oracle.c").read_bytes())
    run("sh", "-ec", lines, cwd=tmp_path, env={"PKG_CONFIG_PATH": prefix / "lib/pkgconfig"})
    assert [run(f"./{name}", cwd=tmp_path) for name in ("app", "app-static")] == [ANSWER, ANSWER]


def test_find_package_refuses_an_older_version(prefix: Path, tmp_path: Path) -> None:
    write_project(tmp_path, "NONE", "find_package(oraclelp 0.999 REQUIRED)")
    message = complaint("cmake", ".", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    assert 'compatible with requested version "0.999"' in message


def test_the_cpp_wrapper_reports_an_older_library(prefix: Path, older_library: Path, tmp_path: Path) -> None:
    source, library = ROOT / "tests/install/first_oracle.cpp", prefix / "lib/liboraclelp.so"
    run("c++", "-std=c++17", f"-I{prefix}/include", source, library, "-o", "app", cwd=tmp_path)
    done = launch("./app", cwd=tmp_path, env={"LD_PRELOAD": older_library, "LD_LIBRARY_PATH": prefix / "lib"})
    assert (done.returncode, done.stdout) == (13, "")
    assert "version 0.0.9, older than its header" in done.stderr
