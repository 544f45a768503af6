"""Bad input raises Python's usual exception, names its place, and changes nothing."""

import math
import re
from decimal import Decimal
from fractions import Fraction as F
from typing import Any

import numpy as np
import oraclelp as olp
import pytest
import scipy.sparse
from oraclelp import Key, Row
from test_package_api import corner, hidden_corner

NAN, HUGE = math.nan, 10**5000
CASES: list[tuple[Any, type[Exception], str]] = [
    (lambda lp: lp.add_columns([1.0, NAN]), ValueError, "costs[1] is NaN"),
    (lambda lp: lp.add_columns(np.array([1, 2, np.inf])), ValueError, "costs[2] is infinity"),
    (lambda lp: lp.add_columns([1, None]), TypeError, "costs[1] must be a number, not NoneType"),
    (lambda lp: lp.add_columns(np.array([1j])), TypeError, "costs[0] must be a number"),
    (lambda lp: lp.add_columns(np.ones((2, 2))), ValueError, "costs has the shape (2, 2)"),
    (lambda lp: lp.add_columns(np.ma.array([1, 2], mask=[0, 1])), ValueError, "costs has masked"),
    (lambda lp: lp.add_columns({1, 2}), TypeError, "costs must be a list"),
    (lambda lp: lp.add_columns("12"), TypeError, "costs must be a list"),
    (lambda lp: lp.add_columns([1, 2], [0]), ValueError, "lower has 1 entries, and must have 2"),
    (lambda lp: lp.add_columns([1], np.array([np.inf])), ValueError, "lower[0] is infinity"),
    (lambda lp: lp.add_columns([1], matrix=[[1, 2], [3, 4]]), ValueError, "matrix has 2 columns"),
    (lambda lp: lp.add_columns([1], matrix=[[1]]), ValueError, "matrix has the shape (1, 1)"),
    (lambda lp: lp.add_column("a third"), ValueError, "cost"),
    (lambda lp: lp.add_column(Decimal("1e999999999")), ValueError, "cost"),
    (lambda lp: lp.add_column(Decimal("NaN")), ValueError, "cost"),
    (lambda lp: lp.add_column(name="a\0b"), ValueError, "name holds a zero"),
    (lambda lp: lp.add_row({2: 1}), IndexError, "an index of coefficients is 2"),
    (lambda lp: lp.add_row({-1: 1}), IndexError, "an index of coefficients is -1"),
    (lambda lp: lp.add_row({2**32: 1}), IndexError, "out of range"),
    (lambda lp: lp.add_row({F(1, 2): 1}), TypeError, "must be an integer, not Fraction"),
    (lambda lp: lp.add_row([0, NAN]), ValueError, "coefficients[1] is NaN"),
    (lambda lp: lp.add_row([1]), ValueError, "coefficients has 1 entries, and must have 2"),
    (lambda lp: lp.add_row([1, 1], [0, 1]), TypeError, "lower must be a number, not list"),
    (lambda lp: lp.add_rows([[1, 2], [3]]), ValueError, "matrix[1] has 1 entries"),
    (lambda lp: lp.add_rows([1, 2]), TypeError, "matrix[0] must be"),
    (lambda lp: lp.add_rows(np.array([[1, 2], [0, NAN]])), ValueError, "entry 1 in row 1 of matrix is NaN"),
    (lambda lp: lp.add_rows(scipy.sparse.eye_array(3)), ValueError, "matrix has the shape (3, 3)"),
    (lambda lp: lp.delete_rows([0, 0]), IndexError, "repeated"),
    (lambda lp: lp.set_cost({0, 1}, [1, 2]), TypeError, "columns must be a list"),
    (lambda lp: lp.set_cost(np.array([True, False]), 1), TypeError, "columns[0] must be an integer"),
    (lambda lp: lp.set_integer([0, 2]), IndexError, "columns[1] is 2"),
    (lambda lp: lp.get_cost(HUGE), IndexError, "column is a number of 16610 bits"),
    (lambda lp: lp.get_row(1.0), TypeError, "row must be an integer"),
    (lambda lp: lp.set_option("speed", 1), ValueError, "speed"),
    (lambda lp: lp.set_option("threads", HUGE), ValueError, "threads"),
    (lambda lp: lp.set_option("time_limit", NAN), ValueError, "time_limit"),
    (lambda lp: setattr(lp, "sense", "up"), ValueError, "sense is 'up', which is none of minimize, maximize"),
    (lambda lp: lp.set_oracle(3), TypeError, "oracle must be callable"),
    (lambda lp: lp.restore(None), TypeError, "node must be a Node"),
    (lambda lp: lp.restore(corner().save()), ValueError, "saved by another solver"),
    (lambda lp: lp.value(0), TypeError, "key must be a Key"),
    (lambda lp: lp.value(Key.row(2)), IndexError, "2"),
    (lambda lp: lp.tableau.reduced_gradient_floats([1]), ValueError, "costs has 1 entries"),
    (lambda lp: lp.pool.add(Row([1, 1], 1, tag=-1)), ValueError, "is -1"),
    (lambda lp: lp.solve_within(-1), ValueError, "tolerance"),
    (lambda lp: lp.write(3), TypeError, "path must be"),
    (lambda lp: olp.read("absent.mps"), FileNotFoundError, "absent.mps"),
    (lambda lp: olp.loads("Maximize\n x +* y"), olp.FileFormatError, "2"),
    (lambda lp: olp.loads("", fromat="lp"), TypeError, "fromat"),  # type: ignore[call-arg]
    (lambda lp: olp.linprog([1, NAN]), ValueError, "c[1] is NaN"),
    (lambda lp: olp.linprog([1], [[1, 2]], [1]), ValueError, "A_ub[0] has 2 entries"),
    (lambda lp: olp.linprog([1], [[1]]), ValueError, "b_ub has 0 entries, and must have 1"),
    (lambda lp: olp.linprog([1], A_eq=[[1], [2]], b_eq=[1, NAN]), ValueError, "b_eq[1] is NaN"),
    (lambda lp: olp.linprog([1, 1], bounds=[(0, 1), (0, NAN)]), ValueError, "bounds[1][1] is NaN"),
    (lambda lp: olp.linprog([1, 1, 1], bounds=[(0, 1)] * 2), ValueError, "bounds has 2 entries"),
    (lambda lp: olp.linprog([1], options=[1]), TypeError, "options must be a mapping"),  # type: ignore[arg-type]
    (lambda lp: olp.linprog([1, 1], integrality=[0, 2]), ValueError, "integrality[1]"),
]


@pytest.mark.parametrize(("call", "kind", "message"), CASES, ids=[case[2] for case in CASES])
def test_bad_input_is_named_and_changes_nothing(call: Any, kind: type[Exception], message: str) -> None:
    lp = corner()
    lp.solve()
    with pytest.raises(kind, match=re.escape(message)):
        call(lp)
    assert lp.result().objective == 21 and not lp.is_integer(0)


@pytest.mark.parametrize(
    ("answer", "kind", "message"),
    [
        (False, TypeError, "what an oracle gives"),
        ({0: 1}, TypeError, "what an oracle gives"),
        ("pass", TypeError, "what an oracle gives"),
        (({5: 1}, -1), olp.Error, "5"),
        (Row([1, NAN], upper=0), ValueError, "coefficients[1] is NaN"),
        (Row([1, 1], lower=-1), olp.OracleError, "violated"),
        ([olp.Verdict.PASS, olp.Verdict.ACCEPT], olp.OracleError, "two verdicts"),
    ],
)
def test_a_bad_answer_of_an_oracle_fails_the_solve(answer: Any, kind: type[Exception], message: str) -> None:
    lp = hidden_corner()
    lp.set_oracle(lambda x: answer)
    with pytest.raises(kind, match=re.escape(message)):
        lp.solve()
    assert not lp.pool
