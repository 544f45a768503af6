"""Integer programs with trees of some size, whose optima are found here by other means. Workers import this too."""

import itertools
import os
import random
import signal
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from oraclelp import Row, Solver


def even_knapsack() -> tuple[list[int], list[int], int]:
    """Values, weights and a capacity. The values are nearly the weights, so bounds tell little."""
    source = random.Random(1)
    weights = [source.randint(10**5, 10**6) for _ in range(ITEMS)]
    return [weight + source.randint(0, 99) for weight in weights], weights, sum(weights) // 2


ITEMS = 13
VALUES, WEIGHTS, CAPACITY = even_knapsack()


@cache
def optimum(apart: bool = False) -> int:
    """By enumeration. With `apart`, items 2k and 2k + 1 exclude each other for k below 3."""
    return max(
        sum(itertools.compress(VALUES, x))
        for x in itertools.product((0, 1), repeat=ITEMS)
        if sum(itertools.compress(WEIGHTS, x)) <= CAPACITY and not (apart and any(x[j] & x[j + 1] for j in (0, 2, 4)))
    )


def knapsack(oracle: Any = None) -> Solver:
    lp = Solver("maximize")
    lp.set_integer(lp.add_columns(VALUES, upper=1))
    lp.add_row(WEIGHTS, upper=CAPACITY)
    lp.set_oracle(oracle)
    return lp


def apart(x: Any) -> Iterator[Row]:
    for j in (0, 2, 4):
        if x[j] + x[j + 1] > 1:
            yield Row({j: 1, j + 1: 1}, upper=1, tag=j)


def assert_proven(lp: Solver, proof: Path, value: int | Fraction) -> None:
    """The only rows that it may assume are those of `apart`."""
    proven, assumed = lp.audit(proof, integer=True)
    assert proven == (False, value, value)
    assert all((row.coefficients, row.upper) == ({row.tag: 1, row.tag + 1: 1}, 1) for _, row in assumed)


@dataclass
class Deadly:
    """As `apart`, but the first other process that it finds deep in the tree is killed, and leaves a mark."""

    mark: Path
    home: int

    def __call__(self, x: Any) -> Iterator[Row]:
        if os.getpid() != self.home and x.depth >= 6 and not self.mark.exists():
            self.mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return apart(x)


def fails_below_the_root(x: Any) -> None:
    if x.depth >= 3:
        raise KeyError("deep in the tree")
