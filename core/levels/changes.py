"""What a write did to the levels' ids: the summary in its reply and, on request, every vertex that moved."""

from typing import NamedTuple

import numpy as np

from ..jit import Int64s
from ..model.replies import LevelChange
from .ids import Renumbering, renumber
from .level import Level

MAX_LISTED_IDS = 1000


class Moves(NamedTuple):
    """The vertices of one level whose id changed. An id of 0 stands for none: a new or removed vertex."""

    vertices: list[str]
    old_ids: Int64s
    new_ids: Int64s
    removed: list[int]  # all ids that the write ended, where the summary may be cut short


def _summary(alpha: str, created: range, ids: Int64s, removed: int, moved: int) -> LevelChange:
    """A level's change, with long lists cut short. `ids` holds the removed ids, then the changed ones."""
    if len(ids) + len(created) <= MAX_LISTED_IDS:
        listed = ids.tolist()
        truncated = False
        gone = sorted(listed[:removed])
        changed = sorted(listed[removed:])
    else:
        truncated = max(len(created), removed, len(ids) - removed) > MAX_LISTED_IDS
        gone, changed = (np.sort(part)[:MAX_LISTED_IDS].tolist() for part in (ids[:removed], ids[removed:]))
        created = created[:MAX_LISTED_IDS]
    return {
        "alpha": alpha,
        "created": list(created),
        "removed": gone,
        "changed": changed,
        "moved": moved,
        "truncated": truncated,
    }


def dropped_level(level: Level) -> LevelChange:
    """The change that ends all ids of a level."""
    ids = level.partition.id[level.clusters()]
    return {**_summary(level.name, range(0), ids, len(ids), int(level.partition.size.sum())), "dropped": True}


class ClusterIdAllocator:
    """Gives out a graph's cluster ids."""

    def __init__(self) -> None:
        self.next_id = 1
        self.most_moves = 0  # a level's moves are recorded if a write has no more than these
        self.moves: dict[str, Moves] = {}  # of the latest write, by alpha
        self._scratch = Renumbering()

    def take_moves(self) -> dict[str, Moves]:
        """The moves of the latest write, which are then forgotten."""
        moves = self.moves
        self.moves = {}
        return moves

    def release_scratch(self, vertices: int) -> None:
        self._scratch = Renumbering()
        self._scratch.touched.index = np.zeros(vertices, np.int32)

    def renumber(self, level: Level) -> LevelChange:
        """Give the level's clusters their ids after a write, and say what has changed."""
        scratch = self._scratch
        first = self.next_id
        self.next_id, moved, removed, ids = renumber(level.partition, level.named.graph.names, scratch, first)
        if 0 < moved <= self.most_moves:
            triples = scratch.moves.array().copy()
            names = level.named.names_of(triples[::3])
            self.moves[level.name] = Moves(names, triples[1::3], triples[2::3], ids[:removed].tolist())
        return _summary(level.name, range(first, self.next_id), ids, removed, moved)
