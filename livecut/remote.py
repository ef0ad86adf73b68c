"""`livecut.connect`: a graph on a server, with the methods and results of `livecut.Graph`."""

import contextlib
import copy
import math
import os
from collections.abc import Callable, Hashable, Iterator, Mapping
from decimal import Context
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from livecut import engine
from livecut.client import Client, ProblemError
from livecut.feed import FeedGapError, change_result
from livecut.inputs.convert import file_options, read_input
from livecut.results import ChangeResult
from livecut.verbs import GraphVerbs, Reply, with_exact_alphas
from livecut.vertices import VertexNames

_ROUTES = {
    "clustering": "/clustering",
    "min_cut": "/min-cut",
    "min_cuts": "/min-cut/cuts",
    "cut": "/cut",
    "vertex_page": "/vertices",
}
_MOST_EVENTS = 20_000  # more edges go as a file, which a server reads faster and limits less
_DIGITS = Context(prec=60)


def connect(
    url: str,
    graph: str,
    *,
    token: str | None = None,
    vertex_type: Callable[[str], Hashable] | None = None,
    retry_seconds: float = 60,
) -> "RemoteGraph":
    """Return the graph of that name on a server. It need not exist yet. Close it, or use it in a `with`.

    `token` defaults to `LIVECUT_TOKEN`. A server knows a vertex only by its name, which is `str(vertex)`.
    The vertices that you send come back as you sent them, and `vertex_type`, such as `int`, makes vertices of
    other names. A request that finds the server gone or busy is tried again for `retry_seconds`.
    """
    return RemoteGraph(url, graph, token, VertexNames(vertex_type), retry_seconds)


class RemoteGraph(GraphVerbs):
    """A graph on a server, as `connect` returns it.

    What the graph refuses raises `LiveCutError`, as in this process. A failure of the connection or of the
    server, a missing graph or a wrong token raises `ClientError`. A pickle leaves the token out.
    """

    def __init__(
        self, url: str, graph: str, token: str | None, names: VertexNames, retry_seconds: float
    ) -> None:
        self._url = url
        self._name = graph
        self._retry_seconds = retry_seconds
        self._names = names
        self._feed_version = None
        self._client = self._open(token)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<livecut graph {self._name!r} on {self._url.rpartition('@')[2]}>"

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name != "_client"}
        return state | {"_names": copy.copy(self._names)}

    def close(self) -> None:
        """Close the connections to the server."""
        if "_client" in vars(self):
            self._client.close()

    def create(self, **settings: Any) -> Self:
        """Create the graph with the settings that `livecut.Graph` takes, unless it exists."""
        with _engine_errors():
            self._note_version(self._client.create(**with_exact_alphas(settings))["version"])
        return self

    def delete(self) -> None:
        """Remove the graph from the server, if it exists."""
        self._client.delete()
        self._feed_version = None

    @cached_property
    def _client(self) -> Client:
        return self._open(None)

    def _open(self, token: str | None) -> Client:
        token = token or os.environ.get("LIVECUT_TOKEN")
        return Client(self._url, self._name, token=token, retry_seconds=self._retry_seconds)

    def _note_version(self, version: int) -> None:
        if self._feed_version is None:
            self._feed_version = version

    def _written(self, send: Callable[[], Reply]) -> Reply:
        with _engine_errors():
            reply = send()
        self._note_version(reply["version"] - 1)
        return reply

    def _apply(self, op: str, fields: dict[str, Any]) -> Reply:
        event = {"op": op} | {name: value for name, value in fields.items() if value is not None}
        try:  # here, because JSON has no form for some numbers that the engine takes, such as a third
            if "weight" in event:
                weight = engine.values.parse_number(event["weight"], "weight")
                event["weight"] = _DIGITS.divide(weight.numerator, weight.denominator)
            if "time" in event:
                event["time"] = engine.times.seconds(engine.times.parse_time(event["time"]))
        except engine.LiveCutError as error:
            error.event = 0
            raise
        return self._written(lambda: self._client.apply([event]))

    def _add_input(self, data: Any, weight: Hashable, options: Mapping[str, Any]) -> Reply:
        described = self._describe()
        fixed = {"auto": 0, "if_uid": described["uid"]}
        if isinstance(data, str | os.PathLike):
            path = Path(data).expanduser()
            return self._written(
                lambda: self._client.import_file(path, **fixed, **file_options(weight, options))
            )
        has_window = described["window"] is not None
        read = read_input(data, self._names, described["precision"], has_window, weight, options)
        if read.times is not None or len(read.table.us) + len(read.table.names) <= _MOST_EVENTS:
            return self._written(lambda: self._client.apply(_events(read)))
        file = b"".join(engine.write_graph("json", read.table, {}))
        fixed |= {"format": "json", "duplicates": "sum", "decimal": "point"}
        return self._written(lambda: self._client.import_file(file, **fixed))

    def _configure(self, settings: dict[str, Any]) -> Reply:
        return self._written(lambda: self._client.configure(**settings))

    def _keep_chosen_alphas(self, count: int) -> None:
        self._written(lambda: self._client.choose_alphas(count))

    def _describe(self) -> Reply:
        return self._get("")

    def _read(self, method: str, **arguments: Any) -> Reply:
        if "vertices" in arguments:
            arguments["vertex"] = arguments.pop("vertices")
        return self._get(_ROUTES[method], **arguments)

    def _certificate(self, alpha: str, version: int) -> Reply:
        return self._get("/certificate", alpha=alpha, include="graph", if_version=version)

    def _get(self, route: str, **query: Any) -> Reply:
        with _engine_errors():
            reply = self._client.read(route, **query)
        self._note_version(reply["version"])
        return reply

    def _changes(self, since: int, wait: bool) -> Iterator[ChangeResult]:
        entries = self._client.changes(since)  # now, while the client knows which graph `since` is of
        return self._follow(entries, since, math.inf if wait else self.version)

    def _follow(self, entries: Any, since: int, last: float) -> Iterator[ChangeResult]:
        with _engine_errors(), contextlib.closing(entries):
            while since != last:
                entry = next(entries)
                since = entry["version"]
                yield change_result(
                    entry, {each["alpha"]: each["moves"] for each in entry["changes"]}, self._names
                )


def _events(read: "engine.ReadResult") -> Iterator[dict[str, Any]]:
    """Yield the edges first, so that the `event` of an error is the row at fault."""
    table = read.table
    times = [math.nan] * len(table.us) if read.times is None else read.times.tolist()
    for u, v, units, time in zip(
        table.us.tolist(), table.vs.tolist(), table.weights.tolist(), times, strict=True
    ):
        weight = Fraction(units, 10**table.precision)
        event = {"op": "add_edge", "u": table.names[u], "v": table.names[v], "weight": weight}
        yield event if math.isnan(time) else event | {"time": time}
    ends = {*table.us.tolist(), *table.vs.tolist()}
    yield from ({"op": "add_vertex", "vertex": name} for at, name in enumerate(table.names) if at not in ends)


@contextlib.contextmanager
def _engine_errors() -> Iterator[None]:
    """Raise a refusal by the graph as the error that the engine gives in this process."""
    try:
        yield
    except ProblemError as problem:
        kinds = [*vars(engine.errors).values(), FeedGapError]
        kind = next(
            (kind for kind in kinds if isinstance(kind, type) and vars(kind).get("code") == problem.code),
            None,
        )
        if kind is None or problem.status == 429:
            raise
        error = kind(str(problem))
        error.event = problem.event
        raise error from None
