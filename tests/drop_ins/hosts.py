"""What the tests of the drop-ins share."""

from pathlib import Path

import pytest
from outside import ROOT, STRICT, TARGET, launch, run

INCLUDE = ROOT / "build/drop-ins/include"
LIB = ROOT / "build/drop-ins/lib"
HERE = Path(__file__).parent
NO_MICROMAMBA = 77


def make(*words: object) -> None:
    run("make", "-j2", f"CARGO_TARGET_DIR={TARGET}", "WARNINGS=-Wall -Wextra -Wpedantic -Werror", *words, cwd=ROOT)


def conda_prefix(name: str, *packages: str) -> Path:
    """Where these packages of conda-forge are installed. Without micromamba, the test is skipped."""
    done = launch("scripts/conda-env", name, *packages, cwd=ROOT)
    if done.returncode == NO_MICROMAMBA:
        pytest.skip(done.stderr.strip())
    assert done.returncode == 0, done.stderr
    return Path(done.stdout.strip())


def c_program(folder: Path, source: Path, *flags: object) -> Path:
    """Builds with a C compiler alone, as the hosts do. A source without `main` is one of tests."""
    support = ROOT / "capi-tests/support"
    runner = [] if "int main(" in source.read_text() else [f"-I{support}", support / "check.c"]
    run("cc", "-std=c11", *STRICT, source, *runner, *flags, "-o", source.stem, cwd=folder)
    return folder / source.stem


def on_installed(folder: Path, component: str, targets: str, *options: str) -> None:
    """Installs a drop-in by CMake, moves it, and builds the project's lines in `targets` on it, in `folder`/app."""
    own = (f"-DORACLELP_DROP_INS={component}", "-DCMAKE_INSTALL_LIBDIR=lib")
    run("cmake", "-S", ROOT, "-B", "build", *own, *options, cwd=folder, env={"CARGO_TARGET_DIR": TARGET})
    run("cmake", "--build", "build", "--parallel", "2", cwd=folder)
    run("cmake", "--install", "build", "--prefix", "first", cwd=folder)
    moved = (folder / "first").rename(folder / "moved")
    head = "cmake_minimum_required(VERSION 3.18)\nproject(app C)\n"
    head += f"find_package(oraclelp REQUIRED COMPONENTS {component})\n"
    (folder / "CMakeLists.txt").write_text(head + targets)
    run("cmake", "-S", ".", "-B", "app", f"-DCMAKE_PREFIX_PATH={moved}", cwd=folder)
    run("cmake", "--build", "app", cwd=folder)
