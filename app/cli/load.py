"""`livecut load`."""

import sys
import uuid
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli import parameters as flags
from app.cli.advice import advise_on_server
from app.cli.connection import connect, describe_graph
from app.cli.progress import progress_bar
from app.cli.reports import describe_choice, describe_reading, say
from core.formats.importing import AUTO_LEVELS
from livecut.wording import describe_sizes

if TYPE_CHECKING:
    from livecut.client import Client
    from livecut.client.replies import ImportDict


@flags.with_file_flags
def load(
    file: flags.File,
    graph: flags.Graph,
    replace: Annotated[
        bool, typer.Option("--replace", help="Make a new graph in place of the one of that name.")
    ] = False,
    method: flags.Method = None,
    resolution: flags.Resolution = None,
    alpha: flags.Alphas = None,
    auto: flags.Auto = AUTO_LEVELS,
    precision: flags.Precision = None,
    url: flags.Url = flags.LOCAL_URL,
    token: flags.Token = None,
    **options: Any,
) -> None:
    """Add a file's edges to a graph, or make a new graph of them."""
    options |= {"auto": auto, "precision": precision, "method": method, "resolution": resolution}
    content = file.read_bytes() if replace and not file.is_file() else file  # a pipe can be read only once

    def send(client: "Client", doing: str) -> "ImportDict":
        with progress_bar("sending", then=doing) as advance:
            return client.import_file(content, alpha or (), advance, **options)

    with connect(url, graph, token) as client:
        if replace and _exists(client):
            # The old graph goes only when the server has accepted the file under another name.
            with connect(url, f"trial-{uuid.uuid4().hex}", token) as trial:
                try:
                    send(trial, "checking")
                finally:
                    trial.delete()
            client.delete()
        reply = send(client, "importing")
        say([f"{graph}: version {reply['version']}, {describe_sizes(reply['vertices'], reply['edges'])}"])
        say(describe_reading(reply["report"]))
        if "auto" in reply:
            say([describe_choice(reply["auto"], method)])
        if reply.get("late") or reply.get("expired"):
            say([f"window: {reply['expired']:,} expired, {reply['late']:,} too late"])
        if "warning" in reply:
            say([f"warning: {reply['warning']}"], sys.stderr)
        if "auto" in reply and method is None:
            say(advise_on_server(client, client.read()))


def _exists(client: "Client") -> bool:
    from livecut.client import ProblemError

    try:
        return bool(describe_graph(client))
    except ProblemError as error:
        if error.code != "graph_failed":
            raise
    return True
