import io
import itertools

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from tests.core.formats.support import edges, graph, notes, read, refusal

ADJACENT = {1: [(2, 5), (3, 7)], 2: [(1, 5)], 3: [(1, 7)], 4: []}


@pytest.mark.parametrize(("sizes", "ncon", "weighted"), list(itertools.product([0, 1], [0, 1, 3], [0, 1])))
def test_every_metis_code(sizes, ncon, weighted):
    lines = ["% comment", f"4 2 {sizes}{min(ncon, 1)}{weighted} {ncon if ncon > 1 else ''}"]
    for pairs in ADJACENT.values():
        lines += [
            " ".join(["9"] * (sizes + ncon) + [f"{v} {w if weighted else ''}" for v, w in pairs]),
            "% more",
        ]
    result = read("\n".join(lines))
    assert (result.report["format"], result.table.names) == ("metis", ["1", "2", "3", "4"])
    assert edges("\n".join(lines)) == (graph((1, 2, 5), (1, 3, 7)) if weighted else graph((1, 2), (1, 3)))


def test_metis_and_edge_lists_are_told_apart():
    ring = "4 4\n2 4\n1 3\n2 4\n1 3\n"
    assert (read(ring).report["format"], read(ring).report["edges"]) == ("metis", 4)
    assert "`format=edges`" in notes(ring)
    assert (
        read(ring, name="ring.CSV").report["format"] == read(ring, format="edges").report["format"] == "edges"
    )
    assert read("3 2\n1 2\n2 3\n3 1\n").report["format"] == "edges"
    assert read("4 1\n\n3\n2").table.names == ["1", "2", "3", "4"]
    refusal("3 3\n2 3\n1\n1\n", "if this is not METIS, set `format=edges`", 1)
    assert read("0 0\n", format="metis").table.names == []


@pytest.mark.parametrize(
    ("content", "message", "line"),
    [
        ("3 2\n2 3\n1\n2\n", "1 lists 3, but 3 does not", 2),
        ("2 1 1\n2 5\n1 6\n", "same weight", 2),
        ("3 3\n2 3\n1\n1\n", "3 edges", 1),
        ("3 2\n2 3\n0\n1\n", "from 1 to 3, not '0'", 3),
        ("2 1\n2\n1\n1\n", "more lines", 4),
        ("2 1 1\n2\n1 1\n", "with weights", 2),
        ("a b\n", "starts with", 1),
    ],
)
def test_broken_metis(content, message, line):
    refusal(content, message, line, format="metis")


def written(matrix, **options):
    file = io.BytesIO()
    scipy.io.mmwrite(file, matrix, **options)
    return file.getvalue()


@pytest.mark.parametrize("storage", [np.array, scipy.sparse.coo_array])
def test_matrices_from_scipy(storage):
    symmetric = storage(np.array([[0, 1.5, 0, 3], [1.5, 9, 0, 2], [0, 0, 0, 0], [3, 2, 0, 0]]))
    expected = graph((1, 2, 1.5), (1, 4, 3), (2, 4, 2))
    for symmetry in ("symmetric", "general"):
        assert edges(written(symmetric, symmetry=symmetry)) == expected
        assert read(written(symmetric, symmetry=symmetry)).report["vertices"] == 4
    assert edges(written(symmetric, symmetry="general"), duplicates="sum")["1", "2"] == 3
    assert edges(written(storage(np.array([[0, 1], [2, 0]])))) == graph((1, 2, 3))
    assert edges(written(storage(np.array([[0, 1, 0], [2, 0, 4]])))) == graph(
        ("r1", "c2"), ("r2", "c1", 2), ("r2", "c3", 4)
    )
    skew = written(storage(np.array([[0, 1, 0], [-1, 0, -2], [0, 2, 0]])), symmetry="skew-symmetric")
    refusal(skew, "`negative=abs`")
    assert edges(skew, negative="drop") == graph((1, 2), (2, 3, 2))


@pytest.mark.parametrize(
    ("content", "message", "line"),
    [
        ("coordinate real general\n2 2 2\n1 2 1\n", "2 entries, but the file has 1", 2),
        ("coordinate real general\n2 2 1\n1 3 1\n", "from 1 to 2", 3),
        ("coordinate real general\n2 2 1\n1 2\n", "3 numbers", 3),
        ("coordinate complex hermitian\n2 2 1\n2 1 1 1\n", "`weight=none`", 1),
        ("coordinate pattern general\n9999999999 9999999999 0\n", "max_vertices", 2),
        ("array real general\n2 2\n1\n1\n1\n1\n1\n", "4 entries, but the file has 5", 2),
    ],
)
def test_broken_matrix_market(content, message, line):
    refusal("%%MatrixMarket matrix " + content, message, line)
