"""The reading methods of `LiveGraph` whose replies stay small however large the graph is."""

from collections.abc import Collection
from typing import TypedDict

from ..model.values import Number
from . import cut_outline, outline, search
from .queries import Queries


class Outline(outline.Picture):
    alpha: str | None
    exact: bool
    vertex_count: int
    edge_count: int
    levels: list[outline.LevelOutline]
    cluster: outline.ClusterFocus | None
    vertex: outline.VertexFocus | None
    min_cut: cut_outline.CutOutline | None
    cactus: cut_outline.CactusOutline | None


class Matches(TypedDict):
    vertices: list[search.Match]
    count: int


class Browsing(Queries):
    def outline(
        self,
        alpha: Number | None = None,
        *,
        limit: int = 100,
        members: int = 1000,
        opened: Collection[int] = (),
        cluster: int | None = None,
        vertex: str | None = None,
        include: Collection[str] = (),
    ) -> Outline:
        """What a drawing needs. An id or a name that is not there is passed over."""
        hierarchy = self._hierarchy
        named = self._named
        level = self._level(alpha) if hierarchy.levels or alpha is not None else None
        cut = cut_outline.cut_outline(self.min_cut(largest=True), level) if "min_cut" in include else None
        picture = (
            outline.picture(hierarchy, level, limit, members, opened, vertex, cut["clusters"] if cut else ())
            if level
            else outline.no_picture(named)
        )
        return {
            "alpha": level.name if level else None,
            "exact": not level or level.exact,
            "vertex_count": self.vertex_count,
            "edge_count": self.edge_count,
            "levels": outline.level_outlines(hierarchy, limit),
            **picture,
            "cluster": outline.cluster_focus(hierarchy, cluster) if cluster else None,
            "vertex": outline.vertex_focus(named, level, vertex) if vertex else None,
            "min_cut": cut,
            "cactus": cut_outline.cactus_outline(self.cactus(largest=True)) if "cactus" in include else None,
        }

    def search(self, text: str, limit: int = 10) -> Matches:
        """Vertices whose name holds `text` in any case: the best matches, and the number of all."""
        vertices, count = search.find_names(self._named, text, limit)
        return {"vertices": vertices, "count": count}
