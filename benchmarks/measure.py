"""Timing, checking and printing, shared by all benchmarks."""

import gc
import resource
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from time import perf_counter
from typing import NamedTuple, TypeVar

import numpy as np

from benchmarks.inputs import Update
from core import LiveGraph
from core.verify import check_level

Result = TypeVar("Result")


class Spread(NamedTuple):
    """Of the times of single updates, in seconds."""

    mean: float
    p99: float
    worst: float

    @classmethod
    def of(cls, times: Sequence[float]) -> "Spread":
        return cls(float(np.mean(times)), float(np.percentile(times, 99)), max(times))

    def __str__(self) -> str:
        return " / ".join(map(duration, self))


def duration(seconds: float) -> str:
    value, unit = (
        (seconds, "s")
        if seconds >= 1
        else (seconds * 1e3, "ms")
        if seconds >= 1e-3
        else (seconds * 1e6, "µs")
    )
    return f"{value:.{0 if value >= 100 else 1}f} {unit}"


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    gc.collect()
    start = perf_counter()
    result = work()
    return perf_counter() - start, result


def time_updates(graph: LiveGraph, updates: Iterable[Update]) -> tuple[list[float], int]:
    """The time of each update, as one call, and the flows that they took in all."""
    times = []
    flows = 0
    gc.collect()
    for inserted, u, v in updates:
        start = perf_counter()
        write = graph.add_edge(u, v) if inserted else graph.remove_edge(u, v)
        times.append(perf_counter() - start)
        flows += write["flows"]
    return times, flows


def resident_bytes(field: str, pid: int | None = None) -> int:
    """`VmRSS` is the present size and `VmHWM` the peak. Of this process, unless `pid` names another.

    Without /proc, only this process can be measured, and both are the peak.
    """
    status = Path("/proc", str(pid or "self"), "status")
    if pid is None and not status.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return next(
        int(line.split()[1]) * 1024 for line in status.read_text().splitlines() if line.startswith(field)
    )


def require(condition: bool, what: str) -> None:
    if not condition:
        raise SystemExit(f"wrong answer: {what}")


def verify_levels(graph: LiveGraph) -> None:
    """Have the independent checker confirm every level."""
    for alpha in graph.settings()["alphas"]:
        certificate = graph.certificate(alpha, include_graph=True)
        proven = check_level(certificate["vertices"], certificate["edges"], certificate)
        require(
            proven == {i: set(names) for i, names in graph.clusters(alpha).items()}, f"clusters at {alpha}"
        )


def geometric_mean(ratios: Iterable[float]) -> float:
    return float(np.exp(np.mean(np.log(list(ratios)))))


def print_table(title: str, columns: Sequence[str], lines: Iterable[Sequence[object]]) -> None:
    """As Markdown."""
    print(f"\n## {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for line in lines:
        print(f"| {' | '.join(map(str, line))} |", flush=True)
    print()


def print_target(
    what: str, value: float, at_least: float | None = None, at_most: float | None = None
) -> None:
    met = (at_least is None or value >= at_least) and (at_most is None or value <= at_most)
    bound = f"at least {at_least:,g}" if at_least is not None else f"at most {at_most:,g}"
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.4g}"
    print(f"- {what}: {shown} (target: {bound}; {'met' if met else 'MISSED'})", flush=True)
