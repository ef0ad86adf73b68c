"""Batches of events, and the shorthands for one."""

import asyncio
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

from fastapi import Query, Request, Response

from app.api.decoding import decode_object, validate
from app.api.encoding import release
from app.api.openapi import json_body
from app.api.routes.studies import choose_alphas
from app.api.routing import GraphName, IfVersion, new_router, settings_of
from app.api.schemas.values import VertexParameter
from app.api.schemas.writes import (
    Alphas,
    AlphasReply,
    Batch,
    EdgeAddition,
    EdgeWeight,
    VertexAddition,
    WriteReply,
)
from app.api.writing import KEYED, submit
from app.sessions import Turn
from core.errors import InvalidRequestError
from core.model.values import show

if TYPE_CHECKING:
    from core.writes.batch import Batch as Checked

router = new_router("Writes")

Change: TypeAlias = Callable[[Turn, dict[str, Any], int | None], "Checked"]
"""Checks a write from the body's fields, if the graph is at the given version."""


@router.post("/events", response_model=WriteReply, openapi_extra=json_body(Batch) | KEYED)
async def apply_events(request: Request, graph: GraphName, if_version: IfVersion = None) -> Response:
    """Applies the events in order. If one is refused, the problem names it and none is applied."""
    return await write(request, graph, if_version, _apply_batch)


@router.post("/edges", response_model=WriteReply, openapi_extra=json_body(EdgeAddition) | KEYED)
async def add_edge(request: Request, graph: GraphName, if_version: IfVersion = None) -> Response:
    """Adds weight to an edge, and creates the edge and its ends where they are missing."""
    return await write(request, graph, if_version, _one_event("add_edge"))


@router.put("/edges", response_model=WriteReply, openapi_extra=json_body(EdgeWeight) | KEYED)
async def set_edge(request: Request, graph: GraphName, if_version: IfVersion = None) -> Response:
    """Sets an edge's weight. 0 removes the edge."""
    return await write(request, graph, if_version, _one_event("set_edge"))


@router.delete("/edges", response_model=WriteReply, openapi_extra=KEYED)
async def remove_edge(
    request: Request,
    graph: GraphName,
    u: VertexParameter,
    v: VertexParameter,
    weight: Annotated[str | None, Query(description="How much to take off. Default: all.")] = None,
    if_version: IfVersion = None,
) -> Response:
    """Takes weight off an edge. Refused if that much is not there."""
    named = {"u": u, "v": v} if weight is None else {"u": u, "v": v, "weight": weight}
    return await write(request, graph, if_version, _one_event("remove_edge", named))


@router.post("/vertices", response_model=WriteReply, openapi_extra=json_body(VertexAddition) | KEYED)
async def add_vertex(request: Request, graph: GraphName, if_version: IfVersion = None) -> Response:
    """Adds a vertex, unless it is there."""
    return await write(request, graph, if_version, _one_event("add_vertex"))


@router.delete("/vertices", response_model=WriteReply, openapi_extra=KEYED)
async def remove_vertex(
    request: Request, graph: GraphName, vertex: VertexParameter, if_version: IfVersion = None
) -> Response:
    """Removes a vertex with its edges."""
    return await write(request, graph, if_version, _one_event("remove_vertex", {"vertex": vertex}))


@router.put("/alphas", response_model=AlphasReply, openapi_extra=json_body(Alphas) | KEYED)
async def set_alphas(request: Request, graph: GraphName, if_version: IfVersion = None) -> Response:
    """Keeps exactly these levels, or up to `auto` of the server's choice. Those that stay keep their ids.

    Writes go on while the server chooses, so it may choose for a version before the one that it changes.
    """
    body = await request.body()
    fields = await asyncio.to_thread(decode_object, body, settings_of(request))
    if_version = _take_version(fields, if_version)
    asked = await asyncio.to_thread(validate, Alphas, fields)
    if (asked.alphas is None) == (asked.auto is None):
        raise InvalidRequestError('give either `alphas` or `auto`, as in {"alphas": [0.25]} or {"auto": 3}')
    choice = await choose_alphas(request, graph, asked.auto) if asked.auto else None

    def check(turn: Turn) -> "Checked":
        turn.noted = {"auto": choice} if choice else {}
        return turn.configure({"alphas": choice["alphas"] if choice else asked.alphas}, if_version)

    return await submit(request, graph, body, check, alone=True)


async def write(request: Request, graph: str, if_version: int | None, change: Change) -> Response:
    """The body is decoded in the graph's lane too, as it may be large."""
    body = await request.body()

    def check(turn: Turn) -> "Checked":
        fields = decode_object(body, settings_of(request))
        return change(turn, fields, _take_version(fields, if_version))

    return await submit(request, graph, body, check)


def _take_version(fields: dict[str, Any], in_query: int | None) -> int | None:
    in_body = fields.pop("if_version", None)
    if in_body is None:
        return in_query
    if type(in_body) is not int or not 0 <= in_body < 2**63:
        raise InvalidRequestError(f"`if_version` must be a version, a whole number, not {show(in_body)}")
    if in_query not in (None, in_body):
        raise InvalidRequestError("`if_version` differs between the query and the body: give it once")
    return in_body


def _apply_batch(turn: Turn, fields: dict[str, Any], if_version: int | None) -> "Checked":
    events = fields.pop("events", None)
    for name in fields:
        raise InvalidRequestError(f"unknown field {show(name)}: the fields are events, if_version")
    if not isinstance(events, list):
        raise InvalidRequestError('`events` must be an array, as in {"events": [{"op": "add_edge", ...}]}')
    try:
        return turn.events(events, if_version)
    finally:
        release(events)


def _one_event(op: str, in_query: dict[str, str] | None = None) -> Change:
    def change(turn: Turn, fields: dict[str, Any], if_version: int | None) -> "Checked":
        if in_query and fields:
            raise InvalidRequestError("this route takes its fields in the query, not in a body")
        if fields.setdefault("op", op) != op:
            raise InvalidRequestError(f"this route's `op` is {op}: send other events to /events")
        return turn.events([{**fields, **(in_query or {})}], if_version)

    return change
