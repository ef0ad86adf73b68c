"""A copy of a graph at one version, for work that takes long: the graph may change meanwhile."""

from ..cut_clustering.spectrum.choice import choose, sample
from ..cut_clustering.spectrum.ranges import AlphaRange, alpha_ranges
from ..cuts.cut_tree import CutTree, cut_tree
from ..errors import InvalidRequestError, LimitExceededError, SpectrumOverflowError
from ..graph.named import NamedGraph
from ..model.progress import Progress, go_on
from ..model.replies import Choice, Spectrum
from ..model.settings import Options
from ..model.values import exact_text, show
from ..modularity.choice import choose_modularity_alphas

# Alphas are chosen from the whole spectrum if the graph is no larger, and the spectrum takes no more steps.
_SPECTRUM_SIZE = 300_000
_SPECTRUM_STEPS = 50_000_000


class _TooLongError(Exception):
    pass


class FrozenGraph:
    """For one thread at a time. `progress` is called often during the work, and may raise to end it."""

    def __init__(self, named: NamedGraph, version: int, options: Options) -> None:
        self._options = options
        self.version = version
        self._named = named.frozen_copy()
        self._ranges: list[AlphaRange] | None = None

    def _whole_spectrum(self, progress: Progress) -> list[AlphaRange]:
        if self._ranges is None:
            self._ranges = alpha_ranges(self._named, progress)
        return self._ranges

    def spectrum(self, progress: Progress = go_on) -> Spectrum:
        """Every distinct cut clustering, coarsest first, with its exact range of alpha."""
        return {
            "method": "cut",
            "ranges": [
                {
                    "low": exact_text(alpha_range.low),
                    "high": None if alpha_range.high is None else exact_text(alpha_range.high),
                    "cluster_count": alpha_range.cluster_count,
                    "largest": alpha_range.largest,
                    "modularity": float(alpha_range.modularity),
                }
                for alpha_range in self._whole_spectrum(progress)
            ],
        }

    def choose_alphas(self, count: int, progress: Progress = go_on) -> Choice:
        """Up to `count` useful alphas for the graph's method. One of them gives about the best modularity."""
        if type(count) is not int or count < 1:
            raise InvalidRequestError(f"auto must be a positive number of levels, not {show(count)}")
        complete = False
        if self._options.method == "modularity":
            alphas, searched = choose_modularity_alphas(
                self._named, self._options.resolution, count, progress
            )
        else:
            found = self._affordable_spectrum(progress)
            candidates = sample(self._named, progress) if found is None else found
            alphas = choose(self._named, candidates, count)
            searched = len(candidates)
            complete = found is not None
        if not alphas:
            raise LimitExceededError(
                "no alpha fits beside this graph's weights in 2^62: use a lower `precision`"
            )
        return {
            "alphas": list(map(exact_text, alphas)),
            "complete": complete,
            "searched": searched,
        }

    def _affordable_spectrum(self, progress: Progress) -> list[AlphaRange] | None:
        def within_budget(steps: int) -> None:
            progress(steps)
            if steps > _SPECTRUM_STEPS:
                raise _TooLongError

        graph = self._named.graph
        if self._ranges is None and graph.vertex_count + graph.edge_count > _SPECTRUM_SIZE:
            return None
        try:
            return self._whole_spectrum(within_budget)
        except (_TooLongError, SpectrumOverflowError):
            return None

    def cut_tree(self, progress: Progress = go_on) -> CutTree:
        """A Gomory-Hu tree: taking an edge out leaves the two sides of a minimum cut between its ends."""
        return cut_tree(self._named, progress)
