"""When to tell a user that the other method would serve better."""

# Below this modularity, a clustering says little about a graph's groups.
POOR_MODULARITY = 0.3
# Nor does one in which most vertices are alone, or nearly so.
_POOR_CLUSTERS_PER_VERTEX = 0.4
# In a smaller graph, these figures mean nothing.
_LEAST_VERTICES = 10


def poor_cut_advice(modularity: float, cluster_count: int, vertex_count: int, way_out: str) -> str | None:
    """A hint for a user whose best cut level has these figures, or None if that level is good.

    `way_out` says how this user would choose the other method, such as "--method modularity".
    """
    if vertex_count < _LEAST_VERTICES:
        return None
    if modularity >= POOR_MODULARITY and cluster_count <= _POOR_CLUSTERS_PER_VERTEX * vertex_count:
        return None
    clusters = f"{cluster_count:,} cluster{'' if cluster_count == 1 else 's'}"
    return (
        f"Exact cut clustering finds few groups in this graph: {clusters} for {vertex_count:,} vertices, "
        f"modularity {modularity:.2f}. Try {way_out}, which suits most graphs better."
    )
