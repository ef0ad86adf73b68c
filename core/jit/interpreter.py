"""Runs kernels as plain Python, with the same results as their compiled code.

Unchanged source would not give those. NumPy computes with an array's item in the item's own width, where
Numba widens it to 64 bits, and Python's integers never wrap around. So a kernel is translated before it
runs: items become Python integers, products and shifts wrap at 64 bits, and division is Numba's.
File names and line numbers stay, for tracebacks and debuggers.
"""

import ast
import functools
import linecache
import threading
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy import ndarray

from .arrays import DTYPES
from .linking import Function, linked_globals

_lock = threading.Lock()
_translations: dict[Function, Function] = {}
_SIGN = 1 << 63
_WIDENED = (np.int64, np.int32, np.uint8, np.bool_, np.float64)


def _item(container: Any, index: Any) -> Any:
    if type(container) is ndarray and type(index) is int:
        return container.item(index)
    return _widen(container[index])


def _widen(value: Any) -> Any:
    return value.item() if isinstance(value, _WIDENED) else value


def _items(iterable: Any) -> Any:
    return iterable.data if type(iterable) is ndarray else iterable


def _wrap(value: Any) -> Any:
    if type(value) is int and not -_SIGN <= value < _SIGN:
        return (value + _SIGN) % (2 * _SIGN) - _SIGN
    return value


def _divide(dividend: Any, divisor: Any) -> Any:
    if type(divisor) is not ndarray and type(dividend) is not ndarray and divisor:
        return float(dividend) / float(divisor)
    return _widen(np.divide(dividend, divisor))


def _floor_divide(dividend: Any, divisor: Any) -> Any:
    return 0 if type(divisor) is int and divisor == 0 else dividend // divisor


_HELPERS = (_item, _widen, _items, _wrap, _divide, _floor_divide)


def _call(helper: Function, *arguments: ast.expr) -> ast.expr:
    name = ast.copy_location(ast.Name(f"_jit{helper.__name__}", ast.Load()), arguments[0])
    return ast.copy_location(ast.Call(name, list(arguments), []), arguments[0])


def _is_call_of(node: ast.expr, *names: str) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in names


def _is_field(node: ast.expr) -> bool:
    return isinstance(node, ast.Attribute) and node.attr != "shape"


class _Translator(ast.NodeTransformer):
    """`arrays` are the parameters that are arrays. Like a struct's fields, they need no type check."""

    def __init__(self, arrays: set[str]) -> None:
        self._arrays = arrays

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return node  # most nodes are names or constants, and there is nothing to find inside them

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        self.generic_visit(node)
        if not isinstance(node.ctx, ast.Load) or isinstance(node.slice, ast.Slice | ast.Tuple):
            return node
        if _is_field(node.value) or (isinstance(node.value, ast.Name) and node.value.id in self._arrays):
            method = ast.copy_location(ast.Attribute(node.value, "item", ast.Load()), node)
            return ast.copy_location(ast.Call(method, [node.slice], []), node)
        return _call(_item, node.value, node.slice)

    def visit_For(self, node: ast.For) -> ast.stmt:
        self.generic_visit(node)
        if not _is_call_of(node.iter, "range"):
            node.iter = _call(_items, node.iter)
        return node

    def visit_Call(self, node: ast.Call) -> ast.expr:
        if isinstance(node.func, ast.Attribute):  # a function or method of NumPy
            node.args = [self.visit(argument) for argument in node.args]
            if node.func.attr == "view":  # of a number, which must keep its NumPy type until then
                self.generic_visit(node.func.value)
            else:
                node.func = self.visit(node.func)
            return _call(_widen, node)
        self.generic_visit(node)
        takes_one_iterable = len(node.args) == 1 and _is_call_of(node, "min", "max", "sum")
        if takes_one_iterable or _is_call_of(node, "enumerate", "zip"):
            node.args = [_call(_items, argument) for argument in node.args]
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.op, ast.Div):
            return _call(_divide, node.left, node.right)
        if isinstance(node.op, ast.FloorDiv):
            return _call(_floor_divide, node.left, node.right)
        doubles = isinstance(node.left, ast.Constant) and node.left.value == 2  # an edge's number, as a rule
        return _call(_wrap, node) if isinstance(node.op, ast.Mult | ast.LShift) and not doubles else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        if not isinstance(node.target, ast.Name) or isinstance(node.op, ast.Add | ast.Sub):
            self.generic_visit(node)
            return node
        current = ast.copy_location(ast.Name(node.target.id, ast.Load()), node)
        value = self.visit_BinOp(ast.copy_location(ast.BinOp(current, node.op, node.value), node))
        return ast.copy_location(ast.Assign([node.target], value), node)


@functools.cache
def _definitions(file: str) -> dict[str, ast.FunctionDef]:
    module = ast.parse("".join(linecache.getlines(file)), file)
    return {node.name: node for node in module.body if isinstance(node, ast.FunctionDef)}


def _translate(function: Function) -> Function:
    """Return the function as plain Python. The kernels that it calls are translated at their first call."""

    def link(callee: Function) -> Function:
        def first_call(*arguments: Any) -> Any:
            translated = _translated(callee)
            namespace.update({name: translated for name, value in namespace.items() if value is first_call})
            return translated(*arguments)

        return first_call

    file = function.__code__.co_filename
    definition = _definitions(file)[function.__name__]
    definition.decorator_list = []
    definition.returns = None
    for parameter in definition.args.args:
        parameter.annotation = None
    arrays = {name for name, annotation in function.__annotations__.items() if annotation in DTYPES}
    module = ast.Module([_Translator(arrays).visit(definition)], [])
    namespace = linked_globals(function, link)
    namespace.update({f"_jit{helper.__name__}": helper for helper in _HELPERS})
    exec(compile(module, file, "exec"), namespace)
    return namespace[function.__name__]


def _translated(function: Function) -> Function:
    with _lock:  # translating changes the parsed source in place, so it must happen only once
        if function not in _translations:
            _translations[function] = _translate(function)
        return _translations[function]


def interpret(function: Function, arguments: Sequence[Any]) -> Any:
    """Call a kernel as plain Python, and return its result."""
    with np.errstate(all="ignore"):
        return _translated(function)(*map(_widen, arguments))
