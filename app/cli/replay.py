"""`livecut replay`: a timed file as a stream of writes."""

import re
import time
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from app.cli.connection import connect
from app.cli.parameters import LOCAL_URL, Alphas, Auto, File, Graph, Precision, Token, Url, with_file_flags
from app.cli.progress import progress_bar, read_file
from app.cli.reports import describe_choice, describe_reading, describe_sizes, say
from app.cli.wording import counted
from core.formats.importing import AUTO_LEVELS
from core.model.values import exact_text, parse_alpha

if TYPE_CHECKING:
    from app.cli.timeline import Timeline
    from livecut.client import Client, Reply, Write

_UNITS = {"": 1, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86_400, "w": 604_800}
_MIN_CUT = {"largest": "largest", "true": True, "false": False, None: None}
_WRITES_PER_SECOND = 10  # with --rate, so that the stream looks smooth
_BATCH = 100


def _seconds(duration: str) -> str:
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]{1,9})?) ?([a-z]*)", duration)
    if not match or match[2] not in _UNITS or not Decimal(match[1]):
        raise typer.BadParameter(f"{duration!r} is not a duration such as 90s, 30m, 72h, 7d or 2w")
    return str(Decimal(match[1]) * _UNITS[match[2]])


@with_file_flags
def replay(
    file: File,
    graph: Graph,
    window: Annotated[
        str | None,
        typer.Option(metavar="TIME", parser=_seconds, help="How long an edge counts: 90s, 30m, 72h, 7d, 2w."),
    ] = None,
    alpha: Alphas = None,
    auto: Auto = AUTO_LEVELS,
    batch: Annotated[int | None, typer.Option(min=1, help=f"Events per write. Default: {_BATCH}.")] = None,
    rate: Annotated[int | None, typer.Option(min=1, help="The most events a second.")] = None,
    min_cut: Annotated[
        Literal["largest", "true", "false"] | None,
        typer.Option(help="Which minimum cut to keep current. Default for a new graph: largest."),
    ] = None,
    steady: Annotated[
        int | None, typer.Option(min=0, help="Edge events for which clusters may be held.")
    ] = None,
    drop_isolated: Annotated[
        bool, typer.Option("--drop-isolated", help="Remove a vertex when its last edge goes.")
    ] = False,
    precision: Precision = None,
    url: Url = LOCAL_URL,
    token: Token = None,
    **options: Any,
) -> None:
    """Stream a file's edges to a graph, in the order of their times."""
    from app.cli.timeline import Timeline

    alphas = [exact_text(parse_alpha(value)) for value in alpha or ()]
    given = {"min_cut": _MIN_CUT[min_cut], "steady": steady, "drop_isolated": drop_isolated or None}
    settings = {name: value for name, value in given.items() if value is not None}
    with connect(url, graph, token) as client:
        found = _describe(client)
        read = read_file(file, found.get("precision") if precision is None else precision, True, options)
        timeline = Timeline(read)
        say([*describe_reading(read.report), *["sorted by time"] * timeline.was_sorted])
        if window and not timeline.is_timed:
            raise typer.TyperException(
                "--window needs times, and none were read: name their column with --time"
            )
        fixed = {"precision": read.table.precision} | ({"window": window} if window else {})
        if found:
            _adjust(client, client.create(**fixed), alphas, settings)  # which refuses other fixed settings
        else:
            defaults = {"min_cut": "largest", "clock": "event" if window else None}
            client.create(alphas=alphas, **fixed, **defaults | settings)
        size = batch or min(_BATCH, -(-(rate or 10**9) // _WRITES_PER_SECOND))
        own_levels = any(event["op"] == "add_alpha" for event in read.events or ())
        stream = _Stream(client, timeline, 0 if found or alphas or own_levels else auto)
        stream.run(size, rate)
        say(stream.summary())


def _describe(client: "Client") -> "Reply":
    from livecut.client import ProblemError

    try:
        return client.read()
    except ProblemError as error:
        if error.code != "unknown_graph":
            raise
    return {}


def _adjust(client: "Client", found: "Reply", alphas: list[str], settings: dict[str, Any]) -> None:
    wanted = {**settings, "alphas": list(dict.fromkeys(found["alphas"] + alphas))}
    if changed := {name: value for name, value in wanted.items() if found[name] != value}:
        client.configure(**changed)


class _Stream:
    """With `auto`, levels are chosen once a tenth of the events have given the graph a shape."""

    def __init__(self, client: "Client", timeline: "Timeline", auto: int) -> None:
        self._client = client
        self._timeline = timeline
        self._auto = auto
        self._counts = Counter[str]()
        self._seconds = 0.0
        self._notes: list[str] = []

    def run(self, size: int, rate: int | None) -> None:
        events = iter(self._timeline)
        counts = self._counts
        started = time.monotonic()
        with progress_bar("replaying") as advance:
            while batch := list(islice(events, size)):
                if rate:
                    time.sleep(max(0, started + counts["events"] / rate - time.monotonic()))
                self._count(self._apply(batch))
                counts["events"] += len(batch)
                advance(counts["events"], len(self._timeline))
                if self._auto and 10 * counts["events"] >= len(self._timeline):
                    choice = self._client.choose_alphas(self._auto)["auto"]
                    self._auto = 0
                    self._notes.append(
                        f"after {counted(counts['events'], 'event')}, {describe_choice(choice)}"
                    )
        self._seconds = max(time.monotonic() - started, 1e-9)

    def _apply(self, batch: list[dict[str, Any]]) -> "Write":
        from livecut.client import ClientError, ProblemError

        try:
            return self._client.apply(batch)
        except ClientError as error:
            done = self._counts["events"]
            index = error.event if isinstance(error, ProblemError) else None
            place = "" if index is None else f"{self._timeline.place(done + index)}: "
            error.args = (f"{place}{error} (stopped after {counted(done, 'event')})",)
            raise

    def _count(self, reply: "Write") -> None:
        counts = self._counts
        counts.update(
            writes=1, flows=reply["flows"], late=reply.get("late", 0), expired=reply.get("expired", 0)
        )
        for change in reply.get("changes", ()):
            counts.update({kind: len(change[kind]) for kind in ("created", "removed", "changed")})
            counts.update(moved=change["moved"], truncated=change["truncated"])

    def summary(self) -> Iterator[str]:
        graph = self._client.read()
        counts = self._counts
        yield from self._notes
        sizes = describe_sizes(graph["vertices"], graph["edges"])
        speed = counts["events"] / self._seconds
        yield f"{graph['name']}: version {graph['version']}, {sizes}"
        sent = f"{counted(counts['events'], 'event')} in {counted(counts['writes'], 'write')}"
        yield f"{sent}, {self._seconds:.1f} s: {speed:,.0f} events a second"
        if graph["window"]:
            yield f"window: {counts['expired']:,} expired, {counts['late']:,} too late"
        updates = counts["events"] + counts["expired"]
        yield f"{counted(counts['flows'], 'flow')}: {counts['flows'] / max(updates, 1):.2f} flows per update"
        clusters = ", ".join(f"{counts[kind]:,} {kind}" for kind in ("created", "removed", "changed"))
        at_least = "at least " * bool(counts["truncated"])
        yield f"cluster changes: {at_least}{clusters}; {counted(counts['moved'], 'vertex move')}"
