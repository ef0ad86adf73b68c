"""Checks a served graph's answers against its certificates, without trusting the server."""

from collections.abc import Iterator
from fractions import Fraction

from core.model.values import exact_text
from core.verify import CertificateError, check_level, check_min_cut, check_nesting
from core.verify.cluster import check_cluster_in
from core.verify.fields import about
from core.verify.graph import CheckedGraph
from livecut.client import Client, ProblemError, Reply
from livecut.wording import counted


def fetch_evidence(client: Client) -> Reply:
    """Return the graph, its answers and their certificates at one version, as `/certificates` gives them.

    They come from the routes that clients read, unless writes get between those requests, or steady
    clusters need a certificate each.
    """
    try:
        return _fetch_route_by_route(client)
    except ProblemError as error:
        if error.code not in ("version_conflict", "graph_replaced", "not_exact"):
            raise
    return client.read("/certificates")


def check_evidence(evidence: Reply) -> Iterator[str]:
    """Yield a line per proven claim. Raises `CertificateError` at the first that does not hold."""
    vertices = evidence["vertices"]
    edges = evidence["edges"]
    levels = zip(evidence["clusterings"], evidence["certificates"], strict=True)
    coarser = None
    for clustering, certificate in sorted(levels, key=lambda level: Fraction(level[0]["alpha"])):
        with about(f"alpha {clustering['alpha']}"):
            method = clustering.get("method", "cut")
            if method == "cut" and clustering["exact"] is False:
                clusters = _check_bounds(evidence, clustering)
                claim = "steady: both bounds proven, not exactness"
            else:
                clusters = check_level(vertices, edges, certificate)
                claim = "proven" if method == "cut" else "modularity method: the inner bound is proven"
                _check_clustering(clustering, certificate, clusters)
            if coarser is not None:
                check_nesting(coarser, clusters)
        nested = "" if coarser is None else ", nested in the level above"
        yield f"alpha {clustering['alpha']}: {counted(len(clusters), 'cluster')}, {claim}{nested}"
        coarser = clusters
    with about("minimum cut"):
        value = _check_cut(evidence)
    yield "minimum cut: none below two vertices" if value is None else f"minimum cut: {value}, proven"


def _fetch_route_by_route(client: Client) -> Reply:
    description = client.read()
    version = description["version"]

    def read_levels(route: str) -> list[Reply]:
        replies = [client.read(route, alpha=alpha, if_version=version) for alpha in description["alphas"]]
        if [reply["alpha"] for reply in replies] != description["alphas"]:
            raise CertificateError(f"{route} answers about another level than the one asked for")
        return replies

    return {
        "version": version,
        "clusterings": read_levels("/clustering"),
        "certificates": read_levels("/certificate"),
        "min_cut": client.read("/min-cut", if_version=version),
        "min_cut_certificate": (
            cut := client.read("/min-cut/certificate", include="graph", if_version=version)
        ),
        "vertices": cut["vertices"],
        "edges": cut["edges"],
    }


def _check_clustering(clustering: Reply, certificate: Reply, clusters: dict[int, set[str]]) -> None:
    method = certificate.get("method", "cut")
    if (clustering.get("method", "cut"), clustering["exact"]) != (method, method == "cut"):
        raise CertificateError(
            f"/clustering claims more or other than a certificate of the {method} method proves"
        )
    proven = {vertex: cluster for cluster, members in clusters.items() for vertex in members}
    claimed = (clustering["alpha"], clustering["cluster_count"], clustering["assignment"])
    if claimed != (certificate["alpha"], len(clusters), proven):
        raise CertificateError("/clustering differs from the certified clusters")


def _check_bounds(evidence: Reply, clustering: Reply) -> dict[int, set[str]]:
    """Return the clusters of a steady level. A lone vertex has only the outer bound, and no certificate."""
    alpha = Fraction(clustering["alpha"])
    graph = CheckedGraph(evidence["vertices"], evidence["edges"], alpha)
    clusters = dict[int, set[str]]()
    for vertex, cluster in clustering["assignment"].items():
        clusters.setdefault(cluster, set()).add(vertex)
    if clustering["assignment"].keys() != graph.neighbours.keys() or clustering["cluster_count"] != len(
        clusters
    ):
        raise CertificateError("/clustering does not partition the vertices into `cluster_count` clusters")
    certificates = {
        each["id"]: each for each in evidence["cluster_certificates"] if each["alpha"] == clustering["alpha"]
    }
    most_for_one = graph.units(alpha) * (len(graph.neighbours) - 1)
    for cluster, members in clusters.items():
        with about(f"cluster {cluster}"):
            if len(members) == 1:
                if sum(weight for *_, weight in graph.cut_edges(members)) > most_for_one:
                    raise CertificateError("the cut weighs more than alpha per vertex outside")
            elif cluster not in certificates or set(certificates[cluster]["members"]) != members:
                raise CertificateError("no certificate has the members that /clustering gives")
            else:
                check_cluster_in(graph, certificates[cluster])
    return clusters


def _check_cut(evidence: Reply) -> str | None:
    """Return the proven value. `/min-cut` may show another cut than the certificate, so it is weighed too."""
    vertices = evidence["vertices"]
    edges = evidence["edges"]
    shown = evidence["min_cut"]
    if evidence["min_cut_certificate"].get("component") is not None:
        raise CertificateError("the certificate is about one component, not the graph")
    value = check_min_cut(vertices, edges, evidence["min_cut_certificate"])
    if shown["value"] != value:
        raise CertificateError(f"/min-cut gives {shown['value']}, which is not the certified value")
    if value is None:
        return None
    with about("/min-cut"):
        side = set(shown["side"])
        if not side or not side < set(vertices):
            raise CertificateError("`side` must hold some of the vertices, but not all")
        CheckedGraph(vertices, edges).check_cut(side, value)
    return exact_text(value)
