"""Writes the header as the Fortran module oraclelp_c."""

import textwrap

from c_header import Function, Header, HeaderError, Type, Variable

WIDTH = 120
TYPES = {
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "uint64_t": "integer(c_int64_t)",
    "double": "real(c_double)",
    "char": "character(kind=c_char)",
}
# C does not tell an output array from one output. An array comes after its capacity, but for these.
OUTPUT_ARRAYS = {
    "olp_rational_to_limbs": ("denominator",),
    "olp_add_pool_rows": ("ids",),
    "olp_strong_branch": ("down", "up"),
    "olp_strong_branch_within": ("down", "up"),
    "olp_entries_rows": ("kinds", "indices"),
    "olp_get_column_tags": ("tags", "has_tags"),
    "olp_search_column_tags": ("tags", "has_tags"),
    "olp_search_node_column_tags": ("tags", "has_tags"),
    "olp_query_tags": ("tags", "has_tags"),
}
HEAD = """\
! The C API of oraclelp, as oraclelp.h describes it. Generated from that header by `make bindings`. Do not edit.
! A handle is a c_ptr. Any other pointer is an optional argument, and is NULL when it is left out.
module oraclelp_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int32_t, c_int64_t, c_ptr
  implicit none
"""


def is_array(function: Function, place: int) -> bool:
    """Whether a pointer to numbers or characters points to several."""
    parameter = function.parameters[place]
    after_capacity = place > 0 and function.parameters[place - 1].name.endswith("capacity")
    return parameter.type.is_const or after_capacity or parameter.name in OUTPUT_ARRAYS.get(function.name, ())


def by_value(type: Type) -> str:
    return "type(c_ptr)" if type.pointers else TYPES[type.base]


def dummy(header: Header, function: Function, place: int) -> str:
    name, type = function.parameters[place].name, function.parameters[place].type
    # A call that fails leaves its outputs as they were, which intent(out) would not promise.
    intent = "intent(in)" if type.is_const else "intent(inout)"
    optional = "" if function.name in header.callbacks else ", optional"
    is_opaque = type.base == "void" or type.base in header.handles
    if type.base in header.callbacks and type.pointers == 0:
        return f"procedure({type.base}), optional :: {name}"
    if (type.base in TYPES and type.pointers == 0) or (is_opaque and type.pointers == 1):
        return f"{by_value(type)}, value :: {name}"
    if type.base in header.handles and type.pointers == 2:
        return f"type(c_ptr), {intent}{optional} :: {name}"
    if type.base in header.structs and type.pointers == 1:
        return f"type({type.base}), {intent}{optional} :: {name}"
    if type.base in TYPES and type.pointers == 1:
        return f"{TYPES[type.base]}, {intent}{optional} :: {name}{'(*)' if is_array(function, place) else ''}"
    raise HeaderError(f"cannot bind `{type} {name}` of {function.name} in Fortran")


def interface(header: Header, function: Function) -> list[str]:
    kind = "subroutine" if str(function.result) == "void" else "function"
    opening = f"{kind} {function.name}({', '.join(p.name for p in function.parameters)}) bind(c)"
    lines = " &\n".join(textwrap.wrap(opening, WIDTH - 6, subsequent_indent="    ")).split("\n")
    lines.append("  import")
    lines += [f"  {dummy(header, function, place)}" for place in range(len(function.parameters))]
    if kind == "function":
        lines.append(f"  {by_value(function.result)} :: {function.name}")
    return [f"    {line}" for line in (*lines, f"end {kind}")]


def derived_type(name: str, fields: tuple[Variable, ...]) -> list[str]:
    return [f"  type, bind(c) :: {name}", *(f"    {by_value(f.type)} :: {f.name}" for f in fields), "  end type"]


def render(header: Header) -> str:
    parts = [[f"  integer(c_int32_t), parameter :: {name} = {value}" for name, value in header.constants.items()]]
    parts += [derived_type(name, fields) for name, fields in header.structs.items()]
    for block, functions in (("abstract interface", header.callbacks), ("interface", header.functions)):
        bodies = "\n\n".join("\n".join(interface(header, function)) for function in functions.values())
        parts.append([f"  {block}", bodies, "  end interface"])
    return HEAD + "".join("\n" + "\n".join(part) + "\n" for part in parts) + "end module\n"
