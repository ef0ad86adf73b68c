"""The cost of taking a graph from SciPy and pandas, beside that of one level on it."""

import numpy as np
import pandas as pd
from scipy import sparse

from benchmarks.measure import duration, print_table, print_target, require, timed
from core import LiveGraph
from livecut.inputs.convert import read_input
from livecut.vertices import VertexNames

_VERTICES = 250_000
_EDGES = 1_000_000
_GROUP = 50


def run() -> None:
    random = np.random.default_rng(0)
    us = random.integers(0, _VERTICES, _EDGES)
    inside = us // _GROUP * _GROUP + random.integers(0, _GROUP, _EDGES)
    vs = np.where(random.random(_EDGES) < 0.9, inside, random.integers(0, _VERTICES, _EDGES))
    weights = random.uniform(0.5, 1.5, _EDGES)
    matrix = sparse.coo_array((weights, (us, vs)), shape=(_VERTICES, _VERTICES))
    frame = pd.DataFrame({"source": us, "target": vs, "weight": weights})
    inputs = {
        "SciPy, symmetric": (matrix + matrix.T).tocsr(),
        "pandas, integers": frame,
        "pandas, strings": frame.astype({"source": str, "target": str}),
    }
    rows = []
    for name, data in inputs.items():
        seconds, read = timed(lambda data=data: read_input(data, VertexNames(), None, False, "weight", {}))
        require(len(read.table.us) > 0.9 * _EDGES, f"the edges from {name}")
        rows.append((name, seconds))
    levels = {}
    for method in ("cut", "modularity"):
        graph = LiveGraph(min_cut=False, precision=read.table.precision)
        graph.add_table(read.table)
        levels[method], _ = timed(lambda graph=graph, method=method: graph.configure(["0.1"], method=method))
    lines = [(f"From {name}", duration(seconds)) for name, seconds in rows]
    lines += [(f"A {method} level at alpha 0.1", duration(seconds)) for method, seconds in levels.items()]
    print_table(f"Converting {_EDGES:,} edges with float weights", ["Work", "Time"], lines)
    for name, seconds in rows:
        print_target(f"From {name}, over the quicker level", seconds / min(levels.values()), at_most=1)
