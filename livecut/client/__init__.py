"""The HTTP interface, method by method. `livecut.connect` is built on it.

Replies are the server's own, as dictionaries. Numbers stay exact: a reply's decimals are `Decimal`s.
"""

from typing import TypeAlias

from livecut.client.changes import apply_change
from livecut.client.errors import ClientError, ProblemError
from livecut.client.graph import Client, list_graphs
from livecut.client.replies import ChangeDict, ClusteringDict, Reply, WriteDict

Change: TypeAlias = ChangeDict
Clustering: TypeAlias = ClusteringDict
Write: TypeAlias = WriteDict

__all__ = [
    "Change",
    "Client",
    "ClientError",
    "Clustering",
    "ProblemError",
    "Reply",
    "Write",
    "apply_change",
    "list_graphs",
]
