"""Files as networkx, igraph and pandas write them."""

import gzip
import json
import random

import igraph
import networkx as nx
import pytest

from core.formats import read_graph
from tests.core.formats.support import edges_of, graph

WORDS = ["007", "7", "NA", "Zoë", "a-b", "x", "y"]
PHRASES = ["New York", "R&D <1>", "it's", "a,b", "東京"]


def network(names):
    rng, result = random.Random(1), nx.Graph()
    for index, u in enumerate(names):
        for v in (names[index - 1], names[index - 2]):
            result.add_edge(u, v, weight=rng.choice([1, 0.25, 12.5, 1e-05]))
    return result


def assert_same(path, network, format):
    for content in (path, gzip.compress(path.read_bytes())):
        result = read_graph(content)
        assert result.report["format"] == format
        assert sorted(result.table.names) == sorted(network)
        assert edges_of(result.table) == graph(*network.edges(data="weight"))


def as_json(convert, **options):
    return lambda network, path: path.write_text(json.dumps(convert(network, **options), indent=1))


def with_igraph(method):
    def write(network, path):
        other = igraph.Graph.from_networkx(network, vertex_attr_hashable="name")
        getattr(other, method)(str(path))

    return write


def with_pandas(method, **options):
    return lambda network, path: getattr(nx.to_pandas_edgelist(network), method)(path, **options)


@pytest.mark.parametrize(
    ("format", "write"),
    [
        ("graphml", nx.write_graphml),
        ("gexf", nx.write_gexf),
        ("gml", nx.write_gml),
        ("pajek", nx.write_pajek),
        ("json", as_json(nx.node_link_data, edges="edges")),
        ("json", as_json(nx.node_link_data, edges="links")),
        ("json", as_json(nx.cytoscape_data)),
        ("graphml", with_igraph("write_graphml")),
        ("gml", with_igraph("write_gml")),
        ("pajek", with_igraph("write_pajek")),
    ],
)
def test_formats_with_isolated_vertices(tmp_path, format, write):
    sample = network(WORDS + PHRASES)
    sample.add_node("alone")
    write(sample, tmp_path / "file")
    assert_same(tmp_path / "file", sample, format)


@pytest.mark.parametrize(
    ("format", "write", "names"),
    [
        ("edges", nx.write_edgelist, WORDS),
        ("edges", nx.write_weighted_edgelist, WORDS),
        ("edges", lambda network, path: nx.write_edgelist(network, path, delimiter=","), WORDS),
        ("edges", with_igraph("write_ncol"), WORDS[:3] + WORDS[4:]),
        ("edges", with_pandas("to_csv"), WORDS + PHRASES),
        ("edges", with_pandas("to_csv", sep=";", decimal=",", encoding="utf-16"), WORDS + PHRASES),
        ("edges", with_pandas("to_csv", sep="\t", index=False, header=False), WORDS + PHRASES),
        ("json", with_pandas("to_json", orient="records"), WORDS + PHRASES),
        ("json", with_pandas("to_json", orient="values"), WORDS + PHRASES),
        ("jsonl", with_pandas("to_json", orient="records", lines=True), WORDS + PHRASES),
        ("xlsx", with_pandas("to_excel", engine="openpyxl"), WORDS + PHRASES),
        ("xlsx", with_pandas("to_excel", engine="openpyxl", startrow=2, startcol=2, index=False), WORDS),
    ],
)
def test_lists_of_edges(tmp_path, format, write, names):
    write(network(names), tmp_path / "file.xlsx")
    assert_same(tmp_path / "file.xlsx", network(names), format)
