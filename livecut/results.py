"""What `livecut` answers. Vertices are the caller's own objects, and weights are `int` or `float`."""

import html
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from livecut.wording import counted

CutEdge: TypeAlias = tuple[Any, Any, float]
Move: TypeAlias = tuple[Any, int | None, int | None]

_CLUSTERS_SHOWN = 20
_MEMBERS_SHOWN = 8
_CHARACTERS_SHOWN = 40


@dataclass(frozen=True, repr=False)
class ClusteringResult:
    """One level of a graph, at one version.

    Iterating gives the clusters and `len` counts them, so networkx takes it as a partition. `vertex in found`
    tests for a vertex. In a notebook it shows as a table.
    """

    labels: dict[Any, int]
    """The cluster id of each vertex, in the order in which the vertices were given."""

    exact_alpha: Fraction
    method: str
    modularity: float
    version: int = field(compare=False)
    _check: Callable[["ClusteringResult"], None] = field(compare=False)

    @property
    def alpha(self) -> float:
        """Any split of a cluster cuts at least this weight per vertex of its smaller part."""
        return float(self.exact_alpha)

    @cached_property
    def members(self) -> dict[int, set[Any]]:
        """The vertices of each cluster by its id, largest cluster first."""
        members: dict[int, set[Any]] = {}
        for vertex, cluster in self.labels.items():
            members.setdefault(cluster, set()).add(vertex)
        return dict(sorted(members.items(), key=lambda item: (-len(item[1]), item[0])))

    @property
    def clusters(self) -> list[set[Any]]:
        """The clusters as sets of vertices, largest first."""
        return list(self.members.values())

    def to_pandas(self) -> Any:
        """Return a `DataFrame` with the columns `vertex` and `cluster`."""
        import pandas as pd

        vertices = pd.Series(list(self.labels), dtype=object)
        if len(set(map(type, self.labels))) == 1:
            vertices = vertices.infer_objects()
        return pd.DataFrame({"vertex": vertices, "cluster": pd.Series(self.labels.values(), dtype="int64")})

    def verify(self) -> bool:
        """Check these clusters against their certificate, with code that the engine does not share.

        Returns True, or raises `CertificateError`. Raises `LiveCutError` if the graph has changed since.
        """
        self._check(self)
        return True

    def __len__(self) -> int:
        return len(self.members)

    def __iter__(self) -> Iterator[set[Any]]:
        return iter(self.members.values())

    def __contains__(self, vertex: Hashable) -> bool:
        return vertex in self.labels

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _summary(self) -> str:
        sizes = f"{counted(len(self), 'cluster')} of {counted(len(self.labels), 'vertex', 'vertices')}"
        return f"{sizes}: method {self.method}, alpha {self.alpha:g}, modularity {self.modularity:.3f}"

    def _repr_html_(self) -> str:
        shown: dict[int, list[str]] = {cluster: [] for cluster in islice(self.members, _CLUSTERS_SHOWN)}
        for vertex, cluster in self.labels.items():
            if cluster in shown and len(shown[cluster]) < _MEMBERS_SHOWN:
                shown[cluster].append(html.escape(str(vertex)[:_CHARACTERS_SHOWN]))
        rows = ["<tr><th>cluster</th><th>size</th><th>members</th></tr>"]
        for cluster, names in shown.items():
            size = len(self.members[cluster])
            listed = ", ".join(names + ["&hellip;"] * (size > len(names)))
            rows.append(
                f'<tr><td>{cluster}</td><td>{size:,}</td><td style="text-align:left">{listed}</td></tr>'
            )
        if len(self) > len(shown):
            rows.append(f'<tr><td colspan="3">and {len(self) - len(shown):,} more</td></tr>')
        # The classes stop MathJax from reading a $ in a vertex's name.
        table = '<table class="tex2jax_ignore mathjax_ignore">'
        return f"{table}<caption>{html.escape(self._summary())}</caption>{''.join(rows)}</table>"


@dataclass(frozen=True, repr=False)
class CutResult:
    """A minimum cut. `len` counts the vertices of its `side`, and `in` tests for one."""

    value: float | None
    """The weight of the cut: 0 in a disconnected graph, and None below two vertices."""

    side: set[Any]
    """The smaller side. For a cut between two vertices, it is the side of the source."""

    cut_edges: list[CutEdge]
    """(u, v, weight) for each edge of the cut."""

    def __len__(self) -> int:
        return len(self.side)

    def __contains__(self, vertex: Hashable) -> bool:
        return vertex in self.side

    def __repr__(self) -> str:
        side = counted(len(self.side), "vertex", "vertices")
        return f"<cut of weight {self.value}: {side} on one side, {counted(len(self.cut_edges), 'edge')} cut>"


class RankedCutResult(NamedTuple):
    """One of all minimum cuts. `size` counts the vertices of its smaller side, and `vertices` are a few."""

    value: float
    size: int
    cut_edges: list[CutEdge]
    vertices: list[Any]


class WriteResult(NamedTuple):
    """What a write did."""

    version: int
    moved: int
    """How many cluster ids of vertices changed, on all levels together."""
    min_cut: float | None
    """The value of the minimum cut that the setting `min_cut` keeps, if there is one."""
    late: int
    """With a window: how many edges came when their window was over."""
    expired: int
    """With a window: how many earlier additions this write took off."""


class ChangeResult(NamedTuple):
    """One write, as the change feed tells it."""

    version: int
    moves: dict[float, list[Move]]
    """For the alpha of each level that changed: (vertex, old id or None, new id or None)."""
    min_cut: float | None
