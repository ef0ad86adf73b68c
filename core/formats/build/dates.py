"""The usual spellings of a date and time. Without an offset it is UTC."""

import re
from datetime import UTC, datetime, timedelta

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:size]: n for n, name in enumerate(_MONTHS.split(), 1) for size in (3, 4, len(name))}
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? *")
_CLOCK = re.compile(
    r"(?:t|\bat |(?<![0-9]))([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]+))?)? *(?:([ap])\.?m\.?)?"
    r" *(?:z|utc|gmt)? *(?:([+-])([0-9]{2}):?([0-9]{2})?(?: \([a-z ]+\))?)?"
)
_DATE = re.compile(r"([0-9]{1,4}|[a-z]+)[-/., 年]+([0-9]{1,2}|[a-z]+)[-/., 月]+([0-9]{1,4})[., 日]*")
_COMPACT = re.compile(r"^([0-9]{8})(?=[0-9]{6}$)")
_WEB_LOG = re.compile(r"(?<=/[0-9]{4}):")  # as in 10/Oct/2000:13:55:36
_ORDINAL = re.compile(r"(?<=[0-9])(?:st|nd|rd|th)\b")
_LONGEST = 64
NOT_A_TIME = float("nan")


def is_clock(text: str) -> bool:
    return len(text) <= _LONGEST and _CLOCK.fullmatch(text.lower()) is not None


def is_date(text: str) -> bool:
    return not text.isdigit() and any(seconds == seconds for seconds in parse_date(text))


def parse_date(text: str) -> tuple[float, float]:
    """Epoch seconds with the day first and with the month first. A reading that is impossible is NaN."""
    try:
        moment = datetime.fromisoformat(_COMPACT.sub(r"\1T", text) if len(text) == 14 else text)
        seconds = (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
        return seconds, seconds
    except ValueError:
        if len(text) > _LONGEST:
            return NOT_A_TIME, NOT_A_TIME
    text = _ORDINAL.sub("", _WEEKDAY.sub("", " ".join(_WEB_LOG.sub(" ", text).lower().split())))
    clock = _CLOCK.search(text)
    date = _DATE.fullmatch((text.replace(clock[0], " ") if clock else text).strip())
    if not date:
        return NOT_A_TIME, NOT_A_TIME
    first, second, third = date.groups()
    if first.isdigit() and len(first) == 4:
        readings = [(first, second, third)] * 2
    elif first.isdigit() and second.isdigit():
        readings = [(third, second, first), (third, first, second)]
    else:
        readings = [(third, second, first) if first.isdigit() else (third, first, second)] * 2
    return _seconds(*readings[0], clock), _seconds(*readings[1], clock)


def _seconds(year: str, month: str, day: str, clock: re.Match[str] | None) -> float:
    if len(year) == 2:  # as POSIX has it
        year = ("19" if year >= "69" else "20") + year
    try:
        moment = datetime(int(year), _MONTH_NUMBERS.get(month) or int(month), int(day), tzinfo=UTC)
        return moment.timestamp() + (_since_midnight(clock) if clock else 0) if len(year) == 4 else NOT_A_TIME
    except ValueError:
        return NOT_A_TIME


def _since_midnight(clock: re.Match[str]) -> float:
    hour, minute, second, fraction, half, sign, offset_hours, offset_minutes = clock.groups("0")
    hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half == "p")
    if int(hour) > (23 if half == "0" else 12) or int(minute) > 59 or int(second) > 60:
        return NOT_A_TIME
    offset = timedelta(hours=int(offset_hours), minutes=int(offset_minutes))
    local = timedelta(hours=hours, minutes=int(minute), seconds=float(f"{second}.{fraction}"))
    return (local + offset if sign == "-" else local - offset).total_seconds()
