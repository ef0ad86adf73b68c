"""Clusters and minimum cuts of changing graphs, each with a proof.

    >>> import livecut
    >>> found = livecut.cluster([(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)])
    >>> found.clusters
    [{1, 2, 3}, {4, 5, 6}]

`cluster` and `min_cut` answer once. `Graph` keeps its answers current under updates, and `connect` gives the
same for a graph on a server. Importing this package loads neither NumPy nor Numba.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from livecut.client.errors import ClientError
    from livecut.engine import CertificateError, LiveCutError
    from livecut.local import Graph
    from livecut.one_call import cluster, min_cut
    from livecut.remote import RemoteGraph, connect
    from livecut.results import ChangeResult, ClusteringResult, CutResult, RankedCutResult, WriteResult

__version__ = "0.1.0"

__all__ = [
    "CertificateError",
    "ChangeResult",
    "ClientError",
    "ClusteringResult",
    "CutResult",
    "Graph",
    "LiveCutError",
    "RankedCutResult",
    "RemoteGraph",
    "WriteResult",
    "cluster",
    "connect",
    "min_cut",
]

_MODULES = {
    "client.errors": ["ClientError"],
    "engine": ["CertificateError", "LiveCutError"],
    "local": ["Graph"],
    "one_call": ["cluster", "min_cut"],
    "remote": ["RemoteGraph", "connect"],
    "results": ["ChangeResult", "ClusteringResult", "CutResult", "RankedCutResult", "WriteResult"],
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(importlib.import_module(f"livecut.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
