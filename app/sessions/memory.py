"""How much memory graphs take, by estimate, and how much they may."""

import os
from contextlib import suppress
from pathlib import Path

from app.runtime.settings import MIB, Settings
from app.sessions.loaded_graph import LoadedGraph, Reply

# Measured by benchmarks/replicas.py.
_PER_GRAPH = 100_000
_PER_LEVEL = 50_000
_PER_VERTEX = 300
_PER_EDGE = 100
_PER_LEVEL_VERTEX = 150
_PER_LEVEL_EDGE = 60
_PER_WINDOW_EDGE = 250
_PER_PENDING_EXPIRY = 150
_PER_FEED_VERSION = 1000
_LARGEST_FEED = 32 * MIB

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_UNKNOWN_MACHINE = 8192 * MIB


def estimated_bytes(loaded: LoadedGraph) -> int:
    """Estimate the memory of a graph and its feed. No count predicts the proofs, so they are measured."""
    feed = min((loaded.feed.version - loaded.feed.oldest) * _PER_FEED_VERSION, _LARGEST_FEED)
    return graph_bytes(loaded.description) + loaded.proof_bytes + feed


def graph_bytes(description: Reply) -> int:
    """Estimate the memory of the graph that has this description."""
    vertices = description["vertices"]
    edges = description["edges"]
    levels = len(description["alphas"])
    level = _PER_LEVEL + vertices * _PER_LEVEL_VERTEX + edges * _PER_LEVEL_EDGE
    window = edges * _PER_WINDOW_EDGE if description["window"] else 0
    window += description["pending_expiries"] * _PER_PENDING_EXPIRY
    return _PER_GRAPH + vertices * _PER_VERTEX + edges * _PER_EDGE + levels * level + window


def budget_bytes(settings: Settings) -> int:
    """Return the memory budget: the one that is set, or else half of the machine's or container's memory."""
    if settings.memory_budget_mib is not None:
        return settings.memory_budget_mib * MIB
    sizes = []
    with suppress(AttributeError, ValueError, OSError):
        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            sizes.append(int(Path(path).read_text()))
    return min(sizes, default=_UNKNOWN_MACHINE) // 2
