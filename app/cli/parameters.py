"""The arguments and options that several commands take."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from app.file_options import with_file_options
from core.formats.importing import MOST_AUTO_LEVELS

LOCAL_URL = "http://127.0.0.1:8000"


def _file(name: str) -> Path:
    return Path("/dev/stdin" if name == "-" else name)


File = Annotated[
    Path, typer.Argument(metavar="FILE", parser=_file, help="A graph file, or - for standard input.")
]
Graph = Annotated[str, typer.Option(metavar="NAME", help="The graph's name.")]
Alphas = Annotated[
    list[str] | None, typer.Option(metavar="A", help="A level to keep, as 0.25 or 1/4. May repeat.")
]
Method = Annotated[
    Literal["cut", "modularity"] | None,
    typer.Option(
        help="cut: the exact cut clustering, the default for a new graph. "
        "modularity: proven clusters of high modularity, which suit most graphs better."
    ),
]
Resolution = Annotated[
    float | None,
    typer.Option(metavar="R", help="Of the modularity method: above 1, clusters are smaller. Default: 1."),
]
Auto = Annotated[
    int,
    typer.Option(metavar="K", min=0, max=MOST_AUTO_LEVELS, help="How many levels to choose without --alpha."),
]
Precision = Annotated[
    int | None, typer.Option(help="A new graph's decimals per weight. Default: chosen to suit the file.")
]
Url = Annotated[str, typer.Option("--url", metavar="URL", envvar="LIVECUT_URL", help="The server.")]
Token = Annotated[
    str | None, typer.Option("--token", metavar="T", envvar="LIVECUT_TOKEN", help="The server's token.")
]

with_file_flags = with_file_options(lambda text: typer.Option(help=text, show_default=False))
