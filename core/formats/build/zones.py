"""Time zones by name: `Europe/Berlin`, or an abbreviation such as `CET`."""

import functools
import re
from datetime import UTC, timedelta, timezone, tzinfo

from ...model.values import show
from ..errors import FormatError

# Hours east of UTC. Those with several common meanings, such as IST, are left out. The American ones have
# the meaning that mail headers give them.
_ABBREVIATIONS = {
    "utc": 0,
    "gmt": 0,
    "wet": 0,
    "west": 1,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "msk": 3,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
    "hst": -10,
    "akst": -9,
    "akdt": -8,
    "brt": -3,
    "sast": 2,
    "sgt": 8,
    "hkt": 8,
    "jst": 9,
    "kst": 9,
    "awst": 8,
    "acst": 9.5,
    "acdt": 10.5,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
}
ZONE_NAME = re.compile(rf"\[?(?<![a-z/])([a-z]+(?:/[a-z][\w+-]*)+|(?:{'|'.join(_ABBREVIATIONS)}|ist)\b)\]?")
"""Finds a zone's name in a date that is in lower case."""


def find_zone(name: str) -> tzinfo | None:
    """The zone of this name, in any letter case, or None."""
    if name.lower() in _ABBREVIATIONS:
        return timezone(timedelta(hours=_ABBREVIATIONS[name.lower()]))
    from zoneinfo import ZoneInfo

    key = _zone_keys().get(name.lower())
    return ZoneInfo(key) if key else None


def chosen_zone(name: str | None) -> tzinfo:
    """The zone that the option `time_zone` names, by default UTC. Raises `FormatError` if there is none."""
    if name is None:
        return UTC
    from zoneinfo import ZoneInfo

    key = _zone_keys().get(name.lower())  # as an option, CET is the region with its summer time
    if zone := ZoneInfo(key) if key else find_zone(name):
        return zone
    raise FormatError(f"the time zone {show(name)} is unknown: name one as in `time_zone=Europe/Berlin`")


@functools.cache
def _zone_keys() -> dict[str, str]:
    from zoneinfo import available_timezones

    return {key.lower(): key for key in available_timezones()}
