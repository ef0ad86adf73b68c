"""What a newcomer hands to the library first."""

import copy
import doctest
import inspect
import pickle
from collections import Counter
from datetime import timedelta

import networkx as nx
import numpy as np
import pytest

from core import LiveCutError, LiveGraph

PEER = nx.Graph([(1, 2, {"weight": 5}), (2, 3)])
PARALLEL = nx.MultiGraph([(1, 2)] * 5 + [(2, 3)])


@pytest.mark.parametrize(
    ("edges", "weight"),
    [
        (PEER.edges, 1),
        (PEER.edges(data=True), 5),
        (PEER.edges(data="weight"), 5),
        (PARALLEL.edges, 5),
        (PARALLEL.edges(), 5),
        (Counter({(1, 2): 5, (2, 3): 1}), 5),
        (np.array([[1, 2, 5], [2, 3, 1]]), 5),
        ([[1, 2, "5"], ("2", "3")], 5),
    ],
)
def test_edges_in_their_usual_shapes(edges, weight):
    graph = LiveGraph()
    graph.add_edges(edges)
    assert graph.edge_page()["edges"] == [("1", "2", weight), ("2", "3", 1)]


@pytest.mark.parametrize(
    "edges",
    [[{"u": "a", "v": "b"}], [{"a", "b"}], ["ab"], [7], {"a": ["b"]}, {("a", "b", 2): 1}, np.arange(2)],
)
def test_other_shapes_are_refused(edges):
    graph = LiveGraph()
    with pytest.raises(LiveCutError, match=r"\(u, v\)"):
        graph.add_edges(edges)
    assert graph.version == 0


def test_settings_in_the_types_of_numpy_and_datetime():
    settings = LiveGraph(precision=np.int64(2), steady=np.int32(5), window=timedelta(hours=2)).settings()
    assert (settings["precision"], settings["steady"], settings["window"]) == (2, 5, 7200)


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy])
def test_a_copy_is_independent(copied):
    graph = LiveGraph(["1/2"])
    graph.add_edges([("a", "b", 3), ("b", "c", 3)])
    other = copied(graph)
    assert other.clusters() == graph.clusters()
    other.remove_edge("a", "b")
    assert (len(graph.clusters()), len(other.clusters())) == (1, 2)


def test_pickling_is_refused_with_a_way_out():
    with pytest.raises(TypeError, match="settings"):
        pickle.dumps(LiveGraph())


def test_a_level_that_is_removed_and_added_again_keeps_its_ids_if_it_stays():
    graph = LiveGraph([1])
    graph.add_vertex("a")
    again = [{"op": "remove_alpha", "alpha": 1}, {"op": "add_alpha", "alpha": 1}]
    assert graph.apply(again)["changes"] == []
    graph.apply([*again, {"op": "change_alpha", "alpha": 1, "to": 2}])
    assert graph.clusters() == {2: ["a"]}


EXAMPLES = [test for test in doctest.DocTestFinder().find(LiveGraph, "LiveGraph") if test.examples]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_the_examples_in_docstrings(example):
    """Each starts from the graph that the class's own example makes."""
    first = "".join(line.source for line in EXAMPLES[0].examples)
    example.globs = {"LiveGraph": LiveGraph}
    exec(first, example.globs)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_it_is_composed_and_every_public_method_is_described():
    assert LiveGraph.__bases__ == (object,)
    methods = inspect.getmembers(LiveGraph, inspect.isroutine)
    assert [name for name, method in methods if not name.startswith("_") and not method.__doc__] == []
