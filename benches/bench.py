"""Measures oraclelp and its peers in one run, and prints Markdown tables. Run it by `make bench`."""

import argparse
import gzip
import math
import re
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from time import perf_counter

import generate
import plot

OUTPUT = Path("build/bench")
PHASES = {"intake": "rows in", "pricing": "pricing", "pivot": "pivots", "finish": "exact finish", "check": "checking"}
REPEAT_BELOW_SECONDS = 2.0
MOST_CITIES_UNPRICED = 500  # the loops that hold all edges take minutes beyond this
ESOLVER_LINE = 4000  # it cuts a longer number short
SCIP_NODES = 100
MIB = 2**20


@dataclass
class Result:
    """The `key: value` lines of a run, with all its output, its wall time and its peak memory."""

    fields: dict[str, str]
    text: str
    wall: float
    peak: float

    def __getitem__(self, key: str) -> float:
        return float(self.fields[key])

    def after(self, label: str) -> str | None:
        """The first word after a label that begins a line, in a peer's output."""
        found = re.search(rf"^ *{label}[ :]+(\S+)", self.text, re.M)
        return found[1] if found else None

    def phases(self) -> list[float]:
        return [1000 * self[f"{phase}_seconds"] for phase in PHASES]


@dataclass
class Bench:
    data: Path | None
    only: list[str]
    limit: float

    def run_once(self, command: Sequence[object]) -> Result | None:
        """None if it fails or runs out of time."""
        words = ["/usr/bin/time", "--format", "peak_kib: %M", "timeout", str(self.limit), *map(str, command)]
        start = perf_counter()
        done = subprocess.run(words, capture_output=True, text=True, errors="replace")
        wall, fields = perf_counter() - start, dict(re.findall(r"^(\w+): (.*)$", done.stdout + done.stderr, re.M))
        return Result(fields, done.stdout, wall, int(fields["peak_kib"]) / 1024) if done.returncode == 0 else None

    def run(self, *command: object, fastest: str | None = None) -> Result | None:
        """The best of three runs, if they are short."""
        first = self.run_once(command)
        if first is None or first.wall > REPEAT_BELOW_SECONDS:
            return first
        results = filter(None, [first, self.run_once(command), self.run_once(command)])
        return min(results, key=lambda result: result[fastest] if fastest else result.wall)

    def ours(self, *command: object, fastest: str | None = "solver_seconds") -> Result:
        return self.run(*command, fastest=fastest) or sys.exit(f"failed or too slow: {' '.join(map(str, command))}")

    def wanted(self, name: str) -> bool:
        return not self.only or name in self.only

    def files(self, endings: Sequence[str], made: Iterable[Path] = ()) -> Iterator[tuple[str, Path]]:
        paths = made if self.data is None else sorted(self.data.rglob("*"))
        named = (
            (path.name.split(".")[0], path) for path in paths if path.name.removesuffix(".gz").endswith((*endings,))
        )
        return ((name, path) for name, path in named if self.wanted(name))

    def cities(self, sizes: Sequence[int], least: int, most: int) -> Iterator[tuple[str, int, list[object]]]:
        """The name, size and command-line words of each TSP instance, smallest first."""
        found: list[tuple[str, int, list[object]]] = []
        if self.data is None:
            found += [(f"random{size}", size, ["--random", size]) for size in sizes if self.wanted(f"random{size}")]
        for name, path in self.files([".tsp", ".atsp"]):
            found.append((name, int(re.findall(r"DIMENSION\W*(\d+)", path.read_text("latin-1"))[0]), [path]))
        return (entry for entry in sorted(found, key=lambda entry: entry[1]) if least <= entry[1] <= most)


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if value >= 100 else f"{value:.3g}"
    return "-" if value is None else str(value)


def table(title: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints rows as they come. Columns of ratios, whose heads begin with "ours /", end in their geometric mean."""
    ratios: dict[int, list[float]] = {k: [] for k, head in enumerate(heads) if head.startswith("ours /")}
    for count, row in enumerate(rows):
        if count == 0:
            print(f"\n### {title}\n\n| {' | '.join(heads)} |\n|---|{'--:|' * (len(heads) - 1)}")
        print(f"| {' | '.join(map(cell, row))} |", flush=True)
        for k, column in ratios.items():
            column += [value for value in row[k : k + 1] if isinstance(value, float)]
    if any(ratios.values()):
        means = (
            f"**{statistics.geometric_mean(ratios[k]):.2f}**" if ratios.get(k) else "" for k in range(1, len(heads))
        )
        print(f"| **geometric mean** | {' | '.join(means)} |")


def agree(name: str, holds: bool) -> None:
    if not holds:
        sys.exit(f"{name}: a peer's answer differs from ours")


def conda_prefix(name: str, *packages: str) -> str | None:
    """Where these are installed from conda-forge, unless they cannot be."""
    found = subprocess.run(["scripts/conda-env", name, *packages], stdout=subprocess.PIPE, text=True)
    return found.stdout.strip() if found.returncode == 0 else None


def write_plain(path: Path) -> Path:
    """The model as a file that every peer reads alike, since they know fewer dialects."""
    plain = OUTPUT / "plain.mps"
    subprocess.run(["target/release/oraclelp", "convert", "--quiet", "--to=free-mps", path, plain], check=True)
    return plain


def subtour(bench: Bench) -> None:
    """held_karp against three cut loops on the same separator, with the time by phase and a plot"""
    phases: list[list[object]] = []
    times: dict[str, list[tuple[float, float]]] = {}
    peaks: dict[str, list[tuple[float, float]]] = {}

    def rows() -> Iterator[list[object]]:
        for name, size, words in bench.cities([100, 150, 200, 300, 400, 500, 1000, 2000, 4000], 100, 5000):
            ours = bench.ours("build/examples/held_karp", "--all-edges", "--statistics", *words)
            peer = ["build/benches/subtour_peers", *words]
            priced = bench.run(*peer, "--priced", fastest="float_seconds")
            plain = bench.run(*peer, fastest="float_seconds") if size <= MOST_CITIES_UNPRICED else None
            optimum = ours.fields["objective"]
            agree(name, not priced or math.isclose(priced["float_objective"], Fraction(optimum), rel_tol=1e-7))
            agree(name, not plain or plain.fields["objective"] == optimum)
            loops = {
                "oraclelp (exact)": (ours, "solver_seconds"),
                "Clp, priced": (priced, "float_seconds"),
                "Clp, plain": (plain, "float_seconds"),
                "Clp, then QSopt_ex (exact)": (plain, "exact_seconds"),
            }
            for loop, (result, key) in loops.items():
                if result:
                    times.setdefault(loop, []).append((size, result[key]))
                    if loop != "Clp, plain":  # its process goes on into QSopt_ex
                        peaks.setdefault(loop, []).append((size, result.peak))
            spent = [result and 1000 * result[key] for result, key in loops.values()]
            phases.append([name, *ours.phases(), int(ours["oracle_calls"]), ours.peak, priced and priced.peak])
            yield [name, size, *spent, *(theirs and 1000 * ours["solver_seconds"] / theirs for theirs in spent[1:])]

    heads = ["instance", "cities", "ours", "Clp, priced", "Clp, plain", "Clp + QSopt_ex"]
    heads += ["ours / priced", "ours / plain", "ours / exact"]
    table("Subtour bound: milliseconds in the solver", heads, rows())
    heads = ["instance", *PHASES.values(), "oracle calls", "peak MiB", "priced loop's peak MiB"]
    table("Subtour bound: milliseconds by phase", heads, phases)
    if times:
        (OUTPUT / "scaling.svg").write_text(plot.svg("cities", {"Seconds in the solver": times, "Peak MiB": peaks}))
        print(f"\nThe plot is {OUTPUT / 'scaling.svg'}.")


def huge(bench: Bench) -> None:
    """held_karp with implicit edges, as a whole process, against itself with every edge loaded where that fits"""

    def rows() -> Iterator[list[object]]:
        for name, size, words in bench.cities([2000, 5000, 20_000, 100_000], 1001, 1_000_000):
            ours = bench.ours("build/examples/held_karp", "--statistics", *words, fastest=None)
            loaded = bench.run("build/examples/held_karp", "--all-edges", *words) if size <= 6000 else None
            agree(name, not loaded or loaded.fields["objective"] == ours.fields["objective"])
            spent = [ours.wall, ours["oracle_seconds"], ours["pivot_seconds"], ours["finish_seconds"]]
            yield [name, size, int(ours["columns"]), *spent, ours.peak, loaded and ours.wall / loaded.wall]

    heads = ["instance", "cities", "columns loaded", "all", "oracles", "pivots", "exact finish", "peak MiB"]
    table("Subtour bound with implicit edges: seconds", [*heads, "ours / all edges"], rows())


def families(bench: Bench) -> None:
    """eleven cut loops from other fields, in two sizes each, against a Clp loop on the same separator"""
    program, phases = "build/benches/families", {**PHASES, "in_out": "in-out"}
    subprocess.run(["make", "-s", program], check=True)
    listed = subprocess.run([program, "--list"], stdout=subprocess.PIPE, text=True, check=True).stdout

    def rows() -> Iterator[list[object]]:
        for name, *sizes in map(str.split, listed.splitlines()):
            for size in sizes if bench.wanted(name) else []:
                words = [program, name, size, 1, "--time-limit", bench.limit]
                ours = bench.ours(*words, "--only", "ours", "--statistics")
                clp = bench.run(*words, "--only", "clp", fastest="clp_solver_seconds")
                if ours.fields["status"] != "optimal":
                    sys.exit(f"{name} {size}: the solve ended as {ours.fields['status']}")
                # Clp stops within its tolerances, which are absolute near 0.
                optimum = Fraction(ours.fields["objective"])
                agree(name, not clp or math.isclose(clp["clp_objective"], optimum, rel_tol=1e-5, abs_tol=1e-6))
                own, theirs = 1000 * ours["solver_seconds"], clp and 1000 * clp["clp_solver_seconds"]
                spent = [1000 * ours[f"statistic_{phase}_seconds"] for phase in phases]
                yield [f"{name} {size}", int(ours["oracle_calls"]), *spent, own, theirs, theirs and own / theirs]

    heads = ["instance", "oracle calls", *phases.values(), "ours", "Clp", "ours / Clp"]
    table("Other cut loops: milliseconds in the solver", heads, rows())


def memory(bench: Bench) -> None:
    """held_karp's peak memory against the size of the model plus the rows returned, 300 to 1,000 random cities"""

    def rows() -> Iterator[list[object]]:
        first = None
        for size in (300, 500, 700, 1000):
            ours = bench.ours("build/examples/held_karp", "--statistics", "--random", size)
            columns = size * (size - 1) // 2
            data = (16 * columns + ours["pool_bytes"]) / MIB  # a cost of 8 bytes and two indices of 4
            first = first or (data, ours.peak)
            yield [size, columns, data, ours.peak, data / first[0], ours.peak / first[1]]

    heads = ["cities", "columns", "model and rows, MiB", "peak MiB", "growth of model and rows", "growth of peak"]
    table("Memory against the input", heads, rows())


def calls(bench: Bench) -> None:
    """oracle calls of one_tree, which gives one dense row a call, under both engines"""

    def rows() -> Iterator[list[object]]:
        for name, size, words in bench.cities([25, 50, 100], 20, 130):
            if not str(words[0]).endswith(".atsp"):
                runs = [
                    bench.run_once(["build/examples/one_tree", "--method", m, *words]) for m in ("auto", "geometric")
                ]
                yield [
                    name,
                    size,
                    *(r and r["oracle_calls"] / size for r in runs),
                    *(r and r["solver_seconds"] for r in runs),
                ]

    heads = ["instance", "cities", "ours / city, auto", "ours / city, geometric", "seconds, auto", "seconds, geometric"]
    table("1-tree dual: oracle calls", heads, rows())


def has_constant(mps: str) -> bool:
    """Whether the objective row has a right-hand side, which QSopt_ex ignores."""
    objective = re.findall(r"^ +N +(\S+)", mps, re.M)[0]
    return objective in mps.partition("\nRHS")[2].partition("\nBOUNDS")[0].split()


def lp(bench: Bench) -> None:
    """`oraclelp solve` against QSopt_ex's esolver, as whole processes"""
    answer = OUTPUT / "esolver.txt"

    def rows() -> Iterator[list[object]]:
        for name, path in bench.files([".mps"], generate.linear_programs(OUTPUT)):
            plain = write_plain(path)
            theirs = bench.run("esolver", "-O", answer, plain)
            ours = bench.ours("target/release/oraclelp", "solve", "--statistics", plain, fastest=None)
            if theirs and ours.fields["status"] == "optimal" and not has_constant(plain.read_text()):
                value, optimum = re.findall(r"Value = ([-\d/]+)", answer.read_text())[0], ours.fields["objective"]
                agree(name, value == optimum or (len(value) > ESOLVER_LINE and optimum.startswith(value)))
            # Below a tenth of a second, starting the process is much of the time.
            ratio = ours.wall / theirs.wall if theirs and theirs.wall >= 0.1 else None
            yield [name, 1000 * ours.wall, theirs and 1000 * theirs.wall, ratio, *ours.phases()[1:], ours.peak]

    heads = ["instance", "ours", "QSopt_ex", "ours / QSopt_ex", *list(PHASES.values())[1:], "peak MiB"]
    table("Explicit LPs: milliseconds, with ratios where QSopt_ex needs 100 or more", heads, rows())


def integer(bench: Bench) -> None:
    """`oraclelp solve --integer` against exact SCIP and inexact HiGHS, which it installs from conda-forge"""
    if not (prefix := conda_prefix("peers", "highs", "scip=10.1")):
        return print("\nInteger programs are skipped.")
    settings = OUTPUT / "highs.set"
    settings.write_text("threads = 1\nmip_rel_gap = 0\n")

    def rows() -> Iterator[list[object]]:
        for name, path in bench.files([".mps"], generate.integer_programs(OUTPUT)):
            plain = write_plain(path)
            ours = bench.run("target/release/oraclelp", "solve", "--integer", plain)
            exact = bench.run(f"{prefix}/bin/scip", "-c", f"set exact enable TRUE read {plain} optimize quit")
            inexact = bench.run(f"{prefix}/bin/highs", "--options_file", settings, plain)
            if ours and (optimum := ours.fields.get("objective")):
                agree(name, not exact or exact.after("Exact Primal Bound") == optimum)
                value = inexact and (inexact.after("Primal bound") or inexact.after("Objective value") or "nan")
                agree(name, not value or math.isclose(float(value), Fraction(optimum), rel_tol=1e-6, abs_tol=1e-6))
            spent = [run.wall if run else "failed or too slow" for run in (ours, exact, inexact)]
            ratios = [ours and theirs and ours.wall / theirs.wall for theirs in (exact, inexact)]
            yield [name, ours and int(ours["total_nodes"]), *spent, *ratios, ours and ours.peak]

    heads = ["instance", "nodes", "ours", "exact SCIP", "HiGHS, inexact", "ours / SCIP", "ours / HiGHS", "peak MiB"]
    table("Integer programs: seconds of the whole process, with ratios where both finish", heads, rows())


def large(bench: Bench) -> None:
    """`oraclelp solve` against HiGHS's two inexact methods, as whole processes; it installs HiGHS from conda-forge"""
    if not (prefix := conda_prefix("peers", "highs", "scip=10.1")):
        return print("\nHiGHS is skipped.")
    plain, settings = OUTPUT / "plain.mps", OUTPUT / "highs.set"
    settings.write_text(f"threads = 1\nsolve_relaxation = true\nlog_file = {OUTPUT / 'highs.log'}\n")
    highs = [f"{prefix}/bin/highs", "--options_file", settings, plain, "--solver"]

    def rows() -> Iterator[list[object]]:
        for name, path in bench.files([".mps"], generate.large_programs(OUTPUT)):
            plain.write_bytes(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
            ours = bench.ours("target/release/oraclelp", "solve", "--statistics", plain, fastest=None)
            theirs = [bench.run(*highs, method) for method in ("simplex", "ipm")]
            # An inexact peer may be far off, so a difference is shown, and is no failure.
            values = filter(None, (run.after("Objective value") for run in theirs if run))
            optimum = Fraction(ours.fields.get("objective", 0))
            wrong = (value for value in values if not math.isclose(float(value), optimum, rel_tol=1e-6, abs_tol=1e-6))
            spent = [ours[f"{phase}_seconds"] for phase in ("pivot", "interior", "finish")]
            yield [name, ours.wall, *(run and ours.wall / run.wall for run in theirs), *spent, next(wrong, None)]

    heads = ["instance", "ours", "ours / HiGHS's simplex", "ours / its interior point", "float basis"]
    table("Large LPs: seconds", [*heads, "of that, interior point", "exact finish", "HiGHS's differing value"], rows())


def threads(bench: Bench) -> None:
    """`oraclelp solve` on one thread and on two, on LPs with long answers"""

    def rows() -> Iterator[list[object]]:
        for name, path in bench.files([".mps"], generate.long_answers(OUTPUT)):
            solve = ["target/release/oraclelp", "solve", "--statistics", path, "--threads"]
            one, two = (bench.ours(*solve, count) for count in (1, 2))
            if any(one.fields.get(key) != two.fields.get(key) for key in ("status", "objective", "iterations")):
                sys.exit(f"{name}: two threads give another result than one")
            shares = [two[key] / one[key] for key in ("finish_seconds", "check_seconds", "solver_seconds")]
            yield [name, one["finish_seconds"], one["check_seconds"], one["solver_seconds"], *shares]

    phases = ["exact finish", "checking", "all"]
    heads = ["instance", *phases, *(f"ours / one thread, {phase}" for phase in phases)]
    table("Threads: seconds in the solver on one, and the share of them on two", heads, rows())


def replay(bench: Bench) -> None:
    """the node LPs of a search, through safe_bound and through Clp's warm dual simplex"""

    def rows() -> Iterator[list[object]]:
        for name, path in bench.files([".mps"], generate.integer_programs(OUTPUT)):
            result = bench.ours("build/benches/replay", path, fastest="ours_seconds")
            if nodes := int(result["nodes"]):
                each = [1e6 * result[f"{who}_seconds"] / nodes for who in ("ours", "clp")]
                pivots = [result[f"{who}_pivots"] / nodes for who in ("ours", "clp")]
                yield [name, nodes, int(result["disagreements"]), *pivots, *each, each[0] / each[1]]

    heads = ["instance", "node LPs", "bounds that differ", "pivots, ours", "pivots, Clp"]
    heads += ["certified bound", "Clp, uncertified", "ours / Clp"]
    table("Node LPs: pivots and microseconds a node", heads, rows())


def edits(bench: Bench) -> None:
    """each edit and getter, called n times on an LP of size n, for n and 10 n"""
    sizes = (10_000, 100_000)
    runs = [[bench.ours("build/benches/edits", size, fastest=None) for _ in range(3)] for size in sizes]

    def rows() -> Iterator[list[object]]:
        for call in (key for key in runs[0][0].fields if key != "peak_kib"):
            small, large = (1000 * min(result[call] for result in results) for results in runs)
            yield [call, small, large, large / small]

    heads = ["call", *(f"n = {size:,}" for size in sizes), "growth"]
    table("Edits and getters: milliseconds for n calls on an LP of size n", heads, rows())


def arithmetic(bench: Bench) -> None:
    """a step of an exact oracle's inner loop, on our numbers and on GMP's"""
    sizes = (100, 400, 4000)
    runs = [bench.ours("build/benches/arithmetic", bits, fastest=None) for bits in sizes]
    rows = ([way, *(result[way] for result in runs)] for way in runs[0].fields if way != "peak_kib")
    table("Arithmetic: nanoseconds for s += k * x", ["way", *(f"{bits:,} bits" for bits in sizes)], rows)


def scip(bench: Bench) -> None:
    """the exact LPs of exact SCIP, on us and on SoPlex; it installs SCIP from conda-forge"""
    if not (prefix := conda_prefix("scip", "scip=10.1")):
        return print("\nExact SCIP is skipped.")
    program, drop_in = "build/drop-in-programs/exact_scip", "build/drop-ins/lib/liblpiexact_olp.so"
    subprocess.run(["make", "-s", program, drop_in, f"SCIP_PREFIX={prefix}"], check=True)
    settings = OUTPUT / "scip.set"
    settings.write_text(f"limits/totalnodes = {SCIP_NODES}\n")

    def rows() -> Iterator[list[object]]:
        for name, path in bench.files([".mps"], generate.integer_programs(OUTPUT)):
            ours = bench.run("env", f"LD_PRELOAD={drop_in}", program, path, settings, fastest="exact_lp_seconds")
            theirs = bench.run(program, path, settings, fastest="exact_lp_seconds")
            if not ours or not theirs:
                yield [name, *("failed or too slow" if not run else int(run["exact_lps"]) for run in (ours, theirs))]
            elif ours["exact_lps"] and theirs["exact_lps"]:
                agree(name, len({run.fields.get("objective") for run in (ours, theirs)} - {None}) < 2)
                each = [1e3 * run["exact_lp_seconds"] / run["exact_lps"] for run in (ours, theirs)]
                ratios = [each[0] / each[1], *(ours[key] / theirs[key] for key in ("exact_lp_seconds", "seconds"))]
                yield [name, int(ours["exact_lps"]), int(theirs["exact_lps"]), *each, *ratios]

    heads = ["instance", "LPs, ours", "LPs, SoPlex", "ms an LP, ours", "ms an LP, SoPlex"]
    heads += ["ours / SoPlex, an LP", "ours / SoPlex, all LPs", "ours / SoPlex, whole run"]
    table(f"Exact SCIP, up to {SCIP_NODES} nodes: CPU time", heads, rows())


def cbc(bench: Bench) -> None:
    """Cbc with Gomory, knapsack and rounding cuts, on us and on Clp"""
    program = "build/drop-in-programs/cbc_solve"
    subprocess.run(["make", "-s", program], check=True)

    def rows() -> Iterator[list[object]]:
        for name, path in bench.files([".mps"], generate.integer_programs(OUTPUT)):
            ours, theirs = (bench.run(program, solver, path, fastest="seconds") for solver in ("certified", "clp"))
            sizes = [int(run["nodes"]) if run else "failed or too slow" for run in (ours, theirs)]
            if not ours or not theirs:
                yield [name, *sizes]
                continue
            agree(name, math.isclose(ours["objective"], theirs["objective"], rel_tol=1e-7))
            yield [name, *sizes, ours["seconds"], theirs["seconds"], ours["seconds"] / theirs["seconds"]]

    heads = ["instance", "nodes, ours", "nodes, Clp", "seconds, ours", "seconds, Clp", "ours / Clp"]
    table("Cbc to a proven optimum: CPU time", heads, rows())


def cluster(_: Bench) -> None:
    """the search on one and on two Dask workers, and a simulation of 16 to 1,000"""
    subprocess.run(["make", "-s", "python-package"], check=True)
    for part in ("measure", "project"):
        subprocess.run(
            ["env", "PYTHONPATH=build/python", "build/venv/bin/python", "benches/cluster.py", part], check=True
        )


def cargo_bench(name: str) -> None:
    print(flush=True)
    subprocess.run(["cargo", "bench", "--quiet", "--bench", name], check=True)


def theorem(_: Bench) -> None:
    """oracle calls of the geometric engine against n, 1/delta and the bits of c"""
    cargo_bench("theorem")


def reading(_: Bench) -> None:
    """time and memory of the file readers against the size of the file"""
    cargo_bench("reading")


SOLVES = (subtour, huge, families, memory, calls, lp, large, threads, integer, replay)
PARTS: dict[str, Callable[[Bench], None]] = {
    part.__name__: part for part in (*SOLVES, edits, arithmetic, cbc, scip, cluster, theorem, reading)
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="parts:\n" + "\n".join(f"  {name:11}{part.__doc__}" for name, part in PARTS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="all of them, if none is named")
    parser.add_argument("--data", type=Path, help="a folder of TSPLIB or MPS files, in place of generated instances")
    parser.add_argument("--only", default="", help="instance names, without endings, separated by commas")
    parser.add_argument("--limit", type=float, default=120, help="seconds for each run (default 120)")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}; the parts are {', '.join(PARTS)}")
    if args.data and not args.data.is_dir():
        parser.error(f"{args.data} is not a folder")
    sys.set_int_max_str_digits(0)
    OUTPUT.mkdir(parents=True, exist_ok=True)
    for name in args.parts or PARTS:
        PARTS[name](Bench(args.data, args.only.replace(",", " ").split(), args.limit))


if __name__ == "__main__":
    main()
