"""GraphML and GEXF."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from ..options import EXACT_NAME
from .export import Export

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
GRAPHML_START = DECLARATION + '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ESCAPES = {ord(each): f"&#{ord(each)};" for each in "\t\n\r"}
_ESCAPES |= {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord('"'): "&quot;"}


def escape(text: str) -> str:
    """For an attribute or an element. Characters that XML cannot hold at all are replaced."""
    return _NOT_XML.sub("\ufffd", text).translate(_ESCAPES)


def graphml_key(id: str, owner: str, name: str, kind: str) -> str:
    return f'<key id="{id}" for="{owner}" attr.name="{escape(name)}" attr.type="{kind}"/>\n'


def _ids(names: list[str]) -> tuple[list[str], dict[int, str]]:
    """Escaped ids, and the percent-encoded names of the vertices whose id is only a stand-in."""
    exact = {index: quote(name) for index, name in enumerate(names) if _NOT_XML.search(name)}
    ids = [escape(name) for name in names]
    taken = {name for name in names if "%" in name}
    for index, id in exact.items():
        while id in taken:
            id += "_"
        taken.add(id)
        ids[index] = id
    return ids, exact


def graphml(export: Export) -> Iterator[str]:
    ids, exact = _ids(export.table.names)
    yield GRAPHML_START + graphml_key("weight", "edge", "weight", "double")
    yield graphml_key("name", "node", "name", "string")
    yield from (
        graphml_key(f"c{level}", "node", name, "long") for level, name in enumerate(export.level_names)
    )
    if exact:
        yield graphml_key("exact", "node", EXACT_NAME, "string")
    yield '<graph edgedefault="undirected">\n'
    for index, (_, clusters) in enumerate(export.vertices()):
        data = "".join(f'<data key="c{level}">{cluster}</data>' for level, cluster in enumerate(clusters))
        data += f'<data key="exact">{exact[index]}</data>' if index in exact else ""
        yield f'<node id="{ids[index]}"><data key="name">{ids[index]}</data>{data}</node>\n'
    for u, v, weight in export.edges():
        yield f'<edge source="{ids[u]}" target="{ids[v]}"><data key="weight">{weight}</data></edge>\n'
    yield "</graph>\n</graphml>\n"


def gexf(export: Export) -> Iterator[str]:
    """Version 1.2, which both Gephi and networkx read."""
    ids, exact = _ids(export.table.names)
    yield DECLARATION + '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield '<graph defaultedgetype="undirected" mode="static">\n<attributes class="node" mode="static">\n'
    for level, name in enumerate(export.level_names):
        yield f'<attribute id="c{level}" title="{escape(name)}" type="long"/>\n'
    if exact:
        yield f'<attribute id="exact" title="{EXACT_NAME}" type="string"/>\n'
    yield "</attributes>\n<nodes>\n"
    for index, (_, clusters) in enumerate(export.vertices()):
        values = "".join(
            f'<attvalue for="c{level}" value="{cluster}"/>' for level, cluster in enumerate(clusters)
        )
        values += f'<attvalue for="exact" value="{exact[index]}"/>' if index in exact else ""
        yield f'<node id="{ids[index]}" label="{ids[index]}"><attvalues>{values}</attvalues></node>\n'
    yield "</nodes>\n<edges>\n"
    for index, (u, v, weight) in enumerate(export.edges()):
        yield f'<edge id="{index}" source="{ids[u]}" target="{ids[v]}" weight="{weight}"/>\n'
    yield "</edges>\n</graph>\n</gexf>\n"
