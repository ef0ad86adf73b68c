"""How many edges a graph will have after batches that are not committed yet."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..graph.graph import weight_between
from ..graph.named import Integers, NamedGraph
from ..jit import Int64s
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
    added = np.unique(_keys(numbers[table.us[rows]], numbers[table.vs[rows]]))
    head = named.graph.head
    edges = named.edges()
    return len(added) - int(np.isin(added, _keys(head[2 * edges], head[2 * edges + 1])).sum())


def _keys(us: Integers, vs: Integers) -> Int64s:
    return np.minimum(us, vs).astype(np.int64) << 32 | np.maximum(us, vs)
