"""The library's constants, as enumerations whose members equal their names in lower case."""

from enum import Enum
from typing import TypeVar

from ._errors import InvalidValueError, text_at, wrong_type
from ._native import lib

_Self = TypeVar("_Self", bound="Named")


class Named(str, Enum):
    """A constant that is a string too, so that `status == "optimal"` holds."""

    def __str__(self) -> str:
        return str(self.value)

    def __format__(self, specification: str) -> str:
        return format(self.value, specification)


class Status(Named):
    """How a solve ended."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    CUTOFF = "cutoff"
    STOPPED = "stopped"
    RELAXATION_OPTIMAL = "relaxation_optimal"
    RELAXATION_UNBOUNDED = "relaxation_unbounded"
    RESTRICTED_OPTIMAL = "restricted_optimal"
    RESTRICTED_INFEASIBLE = "restricted_infeasible"
    WITHIN_TOLERANCE = "within_tolerance"


class StopReason(Named):
    """Why a solve ended as stopped."""

    TIME_LIMIT = "time_limit"
    ORACLE_CALL_LIMIT = "oracle_call_limit"
    ITERATION_LIMIT = "iteration_limit"
    MEMORY_LIMIT = "memory_limit"
    INTERRUPT = "interrupt"
    ORACLE = "oracle"
    PROGRESS = "progress"
    BOUND_ONLY = "bound_only"
    NODE_LIMIT = "node_limit"
    GAP_LIMIT = "gap_limit"


class Outcome(Named):
    """How a conic problem, or an LP in standard form, ended."""

    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    VALID = "valid"
    INVALID = "invalid"
    OPTIMAL = "optimal"
    UNBOUNDED = "unbounded"
    NEARLY_INFEASIBLE = "nearly_infeasible"
    STOPPED = "stopped"


class Sense(Named):
    """Whether the least objective value is best, or the greatest."""

    MINIMIZE = "minimize"
    MAXIMIZE = "maximize"


class Kind(Named):
    """A column or an explicit row, which go by number, or a pooled oracle row, which goes by id."""

    COLUMN = "column"
    ROW = "row"
    ORACLE_ROW = "oracle_row"


class BasisStatus(Named):
    """Where a column, or a row's `a x`, stands in a basis."""

    BASIC = "basic"
    AT_LOWER = "at_lower"
    AT_UPPER = "at_upper"
    AT_ZERO = "at_zero"


class BranchOutcome(Named):
    """What strong branching has proven of a child."""

    INFEASIBLE = "infeasible"
    CUTOFF = "cutoff"
    BOUND = "bound"
    UNKNOWN = "unknown"


class Verdict(Named):
    """What an oracle says. Without one, it has separated if it gave a row or a column, and else accepts."""

    ACCEPT = "accept"
    SEPARATED = "separated"
    PASS = "pass"
    STOP = "stop"


_PREFIXES: dict[type[Named], str] = {Sense: "", Kind: "", BasisStatus: "", BranchOutcome: "BRANCH_", Verdict: ""}
_CODES = {
    kind: {member.value: getattr(lib, f"OLP_{prefix}{member.name}") for member in kind}
    for kind, prefix in _PREFIXES.items()
}
_NAMES = {kind: {code: name for name, code in codes.items()} for kind, codes in _CODES.items()}


def choice(codes: dict[str, int], value: object, name: str) -> int:
    """The code of an argument that is one of some words."""
    if not isinstance(value, str):
        raise wrong_type(name, f"one of {', '.join(codes)}", value)
    if (code := codes.get(str(value))) is None:
        raise InvalidValueError(f"{name} is {str(value)!r}, which is none of {', '.join(codes)}")
    return code


def code_of(kind: type[Named], value: object, name: str) -> int:
    return choice(_CODES[kind], value, name)


def member_of(kind: type[_Self], code: int) -> _Self:
    return kind(_NAMES[kind][code])


def status_of(code: int) -> Status:
    return Status(text_at(lib.olp_status_name(code)))


def outcome_of(code: int) -> Outcome:
    return Outcome(text_at(lib.olp_outcome_name(code)))


def reason_of(code: int) -> StopReason | None:
    return None if code == lib.OLP_REASON_NONE else StopReason(text_at(lib.olp_reason_name(code)))
