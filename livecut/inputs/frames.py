"""Tables of pandas: a row per edge, or an adjacency table. No Python code runs per edge."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from livecut import engine
from livecut.inputs import matrices
from livecut.inputs.edges import DEFAULT_WEIGHT, EdgeArrays


def from_frame(
    frame: Any, weight: Hashable, source: Hashable = None, target: Hashable = None, time: Hashable = None
) -> EdgeArrays:
    """Read a `DataFrame`. The other arguments name its columns, where their names do not tell."""
    import pandas as pd

    if not frame.columns.is_unique:
        raise engine.InvalidRequestError("two of the table's columns have the same name")
    if source is None and target is None and _is_matrix(frame):
        return _from_adjacency(frame)
    roles = _find_roles(frame, {"source": source, "target": target, "weight": weight, "time": time})
    us = frame[roles["source"]]
    vs = frame[roles["target"]]
    if us.dtype != vs.dtype and not us.dtype.kind == vs.dtype.kind == "i":
        us = us.astype(object)  # so that pandas turns no integer into a float
        vs = vs.astype(object)
    try:
        ends, vertices = pd.factorize(pd.concat([us, vs], ignore_index=True))
    except TypeError as error:
        raise engine.InvalidRequestError(f"vertices must be hashable: {error}") from None
    if len(missing := np.flatnonzero(ends < 0)):
        row = frame.index[missing[0] % len(frame)]
        raise engine.InvalidRequestError(f"row {row} lacks an end of its edge: drop such rows with `dropna`")
    return EdgeArrays(
        vertices.tolist(),
        ends[: len(frame)],
        ends[len(frame) :],
        _values(frame[roles["weight"]]) if "weight" in roles else None,
        _values(frame[roles["time"]]) if "time" in roles else None,
    )


def _is_matrix(frame: Any) -> bool:
    """Return whether the columns stand for vertices, as those of `crosstab` and `pivot` do."""
    if not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return False
    if frame.index.dtype.kind == "i":  # such labels may be the default ones, which mean nothing
        return frame.columns.name is not None or _has_same_labels(frame)
    return frame.columns.name is not None or bool(frame.columns.isin(frame.index).any())


def _has_same_labels(frame: Any) -> bool:
    return len(frame) == len(frame.columns) and set(frame.index) == set(frame.columns)


def _from_adjacency(frame: Any) -> EdgeArrays:
    if not _has_same_labels(frame):
        raise engine.InvalidRequestError(
            "an adjacency table has the same labels in its index and columns: "
            "pass `table.stack()` to add each of its cells as an edge, or `source=` and `target=` for rows"
        )
    if frame.isna().to_numpy().any():
        raise engine.InvalidRequestError("the adjacency table has missing values: use `fillna(0)`")
    matrix = frame[frame.index].to_numpy()
    if matrix.dtype.kind == "O":
        matrix = matrix.astype(np.float64)
    if frame.index.tolist() == list(range(len(frame))):  # the default labels, which rows of edges have too
        return matrices.from_array(matrix)
    return matrices.from_dense(matrix, frame.index.tolist())


def _find_roles(frame: Any, given: dict[str, Hashable]) -> dict[str, Hashable]:
    """Return the column of each role that has one. Columns are known by the same names as in a file."""
    labels = frame.columns.tolist()
    texts = list(map(str, labels))
    listing = ", ".join(map(engine.values.show, labels[:20]))
    unweighted = given["weight"] is None
    if given["weight"] == DEFAULT_WEIGHT and DEFAULT_WEIGHT not in labels:
        del given["weight"]
    roles = {role: label for role, label in given.items() if label is not None}
    for role, label in roles.items():
        if label not in labels:
            raise engine.InvalidRequestError(f"`{role}` is {label!r}, but the columns are {listing}")

    known = engine.columns.find_roles(texts)
    if not {"source", "target"} <= known.keys():
        pair = engine.columns.find_pair(texts)
        is_plain = len(labels) == 2 + len(known.keys() & {"weight", "time"}) or labels == [0, 1, 2]
        ends = [at for at in range(len(labels)) if at not in (known.get("weight"), known.get("time"))]
        if pair or (len(ends) == 3 and labels[ends[2]] == roles.get("weight")) or is_plain:
            known["source"], known["target"] = pair[:2] if pair else ends[:2]
    if labels == [0, 1, 2]:
        known["weight"] = 2
    for role, at in known.items():
        if role not in roles and labels[at] not in roles.values():
            roles[role] = labels[at]
    if not {"source", "target"} <= roles.keys():
        raise engine.InvalidRequestError(
            f"cannot tell which of the columns {listing} hold the ends: pass `source=` and `target=`"
        )

    if unweighted:
        roles.pop("weight", None)
    elif "weight" not in roles:
        for label in labels:
            if label not in roles.values() and frame[label].dtype.kind in "iuf":
                raise engine.InvalidRequestError(
                    f"the column {label!r} may hold weights: pass `weight={label!r}` or `weight=None`"
                )
    return roles


def _values(column: Any) -> NDArray[Any]:
    if column.dtype.kind == "M":
        return column.to_numpy("datetime64[us]")
    values = column.to_numpy()
    return column.to_numpy(object, na_value=np.nan) if values.dtype.kind == "O" else values
