import dataclasses
import doctest
import importlib
import pickle
import re
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import livecut
from core import LiveGraph

KARATE = nx.karate_club_graph()


def test_the_default_finds_the_karate_clubs_groups():
    found = livecut.cluster(KARATE, weight=None)
    assert list(found.labels) == list(KARATE)
    assert found.modularity == pytest.approx(nx.community.modularity(KARATE, found, weight=None))
    assert (found.method, len(found), 33 in found, "33" in found) == ("modularity", 4, True, False)
    assert found.modularity > 0.41
    assert list(map(len, found.clusters)) == sorted(map(len, found), reverse=True)
    assert found.verify()
    assert len(livecut.cluster(KARATE, weight=None, resolution=3)) > 4


def test_the_cut_method_gives_the_engines_clusters():
    network = nx.les_miserables_graph()
    graph = LiveGraph(["1/3"])
    graph.add_edges(network.edges(data=True))
    found = livecut.cluster(network, method="cut", alpha=1 / 3)
    assert (found.labels, found.exact_alpha) == (graph.clustering()["assignment"], Fraction(1, 3))


@pytest.mark.parametrize("method", ["cut", "modularity"])
@pytest.mark.parametrize("size", [0, 1, 3])
def test_a_graph_without_edges(method, size):
    assert livecut.cluster(nx.empty_graph(size), method=method).clusters == [{n} for n in range(size)]
    assert livecut.min_cut(nx.empty_graph(size)).value == (0 if size > 1 else None)


def test_the_minimum_cut_is_the_most_balanced():
    network = nx.barbell_graph(4, 0)
    network.add_edge(0, "leaf")
    cut = livecut.min_cut(network)
    assert (cut.value, cut.side, 4 in cut) == (1, {4, 5, 6, 7}, True)
    assert repr(cut) == "<cut of weight 1: 4 vertices on one side, 1 edge cut>"
    assert pickle.loads(pickle.dumps(cut)) == cut


def test_a_pickled_result_can_still_be_verified():
    found = livecut.cluster(KARATE)
    loaded = pickle.loads(pickle.dumps(found))
    assert loaded == found
    assert loaded.verify()


def test_wrong_labels_fail_the_check():
    found = livecut.cluster(KARATE)
    with pytest.raises(livecut.CertificateError):
        dataclasses.replace(found, labels=found.labels | {0: found.labels[33]}).verify()


def test_tables_keep_vertices_as_they_are_and_names_as_text():
    found = livecut.cluster([((0, 1), "<script>"), (1, "1")])
    assert found.to_pandas()["vertex"].tolist() == [(0, 1), "<script>", 1, "1"]
    assert "<script>" not in found._repr_html_()
    assert "&lt;script&gt;" in found._repr_html_()
    assert livecut.cluster(KARATE).to_pandas().dtypes.tolist() == ["int64", "int64"]


def test_a_misspelt_argument_is_named():
    with pytest.raises(TypeError, match="'alpah'"):
        livecut.cluster(KARATE, alpah=1)
    with pytest.raises(TypeError, match="'alpha'"):
        livecut.Graph(alpha=1)


@pytest.mark.parametrize("module", ["livecut", "livecut.local", "livecut.one_call"])
def test_the_docstrings_examples(module):
    result = doctest.testmod(importlib.import_module(module))
    assert (result.failed, result.attempted > 0) == (0, True)


def test_the_manuals_examples_print_what_is_shown(server, capsys):
    page = (Path(__file__).parents[2] / "docs" / "library.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(examples) >= 5
    for example in examples:
        exec(example.replace("http://127.0.0.1:8000", server), {})
        assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", example)
