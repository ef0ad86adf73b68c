"""A graph's replies are a function of its writes, whatever snapshots and logs it has been through."""

import json
import random
from dataclasses import replace

import pytest

from core import LiveCutError, LiveGraph
from core.verify import check_cluster
from tests.core.reference import edges_of

SETTINGS = [
    {},
    {"steady": 25},
    {"steady": 10**6, "min_cut": "largest"},
    {"window": 40, "drop_isolated": True},
    {"window": 60, "clock": "server", "steady": 12},
    {"method": "modularity"},
    {"method": "modularity", "resolution": 1.7, "window": 40, "drop_isolated": True},
]


def draw_event(rng, graph, time):
    u = rng.randrange(40)
    v, draw = u // 5 * 5 + rng.randrange(5) if rng.random() < 0.85 else rng.randrange(40), rng.random()
    if draw < 0.6:
        return {"op": "add_edge", "u": u, "v": v, "weight": rng.choice([1, 1, "0.5"]), "time": time - u % 3}
    if draw < 0.98:
        return {"op": "set_edge", "u": u, "v": v, "weight": rng.choice([0, 0, 0, 1])}
    if draw < 0.99:
        return {"op": "settle"}
    return {"op": "change_alpha", "alpha": graph.settings()["alphas"][0], "to": f"1/{rng.randint(6, 30)}"}


@pytest.mark.parametrize("seed", range(21))
def test_a_restored_graph_answers_as_the_original(seed):
    rng = random.Random(seed)
    original = LiveGraph(["1/12", "1/4", "1/2"], **SETTINGS[seed % len(SETTINGS)])
    replica = LiveGraph.restore(original.snapshot())
    for time in range(300):
        batch = original.check([draw_event(rng, original, time) for _ in range(rng.choice([1, 1, 3]))], time)
        logged = json.loads(json.dumps(batch.steps))
        assert {**original.commit(batch), "flows": 0} == {
            **replica.commit(replica.check_steps(logged)),
            "flows": 0,
        }
        if rng.random() < 0.1:
            replica = LiveGraph.restore(replica.snapshot())
            assert (replica.settings(), replica.hierarchy()) == (original.settings(), original.hierarchy())
            assert replica.vertex_page(limit=99) == original.vertex_page(limit=99)
            edges = edges_of(replica)
            assert edges == edges_of(original)
            rows, vertices = [(*pair, w) for pair, w in edges.items()], replica.clustering()["assignment"]
            for cluster in replica.cluster_page("1/4", limit=3)["clusters"]:
                check_cluster(vertices, rows, replica.cluster_certificate(cluster["id"]))


def test_a_snapshot_is_a_copy():
    graph = LiveGraph(["1/2"])
    graph.add_edges([("a", "b"), ("c", "d")])
    snapshot, before = graph.snapshot(), graph.clusters()
    graph.remove_vertex("a"), graph.add_edge("e", "c", 5)
    assert LiveGraph.restore(snapshot).clusters() == before


def test_damaged_clusters_are_refused():
    graph = LiveGraph(["1/2"])
    graph.add_edges([("a", "b"), ("c", "d")])
    snapshot = graph.snapshot()
    level = snapshot.levels[0]
    for representatives in (
        level.representatives + 7,
        level.representatives[::-1],
        level.representatives[1:],
    ):
        with pytest.raises(LiveCutError, match="damaged"):
            LiveGraph.restore(replace(snapshot, levels=[replace(level, representatives=representatives)]))
