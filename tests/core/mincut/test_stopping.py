"""A read that solves from scratch can be stopped, and later reads and writes are still right."""

import random

import networkx as nx
import pytest

from tests.core.mincut.harness import Tracked


def stop(_):
    raise TimeoutError


def test_a_long_solution_reports_often():
    tracked = Tracked(nx.random_regular_graph(6, 10_000, seed=0).edges, mode=False)
    steps = []
    with tracked.tracker.reporting_to(steps.append):
        assert tracked.tracker.min_cuts(1)["cut_count"] == 10_000
    assert len(steps) > 3


@pytest.mark.parametrize("mode", [True, False, "largest"])
def test_stopped_reads_leave_no_trace(mode):
    rng = random.Random(0)
    edges = list(nx.disjoint_union(nx.circular_ladder_graph(12), nx.cycle_graph(7)).edges)
    tracked = Tracked(edges, mode)
    stopped = 0
    for _ in range(60):
        u, v = map(str, rng.choice(edges))
        tracked.write([(u, v, rng.choice([1, -tracked.weight(u, v)]) or 1)])
        scope = rng.choice([{"largest": True}, {"within": u}, {"within": "30"}])
        try:
            with tracked.tracker.reporting_to(stop):
                tracked.tracker.min_cuts(**scope)
        except TimeoutError:
            stopped += 1
        if rng.random() < 0.5:
            assert tracked.tracker.min_cuts(**scope) == tracked.rebuilt().tracker.min_cuts(**scope)
    assert stopped > 5
