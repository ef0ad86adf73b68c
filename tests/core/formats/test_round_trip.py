"""A random graph, saved in any form and read without options, comes back or is refused with the cause."""

import random
from fractions import Fraction

import pytest

from core.formats import FormatError
from tests.core.formats.saved_forms import FORMS, random_graph
from tests.core.formats.support import advised_options, edges, graph

NOT_READ = {
    "networkx multiline adjlist": "multiline",
    "networkx graph6": "graph6",
    "networkx graph6, bare": "graph6",
    "networkx sparse6, bare": "sparse6",
    "networkx text": "printout",
    "networkx latex": "LaTeX",
    "networkx adjacency data": "node-link",
    "networkx dict of lists": "adjacency",
    "networkx dict of dicts": "adjacency",
    "pickle": "pickle",
    "igraph dimacs": "DIMACS",
    "igraph dot": "DOT",
    "igraph leda": "LEDA",
    "igraph lgl": "LGL",
    "igraph lgl, no names": "LGL",
    "igraph picklez": "pickle",
    "numpy save": "NumPy",
    "numpy savez": "NumPy",
    "numpy list": "matrix",
    "scipy hb_write": "Harwell-Boeing",
    "scipy savemat": "MATLAB",
    "scipy save_npz": "NumPy",
    "edges to_html": "HTML",
    "edges to_feather": "Feather",
    "edges to_pickle": "pickle",
    "edges to_stata": "Stata",
    "matrix in JSON": "matrix",
}
NO_SPACES_IN_NAMES = ("igraph lgl", "igraph ncol")  # or igraph refuses to write


def expected_edges(network, saved):
    numbers = {vertex: index + (saved.first_number or 0) for index, vertex in enumerate(network)}
    name = str if saved.first_number is None else numbers.get
    weighted = network.edges(data="weight")
    return graph(
        *((name(u), name(v), Fraction(weight if saved.weighted else 1)) for u, v, weight in weighted)
    )


def check(form, seed, sizes):
    """Return whether the graph came back without options."""
    rng = random.Random(f"{form} {seed}")
    network = random_graph(rng, sizes)
    has_spaces = any(" " in str(vertex) for vertex in network)
    if has_spaces and form in NO_SPACES_IN_NAMES:
        return False
    saved = FORMS[form](network, rng)
    name = rng.choice([None, f"graph{saved.suffix}"])
    expected = expected_edges(network, saved)
    try:
        found = edges(saved.content, name=name)
    except FormatError as error:
        if form in NOT_READ:
            assert NOT_READ[form] in str(error), seed
        elif not (has_spaces and "names hold spaces" in str(error)):
            assert expected in graphs_as_advised(saved.content, name, error), seed
        return False
    assert found == expected, seed
    return True


def graphs_as_advised(content, name, error):
    for options in advised_options(error):
        try:
            yield edges(content, name=name, **options)
        except FormatError:
            continue


@pytest.mark.parametrize("form", FORMS)
def test_small_graphs(form):
    came_back = sum(check(form, seed, (4, 5, 6, 8, 12, 30)) for seed in range(2 if form in NOT_READ else 8))
    assert came_back == 0 if form in NOT_READ else came_back >= 3


@pytest.mark.parametrize(
    "form", ["matrix with totals", "matrix, no header", "cross table", "lists with tabs, both ends: True"]
)
def test_graphs_larger_than_the_sample(form):
    assert check(form, 1, (420,))
