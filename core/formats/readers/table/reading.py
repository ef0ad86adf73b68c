"""One way to read a table, and how well it fits.

A reading's fit is the share of the sampled cells that it explains. Where a table lacks the shape that
would confirm a reading, that reading's fit is capped at one of the levels below.
"""

from collections.abc import Callable
from typing import NamedTuple

from ...build.builder import GraphBuilder

MARGIN = 0.15
"""The lead by which a reading wins clearly."""

CERTAIN = 2.0
"""The table says what it is, so this fit wins over any share of cells."""

CONVINCING = 0.9
"""The least fit with which a table is read as anything but an edge list."""

LIKELY = 0.88
"""Does not convince, but is close even to an edge list that explains every cell."""

PLAUSIBLE = 0.8
"""Close to an edge list only if that leaves some cells unexplained."""

POSSIBLE = 0.5
"""The least fit that is worth telling the user."""


class TableReading(NamedTuple):
    """`name` and `option` are for messages: "an edge list", and the option that asks for it."""

    name: str
    option: str
    fit: float
    read: Callable[[GraphBuilder], None]
