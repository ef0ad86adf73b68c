"""Long rings, and writes that nobody reads after, beside a checkout of the last release."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from benchmarks import inputs
from benchmarks import min_cut_streams as streams
from benchmarks.measure import duration, geometric_mean, print_table, print_target, require

_GRAPHS = ["power", "PGPgiantcompo", "data", "vibrobox", "3elt", "cs4"]
_PROBE = Path(__file__).with_name("min_cut_probe.py")


def _measure(checkout: Path, cases: dict[str, Any]) -> dict[str, list[Any]]:
    """The seconds and the answers of each case, from the engine in this checkout."""
    command = [sys.executable, "-P", _PROBE]
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    done = subprocess.run(
        command, input=json.dumps(cases).encode(), stdout=subprocess.PIPE, env=environment, check=True
    )
    return json.loads(done.stdout)


def _ring(count: int) -> list[tuple[str, str]]:
    return [(str(vertex), str((vertex + 1) % count)) for vertex in range(count)]


def run(data: Path) -> None:
    """`LIVECUT_RELEASE` names the checkout of the release."""
    if not os.environ.get("LIVECUT_RELEASE"):
        print("\nMinimum cuts beside the release are left out: name its checkout in LIVECUT_RELEASE.")
        return
    ring = _ring(100_000)
    cases: dict[str, Any] = {
        "Cut tree, ring of 10,000": (_ring(10_000), None),
        "Update, ring of 100,000": (ring, [(back, *edge) for edge in ring[::2000] for back in (False, True)]),
    }
    for name in _GRAPHS:
        cases[f"Update, {name}"] = streams.gentle_churn(inputs.read_unweighted(data / f"{name}.graph")[1], 0)
    old = _measure(Path(os.environ["LIVECUT_RELEASE"]), cases)
    new = _measure(_PROBE.parent.parent, {**cases, "larger": (ring, None)})
    require(all(old[case][1] == new[case][1] for case in cases), "the values differ from the release's")
    ratios = {case: old[case][0] / new[case][0] for case in cases}
    lines = [(case, duration(old[case][0]), duration(new[case][0]), f"{ratios[case]:.2f}") for case in cases]
    print_table("Minimum cuts beside the release", ["Work", "Release", "Now", "Ratio"], lines)
    tree, ring_update, *churn = ratios.values()
    print_target("Release / now, the cut tree of a ring", tree, at_least=20)
    growth = new["larger"][0] / new["Cut tree, ring of 10,000"][0]
    print_target("The cut tree of a ring of 100,000 / 10,000", growth, at_most=15)
    print_target("Release / now, an update of a long ring", ring_update, at_least=5)
    print_target(
        "Release / now, an unread write under churn, geometric mean", geometric_mean(churn), at_least=1
    )
