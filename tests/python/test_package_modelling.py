"""`linprog` agrees with SciPy, and PuLP and Pyomo lose no digit."""

from fractions import Fraction as F
from typing import Any

import numpy as np
import oraclelp.pyomo
import pulp
import pyomo.environ as pyo
import pytest
import scipy.optimize
import scipy.sparse
from oraclelp import linprog
from oraclelp.pulp import OracleLP
from pyomo.contrib.solver.common.util import IncompatibleModelError


def test_linprog_agrees_with_scipy() -> None:
    random, statuses = np.random.default_rng(1), set()
    for _ in range(60):
        c, b_ub, b_eq = random.normal(size=5), random.normal(size=4), random.normal(size=1)
        A_ub, A_eq = scipy.sparse.csr_array(random.normal(size=(4, 5))), random.normal(size=(1, 5))
        bounds = [[(0, None), (None, 2), (-1, 1), (None, None)][k] for k in random.integers(4, size=5)]
        problem: Any = c, A_ub, b_ub, A_eq, b_eq, bounds, "highs"
        ours, theirs = linprog(*problem), scipy.optimize.linprog(*problem, options={"presolve": False})
        statuses.add(ours.status)
        assert (ours.status, ours.success) == (theirs.status, theirs.success)
        if ours.success:
            for name in ("fun", "x", "slack", "con"):
                assert np.allclose(np.array(ours[name], float), theirs[name])
            for name in ("ineqlin", "eqlin", "lower", "upper"):
                for part in ("residual", "marginals"):
                    assert np.allclose(np.array(ours[name][part], float), theirs[name][part])
    assert statuses == {0, 2, 3}


def test_linprog_takes_scipys_forms() -> None:
    forms: list[Any] = [(1, 2), [(1, 2)], np.array([1, 2]), np.array([[1, 2]] * 2), scipy.optimize.Bounds(1, [2, 2])]
    for bounds in forms:
        assert linprog(np.array([[1], [-1]]), bounds=bounds, integrality=0).x == [1, 2]
    assert linprog([-1], [[3]], 1, bounds=None).fun == F(-1, 3)
    stopped = linprog([-1, -1], [[3, 1], [1, 3]], [1, 2], options={"maxiter": 0, "presolve": False})
    assert (stopped.status, stopped.x, stopped.message) == (1, None, "The solve was stopped: iteration_limit.")
    assert [linprog([-1], oracle=lambda x: None, rays=rays).status for rays in (False, True)] == [4, 3]


def test_pulp_keeps_fractions() -> None:
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0, F(1, 7)), problem.add_variable("y")
    problem += x + F(1, 10) * y + F(1, 9)
    problem += (tight := pulp.lpSum([x, y / F(3)]) == F(1, 3))
    problem += (loose := y >= F(-1, 11))
    assert problem.solve(OracleLP(method="simplex").copy()) == pulp.LpStatusOptimal
    assert (x.varValue, y.varValue, x.dj) == (F(1, 7), F(4, 7), F(7, 10))
    assert (tight.pi, tight.slack, loose.pi, loose.slack) == (F(3, 10), 0, 0, F(-1, 11) - F(4, 7))
    assert pulp.value(problem.objective) == F(1, 5) + F(1, 9) == problem.solverModel.result().objective
    problem.setObjective(y)
    problem.solve(OracleLP())
    assert repr(pulp.value(problem.objective)) == "Fraction(1, 1)"
    problem += y >= 2
    assert (problem.solve(OracleLP()), x.varValue) == (pulp.LpStatusInfeasible, None)


def test_pulp_refuses_integers_unless_told_to_relax() -> None:
    problem = pulp.LpProblem("p")
    problem += 2 * problem.add_variable("count", 0, 5, pulp.LpInteger) == 1
    with pytest.raises(NotImplementedError, match="count is an integer"):
        problem.solve(OracleLP())
    assert problem.solve(OracleLP(mip=False)) == pulp.LpStatusOptimal


def thirds() -> Any:
    model = pyo.ConcreteModel()
    model.one, model.seven = (pyo.Param(initialize=value, mutable=True) for value in (1, 7))
    model.x = pyo.Var(domain=pyo.NonNegativeReals, bounds=(F(-1, 3), model.one / model.seven))
    model.y, model.z = pyo.Var(bounds=(None, float("inf"))), pyo.Var()
    model.z.fix(3)
    model.ninth = pyo.Expression(expr=F(1, 9))
    model.most = pyo.Objective(expr=model.x + F(1, 10) * model.y + model.ninth, sense=pyo.maximize)
    model.tight = pyo.Constraint(expr=(F(1, 11), model.x + model.y / model.z, model.z**-1))
    model.loose = pyo.Constraint(expr=-(model.x - model.y) * model.z >= F(-50, 3))
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def test_pyomo_keeps_fractions() -> None:
    model, optimum = thirds(), F(1, 5) + F(1, 9)
    results = pyo.SolverFactory("oraclelp").solve(model, options={"method": "simplex"}, timelimit=60)
    assert pyo.check_optimal_termination(results) and results.problem.upper_bound == optimum
    assert (model.x.value, model.y.value, pyo.value(model.most)) == (F(1, 7), F(4, 7), optimum)
    assert (model.dual[model.tight], model.dual[model.loose], model.rc[model.x]) == (F(3, 10), 0, F(7, 10))
    results = oraclelp.pyomo.OracleLP().solve(thirds())
    assert results.incumbent_objective == results.objective_bound == optimum
    model.far = pyo.Constraint(expr=model.y >= 2)
    results = pyo.SolverFactory("oraclelp").solve(model, load_solutions=False)
    assert results.solver.termination_condition == "infeasible"


@pytest.mark.parametrize(
    ("part", "kind", "message"),
    [
        (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), IncompatibleModelError, "extra is not linear"),
        (lambda m: pyo.Constraint(expr=pyo.sin(m.x) + m.y**2 <= 1), IncompatibleModelError, "extra is not linear"),
        (lambda m: pyo.Objective(expr=m.x), IncompatibleModelError, "one objective"),
        (lambda m: pyo.SOSConstraint(var=m.v, sos=1), IncompatibleModelError, "SOSConstraint"),
        (lambda m: pyo.Constraint(expr=m.v[0] <= 1), NotImplementedError, r"v\[0\] is an integer"),
    ],
)
def test_pyomo_refuses_what_is_no_lp(part: Any, kind: type[Exception], message: str) -> None:
    model = thirds()
    model.v = pyo.Var([0, 1], domain=pyo.Binary)
    model.extra = part(model)
    with pytest.raises(kind, match=message):
        pyo.SolverFactory("oraclelp").solve(model)
