"""Kinds of file that livecut does not read, so that it can refuse each by its name."""

import re

from .errors import FormatError
from .scan.compression import compression_of
from .scan.decimals import is_number

_AS_TEXT = "save the graph as CSV or GraphML"
_SIGNATURES = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook: save it as plain .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it, or use gzip",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive: unpack it, and give the graph's file",
    rb"(?=.{0,256}\x00).{257}ustar[\x00 ]": "a tar archive: unpack it, and give the graph's file",
    rb"%PDF-": "a PDF document, not a graph",
    rb"\x93NUMPY": "a NumPy array (.npy): save it with numpy.savetxt",
    rb"\x80[\x04\x05]\x95|\x80[\x02\x03][c\]}(]": f"a Python pickle, which could run code: {_AS_TEXT}",
    rb"MATLAB 5\.0 MAT|MATLAB 7\.3 MAT": "a MATLAB file: save the matrix in Matrix Market",
    rb"\x89HDF\r\n": f"in HDF5: {_AS_TEXT}",
    rb"ARROW1\x00|ORC[\x00-\x1f]": "in Feather or ORC: save it as Parquet or CSV",
    rb"SQLite format 3\x00": f"an SQLite database: {_AS_TEXT}",
    rb"(?:RDX[23]\n)?X\n\x00": f"one of R's data files: {_AS_TEXT}",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\x00": f"a Stata file: {_AS_TEXT}",
}
_PACE_PROBLEMS = "tw|td|tdp|cep|tww|ocr|ds|hs|vc"
_DIMACS_START = r"(?>(?:c(?:[ \t][^\r\n]*+)?[\r\n]++)*)p +(?:{}) +[0-9]+ +[0-9]"
_BEGINNINGS = {
    r'(?i)(?:/\*[^*]*+\*/)?\s*(?:strict\s+)?(?:di)?graph\s*(?:\w+|"[^"]*")?\s*\{': "is in DOT",
    r"(?i)nodedef>": "is in GDF",
    r"(?i)dl[\s,]+n[rc]?\s*=": "is in UCINET's DL",
    r"LEDA\.GRAPH": "is in LEDA's format",
    _DIMACS_START.format("edge|col|sp|max|min|cut"): "is in DIMACS",
    _DIMACS_START.format(_PACE_PROBLEMS): "is in PACE's .gr, a kind of DIMACS",
    r"(?i)33D32945|section (?:graph|comment)\s": "is in STP, as PACE and SteinLib use it",
    r"DGS00[0-9]\s": "is in GraphStream's DGS",
    r">>(?:graph|sparse|digraph)6<<|[:&][?-~]++\s*+$": "is in graph6, sparse6 or digraph6",
    r"\(tlp ": "is in Tulip's TLP",
    r"(?i)\*(?:node|tie) data\s": "is in NetDraw's VNA",
    r"\\documentclass|\\begin\{(?:table|tabular|figure|tikzpicture)": "is in LaTeX",
    r"[^\r\n]*+[\r\n]++[ 0-9]++[\r\n]++(?i:[rcpi][suhzr][ae])(?: ++[0-9]++){3}": "is in Harwell-Boeing",
    r"[\u2559\u255f]\u2500|\[,1\] |<[A-Z]+[\w ]* sparse (?:matrix|array)": "is a printout",
    r"\[\s*\([^(),\r\n]++,|\([^(),\r\n]++,[^()\r\n]++\),?[\r\n]": "holds Python tuples",
}
_SUFFIXES = {".lgl": "LGL", ".tgf": "TGF", ".g6": "graph6", ".s6": "sparse6", ".d6": "digraph6"}


def refuse_binary(head: bytes) -> None:
    """Raise `FormatError` if the first bytes are those of a known format that is not read."""
    for signature, kind in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            raise FormatError(f"the file is {kind}")
    if compression_of(head) not in (None, "zip"):
        raise FormatError("the file is compressed twice: unpack it once")


def refuse_by_beginning(body: str) -> None:
    """Raise `FormatError` if a text, after its comments, starts as a format that is not read does."""
    for beginning, kind in _BEGINNINGS.items():
        if re.match(beginning, body):
            raise not_read(kind)


def refuse_lookalikes(head: str, suffix: str) -> None:
    """Raise `FormatError` for the formats that could pass for a table. A file's name may rule them out."""
    if suffix in _SUFFIXES:
        raise not_read(f"is in {_SUFFIXES[suffix]}")
    rows = [line.split() for line in head.splitlines() if line.strip()]
    for kind, test in (("graph6", _is_graph6), ("LGL", _is_lgl), ("TGF", _is_tgf)):
        if rows and test(rows[:-1] if len(rows) > 100 else rows):  # the last may be cut short
            raise not_read(f"is in {kind}")


def not_read(kind: str) -> FormatError:
    """The error for a format that is not read. `kind` completes "the file ..."."""
    way_out = "save it as GraphML or an edge list, or set `format=edges` if it is one"
    return FormatError(f"the file {kind}, which livecut does not read: {way_out}")


def _is_graph6(rows: list[list[str]]) -> bool:
    """The first character gives the number of vertices, and so the length of the line. `~` means over 62."""
    line, *others = rows[0]
    if others or not re.fullmatch("[?-~]{2,}", line):
        return False
    count = ord(line[0]) - ord("?")
    return len(line) > 300 if line[0] == "~" else len(line) == 1 + (count * (count - 1) // 2 + 5) // 6


def _is_lgl(rows: list[list[str]]) -> bool:
    """A line `# a` names a vertex, and each line below it another neighbour, with an optional weight."""
    edges = []
    vertex = None
    for name, *rest in rows:
        if name == "#" and len(rest) == 1:
            vertex = rest[0]
        elif vertex is None or len(rest) > 1 or not all(map(is_number, rest)) or re.search("[#,;|]", name):
            return False
        else:
            edges.append((vertex, name))
    are_alike = all(is_number(u) for u, _ in edges) == all(is_number(v) for _, v in edges)
    return bool(edges) and are_alike and len(set(edges)) == len(edges)


def _is_tgf(rows: list[list[str]]) -> bool:
    """Each vertex has a line with its id and its label. The edges follow a line with `#` alone."""
    end = rows.index(["#"]) if ["#"] in rows else len(rows)
    ids = [row[0] for row in rows[:end]]
    if not ids or len(set(ids)) < len(ids) or any(id.startswith("#") for id in ids):
        return False
    if end == len(rows):  # in a large file, the `#` is further down
        labels = {" ".join(row[1:]) for row in rows if not all(map(is_number, row[1:]))}
        return len(labels) == len(ids) > 1000 and all(map(str.isdigit, ids))
    known = set(ids)
    return end + 1 < len(rows) and all(len(row) > 1 and known.issuperset(row[:2]) for row in rows[end + 1 :])
