"""Nodes and proofs. They never change, share what they can with their solver, and may outlive it."""

from fractions import Fraction
from typing import Literal, NoReturn, TypeVar

from ._enums import Status, choice, status_of
from ._errors import StateError
from ._handle import Handle, HandleType
from ._native import lib
from ._ownership import CFunction, Owned, Pointer
from ._words import FilePath, encoded_path

Format = Literal["auto", "free-mps", "fixed-mps", "lp"]
_Self = TypeVar("_Self")


def format_code(format: Format) -> int:
    codes = {"auto": lib.OLP_FORMAT_AUTO, "free-mps": lib.OLP_FORMAT_FREE_MPS, "fixed-mps": lib.OLP_FORMAT_FIXED_MPS}
    return choice({**codes, "lp": lib.OLP_FORMAT_LP}, format, "format")


def write_model(handle: Handle, function: CFunction, path: FilePath, format: Format, oracle_rows: bool) -> None:
    handle.call(function, encoded_path(path), format_code(format), lib.OLP_WITH_ORACLE_ROWS if oracle_rows else 0)


class _Snapshot:
    def __copy__(self: _Self) -> _Self:
        return self

    def __deepcopy__(self: _Self, _memo: object) -> _Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} lives in this process, and cannot be pickled")


class Node(_Snapshot):
    """What `Solver.save` gives: the bounds, explicit rows and objective, the basis, and the local oracle rows."""

    def __init__(self, solver: Handle) -> None:
        pointer: Pointer = solver.get("olp_node *", lib.olp_save_node)
        self._owned = Owned("node", pointer, lib.olp_node_free)


class Proof(_Snapshot):
    """What `Solver.proof` gives: the checked answer of one solve, with its LP and its oracle rows."""

    def __init__(self, solver: Handle) -> None:
        with solver.held():
            self._column_count = solver.count(lib.olp_get_column_count)
            pointer: Pointer = solver.get("olp_proof *", lib.olp_solution_proof)
        self._handle = Handle(HandleType("proof", lib.olp_proof_free, lib.olp_proof_error), pointer)

    def _vector(self, function: CFunction) -> list[Fraction] | None:
        try:
            vector = self._handle.vector(function)
        except StateError:
            return None
        return vector.dense(self._column_count)

    @property
    def status(self) -> Status:
        return status_of(self._handle.code(lib.olp_proof_status))

    @property
    def bound(self) -> Fraction | None:
        """The objective value that the duals prove no feasible point to beat."""
        try:
            return self._handle.fraction(lib.olp_proof_bound)
        except StateError:
            return None

    @property
    def x(self) -> list[Fraction] | None:
        return self._vector(lib.olp_proof_point)

    @property
    def ray(self) -> list[Fraction] | None:
        return self._vector(lib.olp_proof_ray)

    def write_certificate(self, path: FilePath) -> None:
        """As `Solver.write_certificate`."""
        self._handle.call(lib.olp_proof_write_vipr, encoded_path(path))

    def write_model(self, path: FilePath, format: Format = "auto", *, oracle_rows: bool = False) -> None:
        """As `Solver.write`, for the LP that this proof is about."""
        write_model(self._handle, lib.olp_proof_write_model, path, format, oracle_rows)
