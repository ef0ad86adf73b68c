"""The graph, its clusters or its cactus as a file."""

from collections.abc import Iterator
from typing import Annotated

from fastapi import Query, Request, Response
from fastapi.responses import StreamingResponse

from app.api.routing import GraphName, IfVersion, in_lane, new_router
from app.sessions import Session
from core.formats import MEDIA_TYPES
from core.formats.exporting import CONTENT_HELP, LARGEST_HELP, Content, ExportFormat, plan_export

router = new_router("Files")

_FILE = {
    "description": "The file.",
    "headers": {
        "Graph-Version": {"description": "The version that it shows.", "schema": {"type": "integer"}}
    },
    "content": {media_type.partition(";")[0]: {} for media_type in MEDIA_TYPES.values()},
}


@router.get("/export", response_class=StreamingResponse, responses={200: _FILE})
async def export_file(
    request: Request,
    graph: GraphName,
    format: Annotated[
        ExportFormat | None, Query(description="Default: csv, or graphml for the cactus.")
    ] = None,
    alpha: Annotated[list[str] | None, Query(description="The levels to include. Default: all.")] = None,
    content: Annotated[Content | None, Query(description=f"{CONTENT_HELP} Default: graph.")] = None,
    largest: Annotated[bool, Query(description=LARGEST_HELP)] = False,
    if_version: IfVersion = None,
) -> Response:
    """One version as a file. Writes go on while it is sent, and `/import` reads the same graph back."""
    export = plan_export(content, format, largest)

    def copy(session: Session) -> tuple[int, Iterator[bytes]]:
        live = session.graph(if_version)
        return live.version, export.chunks(live, alpha or ())

    version, chunks = await in_lane(request, graph, copy)
    name = graph if export.content == "graph" else f"{graph}-{export.content}"
    headers = {
        "Graph-Version": str(version),
        "Content-Disposition": f'attachment; filename="{name}.{export.format}"',
        "X-Content-Type-Options": "nosniff",
    }
    return StreamingResponse(chunks, headers=headers, media_type=MEDIA_TYPES[export.format])
