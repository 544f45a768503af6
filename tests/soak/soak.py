"""Runs the soak, part by part, and prints its counts. A case is one seed of one part."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import judging
from outside import ROOT, TARGET, launch, run

NO_MICROMAMBA = 77
VERSIONS = {"scip": "10.1", "soplex": "8"}
# A part reports after each of this many stretches, so that a run that is cut short can be resumed.
STRETCHES = 50

# Runs these seeds, prints what fails, and gives the counts, among them that of "failed".
Runner = Callable[[range], Counter[str]]


class Missing(Exception):
    """A part needs a program that cannot be installed here."""


@dataclass
class Part:
    cases: int
    # Builds what the part needs, outside its measured time.
    prepare: Callable[[], Runner]
    # The cases of `--sample`. The Rust tests have their own.
    sample: int = 0


@cache
def prefix_of(peer: str) -> Path:
    """SCIP_PREFIX or SOPLEX_PREFIX in the environment names another installation."""
    if given := os.environ.get(f"{peer.upper()}_PREFIX"):
        return Path(given).resolve()
    done = launch("scripts/conda-env", peer, f"{peer}={VERSIONS[peer]}", cwd=ROOT)
    if done.returncode == NO_MICROMAMBA:
        raise Missing(done.stderr.strip())
    assert done.returncode == 0, done.stderr
    return Path(done.stdout.strip())


def counts_of(done: subprocess.CompletedProcess[str]) -> Counter[str]:
    counts = Counter({name: int(count) for count, name in re.findall(r"^ *(\d+)  (.*)$", done.stdout, re.M)})
    if done.returncode != 0:
        print(done.stdout[-3000:], done.stderr[-3000:])
        counts["failed"] = max(counts["failed"], 1)
    del counts["cases"]
    return counts


def against_peer(peer: str, case: Callable[[int, Path, Path], list[str]]) -> Callable[[], Runner]:
    def runner(seeds: range, peers: Path) -> Counter[str]:
        counts: Counter[str] = Counter()
        for seed in seeds:
            with tempfile.TemporaryDirectory() as folder:
                try:
                    counts.update(case(seed, peers, Path(folder)))
                except (AssertionError, subprocess.TimeoutExpired) as error:
                    kept = shutil.copytree(folder, ROOT / f"build/soak/{case.__name__}-{seed}", dirs_exist_ok=True)
                    print(f"seed {seed} fails, with its files in {kept}: {error!s:.600}", flush=True)
                    counts["failed"] += 1
        return counts

    return lambda: partial(runner, peers=prefix_of(peer) / "bin")


@cache
def rust_tests() -> Path:
    built = run(
        os.environ.get("CARGO", "cargo"),
        "test",
        "--release",
        "--test=it",
        "--no-run",
        "--message-format=json",
        cwd=ROOT,
    )
    return Path(re.findall(r'"executable":"([^"]*/it-\w+)"', built)[0])


def rust_test(name: str) -> Callable[[], Runner]:
    def runner(seeds: range, tests: Path) -> Counter[str]:
        done = launch(tests, name, "--nocapture", cwd=ROOT, env={"SEEDS": f"{seeds.start}..{seeds.stop}"})
        assert "running 1 test\n" in done.stdout, f"{name} does not name one test"
        return counts_of(done)

    return lambda: partial(runner, tests=rust_tests())


def drop_in(host: str) -> Callable[[], Runner]:
    def prepare() -> Runner:
        program, scip = f"build/soak/{host}", [f"SCIP_PREFIX={prefix_of('scip')}"] if host == "scip" else []
        run("make", program, f"CARGO_TARGET_DIR={TARGET}", *scip, cwd=ROOT)
        return lambda seeds: counts_of(launch(program, seeds.start, seeds.stop, cwd=ROOT))

    return prepare


PARTS = {
    "large": Part(5_000, against_peer("soplex", judging.large_lp), sample=16),
    "search-mixed": Part(2_000, against_peer("scip", judging.mixed_program), sample=20),
    "search-alone": Part(120_000, rust_test("a_model_alone_has_the_optimum_of_enumeration")),
    "search-oracles": Part(50_000, rust_test("rows_behind_oracles_change_no_optimum")),
    "search-threads": Part(10_000, rust_test("threads_change_no_optimum")),
    "search-subtrees": Part(10_000, rust_test("subtrees_that_come_back_late_twice_or_never")),
    "search-pricing": Part(50_000, rust_test("branch_and_price_finds_the_best_partition")),
    "pricing": Part(450_000, rust_test("hidden_columns_and_rows_give_the_answer_of_the_explicit_lp")),
    "pricing-geometric": Part(93_000, rust_test("the_geometric_engine_and_the_hand_over_work_through_the_dual")),
    "pricing-trees": Part(50_000, rust_test("every_answer_in_a_tree_is_that_of_the_explicit_lp")),
    "edits": Part(9_000, rust_test("a_warm_solver_answers_as_a_fresh_one_does")),
    "edits-long": Part(1_000, rust_test("a_solver_is_still_right_after_thousands_of_steps")),
    **{host: Part(30_000, drop_in(host), sample=200) for host in ("osi", "qsopt", "qsopt_ex", "scip")},
    "small": Part(30_000, rust_test("every_family_under_every_method_agrees_with_qsopt_ex")),
}


def processor_seconds() -> float:
    return sum(os.times()[:4])


def soak(name: str, seeds: range) -> Counter[str]:
    runner, counts = PARTS[name].prepare(), Counter[str]()
    start, stretch = processor_seconds(), PARTS[name].cases // STRETCHES
    for first in range(0, len(seeds), stretch):
        some = seeds[first : first + stretch]
        counts += runner(some)
        spent = processor_seconds() - start
        print(f"{name}: seeds {seeds.start}..{some.stop}, {counts['failed']} failed, {spent:.1f} s", flush=True)
    for tally, count in sorted(counts.items()):
        print(f"{count:10,}  {tally}", flush=True)
    for peer in ("SoPlex", "SCIP"):
        assert counts[f"{peer} agrees"] >= counts[f"{peer} has no answer"] or len(seeds) < 10, f"{peer} hardly answers"
    return Counter(cases=len(seeds), failed=counts["failed"])


def seed_range(text: str) -> range:
    first, end = text.split("..")
    return range(int(first), int(end))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; by default all")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--seeds", type=seed_range, help="a range, such as 500..1000")
    choice.add_argument("--sample", action="store_true", help="a few seconds of each part that is not a Rust test")
    arguments, total = parser.parse_args(), Counter[str]()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)}; there are {', '.join(PARTS)}")
    for name in arguments.parts or PARTS:
        whole = range(PARTS[name].sample if arguments.sample else PARTS[name].cases)
        try:
            if seeds := whole if arguments.seeds is None else arguments.seeds:
                total += soak(name, seeds)
        except Missing as cause:
            print(f"{name}: skipped, since {cause}")
    print(f"in all: {total['cases']:,} cases, {total['failed']} failed")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
