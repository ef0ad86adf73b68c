"""Which format a file has. Its content decides, and its name breaks ties."""

import re
from pathlib import PurePath

from .errors import FormatError
from .options import Format, ReadOptions
from .readers import metis
from .scan.compression import compression_of
from .scan.text import Text

ZIP = b"PK\x03\x04"
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook: save it as plain .xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it, or use gzip",
    b"PAR1\x15": "a Parquet file: save it as CSV",
    b"%PDF-": "a PDF document, not a graph",
}
_COMMENTS = re.compile(r"(?:\s*+(?:[#%]|//\s|```)[^\r\n]*+)*+\s*+")
_XML_PROLOGUE = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_GML = re.compile(
    r'(?:\s++|#[^\r\n]*+|(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[0-9.]++))*+graph\s*\[', re.IGNORECASE
)
_PAJEK = re.compile(r"(?:[^\r\n]*+[\r\n]++){0,20}?[ \t]*\*(?:network\s|vertices\s+[0-9])", re.IGNORECASE)
_JSON = re.compile(r'\s*(?:\{\s*(?:"|\}\s*$|[\'/]|\w+\s*:)|\[\s*(?:[\[{"]|-?[0-9]+\s*,|\]\s*$))')
_OTHER_TEXTS = {
    "is in DOT": re.compile(
        r'(?:/\*[^*]*+\*/)?\s*(?:strict\s+)?(?:di)?graph\s*(?:\w+|"[^"]*")?\s*\{', re.IGNORECASE
    ),
    "is in GDF": re.compile(r"nodedef>", re.IGNORECASE),
    "is in UCINET's DL": re.compile(r"dl[\s,]+n[rc]?\s*=", re.IGNORECASE),
    "is in LEDA's format": re.compile(r"LEDA\.GRAPH"),
    "is in DIMACS": re.compile(
        r"(?:c(?:[ \t][^\r\n]*+)?[\r\n]++)*+p +(?:edge|col|sp|max|min|cut) +[0-9]+ +[0-9]"
    ),
    "holds Python tuples": re.compile(r"(?:\[\s*\([^(),\r\n]++,|\([^(),\r\n]++,[^()\r\n]++\),?[\r\n])"),
}
_OTHER_SUFFIXES = {".lgl": "is in LGL", ".tgf": "is in TGF"}
_NETWORKX_LISTS = re.compile(r"#[^\r\n]*+[\r\n]++# GMT [A-Z][a-z]{2} ")
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"}  # Cytoscape's usual ones
_EDGE_LIST_SUFFIXES = {".csv", ".tsv", ".edges", ".edgelist", ".konect", ".ncol"}
_TABLE_OPTIONS = ("delimiter", "header", "skip_lines", "source", "target", "time", "comments")


def refuse_unreadable(head: bytes) -> None:
    for magic, kind in _UNREADABLE.items():
        if head.startswith(magic):
            raise FormatError(f"the file is {kind}")
    if compression_of(head) not in (None, "zip"):
        raise FormatError("the file is compressed twice: unpack it once")
    if head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:257]:
        raise FormatError("the file is a tar archive: unpack it, and give the graph's file")


def detect(text: Text, name: str | None, options: ReadOptions) -> list[Format]:
    """The formats to try, in order. Only METIS and edge lists of numbers can look alike."""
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
    for kind, pattern in _OTHER_TEXTS.items():
        if pattern.match(body):
            raise _not_read(kind)
    if suffix in _EDGE_LIST_SUFFIXES or any(getattr(options, name) is not None for name in _TABLE_OPTIONS):
        return ["edges"]
    if suffix in _OTHER_SUFFIXES:
        raise _not_read(_OTHER_SUFFIXES[suffix])
    lines = re.split(r"\r\n?|\n", body, maxsplit=1000)[:1000]
    if suffix == ".adjlist" or _NETWORKX_LISTS.match(head):
        if any(line.endswith("}") for line in lines):
            raise _not_read("is a multiline adjacency list")
        return ["adjlist"]
    if suffix == ".sif" or _is_sif(lines):
        return ["sif"]
    return _metis_or_edges(lines, named_metis=suffix in (".graph", ".metis"))


def _not_read(kind: str) -> FormatError:
    way_out = "save it as GraphML or an edge list, or set `format=edges` if it is one"
    return FormatError(f"the file {kind}, which livecut does not read: {way_out}")


def _is_sif(lines: list[str]) -> bool:
    delimiter = "\t" if any("\t" in line for line in lines) else None
    rows = [row for line in lines[:-1] or lines if len(row := line.split(delimiter, 2)) > 1]
    return bool(rows) and all(len(row) == 3 and row[1] in _RELATIONS for row in rows)


def _after(pattern: re.Pattern[str], text: str) -> str:
    return text[match.end() :] if (match := pattern.match(text)) else text


def _xml_format(head: str) -> Format | None:
    root = re.match(r"<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)", _after(_XML_PROLOGUE, head), re.IGNORECASE)
    tag = root[1].lower() if root else ""
    if tag in ("graphml", "gexf"):
        return "gexf" if tag == "gexf" else "graphml"
    if tag == "html":
        raise FormatError("the file is a web page, not a graph: download the raw file")
    return "graphml" if re.match(r"\s*<(?:\?xml|!DOCTYPE|!--)", head) else None


def _metis_or_edges(head: list[str], named_metis: bool) -> list[Format]:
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
    if ragged and all(cell[0].isdigit() for row in rows for cell in row):
        return ["metis"]
    return ["metis", "edges"]
