"""Rows, columns and matrices, dense or sparse, in the compressed form that C takes."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple, Protocol

from ._arrays import FINITE, ArrayLike, View, check_length, index_array, is_numpy, listed, view_of
from ._errors import InvalidValueError
from ._ownership import Pointer
from ._rationals import Number


class SparseLike(Protocol):
    """A sparse array or matrix of SciPy's."""

    def tocsr(self) -> Any: ...


# One row or column: its nonzeros by index, or all its entries.
Coefficients = Mapping[int, Number] | Iterable[Number] | ArrayLike | SparseLike
Matrix = Iterable[Coefficients] | ArrayLike | SparseLike


class Lines(NamedTuple):
    """Rows or columns."""

    starts: Pointer
    indices: Pointer
    values: View

    @property
    def line_count(self) -> int:
        return len(self.starts) - 1

    @property
    def arguments(self) -> tuple[int, Pointer, Pointer, View]:
        """The `entry_count`, `starts`, indices and `values` of a C call."""
        return len(self.indices), self.starts, self.indices, self.values


def _terms(coefficients: Any, name: str, length: int | None) -> tuple[Any, Any]:
    """The indices and the values of one line, both still unchecked."""
    if type(coefficients) is dict or isinstance(coefficients, Mapping):
        return list(coefficients), list(coefficients.values())
    if length is None:
        raise TypeError(f"{name} must be a mapping")
    if hasattr(coefficients, "tocsr"):
        if coefficients.shape not in ((length,), (1, length), (length, 1)):
            raise InvalidValueError(f"{name} has the shape {coefficients.shape}, and must have {length} entries")
        return _sparse(coefficients.reshape((1, length)).tocsr())[1:]
    values = listed(coefficients, name, "a mapping or a list of numbers")
    check_length(name, len(values), length)
    if is_numpy(values) and values.dtype.kind in "iufb":
        (places,) = values.nonzero()
        return places, values[places]
    places = [place for place, value in enumerate(values) if type(value) not in (int, float) or value != 0]
    return places, [values[place] for place in places]


def line(coefficients: object, name: str, length: int) -> tuple[int, Pointer, View]:
    """The `length`, indices and `values` of a C call, for one row or column."""
    places, values = _terms(coefficients, name, length)
    checked = index_array(places, lambda _: f"an index of {name}", length)
    view = view_of(values, FINITE, lambda place: f"{name}[{checked[place]}]")
    check_length(name, view.count, len(checked))
    return len(checked), checked, view


def _sparse(compressed: Any) -> tuple[Any, Any, Any]:
    if not compressed.has_canonical_format:
        compressed = compressed.copy()
        compressed.sum_duplicates()
    return compressed.indptr, compressed.indices[: compressed.nnz], compressed.data[: compressed.nnz]


def _check_shape(name: str, shape: Sequence[int], length: int | None, by_column: bool) -> None:
    if len(shape) != 2 or shape[0 if by_column else 1] != length:
        wanted = f"{length} {'rows' if by_column else 'columns'}"
        raise InvalidValueError(f"{name} has the shape {tuple(shape)}, and must be a matrix with {wanted}")


def _compressed(matrix: Any, name: str, length: int | None, by_column: bool) -> tuple[Any, Any, Any]:
    if hasattr(matrix, "tocsr"):
        _check_shape(name, matrix.shape, length, by_column)
        return _sparse(matrix.tocsc() if by_column else matrix.tocsr())
    matrix = listed(matrix, name, "a matrix", dimensions=2)
    if is_numpy(matrix):
        _check_shape(name, matrix.shape, length, by_column)
        matrix = matrix.T if by_column else matrix
        if matrix.dtype.kind in "iufb":
            owners, places = matrix.nonzero()
            return owners.searchsorted(range(len(matrix) + 1)), places, matrix[owners, places]
    elif by_column and length is not None and not all(isinstance(part, Mapping) for part in matrix):
        rows = [listed(row, f"{name}[{i}]", "a list of numbers") for i, row in enumerate(matrix)]
        _check_shape(name, (len(rows), len(rows[0])), length, by_column)
        for i, row in enumerate(rows):
            check_length(f"{name}[{i}]", len(row), len(rows[0]))
        matrix = zip(*rows, strict=True)
    terms = [_terms(part, f"{name}[{k}]", length) for k, part in enumerate(matrix)]
    starts = list(accumulate((len(places) for places, _ in terms), initial=0))
    return starts, [place for places, _ in terms for place in places], [v for _, values in terms for v in values]


def lines(matrix: Any, name: str, length: int | None, *, by_column: bool = False) -> Lines:
    """The rows of a matrix, or its columns, each of `length` entries. With no length, they are mappings by id.

    An array stands as it does in the LP. A list of mappings has one for each line.
    """
    if isinstance(matrix, Lines):
        return matrix
    starts, places, values = _compressed(matrix, name, length, by_column)
    starts = index_array(starts, lambda _: f"a start in {name}", 2**63)

    def owner(place: int) -> str:
        return f"{'column' if by_column else 'row'} {bisect_right(list(starts), place) - 1} of {name}"

    checked = index_array(places, lambda place: f"an index in {owner(place)}", 2**63 if length is None else length)
    view = view_of(values, FINITE, lambda place: f"entry {checked[place]} in {owner(place)}")
    check_length(f"the data of {name}", view.count, len(checked))
    check_length(f"the indices of {name}", len(checked), starts[len(starts) - 1])
    return Lines(starts, checked, view)
