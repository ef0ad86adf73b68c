"""A file as one write."""

import time
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any

from fastapi import HTTPException, Query, Response

from app.api.routing import FileRoute, new_router
from app.api.schemas.values import ExactNumber
from app.api.schemas.writes import ImportReplySchema
from app.api.writing import KEYED, Writer
from app.file_options import with_file_options
from app.sessions import WriteContext, check_version
from app.sessions.limits import read_file
from core.formats.importing import AUTO_LEVELS, MOST_AUTO_LEVELS, check_file, choose_for_file
from core.model.settings import MethodName, parse_option
from core.model.values import MAX_PRECISION, parse_alpha

if TYPE_CHECKING:
    from core.formats import ReadResult
    from core.writes.batch import Batch

router = new_router("Writes", route_class=FileRoute)

_FILE = {
    "required": True,
    "content": {
        "text/plain": {"schema": {"type": "string"}, "example": "ann bob 2\nbob cat 2\ncat ann 2\n"},
        "application/octet-stream": {"schema": {"type": "string", "format": "binary"}},
    },
}


@router.post("/import", response_model=ImportReplySchema, openapi_extra={"requestBody": _FILE} | KEYED)
@with_file_options(lambda text: Query(description=text))
async def import_file(
    writer: Writer,
    alpha: Annotated[
        list[str] | None, Query(description="Levels to keep, beside those kept now."), ExactNumber()
    ] = None,
    auto: Annotated[
        int,
        Query(ge=0, le=MOST_AUTO_LEVELS, description="How many to choose for a new graph without `alpha`."),
    ] = AUTO_LEVELS,
    filename: Annotated[str | None, Query(description="The file's name, a hint at its format.")] = None,
    precision: Annotated[
        int | None,
        Query(ge=0, le=MAX_PRECISION, description="For a new graph. Default: chosen to suit the weights."),
    ] = None,
    method: Annotated[
        MethodName | None, Query(description="The graph's method from now on. Default: as it is, or `cut`.")
    ] = None,
    resolution: Annotated[
        str | None, Query(description="Of the method `modularity`. Default: as it is, or 1."), ExactNumber()
    ] = None,
    **options: Any,
) -> Response:
    """Adds the edges of the file in the body, as one write. Creates the graph if it is missing."""
    if writer.request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise HTTPException(415, "send the file as the raw body, as `curl --data-binary @FILE` does")
    alphas = alpha or []
    for value in alphas:  # before a long upload
        parse_alpha(value)
    if resolution is not None:
        parse_option("resolution", resolution)
    body = await writer.request.body()
    settings = writer.sessions.settings

    @cache  # the check is repeated if another server writes first
    def parse(precision: int | None, timed: bool) -> "ReadResult":
        return read_file(body, settings, name=filename, precision=precision, need_times=timed, **options)

    def check(context: WriteContext) -> "Batch":
        writer.sessions.kernels.wait()
        if context.exists:
            context.check_fixed({"precision": precision})
            kept = context.graph(writer.if_version).settings()
            read = parse(kept["precision"], kept["window"] is not None)
            choice = None
        else:
            check_version(0, writer.if_version)
            read = parse(precision, False)
            context.create({"precision": read.table.precision})
            context.check_levels(None, read.events)
            count = 0 if alphas else min(auto, settings.max_levels)
            choice = choose_for_file(read, count, settings.deadline(), method, resolution)
        levels = choice["alphas"] if choice else alphas
        context.check_levels(levels, read.events)
        context.extra_fields = {"report": read.report} | ({"auto": choice} if choice else {})
        context.with_sizes = True
        return check_file(context.graph(), read, levels, time.time(), method, resolution)

    try:
        return await writer.submit(check, alone=True, may_create=True)
    finally:
        parse.cache_clear()
