"""A checked write, reduced to its net effect, and how that is made on the graph."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..graph.graph import begin_write, change_weight, change_weights
from ..graph.named import NamedGraph, chunks
from ..model.settings import Options
from ..model.table import EdgeTable
from ..model.values import Lineage
from .limit import Limit

Pair = tuple[str, str]
"""The ends of an edge, the smaller name first."""

Step = tuple[Any, ...]
"""A resolved event; see events.py."""

# Up to this many vertices or edges, a call for each is quicker than making arrays.
_FEW = 8


@dataclass(slots=True)
class Batch:
    """The first fields describe the graph after the write, and the others what the write does."""

    version: int
    vertex_count: int
    total_weight: int  # in units
    options: Options
    alphas: Lineage  # shared with earlier batches, so it is replaced and never changed
    limit: Limit
    window_mark: int  # where to roll the window back to, if the batch is given up

    steps: list[Step] = field(default_factory=list)
    present: dict[str, bool] = field(default_factory=dict)  # vertices added or removed
    changes: dict[Pair, int] = field(default_factory=dict)  # units of weight added
    degree_changes: dict[str, int] = field(default_factory=dict)
    table: EdgeTable | None = None
    alphas_changed: bool = False
    settles: bool = False  # whether steady clusters must become exact
    edge_events: int = 0  # expiries included
    applied: int = 0
    rounded: int = 0
    late: int = 0
    expired: int = 0
    warning: str | None = None


def _add_vertices(named: NamedGraph, names: list[str]) -> None:
    if len(names) > _FEW:
        named.add_vertices(names)
    else:
        for name in names:
            named.add_vertex(name)


def _add_table(named: NamedGraph, table: EdgeTable) -> None:
    numbers = np.empty(len(table.names), np.int32)
    for chunk in chunks(len(numbers)):
        names = table.names[chunk]
        named.add_vertices([name for name in names if name not in named.index])
        numbers[chunk] = [named.index[name] for name in names]
    change_weights(
        named.graph, numbers[table.us], numbers[table.vs], np.require(table.weights, np.int64, ["C", "W"])
    )


def edit_graph(named: NamedGraph, batch: Batch) -> None:
    """Make the batch's changes to vertices and edges, which leaves them in the graph's journal."""
    graph = named.graph
    index = named.index
    begin_write(graph)
    if batch.table is not None:
        _add_table(named, batch.table)
    if batch.present:
        _add_vertices(named, [name for name, there in batch.present.items() if there and name not in index])
    rows = [(index[u], index[v], change) for (u, v), change in batch.changes.items() if change]
    if len(rows) > _FEW:
        us, vs, changes = zip(*rows, strict=True)
        change_weights(graph, np.array(us, np.int32), np.array(vs, np.int32), np.array(changes, np.int64))
    else:
        for row in rows:
            change_weight(graph, *row)
    for name, present in batch.present.items():
        if not present and name in index:
            named.remove_vertex(name)
