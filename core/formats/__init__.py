"""Graph files, in and out. Importing this is quick: NumPy and Numba load when a reader or writer is named."""

import importlib
from typing import TYPE_CHECKING, Any

from .errors import FormatError
from .options import MEDIA_TYPES, CactusFormat, Format, GraphFormat, ReadOptions, as_flags

if TYPE_CHECKING:
    from .read import read_graph
    from .result import ReadResult
    from .write import write_cactus, write_graph, write_vertices

__all__ = [
    "MEDIA_TYPES",
    "CactusFormat",
    "Format",
    "FormatError",
    "GraphFormat",
    "ReadOptions",
    "ReadResult",
    "as_flags",
    "read_graph",
    "write_cactus",
    "write_graph",
    "write_vertices",
]

_LAZY = {"ReadResult": "result", "read_graph": "read"}
_LAZY |= dict.fromkeys(["write_cactus", "write_graph", "write_vertices"], "write")


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_LAZY[name]}"), name)
