"""`livecut min-cut`: where a graph would break, from a file or from a server."""

import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import orjson
import typer

from app.cli.connection import connect
from app.cli.parameters import LOCAL_URL, Precision, Token, Url
from app.cli.progress import progress_bar, read_file
from app.cli.reports import describe_reading, say
from app.file_options import with_file_options
from core.formats import FormatError, ReadOptions
from core.formats.importing import graph_of_file
from core.model.values import exact_text
from livecut.wording import counted

Reply = Mapping[str, Any]

_SHOWN = 5  # vertices or edges in one cell of the table

# Here `--source` and `--target` name vertices, so the file's columns have longer flags than elsewhere.
_COLUMN_FLAGS = {
    option.metadata["help"]: [f"--{option.name}-column"]
    for option in fields(ReadOptions)
    if option.name in ("source", "target")
}


class _Queries(NamedTuple):
    """What the command asks of a graph, wherever that is."""

    largest_cuts: Callable[[int], Reply]  # the largest component's ranked cuts, given a limit
    components: Callable[[], int]
    pair_cut: Callable[[str, str], Reply]


@with_file_options(lambda text: typer.Option(*_COLUMN_FLAGS.get(text, ()), help=text, show_default=False))
def min_cut(
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="A graph file, or - for standard input.")
    ] = None,
    graph: Annotated[
        str | None, typer.Option(metavar="NAME", help="A server's graph, in place of a file.")
    ] = None,
    first: Annotated[
        str | None,
        typer.Option("--source", metavar="V", help="With --target: cut between these two vertices."),
    ] = None,
    second: Annotated[str | None, typer.Option("--target", metavar="V", help="The other vertex.")] = None,
    limit: Annotated[int, typer.Option(metavar="N", min=1, max=100_000, help="How many cuts to list.")] = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of a table.")] = False,
    url: Url = LOCAL_URL,
    token: Token = None,
    precision: Precision = None,
    **options: Any,
) -> None:
    """Show the lightest ways to split a graph, first those that cut most vertices off."""
    if (file is None) == (graph is None):
        raise typer.BadParameter("give either a FILE or --graph")
    if (first is None) != (second is None):
        raise typer.BadParameter("--source and --target name two vertices: give both")
    if graph is not None and any(value is not None for value in (precision, *options.values())):
        raise typer.BadParameter("the options for reading a file do not apply to --graph")
    with (
        _on_server(url, graph, token)
        if graph is not None
        else _in_file(str(file), precision, options) as queries
    ):
        if first is not None and second is not None:
            cut = queries.pair_cut(first, second)
            reply = {"source": first, "target": second, **_only(cut, "value", "side", "cut_edges")}
        else:
            page = queries.largest_cuts(limit)
            reply = {"components": queries.components(), **_only(page, "value", "cut_count", "cuts")}
    if as_json:
        if reply.get("components", 1) > 1:
            say([_describe_components(reply["components"])], sys.stderr)
        sys.stdout.buffer.write(orjson.dumps(reply, lambda weight: orjson.Fragment(_number(weight))) + b"\n")
        sys.stdout.buffer.flush()
    else:
        say(_describe_ranking(reply) if first is None else _describe_pair(reply))


@contextmanager
def _in_file(name: str, precision: int | None, options: dict[str, Any]) -> Iterator[_Queries]:
    try:
        read = read_file(Path("/dev/stdin" if name == "-" else name), precision, False, options)
    except FormatError as error:
        error.args = (_with_column_flags(str(error)),)
        raise
    with progress_bar("finding cuts"):
        graph = graph_of_file(read)
        yield _Queries(
            lambda limit: graph.min_cuts(limit, largest=True),
            lambda: graph.min_cut()["components"],
            graph.cut,
        )
    notes = [_with_column_flags(note) for note in read.report["notes"]]
    say(describe_reading({**read.report, "notes": notes}), sys.stderr)


@contextmanager
def _on_server(url: str, graph: str, token: str | None) -> Iterator[_Queries]:
    with connect(url, graph, token) as client:
        yield _Queries(
            lambda limit: client.read("/min-cut/cuts", limit=limit, largest=True),
            lambda: client.read("/min-cut")["components"],
            lambda source, target: client.read("/cut", source=source, target=target),
        )


def _with_column_flags(message: str) -> str:
    return re.sub(r"`(source|target)=([^`]+)`", r"--\1-column \2", message)


def _only(reply: Reply, *keys: str) -> dict[str, Any]:
    return {key: reply[key] for key in keys}


def _number(weight: Any) -> str:
    return exact_text(Fraction(weight))


def _first_few(items: Sequence[str], total: int) -> str:
    more = f" and {total - _SHOWN:,} more" if total > _SHOWN else ""
    return ", ".join(items[:_SHOWN]) + more


def _describe_components(count: int) -> str:
    return f"The graph is disconnected, in {count:,} components. These are the cuts of the largest one."


def _describe_ranking(reply: Reply) -> Iterator[str]:
    if reply["components"] > 1:
        yield _describe_components(reply["components"])
    if reply["value"] is None:
        yield "There is no cut: a cut needs two connected vertices."
        return
    cuts = reply["cuts"]
    shown = f" Here are the {len(cuts):,} that cut most off." if 1 < len(cuts) < reply["cut_count"] else ""
    has = "has" if reply["cut_count"] == 1 else "have"
    count = counted(reply["cut_count"], "cut")
    yield f"Minimum cut: {_number(reply['value'])}. {count} {has} this weight.{shown}"
    rows = [("Vertices cut off", "Edges cut", "Names of the vertices cut off")]
    for cut in cuts:
        edges = [f"{u} -- {v}" for u, v, _ in cut["cut_edges"][:_SHOWN]]
        rows.append(
            (
                f"{cut['size']:,}",
                _first_few(edges, len(cut["cut_edges"])),
                _first_few(cut["vertices"], cut["size"]),
            )
        )
    width = max(len(row[1]) for row in rows)
    yield ""
    for size, edge_names, vertices in rows:
        yield f"{size:>{len(rows[0][0])}}  {edge_names:<{width}}  {vertices}"


def _describe_pair(reply: Reply) -> Iterator[str]:
    source = reply["source"]
    edges = reply["cut_edges"]
    side = sorted(reply["side"])
    apart = "" if edges else " They are not connected."
    yield f"Lightest cut between {source} and {reply['target']}: {_number(reply['value'])}.{apart}"
    size = counted(len(side), "vertex", "vertices")
    yield f"The side of {source} has {size}: {_first_few(side, len(side))}"
    if edges:
        yield f"It cuts {counted(len(edges), 'edge')}:"
    for u, v, weight in sorted(edges):
        yield f"  {u} -- {v}, weight {_number(weight)}"
