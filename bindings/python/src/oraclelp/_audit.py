"""Verifying a certificate file against a model."""

from typing import NamedTuple

from ._caller import BoundsOutput
from ._handle import Handle, HandleType
from ._native import ffi, lib
from ._ownership import CFunction
from ._rationals import Vector
from ._records import KnownRow, Proven
from ._words import FilePath, encoded_path


class Audit(NamedTuple):
    """What a certificate proves if the assumed rows are valid. Each comes after its id, in the order of the file."""

    proven: Proven
    assumed_rows: list[tuple[int, KnownRow]]


def arguments(
    certificate: FilePath, oracle_rows: bool, trust_pricer: bool, integer: bool, trust_oracle: bool
) -> tuple[bytes, int]:
    """The `path` and the `flags` of a C call."""
    flags = {
        lib.OLP_WITH_ORACLE_ROWS: oracle_rows,
        lib.OLP_TRUST_PRICER: trust_pricer,
        lib.OLP_WITH_INTEGERS: integer,
        lib.OLP_TRUST_ORACLE: trust_oracle,
    }
    return encoded_path(certificate, "certificate"), sum(flag for flag, is_set in flags.items() if is_set)


def claim(handle: Handle, function: CFunction, *given: object) -> Proven:
    is_infeasible, ends = ffi.new("int32_t *"), BoundsOutput()
    handle.call(function, *given, is_infeasible, *ends.arguments)
    return Proven(bool(is_infeasible[0]), *ends.read())


def audit(solver: Handle, path: bytes, flags: int) -> Audit:
    kind = HandleType("audit", lib.olp_audit_free, lib.olp_audit_error)
    handle, rows = Handle(kind, solver.get("olp_audit *", lib.olp_audit_vipr, path, flags)), []
    id, tag, coefficients = ffi.new("uint64_t *"), ffi.new("uint64_t *"), Vector()
    for place in range(handle.count(lib.olp_audit_row_count)):
        sides = handle.bounds(lib.olp_audit_row, place, id, tag, coefficients)
        rows.append((id[0], KnownRow(coefficients.read(), *sides, tag=tag[0])))
    return Audit(claim(handle, lib.olp_audit_claim), rows)
