"""`livecut copy`."""

import sys
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from app.cli.reports import say
from app.errors import DamageError
from app.store import Store, open_database, open_folder
from livecut.wording import counted

_PLACE = "A data folder, or a postgresql:// URL."


def copy(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help=f"{_PLACE} A server may be using it.")],
    target: Annotated[str, typer.Argument(metavar="TARGET", help=_PLACE)],
    graph: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this graph. May repeat.")
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace the target's graphs of the same names.")
    ] = False,
) -> None:
    """Copy graphs between stores: to back up, to restore, or to move to PostgreSQL."""
    from app.store.copying import NameTakenError, copy_graph

    with closing(_open(source, read_only=True)) as origin:
        heads = sorted(origin.heads(set(graph) if graph else None))
        if unknown := set(graph or ()) - {head.name for head in heads}:
            raise typer.TyperException(f"there is no graph {min(unknown)!r} in {origin.place}")
        failures = 0
        with closing(_open(target, read_only=False)) as destination:
            for head in heads:
                try:
                    outcome, version = copy_graph(origin, destination, head, replace)
                    say([f"{head.name}: version {version}, {outcome}"])
                except (DamageError, NameTakenError) as error:
                    say([f"{head.name}: not copied: {error}"], sys.stderr)
                    failures += 1
    if failures:
        raise typer.TyperException(f"{failures:,} of {counted(len(heads), 'graph')} could not be copied")
    say([f"{counted(len(heads), 'graph')} in {destination.place}"])


def _open(place: str, read_only: bool) -> Store:
    if "://" in place:
        return open_database(place, read_only=read_only)
    if not place:  # as from a variable that is not set
        raise typer.BadParameter("name a folder or a URL, not an empty string")
    return open_folder(Path(place).expanduser(), read_only)
