"""The methods that a graph has in this process and on a server alike."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from livecut import engine
from livecut.inputs.edges import DEFAULT_WEIGHT
from livecut.quantities import Number, Time, alpha_text, optional_number, plain_number
from livecut.results import (
    ChangeResult,
    ClusteringResult,
    CutEdge,
    CutResult,
    RankedCutResult,
    WriteResult,
)
from livecut.vertices import VertexNames
from livecut.wording import describe_sizes

Reply: TypeAlias = Mapping[str, Any]
"""A reply of the engine or of the server. They have the same fields."""


class GraphVerbs(ABC):
    """Turns the caller's vertices and numbers into requests, and the replies into results.

    Each write is all or nothing. Bad input raises `LiveCutError`, whose `code` is the HTTP interface's.
    `len` counts the vertices, and `in` tests for one.
    """

    _names: VertexNames
    _feed_version: int | None  # after which `changes` goes on

    def add_edge(self, u: Hashable, v: Hashable, weight: Number = 1, time: Time | None = None) -> WriteResult:
        """Add weight to an edge, and create the edge and its ends where they are missing."""
        return self._write("add_edge", u=self._names.add(u), v=self._names.add(v), weight=weight, time=time)

    def add_edges(self, edges: Any, *, weight: Hashable = DEFAULT_WEIGHT, **options: Any) -> WriteResult:
        """Add anything that `livecut.cluster` takes, as one write. Rows may be (u, v, weight, time) too."""
        return _write_result(self._add_input(edges, weight, options))

    def set_edge(self, u: Hashable, v: Hashable, weight: Number) -> WriteResult:
        """Set an edge's weight. A weight of 0 removes the edge."""
        return self._write("set_edge", u=self._names.add(u), v=self._names.add(v), weight=weight)

    def remove_edge(self, u: Hashable, v: Hashable, weight: Number | None = None) -> WriteResult:
        """Take `weight` off an edge, or all of it. Its ends stay."""
        return self._write("remove_edge", u=self._names.find(u), v=self._names.find(v), weight=weight)

    def add_vertex(self, vertex: Hashable) -> WriteResult:
        """Add a vertex without edges, unless it is there."""
        return self._write("add_vertex", vertex=self._names.add(vertex))

    def remove_vertex(self, vertex: Hashable) -> WriteResult:
        """Remove a vertex with its edges."""
        return self._write("remove_vertex", vertex=self._names.find(vertex))

    def advance_time(self, time: Time) -> WriteResult:
        """Move the window's clock forward, which takes off the edges that expire by then."""
        return self._write("advance_time", time=time)

    def set_clock(self, time: Time) -> WriteResult:
        """Set the window's clock, also back, as after an edge with a wrong date."""
        return self._write("set_clock", time=time)

    def configure(self, **settings: Any) -> WriteResult:
        """Change settings such as `alphas`, `method` or `min_cut`, as one write."""
        if fixed := settings.keys() & {"precision", "window", "clock"}:
            raise engine.InvalidRequestError(f"`{min(fixed)}` is fixed when a graph is created")
        return _write_result(self._configure(with_exact_alphas(settings)))

    def choose_alphas(self, count: int = 3) -> list[float]:
        """Replace the levels by up to `count` that suit the graph as it is now. Returns their alphas."""
        self._keep_chosen_alphas(count)
        return self.alphas

    @property
    def settings(self) -> dict[str, Any]:
        """The graph's settings, as `configure` and the constructor take them."""
        described = self._describe()
        settings = {name: described[name] for name in _SETTINGS}
        for name in ("window", "resolution", "max_jump"):
            settings[name] = optional_number(settings[name])
        return settings

    @property
    def alphas(self) -> list[float]:
        """The alphas of the levels, coarsest first."""
        return [float(Fraction(alpha)) for alpha in self._describe()["alphas"]]

    @property
    def version(self) -> int:
        """The number of writes so far."""
        return self._describe()["version"]

    @property
    def edge_count(self) -> int:
        """The number of edges."""
        return self._describe()["edges"]

    def clustering(self, alpha: Number | None = None) -> ClusteringResult:
        """Return the level at `alpha`, or else the one of highest modularity.

        If the graph has no level yet, this call gives it the one asked for, or those of `choose_alphas`.
        """
        name = None if alpha is None else alpha_text(alpha)
        try:
            reply = self._read("clustering", alpha=name)
        except engine.errors.UnknownAlphaError:
            kept = self._describe()["alphas"]
            if kept:
                name = next((each for each in kept if float(Fraction(each)) == alpha), name)
            elif name is None:
                self.choose_alphas()
            else:
                self.configure(alphas=[name])
            reply = self._read("clustering", alpha=name)
        return ClusteringResult(
            self._names.by_vertex(reply["assignment"]),
            Fraction(reply["alpha"]),
            reply["method"],
            float(reply["modularity"]),
            reply["version"],
            self._check_clustering,
        )

    def min_cut(self, *, within: Hashable = None, largest: bool = False) -> CutResult:
        """Return the most balanced minimum cut: of the graph, of a vertex's component, or of the largest."""
        return self._cut(self._read("min_cut", balanced=True, **self._component(within, largest)))

    def min_cuts(
        self, limit: int = 100, *, within: Hashable = None, largest: bool = False
    ) -> list[RankedCutResult]:
        """Return up to `limit` minimum cuts, those that cut off the most vertices first."""
        reply = self._read("min_cuts", limit=limit, **self._component(within, largest))
        return [
            RankedCutResult(
                plain_number(reply["value"]),
                cut["size"],
                self._edges(cut["cut_edges"]),
                list(map(self._names.vertex, cut["vertices"])),
            )
            for cut in reply["cuts"]
        ]

    def cut(self, source: Hashable, target: Hashable) -> CutResult:
        """Return a minimum cut between two vertices."""
        return self._cut(self._read("cut", source=self._names.find(source), target=self._names.find(target)))

    def changes(self, since: int | None = None, *, wait: bool = True) -> Iterator[ChangeResult]:
        """Yield each write after the version `since`, with the vertices that it moved.

        By default it goes on after the last change that it gave, and at first from when this object was first
        used. On a server it waits for further writes, unless `wait` is false. In this process it ends at the
        latest write. Raises a `LiveCutError` with the code `changes_gone` if the feed does not reach so far.
        """
        if since is None:
            since = self.version if self._feed_version is None else self._feed_version
        return map(self._note_position, self._changes(since, wait))

    def __len__(self) -> int:
        return self._describe()["vertices"]

    def __contains__(self, vertex: Hashable) -> bool:
        try:
            self._read("vertex_page", vertices=[self._names.find(vertex)])
        except (engine.errors.UnknownVertexError, engine.InvalidRequestError):
            return False
        return True

    def _summary(self) -> str:
        described = self._describe()
        sizes = describe_sizes(described["vertices"], described["edges"])
        levels = f"alpha {', '.join(described['alphas'])}" if described["alphas"] else "no level"
        return f"{sizes}, method {described['method']}, {levels}"

    def _write(self, op: str, **fields: Any) -> WriteResult:
        return _write_result(self._apply(op, fields))

    def _component(self, within: Hashable, largest: bool) -> dict[str, Any]:
        return {"within": None if within is None else self._names.find(within), "largest": largest}

    def _cut(self, reply: Reply) -> CutResult:
        side = set(map(self._names.vertex, reply["side"]))
        return CutResult(optional_number(reply["value"]), side, self._edges(reply["cut_edges"]))

    def _edges(self, rows: Iterable[Any]) -> list[CutEdge]:
        return [(self._names.vertex(u), self._names.vertex(v), plain_number(weight)) for u, v, weight in rows]

    def _note_position(self, change: ChangeResult) -> ChangeResult:
        self._feed_version = change.version
        return change

    def _check_clustering(self, found: ClusteringResult) -> None:
        certificate = self._certificate(alpha_text(found.exact_alpha), found.version)
        clusters = engine.check_level(certificate["vertices"], certificate["edges"], certificate)
        proven = {name: cluster for cluster, names in clusters.items() for name in names}
        claims = (Fraction(certificate["alpha"]), certificate.get("method", "cut"))
        labels = {self._names.find(vertex): cluster for vertex, cluster in found.labels.items()}
        if claims != (found.exact_alpha, found.method) or proven != labels:
            raise engine.CertificateError("the clusters differ from those that the certificate proves")

    @abstractmethod
    def _apply(self, op: str, fields: dict[str, Any]) -> Reply:
        """Apply one event."""

    @abstractmethod
    def _add_input(self, data: Any, weight: Hashable, options: Mapping[str, Any]) -> Reply:
        """Add any kind of graph, as one write."""

    @abstractmethod
    def _configure(self, settings: dict[str, Any]) -> Reply:
        """Change settings, as one write."""

    @abstractmethod
    def _keep_chosen_alphas(self, count: int) -> None:
        """Choose levels, and keep them in place of the present ones."""

    @abstractmethod
    def _describe(self) -> Reply:
        """Return the settings, the `version`, and the counts `vertices` and `edges`."""

    @abstractmethod
    def _read(self, method: str, **arguments: Any) -> Reply:
        """Return the reply of that method of `LiveGraph`, with its `version`."""

    @abstractmethod
    def _certificate(self, alpha: str, version: int) -> Reply:
        """Return a level's certificate with the graph. Raises `LiveCutError` at another version."""

    @abstractmethod
    def _changes(self, since: int, wait: bool) -> Iterator[ChangeResult]:
        """Yield the writes after a version."""


_SETTINGS = (
    *("alphas", "method", "resolution", "min_cut", "precision"),
    *("window", "clock", "max_jump", "drop_isolated", "steady"),
)


def with_exact_alphas(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings with their alphas as exact text. Raises `TypeError` for an unknown name."""
    if unknown := settings.keys() - _SETTINGS:
        raise TypeError(f"there is no setting {min(unknown)!r}: the settings are {', '.join(_SETTINGS)}")
    alphas = settings.get("alphas")
    if alphas is None:
        return {name: value for name, value in settings.items() if name != "alphas"}
    if isinstance(alphas, Iterator):
        alphas = list(alphas)
    engine.values.parse_alphas(alphas)
    return {**settings, "alphas": list(map(alpha_text, alphas))}


def _write_result(reply: Reply) -> WriteResult:
    if "warning" in reply:
        warnings.warn(reply["warning"], stacklevel=4)
    return WriteResult(
        reply["version"],
        sum(change["moved"] for change in reply["changes"]),
        optional_number(reply.get("min_cut")),
        reply.get("late", 0),
        reply.get("expired", 0),
    )
