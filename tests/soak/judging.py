"""The command line's answer on a seeded program, held against the planted status and an exact peer."""

import json
import re
import subprocess
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

import seeded
from outside import TARGET

ORACLELP = TARGET / "release/oraclelp"
# A peer that needs longer has no answer, and the verified proof stands alone.
PEER_SECONDS = 1
# A search that needs more is judged by its bound and its best solution.
NODES = 2000
# A program that takes this long hangs.
PATIENCE = 300

Answer = tuple[str, Fraction | None]


def output_of(*words: object, cwd: Path, patience: float = PATIENCE) -> str:
    done = subprocess.run([str(word) for word in words], cwd=cwd, capture_output=True, text=True, timeout=patience)
    return done.stdout or done.stderr


def peer_output(*words: object, cwd: Path) -> str:
    """Nothing from a peer that runs far past its time limit, as exact SCIP at times does."""
    try:
        return output_of(*words, cwd=cwd, patience=10 * PEER_SECONDS)
    except subprocess.TimeoutExpired:
        return ""


def ours(*words: object, cwd: Path) -> dict[str, Any]:
    output = output_of(ORACLELP, *words, "--json", cwd=cwd)
    assert output.startswith("{"), output
    return dict(json.loads(output))


def soplex(peers: Path, program: seeded.Program, folder: Path) -> Answer | None:
    """It starts from our basis, which spares it pivots. It still reads the LP and proves its answer by itself."""
    start = ["--readbas=ours.bas"] if (folder / "ours.bas").exists() else []
    exact = ("--readmode=1", "--solvemode=2", "--int:syncmode=1", "--int:checkmode=2", "-f0", "-o0")
    quick = ("-s0", "--bool:ratrec=false", "--bool:ratfacjump=true", "--int:ratfac_minstalls=0")
    output = peer_output(peers / "soplex", *exact, *quick, *start, f"-t{PEER_SECONDS}", "-X", "plain.mps", cwd=folder)
    status = re.search(r"problem is solved \[(optimal|infeasible|unbounded)\]", output)
    if not status or status[1] != "optimal":
        return (status[1], None) if status else None
    values = re.findall(r"^x(\d+)\s+(\S+)$", output, re.M)
    return "optimal", sum((Fraction(program.columns[int(j)].cost) * Fraction(x) for j, x in values), Fraction())


def scip(peers: Path, folder: Path, settings: str = "") -> Answer | None:
    commands = f"set exact enable TRUE {settings} set limits time {PEER_SECONDS} read plain.mps optimize quit"
    output = peer_output(peers / "scip", "-c", commands, cwd=folder)
    if value := re.search(r"optimal solution found.*Exact Primal Bound *: (\S+)", output, re.S):
        return "optimal", Fraction(value[1])
    status = re.search(r"problem is solved \[(infeasible|unbounded)\]", output)
    return (status[1], None) if status else None


def write(rng: Random, program: seeded.Program, folder: Path) -> list[str]:
    """The peer is shown a badly scaled program before the scaling, which spares it time."""
    text, is_scaled = program.as_mps(), rng.random() < 0.3
    (folder / "plain.mps").write_text(text)
    (folder / "ours.mps").write_text(seeded.scaled(rng, program).as_mps() if is_scaled else text)
    return ["badly scaled"] * is_scaled


def number(answer: dict[str, Any], name: str) -> Fraction | None:
    return Fraction(answer[name]) if name in answer else None


def assert_proven(answer: dict[str, Any], program: seeded.Program, folder: Path, *flags: str) -> None:
    proven = ours("verify", "ours.mps", "proof.vipr", *flags, cwd=folder)
    if answer["status"] == "stopped":
        bound = proven.get("at_most" if program.maximises else "at_least")
        assert (proven.get("verified"), bound) == ("bounded", answer["bound"]), proven
    else:
        assert (proven.get("verified"), proven.get("objective")) == (answer["status"], answer.get("objective")), proven


def large_lp(seed: int, peers: Path, folder: Path) -> list[str]:
    """Gives the names of the counts that this case adds to."""
    rng = Random(seed)
    program, status, traits = seeded.large(rng)
    traits += write(rng, program, folder)
    solve = ("solve", "ours.mps", f"--threads={rng.choice((1, 1, 1, 2))}")
    answer = ours(*solve, "--statistics", "--write-basis=ours.bas", cwd=folder)
    assert answer.get("status") == status, f"{answer.get('status', answer)}, but the LP is {status}"
    if theirs := soplex(peers, program, folder):
        assert (status, number(answer, "objective")) == theirs, f"SoPlex differs: {theirs}"
    elif status != "unbounded":
        ours(*solve, "--certificate=proof.vipr", cwd=folder)
        assert_proven(answer, program, folder)
    means = ("interior_iterations", "liftings", "refinements", "precision_raises", "exact_pivots")
    traits += [f"with {name}" for name in means if answer[name]]
    return [*traits, status, "SoPlex agrees" if theirs else "SoPlex has no answer"]


def mixed_program(seed: int, peers: Path, folder: Path) -> list[str]:
    """Gives the names of the counts that this case adds to."""
    rng = Random(seed)
    program, status, traits = seeded.mixed(rng)
    traits += write(rng, program, folder)
    options = {
        "cut_rounds": (0, 1, 60, 60),
        "heuristics": ("true", "false"),
        "reliability": (0, 4),
        "threads": (1, 1, 2),
    }
    flags = [f"--set={name}={rng.choice(values)}" for name, values in options.items()]
    flags += [] if status == "unbounded" else ["--certificate=proof.vipr"]
    answer = ours("solve", "ours.mps", "--integer", "--statistics", f"--node-limit={NODES}", *flags, cwd=folder)
    assert answer.get("status") in (status, "stopped"), f"{answer.get('status', answer)}, but the program is {status}"
    if status != "unbounded" and (answer["status"] != "stopped" or "bound" in answer):
        assert_proven(answer, program, folder, "--integer")
    theirs = scip(peers, folder)
    # Its presolve can lose a verified solution: all of them on the seed 511, and the best on 1681.
    is_proven = answer["status"] != "stopped"
    if theirs and (theirs[0] != status or (is_proven and theirs[1] != number(answer, "objective"))):
        theirs = scip(peers, folder, "set presolving maxrounds 0")
        traits.append("SCIP is asked again without presolve")
    if theirs and answer["status"] == "stopped":
        ends = [number(answer, "bound"), theirs[1], number(answer, "best_point")]
        known = [end for end in ends if end is not None]
        assert theirs[0] == status and known == sorted(known, reverse=program.maximises), f"SCIP differs: {theirs}"
    elif theirs:
        assert (status, number(answer, "objective")) == theirs, f"SCIP differs: {theirs}"
    traits += ["with a tree"] * (answer["nodes"] > 1) + ["with cuts"] * (answer["cuts"] > 0)
    return [*traits, answer["status"], "SCIP agrees" if theirs else "SCIP has no answer"]
