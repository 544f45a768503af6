"""What the tests of the drop-ins share."""

from pathlib import Path

import pytest
from outside import ROOT, TARGET, launch, run

INCLUDE = ROOT / "build/drop-ins/include"
LIB = ROOT / "build/drop-ins/lib"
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
