"""One level of the cut clustering, as Python drives it."""

from fractions import Fraction

import numpy as np

from ..errors import NotExactError
from ..graph.named import NamedGraph
from ..jit import Int32s, Int64s
from ..levels.inner_flow import Workspace
from ..levels.level import Level, LevelUpdate, ProofJob
from ..levels.partition import Partition
from ..model.snapshot import LevelSnapshot
from .alpha_schedule import falling_alphas, waste_limit
from .certificate import community_proof_job
from .coarser_bound import replace_coarser_level
from .greedy import FAR
from .settle import settle
from .start import group_vertices, lower_alpha, start_from_vertices
from .state import CutState
from .steady import keep_steady, resume_steady

_ENTRY_BYTES = 28  # of an entry in `Proofs`


class CutLevel(Level):
    """The cut clustering at one alpha. `exact` is false only while steady clusters may differ from it."""

    method = "cut"

    def __init__(self, named: NamedGraph, alpha: Fraction, partition: Partition, work: Workspace) -> None:
        super().__init__(named, partition, work)
        self.state = CutState(graph=named.graph, partition=partition, inner=self.inner, work=work)
        self.exact = True
        self._no_level = self.state.coarser
        self._bounded_by: Partition | None = None  # the level that `state.coarser_cluster` was copied from
        self.set_alpha(alpha)

    def use_workspace(self, work: Workspace) -> None:
        self.state.work = self.inner.work = work

    def follow_write(self) -> LevelUpdate:
        self.exact = True
        return settle(self.state, True)

    def settle(self) -> LevelUpdate:
        """Do the work that steady clusters or a new start have left."""
        self.exact = True
        return settle(self.state, False)

    def keep_steady(self) -> tuple[int, bool]:
        """Follow a write without changing a cluster. Return the flows, and whether the bounds are proven."""
        flows, proven, disturbed = keep_steady(self.state)
        self.exact = self.exact and not disturbed
        return flows, proven

    def detach(self) -> None:
        """Stop reading the coarser level's moves, so that it may change at the same time as this one."""
        self.state.coarser = self._no_level

    def attach(self, coarser: Level | None) -> None:
        """Follow `coarser`, which must be up to date and not yet renumbered. Call `settle` next."""
        before = self._bounded_by
        self._bounded_by = coarser.partition if coarser else None
        self.state.coarser = self._bounded_by or self._no_level
        self.state.is_bounded = coarser is not None
        if before is not self._bounded_by:
            replace_coarser_level(self.state, before is not None)

    def start_from_vertices(self) -> LevelUpdate:
        """Compute the level from scratch."""
        self.reset()
        return self._settle_anew()

    def start_from(self, model: Level) -> LevelUpdate:
        """Compute the level from the clusters of a nearby one, or from its own after `set_alpha`.

        A smaller alpha only merges clusters, so those of a finer level are never taken apart.
        """
        self._group(model.representatives())
        return self._settle_anew()

    def lower_alpha(self, alpha: Fraction) -> LevelUpdate:
        """Move to an alpha that is no greater, and whose scale is a multiple of the present one.

        The clusters still hold together, so only their proofs are new. No coarser level may be attached.
        """
        before = self.inner.alpha, self.inner.scale
        self.set_alpha(alpha)
        lower_alpha(self.state, *before)
        return self._settle_anew()

    def reset(self) -> None:
        """Make every vertex a cluster. Nothing is proven yet."""
        self.detach()
        self._bounded_by = None
        self.state.is_bounded = False
        start_from_vertices(self.state)

    def _group(self, representatives: Int32s) -> None:
        self.reset()
        group_vertices(self.state, representatives)

    def _settle_anew(self) -> LevelUpdate:
        """Settle directly. If that wastes too much, pass through greater alphas; see alpha_schedule.py."""
        state = self.state
        greatest, *smaller = falling_alphas(state)
        state.limits_waste = bool(smaller)
        state.waste_left = waste_limit(state)
        flows, moved = self._settle_with_distances()
        state.limits_waste = False
        if state.waste_left <= 0:
            self.inner.alpha = greatest
            self.reset()
            flows += self._settle_with_distances()[0]
            for alpha in smaller:
                self.inner.alpha = alpha
                self._group(self.representatives())
                flows += self._settle_with_distances()[0]
        return flows, moved

    def _settle_with_distances(self) -> LevelUpdate:
        """Settle where all proofs are new; see greedy.py."""
        self.state.helper_distance = np.full(len(self.partition.cluster), FAR, np.uint8)
        update = self.settle()
        self.state.helper_distance = np.empty(0, np.uint8)
        return update

    def proof_bytes(self) -> int:
        return _ENTRY_BYTES * self.state.proofs.used

    def proof_job(self, frozen: NamedGraph) -> ProofJob:
        if not self.exact:
            raise NotExactError(
                f"the steady clusters at alpha {self.name} may differ from the exact ones: "
                "send the op `settle`, or ask for the certificate of a single cluster"
            )
        return community_proof_job(self, frozen)

    def save(self, vertices: Int64s, index: Int32s) -> LevelSnapshot:
        anchored = index[self.partition.representative[self.state.anchored.members.array()]]
        representatives = index[self.representatives()[vertices]]
        return LevelSnapshot(self.name, self.ids_at(vertices), representatives, self.exact, anchored)

    def restore(self, saved: LevelSnapshot) -> None:
        self._group(self.checked_representatives(saved))
        self.restore_ids(saved)
        if saved.exact or not resume_steady(self.state):
            self.settle()
            return
        self.exact = False
        anchored = self.state.anchored
        anchored.members.items = saved.anchored.astype(np.int64)
        anchored.members.size = len(saved.anchored)
        anchored.index[saved.anchored] = np.arange(len(saved.anchored))
