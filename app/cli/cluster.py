"""`livecut cluster`: a file's clusters, with no server."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.parameters import Alphas, Auto, File, Precision, with_file_flags
from app.cli.progress import progress_bar, read_file
from app.cli.reports import describe_choice, describe_reading, describe_sizes, say
from app.cli.wording import counted
from core.formats import MEDIA_TYPES
from core.formats.exporting import CONTENT_HELP, LARGEST_HELP, Content, Export, plan_export
from core.formats.importing import AUTO_LEVELS, choose_if_needed, graph_of_file
from core.model.values import Exact, exact_text, parse_alpha

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

_SUFFIXES = ", ".join(f".{format}" for format in MEDIA_TYPES)
_SIZES_SHOWN = 5


@with_file_flags
def cluster(
    file: File,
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
    read = read_file(file, precision, False, options)
    with progress_bar("clustering"):
        graph = graph_of_file(read, alpha or ())
        if choice := choose_if_needed(graph, 0 if export.content == "cactus" else auto, lambda _: None):
            graph.configure(choice["alphas"])
    # Only now, so that a refusal is the only line.
    say([*describe_reading(read.report), *([describe_choice(choice)] if choice else [])], sys.stderr)
    if output is None:
        sys.stdout.buffer.writelines(export.chunks(graph))
        sys.stdout.buffer.flush()
    else:
        with progress_bar("writing"):
            _save(output, export.chunks(graph))
    if sys.stderr.isatty():
        say(_summary(graph), sys.stderr)


def _plan(file: Path, output: Path | None, content: Content | None, largest: bool) -> Export:
    """Refuses what it can before the work is done."""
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
    """An earlier file of that name stays until the new one is whole."""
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
        cut = graph.min_cut()
        line = f"minimum cut: {_value(cut['value'])}"
        if cut["components"] > 1:
            inside = _value(graph.min_cut(largest=True)["value"])
            line += f" ({cut['components']:,} components; within the largest: {inside})"
    yield line


def _value(value: Exact | None) -> str:
    return "none" if value is None else exact_text(value)
