"""`livecut list` and `livecut delete`."""

from typing import Annotated

import typer

from app.cli import parameters as flags
from app.cli.connection import client_errors, connect
from app.cli.reports import say
from livecut.wording import describe_sizes

_HEADINGS = ["name", "version", "vertices", "edges", "method", "alphas"]
_NUMBERS = ("version", "vertices", "edges")


def list_graphs(
    as_json: Annotated[
        bool, typer.Option("--json", help="Print each graph's description as a line of JSON.")
    ] = False,
    url: flags.Url = flags.LOCAL_URL,
    token: flags.Token = None,
) -> None:
    """List the graphs on a server."""
    import json

    from livecut import client

    with client_errors():
        graphs = client.list_graphs(url, token=token)
    if as_json:
        say(json.dumps(graph, default=float) for graph in graphs)
        return
    rows = [_HEADINGS]
    for graph in graphs:
        numbers = [f"{graph[name]:,}" for name in _NUMBERS]
        rows.append([graph["name"], *numbers, graph["method"], ", ".join(graph["alphas"]) or "none"])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [
            cell.rjust(width) if heading in _NUMBERS else cell.ljust(width)
            for cell, width, heading in zip(row, widths, _HEADINGS, strict=True)
        ]
        say(["  ".join(cells).rstrip()])


def delete(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="The graph's name.")] = None,
    graph: Annotated[
        str | None, typer.Option(metavar="NAME", help="The same, as other commands take it.")
    ] = None,
    url: flags.Url = flags.LOCAL_URL,
    token: flags.Token = None,
) -> None:
    """Remove a graph from a server, for good."""
    if (name is None) == (graph is None):
        raise typer.BadParameter("name one graph, as NAME or with --graph")
    from livecut.client import ProblemError

    name = name or graph or ""
    with connect(url, name, token) as client:
        try:
            found = client.read()
            sizes = f": version {found['version']}, {describe_sizes(found['vertices'], found['edges'])}"
        except ProblemError as error:
            if error.code != "graph_failed":  # a damaged graph has no description, but can be deleted
                raise
            sizes = ""
        client.delete()
    say([f"deleted {name}{sizes}"])
