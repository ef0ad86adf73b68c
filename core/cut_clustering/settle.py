"""The main loop of a level: merge and split until every cluster holds together and stands apart."""

from ..jit import entry
from .coarser_bound import follow_coarser_level
from .inner import repair_inner_flow
from .journal import drop_removed_vertices, read_journal
from .outer import settle_proofs
from .state import CutState


@entry
def settle(level: CutState, from_journal: bool) -> tuple[int, bool]:
    """Make the level exact, after the graph's latest write or after a new start.

    Merging comes first: a cluster that is about to absorb a neighbour need not fill the edge to it.
    After one round all clusters hold together, so the second merges for good and splits nothing.
    Return the number of flows, and whether a vertex may have moved. If `waste_left` runs out, the level is
    left unfinished and must start anew.
    """
    inner = level.inner
    stale = inner.stale.members
    inner.flows = 0
    level.anchored.members.size = 0
    if from_journal:
        read_journal(level)
    follow_coarser_level(level)
    while stale.size + inner.pending.size + level.tracker.changed.size + level.tracker.queue.size:
        if stale.size == 0 and not settle_proofs(level):
            return inner.flows, True
        repair_inner_flow(level)
    drop_removed_vertices(level)
    return inner.flows, level.partition.moved.size > 0
