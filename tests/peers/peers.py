"""Other programs, each made to write a model or to solve a file."""

import functools
import re
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import pulp
import pyomo.environ as pyomo
import pytest
from outside import ROOT, launch, run
from planted import Planted, as_mps

# What scripts/conda-env exits with where there is no micromamba.
NO_MICROMAMBA = 77

# QSopt_ex's program writes no models. Its library does, and keeps global state, so it gets a process of its own.
QSOPT_WRITER = """
import ctypes, ctypes.util, sys
library = ctypes.CDLL(ctypes.util.find_library("qsopt_ex"))
library.QSexactStart()
library.mpq_QSread_prob.restype = ctypes.c_void_p
problem = ctypes.c_void_p(library.mpq_QSread_prob(sys.argv[1].encode(), b"MPS"))
sys.exit(not problem or library.mpq_QSwrite_prob(problem, sys.argv[2].encode(), sys.argv[3].encode()))
"""


@functools.cache
def from_conda(program: str) -> Path:
    done = launch(ROOT / "scripts/conda-env", "peers", "highs", "scip=10.1", cwd=ROOT)
    if done.returncode == NO_MICROMAMBA:
        pytest.skip(f"{program} comes from conda-forge, and micromamba was not found")
    assert done.returncode == 0, done.stderr
    return Path(done.stdout.strip()) / "bin" / program


def source(beside: Path, text: str) -> Path:
    path = beside.with_name("source.mps")
    path.write_text(text)
    return path


def write_by_pulp(model: Planted, path: Path) -> None:
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        problem = pulp.LpProblem("planted", pulp.LpMaximize if model.maximises else pulp.LpMinimize)
        x = [
            pulp.LpVariable(c.name, c.lower, c.upper, "Integer" if c.is_integer else "Continuous")
            for c in model.columns
        ]
        problem += pulp.lpSum(column.cost * variable for column, variable in zip(model.columns, x, strict=True))
        for row in model.rows:
            activity = pulp.lpSum(coefficient * x[column] for column, coefficient in row.terms.items())
            if row.lower is not None:
                problem += activity >= row.lower
            if row.upper is not None:
                problem += activity <= row.upper
        (problem.writeLP if path.suffix == ".lp" else problem.writeMPS)(str(path))


def write_by_pyomo(model: Planted, path: Path) -> None:
    block = pyomo.ConcreteModel()
    x = [
        pyomo.Var(bounds=(c.lower, c.upper), domain=pyomo.Integers if c.is_integer else pyomo.Reals)
        for c in model.columns
    ]
    for column, variable in zip(model.columns, x, strict=True):
        block.add_component(column.name, variable)
    objective = sum(column.cost * variable for column, variable in zip(model.columns, x, strict=True)) + model.constant
    block.cost = pyomo.Objective(expr=objective, sense=pyomo.maximize if model.maximises else pyomo.minimize)
    for row in model.rows:
        if row.terms and (row.lower, row.upper) != (None, None):
            activity = sum(coefficient * x[column] for column, coefficient in row.terms.items())
            block.add_component(row.name, pyomo.Constraint(expr=(row.lower, activity, row.upper)))
    block.write(str(path), io_options={"symbolic_solver_labels": True})


def write_by_highs(model: Planted, path: Path) -> None:
    # It exits with 1 after a warning, such as that it has renamed a column.
    launch(from_conda("highs"), source(path, as_mps(model)), "--write_model_file", path, cwd=path.parent)


def write_by_glpk(model: Planted, path: Path) -> None:
    given = source(path, as_mps(model, states_sense=False, constant_sign=1))
    sense, output = "--max" if model.maximises else "--min", "--wlp" if path.suffix == ".lp" else "--wfreemps"
    run("glpsol", "--mps", given, sense, "--check", output, path, cwd=path.parent)


def write_by_cbc(model: Planted, path: Path) -> None:
    run("cbc", source(path, as_mps(model)), "-presolve", "off", "-export", path, cwd=path.parent)
    for packed in path.parent.glob(f"{path.name}.gz"):
        packed.rename(path)


def write_by_scip(model: Planted, path: Path) -> None:
    commands = f"read {source(path, as_mps(model)).name} write problem {path.name} quit"
    run(from_conda("scip"), "-c", commands, cwd=path.parent)


def write_by_qsopt_ex(model: Planted, path: Path) -> None:
    run(sys.executable, "-c", QSOPT_WRITER, source(path, as_mps(model)), path, path.suffix[1:].upper(), cwd=path.parent)


def found(pattern: str, output: str) -> Fraction:
    match = re.search(pattern, output, re.S)
    assert match, output
    return Fraction(match[1])


def solve_by_highs(path: Path) -> Fraction:
    output = launch(from_conda("highs"), path, cwd=path.parent).stdout
    return found(r"[Ss]tatus[ :]+Optimal.*?(?:Objective value|Primal bound)[ :]+(\S+)", output)


def solve_by_glpk(path: Path) -> Fraction:
    run("glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, "--output", "glpk.txt", cwd=path.parent)
    return found(r"OPTIMAL\s+Objective: +\S+ = (\S+)", path.with_name("glpk.txt").read_text())


def solve_by_clp(path: Path) -> Fraction:
    return found(r"Optimal objective (\S+)", run("clp", path, cwd=path.parent))


def solve_by_cbc(path: Path) -> Fraction:
    run("cbc", path, "-solve", "-solution", "cbc.txt", cwd=path.parent)
    return found(r"Optimal - objective value (\S+)", path.with_name("cbc.txt").read_text())


def solve_by_scip(path: Path) -> Fraction:
    output = run(from_conda("scip"), "-c", f"read {path.name} optimize quit", cwd=path.parent)
    return found(r"optimal solution found.*Primal Bound +: (\S+)", output)


def solve_by_qsopt_ex(path: Path) -> Fraction:
    run("esolver", *(["-L"] if path.suffix == ".lp" else []), "-O", "qsopt.sol", path, cwd=path.parent)
    return found(r"status OPTIMAL\s+Value = (\S+)", path.with_name("qsopt.sol").read_text())
