"""The Python example solves through ctypes, and what it declares is what the header does."""

import ctypes
import shutil
import sys
from fractions import Fraction
from pathlib import Path
from types import FrameType
from typing import Any

import c_header
import first_oracle
import pytest
from first_oracle import Error, Row, maximize
from outside import ANSWER, ROOT, complaint, python_programs, run
from write_bindings import HEADER

EXAMPLE = ROOT / "bindings/python/first_oracle.py"
API = c_header.parse(HEADER.read_text())


@pytest.fixture(autouse=True)
def installed(prefix: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("ORACLELP_LIBRARY", str(prefix / "lib/liboraclelp.so"))


def test_the_example_finds_the_library_and_the_exact_optimum(prefix: Path, tmp_path: Path) -> None:
    env = {"ORACLELP_LIBRARY": "", "LD_LIBRARY_PATH": prefix / "lib"}
    assert run(sys.executable, EXAMPLE, cwd=tmp_path, env=env) == ANSWER


def test_the_program_of_the_docs_prints_what_they_say(tmp_path: Path) -> None:
    shutil.copy(EXAMPLE, tmp_path)
    ((program, output),) = (pair for pair in python_programs("python.md") if "first_oracle" in pair[0])
    assert run(sys.executable, "-c", program, cwd=tmp_path) == output


def test_long_fractions_and_floats_are_exact() -> None:
    side = Fraction(10**80, 3**100 + 1)
    result = maximize([0.1], lambda x: [({0: 7}, side)] if 7 * x[0] > side else [])
    assert result == ("optimal", Fraction(3602879701896397, 2**55) * side / 7, [side / 7])


def test_an_outcome_is_no_error() -> None:
    assert maximize([1], lambda x: [({0: 1}, -1)]).status == "infeasible"


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_of_the_oracle_reaches_the_caller(kind: type[BaseException]) -> None:
    def oracle(x: list[Fraction]) -> list[Row]:
        raise kind("mine")

    with pytest.raises(kind, match="mine"):
        maximize([1], oracle)


def test_a_ctrl_c_on_entry_to_the_callback_reaches_the_caller() -> None:
    def interrupt(frame: FrameType, event: str, argument: object) -> None:
        if frame.f_code.co_name == "separate":
            raise KeyboardInterrupt

    sys.setprofile(interrupt)
    try:
        with pytest.raises(KeyboardInterrupt):
            maximize([1, 2], first_oracle.tangents)
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize(("column", "message"), [(5, "5"), (2**32, "out of range")])
def test_a_row_on_a_missing_column_is_an_error(column: int, message: str) -> None:
    with pytest.raises(Error, match=message):
        maximize([1], lambda x: [({column: 1}, -1)])


def test_an_older_or_missing_library_is_reported(older_library: Path, tmp_path: Path) -> None:
    assert "9, older than" in complaint(sys.executable, EXAMPLE, cwd=tmp_path, env={"ORACLELP_LIBRARY": older_library})
    message = complaint(sys.executable, EXAMPLE, cwd=tmp_path, env={"ORACLELP_LIBRARY": tmp_path / "absent.so"})
    assert "absent.so" in message and "set ORACLELP_LIBRARY" in message


def in_ctypes(type: c_header.Type) -> object:
    if type.base in API.callbacks:
        callback = API.callbacks[type.base]
        types: list[Any] = [in_ctypes(callback.result), *(in_ctypes(p.type) for p in callback.parameters)]
        return ctypes.CFUNCTYPE(*types)
    if type.base in (*API.handles, "void", "char"):
        return (ctypes.c_char_p if type.base == "char" else ctypes.c_void_p) if type.pointers else None
    base = first_oracle.Numbers if type.base == "olp_numbers" else getattr(ctypes, f"c_{type.base.removesuffix('_t')}")
    return ctypes.POINTER(base) if type.pointers else base


def test_the_declarations_are_those_of_the_header() -> None:
    for name, declared in first_oracle.SIGNATURES.items():
        function = API.functions[name]
        assert declared == (in_ctypes(function.result), [in_ctypes(p.type) for p in function.parameters]), name
    assert list(first_oracle.Numbers._fields_) == [(f.name, in_ctypes(f.type)) for f in API.structs["olp_numbers"]]
    constants = {name: value for name, value in vars(first_oracle).items() if name.startswith("OLP_")}
    assert constants.pop("OLP_VERSION_NUMBER") <= API.constants["OLP_VERSION_NUMBER"]
    assert constants == {name: API.constants[name] for name in constants}
