"""What the engine needs from Numba: typed kernels, mutable structs and growing lists.

Importing this does not import Numba. That happens when the first kernel is compiled or loaded.
"""

from .arrays import Bytes, Floats, Int32s, Int64s
from .kernel import compile_entries, entry, is_cached, kernel
from .struct import Struct

__all__ = ["Bytes", "Floats", "Int32s", "Int64s", "Struct", "compile_entries", "entry", "is_cached", "kernel"]
