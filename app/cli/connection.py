"""The commands' way to a server."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from core.formats import as_flags

if TYPE_CHECKING:
    from livecut.client import Client, Reply


@contextmanager
def client_errors() -> Iterator[None]:
    """Turn a `ClientError` into the command's one line of failure."""
    from livecut.client import ClientError, ProblemError

    try:
        yield
    except ClientError as error:
        hint = " (--token)" if isinstance(error, ProblemError) and error.status == 401 else ""
        raise typer.TyperException(as_flags(str(error)) + hint) from error


@contextmanager
def connect(url: str, graph: str, token: str | None) -> Iterator["Client"]:
    """Give a client of the graph, whose errors end the command."""
    from livecut.client import Client, ProblemError

    with client_errors(), Client(url, graph, token=token) as client:
        try:
            yield client
        except ProblemError as error:
            if error.code != "unknown_graph":
                raise
            raise typer.TyperException(f"there is no graph {graph!r}: see `livecut list`") from error


def describe_graph(client: "Client") -> "Reply":
    """Return the graph's description, or an empty dictionary if there is no such graph."""
    from livecut.client import ProblemError

    try:
        return client.read()
    except ProblemError as error:
        if error.code != "unknown_graph":
            raise
    return {}
