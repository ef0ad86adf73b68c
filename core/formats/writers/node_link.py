"""JSON in the node-link form of networkx. Weights are written exactly, which no float would do."""

import json
from collections.abc import Iterator

from .clustered_graph import ClusteredGraph

_string = json.JSONEncoder(ensure_ascii=False).encode


def graph(clustered: ClusteredGraph) -> Iterator[str]:
    """The graph, with a vertex or an edge on each line."""
    names = [_string(name) for name in clustered.table.names]
    keys = list(map(_string, clustered.level_names))
    yield '{"directed": false, "multigraph": false, "graph": {},\n"nodes": ['
    for index, (_, ids) in enumerate(clustered.vertices()):
        clusters = "".join(f", {key}: {cluster}" for key, cluster in zip(keys, ids, strict=True))
        yield f'{"," if index else ""}\n{{"id": {names[index]}{clusters}}}'
    yield '\n],\n"edges": ['
    for index, (u, v, weight) in enumerate(clustered.edges()):
        yield f'{"," if index else ""}\n{{"source": {names[u]}, "target": {names[v]}, "weight": {weight}}}'
    yield "\n]}\n"
