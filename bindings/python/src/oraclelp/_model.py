"""The LP of a solver: changing it, reading it back, and its files."""

import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Literal, TypedDict

from . import _arrays, _audit, _words
from ._arrays import LOWER, UPPER, Indices, Limits, Numbers, limit, number, numbers, paired_indices, sides
from ._enums import Sense, choice, code_of, member_of
from ._errors import InvalidValueError
from ._matrices import Coefficients, Matrix, line, lines
from ._native import ffi, lib
from ._oracles import row_arguments
from ._ownership import CFunction
from ._rationals import Number
from ._records import Bounds, KnownRow, Proven, TaggedColumn
from ._resource import Resource
from ._snapshots import Format, format_code, write_model
from ._words import FilePath, encoded, index


class ReadWarning(UserWarning):
    """A place in a file that other programs may read differently."""


class ReadOptions(TypedDict, total=False):
    """How to read a model. These are the flags of the command line."""

    format: Format
    conventional_infinity: bool
    negative_upper: Literal["frees-lower", "keeps-lower"] | None
    objective_rhs: Literal["constant", "minus-constant"] | None
    max_bytes: int | None


def _read_arguments(
    format: Format = "auto",
    conventional_infinity: bool = True,
    negative_upper: str | None = None,
    objective_rhs: str | None = None,
    max_bytes: int | None = None,
) -> tuple[int, int, int]:
    flags = 0 if conventional_infinity else lib.OLP_NO_CONVENTIONAL_INFINITY
    if negative_upper is not None:
        rules = {"frees-lower": lib.OLP_NEGATIVE_UPPER_FREES_LOWER, "keeps-lower": lib.OLP_NEGATIVE_UPPER_KEEPS_LOWER}
        flags |= choice(rules, negative_upper, "negative_upper")
    if objective_rhs is not None:
        rules = {"constant": lib.OLP_OBJECTIVE_RHS_CONSTANT, "minus-constant": lib.OLP_OBJECTIVE_RHS_MINUS_CONSTANT}
        flags |= choice(rules, objective_rhs, "objective_rhs")
    return format_code(format), flags, 0 if max_bytes is None else _words.integer(max_bytes, "max_bytes")


class Model(Resource):
    """The part of `Solver` that is about its LP. Each change is made whole or not at all."""

    def add_column(
        self,
        cost: Number = 0,
        lower: Number | None = 0,
        upper: Number | None = None,
        coefficients: Coefficients | None = None,
        *,
        name: str = "",
        integer: bool = False,
    ) -> int:
        """Adds a column with its coefficients in the explicit rows, and gives its number. The pool is dropped."""
        handle, text, is_integer = self._handle, encoded(name, "name"), bool(integer)
        head = number(cost, "cost"), limit(lower, "lower", LOWER), limit(upper, "upper", UPPER)
        with handle.held():
            length, rows, values = line({} if coefficients is None else coefficients, "coefficients", self.row_count)
            column = self.column_count
            handle.call(lib.olp_add_columns_with_entries, 1, *head, length, [0, length], rows, values)
            if text:
                handle.call(lib.olp_set_name, lib.OLP_COLUMN, column, text)
            if is_integer:
                handle.call(lib.olp_set_integer, column, 1)
        return column

    def add_columns(
        self,
        costs: Iterable[Number] | _arrays.ArrayLike,
        lower: Limits = 0,
        upper: Limits = None,
        matrix: Matrix | None = None,
        *,
        pool_coefficients: Iterable[Mapping[int, Number]] | None = None,
    ) -> range:
        """Adds a column for each cost, and gives their numbers.

        `matrix` has their coefficients in the explicit rows. The pool is dropped, unless `pool_coefficients` has a
        mapping for each column, with all its coefficients in pooled rows by id.
        """
        handle, cost_view = self._handle, numbers(costs, "costs", None)
        count = cost_view.count
        head = count, cost_view, *sides(lower, upper, count)

        def entries(given: object, name: str, length: int | None) -> tuple[object, ...]:
            columns = lines([{}] * count if given is None else given, name, length, by_column=True)
            if columns.line_count != count:
                raise InvalidValueError(f"{name} has {columns.line_count} columns, and costs has {count}")
            return columns.arguments

        with handle.held():
            first = self.column_count
            if pool_coefficients is not None:
                both = (
                    *entries(matrix, "matrix", self.row_count),
                    *entries(pool_coefficients, "pool_coefficients", None),
                )
                handle.call(lib.olp_add_columns_keeping_pool, *head, *both)
            elif matrix is not None:
                handle.call(lib.olp_add_columns_with_entries, *head, *entries(matrix, "matrix", self.row_count))
            else:
                handle.call(lib.olp_add_columns, *head)
        return range(first, first + count)

    def add_row(
        self, coefficients: Coefficients, lower: Number | None = None, upper: Number | None = None, *, name: str = ""
    ) -> int:
        """Adds the explicit row `lower <= a x <= upper`, and gives its number."""
        text = encoded(name, "name")
        with self._handle.held():
            arguments, row = row_arguments(coefficients, lower, upper, self.column_count), self.row_count
            self._handle.call(lib.olp_add_row, *arguments)
            if text:
                self._handle.call(lib.olp_set_name, lib.OLP_ROW, row, text)
        return row

    def add_rows(self, matrix: Matrix, lower: Limits = None, upper: Limits = None) -> range:
        """Adds the explicit rows `lower <= matrix @ x <= upper`, and gives their numbers."""
        with self._handle.held():
            rows = lines(matrix, "matrix", self.column_count)
            limits, first = sides(lower, upper, rows.line_count), self.row_count
            self._handle.call(lib.olp_add_rows, rows.line_count, *rows.arguments, *limits)
        return range(first, first + rows.line_count)

    def _delete(self, function: CFunction, count_of: CFunction, doomed: Indices, name: str) -> list[int | None]:
        checked = _arrays.indices(doomed, name)
        with self._handle.held():
            numbers = self._handle.array("int32_t", self._handle.count(count_of), function, len(checked), checked)
        return [None if new < 0 else new for new in numbers]

    def delete_columns(self, columns: Indices) -> list[int | None]:
        """Gives each old column's new number, or None. Pooled rows that are local or hold one of them go too."""
        return self._delete(lib.olp_delete_columns, lib.olp_get_column_count, columns, "columns")

    def delete_rows(self, rows: Indices) -> list[int | None]:
        """Gives each old row's new number, or None."""
        return self._delete(lib.olp_delete_rows, lib.olp_get_row_count, rows, "rows")

    def clear(self) -> None:
        """Removes every column and row, the pool and the basis, and minimises again. Options and callbacks stay."""
        self._handle.call(lib.olp_clear)

    def set_bounds(self, columns: Indices, lower: Limits, upper: Limits) -> None:
        """Sets both bounds of one column or of several."""
        checked = paired_indices(columns, "columns", lower, upper)
        self._handle.call(lib.olp_set_bounds, len(checked), checked, *sides(lower, upper, len(checked)))

    def set_lower(self, columns: Indices, lower: Limits) -> None:
        checked = paired_indices(columns, "columns", lower)
        self._handle.call(lib.olp_set_lower_bounds, len(checked), checked, sides(lower, None, len(checked))[0])

    def set_upper(self, columns: Indices, upper: Limits) -> None:
        checked = paired_indices(columns, "columns", upper)
        self._handle.call(lib.olp_set_upper_bounds, len(checked), checked, sides(None, upper, len(checked))[1])

    def set_sides(self, rows: Indices, lower: Limits, upper: Limits) -> None:
        """Sets both sides of one explicit row or of several."""
        checked = paired_indices(rows, "rows", lower, upper)
        self._handle.call(lib.olp_set_sides, len(checked), checked, *sides(lower, upper, len(checked)))

    def set_cost(self, columns: Indices, costs: Numbers) -> None:
        checked = paired_indices(columns, "columns", costs)
        self._handle.call(lib.olp_set_costs, len(checked), checked, numbers(costs, "costs", len(checked)))

    def set_coefficient(self, row: int, column: int, value: Number) -> None:
        self._handle.call(lib.olp_set_coefficient, index(row, "row"), index(column, "column"), number(value, "value"))

    def set_integer(self, columns: Indices, integer: bool = True) -> None:
        """Marks columns as integers, or removes the marks. `search` heeds them, and `solve` relaxes them."""
        with self._handle.held():
            for column in _arrays.indices(columns, "columns", self.column_count):
                self._handle.call(lib.olp_set_integer, column, bool(integer))

    def set_column_name(self, column: int, name: str) -> None:
        self._handle.call(lib.olp_set_name, lib.OLP_COLUMN, index(column, "column"), encoded(name, "name"))

    def set_row_name(self, row: int, name: str) -> None:
        self._handle.call(lib.olp_set_name, lib.OLP_ROW, index(row, "row"), encoded(name, "name"))

    def set_column_tags(self, columns: Iterable[int], tags: Iterable[int]) -> None:
        """Tags columns that the caller has added, so that a pricer finds them loaded. They never age out."""
        checked = paired_indices(columns, "columns", tags)
        self._handle.call(lib.olp_set_column_tags, len(checked), checked, _arrays.tags(tags, "tags", len(checked)))

    @property
    def sense(self) -> Sense:
        return member_of(Sense, self._handle.code(lib.olp_get_sense))

    @sense.setter
    def sense(self, sense: Sense | str) -> None:
        self._handle.call(lib.olp_set_sense, code_of(Sense, sense, "sense"))

    @property
    def constant(self) -> Fraction:
        """The objective's constant."""
        return self._handle.fraction(lib.olp_get_constant)

    @constant.setter
    def constant(self, constant: Number) -> None:
        self._handle.call(lib.olp_set_constant, number(constant, "constant"))

    @property
    def column_count(self) -> int:
        return self._handle.count(lib.olp_get_column_count)

    @property
    def row_count(self) -> int:
        """The number of explicit rows."""
        return self._handle.count(lib.olp_get_row_count)

    @property
    def nonzero_count(self) -> int:
        """The number of nonzero coefficients in the explicit rows."""
        return self._handle.count(lib.olp_get_nonzero_count)

    def get_cost(self, column: int) -> Fraction:
        return self._handle.fraction(lib.olp_get_cost, index(column, "column"))

    def get_bounds(self, column: int) -> Bounds:
        return self._handle.bounds(lib.olp_get_bounds, index(column, "column"))

    def get_sides(self, row: int) -> Bounds:
        return self._handle.bounds(lib.olp_get_sides, lib.OLP_ROW, index(row, "row"))

    def get_row(self, row: int) -> KnownRow:
        with self._handle.held():
            coefficients = self._handle.vector(lib.olp_get_row, lib.OLP_ROW, index(row, "row"))
            return KnownRow(coefficients.read(), *self.get_sides(row))

    def get_column(self, column: int) -> dict[int, Fraction]:
        """The nonzero coefficients, by explicit row."""
        return self._handle.vector(lib.olp_get_column, index(column, "column")).read()

    def get_coefficient(self, row: int, column: int) -> Fraction:
        return self._handle.fraction(lib.olp_get_coefficient, index(row, "row"), index(column, "column"))

    def is_integer(self, column: int) -> bool:
        return bool(self._handle.code(lib.olp_get_integer, index(column, "column")))

    def get_column_name(self, column: int) -> str:
        with self._handle.held():
            return self._handle.text(lib.olp_get_name, lib.OLP_COLUMN, index(column, "column"))

    def get_row_name(self, row: int) -> str:
        with self._handle.held():
            return self._handle.text(lib.olp_get_name, lib.OLP_ROW, index(row, "row"))

    def get_column_tags(self) -> list[int | None]:
        """The tag of each column, or None if it has none."""
        with self._handle.held():
            return self._handle.tags(lib.olp_get_column_tags, self.column_count)

    def get_tagged_column(self, column: int) -> TaggedColumn | None:
        """None if the column has no tag, or has aged out and left its place vacant."""
        has_tag, id, tag = ffi.new("int32_t *"), ffi.new("int64_t *"), ffi.new("uint64_t *")
        age = self._handle.count(lib.olp_get_pool_column, index(column, "column"), has_tag, id, tag)
        return TaggedColumn(id[0], tag[0], age) if has_tag[0] else None

    def column_with_tag(self, tag: int) -> int | None:
        """The number of the column with this tag, if it is loaded."""
        column = self._handle.code(lib.olp_get_column_with_tag, _words.tag(tag))
        return None if column < 0 else column

    def _read(self, function: CFunction, source: tuple[object, ...], options: ReadOptions) -> None:
        """Replaces the LP, and gives the warnings to the caller of the caller."""
        if unknown := options.keys() - ReadOptions.__annotations__.keys():
            raise TypeError(
                f"{min(unknown)} is none of the options for reading: {', '.join(ReadOptions.__annotations__)}"
            )
        with self._handle.held():
            self._handle.call(function, *source, *_read_arguments(**options))
            text = self._handle.text(lib.olp_get_read_warnings)
        for warning in text.splitlines():
            warnings.warn(warning, ReadWarning, stacklevel=3)

    def write(self, path: FilePath, format: Format = "auto", *, oracle_rows: bool = False) -> None:
        """Writes the LP exactly, as MPS or in LP format. With `oracle_rows`, the pooled rows follow its own."""
        write_model(self._handle, lib.olp_write_model, path, format, oracle_rows)

    def verify(
        self,
        certificate: FilePath,
        *,
        oracle_rows: bool = False,
        trust_pricer: bool = False,
        integer: bool = False,
        trust_oracle: bool = False,
    ) -> Proven:
        """Checks, without solving, that a VIPR file proves its claim about this LP, or raises `NotProvenError`.

        With `oracle_rows`, the pooled rows count as rows of the LP. With `integer`, the integer marks hold. With
        `trust_pricer`, the file's word is taken on what a pricer has said of the columns that are not listed, and with
        `trust_oracle` on the rows that it has from an oracle.
        """
        given = _audit.arguments(certificate, oracle_rows, trust_pricer, integer, trust_oracle)
        return _audit.claim(self._handle, lib.olp_verify_vipr, *given)

    def audit(
        self, certificate: FilePath, *, oracle_rows: bool = False, trust_pricer: bool = False, integer: bool = False
    ) -> _audit.Audit:
        """As `verify` with `trust_oracle`, and gives the rows that were assumed, for the caller to check."""
        return _audit.audit(self._handle, *_audit.arguments(certificate, oracle_rows, trust_pricer, integer, True))

    def _delta(self, function: CFunction, homogenized: bool) -> Fraction:
        return self._handle.fraction(function, lib.OLP_MATRIX_HOMOGENIZED if homogenized else lib.OLP_MATRIX_ROWS)

    def delta_squared(self, *, homogenized: bool = False) -> Fraction:
        """The squared condition number of the explicit rows, or of the matrix with the sides and the bounds too."""
        return self._delta(lib.olp_delta_squared, homogenized)

    def delta_squared_lower_bound(self, *, homogenized: bool = False) -> Fraction:
        """A positive lower bound on `delta_squared`, for a matrix of any size."""
        return self._delta(lib.olp_delta_squared_lower_bound, homogenized)
