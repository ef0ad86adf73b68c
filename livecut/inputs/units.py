"""Weights and times, from the caller's arrays to the engine's units."""

import functools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from livecut import engine


def weight_units(
    weights: NDArray[Any], precision: int | None, vertex_count: int
) -> tuple[NDArray[np.int64], int, int]:
    """Return the weights in units, their precision, and how many were rounded.

    Without a `precision`, it is chosen as for a file. The `event` of a `LiveCutError` is the row at fault.
    """
    is_numeric = weights.dtype.kind in "biuf"
    if not is_numeric and precision is not None:
        parse = functools.partial(engine.values.parse_weight, precision=precision)
        parsed = _parse_each(weights, lambda weight: parse(_number(weight)))
        units, rounded = np.array(parsed, np.int64).reshape(-1, 2).T
        return units, precision, int(rounded.sum())
    numbers = weights if is_numeric else np.array(_parse_each(weights, _approximate), np.float64)
    if len(wrong := np.flatnonzero(~(np.isfinite(numbers) & (numbers >= 0)))):
        message = f"a weight must be finite and not negative, but one is {weights[wrong[0]]}"
        raise _refusal(engine.InvalidRequestError(f"{message}: drop or correct such edges"), wrong[0])
    decimals = _as_decimals(numbers)
    if precision is None:
        precision = engine.precision.choose_precision([decimals], vertex_count, engine.Report())
    if not is_numeric:
        return weight_units(weights, precision, vertex_count)
    try:
        units, count = engine.precision.to_units(decimals, precision, np.arange(len(numbers)))
    except engine.FormatError as error:
        row = error.line or 0
        is_limit = error.code == engine.errors.LimitExceededError.code
        kind = engine.errors.LimitExceededError if is_limit else engine.InvalidRequestError
        raise _refusal(
            kind(error.reason.replace("the weight", f"the weight {weights[row]}", 1)), row
        ) from None
    return units, precision, count


def _number(value: Any) -> Any:
    return int(value) if isinstance(value, bool | np.bool_) else value


def _approximate(weight: Any) -> float:
    return float(min(engine.values.parse_number(_number(weight), "weight"), Fraction(10**300)))


def _as_decimals(numbers: NDArray[Any]) -> "engine.Decimals":
    """A float counts with the digits that its type holds for certain, so 0.1 + 0.2 is 0.3."""
    exponents = np.zeros(len(numbers), np.int32)
    if numbers.max(initial=0).item() < 10**18 and (
        numbers.dtype.kind != "f" or (np.rint(numbers) == numbers).all()
    ):
        mantissas = numbers.astype(np.int64)
    else:
        digits = 7 if numbers.dtype.itemsize <= 4 else 15
        floats = np.clip(numbers.astype(np.float64), 1e-100, 1e100)
        exponents = np.floor(np.log10(floats)).astype(np.int32) - (digits - 1)
        mantissas = np.rint(floats / 10.0**exponents).astype(np.int64) * (numbers > 0)
    return engine.Decimals(mantissas, exponents, np.zeros(len(numbers), np.uint8))


def epoch_seconds(times: NDArray[Any]) -> NDArray[np.float64]:
    """Return times as epoch seconds, with NaN where a row has none."""
    if times.dtype.kind == "M":
        return (times - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    if times.dtype.kind in "iuf":
        return times.astype(np.float64)
    return np.array(_parse_each(times, _seconds), np.float64)


def _seconds(time: Any) -> float:
    return math.nan if time is None or time != time else engine.times.parse_time(time) / engine.times.SECOND


def _parse_each(values: NDArray[Any], parse: Callable[[Any], Any]) -> list[Any]:
    parsed = []
    try:
        for value in values.tolist():
            parsed.append(parse(value))
    except engine.LiveCutError as error:
        raise _refusal(error, len(parsed)) from None
    return parsed


def _refusal(error: "engine.LiveCutError", row: Any) -> Exception:
    error.event = int(row)
    return error
