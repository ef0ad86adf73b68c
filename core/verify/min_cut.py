"""The certificate of the minimum cut: one cut has this value, and none is lighter."""

from collections.abc import Iterable, Sequence, Set
from fractions import Fraction
from typing import Any

from .fields import CertificateError, about, field, list_field, show, vertex_field, vertices_field
from .graph import CheckedGraph, Units


def check_min_cut(vertices: Iterable[str], edges: Iterable[Any], certificate: Any) -> Fraction | None:
    """Return the proven value, or `None` for fewer than two vertices.

    Where the certificate names a `component`, the value is that component's.
    """
    graph = CheckedGraph(vertices, edges)
    claimed = field(certificate, "value")
    steps = list_field(certificate, "steps")
    scope = _scope(graph, certificate)
    if len(scope) < 2:
        if claimed is not None or steps or certificate.get("side"):
            raise CertificateError("fewer than two vertices have no cut")
        return None

    side = vertices_field(certificate, "side", scope)
    if not 0 < len(side) < len(scope):
        raise CertificateError("`side` must hold some of the vertices, but not all")
    value = graph.check_cut(side, claimed)
    if value:
        _check_steps(graph, scope, vertex_field(certificate, "root", scope), steps, value)
    elif steps:
        raise CertificateError("a cut of value 0 takes no steps")
    return Fraction(value, graph.scale)


def _scope(graph: CheckedGraph, certificate: Any) -> Set[str]:
    """The vertices that the certificate is about. No edge leaves them."""
    if certificate.get("component") is None:
        return graph.neighbours.keys()
    component = vertices_field(certificate, "component", graph.neighbours)
    if component != (graph.reach(min(component), {}) if component else graph.neighbours.keys()):
        raise CertificateError("`component` is not a connected component")
    return component


def _check_steps(graph: CheckedGraph, scope: Set[str], root: str, steps: Sequence[Any], value: Units) -> None:
    """Any cut parts some source from the root and all earlier sources, so that source's flow crosses it."""
    sinks = {root}
    for index, step in enumerate(steps):
        with about(f"step {index}"):
            source = vertex_field(step, "source", scope)
            if source in sinks:
                raise CertificateError(f"{show(source)} is the root or an earlier source")
            _, kept = graph.check_flow(list_field(step, "flow"))
            sent = -kept.pop(source, 0)
            if sent < value:
                raise CertificateError(f"the source sends {graph.text(sent)}, less than the value")
            for vertex, amount in kept.items():
                if amount < 0 or (amount > 0 and vertex not in sinks):
                    raise CertificateError(f"the flow is not conserved at {show(vertex)}")
        sinks.add(source)
    if missing := scope - sinks:
        raise CertificateError(f"{show(min(missing))} is the source of no step")
