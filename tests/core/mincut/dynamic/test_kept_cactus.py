"""The cactus under updates: against brute force after every write, and against the static solver."""

import random
from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest

from core.mincut.tracker import MinCutTracker
from tests.core.mincut.harness import (
    Tracked,
    all_minimum_cuts,
    check_cut,
    check_ranking,
    cuts_of_cactus,
    read_metis,
)

MODES = [True, "largest"]


def grown_cactus(rng, count, half):
    """Edges whose minimum cuts, of weight `2 * half`, form a random cactus with empty nodes in it."""
    edges = [(0, 1, 2 * half)]
    for new in range(2, count):
        kind = rng.random()
        if kind < 0.2:
            edges.append((rng.randrange(new), new, rng.choice([2, 2, 3]) * half))
            continue
        for _ in range(1 if kind < 0.7 else 2):  # put it into one edge, or two: that empties nodes
            u, v, weight = edges.pop(rng.randrange(len(edges)))
            edges += [(u, new, half), (new, v, half), (u, v, weight - half)]
            edges = [edge for edge in edges if edge[2] and edge[0] != edge[1]]
    return edges


def history(rng, tracked, half):
    """Writes that keep taking the graph a few steps away from where it began, and back again."""
    home = Counter({frozenset((u, v)): weight for u, v, weight in tracked.plain.edges(data="weight")})
    names = sorted(tracked.plain)
    distance = rng.choice([1, 2, 4, 8])
    while True:
        now = Counter({frozenset((u, v)): weight for u, v, weight in tracked.plain.edges(data="weight")})
        if rng.random() < 0.02 and len(tracked.plain) > 2:
            yield {"died": [rng.choice(sorted(tracked.plain))]}
            continue
        changes = []
        for _ in range(rng.choice([1, 1, 1, 1, 2, 3])):
            away = sorted(map(sorted, {*(now - home), *(home - now)}))
            present = sorted(map(sorted, +now))
            if rng.random() < len(away) / (len(away) + distance):
                ends = rng.choice(away)
                change = home[frozenset(ends)] - now[frozenset(ends)]
            elif present and rng.random() < 0.4:
                ends = rng.choice(present)
                change = -min(now[frozenset(ends)], rng.choice([1, half, 2 * half]))
            else:
                ends = rng.choice(present) if present and rng.random() < 0.5 else rng.sample(names, 2)
                change = rng.choice([1, half, half])
            now[frozenset(ends)] += change
            changes.append((*ends, change))
        yield {"changes": changes}


def start(seed, mode, counts):
    rng = random.Random(f"{seed} {mode}")
    half = rng.choice([1, 1, 2, 3])
    tracked = Tracked(grown_cactus(rng, rng.randint(*counts), half), mode)
    return rng, tracked, history(rng, tracked, half)


def check_against_brute_force(seed, mode, writes):
    _, tracked, events = start(seed, mode, (5, 12))
    for _ in range(writes):
        tracked.write(**next(events))
        plain = tracked.plain.subgraph(tracked.components()[0]).copy()
        if len(plain) < 2:
            continue
        value, cuts = all_minimum_cuts(plain)
        cactus = tracked.tracker.cactus(largest=True)
        assert (cactus["value"], cactus["cut_count"], cuts_of_cactus(cactus)) == (value, len(cuts), cuts)
        check_ranking(plain, tracked.tracker.min_cuts(1000, largest=True), value, cuts)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(16))
def test_every_write_leaves_the_cuts_of_brute_force(seed, mode):
    check_against_brute_force(seed, mode, 80)


def check_against_rebuilt(seed, mode, writes):
    """Several writes may pass between reads. The ranking must not depend on history or on numbers."""
    rng, tracked, events = start(seed, mode, (12, 60))
    share_read = rng.choice([1, 0.5, 0.15])
    for _ in range(writes):
        tracked.write(**next(events))
        if rng.random() > share_read:
            continue
        rebuilt = tracked.rebuilt(seed).tracker
        plain = tracked.plain.subgraph(tracked.components()[0])
        value = rebuilt.min_cut(largest=True)["value"]
        if value and rng.random() < 0.5:
            check_cut(plain, tracked.tracker.min_cut(largest=True), value)
        limit = rng.choice([1, 3, 30])
        offset = rng.choice([0, rng.randrange(rebuilt.min_cuts(1, largest=True)["cut_count"] + 1)])
        assert tracked.tracker.min_cuts(limit, offset, largest=True) == rebuilt.min_cuts(
            limit, offset, largest=True
        )
        balanced = [tracker.min_cut(True, largest=True)["side"] for tracker in (tracked.tracker, rebuilt)]
        assert sorted(balanced[0]) == sorted(balanced[1])


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("seed", range(12))
def test_larger_histories_match_the_static_solver(seed, mode):
    check_against_rebuilt(seed, mode, 80)


@pytest.mark.parametrize("seed", range(12))
def test_pages_of_any_length_make_the_same_list(seed):
    rng, tracked, _ = start(seed, True, (10, 40))
    whole = tracked.tracker.min_cuts(10**6)
    check_ranking(tracked.plain, whole, whole["value"], cuts_of_cactus(tracked.tracker.cactus()))
    cuts = []
    offset = 0
    while offset is not None:
        page = tracked.tracker.min_cuts(rng.randint(1, 9), offset)
        cuts += page["cuts"]
        offset = page["next"]
    assert cuts == whole["cuts"]
    assert tracked.tracker.min_cuts(5, len(cuts))["cuts"] == []
    assert sorted(tracked.tracker.min_cut(balanced=True)["side"])[:10] == cuts[0]["vertices"]


def test_any_page_of_a_long_ring_is_listed_without_those_before_it():
    count = 20_000
    tracker = Tracked([*pairwise(range(count)), (count - 1, 0)]).tracker
    total = count * (count - 1) // 2
    for offset, sizes in (
        (0, [10_000] * 2),
        (count // 2 + 5_000 * count - 1, [5_000, 4_999]),
        (total - 1, [1]),
    ):
        page = tracker.min_cuts(2, offset)
        assert ([cut["size"] for cut in page["cuts"]], page["cut_count"]) == (sizes, total)
        assert {len(cut["cut_edges"]) for cut in page["cuts"]} == {2}


def torus(side):
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side, periodic=True)).edges


@pytest.mark.parametrize("mode", MODES)
def test_reads_need_no_static_solution_while_the_value_falls_and_returns(mode):
    edges = list(torus(20))
    tracked = Tracked(edges, mode)

    def read_after(u, v, change):
        tracked.write([(u, v, change)])
        page = tracked.tracker.min_cuts(1)
        return page["value"], page["cut_count"]

    for u, v in edges[::37]:
        w = next(w for w in tracked.plain[str(u)] if w != str(v))
        assert read_after(u, v, 1) == (4, 398)
        assert read_after(u, v, -1) == (4, 400)
        assert read_after(u, v, -1) == (3, 2)
        assert read_after(u, w, -1) == (2, 1)
        assert read_after(u, v, 1) == (3, 2)
        assert read_after(u, w, 1) == (4, 400)
    assert tracked.solves() == 1


def test_an_edge_of_a_ring_goes_and_returns_without_a_flow():
    tracked = Tracked([*pairwise(range(500)), (499, 0)])
    for u in range(0, 499, 50):
        tracked.write([(u, u + 1, -1)])
        assert tracked.tracker.value() == 1
        tracked.write([(u, u + 1, 1)])
        assert tracked.tracker.min_cuts(1)["cut_count"] == 500 * 499 // 2
    assert tracked.tracker.stats() == {"min_cut_flows": 0, "min_cut_solves": 1}


def test_many_unread_deletions_end_in_one_static_solution():
    rails = [(f"{rail}{u}", f"{rail}{u + 1}") for rail in "ab" for u in range(400)]
    rungs = [(f"a{u}", f"b{u}") for u in range(401)]
    tracked = Tracked([*rails, *rungs, ("a0", "leaf")])
    for u, v in rungs[:300]:
        tracked.write([(u, v, -1)])
    assert tracked.solves() == 1
    assert tracked.tracker.min_cuts(1)["cut_count"] == 601
    assert tracked.solves() == 2


@pytest.mark.parametrize("name", ["power", "PGPgiantcompo", "3elt", "add32", "data"])
def test_public_graphs_under_churn_match_the_static_solver(data_dir, name):
    rng = random.Random(name)
    edges = read_metis(data_dir / f"{name}.graph")[1]
    tracked = Tracked(edges, "largest")
    light = sorted(edges, key=lambda edge: min(tracked.plain.degree(str(end)) for end in edge[:2]))[:1000]
    out = []
    for step in range(1, 301):
        if out and rng.random() < 0.45:
            tracked.write([out.pop(rng.randrange(len(out)))])
        else:
            out.append(light.pop(rng.randrange(len(light))))
            tracked.write([(*out[-1][:2], -out[-1][2])])
        tracked.tracker.min_cut(balanced=True, largest=True)
        if step % 100 == 0:
            afresh = MinCutTracker(tracked.named, False)
            assert tracked.tracker.min_cuts(10**6, largest=True) == afresh.min_cuts(10**6, largest=True)
    assert tracked.solves() <= 3
