"""What the rest of the engine knows of a level and of a clustering method."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np

from ..errors import InvalidRequestError
from ..graph.named import Integers, NamedGraph
from ..jit import Int32s, Int64s
from ..model.progress import Progress
from ..model.replies import ClusterProof
from ..model.settings import MethodName
from ..model.snapshot import LevelSnapshot
from ..model.values import exact_text, whole_alpha
from ..writes.batch import Batch
from .inner_flow import InnerFlow, Workspace
from .modularity_sums import sum_clusters
from .partition import UNMOVED, Partition, list_members

LevelUpdate: TypeAlias = tuple[int, bool]
"""The number of flows that an update of a level took, and whether it may have moved a vertex."""

ProofJob: TypeAlias = Callable[[Progress], list[ClusterProof]]
"""Makes the clusters of a certificate from a copy, so any thread may call it while writes go on."""


def modularity_of(total_weight: int, cuts: int, squares: int, resolution: Fraction = Fraction(1)) -> Fraction:
    """Modularity, from the sums of the clusters' cut weights and squared volumes. Without edges it is 0."""
    twice = 2 * total_weight
    if twice == 0:
        return Fraction(0)
    inside = (twice - cuts) * twice * resolution.denominator
    return Fraction(inside - resolution.numerator * squares, twice**2 * resolution.denominator)


class Level(ABC):
    """The clusters of a graph at one alpha, each with the inner flow that proves it.

    A method's level follows the graph's journal, and records in `partition` which vertices have moved.
    It is empty until its `Method` has started or restored it.
    """

    method: ClassVar[MethodName]

    def __init__(self, named: NamedGraph, partition: Partition, work: Workspace) -> None:
        self.named = named
        self.partition = partition
        self.inner = InnerFlow(graph=named.graph, partition=partition, work=work)
        self.exact = False  # whether these are the clusters of the exact cut clustering
        self.version = 0  # of the last write that changed how it is listed without changing an edge

    @abstractmethod
    def follow_write(self) -> LevelUpdate:
        """Take in the graph's journal. The next coarser level has done so, and has not been renumbered."""

    @abstractmethod
    def proof_job(self, frozen: NamedGraph) -> ProofJob:
        """Copy what the level's certificate needs beside `frozen`, a copy of the graph as it is now."""

    @abstractmethod
    def save(self, vertices: Int64s, index: Int32s) -> LevelSnapshot:
        """The level, for a snapshot that lists `vertices`. `index` has each vertex's place in that list."""

    def proof_bytes(self) -> int:
        """The memory of those proofs whose size does not follow from the graph's."""
        return 0

    def set_alpha(self, alpha: Fraction) -> None:
        """Give the level an alpha. Its flows are then out of date."""
        self.alpha = alpha
        self.name = exact_text(alpha)
        self.inner.alpha, self.inner.scale = whole_alpha(alpha, self.named.unit)

    def checked_representatives(self, saved: LevelSnapshot) -> Int32s:
        """A saved level's representative per vertex. Kernels check no index, so raise if one is wrong."""
        count = self.named.graph.vertex_count
        sources = np.require(saved.representatives, np.int32, ["C", "W"])
        in_range = len(sources) == len(saved.ids) == count and ((sources >= 0) & (sources < count)).all()
        if not in_range or (sources[sources] != sources).any() or not np.isin(saved.anchored, sources).all():
            raise self.damaged()
        return sources

    def damaged(self) -> InvalidRequestError:
        return InvalidRequestError(f"the snapshot's clusters at alpha {self.name} are damaged")

    def restore_ids(self, saved: LevelSnapshot) -> None:
        """Give the saved ids to the saved clusters, which have just been formed, as if nothing had moved."""
        partition = self.partition
        partition.id[partition.cluster[: len(saved.ids)]] = saved.ids
        partition.origin[:] = UNMOVED
        partition.moved.size = 0

    def representatives(self) -> Int32s:
        """Per vertex number, the representative of its cluster."""
        return self.partition.representative[self.partition.cluster]

    def clusters(self) -> Int64s:
        """The clusters' numbers, which index the partition's arrays."""
        return np.flatnonzero(self.partition.size > 0)  # quicker on booleans

    def members(self, cluster: int) -> Int64s:
        return list_members(self.partition, cluster)

    def ids_at(self, vertices: Integers) -> Int64s:
        """The id of each vertex's cluster."""
        return self.partition.id[self.partition.cluster[vertices]]

    def flow_from(self, vertices: Integers) -> tuple[Int32s, Int64s]:
        """The arcs on which the inner flow leaves these vertices, vertex by vertex, and their amounts."""
        head = self.named.graph.head
        cluster = self.partition.cluster
        arcs = self.named.arcs_from(vertices)
        amounts = np.where(arcs & 1, -1, 1) * self.inner.flow[arcs >> 1]
        used = (amounts > 0) & (cluster[head[arcs]] == cluster[head[arcs ^ 1]])
        return arcs[used], amounts[used]

    def modularity(self, resolution: float = 1.0) -> float:
        twice_total = 2 * self.named.graph.total_weight
        if twice_total == 0:
            return 0.0
        cuts, squares = sum_clusters(self.partition, twice_total)
        return 1 - cuts / twice_total - resolution * squares

    def exact_modularity(self, resolution: float = 1.0) -> Fraction:
        clusters = self.clusters()
        volumes, counts = np.unique(self.partition.volume[clusters], return_counts=True)
        squares = sum(v * v * count for v, count in zip(volumes.tolist(), counts.tolist(), strict=True))
        cuts = int(self.partition.cut[clusters].sum())
        return modularity_of(self.named.graph.total_weight, cuts, squares, Fraction(resolution))


OwnLevel = TypeVar("OwnLevel", bound=Level)


class LevelWork(NamedTuple, Generic[OwnLevel]):
    """What one write asks of a graph's levels. The graph's journal holds its edges and vertices."""

    batch: Batch
    edits: int  # the number of edges and vertices in the journal
    levels: list[OwnLevel]  # as they are after the write, coarsest first
    added: Sequence[OwnLevel] = ()  # those that are still empty
    with_new_alpha: Sequence[OwnLevel] = ()
    rearranged: bool = False  # whether the write changed the list of levels
    from_scratch: bool = False  # whether no cluster and no flow may be reused


class Method(ABC, Generic[OwnLevel]):
    """A way to cluster. It makes a graph's levels, and keeps them nested through every write."""

    name: ClassVar[MethodName]
    plain_edits: ClassVar[int]  # up to so many edits, `follow_write` would only have each level follow them
    resolution = 1.0  # of the modularity by which its levels are compared
    steady_events = 0  # edge events for which it has put off the work of making its clusters exact

    def __init__(self, named: NamedGraph, work: Workspace) -> None:
        self.named = named
        self.work = work

    @abstractmethod
    def new_level(self, alpha: Fraction, partition: Partition) -> OwnLevel:
        """An empty level. Its clusters will inherit their ids from those that `partition` holds."""

    @abstractmethod
    def follow_write(self, work: LevelWork[OwnLevel]) -> int:
        """Bring all levels up to date, and return the number of flows that this took."""

    @abstractmethod
    def restore(self, levels: Sequence[OwnLevel], saved: Sequence[LevelSnapshot]) -> None:
        """Give empty levels their saved clusters and ids. Vertices are numbered as the snapshot's names."""
