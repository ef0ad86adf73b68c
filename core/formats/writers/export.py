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
class Export:
    table: EdgeTable
    levels: Levels

    @property
    def level_names(self) -> list[str]:
        return level_names(self.levels)

    @property
    def is_edge(self) -> NDArray[np.bool_]:
        return (self.table.weights > 0) & (self.table.us != self.table.vs)

    def vertices(self) -> Iterator[tuple[str, list[int]]]:
        return with_clusters(self.table.names, self.levels)

    def edges(self) -> Iterator[tuple[int, int, str]]:
        """Ends by index, and the exact weight. Rows that add nothing to an edge are left out."""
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
    return [f"cluster_{alpha}" for alpha in levels]


def with_clusters(names: list[str], levels: Levels) -> Iterator[tuple[str, list[int]]]:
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
