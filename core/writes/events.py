"""From events as users send them, a mapping with an `op` and its fields, to resolved steps.

A step is a tuple of an op and plain values: names, whole units of weight, microseconds, and alphas as
"p/q". It is what a store logs, so its form must never change. `Draft` has a method for each op.
"""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

from ..errors import InvalidRequestError
from ..model.times import parse_time
from ..model.values import parse_alpha, parse_vertex, parse_weight, show
from .batch import Step

Event: TypeAlias = Mapping[str, Any]


class Resolver:
    """Has a method for each op, whose parameters are the op's fields."""

    __slots__ = ("_precision", "rounded")

    def __init__(self, precision: int) -> None:
        self._precision = precision
        self.rounded = 0  # how many weights

    def resolve(self, event: Event) -> Step:
        try:  # Python matches fields with parameters; only where that fails is the reason looked for.
            fields = {**event}
            return _OPS[fields.pop("op")].method(self, **fields)
        except (KeyError, TypeError):
            _refuse_shape(event)
            raise

    def _units(self, weight: Any) -> int:
        units, rounded = parse_weight(weight, self._precision)
        self.rounded += rounded
        return units

    def add_edge(self, u: Any, v: Any, weight: Any = 1, time: Any = None) -> Step:
        when = None if time is None else parse_time(time)
        return "add_edge", parse_vertex(u), parse_vertex(v), self._units(weight), when

    def set_edge(self, u: Any, v: Any, weight: Any) -> Step:
        return "set_edge", parse_vertex(u), parse_vertex(v), self._units(weight)

    def remove_edge(self, u: Any, v: Any, weight: Any = None) -> Step:
        return (
            "remove_edge",
            parse_vertex(u),
            parse_vertex(v),
            None if weight is None else self._units(weight),
        )

    def add_vertex(self, vertex: Any) -> Step:
        return "add_vertex", parse_vertex(vertex)

    def remove_vertex(self, vertex: Any) -> Step:
        return "remove_vertex", parse_vertex(vertex)

    def add_alpha(self, alpha: Any) -> Step:
        return "add_alpha", str(parse_alpha(alpha))

    def remove_alpha(self, alpha: Any) -> Step:
        return "remove_alpha", str(parse_alpha(alpha))

    def change_alpha(self, alpha: Any, to: Any) -> Step:
        return "change_alpha", str(parse_alpha(alpha)), str(parse_alpha(to, "to"))

    def advance_time(self, time: Any) -> Step:
        return "advance_time", parse_time(time)

    def set_clock(self, time: Any) -> Step:
        return "set_clock", parse_time(time)

    def settle(self) -> Step:
        return ("settle",)


class _Op(NamedTuple):
    method: Callable[..., Step]
    fields: dict[str, bool]  # whether each is required


def _op(method: Callable[..., Step]) -> _Op:
    _, *parameters = inspect.signature(method).parameters.values()
    return _Op(method, {parameter.name: parameter.default is parameter.empty for parameter in parameters})


_OPS = {
    name: _op(method)
    for name, method in vars(Resolver).items()
    if inspect.isfunction(method) and not name.startswith("_") and name != "resolve"
}


def _refuse_shape(event: Any) -> None:
    """Raise if the event's op or the names of its fields are wrong."""
    if not isinstance(event, Mapping):
        raise InvalidRequestError(f"an event is an object with an `op`, not {show(event)}")
    name = event.get("op")
    if not isinstance(name, str) or name not in _OPS:
        problem = f"unknown op {show(name)}" if "op" in event else "the event has no `op`"
        raise InvalidRequestError(f"{problem}; the ops are {', '.join(_OPS)}")
    fields = _OPS[name].fields
    for field in event:
        if field != "op" and field not in fields:
            raise InvalidRequestError(
                f"{name} has no field {show(field)}; it takes {', '.join(fields) or 'none'}"
            )
    for field, required in fields.items():
        if required and field not in event:
            raise InvalidRequestError(f"{name} needs the field `{field}`")
