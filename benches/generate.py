"""Seeded LP and MIP instances in free MPS, for benchmarks without a folder of public ones."""

import itertools
import random
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path


class Model:
    """A minimisation over nonnegative columns. Numbers are written with four digits."""

    def __init__(self) -> None:
        self.entries: defaultdict[str, list[tuple[str, float]]] = defaultdict(list)
        self.rows: list[tuple[str, float]] = []
        self.binary: set[str] = set()

    def column(self, name: str, cost: float, binary: bool = False) -> None:
        self.entries[name].append(("cost", cost))
        if binary:
            self.binary.add(name)

    def row(self, terms: Mapping[str, float], kind: str, side: float) -> None:
        for name, value in terms.items():
            self.entries[name].append((f"r{len(self.rows)}", value))
        self.rows.append((kind, side))

    def write(self, path: Path) -> Path:
        lines = [f"NAME {path.stem}", "ROWS", " N cost", *(f" {kind} r{i}" for i, (kind, _) in enumerate(self.rows))]
        lines += ["COLUMNS", *(f" {x} {row} {a:.4g}" for x, column in self.entries.items() for row, a in column)]
        lines += ["RHS", *(f" rhs r{i} {side:.4g}" for i, (_, side) in enumerate(self.rows))]
        # With a name of up to eight letters, COIN-OR's reader takes these short lines for fixed format.
        lines += ["BOUNDS", *(f" BV all_bounds {name}" for name in sorted(self.binary)), "ENDATA\n"]
        path.write_text("\n".join(lines))
        return path


def blending(size: int) -> Model:
    """Sparse covering with decimal data, whose optimum has hundreds of digits."""
    source, model = random.Random(size), Model()
    for j in range(2 * size):
        model.column(f"x{j}", source.uniform(1, 10))
    for _ in range(size):
        model.row(
            {f"x{j}": source.uniform(0.1, 5) for j in source.sample(range(2 * size), 8)}, "G", source.uniform(1, 9)
        )
    return model


def production(periods: int, products: int = 20, machines: int = 8) -> Model:
    """A staircase: making, storing and buying products on machines of limited hours."""
    source, model = random.Random(periods), Model()
    hours = [{p: source.uniform(0.2, 2) for p in source.sample(range(products), 8)} for _ in range(machines)]
    for t in range(periods):
        for p in range(products):
            for name, cost in (("make", source.uniform(2, 6)), ("store", source.uniform(0.1, 0.5)), ("buy", 20)):
                model.column(f"{name}{t}_{p}", cost)
            carried = {f"store{t - 1}_{p}": 0.98} if t else {}
            terms = {f"make{t}_{p}": 1, f"buy{t}_{p}": 1, f"store{t}_{p}": -1, **carried}
            model.row(terms, "E", source.uniform(0, 20))
        for needs in hours:
            model.row({f"make{t}_{p}": h for p, h in needs.items()}, "L", source.uniform(70, 110))
    return model


def commodities(side: int, count: int = 12) -> Model:
    """Flows that share the arcs of a grid, each with a dear direct route."""
    source, model = random.Random(side), Model()
    places = list(itertools.product(range(side), range(side)))
    steps = [(0, 1), (1, 0), (0, -1), (-1, 0)]
    arcs = [((x, y), ((x + dx) % side, (y + dy) % side)) for x, y in places for dx, dy in steps]
    costs = [source.randint(1, 20) for _ in arcs]
    for k in range(count):
        balances: dict[tuple[int, int], dict[str, float]] = {place: {} for place in places}
        for a, (tail, head) in enumerate(arcs):
            model.column(f"flow{k}_{a}", costs[a])
            balances[tail][f"flow{k}_{a}"], balances[head][f"flow{k}_{a}"] = -1, 1
        for at, place in enumerate(source.sample(places, len(places))[1:]):
            if demand := source.randint(1, 9) * (at < side):
                model.column(f"direct{k}_{at}", 100 * side)
                balances[place][f"direct{k}_{at}"] = 1
            model.row(balances[place], "E", demand)
    for a in range(len(arcs)):
        model.row({f"flow{k}_{a}": 1 for k in range(count)}, "L", source.randint(side, 3 * side))
    return model


def partitioning(tasks: int) -> Model:
    """Crews that each serve a run of nearby tasks: few rows, and many columns."""
    source, model = random.Random(tasks), Model()
    crews: list[dict[str, float]] = [{f"alone{task}": 1} for task in range(tasks)]
    for task in range(tasks):
        model.column(f"alone{task}", 500)
    for j in range(60 * tasks):
        first = source.randrange(tasks)
        model.column(f"crew{j}", source.randint(100, 200))
        for offset in source.sample(range(60), source.randint(4, 9)):
            crews[(first + offset) % tasks][f"crew{j}"] = 1
    for terms in crews:
        model.row(terms, "E", 1)
    return model


def denoising(side: int) -> Model:
    """The picture nearest to a noisy one, in absolute differences, with little variation."""
    source, model = random.Random(side), Model()
    for x, y in itertools.product(range(side), repeat=2):
        pixel, seen = f"p{x}_{y}", 100 * (2 * x > side) + 50 * (3 * y > side) + source.randint(0, 40)
        near = [(f"p{x - 1}_{y}", x), (f"p{x}_{y - 1}", y)]
        pairs = [({pixel: 1}, seen, 3), *(({pixel: 1, other: -1}, 0, 2) for other, is_there in near if is_there)]
        for k, (terms, level, cost) in enumerate(pairs):
            model.column(f"over{x}_{y}_{k}", cost)
            model.column(f"under{x}_{y}_{k}", cost)
            model.row({**terms, f"over{x}_{y}_{k}": -1, f"under{x}_{y}_{k}": 1}, "E", level)
    return model


def knapsacks(items: int, count: int = 5) -> Model:
    source, model = random.Random(items), Model()
    weights = [{f"x{j}": source.randint(1, 99) for j in range(items)} for _ in range(count)]
    for name in weights[0]:
        model.column(name, -sum(row[name] for row in weights) // count - source.randint(0, 50), binary=True)
    for row in weights:
        model.row(row, "L", sum(row.values()) // 2)
    return model


def covering(sets: int) -> Model:
    source, model = random.Random(sets), Model()
    for j in range(sets):
        model.column(f"x{j}", source.randint(5, 15), binary=True)
    for _ in range(sets):
        model.row({f"x{j}": 1 for j in source.sample(range(sets), 6)}, "G", 1)
    return model


def facilities(sites: int, customers: int = 30) -> Model:
    source, model = random.Random(sites), Model()
    demand = [source.randint(5, 35) for _ in range(customers)]
    for s, c in itertools.product(range(sites), range(customers)):
        model.column(f"ship{s}_{c}", source.uniform(1, 10))
    for s in range(sites):
        model.column(f"open{s}", source.randint(200, 400), binary=True)
        model.row({**{f"ship{s}_{c}": 1 for c in range(customers)}, f"open{s}": -source.randint(60, 140)}, "L", 0)
    for c in range(customers):
        model.row({f"ship{s}_{c}": 1 for s in range(sites)}, "E", demand[c])
    return model


def dense(size: int) -> Model:
    """Packing in which every entry is a decimal, so that the exact finish is much of the work."""
    source, model = random.Random(size), Model()
    for j in range(2 * size):
        model.column(f"x{j}", -source.uniform(1, 2))
    for i in range(size):
        terms = {f"x{j}": source.uniform(0, 1) + size * (j // 2 == i) for j in range(2 * size)}
        model.row(terms, "L", source.uniform(8, 9))
    return model


def linear_programs(folder: Path) -> Iterator[Path]:
    for family, size in [(blending, 300), (blending, 600), (blending, 1200)]:
        yield family(size).write(folder / f"{family.__name__}{size}.mps")
    for periods in (25, 100, 200):
        yield production(periods).write(folder / f"production{periods}.mps")


def large_programs(folder: Path) -> Iterator[Path]:
    yield commodities(20).write(folder / "commodities20.mps")
    yield partitioning(300).write(folder / "partitioning300.mps")
    yield denoising(100).write(folder / "denoising100.mps")
    yield covering(2500).write(folder / "covering2500.mps")
    yield production(300).write(folder / "production300.mps")


def long_answers(folder: Path) -> Iterator[Path]:
    for size in (300, 500):
        yield dense(size).write(folder / f"dense{size}.mps")
    yield blending(3000).write(folder / "blending3000.mps")
    yield production(300).write(folder / "production300.mps")


def integer_programs(folder: Path) -> Iterator[Path]:
    for name, model in {"knapsacks": knapsacks(40), "covering": covering(120), "facilities": facilities(25)}.items():
        yield model.write(folder / f"{name}.mps")
