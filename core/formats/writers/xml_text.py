"""GraphML and GEXF."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from ..options import EXACT_NAME
from .clustered_graph import ClusteredGraph

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
GRAPHML_START = DECLARATION + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# What an NMTOKEN may not hold. Editions of XML differ on letters, so only some that all allow are kept:
# Latin, Greek, Cyrillic, kana, Han and Hangul.
_NOT_IN_TOKEN = re.compile(
    r"[^-.:\w\xc0-\xd6\xd8-\xf6\xf8-\u0131\u0134-\u013e\u0141-\u0148\u014a-\u017e\u038e-\u03a1\u03a3-\u03ce"
    r"\u0401-\u040c\u040e-\u044f\u0451-\u045c\u3041-\u3094\u30a1-\u30fa\u4e00-\u9fa5\uac00-\ud7a3]",
    re.ASCII,
)
_ESCAPES = {ord(each): f"&#{ord(each)};" for each in "\t\n\r"}
_ESCAPES |= {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord('"'): "&quot;"}


def escape(text: str) -> str:
    """The text as an attribute or an element can hold it. Characters that XML does not have are replaced."""
    return _NOT_XML.sub("\ufffd", text).translate(_ESCAPES)


def graphml_key(id: str, owner: str, name: str, kind: str) -> str:
    """The declaration of an attribute. The schema wants its name to be a token, so `1/3` becomes `1_3`."""
    return f'<key id="{id}" for="{owner}" attr.name="{_NOT_IN_TOKEN.sub("_", name)}" attr.type="{kind}"/>\n'


def _ids(names: list[str], not_allowed: re.Pattern[str]) -> tuple[list[str], dict[int, str]]:
    """An escaped id for each name, and the percent-encoded names of the vertices whose id is a stand-in.

    A stand-in has `_` for each character that is not allowed, and a number after it if that id is taken.
    """
    exact = {index: quote(name) for index, name in enumerate(names) if not_allowed.search(name)}
    ids = list(names)
    taken = set(names) if exact else set()
    for index in exact:
        id = not_allowed.sub("_", names[index])
        while id in taken:
            id += f".{index}"
        taken.add(id)
        ids[index] = id
    return [escape(id) for id in ids], exact


def graphml(clustered: ClusteredGraph) -> Iterator[str]:
    """GraphML that is valid under its schema. Each vertex has its name in the attribute `name`."""
    ids, exact = _ids(clustered.table.names, _NOT_IN_TOKEN)
    yield GRAPHML_START + graphml_key("weight", "edge", "weight", "double")
    yield graphml_key("name", "node", "name", "string")
    for level, name in enumerate(clustered.level_names):
        yield graphml_key(f"c{level}", "node", name, "long")
    if exact:
        yield graphml_key("exact", "node", EXACT_NAME, "string")
    yield '<graph edgedefault="undirected">\n'
    for index, (name, clusters) in enumerate(clustered.vertices()):
        data = "".join(f'<data key="c{level}">{cluster}</data>' for level, cluster in enumerate(clusters))
        data += f'<data key="exact">{exact[index]}</data>' if index in exact else ""
        yield f'<node id="{ids[index]}"><data key="name">{escape(name)}</data>{data}</node>\n'
    for u, v, weight in clustered.edges():
        yield f'<edge source="{ids[u]}" target="{ids[v]}"><data key="weight">{weight}</data></edge>\n'
    yield "</graph>\n</graphml>\n"


def gexf(clustered: ClusteredGraph) -> Iterator[str]:
    """GEXF in version 1.2, which both Gephi and networkx read."""
    ids, exact = _ids(clustered.table.names, _NOT_XML)
    yield DECLARATION + '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield '<graph defaultedgetype="undirected" mode="static">\n<attributes class="node" mode="static">\n'
    for level, name in enumerate(clustered.level_names):
        yield f'<attribute id="c{level}" title="{escape(name)}" type="long"/>\n'
    if exact:
        yield f'<attribute id="exact" title="{EXACT_NAME}" type="string"/>\n'
    yield "</attributes>\n<nodes>\n"
    for index, (_, clusters) in enumerate(clustered.vertices()):
        values = "".join(
            f'<attvalue for="c{level}" value="{cluster}"/>' for level, cluster in enumerate(clusters)
        )
        values += f'<attvalue for="exact" value="{exact[index]}"/>' if index in exact else ""
        yield f'<node id="{ids[index]}" label="{ids[index]}"><attvalues>{values}</attvalues></node>\n'
    yield "</nodes>\n<edges>\n"
    for index, (u, v, weight) in enumerate(clustered.edges()):
        yield f'<edge id="{index}" source="{ids[u]}" target="{ids[v]}" weight="{weight}"/>\n'
    yield "</edges>\n</graph>\n</gexf>\n"
