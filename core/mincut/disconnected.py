"""The cuts of a disconnected graph. They weigh 0, and their sides are unions of components."""

import heapq

import numpy as np

from ..graph.named import NamedGraph
from ..jit import Int64s
from ..jit.lists import INFINITY
from .cactus.drawing import name_groups
from .circular_lists import items_of
from .dynamic.components import Components, least_vertex_of, smallest_component
from .even_split import most_even_split
from .replies import NAMES_PER_CUT, CactusNode, RankedCut


def _labels_and_sizes(components: Components) -> tuple[Int64s, Int64s]:
    labels = np.sort(components.by_size.items[: components.by_size.size]).astype(np.int64)
    return labels, -components.by_size.key[labels]


def split_components(components: Components, balanced: bool) -> Int64s:
    """The vertices of a smallest component, or else the smaller side of the most even split."""
    if not balanced:
        return items_of(components.vertices, np.array([smallest_component(components)]), INFINITY)
    labels, sizes = _labels_and_sizes(components)
    if 2 * sizes.max() >= sizes.sum():
        return items_of(components.vertices, np.delete(labels, sizes.argmax()), INFINITY)
    return items_of(components.vertices, labels[most_even_split(sizes)], INFINITY)


def component_nodes(named: NamedGraph, components: Components) -> list[CactusNode]:
    """A node for each component."""
    vertices = named.vertices()
    order = np.argsort(components.vertices.owner[vertices], kind="stable")
    return name_groups(named, vertices[order], _labels_and_sizes(components)[1])


def rank_components(named: NamedGraph, components: Components, start: int, stop: int) -> list[RankedCut]:
    """The cuts around single components from rank `start` up to `stop`, by size and then by least name.

    The largest component has no rank: it is what the others are cut off from.
    """
    labels, sizes = _labels_and_sizes(components)
    falling = np.sort(sizes)[::-1]
    high = falling[start + 1]
    labels = labels[(falling[stop] <= sizes) & (sizes <= high)]
    least = components.by_size.least_vertex
    for label in labels[least[labels] < 0].tolist():
        least_vertex_of(components, label)
    labels = components.vertices.owner[named.by_name(least[labels])].astype(np.int64)
    labels = labels[np.argsort(components.by_size.key[labels], kind="stable")]
    skipped = int((sizes > high).sum()) - 1
    cuts = []
    for rank in range(start - skipped, stop - skipped):
        names = named.names_of(items_of(components.vertices, labels[rank : rank + 1], INFINITY))
        cuts.append(RankedCut(size=len(names), cut_edges=[], vertices=heapq.nsmallest(NAMES_PER_CUT, names)))
    return cuts
