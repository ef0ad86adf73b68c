"""Adjacency lists and matrices."""

import io

import networkx as nx
import numpy as np
import pytest

from tests.core.formats.support import edges, graph, notes, read, refusal

SIF = "a pp b c\nb pd c\nlone\n"
MATRIX = ",a,b,c\na,0,2,0\nb,2,0,1.5\nc,0,1.5,0\n"


def written(write, *arguments):
    write(*arguments, file := io.BytesIO())
    return file.getvalue()


def test_adjacency_lists_of_networkx():
    network = nx.gnp_random_graph(30, 0.1, seed=1)
    content = written(nx.write_adjlist, network)
    assert edges(content) == graph(*network.edges)
    assert sorted(read(content).table.names) == sorted(map(str, network))
    refusal(written(nx.write_multiline_adjlist, network), "multiline")


def test_sif():
    assert edges(SIF) == graph("ab", "ac", "bc")
    assert "lone" in read(SIF).table.names
    assert edges("New York\tnear\tRome\n", name="x.SIF") == graph(("New York", "Rome"))
    refusal("a pp b\nb c\n", "no target", 2, format="sif")


@pytest.mark.parametrize(
    "content",
    [
        MATRIX,
        "Who knows whom\n\nId" + MATRIX,
        MATRIX.replace(",", ";").replace(".", ","),
        ",a,b,c\na,0,2\nb,0,,1.5\nc,0\n",
        '"a" "b" "c"\n"a" 0 2 0\n"b" 2 0 1.5\n"c" 0 1.5 0\n',
    ],
)
def test_a_matrix_that_names_its_rows_as_its_columns(content):
    assert edges(content) == graph("ab2", ("b", "c", 1.5))
    assert read(content).report["format"] == "matrix"


@pytest.mark.parametrize("size", [3, 5, 450])
def test_matrices_of_pandas_and_numpy(size):
    network = nx.path_graph(range(1, size + 1))
    assert edges(nx.to_pandas_adjacency(network).to_csv()) == graph(*network.edges)
    bare = written(lambda file: np.savetxt(file, nx.to_numpy_array(network), fmt="%g"))
    if size == 3:
        refusal(bare, "`format=matrix` or `source=1`")
    else:
        assert edges(bare) == graph(*network.edges)
        assert "adjacency matrix" in notes(bare)
    assert edges(bare, format="matrix") == graph(*network.edges)


def test_a_matrix_on_a_sheet():
    content = written(nx.to_pandas_adjacency(nx.path_graph("abc")).to_excel)
    assert edges(content) == graph("ab", "bc")


def test_three_edges_with_numbered_columns_are_no_matrix():
    assert edges(",0,1,2\n0,1,2,5\n1,2,3,5\n2,3,0,5\n") == graph("125", "235", "035")
    assert edges("0 1 2\n1 2 3\n2 0 1\n") == graph("012", "123", "021")


def test_faults_of_a_matrix():
    refusal(MATRIX.replace("1.5,0", "x,0"), "'x' is not a finite number", 4)
    refusal("0 1 1\n1 0\n1 0 0\n", "has 3 numbers", 2, format="matrix")
    refusal(",a,a\nx,0,1\n", "a name of its own", 1, format="matrix")
