"""What happens to graphs while nobody asks."""

import asyncio
import time

import networkx as nx
import pytest

from app.runtime.settings import MIB
from app.sessions import maintenance, snapshot_policy
from app.sessions.memory import estimated_bytes, graph_bytes
from tests.app.stores import eventually, lasting_state, metric
from tests.app.support import FRIENDS, GRAPH, add_edges, ok

pytestmark = pytest.mark.anyio


@pytest.fixture(autouse=True)
def quick_rounds(monkeypatch):
    monkeypatch.setattr(maintenance, "_ROUND_SECONDS", 0.02)
    monkeypatch.setattr(maintenance, "_IDLE_SECONDS", 0)


def in_memory(http):
    return {name for name, session in http.sessions._sessions.items() if session.loaded}


async def test_idle_graphs_leave_memory_and_come_back_the_same(place):
    async with place.serving(memory_budget_mib=0) as http:
        for name in ("g", "followed"):
            ok(await http.put(f"/v1/graphs/{name}", json={"alphas": ["1/2"]}), 201)
        with http.sessions.following("followed"):
            ok(await http.get("/v1/graphs/followed/edges"))
            ok(await http.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
            state = await lasting_state(http, "g")
            await eventually(lambda: in_memory(http) == {"followed"})
            assert await lasting_state(http, "g") == state
        await eventually(lambda: not http.sessions._sessions)


async def test_only_as_many_leave_as_the_budget_needs_and_the_oldest_first(folder, monkeypatch):
    sizes = {"each": 0}
    monkeypatch.setattr(maintenance, "estimated_bytes", lambda _: sizes["each"])
    async with folder.serving(memory_budget_mib=2) as http:
        for name in "abcda":
            await http.put(f"/v1/graphs/{name}")
        sizes["each"] = MIB
        await eventually(lambda: len(in_memory(http)) <= 2)
        await asyncio.sleep(0.1)
        assert (in_memory(http), metric(http, "graph_evictions_total")) == ({"a", "d"}, 2)


async def test_a_windows_pending_additions_count_for_memory_and_make_snapshots_rarer(folder, monkeypatch):
    monkeypatch.setattr(snapshot_policy, "_SECONDS", 1000)
    events = [{"op": "add_edge", "u": "a", "v": "b", "time": 1}]
    async with folder.serving(snapshot_events=1, memory_budget_mib=2) as http:
        ok(await http.put(GRAPH, json={"window": 3600}), 201)
        with http.sessions.following("g"):
            ok(await http.post(f"{GRAPH}/events", json={"events": events * 15_000}))
            await eventually(lambda: metric(http, "log_lag_writes") == 0)
            for _ in range(20):
                ok(await http.post(f"{GRAPH}/events", json={"events": events}))
            assert (metric(http, "log_lag_writes"), ok(await http.get(GRAPH))["edges"]) == (20, 1)
        await eventually(lambda: metric(http, "graph_evictions_total") == 1)


async def test_the_proofs_of_small_alphas_count_for_memory(folder):
    grid = "".join(
        f"{u},{v}\n" for u, v in nx.convert_node_labels_to_integers(nx.grid_2d_graph(40, 40)).edges
    )
    async with folder.serving() as http:
        ok(await http.post(f"{GRAPH}/import?alpha=1/100&alpha=1/200&header=false", content=grid))
        loaded = http.sessions._sessions["g"].loaded
        await eventually(lambda: estimated_bytes(loaded) > 1.2 * graph_bytes(loaded.description))


async def test_weight_expires_on_the_servers_clock_without_a_request(place):
    async with place.serving() as http:
        ok(await http.put(GRAPH, json={"window": 0.2}), 201)
        ok(await http.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
        await eventually(lambda: http.store.head("g").version == 2)
        state = await lasting_state(http, "g")
        assert (state["clock"], state["version"], state["weights"]) == ("server", 2, {})
    async with place.serving() as http:
        assert await lasting_state(http, "g") == state


@pytest.mark.parametrize("route", ["", "/edges"])
async def test_expiries_that_fall_due_while_the_server_is_down_happen_on_first_use(place, monkeypatch, route):
    now = time.time()
    async with place.serving() as http:
        ok(await http.put(GRAPH, json={"window": 3600, "clock": "server"}), 201)
        for name, age in (("old", 3000), ("new", 0)):
            ok(await http.post(f"{GRAPH}/edges", json={"u": name, "v": "hub", "time": now - age}))
    monkeypatch.setattr(time, "time", lambda: now + 1000)
    async with place.serving() as http:
        assert ok(await http.get(GRAPH + route))["version"] == 3
        assert (await lasting_state(http, "g"))["weights"] == {"hub new": 1}
