"""The build backend: maturin's, after staging what maturin does not make.

maturin packs a library or a program, and not both. So this builds the `oraclelp` program by the usual `cargo build`,
which leaves maturin nothing to compile, and puts it into the package with the licences of the linked crates.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import maturin

ROOT = Path(__file__).resolve().parents[2]
STAGE = ROOT / "bindings/python/src/oraclelp/_program"
Settings = Mapping[str, Any] | None

# Without this, maturin downloads a Rust of its own where it finds none.
os.environ["MATURIN_NO_INSTALL_RUST"] = "1"
# maturin warns of every backend but its own.
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"

build_sdist = maturin.build_sdist


def cargo(*words: str) -> str:
    if not shutil.which("cargo"):
        sys.exit("cargo was not found. Install Rust from https://rustup.rs, or use a wheel, which needs no Rust.")
    return subprocess.check_output(["cargo", *words, "--locked"], cwd=ROOT, encoding="utf-8")


def stage_program() -> None:
    report = cargo("build", "--release", "--message-format=json-render-diagnostics")
    (program,) = filter(None, (json.loads(line).get("executable") for line in report.splitlines()))
    STAGE.mkdir(exist_ok=True)
    shutil.copy(program, STAGE)
    subprocess.check_call([sys.executable, ROOT / "scripts/notices.py", STAGE])


@contextmanager
def prepared_for_maturin() -> Iterator[None]:
    """Gives maturin the library as it is built, and the committed header less what cffi cannot read."""
    text = (ROOT / "include/oraclelp.h").read_text(encoding="utf-8")
    text = re.sub(r"/\*.*?\*/|//[^\n]*|#ifdef __cplusplus.*?#endif", "", text, flags=re.S)
    header = Path(json.loads(cargo("metadata", "--no-deps", "--format-version=1"))["target_directory"]) / "header.h"
    header.write_text(re.sub(r"^#(?!define OLP_).*", "", text, flags=re.M), encoding="utf-8")
    if os.name == "posix":
        os.environ["CARGO"] = str(ROOT / "bindings/python/cargo-for-maturin")
    try:
        yield
    finally:
        os.environ.pop("CARGO", None)
        header.unlink(missing_ok=True)


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    try:
        stage_program()
        with prepared_for_maturin():
            return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))
    finally:
        shutil.rmtree(STAGE, ignore_errors=True)


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    stage_program()
    with prepared_for_maturin():
        return str(maturin.build_editable(wheel_directory, config_settings, metadata_directory))
