"""All that a graph's future replies depend on, as plain values: no flows, and no kernel's arrays."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .settings import Options
from .table import EdgeTable


@dataclass(frozen=True)
class LevelSnapshot:
    """`ids` and `representatives` have an item per name of the snapshot's table."""

    alpha: str
    ids: NDArray[np.int64]
    representatives: NDArray[np.int32]  # indexes of names
    exact: bool
    anchored: NDArray[np.int32]  # indexes of the representatives that steady clusters must keep
    # What else the level's method must remember, as arrays of any length.
    counters: dict[str, NDArray[np.int64]] = field(default_factory=dict)


@dataclass(frozen=True)
class WindowSnapshot:
    """Row `i` is `weights[i]` units of the edge `us[i]`-`vs[i]`, added at `times[i]`, oldest first."""

    now: int  # times are microseconds
    us: NDArray[np.int32]
    vs: NDArray[np.int32]
    times: NDArray[np.int64]
    weights: NDArray[np.int64]


@dataclass(frozen=True)
class Snapshot:
    version: int
    options: Options  # with the clock that the first edge chose
    table: EdgeTable
    levels: list[LevelSnapshot]
    window: WindowSnapshot | None
    next_id: int
    held: int  # edge events since steady clusters were last made exact
    events: int
    flows: int
