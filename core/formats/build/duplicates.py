"""Rows that name the same edge."""

import numpy as np
from numpy.typing import NDArray

from ...model.table import EdgeTable


def _keys(us: NDArray[np.int32], vs: NDArray[np.int32]) -> NDArray[np.int64]:
    keys = us.astype(np.int64)
    keys <<= 32
    keys |= vs
    return keys


def _edge_keys(table: EdgeTable, rows: NDArray[np.bool_]) -> NDArray[np.int64]:
    return _keys(np.minimum(table.us, table.vs)[rows], np.maximum(table.us, table.vs)[rows])


def count_edges(table: EdgeTable, rows: NDArray[np.bool_]) -> int:
    keys = _edge_keys(table, rows)
    keys.sort()
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(len(keys))


def losers(table: EdgeTable, rows: NDArray[np.bool_], rule: str) -> NDArray[np.intp]:
    """Of `rows`, all but each edge's "first" or "max"."""
    keys = _edge_keys(table, rows)
    order = np.argsort(-table.weights[rows], kind="stable") if rule == "max" else np.arange(len(keys))
    order = order[np.argsort(keys[order], kind="stable")]
    keys = keys[order]
    return np.flatnonzero(rows)[order[1:][keys[1:] == keys[:-1]]]


def row_without_mirror(table: EdgeTable, rows: NDArray[np.bool_]) -> int | None:
    """One of `rows` whose opposite row of equal weight is missing, unless they all pair up."""
    forward, backward = (np.flatnonzero(rows & side) for side in (table.us < table.vs, table.us > table.vs))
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
