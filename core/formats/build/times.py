"""A file's times, kept in both readings until it is clear whether the day or the month comes first."""

import numpy as np
from numpy.typing import NDArray

from ...model.values import show
from ..errors import FormatError
from ..options import ReadOptions
from ..result import Report
from ..scan.cells import Cells
from ..scan.decimals import DIGITS, EMPTY, OTHER, parse_decimals
from .dates import parse_date

_YEAR_3001 = 32_535_216_000
_UNIT_EXPONENTS = {"ms": -3, "us": -6, "ns": -9}
_EXCEL_EPOCH_DAY = 25_569
_EXCEL_2100 = 73_051
_DAY = 86_400
_FEW_SECONDS = 10**8  # no date after March 1973 is fewer


class Times:
    """A fault is kept for `finish`, since the caller may be able to do without times."""

    def __init__(self, options: ReadOptions, report: Report) -> None:
        self._options = options
        self._report = report
        self._parts: list[tuple[int, NDArray[np.float64], NDArray[np.float64]]] = []
        self._faults: dict[str, FormatError] = {}  # why "dmy", "mdy" or "any" reading fails, or is in "doubt"
        self._any_date = False

    def add(self, cells: Cells, lines: NDArray[np.int64], first_row: int) -> None:
        if "any" in self._faults or cells.empty.all():
            return

        def fault(key: str, wrong: NDArray[np.bool_], reason: str) -> None:
            if key not in self._faults and wrong.any():
                at = np.argmax(wrong)
                self._faults[key] = FormatError(f"the time {show(cells.text(at))} {reason}", lines[at])

        dmy, is_date = self._from_numbers(cells)
        if self._holds_dates() and not self._options.time_unit:
            fault(
                "any",
                ~is_date & (dmy < _FEW_SECONDS),
                "has no clear unit: set `time_unit=excel` or `time_unit=s`",
            )
        mdy = dmy
        if is_date.any():
            texts = cells.take(is_date).texts()
            parsed = {text: parse_date(text) for text in set(texts)}
            mdy = dmy.copy()
            self._any_date = True
            dmy[is_date], mdy[is_date] = np.array([parsed[text] for text in texts]).T
            no_dmy = is_date & np.isnan(dmy)
            no_mdy = is_date & np.isnan(mdy)
            fault("any", no_dmy & no_mdy, "is no date or number: correct it, or set `time=none`")
            fault("dmy", no_dmy, "cannot have its day first, as `date_order` or the other dates have it")
            fault("mdy", no_mdy, "cannot have its month first, as `date_order` or the other dates have it")
            doubt = "may have its day or its month first: set `date_order=dmy` or `date_order=mdy`"
            fault("doubt", is_date & (dmy != mdy), doubt)
        fault("any", np.abs(dmy) >= _YEAR_3001, "is past the year 3000: for milliseconds, set `time_unit=ms`")
        self._parts.append((first_row, dmy, mdy))

    def _holds_dates(self) -> bool:
        return self._report.columns.get("time", "").strip().casefold() == "date"

    def _from_numbers(self, cells: Cells) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """Seconds for the cells that are numbers, and which cells are to be read as dates."""
        unit = self._options.time_unit
        numbers = parse_decimals(cells)
        numbers.exponents[:] += _UNIT_EXPONENTS.get(unit or "s", 0)
        seconds = numbers.floats()
        if unit == "excel":
            seconds = np.round((seconds - _EXCEL_EPOCH_DAY) * _DAY, 3)
        seconds[numbers.forms == EMPTY] = np.nan
        is_date = numbers.forms == OTHER
        if self._holds_dates() and not unit:  # as in 20240131
            is_date |= (numbers.forms == DIGITS) & (cells.ends - cells.starts == len("YYYYMMDD"))
        if not unit:  # as in 20240131150400, which in milliseconds would be centuries away
            is_date |= (numbers.forms == DIGITS) & (seconds >= 19e12) & (seconds < 22e12)
        return seconds, is_date

    def finish(self, row_count: int) -> NDArray[np.float64] | None:
        if "any" in self._faults:
            raise self._faults["any"]
        if not self._parts:
            return None
        order = self._options.date_order or self._guess_order()
        if order in self._faults:
            raise self._faults[order]
        times = np.full(row_count, np.nan)
        for first_row, dmy, mdy in self._parts:
            times[first_row : first_row + len(dmy)] = dmy if order == "dmy" else mdy
        return times if self._options.time_unit else self._in_likely_unit(times)

    def _in_likely_unit(self, times: NDArray[np.float64]) -> NDArray[np.float64]:
        earliest = np.nanmin(times)
        latest = np.nanmax(times)
        if earliest >= _EXCEL_EPOCH_DAY and latest < _EXCEL_2100:
            self._report.note("times were read as seconds: for a spreadsheet's days, set `time_unit=excel`")
        elif earliest > 1900_00_00 and latest < 2100_00_00 and not self._any_date:
            known = ~np.isnan(times)
            days, places = np.unique(times[known], return_inverse=True)
            if len(days) <= _EXCEL_2100 and not (days % 1).any():
                dates = np.array([parse_date(str(int(day)))[0] for day in days])
                if not np.isnan(dates).any():
                    self._report.note("times were read as dates, YYYYMMDD: for seconds, set `time_unit=s`")
                    times[known] = dates[places]
        return times

    def _guess_order(self) -> str:
        lines = {order: self._faults[order].line or 0 for order in ("dmy", "mdy") if order in self._faults}
        if not lines:
            if "doubt" in self._faults:
                raise self._faults["doubt"]
            return "dmy"
        order = "mdy" if min(lines, key=lines.__getitem__) == "dmy" else "dmy"
        self._report.note(f"dates have their {'day' if order == 'dmy' else 'month'} first")
        return order
