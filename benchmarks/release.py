"""The inputs on which the last release is slow, beside a checkout of it."""

import json
import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks import inputs, shapes
from benchmarks import min_cut_streams as streams
from benchmarks.inputs import Update
from benchmarks.measure import duration, geometric_mean, print_table, print_target, require
from core.model.table import EdgeTable

_GRAPHS = ["power", "PGPgiantcompo", "data", "vibrobox", "3elt", "cs4"]
_PROBE = Path(__file__).with_name("release_probe.py")
_HERE = _PROBE.parent.parent


class _Case(NamedTuple):
    table: EdgeTable
    work: str  # a method of `LiveGraph`, or "updates"
    argument: Sequence[Any] = ()  # its arguments, or the updates
    alphas: Sequence[str] = ()  # the levels kept under updates; without any, the minimum cut is kept


class _Result(NamedTuple):
    seconds: float  # of one update, where there are updates
    answer: Any


def _measure(checkout: Path, case: _Case) -> _Result:
    """With the engine in this checkout, in a process of its own."""
    done = subprocess.run(
        [sys.executable, "-P", _PROBE],
        input=pickle.dumps({**case._asdict(), "table": vars(case.table)}),
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": str(checkout)},
        check=True,
    )
    seconds, answer = json.loads(done.stdout)
    return _Result(seconds / (len(case.argument) if case.work == "updates" else 1), answer)


class _Comparison:
    """Measures cases with both engines, and collects a table of them."""

    def __init__(self, release: Path) -> None:
        self._release = release
        self.lines: list[tuple[str, ...]] = []

    def gain(self, name: str, case: _Case) -> float:
        """The release's time over ours."""
        old = _measure(self._release, case)
        new = _measure(_HERE, case)
        if case.work == "choose_alphas":
            require(new.answer >= 0.995 * old.answer, f"{name}: a worse level than the release's")
        else:
            require(new.answer == old.answer, f"{name}: not the release's")
        gain = old.seconds / new.seconds
        self.lines.append((name, duration(old.seconds), duration(new.seconds), f"{gain:.1f}"))
        return gain


def _out_and_back(table: EdgeTable, alphas: Sequence[str] = ()) -> _Case:
    """Fifty random edges each go out and come back."""
    rows = np.random.default_rng(0).choice(len(table.us), 50, replace=False)
    edges = [(table.names[table.us[row]], table.names[table.vs[row]]) for row in rows]
    updates: list[Update] = [(back, *edge) for edge in edges for back in (False, True)]
    return _Case(table, "updates", updates, alphas)


def _churn(file: Path) -> _Case:
    names, edges = inputs.read_unweighted(file)
    edges, updates = streams.gentle_churn(edges, 0)
    return _Case(inputs.table_of(names, edges), "updates", updates)


def _print_growth(name: str, small: _Case, large: EdgeTable, at_most: int) -> None:
    growth = _measure(_HERE, small._replace(table=large)).seconds / _measure(_HERE, small).seconds
    print_target(f"{name}, ten times the size", growth, at_most=at_most)


def run(data: Path) -> None:
    """`LIVECUT_RELEASE` names the checkout of the release."""
    if not os.environ.get("LIVECUT_RELEASE"):
        print("\nThe comparison with the release is left out: name its checkout in LIVECUT_RELEASE.")
        return
    tree = _Case(shapes.ring(10_000), "cut_tree")
    spectrum = _Case(shapes.path(4000), "spectrum")
    level = _Case(shapes.uniformly_random(10**5, 4 * 10**5), "add_alpha", ["1/1000"])
    targets = [
        ("Cut tree, ring of 10,000", tree, 20),
        ("Spectrum, path of 4,000", spectrum, 20),
        ("Level at 1/1000, random graph", level, 5),
        ("Update at 1/1000, path of 100,000", _out_and_back(shapes.path(10**5), ["1/1000"]), 5),
        ("Update at 1/1000000, path of 100,000", _out_and_back(shapes.path(10**5), ["1/1000000"]), 5),
        ("Update of the minimum cut, ring of 100,000", _out_and_back(shapes.ring(10**5)), 5),
        ("Three alphas, 200,000 planted", _Case(inputs.planted_groups(200_000), "choose_alphas", [3]), 3),
        ("Three alphas, 1,000,000 planted", _Case(inputs.planted_groups(10**6), "choose_alphas", [3]), 3),
    ]
    comparison = _Comparison(Path(os.environ["LIVECUT_RELEASE"]))
    gains = [comparison.gain(name, case) for name, case, _ in targets]
    churn = [
        comparison.gain(f"Update of the minimum cut, {name}", _churn(data / f"{name}.graph"))
        for name in _GRAPHS
    ]
    print_table("Beside the release", ["Work", "Release", "Now", "Ratio"], comparison.lines)
    for (name, _, least), gain in zip(targets, gains, strict=True):
        print_target(name, gain, at_least=least)
    print_target("An unread write under churn, geometric mean", geometric_mean(churn), at_least=1)
    _print_growth("The cut tree of a ring", tree, shapes.ring(100_000), 15)
    _print_growth("The spectrum of a path", spectrum, shapes.path(40_000), 20)
