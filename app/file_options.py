"""The readers' options as parameters, so that `/import` and `livecut load` offer the same ones."""

import inspect
from collections.abc import Callable
from dataclasses import fields
from typing import Annotated, Any, TypeVar

from core.formats import ReadOptions

Function = TypeVar("Function", bound=Callable[..., Any])


def with_file_options(declare: Callable[[str], Any]) -> Callable[[Function], Function]:
    """A decorator that replaces a function's `**options` by a parameter for each option of the readers.

    `declare` takes an option's help text, and returns its annotation for FastAPI or Typer.
    """

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
        options = [
            inspect.Parameter(
                option.name,
                inspect.Parameter.KEYWORD_ONLY,
                default=None,
                annotation=Annotated[option.type, declare(option.metadata["help"])],
            )
            for option in fields(ReadOptions)
            if not option.metadata["limit"]
        ]
        function.__dict__["__signature__"] = signature.replace(parameters=own + options)
        function.__annotations__ |= {option.name: option.annotation for option in options}
        return function

    return decorate
