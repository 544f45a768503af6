"""What the tests of installing and of the bindings share: they act as a user does, in folders outside the checkout."""

import os
import re
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
STRICT = ("-Wall", "-Wextra", "-Werror")

# Every first_oracle solves one LP: maximise x + 2 y under k x + (1000 - k) y <= 250000 + (k - 500)^2. Two parts of row
# 333 and one of row 334 sum to 1000 (x + 2 y) <= 833334, and (55.778, 388.778) attains that.
ANSWER = "status: optimal\nobjective: 416667/500\n"

Environment = Mapping[str, object]


def launch(*words: object, cwd: Path, env: Environment | None = None) -> subprocess.CompletedProcess[str]:
    # A make that runs the tests would pass its own variables and its jobserver on to the user's make.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS", "GIT_"))}
    environment = inherited | {name: str(value) for name, value in (env or {}).items()}
    command = [str(word) for word in words]
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, stdin=subprocess.DEVNULL)


def run(*words: object, cwd: Path, env: Environment | None = None) -> str:
    """The output of a command that must succeed."""
    done = launch(*words, cwd=cwd, env=env)
    assert done.returncode == 0, f"{done.args}\n{done.stdout}{done.stderr}"
    return done.stdout


def complaint(*words: object, cwd: Path, env: Environment | None = None) -> str:
    """The message of a command that must fail, on one line."""
    done = launch(*words, cwd=cwd, env=env)
    assert done.returncode > 0, f"{done.args}\n{done.stdout}{done.stderr}"
    return " ".join(done.stderr.split())


def blocks(page: str, language: str) -> list[str]:
    """The code on a page of the docs."""
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.S | re.M)


def python_programs(page: str) -> list[tuple[str, str]]:
    """Each Python program on a page of the docs, with what it prints."""
    programs = re.findall(r"^```python\n(.*?)^```\n```text\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.S | re.M)
    assert [program for program, _ in programs] == blocks(page, "python")
    return programs


def without_rust(folder: Path) -> dict[str, object]:
    """An environment that has the tools of a C programmer, and no others."""
    tools = folder / "tools"
    tools.mkdir()
    names = (
        "ar as awk c++ cc cmake find head ld make nm objcopy objdump pkg-config ranlib readelf sed sh strip tr uname"
    )
    for name in names.split():
        path = shutil.which(name)
        assert path, f"{name} is not installed"
        (tools / name).symlink_to(path)
    return {"PATH": tools, "HOME": folder, "CARGO": "", "RUSTC": ""}
