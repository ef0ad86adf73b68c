"""A table in a Parquet file. Its values become text, so that it is read as any other table is.

The names of the columns count as line 1, and the first row as line 2.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...model.values import show
from ..build.builder import GraphBuilder
from ..errors import FileLimitError, FormatError
from ..scan.cells import Cells, Rows
from ..scan.source import FileSource
from ..scan.text import MAX_ITEM
from .table.choice import read_table
from .table.sample import CellTable, take_sample

_BATCH_CELLS = 1 << 17


def read(source: FileSource, builder: GraphBuilder) -> None:
    """Give the builder the graph in the table. Raises `FormatError` if pyarrow is not installed."""
    try:
        import pyarrow
        import pyarrow.compute
        import pyarrow.parquet
    except ImportError:
        raise FormatError(
            "reading Parquet needs pyarrow: install livecut[parquet], or save the table as CSV"
        ) from None
    with _refusing_damage():
        file = _ParquetFile(pyarrow, source)
    read_table(CellTable(list(take_sample(file.batches())), file.batches, has_header=True), builder)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except Exception as error:  # pyarrow raises its own errors, and several of Python's
        raise FormatError(f"the file is not readable Parquet: {show(str(error))}") from None


class _ParquetFile:
    def __init__(self, arrow: Any, source: FileSource) -> None:
        self._arrow = arrow
        self._source = source
        content = arrow.py_buffer(source.whole())
        metadata = arrow.parquet.read_metadata(content)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        source.check_size(sum(group.total_byte_size for group in groups))
        source.check_size(2 * metadata.num_rows * metadata.num_columns)  # as much as the shortest CSV
        # A text that many rows share stays in its dictionary until its size in all rows is known.
        leaves = [metadata.schema.column(index) for index in range(metadata.num_columns)]
        texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
        self._file = arrow.parquet.ParquetFile(content, read_dictionary=texts)
        schema = self._file.schema_arrow
        index = [
            name for name in (schema.pandas_metadata or {}).get("index_columns", []) if name in schema.names
        ]
        self._fields = list(dict.fromkeys(index + schema.names))  # pandas stores its index last
        self._names = self._flattened(schema.empty_table()).column_names

    def batches(self) -> Iterator[Rows]:
        """One pass over the header and the rows."""
        names = ["" if name.startswith("__index_level_") else name.replace("\0", "?") for name in self._names]
        yield Rows.of([(1, names)])
        line = 2
        size = 0
        with _refusing_damage():
            for batch in self._file.iter_batches(max(_BATCH_CELLS // len(names), 1), use_threads=False):
                columns = self._flattened(self._arrow.Table.from_batches([batch])).columns
                texts = [self._as_text(column.chunk(0), line) for column in columns]
                rows = self._as_rows(texts, line)
                size += len(rows.cells.data)
                self._source.check_size(size)
                yield rows
                line += batch.num_rows

    def _flattened(self, table: Any) -> Any:
        """The table with a column for each field of a struct, such as `attributes.weight`."""
        table = table.select(self._fields)
        while any(self._arrow.types.is_struct(kind) for kind in table.schema.types):
            table = table.flatten()
        return table

    def _as_text(self, values: Any, line: int) -> Any:
        """A column as strings. A missing value is empty."""
        arrow = self._arrow
        if arrow.types.is_list(values.type) or arrow.types.is_large_list(values.type):
            self._check_shared_texts(values.flatten(), line)
            lists = (
                None if items is None else json.dumps(items, ensure_ascii=False, default=str)
                for items in values.to_pylist()
            )
            values = arrow.array(lists, arrow.string())
        self._check_shared_texts(values, line)
        try:
            texts = values.cast(arrow.string())
        except (
            arrow.ArrowInvalid,
            arrow.ArrowNotImplementedError,
        ):  # bytes or a map, which cannot have a role
            texts = arrow.nulls(len(values), arrow.string())
        texts.validate(full=True)
        return texts.fill_null("")

    def _check_shared_texts(self, values: Any, line: int) -> None:
        if self._arrow.types.is_dictionary(values.type):
            compute = self._arrow.compute
            size = compute.sum(compute.binary_length(values.dictionary).take(values.indices)).as_py() or 0
            if size > MAX_ITEM:
                raise FileLimitError("the texts in a column are too long: leave the column out", line)

    def _as_rows(self, columns: list[Any], line: int) -> Rows:
        joined = self._arrow.concat_arrays(columns)
        count = len(columns[0])
        _, offset_buffer, data_buffer = joined.buffers()
        offsets = np.frombuffer(offset_buffer, np.int32, len(joined) + 1)
        data = np.frombuffer(bytearray(data_buffer or b"")[: offsets[-1]], np.uint8)
        lines = line + np.arange(count, dtype=np.int64)
        if not data.all():
            cell = np.searchsorted(offsets, np.argmin(data), side="right") - 1
            raise FormatError("there is a NUL character, which no name may hold", lines[cell % count])
        starts = offsets[:-1].reshape(-1, count).T
        ends = offsets[1:].reshape(-1, count).T
        widths = ((ends > starts) * np.arange(1, len(columns) + 1, dtype=np.int32)).max(axis=1)
        firsts = np.arange(count, dtype=np.int32) * len(columns)
        return Rows(Cells(data, starts.flatten(), ends.flatten()), firsts, widths, lines)
