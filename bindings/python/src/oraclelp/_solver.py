"""The solver: an LP with its options, callbacks, pool and basis."""

import errno
import os
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar

from . import _settings, _tableau, _words
from ._arrays import LOWER, UPPER, Indices, Numbers, limit, numbers, paired_indices
from ._enums import BranchOutcome, Sense, Status, Verdict, member_of
from ._errors import InvalidValueError, wrong_type
from ._handle import Handle, HandleType
from ._library_oracle import LibraryOracle, LoadedOracle
from ._matrices import Coefficients
from ._model import Model, ReadOptions
from ._native import ffi, lib
from ._oracles import ENTRY_POINTS, EntrySource, FloatOracle, FloatPricer, Oracle, Pricer, Slot
from ._ownership import CFunction
from ._pool import Pool
from ._rationals import Number, Rational, Vector
from ._records import Basis, Branch, Child, Key, Progress, key_arguments
from ._result import Result
from ._search import DaskClient, Search
from ._search_result import SearchResult, SearchWarning
from ._settings import OptionValue
from ._snapshots import Node, Proof
from ._steering import Brancher, Heuristic, ProgressWatcher, SolutionWatcher
from ._tableau import Floats, Tableau, by_kind
from ._words import FilePath, encoded_path

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from typing_extensions import Unpack

_Self = TypeVar("_Self", bound="Solver")
# In the order in which `olp_solver_fork_with_oracles` takes them.
_ORACLES = Slot.ORACLE, Slot.FLOAT_ORACLE, Slot.PRICER, Slot.FLOAT_PRICER, Slot.ENTRIES


class Solver(Model):
    """Solves an LP exactly, and solves it again warm after changes. Keyword arguments set options."""

    def __init__(self, sense: Sense | str = Sense.MINIMIZE, **options: OptionValue) -> None:
        functions = lib.olp_solver_free, lib.olp_solver_error, lib.olp_interrupt, lib.olp_clear_interrupt
        self._handle = Handle(HandleType("solver", *functions), lib.olp_solver_new())
        self.sense = sense
        for name, value in options.items():
            self.set_option(name, value)

    def __repr__(self) -> str:
        try:
            return f"<{type(self).__name__}: {self.sense}, {self.column_count} columns, {self.row_count} rows>"
        except RuntimeError:
            return f"<{type(self).__name__}: {'closed' if self.closed else 'busy'}>"

    def copy(self: _Self) -> _Self:
        """A solver with the same LP, options, pool, basis, solution and oracles. It can restore this one's nodes."""
        return self._with_handle(self._handle.fork(lib.olp_solver_fork_with_oracles, _ORACLES))

    def fork(self: _Self) -> _Self:
        """As `copy`, with no oracles. It refuses to solve until each that this one has is set on it, be it to None."""
        return self._with_handle(self._handle.fork(lib.olp_solver_fork))

    def set_option(self, name: str, value: OptionValue) -> None:
        """None removes a limit."""
        _settings.set_option(self._handle, lib.olp_set_option, name, value)

    def get_option(self, name: str) -> OptionValue:
        return _settings.get_option(self._handle, lib.olp_get_option, name)

    @property
    def options(self) -> Mapping[str, OptionValue]:
        """All options, to be read."""
        return _settings.options(self._handle, lib.olp_get_option)

    @property
    def statistics(self) -> dict[str, float]:
        """Those of the last solve or strong branching."""
        return _settings.statistics(self._handle, lib.olp_get_statistic)

    @property
    def total_statistics(self) -> dict[str, float]:
        """Those of all solves."""
        return _settings.statistics(self._handle, lib.olp_get_total_statistic)

    @property
    def cutoff(self) -> Fraction | None:
        """Solves end as `cutoff` as soon as duals prove that the optimum is no better than this."""
        has_cutoff, value = ffi.new("int32_t *"), Rational()
        self._handle.call(lib.olp_get_cutoff, has_cutoff, value)
        return value.read() if has_cutoff[0] else None

    @cutoff.setter
    def cutoff(self, cutoff: Number | None) -> None:
        with self._handle.held():
            side = UPPER if self.sense == Sense.MINIMIZE else LOWER
            self._handle.call(lib.olp_set_cutoff, limit(cutoff, "cutoff", side))

    def _set(self, setter: CFunction, slot: Slot, function: object, name: str, *flags: int) -> None:
        if isinstance(function, LibraryOracle) and slot in (Slot.ORACLE, Slot.FLOAT_ORACLE):
            function = LoadedOracle(function)
        self._handle.set_callback(setter, slot, ENTRY_POINTS[slot], function, name, *flags)

    def set_oracle(self, oracle: Oracle | LibraryOracle | None, *, rays: bool = False) -> None:
        """Sets the exact oracle, which gives rows that its point violates, and accepts the point by giving none.

        With `rays`, it is asked about rays too. The pool stays: clear it if this oracle has another polyhedron.
        """
        self._set(lib.olp_set_exact_oracle, Slot.ORACLE, oracle, "oracle", lib.OLP_TAKES_RAYS if rays else 0)

    def set_float_oracle(self, oracle: FloatOracle | LibraryOracle | None, *, rays: bool = False) -> None:
        """Sets the oracle that is drained before the exact one is asked. Its rows are taken as given."""
        self._set(lib.olp_set_float_oracle, Slot.FLOAT_ORACLE, oracle, "oracle", lib.OLP_TAKES_RAYS if rays else 0)

    def set_pricer(self, pricer: Pricer | None) -> None:
        """Sets the exact pricer, which gives columns that its duals want, and accepts those by giving none."""
        self._set(lib.olp_set_exact_pricer, Slot.PRICER, pricer, "pricer")

    def set_float_pricer(self, pricer: FloatPricer | None) -> None:
        """Sets the pricer that is drained before the exact one is asked."""
        self._set(lib.olp_set_float_pricer, Slot.FLOAT_PRICER, pricer, "pricer")

    def set_entries(self, source: EntrySource | None) -> None:
        """Sets the function that gives the matrix of priced columns in rows that have never met them."""
        self._set(lib.olp_set_entries, Slot.ENTRIES, source, "source")

    def set_log(self, log: Callable[[str], object] | None) -> None:
        """Sets the receiver of log lines, such as `print`."""
        self._set(lib.olp_set_log, Slot.LOG, log, "log")

    def set_progress(self, watcher: Callable[[Progress], Verdict | None] | None) -> None:
        """Sets the function that is told of progress. It returns `Verdict.STOP` to stop, and None to go on."""
        self._set(lib.olp_set_progress, Slot.PROGRESS, watcher, "watcher")

    def _solve_by(self, function: CFunction, *arguments: object) -> Result:
        return self._handle.run(function, *arguments, ffi.NULL, then=lambda: Result(self._handle))

    def solve(self) -> Result:
        """Solves the LP, with integer marks relaxed. An outcome such as infeasible or stopped is no exception."""
        return self._solve_by(lib.olp_solve)

    def search(
        self,
        executor: "Executor | DaskClient | None" = None,
        *,
        workers: int | None = None,
        start: Coefficients | None = None,
        branch: Brancher | None = None,
        heuristic: Heuristic | None = None,
        on_solution: SolutionWatcher | None = None,
        progress: ProgressWatcher | None = None,
        proof: FilePath | None = None,
        checkpoint: FilePath | None = None,
        resume: FilePath | None = None,
        **options: OptionValue,
    ) -> SearchResult:
        """Finds the integer optimum in one run of a `Search`, and leaves this solver as it is.

        `proof` and `checkpoint` are files to write, and `resume` is a checkpoint to go on from. Further keywords set
        options for this search.
        """
        with Search(self, **options) as search:
            search.set_branch(branch)
            search.set_heuristic(heuristic)
            search.set_on_solution(on_solution)
            search.set_progress(progress)
            if start is not None:
                search.add_start(start)
            # A run that resumes from the checkpoint may be asked for the proof.
            if proof is not None or (checkpoint is not None and "record_proof" not in options):
                search.set_option("record_proof", True)
            if resume is not None:
                search.resume(resume)
                if proof is not None and not search.has_proof_steps:
                    raise InvalidValueError(f"{resume} holds no steps of a proof")
            if proof is not None and not os.path.isdir(folder := os.path.dirname(encoded_path(proof, "proof")) or b"."):
                raise FileNotFoundError(errno.ENOENT, "the proof's folder does not exist", os.fsdecode(folder))
            search.set_checkpoint(checkpoint)
            self._handle.delegates.append(search.interrupt)
            try:
                result = search.run(executor, workers=workers)
            finally:
                self._handle.delegates.remove(search.interrupt)
            if proof is not None and (result.bound is not None or result.status == Status.INFEASIBLE):
                search.write_proof(proof)
            elif proof is not None:
                cause = f"VIPR states bounds and infeasibility, and this {result.status} outcome has neither"
                warnings.warn(f"{proof} is not written: {cause}", SearchWarning, stacklevel=2)
            return result

    def safe_bound(self) -> Result:
        """Proves a bound from the float duals where they suffice, and then ends as stopped or as cutoff."""
        return self._solve_by(lib.olp_safe_bound)

    def solve_within(self, tolerance: float) -> Result:
        """Solves an LP whose rows are rounded: the point may miss them by `tolerance`, and the bound is true."""
        return self._solve_by(lib.olp_solve_within, _words.real(tolerance, "tolerance"))

    def result(self) -> Result:
        """The answer of the last solve, also of one that Ctrl-C ended. This and the next calls need an unchanged LP."""
        with self._handle.held():
            return Result(self._handle)

    def reduced_costs(self) -> list[Fraction]:
        """Those that belong to the duals which prove the bound, so they are safe for fixing columns."""
        with self._handle.held():
            return self._handle.vector(lib.olp_solution_duals, lib.OLP_COLUMN).dense(self.column_count)

    def activities(self) -> list[Fraction]:
        """`a x` for each explicit row, at the point."""
        with self._handle.held():
            return [self._handle.fraction(lib.olp_solution_value, lib.OLP_ROW, row) for row in range(self.row_count)]

    def value(self, key: Key) -> Fraction:
        """The value of one column, or of one row's `a x`, at the point."""
        return self._handle.fraction(lib.olp_solution_value, *key_arguments(key, "key"))

    def dual(self, key: Key) -> Fraction:
        """The reduced cost of one column, or the dual of one row."""
        return self._handle.fraction(lib.olp_solution_dual, *key_arguments(key, "key"))

    def x_floats(self) -> list[float]:
        """The point, or after `safe_bound` the unchecked float optimum."""
        with self._handle.held():
            return self._handle.array("double", self.column_count, lib.olp_solution_doubles)

    def value_floats(self) -> Floats:
        """`x_floats`, and `a x` there for each row."""
        return by_kind(self._handle, "double", lib.olp_solution_value_doubles)

    def dual_floats(self) -> Floats:
        """All reduced costs and duals."""
        return by_kind(self._handle, "double", lib.olp_solution_dual_doubles)

    def proof(self) -> Proof:
        """The solution with its LP, to be written later."""
        return Proof(self._handle)

    def write_certificate(self, path: FilePath) -> None:
        """Writes the proof of a bound or of infeasibility in VIPR format, with the pooled rows as constraints."""
        self._handle.call(lib.olp_write_vipr, encoded_path(path))

    @property
    def pool(self) -> Pool:
        return Pool(self._handle)

    @property
    def tableau(self) -> Tableau:
        return Tableau(self._handle)

    def get_basis(self) -> Basis:
        return _tableau.get_basis(self._handle)

    def set_basis(self, basis: Basis) -> None:
        """Makes the next solve start from a basis, which may come from a float solver. A singular one is repaired."""
        _tableau.set_basis(self._handle, basis)

    def read_basis(self, path: FilePath) -> None:
        """As `set_basis`, from an MPS basis file."""
        self._handle.call(lib.olp_read_basis, encoded_path(path))

    def write_basis(self, path: FilePath) -> None:
        self._handle.call(lib.olp_write_basis, encoded_path(path))

    def save(self) -> Node:
        """The present state, for `restore`. The solution stays readable."""
        return Node(self._handle)

    def restore(self, node: Node) -> None:
        """Returns to a node, any number of times and in any order. Global oracle rows and later columns stay."""
        if not isinstance(node, Node):
            raise wrong_type("node", "a Node", node)
        self._handle.run(lib.olp_restore_node, node._owned, then=lambda: None)

    def strong_branch(
        self, columns: Indices, values: Numbers, iteration_limit: int, *, tolerance: float | None = None
    ) -> list[Branch]:
        """Tries both children of each column at its value, with true bounds, and leaves the solver as it was.

        With a tolerance, each child is solved as by `solve_within`.
        """
        checked = paired_indices(columns, "columns", values)
        count = len(checked)
        outcomes, bounds = [ffi.new("int32_t[]", count) for _ in range(2)], [Vector(), Vector()]
        given = count, checked, numbers(values, "values", count), _words.integer(iteration_limit, "iteration_limit")

        def branches() -> list[Branch]:
            down, up = (
                [Child(member_of(BranchOutcome, codes[place]), proven.get(place)) for place in range(count)]
                for codes, proven in zip(outcomes, map(Vector.read, bounds), strict=True)
            )
            return list(map(Branch, down, up))

        if tolerance is None:
            return self._handle.run(lib.olp_strong_branch, *given, *outcomes, *bounds, then=branches)
        within = _words.real(tolerance, "tolerance")
        return self._handle.run(lib.olp_strong_branch_within, within, *given, *outcomes, *bounds, then=branches)


def read(path: FilePath, **options: "Unpack[ReadOptions]") -> Solver:
    """A solver with the LP of a file in MPS or LP format, plain or packed, with its names and integer marks."""
    solver = Solver()
    solver._read(lib.olp_read_model, (encoded_path(path),), options)
    return solver


def loads(content: str | bytes, **options: "Unpack[ReadOptions]") -> Solver:
    """As `read`, from the content of a file."""
    if not isinstance(content, (str, bytes, bytearray, memoryview)):
        raise wrong_type("content", "a string or bytes", content)
    solver, data = Solver(), content.encode() if isinstance(content, str) else bytes(content)
    solver._read(lib.olp_read_model_bytes, (len(data), data), options)
    return solver
