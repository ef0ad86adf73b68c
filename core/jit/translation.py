"""Rewrites a kernel's source so that plain Python gives the same results as its compiled code.

Unchanged source would not give those. NumPy computes with an array's item in the item's own width, where
Numba widens it to 64 bits, and Python's integers never wrap around. So items become Python integers,
products and shifts wrap at 64 bits, and division is Numba's. File names and line numbers stay, for
tracebacks and debuggers.
"""

import ast
import linecache
from collections.abc import Callable
from types import CodeType
from typing import Any

import numpy as np
from numpy import ndarray

_SIGN = 1 << 63
_WIDENED = (np.int64, np.int32, np.uint8, np.bool_, np.float64)


def _item(container: Any, index: Any) -> Any:
    if type(container) is ndarray and type(index) is int:
        return container.item(index)
    return widen(container[index])


def widen(value: Any) -> Any:
    """Return a NumPy number as a Python one, and anything else as it is."""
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
    return widen(np.divide(dividend, divisor))


def _floor_divide(dividend: Any, divisor: Any) -> Any:
    return 0 if type(divisor) is int and divisor == 0 else dividend // divisor


HELPERS = {f"_jit_{each.__name__}": each for each in (_item, widen, _items, _wrap, _divide, _floor_divide)}
"""The globals that translated code needs beside the kernel's own."""


def _call(helper: Callable[..., Any], *arguments: ast.expr) -> ast.expr:
    name = ast.copy_location(ast.Name(f"_jit_{helper.__name__}", ast.Load()), arguments[0])
    return ast.copy_location(ast.Call(name, list(arguments), []), arguments[0])


def _is_call_of(node: ast.expr, *names: str) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in names


def _is_field(node: ast.expr) -> bool:
    return isinstance(node, ast.Attribute) and node.attr != "shape"


def _is_item(node: ast.Subscript) -> bool:
    return not isinstance(node.slice, ast.Slice | ast.Tuple)


def _operation(node: ast.BinOp) -> ast.expr:
    """Return the operation as Numba does it. Its operands are translated already."""
    if isinstance(node.op, ast.Div):
        return _call(_divide, node.left, node.right)
    if isinstance(node.op, ast.FloorDiv):
        return _call(_floor_divide, node.left, node.right)
    if not isinstance(node.op, ast.Mult | ast.LShift):
        return node
    doubles = isinstance(node.left, ast.Constant) and node.left.value == 2  # an edge's number, as a rule
    is_float = _is_call_of(node.left, "float") or _is_call_of(node.right, "float")
    return node if doubles or is_float else _call(_wrap, node)


def _has_call(node: ast.AST) -> bool:
    return any(isinstance(part, ast.Call) for part in ast.walk(node))


class _Translator(ast.NodeTransformer):
    """`arrays` are names that, if indexed, are arrays. Like a struct's fields, they need no type check."""

    def __init__(self, arrays: set[str]) -> None:
        self._arrays = arrays

    def _read_item(self, node: ast.Subscript) -> ast.expr:
        if _is_field(node.value) or (isinstance(node.value, ast.Name) and node.value.id in self._arrays):
            method = ast.copy_location(ast.Attribute(node.value, "item", ast.Load()), node)
            return ast.copy_location(ast.Call(method, [node.slice], []), node)
        return _call(_item, node.value, node.slice)

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if isinstance(node.ctx, ast.Store):
            self._arrays.discard(node.id)
        return node

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return node  # sooner than the default does

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        self.generic_visit(node)
        return self._read_item(node) if isinstance(node.ctx, ast.Load) and _is_item(node) else node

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
            return _call(widen, node)
        self.generic_visit(node)
        takes_one_iterable = len(node.args) == 1 and _is_call_of(node, "min", "max", "sum")
        if takes_one_iterable or _is_call_of(node, "enumerate", "zip"):
            node.args = [_call(_items, argument) for argument in node.args]
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        return _operation(node)

    def visit_Assign(self, node: ast.Assign) -> ast.stmt:
        node.value = self.visit(node.value)
        node.targets = [self.visit(target) for target in node.targets]
        if _is_field(node.value):
            self._arrays.update(target.id for target in node.targets if isinstance(target, ast.Name))
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.stmt:
        """Spell out `x *= y` as `x = x * y`. Likewise for an item, unless a call could change its index."""
        target = node.target
        if isinstance(target, ast.Name) and not isinstance(node.op, ast.Add | ast.Sub):
            current: ast.expr = ast.copy_location(ast.Name(target.id, ast.Load()), node)
        elif isinstance(target, ast.Subscript) and _is_item(target) and not _has_call(node):
            current = self._read_item(self.visit(target))
        else:
            self.generic_visit(node)
            return node
        value = _operation(ast.copy_location(ast.BinOp(current, node.op, self.visit(node.value)), node))
        return ast.copy_location(ast.Assign([target], value), node)


def _definition(code: CodeType) -> ast.FunctionDef:
    """Parse one function's source. Trees of whole files would cost more, above all in garbage collections."""
    lines = linecache.getlines(code.co_filename)
    start = code.co_firstlineno - 1
    end = max(line or 0 for _, _, line in code.co_lines())
    while end < len(lines) and lines[end].startswith((" ", "\n", ")")):
        end += 1
    definition = ast.parse("\n" * start + "".join(lines[start:end]), code.co_filename).body[0]
    assert isinstance(definition, ast.FunctionDef)
    return definition


def translate(code: CodeType, arrays: set[str]) -> CodeType:
    """Return the code of a module that defines the kernel anew. `arrays` names its array parameters."""
    definition = _definition(code)
    definition.decorator_list = []
    definition.returns = None
    for parameter in definition.args.args:
        parameter.annotation = None
    translator = _Translator(set(arrays))
    return compile(ast.Module([translator.visit(definition)], []), code.co_filename, "exec")
