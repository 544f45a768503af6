"""`oraclelp solve --integer --scheduler ADDRESS`, with the flags, the output and the exit status of the program."""

import argparse
import gzip
import json
import os
import re
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from ._enums import Status
from ._errors import Error, InternalError, InvalidValueError
from ._rationals import to_decimal, to_text
from ._search import Search
from ._search_result import SearchResult
from ._solver import Solver, loads, read
from ._steering import SearchProgress

STOPPED, BAD_INPUT, INTERNAL_FAULT = 1, 2, 3
_DIGITS = 15
_MAIN_STATISTICS = "iterations", "oracle_calls", "solver_seconds", "oracle_seconds"
_OPTIONS = "method", "time_limit", "iteration_limit", "memory_limit", "threads", "node_limit", "gap_limit"
_READING = "format", "negative_upper", "objective_rhs", "max_bytes"
_OUTPUTS = "solution", "certificate", "checkpoint"
_SWITCHES = "integer", "no_early_finish", "no_conventional_infinity", "json", "statistics", "log"

Fields = dict[str, Any]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InvalidValueError(message)


def _parsed(words: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("model")
    parser.add_argument("--quiet", "-q", action="store_true")
    parser.add_argument("--set", action="append", default=[])
    for name in ("scheduler", "cutoff", "basis", "resume", *_OPTIONS, *_READING, *_OUTPUTS):
        parser.add_argument(f"--{name.replace('_', '-')}", type=int if name == "max_bytes" else str)
    for name in _SWITCHES:
        parser.add_argument(f"--{name.replace('_', '-')}", action="store_true")
    # argparse would take a value such as -1/3 for a flag.
    rest = iter(words)
    arguments = parser.parse_args([f"{word}={next(rest, '')}" if word == "--cutoff" else word for word in rest])
    if not arguments.integer:
        raise InvalidValueError("--scheduler needs --integer, since only a search spreads over a cluster")
    return arguments


def _check_outputs(arguments: argparse.Namespace) -> None:
    taken, resumed = [Path(arguments.model).resolve()], arguments.resume and Path(arguments.resume).resolve()
    for kind in _OUTPUTS:
        if (name := getattr(arguments, kind)) is None:
            continue
        if name == "-" or (file := Path(name).resolve()).is_dir():
            raise InvalidValueError(f"{name}: an output needs the name of a file")
        if not file.parent.is_dir():
            raise InvalidValueError(f"{name}: its folder does not exist")
        if file in taken and (file.is_file() or not file.exists()):
            raise InvalidValueError(f"{name}: this output would replace the model or another output")
        if kind != "checkpoint" and file == resumed:
            raise InvalidValueError(f"{name}: this output would replace the checkpoint to resume from")
        taken.append(file)


def _solver(arguments: argparse.Namespace) -> Solver:
    reading: Any = {name: getattr(arguments, name) for name in _READING if getattr(arguments, name) is not None}
    reading["conventional_infinity"] = not arguments.no_conventional_infinity
    is_piped = arguments.model == "-"
    solver = loads(sys.stdin.buffer.read(), **reading) if is_piped else read(arguments.model, **reading)
    solver.set_option("early_finish", not arguments.no_early_finish)
    for name in _OPTIONS:
        if (value := getattr(arguments, name)) is not None:
            solver.set_option(name, value)
    for setting in arguments.set:
        if "=" not in setting:
            raise InvalidValueError(f"--set takes NAME=VALUE, not {json.dumps(setting)}")
        solver.set_option(*setting.split("=", 1))
    if arguments.certificate or arguments.checkpoint:
        solver.set_option("record_proof", True)
    solver.cutoff = arguments.cutoff
    if arguments.basis:
        solver.read_basis(arguments.basis)
    solver.set_log(_complain if arguments.log else None)
    return solver


def _complain(line: object) -> None:
    print("oraclelp:", re.sub("[\x00-\x1f\x7f-\x9f]", "?", str(line)), file=sys.stderr)


@contextmanager
def _watched(search: Search, is_shown: bool) -> Iterator[None]:
    """Shows a live line. The first Ctrl-C or SIGTERM ends the search with what is proven, and a second the process."""

    def stop(*_signal: object) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)
        search.interrupt()

    def show(progress: SearchProgress) -> None:
        line = f"{progress.seconds:.0f} s, {progress}"[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    search.set_progress(show if is_shown else None)
    try:
        yield
    finally:
        print("\r\x1b[K" * is_shown, end="", file=sys.stderr, flush=True)


def _outcome(result: SearchResult) -> Fields:
    fields: Fields = {"status": str(result.status)} | (
        {"reason": str(result.stop_reason)} if result.stop_reason else {}
    )
    values = {"objective": result.objective} if result.status == Status.OPTIMAL else {"bound": result.bound}
    values["best_point"] = result.best_value if result.status == Status.STOPPED else None
    for key, value in values.items():
        if value is not None:
            fields |= {key: to_text(value), f"{key}_decimal": to_decimal(value, _DIGITS)}
    if result.status == Status.STOPPED:
        fields["open_nodes"] = result.open_nodes
    return fields | {"total_nodes": result.nodes}


def _vectors(result: SearchResult, solver: Solver) -> Fields:
    names = [solver.get_column_name(column) or f"x{column}" for column in range(solver.column_count)]
    return {
        key: [{"name": name, "value": to_text(value)} for name, value in zip(names, vector, strict=True)]
        for key, vector in (("point", result.x), ("ray", result.ray))
        if vector is not None
    }


def _json(value: object) -> str:
    """Even the control characters that JSON lets stand are escaped."""
    text = json.dumps(value, indent=2, sort_keys=True, ensure_ascii=False)
    return re.sub("[\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", text)


def _text(fields: Fields, as_json: bool) -> str:
    if as_json:
        return _json(fields) + "\n"
    lines = []
    for key, value in fields.items():
        if not isinstance(value, list):
            lines.append(f"{key}: {value:.6f}\n" if key.endswith("_seconds") else f"{key}: {value}\n")
        for entry in value if isinstance(value, list) else ():
            is_plain = re.fullmatch(r"[^\W\d][\w.#()\[\]]*", entry["name"])
            lines.append(f"{key} {entry['name'] if is_plain else _json(entry['name'])} {entry['value']}\n")
    return "".join(lines)


def _write_solution(name: str, fields: Fields) -> None:
    """A plain file is replaced whole or not at all."""
    content = _text(fields, name.lower().removesuffix(".gz").endswith(".json")).encode()
    content, path = gzip.compress(content) if name.lower().endswith(".gz") else content, Path(name)
    if path.exists() and not path.is_file():
        path.write_bytes(content)
        return
    draft = (path := path.resolve()).with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InvalidValueError("--scheduler needs Dask, which the extra oraclelp[dask] brings") from None
    try:
        return Client(address)
    except (OSError, ValueError) as error:
        raise InvalidValueError(f"the scheduler at {address} cannot be reached: {error}") from None


def _solve(arguments: argparse.Namespace) -> int:
    told: list[str] = []

    def warn(message: object, *_place: object, **_details: object) -> None:
        told.append(str(message))
        if not arguments.quiet:
            _complain(f"warning: {message}")

    warnings.showwarning = warn
    _check_outputs(arguments)
    search = Search(solver := _solver(arguments))
    if arguments.resume:
        search.resume(arguments.resume)
        if arguments.certificate and not search.has_proof_steps:
            raise InvalidValueError(f"{arguments.resume} holds no steps of a proof for --certificate")
    search.set_checkpoint(arguments.checkpoint)
    is_shown = sys.stderr.isatty() and not arguments.quiet and not arguments.log
    with _client(arguments.scheduler) as client, _watched(search, is_shown):
        result = search.run(client)

    fields = _outcome(result) | {
        name: result.statistics[name] for name in (result.statistics if arguments.statistics else _MAIN_STATISTICS)
    }
    if arguments.json:
        fields |= _vectors(result, solver) | {"warnings": told}
    # The answer is printed first, so that a full disk does not lose it.
    print(_text(fields, arguments.json), end="", flush=True)
    if arguments.solution:
        _write_solution(arguments.solution, _outcome(result) | _vectors(result, solver))
    if arguments.certificate and (result.bound is not None or result.status == Status.INFEASIBLE):
        search.write_proof(arguments.certificate)
    elif arguments.certificate:
        cause = f"VIPR states bounds and infeasibility, and this {result.status} outcome has neither"
        _complain(f"warning: {arguments.certificate} is not written: {cause}")
    return STOPPED if result.status == Status.STOPPED else 0


def solve(words: Sequence[str]) -> int:
    """Gives the exit status."""
    try:
        arguments = _parsed(words)
        if not arguments.scheduler:
            raise InvalidValueError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
        return _solve(arguments)
    except (Error, OSError, MemoryError) as error:
        _complain(str(error) or "out of memory")
        return INTERNAL_FAULT if isinstance(error, InternalError) else BAD_INPUT
