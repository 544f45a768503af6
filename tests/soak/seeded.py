"""Seeded linear and mixed-integer programs in decimals, built around a feasible point and feasible duals."""

import decimal
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from random import Random

decimal.getcontext().prec = 200
decimal.getcontext().traps[decimal.Inexact] = True

Number = int | Decimal
Terms = dict[int, Number]


@dataclass
class Column:
    cost: Number
    lower: Number | None
    upper: Number | None
    is_integer: bool = False


@dataclass
class Row:
    terms: Terms
    lower: Number | None
    upper: Number | None


@dataclass
class Program:
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    maximises: bool = False

    def as_mps(self) -> str:
        """SoPlex misreads exponents and -0.0, so decimals are written out, and adding 0 drops the sign of a zero."""

        def card(code: str, first: str, second: str, value: Number = 0) -> str:
            return f" {code:2} {first:8}  {second:8}  {value if isinstance(value, int) else format(value + 0, 'f')}"

        entries = [[card("", f"x{j}", "cost", column.cost)] for j, column in enumerate(self.columns)]
        lines = ["NAME          soak", "OBJSENSE", "    MAX" if self.maximises else "    MIN", "ROWS", " N  cost"]
        sides, ranges, bounds = [], [], []
        for i, row in enumerate(self.rows):
            lines.append(f" {'L' if row.lower is None else 'E' if row.lower == row.upper else 'G'}  r{i}")
            sides += [card("", "RHS", f"r{i}", side) for side in (row.lower, row.upper) if side is not None][:1]
            if row.lower is not None and row.upper is not None and row.lower < row.upper:
                ranges.append(card("", "RNG", f"r{i}", row.upper - row.lower))
            for j, value in row.terms.items():
                entries[j].append(card("", f"x{j}", f"r{i}", value))
        lines.append("COLUMNS")
        start, end = (f"    MARKER    'MARKER'                 '{kind}'" for kind in ("INTORG", "INTEND"))
        for j, column in enumerate(self.columns):
            lines += [start, *entries[j], end] if column.is_integer else entries[j]
            for bound, given, missing in ((column.lower, "LO", "MI"), (column.upper, "UP", "PL")):
                bounds.append(f" {missing} BND       x{j}" if bound is None else card(given, "BND", f"x{j}", bound))
        return "\n".join([*lines, "RHS", *sides, "RANGES", *ranges, "BOUNDS", *bounds, "ENDATA", ""])


def power(exponent: int) -> Decimal:
    return Decimal(1).scaleb(exponent)


def times(value: Number | None, factor: Number) -> Number | None:
    return None if value is None else value * factor


def combination(weighted: list[tuple[int, Terms]]) -> Terms:
    total: Terms = {}
    for weight, terms in weighted:
        for j, value in terms.items():
            total[j] = total.get(j, 0) + weight * value
    return {j: value for j, value in total.items() if value}


def entries(rng: Random, columns: range, count: int, most: int = 9) -> Terms:
    return {j: rng.choice((-1, 1)) * rng.randint(1, most) for j in rng.sample(columns, min(count, len(columns)))}


def sparse(rng: Random, height: int, width: int) -> list[Terms]:
    return [entries(rng, range(width), rng.randint(2, 5)) for _ in range(height)]


def filling(rng: Random, height: int, width: int) -> list[Terms]:
    """Its factors fill, which calls for the interior point method. Some have long columns."""
    long = range(rng.choice((0, 0, 3)))
    return [entries(rng, range(width), 10, 5) | entries(rng, long, 2) for _ in range(min(height, 450))]


def dense(rng: Random, height: int, width: int) -> list[Terms]:
    most = rng.choice((1, 9, 999))
    return [entries(rng, range(width), width * 3 // 4, most) for _ in range(min(height, 24_000 // width))]


def staircase(rng: Random, height: int, width: int) -> list[Terms]:
    starts = (i * (width - 12) // height for i in range(height))
    return [entries(rng, range(start, start + 12), rng.randint(2, 6)) for start in starts]


def network(rng: Random, height: int, width: int) -> list[Terms]:
    """Its rows sum to 0, but for a few side constraints."""
    nodes: list[Terms] = [{} for _ in range(min(height, width * 3 // 4))]
    for arc in range(width):
        tail, head = rng.sample(nodes, 2)
        tail[arc], head[arc] = -1, 1
    return nodes + [entries(rng, range(width), 30) for _ in range(rng.choice((0, 4)))]


def covering(rng: Random, height: int, width: int) -> list[Terms]:
    return [dict.fromkeys(rng.sample(range(width), rng.randint(2, 5)), 1) for _ in range(height)]


def reducible(rng: Random, height: int, width: int) -> list[Terms]:
    """What presolve looks for: short, parallel and dependent rows, slacks, and parallel columns."""
    own = width * 3 // 4
    rows = sparse(rng, 2, own)
    while len(rows) < height:
        sources = rng.choice((0, 0, 0, 0, 1, 2))
        copied = combination([(rng.choice((-2, -1, 1, 3)), row) for row in rng.sample(rows, sources)])
        rows.append(copied or entries(rng, range(own), rng.choice((0, 1, 2, 2, 2, 3, 4, 6)), 3))
    for j in range(own, width):
        source, factor = rng.randrange(j), rng.choice((-2, -1, 1, 1))
        if rng.random() < 0.6:
            rng.choice(rows)[j] = factor
        else:
            for row in rows:
                if source in row:
                    row[j] = factor * row[source]
    return rows


SHAPES: list[Callable[[Random, int, int], list[Terms]]] = [
    *(sparse, filling, dense, staircase, network, covering, reducible, reducible)
]


def around(rng: Random, matrix: list[Terms], width: int, *, is_degenerate: bool, integers: int = 0) -> Program:
    """A minimisation that has an optimum. If it is degenerate, most ends are tight and most multipliers are 0."""
    equations, free, boxed = rng.choice((0, 0.1, 0.4, 0.9)), rng.choice((0, 0.05, 0.3)), rng.choice((0, 0.3, 1))
    equations, free = (equations / 4, 0.3) if integers else (equations, free)
    tight, unit = 0.7 if is_degenerate else 0.05, rng.choice((1, power(-1), power(-3)))

    def ends(value: Number, has_both: bool) -> tuple[Number | None, Number | None]:
        below, above = (0 if rng.random() < tight else rng.randint(1, int(9 / unit)) * unit for _ in range(2))
        if has_both:
            return value - below, value + above
        return (value - below, None) if rng.random() < 0.7 else (None, value + above)

    def multiplier(lower: Number | None, upper: Number | None) -> Number:
        signs = [sign for sign, end in ((1, lower), (-1, upper)) if end is not None]
        return rng.choice(signs) * rng.randint(1, int(9 / unit)) * unit if signs and rng.random() > tight else 0

    program, point = Program(), [rng.randint(0, 1 if j < integers else 4) for j in range(width)]
    for j, value in enumerate(point):
        lower, upper = (None, None) if rng.random() < free else ends(value, rng.random() < boxed)
        lower, upper = (rng.choice((0, 0, -3)), rng.choice((1, 1, 6))) if j < integers else (lower, upper)
        program.columns.append(Column(multiplier(lower, upper), lower, upper, j < integers))
    for terms in matrix:
        activity = sum(value * point[j] for j, value in terms.items())
        lower, upper = (activity, activity) if rng.random() < equations else ends(activity, rng.random() < 0.1)
        program.rows.append(Row(terms, lower, upper))
        dual = multiplier(lower, upper)
        for j, entry in terms.items():
            program.columns[j].cost += dual * entry
    return program


def margin(rng: Random) -> Decimal:
    return power(rng.choice((0, 0, -5, -9, -14)))


def contradict(rng: Random, program: Program) -> None:
    """Adds a row that some of the others rule out, often by less than a float solver's tolerance."""
    weighted, least = [], Decimal(0)
    for row in rng.sample(program.rows, min(len(program.rows), rng.choice((2, 10, 100)))):
        weight = rng.randint(1, 3) * (-1 if row.lower is None else 1)
        weighted.append((weight, row.terms))
        least += weight * ((row.upper if row.lower is None else row.lower) or 0)
    program.rows.append(Row(combination(weighted), None, least - margin(rng)))


def open_ray(rng: Random, program: Program) -> None:
    """Adds a column that undoes a step in some continuous others, and gains a little."""
    continuous = [j for j, column in enumerate(program.columns) if not column.is_integer]
    steps = {j: rng.randint(1, 3) for j in rng.sample(continuous, min(len(continuous), rng.choice((2, 10, 60))))}
    for row in program.rows:
        if value := sum(step * row.terms.get(j, 0) for j, step in steps.items()):
            row.terms[len(program.columns)] = -value
    for j in steps:
        program.columns[j].upper = None
    program.columns.append(
        Column(-sum(step * program.columns[j].cost for j, step in steps.items()) - margin(rng), 0, None)
    )


def blur(rng: Random, program: Program) -> None:
    """Breaks ties by less than a float solver sees, in the directions that keep an optimum."""
    unit = power(rng.choice((-8, -11, -18)))
    for column in program.columns:
        column.cost += unit * rng.randint(0, 9) * ((column.lower is not None) - (column.upper is not None))
    for row in program.rows:
        if row.lower is not None and row.lower != row.upper:
            row.lower -= unit * rng.randint(0, 9)


def scaled(rng: Random, program: Program) -> Program:
    """The same optimal value, with the rows and the continuous columns in other units."""
    most = rng.choice((2, 5, 9))
    units = [power(0 if column.is_integer else rng.randint(-most, most)) for column in program.columns]
    columns = [
        Column(column.cost * unit, times(column.lower, 1 / unit), times(column.upper, 1 / unit), column.is_integer)
        for column, unit in zip(program.columns, units, strict=True)
    ]
    rows = []
    for row in program.rows:
        unit = power(rng.randint(-most, most))
        terms: Terms = {j: value * unit * units[j] for j, value in row.terms.items()}
        rows.append(Row(terms, times(row.lower, unit), times(row.upper, unit)))
    return replace(program, columns=columns, rows=rows)


def finish(rng: Random, program: Program) -> str:
    """Chooses the outcome, which it gives, and the sense."""
    status = rng.choices(("optimal", "infeasible", "unbounded"), (6, 1, 1))[0]
    if rng.random() < 0.25:
        blur(rng, program)
    if status != "optimal":
        (contradict if status == "infeasible" else open_ray)(rng, program)
    program.maximises = rng.random() < 0.5
    for column in program.columns:
        column.cost *= -1 if program.maximises else 1
    return status


def large(rng: Random) -> tuple[Program, str, list[str]]:
    """An LP of 200 to 2,000 columns, its status, and its traits."""
    width = rng.randint(*rng.choices(((200, 400), (400, 1000), (1000, 1999)), (15, 3, 2))[0])
    shape, is_degenerate = rng.choice(SHAPES), rng.random() < 0.5
    height = min(int(width * rng.choice((0.2, 0.5, 0.8, 1.1, 1.6))), 2000)
    program = around(rng, shape(rng, height, width), width, is_degenerate=is_degenerate)
    traits = [f"shape {shape.__name__}", *["degenerate"] * is_degenerate]
    traits += ["1,000 rows or more"] * (len(program.rows) >= 1000) + ["1,000 columns or more"] * (width >= 1000)
    return program, finish(rng, program), traits


def mixed(rng: Random) -> tuple[Program, str, list[str]]:
    """A program of 8 to 30 integer columns and 4 to 30 one-sided, free or boxed others, its status, and its traits."""
    integers, shape = rng.randint(8, 30), rng.choice((sparse, filling, covering, reducible))
    width = integers + rng.randint(4, 30)
    matrix = shape(rng, rng.randint(width // 3, width), width)
    program = around(rng, matrix, width, is_degenerate=rng.random() < 0.2, integers=integers)
    # Fixed charges. Each holds at the planted point, where the switch may be 0 and no value is over 4.
    for _ in range(rng.choice((0, 0, 6))):
        terms: Terms = {rng.randrange(integers, width): 1, rng.randrange(integers): -(10 ** rng.choice((1, 3, 9)))}
        program.rows.append(Row(terms, None, 4))
    return program, finish(rng, program), [f"shape {shape.__name__}"]
