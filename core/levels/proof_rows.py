"""The clusters of a level's certificate: copied as arrays at once, and turned into text later."""

from typing import NamedTuple, cast

import numpy as np

from ..graph.named import Integers, NamedGraph, chunks, exact_texts
from ..model.progress import Progress
from ..model.replies import CertifiedEdge, ClusterProof
from .level import Level


class ClusterFlows(NamedTuple):
    """One flow per cluster, one after the other. Flow `i` is at `ends[i] : ends[i + 1]`."""

    arcs: Integers
    amounts: Integers
    ends: list[int]


def flow_rows(named: NamedGraph, arcs: Integers, amounts: Integers, scale: int) -> list[CertifiedEdge]:
    """(from, to, amount) per arc. The amounts are in units times `scale`."""
    return named.arc_rows(arcs, exact_texts(amounts, named.unit * scale))


class ProofRows:
    """A copy of a level's `clusters`, in that order. `frozen` is a copy of its graph."""

    def __init__(self, level: Level, frozen: NamedGraph, clusters: Integers) -> None:
        partition = level.partition
        self.named = frozen
        self.representatives = partition.representative[clusters]
        self._scale = level.inner.scale
        self._ids = partition.id[clusters]
        self._cuts = partition.cut[clusters]
        self._member_ends = np.cumsum(partition.size[clusters])
        places = np.zeros(len(partition.cluster), np.int32)
        places[clusters] = np.arange(len(clusters))
        self.place_of = places[partition.cluster]  # per vertex: the place of its cluster in `clusters`

    def proofs(
        self, flows: ClusterFlows, progress: Progress, helpers: list[list[str]] | None = None
    ) -> list[ClusterProof]:
        """The clusters as a certificate lists them, each with its members by name and its flow."""
        named = self.named
        rows: list[CertifiedEdge] = []
        for chunk in chunks(len(flows.arcs)):
            rows += flow_rows(named, flows.arcs[chunk], flows.amounts[chunk], self._scale)
            progress(len(rows))
        vertices = named.by_name(named.vertices())
        members = named.names_of(vertices[np.argsort(self.place_of[vertices], kind="stable")])
        member_ends = [0, *self._member_ends.tolist()]
        columns = zip(
            self._ids.tolist(),
            named.names_of(self.representatives),
            exact_texts(self._cuts, named.unit),
            strict=True,
        )
        proofs: list[ClusterProof] = []
        for i, (cluster_id, representative, cut_weight) in enumerate(columns):
            proof = {
                "id": cluster_id,
                "representative": representative,
                "members": members[member_ends[i] : member_ends[i + 1]],
                "cut_weight": cut_weight,
            }
            if helpers is not None:
                proof["helpers"] = helpers[i]
            proof["flow"] = rows[flows.ends[i] : flows.ends[i + 1]]
            proofs.append(cast(ClusterProof, proof))
        return proofs
