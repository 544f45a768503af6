"""The Julia package parses, agrees with the header, and passes its own tests."""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import c_header
import pytest
import tree_sitter_julia
from outside import ANSWER, ROOT, blocks, run
from tree_sitter import Language, Node, Parser
from write_bindings import HEADER

PACKAGE = ROOT / "bindings/julia"
SOURCES = {str(path.relative_to(PACKAGE)): path.read_text() for path in sorted(PACKAGE.rglob("*.jl"))}
SOURCES["julia.md"], SOURCES["julia.md on integers"], SOURCES["julia.md on JuMP"] = blocks("julia.md", "julia")
JULIA = shutil.which("julia") or shutil.which(ROOT / "build/julia/bin/julia")
API = c_header.parse(HEADER.read_text())
C_NAMES = {"Int32": "int32_t", "Int64": "int64_t", "UInt64": "uint64_t", "Float64": "double", "UInt8": "char"}


def parse(source: str) -> Node:
    return Parser(Language(tree_sitter_julia.language())).parse(source.encode()).root_node


def nodes(node: Node, kind: str) -> Iterator[Node]:
    if node.type == kind:
        yield node
    for child in node.children:
        yield from nodes(child, kind)


def text(node: Node) -> str:
    return (node.text or b"").decode()


def in_c(julia: str) -> str:
    """A Julia type as C spells it, without const."""
    if match := re.fullmatch(r"Ptr\{(.*)\}", julia):
        return in_c(match[1]) + "*"
    return (C_NAMES | {"Cvoid": "void", "Cstring": "char*"}).get(julia, julia.removeprefix("C."))


def plain(type: c_header.Type) -> str:
    return "void*" if type.base in API.callbacks else type.base + "*" * type.pointers


def signature(function: c_header.Function) -> list[str]:
    return [plain(type) for type in (function.result, *(parameter.type for parameter in function.parameters))]


@pytest.mark.parametrize("name", SOURCES)
def test_a_file_parses(name: str) -> None:
    assert not parse(SOURCES[name]).has_error
    assert parse(SOURCES[name] + "\nfunction (").has_error


def test_each_ccall_has_the_signature_of_the_header() -> None:
    found = {}
    for definition in nodes(parse(SOURCES["src/C.jl"]), "function_definition"):
        head, call = nodes(definition, "call_expression")
        name, parameters = head.named_children
        callee, arguments = call.named_children
        assert text(callee) == f"liboraclelp.{text(name)}"
        passed = [argument.named_children for argument in arguments.named_children]
        assert [text(value) for value, _ in passed] == [text(parameter) for parameter in parameters.named_children]
        assert call.parent
        found[text(name)] = [in_c(text(type)) for type in (call.parent.named_children[1], *(t for _, t in passed))]
    assert found == {name: signature(function) for name, function in API.functions.items()}


@pytest.mark.parametrize("kind", ["oracle", "pricer", "entries", "search_node", "solution", "search_progress"])
def test_a_callback_has_the_signature_of_the_header(kind: str) -> None:
    ((result, parameters),) = re.findall(rf"@cfunction\(call_{kind}, (\w+), \((.*)\)\)", "".join(SOURCES.values()))
    assert [in_c(type) for type in (result, *parameters.split(", "))] == signature(API.callbacks[f"olp_{kind}_fn"])


def test_the_thin_layer_uses_names_and_argument_counts_of_the_header() -> None:
    layer = "\n".join(source for name, source in SOURCES.items() if name != "src/C.jl")
    used = {text(node) for node in nodes(parse(layer), "field_expression") if text(node).lower().startswith("c.olp_")}
    assert used - {f"C.{name}" for name in (*API.constants, *API.functions, *API.handles, *API.structs)} == set()
    calls = [(text(call.children[0])[2:], call) for call in nodes(parse(layer), "call_expression")]
    counts = [(name, call.children[1].named_child_count) for name, call in calls if name in API.functions]
    assert len(counts) > 25
    assert counts == [(name, len(API.functions[name].parameters)) for name, _ in counts]


@pytest.mark.skipif(not JULIA, reason="julia is not installed")
def test_the_package_passes_its_own_tests(prefix: Path, tmp_path: Path) -> None:
    package = prefix / "share/oraclelp/julia"
    julia = (JULIA, "--startup-file=no", "--optimize=0", f"--project={package}")
    env = {"ORACLELP_LIBRARY": prefix / "lib/liboraclelp.so", "JULIA_DEPOT_PATH": f"{tmp_path}/depot:"}
    run(*julia, "--threads=2", package / "test/runtests.jl", cwd=tmp_path, env=env)
    assert run(*julia, package / "examples/first_oracle.jl", cwd=tmp_path, env=env) == ANSWER
    programs = SOURCES["julia.md"] + SOURCES["julia.md on integers"]
    assert run(*julia, "-e", programs, cwd=tmp_path, env=env) == "".join(blocks("julia.md", "text")[:2])
