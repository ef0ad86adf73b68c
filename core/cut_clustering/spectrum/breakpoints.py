"""The alphas at which each cluster exists: from where its parent falls apart to where it does itself.

f(S) is a line in alpha. A cluster C is its representative's community until the line of some smaller set
meets that of C. Intersecting the two lines and asking for the community there, again and again (Newton's
method, which is exact here), finds the first such alpha. Either C falls apart there, or another member
takes over as its representative. Its parts are then treated alike, each on its own.

The communities that Newton's method passes are kept for later. So a giant cluster that sheds its
members a few at a time pays for those members only.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...errors import SpectrumOverflowError
from ...graph.adjacency import arcs_of
from ...graph.graph import Graph
from ...graph.named import NamedGraph
from ...jit import Int32s, Int64s, entry
from ...jit.lists import NONE
from ...model.progress import Progress
from ...model.values import LIMIT
from .between_communities import decide_members
from .split import Split, find_communities, weigh_parts


class ClusterSpan(NamedTuple):
    """Alphas and weights are in the graph's units."""

    starts: Fraction
    ends: Fraction | None
    size: int
    cut: int
    volume: int


class _Core(NamedTuple):
    """A community of a cluster's source, at some greater alpha: the cluster's first `size` members."""

    size: int
    cut: int


class _Cluster(NamedTuple):
    starts: Fraction
    members: Int64s  # the source comes first, and the members that a core adds come by falling degree
    cut: int
    volume: int
    cores: list[_Core]  # by rising size, from the source alone


@entry
def _component_sources(graph: Graph, by_degree: Int64s) -> Int32s:
    """Per vertex number, the vertex of its component that comes first in `by_degree`."""
    sources = np.full(len(graph.degree), NONE, np.int32)
    reached = np.empty(len(by_degree), np.int32)
    for source in by_degree:
        if sources[source] != NONE:
            continue
        sources[source] = source
        reached[0] = source
        count = 1
        while count:
            count -= 1
            for arc in arcs_of(graph.lists, reached[count]):
                neighbour = graph.head[arc]
                if sources[neighbour] == NONE:
                    sources[neighbour] = source
                    reached[count] = neighbour
                    count += 1
    return sources


class _Search:
    def __init__(self, named: NamedGraph, progress: Progress) -> None:
        self.graph = named.graph
        self.degree = named.graph.degree
        self.progress = progress
        # Shuffled, so that equals find a helper nearby.
        vertices = np.random.default_rng(0).permutation(named.vertices())
        self.by_degree = vertices[np.argsort(-self.degree[vertices], kind="stable")]
        self.rank, values = np.zeros((2, len(self.degree)), np.int64)
        self.rank[self.by_degree] = np.arange(len(vertices))
        self.owner = _component_sources(named.graph, self.by_degree)
        self.zone = self.owner.copy()
        self.split = Split(graph=self.graph, zone=self.zone, owner=self.owner, value=values)

    def parts(self, members: Int64s, starts: Fraction) -> list[_Cluster]:
        """The members, which come by falling degree, grouped by their owner."""
        cuts = np.empty_like(members)
        owners = self.owner[members]
        weigh_parts(self.split, members, cuts)
        order = np.lexsort((members != owners, owners))
        members = members[order]
        firsts = np.flatnonzero(members == owners[order])
        degrees = self.degree[members]
        columns = np.add.reduceat(cuts[order], firsts), np.add.reduceat(degrees, firsts), degrees[firsts]
        bounds = [*firsts.tolist(), len(members)]
        return [
            _Cluster(starts, members[start:end], cut, volume, [_Core(1, degree)])
            for (start, end), cut, volume, degree in zip(
                pairwise(bounds), *(column.tolist() for column in columns), strict=True
            )
        ]

    def _whole(self, alpha: Fraction, size: int) -> tuple[int, int]:
        if 2 * self.graph.total_weight * alpha.denominator + alpha.numerator * size >= LIMIT:
            raise SpectrumOverflowError(
                "the spectrum's alphas are fractions that do not fit beside this graph's weights in 2^62: "
                "use a graph of lower `precision`"
            )
        return alpha.numerator, alpha.denominator

    def _loses_a_member(self, cluster: _Cluster) -> Fraction:
        """The least alpha at which it is not its source's community. That is then its last core."""
        size = len(cluster.members)
        cores = cluster.cores
        while True:
            core = cores[-1]
            alpha = Fraction(core.cut - cluster.cut, size - core.size)
            kept, saved = decide_members(self.split, cluster.members[core.size :], *self._whole(alpha, size))
            self.progress(self.split.steps)
            if not kept:
                return alpha
            cores.append(_Core(core.size + kept, core.cut - saved))

    def _find_communities(self, members: Int64s, whole: int, scale: int, ceiling: int) -> bool:
        """As if no set could reach beyond `members`. False if some value is then above `ceiling`."""
        self.zone[members] = members[0]
        done = 0
        while 0 <= done < len(members):
            done = find_communities(self.split, members, done, whole, scale, ceiling)
            self.progress(self.split.steps)
        return done == len(members)

    def split_next(self, cluster: _Cluster) -> list[_Cluster]:
        """The clusters within it once its source has lost members: itself, if another member takes over."""
        alpha = self._loses_a_member(cluster)
        members = cluster.members
        core = cluster.cores[-1]
        whole, scale = self._whole(alpha, len(members))
        undecided = members[core.size :]
        value = core.cut * scale + core.size * whole
        # The whole cluster has the core's value too. If an undecided member cannot match that value among
        # the undecided alone, its community includes the core, and it becomes the representative.
        if self._find_communities(undecided, whole, scale, value):
            volume = cluster.volume - int(self.degree[undecided].sum())
            left = _Cluster(alpha, members[: core.size], core.cut, volume, cluster.cores[:-1])
            return [left, *self.parts(undecided, alpha)]
        members = members[np.argsort(self.rank[members])]
        self._find_communities(members, whole, scale, value)
        return self.parts(members, alpha)


def cluster_spans(named: NamedGraph, progress: Progress) -> Iterator[ClusterSpan]:
    """The span of every set that is a cluster at some alpha."""
    if named.graph.vertex_count == 0:
        return
    search = _Search(named, progress)
    clusters = search.parts(search.by_degree, Fraction(0))
    while clusters:
        cluster = clusters.pop()
        ends = None
        if len(cluster.members) > 1:
            parts = search.split_next(cluster)
            while len(parts) == 1:
                parts = search.split_next(parts[0])
            ends = parts[0].starts
            clusters += parts
        yield ClusterSpan(cluster.starts, ends, len(cluster.members), cluster.cut, cluster.volume)
