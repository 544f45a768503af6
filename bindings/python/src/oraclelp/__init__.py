"""Exact linear and integer programming with oracles. Start from `Solver`, `linprog` or `read`."""

from . import _errors, _native, conic
from ._audit import Audit
from ._enums import BasisStatus, BranchOutcome, Kind, Outcome, Sense, Status, StopReason, Verdict
from ._errors import (
    Error,
    FileFormatError,
    InternalError,
    InvalidIndexError,
    InvalidValueError,
    NotProvenError,
    OracleError,
    StateError,
    StoredDataError,
)
from ._functions import LinprogResult, Maximum, Sensitivity, linprog, maximize
from ._library_oracle import LibraryOracle
from ._matrices import Coefficients, Matrix
from ._model import ReadWarning
from ._oracles import Cut, FloatOracle, FloatPricer, Offer, Oracle, Pricer
from ._pool import Pool
from ._query import Duals, Entries, Query
from ._rationals import Number, to_decimal, to_float, to_text
from ._records import (
    Basis,
    Bounds,
    Branch,
    ByKind,
    Child,
    Column,
    Columns,
    Direction,
    Factor,
    Gain,
    Key,
    KnownRow,
    Progress,
    Proven,
    Row,
    Rows,
    TaggedColumn,
    TaggedValue,
)
from ._result import Result
from ._search import Search
from ._search_result import SearchResult, SearchWarning
from ._snapshots import Node, Proof
from ._solver import Solver, loads, read
from ._standard_form import StandardForm, StandardFormAnswer
from ._steering import ColumnSplit, RowSplit, SearchNode, SearchProgress
from ._tableau import Tableau

__version__ = _errors.text_at(_native.lib.olp_version_text())
__all__ = [
    "Audit",
    "Basis",
    "BasisStatus",
    "Bounds",
    "Branch",
    "BranchOutcome",
    "ByKind",
    "Child",
    "Coefficients",
    "Column",
    "ColumnSplit",
    "Columns",
    "Cut",
    "Direction",
    "Duals",
    "Entries",
    "Error",
    "Factor",
    "FileFormatError",
    "FloatOracle",
    "FloatPricer",
    "Gain",
    "InternalError",
    "InvalidIndexError",
    "InvalidValueError",
    "Key",
    "Kind",
    "KnownRow",
    "LibraryOracle",
    "LinprogResult",
    "Matrix",
    "Maximum",
    "Node",
    "NotProvenError",
    "Number",
    "Offer",
    "Oracle",
    "OracleError",
    "Outcome",
    "Pool",
    "Pricer",
    "Progress",
    "Proof",
    "Proven",
    "Query",
    "ReadWarning",
    "Result",
    "Row",
    "RowSplit",
    "Rows",
    "Search",
    "SearchNode",
    "SearchProgress",
    "SearchResult",
    "SearchWarning",
    "Sense",
    "Sensitivity",
    "Solver",
    "StandardForm",
    "StandardFormAnswer",
    "StateError",
    "Status",
    "StopReason",
    "StoredDataError",
    "Tableau",
    "TaggedColumn",
    "TaggedValue",
    "Verdict",
    "conic",
    "linprog",
    "loads",
    "maximize",
    "read",
    "to_decimal",
    "to_float",
    "to_text",
]
