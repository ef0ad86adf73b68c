"""How many edges a graph will have after batches that are not committed yet."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..graph.graph import Graph, find_edge, weight_between
from ..graph.named import NamedGraph
from ..jit import Int64s, entry
from ..jit.lists import NONE
from ..model.table import EdgeTable
from .batch import Batch, Pair


def edges_after(named: NamedGraph, batches: Sequence[Batch]) -> int:
    """The number of edges after these batches. A batch with a table must be the only one."""
    count = named.graph.edge_count
    if batches and batches[-1].table is not None:
        return count + _new_edges(named, batches[-1].table)
    changes: Counter[Pair] = Counter()
    for batch in batches:
        changes.update(batch.changes)
    for pair, change in changes.items():
        u, v = map(named.index.get, pair)
        weight = 0 if u is None or v is None else weight_between(named.graph, u, v)
        count += (weight + change > 0) - (weight > 0)
    return count


def _new_edges(named: NamedGraph, table: EdgeTable) -> int:
    unused = len(named.names)
    numbers = np.array([named.index.get(name, unused + i) for i, name in enumerate(table.names)], np.int64)
    rows = (table.weights > 0) & (table.us != table.vs)
    us = numbers[table.us[rows]]
    vs = numbers[table.vs[rows]]
    return _count_absent(named.graph, np.sort(np.minimum(us, vs) << 32 | np.maximum(us, vs)))


@entry
def _count_absent(graph: Graph, pairs: Int64s) -> int:
    """How many different pairs are no edge of the graph. They are sorted, and each is `u << 32 | v`."""
    count = 0
    for i in range(len(pairs)):
        if i == 0 or pairs[i] != pairs[i - 1]:
            count += int(find_edge(graph, pairs[i] >> 32, pairs[i] & 0xFFFFFFFF) == NONE)
    return count
