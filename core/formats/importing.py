"""A file's way into a graph, for `/import` and the commands."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..errors import LiveCutError
from ..model.settings import MethodName
from ..model.values import Number

if TYPE_CHECKING:
    from ..live_graph import LiveGraph
    from ..model.replies import Choice
    from ..model.times import Time
    from ..writes.batch import Batch
    from . import ReadResult

AUTO_LEVELS = 3
MOST_AUTO_LEVELS = 100


def check_file(
    graph: "LiveGraph",
    read: "ReadResult",
    alphas: Iterable[str] = (),
    now: "Time | None" = None,
    method: MethodName | None = None,
    resolution: Number | None = None,
) -> "Batch":
    """Check the file, further levels and a change of method as one write. None leaves a setting as it is."""
    if read.events is None:
        return graph.check_table(read.table, alphas, read.times, now, method, resolution)
    events = [*read.events, *({"op": "add_alpha", "alpha": alpha} for alpha in alphas)]
    with _naming_the_line(read.event_lines or []):
        return graph.check(events, now, method, resolution)


def graph_of_file(
    read: "ReadResult",
    alphas: Iterable[str] = (),
    method: MethodName | None = None,
    resolution: Number | None = None,
) -> "LiveGraph":
    """A new graph of the file. It has no levels but `alphas` and those that a file of events adds."""
    from ..live_graph import LiveGraph  # here, so that the commands' --help need not load the engine

    graph = LiveGraph(min_cut=False, precision=read.table.precision)
    graph.commit(check_file(graph, read, alphas, None, method, resolution))
    return graph


def choose_if_needed(graph: "LiveGraph", count: int, progress: Callable[[int], None]) -> "Choice | None":
    """The choice of up to `count` alphas, or None if the graph has levels already."""
    if not count or graph.settings()["alphas"]:
        return None
    return graph.freeze().choose_alphas(count, progress)


def choose_for_file(
    read: "ReadResult",
    count: int,
    progress: Callable[[int], None],
    method: MethodName | None = None,
    resolution: Number | None = None,
) -> "Choice | None":
    """The choice for a new graph, made on a scratch one so that edges and levels can come in one write."""
    return choose_if_needed(graph_of_file(read, (), method, resolution), count, progress) if count else None


@contextmanager
def _naming_the_line(lines: list[int]) -> Iterator[None]:
    try:
        yield
    except LiveCutError as error:
        if error.event is not None and error.event < len(lines):
            error.args = (f"line {lines[error.event]}: {error}",)
            vars(error)["line"] = lines[error.event]
        raise
