"""The limits on a request's events, names and numbers. Those on a graph's size are its session's."""

import re
from collections import deque
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from app.errors import BodyTooLargeError
from app.runtime.settings import Settings
from core import formats
from core.errors import LimitExceededError
from core.formats.errors import FileLimitError
from core.formats.scan.source import Source
from core.model.values import show

NUMBER_FIELDS = frozenset(("weight", "time", "alpha", "to", "window"))

_NAME_FIELDS = frozenset(("u", "v", "vertex"))
_REMOVALS = ("remove_edge", "remove_vertex")  # a name from before a limit was lowered can still go
_EXPONENT = re.compile(r"[0-9.][eE][+-]?([0-9]+)$")
_SHORT = 10**18
_GZIP_RATIO = 1032  # the most that it can pack into a byte
_FILE_LIMITS = {
    "max_bytes": "max_import_bytes",
    "max_vertices": "max_vertices",
    "max_depth": "max_json_depth",
}


def check_document(document: Mapping[str, Any], settings: Settings) -> None:
    """A JSON body. What has the wrong type is left to those who can say what is expected."""
    if isinstance(events := document.get("events"), list):
        settings.require("max_batch_events", len(events), "events")
        check_events(events, settings)
    if isinstance(alphas := document.get("alphas"), list):
        for alpha in alphas:
            check_number("alpha", alpha, settings)
    _check_fields(document, settings)


def read_file(body: bytes, settings: Settings, **options: Any) -> "formats.ReadResult":
    """As `formats.read_graph`, within the server's limits."""
    _check_unpacked_size(body, settings)
    limits = {option: getattr(settings, setting) for option, setting in _FILE_LIMITS.items()}
    try:
        read = formats.read_graph(body, **options, **limits)
    except FileLimitError as error:
        for option, setting in _FILE_LIMITS.items():
            if (named := f" (`{option}`)") in error.reason:
                raise FileLimitError(
                    settings.past(setting, error.reason.replace(named, "")), error.line
                ) from None
        raise
    for name in read.table.names:
        if len(name) > settings.max_name_length:
            check_name(name, settings)
    if read.events is not None:
        settings.require("max_batch_events", len(read.events), "events")
        check_events(read.events, settings)
    return read


def _check_unpacked_size(body: bytes, settings: Settings) -> None:
    """The reader would notice too, but only once it holds all the rows before the limit."""
    if len(body) * _GZIP_RATIO > settings.max_import_bytes:
        try:
            if (source := Source(body, settings.max_import_bytes, None)).gzipped:
                deque(source.chunks(), maxlen=0)
        except FileLimitError:
            cause = "the file unpacks to too much, so send it in parts"
            raise BodyTooLargeError(settings.past("max_import_bytes", cause)) from None


def check_events(events: Iterable[Any], settings: Settings) -> None:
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
    """Floats come only from short numbers."""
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
        elif field in NUMBER_FIELDS:
            check_number(field, value, settings)
