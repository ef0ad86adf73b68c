"""A file's weights, exact until all are known and a decimal mark can be chosen."""

import numpy as np
from numpy.typing import NDArray

from ...model.values import show
from ..errors import FormatError
from ..options import ReadOptions
from ..result import Report
from ..scan import decimals
from ..scan.cells import Cells
from ..scan.decimals import COMMA, COMMA_OR_GROUP, EMPTY, OTHER, POINT, POINT_OR_GROUP, Decimals


def ones(count: int) -> Decimals:
    """The weights of rows that have none."""
    return Decimals(np.ones(count, np.int64), np.zeros(count, np.int32), np.full(count, EMPTY, np.uint8))


class WeightColumn:
    """Parses the weights of a file's rows, and keeps an example of each form in which they are written."""

    def __init__(self, options: ReadOptions, report: Report) -> None:
        self._options = options
        self._report = report
        self._examples: dict[int, tuple[str, int]] = {}  # the first cell of each form, and its line

    @property
    def any_given(self) -> bool:
        """Whether any row has a weight."""
        return bool(self._examples.keys() - {EMPTY})

    def parse(self, cells: Cells | None, lines: NDArray[np.int64]) -> Decimals:
        """The weights of some rows. An empty cell weighs 1, and one that is no weight raises `FormatError`.

        Weights stay negative only if their rows are to be dropped.
        """
        numbers = ones(len(lines)) if cells is None else decimals.parse_any_decimals(cells)
        for form in np.flatnonzero(np.bincount(numbers.forms)).tolist():
            if form not in self._examples:
                at = np.argmax(numbers.forms == form)
                self._examples[form] = show(cells.text(at) if cells else ""), lines[at]
        if cells is None:
            return numbers
        numbers.mantissas[numbers.forms == EMPTY] = 1
        self._refuse(OTHER, "is not a finite number: correct it, or set `weight=COLUMN` or `weight=none`")
        if (negative := numbers.mantissas < 0).any():
            at = np.argmax(negative)
            if self._options.negative in (None, "refuse"):
                way_out = "set `negative=drop` or `negative=abs`"
                raise FormatError(f"the weight {show(cells.text(at))} is negative: {way_out}", lines[at])
            if self._options.negative == "abs":
                self._report.note("negative weights lost their sign")
                np.abs(numbers.mantissas, out=numbers.mantissas)
        return numbers

    def thousands_form(self) -> int | None:
        """The form whose mark parts thousands, if the file has it. Call it after the last row.

        Raises `FormatError` if the decimal mark is ambiguous.
        """
        seen = self._examples
        if EMPTY in seen and self.any_given:
            self._report.note(f"rows without a weight, the first on line {seen[EMPTY][1]}, weigh 1")
        mark = self._options.decimal or self._guess_mark()
        if self._options.decimal:
            self._refuse(COMMA if mark == "point" else POINT, f"does not have a decimal {mark}")
        elif mark == "comma":
            self._report.note("weights have a decimal comma")
        form = COMMA_OR_GROUP if mark == "point" else POINT_OR_GROUP
        if form not in seen:
            return None
        self._report.note(f"the mark in weights such as {seen[form][0]} parts thousands")
        return form

    def _guess_mark(self) -> str:
        seen = self._examples
        if (POINT in seen) != (COMMA in seen):
            return "point" if POINT in seen else "comma"
        doubt = "may have decimals or thousands: set `decimal=point` or `decimal=comma`"
        self._refuse(COMMA_OR_GROUP, doubt)
        if COMMA in seen or self._report.delimiter == "semicolon":  # which goes with decimal commas
            self._refuse(POINT_OR_GROUP, doubt)
        if COMMA in seen:
            self._report.note("weights have both decimal points and decimal commas")
        return "point"

    def _refuse(self, form: int, reason: str) -> None:
        """Raise `FormatError` for the first weight of this form, if there is one."""
        if form in self._examples:
            text, line = self._examples[form]
            raise FormatError(f"the weight {text} {reason}", line)
