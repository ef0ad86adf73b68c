"""Where the kernel cache is. This module does not import Numba."""

import os
import tempfile
from pathlib import Path

import platformdirs

TRANSLATIONS = "plain-python"
"""The folder in the cache for kernels as plain Python. All others hold machine code."""


def cache_root() -> Path:
    """Return `LIVECUT_CACHE_DIR`, else `NUMBA_CACHE_DIR`, else the user's cache folder."""
    if chosen := os.environ.get("LIVECUT_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen)
    return platformdirs.user_cache_path("livecut", appauthor=False)


def is_cache_empty() -> bool:
    """Return whether the cache is missing or holds no machine code."""
    try:
        return set(os.listdir(cache_root())) <= {TRANSLATIONS}
    except OSError:
        return True


def is_cache_writable() -> bool:
    """Create the cache's folder if it is missing, and return whether files can be saved in it."""
    try:
        cache_root().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache_root()).close()
    except OSError:
        return False
    return True
