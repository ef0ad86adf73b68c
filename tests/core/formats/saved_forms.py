"""Random graphs, and the forms in which other programs save a graph.

Each form takes a graph and a `random.Random`, and returns a `Saved`. Those of R, Gephi, Neo4j and
spreadsheets are imitated with pandas.
"""

import csv
import io
import json
import pickle
import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

ANIMALS = ["ant", "bee", "cat", "dog", "eel", "fox", "gnu", "hen", "ibis", "jay"]
NAMINGS = {
    "from 0": lambda index: index,
    "from 1": lambda index: index + 1,
    "ids": lambda index: 1000 + 37 * index,
    "letters": lambda index: chr(97 + index % 26) * (1 + index // 26),
    "words": lambda index: ANIMALS[index % 10] + str(index // 10 or ""),
    "prefixed": lambda index: f"n{index}",
    "phrases": lambda index: (
        f"{['Old', 'New', 'Big'][index % 3]} {ANIMALS[index % 10].title()}{index // 10 or ''}"
    ),
    "tuples": lambda index: (index // 4, index % 4),
}
SHAPES = [
    lambda size, seed: nx.gnm_random_graph(size, 2 * size, seed),
    lambda size, seed: nx.gnm_random_graph(size, size + 1, seed),
    lambda size, seed: nx.barabasi_albert_graph(size, 2, seed),
    lambda size, seed: nx.barabasi_albert_graph(size, 1, seed),
    lambda size, seed: nx.path_graph(size),
    lambda size, seed: nx.cycle_graph(size),
    lambda size, seed: nx.star_graph(size - 1),
    lambda size, seed: nx.complete_graph(min(size, 9)),
]
WEIGHTS = [lambda rng: 1, lambda rng: rng.randint(1, 9), lambda rng: rng.randint(1, 400) / 4]


class Saved(NamedTuple):
    content: bytes | str
    suffix: str = ".csv"
    weighted: bool = True
    first_number: int | None = None  # the form has no names, and the reader numbers the vertices from this


def random_graph(rng, sizes=(4, 5, 6, 8, 12, 30)):
    network = rng.choice(SHAPES)(rng.choice(sizes), rng.randrange(10**6))
    network = nx.relabel_nodes(network, NAMINGS[rng.choice(list(NAMINGS))])
    weight = rng.choice(WEIGHTS)
    result = nx.Graph()
    result.add_nodes_from(network)
    result.add_weighted_edges_from((u, v, weight(rng)) for u, v in network.edges)
    return result


def written(write, suffix=""):
    """What a function writes to the path that it is given."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        write(path := str(Path(folder) / f"file{suffix}"))
        return Path(path).read_bytes()


def with_text_names(network):
    """Most writers take no tuples."""
    return nx.relabel_nodes(network, lambda name: str(name) if isinstance(name, tuple) else name)


def of_networkx(write, suffix, weighted=True, **options):
    def form(network, rng):
        return Saved(written(lambda path: write(with_text_names(network), path, **options)), suffix, weighted)

    return form


def of_igraph(method, suffix, weighted=True, first_number=None, **options):
    def form(network, rng):
        other = igraph.Graph.from_networkx(nx.relabel_nodes(network, str), vertex_attr_hashable="name")
        content = written(lambda path: getattr(other, method)(path, **options))
        return Saved(content, suffix, weighted, first_number)

    return form


def of_matrix(write, suffix):
    def form(network, rng):
        matrix = nx.to_numpy_array(network)
        return Saved(written(lambda path: write(path, matrix, rng), suffix), suffix, first_number=1)

    return form


def as_json(convert, weighted=True):
    return lambda network, rng: Saved(json.dumps(convert(with_text_names(network))), ".json", weighted)


def edge_frame(network, columns=("source", "target", "weight")):
    rows = with_text_names(network).edges(data="weight")
    return pd.DataFrame([row[: len(columns)] for row in rows], columns=columns)


def matrix_frame(network, rng):
    frame = nx.to_pandas_adjacency(with_text_names(network))
    return frame.astype(int) if (frame % 1 == 0).all(axis=None) and rng.random() < 0.7 else frame


def cross_table(network, **options):
    frame = edge_frame(network)
    return frame.pivot_table("weight", "source", "target", aggfunc="sum", **options)


def marked_diagonal(network, rng):
    frame = matrix_frame(network, rng).astype(object)
    mark = rng.choice(["NA", "-", "", "x", "NaN", "Inf", 1])
    for index in range(len(frame)):
        frame.iloc[index, index] = mark
    return frame


def with_totals(network, rng):
    frame = matrix_frame(network, rng)
    name = rng.choice(["Total", "All", "Sum", "Grand Total", "Gesamt"])
    frame[name] = frame.sum(axis=1)
    frame.loc[name] = frame.sum()
    return frame


def r_names(network, rng):
    """What `write.csv` gives for a matrix that has names on its rows only, or was read by `read.csv`."""
    frame = matrix_frame(network, rng)
    fixed = [f"X{name}" if isinstance(name, int) else name.replace(" ", ".") for name in frame]
    numbered = [f"V{index + 1}" for index in range(len(frame))]
    return frame.set_axis(numbered if "(" in fixed[0] else rng.choice([fixed, numbered]), axis=1)


def of_frame(make, weighted=True, first_number=None, **options):
    """A table as text with one of the usual delimiters, or now and then as a workbook."""

    def form(network, rng):
        frame = make(network, rng)
        if rng.random() < 0.1 and options.keys() <= {"index", "header"}:
            content = written(lambda path: frame.to_excel(path, **options), ".xlsx")
            return Saved(content, ".xlsx", weighted, first_number)
        has_blanks = frame.isna().any(axis=None) or (frame == "").any(axis=None)  # which spaces would lose
        dialect = rng.choice(
            [{}, {}, {"sep": "\t"}, {"sep": ";", "decimal": ","}, {} if has_blanks else {"sep": " "}]
        )
        return Saved(frame.to_csv(**dialect | options), ".csv", weighted, first_number)

    return form


def of_edges(columns, **options):
    return of_frame(lambda network, rng: edge_frame(network, columns), len(columns) > 2, **options)


def as_lists(line, both_ends, header=""):
    def form(network, rng):
        network = with_text_names(network)
        order = {name: index for index, name in enumerate(network)}
        lists = {u: [v for v in network[u] if both_ends or order[u] < order[v]] for u in network}
        return Saved(header + "".join(line(u, vs) + "\n" for u, vs in lists.items()), ".txt", False)

    return form


def joined(delimiter):
    def line(u, vs):
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerow([u, *vs])
        return text.getvalue().rstrip()

    return line


def apoc(network, rng):
    network = with_text_names(network)
    vertices = pd.DataFrame({"_id": list(map(str, network)), "_labels": ":Thing", "weight": "70"})
    edges = edge_frame(network, ["_start", "_end", "w"]).astype(str)
    edges.insert(2, "_type", "NEAR")
    frame = pd.concat([vertices, edges])
    return Saved(frame.to_csv(index=False, header=[*frame.columns[:-1], "weight"], quoting=csv.QUOTE_ALL))


def gephi_edges(network, rng):
    frame = edge_frame(network, ["Source", "Target", "Weight"])
    frame = frame.assign(Type="Undirected", Id=frame.index, Label="", timeset="")
    return frame[["Source", "Target", "Type", "Id", "Label", "timeset", "Weight"]]


def parquet(make):
    return lambda network, rng: Saved(make(network, rng).to_parquet(), ".parquet")


def edges_of(network, rng):
    return edge_frame(network)


AS_IN_R = {"quoting": csv.QUOTE_NONNUMERIC}
FORMS = {
    "networkx edgelist": of_networkx(nx.write_edgelist, ".edgelist"),
    "networkx edgelist, no data": of_networkx(nx.write_edgelist, ".edgelist", False, data=False),
    "networkx edgelist, commas": of_networkx(nx.write_edgelist, ".csv", delimiter=","),
    "networkx edgelist, tabs": of_networkx(nx.write_edgelist, ".txt", delimiter="\t"),
    "networkx weighted edgelist": of_networkx(nx.write_weighted_edgelist, ".txt"),
    "networkx adjlist": of_networkx(nx.write_adjlist, ".adjlist", False),
    **{
        f"networkx adjlist, {mark!r}": of_networkx(nx.write_adjlist, ".csv", False, delimiter=mark)
        for mark in ",;\t"
    },
    "networkx multiline adjlist": of_networkx(nx.write_multiline_adjlist, ".txt"),
    "networkx gml": of_networkx(nx.write_gml, ".gml"),
    "networkx graphml": of_networkx(nx.write_graphml, ".graphml"),
    "networkx gexf": of_networkx(nx.write_gexf, ".gexf"),
    "networkx pajek": of_networkx(nx.write_pajek, ".net"),
    "networkx graph6": of_networkx(nx.write_graph6, ".txt"),
    "networkx graph6, bare": of_networkx(nx.write_graph6, ".txt", header=False),
    "networkx sparse6, bare": of_networkx(nx.write_sparse6, ".txt", header=False),
    "networkx text": of_networkx(nx.write_network_text, ".txt"),
    "networkx latex": of_networkx(nx.write_latex, ".tex"),
    "networkx node-link": as_json(lambda network: nx.node_link_data(network, edges="edges")),
    "networkx cytoscape": as_json(nx.cytoscape_data),
    "networkx adjacency data": as_json(nx.adjacency_data),
    "networkx dict of lists": as_json(nx.to_dict_of_lists, False),
    "networkx dict of dicts": as_json(nx.to_dict_of_dicts),
    "pickle": lambda network, rng: Saved(pickle.dumps(network), ".pkl"),
    "igraph edgelist": of_igraph("write_edgelist", ".txt", False, first_number=0),
    "igraph adjacency": of_igraph("write_adjacency", ".txt", first_number=1, attribute="weight"),
    "igraph dimacs": of_igraph("write_dimacs", ".txt", source=0, target=1, capacity="weight"),
    "igraph lgl, no names": of_igraph("write_lgl", ".txt", names=None),
    **{
        f"igraph {kind}": of_igraph(f"write_{kind}", ".txt")
        for kind in ("dot", "gml", "graphml", "graphmlz", "leda", "lgl", "ncol", "pajek", "picklez")
    },
    "numpy savetxt": of_matrix(lambda path, matrix, rng: np.savetxt(path, matrix), ".txt"),
    "numpy savetxt, commas": of_matrix(lambda path, matrix, rng: np.savetxt(path, matrix, "%g", ","), ".csv"),
    "numpy savetxt, similarities": of_matrix(
        lambda path, matrix, rng: np.savetxt(path, matrix + np.eye(len(matrix)), "%g"), ".txt"
    ),
    "numpy savetxt, triangle": of_matrix(
        lambda path, matrix, rng: np.savetxt(path, np.triu(matrix), "%g"), ".txt"
    ),
    "numpy save": of_matrix(lambda path, matrix, rng: np.save(path, matrix), ".npy"),
    "numpy savez": of_matrix(lambda path, matrix, rng: np.savez(path, matrix), ".npz"),
    "numpy list": of_matrix(lambda path, matrix, rng: Path(path).write_text(str(matrix.tolist())), ".json"),
    "scipy mmwrite, dense": of_matrix(lambda path, matrix, rng: scipy.io.mmwrite(path, matrix), ".mtx"),
    "scipy mmwrite": of_matrix(
        lambda path, matrix, rng: scipy.io.mmwrite(path, scipy.sparse.coo_array(matrix)), ".mtx"
    ),
    "scipy hb_write": of_matrix(
        lambda path, matrix, rng: scipy.io.hb_write(path, scipy.sparse.csc_array(matrix)), ".hb"
    ),
    "scipy savemat": of_matrix(lambda path, matrix, rng: scipy.io.savemat(path, {"A": matrix}), ".mat"),
    "scipy save_npz": of_matrix(
        lambda path, matrix, rng: scipy.sparse.save_npz(path, scipy.sparse.csr_array(matrix)), ".npz"
    ),
    **{
        f"edges {columns}, index={index}": of_edges(columns, index=index)
        for index in (True, False)
        for columns in (
            ("source", "target", "weight"),
            ("from", "to"),
            ("caller", "callee", "count"),
            ("source", "target", 0),
            ("sender", "receiver", 2024),
            ("V1", "V2", "V3"),
        )
    },
    "edges, numbered columns": of_edges((0, 1, 2)),
    "edges, no header": of_edges((0, 1, 2), index=False, header=False),
    "edges, two columns, no header": of_edges((0, 1), index=False, header=False),
    "edges of R": of_edges(("from", "to", "weight"), **AS_IN_R),
    "edges of Gephi": of_frame(gephi_edges, index=False),
    "edges of Neo4j": of_frame(
        lambda network, rng: edge_frame(network, [":START_ID(A)", ":END_ID(A)", "weight:float"]).iloc[
            :, [0, 2, 1]
        ],
        index=False,
    ),
    "edges of a Cypher query": of_edges(("a.name", "b.name", "r.weight"), index=False),
    "edges of APOC": apoc,
    "edges with dictionaries": of_frame(
        lambda network, rng: pd.DataFrame(with_text_names(network).edges(data=True))
    ),
    **{
        f"edges {method}": lambda network, rng, method=method: Saved(
            written(getattr(edge_frame(network), method)), ""
        )
        for method in ("to_json", "to_html", "to_feather", "to_pickle", "to_stata")
    },
    "edges in Parquet": parquet(edges_of),
    "matrix": of_frame(matrix_frame),
    "matrix, no corner": of_frame(matrix_frame, index_label=False, **AS_IN_R),
    "matrix, no row names": of_frame(matrix_frame, index=False),
    "matrix, no header": of_frame(matrix_frame, header=False),
    "matrix, row numbers": of_frame(lambda network, rng: matrix_frame(network, rng).reset_index()),
    "matrix of booleans": of_frame(lambda network, rng: matrix_frame(network, rng) > 0, False),
    "matrix with blanks": of_frame(lambda network, rng: matrix_frame(network, rng).replace(0, None)),
    "matrix with NA": of_frame(lambda network, rng: matrix_frame(network, rng).replace(0, None), na_rep="NA"),
    "matrix, marked diagonal": of_frame(marked_diagonal),
    "matrix, shuffled columns": of_frame(
        lambda network, rng: matrix_frame(network, rng).sample(frac=1, axis=1, random_state=rng.randrange(99))
    ),
    "matrix with totals": of_frame(with_totals),
    "matrix with R's names": of_frame(r_names, **AS_IN_R),
    "matrix in Parquet": parquet(lambda network, rng: matrix_frame(network, rng).rename(columns=str)),
    "matrix in JSON": lambda network, rng: Saved(
        matrix_frame(network, rng).to_json(orient=rng.choice(["columns", "split", "values"])), ".json"
    ),
    "cross table": of_frame(lambda network, rng: cross_table(network, fill_value=0)),
    "cross table with margins": of_frame(lambda network, rng: cross_table(network, margins=True)),
    **{
        f"lists {name}, both ends: {both_ends}": as_lists(line, both_ends, header)
        for both_ends in (True, False)
        for name, line, header in (
            ("with semicolons", joined(";"), ""),
            ("with tabs", joined("\t"), ""),
            ("with spaces", joined(" "), ""),
            ("after a colon", lambda u, vs: f"{u}: {'; '.join(map(str, vs))}", ""),
            ("in brackets", lambda u, vs: joined(",")(u, [str(vs)]), "vertex,neighbours\n"),
        )
    },
}
