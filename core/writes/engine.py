"""The state of one graph, and how a checked write is committed to it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

from ..cut_clustering.method import CutMethod
from ..graph.graph import write_one_edge
from ..graph.named import NamedGraph
from ..levels.hierarchy import Hierarchy, HierarchyUpdate
from ..levels.inner_flow import Workspace
from ..levels.level import Method
from ..mincut.tracker import MinCutTracker
from ..model.replies import Write
from ..model.settings import Options
from ..model.values import LIMIT, Vertex
from ..modularity.method import ModularityMethod
from .batch import Batch, edit_graph
from .validator import WriteValidator

Result = TypeVar("Result")


@dataclass(slots=True)
class LastChanges:
    """The versions at which the edges, the vertices and the levels last changed. Cursors depend on them."""

    edges: int = 0
    vertices: int = 0
    levels: int = 0


def make_method(named: NamedGraph, work: Workspace, options: Options) -> Method[Any]:
    """The clustering method that the settings ask for."""
    if options.method == "modularity":
        return ModularityMethod(named, work, options.resolution)
    return CutMethod(named, work)


class Engine:
    """A graph with its levels and its minimum cut. It changes only through `commit` and `try_one_edge`."""

    def __init__(self, options: Options) -> None:
        self.named = NamedGraph(options.precision)
        self.validator = WriteValidator(self.named, options)
        self.hierarchy = Hierarchy(make_method(self.named, Workspace(), options))
        self.cuts = MinCutTracker(self.named, options.min_cut)
        self.last_changes = LastChanges()
        self.events = 0
        self.flows = 0
        self._results: dict[Hashable, Any] = {}
        self._results_version = 0

    @property
    def version(self) -> int:
        return self.validator.version

    def commit(self, batch: Batch, afresh: bool = False) -> Write:
        """Apply the oldest waiting batch. With `afresh`, nothing is repaired, and all is computed anew."""
        before = self.validator.options
        options = batch.options
        self.validator.release(batch)
        edit_graph(self.named, batch)
        graph = self.named.graph
        edges = graph.changed.size
        vertices = graph.born.size + graph.died.size

        method = self.hierarchy.method
        was_steady = method.steady_events > 0
        if options is not before and _clusters_differently(before, options):
            method = make_method(self.named, self.hierarchy.work, options)
        update = self.hierarchy.follow_write(batch, edges + vertices, method, afresh)

        if afresh or options.min_cut != before.min_cut:
            self.cuts = MinCutTracker(self.named, options.min_cut)
        else:
            self.cuts.update()

        self._note_changes(batch, edges, vertices, bool(update[1]), was_steady)
        write = self._reply(batch.applied, batch.rounded, update)
        if self.validator.window:
            write["late"] = batch.late
            write["expired"] = batch.expired
        if options.steady:
            write["exact"] = all(level.exact for level in self.hierarchy.levels)
        if batch.warning:
            write["warning"] = batch.warning
        return write

    def try_one_edge(self, u: Vertex, v: Vertex, change: int) -> Write | None:
        """Add a whole number to the edge between two known vertices, without the cost of a batch.

        Return None, with nothing changed, if the write may be invalid or have other effects. It then needs
        the full check.
        """
        named = self.named
        validator = self.validator
        first, second = named.number_of(u), named.number_of(v)
        units = change * named.unit
        if (
            first is None
            or second is None
            or first == second
            or abs(units) >= LIMIT
            or not validator.is_plain()
        ):
            return None
        if not write_one_edge(
            named.graph, first, second, units, validator.limit.safe_weight(len(named.index))
        ):
            return None
        update = self.hierarchy.follow_small_write()
        self.cuts.update()
        validator.version += 1
        self.last_changes.edges = validator.version
        return self._reply(1, 0, update)

    def _note_changes(
        self, batch: Batch, edges: int, vertices: int, ids_changed: bool, was_steady: bool
    ) -> None:
        if edges:
            self.last_changes.edges = batch.version
        if vertices:
            self.last_changes.vertices = batch.version
        if batch.alphas_changed or ids_changed:
            self.last_changes.levels = batch.version
        if ids_changed and was_steady:  # steady clusters may move in a write that changes no edge
            for level in self.hierarchy.levels:
                level.version = batch.version

    def _reply(self, applied: int, rounded: int, update: HierarchyUpdate) -> Write:
        flows, changes = update
        self.events += applied
        self.flows += flows
        write: Write = {
            "version": self.validator.version,
            "applied": applied,
            "rounded": rounded,
            "flows": flows,
            "changes": changes,
        }
        if self.validator.options.min_cut:
            write["min_cut"] = self.cuts.value()
        return write

    def cached(self, compute: Callable[..., Result], *arguments: Hashable) -> Result:
        """`compute(*arguments)`, called at most once per version."""
        if self._results_version != self.version:
            self._results = {}
            self._results_version = self.version
        key = compute, arguments
        if key not in self._results:
            self._results[key] = compute(*arguments)
        return self._results[key]


def _clusters_differently(before: Options, after: Options) -> bool:
    return (before.method, before.resolution) != (after.method, after.resolution)
