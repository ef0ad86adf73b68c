"""What a session refuses: another value for a fixed setting, and a graph that grows past a limit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from app.errors import SettingsConflictError
from app.runtime.settings import Settings
from core.errors import InvalidRequestError
from core.model.times import parse_window, seconds
from core.model.values import exact_text, parse_alpha

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch


def check_fixed(name: str, graph: "LiveGraph", asked: Mapping[str, Any]) -> None:
    """A `window` of None names no window, whereas another None leaves the choice to the graph."""
    held: Mapping[str, Any] = graph.settings()
    named = {setting: asked[setting] for setting in ("precision", "clock") if asked.get(setting) is not None}
    if "window" in asked:
        named["window"] = None if asked["window"] is None else seconds(parse_window(asked["window"]))
    if held["window"] is None and held["clock"] is None:  # no clock will ever matter
        named.pop("clock", None)
    for setting, value in sorted(named.items(), reverse=True):
        if setting == "clock" and held["clock"] is None:
            raise SettingsConflictError(
                f"graph {name!r} was created without a clock, so its first edge chooses one: "
                f"send that edge {'with' if value == 'event' else 'without'} a time"
            )
        if value != held[setting]:
            raise SettingsConflictError(
                f"graph {name!r} has {setting} {_shown(held[setting])}, which cannot change: "
                f"for {setting} {_shown(value)}, create another graph"
            )


def _shown(value: Any) -> str:
    return "none" if value is None else value if isinstance(value, str) else exact_text(value)


def check_levels(settings: Settings, alphas: Sequence[Any] | None, kept: int = 0) -> None:
    """Before the engine checks them, which takes time quadratic in their number."""
    if alphas and len(alphas) > max(settings.max_levels, kept):
        check_alpha_events(settings, ({"op": "add_alpha", "alpha": alpha} for alpha in alphas), kept)


def check_alpha_events(settings: Settings, events: Any, kept: int) -> None:
    """Likewise. The engine is left to refuse an event that is malformed."""
    added: set[Fraction] = set()
    with suppress(InvalidRequestError, KeyError, TypeError):
        for event in events:
            if event["op"] == "add_alpha":
                added.add(parse_alpha(event["alpha"]))
                if len(added) > kept:
                    settings.require("max_levels", len(added), "levels")
            elif event["op"] == "remove_alpha":
                added.discard(parse_alpha(event["alpha"]))


def check_growth(settings: Settings, graph: "LiveGraph", batches: Sequence["Batch"]) -> None:
    """Of the waiting batches. A graph that is past a limit may still shrink."""
    last = batches[-1]
    if last.vertex_count > graph.vertex_count:
        settings.require("max_vertices", last.vertex_count, "vertices")
    if last.alphas_changed and len(last.alphas) > len(graph.settings()["alphas"]):
        settings.require("max_levels", len(last.alphas), "levels")
    most_edges = graph.edge_count + sum(batch.edge_events for batch in batches)
    if most_edges > settings.max_edges and (edges := graph.edges_to_come()) > graph.edge_count:
        settings.require("max_edges", edges, "edges")
