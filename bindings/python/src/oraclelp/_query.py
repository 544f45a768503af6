"""What the callbacks are shown: a point or a ray, duals, and the entries that are asked for."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NoReturn, TypeVar, overload

from . import _words
from ._arrays import LOWER, UPPER, limit
from ._enums import Kind, member_of
from ._errors import StateError
from ._matrices import Coefficients, line
from ._native import ffi, lib
from ._rationals import ZERO, Number, Vector
from ._records import Bounds, Key
from ._running import Loan

_Value = TypeVar("_Value", Fraction, float)


class Query(Sequence[_Value]):
    """A point or a ray: a sequence of fractions, or of floats for a float oracle. It ends with the oracle's call."""

    def __init__(self, loan: Loan, is_exact: bool) -> None:
        self._loan = loan
        self._is_exact = is_exact
        self._length = loan.count(lib.olp_query_column_count)
        self._values: list[Any] | None = None

    def _dense(self) -> list[_Value]:
        self._loan.check()
        if self._values is None:
            values: list[Any] = [ZERO] * self._length if self._is_exact else self.floats()
            if self._is_exact:
                for column, value in self.nonzeros().items():
                    values[column] = value
            self._values = values
        return self._values

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, index: int) -> _Value: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Value]: ...
    def __getitem__(self, index: int | slice) -> _Value | list[_Value]:
        return self._dense()[index]

    def __iter__(self) -> Iterator[_Value]:
        return iter(self._dense())

    def __repr__(self) -> str:
        state = "ended" if self._loan.has_ended else "ray" if self.is_ray else "point"
        return f"<{type(self).__name__} of {self._length} values, {state}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a query ends with its callback, and cannot be copied or pickled; list(x) can")

    @property
    def is_ray(self) -> bool:
        """The row `a x <= b` cuts off the ray r when `a r > 0`."""
        return bool(self._loan.code(lib.olp_query_is_ray))

    @property
    def depth(self) -> int | None:
        """For a separation oracle in a search, the depth of the node, which is 0 at the root."""
        depth = self._loan.count(lib.olp_query_depth)
        return None if depth < 0 else depth

    def bounds(self, column: int) -> Bounds:
        """A column's bounds at that node, on which a local row may rest. `StateError` where there is no depth."""
        return self._loan.bounds(lib.olp_query_bounds, _words.index(column, "column", self._length))

    def nonzeros(self) -> dict[int, _Value]:
        """The values that are not 0, by increasing index."""
        loan, size = self._loan, self._loan.count(lib.olp_query_size)
        values: list[Any]
        if not self._is_exact:
            values = loan.array("double", size, lib.olp_query_doubles)
        elif (words := self._words(lib.olp_query_int64, size)) and words[1]:
            values = [Fraction(numerator, words[1]) for numerator in words[0]]
        else:
            values = list(loan.vector(lib.olp_query_values).read().values())
        return dict(zip(loan.array("int32_t", size, lib.olp_query_support), values, strict=True))

    def floats(self) -> list[float]:
        """All values, to a few units in the last place."""
        return self._loan.array("double", self._length, lib.olp_query_dense_doubles)

    def _words(self, function: Any, length: int) -> tuple[list[int], int] | None:
        numerators, denominator = ffi.new("int64_t[]", length), ffi.new("int64_t *")
        if self._loan.attempt(function, 63, length, numerators, denominator, tolerated=lib.OLP_ERROR_OVERFLOW):
            return None
        return ffi.unpack(numerators, length), denominator[0]

    def integers(self) -> tuple[list[int], int]:
        """All values exactly, as numerators over one denominator, which is 0 for a ray. Sums of these are fast."""
        if words := self._words(lib.olp_query_dense_int64, self._length):
            return words
        numerators = Vector()
        denominator = self._loan.fraction(lib.olp_query_numerators, numerators)
        return [value.numerator for value in numerators.dense(self._length)], denominator.numerator

    def activity(self, coefficients: Coefficients) -> Fraction:
        """The exact value of `a x`."""
        return self._loan.fraction(lib.olp_query_activity, *line(coefficients, "coefficients", self._length))

    def dot(self, coefficients: Coefficients) -> Fraction:
        """`a` times the numerators of `integers`, to be compared with a side times their denominator."""
        return self._loan.fraction(lib.olp_query_dot, *line(coefficients, "coefficients", self._length))

    def violates(self, coefficients: Coefficients, lower: Number | None = None, upper: Number | None = None) -> bool:
        """Whether the point or the ray violates `lower <= a x <= upper`, decided exactly."""
        row = line(coefficients, "coefficients", self._length)
        sides = limit(lower, "lower", LOWER), limit(upper, "upper", UPPER)
        return bool(self._loan.code(lib.olp_query_violates, *row, *sides))

    def tags(self) -> list[int | None]:
        """The tag of what each value belongs to, or None if that has none."""
        return self._loan.tags(lib.olp_query_tags, self._length)

    def column_with_tag(self, tag: int) -> int | None:
        """The number of the column with this tag, if it is loaded."""
        column = self._loan.code(lib.olp_query_column_with_tag, _words.tag(tag))
        return None if column < 0 else column


class Duals(Query[_Value]):
    """What a pricer is shown: a dual for each of the `row_count` explicit rows, then those of some pooled rows.

    With `y, d = duals.integers()`, a column is wanted if `d c - y a` is negative, or positive when maximising. While
    the loaded columns are infeasible, the duals are a ray and d is 0.
    """

    def __init__(self, loan: Loan, is_exact: bool, row_count: int) -> None:
        super().__init__(loan, is_exact)
        self.row_count = row_count


class Entries:
    """The rows and the columns whose entries are asked for."""

    def __init__(self, loan: Loan) -> None:
        count = loan.count(lib.olp_entries_row_count)
        tags, kinds, indices = (ffi.new(f"{kind}[]", count) for kind in ("uint64_t", "int32_t", "int64_t"))
        loan.call(lib.olp_entries_rows, count, tags, kinds, indices)
        self._row_tags: list[int] = list(tags)
        self.rows = [Key(member_of(Kind, kind), index) for kind, index in zip(kinds, indices, strict=True)]
        """Pooled rows. Only while a node is restored may one be explicit, with its number in that node."""
        self.column_tags: list[int] = loan.array(
            "uint64_t", loan.count(lib.olp_entries_column_count), lib.olp_entries_column_tags
        )

    @property
    def row_tags(self) -> list[int]:
        """The tags of the rows, if all are pooled."""
        if any(row.kind != Kind.ORACLE_ROW for row in self.rows):
            raise StateError("an explicit row is asked about, which has no tag: use rows and row_tag")
        return self._row_tags

    def row_tag(self, place: int) -> int | None:
        """The tag of `rows[place]`, or None for an explicit row."""
        return self._row_tags[place] if self.rows[place].kind == Kind.ORACLE_ROW else None
