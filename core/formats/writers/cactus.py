"""The cactus as GraphML and DOT. An edge of a cycle weighs half the cut value, since a cut takes two."""

import json
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from ...model.values import exact_text
from .xml_text import GRAPHML_START, escape, graphml_key

_SHOWN = 5  # names in a node's label
_CONTROLS = dict.fromkeys((*range(32), 127), "�")
_DOT_ESCAPES = _CONTROLS | {ord("\\"): "\\\\", ord('"'): '\\"', ord("&"): "&amp;"}


def _edges(cactus: Mapping[str, Any]) -> Iterator[tuple[int, int, str, int | None]]:
    """Each edge's ends, its weight, and the number of the cycle that it is on."""
    value = Fraction(str(cactus["value"] or 0))
    whole = exact_text(value)
    half = exact_text(value / 2)
    yield from ((a, b, whole, None) for a, b in cactus["edges"])
    for number, cycle in enumerate(cactus["cycles"], 1):
        yield from ((cycle[place - 1], node, half, number) for place, node in enumerate(cycle))


def _label(vertices: list[str]) -> str:
    more = f" and {len(vertices) - _SHOWN} more" if len(vertices) > _SHOWN else ""
    return ", ".join(name if len(name) <= 60 else f"{name[:57]}..." for name in vertices[:_SHOWN]) + more


def graphml(cactus: Mapping[str, Any]) -> Iterator[str]:
    """The cactus as GraphML. Each node lists its vertices in JSON."""
    yield GRAPHML_START
    for owner, name, kind in (
        ("node", "label", "string"),
        ("node", "size", "long"),
        ("node", "vertices", "string"),
        ("edge", "weight", "double"),
        ("edge", "cycle", "long"),
    ):
        yield graphml_key(name, owner, name, kind)
    yield '<graph edgedefault="undirected">\n'
    for node in cactus["nodes"]:
        vertices = node["vertices"]
        yield f'<node id="{node["id"]}"><data key="label">{escape(_label(vertices))}</data>'
        yield f'<data key="size">{len(vertices)}</data><data key="vertices">['
        yield from (", " * bool(index) + escape(json.dumps(name)) for index, name in enumerate(vertices))
        yield "]</data></node>\n"
    for a, b, weight, cycle in _edges(cactus):
        on_cycle = f'<data key="cycle">{cycle}</data>' if cycle else ""
        yield f'<edge source="{a}" target="{b}"><data key="weight">{weight}</data>{on_cycle}</edge>\n'
    yield "</graph>\n</graphml>\n"


def dot(cactus: Mapping[str, Any]) -> Iterator[str]:
    """The cactus as DOT, with its cycles dashed."""
    yield "graph cactus {\n"
    for node in cactus["nodes"]:
        label = _label(node["vertices"]).translate(_DOT_ESCAPES)
        yield f'  {node["id"]} [label="{label}"{"" if label else ", shape=point"}];\n'
    for a, b, weight, cycle in _edges(cactus):
        yield f'  {a} -- {b} [label="{weight}"{", style=dashed" if cycle else ""}];\n'
    yield "}\n"
