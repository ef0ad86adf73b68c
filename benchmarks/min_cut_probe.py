"""Times cut trees and streams with whichever engine is on the path. `min_cut_release.py` runs it.

It reads cases of edges and updates as JSON, and writes each case's seconds and values. A case without updates
asks for the cut tree. It uses only what the last release has.
"""

import gc
import json
import sys
from time import process_time
from typing import Any

from core import LiveGraph

_REPEATS = 5


def _time_once(edges: list[list[str]], updates: list[list[Any]] | None) -> tuple[float, list[int]]:
    graph = LiveGraph(min_cut=updates is not None)
    graph.add_edges(edges)
    gc.collect()
    start = process_time()
    if updates is None:
        values = [value for *_, value in graph.cut_tree()["edges"]]
        return process_time() - start, sorted(values)
    values = [
        (graph.add_edge if inserted else graph.remove_edge)(u, v)["min_cut"] for inserted, u, v in updates
    ]
    return (process_time() - start) / len(updates), values


if __name__ == "__main__":
    cases = json.load(sys.stdin)
    json.dump(
        {name: min(_time_once(*case) for _ in range(_REPEATS)) for name, case in cases.items()}, sys.stdout
    )
