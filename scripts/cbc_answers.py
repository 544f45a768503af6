"""Runs Cbc on oraclelp on the quick integer programs of a folder whose optima are in its integer.tsv."""

import csv
import math
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

# On egout, Cbc's rounded cuts cut off the optimum if they are taken at their word.
QUICK = {"p0033", "flugpl", "egout", "lseu", "stein27", "p0201", "misc03", "gt2", "dcmulti", "p0548"}
SECONDS = 120


def fault(path: Path, expected: Fraction) -> str | None:
    command = ["build/drop-in-programs/cbc_solve", "certified", str(path)]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, timeout=SECONDS, check=True).stdout
    fields: dict[str, str] = dict(re.findall(r"^(\w+): (.*)$", output, re.M))
    if fields["status"] != "optimal" or not math.isclose(float(fields["objective"]), expected, rel_tol=1e-9):
        return f"{fields['status']} at {fields['objective']}, expected {float(expected)}"
    return None if int(fields["gomory_cuts"]) > 0 else "no Gomory cut was generated"


def main() -> int:
    data = Path(sys.argv[1])
    with open(data / "integer.tsv") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if Path(row["file"]).name.split(".")[0] in QUICK]
    faults = {row["file"]: fault(data / "lp" / row["file"], Fraction(row["answer"])) for row in rows}
    failed = [f"{name}: {cause}" for name, cause in faults.items() if cause]
    print(*failed, f"Cbc: {len(faults) - len(failed)} passed, {len(failed)} failed", sep="\n")
    return int(bool(failed) or not faults)


if __name__ == "__main__":
    sys.exit(main())
