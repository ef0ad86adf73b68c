"""How kernels and structs refer to each other, for both the compiler and the interpreter."""

from collections.abc import Callable
from types import CodeType
from typing import Any, TypeAlias

Function: TypeAlias = Callable[..., Any]

_ENGINE = __name__.removesuffix("jit.linking")


def portable_name(definition: Any) -> str:
    """Return the full name of a function or class, without the name under which the engine was loaded."""
    return f"{definition.__module__.removeprefix(_ENGINE)}.{definition.__qualname__}"


def address_attribute(struct_name: str) -> str:
    """Return the attribute that holds a struct's address. It differs per class, so no other is accepted."""
    return f"address of {struct_name}"


def mark_as_kernel(wrapper: Function, function: Function) -> None:
    """Record that `wrapper` stands for the kernel `function` in its module."""
    wrapper.__dict__["kernel_function"] = function


def linked_globals(function: Function, link: Callable[[Function], Any]) -> dict[str, Any]:
    """Return the globals that a kernel uses, with `link(callee)` in place of each kernel that it calls."""
    found = {}
    for name in _names_in(function.__code__) & function.__globals__.keys():
        value = function.__globals__[name]
        callee = getattr(value, "__dict__", {}).get("kernel_function")
        found[name] = value if callee is None else link(callee)
    return found


def _names_in(code: CodeType) -> set[str]:
    nested = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*nested)
