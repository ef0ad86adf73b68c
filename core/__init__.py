"""The livecut engine: proven clusters, by two methods, and all minimum cuts of a changing graph."""

from typing import TYPE_CHECKING, Any

from .errors import LiveCutError

if TYPE_CHECKING:
    from .live_graph import LiveGraph

__all__ = ["LiveCutError", "LiveGraph"]


def __getattr__(name: str) -> Any:
    """Import the engine on first use: the checker and the commands' `--help` need no Numba."""
    if name == "LiveGraph":
        from .live_graph import LiveGraph

        return LiveGraph
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
