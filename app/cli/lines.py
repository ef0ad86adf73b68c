"""Events from lines of text, read as they arrive. Nothing here waits for a line that comes later."""

import codecs
import csv
import json
from collections.abc import Iterator
from decimal import Decimal
from io import BufferedIOBase
from typing import Any

from core.errors import InvalidRequestError
from core.formats.build.columns import find_pair, find_roles
from core.model.values import show

_FIELD_OF_ROLE = {"source": "u", "target": "v", "weight": "weight", "time": "time"}
_READ_BYTES = 1 << 16
_LONGEST_LINE = 1 << 20
_LIKE_A_TIME = range(10**8, 10**19)  # epoch seconds since 1973, down to nanoseconds


def arrived_lines(stream: BufferedIOBase) -> Iterator[list[bytes]]:
    """Yield all whole lines that have arrived, each time that there are some. The last needs no line end.

    Of a line that is too long, only so much is kept that `LineParser` refuses it.
    """
    rest = b""
    while chunk := stream.read1(_READ_BYTES):
        *lines, rest = (rest + chunk).split(b"\n")
        rest = rest[: _LONGEST_LINE + 1]
        if lines:
            yield lines
    if rest:
        yield [rest]


class LineParser:
    """Reads an event in JSON, or a row of cells.

    `columns` gives the role of each cell: source, target, weight, time, or any other word for a cell to
    ignore. Without them a header may name the cells, or else they have those four roles in that order.
    Without a `delimiter`, the first row shows whether it is a tab, a semicolon, a comma or spaces.
    """

    def __init__(self, columns: list[str] | None, delimiter: str | None) -> None:
        self._columns = columns
        self._delimiter = delimiter
        self._is_first_row = True
        self._width: int | None = None  # of a row, where the columns have been named
        self._places = {field: at for at, field in enumerate(_FIELD_OF_ROLE.values())}
        if columns is not None and not self._name_columns(columns):
            raise InvalidRequestError("--columns must name a source and a target, as in source,target,time")

    def parse(self, line: bytes) -> dict[str, Any] | None:
        """Return the line's event, or None for a blank line, a comment or the header.

        Raises `InvalidRequestError` for a line that cannot be read. The server checks the values.
        """
        if len(line) > _LONGEST_LINE:
            raise InvalidRequestError(f"the line is longer than {_LONGEST_LINE:,} bytes")
        try:
            text = line.removeprefix(codecs.BOM_UTF8).decode().strip(" \r")
        except UnicodeDecodeError:
            raise InvalidRequestError("the line is not UTF-8") from None
        if not text.strip() or text.startswith(("#", "%")):
            return None
        if text.startswith(("{", "[")):
            return _json_event(text)
        cells = self._split(text)
        is_first_row = self._is_first_row
        self._is_first_row = False
        if is_first_row and _is_header(cells):
            if self._columns is None:
                self._name_columns(cells)
            return None
        return self._row_event(cells)

    def _name_columns(self, names: list[str]) -> bool:
        roles = _roles_of(names)
        self._places = {_FIELD_OF_ROLE[role]: at for role, at in roles.items()}
        self._width = len(names)
        return {"source", "target"} <= roles.keys()

    def _split(self, text: str) -> list[str]:
        delimiter = self._delimiter or next((mark for mark in "\t;," if mark in text), " ")
        if delimiter == " ":
            text = text.replace("\t", " ")
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True))
        except csv.Error as error:
            raise InvalidRequestError(f"cannot split {show(text)} into cells: {error}") from None
        if len(cells) > 1:
            self._delimiter = delimiter
        return [cell.strip() for cell in cells]

    def _row_event(self, cells: list[str]) -> dict[str, Any]:
        if self._width is None and not 2 <= len(cells) <= 4:
            raise InvalidRequestError(
                f"expected source, target and maybe weight and time, but found {show(cells)}: "
                "name other columns with --columns"
            )
        if self._width is not None and len(cells) != self._width:
            raise InvalidRequestError(f"expected {self._width} cells, but found {show(cells)}")
        if self._width is None and len(cells) == 3 and _is_like_a_time(cells[2]):
            raise InvalidRequestError(
                f"{cells[2]} may be a time or a weight: set --columns to source,target,time "
                "or to source,target,weight"
            )
        fields = {field: cells[at] for field, at in self._places.items() if at < len(cells)}
        return {"op": "add_edge"} | {field: cell for field, cell in fields.items() if cell or field in "uv"}


def _roles_of(names: list[str]) -> dict[str, int]:
    roles = find_roles(names)
    if not {"source", "target"} <= roles.keys() and (pair := find_pair(names)) and pair.directed:
        roles |= {"source": pair.first, "target": pair.second}
    return roles


def _is_header(cells: list[str]) -> bool:
    """`u v` and `u v 3` are edges, but `u v w` and `from to` are headers."""
    roles = _roles_of(cells)
    if not {"source", "target"} <= roles.keys():
        return False
    return len(roles) > 2 or len(cells[roles["source"]] + cells[roles["target"]]) > 2


def _is_like_a_time(cell: str) -> bool:
    whole = cell.partition(".")[0]
    return whole.isdecimal() and len(whole) < 20 and int(whole) in _LIKE_A_TIME


def _json_event(text: str) -> dict[str, Any]:
    try:
        value = json.loads(text, parse_float=Decimal, parse_constant=str)
    except (ValueError, RecursionError, ArithmeticError) as error:
        raise InvalidRequestError(f"the line is not JSON: {error}") from None
    if isinstance(value, list):
        if not 2 <= len(value) <= 4:
            raise InvalidRequestError(f"an edge is [u, v] and maybe weight and time, not {show(value)}")
        return {"op": "add_edge", **dict(zip(_FIELD_OF_ROLE.values(), value, strict=False))}
    if "op" in value:
        return value
    keys = list(value)
    fields = {_FIELD_OF_ROLE[role]: value[keys[at]] for role, at in _roles_of(keys).items()}
    if not {"u", "v"} <= fields.keys():
        raise InvalidRequestError(f"found neither an `op` nor a source and a target among {show(keys)}")
    return {"op": "add_edge", **fields}
