"""Exporting a live graph as a file, for `/export` and `livecut cluster`."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias, get_args

from ..errors import InvalidRequestError, UnknownAlphaError
from ..model.values import exact_text, parse_alpha
from . import options

if TYPE_CHECKING:
    from ..live_graph import LiveGraph

Content: TypeAlias = Literal["graph", "vertices", "cactus"]
ExportFormat: TypeAlias = Literal["csv", "json", "graphml", "gexf", "dot"]

CONTENT_HELP = "The graph with its cluster ids, a table of vertices with theirs, or the cactus."
LARGEST_HELP = "Give the cactus of the largest component."

_FORMATS: dict[Content, tuple[str, ...]] = {
    "graph": get_args(options.GraphFormat),
    "vertices": ("csv",),
    "cactus": get_args(options.CactusFormat),
}


class Export(NamedTuple):
    """What to export, and in which format."""

    content: Content
    format: str
    largest: bool

    def chunks(self, graph: "LiveGraph", alphas: Sequence[str] = ()) -> Iterator[bytes]:
        """The file, with the levels at `alphas` or else all.

        What it needs is copied at once, so the graph may change while the chunks are taken.
        Raises `UnknownAlphaError` for an alpha that is not kept.
        """
        from . import write  # here, so that the commands' --help loads no NumPy

        if self.content == "cactus":
            return write.write_cactus(self.format, graph.cactus(largest=self.largest))
        kept = graph.settings()["alphas"]
        wanted = {exact_text(parse_alpha(alpha)) for alpha in alphas}
        for alpha in sorted(wanted.difference(kept)):
            raise UnknownAlphaError(f"no level is kept at alpha {alpha} (kept: {', '.join(kept) or 'none'})")
        table, levels = graph.table()
        levels = {alpha: ids for alpha, ids in levels.items() if alpha in wanted or not wanted}
        if self.content == "vertices":
            return write.write_vertices(table.names, levels)
        return write.write_graph(self.format, table, levels)


def plan_export(content: Content | None, format: str | None, largest: bool) -> Export:
    """The export that a user asked for. Raises `InvalidRequestError` if the arguments do not go together.

    Where `content` or `format` is None, the other decides it.
    """
    content = content or ("cactus" if format == "dot" else "graph")
    format = format or _FORMATS[content][0]
    if format not in _FORMATS[content]:
        raise InvalidRequestError(
            f"content {content} is written as {', '.join(_FORMATS[content])}, not {format}"
        )
    if largest and content != "cactus":
        raise InvalidRequestError("`largest` goes only with the content cactus")
    return Export(content, format, largest)
