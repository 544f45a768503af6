"""pip installs the checkout and the git URL with no compiling beyond the usual build, and a wheel needs no Rust."""

import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest
from consumers import install_by_pip, solve_by_python
from outside import ROOT, TARGET, complaint, run, without_rust


@contextmanager
def usual_build() -> Iterator[dict[str, object]]:
    """An environment in which cargo has nothing left to compile."""
    env: dict[str, object] = {"CARGO_TARGET_DIR": TARGET}
    run("cargo", "build", "--release", "--locked", cwd=ROOT, env=env)
    library = TARGET / "release/liboraclelp.so"
    built = library.stat().st_mtime_ns
    yield env
    assert library.stat().st_mtime_ns == built, "the library was compiled again"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("wheel")
    with usual_build() as env:
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, cwd=folder, env=env)
    (path,) = folder.glob("oraclelp-*-py3-none-*.whl")
    return path


def test_the_wheel_runs_the_readme_and_the_command_line_without_rust(wheel: Path, tmp_path: Path) -> None:
    env = without_rust(tmp_path)
    solve_by_python(tmp_path, install_by_pip(tmp_path, wheel, {"PATH": env["PATH"]}), env)


def test_the_git_url_gives_the_same(repository: Path, tmp_path: Path) -> None:
    # Cargo goes by dates, so it takes a backdated clone for the checkout. test_from_source.py compiles a clone.
    hook = tmp_path / "post-checkout"
    hook.write_text("#!/bin/sh\ngit ls-files -z | xargs -0 touch -t 200001010000\n")
    hook.chmod(0o755)
    backdating = {"GIT_CONFIG_COUNT": 1, "GIT_CONFIG_KEY_0": "core.hooksPath", "GIT_CONFIG_VALUE_0": tmp_path}
    with usual_build() as env:
        scripts = install_by_pip(tmp_path, f"git+{repository.as_uri()}", env | backdating)
    solve_by_python(tmp_path, scripts, without_rust(tmp_path))


def test_the_wheel_is_typed_and_has_the_licences(wheel: Path) -> None:
    with zipfile.ZipFile(wheel) as archive:
        assert {"py.typed", "LICENSE-MIT", "LICENSE-APACHE"} <= {Path(name).name for name in archive.namelist()}
        assert b"dashu" in archive.read("oraclelp/_program/THIRD-PARTY.txt")


def test_a_build_without_rust_says_what_it_needs(tmp_path: Path) -> None:
    command = sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", ROOT
    assert "cargo was not found" in complaint(*command, cwd=tmp_path, env={"PATH": without_rust(tmp_path)["PATH"]})
