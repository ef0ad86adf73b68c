"""Ten million vertices in a durable server, beside one million: an import, updates and a restart.

It takes 15 GB of memory, and needs Linux to read the server's peak.
"""

import hashlib
import json
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import httpx

from benchmarks import inputs
from benchmarks.measure import duration, print_table, require, resident_bytes, timed
from benchmarks.service import event_of
from benchmarks.traffic import call
from core.graph.named import chunks
from core.model.settings import MethodName
from tests.app.servers import LIVECUT
from tests.app.services import Restartable

_ALPHAS: dict[MethodName, str] = {"cut": "1/4", "modularity": "1/100"}
_BATCH = 1000  # events
_BATCHES = 100


class _Cost(NamedTuple):
    seconds: float
    peak: int  # bytes


class _Figures(NamedTuple):
    vertices: int
    edges: int
    costs: dict[str, _Cost]
    store: int  # bytes


def _write_input(file: Path, vertices: int) -> list[bytes]:
    """Write planted groups as an edge list, and return the bodies of writes that churn them."""
    table, updates = inputs.churn_of_table(inputs.planted_groups(vertices), _BATCH * _BATCHES // 2)
    with file.open("w") as text:
        text.write("source target\n")
        for chunk in chunks(len(table.us)):
            text.write("".join(map("{} {}\n".format, table.us[chunk].tolist(), table.vs[chunk].tolist())))
    events = list(map(event_of, updates))
    return [json.dumps({"events": events[i : i + _BATCH]}).encode() for i in range(0, len(events), _BATCH)]


def _cost(server: Restartable, work: Callable[[], object]) -> _Cost:
    """The time of `work`, and the server's peak memory meanwhile. The work may restart the server."""
    Path(f"/proc/{server.process.pid}/clear_refs").write_text("5")  # resets the peak
    seconds, _ = timed(work)
    return _Cost(seconds, resident_bytes("VmHWM", server.process.pid))


def _measure(file: Path, writes: list[bytes], method: MethodName) -> _Figures:
    with tempfile.TemporaryDirectory() as folder, Restartable("--data", folder) as server:
        url = f"{server.ready().url}/v1/graphs/large"
        answers = []

        def import_file() -> None:
            with file.open("rb") as content:
                query = {"method": method, "alpha": _ALPHAS[method]}
                call("POST", f"{url}/import", content=content, params=query)

        def update() -> None:
            for body in writes:
                call("POST", f"{url}/events", content=body)

        def read_answer() -> None:
            clustering = httpx.get(f"{url}/clustering", timeout=600).raise_for_status()
            answers.append(
                (hashlib.sha256(clustering.content).digest(), call("GET", f"{url}/min-cut")["value"])
            )

        def restart() -> None:
            server.process.terminate()
            server.process.wait()
            server.restart()
            call("GET", f"{url}/vertices?vertex=0")

        steps = {
            "Import": import_file,
            f"{_BATCHES} writes of {_BATCH:,} events": update,
            "Reading all clusters": read_answer,
            "Stop and restart, until the graph answers": restart,
        }
        costs = {name: _cost(server, step) for name, step in steps.items()}
        read_answer()
        require(answers[0] == answers[1], "the clusters and the minimum cut after a restart")
        graph = call("GET", url)
        require(graph["version"] == 1 + len(writes), "the version after a restart")
        store = sum(path.stat().st_size for path in Path(folder).iterdir())
    return _Figures(graph["vertices"], graph["edges"], costs, store)


def _print(method: MethodName, small: _Figures, large: _Figures) -> None:
    def cell(cost: _Cost) -> str:
        return f"{duration(cost.seconds)}, {cost.peak / 1e9:.1f} GB"

    lines = [
        (name, cell(few), cell(many), f"{many.seconds / few.seconds:.1f}, {many.peak / few.peak:.1f}")
        for (name, few), many in zip(small.costs.items(), large.costs.values(), strict=True)
    ]
    stores = (f"{each.store / 1e6:,.0f} MB" for each in (small, large))
    sizes = (f"{each.vertices:,} vertices, {each.edges:,} edges" for each in (small, large))
    print_table(
        f"Planted groups under the {method} method at alpha {_ALPHAS[method]}: time and peak memory",
        ["Step", *sizes, "Growth"],
        [*lines, ("Size of the store", *stores, f"{large.store / small.store:.1f}")],
    )


def run(vertices: int = 10_000_000) -> None:
    """The file and the store are made in the temporary folder, which must be on a disk: see TMPDIR."""
    subprocess.run([LIVECUT, "compile"], check=True, capture_output=True)  # so that no server has to
    figures: dict[MethodName, list[_Figures]] = {method: [] for method in _ALPHAS}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "edges.txt")
        for size in (vertices // 10, vertices):
            writes = _write_input(file, size)
            for method, measured in figures.items():
                measured.append(_measure(file, writes, method))
    for method, (small, large) in figures.items():
        _print(method, small, large)
