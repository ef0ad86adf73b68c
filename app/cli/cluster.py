"""`livecut cluster`: a file's clusters, with no server."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.advice import advise
from app.cli.parameters import Alphas, Auto, File, Method, Precision, Resolution, with_file_flags
from app.cli.progress import progress_bar, read_file, suggest_compiling
from app.cli.reports import describe_choice, describe_reading, say
from core.formats import MEDIA_TYPES
from core.formats.exporting import CONTENT_HELP, LARGEST_HELP, Content, Export, plan_export
from core.formats.importing import AUTO_LEVELS, choose_if_needed, graph_of_file
from core.model.values import exact_text, parse_alpha
from livecut.wording import counted, describe_sizes

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

_SUFFIXES = ", ".join(f".{format}" for format in MEDIA_TYPES)
_SIZES_SHOWN = 5


@with_file_flags
def cluster(
    file: File,
    method: Method = None,
    resolution: Resolution = None,
    alpha: Alphas = None,
    auto: Auto = AUTO_LEVELS,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="F", help=f"A file to write: {_SUFFIXES}.")
    ] = None,
    content: Annotated[
        Content | None,
        typer.Option(help=f"{CONTENT_HELP} Default: vertices for CSV, cactus for DOT, else graph."),
    ] = None,
    largest: Annotated[bool, typer.Option("--largest", help=LARGEST_HELP)] = False,
    precision: Precision = None,
    **options: Any,
) -> None:
    """Cluster a file, with no server. Prints CSV: vertex, then a column of cluster ids per level."""
    output = None if output == Path("-") else output
    export = _plan(file, output, content, largest)
    for value in alpha or ():
        parse_alpha(value)
    if resolution is not None and method != "modularity":
        raise typer.BadParameter("it goes only with --method modularity", param_hint="--resolution")
    read = read_file(file, precision, False, options)
    with progress_bar("clustering"):
        graph = graph_of_file(read, alpha or (), method, resolution)
        if choice := choose_if_needed(graph, 0 if export.content == "cactus" else auto, lambda _: None):
            graph.configure(choice["alphas"])
    say(describe_reading(read.report), sys.stderr)  # only now, so that a refusal is the only line
    if choice:
        say([describe_choice(choice, method)], sys.stderr)
    if output is None:
        sys.stdout.buffer.writelines(export.chunks(graph))
        sys.stdout.buffer.flush()
    else:
        with progress_bar("writing"):
            _save(output, export.chunks(graph))
    if sys.stderr.isatty():
        say(_summary(graph), sys.stderr)
    if choice and method is None:
        say(advise(graph.outline(limit=1, members=0)), sys.stderr)
    suggest_compiling()


def _plan(file: Path, output: Path | None, content: Content | None, largest: bool) -> Export:
    """Return what to write. A wrong choice is refused here, before the work is done."""
    if output is None:
        return plan_export(content or "vertices", None, largest)
    format = output.suffix.lower().removeprefix(".")
    if format not in MEDIA_TYPES:
        raise typer.BadParameter(f"{output} must end in one of {_SUFFIXES}", param_hint="--output")
    if not output.parent.is_dir():
        raise typer.BadParameter(f"there is no folder {output.parent}", param_hint="--output")
    if output.exists() and output.samefile(file):
        raise typer.BadParameter(f"{output} is the file to read: choose another name", param_hint="--output")
    return plan_export(content or ("vertices" if format == "csv" else None), format, largest)


def _save(path: Path, chunks: Iterable[bytes]) -> None:
    """Write a file. An earlier one of that name stays until the new one is whole."""
    target = path.resolve()
    partial = target.with_name(f".livecut-{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.writelines(chunks)
        partial.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def _summary(graph: "LiveGraph") -> Iterator[str]:
    yield describe_sizes(graph.vertex_count, graph.edge_count)
    for alpha in graph.settings()["alphas"]:
        level = graph.clustering(alpha)
        page = graph.cluster_page(alpha, limit=_SIZES_SHOWN)
        sizes = ", ".join(f"{row['size']:,}" for row in page["clusters"]) + (", ..." if page["next"] else "")
        clusters = counted(level["cluster_count"], "cluster")
        yield f"alpha {alpha}: {clusters}, modularity {level['modularity']:.3f}, sizes {sizes or 'none'}"
    with progress_bar("finding the minimum cut"):
        cut = graph.min_cut(balanced=True, largest=True)
        components = graph.min_cut()["components"]
    if components > 1:
        yield f"minimum cut: 0, as the graph has {components:,} components"
    if cut["value"] is not None:
        scope = "minimum cut of the largest component" if components > 1 else "minimum cut"
        edges = counted(len(cut["cut_edges"]), "edge")
        side = counted(len(cut["side"]), "vertex", "vertices")
        yield f"{scope}: {exact_text(cut['value'])}; the most balanced one cuts off {side} by {edges}"
    elif components <= 1:
        yield "minimum cut: none"
