"""GEXF 1.1 to 1.3. Nested vertices are flattened, and an edge's time is when it starts."""

from ..build.builder import Builder
from ..build.records import MAX_KEYS, Records
from ..build.vertices import Vertices
from ..errors import FileLimitError, FormatError
from ..scan.text import Text
from .xml_elements import Element, exact_name, parse


def read(text: Text, builder: Builder) -> None:
    document = _Document(builder)
    parse(text, "gexf", builder, document.start, document.end)
    document.finish()


class _Document:
    def __init__(self, builder: Builder) -> None:
        self._report, self._records, self._vertices = builder.report, Records(builder), Vertices(builder)
        self._titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._has_graph = False

    def start(self, element: Element, parent: Element) -> None:
        if element.tag == "attvalues" and parent.tag in self._titles:
            element.attributes = {"class": parent.tag}
            element.values = parent.values
        elif element.tag == "default":
            element.text = []
        elif element.tag == "graph":
            if self._has_graph:
                raise FormatError("a second graph starts here: keep one in the file", element.line)
            self._has_graph = True

    def end(self, element: Element, parent: Element) -> None:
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
        elif element.tag == "default":
            parent.values["default"] = "".join(element.text or ())
        elif element.tag == "attribute" and (kind := parent.attributes.get("class", "")) in self._titles:
            self._add_attribute(element, kind)

    def _add_attribute(self, attribute: Element, kind: str) -> None:
        if len(self._titles[kind]) == MAX_KEYS:
            raise FileLimitError(f"there are more than {MAX_KEYS} attributes", attribute.line)
        id = attribute.require("id")
        # Gephi's weights over time have the id "weight" and the title "Weight".
        title = self._titles[kind][id] = id if id == "weight" else attribute.attributes.get("title", id)
        if "default" in attribute.values:
            self._defaults[kind][title] = attribute.values["default"]

    def _add_edge(self, edge: Element) -> None:
        own = edge.attributes
        values = {"weight": own.get("weight", "1"), **self._defaults["edge"], **edge.values}
        if time := own.get("timestamp") or own.get("start"):
            values.setdefault("timestamp", time)
        self._records.add(edge.require("source"), edge.require("target"), values, edge.line)

    def finish(self) -> None:
        if not self._has_graph:
            raise FormatError("the GEXF file has no <graph>")
        self._records.finish()
        self._vertices.finish()
