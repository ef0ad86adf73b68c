"""A file's way into a graph, for `/import` and the commands."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..errors import LiveCutError

if TYPE_CHECKING:
    from ..live_graph import LiveGraph
    from ..model.replies import Choice
    from ..model.times import Time
    from ..writes.batch import Batch
    from . import ReadResult

AUTO_LEVELS = 3
MOST_AUTO_LEVELS = 100


def check_file(
    graph: "LiveGraph", read: "ReadResult", alphas: Iterable[str] = (), now: "Time | None" = None
) -> "Batch":
    """The file and further levels, as one write."""
    if read.events is None:
        return graph.check_table(read.table, alphas, read.times, now)
    with _naming_the_line(read.event_lines or []):
        return graph.check([*read.events, *({"op": "add_alpha", "alpha": alpha} for alpha in alphas)], now)


def graph_of_file(read: "ReadResult", alphas: Iterable[str] = ()) -> "LiveGraph":
    from ..live_graph import LiveGraph  # here, so that importing this module loads no Numba

    graph = LiveGraph(min_cut=False, precision=read.table.precision)
    graph.commit(check_file(graph, read, alphas))
    return graph


def choose_if_needed(graph: "LiveGraph", count: int, progress: Callable[[int], None]) -> "Choice | None":
    """None if the graph has levels, as a file of events may give it."""
    if not count or graph.settings()["alphas"]:
        return None
    return graph.freeze().choose_alphas(count, progress)


def choose_for_file(read: "ReadResult", count: int, progress: Callable[[int], None]) -> "Choice | None":
    """The choice for a new graph, made on a scratch one so that edges and levels can come in one write."""
    return choose_if_needed(graph_of_file(read), count, progress) if count else None


@contextmanager
def _naming_the_line(lines: list[int]) -> Iterator[None]:
    try:
        yield
    except LiveCutError as error:
        if error.event is not None and error.event < len(lines):
            error.args = (f"line {lines[error.event]}: {error}",)
            vars(error)["line"] = lines[error.event]
        raise
