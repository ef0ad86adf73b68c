"""The modularity method on graphs with known groups, beside igraph's Leiden and the best cut level."""

from fractions import Fraction
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from sklearn.metrics import adjusted_mutual_info_score

from benchmarks import inputs
from benchmarks.leiden_peer import peer_graph, run_leiden, weakest_alpha
from benchmarks.measure import geometric_mean, print_table, print_target, verify_levels
from core import LiveGraph
from core.model.settings import MethodName
from core.model.table import EdgeTable

_SEEDS = range(10)


class _Score(NamedTuple):
    modularity: float
    agreement: float  # with the known groups: adjusted mutual information
    alpha: float

    def __str__(self) -> str:
        return f"{self.modularity:.3f}, {self.agreement:.2f}, {self.alpha:.2g}"


def _livecut(table: EdgeTable, known: list[str], method: MethodName) -> _Score:
    graph = LiveGraph(min_cut=False)
    graph.add_table(table)
    graph.configure(method=method)
    graph.configure(graph.choose_alphas(3)["alphas"])
    verify_levels(graph)
    best = graph.clustering()
    labels = [best["assignment"][name] for name in table.names]
    return _Score(
        best["modularity"], adjusted_mutual_info_score(known, labels), float(Fraction(best["alpha"]))
    )


def _leiden(table: EdgeTable, known: list[str]) -> _Score:
    """The means of ten runs."""
    graph = peer_graph(table)
    runs = [run_leiden(graph, seed) for seed in _SEEDS]
    return _Score(
        fmean(run.modularity for run in runs),
        fmean(adjusted_mutual_info_score(known, run.labels) for run in runs),
        fmean(weakest_alpha(graph, run.labels) for run in runs),
    )


def run(data: Path) -> None:
    lines = []
    for name in inputs.labelled_names(data):
        table = inputs.table_of(*inputs.labelled_graph(data, name))
        groups = inputs.known_groups(data, name)
        known = [groups[vertex] for vertex in table.names]
        lines.append(
            (name, _livecut(table, known, "modularity"), _leiden(table, known), _livecut(table, known, "cut"))
        )
    columns = ["Graph", "modularity method", "Leiden, with the alpha of its weakest cluster", "cut method"]
    print_table("Known groups: modularity, agreement, alpha", columns, lines)
    _, ours, leiden, cut = zip(*lines, strict=True)
    shares = [own.modularity / peer.modularity for own, peer in zip(ours, leiden, strict=True)]
    agreements = [fmean(score.agreement for score in scores) for scores in (ours, leiden, cut)]
    print_target("Share of Leiden's modularity, mean", fmean(shares), at_least=0.995)
    print_target("Share of Leiden's modularity, worst graph", min(shares), at_least=0.98)
    print("- Mean agreement: modularity method {:.3f}, Leiden {:.3f}, cut method {:.3f}".format(*agreements))
    print_target("Agreement less Leiden's", agreements[0] - agreements[1], at_least=-0.01)
    print_target("Chosen alpha, geometric mean", geometric_mean(score.alpha for score in ours), at_least=0.2)
    print(
        f"- Alpha of Leiden's weakest cluster, geometric mean: {geometric_mean(s.alpha for s in leiden):.2g}"
    )
