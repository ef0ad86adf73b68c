"""What `/metrics` shows. No label holds a user's text, so the number of series is bounded."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    disable_created_metrics,
)
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

_SECONDS = (0.00025, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, 600)


class GraphFigures(NamedTuple):
    """Of one graph in memory."""

    vertices: int
    edges: int
    levels: int
    log_lag_writes: int
    waiting_writes: int


_FIGURES = {
    "vertices": "Vertices",
    "edges": "Edges",
    "levels": "Levels",
    "log_lag_writes": "Logged writes that no snapshot holds yet",
    "waiting_writes": "Unanswered writes",
}


class _Graphs(Collector):
    def __init__(self, figures: Callable[[], Iterable[GraphFigures]]) -> None:
        self._figures = figures

    def collect(self) -> Iterator[GaugeMetricFamily]:
        graphs = list(self._figures())
        yield GaugeMetricFamily("livecut_graphs_in_memory", "Graphs in memory.", len(graphs))
        for name, text in _FIGURES.items():
            values = [getattr(graph, name) for graph in graphs]
            yield GaugeMetricFamily(f"livecut_{name}", f"{text}, of all graphs in memory.", sum(values))
            most = max(values, default=0)
            yield GaugeMetricFamily(f"livecut_{name}_max", f"{text}, of the graph with the most.", most)


class Metrics:
    """One server's instruments. Any thread may use them."""

    def __init__(self) -> None:
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self.registry = CollectorRegistry()
        ProcessCollector(registry=self.registry)
        self.requests = self._counter("http_requests", "Requests answered.", "method", "route", "status")
        self.request_seconds = self._histogram(
            "http_request_duration", "From a request's arrival to its reply's start.", "method", "route"
        )
        self.writes = self._counter("writes", "Writes applied.")
        self.events = self._counter("events", "Events in those writes.")
        self.flows = self._counter("flows", "Flow computations that those writes needed.")
        self.commit_seconds = self._histogram("log_commit_duration", "Storing a group of writes.")
        self.snapshots = self._counter("snapshots", "Snapshots stored.")
        self.loads = self._counter("graph_loads", "Graphs read from the store.")
        self.evictions = self._counter("graph_evictions", "Idle graphs dropped from memory.")
        self.conflicts = self._counter("write_conflicts", "Times that another server wrote first.")
        self.engine_failures = self._counter("engine_failures", "Writes in which the engine failed.")
        self.streams = Gauge("livecut_open_streams", "Open event streams.", registry=self.registry)

    def count_write(self, events: int, flows: int) -> None:
        self.writes.inc()
        self.events.inc(events)
        if flows:
            self.flows.inc(flows)

    def watch_graphs(self, figures: Callable[[], Iterable[GraphFigures]]) -> None:
        """`figures` is called on the event loop at each scrape, and must not wait."""
        self.registry.register(_Graphs(figures))

    def _counter(self, name: str, text: str, *labels: str) -> Counter:
        return Counter(f"livecut_{name}", text, labels, registry=self.registry)

    def _histogram(self, name: str, text: str, *labels: str) -> Histogram:
        return Histogram(f"livecut_{name}_seconds", text, labels, registry=self.registry, buckets=_SECONDS)
