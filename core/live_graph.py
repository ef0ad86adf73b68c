"""`LiveGraph`: the engine as a library. It passes each call on to the part that does the work."""

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import AbstractContextManager
from datetime import timedelta
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import NDArray

from .cuts.cut_tree import CutTree
from .cuts.st_cut import StCut
from .graph.graph import WHOLE_EDGE
from .jit import Int64s
from .levels.changes import Moves
from .mincut.replies import CactusReply, MinCut, MinCutCertificate, MinCutPage
from .model import replies
from .model.progress import Progress, go_on
from .model.replies import Position, Write
from .model.settings import Clock, MethodName, MinCutMode, parse_options
from .model.snapshot import Snapshot
from .model.table import EdgeTable
from .model.times import Time, seconds
from .model.values import Exact, Number, Vertex, parse_alpha
from .reads import certificates, clusters, pages, search
from .reads.frozen import FrozenGraph
from .reads.overview import Outline, WantedCuts, overview
from .writes.batch import Batch, Step
from .writes.engine import Engine
from .writes.events import Event
from .writes.restoring import restore_engine, take_snapshot
from .writes.tables import table_of_rows
from .writes.window import UNDATED


class LiveGraph:
    """A changing graph whose clusters and minimum cuts are current after every write.

    >>> graph = LiveGraph(alphas=["1/2"])
    >>> write = graph.add_edges([("ann", "bob", 3), ("bob", "cat", 0.25), ("cat", "dan", 3)])
    >>> graph.clusters()
    {1: ['ann', 'bob'], 2: ['cat', 'dan']}

    The examples of the methods start from this graph. docs/glossary.md explains the terms.

    Each method that changes the graph is one *write*. It returns the new `version`, the `changes` of each
    level's cluster ids, and the `min_cut`'s value. Bad input raises a `LiveCutError` and changes nothing.
    Any write may raise `InvalidRequestError`, or `LimitExceededError` if flows would not fit in 64 bits.

    A read without an `alpha` uses the level of highest modularity. A read raises `UnknownAlphaError` if
    there is no such level. Only one thread at a time may use a graph, even to read it.
    """

    def __init__(
        self,
        alphas: Iterable[Number] = (),
        min_cut: MinCutMode = True,
        precision: int = 6,
        window: Number | timedelta | None = None,
        clock: Clock | None = None,
        drop_isolated: bool = False,
        steady: int = 0,
        method: MethodName = "cut",
        resolution: Number = 1,
        max_jump: Number | timedelta | None = None,
    ) -> None:
        """Make an empty graph.

        alphas: the levels to keep. Without any, the method "modularity" keeps one at 1/100.
        min_cut: whether writes keep the minimum cut current; with "largest", that of the largest component.
        precision: the number of decimals to which weights are rounded.
        window: the weight of each `add_edge` is taken off again so long after its time.
        clock: the window follows the edges' times ("event"), or the times given to `advance_time` ("server").
        drop_isolated: remove a vertex together with its last edge.
        steady: keep cut clusters for up to so many edge events, as long as their bounds hold.
        method: "cut" for the exact cut clustering, or "modularity" for proven clusters of high modularity.
        resolution: of the method "modularity". Above 1 it gives smaller clusters.
        max_jump: refuse a time that lies more than this ahead of the window's clock.
        """
        given = {
            "precision": precision,
            "window": window,
            "clock": clock,
            "min_cut": min_cut,
            "drop_isolated": drop_isolated,
            "steady": steady,
            "method": method,
            "resolution": resolution,
            "max_jump": max_jump,
        }
        self._engine = Engine(parse_options(given))
        self.commit(self._engine.validator.check_first_levels(alphas))
        self._engine.events = 0

    # The graph's own figures

    @property
    def version(self) -> int:
        """The number of writes so far."""
        return self._engine.version

    @property
    def vertex_count(self) -> int:
        return self._engine.named.graph.vertex_count

    @property
    def edge_count(self) -> int:
        return self._engine.named.graph.edge_count

    @property
    def pending_expiries(self) -> int:
        """The number of additions that the window has yet to take off."""
        window = self._engine.validator.window
        return window.count if window else 0

    @property
    def proof_bytes(self) -> int:
        """The memory of the cut levels' proofs. At a tiny alpha, it is many times that of the graph."""
        return sum(level.proof_bytes() for level in self._engine.hierarchy.levels)

    def settings(self) -> replies.GraphSettings:
        """Return the settings, as the constructor takes them. `clock` is None until an edge has chosen it.

        >>> graph.settings()["alphas"]
        ['0.5']
        """
        options = self._engine.validator.options
        window = self._engine.validator.window
        return {
            "alphas": [level.name for level in self._engine.hierarchy.levels],
            "min_cut": options.min_cut,
            "precision": options.precision,
            "window": seconds(window.length) if window else None,
            "clock": window.clock if window else options.clock,
            "drop_isolated": options.drop_isolated,
            "steady": options.steady,
            "method": options.method,
            "resolution": options.resolution,
            "max_jump": None if options.max_jump is None else seconds(options.max_jump),
        }

    def stats(self) -> dict[str, int]:
        """Return counts of the work done so far.

        >>> graph.stats()["events"]
        3
        """
        return {"events": self._engine.events, "flows": self._engine.flows, **self._engine.cuts.stats()}

    def clock_time(self) -> Exact | None:
        """Return the time on the window's clock in epoch seconds, or None before it has seen a time."""
        window = self._engine.validator.window
        return seconds(window.now) if window and window.now != UNDATED else None

    def next_expiry(self) -> Exact | None:
        """Return the time at which the window next takes weight off, in epoch seconds, or None."""
        window = self._engine.validator.window
        expiry = window.next_expiry() if window else None
        return None if expiry is None else seconds(expiry)

    # Writes

    def apply(self, events: Iterable[Event]) -> Write:
        """Apply events in order, as one write. An error's `event` is the index of the one at fault.

        >>> graph.apply([{"op": "add_vertex", "vertex": "eve"}, {"op": "settle"}])["applied"]
        2
        """
        return self.commit(self.check(events))

    def add_edge(self, u: Vertex, v: Vertex, weight: Number = 1, time: Time | None = None) -> Write:
        """Add weight to an edge. The edge and its ends are made if they are missing.

        >>> graph.add_edge("bob", "cat", 3)["changes"][0]["removed"]
        [2]
        """
        if type(weight) is int and weight > 0 and time is None:
            write = self._engine.try_one_edge(u, v, weight)
            if write:
                return write
        return self.apply([{"op": "add_edge", "u": u, "v": v, "weight": weight, "time": time}])

    def set_edge(self, u: Vertex, v: Vertex, weight: Number) -> Write:
        """Set an edge's weight. A weight of 0 removes the edge.

        >>> graph.set_edge("bob", "cat", 2)["min_cut"]
        2
        """
        return self.apply([{"op": "set_edge", "u": u, "v": v, "weight": weight}])

    def remove_edge(self, u: Vertex, v: Vertex, weight: Number | None = None) -> Write:
        """Take `weight` off an edge, or all of it. Raises `UnknownVertexError` or `UnknownEdgeError`.

        >>> graph.remove_edge("bob", "cat")["min_cut"]
        0
        """
        if weight is None or (type(weight) is int and weight > 0):
            write = self._engine.try_one_edge(u, v, WHOLE_EDGE if weight is None else -weight)
            if write:
                return write
        return self.apply([{"op": "remove_edge", "u": u, "v": v, "weight": weight}])

    def add_edges(self, edges: Iterable[Sequence[Any]]) -> Write:
        """Add many edges as one write. Each is (u, v), (u, v, weight) or (u, v, {"weight": weight}).

        >>> graph.add_edges([("dan", "eve"), ("eve", "fay", 2)])["applied"]
        2
        """
        return self.add_table(table_of_rows(edges, self._engine.named.precision))

    def add_table(self, table: EdgeTable, alphas: Iterable[Number] = ()) -> Write:
        """Add a table's vertices and edges, and further levels, as one write."""
        return self.commit(self.check_table(table, alphas))

    def add_vertex(self, vertex: Vertex) -> Write:
        """Add a vertex without edges, unless it exists.

        >>> graph.add_vertex("eve")["changes"][0]["created"]
        [3]
        """
        return self.apply([{"op": "add_vertex", "vertex": vertex}])

    def remove_vertex(self, vertex: Vertex) -> Write:
        """Remove a vertex with its edges. Raises `UnknownVertexError`.

        >>> write = graph.remove_vertex("dan")
        >>> graph.vertex_count
        3
        """
        return self.apply([{"op": "remove_vertex", "vertex": vertex}])

    def add_alpha(self, alpha: Number) -> Write:
        """Keep a level at `alpha`, unless there is one.

        >>> write = graph.add_alpha("1/100")
        >>> graph.clusters("1/100")
        {3: ['ann', 'bob', 'cat', 'dan']}
        """
        return self.apply([{"op": "add_alpha", "alpha": alpha}])

    def remove_alpha(self, alpha: Number) -> Write:
        """Drop the level at `alpha`. Raises `UnknownAlphaError`.

        >>> graph.remove_alpha("1/2")["changes"][0]["removed"]
        [1, 2]
        """
        return self.apply([{"op": "remove_alpha", "alpha": alpha}])

    def change_alpha(self, alpha: Number, to: Number) -> Write:
        """Move a level to another alpha, passing its ids on. Raises `UnknownAlphaError`.

        >>> write = graph.change_alpha("1/2", to="1/100")
        >>> graph.clusters()
        {1: ['ann', 'bob', 'cat', 'dan']}
        """
        return self.apply([{"op": "change_alpha", "alpha": alpha, "to": to}])

    def advance_time(self, time: Time) -> Write:
        """Move the window's clock forward, and take off what expires. The graph must have a window.

        >>> recent = LiveGraph(window="1h")
        >>> write = recent.add_edge("ann", "bob", time="2026-01-01T09:00")
        >>> recent.advance_time("2026-01-01T10:00")["expired"]
        1
        """
        return self.apply([{"op": "advance_time", "time": time}])

    def set_clock(self, time: Time) -> Write:
        """Set a window's event clock, back or forward. Additions dated later than `time` get that time.

        >>> recent = LiveGraph(window="1h")
        >>> write = recent.add_edge("ann", "bob", time="2062-01-01T09:00")
        >>> write = recent.set_clock("2026-01-01T09:00")
        >>> recent.add_edge("bob", "cat", time="2026-01-01T09:01")["late"]
        0
        """
        return self.apply([{"op": "set_clock", "time": time}])

    def settle(self) -> Write:
        """Return steady clusters to the exact ones.

        >>> LiveGraph(alphas=[1], steady=100).settle()["exact"]
        True
        """
        return self.apply([{"op": "settle"}])

    def configure(
        self,
        alphas: Iterable[Number] | None = None,
        min_cut: MinCutMode | None = None,
        drop_isolated: bool | None = None,
        steady: int | None = None,
        method: MethodName | None = None,
        resolution: Number | None = None,
        max_jump: Number | timedelta | None = None,
    ) -> Write:
        """Change the settings that are given, as one write. A `max_jump` of 0 turns that guard off.

        Levels that stay in `alphas` pass their ids on, also to another `method`.

        >>> write = graph.configure(alphas=["1/2", 4])
        >>> len(graph.clusters(4))
        4
        """
        return self.commit(
            self.check_settings(alphas, min_cut, drop_isolated, steady, method, resolution, max_jump)
        )

    # Clusters

    def clusters(self, alpha: Number | None = None) -> dict[int, list[str]]:
        """Return the members of each cluster, by its id.

        >>> graph.clusters("1/2")
        {1: ['ann', 'bob'], 2: ['cat', 'dan']}
        """
        return clusters.members_by_id(clusters.chosen_level(self._engine, alpha))

    def clustering(self, alpha: Number | None = None) -> replies.Assignment:
        """Return the cluster id of each vertex, with the level's alpha, method and modularity.

        >>> graph.clustering()["assignment"]
        {'ann': 1, 'bob': 1, 'cat': 2, 'dan': 2}
        """
        return clusters.assignment(clusters.chosen_level(self._engine, alpha))

    def cluster(self, cluster_id: int) -> replies.Cluster:
        """Return one cluster with its members, weights, parent and children. Raises `UnknownClusterError`.

        >>> graph.cluster(1)["cut_weight"]
        Fraction(1, 4)
        """
        hierarchy = self._engine.hierarchy
        return clusters.cluster_details(hierarchy, *hierarchy.find_cluster(cluster_id))

    def hierarchy(self) -> replies.Tree:
        """Return every level's clusters, each with its size and its parent in the next coarser level.

        >>> graph.hierarchy()["levels"][0]["clusters"][0]
        {'id': 1, 'size': 2, 'parent': None}
        """
        return clusters.tree(self._engine.hierarchy)

    def community(self, vertex: Vertex, alpha: Number | None = None) -> replies.Community:
        """Return the vertex's community under cut clustering, at any alpha. Raises `UnknownVertexError`.

        >>> graph.community("ann", "1/10")["members"]
        ['ann', 'bob', 'cat', 'dan']
        """
        source = self._engine.named.find(vertex)
        exact = clusters.chosen_level(self._engine, None).alpha if alpha is None else parse_alpha(alpha)
        return clusters.community(self._engine.hierarchy, source, exact)

    # Pages. Pass a page's `next` as the following call's `position`.

    def cluster_page(
        self,
        alpha: Number | None = None,
        min_size: int = 1,
        limit: int = 100,
        position: Position | None = None,
    ) -> replies.ClusterPage:
        """Return clusters, largest first. Raises `VersionConflictError` if they changed since `position`.

        >>> page = graph.cluster_page(limit=1)
        >>> graph.cluster_page(position=page["next"])["clusters"][0]["id"]
        2
        """
        return pages.cluster_page(self._engine, alpha, min_size, limit, position)

    def vertex_page(
        self, vertices: Iterable[Vertex] | None = None, limit: int = 100, position: Position | None = None
    ) -> replies.VertexPage:
        """Return the given vertices, or else a page of all, by name.

        Raises `UnknownVertexError`, or `VersionConflictError` if they changed since `position`.

        >>> graph.vertex_page(["ann"])["vertices"]
        [{'vertex': 'ann', 'degree': 3, 'clusters': {'0.5': 1}}]
        """
        return pages.vertex_page(self._engine, vertices, limit, position)

    def edge_page(
        self, vertex: Vertex | None = None, limit: int = 100, position: Position | None = None
    ) -> replies.EdgePage:
        """Return a page of the edges of `vertex`, or of all edges, by name.

        Raises `UnknownVertexError`, or `VersionConflictError` if they changed since `position`.

        >>> graph.edge_page("ann")["edges"]
        [('ann', 'bob', 3)]
        """
        return pages.edge_page(self._engine, vertex, limit, position)

    def table(self) -> tuple[EdgeTable, dict[str, Int64s]]:
        """Return the graph as arrays in the order of names, and per alpha the cluster id of each name."""
        return pages.whole_table(self._engine.hierarchy)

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
        cuts: int = 0,
        cut_rank: int | None = None,
        pair: tuple[str, str] | None = None,
        cactus_nodes: int = 2000,
    ) -> Outline:
        """Return what a drawing needs, in a reply of bounded size. An unknown id or name is passed over.

        limit: how many of the largest clusters to list.
        members: the most members to list. If there are more, only the `opened` clusters list theirs.
        cluster, vertex: a cluster and a vertex to describe. The vertex's cluster is opened.
        include: "min_cut" and "cactus", both of the largest component.
        cuts: how many of its ranked minimum cuts to list. The clusters at that of `cut_rank` are opened.
        pair: two vertices, between which the lightest cut is found. Their clusters are opened.
        cactus_nodes: the most nodes of the cactus to list.

        >>> graph.outline()["links"]
        [(1, 2, Fraction(1, 4))]
        """
        wanted = WantedCuts(include, cuts, cut_rank, pair, cactus_nodes)
        return overview(self._engine, alpha, limit, members, opened, cluster, vertex, wanted)

    def search(self, text: str, limit: int = 10) -> search.Matches:
        """Return the vertices whose name contains `text` in any case, best first, and how many there are.

        >>> graph.search("AN")["count"]
        2
        """
        return search.find_names(self._engine.named, text, limit)

    # Cuts. `within` names a vertex, whose component is then meant; `largest` means the largest component.

    def min_cut_value(self) -> Exact | None:
        """Return the weight of a minimum cut, or None below two vertices.

        With the setting `min_cut="largest"`, it is that of the largest component.

        >>> graph.min_cut_value()
        Fraction(1, 4)
        """
        return self._engine.cuts.value()

    def min_cut(self, balanced: bool = False, within: Vertex | None = None, largest: bool = False) -> MinCut:
        """Return a minimum cut; if `balanced`, one that cuts most vertices off. Raises `UnknownVertexError`.

        >>> len(graph.min_cut(balanced=True)["side"])
        2
        """
        return self._engine.cuts.min_cut(balanced, within, largest)

    def min_cuts(
        self,
        limit: int = 100,
        position: Position | None = None,
        within: Vertex | None = None,
        largest: bool = False,
    ) -> MinCutPage:
        """Return a page of the minimum cuts, first those that cut most vertices off.

        Raises `UnknownVertexError`, or `VersionConflictError` if the graph changed since `position`.

        >>> graph.min_cuts()["cuts"]
        [{'size': 2, 'cut_edges': [('bob', 'cat', Fraction(1, 4))], 'vertices': ['ann', 'bob']}]
        """
        return pages.min_cut_page(self._engine, limit, position, within, largest)

    def cactus(self, within: Vertex | None = None, largest: bool = False) -> CactusReply:
        """Return the cactus, which holds all minimum cuts. Raises `UnknownVertexError`.

        >>> graph.cactus()["cut_count"]
        1
        """
        return self._engine.cuts.cactus(within, largest)

    def cut(self, source: Vertex, target: Vertex) -> StCut:
        """Return a lightest cut between two vertices, and a flow as proof. Raises `UnknownVertexError`.

        >>> graph.cut("ann", "bob")["value"]
        3
        """
        return self._engine.cuts.cut(source, target)

    def reporting_to(self, progress: Progress) -> AbstractContextManager[None]:
        """Return a context in which reads that solve the minimum cut from scratch call `progress` often.

        It may raise to stop the read, which does the graph no harm. Do not write within the context.
        """
        return self._engine.cuts.reporting_to(progress)

    # Certificates. With `include_graph`, they also hold the `vertices` and `edges` that a check needs.

    def certificate(
        self, alpha: Number | None = None, include_graph: bool = False
    ) -> replies.LevelCertificate:
        """Return the flows that prove a level. Raises `NotExactError` while steady clusters are not exact.

        >>> from core.verify import check_level
        >>> proof = graph.certificate(include_graph=True)
        >>> sorted(check_level(proof["vertices"], proof["edges"], proof))
        [1, 2]
        """
        return self.certificate_job(alpha, include_graph)(go_on)

    def certificate_job(
        self, alpha: Number | None = None, include_graph: bool = False
    ) -> Callable[[Progress], replies.LevelCertificate]:
        """As `certificate`, but return a job that works on a copy. Another thread may call it, once."""
        return certificates.level_certificate_job(clusters.chosen_level(self._engine, alpha), include_graph)

    def cluster_certificate(self, cluster_id: int) -> replies.ClusterCertificate:
        """Return the proof of one cluster, for `core.verify.check_cluster`. Raises `UnknownClusterError`.

        >>> graph.cluster_certificate(1)["members"]
        ['ann', 'bob']
        """
        return certificates.cluster_certificate(*self._engine.hierarchy.find_cluster(cluster_id))

    def min_cut_certificate(
        self, within: Vertex | None = None, largest: bool = False, include_graph: bool = False
    ) -> MinCutCertificate:
        """Return the proof of the minimum cut's value. Raises `UnknownVertexError`.

        >>> from core.verify import check_min_cut
        >>> proof = graph.min_cut_certificate(include_graph=True)
        >>> check_min_cut(proof["vertices"], proof["edges"], proof)
        Fraction(1, 4)
        """
        return self.min_cut_certificate_job(within, largest, include_graph)(go_on)

    def min_cut_certificate_job(
        self, within: Vertex | None = None, largest: bool = False, include_graph: bool = False
    ) -> Callable[[Progress], MinCutCertificate]:
        """As `min_cut_certificate`, but return a job that works on a copy. Another thread may call it."""
        prove = self._engine.cuts.certificate_job(within, largest)
        list_graph = certificates.certified_graph_job(self._engine.named, include_graph)
        return lambda progress: {**prove(progress), **list_graph(progress)}

    # Work that may take long

    def freeze(self) -> FrozenGraph:
        """Return a copy with `spectrum`, `choose_alphas` and `cut_tree`, for another thread to work on.

        >>> graph.freeze().version
        1
        """
        return FrozenGraph(self._engine.named, self.version, self._engine.validator.options)

    def spectrum(self) -> replies.Spectrum:
        """Return every distinct cut clustering, coarsest first, with its exact range of alpha.

        >>> [(each["low"], each["cluster_count"]) for each in graph.spectrum()["ranges"]]
        [('0', 1), ('0.125', 2), ('3', 4)]
        """
        return self._engine.cached(self.freeze).spectrum()

    def choose_alphas(self, count: int) -> replies.Choice:
        """Return up to `count` useful alphas for the graph's method. Pass them to `configure`.

        >>> graph.choose_alphas(1)["alphas"]
        ['2']
        """
        return self._engine.cached(self.freeze).choose_alphas(count)

    def cut_tree(self) -> CutTree:
        """Return a Gomory-Hu tree, which holds a lightest cut between every two vertices.

        >>> sorted(value for _, _, value in graph.cut_tree()["edges"])
        [Fraction(1, 4), 3, 3]
        """
        return self._engine.cached(self.freeze).cut_tree()

    # For a service that logs each write between checking and applying it. See `WriteValidator`.

    def check(
        self,
        events: Iterable[Event],
        now: Time | None = None,
        method: MethodName | None = None,
        resolution: Number | None = None,
    ) -> Batch:
        """Check events as one write, and return it as a batch that waits for `commit` or `abandon`."""
        return self._engine.validator.check(events, now, {"method": method, "resolution": resolution})

    def check_table(
        self,
        table: EdgeTable,
        alphas: Iterable[Number] = (),
        times: NDArray[np.float64] | None = None,
        now: Time | None = None,
        method: MethodName | None = None,
        resolution: Number | None = None,
    ) -> Batch:
        """As `check`, for `add_table`. Only a window looks at the rows' `times`."""
        settings = {"method": method, "resolution": resolution}
        return self._engine.validator.check_table(table, alphas, times, now, settings)

    def check_settings(
        self,
        alphas: Iterable[Number] | None = None,
        min_cut: Any = None,
        drop_isolated: bool | None = None,
        steady: int | None = None,
        method: MethodName | None = None,
        resolution: Number | None = None,
        max_jump: Number | timedelta | None = None,
    ) -> Batch:
        """As `check`, for `configure`."""
        settings = {
            "min_cut": min_cut,
            "drop_isolated": drop_isolated,
            "steady": steady,
            "method": method,
            "resolution": resolution,
            "max_jump": max_jump,
        }
        return self._engine.validator.check_settings(alphas, settings)

    def check_steps(self, steps: Iterable[Step], table: EdgeTable | None = None) -> Batch:
        """As `check`, for the `steps` and `table` of a batch that was logged at this version."""
        return self._engine.validator.check_steps(steps, table)

    def edges_to_come(self) -> int:
        """Return how many edges the graph will have once the waiting batches are committed."""
        return self._engine.validator.edges_to_come()

    def abandon(self) -> None:
        """Forget the batches that were checked but not committed."""
        self._engine.validator.abandon()

    def commit(self, batch: Batch, afresh: bool = False) -> Write:
        """Apply the oldest waiting batch. With `afresh`, nothing is repaired, and all is computed anew."""
        return self._engine.commit(batch, afresh)

    def record_moves(self, most: int) -> None:
        """From now on, keep each write's moves, for every level where no more than `most` vertices move."""
        self._engine.hierarchy.ids.most_moves = most

    def take_moves(self) -> dict[str, Moves]:
        """Return the moves that the latest write recorded, by alpha. Take them after every write."""
        return self._engine.hierarchy.ids.take_moves()

    # Copies

    def snapshot(self) -> Snapshot:
        """Return a copy of the state as plain values, for `restore`. No batch may be waiting."""
        return take_snapshot(self._engine)

    @classmethod
    def restore(cls, snapshot: Snapshot) -> Self:
        """Return a graph that answers every later write as the snapshot's graph would have.

        Raises `InvalidRequestError` if the snapshot is damaged.

        >>> LiveGraph.restore(graph.snapshot()).clusters() == graph.clusters()
        True
        """
        graph = cls.__new__(cls)
        graph._engine = restore_engine(snapshot)
        return graph

    def __copy__(self) -> Self:
        return self.restore(self.snapshot())

    def __deepcopy__(self, _: object) -> Self:
        return self.__copy__()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a graph cannot be pickled: pass on its settings() and its edges instead")
