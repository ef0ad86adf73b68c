"""Graph files, in and out, under their released name. The code is in `core.formats`."""

from typing import Any

from core import formats

__all__ = formats.__all__


def __getattr__(name: str) -> Any:
    """Pass each name on when it is first used, so that importing this loads neither NumPy nor Numba."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(formats, name)
