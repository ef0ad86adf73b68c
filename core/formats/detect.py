"""Which format a text has. Its content decides, and its name breaks ties."""

import re
from pathlib import PurePath

from .errors import FormatError
from .options import Format, ReadOptions
from .readers import metis
from .readers.text_table import NETWORKX_LISTS
from .scan.text import DecodedText
from .unreadable import not_read, refuse_by_beginning, refuse_lookalikes

_COMMENTS = re.compile(r"(?>(?:\s*+(?:[#%]|//\s|```)[^\r\n]*+)*)\s*+")
_XML_PROLOGUE = re.compile(r"(?>(?:\s++|<\?.*?\?>|<!--.*?-->)*)", re.DOTALL)
_GML = re.compile(
    r'(?>(?:\s++|#[^\r\n]*+|(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[0-9.]++))*)graph\s*\[', re.IGNORECASE
)
_PAJEK = re.compile(r"(?:[^\r\n]*+[\r\n]++){0,20}?[ \t]*\*(?:network\s|vertices\s+[0-9])", re.IGNORECASE)
_JSON = re.compile(r'\s*(?:\{\s*(?:"|\}\s*$|[\'/]|\w+\s*:)|\[\s*(?:[\[{"]|-?[0-9]+\s*,|\]\s*$))')
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"}  # Cytoscape's usual ones
_TABLE_SUFFIXES = {".csv", ".tsv", ".edges", ".edgelist", ".konect", ".ncol"}
_TABLE_OPTIONS = ("header", "skip_lines", "source", "target", "time", "comments")
_SAMPLED_LINES = 1000


def detect(text: DecodedText, name: str | None, options: ReadOptions) -> list[Format]:
    """The formats to try, in order. Only METIS and a table of numbers can look alike.

    "edges" stands for any table. Raises `FormatError` for a format that is known but not read.
    """
    head = text.head
    suffix = PurePath(re.sub(r"\.(?:gz|bz2|xz)$", "", (name or "").lower())).suffix
    body = _after(_COMMENTS, head)
    if xml := _xml_format(body):
        return [xml]
    if _JSON.match(body):
        return ["json"]
    if re.match(r"\s*%%?MatrixMarket\b", head, re.IGNORECASE) or suffix == ".mtx":
        return ["mtx"]
    if _PAJEK.match(body):
        return ["pajek"]
    if _GML.match(head):
        return ["gml"]
    refuse_by_beginning(body)
    lines = re.split(r"\r\n?|\n", body, maxsplit=_SAMPLED_LINES)[:_SAMPLED_LINES]
    if any(getattr(options, name) is not None for name in _TABLE_OPTIONS):
        return ["edges"]
    if suffix == ".adjlist" or NETWORKX_LISTS.match(head):
        if any(line.endswith("}") for line in lines):
            raise not_read("is a multiline adjacency list")
        return ["adjlist"]
    if suffix == ".sif":
        return ["sif"]
    if suffix in _TABLE_SUFFIXES or options.delimiter is not None:
        return ["edges"]
    refuse_lookalikes(head, suffix)
    if _is_sif(lines):
        return ["sif"]
    return _metis_or_table(lines, named_metis=suffix in (".graph", ".metis"))


def _after(pattern: re.Pattern[str], text: str) -> str:
    return text[match.end() :] if (match := pattern.match(text)) else text


def _xml_format(head: str) -> Format | None:
    root = re.match(r"<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)", _after(_XML_PROLOGUE, head), re.IGNORECASE)
    tag = root[1].lower() if root else ""
    if tag in ("graphml", "gexf"):
        return "gexf" if tag == "gexf" else "graphml"
    if tag == "html" or re.match(r"<table[\s>]", head):
        raise FormatError(
            "the file is a web page (HTML), not a graph: download the raw file, or save the table as CSV"
        )
    return "graphml" if re.match(r"\s*<(?:\?xml|!DOCTYPE|!--)", head) else None


def _is_sif(lines: list[str]) -> bool:
    delimiter = "\t" if any("\t" in line for line in lines) else None
    rows = [row for line in lines[:-1] or lines if len(row := line.split(delimiter, 2)) > 1]
    return bool(rows) and all(len(row) == 3 and row[1] in _RELATIONS for row in rows)


def _metis_or_table(head: list[str], named_metis: bool) -> list[Format]:
    """Ragged rows under METIS's header are METIS, valid or not, unless each has its own first number."""
    first, *lines = head
    if not (header := metis.HEADER.fullmatch(" ".join(first.split()))):
        return ["edges"]
    if named_metis:
        return ["metis"]
    count = int(header[1])
    edge_count = int(header[2])
    rows = [line.partition("#")[0].split() for line in lines if not line.lstrip().startswith(("%", "#"))]
    if count == 0 or (edge_count == 0 and len(lines) <= count):
        return ["edges"]
    widths = {len(row) for row in rows[:-1] or rows} - {0}  # the last row may be cut short
    ragged = len(widths) > 2 or (1 in widths and len(widths) > 1 and len(rows) <= count + 1)
    starts = [header[1], *(row[0] for row in rows if row)]
    lists_vertices = len(set(starts)) == len(starts) > count + 1
    if ragged and not lists_vertices and all(cell[0].isdigit() for row in rows for cell in row):
        return ["metis"]
    return ["metis", "edges"]
