"""Models go to and from other programs, in both formats, and keep their planted optimum."""

import json
import os
from fractions import Fraction
from pathlib import Path

import peers
import pytest
from outside import TARGET, run
from planted import Column, Planted, Row, as_mps, planted

ORACLELP = TARGET / "release/oraclelp"
SEEDS = range(int(os.environ.get("ORACLELP_PEER_SEEDS", "20")))

WRITERS = ["pulp", "pyomo", "highs", "glpk", "cbc", "scip", "qsopt_ex"]
SOLVERS = ["highs", "glpk", "clp", "cbc", "scip", "qsopt_ex"]

# What a program leaves out of the files that it writes.
WRITES_NO_SENSE = {"glpk mps", "cbc lp", "cbc mps"}
WRITES_NO_CONSTANT = {"pulp lp", "pulp mps", "cbc lp", "qsopt_ex lp", "qsopt_ex mps"}
# What it does not read from MPS as the others do.
READS_NO_SENSE = {"glpk mps", "clp mps", "cbc mps"}
READS_NO_CONSTANT = {"glpk mps", "qsopt_ex mps"}


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("writer", WRITERS)
def test_we_read_what_a_peer_writes(writer: str, ending: str, tmp_path: Path) -> None:
    pair = f"{writer} {ending}"
    for seed in SEEDS:
        model = planted(seed, may_maximise=pair not in WRITES_NO_SENSE, has_constant=pair not in WRITES_NO_CONSTANT)
        path = tmp_path / f"seed{seed}.{ending}"
        getattr(peers, f"write_by_{writer}")(model, path)
        flags = ["--objective-rhs", "constant"] if pair == "glpk mps" else []
        answer = json.loads(run(ORACLELP, "solve", "--json", path, *flags, cwd=tmp_path))
        expected = model.optimum
        if pair == "glpk lp" and model.constant:
            assert any(f'in a comment: "{model.constant}"' in warning for warning in answer["warnings"]), path
            expected -= Fraction(model.constant)
        assert answer.get("objective") == str(expected), path
        marked = {number for number, column in enumerate(model.columns) if column.is_integer}
        # A column with no entries may be left out, or by HiGHS be marked. Cbc's MPS marks no fixed or free column.
        in_rows = {number for row in model.rows if (row.lower, row.upper) != (None, None) for number in row.terms}
        least = 0 if pair == "cbc mps" else len(marked & in_rows)
        most = len(marked & in_rows) + len(model.columns) - len(in_rows) if pair == "highs mps" else len(marked)
        assert least <= answer.get("relaxed_integer_columns", 0) <= most, path


def assert_read_alike(solver: str, model: Planted, path: Path) -> None:
    run(ORACLELP, "convert", peers.source(path, as_mps(model)), path, cwd=path.parent)
    # HiGHS and SCIP allow a row to be off by 1e-6. A lost end changes the value by 1/4 or more.
    assert abs(getattr(peers, f"solve_by_{solver}")(path) - model.optimum) < 1e-3, path


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_peer_reads_what_we_write(solver: str, ending: str, tmp_path: Path) -> None:
    pair = f"{solver} {ending}"
    for seed in SEEDS:
        model = planted(seed, may_maximise=pair not in READS_NO_SENSE, has_constant=pair not in READS_NO_CONSTANT)
        assert_read_alike(solver, model, tmp_path / f"seed{seed}.{ending}")


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_peer_reads_our_lp_files_with_no_rows_or_with_long_ones(solver: str, tmp_path: Path) -> None:
    assert_read_alike(solver, Planted([Column("x", 1, 4, False, 2)], [], True, 3, Fraction(11)), tmp_path / "box.lp")
    columns, ones = [Column(f"x{j}", 0, 1, False, 1) for j in range(500)], dict.fromkeys(range(500), 1.0)
    rows = [Row("range", ones, 3, 70), Row("unbound", ones, None, None)]
    assert_read_alike(solver, Planted(columns, rows, True, 0, Fraction(70)), tmp_path / "long.lp")
