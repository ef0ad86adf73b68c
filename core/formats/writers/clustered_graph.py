"""What every writer of a graph works from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...model.table import EdgeTable

Levels: TypeAlias = Mapping[str, Sequence[int] | NDArray[np.integer[Any]]]
"""For each alpha, the cluster id of each name."""

_BATCH = 1 << 12


@dataclass(frozen=True)
class ClusteredGraph:
    """A graph with the cluster of each vertex at each level."""

    table: EdgeTable
    levels: Levels

    @property
    def level_names(self) -> list[str]:
        """What each level's column or attribute is called."""
        return level_names(self.levels)

    @property
    def is_edge(self) -> NDArray[np.bool_]:
        """Which rows of the table are neither loops nor of weight 0."""
        return (self.table.weights > 0) & (self.table.us != self.table.vs)

    def vertices(self) -> Iterator[tuple[str, list[int]]]:
        """Each vertex's name, and its cluster at each level."""
        return with_clusters(self.table.names, self.levels)

    def edges(self) -> Iterator[tuple[int, int, str]]:
        """Each edge's ends as indices, and its exact weight. Loops and weights of 0 are left out."""
        table = self.table
        is_edge = self.is_edge
        for at in range(0, len(is_edge), _BATCH):
            rows = at + np.flatnonzero(is_edge[at : at + _BATCH])
            weights = table.weights[rows].tolist()
            texts = {units: _decimal(units, table.precision) for units in set(weights)}
            yield from zip(
                table.us[rows].tolist(), table.vs[rows].tolist(), map(texts.__getitem__, weights), strict=True
            )


def level_names(levels: Levels) -> list[str]:
    """What each level's column or attribute is called."""
    return [f"cluster_{alpha}" for alpha in levels]


def with_clusters(names: list[str], levels: Levels) -> Iterator[tuple[str, list[int]]]:
    """Each name, and its cluster at each level."""
    for at in range(0, len(names), _BATCH):
        columns = [np.asarray(ids[at : at + _BATCH]).tolist() for ids in levels.values()]
        for name, *ids in zip(names[at : at + _BATCH], *columns, strict=True):
            yield name, ids


def _decimal(units: int, precision: int) -> str:
    whole, fraction = divmod(units, 10**precision)
    return f"{whole}.{fraction:0{precision}}".rstrip("0") if fraction else str(whole)


def encoded(pieces: Iterable[str]) -> Iterator[bytes]:
    """Join the pieces into chunks worth sending."""
    remaining = iter(pieces)
    while batch := list(islice(remaining, _BATCH)):
        yield "".join(batch).encode()
