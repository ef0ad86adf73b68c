import asyncio
import threading
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest

from core.reads.frozen import FrozenGraph
from tests.app.support import FRIENDS, GRAPH, add_edges, groups, ok, refused

pytestmark = pytest.mark.anyio

EDGE = {"u": "c", "v": "x"}


class Gate:
    """Holds a method of `FrozenGraph` back until it is opened."""

    def __init__(self, monkeypatch, method):
        self.versions, self.opened, self.ended = [], threading.Event(), threading.Event()
        original = getattr(FrozenGraph, method)

        def held(frozen, *arguments):
            self.versions.append(frozen.version)
            try:
                while not self.opened.wait(0.005):
                    arguments[-1](0)
                return original(frozen, *arguments)
            finally:
                self.ended.set()

        monkeypatch.setattr(FrozenGraph, method, held)

    async def reached(self):
        async with asyncio.timeout(30):
            while not self.versions:
                await asyncio.sleep(0.005)


async def test_each_range_of_the_spectrum_holds_from_low_to_just_below_high(friends):
    ranges = ok(await friends.get(f"{GRAPH}/spectrum"))["ranges"]
    assert ([each["cluster_count"] for each in ranges], ranges[0]["low"]) == ([1, 2, 6], "0")
    for below, above in pairwise(ranges):
        assert below["high"] == above["low"]
        for alpha, range in (Fraction(below["high"]) - Fraction(1, 10**6), below), (above["low"], above):
            await friends.put(f"{GRAPH}/alphas", json={"alphas": [str(alpha)]})
            assert ok(await friends.get(f"{GRAPH}/clustering"))["cluster_count"] == range["cluster_count"]


@pytest.mark.parametrize("method", ["spectrum", "cut_tree"])
async def test_writes_go_on_meanwhile_and_a_version_is_computed_once(friends, monkeypatch, method):
    gate, route = Gate(monkeypatch, method), f"{GRAPH}/{method.replace('_', '-')}"
    first = asyncio.create_task(friends.get(route))
    await gate.reached()
    assert ok(await friends.post(f"{GRAPH}/edges", json=EDGE))["version"] == 2
    later = asyncio.gather(*(friends.get(route) for _ in range(3)))
    gate.opened.set()
    replies = [ok(reply) for reply in (await first, *await later, await friends.get(route))]
    assert ([reply.pop("version") for reply in replies], gate.versions) == ([1, 2, 2, 2, 2], [1, 2])
    assert replies[0] != replies[1]


async def test_a_graph_that_is_made_again_has_its_own_spectrum(friends):
    await friends.get(f"{GRAPH}/spectrum")
    await friends.delete(GRAPH)
    await friends.post(f"{GRAPH}/import", content="a b\n")
    assert ok(await friends.get(f"{GRAPH}/spectrum"))["ranges"][0]["largest"] == 2


@pytest.mark.parametrize("method", ["spectrum", "cut_tree"])
async def test_the_work_ends_with_its_request(friends, monkeypatch, method):
    gate, route = Gate(monkeypatch, method), f"{GRAPH}/{method.replace('_', '-')}"
    request = asyncio.create_task(friends.get(route))
    await gate.reached()
    request.cancel()
    assert await asyncio.to_thread(gate.ended.wait, 30)
    gate.opened.set()
    ok(await friends.get(route))


async def test_auto_replaces_the_levels_and_lets_writes_go_on(friends, monkeypatch):
    gate = Gate(monkeypatch, "choose_alphas")
    request = asyncio.create_task(friends.put(f"{GRAPH}/alphas", json={"auto": 1}))
    await gate.reached()
    await friends.post(f"{GRAPH}/edges", json={"u": "a", "v": "b"})
    gate.opened.set()
    reply = ok(await request)
    assert (reply["version"], reply["auto"]) == (3, {"alphas": ["2"], "complete": True, "searched": 3})
    assert ok(await friends.get(GRAPH))["alphas"] == ["2"]
    assert groups(ok(await friends.get(f"{GRAPH}/clustering"))["assignment"]) == [list("abc"), list("xyz")]


@pytest.mark.parametrize("body", [{}, {"auto": 0}, {"auto": True}, {"auto": 1.5}, {"auto": 1, "alphas": []}])
async def test_a_wrong_auto_changes_nothing(friends, body):
    refused(await friends.put(f"{GRAPH}/alphas", json=body), 422, "invalid_request", "auto")
    assert ok(await friends.get(GRAPH))["version"] == 1


async def test_a_cut_between_two_vertices(friends):
    cut = ok(await friends.get(f"{GRAPH}/cut?source=y&target=a"))
    assert (cut["value"], sorted(cut["side"])) == (Decimal("0.25"), list("xyz"))
    assert ["x", "c", cut["value"]] in cut["flow"]
    refused(await friends.get(f"{GRAPH}/cut?source=a&target=a"), 422, "invalid_request")
    refused(await friends.get(f"{GRAPH}/cut?source=a&target=q"), 404, "unknown_vertex")


@pytest.mark.parametrize("rows", [FRIENDS, [(u, v, 1) for u, v in combinations("abcd", 2)]])
async def test_each_edge_of_the_cut_tree_shows_a_minimum_cut(http, rows):
    await http.put(GRAPH)
    await http.post(f"{GRAPH}/events", json=add_edges(rows))
    graph, tree = nx.Graph(), nx.Graph()
    graph.add_weighted_edges_from(rows)
    tree.add_weighted_edges_from(ok(await http.get(f"{GRAPH}/cut-tree"))["edges"])
    assert nx.is_tree(tree) and len(tree) == len(graph)
    for u, v, value in tree.edges(data="weight"):
        side = nx.node_connected_component(nx.restricted_view(tree, [], [(u, v)]), u)
        assert (
            nx.cut_size(graph, side, weight="weight") == value == nx.minimum_cut_value(graph, u, v, "weight")
        )
