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
from programs import even_knapsack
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
    nested: Any = [[-1, -1]], [[3, 1], [1, 3]], [[1], [2]]
    assert linprog(*nested).fun == F(-3, 4)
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


def test_linprog_agrees_with_scipy_on_integers() -> None:
    random, statuses = np.random.default_rng(2), set()
    for _ in range(30):
        c, A_ub, b_ub = random.normal(size=5), random.normal(size=(5, 5)), random.normal(size=5) - 1
        problem: Any = c, A_ub, b_ub, None, None, (-2, 2)
        marks = [1, *random.integers(2, size=4)]
        ours = linprog(*problem, integrality=marks)
        theirs = scipy.optimize.linprog(*problem, integrality=marks, options={"mip_rel_gap": 0})
        statuses.add(ours.status)
        assert (ours.status, ours.success) == (theirs.status, theirs.success)
        if ours.success:
            for name in ("fun", "x", "slack", "mip_dual_bound", "mip_gap"):
                assert np.allclose(np.array(ours[name], float), theirs[name], atol=1e-5)
            assert ours.ineqlin.marginals is None and ours.ineqlin.residual == ours.slack
    assert statuses == {0, 2}
    assert linprog([-1, 0], A_eq=[[1, -2]], b_eq=[1], integrality=1).status == 3
    assert linprog([-1], integrality=1, oracle=lambda x: ([2], 7) if 2 * x[0] > 7 else None).fun == -3


def test_linprog_stops_a_search_at_scipys_limits() -> None:
    values, weights, capacity = even_knapsack()
    problem: Any = [-value for value in values], [weights], [capacity], None, None, (0, 1)
    stopped = linprog(*problem, integrality=1, options={"mip_max_nodes": 0})
    assert (stopped.status, stopped.message) == (1, "The solve was stopped: node_limit.")
    near: Any = linprog(*problem, integrality=1, options={"mip_rel_gap": 0.5})
    assert near.success and 0 < near.mip_gap <= 0.5 and near.mip_dual_bound < near.fun and near.slack[0] >= 0


def test_pulp_keeps_integers_unless_told_to_relax() -> None:
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    count, rest = problem.add_variable("count", 0, 5, pulp.LpInteger), problem.add_variable("rest", 0, F(1, 7))
    problem += 3 * count + rest
    problem += (room := 2 * count + rest <= F(10, 3))
    assert problem.solve(OracleLP(mip=False)) == pulp.LpStatusOptimal and count.varValue == F(5, 3)
    assert problem.solve(OracleLP(gapRel=0, maxNodes=100)) == pulp.LpStatusOptimal
    assert (count.varValue, rest.varValue, room.slack, room.pi, count.dj) == (1, F(1, 7), F(25, 21), None, None)
    problem += 2 * count == 1
    assert (problem.solve(OracleLP()), count.varValue) == (pulp.LpStatusInfeasible, None)


def test_pulp_tells_a_solution_from_an_optimum() -> None:
    (values, weights, capacity), problem = even_knapsack(), pulp.LpProblem("p", pulp.LpMaximize)
    items = [problem.add_variable(f"x{j}", cat=pulp.LpBinary) for j in range(len(values))]
    problem += pulp.lpDot(values, items)
    problem += pulp.lpDot(weights, items) <= capacity
    items[0].setInitialValue(1)
    assert problem.solve(OracleLP(warmStart=True, gapRel=100)) == pulp.LpStatusNotSolved
    assert problem.sol_status == pulp.LpSolutionIntegerFeasible and pulp.value(problem.objective) >= values[0]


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


def test_pyomo_keeps_integers() -> None:
    model = thirds()
    model.pick = pyo.Var(domain=pyo.Binary)
    model.link = pyo.Constraint(expr=model.x <= model.pick)
    model.toll = pyo.Constraint(expr=model.y + model.pick <= 1)
    results = pyo.SolverFactory("oraclelp").solve(model)
    assert pyo.check_optimal_termination(results) and len(model.dual) == 0
    assert (model.pick.value, model.x.value, model.y.value, pyo.value(model.most)) == (1, F(1, 7), 0, F(16, 63))

    (values, weights, capacity), model = even_knapsack(), pyo.ConcreteModel()
    model.x = pyo.Var(range(len(values)), domain=pyo.Binary)
    model.most = pyo.Objective(expr=sum(v * model.x[j] for j, v in enumerate(values)), sense=pyo.maximize)
    model.room = pyo.Constraint(expr=sum(w * model.x[j] for j, w in enumerate(weights)) <= capacity)
    results = oraclelp.pyomo.OracleLP().solve(model, rel_gap=0.5)
    assert results.solution_status.name == "feasible"
    assert pyo.value(model.most) == results.incumbent_objective < results.objective_bound


@pytest.mark.parametrize(
    ("part", "kind", "message"),
    [
        (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), IncompatibleModelError, "extra is not linear"),
        (lambda m: pyo.Constraint(expr=pyo.sin(m.x) + m.y**2 <= 1), IncompatibleModelError, "extra is not linear"),
        (lambda m: pyo.Objective(expr=m.x), IncompatibleModelError, "one objective"),
        (lambda m: pyo.SOSConstraint(var=m.v, sos=1), IncompatibleModelError, "SOSConstraint"),
    ],
)
def test_pyomo_refuses_what_is_no_lp(part: Any, kind: type[Exception], message: str) -> None:
    model = thirds()
    model.v = pyo.Var([0, 1], domain=pyo.Binary)
    model.extra = part(model)
    with pytest.raises(kind, match=message):
        pyo.SolverFactory("oraclelp").solve(model)


def test_pyomo_takes_infinite_parameters_in_limits_and_reports_timing(capsys: pytest.CaptureFixture[str]) -> None:
    model = pyo.ConcreteModel()
    model.far = pyo.Param(initialize=float("inf"), mutable=True)
    model.x = pyo.Var(bounds=(-model.far, 3))
    model.most = pyo.Objective(expr=model.x, sense=pyo.maximize)
    model.loose = pyo.Constraint(expr=model.x <= 2 * model.far)
    pyo.SolverFactory("oraclelp").solve(model, report_timing=True)
    assert model.x.value == 3 and "optimize" in capsys.readouterr().out
