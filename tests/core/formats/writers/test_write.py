import csv
import io
import json
import random
import re
from fractions import Fraction
from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from core.formats import FormatError, write_cactus, write_graph, write_vertices
from core.model.table import EdgeTable
from tests.core.formats.support import edges_of, read

FORMATS = ["csv", "json", "graphml", "gexf"]
FORMULAS = ["=1+1", "+a", "-b", "@c", "\t=d", "\r=e"]
AWKWARD = [
    *FORMULAS,
    *(
        "'=1+1",
        "''",
        "'",
        "-1",
        "'-1",
        "007",
        "7",
        "NA",
        "n0",
        "source",
        "target",
        "#a",
        "%b",
        "// c",
        " ",
        " a ",
    ),
    *(
        '"',
        'a"b',
        "a,b",
        "a;b",
        "a\nb",
        "a\r\nb",
        "<&>",
        "&amp;",
        "]]>",
        "\\",
        "{'a': 1}",
        "\x01",
        "%01",
        "\x1a",
    ),
    *("\ufeffa", "a\xa0", "\uffff", "😀", "\u2028", "e\u0301", "é", "a b 1"),
]
CACTUS = {
    "value": Fraction(5, 2),
    "nodes": [{"id": id, "vertices": names} for id, names in enumerate([['a"\\', "<b>"], [], ["c"], ["d"]])],
    "edges": [[0, 1]],
    "cycles": [[1, 2, 3]],
}


def table(names, rows, precision=6):
    us, vs, weights = np.array(rows, np.int64).reshape(-1, 3).T
    return EdgeTable(names, us.astype(np.int32), vs.astype(np.int32), weights, precision)


def written(format, table, levels=None):
    return b"".join(write_graph(format, table, levels or {}))


@pytest.mark.parametrize("format", FORMATS)
def test_an_export_reads_back_as_the_same_graph(format):
    for seed in range(100):
        rng = random.Random(seed)
        names = rng.sample(AWKWARD, rng.choice([0, 1, 2, 3, 5, len(AWKWARD)]))
        pairs = [(u, v) for u in range(len(names)) for v in range(u) if rng.random() < 2 / len(names)]
        original = table(names, [(u, v, rng.choice([1, 10**6, 1_234_000, 10**13 + 1])) for u, v in pairs])
        levels = {alpha: np.arange(len(names)) + 1 for alpha in ["0.25", "1/3"][: seed % 3]}
        result = read(written(format, original, levels)).table
        assert (sorted(result.names), edges_of(result)) == (sorted(names), edges_of(original)), seed


@pytest.mark.parametrize("format", FORMATS)
def test_an_edge_may_look_like_the_header(format):
    original = table(["source", "target", "u", "v"], [(0, 1, 1), (2, 3, 1), (0, 2, 1)], 0)
    assert edges_of(read(written(format, original)).table) == edges_of(original)


SMALL = table(["a", "b & c", "alone"], [(0, 1, 1_500_000)])
LEVELS = {"1/3": np.array([4, 4, 5])}


@pytest.mark.parametrize(
    ("format", "load"),
    [
        ("graphml", nx.read_graphml),
        ("gexf", nx.read_gexf),
        ("json", lambda file: nx.node_link_graph(json.load(file), edges="edges")),
    ],
)
def test_networkx_reads_an_export(format, load):
    network = load(io.BytesIO(written(format, SMALL, LEVELS)))
    if format == "graphml":
        network = nx.relabel_nodes(network, dict(network.nodes(data="name")))
    level = "cluster_1_3" if format == "graphml" else "cluster_1/3"
    assert dict(network.nodes(data=level)) == {"a": 4, "b & c": 4, "alone": 5}
    assert list(network.edges(data="weight")) == [("a", "b & c", 1.5)]


def test_graphml_has_the_ids_and_keys_that_its_schema_allows():
    letters = "".join(map(chr, [*range(0xA0, 0x600), *range(0x3000, 0x3100), *range(0x9FA0, 0xAC10, 5)]))
    names = [*AWKWARD, "a_b", "a b", "a_b.1", *(letter for letter in letters if letter not in AWKWARD)]
    original = table(names, [(0, 1, 1)])
    content = written("graphml", original, {"1/3": np.zeros(len(names), np.int64)})
    root = ElementTree.fromstring(content)
    ids = [node.get("id") for node in root.findall(".//{*}node")]
    keys = [key.get(attribute) for key in root.findall("{*}key") for attribute in ("id", "attr.name")]
    assert len(set(ids)) == len(names)
    assert {"007", "é", "a_b"} <= set(ids)
    for token in ids + keys:  # a token is what may follow the first letter of a tag
        assert not re.search(r"[\s/>]", token)
        ElementTree.fromstring(f"<a{token.replace(':', '_')}/>")
    assert read(content).table.names[2:] == names[2:]


def test_igraph_and_pandas_read_an_export(tmp_path):
    (tmp_path / "file").write_bytes(written("graphml", SMALL, LEVELS))
    assert igraph.Graph.Read_GraphML(str(tmp_path / "file")).vs["name"] == SMALL.names
    frame = pd.read_csv(io.BytesIO(written("csv", SMALL, LEVELS)))
    assert list(frame) == ["source", "target", "weight", "source_cluster_1/3", "target_cluster_1/3"]
    assert frame.to_numpy().tolist() == [["a", "b & c", 1.5, 4, 4], ["alone", "alone", 0, 5, 5]]


def test_formulas_stay_text():
    text = b"".join(write_vertices([*FORMULAS, "-1"], {"0.5": np.arange(7)})).decode()
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    assert header == ["vertex", "cluster_0.5"]
    assert rows == [[f"'{name}", str(id)] for id, name in enumerate(FORMULAS)] + [["-1", "6"]]


def test_the_cactus():
    network = nx.read_graphml(io.BytesIO(b"".join(write_cactus("graphml", CACTUS))))
    assert json.loads(network.nodes["0"]["vertices"]) == ['a"\\', "<b>"]
    assert nx.cut_size(network, {"0"}, weight="weight") == nx.cut_size(network, {"2"}, weight="weight") == 2.5
    dot = b"".join(write_cactus("dot", CACTUS)).decode()
    assert '0 [label="a\\"\\\\, <b>"];' in dot
    assert '3 -- 1 [label="1.25", style=dashed];' in dot


def test_an_unknown_format_is_refused_before_the_first_byte():
    with pytest.raises(FormatError, match="csv, json, graphml, gexf"):
        write_graph("xlsx", SMALL, {})
