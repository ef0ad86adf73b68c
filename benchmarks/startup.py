"""The wait for a first answer, beside a checkout of the last release."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import httpx

from benchmarks.measure import duration, print_table, print_target, require
from core.jit.cache_folder import cache_root

_HERE = Path(__file__).parents[1]
_RELEASED_COMMAND = "import sys; from app.cli import main; sys.exit(main())"
_COMMAND = "import sys; from livecut.__main__ import main; sys.exit(main())"
_LIBRARY = "import sys, livecut; livecut.cluster(sys.argv[1])"
_WARM_RUNS = 11


class _Checkout:
    """Runs one tree in fresh processes, with Python's bytecode cache filled and a kernel cache of its own."""

    def __init__(self, root: Path, scratch: Path) -> None:
        self.root = root
        self.scratch = scratch
        self.environment = {
            name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
        }
        self.environment["PYTHONPYCACHEPREFIX"] = str(scratch / "bytecode")
        self.empty_the_cache()
        self.run("import app.api, app.cli, core.live_graph, numba; numba.njit(lambda: 0)()")

    def empty_the_cache(self) -> None:
        self.environment["LIVECUT_CACHE_DIR"] = tempfile.mkdtemp(dir=self.scratch)

    def start(self, script: str, *arguments: object) -> subprocess.Popen[bytes]:
        command = [sys.executable, "-c", script, *map(str, arguments)]
        return subprocess.Popen(
            command, cwd=self.root, env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        )

    def run(self, script: str, *arguments: object) -> tuple[float, bytes]:
        """Return the seconds that the script takes, and its output."""
        start = time.perf_counter()
        with self.start(script, *arguments) as process:
            output, errors = process.communicate()
        require(process.returncode == 0, errors.decode())
        return time.perf_counter() - start, output

    def serve(self, command: str, file: Path) -> tuple[float, float]:
        """Return the seconds until `/readyz` answers 200, and the slowest of a few requests after that."""
        start = time.perf_counter()
        with self.start(command, "serve", "--memory", "--host", "127.0.0.1", "--port", "0") as server:
            try:
                assert server.stderr
                url = server.stderr.readline().decode().partition("Serving on ")[2].split()[0]
                with httpx.Client(base_url=url, timeout=600) as http:
                    while http.get("/readyz").status_code != 200:
                        require(time.perf_counter() - start < 600, "the server is not ready")
                        time.sleep(0.05)
                    ready = time.perf_counter() - start
                    graph = "/v1/graphs/g"
                    replies = [http.post(f"{graph}/import", content=file.read_bytes())]
                    replies.append(http.post(f"{graph}/edges", json={"u": 1, "v": 70}))
                    replies += [
                        http.get(graph + route) for route in ("/certificate", "/min-cut/cactus", "/cut-tree")
                    ]
                    return ready, max(reply.raise_for_status().elapsed.total_seconds() for reply in replies)
            finally:
                server.kill()


def _medians(runs: list[tuple[_Checkout, tuple[Any, ...]]]) -> list[float]:
    """Return each run's median seconds. They take turns, so that the machine's slow spells hit all."""
    rounds = [[checkout.run(*call)[0] for checkout, call in runs] for _ in range(_WARM_RUNS)]
    return [statistics.median(seconds) for seconds in zip(*rounds, strict=True)]


def run(data: Path) -> None:
    """`LIVECUT_RELEASE` names the checkout of the release. It compiles twice, for about two minutes."""
    if not os.environ.get("LIVECUT_RELEASE"):
        print("\nStart-up is left out: name a checkout of the last release in LIVECUT_RELEASE.")
        return
    file = data.resolve() / "lesmis.graph"
    with tempfile.TemporaryDirectory() as scratch:
        release = _Checkout(Path(os.environ["LIVECUT_RELEASE"]), Path(scratch))
        old_cold, expected = release.run(_RELEASED_COMMAND, "cluster", file)
        current = _Checkout(_HERE, Path(scratch))
        require(
            current.run(_COMMAND, "cluster", file)[1] == expected, "the clusters differ from the release's"
        )
        calls = {
            "`livecut cluster`": (_COMMAND, "cluster", file),
            "`livecut cluster --method modularity`": (_COMMAND, "cluster", file, "--method", "modularity"),
            "`livecut.cluster`": (_LIBRARY, file),
        }
        current.environment["LIVECUT_CACHE_DIR"] = str(cache_root())
        old_warm, *warm = _medians(
            [(release, (_RELEASED_COMMAND, "cluster", file)), *((current, call) for call in calls.values())]
        )
        rows = []
        for (name, call), seconds in zip(calls.items(), warm, strict=True):
            rows.append((f"{name}, warm", old_warm, seconds, 2.0))
            current.empty_the_cache()
            rows.append((f"{name}, empty cache", old_cold, current.run(*call)[0], 10))
        release.empty_the_cache()
        old_ready, old_slowest = release.serve(_RELEASED_COMMAND, file)
        current.empty_the_cache()
        ready, slowest = current.serve(_COMMAND, file)
        rows.append(("`livecut serve` until `/readyz`, empty cache", old_ready, ready, 2.5))

    lines = [(name, duration(old), duration(new)) for name, old, new, _ in rows]
    lines.append(("The slowest request about that file just after", duration(old_slowest), duration(slowest)))
    print_table(f"Start-up, on {file.name}", ["Work", "Release", "Now"], lines)
    for name, old, new, target in rows:
        print_target(f"{name}: times faster than the release", old / new, at_least=target)
