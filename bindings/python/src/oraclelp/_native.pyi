# maturin writes this module: the library, and cffi's form of oraclelp.h.
from typing import Any

ffi: Any
lib: Any
