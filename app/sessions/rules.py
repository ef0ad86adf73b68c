"""What a session refuses: an unmet condition, a change to a fixed setting, and growth past a limit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from app.errors import GraphReplacedError, SettingsConflictError, UnknownGraphError
from app.runtime.settings import Settings
from core.errors import InvalidRequestError, VersionConflictError
from core.model.times import parse_window, seconds
from core.model.values import exact_text, parse_alpha, show

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch

FIXED_SETTINGS = ("precision", "window", "clock")


def unknown_graph(name: str) -> UnknownGraphError:
    return UnknownGraphError(f"there is no graph {name!r}: create it with PUT /v1/graphs/{name}")


def check_version(version: int, if_version: int | None) -> None:
    """Raise `VersionConflictError` if the request asks for another version."""
    if if_version is not None and if_version != version:
        raise VersionConflictError(f"the graph is at version {version}, not {if_version}: read it afresh")


def check_uid(uid: str, if_uid: str | None) -> None:
    """Raise `GraphReplacedError` if the request asks for another graph of this name."""
    if if_uid is not None and if_uid != uid:
        raise GraphReplacedError(
            f"the graph of this name has the uid {uid}, not {show(if_uid)}: read it afresh"
        )


def check_fixed(name: str, graph: "LiveGraph", asked: Mapping[str, Any]) -> None:
    """Raise `SettingsConflictError` if a fixed setting is asked for with another value than it has.

    A `window` of None asks for no window. For the other settings, None asks for nothing.
    """
    current: Mapping[str, Any] = graph.settings()
    named = {setting: asked[setting] for setting in ("precision", "clock") if asked.get(setting) is not None}
    if "window" in asked:
        named["window"] = None if asked["window"] is None else seconds(parse_window(asked["window"]))
    if current["window"] is None and current["clock"] is None:  # no clock will ever matter
        named.pop("clock", None)
    for setting, value in sorted(named.items(), reverse=True):
        if setting == "clock" and current["clock"] is None:
            raise SettingsConflictError(
                f"graph {name!r} was created without a clock, so its first edge chooses one: "
                f"send that edge {'with' if value == 'event' else 'without'} a time"
            )
        if value != current[setting]:
            raise SettingsConflictError(
                f"graph {name!r} has {setting} {_shown(current[setting])}, which cannot change: "
                f"for {setting} {_shown(value)}, create another graph"
            )


def _shown(value: Any) -> str:
    if value is None:
        return "none"
    return value if isinstance(value, str) else exact_text(value)


def check_levels(settings: Settings, alphas: Sequence[Any] | None, kept: int = 0) -> None:
    """Raise `LimitExceededError` for more alphas than `max_levels`, unless the graph has `kept` as many.

    Call it before the engine checks them, which takes time quadratic in their number.
    """
    if alphas and len(alphas) > max(settings.max_levels, kept):
        check_alpha_events(settings, ({"op": "add_alpha", "alpha": alpha} for alpha in alphas), kept)


def check_alpha_events(settings: Settings, events: Any, kept: int) -> None:
    """Raise `LimitExceededError` for events that add too many levels. The engine refuses malformed ones."""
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
    """Raise `LimitExceededError` if the waiting batches grow the graph past a limit. It may always shrink."""
    last = batches[-1]
    if last.vertex_count > graph.vertex_count:
        settings.require("max_vertices", last.vertex_count, "vertices")
    if last.alphas_changed and len(last.alphas) > len(graph.settings()["alphas"]):
        settings.require("max_levels", len(last.alphas), "levels")
    most_edges = graph.edge_count + sum(batch.edge_events for batch in batches)
    if most_edges > settings.max_edges and (edges := graph.edges_to_come()) > graph.edge_count:
        settings.require("max_edges", edges, "edges")
