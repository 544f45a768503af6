"""Exact SCIP proves seeded integer programs. We verify each proof, and refuse it for another model."""

import copy
import itertools
import json
import os
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

import peers
from outside import TARGET, launch, run
from planted import Column, Planted, Row, as_mps

ORACLELP = TARGET / "release/oraclelp"
SEEDS = range(int(os.environ.get("ORACLELP_PEER_SEEDS", "20")))


def knapsacks(seed: int) -> Planted:
    """Five integers with four values each. Every fourth model has an equation, which few points satisfy, or none."""
    rng = random.Random(seed)
    lowest = [rng.randint(-2, 1) for _ in range(5)]
    columns = [Column(f"x{j}", low, low + 3, True, rng.randint(-40, 40) / 4) for j, low in enumerate(lowest)]
    rows = []
    for number in range(3):
        terms = {j: float(rng.choice([-1, 1]) * rng.randint(5, 60)) for j in range(5)}
        middle = round(sum(value * (lowest[j] + 1.5) for j, value in terms.items()))
        rows.append(Row(f"r{number}", terms, middle if number == 0 and seed % 4 == 0 else None, middle))
    return Planted(columns, rows, seed % 2 == 1, rng.choice([0, 12.25]), Fraction(0))


def by_enumeration(model: Planted) -> Fraction | None:
    """All sums are exact in doubles."""

    def holds(row: Row, point: tuple[int, ...]) -> bool:
        activity = sum(value * point[j] for j, value in row.terms.items())
        return (row.lower is None or row.lower <= activity) and (row.upper is None or activity <= row.upper)

    points = itertools.product(*(range(column.lower or 0, (column.upper or 0) + 1) for column in model.columns))
    feasible = (point for point in points if all(holds(row, point) for row in model.rows))
    values = [sum(column.cost * x for column, x in zip(model.columns, point, strict=True)) for point in feasible]
    return Fraction((max if model.maximises else min)(values) + model.constant) if values else None


def neighbours(model: Planted) -> list[Planted]:
    """Models that differ in one side, one bound, one cost or the sense."""
    looser, tighter, wider, dearer, opposite = (copy.deepcopy(model) for _ in range(5))
    looser.rows[0].upper = (model.rows[0].upper or 0) + 40
    tighter.rows[1].upper = (model.rows[1].upper or 0) - 40
    wider.columns[0].upper = (model.columns[0].upper or 0) + 2
    dearer.columns[1].cost += 1
    opposite.maximises = not model.maximises
    return [looser, tighter, wider, dearer, opposite]


def test_we_verify_what_exact_scip_proves_and_for_no_other_model(tmp_path: Path) -> None:
    seen: Counter[str] = Counter()
    for seed in SEEDS:
        model, proof = knapsacks(seed), tmp_path / f"seed{seed}.vipr"
        source, optimum = peers.source(proof, as_mps(model)), by_enumeration(model)
        settings = f"set exact enable TRUE set presolving maxrounds 0 set certificate filename {proof.name}"
        run(peers.from_conda("scip"), "-c", settings, "-c", f"read {source.name} optimize quit", cwd=tmp_path)
        answer = json.loads(run(ORACLELP, "verify", "--integer", "--json", source, proof, cwd=tmp_path))
        expected = ("infeasible", None) if optimum is None else ("optimal", str(optimum))
        assert (answer["verified"], answer.get("objective")) == expected, proof
        seen.update([answer["verified"], *proof.read_text().split()])

        for other in neighbours(model):
            if by_enumeration(other) != optimum:
                done = launch(ORACLELP, "verify", "--integer", peers.source(proof, as_mps(other)), proof, cwd=tmp_path)
                assert (done.returncode, done.stdout) == (1, "") and proof.name in done.stderr, proof
                seen["refused"] += 1
    assert all(seen[word] for word in ("optimal", "infeasible", "asm", "lin", "rnd", "uns", "weak"))
    assert seen["refused"] > len(SEEDS)
