"""A file's times, kept in both readings until it is clear whether the day or the month comes first."""

import re
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from ...jit import Floats, Int64s
from ...model.values import show
from ..errors import FormatError
from ..options import ReadOptions
from ..result import Report
from ..scan.cells import Cells
from ..scan.decimals import DIGITS, EMPTY, OTHER, parse_decimals
from .dates import parse_date
from .zones import chosen_zone

_YEAR_3001 = 32_535_216_000
_UNIT_EXPONENTS = {"ms": -3, "us": -6, "ns": -9}
_DAY = 86_400
_FEW_SECONDS = 10**8  # no date after March 1973 is fewer
_NAMES_A_DATE = re.compile(r"\s*date(?:[ _]?time)?\s*", re.IGNORECASE)

# How a spreadsheet counts the first day of some years.
_EXCEL_1970 = 25_569
_EXCEL_1990 = 32_874
_EXCEL_2040 = 51_136
_EXCEL_2100 = 73_051


class TimeColumn:
    """Collects the times of a file's rows.

    A fault is raised only by `finish`, since the caller may be able to do without times. Until then it is
    kept under "dmy" or "mdy" if it rules out that order of day and month, under "any" if it rules out both,
    and under "doubt" if a date allows both.
    """

    def __init__(self, options: ReadOptions, report: Report) -> None:
        self._options = options
        self._report = report
        self._zone = chosen_zone(options.time_zone)
        self._batches: list[tuple[int, Floats, Floats]] = []  # the first row, and seconds in both orders
        self._faults: dict[str, FormatError] = {}
        self._any_date = False
        self._first_small: FormatError | None = None  # for a number that is no likely count of epoch seconds

    def add(self, cells: Cells, lines: Int64s, first_row: int) -> None:
        """Take the times of consecutive rows."""
        if "any" in self._faults or cells.empty.all():
            return

        def fault(wrong: NDArray[np.bool_], reason: str) -> FormatError | None:
            at = np.argmax(wrong)
            return FormatError(f"the time {show(cells.text(at))} {reason}", lines[at]) if wrong[at] else None

        def keep(key: str, wrong: NDArray[np.bool_], reason: str) -> None:
            if key not in self._faults and (error := fault(wrong, reason)):
                self._faults[key] = error

        dmy, is_date = self._from_numbers(cells)
        mdy = dmy
        unclear = "has no clear unit: set `time_unit=excel` or `time_unit=s`"
        is_small = dmy < _FEW_SECONDS if self._holds_dates() else (dmy >= _EXCEL_1970) & (dmy < _EXCEL_2100)
        self._first_small = self._first_small or fault(is_small & ~is_date, unclear)
        if is_date.any():
            texts = cells.take(is_date).texts()
            parsed = {text: parse_date(text, self._zone) for text in set(texts)}
            mdy = dmy.copy()
            self._any_date = True
            dmy[is_date], mdy[is_date] = np.array([parsed[text] for text in texts]).T
            no_dmy = is_date & np.isnan(dmy)
            no_mdy = is_date & np.isnan(mdy)
            way_out = "correct it, set `time_zone=NAME` if it ends in a zone such as IST, or set `time=none`"
            keep("any", no_dmy & no_mdy, f"is no date or number: {way_out}")
            keep("dmy", no_dmy, "cannot have its day first, as `date_order` or the other dates have it")
            keep("mdy", no_mdy, "cannot have its month first, as `date_order` or the other dates have it")
            doubt = "may have its day or its month first: set `date_order=dmy` or `date_order=mdy`"
            keep("doubt", is_date & (dmy != mdy), doubt)
        keep("any", np.abs(dmy) >= _YEAR_3001, "is past the year 3000: for milliseconds, set `time_unit=ms`")
        self._batches.append((first_row, dmy, mdy))

    def finish(self, row_count: int) -> Floats | None:
        """Epoch seconds for each row, or None if no row has a time. Raises `FormatError` for a fault."""
        if "any" in self._faults:
            raise self._faults["any"]
        if not self._batches:
            return None
        order = self._options.date_order or self._guess_order()
        if order in self._faults:
            raise self._faults[order]
        times = np.full(row_count, np.nan)
        for first_row, dmy, mdy in self._batches:
            times[first_row : first_row + len(dmy)] = dmy if order == "dmy" else mdy
        return times if self._options.time_unit else self._in_likely_unit(times)

    def _holds_dates(self) -> bool:
        return _NAMES_A_DATE.fullmatch(self._report.columns.get("time", "")) is not None

    def _from_numbers(self, cells: Cells) -> tuple[Floats, NDArray[np.bool_]]:
        """Seconds for the cells that are numbers, and which cells are to be read as dates."""
        unit = self._options.time_unit
        numbers = parse_decimals(cells)
        numbers.exponents[:] += _UNIT_EXPONENTS.get(unit or "s", 0)
        seconds = numbers.floats()
        seconds[numbers.forms == EMPTY] = np.nan
        is_date = numbers.forms == OTHER
        if unit == "excel":
            return self._from_excel_days(seconds), is_date
        if unit is None:
            is_digits = numbers.forms == DIGITS
            for scale in (1e10, 1e12):  # 202401311504 and 20240131150400, which are no likely epoch times
                is_date |= is_digits & (seconds >= 19 * scale) & (seconds < 22 * scale)
            if self._holds_dates():
                is_date |= is_digits & (cells.ends - cells.starts == len("YYYYMMDD"))
        return seconds, is_date

    def _from_excel_days(self, days: Floats) -> Floats:
        """A spreadsheet's days count local time."""
        seconds = np.round((days - _EXCEL_1970) * _DAY, 3)
        if self._zone is UTC:
            return seconds
        known = np.abs(seconds) < _YEAR_3001
        quarter_hours, places = np.unique(
            seconds[known] // 900, return_inverse=True
        )  # offsets change on these
        epoch = datetime(1970, 1, 1, tzinfo=self._zone)
        starts = [(epoch + timedelta(minutes=15 * count)).timestamp() for count in quarter_hours.tolist()]
        seconds[known] = np.array(starts)[places] + seconds[known] % 900
        return seconds

    def _in_likely_unit(self, times: Floats) -> Floats:
        """Numbers are epoch seconds, unless all of them look like a spreadsheet's days or like YYYYMMDD."""
        earliest = np.nanmin(times)
        latest = np.nanmax(times)
        may_be_days = earliest >= _EXCEL_1970 and latest < _EXCEL_2100 and not self._any_date
        if may_be_days and (self._holds_dates() or (earliest >= _EXCEL_1990 and latest < _EXCEL_2040)):
            self._report.note(
                "times were read as a spreadsheet's days (`time_unit=excel`): if not, set `time_unit=s`"
            )
            return self._from_excel_days(times)
        if self._first_small and (self._any_date or self._report.columns.get("time", "").lower() == "date"):
            raise self._first_small
        if may_be_days:
            self._report.note("times were read as seconds: for a spreadsheet's days, set `time_unit=excel`")
        elif earliest > 1900_00_00 and latest < 2100_00_00 and not self._any_date:
            return self._from_compact_dates(times)
        return times

    def _from_compact_dates(self, numbers: Floats) -> Floats:
        known = ~np.isnan(numbers)
        days, places = np.unique(numbers[known], return_inverse=True)
        if len(days) > _EXCEL_2100 or (days % 1).any():
            return numbers
        dates = np.array([parse_date(str(int(day)), self._zone)[0] for day in days])
        if np.isnan(dates).any():
            self._report.note(f"times were read as seconds, since {days[np.isnan(dates)][0]:.0f} is no date")
        else:
            self._report.note("times were read as dates, YYYYMMDD: for seconds, set `time_unit=s`")
            numbers[known] = dates[places]
        return numbers

    def _guess_order(self) -> str:
        """The order of day and month that is not ruled out, or is ruled out later in the file."""
        lines = {order: self._faults[order].line or 0 for order in ("dmy", "mdy") if order in self._faults}
        if not lines:
            if "doubt" in self._faults:
                raise self._faults["doubt"]
            return "dmy"
        order = "mdy" if min(lines, key=lines.__getitem__) == "dmy" else "dmy"
        self._report.note(f"dates have their {'day' if order == 'dmy' else 'month'} first")
        return order
