"""Progress bars on standard error, where that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.formats import ReadResult

_SLOW_SECONDS = 2


@contextmanager
def progress_bar(doing: str, then: str | None = None) -> Iterator[Callable[[int, int], None]]:
    """Show a bar named `doing`, and give the function `advance(done, total)` that moves it.

    The bar shows no share until the first call. With `then`, a bar of that name follows once all is done.
    """
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task(doing, total=None)
        waiting = bar.add_task(then or "", total=None, visible=False)

        def advance(done: int, total: int) -> None:
            over = bool(then) and done >= total
            bar.update(task, completed=done, total=total, visible=not over)
            bar.update(waiting, visible=over)

        yield advance


def read_file(file: Path, precision: int | None, need_times: bool, options: dict[str, Any]) -> "ReadResult":
    """Read a graph under a progress bar. A small one runs as plain Python from here on."""
    from core import formats
    from core.jit.policy import start_interpreted

    start_interpreted()
    with progress_bar("reading") as advance:
        return formats.read_graph(
            file, precision=precision, need_times=need_times, progress=advance, **options
        )


def suggest_compiling() -> None:
    """On a terminal, say so if this run was slow because it ran as plain Python."""
    from core.jit import policy

    if sys.stderr.isatty() and policy.current is not None and policy.interpreted_seconds > _SLOW_SECONDS:
        print("This ran as plain Python. `livecut compile` makes later runs quicker.", file=sys.stderr)
