"""What the method finds, its settings, and its place beside the cut method."""

import hashlib
import json
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from benchmarks import inputs, shapes
from core import LiveCutError, LiveGraph
from core.model.advice import poor_cut_advice
from core.model.settings import RULES
from core.verify import CertificateError, check_level
from tests.core.cut_clustering.test_levels import certified
from tests.core.reference import pass_ids_on

KARATE = list(nx.karate_club_graph().edges)


def loaded(edges, alphas=(), **settings):
    graph = LiveGraph(alphas, method="modularity", min_cut=False, **settings)
    graph.add_edges(edges)
    return graph


def clique(name, size):
    return [(f"{name}{i}", f"{name}{j}") for i in range(size) for j in range(i)]


def test_the_karate_club_gets_its_known_optimum():
    found = loaded(KARATE).clustering()
    assert (found["alpha"], found["method"], found["exact"]) == ("0.01", "modularity", False)
    assert (found["cluster_count"], round(found["modularity"], 4)) == (4, 0.4198)


@pytest.mark.parametrize(("name", "least"), [("football", 0.60), ("cora", 0.805), ("eu-core", 0.414)])
def test_chosen_levels_of_public_graphs(data_dir, name, least):
    graph = loaded(inputs.labelled_graph(data_dir, name)[1])
    alphas = graph.choose_alphas(3)["alphas"]
    graph.configure(alphas)
    counts = [len(certified(graph, alpha)) for alpha in alphas]
    assert graph.clustering()["alpha"] == alphas[0]
    assert graph.clustering()["modularity"] > least
    assert len(counts) > 1
    assert counts == sorted(set(counts))


@pytest.mark.parametrize("factor", [Fraction(1, 1000), 1000])
def test_the_choice_follows_the_scale_of_the_weights(factor):
    plain = loaded(KARATE).choose_alphas(2)["alphas"]
    scaled = loaded((u, v, factor) for u, v in KARATE).choose_alphas(2)["alphas"]
    assert [Fraction(alpha) * factor for alpha in plain] == list(map(Fraction, scaled))


def test_a_graph_without_edges_gets_an_alpha():
    assert loaded([("a", "a")]).choose_alphas(3)["alphas"] == ["0.01"]


def test_groups_merge_and_split_edge_by_edge_and_others_keep_their_ids():
    graph = loaded([edge for name in "abcd" for edge in clique(name, 8)])
    before = graph.clusters()
    between = [(f"a{i}", f"b{j}") for i in range(8) for j in range(8)]
    for edge in between:
        graph.add_edge(*edge)
    assert sorted(map(len, graph.clusters().values())) == [8, 8, 16]
    for edge in between[:-2]:
        graph.remove_edge(*edge)
    assert sorted(graph.clusters().values()) == sorted(before.values())
    assert [graph.clusters()[i] for i in (3, 4)] == [before[3], before[4]]


@pytest.mark.parametrize(("peer", "alpha"), [(nx.path_graph(600), "1/10000"), (nx.star_graph(300), 1)])
def test_clusters_heal_when_their_edges_come_back(peer, alpha):
    graph = loaded(peer.edges, [alpha])
    before = graph.clustering()["modularity"]
    for edge in random.Random(0).choices(list(peer.edges), k=300):
        graph.remove_edge(*edge)
        graph.add_edge(*edge)
    assert graph.clustering()["modularity"] > before - 0.005
    assert len(certified(graph, alpha)) < 40


@pytest.mark.parametrize(
    ("table", "alpha", "least"),
    [
        (shapes.grid(50), "1/10", 0.8),  # too large for the representative's own edges
        (inputs.nearest_neighbours(2000), "1/4", 0.92),  # also for the edges near it
    ],
)
def test_communities_far_too_large_are_divided_alike_in_any_order_of_edges(table, alpha, least):
    edges = list(zip(table.us.tolist(), table.vs.tolist(), strict=True))
    graph = loaded(edges, [alpha])
    assert graph.clustering()["modularity"] > least
    assert certified(graph, alpha) == loaded([(v, u) for u, v in reversed(edges)], [alpha]).clusters()


def test_a_greater_resolution_gives_smaller_clusters():
    graph = loaded(KARATE, resolution=0.3)
    counts = [len(graph.clusters())]
    for resolution in (1, "3"):
        graph.configure(resolution=resolution)
        counts.append(len(certified(graph, "1/100")))
    assert counts == sorted(set(counts))
    assert graph.settings()["resolution"] == 3


def test_a_change_of_method_is_one_write_that_passes_ids_on():
    graph = LiveGraph(["0.6"])
    graph.add_edges(KARATE)
    next_id = max(graph.clusters()) + 1
    for method in ("modularity", "cut"):
        before = {i: frozenset(members) for i, members in graph.clusters().items()}
        version = graph.version
        page = graph.cluster_page(limit=1)
        assert graph.configure(method=method)["version"] == version + 1
        after = certified(graph, "0.6")
        expected, next_id = pass_ids_on(before, set(map(frozenset, after.values())), next_id)
        assert after == {i: sorted(members) for i, members in expected.items()}
        assert graph.clustering()["exact"] == (method == "cut")
        with pytest.raises(LiveCutError, match="changed"):
            graph.cluster_page(position=page["next"])


def test_the_spectrum_and_communities_still_speak_of_cut_clustering():
    graph = loaded(KARATE)
    plain = LiveGraph()
    plain.add_edges(KARATE)
    assert graph.spectrum() == plain.spectrum()
    assert graph.community(0, "1/3") == plain.community(0, "1/3")


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"method": "leiden"}, '"cut" or "modularity"'),
        ({"method": ["cut"]}, '"cut" or "modularity"'),
        ({"method": "modularity", "steady": 5}, "steady"),
        ({"resolution": 2}, "setting of the method"),
        *(
            ({"method": "modularity", "resolution": bad}, "resolution")
            for bad in (0, -1, "x", True, np.nan, 1e9)
        ),
    ],
)
def test_bad_settings_are_refused(settings, cause):
    graph = LiveGraph()
    for attempt in (LiveGraph, graph.configure):
        with pytest.raises(LiveCutError, match=cause):
            attempt(**settings)
    assert (graph.version, graph.settings()) == (0, LiveGraph().settings())


def test_a_snapshot_whose_clusters_fail_their_proof_is_refused():
    snapshot = loaded(KARATE).snapshot()
    (level,) = snapshot.levels
    for damaged in (replace(level, alpha="5"), replace(level, counters={})):
        with pytest.raises(LiveCutError, match="damaged"):
            LiveGraph.restore(replace(snapshot, levels=[damaged]))
    with pytest.raises(LiveCutError, match="later release"):
        LiveGraph.restore(replace(snapshot, options=replace(snapshot.options, rules=RULES + 1)))


def test_a_certificate_job_shows_the_version_at_which_it_was_made():
    graph = loaded(KARATE, ["1/2"])
    job = graph.certificate_job(include_graph=True)
    before = {i: set(members) for i, members in graph.clusters().items()}
    graph.remove_vertex(0)
    proof = job(lambda _: None)
    assert check_level(proof["vertices"], proof["edges"], proof) == before


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda proof: proof["clusters"][0]["flow"].clear(), "less than alpha"),
        (lambda proof: proof.update(alpha="0.6"), "less than alpha"),
        (
            lambda proof: proof["clusters"][0]["flow"].extend(proof["clusters"][1]["flow"]),
            "leaves the cluster",
        ),
        (lambda proof: proof["clusters"][0].update(cut_weight="1"), "the cut weighs"),
        (lambda proof: proof["clusters"].pop(), "in no cluster"),
        (lambda proof: proof.update(method="other"), "`method` must be"),
        (lambda proof: proof.pop("method"), "helpers"),
    ],
)
def test_the_checker_refuses_a_spoilt_certificate(spoil, cause):
    proof = loaded(KARATE, ["1/2"]).certificate(include_graph=True)
    spoil(proof)
    with pytest.raises(CertificateError, match=cause):
        check_level(proof["vertices"], proof["edges"], proof)


def test_the_checker_can_insist_on_the_exact_method():
    proof = loaded(KARATE).certificate(include_graph=True)
    with pytest.raises(CertificateError, match="not 'cut'"):
        check_level(proof["vertices"], proof["edges"], proof, "cut")


def test_advice_comes_only_where_the_cut_level_is_poor():
    assert "--method modularity" in poor_cut_advice(0.06, 28, 34, "--method modularity")
    assert poor_cut_advice(0.8, 50, 1000, "") is None
    assert poor_cut_advice(0.0, 2, 4, "") is None


def test_the_rules_have_not_changed():
    """Stored logs are replayed under their rules. If this fails, see core.modularity on new rules."""
    state = 1

    def draw(bound):
        nonlocal state
        state = state * 48271 % 2147483647
        return state % bound

    def edge():
        u = draw(400)
        return u, u // 25 * 25 + draw(25) if draw(5) else draw(400) ** 2 // 400

    graph = loaded([edge() for _ in range(1200)], ["1/100", "0.3", "0.7"])
    changes = []
    for step in range(1500):
        edges = [edge() for _ in range(30 if step % 100 == 0 else 1)]
        events = [{"op": "set_edge", "u": u, "v": v, "weight": draw(4)} for u, v in edges]
        if step % 400 == 399:
            events.append({"op": "add_alpha", "alpha": f"1/{step // 100}"})
        changes.append(graph.apply(events)["changes"])
    digest = hashlib.sha256(json.dumps([changes, graph.vertex_page(limit=400)]).encode()).hexdigest()
    assert {RULES: digest[:16]} == {1: "a992b3931d332e4a"}
