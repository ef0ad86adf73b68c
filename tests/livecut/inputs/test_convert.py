import sys
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import livecut
from livecut.inputs.convert import read_input
from livecut.vertices import VertexNames

ROWS = [(0, 1, 2), (1, 2, 0.5), (2, 3, 1)]
EDGES = {frozenset((u, v)): Fraction(weight) for u, v, weight in ROWS}
NETWORK = nx.empty_graph(5)
NETWORK.add_weighted_edges_from(ROWS)
MATRIX = nx.to_numpy_array(NETWORK)


def read(data, weight="weight", precision=None, **options):
    """The vertices, and the weight of each edge."""
    names = VertexNames()
    table = read_input(data, names, precision, False, weight, options).table
    vertices = list(map(names.vertex, table.names))
    edges = {}
    for u, v, units in zip(table.us, table.vs, table.weights.tolist(), strict=True):
        ends = frozenset((vertices[u], vertices[v]))
        edges[ends] = edges.get(ends, 0) + Fraction(units, 10**table.precision)
    return vertices, edges


def frame(*columns):
    return pd.DataFrame(ROWS, columns=list(columns))


@pytest.mark.parametrize(
    "data",
    [
        *(NETWORK, nx.MultiGraph(NETWORK), igraph.Graph.from_networkx(NETWORK)),
        *(MATRIX, np.triu(MATRIX), np.tril(MATRIX), MATRIX.astype(np.float32), MATRIX + np.eye(5)),
        *(
            sparse.coo_array(MATRIX).asformat(kind)
            for kind in ("csr", "csc", "coo", "dok", "lil", "dia", "bsr")
        ),
        *(sparse.csr_matrix(MATRIX), sparse.triu(MATRIX), MATRIX * (1 + 1e-15 * np.tri(5))),
        *(nx.to_pandas_adjacency(NETWORK), nx.to_pandas_adjacency(NETWORK).iloc[::-1].iloc[::-1, ::-1]),
    ],
    ids=lambda data: type(data).__name__,
)
def test_graphs_and_matrices_keep_lone_vertices_and_count_each_edge_once(data):
    vertices, edges = read(data)
    assert (vertices, edges) == ([0, 1, 2, 3, 4], EDGES)
    assert set(map(type, vertices)) == {int}


@pytest.mark.parametrize(
    "data",
    [
        *(ROWS, iter(ROWS), list(map(list, ROWS)), {(u, v): weight for u, v, weight in ROWS}),
        *(
            NETWORK.edges,
            NETWORK.edges(data=True),
            NETWORK.edges(data="weight"),
            nx.MultiGraph(NETWORK).edges,
        ),
        [(0, 1, "2"), (1, 2, Decimal("0.5")), (2, 3)],
        np.array([(0, 1, 1), (1, 0, 1), (1, 2, 0.5), (2, 3, 1)]),
        *(frame("source", "target", "weight"), frame("From", "To", "Count"), frame("a", "b", "weight")),
        frame("u", "v", "weight").astype({"u": "category", "v": "Int32", "weight": "Float64"}),
        frame("from_id", "to_id", "weight").assign(note="x", year=2024).iloc[:, ::-1],
        frame("a", "b", "c").set_index(["a", "b"])["c"],
        pd.DataFrame([(0, 1, 1), (1, 0, 1), (1, 2, 0.5), (2, 3, 1)]),
    ],
    ids=lambda data: type(data).__name__,
)
def test_rows_and_tables(data):
    vertices, edges = read(data)
    assert edges == EDGES
    assert set(map(type, vertices)) == {int}


def test_the_weight_is_chosen_by_name():
    network = nx.Graph([(0, 1, {"weight": 7, "calls": 2})])
    table = pd.DataFrame({"a": [0], "b": [1], "calls": [2], "weight": [7]})
    for data, options in [
        (network, {}),
        (igraph.Graph.from_networkx(network), {}),
        (table, {"source": "a", "target": "b"}),
    ]:
        found = [read(data, weight, **options)[1][frozenset((0, 1))] for weight in ("weight", "calls", None)]
        assert found == [7, 2, 1]
        with pytest.raises(livecut.LiveCutError, match="'cals'"):
            read(data, "cals", **options)


def test_vertices_keep_their_types():
    assert read(nx.grid_2d_graph(3, 3))[0] == list(nx.grid_2d_graph(3, 3))
    assert read(pd.DataFrame({"from": [1, 2], "to": ["1", "x"]}))[0] == [1, 2, "1", "x"]
    assert read(pd.DataFrame({"from": [2**60 + 1], "to": [0.5]}))[0] == [2**60 + 1, 0.5]
    assert read(igraph.Graph.TupleList([("a", "b")]))[0] == ["a", "b"]
    assert read(pd.DataFrame([[0, 1], [1, 0]], ["a", "b"], ["a", "b"])) == (["a", "b"], {frozenset("ab"): 1})
    assert read(np.array([["a", "b"], ["b", "c"]]))[0] == ["a", "b", "c"]


def test_a_small_matrix_is_a_matrix_where_it_cannot_be_rows():
    assert len(read(np.array([[0, 1, 2], [1, 0, 3], [2, 3, 0]]))[1]) == 3
    assert read(np.array([[1, 0.5], [0.5, 1]]))[1] == {frozenset((0, 1)): 0.5}
    assert read(np.ones((2, 2), bool))[1] == {frozenset((0, 1)): 1}


@pytest.mark.parametrize(
    ("data", "way_out"),
    [
        (nx.DiGraph(NETWORK), "to_undirected"),
        (igraph.Graph([(0, 1)], directed=True), "as_undirected"),
        (igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]}), "name"),
        (MATRIX + np.triu(MATRIX), r"A \+ A\.T"),
        (sparse.csr_array(MATRIX + np.eye(5, k=3)), r"A \+ A\.T"),
        (sparse.csr_array(MATRIX[:2]), "square"),
        (np.ones((7, 5)), "square"),
        (np.array([[0, 1], [1, 2]]), "csr_array"),
        (np.array([[0, 1, 2], [1, 2, 3], [2, 0, 1]]), "csr_array"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], r"numpy\.array"),
        (((0, 1, 1), (1, 0, 1), (1, 1, 0)), r"numpy\.array"),
        (MATRIX[:4, :4].tolist(), r"numpy\.array"),
        (pd.crosstab(pd.Series([1, 1, 2]), pd.Series([2, 3, 3])), "stack"),
        (pd.DataFrame([[0, 1], [2, 3], [5, 1]], list("abc"), list("bc")), "stack"),
        (-MATRIX, "negative"),
        (np.where(MATRIX > 1, np.nan, MATRIX), "finite"),
        (frame("from", "to", "year"), "weight=None"),
        (frame("x", "y", "z"), "source="),
        (frame("from", "to", "weight").replace(3, None), "dropna"),
        (frame("from", "to", "weight").replace(0.5, np.nan), "finite"),
        (nx.to_pandas_adjacency(NETWORK, nonedge=np.nan), "fillna"),
        ({0: [1, 2]}, r"networkx\.Graph"),
        (NETWORK.degree, "rows"),
        ([(1, 2), "ab"], "an edge is"),
        ([([1], 2)], "hashable"),
        ([(1, float("nan"))], "missing"),
        ([(1, 2, 1e-30), (2, 3, 1e9)], "round to 0"),
        (7, "rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_wrong_or_ambiguous_is_refused_with_the_way_out(data, way_out):
    with pytest.raises(livecut.LiveCutError, match=way_out):
        read(data)


@pytest.mark.parametrize("weight", [0.1 + 0.2, np.float32(0.3), "0.3", Fraction(3, 10)])
@pytest.mark.parametrize("scale", [1, 10**9])
def test_the_precision_suits_the_weights(weight, scale):
    small = weight if scale == 1 else float(Fraction(str(weight)) / scale)
    assert read([(0, 1, small)])[1] == {frozenset((0, 1)): Fraction(3, 10 * scale)}


def test_the_callers_matrix_stays_as_it_is():
    matrix = sparse.csr_array(([1, 0, 2, 3], [1, 2, 1, 0], [0, 3, 4, 4]), shape=(3, 3))
    assert read(matrix)[1] == {frozenset((0, 1)): 3}
    assert matrix.data.tolist() == [1, 0, 2, 3]


@pytest.mark.parametrize("kind", ["scipy", "pandas", "numpy"])
def test_no_python_code_runs_per_edge(kind):
    def lines_run(count):
        us, vs = np.random.default_rng(0).integers(0, 300, (2, count))
        matrix = sparse.coo_array((us / 7, (us, vs)), shape=(300, 300))
        data = {
            "scipy": matrix + matrix.T,
            "pandas": pd.DataFrame({"source": us, "target": vs, "weight": us / 7}),
            "numpy": np.column_stack([us, vs]),
        }[kind]
        lines = []
        sys.settrace(trace := lambda *_: lines.append(0) or trace)
        try:
            read_input(data, VertexNames(), None, False, "weight", {})
        finally:
            sys.settrace(None)
        return len(lines)

    lines_run(5000)  # which imports
    assert lines_run(50_000) < lines_run(5000) + 1000
