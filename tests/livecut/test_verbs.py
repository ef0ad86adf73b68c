"""One set of tests for a graph in this process and for one on a server."""

import copy
import itertools
import pickle
import random
import time
import uuid
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import livecut
from livecut.verbs import GraphVerbs

PATH = [(1, 2, 3), (2, 3, 0.25), (3, 4, 3)]


@pytest.fixture
def make_remote(server):
    made = []

    def make(**settings):
        made.append(livecut.connect(server, uuid.uuid4().hex))
        return made[-1].create(**settings)

    yield make
    for remote in made:
        with remote:
            remote.delete()


@pytest.fixture(params=["local", "remote"])
def make(request):
    return livecut.Graph if request.param == "local" else request.getfixturevalue("make_remote")


def test_both_have_the_same_public_methods():
    def public(kind):
        return {name for name in dir(kind) if not name.startswith("_")}

    assert public(livecut.Graph) == public(GraphVerbs)
    assert public(livecut.RemoteGraph) - public(GraphVerbs) == {"create", "delete", "close"}


def test_writes_and_reads(make):
    graph = make(alphas=[0.5])
    assert graph.add_edges(PATH) == (1, 4, 0.25, 0, 0)
    found = graph.clustering()
    assert (found.labels, found.clusters, found.alpha) == ({1: 1, 2: 1, 3: 2, 4: 2}, [{1, 2}, {3, 4}], 0.5)
    assert found.verify()
    assert graph.min_cut().cut_edges in ([(2, 3, 0.25)], [(3, 2, 0.25)])
    assert graph.cut(4, 1).side == {3, 4}
    assert graph.set_edge(2, 3, Fraction(10, 3)).moved == 2
    assert graph.cut(2, 3).value == 3.333333
    assert graph.remove_edge(1, 2, np.float32(0.1)).min_cut == 2.9
    graph.add_vertex("alone")
    graph.remove_vertex(4)
    assert (len(graph), graph.edge_count, graph.version) == (4, 2, 5)
    assert [vertex in graph for vertex in ("alone", 1, "1", 4, None, [])] == [True, True] + [False] * 4
    assert graph.min_cut().value == 0
    assert graph.min_cut(within=1).value == graph.min_cut(largest=True).value == 2.9
    with pytest.raises(livecut.LiveCutError, match="version"):
        found.verify()


def test_the_ranked_cuts(make):
    graph = make()
    graph.add_edges(nx.path_graph(6))
    assert [(cut.value, cut.size) for cut in graph.min_cuts(4)] == [(1, 3), (1, 2), (1, 2), (1, 1)]
    assert set(graph.min_cuts()[0].cut_edges[0][:2]) == {2, 3}
    assert len(graph.min_cut()) == 3


def test_any_hashable_is_a_vertex_of_its_own(make):
    vertices = [
        1,
        "1",
        "1 (2)",
        "1 (3)",
        (0, 1),
        "(0, 1)",
        "",
        "\0",
        2.5,
        frozenset("ab"),
        object(),
        object(),
    ]
    graph = make(alphas=[5])
    for u, v in itertools.pairwise(vertices):
        graph.add_edge(u, v)
    found = graph.clustering()
    assert list(found.labels) == vertices
    assert len(found) == len(vertices)
    assert found.verify()


@pytest.mark.parametrize(
    "convert",
    [
        lambda network: network,
        nx.to_scipy_sparse_array,
        nx.to_numpy_array,
        nx.to_pandas_edgelist,
        lambda network: network.edges(data="weight"),
    ],
)
def test_edges_come_in_any_form(make, convert):
    network = nx.karate_club_graph()
    graph = make(alphas=[1 / 3])
    graph.add_edges(convert(network))
    assert graph.cut(0, 33).value == nx.minimum_cut_value(network, 0, 33, "weight")
    assert graph.clustering(1 / 3).exact_alpha == Fraction(1, 3)


def test_many_edges_and_vertices_without_any(make):
    size = 12_000
    matrix = sparse.diags_array([1.234] * (size - 2) + [0], offsets=1)
    graph = make(alphas=[2], min_cut=False)
    graph.add_edges(matrix)
    assert (graph.version, len(graph), graph.edge_count) == (1, size, size - 2)
    assert graph.cut(0, 1).value == 1.234
    assert list(graph.clustering().labels) == list(range(size))


def test_a_path_may_be_a_string(make, tmp_path):
    (tmp_path / "calls.csv").write_text("from,to,minutes\nann,bob,3\nbob,cat,0.5\n")
    graph = make()
    graph.add_edges(str(tmp_path / "calls.csv"), weight="minutes")
    assert (graph.min_cut().side, graph.min_cut().value) == ({"cat"}, 0.5)


def test_a_graph_without_levels_gets_them_when_it_is_asked(make):
    graph = make()
    graph.add_edges(PATH)
    assert graph.clustering().clusters == [{1, 2}, {3, 4}]
    graph.configure(alphas=[0.1 + 0.2, np.pi / 10])
    assert graph.clustering(0.3) == graph.clustering(0.1 + 0.2) == graph.clustering(Decimal("0.30"))
    assert graph.clustering(graph.alphas[1]).alpha == pytest.approx(np.pi / 10, rel=1e-9)


@pytest.mark.parametrize(
    ("call", "code", "event"),
    [
        (lambda graph: graph.remove_edge(1, 4), "unknown_edge", 0),
        (lambda graph: graph.remove_vertex("1"), "unknown_vertex", 0),
        (lambda graph: graph.add_edge(1, 2, float("nan")), "invalid_request", 0),
        (lambda graph: graph.add_edge(1, None), "invalid_request", None),
        (lambda graph: graph.add_edges([(5, 6), (6, 7, -1)]), "invalid_request", 1),
        (lambda graph: graph.add_edges([(5, 6), (6, 7, 1e17)]), "limit_exceeded", 1),
        (lambda graph: graph.clustering(7), "unknown_alpha", None),
        (lambda graph: graph.configure(method="best"), "invalid_request", None),
        (lambda graph: graph.configure(window=5), "invalid_request", None),
        (lambda graph: next(graph.changes(99)), "changes_gone", None),
    ],
)
def test_a_refusal_is_the_same_and_changes_nothing(make, call, code, event):
    graph = make(alphas=[0.5])
    graph.add_edges(PATH)
    with pytest.raises(livecut.LiveCutError) as caught:
        call(graph)
    assert (caught.value.code, caught.value.event) == (code, event)
    assert (graph.version, len(graph)) == (1, 4)


@pytest.mark.parametrize("window", ["72h", timedelta(days=3), 259_200])
def test_a_window(make, window):
    start = datetime(2024, 5, 1, tzinfo=UTC)
    graph = make(window=window, drop_isolated=True)
    assert graph.settings["window"] == 259_200
    graph.add_edges(pd.DataFrame({"from": [1, 2], "to": [2, 3], "time": [start, start + timedelta(days=2)]}))
    assert graph.add_edges([(3, 4, 1, "2024-05-04T01:00")]).expired == 1
    assert graph.add_edge(1, 4, time=start).late == 1
    assert graph.add_edges(nx.Graph([(1, 4, {"time": start})])).late == 1
    graph.advance_time(start + timedelta(days=5))
    assert (1 in graph, 2 in graph, graph.edge_count) == (False, False, 1)


def test_a_window_without_times_follows_the_clock(make):
    graph = make(window=0.05)
    graph.add_edge(1, 2)
    deadline = time.monotonic() + 30
    while graph.edge_count and time.monotonic() < deadline:
        time.sleep(0.02)
    assert (len(graph), graph.edge_count) == (2, 0)


def test_the_changes_go_on_where_they_left_off(make):
    graph = make(alphas=[0.5])
    graph.add_edges(PATH)
    graph.set_edge(2, 3, 3)
    first, second = graph.changes(wait=False)
    assert first.moves == {0.5: [(1, None, 1), (2, None, 1), (3, None, 2), (4, None, 2)]}
    assert second == (2, {0.5: [(3, 2, 1), (4, 2, 1)]}, 3)
    changes = graph.changes()
    graph.remove_vertex(4)
    assert next(changes).moves == {0.5: [(4, 1, None)]}
    assert list(graph.changes(wait=False)) == []
    assert [change.version for change in graph.changes(1, wait=False)] == [2, 3]


@pytest.mark.parametrize("method", ["cut", "modularity"])
def test_a_random_history_gives_equal_results(make_remote, method):
    source = random.Random(method)
    graphs = [make(method=method, alphas=[0.1, 1 / 3]) for make in (livecut.Graph, make_remote)]
    for _ in range(60):
        u, v = ((source.randrange(4), source.randrange(4)) for _ in "uv")
        weight = source.choice([0, 0.1, 1, 2.5])
        local, remote = (
            (graph.set_edge(u, v, weight), graph.clustering(), graph.min_cut(largest=True).value)
            for graph in graphs
        )
        assert local == remote
    assert list(graphs[0].changes()) == list(graphs[1].changes(wait=False))
    assert graphs[0].settings == graphs[1].settings
    assert all(graph.clustering().verify() for graph in graphs)


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))]
)
def test_a_copy_of_a_local_graph_is_independent(duplicate):
    graph = livecut.Graph(PATH, alphas=[0.5])
    other = duplicate(duplicate(graph))
    assert other.clustering() == graph.clustering()
    other.add_edge(2, "3")
    assert (len(graph), len(other), len(list(other.changes()))) == (4, 5, 1)
    assert repr(other) == "<livecut.Graph: 5 vertices, 4 edges, method cut, alpha 0.5>"


def test_a_remote_result_is_pickled_without_the_token(server):
    with livecut.connect(server, "pickled", token="secret") as remote:
        remote.create(alphas=[0.5]).add_edges(PATH)
        saved = pickle.dumps(remote.clustering())
        assert pickle.loads(saved) == remote.clustering()
        assert b"secret" not in saved


def test_another_connection_gets_its_own_kind_of_vertices(server):
    with livecut.connect(server, "shared") as first:
        first.create(alphas=[0.5]).add_edges(PATH)
    with (
        livecut.connect(server, "shared") as plain,
        livecut.connect(server, "shared", vertex_type=int) as typed,
    ):
        assert set(plain.clustering().labels) == {"1", "2", "3", "4"}
        assert set(typed.clustering().labels) == {1, 2, 3, 4}
        plain.add_edge(4, 5)
        assert set(plain.clustering().labels) == {1, 2, 3, 4, 5}


def test_an_endless_stream_forgets_its_old_vertices(monkeypatch):
    monkeypatch.setattr("livecut.local._SPARE_NAMES", 10)
    graph = livecut.Graph(window=2, drop_isolated=True, alphas=[0.5], min_cut=False)
    for moment in range(100):
        graph.add_edge((moment,), (moment + 1,), time=moment)
    assert len(graph._names) < 20
    assert set(graph.clustering().labels) == {(98,), (99,), (100,)}
    assert all(type(move[0]) is tuple for change in graph.changes() for move in change.moves.get(0.5, []))
