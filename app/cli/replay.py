"""`livecut replay`: a timed file as a stream of writes."""

import math
import time
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli import parameters as flags
from app.cli import streaming
from app.cli.connection import connect, describe_graph
from app.cli.progress import progress_bar, read_file
from app.cli.reports import describe_reading, say
from core.formats.importing import AUTO_LEVELS
from livecut.wording import counted

if TYPE_CHECKING:
    from app.cli.timeline import Timeline

_WRITES_PER_SECOND = 10  # with --rate, so that the stream looks smooth
_BATCH = 100
_SHARE_BEFORE_CHOICE = 0.1


@flags.with_file_flags
def replay(
    file: flags.File,
    graph: flags.Graph,
    window: streaming.WindowFlag = None,
    max_jump: streaming.MaxJumpFlag = None,
    method: flags.Method = None,
    resolution: flags.Resolution = None,
    alpha: flags.Alphas = None,
    auto: flags.Auto = AUTO_LEVELS,
    batch: Annotated[int | None, typer.Option(min=1, help=f"Events per write. Default: {_BATCH}.")] = None,
    rate: Annotated[int | None, typer.Option(min=1, help="The most events a second.")] = None,
    min_cut: streaming.MinCutFlag = None,
    steady: streaming.SteadyFlag = None,
    drop_isolated: streaming.DropIsolatedFlag = False,
    precision: flags.Precision = None,
    url: flags.Url = flags.LOCAL_URL,
    token: flags.Token = None,
    **options: Any,
) -> None:
    """Stream a file's edges to a graph, in the order of their times."""
    from app.cli.timeline import Timeline

    settings = streaming.given_settings(
        alpha,
        min_cut,
        drop_isolated,
        window=window,
        max_jump=max_jump,
        method=method,
        resolution=resolution,
        steady=steady,
    )
    with connect(url, graph, token) as client:
        found = describe_graph(client)
        read = read_file(file, found.get("precision") if precision is None else precision, True, options)
        timeline = Timeline(read)
        say(describe_reading(read.report))
        if timeline.was_sorted:
            say(["sorted by time"])
        if window and not timeline.is_timed:
            raise typer.TyperException(
                "--window needs times, and none were read: name their column with --time"
            )
        settings["precision"] = read.table.precision
        streaming.prepare_graph(client, found, settings, "event" if window else None)
        has_levels = found or alpha or any(event["op"] == "add_alpha" for event in read.events or ())
        sender = streaming.EventSender(
            client, 0 if has_levels else auto, _SHARE_BEFORE_CHOICE * len(timeline), method
        )
        size = batch or (min(_BATCH, math.ceil(rate / _WRITES_PER_SECOND)) if rate else _BATCH)
        _send_all(sender, timeline, size, rate)
        say(sender.summary())


def _send_all(sender: streaming.EventSender, timeline: "Timeline", size: int, rate: int | None) -> None:
    from livecut.client import ClientError, ProblemError

    events = iter(timeline)
    started = time.monotonic()
    with progress_bar("replaying") as advance:
        while batch := list(islice(events, size)):
            if rate:
                time.sleep(max(0, started + sender.sent / rate - time.monotonic()))
            try:
                sender.send(batch, f"in the write from {timeline.place(sender.sent)}")
            except ClientError as error:
                index = error.event if isinstance(error, ProblemError) else None
                place = "" if index is None else f"{timeline.place(sender.sent + index)}: "
                error.args = (f"{place}{error} (stopped after {counted(sender.sent, 'event')})",)
                raise
            advance(sender.sent, len(timeline))
            sender.choose_levels_if_due()
