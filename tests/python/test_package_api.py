"""Every part of the package, on LPs whose answers are worked out by hand."""

import copy
import math
import pickle
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction as F
from pathlib import Path
from typing import Any

import numpy as np
import oraclelp as olp
import pytest
import scipy.sparse
from oraclelp import Column, Key, Row, Rows, Solver, Verdict
from oraclelp.conic import System
from outside import ROOT


def corner() -> Solver:
    """max 5x + 4y under 6x + 4y <= 24 and x + 2y <= 6. The rows meet at (3, 3/2), with the duals 3/4 and 1/2."""
    lp = Solver("maximize")
    lp.add_columns([5, 4])
    lp.add_rows([[6, 4], [1, 2]], upper=[24, 6])
    return lp


def corner_rows(x: Any) -> Iterator[Row]:
    for tag, (a, b) in enumerate([([6, 4], 24), ([1, 2], 6)], 7):
        if x.violates(a, upper=b):
            yield Row(a, upper=b, tag=tag)


def hidden_corner() -> Solver:
    lp = Solver("maximize")
    lp.add_columns([5, 4])
    lp.set_oracle(corner_rows, rays=True)
    return lp


def test_an_optimum_has_all_its_parts() -> None:
    lp = corner()
    result = lp.solve()
    assert (result.status, result.stop_reason, result.ray, result.crossed) == ("optimal", None, None, None)
    assert result.objective == result.bound == result.point_objective == 21 and result.is_point_accepted
    assert (result.x, result.duals, result.oracle_duals) == ([3, F(3, 2)], [F(3, 4), F(1, 2)], [])
    assert (lp.reduced_costs(), lp.activities()) == ([0, 0], [24, 6])
    assert (lp.value(Key.column(1)), lp.dual(Key.row(1))) == (F(3, 2), F(1, 2))
    assert (lp.x_floats(), lp.value_floats().rows, lp.dual_floats().rows) == ([3, 1.5], [24, 6], [0.75, 0.5])
    assert f"{result!r} {result.status}" == "<Result: optimal, objective 21> optimal"


def test_a_result_outlasts_changes_closing_and_pickling() -> None:
    with corner() as lp:
        result = lp.solve()
        lp.delete_columns(0)
        with pytest.raises(olp.StateError):
            lp.reduced_costs()
    for kept in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result), result):
        assert (kept.status, kept.x, kept.duals) == ("optimal", [3, F(3, 2)], [F(3, 4), F(1, 2)])


def test_the_other_outcomes() -> None:
    lp = Solver()
    lp.add_column(-1)
    assert ((result := lp.solve()).status, result.objective, result.ray) == ("unbounded", None, [1])
    assert lp.proof().ray == [1] and lp.proof().bound is None
    lp.add_row([1], upper=-1)
    assert (result := lp.solve()).status == "infeasible" and result.x is None and result.duals and result.duals[0] < 0
    lp.set_sides(0, 2, 1)
    assert lp.solve().crossed == Key.row(0)
    lp = corner()
    lp.cutoff = 22
    assert (lp.cutoff, lp.solve().status) == (22, "cutoff")
    lp.cutoff = -math.inf
    assert lp.cutoff is None
    assert 21 <= (corner().safe_bound().bound or 0) < F("21.001")
    assert 21 <= (corner().solve_within(1e-6).bound or 0) < F("21.001")


def test_edits_are_read_back() -> None:
    lp = corner()
    assert lp.add_column("1/3", None, Decimal("2.5"), {1: 7}, name="ζ", integer=True) == 2
    assert (lp.get_cost(2), lp.get_bounds(2), lp.get_column(2)) == (F(1, 3), (None, F(5, 2)), {1: 7})
    assert (lp.get_column_name(2), lp.is_integer(2), lp.is_integer(0)) == ("ζ", True, False)
    assert lp.add_row({2: 1, 0: -1}, 1, name="last") == 2
    assert (lp.get_row(2), lp.get_row_name(2)) == (olp.KnownRow({0: F(-1), 2: F(1)}, F(1), None), "last")
    lp.set_bounds([0, 1], [1, None], 9)
    lp.set_lower(2, -3)
    lp.set_upper({0, 2}, math.inf)
    assert [lp.get_bounds(j) for j in range(3)] == [(1, None), (None, 9), (-3, None)]
    lp.set_cost(range(2), [8, 9])
    lp.set_coefficient(0, 1, 0)
    lp.set_sides([1], 2, None)
    lp.sense, lp.constant = "minimize", F(1, 9)
    assert (lp.get_cost(1), lp.get_coefficient(0, 1), lp.get_sides(1), lp.nonzero_count) == (9, 0, (2, None), 6)
    assert (lp.sense, lp.constant) == (olp.Sense.MINIMIZE, F(1, 9))
    assert (lp.delete_rows([1]), lp.delete_columns(0)) == ([0, None, 1], [None, 0, 1])
    lp.clear()
    assert repr(lp) == "<Solver: minimize, 0 columns, 0 rows>"


def test_every_form_of_a_matrix_gives_the_same_rows_and_columns() -> None:
    rows = [[1, 0, -2], [0, 3, 0]]
    repeated = scipy.sparse.csr_array(([-1, 1, -1, 3], [2, 0, 2, 1], [0, 3, 4]), shape=(2, 3))
    forms: list[Any] = [rows, repeated, np.asfortranarray(rows), np.array(rows, dtype=">f4"), np.array(rows) * F(1)]
    forms += [kind(np.array(rows, float)) for kind in (scipy.sparse.coo_array, scipy.sparse.csc_matrix)]
    for by_rows, by_columns in [*zip(forms, forms, strict=True), ([{0: 1, 2: -2}, {1: 3}], [{0: 1}, {1: 3}, {0: -2}])]:
        first, second = Solver(), Solver()
        first.add_columns(np.zeros(6)[::2])
        assert first.add_rows(by_rows, np.array([-np.inf, 1]), 4) == range(2)
        second.add_rows([{}, {}], [None, 1], 4)
        assert second.add_columns([0] * 3, matrix=by_columns) == range(3)
        for lp in (first, second):
            assert [lp.get_row(i).coefficients for i in range(2)] == [{0: 1, 2: -2}, {1: 3}]
            assert [lp.get_sides(i) for i in range(2)] == [(None, 4), (1, 4)]
    assert repeated.nnz == 4


def test_every_number_arrives_exactly() -> None:
    huge = F(-(10**6000) - 1, 3**9000)
    numbers: list[Any] = [1, 2**63 - 1, -(2**63), 2**64, 0.1, 5e-324, F(1, 3), huge, 10**5000, True]
    numbers += [np.float32(0.1), np.longdouble(1) / 3, np.uint64(2**64 - 1), Decimal("0.1")]
    for value in numbers:
        exact = F(int(value)) if isinstance(value, np.integer) else F(*value.as_integer_ratio())
        lp = Solver()
        lp.add_column(value, value, value)
        lp.add_columns([value], np.array([value]), [value])
        lp.add_columns([value, 0.5], [value, None], [value, math.inf])
        assert {(lp.get_cost(j), *lp.get_bounds(j)) for j in range(3)} == {(exact, exact, exact)}
        assert lp.get_bounds(3) == (None, None)


def test_numbers_past_the_limit_on_digits_pass_through_an_oracle() -> None:
    side = F(10**5000 + 1, 7**6000)
    result = olp.maximize([1], lambda x: [({0: 3}, side)] if 3 * x[0] > side else [])
    assert result == ("optimal", side / 3, [side / 3])
    assert olp.to_text(F(-(10**5000), 3)) == "-1" + "0" * 5000 + "/3"
    assert olp.to_decimal(F(2, 3), 3) == "0.667"
    assert olp.to_float("0.1", "down") < F(1, 10) < olp.to_float("0.1", "up") == 0.1
    lp = Solver()
    lp.add_column(1, side)
    assert len(repr(lp.solve())) < 80


def test_options_statistics_log_and_progress() -> None:
    lp = Solver(method="geometric", iteration_limit=1e6, vertex=True, time_limit=2.5)
    assert [lp.options[name] for name in ("method", "iteration_limit", "vertex")] == ["geometric", 10**6, True]
    lp.set_option("time_limit", math.inf)
    assert lp.get_option("time_limit") is None
    lp, lines, reports = hidden_corner(), list[str](), list[olp.Progress]()
    lp.set_log(lines.append)
    lp.set_progress(reports.append)
    lp.solve()
    calls = lp.statistics["oracle_calls"]
    assert type(calls) is int and lines and 0 <= reports[-1].oracle_calls <= calls
    lp.solve()
    assert lp.total_statistics["oracle_calls"] == calls + lp.statistics["oracle_calls"]
    lp = hidden_corner()
    lp.set_progress(lambda _: Verdict.STOP)
    assert lp.solve().stop_reason == "progress"
    lp = corner()
    lp.interrupt()
    assert lp.solve().stop_reason == "interrupt"
    lp.interrupt()
    lp.clear_interrupt()
    assert lp.solve().status == "optimal"


def test_the_views_of_a_query_agree() -> None:
    for point in ([F(1, 2), F(0), F(-2, 3)], [F(1, 2**70), F(0), F(5)]):
        lp, seen = Solver(), list[Any]()
        lp.add_columns([0] * 3, point, point)
        lp.set_oracle(lambda x, to=seen: to.append((x[:], x.nonzeros(), x.integers(), x.activity([2, 1, 3]))))  # type: ignore[misc]
        lp.set_float_oracle(lambda x, to=seen: to.append((list(x), x.nonzeros())))  # type: ignore[misc]
        assert lp.solve().status == "optimal"
        values, nonzeros, (numerators, denominator), activity = seen[-1]
        assert values == point == [F(numerator, denominator) for numerator in numerators]
        assert (nonzeros, activity) == ({0: point[0], 2: point[2]}, 2 * point[0] + 3 * point[2])
        assert seen[0][0] == pytest.approx(point) and type(seen[0][0][0]) is float and 2 in seen[0][1]


def test_a_dot_product_is_over_the_denominator_of_the_integers() -> None:
    for point in ([F(1, 2), F(0), F(-2, 3)], [F(1, 2**70), F(0), F(5)]):
        lp, seen = Solver(), list[Any]()
        lp.add_columns([0] * 3, point, point)
        lp.set_oracle(lambda x, to=seen: to.append(x.dot([2, 1, "1/7"]) / x.integers()[1]))  # type: ignore[misc]
        lp.solve()
        assert seen == [2 * point[0] + point[2] / 7]


def test_a_query_tells_a_ray_from_a_point() -> None:
    lp, seen = Solver(), set[tuple[bool, int]]()
    lp.add_column(-1)
    lp.set_oracle(lambda x: seen.add((x.is_ray, x.integers()[1])), rays=True)
    assert lp.solve().status == "unbounded" and seen == {(True, 0), (False, 1)}


def test_oracle_rows_have_tags_duals_and_a_pool() -> None:
    lp = hidden_corner()
    duals = lp.solve().oracle_duals or []
    assert {dual.tag: dual.value for dual in duals} == {7: F(3, 4), 8: F(1, 2)}
    ids = {row.tag: id for id, row in lp.pool.items()}
    assert lp.pool[ids[8]] == olp.KnownRow({0: F(1), 1: F(2)}, None, F(6), tag=8, age=0)
    assert lp.pool.add(Row([1, 2], upper=6, tag=8)) == ids[8] and lp.pool.nbytes > 0 and 99 not in lp.pool
    lp.set_oracle(None)
    lp.add_columns([3], pool_coefficients=[{ids[7]: 1, ids[8]: 1}])
    assert lp.solve().objective == F(126, 5)  # x = 18/5 and z = 12/5
    lp.pool.delete(ids[7])
    assert lp.pool.ids() == [ids[8]]
    lp.pool.clear()
    assert not lp.pool


def test_each_thing_that_an_oracle_may_give() -> None:
    def solved(answer: Any, upper: int = 5) -> olp.Result:
        lp = Solver("maximize")
        lp.add_column(1, 0, upper)
        lp.set_oracle(lambda x: answer if 3 * x[0] > 2 else None)
        return lp.solve()

    row, matrix = Row({0: -3}, lower=-2), scipy.sparse.csr_array([[3], [1]])
    for answer in (
        row,
        ([3], 2),
        [[3], 2],
        [({0: 3}, 2)],
        (row, row),
        (row, Verdict.PASS),
        Rows(matrix, None, 2, tags=[1, 2]),
    ):
        assert solved(answer).objective == F(2, 3)
    assert solved(olp.Direction([1], 5, 1), upper=1).objective == F(2, 3)
    assert solved(Verdict.PASS).status == "relaxation_optimal"
    assert solved([row, Verdict.STOP]).stop_reason == "oracle"


def test_pricers_give_columns_and_bounds() -> None:
    def paid(pricer: Any, cutoff: int | None = None) -> tuple[Solver, olp.Result]:
        """Pays 7 with the fewest coins of 1, 2 and 3."""
        lp = Solver()
        lp.add_row({}, lower=7)
        lp.set_column_tags([lp.add_column(1, coefficients=[1])], [1])
        lp.set_float_pricer(lambda y: Column(2, 1, [2]) if y[0] > 0.6 and y.column_with_tag(2) is None else None)
        lp.set_pricer(pricer)
        lp.cutoff = cutoff
        return lp, lp.solve()

    lp, result = paid(lambda y: olp.Columns([3], 1, [[3]], integer=True) if 3 * y[0] > 1 else None)
    column = lp.column_with_tag(3)
    assert result.objective == F(7, 3) and column is not None and lp.is_integer(column)
    assert lp.get_column_tags() == [1, 2, 3] and (lp.get_tagged_column(column) or (0, 0))[1] == 3
    for stated in (lambda y: olp.Factor(max(3 * y[0], 1)), lambda y: olp.Gain(F(7, 3) * max(3 * y[0] - 1, 0))):
        result = paid(stated, cutoff=2)[1]
        assert result.status == "cutoff" and 2 <= (result.bound or 0) <= F(7, 3)


def test_rows_and_columns_together() -> None:
    def covers(pair: Any, vertex: Any) -> int:
        return int(vertex in (pair, (pair + 2) % 5))

    def oracle(x: olp.Query[F]) -> Iterator[Row]:
        for vertex in range(5):
            if x.violates(row := [covers(pair, vertex) for pair in x.tags()], lower=1):
                yield Row(row, lower=1, tag=vertex)

    def pricer(duals: olp.Duals[F]) -> Iterator[Column]:
        y, d = duals.integers()
        for pair in range(5):
            if sum(covers(pair, vertex) * price for vertex, price in zip(duals.tags(), y, strict=True)) > d:
                yield Column(pair, 1)

    lp = Solver()
    lp.set_oracle(oracle)
    lp.set_pricer(pricer)
    lp.set_entries(lambda asked: [[covers(pair, vertex) for pair in asked.column_tags] for vertex in asked.row_tags])
    broken = lp.copy()
    assert lp.copy().solve().objective == lp.solve().objective == F(5, 2)
    broken.set_entries(lambda asked: [])
    with pytest.raises(ValueError, match="matrix of entries"):
        broken.solve()


def test_copies_have_the_oracles_and_forks_wait_for_them() -> None:
    lp = hidden_corner()
    node, copies, fork = lp.save(), [lp.copy(), copy.copy(lp), copy.deepcopy(lp)], lp.fork()
    lp.close()
    for other in copies:
        other.set_upper(0, 0)
        assert other.solve().objective == 12
        other.restore(copy.deepcopy(node))
        assert other.solve().objective == 21
    with pytest.raises(olp.StateError, match="fork"):
        fork.solve()
    fork.set_oracle(None)
    assert fork.solve().status == "unbounded"


def test_the_tableau_is_the_inverse_of_the_basis() -> None:
    lp = corner()
    lp.solve()
    x, y, tableau = Key.column(0), Key.column(1), lp.tableau  # x = r0 / 4 - r1 / 2, and y = -r0 / 8 + 3 r1 / 4
    assert tableau.row(x) == olp.ByKind({0: 1}, {0: F(-1, 4), 1: F(1, 2)}, {})
    assert tableau.inverse_row(y).rows == {0: F(-1, 8), 1: F(3, 4)}
    assert tableau.column(Key.row(0)).columns == {0: F(-1, 4), 1: F(1, 8)}
    assert tableau.inverse_column(Key.row(0)).columns == {0: F(1, 4), 1: F(-1, 8)}
    assert tableau.row_floats(x).rows == pytest.approx([-0.25, 0.5])
    assert tableau.column_floats(Key.row(0)).columns == pytest.approx([-0.25, 0.125])
    assert tableau.reduced_gradient_floats([1, 0]).rows == pytest.approx([0.25, -0.5])
    for tolerance in (None, 1e-9):
        ((down, up),) = lp.strong_branch([1], ["3/2"], 10, tolerance=tolerance)
        assert (down.outcome, down.bound, up.bound) == ("bound", pytest.approx(F(62, 3)), pytest.approx(18))
    basis, weights = lp.get_basis(), tableau.get_edge_weights()
    assert (basis.columns, basis.rows) == (["basic"] * 2, ["at_upper"] * 2)
    tableau.pivot(Key.row(1), y, "at_lower")
    assert tableau.basic_solution_floats().columns == pytest.approx([4, 0])
    tableau.pivot_in("row", [0])
    assert lp.get_basis().rows[0] == "basic"
    lp.set_basis(basis)
    tableau.set_edge_weights(weights)
    assert lp.solve().objective == 21 and lp.statistics["iterations"] == 0


def test_files_and_proofs(tmp_path: Path) -> None:
    lp = hidden_corner()
    lp.solve()
    proof = lp.proof()
    lp.write(tmp_path / "a.lp", oracle_rows=True)
    lp.write_certificate(tmp_path / "a.vipr")
    assert lp.verify(tmp_path / "a.vipr", oracle_rows=True) == (False, 21, 21)
    with pytest.raises(olp.NotProvenError):
        lp.verify(tmp_path / "a.vipr")
    lp.close()
    assert (proof.status, proof.bound, proof.x, proof.ray) == ("optimal", 21, [3, F(3, 2)], None)
    proof.write_model(str(tmp_path / "b"), "free-mps", oracle_rows=True)
    proof.write_certificate(tmp_path / "b.vipr")
    assert olp.read(tmp_path / "b").verify(tmp_path / "b.vipr") == (False, 21, 21)
    first, second = olp.read(tmp_path / "a.lp"), olp.loads((tmp_path / "a.lp").read_bytes(), format="lp")
    first.solve()
    first.write_basis(tmp_path / "a.bas")
    second.read_basis(tmp_path / "a.bas")
    assert second.get_basis() == first.get_basis()
    bakery = olp.read(ROOT / "tests/files/bakery.lp")
    assert (bakery.get_column_name(0), bakery.is_integer(0), bakery.constant) == ("rye", True, 10)
    doubtful = "NAME\nROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n UP b x -1\nENDATA\n"
    with pytest.warns(olp.ReadWarning) as warnings:
        olp.loads(doubtful)
    assert warnings[0].filename == __file__
    assert olp.loads(doubtful, negative_upper="keeps-lower").get_bounds(0) == (0, -1)


def test_an_integer_proof_on_an_oracle_row(tmp_path: Path) -> None:
    path = tmp_path / "lazy.vipr"  # 2x <= 5, halved and rounded
    path.write_text(
        "VER 1.1 VAR 1 x INT 1 0 OBJ max 1 0 1 CON 1 0 oracle_7_tag_3 L 5 1 0 2 RTP range 2 2\n"
        "SOL 1 best 1 0 2 DER 1 cut L 2 OBJ { rnd 1 0 1/2 } -1\n"
    )
    lp = olp.loads("max x\ngeneral\n x\nend")
    with pytest.raises(olp.NotProvenError):
        lp.verify(path, integer=True)
    with pytest.raises(olp.Error):
        lp.audit(path)
    assert lp.verify(path, integer=True, trust_oracle=True) == (False, 2, 2)
    assert lp.audit(path, integer=True) == ((False, 2, 2), [(7, olp.KnownRow({0: F(2)}, None, F(5), tag=3))])


def test_delta_and_standard_form() -> None:
    lp = Solver()
    lp.add_columns([0, 0], None)
    lp.add_rows([[1, 0], [3, 3]], upper=[5, 1])  # at 45 degrees
    assert lp.delta_squared() == F(1, 2)
    assert 0 < lp.delta_squared_lower_bound(homogenized=True) <= lp.delta_squared(homogenized=True)
    coins = olp.StandardForm([7], 7, lambda y: [Row([c], upper=1, tag=c) for c in (2, 3) if y.violates([c], upper=1)])
    answer = coins.solve()
    assert (answer.outcome, answer.lower, answer.upper, answer.prices) == ("optimal", F(7, 3), F(7, 3), [F(1, 3)])
    assert [(amount.tag, amount.value) for amount in answer.amounts] == [(3, F(7, 3))]


def test_problems_on_a_cone() -> None:
    cone = System(2, inner_method="ellipsoid")  # x >= 0 and 0 <= y <= 3x
    rows = [cone.add_row({j: 1}, lower=0) for j in range(2)]
    cone.set_oracle(lambda q: Row([3, -1], lower=0, tag=5) if q[1] > 3 * q[0] else None)
    with pytest.raises(olp.StateError):
        cone.fork().maximum_support()
    assert cone.copy().minimum_ratio([1, 0], [1, 1], dict.fromkeys(rows, 1)).value == F(1, 4)
    assert cone.validity([3, -1]).on_lower == {2: 1}
    assert cone.get_row(2) == olp.KnownRow({0: F(3), 1: F(-1)}, F(0), None, tag=5)
    assert (ray := cone.validity([1, -1]).ray) and ray[0] < ray[1] <= 3 * ray[0]
    assert (point := cone.strong_feasibility(1).point) and point[1] > 0
    assert (support := cone.maximum_support()).dimension == len(support.spanning_points) == 2
    assert cone.statistics["oracle_calls"] > 0 and cone.options["inner_method"] == "ellipsoid"
    assert cone.approximate_dual("1/1000").outcome == "feasible"
    cone.interrupt()
    assert cone.maximum_support().stop_reason == "interrupt"
    cone.interrupt()
    cone.clear_interrupt()
    assert cone.maximum_support().outcome == "feasible"


def test_problems_on_a_polyhedron() -> None:
    box = System(2)  # the segment from (1, 0) to (1, 1)
    box.add_row([1, 0], 1, 1)
    box.add_row([0, 1], 0, 1)
    assert (inside := box.relative_interior()).dimension == 1 and inside.point and 0 < inside.point[1] < 1
    assert (answer := box.dual_feasibility([1, 0])).outcome == "valid" and answer.value == 1
    box.add_row([0, 1], lower=1, strict=True)
    assert box.get_row(2).strict and box.feasibility().outcome == "infeasible"
    assert box.approximate_farkas(10, F(1, 100)).outcome in ("infeasible", "nearly_infeasible")
