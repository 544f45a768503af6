"""The programs of the README and the guides print what they say, and the porting table names real functions."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from outside import blocks
from support import ROOT, build

GUIDE = (ROOT / "docs/branch-and-cut.md").read_text()
PAGES = (ROOT / "README.md").read_text() + (ROOT / "docs/oracles.md").read_text() + GUIDE
PAGES += (ROOT / "docs/pricing.md").read_text()
PROGRAMS = re.findall(r"```(c|cpp)\n(.*?)```\n```text\n(.*?)```", PAGES, re.S)
COMPILERS = {"c": ["cc", "-std=c99"], "cpp": ["c++", "-std=c++17"]}


def tutorial(language: str) -> str:
    return "".join(blocks("tutorial.md", language))


@pytest.mark.parametrize("number", range(PAGES.count("```cpp") + PAGES.count("```c\n")))
def test_a_program_prints_what_its_page_says(tmp_path: Path, number: int) -> None:
    language, source, output = PROGRAMS[number]
    name = f"guide.{language}"
    (tmp_path / name).write_text(source)
    coin = subprocess.check_output(["pkg-config", "--cflags", "--libs", "cgl", "osi-clp"], text=True)
    peers = [*coin.replace("-I", "-isystem").split(), "-lgmpxx", "-lgmp"] if "coin.hpp" in source else []
    compiler = [*COMPILERS[language], "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/include", name, "-o", "guide"]
    library = [str(build("target/release/liboraclelp.a")), "-pthread", "-ldl", "-lm"]
    subprocess.run([*compiler, *library, *peers], cwd=tmp_path, check=True)
    assert subprocess.check_output([tmp_path / "guide"], text=True, timeout=60) == output


def test_the_table_names_functions_of_the_c_header() -> None:
    header = (ROOT / "include/oraclelp.h").read_text()
    rows = [line.split("|")[1:-1] for line in GUIDE.splitlines() if line.startswith("|")]
    names = [name for row in rows if len(row) == 5 for name in re.findall(r"`(\w+)`", row[4])]
    assert len(names) > 30
    assert [name for name in names if f"olp_{name}(" not in header] == []


def test_the_tutorial_builds_by_its_own_commands_and_prints_what_it_says(tmp_path: Path) -> None:
    """A block of code that names no file goes on with the one before."""
    for name, code in re.findall(r"^// (\w+\.[ch]pp)\n(.*?)(?=^// \w+\.[ch]pp\n|\Z)", tutorial("cpp"), re.S | re.M):
        (tmp_path / name).write_text(code)
    build("cli")
    script = 'c++() { command c++ -Wall -Wextra -Werror "$@"; }\n' + tutorial("sh")
    environment = {**os.environ, "OLP": str(ROOT)}
    printed = subprocess.check_output(["bash", "-ec", script], cwd=tmp_path, env=environment, text=True, timeout=300)
    assert printed == tutorial("text")
