"""Tells the user when cut clustering finds little in a graph."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from core.model.advice import poor_cut_advice

if TYPE_CHECKING:
    from livecut.client import Client


def advise(outline: Mapping[str, Any]) -> list[str]:
    """Return a line that offers the other method if the best level in a cut graph's outline is poor."""
    best = max(outline["levels"], key=lambda level: level["modularity"], default=None)
    if best is None:
        return []
    figures = (float(best["modularity"]), best["cluster_count"], outline["vertex_count"])
    advice = poor_cut_advice(*figures, "--method modularity")
    return [advice] if advice else []


def advise_on_server(client: "Client", description: Mapping[str, Any]) -> list[str]:
    """Return what `advise` says about a server's graph, if that uses the cut method."""
    return advise(client.read("/outline", limit=1, members=0)) if description["method"] == "cut" else []
