"""`livecut.Graph`: a live graph in this process."""

import copy
import pickle
import time
from collections.abc import Hashable, Iterable, Iterator, Mapping
from datetime import timedelta
from functools import cached_property
from typing import Any, Literal, TypeAlias

from livecut import engine
from livecut.feed import LocalFeed
from livecut.inputs.convert import read_input
from livecut.inputs.edges import DEFAULT_WEIGHT
from livecut.quantities import Number
from livecut.results import ChangeResult
from livecut.verbs import GraphVerbs, Reply, with_exact_alphas
from livecut.vertices import VertexNames

_DEFAULT_PRECISION = 6
_SPARE_NAMES = 10_000


class LocalGraph(GraphVerbs):
    """A graph whose clusters and minimum cuts are current after every write. It keeps nothing on disk.

    `edges` is anything that `livecut.cluster` takes, and `weight` and `options` say how to read it. The other
    arguments are the settings of a graph on a server. Without `alphas`, levels are chosen to suit `edges`.

        >>> import livecut
        >>> graph = livecut.Graph([(1, 2, 3), (2, 3, 3), (3, 4, 3)], alphas=[0.5])
        >>> graph.set_edge(2, 3, 0.25).min_cut
        0.25
        >>> graph.clustering().clusters
        [{1, 2}, {3, 4}]

    Only one thread at a time may use a graph. A copy or a pickle of it has the same clusters and ids.
    """

    def __init__(
        self,
        edges: Any = None,
        *,
        alphas: Iterable[Number] | None = None,
        method: Literal["cut", "modularity"] = "cut",
        resolution: float = 1.0,
        min_cut: bool | Literal["largest"] = True,
        precision: int | None = None,
        window: Number | timedelta | None = None,
        clock: Literal["event", "server"] | None = None,
        max_jump: Number | timedelta | None = None,
        drop_isolated: bool = False,
        steady: int = 0,
        weight: Hashable = DEFAULT_WEIGHT,
        auto: int = 3,
        **options: Any,
    ) -> None:
        engine.start_interpreted()
        self._names = VertexNames()
        wanted = with_exact_alphas({"alphas": alphas}).get("alphas", [])
        read = None
        if edges is not None:
            checked = None if precision is None else engine.parse_option("precision", precision)
            read = read_input(edges, self._names, checked, window is not None, weight, options)
            precision = read.table.precision
        elif options:
            raise TypeError(f"there is no setting {min(options)!r}")
        levels: dict[str, Any] = {"alphas": wanted, "method": method, "resolution": resolution}
        graph = engine.LiveGraph(
            min_cut=min_cut,
            precision=_DEFAULT_PRECISION if precision is None else precision,
            window=window,
            clock=clock,
            drop_isolated=drop_isolated,
            steady=steady,
            max_jump=max_jump,
            **({} if read else levels),  # with edges they come in the same write, as in an import
        )
        if read is not None:
            graph.commit(engine.importing.check_file(graph, read, wanted, time.time(), method, resolution))
            if choice := engine.importing.choose_if_needed(graph, auto, lambda _: None):
                graph.configure(choice["alphas"])
        self._graph = graph
        self._feed_version = self._graph.version
        self._feed = LocalFeed(self._graph)

    def __repr__(self) -> str:
        return f"<livecut.Graph: {self._summary()}>"

    def __getstate__(self) -> dict[str, Any]:
        if "_graph" not in vars(self):
            return {**vars(self), "_names": copy.copy(self._names)}
        saved = pickle.dumps(self._graph.snapshot())
        return {"_names": copy.copy(self._names), "_saved": saved, "_feed_version": self._graph.version}

    @cached_property
    def _graph(self) -> "engine.LiveGraph":
        """Restore a pickled graph when it is first used. A pickled result often never needs its graph."""
        engine.start_interpreted()
        graph = engine.LiveGraph.restore(engine.unpickle(vars(self).pop("_saved")))
        self._feed = LocalFeed(graph)
        return graph

    def _apply(self, op: str, fields: dict[str, Any]) -> Reply:
        graph = self._graph
        if self._has_window:
            return self._committed(graph.commit(graph.check([{"op": op, **fields}], time.time())))
        if op in ("add_edge", "remove_edge"):  # which have a quicker way than events
            return self._committed(getattr(graph, op)(**fields))
        return self._committed(graph.apply([{"op": op, **fields}]))

    def _add_input(self, data: Any, weight: Hashable, options: Mapping[str, Any]) -> Reply:
        graph = self._graph
        read = read_input(data, self._names, graph.settings()["precision"], self._has_window, weight, options)
        return self._committed(graph.commit(engine.importing.check_file(graph, read, (), time.time())))

    def _configure(self, settings: dict[str, Any]) -> Reply:
        return self._committed(self._graph.configure(**settings))

    def _keep_chosen_alphas(self, count: int) -> None:
        self._configure({"alphas": self._current().choose_alphas(count)["alphas"]})

    def _describe(self) -> Reply:
        graph = self._current()
        counts = {"version": graph.version, "vertices": graph.vertex_count, "edges": graph.edge_count}
        return {**graph.settings(), **counts}

    def _read(self, method: str, **arguments: Any) -> Reply:
        graph = self._current()
        return {**getattr(graph, method)(**arguments), "version": graph.version}

    def _certificate(self, alpha: str, version: int) -> Reply:
        if self._graph.version != version:
            raise engine.errors.VersionConflictError(
                f"the graph is at version {self._graph.version}, not {version}: take its clustering again"
            )
        return self._graph.certificate(alpha, include_graph=True)

    def _changes(self, since: int, wait: bool) -> Iterator[ChangeResult]:
        self._current()
        return self._feed.changes(since)

    @cached_property
    def _has_window(self) -> bool:
        return self._graph.settings()["window"] is not None

    def _current(self) -> "engine.LiveGraph":
        """Return the graph, after taking off what has expired if its window follows this machine's clock."""
        graph = self._graph
        expiry = graph.next_expiry()
        if expiry is not None and graph.settings()["clock"] == "server" and expiry <= (now := time.time()):
            self._committed(graph.commit(graph.check([], now)))
        return graph

    def _committed(self, write: Reply) -> Reply:
        self._feed.record(write, self._names)
        if len(self._names) > _SPARE_NAMES and len(self._names) > 2 * self._graph.vertex_count + _SPARE_NAMES:
            self._names.keep_only(set(self._graph.table()[0].names))
        return write


Graph: TypeAlias = LocalGraph
