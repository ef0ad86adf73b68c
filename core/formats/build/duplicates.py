"""Rows that name the same edge."""

import numpy as np
from numpy.typing import NDArray

from ...model.table import EdgeTable


def _keys(us: NDArray[np.int32], vs: NDArray[np.int32]) -> NDArray[np.int64]:
    """One integer for each ordered pair."""
    keys = us.astype(np.int64)
    keys <<= 32
    keys |= vs
    return keys


def _edge_keys(table: EdgeTable, rows: NDArray[np.bool_]) -> NDArray[np.int64]:
    """One integer for each of `rows`, which is the same for opposite rows."""
    return _keys(np.minimum(table.us, table.vs)[rows], np.maximum(table.us, table.vs)[rows])


def count_edges(table: EdgeTable, rows: NDArray[np.bool_]) -> int:
    """How many different edges `rows` name."""
    keys = _edge_keys(table, rows)
    keys.sort()
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(len(keys))


def superseded_rows(table: EdgeTable, rows: NDArray[np.bool_], rule: str) -> NDArray[np.intp]:
    """The indices of `rows`, without the one that each edge keeps under the rule "first" or "max"."""
    keys = _edge_keys(table, rows)
    order = np.argsort(-table.weights[rows], kind="stable") if rule == "max" else np.arange(len(keys))
    order = order[np.argsort(keys[order], kind="stable")]
    keys = keys[order]
    return np.flatnonzero(rows)[order[1:][keys[1:] == keys[:-1]]]


def row_without_mirror(table: EdgeTable, rows: NDArray[np.bool_]) -> int | None:
    """One of `rows` that has no opposite row of equal weight, or None if they all pair up."""
    forward = np.flatnonzero(rows & (table.us < table.vs))
    backward = np.flatnonzero(rows & (table.us > table.vs))
    sides = []
    for side, us, vs in ((forward, table.us, table.vs), (backward, table.vs, table.us)):
        side = side[np.argsort(table.weights[side], kind="stable")]
        keys = _keys(us[side], vs[side])
        order = np.argsort(keys, kind="stable")
        sides.append((side[order], keys[order]))
    (forward, forward_keys), (backward, backward_keys) = sides
    pairs = min(len(forward), len(backward))
    differ = forward_keys[:pairs] != backward_keys[:pairs]
    differ |= table.weights[forward[:pairs]] != table.weights[backward[:pairs]]
    if differ.any():
        at = np.argmax(differ)
        return int(forward[at] if forward_keys[at] <= backward_keys[at] else backward[at])
    rest = np.concatenate([forward[pairs:], backward[pairs:]])
    return int(rest[0]) if len(rest) else None
