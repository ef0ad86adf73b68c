"""Reading a plain edge list, against `pandas.read_csv` with string names."""

import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from benchmarks.measure import duration, print_table, print_target, require
from core.formats import read_graph

Result = TypeVar("Result")

_REPEATS = 3
_TICK = 0.001


def _write(path: Path, rows: int, vertices: int, weighted: bool) -> None:
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(vertices, size=(rows, 2)), columns=["source", "target"])
    if weighted:
        frame["weight"] = rng.integers(1, 1000, rows) / 100
    frame.to_csv(path, index=False)


def _best(work: Callable[[], Result]) -> tuple[float, Result]:
    seconds = []
    for _ in range(_REPEATS):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def _longest_stall(path: Path) -> float:
    """How long this thread goes without the GIL while another reads, as a server's event loop would."""
    longest = 0.0
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(read_graph, path)
        while not reading.done():
            start = time.perf_counter()
            time.sleep(_TICK)
            longest = max(longest, time.perf_counter() - start - _TICK)
    return longest


def _compare(path: Path) -> tuple[float, float]:
    """The seconds of livecut and of pandas, which must agree on every row."""
    ours, result = _best(lambda: read_graph(path))
    theirs, frame = _best(lambda: pd.read_csv(path, dtype={"source": str, "target": str}))
    table, names = result.table, np.array(result.table.names, object)
    weights = np.where(table.us == table.vs, 0, frame.get("weight", 1))
    columns = [
        (names[table.us], frame["source"].to_numpy()),
        (names[table.vs], frame["target"].to_numpy()),
        (table.weights, np.round(weights * 10**table.precision)),
    ]
    require(all(np.array_equal(*pair) for pair in columns), "the rows that pandas reads")
    return ours, theirs


def run(rows: int = 4_000_000) -> None:
    read_graph(b"a b 1\n")  # loads the kernels
    lines = []
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        for vertices, weighted in product((rows // 4, 1000), (False, True)):
            _write(path, rows, vertices, weighted)
            ours, theirs = _compare(path)
            ratios.append(ours / theirs)
            times = map(duration, (ours, theirs, _longest_stall(path)))
            lines.append((f"{vertices:,}", "yes" if weighted else "no", *times))
    columns = ["Vertices", "Weights", "livecut", "pandas", "Longest stall of another thread"]
    print_table(f"Reading an edge list of {rows:,} rows", columns, lines)
    print_target("livecut / pandas, worst file", max(ratios), at_most=3)
