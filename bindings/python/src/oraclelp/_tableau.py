"""A solver's basis, its tableau, and pivots by hand."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from . import _arrays
from ._arrays import Indices, Numbers
from ._enums import BasisStatus, Kind, code_of, member_of
from ._errors import wrong_type
from ._handle import Handle
from ._native import ffi, lib
from ._ownership import CFunction, Pointer
from ._pool import Pool
from ._rationals import Vector
from ._records import Basis, ByKind, Key, key_arguments

Exact = ByKind[dict[int, Fraction]]
Floats = ByKind[list[float]]


def by_kind(handle: Handle, kind: str, function: CFunction, *arguments: object) -> ByKind[list[Any]]:
    """The outputs of a call that fills an array for the columns, one for the rows and one for the pooled rows."""
    with handle.held():
        counts = map(handle.count, (lib.olp_get_column_count, lib.olp_get_row_count, lib.olp_get_pool_size))
        outputs = [ffi.new(f"{kind}[]", count) for count in counts]
        handle.call(function, *arguments, *(part for output in outputs for part in (len(output), output)))
    return ByKind(*(ffi.unpack(output, len(output)) for output in outputs))


def get_basis(handle: Handle) -> Basis:
    with handle.held():
        codes, ids = by_kind(handle, "int32_t", lib.olp_get_basis), Pool(handle).ids()
    statuses = {code: member_of(BasisStatus, code) for code in {*codes.columns, *codes.rows, *codes.oracle_rows}}
    pooled = {id: statuses[code] for id, code in zip(ids, codes.oracle_rows, strict=True) if code != lib.OLP_BASIC}
    return Basis([statuses[code] for code in codes.columns], [statuses[code] for code in codes.rows], pooled)


def set_basis(handle: Handle, basis: Basis) -> None:
    def codes(statuses: object, name: str) -> Pointer:
        listed = _arrays.listed(statuses, name, "a list")
        return ffi.new("int32_t[]", [code_of(BasisStatus, status, f"{name}[{k}]") for k, status in enumerate(listed)])

    if not isinstance(basis, Basis):
        raise wrong_type("basis", "a Basis", basis)
    if not isinstance(basis.oracle_rows, Mapping):
        raise wrong_type("basis.oracle_rows", "a mapping", basis.oracle_rows)
    columns, rows, by_id = codes(basis.columns, "basis.columns"), codes(basis.rows, "basis.rows"), {**basis.oracle_rows}
    ids, pooled = _arrays.ids(list(by_id), "basis.oracle_rows"), codes(list(by_id.values()), "basis.oracle_rows")
    handle.call(lib.olp_set_basis, len(columns), columns, len(rows), rows, len(ids), ids, pooled)


class Tableau:
    """The tableau of a solver's basis. Exact parts need a solution. Floats are unchecked, and need none."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def _exact(self, function: CFunction, key: Key, name: str, has_columns: bool = True) -> Exact:
        parts = Vector(), Vector(), Vector()
        self._handle.call(function, *key_arguments(key, name), *(parts if has_columns else parts[1:]))
        return ByKind(*(part.read() for part in parts))

    def row(self, basic: Key) -> Exact:
        """Coefficients of the columns and of the rows' `a x` that sum to 0 for every x. That of `basic` is 1."""
        return self._exact(lib.olp_tableau_row, basic, "basic")

    def column(self, key: Key) -> Exact:
        """How far each basic column and row falls as `key` rises by 1."""
        return self._exact(lib.olp_tableau_column, key, "key")

    def inverse_row(self, basic: Key) -> Exact:
        """A row of the inverse of the basis matrix, whose columns are taken from `[A, -I]`. It has no `columns`."""
        return self._exact(lib.olp_basis_inverse_row, basic, "basic", has_columns=False)

    def inverse_column(self, row: Key) -> Exact:
        """The column of that inverse which belongs to a row."""
        return self._exact(lib.olp_basis_inverse_column, row, "row")

    def row_floats(self, basic: Key) -> Floats:
        return by_kind(self._handle, "double", lib.olp_tableau_row_doubles, *key_arguments(basic, "basic"))

    def column_floats(self, key: Key) -> Floats:
        return by_kind(self._handle, "double", lib.olp_tableau_column_doubles, *key_arguments(key, "key"))

    def reduced_gradient_floats(self, costs: Numbers) -> Floats:
        """The reduced costs and the duals that the basis has for other costs."""
        with self._handle.held():
            view = _arrays.numbers(costs, "costs", count := self._handle.count(lib.olp_get_column_count))
            # Reading the costs runs the caller's code, and C would take their number from the LP.
            _arrays.check_length("costs", count, self._handle.count(lib.olp_get_column_count))
            return by_kind(self._handle, "double", lib.olp_reduced_gradient_doubles, view)

    def basic_solution_floats(self) -> Floats:
        """Each column, and each row's `a x`, at the basis, which need not be feasible."""
        return by_kind(self._handle, "double", lib.olp_basic_solution_doubles)

    def pivot(self, entering: Key, leaving: Key, leaving_status: BasisStatus | str) -> None:
        """Makes one column or row basic in place of another. The solution ends."""
        keys = *key_arguments(entering, "entering"), *key_arguments(leaving, "leaving")
        self._handle.call(lib.olp_pivot, *keys, code_of(BasisStatus, leaving_status, "leaving_status"))

    def pivot_in(self, kind: Kind | str, indices: Indices) -> None:
        """Makes columns or rows basic, each by one pivot of the primal method. The solution ends."""
        checked = _arrays.indices(indices, "indices", 2**63)
        self._handle.call(lib.olp_pivot_in, code_of(Kind, kind, "kind"), len(checked), checked)

    def get_edge_weights(self) -> Floats:
        """The weights of dual steepest edge, to be saved beside a basis."""
        return by_kind(self._handle, "double", lib.olp_get_edge_weights)

    def set_edge_weights(self, weights: Floats) -> None:
        """Gives the basis the weights that were saved with it."""
        if not isinstance(weights, ByKind):
            raise wrong_type("weights", "a ByKind", weights)
        parts = [_arrays.doubles(getattr(weights, name), name) for name in ("columns", "rows", "oracle_rows")]
        self._handle.call(lib.olp_set_edge_weights, *(word for part in parts for word in (len(part), part)))
