import random
from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from core import LiveCutError, LiveGraph
from core.verify import check_cluster, check_nesting
from tests.core.reference import Model, cut_clustering, random_event

ALPHAS = ["1/8", "1/3", "1/2", "1", "2"]


def clusters_of(graph, alpha):
    return {i: frozenset(members) for i, members in graph.clusters(alpha).items()}


@pytest.mark.parametrize("seed", range(25))
def test_bounds_hold_at_every_version(seed):
    rng, steady = random.Random(seed), [2, 5, 30][seed % 3]
    names, weights = list("abcdefghij"[: rng.randint(6, 10)]), rng.choice([[1], [1, 2, "0.5"]])
    graph, model, unsettled, differed = LiveGraph(ALPHAS[1:4], steady=steady), Model(ALPHAS[1:4]), 0, 0
    for _ in range(120):
        event = random_event(rng, model, names, weights, ALPHAS)
        model.edit(event)
        write = graph.apply([event])
        unsettled = 0 if write["exact"] else unsettled + (event.get("u") != event.get("v"))
        assert unsettled < steady
        assert write["exact"] or event["op"].endswith("edge") or event["op"] == "add_vertex"
        levels = {alpha: clusters_of(graph, alpha) for alpha in sorted(model.lineage)}
        for alpha, clusters in levels.items():
            same = set(clusters.values()) == cut_clustering(sorted(model.vertices), model.edges, alpha)
            assert same or not graph.clustering(alpha)["exact"]
            differed += not same
            for cluster_id in clusters:
                check_cluster(model.vertices, model.edge_rows(), graph.cluster_certificate(cluster_id))
        for coarser, finer in pairwise(levels.values()):
            check_nesting(coarser, finer)
    assert differed or steady == 2


def two_cliques(steady):
    graph = LiveGraph(["1/2"], steady=steady)
    graph.add_edges([*combinations("abcde", 2), *combinations("vwxyz", 2), ("a", "z", "0.5")])
    graph.settle()
    return graph


def test_insertions_and_outer_deletions_take_no_flow():
    graph = two_cliques(100)
    before = graph.clusters()
    assert len(before) == 2
    assert graph.add_edge("a", "b")["exact"]
    writes = [graph.add_edge("b", "y"), graph.remove_edge("a", "z"), graph.add_edge("c", "new")]
    assert [(write["flows"], write["exact"]) for write in writes] == [(0, False)] * 3
    assert graph.clusters() == {**before, writes[2]["changes"][0]["created"][0]: ["new"]}
    with pytest.raises(LiveCutError, match="settle") as refusal:
        graph.certificate()
    assert refusal.value.code == "not_exact"
    assert graph.settle()["exact"]
    assert graph.certificate()["alpha"] == "0.5"


def test_a_broken_bound_ends_the_holding():
    graph = two_cliques(100)
    assert not graph.add_edge("a", "z", 2)["exact"]  # the cut weighs alpha per vertex outside
    assert graph.add_edge("a", "z", Fraction(1, 10))["exact"]
    graph = two_cliques(100)
    assert [graph.remove_edge("e", other)["exact"] for other in "abcd"] == [False, False, False, True]


def test_switching_it_off_settles():
    graph = two_cliques(100)
    graph.add_edge("c", "new", 1)
    assert graph.configure(steady=0)["changes"][0]["moved"] == 1
    assert graph.clustering()["exact"]
