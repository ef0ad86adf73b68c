"""The vertices and edges of ranked cuts.

The sides of a page may overlap, as on a long path. So they are laid out in one row, where each is an
interval. The intervals' ends divide the row into segments, and one pass describes all segments.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from ...cuts.pair_flow import PairFlow, fit_flow
from ...graph.graph import Graph
from ...graph.name_order import name_precedes
from ...graph.named import NamedGraph
from ...jit import Int64s, Struct, entry, kernel
from ...jit.lists import NONE, List, push
from ..replies import NAMES_PER_CUT, RankedCut
from .ranking import Sides, rank_cuts
from .sizes import collect_below, update_sizes, vertices_below
from .tree import CactusTree

_CUTS_PER_PASS = 256  # the work within a pass can grow with the square of this


class Segments(Struct):
    """Lists that hold the entries of one segment after another."""

    arcs: List  # those that leave the segment
    head_segments: List  # for each of them; NONE if the head is not in the row
    arc_bounds: List  # where each segment's arcs start, and where the last end
    vertices: List  # the segment's first by name
    vertex_bounds: List


@kernel
def _keep_if_among_first(graph: Graph, vertices: List, start: int, vertex: int) -> None:
    """Keep `vertices[start:]` the first few by name of all that are offered."""
    if vertices.size - start < NAMES_PER_CUT:
        push(vertices, vertex)
    elif not name_precedes(graph.names, vertex, vertices.items[vertices.size - 1]):
        return
    place = vertices.size - 1
    while place > start and name_precedes(graph.names, vertex, vertices.items[place - 1]):
        vertices.items[place] = vertices.items[place - 1]
        place -= 1
    vertices.items[place] = vertex


@entry
def _scan_segments(graph: Graph, flow: PairFlow, row: Int64s, bounds: Int64s, segments: Segments) -> None:
    """Fill a new `segments`. Segment `i` is `row[bounds[i] : bounds[i + 1]]`. `flow` is scratch space."""
    fit_flow(graph, flow)
    flow.stamp += 2
    segment_of = flow.via
    for segment in range(len(bounds) - 1):
        for i in range(bounds[segment], bounds[segment + 1]):
            flow.mark[row[i]] = flow.stamp
            segment_of[row[i]] = segment
    for segment in range(len(bounds)):
        start = segments.vertices.size
        push(segments.vertex_bounds, start)
        push(segments.arc_bounds, segments.arcs.size)
        for i in range(bounds[segment], bounds[min(segment + 1, len(bounds) - 1)]):
            _keep_if_among_first(graph, segments.vertices, start, row[i])
            for place in range(
                graph.lists.start[row[i]], graph.lists.start[row[i]] + graph.lists.count[row[i]]
            ):
                head = graph.head[graph.lists.pool[place]]
                head_segment = segment_of[head] if flow.mark[head] == flow.stamp else NONE
                if head_segment != segment:
                    push(segments.arcs, graph.lists.pool[place])
                    push(segments.head_segments, head_segment)


def _lay_out(cactus: CactusTree, sides: Sides) -> tuple[Int64s, Int64s]:
    """A row of vertices, and where each side starts in it. A side may wrap round the row's end."""
    cactus.stamp += 1
    cactus.found.size = 0
    key = cactus.by_size.key
    mark = cactus.mark
    for top in sorted(set(sides.tops.tolist()), key=lambda top: (top != cactus.root, key[top])):
        if mark[top] != cactus.stamp:
            collect_below(cactus, top, cactus.found)
    return cactus.found.array(), cactus.position[sides.firsts].astype(np.int64)


def balanced_side(named: NamedGraph, cactus: CactusTree) -> Int64s:
    """The smaller side of the first ranked cut. The array is valid until the tree is next read."""
    node = update_sizes(cactus)
    if node != NONE:
        return vertices_below(cactus, node)
    sides = rank_cuts(named, cactus, 0, 1)
    row, starts = _lay_out(cactus, sides)
    return np.roll(row, -starts[0])[: sides.sizes[0]]


def _twice(bounds: Int64s) -> Int64s:
    """The bounds of a row's parts, for the row followed by itself."""
    return np.append(bounds, bounds[1:] + bounds[-1])


def _describe_pass(
    named: NamedGraph, flow: PairFlow, cactus: CactusTree, sides: Sides
) -> Iterator[RankedCut]:
    row, starts = _lay_out(cactus, sides)
    stops = starts + sides.sizes
    bounds = np.unique(np.concatenate((starts, stops % len(row), [0, len(row)])))
    segments = Segments()
    _scan_segments(named.graph, flow, row, bounds, segments)
    arcs = np.tile(segments.arcs.array(), 2)
    heads = np.tile(segments.head_segments.array(), 2)
    arc_bounds = _twice(segments.arc_bounds.array()).tolist()
    names = named.names_of(segments.vertices.array()) * 2
    name_bounds = _twice(segments.vertex_bounds.array()).tolist()
    firsts, lasts = np.searchsorted(_twice(bounds), (starts, stops)).tolist()
    for size, first, last in zip(sides.sizes.tolist(), firsts, lasts, strict=True):
        own = slice(arc_bounds[first], arc_bounds[last])
        leaves = (heads[own] == NONE) | ((heads[own] - first) % (len(bounds) - 1) >= last - first)
        yield RankedCut(
            size=size,
            cut_edges=sorted(named.weighted_edges(arcs[own][leaves])),
            vertices=heapq.nsmallest(NAMES_PER_CUT, names[name_bounds[first] : name_bounds[last]]),
        )


def describe_sides(named: NamedGraph, flow: PairFlow, cactus: CactusTree, sides: Sides) -> list[RankedCut]:
    """Each side's size, edges and first vertices, all in the order of names. `flow` is scratch space."""
    cuts: list[RankedCut] = []
    for start in range(0, len(sides.sizes), _CUTS_PER_PASS):
        part = Sides(*(column[start : start + _CUTS_PER_PASS] for column in sides))
        cuts += _describe_pass(named, flow, cactus, part)
    return cuts
