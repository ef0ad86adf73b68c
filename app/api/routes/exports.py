"""The graph, its clusters or its cactus as a file."""

from collections.abc import Iterator
from typing import Annotated

from fastapi import Query, Response
from fastapi.responses import StreamingResponse

from app.api.reading import Reader
from app.api.routing import new_router
from app.api.schemas.values import ExactNumber
from app.sessions import LoadedGraph
from core.formats import MEDIA_TYPES
from core.formats.exporting import CONTENT_HELP, LARGEST_HELP, Content, ExportFormat, plan_export

router = new_router("Files")

_FILE = {
    "description": "The file.",
    "headers": {
        "Graph-Version": {"description": "The version that it shows.", "schema": {"type": "integer"}},
        "Graph-Uid": {"description": "The graph's `uid`.", "schema": {"type": "string"}},
    },
    "content": {media_type.partition(";")[0]: {} for media_type in MEDIA_TYPES.values()},
}


@router.get("/export", response_class=StreamingResponse, responses={200: _FILE})
async def export_file(
    reader: Reader,
    format: Annotated[
        ExportFormat | None, Query(description="Default: csv, or graphml for the cactus.")
    ] = None,
    alpha: Annotated[
        list[str] | None, Query(description="The levels to include. Default: all."), ExactNumber()
    ] = None,
    content: Annotated[Content | None, Query(description=f"{CONTENT_HELP} Default: graph.")] = None,
    largest: Annotated[bool, Query(description=LARGEST_HELP)] = False,
) -> Response:
    """One version as a file. Writes go on while it is sent, and `/import` reads the same graph back."""
    export = plan_export(content, format, largest)

    def copy(loaded: LoadedGraph) -> tuple[int, str, Iterator[bytes]]:
        return loaded.graph.version, loaded.uid, export.chunks(loaded.graph, alpha or ())

    version, uid, chunks = await reader.run(copy)
    name = reader.name if export.content == "graph" else f"{reader.name}-{export.content}"
    headers = {
        "Graph-Version": str(version),
        "Graph-Uid": uid,
        "Content-Disposition": f'attachment; filename="{name}.{export.format}"',
        "X-Content-Type-Options": "nosniff",
    }
    return StreamingResponse(chunks, headers=headers, media_type=MEDIA_TYPES[export.format])
