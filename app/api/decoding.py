"""Reads JSON bodies, whatever their Content-Type, with every digit of every number."""

import json
from decimal import Decimal, DecimalException
from typing import Any, TypeVar

import orjson
from pydantic import BaseModel, ValidationError

from app.api.json_shape import check_shape
from app.api.problems import explain
from app.errors import MalformedRequestError
from app.runtime.settings import Settings
from app.sessions.limits import check_document
from core.errors import InvalidRequestError, LimitExceededError
from core.model.values import show

Model = TypeVar("Model", bound=BaseModel)

_QUICK_BYTES = 1 << 18  # orjson holds the GIL for about a millisecond over this much

# A number of up to 15 digits with no exponent is its float's shortest decimal, which the engine takes.
_NUMBER_SHAPES = bytes.maketrans(b"123456789.E", b"0000000000e")
_LONG_NUMBER = b"0" * 16
_EXPONENT = b"0e"


def decode_object(body: bytes, settings: Settings) -> dict[str, Any]:
    """Return the JSON object in a body. An empty body counts as `{}`.

    Raises `InvalidRequestError` for any other content, and `LimitExceededError` past the server's limits.
    """
    body = _in_utf8(body)
    check_shape(body, settings)
    document = _decode(body, settings) if body and not body.isspace() else {}
    if not isinstance(document, dict):
        kind = "an array" if isinstance(document, list) else show(document)
        raise InvalidRequestError(f"the body must be a JSON object, not {kind}")
    check_document(document, settings)
    return document


def validate(model: type[Model], document: dict[str, Any]) -> Model:
    """Return the document as a model, or raise `InvalidRequestError` with its first fault."""
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise InvalidRequestError(explain(error.errors(), list(model.model_fields))) from None


def _in_utf8(body: bytes) -> bytes:
    """Windows tools write UTF-16, in which `check_shape` would take parts of letters for brackets."""
    if (encoding := json.detect_encoding(body)).startswith("utf-8"):
        return body
    try:
        return body.decode(encoding).encode()
    except UnicodeError:
        raise MalformedRequestError("the body is not valid JSON: it is not UTF-8") from None


def _decode(body: bytes, settings: Settings) -> Any:
    if len(body) <= _QUICK_BYTES:
        shapes = body.translate(_NUMBER_SHAPES)
        if _LONG_NUMBER not in shapes and _EXPONENT not in shapes:
            try:
                return orjson.loads(body)
            except orjson.JSONDecodeError:
                pass
    return _decode_exactly(body, settings)


def _decode_exactly(body: bytes, settings: Settings) -> Any:
    """Lets NaN and lone surrogates through, so that the engine can name the event that holds them."""
    try:
        text = body.decode("utf-8-sig", "surrogatepass")
        # Hooks written in Python are where other threads get the GIL.
        return json.loads(text, parse_float=Decimal, parse_int=_integer, object_hook=lambda fields: fields)
    except json.JSONDecodeError as error:
        cause = f"{error.msg.removesuffix(' at')} at line {error.lineno}, column {error.colno}"
    except UnicodeDecodeError as error:
        cause = f"byte {error.start} is not UTF-8"
    except (DecimalException, ValueError):
        raise LimitExceededError(settings.past("max_number_length", "a number is too long")) from None
    raise MalformedRequestError(f"the body is not valid JSON: {cause}")


def _integer(digits: str) -> int:
    return int(digits)
