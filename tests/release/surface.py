"""Lists all that users may program against: names with their arguments, flags, routes and fields.

`python -m tests.release.surface > tests/release/surface.txt` records it for a release.
"""

import dataclasses
import importlib
import inspect
import re
import typing

import typer

from app.api import create_app
from app.cli import make_commands

PACKAGES = ["core", "core.errors", "core.verify", "app.client", "app.formats", "livecut"]
REQUIRED = " is required"


def _default(value):
    return value.__name__ if inspect.isfunction(value) else repr(value)


def _arguments(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name}({parameter.kind.description})"
            continue
        if parameter.name == "self":
            continue
        yield f"{name}({parameter.name})"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name}) is at {position}"
        if parameter.default is parameter.empty:
            yield f"{name}({parameter.name}){REQUIRED}"
        else:
            yield f"{name}({parameter.name}) defaults to {_default(parameter.default)}"


def _members(name, kind):
    if typing.is_typeddict(kind):
        yield from (f"{name}[{key}]" for key in kind.__annotations__)
        return
    if dataclasses.is_dataclass(kind):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(kind))
    if issubclass(kind, Exception):
        yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-2])
        if hasattr(kind, "code"):
            yield f"{name} has the code {kind.code}"
    for member in dir(kind):
        value = getattr(kind, member)
        is_method = inspect.isfunction(value) or inspect.ismethod(value)
        if not member.startswith("_"):
            yield f"{name}.{member}"
        if is_method and (member == "__init__" or not member.startswith("_")):
            yield from _arguments(f"{name}.{member}", value)


def names():
    for package in PACKAGES:
        module = importlib.import_module(package)
        errors = [name for name in dir(module) if name.endswith("Error")]
        for name in getattr(module, "__all__", errors):
            value = getattr(module, name)
            yield f"{package}.{name}"
            if typing.get_origin(value) is typing.Literal:
                yield from (f"{package}.{name} has {choice}" for choice in typing.get_args(value))
            elif inspect.isfunction(value):
                yield from _arguments(f"{package}.{name}", value)
            elif inspect.isclass(value):
                yield from _members(f"{package}.{name}", value)


def flags():
    for name, command in typer.main.get_command(make_commands()).commands.items():
        yield f"livecut {name}"
        for parameter in command.params:
            label = f"livecut {name} {parameter.opts[0]}"
            yield from (f"livecut {name} {flag}" for flag in parameter.opts + parameter.secondary_opts)
            if parameter.required:
                yield label + REQUIRED
            else:
                yield f"{label} defaults to {_default(parameter.default)}"
            if parameter.envvar:
                yield f"{label} is read from {parameter.envvar}"


def _fields(schema, document, path=""):
    """The path of every field, whatever the schemas on the way are called."""
    if "$ref" in schema:
        schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    for part in [*schema.get("anyOf", []), *schema.get("oneOf", []), *schema.get("allOf", [])]:
        yield from _fields(part, document, path)
    for inner in (schema.get("items"), schema.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from _fields(inner, document, path)
    for name, field in schema.get("properties", {}).items():
        yield f"{path}.{name}"
        if name == "op":
            yield from (f"{path}.op has {op}" for op in field.get("enum", [field.get("const")]))
        yield from _fields(field, document, f"{path}.{name}")


def _json_fields(message, document):
    return _fields(message.get("content", {}).get("application/json", {}).get("schema", {}), document)


def routes():
    document = create_app().openapi()
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            yield route
            for parameter in operation.get("parameters", []):
                label = f"{route} {parameter['in']} {parameter['name']}"
                yield label
                if parameter.get("required"):
                    yield label + REQUIRED
                if parameter["schema"].get("default") is not None:
                    yield f"{label} defaults to {parameter['schema']['default']!r}"
            for field in _json_fields(operation.get("requestBody", {}), document):
                yield f"{route} body{field}"
            for status, reply in operation["responses"].items():
                if re.fullmatch(r"2..", status):
                    yield from (f"{route} reply{field}" for field in _json_fields(reply, document))


def surface():
    return {*names(), *flags(), *routes()}


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
