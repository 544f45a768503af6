"""The `oraclelp` command. The program itself is in the package, and takes over the process."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

PROGRAM = Path(__file__).parent / "_program" / ("oraclelp.exe" if os.name == "nt" else "oraclelp")
INTERNAL_FAULT = 3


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
    hand_over(sys.argv[1:])


if __name__ == "__main__":
    main()
