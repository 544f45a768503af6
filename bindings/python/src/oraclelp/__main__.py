"""The `oraclelp` command. The program itself is in the package, and takes over the process, but for `--scheduler`."""

import itertools
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

PROGRAM = Path(__file__).parent / "_program" / ("oraclelp.exe" if os.name == "nt" else "oraclelp")
INTERNAL_FAULT = 3
SCHEDULER_HELP = """
Cluster:
      --scheduler <ADDRESS>  With --integer, searches on the workers of this Dask scheduler"""


def hand_over(arguments: Sequence[str]) -> NoReturn:
    """Becomes the program, so that the streams, the signals and the exit status are its own."""
    try:
        if os.name == "nt":  # Windows has no call that replaces a process.
            sys.exit(subprocess.call([str(PROGRAM), *arguments]))
        os.execv(PROGRAM, ["oraclelp", *arguments])
    except OSError as error:
        print(f"oraclelp: {PROGRAM} cannot be run: {error.strerror}; install the package by pip", file=sys.stderr)
        sys.exit(INTERNAL_FAULT)


def main() -> NoReturn:
    words = sys.argv[1:]
    flags = [word.partition("=")[0] for word in itertools.takewhile(lambda word: word != "--", words)]
    if flags[:1] == ["solve"] and ("--help" in flags or "-h" in flags):
        status = subprocess.call([str(PROGRAM), *words])
        print(SCHEDULER_HELP)
        sys.exit(status)
    if flags[:1] == ["solve"] and "--scheduler" in flags:
        from ._cluster_command import solve

        sys.exit(solve(words[1:]))
    hand_over(words)


if __name__ == "__main__":
    main()
