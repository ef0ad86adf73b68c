"""Cursors: a position in a listing, tied to the graph's uid, the route and the first page's filters."""

import base64
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from app.sessions import Reply
from core.errors import InvalidRequestError, UnknownAlphaError, UnknownVertexError, VersionConflictError
from core.model.values import exact_text, parse_alpha

_Count = Annotated[int, Field(ge=0, lt=2**53)]


class Filters(BaseModel):
    """What a listing is narrowed to. None where the request does not say."""

    model_config = ConfigDict(extra="forbid", strict=True)

    alpha: str | None = None
    min_size: _Count | None = None
    vertex: list[str] | None = None
    within: str | None = None
    largest: bool | None = None


class _Cursor(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    uid: str
    listing: str
    filters: Filters
    position: tuple[_Count, _Count]


def read_page(
    listing: str,
    uid: str,
    cursor: str | None,
    filters: Filters,
    fetch: Callable[[Filters, tuple[int, int] | None], Reply],
) -> dict[str, Any]:
    """Return the page that `cursor` points to, or else the first, with the cursor of the next.

    Raises `VersionConflictError` for an outdated cursor, and `InvalidRequestError` for a wrong one.
    """
    if filters.alpha is not None:
        filters.alpha = exact_text(parse_alpha(filters.alpha))
    if not cursor:
        page = dict(fetch(filters, None))
        filters.alpha = page.get("alpha")
    else:
        resumed = _resume(cursor, listing, uid, filters)
        filters = resumed.filters
        try:
            page = dict(fetch(filters, resumed.position))
        except (UnknownAlphaError, UnknownVertexError) as error:
            raise VersionConflictError(f"what the cursor pages is gone ({error}): start again") from None
    position = page.pop("next")
    page["next_cursor"] = position and _write(
        _Cursor(uid=uid, listing=listing, filters=filters, position=position)
    )
    return page


def _write(cursor: _Cursor) -> str:
    return base64.urlsafe_b64encode(cursor.model_dump_json(exclude_none=True).encode()).decode().rstrip("=")


def _resume(text: str, listing: str, uid: str, filters: Filters) -> _Cursor:
    try:
        cursor = _Cursor.model_validate_json(base64.urlsafe_b64decode(text + "=="))
    except ValueError:
        raise InvalidRequestError("`cursor` must be the `next_cursor` of a page, unchanged") from None
    if cursor.listing != listing:
        raise InvalidRequestError(f"the cursor comes from another route than /{listing}")
    if cursor.uid != uid:
        raise VersionConflictError("the cursor belongs to another graph, or an earlier one of this name")
    for name, value in filters:
        if value is not None and value != getattr(cursor.filters, name):
            raise InvalidRequestError(f"the cursor was made with another `{name}`: leave `{name}` out")
    return cursor
