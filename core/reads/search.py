"""Vertices by a part of their name."""

from typing import TypedDict

import numpy as np

from ..graph.named import NamedGraph, chunks
from ..model.values import Exact
from .outline import greatest

_ELSEWHERE, _AT_START, _WHOLE, _SAME_CASE = range(1, 5)


class Match(TypedDict):
    vertex: str
    degree: Exact


class Matches(TypedDict):
    vertices: list[Match]
    count: int


def _ranks(names: list[str], text: str) -> list[int]:
    """Per name, how well it matches: 0 for not at all."""
    part = text.casefold()
    return [
        0 if part not in name else _WHOLE if name == part else _ELSEWHERE + name.startswith(part)
        for name in map(str.casefold, names)
    ]


def find_names(named: NamedGraph, text: str, limit: int) -> Matches:
    """Whole names first, then beginnings, then the rest; among equals, those of greatest degree."""
    ranks = np.zeros(len(named.names), np.int8)
    for chunk in chunks(len(ranks)):
        ranks[chunk] = _ranks(named.names[chunk], text)
    if text in named.index:
        ranks[named.index[text]] = _SAME_CASE
    vertices = named.vertices()
    degree = named.graph.degree
    ranks = ranks[vertices]
    best = vertices[:0]
    for rank in (_SAME_CASE, _WHOLE, _AT_START, _ELSEWHERE):
        if room := limit - len(best):
            equals = vertices[ranks == rank]
            best = np.concatenate((best, equals[greatest(degree[equals], equals, room)]))
    rows = zip(named.names_of(best), named.weights_of(degree[best]), strict=True)
    return {
        "vertices": [{"vertex": name, "degree": weight} for name, weight in rows],
        "count": int(np.count_nonzero(ranks)),
    }
