"""One level of the modularity method, as Python drives it."""

from fractions import Fraction

import numpy as np

from ..graph.named import NamedGraph
from ..jit import Int32s, Int64s
from ..levels.inner_flow import Workspace
from ..levels.level import Level, LevelUpdate, ProofJob
from ..levels.partition import Partition
from ..levels.proof_rows import ClusterFlows, ProofRows
from ..model.snapshot import LevelSnapshot
from .start import leiden_labels, start_from_labels, start_from_snapshot
from .state import ModularityState, Scratch
from .update import follow_write


class ModularityLevel(Level):
    """Clusters of high modularity, in each of which the representative can send every member alpha."""

    method = "modularity"

    def __init__(
        self,
        named: NamedGraph,
        alpha: Fraction,
        partition: Partition,
        work: Workspace,
        scratch: Scratch,
        resolution: float,
    ) -> None:
        super().__init__(named, partition, work)
        self.inner.alpha_only = True
        self.state = ModularityState(
            graph=named.graph,
            partition=partition,
            inner=self.inner,
            scratch=scratch,
            resolution=resolution,
            uses_margins=True,
        )
        self._no_level = self.state.coarser
        self.set_alpha(alpha)

    def attach(self, coarser: Level | None) -> bool:
        """From now on, stay within the clusters of `coarser`. Return whether that is a change."""
        before = self.state.coarser
        self.state.coarser = coarser.partition if coarser else self._no_level
        return self.state.coarser is not before

    def follow_write(self, has_new_coarser: bool = False) -> LevelUpdate:
        return follow_write(self.state, has_new_coarser)

    def leiden_labels(self) -> Int32s:
        """The communities of Leiden's algorithm on the whole graph. They are the same at every alpha."""
        return leiden_labels(self.state)

    def start_from_labels(self, labels: Int32s) -> int:
        """Start from `leiden_labels`. Return the number of flows."""
        return start_from_labels(self.state, labels, False)

    def start_from(self, model: Level, may_be_too_fine: bool) -> int:
        """Start from another level's clusters, or from its own after `set_alpha`. Return the flows."""
        return start_from_labels(self.state, model.partition.cluster.copy(), may_be_too_fine)

    def proof_job(self, frozen: NamedGraph) -> ProofJob:
        """The proofs are the inner flows as they stand. Clusters are listed by id."""
        clusters = self.clusters()
        rows = ProofRows(self, frozen, clusters[np.argsort(self.partition.id[clusters])])
        flow = self.inner.flow.copy()
        return lambda progress: rows.proofs(_flows_by_cluster(rows, flow), progress)

    def save(self, vertices: Int64s, index: Int32s) -> LevelSnapshot:
        state = self.state
        representatives = self.representatives()[vertices]
        cluster_change = state.cluster_change[self.partition.cluster[vertices]]
        counters = {
            "vertex_change": state.vertex_change[vertices],
            "cluster_change": np.where(representatives == vertices, cluster_change, 0),
            "graph": np.array([state.edits, state.regrouped_weight], np.int64),
        }
        return LevelSnapshot(
            self.name, self.ids_at(vertices), index[representatives], False, index[:0], counters
        )

    def restore(self, saved: LevelSnapshot) -> None:
        """Raises `InvalidRequestError` unless the saved clusters are proven."""
        state = self.state
        representatives = self.checked_representatives(saved)
        count = len(representatives)
        lengths = {name: len(values) for name, values in saved.counters.items()}
        if lengths != {"vertex_change": count, "cluster_change": count, "graph": 2}:
            raise self.damaged()
        if not start_from_snapshot(state, representatives):
            raise self.damaged()
        self.restore_ids(saved)
        state.vertex_change[:count] = saved.counters["vertex_change"]
        state.cluster_change[:count] = saved.counters["cluster_change"]
        state.edits, state.regrouped_weight = saved.counters["graph"].tolist()


def _flows_by_cluster(rows: ProofRows, flow: Int64s) -> ClusterFlows:
    """Sort a copy of the inner flow by cluster."""
    head = rows.named.graph.head
    edges = rows.named.edges()
    edges = edges[flow[edges] != 0]
    edges = edges[rows.place_of[head[2 * edges]] == rows.place_of[head[2 * edges + 1]]]
    places = rows.place_of[head[2 * edges]]
    edges = edges[np.argsort(places, kind="stable")]
    ends = np.bincount(places, minlength=len(rows.representatives)).cumsum()
    return ClusterFlows(2 * edges + (flow[edges] < 0), np.abs(flow[edges]), [0, *ends.tolist()])
