"""Python functions as the library's callbacks: what each may return, and how that reaches C."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from enum import IntEnum, auto
from fractions import Fraction
from typing import Any

from . import _words
from ._arrays import LOWER, UPPER, check_length, flags, is_single, limit, number, numbers, sides, tags
from ._enums import Verdict, code_of
from ._errors import OracleError, error_of, text_at, wrong_type
from ._library_oracle import LoadedOracle
from ._matrices import Coefficients, Matrix, line, lines
from ._native import ffi, lib
from ._ownership import CFunction, Pointer
from ._query import Duals, Entries, Query
from ._rationals import Number
from ._records import Column, Columns, Direction, Factor, Gain, Progress, Row, Rows
from ._running import Loan, Run, callback

# The pair `(a, b)` is the row `a x <= b`.
Cut = Row | Rows | Direction | tuple[Coefficients, Number] | Verdict
Offer = Column | Columns | Gain | Factor | Verdict
Oracle = Callable[[Query[Fraction]], Cut | Iterable[Cut] | None]
FloatOracle = Callable[[Query[float]], Cut | Iterable[Cut] | None]
Pricer = Callable[[Duals[Fraction]], Offer | Iterable[Offer] | None]
FloatPricer = Callable[[Duals[float]], Offer | Iterable[Offer] | None]
EntrySource = Callable[[Entries], Matrix]


class Slot(IntEnum):
    """The callbacks that a handle may have."""

    ORACLE = auto()
    FLOAT_ORACLE = auto()
    PRICER = auto()
    FLOAT_PRICER = auto()
    ENTRIES = auto()
    LOG = auto()
    PROGRESS = auto()
    BRANCH = auto()
    HEURISTIC = auto()
    ON_SOLUTION = auto()


@contextmanager
def failing(loan: Loan, fail: CFunction) -> Iterator[None]:
    """After an exception, the solver drops what this solve has learnt. After Ctrl-C it keeps that, and can resume."""
    try:
        yield
    except Exception:
        loan.attempt(fail, b"a Python callback raised an exception", tolerated=lib.OLP_ERROR_CALLBACK)
        raise


def _is_pair(item: Any) -> bool:
    has_two = isinstance(item, (tuple, list)) and len(item) == 2
    return has_two and not isinstance(item[1], Verdict) and is_single(item[1])


def _take_all(answer: Any, take: Callable[[Any], None], loan: Loan, default_verdict: CFunction) -> int:
    """Hands on each item of what an oracle returned, and gives its verdict."""
    if answer is None:
        answer = ()
    elif _is_pair(answer) or isinstance(answer, (str, Mapping)) or not isinstance(answer, Iterable):
        answer = (answer,)
    verdict = None
    for item in answer:
        if not isinstance(item, Verdict):
            take(item)
        elif verdict not in (None, item):
            raise OracleError(f"the oracle gave two verdicts, {verdict} and {item}")
        else:
            verdict = item
    return loan.attempt(default_verdict) if verdict is None else code_of(Verdict, verdict, "the verdict")


def row_arguments(coefficients: object, lower: object, upper: object, column_count: int) -> tuple[object, ...]:
    """The arguments from `length` to `upper` of a C call that takes one row."""
    terms = line(coefficients, "coefficients", column_count)
    return *terms, limit(lower, "lower", LOWER), limit(upper, "upper", UPPER)


def rows_arguments(rows: Rows, column_count: int) -> tuple[int, tuple[object, ...]]:
    """The argument `count` of a C call that takes oracle rows, and those after it up to `flags`."""
    matrix = lines(rows.matrix, "matrix", column_count)
    count = matrix.line_count
    marks = ffi.NULL if rows.tags is None else tags(rows.tags, "tags", count)
    scopes = flags(rows.local, "local", count, lib.OLP_LOCAL)
    return count, (*matrix.arguments, *sides(rows.lower, rows.upper, count), marks, scopes)


def _add_cut(cuts: Loan, column_count: int, cut: Any) -> None:
    if isinstance(cut, Row):
        marks = (lib.OLP_LOCAL if cut.local else 0) | (lib.OLP_STRICT if cut.strict else 0)
        row = row_arguments(cut.coefficients, cut.lower, cut.upper, column_count)
        cuts.call(lib.olp_cuts_add, *row, _words.tag(cut.tag), marks)
    elif isinstance(cut, (tuple, list)) and len(cut) == 2:
        cuts.call(lib.olp_cuts_add, *line(cut[0], "a", column_count), ffi.NULL, number(cut[1], "b"), 0, 0)
    elif isinstance(cut, Rows):
        count, arguments = rows_arguments(cut, column_count)
        cuts.call(lib.olp_cuts_add_rows, count, *arguments)
    elif isinstance(cut, Direction):
        terms = line(cut.coefficients, "coefficients", column_count)
        promise = number(cut.max_denominator, "max_denominator"), number(cut.max_coordinate, "max_coordinate")
        cuts.call(lib.olp_cuts_add_direction, *terms, *promise, _words.tag(cut.tag), lib.OLP_LOCAL if cut.local else 0)
    else:
        raise wrong_type("what an oracle gives", "a Row, a pair (a, b), Rows, a Direction or a Verdict", cut)


def _add_offer(offer: Loan, row_count: int, item: Any) -> None:
    if isinstance(item, Column):
        head = _words.tag(item.tag), number(item.cost, "cost"), limit(item.upper, "upper", UPPER)
        terms = line(item.coefficients, "coefficients", row_count)
        offer.call(lib.olp_offer_add, *head, *terms, lib.OLP_INTEGER if item.integer else 0)
    elif isinstance(item, Columns):
        matrix = lines(item.matrix, "matrix", row_count, by_column=True)
        count = matrix.line_count
        names, costs = tags(item.tags, "tags", count), numbers(item.costs, "costs", count)
        upper, marks = sides(None, item.upper, count)[1], flags(item.integer, "integer", count, lib.OLP_INTEGER)
        offer.call(lib.olp_offer_add_columns, count, names, costs, upper, *matrix.arguments, marks)
    elif isinstance(item, Gain):
        offer.call(lib.olp_offer_state_gain, number(item.value, "the gain"))
    elif isinstance(item, Factor):
        offer.call(lib.olp_offer_state_factor, number(item.value, "the factor"))
    else:
        raise wrong_type("what a pricer gives", "a Column, Columns, a Gain, a Factor or a Verdict", item)


def _separator(is_exact: bool) -> Pointer:
    def separate(run: Run, oracle: Any, query_pointer: Pointer, cuts_pointer: Pointer) -> int:
        if isinstance(oracle, LoadedOracle):
            return oracle(query_pointer, cuts_pointer)
        cuts = run.lend(cuts_pointer, lib.olp_cuts_error)
        with failing(cuts, lib.olp_cuts_fail):
            query: Query[Any] = Query(run.lend(query_pointer, lib.olp_query_error), is_exact)
            return _take_all(oracle(query), lambda cut: _add_cut(cuts, len(query), cut), cuts, lib.olp_cuts_verdict)

    return callback("olp_oracle_fn", separate)


def _pricer(is_exact: bool) -> Pointer:
    def price(run: Run, pricer: Any, duals_pointer: Pointer, offer_pointer: Pointer) -> int:
        offer = run.lend(offer_pointer, lib.olp_offer_error)
        with failing(offer, lib.olp_offer_fail):
            rows = offer.count(lib.olp_offer_row_count)
            duals: Duals[Any] = Duals(run.lend(duals_pointer, lib.olp_query_error), is_exact, rows)
            return _take_all(pricer(duals), lambda item: _add_offer(offer, rows, item), offer, lib.olp_offer_verdict)

    return callback("olp_pricer_fn", price)


def _give_entries(run: Run, source: Any, pointer: Pointer) -> int:
    loan = run.lend(pointer, lib.olp_entries_error)
    with failing(loan, lib.olp_entries_fail):
        asked = Entries(loan)
        row_count, column_count = len(asked.rows), len(asked.column_tags)
        matrix = lines(source(asked), "the matrix of entries", column_count)
        check_length("the matrix of entries", matrix.line_count, row_count)
        owners = [row for row in range(row_count) for _ in range(matrix.starts[row], matrix.starts[row + 1])]
        check_length("the matrix of entries", len(owners), len(matrix.indices))
        loan.call(lib.olp_entries_add, len(owners), ffi.new("int32_t[]", owners), matrix.indices, matrix.values)
    return int(lib.OLP_CONTINUE)


def _log(_run: Run, log: Any, text: Pointer) -> None:
    log(text_at(text))


def goes_on(answer: object) -> bool:
    """What a progress callback has said."""
    if answer is not None and answer is not Verdict.STOP:
        raise wrong_type("what a progress callback returns", "None or Verdict.STOP", answer)
    return answer is None


def _report(_run: Run, watcher: Any, pointer: Pointer) -> int:
    def read(name: bytes) -> float:
        value = ffi.new("double *")
        if code := lib.olp_progress_get(pointer, name, value):
            raise error_of(code)
        return float(value[0])

    estimate = read(b"estimate")
    counts = int(read(b"iterations")), int(read(b"oracle_calls"))
    progress = Progress(*counts, read(b"seconds"), estimate if math.isfinite(estimate) else None)
    return int(lib.OLP_CONTINUE if goes_on(watcher(progress)) else lib.OLP_STOP)


# The C function that stands for every Python function in each slot.
ENTRY_POINTS: dict[Slot, Pointer] = {
    Slot.ORACLE: _separator(is_exact=True),
    Slot.FLOAT_ORACLE: _separator(is_exact=False),
    Slot.PRICER: _pricer(is_exact=True),
    Slot.FLOAT_PRICER: _pricer(is_exact=False),
    Slot.ENTRIES: callback("olp_entries_fn", _give_entries),
    Slot.LOG: callback("olp_log_fn", _log, returns=False),
    Slot.PROGRESS: callback("olp_progress_fn", _report),
}
