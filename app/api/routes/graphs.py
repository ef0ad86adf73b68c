"""Graphs and their settings."""

import base64
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import Query, Request, Response

from app.api.decoding import decode_object, validate
from app.api.encoding import encode, encode_large, json_response
from app.api.openapi import json_body
from app.api.routing import (
    GraphName,
    IfUid,
    IfVersion,
    check_graph_name,
    new_router,
    sessions_of,
    settings_of,
)
from app.api.schemas.graphs import (
    GraphDescriptionSchema,
    GraphListSchema,
    GraphSettingsSchema,
    SettingsChangeSchema,
)
from app.api.schemas.writes import WriteReplySchema
from app.api.writing import KEYED, GraphWriter, Writer
from app.sessions import Session, WriteContext, check_uid, check_version, lifecycle
from core.errors import InvalidRequestError

if TYPE_CHECKING:
    from core.writes.batch import Batch

router = new_router("Graphs", prefix="/v1/graphs")

_PAGE = 100


@router.get("", response_model=GraphListSchema)
async def list_graphs(
    request: Request,
    limit: Annotated[
        int | None, Query(ge=1, le=1_000_000, description="The most graphs on the page. Default: all.")
    ] = None,
    cursor: Annotated[
        str | None, Query(description=f"The last page's `next_cursor`. `limit` is then {_PAGE} by default.")
    ] = None,
) -> Response:
    """The graphs by name, each as of its last finished write."""
    catalog = sessions_of(request).catalog
    if limit is None and cursor is None:
        return json_response(encode_large({"graphs": (await catalog.describe_all()).descriptions}))
    descriptions, last_name = await catalog.describe_all(_name_in(cursor) if cursor else "", limit or _PAGE)
    next_cursor = last_name and base64.urlsafe_b64encode(last_name.encode()).decode().rstrip("=")
    return json_response(encode_large({"graphs": descriptions, "next_cursor": next_cursor}))


def _name_in(cursor: str) -> str:
    try:
        return check_graph_name(base64.urlsafe_b64decode(cursor + "==").decode())
    except ValueError:
        raise InvalidRequestError("`cursor` must be the `next_cursor` of a page, unchanged") from None


@router.put(
    "/{graph}",
    status_code=201,
    response_model=GraphDescriptionSchema,
    responses={200: {"model": GraphDescriptionSchema, "description": "It exists, and nothing has changed."}},
    openapi_extra=json_body(GraphSettingsSchema) | KEYED,
)
async def create_graph(request: Request, graph: GraphName) -> Response:
    """If the graph exists, nothing changes: 200, or 409 where the request names another fixed setting."""
    writer = GraphWriter(request, graph)
    body = await request.body()
    identity = await writer.identity()

    def create(session: Session) -> Response:
        settings = validate(GraphSettingsSchema, decode_object(body, settings_of(request))).given()
        created = lifecycle.create_graph(session, settings, identity)
        return json_response(encode(session.require().description), 201 if created else 200)

    return await writer.sessions.run(graph, create)


@router.get("/{graph}", response_model=GraphDescriptionSchema)
async def describe_graph(
    request: Request, graph: GraphName, if_version: IfVersion = None, if_uid: IfUid = None
) -> Response:
    """Settings, sizes and counters as of the last finished write. Does not wait for work in progress."""
    description = await sessions_of(request).catalog.describe(check_graph_name(graph))
    check_uid(description["uid"], if_uid)
    check_version(description["version"], if_version)
    return json_response(encode(description))


@router.patch(
    "/{graph}", response_model=WriteReplySchema, openapi_extra=json_body(SettingsChangeSchema) | KEYED
)
async def change_settings(writer: Writer) -> Response:
    """Changes the settings that the request names, as one write."""

    def check(context: WriteContext, fields: dict[str, Any], if_version: int | None) -> "Batch":
        return context.configure(validate(SettingsChangeSchema, fields).given(), if_version)

    return await writer.write(check)


@router.delete("/{graph}", status_code=204, openapi_extra=KEYED)
async def delete_graph(writer: Writer) -> Response:
    """Removes the graph once the requests before this one are done. A repeat spares a later graph."""
    identity = await writer.identity()
    await writer.sessions.run(
        writer.name, lambda session: lifecycle.delete_graph(session, writer.if_version, identity)
    )
    return Response(status_code=204)
