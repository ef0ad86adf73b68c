"""`livecut follow`: edges from standard input, sent as they arrive."""

import sys
from io import BufferedIOBase
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, cast

import typer

from app.cli import parameters as flags
from app.cli import streaming
from app.cli.connection import connect, describe_graph
from app.cli.reports import say
from core.errors import InvalidRequestError
from core.formats import ReadOptions
from core.formats.importing import AUTO_LEVELS
from livecut.wording import counted

if TYPE_CHECKING:
    from app.cli.lines import LineParser

_EVENTS_BEFORE_CHOICE = 1000
_INTERRUPTED = 130


class _NumberedEvent(NamedTuple):
    line: int
    event: dict[str, Any]


def follow(
    graph: flags.Graph,
    columns: Annotated[
        str | None,
        typer.Option(metavar="A,B,...", help="What the cells are. Default: source,target,weight,time."),
    ] = None,
    delimiter: Annotated[
        str | None, typer.Option(help="What parts the cells: space, tab, comma, semicolon or a character.")
    ] = None,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Report a bad line and go on, instead of stopping there.")
    ] = False,
    window: streaming.WindowFlag = None,
    max_jump: streaming.MaxJumpFlag = None,
    method: flags.Method = None,
    resolution: flags.Resolution = None,
    alpha: flags.Alphas = None,
    auto: flags.Auto = AUTO_LEVELS,
    batch: Annotated[int, typer.Option(min=1, help="The most events per write.")] = 1000,
    min_cut: streaming.MinCutFlag = None,
    steady: streaming.SteadyFlag = None,
    drop_isolated: streaming.DropIsolatedFlag = False,
    precision: Annotated[
        int | None, typer.Option(help="A new graph's decimals per weight. Default: 6.")
    ] = None,
    url: flags.Url = flags.LOCAL_URL,
    token: flags.Token = None,
) -> None:
    """Send edges from standard input to a graph as they arrive.

    Each line is a row of cells, such as `ann bob 2.5`, or JSON.
    """
    from app.cli.lines import LineParser

    parser = LineParser(
        columns.split(",") if columns else None, ReadOptions(delimiter=delimiter).delimiter_character
    )
    settings = streaming.given_settings(
        alpha,
        min_cut,
        drop_isolated,
        window=window,
        max_jump=max_jump,
        method=method,
        resolution=resolution,
        steady=steady,
        precision=precision,
    )
    with connect(url, graph, token) as client:
        found = describe_graph(client)
        streaming.prepare_graph(client, found, settings, None)
        # A graph of the modularity method starts with a level that suits a stream of unknown length.
        has_levels = found or alpha or method == "modularity"
        sender = streaming.EventSender(client, 0 if has_levels else auto, _EVENTS_BEFORE_CHOICE, method)
        follower = _Follower(sender, batch, keep_going)
        try:
            follower.run(cast(BufferedIOBase, sys.stdin.buffer), parser)
        except KeyboardInterrupt:
            say([f"interrupted after {counted(sender.sent, 'event')}"], sys.stderr)
            raise typer.Exit(_INTERRUPTED) from None
        sender.choose_levels_if_due(is_last=True)
        say(sender.summary())
    if follower.bad_lines:
        raise typer.TyperException(f"skipped {counted(follower.bad_lines, 'bad line')}")


class _Follower:
    """Sends every line before a bad one, whether this process or the server finds the fault."""

    def __init__(self, sender: streaming.EventSender, size: int, keep_going: bool) -> None:
        self._sender = sender
        self._size = size
        self._keep_going = keep_going
        self.bad_lines = 0

    def run(self, stream: BufferedIOBase, parser: "LineParser") -> None:
        from app.cli.lines import arrived_lines

        number = 0
        for lines in arrived_lines(stream):
            waiting: list[_NumberedEvent] = []
            for line in lines:
                number += 1
                try:
                    event = parser.parse(line)
                except InvalidRequestError as error:
                    self._send(waiting)
                    self._refuse(number, error)
                    continue
                if event is not None:
                    waiting.append(_NumberedEvent(number, event))
                if len(waiting) == self._size:
                    self._send(waiting)
            self._send(waiting)

    def _send(self, waiting: list[_NumberedEvent]) -> None:
        """Send and remove all of `waiting`. A refused write is sent again up to the event at fault."""
        from livecut.client import ClientError, ProblemError

        count = len(waiting)
        while waiting:
            part = waiting[:count]
            try:
                self._sender.send([each.event for each in part], f"in the write from line {part[0].line}")
            except ClientError as error:
                if not isinstance(error, ProblemError) or not _is_about_events(error.status, error.event):
                    error.args = (f"{error} (stopped at line {part[0].line})",)
                    raise
                if error.event or (error.event is None and len(part) > 1):
                    count = error.event or len(part) // 2
                    continue
                self._refuse(part[0].line, error)
                count = 1
            del waiting[:count]
            count = len(waiting)
            self._sender.choose_levels_if_due()

    def _refuse(self, line: int, error: Exception) -> None:
        if not self._keep_going:
            raise typer.TyperException(
                f"line {line}: {error} (stopped after {counted(self._sender.sent, 'event')})"
            )
        self.bad_lines += 1
        say([f"line {line}: {error}"], sys.stderr)


def _is_about_events(status: int, event: int | None) -> bool:
    return event is not None or status in (400, 413, 422)
