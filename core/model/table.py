"""Many edges at once, as arrays: what a file reader hands to `LiveGraph.add_table`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class EdgeTable:
    """Row `i` adds `weights[i] / 10**precision` to the edge between `names[us[i]]` and `names[vs[i]]`.

    Every name becomes a vertex, with or without an edge. Rows may repeat, be loops or weigh 0.
    """

    names: list[str]  # distinct
    us: NDArray[np.int32]
    vs: NDArray[np.int32]
    weights: NDArray[np.int64]
    precision: int
    rounded: int = 0  # how many weights were rounded to fit `precision`
