from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from core import LiveCutError, LiveGraph

TRIANGLE = np.array([[0, 1, 2], [1, 0, 3], [2, 3, 0]])
GRID = nx.grid_2d_graph(3, 3)


def edges_of(given):
    graph = LiveGraph()
    graph.add_edges(given)
    return graph.edge_page()["edges"]


@pytest.mark.parametrize(
    "given",
    [
        *(GRID, GRID.nodes, GRID.adj, nx.path_graph(3).degree, igraph.Graph.Ring(3)),
        *(TRIANGLE, TRIANGLE.tolist(), np.triu(TRIANGLE), np.ones((3, 3), int), np.array([[0, 5], [5, 0]])),
        *(sparse.csr_array(TRIANGLE), pd.DataFrame({("a", "b"): [1], ("a", "c"): [2]})),
    ],
    ids=lambda given: type(given).__name__,
)
def test_graphs_and_matrices_are_not_taken_for_rows(given):
    with pytest.raises(LiveCutError, match=r"livecut\.Graph"):
        edges_of(given)


@pytest.mark.parametrize("rows", [[[0, 1, 2], [1, 2, 3], [2, 3, 4]], [[0, 1], [1, 2]], [[0, 1], [2, 0]]])
def test_a_square_array_of_plausible_edges_is_still_rows(rows):
    assert edges_of(np.array(rows)) == edges_of(rows) == edges_of(map(tuple, rows))


@pytest.mark.parametrize("kind", [sparse.dok_array, sparse.dok_matrix])
@pytest.mark.parametrize("matrix", [TRIANGLE, np.triu(TRIANGLE), np.tril(TRIANGLE)])
def test_a_dictionary_of_keys_counts_each_edge_once(kind, matrix):
    assert edges_of(kind(matrix)) == [("0", "1", 1), ("0", "2", 2), ("1", "2", 3)]


@pytest.mark.parametrize(
    ("alpha", "name"),
    [
        (1 / 3, "1/3"),
        (0.1 + 0.2, "0.3"),
        (0.1 * 7, "0.7"),
        (np.float64(22) / 7, "22/7"),
        (0.333333, "0.333333"),
    ],
)
def test_a_float_alpha_is_the_fraction_that_was_meant(alpha, name):
    graph = LiveGraph([alpha])
    graph.add_edges(nx.les_miserables_graph().edges(data="weight"))
    assert graph.settings()["alphas"] == [name]
    assert graph.clusters(alpha) == graph.clusters(Fraction(name))


@pytest.mark.parametrize("alpha", [np.pi, 0.333333333333333, "0.3333333333333333"])
def test_other_alphas_keep_every_digit(alpha):
    assert LiveGraph([alpha]).settings()["alphas"] == [str(alpha)]


@pytest.mark.parametrize(
    "given", [nx.path_graph([1, 2, 3]), nx.path_graph([1, 2]).nodes, pd.DataFrame({1: [2]})]
)
def test_a_graph_is_not_taken_for_alphas(given):
    with pytest.raises(LiveCutError, match=r"livecut\.Graph"):
        LiveGraph(given)
