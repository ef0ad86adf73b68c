"""XML as a stream of elements. No entity is expanded, and nothing is fetched."""

from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import unquote
from xml.parsers import expat

from ...model.values import show
from ..build.builder import GraphBuilder
from ..errors import FormatError
from ..options import EXACT_NAME
from ..scan.text import DecodedText, check_item_size, count_line_ends


@dataclass(slots=True)
class XmlElement:
    """An element that is open, or has just ended."""

    tag: str  # without its prefix
    attributes: dict[str, str]
    line: int
    text: list[str] | None = None  # a handler sets a list here to collect the text inside
    values: dict[str, str] = field(default_factory=dict)  # for handlers of its children to fill

    def require(self, attribute: str) -> str:
        """The value of an attribute. Raises `FormatError` if it is missing."""
        if attribute not in self.attributes:
            raise FormatError(f"<{self.tag}> has no `{attribute}`", self.line)
        return self.attributes[attribute]


Handler = Callable[[XmlElement, XmlElement], None]
"""Takes an element and its parent."""


def parse(text: DecodedText, root: str, builder: GraphBuilder, on_start: Handler, on_end: Handler) -> None:
    """Call the handlers for each element. Raises `FormatError` for broken XML or a wrong root."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [XmlElement("", {}, 0)]
    # Blank lines before the declaration are a common slip, and do no harm.
    blanks = len(text.head) - len(text.head.lstrip())
    lines_before = count_line_ends(text.head[:blanks])

    def line() -> int:
        return lines_before + parser.CurrentLineNumber

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = XmlElement(tag.rpartition(":")[2], attributes, line())
        if len(stack) == 1 and element.tag != root:
            raise FormatError(f"this XML is {show(element.tag)}, not GraphML or GEXF", element.line)
        builder.check_depth(len(stack), element.line)
        on_start(element, stack[-1])
        stack.append(element)

    def characters(data: str) -> None:
        if (collected := stack[-1].text) is not None:
            collected.append(data)

    def doctype(_name: str, _system: str | None, _public: str | None, has_declarations: bool) -> None:
        if has_declarations:
            refuse_entity()

    def refuse_entity(*_: object) -> None:
        raise FormatError(
            "XML entities and other declarations are never expanded: remove the DOCTYPE", line()
        )

    parser.StartElementHandler = start
    parser.CharacterDataHandler = characters
    parser.EndElementHandler = lambda _: on_end(stack.pop(), stack[-1])
    parser.StartDoctypeDeclHandler = doctype
    parser.SkippedEntityHandler = refuse_entity
    try:
        given = 0
        for index, chunk in enumerate(text.chunks()):
            parser.Parse(data := chunk[0 if index else blanks :].encode())
            given += len(data)
            check_item_size(given - parser.CurrentByteIndex, line())
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        message = f"the XML is broken: {expat.ErrorString(error.code)}"
        raise FormatError(message, lines_before + error.lineno) from None


def exact_name(values: dict[str, str]) -> str | None:
    """The name that one of our exports kept for a vertex whose id could not be its name."""
    return unquote(values[EXACT_NAME]) if values.get(EXACT_NAME) else None
