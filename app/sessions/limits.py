"""The limits on a request's events, names and numbers. Those on a graph's size are in rules.py."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from app.errors import BodyTooLargeError
from app.runtime.settings import Settings
from core import formats
from core.errors import LimitExceededError
from core.formats.errors import FileLimitError
from core.model.values import show

_NUMBER_FIELDS = frozenset(("weight", "time", "alpha", "to", "window", "resolution", "max_jump"))
_NAME_FIELDS = frozenset(("u", "v", "vertex"))
_REMOVALS = ("remove_edge", "remove_vertex")  # a name from before a limit was lowered can still go
_EXPONENT = re.compile(r"[0-9.][eE][+-]?([0-9]+)$")
_SHORT = 10**18
_FILE_LIMITS = {
    "max_bytes": "max_import_bytes",
    "max_vertices": "max_vertices",
    "max_depth": "max_json_depth",
    "max_events": "max_batch_events",
}


def check_document(document: Mapping[str, Any], settings: Settings) -> None:
    """Raise `LimitExceededError` if a JSON body is past a limit. Wrong types are left to later checks."""
    if isinstance(events := document.get("events"), list):
        settings.require("max_batch_events", len(events), "events")
        check_events(events, settings)
    if isinstance(alphas := document.get("alphas"), list):
        for alpha in alphas:
            check_number("alpha", alpha, settings)
    _check_fields(document, settings)


def read_file(body: bytes, settings: Settings, **options: Any) -> "formats.ReadResult":
    """Read a file as `formats.read_graph` does. An error about a limit names the server's setting."""
    limits = {option: getattr(settings, setting) for option, setting in _FILE_LIMITS.items()}
    try:
        read = formats.read_graph(body, **options, **limits)
    except FileLimitError as error:
        if error.limit is None:
            raise
        if error.limit == "max_bytes":
            cause = "the file unpacks to too much, so send it in parts"
            raise BodyTooLargeError(settings.past("max_import_bytes", cause)) from None
        raise FileLimitError(settings.past(_FILE_LIMITS[error.limit], error.cause), error.line) from None
    for name in read.table.names:
        if len(name) > settings.max_name_length:
            check_name(name, settings)
    check_events(read.events or (), settings)
    return read


def check_events(events: Iterable[Any], settings: Settings) -> None:
    """Raise `LimitExceededError`, with the event's index, for a name or a number that is too long."""
    for index, event in enumerate(events):
        if type(event) is dict:
            try:
                _check_fields(event, settings)
            except LimitExceededError as error:
                error.event = index
                raise


def check_name(name: Any, settings: Settings) -> None:
    if type(name) in (str, int) and len(str(name)) > settings.max_name_length:
        raise LimitExceededError(settings.past("max_name_length", f"the name {show(name)} is too long"))


def check_number(field: str, value: Any, settings: Settings) -> None:
    """Raise `LimitExceededError` for a number that is too long. A float comes from a short number."""
    if type(value) not in (str, int, Decimal) or (type(value) is int and abs(value) < _SHORT):
        return
    text = str(value)
    most = settings.max_number_length
    if len(text) > most:
        raise LimitExceededError(settings.past("max_number_length", f"{field} {show(value)} is too long"))
    if (exponent := _EXPONENT.search(text)) and int(exponent[1]) > most:
        cause = f"{field} {show(value)} would be too long without its exponent"
        raise LimitExceededError(settings.past("max_number_length", cause))


def _check_fields(fields: Mapping[str, Any], settings: Settings) -> None:
    for field, value in fields.items():
        if field in _NAME_FIELDS:
            is_short = type(value) is str and len(value) <= settings.max_name_length
            if not is_short and fields.get("op") not in _REMOVALS:
                check_name(value, settings)
        elif field in _NUMBER_FIELDS:
            check_number(field, value, settings)
