"""GEXF 1.1 to 1.3. Nested vertices are flattened, and an edge's time is when it starts."""

from ..build.builder import GraphBuilder
from ..build.records import MAX_KEYS, EdgeRecords
from ..build.vertices import DeclaredVertices
from ..errors import FileLimitError, FormatError
from ..scan.text import DecodedText
from .xml_elements import XmlElement, exact_name, parse


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's graph, or raise `FormatError`."""
    document = _GexfDocument(builder)
    parse(text, "gexf", builder, document.start, document.end)
    document.finish()


class _GexfDocument:
    """The handlers of `parse`. A child leaves what it holds in the `values` of its parent."""

    def __init__(self, builder: GraphBuilder) -> None:
        self._report = builder.report
        self._records = EdgeRecords(builder)
        self._vertices = DeclaredVertices(builder)
        self._titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._has_graph = False

    def start(self, element: XmlElement, parent: XmlElement) -> None:
        """Handle an element's opening tag."""
        if element.tag == "attvalues" and parent.tag in self._titles:
            element.attributes = {"class": parent.tag}
            element.values = parent.values
        elif element.tag == "default":
            element.text = []
        elif element.tag == "graph":
            if self._has_graph:
                raise FormatError("a second graph starts here: keep one in the file", element.line)
            self._has_graph = True

    def end(self, element: XmlElement, parent: XmlElement) -> None:
        """Handle an element that is complete."""
        if element.tag == "edge":
            self._add_edge(element)
        elif element.tag == "node":
            values = {
                **self._defaults["node"],
                "label": element.attributes.get("label", ""),
                **element.values,
            }
            self._vertices.add(element.require("id"), values, element.line, exact_name(values))
        elif element.tag == "attvalue" and (kind := parent.attributes.get("class", "")) in self._titles:
            key = element.attributes.get("for") or element.require("id")
            title = self._titles[kind].get(key, key)
            if title in parent.values:
                self._report.note("of an attribute that changes over time, the last value was used")
            parent.values[title] = element.require("value")
        elif element.tag == "spell":
            self._report.note("the spells in which vertices and edges exist were not used")
        elif element.tag == "default":
            parent.values["default"] = "".join(element.text or ())
        elif element.tag == "attribute" and (kind := parent.attributes.get("class", "")) in self._titles:
            self._add_attribute(element, kind)

    def _add_attribute(self, attribute: XmlElement, kind: str) -> None:
        if len(self._titles[kind]) == MAX_KEYS:
            raise FileLimitError(f"there are more than {MAX_KEYS} attributes", attribute.line)
        id = attribute.require("id")
        # Gephi's weights over time have the id "weight" and the title "Weight".
        title = id if id == "weight" else attribute.attributes.get("title", id)
        self._titles[kind][id] = title
        if "default" in attribute.values:
            self._defaults[kind][title] = attribute.values["default"]

    def _add_edge(self, edge: XmlElement) -> None:
        own = edge.attributes
        values = {"weight": own.get("weight", ""), **self._defaults["edge"], **edge.values}
        if "end" in own:
            values.setdefault("end", own["end"])
        if time := own.get("timestamp") or own.get("start"):
            values.setdefault("timestamp", time)
        self._records.add(edge.require("source"), edge.require("target"), values, edge.line)

    def finish(self) -> None:
        """Pass on the last edges and the vertices."""
        if not self._has_graph:
            raise FormatError("the GEXF file has no <graph>")
        self._records.finish()
        self._vertices.finish()
