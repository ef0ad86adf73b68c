"""JSON: node-link graphs, lists of edges, and events, as one document or as JSON Lines."""

from decimal import Decimal, InvalidOperation
from typing import Any

from ...model.values import show
from ..build.builder import GraphBuilder
from ..build.records import EdgeRecords
from ..build.vertices import DeclaredVertices
from ..errors import FileLimitError, FormatError
from ..scan.text import DecodedText
from .json_frames import rows_of
from .json_items import Kind, items
from .json_stream import JsonNumber, JsonStream

_ADD_EDGE_FIELDS = {"op", "u", "v", "weight", "time"}
_NESTED = ("attributes", "properties", "metadata", "data")  # where some libraries keep an edge's weight
_MATRIX_HINT = "save an adjacency matrix or list as CSV"
_ROW_OPTIONS = ("weight", "time", "decimal", "date_order", "time_unit", "time_zone", "duplicates", "negative")


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's graph, or raise `FormatError`."""

    def on_lines() -> None:
        builder.report.format = "jsonl"

    builder.report.format = "json"
    graph = _JsonGraph(builder)
    for kind, value, line in items(JsonStream(text, builder), on_lines):
        if kind == "only" and isinstance(value, dict) and (rows := rows_of(value, graph.is_edge)):
            builder.report.format = "json"
            graph.add("list", None, line)
            for row in rows:
                graph.add("edge", row, line)
        else:
            graph.add("edge" if kind == "only" else kind, value, line)
    graph.finish()
    if graph.other_ops:
        _collect_events(text, builder)


class _JsonGraph:
    """Sorts the items of a JSON file into vertices and edges."""

    def __init__(self, builder: GraphBuilder) -> None:
        self._records = EdgeRecords(builder)
        self._vertices = DeclaredVertices(builder)
        self._has_edges = False
        self.other_ops = False  # whether there are events other than add_edge
        self._first_rows: list[list[Any]] = []
        self._max_events = builder.options.max_events
        self._event_count = 0
        self._numeric_ends = True

    def is_edge(self, record: dict[str, Any]) -> bool:
        """Whether a record has keys for a source and a target."""
        return self._records.ends_of(record, paired=True) is not None

    def add(self, kind: Kind, value: Any, line: int) -> None:
        """Add one item of the file."""
        if (
            isinstance(value, dict)
            and isinstance(value.get("data"), dict)
            and not self._records.ends_of(value)
        ):
            value = value if "id" in value else value["data"]  # Cytoscape's form
        if kind == "either":
            kind = "edge" if isinstance(value, dict) and self._records.ends_of(value) else "vertex"
        self._has_edges |= kind != "vertex"
        if kind == "vertex":
            self._add_vertex(value, line)
        elif kind == "edge":
            if isinstance(value, dict):
                self._add_record(value, line)
            else:
                self._add_row(value, line)
            # A file that only adds edges becomes a table, to which the limit on events does not apply.
            self._event_count += 1
            if self.other_ops and self._max_events is not None and self._event_count > self._max_events:
                raise FileLimitError(f"there are more than {self._max_events} events", line, "max_events")

    def _add_vertex(self, value: Any, line: int) -> None:
        if not isinstance(value, dict):
            value = {"id": value}
        key = next((key for key in ("id", "vertex", "key", "name", "label") if key in value), None)
        self._vertices.add(_name(value[key], line) if key else str(len(self._vertices.ids)), value, line)

    def _add_row(self, row: Any, line: int) -> None:
        if not isinstance(row, list) or not 2 <= len(row) <= 4:
            raise FormatError(
                f"an edge is an object or [u, v, weight, time], not {show(row)}; {_MATRIX_HINT}", line
            )
        if len(self._first_rows) <= len(row):
            self._first_rows.append(row)
        if isinstance(row[-1], dict):  # networkx puts a multigraph's key before the attributes
            attributes = dict(zip(["key"], row[2:-1], strict=False)) | row[-1]
        else:
            attributes = dict(zip(("weight", "time"), row[2:], strict=False))
        self._add_edge(row[0], row[1], attributes, line)

    def _add_record(self, record: dict[str, Any], line: int) -> None:
        ends = self._records.ends_of(record, paired="op" not in record)
        if "op" in record and (not ends or ends == ("u", "v")):
            if record["op"] != "add_edge":
                self.other_ops = True
                if record["op"] != "set_edge" or not ends:  # only weights that come in bear on the precision
                    return
            elif unknown := record.keys() - _ADD_EDGE_FIELDS:
                raise FormatError(f"add_edge has no field {show(min(unknown))}", line)
            record = {key: record[key] for key in record if key != "op"}
        if not ends:
            raise FormatError(
                f"found no source and target among {show(list(record))}: a graph has `edges` or `links`, "
                f"and for other keys in an edge set `source=KEY` and `target=KEY`; {_MATRIX_HINT}",
                line,
            )
        self._add_edge(record.pop(ends[0]), record.pop(ends[1], None), record, line)

    def _add_edge(self, u: Any, v: Any, attributes: dict[str, Any], line: int) -> None:
        self._numeric_ends &= type(u) is JsonNumber and type(v) is JsonNumber
        for key in () if attributes.keys().isdisjoint(_NESTED) else _NESTED:
            if isinstance(attributes.get(key), dict):
                attributes = attributes.pop(key) | attributes
        self._records.add(_name(u, line), _name(v, line), attributes, line)

    def finish(self) -> None:
        """Pass on the last edges and the vertices. Raises `FormatError` if the file is no graph."""
        if not self._has_edges:
            raise FormatError("the JSON has vertices, but no `edges` or `links`: save it in node-link form")
        if _is_matrix(self._first_rows):
            raise FormatError(f"the JSON is a square of numbers with zeros on its diagonal: {_MATRIX_HINT}")
        self._records.finish()
        if not (self._numeric_ends and self._vertices.finish_by_position()):
            self._vertices.finish()


def _is_matrix(rows: list[list[Any]]) -> bool:
    """Whether all the rows of a file are a small adjacency matrix, which could pass for edges."""
    is_square = {len(row) for row in rows} == {len(rows)} and len(rows) > 2
    return is_square and all(
        type(row[at]) is JsonNumber and not float(row[at]) for at, row in enumerate(rows)
    )


def _name(value: Any, line: int) -> str:
    """The name of the vertex that a value stands for."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, list) and all(isinstance(part, str) for part in value):  # a tuple in networkx
        return f"({', '.join(part if type(part) is JsonNumber else repr(part) for part in value)})"
    if isinstance(value, dict) and isinstance(value.get("id"), str):  # D3 puts the vertex itself here
        return str(value["id"])
    raise FormatError(f"a vertex is a string or a number, not {show(value)}", line)


def _collect_events(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the events, in a second pass so that a file of edges needs no object per row."""
    for option in _ROW_OPTIONS:
        if getattr(builder.options, option) not in (None, "refuse", "sum"):
            raise FormatError(f"`{option}` applies to edges, but this file has other events too")
    events: list[dict[str, Any]] = []
    lines: list[int] = []
    builder.events = events, lines
    for kind, value, line in items(JsonStream(text, builder), lambda: None):
        if kind == "list":
            continue
        if not isinstance(value, dict) or "op" not in value:
            raise FormatError("in a file of events, each needs an `op`", line)
        events.append({key: _plain(field, line) for key, field in value.items()})
        lines.append(line)


def _plain(value: Any, line: int) -> Any:
    """A value with its number, if it is one, as `int` or `Decimal`."""
    if type(value) is not JsonNumber:
        return value
    try:
        return int(value) if value.lstrip("-").isdigit() else Decimal(value)
    except (ValueError, InvalidOperation):
        raise FormatError(f"the number {show(value)} is too large", line) from None
