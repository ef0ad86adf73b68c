"""The `livecut` command. Each subcommand imports what it needs, so that `--help` answers at once."""

import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from app.cli import cluster, compile, copy, follow, graphs, load, min_cut, replay, serve, verify
from app.cli.reports import say
from core.errors import LiveCutError
from core.formats import as_flags
from livecut import __version__

commands = typer.Typer(
    help="Proven clusters and all minimum cuts of changing graphs.",
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMANDS: dict[str, Callable[..., None]] = {
    "serve": serve.serve,
    "cluster": cluster.cluster,
    "min-cut": min_cut.min_cut,
    "load": load.load,
    "replay": replay.replay,
    "follow": follow.follow,
    "list": graphs.list_graphs,
    "delete": graphs.delete,
    "verify": verify.verify,
    "copy": copy.copy,
    "compile": compile.compile_kernels,
}
for name, command in _COMMANDS.items():
    commands.command(name)(command)


def _show_version(asked: bool) -> None:
    if asked:
        say([f"livecut {__version__}"])
        raise typer.Exit


@commands.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    serve.drop_service_link()  # this runs before a subcommand reads its variables


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 1 for a failure, 2 for wrong usage."""
    arguments = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    try:
        return typer.main.get_command(commands)(arguments, "livecut", standalone_mode=False) or 0
    except typer.TyperException as error:
        return _fail(error.format_message(), error.exit_code)
    except LiveCutError as error:
        return _fail(as_flags(str(error)))
    except MemoryError:
        return _fail("out of memory")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))


def _fail(message: str, status: int = 1) -> int:
    say([f"livecut: {' '.join(message.split())}"], sys.stderr)
    return status
