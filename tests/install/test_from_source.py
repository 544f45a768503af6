"""The sources, taken by git or as a crate, build and solve.

The crate is compiled anew, since its sources lie elsewhere. To keep that cheap, it is compiled unoptimised, on a copy
of the dependencies of the checkout's release build, and the two tests that clone one commit share its build.
"""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest
from consumers import FETCH_CONTENT, solve_by_cmake, solve_by_command_line, write_project
from outside import ANSWER, ROOT, TARGET, blocks, run

UNOPTIMISED = "[profile.release.package.oraclelp]\nopt-level = 0\n"
DOCS_URL = "https://example.org/oraclelp.git"


@pytest.fixture(scope="module")
def cargo(cmake_build: Path, tmp_path_factory: pytest.TempPathFactory) -> Iterator[dict[str, object]]:
    """An environment in which cargo finds the dependencies compiled. `cmake_build` has seen to it that they are."""
    folder = tmp_path_factory.mktemp("target")

    def unwanted(parent: str, names: list[str]) -> list[str]:
        ours = [name for name in names if re.match("(lib)?oraclelp", name)]
        programs = [name for name in names if parent.endswith("deps") and "." not in name]
        return ours + programs

    for part in (".fingerprint", "build", "deps"):
        shutil.copytree(TARGET / "release" / part, folder / "release" / part, ignore=unwanted)
    yield {"CARGO_TARGET_DIR": folder, "CARGO_INCREMENTAL": 0}
    shutil.rmtree(folder)


@pytest.fixture
def folder(tmp_path: Path) -> Iterator[Path]:
    (tmp_path / ".cargo").mkdir()
    (tmp_path / ".cargo/config.toml").write_text(UNOPTIMISED)
    yield tmp_path
    shutil.rmtree(tmp_path)  # unoptimised libraries are large


def test_fetch_content_gives_both_libraries(repository: Path, cargo: dict[str, object], folder: Path) -> None:
    assert DOCS_URL in FETCH_CONTENT
    solve_by_cmake(folder, FETCH_CONTENT.replace(DOCS_URL, repository.as_uri()), env=cargo)
    run("cmake", "--install", "build", "--prefix", "installed", cwd=folder)
    assert not (folder / "installed").exists()


def test_add_subdirectory_gives_the_same_targets(cmake_build: Path, tmp_path: Path) -> None:
    shutil.copy(ROOT / "bindings/fortran/first_oracle.f90", tmp_path)
    lines = f'add_subdirectory("{ROOT}" oraclelp)\n'
    for kind in ("oraclelp", "static"):
        lines += f"add_executable(on_{kind} first_oracle.f90)\n"
        lines += f"set_target_properties(on_{kind} PROPERTIES Fortran_MODULE_DIRECTORY modules_{kind})\n"
        lines += f"target_link_libraries(on_{kind} PRIVATE oraclelp::fortran oraclelp::{kind})\n"
    write_project(tmp_path, "Fortran", lines)
    run("cmake", "-S", ".", "-B", "build", f"-DORACLELP_CARGO_TARGET_DIR={TARGET}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    assert [run(f"build/on_{kind}", cwd=tmp_path) for kind in ("oraclelp", "static")] == [ANSWER, ANSWER]


def test_cargo_installs_the_command_line_from_git(repository: Path, cargo: dict[str, object], folder: Path) -> None:
    (line,) = (block for block in blocks("install.md", "sh") if block.startswith("cargo install"))
    command = line.replace(DOCS_URL, repository.as_uri()).split()
    run(*command, "--root", "installed", "--config", ".cargo/config.toml", cwd=folder, env=cargo)
    solve_by_command_line(folder, folder / "installed/bin/oraclelp", {})


def test_a_rust_program_builds_on_the_packaged_crate(repository: Path, cargo: dict[str, object], folder: Path) -> None:
    run("cargo", "package", "--locked", "--no-verify", "--target-dir", folder / "packed", cwd=repository)
    (crate,) = (folder / "packed/package").glob("*.crate")
    run("tar", "-xf", crate, cwd=folder)
    unpacked, app = folder / crate.stem, folder / "app"
    assert all((unpacked / name).exists() for name in ("LICENSE-MIT", "LICENSE-APACHE", "include/oraclelp.h"))

    # The same versions and profile as in the checkout, so that the dependencies need no compiling.
    profiles = "".join(re.findall(r"^\[profile\..*?(?=^\[|\Z)", (ROOT / "Cargo.toml").read_text(), re.S | re.M))
    manifest = '[package]\nname = "app"\nversion = "0.0.0"\nedition = "2024"\n'
    (app / "src").mkdir(parents=True)
    (app / "Cargo.toml").write_text(f'{manifest}[dependencies]\noraclelp.path = "../{crate.stem}"\n{profiles}')
    shutil.copy(unpacked / "Cargo.lock", app)
    shutil.copy(ROOT / "tests/install/first_oracle.rs", app / "src/main.rs")
    quick = ("--config", "profile.release.package.app.opt-level=0")
    assert run("cargo", "run", "--release", "--offline", *quick, cwd=app, env=cargo) == ANSWER


def test_the_tests_turn_on_no_feature_in_a_dependency_of_the_library() -> None:
    """If they did, `cargo test` would compile that dependency again, with all that is built on it."""

    def units(edges: str) -> set[str]:
        tree = run("cargo", "tree", "--locked", "--edges", edges, "--prefix", "none", "--format", "{p} {f}", cwd=ROOT)
        return {line.removesuffix(" (*)") for line in tree.splitlines()}

    assert units("normal,build") - units("normal,build,dev") == set()


def test_no_source_binds_format_args() -> None:
    """That takes Rust 1.89, and clippy does not see it. Only `make test-minimum-rust` sees all such things."""
    binding = re.compile(r"\blet \w+ =\s+format_args!")
    assert [path for path in (ROOT / "src").rglob("*.rs") if binding.search(path.read_text())] == []
