"""The parts of a certificate, read without trusting their shape."""

import re
import reprlib
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

# Digits are bounded so that a short text cannot stand for a number that takes long to compute with.
_MAX_DIGITS = 1000
_EXACT = re.compile(r"-?[0-9]+(?:\.[0-9]+|/0*[1-9][0-9]*)?")

show = reprlib.repr


class CertificateError(ValueError):
    """The certificate does not prove its claim about the graph."""


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Name `subject` in any refusal."""
    try:
        yield
    except CertificateError as error:
        raise CertificateError(f"{subject}: {error}") from None


def field(record: Any, key: str) -> Any:
    if not isinstance(record, Mapping):
        raise CertificateError(f"expected an object with `{key}`, not {show(record)}")
    if key not in record:
        raise CertificateError(f"`{key}` is missing")
    return record[key]


def list_field(record: Any, key: str) -> Sequence[Any]:
    value = field(record, key)
    if not isinstance(value, list | tuple):
        raise CertificateError(f"`{key}` must be a list, not {show(value)}")
    return value


def vertex_field(record: Any, key: str, vertices: Container[str]) -> str:
    return known_vertex(field(record, key), vertices)


def vertices_field(record: Any, key: str, vertices: Container[str]) -> set[str]:
    listed = list_field(record, key)
    distinct = {known_vertex(name, vertices) for name in listed}
    if len(distinct) != len(listed):
        raise CertificateError(f"`{key}` lists a vertex twice")
    return distinct


def id_field(record: Any) -> int:
    value = field(record, "id")
    if type(value) is not int or not 0 < value < 10**_MAX_DIGITS:
        raise CertificateError("a cluster's `id` must be a positive integer")
    return value


def alpha_field(record: Any) -> Fraction:
    alpha = exact(field(record, "alpha"))
    if not alpha:
        raise CertificateError("`alpha` must be positive")
    return alpha


def method_field(record: Any) -> str:
    """A certificate that names no method is of the method "cut", which promises more."""
    method = record.get("method", "cut") if isinstance(record, Mapping) else field(record, "method")
    if not isinstance(method, str) or method not in ("cut", "modularity"):
        raise CertificateError(f'`method` must be "cut" or "modularity", not {show(method)}')
    return method


def known_vertex(name: Any, vertices: Container[str]) -> str:
    if not isinstance(name, str) or name not in vertices:
        raise CertificateError(f"{show(name)} is not a vertex of the graph")
    return name


def triple(row: Any) -> Sequence[Any]:
    if not isinstance(row, list | tuple) or len(row) != 3:
        raise CertificateError(f"expected [u, v, quantity], not {show(row)}")
    return row


def exact(value: Any) -> Fraction:
    """A quantity, which is exact and not negative."""
    if not _is_exact(value):
        raise CertificateError(f'{show(value)} is not an exact quantity, such as "1.25" or "1/3"')
    quantity = Fraction(value)
    if quantity < 0:
        raise CertificateError(f"the quantity {show(value)} is negative")
    return quantity


def _is_exact(value: Any) -> bool:
    if isinstance(value, str):
        return len(value) <= _MAX_DIGITS and _EXACT.fullmatch(value) is not None
    if isinstance(value, Decimal):
        return value.is_finite() and abs(value.adjusted()) <= _MAX_DIGITS
    return type(value) in (int, Fraction)
