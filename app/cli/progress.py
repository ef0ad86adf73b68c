"""Progress bars on standard error, where that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.formats import ReadResult


@contextmanager
def progress_bar(doing: str, then: str | None = None) -> Iterator[Callable[[int, int], None]]:
    """Gives `advance(done, total)`. Before the first call, and `then` when all is done, it shows no share."""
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
    from core import formats
    from core.jit import is_cached

    first = "" if is_cached() else " (the first run also compiles, for a minute or two)"
    with progress_bar(f"reading{first}") as advance:
        return formats.read_graph(
            file, precision=precision, need_times=need_times, progress=advance, **options
        )
