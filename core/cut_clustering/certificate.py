"""The flows of a cut level's certificate.

A level's proofs live in the graph of contracted clusters. Its certificate holds flows in the graph
itself, which a shorter program can check. So they are found when it is asked for: one flow per cluster.
"""

from itertools import pairwise

import numpy as np

from ..flow.community import spread
from ..flow.network import Network, flow_along, graph_arc_of
from ..graph.graph import Graph
from ..graph.named import NamedGraph
from ..jit import Int32s, Int64s, Struct, entry
from ..jit.lists import List, push
from ..levels.level import Level, ProofJob
from ..levels.proof_rows import ClusterFlows, ProofRows
from ..model.progress import STEPS_PER_REPORT, Progress
from ..model.replies import ClusterProof


class _CertificateFlows(Struct):
    """Clusters come by falling value, and single vertices last among equals."""

    graph: Graph
    network: Network
    alpha: int
    scale: int
    sources: Int32s  # per cluster: its representative
    sizes: Int64s
    values: Int64s
    is_helper: Int32s  # per vertex
    helper_count: int  # the first so many clusters are helpers by now
    steps: int

    # The flows found so far, one after the other, with the index at which each one ends.
    arcs: List
    amounts: List
    arc_ends: List
    helpers: List
    helper_ends: List


@entry
def _find_more_flows(flows: _CertificateFlows) -> None:
    """Find the flows of the next clusters, until it is time to report progress."""
    network = flows.network
    last_step = flows.steps + STEPS_PER_REPORT
    while flows.arc_ends.size < len(flows.sources) and flows.steps < last_step:
        i = flows.arc_ends.size
        value = flows.values[i]
        while flows.helper_count < i and (flows.sizes[i] == 1 or flows.values[flows.helper_count] > value):
            flows.is_helper[flows.sources[flows.helper_count]] = 1
            flows.helper_count += 1
        amount = value - flows.alpha
        spread(
            network, flows.graph, flows.alpha, flows.scale, flows.is_helper, False, flows.sources[i], amount
        )
        flows.steps += network.link_count + 1
        for link in range(network.link_count):
            flow = flow_along(network, 2 * link)
            if flow != 0:
                push(flows.arcs, graph_arc_of(network, 2 * link + (flow < 0)))
                push(flows.amounts, abs(flow))
        for node in range(1, network.node_count):
            if network.excess[node] + network.room[node] > flows.alpha:
                push(flows.helpers, network.key[node])
        push(flows.arc_ends, flows.arcs.size)
        push(flows.helper_ends, flows.helpers.size)


def community_proof_job(level: Level, frozen: NamedGraph) -> ProofJob:
    """Copy an exact level. The job finds, for each cluster, the flow that shows it to be a community."""
    partition = level.partition
    clusters = level.clusters()
    sizes = partition.size[clusters].astype(np.int64)
    values = partition.cut[clusters] * level.inner.scale + sizes * level.inner.alpha
    shuffled = np.empty_like(clusters)  # so that equals find a helper nearby
    shuffled[np.argsort(partition.id[clusters])] = np.random.default_rng(0).permutation(len(clusters))
    order = np.lexsort((shuffled, sizes == 1, -values))
    rows = ProofRows(level, frozen, clusters[order])
    flows = _CertificateFlows(
        graph=rows.named.graph,
        alpha=level.inner.alpha,
        scale=level.inner.scale,
        sources=rows.representatives,
        sizes=sizes[order],
        values=values[order],
        is_helper=np.zeros(len(partition.cluster), np.int32),
    )

    def job(progress: Progress) -> list[ClusterProof]:
        while flows.arc_ends.size < len(order):
            _find_more_flows(flows)
            progress(flows.steps)
        found = ClusterFlows(flows.arcs.array(), flows.amounts.array(), [0, *flows.arc_ends.array().tolist()])
        helpers = rows.named.names_of(flows.helpers.array())
        ends = [0, *flows.helper_ends.array().tolist()]
        return rows.proofs(found, progress, [helpers[start:end] for start, end in pairwise(ends)])

    return job
