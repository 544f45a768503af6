"""The installed Fortran modules agree with the header, and programs on them solve."""

import re
from pathlib import Path

import c_header
import pytest
from outside import ANSWER, ROOT, STRICT, blocks, complaint, launch, run
from write_bindings import HEADER

GFORTRAN = ("gfortran", "-std=f2018", *STRICT, "-fcheck=all")
EXAMPLE = ROOT / "bindings/fortran/first_oracle.f90"


@pytest.fixture(scope="module")
def folder(prefix: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A folder with the compiled modules."""
    folder, sources = tmp_path_factory.mktemp("fortran"), prefix / "share/oraclelp/fortran"
    run(*GFORTRAN, "-c", sources / "oraclelp_c.f90", sources / "oraclelp.f90", cwd=folder)
    return folder


def build(source: Path, folder: Path, prefix: Path) -> Path:
    library = (f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-loraclelp")
    run(*GFORTRAN, source, "oraclelp.o", *library, "-o", source.stem, cwd=folder)
    return folder / source.stem


def test_an_oracle_in_fortran_gives_the_exact_optimum(folder: Path, prefix: Path) -> None:
    assert run(build(EXAMPLE, folder, prefix), cwd=folder) == ANSWER


def test_strings_arrays_and_callbacks_cross_the_boundary(folder: Path, prefix: Path) -> None:
    assert run(build(ROOT / "tests/bindings/layer.f90", folder, prefix), cwd=folder) == "all hold\n"


def test_a_pricer_and_the_callback_for_entries_colour_a_pentagon(folder: Path, prefix: Path) -> None:
    assert run(build(ROOT / "tests/bindings/pricing.f90", folder, prefix), cwd=folder) == "5/2 10 5\n"


def test_a_search_takes_callbacks_threads_and_subtrees(folder: Path, prefix: Path) -> None:
    assert run(build(ROOT / "tests/bindings/search.f90", folder, prefix), cwd=folder) == "48\n48\n48\n"


def test_the_integer_program_of_the_docs_prints_what_they_say(folder: Path, prefix: Path) -> None:
    (_, program), (_, output) = blocks("fortran.md", "fortran"), blocks("fortran.md", "text")
    (folder / "knapsack.f90").write_text(program)
    assert run(build(folder / "knapsack.f90", folder, prefix), cwd=folder) == output


def test_an_older_library_is_reported(folder: Path, prefix: Path, older_library: Path) -> None:
    old = {"LD_PRELOAD": older_library}
    message = complaint(build(EXAMPLE, folder, prefix), cwd=folder, env=old)
    assert "version 0.0.9, older than its Fortran module" in message
    lines = ["use oraclelp", "integer(c_int32_t) :: stat", "type(c_ptr) :: lp", "lp = olp_solver_new(stat)"]
    (folder / "asks.f90").write_text("\n".join([*lines, "print *, stat, c_associated(lp)", "end"]))
    assert run(build(folder / "asks.f90", folder, prefix), cwd=folder, env=old).split() == ["-13", "F"]


def test_refused_memory_is_a_code_or_a_message(folder: Path, prefix: Path) -> None:
    program = build(ROOT / "tests/bindings/memory.f90", folder, prefix)
    done = launch("sh", "-c", 'ulimit -v 100000 && exec "$0"', program, cwd=folder)
    assert (done.returncode, done.stdout) == (1, "all hold\n"), done.stderr
    assert "oraclelp: out of memory" in done.stderr


def test_olp_check_stops_with_the_message_of_the_solver(folder: Path, prefix: Path) -> None:
    lines = ["use oraclelp", "type(c_ptr) :: lp", "lp = olp_solver_new()", "call olp_check(lp, olp_set_sense(lp, 777))"]
    (folder / "stops.f90").write_text("\n".join([*lines, "end"]))
    assert re.match("oraclelp: bad argument: .*777", complaint(build(folder / "stops.f90", folder, prefix), cwd=folder))


@pytest.mark.parametrize("argument", ["[1, 2]", "held + 1", "held(1:4:2)", "plain"])
def test_the_compiler_refuses_a_view_that_could_dangle(folder: Path, argument: str) -> None:
    def compiles(viewed: str) -> bool:
        lines = ["use oraclelp", "integer, target :: held(4)", "integer :: plain(4)", "type(olp_numbers) :: view"]
        (folder / "view.f90").write_text("\n".join([*lines, f"view = olp_view({viewed})", "end"]))
        return launch("gfortran", "-fsyntax-only", "view.f90", cwd=folder).returncode == 0

    assert compiles("held(2:3)")
    assert not compiles(argument)


def test_the_compiler_reads_each_interface_as_the_header_declares_it(tmp_path: Path) -> None:
    # gfortran cannot print a procedure argument, and prints a c_ptr as `void *` whether or not it has VALUE.
    source = (ROOT / "bindings/fortran/oraclelp_c.f90").read_text()
    # So the first stands in as a c_ptr, and a c_ptr by reference as a float, which the API has no other use for.
    source = re.sub(r"procedure\(\w+\), optional", "type(c_ptr), value", source)
    source = source.replace("only: c_char", "only: c_float, c_char")
    (tmp_path / "raw.f90").write_text(re.sub(r"type\(c_ptr\), intent", "real(c_float), intent", source))
    printed = run("gfortran", "-fc-prototypes", "-fsyntax-only", "raw.f90", cwd=tmp_path)
    api = c_header.parse(HEADER.read_text())

    def spelled(type: c_header.Type, name: str) -> str:
        if type.pointers == 2:
            return f"float *{name}"
        if type.base in (*api.handles, *api.callbacks) or (type.pointers and name.startswith("olp_")):
            return f"void *{name}"
        base = {"int32_t": "int", "int64_t": "long", "uint64_t": "long"}.get(type.base, type.base)
        return f"{'const ' * type.is_const}{base} {'*' * type.pointers}{name}"

    assert set(re.findall(r"^.*\);$", printed, re.M)) == {
        f"{spelled(function.result, name)} ({', '.join(spelled(p.type, p.name) for p in function.parameters)});"
        for name, function in (api.functions | api.callbacks).items()
    }


def test_the_program_of_the_docs_builds_in_both_ways(prefix: Path, tmp_path: Path) -> None:
    program, output, commands, lines = (blocks("fortran.md", kind)[0] for kind in ("fortran", "text", "sh", "cmake"))
    (tmp_path / "app.f90").write_text(program)
    (tmp_path / "CMakeLists.txt").write_text(lines)
    run("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    assert run("build/app", cwd=tmp_path) == output
    run("sh", "-ec", commands, cwd=tmp_path, env={"PKG_CONFIG_PATH": prefix / "lib/pkgconfig"})
    assert run("./app", cwd=tmp_path, env={"LD_LIBRARY_PATH": prefix / "lib"}) == output
