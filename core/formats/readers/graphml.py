"""GraphML. Nested graphs are flattened, and ports count as their vertex."""

from ..build.builder import Builder
from ..build.records import MAX_KEYS, Records
from ..build.vertices import Vertices
from ..errors import FileLimitError, FormatError
from ..scan.text import Text
from .xml_elements import Element, exact_name, parse


def read(text: Text, builder: Builder) -> None:
    document = _Document(builder)
    parse(text, "graphml", builder, document.start, document.end)
    document.finish()


class _Document:
    def __init__(self, builder: Builder) -> None:
        self._records, self._vertices = Records(builder), Vertices(builder)
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._graphs = 0

    def start(self, element: Element, parent: Element) -> None:
        if element.tag in ("data", "default", "NodeLabel"):
            element.text = []
        elif element.tag == "hyperedge":
            raise FormatError("livecut has no hyperedges: turn them into edges", element.line)
        elif element.tag == "graph" and parent.tag == "graphml":
            self._graphs += 1
            if self._graphs > 1:
                raise FormatError("a second graph starts here: keep one in the file", element.line)
            self._records.declare(list(self._defaults["edge"]), element.line)

    def end(self, element: Element, parent: Element) -> None:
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
            ends = element.require("source"), element.require("target")
            self._records.add(*ends, self._with_defaults(element), element.line)
        elif element.tag == "node" and parent.tag == "graph":
            values = self._with_defaults(element)
            self._vertices.add(element.require("id"), values, element.line, exact_name(values))
        elif element.tag == "default":
            parent.values["default"] = "".join(element.text or ())
        elif element.tag == "key":
            self._add_key(element)

    def _with_defaults(self, element: Element) -> dict[str, str]:
        return self._defaults[element.tag] | element.values

    def _add_key(self, key: Element) -> None:
        if len(self._key_names) == MAX_KEYS:
            raise FileLimitError(f"there are more than {MAX_KEYS} keys", key.line)
        name = self._key_names[key.require("id")] = key.attributes.get("attr.name") or key.attributes["id"]
        for kind, defaults in self._defaults.items():
            if key.attributes.get("for", "all") in (kind, "all"):
                defaults[name] = key.values.get("default") or defaults.get(name, "")

    def finish(self) -> None:
        if not self._graphs:
            raise FormatError("the GraphML file has no <graph>")
        self._records.finish()
        # igraph makes up the ids n0, n1, ... and keeps the names in an attribute.
        made_up = all(id == f"n{number}" for number, id in enumerate(self._vertices.ids))
        self._vertices.finish(["name"] if made_up else [])
