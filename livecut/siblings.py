"""Finds the packages `app` and `core` that were installed beside this one, whatever else has their names."""

import importlib.util
import sys
from pathlib import Path

_ROOT = Path(__file__).parents[1]


def is_ours(name: str) -> bool:
    """Return whether `import name` gives the package beside this one. Nothing is imported to find out."""
    try:
        spec = importlib.util.find_spec(name)
    except ValueError:  # a module of that name was made by hand
        return False
    origin = spec.origin if spec else None
    return origin is not None and Path(origin).resolve() == (_ROOT / name / "__init__.py").resolve()


def load(name: str, as_name: str) -> None:
    """Import the package `name` from beside this one, as the top-level package `as_name`."""
    spec = importlib.util.spec_from_file_location(as_name, _ROOT / name / "__init__.py")
    if spec is None or spec.loader is None:
        raise ImportError(f"livecut is installed without its package {name}")
    sys.modules[as_name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[as_name])
