"""The package reaches every function of the C API, and names every constant that the library can give it."""

import inspect
import re
import sys
from pathlib import Path
from typing import Any

import c_header
import oraclelp
import pytest
import test_package_api
import test_package_search
from oraclelp import _native
from write_bindings import HEADER

API = c_header.parse(HEADER.read_text())
LEFT_OUT = {
    "Fraction and int do this": """
        rational_set rational_set_int64 rational_set_double rational_is_integer rational_compare rational_add
        rational_sub rational_mul rational_div rational_neg rational_abs rational_floor rational_ceil
        rational_numerator rational_denominator rational_mul_int64 rational_add_product rational_sub_product
        rational_add_product_int64""",
    "a vector or a query is read whole, into a list": """
        vector_get vector_indices vector_doubles query_value query_numerator search_doubles""",
    "options go as text": "set_option_int64 set_option_double search_set_option_int64 search_set_option_double",
    "a search has the oracles of its solver": """
        search_set_exact_oracle search_set_float_oracle search_set_exact_pricer search_set_float_pricer
        search_set_entries""",
    "an oracle gives its rows or columns by returning them": "cuts_count offer_count",
    "a clone loses its oracles in silence, and a fork does not": "solver_clone system_clone",
    "the package brings its own library, and reads its version on import": "version version_text",
    "a result is a copy, and cannot go stale": "get_revision",
}


class Recorder:
    """Stands in for the library, and notes each function that is called."""

    def __init__(self, library: Any) -> None:
        self.library, self.called = library, set[str]()

    def __getattr__(self, name: str) -> Any:
        def call(*arguments: object) -> Any:
            self.called.add(name)
            return getattr(self.library, name)(*arguments)

        return call if name in API.functions else getattr(self.library, name)


def test_every_function_is_called_or_has_a_reason(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    recorder = Recorder(_native.lib)
    for name, module in list(sys.modules.items()):
        if name.startswith("oraclelp.") and hasattr(module, "lib"):
            monkeypatch.setattr(module, "lib", recorder)
    for cached in (oraclelp._settings._option_names, oraclelp._settings._statistic_names):
        cached.cache_clear()
    for name, test in [*vars(test_package_api).items(), *vars(test_package_search).items()]:
        if name.startswith("test_"):
            test(*[tmp_path][: len(inspect.signature(test).parameters)])
    left_out = {f"olp_{name}" for names in LEFT_OUT.values() for name in names.split()}
    # These serve failures, which those tests do not all have.
    source = "".join(path.read_text() for path in Path(oraclelp.__file__).parent.glob("*.py"))
    on_failure = set(re.findall(r"lib\.(olp_\w+_error|olp_\w+_fail|olp_code_name)\b", source))
    unreached = API.functions.keys() - recorder.called - on_failure
    assert unreached == left_out, " ".join(sorted(unreached ^ left_out))


@pytest.mark.parametrize(
    ("prefix", "kind"),
    [
        ("OLP_STATUS_", oraclelp.Status),
        ("OLP_REASON_", oraclelp.StopReason),
        ("OLP_OUTCOME_", oraclelp.Outcome),
        ("OLP_BRANCH_", oraclelp.BranchOutcome),
    ],
)
def test_an_enumeration_has_the_constants_of_the_header(prefix: str, kind: Any) -> None:
    names = {name.removeprefix(prefix).lower() for name in API.constants if name.startswith(prefix)}
    assert {member.value for member in kind} == names - {"none"}
