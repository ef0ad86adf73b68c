"""`livecut serve`, with a flag and a variable for each of the settings."""

import inspect
from dataclasses import Field, fields
from typing import Annotated, Any

import typer

from app.runtime.settings import Settings

# Of two that exclude each other, a flag overrules a variable.
_EXCLUSIVE = (
    ("memory", "database"),
    ("memory", "data"),
    ("database", "data"),
    ("no_auth", "token"),
    ("no_auth", "read_token"),
)


def serve(context: typer.Context, **given: Any) -> None:
    """Run the server. Each flag is also a variable: --max-levels is LIVECUT_MAX_LEVELS."""
    try:
        settings = Settings(**_without_overruled(context, given))
    except ValueError as error:
        context.fail(str(error))
    from app.runtime import server

    server.serve(settings)


def _without_overruled(context: typer.Context, given: dict[str, Any]) -> dict[str, Any]:
    for pair in _EXCLUSIVE:
        if all(given.get(name) for name in pair):
            variables = [name for name in pair if not _is_flag(context, name)]
            # LIVECUT_DATA yields to another variable too, because images set it.
            if len(variables) != 1 and "data" not in variables:
                raise ValueError(f"give {_flag(pair[0])} or {_flag(pair[1])}, not both")
            del given[variables[-1]]
    return given


def _is_flag(context: typer.Context, name: str) -> bool:
    source = context.get_parameter_source(name)
    return source is not None and source.name == "COMMANDLINE"


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _parameter(setting: Field[Any]) -> inspect.Parameter:
    name = setting.name
    option = typer.Option(
        _flag(name), envvar=f"LIVECUT_{name.upper()}", show_envvar=False, **setting.metadata
    )
    return inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=setting.default,
        annotation=Annotated[setting.type, option],
    )


_parameters = [inspect.signature(serve).parameters["context"], *map(_parameter, fields(Settings))]
serve.__dict__["__signature__"] = inspect.Signature(_parameters)
serve.__annotations__ = {each.name: each.annotation for each in _parameters}
