"""cutting_stock finds the LP optimum over all patterns, and prints patterns that reach it."""

import itertools
import random
import re
import subprocess
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
from support import Run, refusal


def write_order(folder: Path, capacity: int, demands: dict[int, int]) -> Path:
    path = folder / "order.txt"
    path.write_text(f"{len(demands)}\n{capacity}\n" + "".join(f"{w} {d}\n" for w, d in demands.items()))
    return path


def optimum_by_qsopt(folder: Path, capacity: int, demands: dict[int, int]) -> Fraction:
    """Writes out every pattern."""
    counts = itertools.product(*(range(capacity // width + 1) for width in demands))
    patterns = [p for p in counts if sum(n * width for n, width in zip(p, demands, strict=True)) <= capacity]
    lines = ["Minimize", " obj:", *(f" + p{j}" for j in range(len(patterns))), "Subject To"]
    for i, demand in enumerate(demands.values()):
        lines += [f" + {p[i]} p{j}" for j, p in enumerate(patterns) if p[i]] + [f" >= {demand}"]
    (folder / "all.lp").write_text("\n".join([*lines, "End\n"]))
    subprocess.run(["esolver", "-L", "-O", "all.sol", "all.lp"], cwd=folder, check=True, capture_output=True)
    return Fraction(re.findall(r"Value = (\S+)", (folder / "all.sol").read_text())[0])


@pytest.mark.parametrize("method", ["auto", "geometric"])
@pytest.mark.parametrize("seed", range(4))
def test_the_patterns_meet_the_demand_at_the_optimum_over_all_patterns(tmp_path: Path, method: str, seed: int) -> None:
    source = random.Random(seed)
    demands = {width: source.randint(1, 99) for width in source.sample(range(15, 70), 6)}
    run = Run("cutting_stock", "--method", method, write_order(tmp_path, 100, demands))
    assert run.optimum == optimum_by_qsopt(tmp_path, 100, demands)

    rolls, made = Fraction(0), dict.fromkeys(demands, Fraction(0))
    for amount, cuts in re.findall(r"^pattern (\S+) cuts (.*)$", run.text, re.M):
        pieces = Counter({int(width): int(count) for count, width in re.findall(r"(\d+)x(\d+)", cuts)})
        assert sum(pieces.elements()) <= 100 and Fraction(amount) > 0
        rolls += Fraction(amount)
        for width, count in pieces.items():
            made[width] += count * Fraction(amount)
    assert rolls == run.optimum and all(made[width] >= demand for width, demand in demands.items())


def test_a_piece_wider_than_the_roll_is_refused_with_its_line(tmp_path: Path) -> None:
    path = write_order(tmp_path, 100, {40: 1, 101: 1})
    assert f"{path}: line 4: a width" in refusal("cutting_stock", path)


def test_a_stopped_solve_has_farleys_bound_and_feasible_patterns() -> None:
    optimum = Run("cutting_stock", "--random", 60).optimum
    stopped = Run("cutting_stock", "--random", 60, "--set", "oracle_call_limit=50", status=1)
    rolls = sum(Fraction(amount) for amount in re.findall(r"^pattern (\S+)", stopped.text, re.M))
    assert optimum / 2 < Fraction(stopped.fields["bound"]) <= optimum <= rolls
    assert 0 <= int(stopped.fields["rolls_at_least"]) - Fraction(stopped.fields["bound"]) < 1
