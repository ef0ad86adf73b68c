"""A table on one sheet of an .xlsx workbook."""

import functools
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...model.values import show
from ..build.builder import GraphBuilder
from ..build.columns import find_named, unknown_column
from ..errors import FileLimitError, FormatError
from ..options import NONE
from ..scan.cells import Rows
from ..scan.decimals import is_count
from ..scan.source import CHUNK, FileSource
from .table.choice import read_table
from .table.header import find_named_header
from .table.sample import SAMPLE_ROWS, CellTable, SampleRow, take_sample, usual_width

_MAX_ROWS = 1 << 20  # of the format itself
_BYTES_PER_CELL = 32  # about what a filled one takes; the blank ones between take none
_BATCH = 1 << 10
_ESCAPE = re.compile(r"_x00(0[1-9A-F]|1[0-9A-F])_")
_MERGED_DOWN = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):\1([0-9]{1,7})"')


def read(source: FileSource, builder: GraphBuilder) -> None:
    """Give the builder the graph on the chosen sheet, or raise `FormatError`."""
    content = source.whole()
    _check_archive(content, source)
    sheet, sample = _choose_sheet(
        [_Worksheet(each, content, builder) for each in _worksheets(content)], builder
    )
    margin = min(next(at for at, text in enumerate(row.cells) if text) for row in sample)
    margin = 0 if find_named_header(sample) is not None else margin

    def batches() -> Iterator[Rows]:
        rows = ((line, cells[margin:]) for line, cells in sheet.rows())
        return map(Rows.of, iter(lambda: list(itertools.islice(rows, _BATCH)), []))

    sampled = Rows.of([(line, cells[margin:]) for line, cells in sample])
    read_table(CellTable(list(take_sample([sampled])), batches), builder)
    builder.report.sheet = sheet.title
    builder.report.skip("comment", sheet.comment_count)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except Exception as error:  # openpyxl passes on whatever a broken part raises
        cause = error.__cause__ or error
        raise FormatError(f"the file is not a readable .xlsx workbook: {show(cause)}") from None


def _check_archive(content: bytes, source: FileSource) -> None:
    with _refusing_damage(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        source.check_size(sum(member.file_size for member in archive.infolist()))
        if "[Content_Types].xml" not in archive.namelist():
            raise FormatError("the file is a zip archive, but no workbook: unpack it, or save it as .xlsx")


def _worksheets(content: bytes, formulas: bool = False) -> list[Any]:
    import openpyxl  # slow to import, and seldom needed

    # It warns of styles and extensions that it would not save, and nothing is saved here.
    warnings.filterwarnings("ignore", module=r"openpyxl\.")
    with _refusing_damage():
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=not formulas, keep_links=False
        )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers state them wrongly
    return book.worksheets


class _Worksheet:
    """One sheet, as rows of texts."""

    def __init__(self, sheet: Any, content: bytes, builder: GraphBuilder) -> None:
        self._sheet = sheet
        self._content = content
        self._builder = builder
        self.title: str = sheet.title
        self.hidden: bool = sheet.sheet_state != "visible"
        self.comment_count = 0

    def rows(self) -> Iterator[SampleRow]:
        """One pass over the rows that are neither blank nor comments."""
        options = self._builder.options
        self.comment_count = 0
        marks = tuple("" if options.comments == NONE else options.comments or "#%")
        formulas = self._formulas()
        cell_count = 0
        formula_line = 0
        formula_row = list[Any]()
        spans: dict[int, tuple[int, str]] = {}  # per column, the last line and the text of a merged cell
        with _refusing_damage():
            for line, cells in enumerate(self._sheet.iter_rows(), 1):
                cell_count += len(cells) + 1
                if line > _MAX_ROWS or cell_count > options.max_bytes // _BYTES_PER_CELL:
                    raise FileLimitError("the sheet has too many rows or cells: save it as CSV", line)
                texts = [_text(cell) for cell in cells]
                for at, cell in enumerate(cells):
                    if cell.value is None and cell.data_type == "n" and hasattr(cell, "row"):
                        while formula_line < line:
                            formula_line, formula_row = next(formulas)
                        texts[at] = self._unsaved(formula_row[at])
                while texts and not texts[-1]:
                    texts.pop()
                for at, (last, text) in spans.items():
                    if line <= last and at < len(texts):
                        texts[at] = text
                spans |= {at: (last, texts[at]) for at, last in self._merged.get(line, ()) if at < len(texts)}
                if len(texts) == 1 and texts[0].startswith(marks):
                    self.comment_count += 1
                elif texts and line > (options.skip_lines or 0):
                    yield SampleRow(line, texts)

    @functools.cached_property
    def _merged(self) -> dict[int, list[tuple[int, int]]]:
        """For each line, the column and the last line of each cell that is merged downwards from it.

        pandas writes groups so. openpyxl tells them only if it holds the whole sheet in memory.
        """
        from openpyxl.utils import column_index_from_string

        merged: dict[int, list[tuple[int, int]]] = {}
        with (
            zipfile.ZipFile(io.BytesIO(self._content)) as book,
            book.open(self._sheet._worksheet_path) as xml,
        ):
            rest = b""
            while chunk := xml.read(CHUNK):
                whole, _, rest = (rest[-100:] + chunk).rpartition(b"<")
                for letters, first, last in _MERGED_DOWN.findall(whole):
                    at = column_index_from_string(letters.decode()) - 1
                    merged.setdefault(int(first), []).append((at, int(last)))
        return merged

    def _formulas(self) -> Iterator[tuple[int, Any]]:
        """The rows with their formulas. Only these tell a blank cell from a formula without a result."""
        sheet = next(each for each in _worksheets(self._content, formulas=True) if each.title == self.title)
        yield from enumerate(sheet.iter_rows(values_only=True), 1)

    def _unsaved(self, formula: Any) -> str:
        """The text of a cell without a value: its formula, if it has one."""
        if formula is None:
            return ""
        self._builder.report.note(
            "formulas with no saved result were read as text: save the file in a spreadsheet"
        )
        return str(getattr(formula, "text", formula))


def _choose_sheet(sheets: list[_Worksheet], builder: GraphBuilder) -> tuple[_Worksheet, list[SampleRow]]:
    """The sheet to read, and its first rows.

    It is the user's choice, else the first that names a source and a target, else the first with two columns.
    """
    titles = [sheet.title for sheet in sheets]
    if (wanted := builder.options.sheet) is not None:
        index = find_named(wanted, titles)
        if index is None and not (is_count(wanted) and 1 <= int(wanted) <= len(sheets)):
            raise unknown_column("sheet", wanted, titles)
        sheets = [sheets[int(wanted) - 1 if index is None else index]]
    samples = {sheet: rows for sheet in sheets if (rows := list(itertools.islice(sheet.rows(), SAMPLE_ROWS)))}
    if not samples:
        raise FormatError("the workbook is empty" if wanted is None else "the sheet is empty")

    def unfitness(sheet: _Worksheet) -> tuple[bool, bool, bool]:
        return sheet.hidden, find_named_header(samples[sheet]) is None, usual_width(samples[sheet]) < 2

    best = min(samples, key=unfitness)
    if others := ", ".join(show(sheet.title) for sheet in samples if sheet is not best):
        builder.report.note(
            f"the sheet {show(best.title)} was read, not {others}: for another, set `sheet=NAME`"
        )
    return best, samples[best]


def _text(cell: Any) -> str:
    """A cell as the spreadsheet shows it, but with all its digits."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value).strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer() and abs(value) < 1e15):
        padded = not cell.number_format.strip("0")  # the format 000 shows 7 as 007
        return str(int(value)).zfill(len(cell.number_format) if padded else 0)
    return str(value)
