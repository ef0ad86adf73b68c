"""The modularity method: clusters of high modularity, each proven to keep Flake's inner bound.

| Module | Job |
|---|---|
| `subgraph`, `leiden` | Leiden's algorithm, on a compact copy of some vertices. It only proposes. |
| `state`, `moves` | A level, and moving a vertex in a way that can be undone |
| `proof`, `split` | Repairing the inner flows, and splitting the clusters where that fails |
| `improve`, `regroup` | Moves that raise modularity: of a vertex, of a whole cluster, of a cluster's parts |
| `update`, `start` | Following a write, and starting a level anew |

The clusters depend on the graph's history, yet a restart or a replica must reach the same ones. So no
decision rests on which flow was found, on the order of arcs, or on the numbers of vertices and clusters.
Sums are taken in integers, and names break ties.

A stored log is replayed by this code. So any change to a decision, or to one of the constants, makes new
*rules*: raise `RULES` in `core.model.settings`, pass `Options.rules` down to the kernel that changes, and
keep the old behaviour where it is lower. A test holds the results of each number.
"""
