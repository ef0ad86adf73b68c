"""A graph with a tracker, beside a plain copy that brute force and the checker can read."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np

from core.graph.graph import begin_write, change_weight, change_weights
from core.graph.named import NamedGraph
from core.mincut.tracker import MinCutTracker
from core.model.progress import go_on
from core.verify import check_min_cut


class Tracked:
    def __init__(self, edges=(), mode=True, precision=0):
        """Edges are (u, v) or (u, v, units)."""
        self.named = NamedGraph(precision)
        self.plain = nx.Graph()
        self.tracker = MinCutTracker(self.named, mode)
        self.write([(*edge, 1)[:3] for edge in edges])

    def write(self, changes=(), born=(), died=()):
        """Remove vertices, add vertices, then change weights by so many units."""
        begin_write(self.named.graph)
        for name in died:
            self.named.remove_vertex(str(name))
            self.plain.remove_node(str(name))
        changes = [(str(u), str(v), change) for u, v, change in changes]
        names = dict.fromkeys([*map(str, born), *(name for change in changes for name in change[:2])])
        self.named.add_vertices([name for name in names if name not in self.plain])
        self.plain.add_nodes_from(names)
        for u, v, change in changes:
            change_weight(self.named.graph, self.named.index[u], self.named.index[v], change)
            self.plain.add_edge(u, v, weight=self.weight(u, v) + change)
            if not self.weight(u, v):
                self.plain.remove_edge(u, v)
        self.tracker.update()

    def weight(self, u, v):
        return self.plain.get_edge_data(u, v, {"weight": 0})["weight"]

    def rebuilt(self, seed=0):
        """The same graph with no history, and with other numbers for its vertices and edges."""
        rng = random.Random(seed)
        names = rng.sample(list(self.plain), len(self.plain))
        edges = rng.sample(list(self.plain.edges(data="weight")), self.plain.number_of_edges())
        other = Tracked(mode=False, precision=self.named.precision)
        other.write(edges, born=names)
        return other

    def solves(self):
        return self.tracker.stats()["min_cut_solves"]

    def components(self):
        """The largest first."""
        return sorted(nx.connected_components(self.plain), key=lambda part: (-len(part), min(part)))

    def proven_value(self, **scope):
        edges = [(u, v, Fraction(units, self.named.unit)) for u, v, units in self.plain.edges(data="weight")]
        return check_min_cut(self.plain.nodes, edges, self.tracker.certificate_job(**scope)(go_on))


def tracker_of(edges, count=None):
    """A tracker made on a graph that already has these edges between the vertices 0, 1, ..."""
    us, vs, weights = np.array([(*edge, 1)[:3] for edge in edges], np.int64).T
    named = NamedGraph(0)
    named.add_vertices([str(vertex) for vertex in range(count or max(us.max(), vs.max()) + 1)])
    change_weights(named.graph, us.astype(np.int32), vs.astype(np.int32), weights.copy())
    return MinCutTracker(named, True)


def all_minimum_cuts(plain):
    """The value, and each cut as its side without the smallest name."""
    names = sorted(plain)
    bit = {name: 1 << i for i, name in enumerate(names)}
    edges = [(bit[u] | bit[v], weight) for u, v, weight in plain.edges(data="weight")]
    sides = np.arange(2, 1 << len(names), 2)
    weights = np.zeros(len(sides), np.int64)
    for ends, weight in edges:
        weights += weight * (np.bitwise_count(sides & ends) == 1)
    value = int(weights.min())
    lightest = sides[weights == value].tolist()
    return value, {frozenset(name for name in names if side & bit[name]) for side in lightest}


def cuts_of_cactus(cactus):
    """Each cut as its side without the smallest name. Checks that the shape is a cactus."""
    held = {node["id"]: node["vertices"] for node in cactus["nodes"]}
    rings = [list(zip(cycle, cycle[1:] + cycle[:1], strict=True)) for cycle in cactus["cycles"]]
    shape = nx.Graph([*cactus["edges"], *(edge for ring in rings for edge in ring)])
    assert set(shape) == set(held) and nx.is_connected(shape)
    assert shape.number_of_edges() == len(held) - 1 + len(rings)
    first = min((name, node) for node, names in held.items() for name in names)[1]
    cuts = set()
    for block in [[edge] for edge in cactus["edges"]] + rings:
        parts = list(nx.connected_components(nx.restricted_view(shape, [], block)))
        assert len(parts) == max(len(block), 2)
        order = [edge[0] for edge in block] if len(block) > 1 else list(block[0])
        parts.sort(key=lambda part: next(i for i, node in enumerate(order) if node in part))
        start = next(i for i, part in enumerate(parts) if first in part)
        groups = [
            {name for node in part for name in held[node]} for part in parts[start + 1 :] + parts[:start]
        ]
        cuts.update(frozenset().union(*groups[i:j]) for i, j in combinations(range(len(groups) + 1), 2))
    return cuts


def check_cut(plain, cut, value):
    """The reply's side is the smaller one, and its edges are those that leave it and weigh `value`."""
    side = set(cut["side"])
    assert 0 < len(side) == len(cut["side"]) <= len(plain) / 2 and side <= set(plain)
    assert sorted(cut["cut_edges"]) == sorted(nx.edge_boundary(plain, side, data="weight"))
    assert cut["value"] == sum(weight for *_, weight in cut["cut_edges"]) == value


def check_ranking(plain, page, value, cuts):
    """The page lists each of `cuts` once, by falling size, with its smaller side's edges and first names."""
    everything = frozenset(plain)
    expected = []
    for far in cuts:
        side = min(everything - far, far, key=len)  # of equal halves, that with the smallest name
        edges = sorted(nx.edge_boundary(plain, side, data="weight"))
        expected.append((len(side), edges, sorted(side)[:10]))
    listed = [(cut["size"], cut["cut_edges"], cut["vertices"]) for cut in page["cuts"]]
    assert sorted(listed) == sorted(expected)
    assert [size for size, *_ in listed] == sorted((size for size, *_ in listed), reverse=True)
    assert (page["value"], page["cut_count"], page["next"]) == (value, len(cuts), None)


def read_metis(path):
    header, *lines = [line for line in path.read_text().splitlines() if not line.startswith("%")]
    count, _, *flags = map(int, header.split())
    edges = []
    for u, line in enumerate(lines[:count]):
        numbers = list(map(int, line.split()))
        pairs = zip(numbers[::2], numbers[1::2], strict=True) if any(flags) else ((v, 1) for v in numbers)
        edges += [(u, v - 1, weight) for v, weight in pairs if u < v - 1]
    return count, edges
