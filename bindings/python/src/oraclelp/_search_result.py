"""What a search has proven."""

from dataclasses import dataclass
from fractions import Fraction

from . import _settings
from ._enums import Status, StopReason, reason_of, status_of
from ._handle import Handle
from ._native import lib
from ._result import shown
from ._steering import SearchProgress


class SearchWarning(UserWarning):
    """Something went wrong in a search, and did not end it."""


@dataclass(frozen=True)
class SearchResult:
    """A copy of all that a search has proven. A part that the outcome does not have is None."""

    status: Status
    stop_reason: StopReason | None
    objective: Fraction | None
    """The proven optimum."""
    bound: Fraction | None
    """The objective value that no solution is proven to beat."""
    best_value: Fraction | None
    """The objective value of `x`."""
    gap: float
    """The distance from the bound to the best value over that value's size. It is infinite while either is missing."""
    x: list[Fraction] | None
    """The best solution."""
    ray: list[Fraction] | None
    """The improving ray of an unbounded program, in integers."""
    column_tags: list[int | None]
    """The tag of each column, by which those of a pricer are known."""
    nodes: int
    """The nodes that are done, in all runs."""
    open_nodes: int
    statistics: dict[str, float]
    """Those of the last run, summed over its threads or workers."""
    warnings: list[str]
    """What went wrong without ending a run, each once."""

    def __repr__(self) -> str:
        values = {"bound": self.bound, "best value": self.best_value}
        values = values if self.objective is None else {"objective": self.objective}
        details = [str(self.status)] + ([str(self.stop_reason)] if self.stop_reason else [])
        details += [f"{name} {shown(value)}" for name, value in values.items() if value is not None]
        return f"<SearchResult: {', '.join(details)}, {self.nodes} nodes>"


def progress_of(handle: Handle) -> SearchProgress:
    """Each figure takes a pass over the open nodes."""
    names = b"nodes", b"open_nodes", b"seconds", b"gap"
    nodes, open_nodes, seconds, gap = (handle.get("double", lib.olp_search_get_progress, name) for name in names)
    parts = handle.code(lib.olp_search_parts)
    bound = handle.fraction(lib.olp_search_bound) if parts & lib.OLP_HAS_BOUND else None
    best_value = handle.fraction(lib.olp_search_best_value) if parts & lib.OLP_HAS_POINT else None
    return SearchProgress(int(nodes), int(open_nodes), seconds, bound, best_value, gap)


def result_of(handle: Handle) -> SearchResult:
    progress, parts = progress_of(handle), handle.code(lib.olp_search_parts)
    count = handle.count(lib.olp_search_column_count)
    return SearchResult(
        status=status_of(handle.code(lib.olp_search_status)),
        stop_reason=reason_of(handle.code(lib.olp_search_reason)),
        objective=handle.fraction(lib.olp_search_objective) if parts & lib.OLP_HAS_OBJECTIVE else None,
        bound=progress.bound,
        best_value=progress.best_value,
        gap=progress.gap,
        x=handle.vector(lib.olp_search_point).dense(count) if parts & lib.OLP_HAS_POINT else None,
        ray=handle.vector(lib.olp_search_ray).dense(count) if parts & lib.OLP_HAS_RAY else None,
        column_tags=handle.tags(lib.olp_search_column_tags, count),
        nodes=progress.nodes,
        open_nodes=progress.open_nodes,
        statistics=_settings.statistics(handle, lib.olp_search_get_statistic),
        warnings=handle.text(lib.olp_search_warnings).splitlines(),
    )
