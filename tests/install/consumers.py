"""Programs of a user, each of which solves the LP of first_oracle."""

import shlex
import shutil
import sys
from pathlib import Path

from outside import ANSWER, ROOT, STRICT, Environment, blocks, python_programs, run

FIND_PACKAGE, FETCH_CONTENT = blocks("install.md", "cmake")
# The docs' own lines build `app` from app.c. These add the other three ways, in a project whose C++ is too old.
MORE_PROGRAMS = """
add_executable(app_static app.c)
target_link_libraries(app_static PRIVATE oraclelp::static)
set(CMAKE_CXX_STANDARD 14)
add_library(cpp_code OBJECT app.cpp)
target_link_libraries(cpp_code PRIVATE oraclelp::oraclelp)
add_executable(cpp $<TARGET_OBJECTS:cpp_code>)
target_link_libraries(cpp PRIVATE oraclelp::oraclelp)
add_executable(cpp_static $<TARGET_OBJECTS:cpp_code>)
target_link_libraries(cpp_static PRIVATE oraclelp::static)
"""


def copy_sources(folder: Path) -> None:
    shutil.copy(ROOT / "examples-c/first_oracle.c", folder / "app.c")
    shutil.copy(ROOT / "tests/install/first_oracle.cpp", folder / "app.cpp")


def write_project(folder: Path, languages: str, lines: str) -> None:
    head = f"cmake_minimum_required(VERSION 3.18)\nproject(app {languages})\nadd_compile_options({' '.join(STRICT)})\n"
    (folder / "CMakeLists.txt").write_text(head + lines)


def expect_answer(program: Path, is_shared: bool, env: Environment) -> None:
    assert run(program, cwd=program.parent, env=env) == ANSWER
    assert ("[liboraclelp.so.0]" in run("readelf", "--dynamic", program, cwd=program.parent)) == is_shared


def solve_by_cmake(folder: Path, lines: str, *options: object, env: Environment) -> None:
    """Builds and runs a C and a C++ program on each library."""
    copy_sources(folder)
    write_project(folder, "C CXX", lines + MORE_PROGRAMS)
    run("cmake", "-S", ".", "-B", "build", *options, cwd=folder, env=env)
    run("cmake", "--build", "build", cwd=folder, env=env)
    for name in ("app", "app_static", "cpp", "cpp_static"):
        expect_answer(folder / "build" / name, not name.endswith("static"), env)


def solve_by_pkg_config(folder: Path, prefix: Path, env: Environment) -> None:
    """As solve_by_cmake. The static programs are wholly static, so a system library that is not named is missed."""
    copy_sources(folder)
    env = {**env, "PKG_CONFIG_PATH": prefix / "lib/pkgconfig", "LD_LIBRARY_PATH": prefix / "lib"}

    def flags(*which: str) -> list[str]:
        return shlex.split(run("pkg-config", *which, "oraclelp", cwd=folder, env=env))

    for compiler, standard, source in (("cc", "-std=c99", "app.c"), ("c++", "-std=c++17", "app.cpp")):
        run(compiler, standard, *STRICT, *flags("--cflags"), "-c", source, "-o", "app.o", cwd=folder, env=env)
        run(compiler, "app.o", *flags("--libs"), "-o", "shared", cwd=folder, env=env)
        expect_answer(folder / "shared", True, env)
        run(compiler, "-static", "app.o", *flags("--libs", "--static"), "-o", "static", cwd=folder, env=env)
        expect_answer(folder / "static", False, env)


def solve_by_command_line(folder: Path, program: Path, env: Environment) -> None:
    rows = [f" {k} x + {1000 - k} y <= {250000 + (k - 500) ** 2}" for k in range(1001)]
    (folder / "all.lp").write_text("\n".join(["Maximize", " x + 2 y", "Subject To", *rows, "End\n"]))
    lines = run(program, "solve", "all.lp", cwd=folder, env=env).splitlines()
    assert set(ANSWER.splitlines()) <= set(lines)


def install_by_pip(folder: Path, source: object, env: Environment) -> Path:
    """Installs the Python package into a new environment, and gives the folder of its programs."""
    run(sys.executable, "-m", "venv", "--without-pip", "environment", cwd=folder)
    scripts = folder / "environment/bin"
    run(sys.executable, "-m", "pip", "--python", scripts / "python", "install", source, cwd=folder, env=env)
    return scripts


def solve_by_python(folder: Path, scripts: Path, env: Environment) -> None:
    ((program, output),) = python_programs("../README.md")
    assert run(scripts / "python", "-I", "-c", program, cwd=folder, env=env) == output
    solve_by_command_line(folder, scripts / "oraclelp", env)
