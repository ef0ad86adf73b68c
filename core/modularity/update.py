"""How a level follows a write: first make every cluster pass its proof again, then raise modularity."""

from ..graph.adjacency import attach_arc, detach_arc
from ..jit import entry, kernel
from ..jit.index_set import include
from ..jit.lists import INFINITY, NONE
from ..levels.inner_flow import follow_inner_edge, reset_balance
from ..levels.partition import free_cluster, list_members, relabel, representative_of, take_cluster_number
from .improve import merge_fragments, move_changed_vertices
from .moves import NEW_CLUSTER, forget_moves, keep_moves, move_vertex, note_change, start_cluster
from .proof import elect_representatives
from .regroup import mark_all_changed, regroup_changed_clusters
from .split import prove_clusters, split_off_leaving
from .state import ModularityState, fit_state, may_share_cluster

# One edge counts as a change of at most so many members' mean degree, however heavy it is.
_MOST_MEMBERS_PER_EDGE = 4
# The total weight sets the size of the best clusters. All are regrouped once it has changed by this factor,
# but only after so many edits per edge that the cost is spread thin.
_WEIGHT_FACTOR = 1.25
_EDITS_PER_EDGE = 1 / 32
# A write of more edges may bring whole new groups, which take several rounds to form.
_MANY_EDGES = 16
MANY_ROUNDS = 3


@kernel
def add_lone_vertex(state: ModularityState, vertex: int) -> None:
    """Make a cluster of a new vertex. Its edges are not counted yet."""
    start_cluster(state, vertex, take_cluster_number(state.partition))
    reset_balance(state.inner, vertex, 0)
    state.inner_degree[vertex] = state.vertex_change[vertex] = 0


@kernel
def _follow_edge(state: ModularityState, edge: int, old_weight: int) -> None:
    """Take an edge's new weight into the sums, the boundaries and the inner flow."""
    graph = state.graph
    partition = state.partition
    change = graph.weight[edge] - old_weight
    is_inner = partition.cluster[graph.head[2 * edge]] == partition.cluster[graph.head[2 * edge + 1]]
    if is_inner:
        follow_inner_edge(state.inner, edge, old_weight)
    for arc in range(2 * edge, 2 * edge + 2):
        tail = graph.head[arc ^ 1]
        cluster = partition.cluster[tail]
        partition.volume[cluster] += change
        if is_inner:
            state.inner_degree[tail] += change
            continue
        partition.cut[cluster] += change
        if old_weight == 0:
            attach_arc(partition.boundary, cluster, arc)
        elif graph.weight[edge] == 0:
            detach_arc(partition.boundary, cluster, arc)


@kernel
def _count_edge(state: ModularityState, edge: int, old_weight: int) -> None:
    """Count an edge's change at its ends and their clusters."""
    graph = state.graph
    partition = state.partition
    change = graph.weight[edge] - old_weight
    is_inner = partition.cluster[graph.head[2 * edge]] == partition.cluster[graph.head[2 * edge + 1]]
    for arc in range(2 * edge, 2 * edge + 2):
        vertex = graph.head[arc]
        cluster = partition.cluster[vertex]
        mean_degree = partition.volume[cluster] // partition.size[cluster] + 1
        weight = min(abs(change) // _MOST_MEMBERS_PER_EDGE + 1, mean_degree) * _MOST_MEMBERS_PER_EDGE
        is_adverse = (change < 0) == is_inner or partition.size[cluster] == 1
        note_change(state, vertex, min(weight, abs(change)), is_adverse)
        if change < 0 and is_inner and state.inner_degree[vertex] == 0:
            include(state.scratch.leaving, vertex)


@kernel
def _read_journal(state: ModularityState) -> None:
    """Take in the latest write. A member that has lost its last edge inside its cluster leaves at once."""
    graph = state.graph
    partition = state.partition
    leaving = state.scratch.leaving.members
    for i in range(graph.born.size):
        add_lone_vertex(state, graph.born.items[i])
    leaving.size = 0
    for i in range(graph.changed.size):
        if graph.weight[graph.changed.items[i]] != graph.old_weights.items[i]:
            _follow_edge(state, graph.changed.items[i], graph.old_weights.items[i])
            state.edits += 1
    for i in range(graph.changed.size):
        if graph.weight[graph.changed.items[i]] != graph.old_weights.items[i]:
            _count_edge(state, graph.changed.items[i], graph.old_weights.items[i])
    for i in range(leaving.size):
        vertex = leaving.items[i]
        if partition.size[partition.cluster[vertex]] > 1:
            move_vertex(state, vertex, NEW_CLUSTER)
        state.cluster_change[partition.cluster[vertex]] = 0
    elect_representatives(state)
    forget_moves(state)


@kernel
def _check_nesting(state: ModularityState, vertex: int) -> None:
    """A member must leave if the coarser level has parted it from its representative."""
    if not may_share_cluster(state, vertex, representative_of(state.partition, vertex)):
        include(state.scratch.leaving, vertex)


@kernel
def follow_coarser_level(state: ModularityState, check_all: bool) -> None:
    """Split the clusters that no longer lie within one coarser cluster.

    Unless `check_all`, they all did before the coarser level made the moves that it has on record.
    """
    partition = state.partition
    moved = state.coarser.moved
    state.scratch.leaving.members.size = state.scratch.overloaded.members.size = 0
    if check_all:
        for vertex in range(state.graph.vertex_slots):
            if state.graph.alive[vertex]:
                _check_nesting(state, vertex)
    for i in range(0 if check_all else moved.size):
        vertex = moved.items[i]
        if vertex != representative_of(partition, vertex):
            _check_nesting(state, vertex)
        elif state.coarser.origin[vertex] != state.coarser.cluster[vertex]:
            for member in list_members(partition, partition.cluster[vertex]):
                _check_nesting(state, member)
    split_off_leaving(state)


@kernel
def prove_and_improve(state: ModularityState, rounds: int) -> None:
    """Split what fails its proof. Then merge the fragments, move vertices, and regroup, where that is due.

    Regrouping may make other clusters due. They are taken in the next of the `rounds`.
    """
    prove_clusters(state, INFINITY)
    keep_moves(state, True)
    for done in range(rounds + 1):
        merge_fragments(state)
        move_changed_vertices(state)
        if done < rounds:
            regroup_changed_clusters(state)
    state.scratch.clusters.members.size = 0


@kernel
def _weight_has_drifted(state: ModularityState) -> bool:
    graph = state.graph
    if float(state.edits) < _EDITS_PER_EDGE * float(graph.edge_count + graph.vertex_count // 8):
        return False
    now, then = float(graph.total_weight), float(state.regrouped_weight)
    return max(now, then) > _WEIGHT_FACTOR * min(now, then)


@entry
def follow_write(state: ModularityState, has_new_coarser: bool) -> tuple[int, bool]:
    """Follow the graph's journal. Return the number of flows, and whether a vertex may have moved."""
    graph = state.graph
    partition = state.partition
    state.inner.flows = 0
    fit_state(state)
    _read_journal(state)
    follow_coarser_level(state, has_new_coarser)
    if _weight_has_drifted(state):
        mark_all_changed(state)
    prove_and_improve(state, MANY_ROUNDS if graph.changed.size > _MANY_EDGES else 1)
    for i in range(graph.died.size):  # each is alone by now
        free_cluster(partition, partition.cluster[graph.died.items[i]])
        relabel(partition, graph.died.items[i], NONE)
    return state.inner.flows, partition.moved.size > 0
