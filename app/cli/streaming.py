"""What `replay` and `follow` share: the settings of a stream's graph, and sending events to it."""

import sys
import time
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from app.cli.advice import advise_on_server
from app.cli.reports import describe_choice, say
from core.errors import LiveCutError
from core.model.times import parse_duration, seconds
from core.model.values import exact_text, parse_alpha
from livecut.wording import counted, describe_sizes

if TYPE_CHECKING:
    from livecut.client import Client, Reply

_MIN_CUT = {"largest": "largest", "true": True, "false": False, None: None}
_FIXED = ("precision", "window")
_MOST_WARNINGS = 10


def _seconds(duration: str) -> str:
    try:
        return exact_text(seconds(parse_duration(duration, "it")))
    except LiveCutError as error:
        raise typer.BadParameter(str(error)) from None


def _seconds_or_zero(duration: str) -> str:
    return duration if duration == "0" else _seconds(duration)


WindowFlag = Annotated[
    str | None,
    typer.Option(metavar="TIME", parser=_seconds, help="How long an edge counts: 90s, 30m, 72h, 7d, 2w."),
]
MaxJumpFlag = Annotated[
    str | None,
    typer.Option(
        metavar="TIME",
        parser=_seconds_or_zero,
        help="Refuse a time that is further ahead of the window's clock. 0 turns this off.",
    ),
]
MinCutFlag = Annotated[
    Literal["largest", "true", "false"] | None,
    typer.Option(help="Which minimum cut to keep current. Default for a new graph: largest."),
]
SteadyFlag = Annotated[int | None, typer.Option(min=0, help="Edge events for which clusters may be held.")]
DropIsolatedFlag = Annotated[
    bool, typer.Option("--drop-isolated", help="Remove a vertex when its last edge goes.")
]


def given_settings(
    alphas: list[str] | None, min_cut: str | None, drop_isolated: bool, **others: Any
) -> dict[str, Any]:
    """Return the settings whose flags were given, in the form that a server takes."""
    settings = {
        "alphas": [exact_text(parse_alpha(alpha)) for alpha in alphas or ()] or None,
        "min_cut": _MIN_CUT[min_cut],
        "drop_isolated": drop_isolated or None,
        **others,
    }
    return {name: value for name, value in settings.items() if value is not None}


def prepare_graph(client: "Client", found: "Reply", settings: dict[str, Any], clock: str | None) -> None:
    """Create the graph with these settings. If it was `found`, change its settings, and add the alphas."""
    if not found:
        client.create(**{"min_cut": "largest", "clock": clock} | settings)
        return
    # The server refuses this if the settings that cannot change are different.
    found = client.create(**{name: settings[name] for name in _FIXED if name in settings})
    wanted = {name: value for name, value in settings.items() if name not in _FIXED}
    wanted["alphas"] = list(dict.fromkeys(found["alphas"] + settings.get("alphas", [])))
    if changed := {name: value for name, value in wanted.items() if str(found[name]) != str(value)}:
        client.configure(**changed)


class EventSender:
    """Sends events, and counts what they do. `auto` levels are chosen after `choose_after` events.

    `method` is the one that the user asked for, if any.
    """

    def __init__(self, client: "Client", auto: int, choose_after: float, method: str | None) -> None:
        self._method = method
        self._client = client
        self._auto = auto
        self._choose_after = choose_after
        self._counts = Counter[str]()
        self._notes: list[str] = []
        self._started = time.monotonic()

    @property
    def sent(self) -> int:
        """How many events have been applied."""
        return self._counts["events"]

    def send(self, events: list[dict[str, Any]], place: str) -> None:
        """Apply the events as one write, or raise `ClientError`. `place` says where they are in the input."""
        reply = self._client.apply(events)
        counts = self._counts
        counts.update(events=len(events), writes=1, flows=reply["flows"])
        counts.update(late=reply.get("late", 0), expired=reply.get("expired", 0))
        for change in reply.get("changes", ()):
            counts.update({kind: len(change[kind]) for kind in ("created", "removed", "changed")})
            counts.update(moved=change["moved"], truncated=change["truncated"])
        if "warning" in reply:
            counts.update(warnings=1)
            if counts["warnings"] <= _MOST_WARNINGS:
                say([f"warning: {place}: {reply['warning']}"], sys.stderr)

    def choose_levels_if_due(self, is_last: bool = False) -> None:
        """Have the server choose the levels, once, when enough events have given the graph a shape."""
        if self._auto and self.sent and (is_last or self.sent >= self._choose_after):
            choice = self._client.choose_alphas(self._auto)["auto"]
            self._auto = 0
            self._notes.append(
                f"after {counted(self.sent, 'event')}, {describe_choice(choice, self._method)}"
            )

    def summary(self) -> Iterator[str]:
        """Yield what has been sent and what it did. Offer the other method if the chosen levels are poor."""
        elapsed = max(time.monotonic() - self._started, 1e-9)
        graph = self._client.read()
        counts = self._counts
        yield from self._notes
        sizes = describe_sizes(graph["vertices"], graph["edges"])
        yield f"{graph['name']}: version {graph['version']}, {sizes}"
        sent = f"{counted(self.sent, 'event')} in {counted(counts['writes'], 'write')}"
        yield f"{sent}, {elapsed:.1f} s: {self.sent / elapsed:,.0f} events a second"
        if graph["window"]:
            yield f"window: {counts['expired']:,} expired, {counts['late']:,} too late"
        if counts["warnings"] > _MOST_WARNINGS:
            yield f"{counted(counts['warnings'], 'warning')}, of which the first {_MOST_WARNINGS} were shown"
        updates = self.sent + counts["expired"]
        yield f"{counted(counts['flows'], 'flow')}: {counts['flows'] / max(updates, 1):.2f} flows per update"
        clusters = ", ".join(f"{counts[kind]:,} {kind}" for kind in ("created", "removed", "changed"))
        at_least = "at least " if counts["truncated"] else ""
        yield f"cluster changes: {at_least}{clusters}; {counted(counts['moved'], 'vertex move')}"
        if self._notes and self._method is None:
            yield from advise_on_server(self._client, graph)
