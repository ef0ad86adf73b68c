"""Batches of events, and the shorthands for one."""

import asyncio
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import Query, Response

from app.api.decoding import decode_object, validate
from app.api.encoding import release
from app.api.openapi import json_body
from app.api.routing import new_router, settings_of, while_wanted
from app.api.schemas.values import ExactNumber, VertexParameter
from app.api.schemas.writes import (
    AlphasReplySchema,
    AlphasSchema,
    BatchSchema,
    EdgeAdditionSchema,
    EdgeWeightSchema,
    VertexAdditionSchema,
    WriteReplySchema,
)
from app.api.writing import KEYED, BodyCheck, BodyWriteRoute, GraphWriter, Writer
from app.sessions import Job, Session, WriteContext
from core.errors import InvalidRequestError
from core.model.values import show

if TYPE_CHECKING:
    from core.model.replies import Choice
    from core.writes.batch import Batch

router = new_router("Writes", route_class=BodyWriteRoute)
removals = new_router("Writes")


@router.post("/events", response_model=WriteReplySchema, openapi_extra=json_body(BatchSchema) | KEYED)
async def apply_events(writer: Writer) -> Response:
    """Applies the events in order. If one is refused, the problem names it and none is applied."""
    return await writer.write(_check_batch)


@router.post("/edges", response_model=WriteReplySchema, openapi_extra=json_body(EdgeAdditionSchema) | KEYED)
async def add_edge(writer: Writer) -> Response:
    """Adds weight to an edge, and creates the edge and its ends where they are missing."""
    return await writer.write(_one_event("add_edge"))


@router.put("/edges", response_model=WriteReplySchema, openapi_extra=json_body(EdgeWeightSchema) | KEYED)
async def set_edge(writer: Writer) -> Response:
    """Sets an edge's weight. 0 removes the edge."""
    return await writer.write(_one_event("set_edge"))


@removals.delete("/edges", response_model=WriteReplySchema, openapi_extra=KEYED)
async def remove_edge(
    writer: Writer,
    u: VertexParameter,
    v: VertexParameter,
    weight: Annotated[
        str | None, Query(description="How much to take off. Default: all."), ExactNumber()
    ] = None,
) -> Response:
    """Takes weight off an edge. Refused if that much is not there."""
    named = {"u": u, "v": v} if weight is None else {"u": u, "v": v, "weight": weight}
    return await writer.write(_one_event("remove_edge", named))


@router.post(
    "/vertices", response_model=WriteReplySchema, openapi_extra=json_body(VertexAdditionSchema) | KEYED
)
async def add_vertex(writer: Writer) -> Response:
    """Adds a vertex, unless it is there."""
    return await writer.write(_one_event("add_vertex"))


@removals.delete("/vertices", response_model=WriteReplySchema, openapi_extra=KEYED)
async def remove_vertex(writer: Writer, vertex: VertexParameter) -> Response:
    """Removes a vertex with its edges."""
    return await writer.write(_one_event("remove_vertex", {"vertex": vertex}))


@router.put("/alphas", response_model=AlphasReplySchema, openapi_extra=json_body(AlphasSchema) | KEYED)
async def set_alphas(writer: Writer) -> Response:
    """Keeps exactly these levels, or up to `auto` of the server's choice. Those that stay keep their ids.

    Writes go on while the server chooses, so it may choose for a version before the one that it changes.
    If the client hangs up before the choice is made, nothing changes.
    """
    body = await writer.request.body()
    fields = await asyncio.to_thread(decode_object, body, settings_of(writer.request))
    if_version = writer.take_version(fields)
    asked = await asyncio.to_thread(validate, AlphasSchema, fields)
    if (asked.alphas is None) == (asked.auto is None):
        raise InvalidRequestError('give either `alphas` or `auto`, as in {"alphas": [0.25]} or {"auto": 3}')
    choice = await _choose_alphas(writer, asked.auto) if asked.auto else None

    def check(context: WriteContext) -> "Batch":
        context.extra_fields = {"auto": choice} if choice else {}
        return context.configure({"alphas": choice["alphas"] if choice else asked.alphas}, if_version)

    return await writer.submit(check, alone=True)


async def _choose_alphas(writer: GraphWriter, count: int) -> "Choice":
    """Choose levels on a copy of the graph. The write that follows applies only to that same graph."""

    def prepare(session: Session) -> Job["Choice"]:
        loaded = session.read(if_uid=writer.if_uid)
        writer.if_uid = loaded.uid
        frozen = loaded.graph.freeze()
        return lambda progress: frozen.choose_alphas(count, progress)

    return await while_wanted(writer.request, writer.sessions.run_in_background(writer.name, prepare))


def _check_batch(context: WriteContext, fields: dict[str, Any], if_version: int | None) -> "Batch":
    events = fields.pop("events", None)
    if fields:
        unknown = next(iter(fields))
        raise InvalidRequestError(f"unknown field {show(unknown)}: the fields are events, if_version")
    if not isinstance(events, list):
        raise InvalidRequestError('`events` must be an array, as in {"events": [{"op": "add_edge", ...}]}')
    try:
        return context.events(events, if_version)
    finally:
        release(events)


def _one_event(op: str, in_query: dict[str, str] | None = None) -> BodyCheck:
    """Return the check of a shorthand. Its event's fields are in the body, or else `in_query`."""

    def check(context: WriteContext, fields: dict[str, Any], if_version: int | None) -> "Batch":
        if in_query and fields:
            raise InvalidRequestError("this route takes its fields in the query, not in a body")
        if fields.setdefault("op", op) != op:
            raise InvalidRequestError(f"this route's `op` is {op}: send other events to /events")
        return context.events([{**fields, **(in_query or {})}], if_version)

    return check
