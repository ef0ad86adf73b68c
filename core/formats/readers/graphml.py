"""GraphML. Nested graphs are flattened, and ports count as their vertex."""

from ..build.builder import GraphBuilder
from ..build.records import MAX_KEYS, EdgeRecords
from ..build.vertices import DeclaredVertices
from ..errors import FileLimitError, FormatError
from ..scan.text import DecodedText
from .xml_elements import XmlElement, exact_name, parse

_OF_THE_SCHEMA = {"id", "source", "target", "directed", "sourceport", "targetport"}


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's graph, or raise `FormatError`."""
    document = _GraphmlDocument(builder)
    parse(text, "graphml", builder, document.start, document.end)
    document.finish()


class _GraphmlDocument:
    """The handlers of `parse`. A child leaves what it holds in the `values` of its parent."""

    def __init__(self, builder: GraphBuilder) -> None:
        self._records = EdgeRecords(builder)
        self._vertices = DeclaredVertices(builder)
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._graphs = 0

    def start(self, element: XmlElement, parent: XmlElement) -> None:
        """Handle an element's opening tag."""
        if element.tag in ("data", "default", "NodeLabel"):
            element.text = []
        elif element.tag == "hyperedge":
            raise FormatError("livecut has no hyperedges: turn them into edges", element.line)
        elif element.tag == "graph" and parent.tag == "graphml":
            self._graphs += 1
            if self._graphs > 1:
                raise FormatError("a second graph starts here: keep one in the file", element.line)
            self._records.declare(list(self._defaults["edge"]), element.line)

    def end(self, element: XmlElement, parent: XmlElement) -> None:
        """Handle an element that is complete."""
        if element.tag == "data" and parent.tag in ("node", "edge"):
            key = element.require("key")
            parent.values[self._key_names.get(key, key)] = "".join(element.text or ())
            if "label" in element.values:
                parent.values.setdefault("label", element.values["label"])
        elif element.tag == "NodeLabel":  # yEd keeps it in the node's shape, inside <data>
            parent.values.setdefault("label", "".join(element.text or ()).strip())
        elif parent.tag == "data" and element.tag.endswith("Node") and "label" in element.values:
            parent.values["label"] = element.values["label"]
        elif element.tag == "edge" and parent.tag == "graph":
            self._add_edge(element)
        elif element.tag == "node" and parent.tag == "graph":
            values = self._with_defaults(element)
            self._vertices.add(element.require("id"), values, element.line, exact_name(values))
        elif element.tag == "default":
            parent.values["default"] = "".join(element.text or ())
        elif element.tag == "key":
            self._add_key(element)

    def _add_edge(self, edge: XmlElement) -> None:
        if not edge.attributes.keys() <= _OF_THE_SCHEMA:  # some programs write <edge weight="2">
            edge.values = {
                key: text for key, text in edge.attributes.items() if key not in _OF_THE_SCHEMA
            } | edge.values
        self._records.add(
            edge.require("source"), edge.require("target"), self._with_defaults(edge), edge.line
        )

    def _with_defaults(self, element: XmlElement) -> dict[str, str]:
        return self._defaults[element.tag] | element.values

    def _add_key(self, key: XmlElement) -> None:
        if len(self._key_names) == MAX_KEYS:
            raise FileLimitError(f"there are more than {MAX_KEYS} keys", key.line)
        id = key.require("id")
        name = key.attributes.get("attr.name") or id
        self._key_names[id] = name
        for kind, defaults in self._defaults.items():
            if key.attributes.get("for", "all") in (kind, "all"):
                defaults[name] = key.values.get("default") or defaults.get(name, "")

    def finish(self) -> None:
        """Pass on the last edges and the vertices."""
        if not self._graphs:
            raise FormatError("the GraphML file has no <graph>")
        self._records.finish()
        # igraph makes up the ids n0, n1, ... and keeps the names in an attribute.
        made_up = all(id == f"n{number}" for number, id in enumerate(self._vertices.ids))
        self._vertices.finish(["name"] if made_up else [])
