"""One build and one installation, which the tests of installing and of the bindings share."""

import os
import shutil
import signal
import uuid
from collections.abc import Iterator
from pathlib import Path

import pytest
from outside import ROOT, TARGET, run


@pytest.fixture(scope="session")
def cmake_build(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A CMake build folder. Cargo builds where the checkout's own make does, so nothing is compiled twice."""
    folder = tmp_path_factory.mktemp("cmake build")
    run("cmake", "-S", ROOT, "-B", ".", "-DCMAKE_INSTALL_LIBDIR=lib", cwd=folder, env={"CARGO_TARGET_DIR": TARGET})
    run("cmake", "--build", ".", "--parallel", "2", cwd=folder)
    return folder


@pytest.fixture(scope="session")
def prefix(cmake_build: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """An installation that has been moved since it was made."""
    folder = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", cmake_build, "--prefix", folder / "first", cwd=folder)
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="session")
def repository(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    """A git repository of the working tree as it is now."""
    folder = tmp_path_factory.mktemp("git") / f"oraclelp-test-{uuid.uuid4().hex}"
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.org")
    for command in (("init", "--initial-branch=main"), ("add", "--all"), ("commit", "--message=Test")):
        run(*git, *command, cwd=folder, env={"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": 1})
    yield folder
    for clone in Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo")).glob(f"git/*/{folder.name}-*"):
        shutil.rmtree(clone)


@pytest.fixture(scope="session")
def older_library(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A library that says that it is version 0.0.9, and has nothing else."""
    folder = tmp_path_factory.mktemp("older")
    source = 'int olp_version(void) { return 9; }\nconst char *olp_version_text(void) { return "0.0.9"; }\n'
    (folder / "older.c").write_text(source)
    run("cc", "-shared", "-fPIC", "older.c", "-o", "libolder.so", cwd=folder)
    return folder / "libolder.so"


# A shell starts a background job with Ctrl-C ignored, and the tests of Ctrl-C would then wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)
