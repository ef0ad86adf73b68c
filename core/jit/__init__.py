"""What the engine needs from Numba: typed kernels, mutable structs and growing lists."""

from .arrays import Bytes, Int32s, Int64s
from .kernel import compile_entries, entry, is_cached, kernel
from .struct import Struct

__all__ = ["Bytes", "Int32s", "Int64s", "Struct", "compile_entries", "entry", "is_cached", "kernel"]
