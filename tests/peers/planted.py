"""Seeded LPs around a planted optimum, so that their value is known without a solver."""

import random
from dataclasses import dataclass
from fractions import Fraction

# Some are keywords of LP format, and some look like the start of a number or of a group.
NAMES = ["bin", "gen", "int", "semi", "st", "x(1,2)", "eels", "oil", "tea", "y.1", "crate", "w_2"]


@dataclass
class Column:
    name: str
    lower: int | None
    upper: int | None
    is_integer: bool
    cost: float


@dataclass
class Row:
    name: str
    terms: dict[int, float]
    lower: float | None
    upper: float | None


@dataclass
class Planted:
    columns: list[Column]
    rows: list[Row]
    maximises: bool
    constant: float
    optimum: Fraction


def multiplier(rng: random.Random, lower: float | None, value: float, upper: float | None) -> int:
    """One that proves `value` best when minimising. It is not 0 at an end, so that losing the end shows."""
    signs = [sign for sign, end in ((1, lower), (-1, upper)) if end == value]
    return rng.choice(signs) * rng.randint(1, 4) if signs else 0


def ends(rng: random.Random, value: int) -> tuple[int | None, int | None]:
    below, above = value - rng.randint(1, 5), value + rng.randint(1, 5)
    return rng.choice([None, below, value]), rng.choice([None, above, value])


def planted(seed: int, *, may_maximise: bool, has_constant: bool) -> Planted:
    """All numbers are exact as doubles, and the point is integral, so relaxing the integer marks changes nothing."""
    rng = random.Random(seed)
    names = rng.sample(NAMES, rng.randint(4, len(NAMES)))
    point, columns, rows = [], [], []
    for name in names:
        value = rng.randint(-6, 6)
        usual = [(0, None)] * 2 if value >= 0 else []
        lower, upper = rng.choice([ends(rng, value), ends(rng, value), *usual])
        if rng.random() < 0.1:
            lower, value, upper = 0, rng.randint(0, 1), 1
        point.append(value)
        columns.append(Column(name, lower, upper, rng.random() < 0.4, multiplier(rng, lower, value, upper)))
    # The last column is in no row, and row 1 is empty.
    for number in range(rng.randint(3, 9)):
        support = rng.sample(range(len(names) - 1), 0 if number == 1 else rng.randint(1, 3))
        terms = {column: rng.choice([-3, -1, -0.5, 0.25, 1, 2]) for column in support}
        activity = sum(coefficient * point[column] for column, coefficient in terms.items())
        # Row 0 has a side, since not every program can write an LP without one.
        below, above = (0, 2) if number == 0 else ends(rng, 0)
        row = Row(f"r{number}", terms, *(None if end is None else activity + end for end in (below, above)))
        dual = multiplier(rng, row.lower, activity, row.upper)
        for column, coefficient in terms.items():
            columns[column].cost += dual * coefficient
        rows.append(row)
    maximises, constant = may_maximise and seed % 2 == 1, rng.choice([-7.5, 0, 12.25]) if has_constant else 0
    for entry in columns:
        entry.cost = -entry.cost if maximises else entry.cost
    optimum = sum(entry.cost * value for entry, value in zip(columns, point, strict=True)) + constant
    return Planted(columns, rows, maximises, constant, Fraction(optimum))


def as_mps(model: Planted, *, states_sense: bool = True, constant_sign: int = -1) -> str:
    """With every bound spelled out and every field in its place, so that it means the same to every reader."""

    def card(code: str, first: str, second: str = "", value: object = "") -> str:
        return f" {code:2} {first:8}  {second:8}  {value}".rstrip()

    def marker(kind: str) -> str:
        return f"    MARKER    'MARKER'                 '{kind}'"

    lines = ["NAME          planted", *(["OBJSENSE", "    MAX"] if model.maximises and states_sense else [])]
    lines += ["ROWS", card("N", "cost")]
    sides, ranges, bounds = [card("", "RHS", "cost", constant_sign * model.constant)] if model.constant else [], [], []
    for row in model.rows:
        if row.lower is None:
            lines.append(card("N" if row.upper is None else "L", row.name))
        else:
            lines.append(card("E" if row.lower == row.upper else "G", row.name))
        sides += [card("", "RHS", row.name, side) for side in (row.lower, row.upper) if side is not None][:1]
        if row.lower is not None and row.upper is not None and row.lower < row.upper:
            ranges.append(card("", "RNG", row.name, row.upper - row.lower))
    lines.append("COLUMNS")
    for number, column in enumerate(model.columns):
        entries = [card("", column.name, "cost", column.cost)]
        entries += [card("", column.name, row.name, row.terms[number]) for row in model.rows if number in row.terms]
        lines += [marker("INTORG"), *entries, marker("INTEND")] if column.is_integer else entries
        for end, given, missing in ((column.lower, "LO", "MI"), (column.upper, "UP", "PL")):
            bounds.append(card(missing, "BND", column.name) if end is None else card(given, "BND", column.name, end))
    return "\n".join([*lines, "RHS", *sides, "RANGES", *ranges, "BOUNDS", *bounds, "ENDATA", ""])
