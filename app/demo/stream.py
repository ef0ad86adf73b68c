"""An endless, seeded stream about people in teams.

The teams of a department have ties, strong or loose, and those with strong ties form a group. Groups merge
when a tie grows strong and split when one fades, and now and then a person drifts to the next team.
Departments hang together by single edges, which are the minimum cuts.
"""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import count, pairwise, product
from typing import Any

Edge = tuple[str, str]
Tie = tuple[int, int]
Event = dict[str, Any]

# Departments, groups and teams. The groups have the highest modularity, so they are shown first.
ALPHAS = ("0.07", "0.7", "6")
BATCH_SECONDS = 0.2

_TEAMS = 28
_TEAM_SIZES = range(6, 12)
_DEPARTMENTS = [range(*bounds) for bounds in pairwise((0, 5, 9, 13, 17, 21, 25, _TEAMS))]
_TIES = [tie for teams in _DEPARTMENTS for tie in pairwise([*teams, teams[0]])]
# Two rings of departments that share the first, and a twig, so that the cactus has both.
_RINGS = [(0, 5), (7, 9), (11, 13), (15, 1), (3, 17), (19, 21), (23, 4)]
_TWIG = (22, 25)
_MOST_TEAMS = 3  # in a group
_GROUPS = 16  # the number that merges and splits hover around

# Weights.
_TO_LEADER = 12.0
_TO_MATE = 6.0
_STRONG = (4.0,) * 5  # the edges of a strong tie
_LOOSE = (1.0,) * 2
_WEAK = (0.75, 1.0, 1.25, 1.5)  # what an edge of a ring may weigh
_STEP = 2.0  # the most that a weight changes in a batch

# In batches.
_REGROUP_EVERY = 8
_DRIFT_EVERY = 7
_REWEIGH_RINGS_EVERY = 16


class World:
    """The teams and their ties, which `advance` changes."""

    def __init__(self, seed: int) -> None:
        rng = random.Random(seed)
        self._random = rng
        names = [f"{a}{b}{c}{d}" for a, b, c, d in product("BDFJKLMNRSTV", "aeiou", "lmnrsv", "aio")]
        rng.shuffle(names)
        self._teams = [[names.pop() for _ in range(rng.randint(7, 10))] for _ in range(_TEAMS)]
        self._strong: list[Tie] = []
        self._weak = _WEAK[1]
        self._mended: Tie | None = None  # an edge of a ring that is heavier than the others
        self._last: Tie | None = None
        while len(set(self._groups())) > _GROUPS:
            self._merge()

    def advance(self, batch: int) -> None:
        if batch % _REGROUP_EVERY == 0:
            too_many = len(set(self._groups())) + self._random.uniform(-1.5, 1.5) > _GROUPS
            if not (too_many and self._merge()):
                self._split()
        if batch % _DRIFT_EVERY == 0:
            self._drift()
        if batch % _REWEIGH_RINGS_EVERY == 0:
            self._weak = self._random.choice([w for w in _WEAK if abs(w - self._weak) == 0.25])
            self._mended = self._random.choice([None, *_RINGS]) if batch else None

    def edges(self) -> dict[Edge, float]:
        """The weights that the graph moves towards."""
        rows: list[tuple[str, str, float]] = []
        for leader, *others in self._teams:
            rows += [(leader, other, _TO_LEADER) for other in others]
            rows += [(u, v, _TO_MATE) for u, v in pairwise([*others, others[0]])]
        ties: dict[Tie, tuple[float, ...]]
        ties = {tie: _STRONG if tie in self._strong else _LOOSE for tie in _TIES}
        ties |= {tie: (self._weak + 0.25 * (tie == self._mended),) for tie in _RINGS}
        ties[_TWIG] = (2 * self._weak,)
        for (a, b), weights in ties.items():
            rows += zip(self._teams[a], self._teams[b], weights, strict=False)
        return {(min(u, v), max(u, v)): weight for u, v, weight in rows}

    def _groups(self) -> list[int]:
        """Per team, a label of its group."""
        labels = list(range(_TEAMS))
        for a, b in self._strong:
            labels = [labels[a] if label == labels[b] else label for label in labels]
        return labels

    def _merge(self) -> bool:
        labels = self._groups()
        sizes = Counter(labels)
        ties = [
            (a, b)
            for a, b in _TIES
            if labels[a] != labels[b] and sizes[labels[a]] + sizes[labels[b]] <= _MOST_TEAMS
            if (a, b) != self._last
        ]
        if ties:
            self._last = self._random.choice(ties)
            self._strong.append(self._last)
        return bool(ties)

    def _split(self) -> None:
        self._last = self._random.choice([tie for tie in self._strong if tie != self._last])
        self._strong.remove(self._last)

    def _drift(self) -> None:
        tie = self._random.choice(_TIES)
        old, new = (self._teams[team] for team in self._random.sample(tie, 2))
        if len(old) - 1 in _TEAM_SIZES and len(new) + 1 in _TEAM_SIZES:
            new.append(old.pop())


def batches(seed: int = 0) -> Iterator[list[Event]]:
    """The first batch makes the whole graph, and each later one moves it a step. A batch may be empty."""
    world = World(seed)
    weights = world.edges()
    yield [_set_edge(edge, weight) for edge, weight in weights.items()]
    for batch in count():
        world.advance(batch)
        wanted = world.edges()
        events = []
        for edge in weights | wanted:
            old = weights.get(edge, 0.0)
            new = min(max(wanted.get(edge, 0.0), old - _STEP), old + _STEP)
            if new != old:
                events.append(_set_edge(edge, new))
                weights[edge] = new
            if not new:
                del weights[edge]
        yield events


def _set_edge(edge: Edge, weight: float) -> Event:
    return {"op": "set_edge", "u": edge[0], "v": edge[1], "weight": str(weight)}
