"""Random histories of writes, compared after each with brute force or igraph."""

import random
from itertools import compress

import igraph
import networkx as nx
import pytest

from tests.core.mincut.harness import Tracked, all_minimum_cuts, check_cut, check_ranking, cuts_of_cactus

WEIGHTS = [(1,), (1, 2), (1, 1, 2, 3, 4), (1, 7, 10**6, 10**15)]


def random_write(rng, tracked, names, weights, edges):
    """One event or a batch, steering towards so many edges."""
    present = list(tracked.plain)
    died = rng.sample(present, min(len(present), rng.choice([1, 1, 2]))) if rng.random() < 0.06 else []
    names = [name for name in names if name not in died]
    left = {frozenset(e[:2]): e[2] for e in tracked.plain.edges(data="weight") if not {*e[:2]} & {*died}}
    changes = []
    for _ in range(rng.choice([0, 0, 2] if died else [1, 1, 1, 1, 2, 3, 6])):
        if rng.random() < len(left) / (2 * edges):
            ends = rng.choice(list(left))
            change = -rng.choice([left[ends], left[ends], rng.randint(1, left[ends])])
        else:
            ends, change = frozenset(rng.sample(names, 2)), rng.choice(weights)
        changes.append((*sorted(ends), change))
        left[ends] = left.get(ends, 0) + change
        if not left[ends]:
            del left[ends]
    tracked.write(changes, born=rng.sample(names, rng.random() < 0.05), died=died)


def check_reads(tracked, plain, **scope):
    tracker = tracked.tracker
    cut, cactus = tracker.min_cut(**scope), tracker.cactus(**scope)
    assert sorted(name for node in cactus["nodes"] for name in node["vertices"]) == sorted(plain)
    assert cut["components"] == len(tracked.components())
    if len(plain) < 2:
        assert cut["value"] is cactus["value"] is tracked.proven_value(**scope) is None
        assert cut["side"] == cut["cut_edges"] == []
        return
    value, cuts = all_minimum_cuts(plain)
    balanced = tracker.min_cut(balanced=True, **scope)
    check_cut(plain, cut, value)
    check_cut(plain, balanced, value)
    assert len(balanced["side"]) == max(min(len(side), len(plain) - len(side)) for side in cuts)
    assert cactus["value"] == tracked.proven_value(**scope) == value
    if value:
        assert cuts_of_cactus(cactus) == cuts
        assert cactus["cut_count"] == len(cuts)
        check_ranking(plain, tracker.min_cuts(1000, **scope), value, cuts)
    else:
        parts = tracked.components()
        assert {frozenset(node["vertices"]) for node in cactus["nodes"]} == set(map(frozenset, parts))
        assert (cactus["cut_count"], cactus["edges"], cactus["cycles"]) == (None, [], [])
        assert len(cut["side"]) == len(parts[-1])
        ranked = [{"size": len(part), "cut_edges": [], "vertices": sorted(part)} for part in parts[1:]]
        assert tracker.min_cuts(**scope) == {"value": 0, "cut_count": None, "cuts": ranked, "next": None}
        assert tracker.min_cuts(2, 1, **scope)["cuts"] == ranked[1:3]


def largest_part(tracked):
    return tracked.plain.subgraph(next(iter(tracked.components()), ()))


def kept_part(tracked, mode):
    return largest_part(tracked) if mode == "largest" else tracked.plain


@pytest.mark.parametrize("mode", [True, "largest", False])
@pytest.mark.parametrize("seed", range(12))
def test_every_read_matches_brute_force(seed, mode):
    rng, tracked = random.Random(f"{seed} {mode}"), Tracked(mode=mode)
    names = [str(i) for i in range(rng.randint(4, 8))]
    edges = len(names) * rng.choice([0.8, 1.3, 2])
    for _ in range(60):
        random_write(rng, tracked, names, WEIGHTS[seed % 4], edges)
        kept = kept_part(tracked, mode)
        assert tracked.tracker.value() == (all_minimum_cuts(kept)[0] if len(kept) > 1 else None)
        check_reads(tracked, tracked.plain)
        if tracked.plain and rng.random() < 0.3:
            vertex = rng.choice(list(tracked.plain))
            part = nx.node_connected_component(tracked.plain, vertex)
            check_reads(tracked, tracked.plain.subgraph(part), within=vertex)
            check_reads(tracked, largest_part(tracked), largest=True)


def igraph_value(plain):
    if len(plain) < 2:
        return None
    index = {name: i for i, name in enumerate(plain)}
    edges = list(plain.edges(data="weight"))
    peer = igraph.Graph(len(index), [(index[u], index[v]) for u, v, _ in edges])
    return peer.mincut_value(capacity=[weight for *_, weight in edges] or None)


@pytest.mark.parametrize("mode", [True, "largest"])
@pytest.mark.parametrize("seed", range(12))
def test_kept_value_matches_igraph(seed, mode):
    rng, tracked = random.Random(f"{seed} {mode}"), Tracked(mode=mode)
    names = [str(i) for i in range(rng.choice([6, 12, 30]))]
    edges = len(names) * rng.choice([0.6, 1, 2, 3])
    for _ in range(400):
        random_write(rng, tracked, names, WEIGHTS[seed % 3], edges)
        kept = kept_part(tracked, mode)
        value = igraph_value(kept)
        assert tracked.tracker.value() == value
        if value:
            check_cut(kept, tracked.tracker.min_cut(largest=True), value)


def sum_of_rings(rng, count):
    """Rings in similar orders give crossing cuts, and cycles that meet at empty nodes."""
    order, edges = rng.sample(range(count), count), []
    for _ in range(rng.randint(1, 3)):
        edges += zip(order, order[1:] + order[:1], strict=True)
        for _ in range(1 + count // 8):
            start = rng.randrange(count)
            stop = start + rng.choice([2, 3, 5, count // 2])
            order[start:stop] = reversed(order[start:stop])
    return Tracked(edges)


@pytest.mark.parametrize("seed", range(10))
def test_sums_of_rings_have_the_cuts_of_brute_force(seed):
    rng = random.Random(seed)
    for _ in range(15):
        tracked = sum_of_rings(rng, rng.randint(5, 10))
        check_reads(tracked, tracked.plain)


def cuts_by_branching(plain, value):
    """Give each vertex a side in turn, as long as a flow shows that a minimum cut can still result."""
    names = sorted(plain)
    edges = [(names.index(u), names.index(v)) for u, v in plain.edges]
    weights = [weight for *_, weight in plain.edges(data="weight")]

    def possible(sides):
        merged = [*sides, *range(len(sides), len(names))]
        peer = igraph.Graph(len(names), [(merged[u], merged[v]) for u, v in edges])
        return not any(sides) or peer.maxflow_value(0, 1, weights) == value

    choices = [(0,)]
    for _ in names[1:]:
        choices = [(*sides, side) for sides in choices for side in (0, 1) if possible((*sides, side))]
    return {frozenset(compress(names, sides)) for sides in choices if any(sides)}


@pytest.mark.parametrize("seed", range(10))
def test_larger_cacti_hold_the_cuts_found_by_branching(seed):
    rng = random.Random(seed)
    tracked = sum_of_rings(rng, rng.randint(20, 36))
    cactus, cuts = tracked.tracker.cactus(), cuts_by_branching(tracked.plain, igraph_value(tracked.plain))
    assert cuts_of_cactus(cactus) == cuts
    assert cactus["cut_count"] == len(cuts)
    balance = max(min(len(side), len(tracked.plain) - len(side)) for side in cuts)
    assert len(tracked.tracker.min_cut(balanced=True)["side"]) == balance
