"""A solver for Pyomo. Importing this makes `SolverFactory("oraclelp")` work, and `Fraction` a number to Pyomo."""

import datetime
import time
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.numeric_types import RegisterNumericType
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import NoSolutionSolutionLoader, SolutionLoader
from pyomo.core.staleflag import StaleFlagManager

from ._enums import Status, StopReason
from ._native import lib
from ._optimize import optimize, solution_value
from ._pyomo_model import Translation
from ._result import Result
from ._search_result import SearchResult
from ._solver import Solver

__all__ = ["OracleLP"]

RegisterNumericType(Fraction)

_OPTION_NAMES = {"time_limit": "time_limit", "threads": "threads", "rel_gap": "gap_limit"}
_CONDITIONS = {
    Status.OPTIMAL: TerminationCondition.convergenceCriteriaSatisfied,
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    StopReason.TIME_LIMIT: TerminationCondition.maxTimeLimit,
    StopReason.ITERATION_LIMIT: TerminationCondition.iterationLimit,
    StopReason.NODE_LIMIT: TerminationCondition.iterationLimit,
    StopReason.GAP_LIMIT: TerminationCondition.convergenceCriteriaSatisfied,
}


def _chosen(components: Sequence[Any], values: Iterable[Fraction], wanted: Sequence[Any] | None) -> Any:
    known = ComponentMap(zip(components, values, strict=True))
    return known if wanted is None else ComponentMap((component, known[component]) for component in wanted)


class _Loader(SolutionLoader):  # type: ignore[misc]
    """A solution, in fractions. That of an integer program has no duals."""

    def __init__(self, model: Any, translation: Translation, solver: Solver, result: Result | SearchResult) -> None:
        self._pyomo_model, self._translation, self._solver, self._result = model, translation, solver, result

    def get_number_of_solutions(self) -> int:
        return 1

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _chosen(self._translation.variables, self._result.x or [], vars_to_load)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, Fraction]:
        if isinstance(self._result, SearchResult):
            raise util.NoDualsError
        return dict(_chosen(self._translation.constraints, self._result.duals or [], cons_to_load).items())

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if isinstance(self._result, SearchResult):
            raise util.NoReducedCostsError
        return _chosen(self._translation.variables, self._solver.reduced_costs(), vars_to_load)

    def load_import_suffixes(self) -> None:
        if isinstance(self._result, Result):
            super().load_import_suffixes()
        else:
            self._collect_and_clear_import_suffixes()


def _write_line(streams: Sequence[Any], line: str) -> None:
    for stream in streams:
        stream.write(f"{line}\n")


class OracleLP(SolverBase):  # type: ignore[misc]
    """Solves a linear model exactly, and loads fractions. `solver_options` are the options of `Solver`."""

    CONFIG = BranchAndBoundConfig()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, int, int]:
        number = lib.olp_version()
        return number // 1_000_000, number // 1000 % 1000, number % 1000

    def solve(self, model: Any, **settings: Any) -> Any:
        started, clock = datetime.datetime.now(datetime.timezone.utc), time.perf_counter()
        config = self.config(value=settings, preserve_implicit=True)
        limits = {ours: config[name] for name, ours in _OPTION_NAMES.items() if config[name] is not None}
        solver = Solver(**{**limits, **config.solver_options.value()})
        solver.set_log(partial(_write_line, config.tee) if config.tee else None)
        StaleFlagManager.mark_all_as_stale()
        timer = config.timer or HierarchicalTimer()
        translation = Translation(model, solver)
        timer.start("optimize")
        result = optimize(solver, [j for j, variable in enumerate(translation.variables) if variable.is_integer()])
        timer.stop("optimize")

        results = self._results(model, translation, solver, result)
        results.solver_config, results.timing_info.timer = config, timer
        results.timing_info.start_timestamp, results.timing_info.wall_time = started, time.perf_counter() - clock
        is_optimal = results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied
        if config.raise_exception_on_nonoptimal_result and not is_optimal:
            raise util.NoOptimalSolutionError
        if config.load_solutions:
            if solution_value(result) is None:
                raise util.NoFeasibleSolutionError
            results.solution_loader.load_solution()
        return results

    def _results(self, model: Any, translation: Translation, solver: Solver, result: Result | SearchResult) -> Any:
        results = Results()
        results.solver_name, results.solver_version = self.name, self.version()
        condition = _CONDITIONS.get(result.stop_reason or result.status, TerminationCondition.interrupted)
        results.termination_condition = condition
        for name, value in (("incumbent_objective", solution_value(result)), ("objective_bound", result.bound)):
            results.get(name).set_domain(Fraction)  # Pyomo would round it.
            results[name] = value if translation.has_objective else None
        if solution_value(result) is not None:
            is_optimal = result.status == Status.OPTIMAL
            results.solution_status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
            results.solution_loader = _Loader(model, translation, solver, result)
        else:
            results.solution_loader = NoSolutionSolutionLoader(model, f"the solve ended as {result.status}")
        return results


SolverFactory.register("oraclelp", doc="Exact linear and integer programming")(OracleLP)
