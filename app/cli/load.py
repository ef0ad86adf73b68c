"""`livecut load`."""

from typing import Any

from app.cli.connection import connect
from app.cli.parameters import LOCAL_URL, Alphas, Auto, File, Graph, Precision, Token, Url, with_file_flags
from app.cli.progress import progress_bar
from app.cli.reports import describe_choice, describe_reading, describe_sizes, say
from core.formats.importing import AUTO_LEVELS


@with_file_flags
def load(
    file: File,
    graph: Graph,
    alpha: Alphas = None,
    auto: Auto = AUTO_LEVELS,
    precision: Precision = None,
    url: Url = LOCAL_URL,
    token: Token = None,
    **options: Any,
) -> None:
    """Add a file's edges to a graph, or make a new graph of them."""
    with connect(url, graph, token) as client, progress_bar("sending", then="importing") as advance:
        reply = client.import_file(file, alpha or (), advance, auto=auto, precision=precision, **options)
    say([f"{graph}: version {reply['version']}, {describe_sizes(reply['vertices'], reply['edges'])}"])
    say(describe_reading(reply["report"]))
    if "auto" in reply:
        say([describe_choice(reply["auto"])])
    if reply.get("late") or reply.get("expired"):
        say([f"window: {reply['expired']:,} expired, {reply['late']:,} too late"])
