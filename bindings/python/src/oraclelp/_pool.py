"""The rows that a solver's oracles have given."""

from collections.abc import Iterator, Mapping

from . import _arrays
from ._arrays import Indices
from ._errors import InvalidValueError, wrong_type
from ._handle import Handle
from ._native import ffi, lib
from ._oracles import rows_arguments
from ._rationals import Vector
from ._records import KnownRow, Row, Rows, TaggedValue


def tagged(handle: Handle, by_id: Vector) -> list[TaggedValue]:
    """Numbers that go by the ids of pooled rows, with the tags of those."""
    tag, values = ffi.new("uint64_t *"), []
    for id, value in by_id.read().items():
        handle.call(lib.olp_get_pool_row, id, tag, ffi.NULL, ffi.NULL)
        values.append(TaggedValue(id, tag[0], value))
    return values


class Pool(Mapping[int, KnownRow]):
    """A solver's pooled rows, by id. A row keeps its id for as long as it is pooled, and no other row ever gets it."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def __len__(self) -> int:
        return self._handle.count(lib.olp_get_pool_size)

    def __iter__(self) -> Iterator[int]:
        return iter(self.ids())

    def __getitem__(self, id: int) -> KnownRow:
        handle, tag, flags = self._handle, ffi.new("uint64_t *"), ffi.new("int32_t *")
        with handle.held():
            try:
                (checked,) = _arrays.ids([id], "id")
                age = handle.count(lib.olp_get_pool_row, checked, tag, flags)
            except (InvalidValueError, TypeError):
                raise KeyError(id) from None
            coefficients = handle.vector(lib.olp_get_row, lib.OLP_ORACLE_ROW, checked).read()
            sides = handle.bounds(lib.olp_get_sides, lib.OLP_ORACLE_ROW, checked)
        return KnownRow(coefficients, *sides, tag=tag[0], local=bool(flags[0] & lib.OLP_LOCAL), age=age)

    def ids(self) -> list[int]:
        """The ids, increasing."""
        with self._handle.held():
            return self._handle.array("int64_t", len(self), lib.olp_get_pool_ids)

    @property
    def nbytes(self) -> int:
        """About how much memory the pool holds."""
        return self._handle.count(lib.olp_get_pool_bytes)

    def add(self, row: Row) -> int:
        """Pools a row as if an oracle had given it, and gives its id. A repeat gets its old one."""
        if not isinstance(row, Row):
            raise wrong_type("row", "a Row", row)
        return self.add_rows(Rows([row.coefficients], [row.lower], [row.upper], tags=[row.tag], local=row.local))[0]

    def add_rows(self, rows: Rows) -> list[int]:
        """As `add`, for many rows."""
        if not isinstance(rows, Rows):
            raise wrong_type("rows", "Rows", rows)
        with self._handle.held():
            count, arguments = rows_arguments(rows, self._handle.count(lib.olp_get_column_count))
            ids = ffi.new("int64_t[]", count)
            self._handle.call(lib.olp_add_pool_rows, count, *arguments, ids)
        return list(ids)

    def delete(self, ids: Indices) -> None:
        """Removes rows. Nodes that were saved earlier no longer bring pooled rows back."""
        checked = _arrays.ids(ids, "ids")
        self._handle.call(lib.olp_delete_pool_rows, len(checked), checked)

    def clear(self) -> None:
        """Removes every row, as is needed when the oracle's polyhedron changes."""
        self._handle.call(lib.olp_clear_pool)
