"""Times a case with whichever engine is on the path, and uses only what the last release has.

`release.py` runs it. It reads the pickled case, and writes its seconds and its answer as JSON.
"""

import gc
import json
import pickle
import sys
from time import process_time
from types import SimpleNamespace
from typing import Any

from core import LiveGraph

_MOST_REPEATS = 5
_ENOUGH_SECONDS = 8


def _do(graph: LiveGraph, work: str, argument: Any) -> Any:
    if work == "updates":
        return [(graph.add_edge if inserted else graph.remove_edge)(u, v) for inserted, u, v in argument]
    return getattr(graph, work)(*argument)


def _answer(graph: LiveGraph, work: str, reply: Any) -> object:
    """What both engines must agree on. Of a choice of alphas, it is the best level's modularity."""
    if work == "updates":
        return [(write.get("min_cut"), [change["moved"] for change in write["changes"]]) for write in reply]
    if work == "cut_tree":
        return sorted(value for *_, value in reply["edges"])
    if work == "spectrum":
        return [(found["low"], found["cluster_count"]) for found in reply["ranges"]]
    if work == "choose_alphas":
        graph.configure(reply["alphas"])
        return graph.clustering()["modularity"]
    return sorted(map(sorted, graph.clusters().values()))


def _time_once(case: dict[str, Any]) -> tuple[float, LiveGraph, Any]:
    table: Any = SimpleNamespace(**case["table"])
    keeps_min_cut = case["work"] == "updates" and not case["alphas"]
    graph = LiveGraph(case["alphas"], min_cut=keeps_min_cut, precision=table.precision)
    graph.add_table(table)
    gc.collect()
    start = process_time()
    reply = _do(graph, case["work"], case["argument"])
    return process_time() - start, graph, reply


def _measure(case: dict[str, Any]) -> tuple[float, object]:
    """The fastest of a few runs, and the answer. There are at least two, since the first may compile."""
    times = [_time_once(case)[0]]
    while True:
        seconds, graph, reply = _time_once(case)
        times.append(seconds)
        if len(times) == _MOST_REPEATS or sum(times[1:]) > _ENOUGH_SECONDS:
            return min(times), _answer(graph, case["work"], reply)


if __name__ == "__main__":
    json.dump(_measure(pickle.load(sys.stdin.buffer)), sys.stdout)
