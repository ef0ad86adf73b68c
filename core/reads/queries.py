"""The reading methods of `LiveGraph`."""

from collections.abc import Iterable

import numpy as np

from ..cut_clustering.level import Clustering
from ..cuts.cut_tree import CutTree
from ..cuts.st_cut import StCut, st_cut
from ..engine import Engine
from ..errors import InvalidRequestError
from ..jit import Int64s
from ..mincut.replies import CactusReply, MinCut, MinCutCertificate
from ..model.replies import (
    Assignment,
    Choice,
    Cluster,
    ClusterCertificate,
    ClusterPage,
    Community,
    EdgePage,
    LevelCertificate,
    Position,
    Spectrum,
    Tree,
    VertexPage,
)
from ..model.table import EdgeTable
from ..model.values import Exact, Number, Vertex, parse_alpha, show
from . import certificates, clusters, pages
from .frozen import FrozenGraph


class Queries(Engine):
    """Without an `alpha`, a read uses the kept level of highest modularity, the coarsest on a tie."""

    def _level(self, alpha: Number | None) -> Clustering:
        return (
            self._remember(self._hierarchy.best_level) if alpha is None else self._hierarchy.level_at(alpha)
        )

    def _position(self, offset: int | None) -> Position | None:
        return None if offset is None else (self.version, offset)

    def clusters(self, alpha: Number | None = None) -> dict[int, list[str]]:
        """The members of each cluster, by its id."""
        return clusters.members_by_id(self._level(alpha))

    def clustering(self, alpha: Number | None = None) -> Assignment:
        """The cluster id of each vertex."""
        return clusters.assignment(self._level(alpha))

    def cluster(self, cluster_id: int) -> Cluster:
        return clusters.cluster_details(self._hierarchy, *self._hierarchy.find_cluster(cluster_id))

    def hierarchy(self) -> Tree:
        return clusters.tree(self._hierarchy)

    def community(self, vertex: Vertex, alpha: Number | None = None) -> Community:
        """The vertex's own community at any alpha, kept or not."""
        source = self._named.find(vertex)
        exact = self._level(None).alpha if alpha is None else parse_alpha(alpha)
        return clusters.community(self._hierarchy, source, exact)

    def cluster_page(
        self,
        alpha: Number | None = None,
        min_size: int = 1,
        limit: int = 100,
        position: Position | None = None,
    ) -> ClusterPage:
        """Clusters, largest first. Pass a page's `next` as `position` for the following one."""
        if type(min_size) is not int:
            raise InvalidRequestError(f"min_size must be an integer, not {show(min_size)}")
        last_change = max(self._edges_version, self._vertices_version)
        start = pages.page_start(position, limit, last_change, self.version, "clusters")
        level = self._level(alpha)
        pages.page_start(position, limit, level.version, self.version, "clusters")
        page = self._remember(clusters.largest_first, level)[start : start + limit + 1]
        page = page[level.partition.size[page] >= min_size]
        return {
            "alpha": level.name,
            "exact": level.exact,
            "clusters": clusters.cluster_rows(self._hierarchy, level, page[:limit]),
            "next": self._position(start + limit if len(page) > limit else None),
        }

    def vertex_page(
        self, vertices: Iterable[Vertex] | None = None, limit: int = 100, position: Position | None = None
    ) -> VertexPage:
        """The given vertices, or else a page of all, by name."""
        if vertices is not None:
            chosen = np.array([self._named.find(vertex) for vertex in vertices], np.int64)
            return {"vertices": pages.vertex_rows(self._hierarchy, chosen), "next": None}
        last_change = max(self._edges_version, self._vertices_version, self._levels_version)
        start = pages.page_start(position, limit, last_change, self.version, "vertices")
        ordered, _ = self._named.in_name_order()
        return {
            "vertices": pages.vertex_rows(self._hierarchy, ordered[start : start + limit]),
            "next": self._position(start + limit if start + limit < len(ordered) else None),
        }

    def edge_page(
        self, vertex: Vertex | None = None, limit: int = 100, position: Position | None = None
    ) -> EdgePage:
        """A page of the edges of `vertex`, or of all edges, by name."""
        last_change = max(self._edges_version, self._vertices_version if vertex is None else 0)
        start = pages.page_start(position, limit, last_change, self.version, "edges")
        if vertex is None:
            arcs, offset = pages.arcs_of_graph(self._named, start, limit)
        else:
            arcs, offset = pages.arcs_of_vertex(self._named, self._named.find(vertex), start, limit)
        return {"edges": self._named.weighted_edges(arcs), "next": self._position(offset)}

    def certificate(self, alpha: Number | None = None, include_graph: bool = False) -> LevelCertificate:
        """The proof that a level is the cut clustering, for `core.verify.check_level`."""
        certificate = certificates.level_certificate(self._level(alpha))
        return {**certificate, **certificates.certified_graph(self._named)} if include_graph else certificate

    def cluster_certificate(self, cluster_id: int) -> ClusterCertificate:
        """The proof of Flake's two bounds for one cluster, for `core.verify.check_cluster`."""
        return certificates.cluster_certificate(*self._hierarchy.find_cluster(cluster_id))

    def min_cut_value(self) -> Exact | None:
        """With the setting "largest", that of the largest component. None below two vertices."""
        return self._cuts.value()

    def min_cut(self, balanced: bool = False, within: Vertex | None = None, largest: bool = False) -> MinCut:
        """A minimum cut of the graph, of the component of the vertex `within`, or of the largest one."""
        return self._cuts.min_cut(balanced, within, largest)

    def cactus(self, within: Vertex | None = None, largest: bool = False) -> CactusReply:
        """All minimum cuts."""
        return self._cuts.cactus(within, largest)

    def min_cut_certificate(
        self, within: Vertex | None = None, largest: bool = False, include_graph: bool = False
    ) -> MinCutCertificate:
        """The proof of the minimum cut's value, for `core.verify.check_min_cut`."""
        certificate = self._cuts.certificate(within, largest)
        return {**certificate, **certificates.certified_graph(self._named)} if include_graph else certificate

    def cut(self, source: Vertex, target: Vertex) -> StCut:
        """A minimum cut between two vertices, with a flow that proves it."""
        return st_cut(self._named, source, target)

    def freeze(self) -> FrozenGraph:
        """A copy for the spectrum and the cut tree, which another thread may use while writes go on."""
        return FrozenGraph(self._named, self.version)

    def cut_tree(self) -> CutTree:
        return self._remember(self.freeze).cut_tree()

    def spectrum(self) -> Spectrum:
        """Every distinct clustering, coarsest first, with its exact range of alpha."""
        return self._remember(self.freeze).spectrum()

    def choose_alphas(self, count: int) -> Choice:
        """Up to `count` useful alphas for `configure`, that of the highest modularity among them."""
        return self._remember(self.freeze).choose_alphas(count)

    def table(self) -> tuple[EdgeTable, dict[str, Int64s]]:
        """The graph as arrays, in the order of names, and for each alpha the cluster id of each name."""
        named = self._named
        vertices, places = named.in_name_order()
        arcs, _ = pages.arcs_of_graph(named, 0, self.edge_count + 1)
        us, vs = (places[named.graph.head[ends]].astype(np.int32) for ends in (arcs ^ 1, arcs))
        table = EdgeTable(named.names_of(vertices), us, vs, named.graph.weight[arcs >> 1], named.precision)
        return table, {level.name: level.ids_at(vertices) for level in self._hierarchy.levels}
