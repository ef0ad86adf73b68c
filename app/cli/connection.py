"""The commands' way to a server."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from core.formats import as_flags

if TYPE_CHECKING:
    from livecut.client import Client


@contextmanager
def connect(url: str, graph: str, token: str | None) -> Iterator["Client"]:
    from livecut.client import Client, ClientError, ProblemError

    try:
        with Client(url, graph, token=token) as client:
            yield client
    except ClientError as error:
        hint = " (--token)" if isinstance(error, ProblemError) and error.status == 401 else ""
        raise typer.TyperException(as_flags(str(error)) + hint) from error
