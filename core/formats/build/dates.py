"""The usual spellings of a date and time."""

import math
import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from .zones import ZONE_NAME, find_zone

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:size]: n for n, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, len(name))}
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? *")
_CLOCK = re.compile(
    r"(?:t|\bat |(?<![0-9]))(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})"
    r"(?::(?P<second>[0-9]{2})(?:[.,](?P<fraction>[0-9]+))?)? *(?:(?P<half>[ap])\.?m\.?)?"
    r" *(?P<utc>z\b)? *(?:(?P<sign>[+-])(?P<hours>[0-9]{1,2}):?(?P<minutes>[0-9]{2})?(?![0-9]))?"
    r"(?: *\([a-z ]*\))?"
)
_DATE = re.compile(r"([0-9]{1,4}|[a-z]+)[-/., 年]+([0-9]{1,2}|[a-z]+)[-/., 月]+([0-9]{1,4})[., 日]*")
_COMPACT = re.compile(r"((?:19|2[01])[0-9]{6})([0-9]{4}(?:[0-9]{2})?)?")  # 20240131, with 1504 or 150400
_WEB_LOG = re.compile(r"(?<=/[0-9]{4}):")  # as in 10/Oct/2000:13:55:36
_ORDINAL = re.compile(r"(?<=[0-9])(?:st|nd|rd|th)\b")
_LETTERS = re.compile("[a-z]{2}[a-z/]")
_LONGEST = 80
_NO_DATE = math.nan, math.nan


def is_clock(text: str) -> bool:
    """Whether the text is a time of day, without a date."""
    return len(text) <= _LONGEST and _CLOCK.fullmatch(ZONE_NAME.sub("", text.lower())) is not None


def is_date(text: str) -> bool:
    """Whether the text is a date, and is more than digits."""
    return not text.isdigit() and not all(map(math.isnan, parse_date(text)))


def is_compact_date(text: str) -> bool:
    """Whether the text is a date in digits alone, as 20240131 is."""
    return _COMPACT.fullmatch(text) is not None and not math.isnan(parse_date(text)[0])


def parse_date(text: str, zone: tzinfo = UTC) -> tuple[float, float]:
    """Epoch seconds with the day first, and with the month first. A reading that is impossible is NaN.

    `zone` applies where the text has neither an offset nor the name of a zone.
    """
    if len(text) > _LONGEST:
        return _NO_DATE
    compact = _COMPACT.fullmatch(text) if len(text) <= len("YYYYMMDDhhmmss") else None
    try:
        moment = datetime.fromisoformat(f"{compact[1]}T{compact[2]}" if compact and compact[2] else text)
        seconds = (moment if moment.tzinfo else moment.replace(tzinfo=zone)).timestamp()
    except (ValueError, OverflowError):
        return _parse_spelt_date(text, zone)
    return seconds, seconds


def _parse_spelt_date(text: str, zone: tzinfo) -> tuple[float, float]:
    text = _ORDINAL.sub("", _WEEKDAY.sub("", " ".join(_WEB_LOG.sub(" ", text).lower().split())))
    named = ZONE_NAME.search(text) if _LETTERS.search(text) else None
    if named:
        text = ZONE_NAME.sub("", text)
    clock = _CLOCK.search(text)
    date = _DATE.fullmatch((text.replace(clock[0], " ") if clock else text).strip())
    if not date:
        return _NO_DATE
    first, second, third = date.groups()
    if first.isdigit() and len(first) == 4:
        readings = [(first, second, third)] * 2
    elif first.isdigit() and second.isdigit():
        readings = [(third, second, first), (third, first, second)]
    else:
        readings = [(third, second, first) if first.isdigit() else (third, first, second)] * 2
    name = named[1] if named else None
    day_first = _seconds(*readings[0], clock, name, zone)
    return day_first, day_first if readings[0] == readings[1] else _seconds(*readings[1], clock, name, zone)


def _seconds(
    year: str, month: str, day: str, clock: re.Match[str] | None, name: str | None, zone: tzinfo
) -> float:
    """Epoch seconds, or NaN if there is no such moment. `name` is that of a zone in the text."""
    if len(year) == 2:  # as POSIX has it
        year = ("19" if year >= "69" else "20") + year
    try:
        moment = datetime(int(year), _MONTH_NUMBERS.get(month) or int(month), int(day))
        if clock:
            moment += _since_midnight(clock)
        return _in_zone(moment, _offset(clock), name, zone).timestamp() if len(year) == 4 else math.nan
    except (ValueError, OverflowError):
        return math.nan


def _since_midnight(clock: re.Match[str]) -> timedelta:
    hour = int(clock["hour"])
    minute = int(clock["minute"])
    second = float(f"{clock['second'] or 0}.{clock['fraction'] or 0}")
    if hour > (12 if clock["half"] else 23) or minute > 59 or second >= 61:
        raise ValueError("no such time of day")
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _offset(clock: re.Match[str] | None) -> tzinfo | None:
    if clock is None or not clock["sign"]:
        return UTC if clock and clock["utc"] else None
    offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
    return timezone(offset if clock["sign"] == "+" else -offset)


def _in_zone(moment: datetime, offset: tzinfo | None, name: str | None, zone: tzinfo) -> datetime:
    """An offset decides, and then a zone's name. `zone` says what an abbreviation such as IST means."""
    if offset or name is None:
        return moment.replace(tzinfo=offset or zone)
    for fold in (0, 1):  # an hour occurs twice when summer time ends
        local = moment.replace(tzinfo=zone, fold=fold)
        if (local.tzname() or "").lower() == name:
            return local
    if named := find_zone(name):
        return moment.replace(tzinfo=named)
    raise ValueError("no such zone")
