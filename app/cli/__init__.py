"""The `livecut` command. Each subcommand imports what it needs, so that `--help` answers at once."""

import importlib
import os
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

from app.cli.reports import say
from core.errors import LiveCutError
from core.formats import as_flags
from livecut import __version__

# Each command's module in this package, and its function there.
_COMMANDS = {
    "serve": ("serve", "serve"),
    "cluster": ("cluster", "cluster"),
    "min-cut": ("min_cut", "min_cut"),
    "load": ("load", "load"),
    "replay": ("replay", "replay"),
    "follow": ("follow", "follow"),
    "list": ("graphs", "list_graphs"),
    "delete": ("graphs", "delete"),
    "verify": ("verify", "verify"),
    "copy": ("copy", "copy"),
    "compile": ("compile", "compile_kernels"),
}


def make_commands(names: Iterable[str] = _COMMANDS) -> typer.Typer:
    """Return the program with these subcommands. Only their modules are imported."""
    commands = typer.Typer(
        help="Proven clusters and all minimum cuts of changing graphs.",
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    commands.callback()(_options)
    for name in names:
        module, function = _COMMANDS[name]
        commands.command(name)(getattr(importlib.import_module(f"app.cli.{module}"), function))
    return commands


def _show_version(asked: bool) -> None:
    if asked:
        say([f"livecut {__version__}"])
        raise typer.Exit


def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    _drop_service_link()  # this runs before a subcommand reads its variables


def _drop_service_link() -> None:
    """Ignore a `LIVECUT_PORT` such as tcp://10.0.0.1:8000, which Kubernetes sets for a Service livecut."""
    if os.environ.get("LIVECUT_PORT", "").startswith(("tcp://", "udp://", "sctp://")):
        del os.environ["LIVECUT_PORT"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 1 for a failure, 2 for wrong usage."""
    arguments = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    commands = make_commands(arguments[:1] if arguments[0] in _COMMANDS else _COMMANDS)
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
