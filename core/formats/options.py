"""Everything that a user can say about a file. This module imports nothing heavy."""

import re
from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeAlias, cast, get_args, get_origin

from ..model.values import show
from .errors import FormatError

Format: TypeAlias = Literal[
    "edges",
    "matrix",
    "adjlist",
    "sif",
    "metis",
    "mtx",
    "pajek",
    "gml",
    "graphml",
    "gexf",
    "json",
    "jsonl",
    "xlsx",
    "parquet",
]
_OTHER_NAMES: dict[str, Format] = {
    **dict.fromkeys(["csv", "tsv", "txt", "edgelist", "snap", "konect", "ncol"], "edges"),
    "graph": "metis",
    "matrixmarket": "mtx",
    "net": "pajek",
    "nodelink": "json",
    "ndjson": "jsonl",
    "events": "jsonl",
    "excel": "xlsx",
    "adjacencymatrix": "matrix",
    "adjacencylist": "adjlist",
}
GraphFormat: TypeAlias = Literal["csv", "json", "graphml", "gexf"]
CactusFormat: TypeAlias = Literal["graphml", "dot"]

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "graphml": "application/graphml+xml",
    "gexf": "application/gexf+xml",
    "dot": "text/vnd.graphviz; charset=utf-8",
}
"""The media type of each format that is written. A format's name is also its file's suffix."""

EXACT_NAME = "livecut_name"
"""The vertex attribute in which an export keeps, percent-encoded, a name that XML cannot hold."""

NONE = "none"
"""The value of an option that turns a guess off."""

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}


def _option(text: str) -> Any:
    return field(default=None, metadata={"help": text, "limit": False})


def _limit(default: int | None, text: str) -> Any:
    return field(default=default, metadata={"help": text, "limit": True})


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The options of `read_graph`. `None` leaves a choice to the reader, which reports it.

    Each field's metadata has its `help`, and `limit`: true for those that a server sets, never its clients.
    """

    format: str | None = _option(f"One of {', '.join(get_args(Format))}. By default it is detected.")
    encoding: str | None = _option("The text's encoding, such as cp1250.")
    delimiter: str | None = _option(
        "What parts the columns: space, tab, comma, semicolon, pipe or a character."
    )
    quote: Literal["double", "single", "none"] | None = _option("The quotes around cells.")
    comments: str | None = _option("The characters that start a comment line, or none. By default # and %.")
    skip_lines: int | None = _option("How many lines come before the header or the first edge.")
    header: bool | None = _option("Whether the first row names the columns.")
    sheet: str | None = _option("A workbook's sheet, by name or by number from 1.")
    source: str | None = _option("The column of an edge's one end, by name or by number from 1.")
    target: str | None = _option("The column of its other end.")
    weight: str | None = _option("The column or attribute of weights, or none for 1 each.")
    time: str | None = _option("The column or attribute of times, or none.")
    label: str | None = _option("The vertex attribute that holds the names, or none to use the ids.")
    decimal: Literal["point", "comma"] | None = _option("The decimal mark of numbers.")
    date_order: Literal["dmy", "mdy"] | None = _option("Whether 01/02/2024 has its day or its month first.")
    time_unit: Literal["s", "ms", "us", "ns", "excel"] | None = _option(
        "The unit of times that are numbers. excel is a spreadsheet's count of days."
    )
    duplicates: Literal["sum", "max", "first"] | None = _option(
        "What repeated and opposite edges give. By default their sum, but a symmetric matrix counts once."
    )
    negative: Literal["refuse", "drop", "abs"] | None = _option("What to do with negative weights.")
    time_zone: str | None = _option(
        "The zone of dates that name none, such as Europe/Berlin. By default UTC."
    )
    max_bytes: int = _limit(1 << 30, "The most bytes that a file may hold once decompressed.")
    max_vertices: int = _limit(10_000_000, "The most vertices that a file may hold or declare.")
    max_depth: int = _limit(64, "The deepest nesting of JSON, XML and GML.")
    max_events: int | None = _limit(None, "The most events in a file that has others than add_edge.")

    def __post_init__(self) -> None:
        for option in fields(self):
            value = getattr(self, option.name)
            if value != option.default:
                _check_type(option.name, value, (get_args(option.type) or (option.type,))[0])
        if self.delimiter is not None and not re.fullmatch(r"[\t !#-~]", self.delimiter_character or ""):
            raise FormatError(f"`delimiter` must be {', '.join(DELIMITERS)} or one ASCII character")
        if self.comments is not None and not re.fullmatch(r"[!-~]*", self.comments):
            raise FormatError("`comments` must be ASCII characters, or none")

    @property
    def known_format(self) -> Format | None:
        """The format that `format` names. That may be a suffix or another usual name, in any letter case."""
        if self.format is None:
            return None
        name = re.sub(r"[-_. ]", "", self.format.lower())
        format = _OTHER_NAMES.get(name, name)
        _check_type("format", format if format in get_args(Format) else self.format, Format)
        return cast(Format, format)

    @property
    def asks_for_edge_list(self) -> bool:
        """Whether `format` says "edges". A name such as "csv" leaves open what the table holds."""
        return self.known_format == "edges" and "edge" in (self.format or "").lower()

    @property
    def delimiter_character(self) -> str | None:
        """`delimiter`, with a name such as "tab" replaced by its character."""
        return DELIMITERS.get(self.delimiter, self.delimiter) if self.delimiter else None


def _check_type(name: str, value: Any, kind: Any) -> None:
    if get_origin(kind) is Literal:
        if value not in get_args(kind):
            raise FormatError(f"`{name}` must be one of {', '.join(get_args(kind))}, not {show(value)}")
    elif type(value) is not kind or (kind is int and value < 0):
        wanted = {str: "text", bool: "true or false", int: "a whole number, 0 or more"}[kind]
        raise FormatError(f"`{name}` must be {wanted}, not {show(value)}")


def as_flags(message: str) -> str:
    """A message or note with each `option=value` spelt as on a command line."""

    def flag(match: re.Match[str]) -> str:
        name = match[1].replace("_", "-")
        return {"true": f"--{name}", "false": f"--no-{name}"}.get(match[2], f"--{name} {match[2]}")

    names = "|".join(option.name for option in fields(ReadOptions) if not option.metadata["limit"])
    return re.sub(rf"`({names})=([^`]+)`", flag, message)
