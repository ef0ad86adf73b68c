import asyncio
import logging
from contextlib import asynccontextmanager, closing

import httpx
import pytest

from app.api import create_app
from app.demo import feeding
from app.runtime.kernels import load_kernels
from app.runtime.settings import Settings
from app.sessions import Sessions
from app.store import open_folder
from tests.app.support import add_edges, ok

pytestmark = pytest.mark.anyio

DEMO = "/v1/graphs/demo"


@pytest.fixture(autouse=True)
def hurried(monkeypatch, caplog):
    load_kernels()
    monkeypatch.setattr(feeding, "BATCH_SECONDS", 0.005)
    caplog.set_level(logging.INFO, "livecut")


@asynccontextmanager
async def serving(folder, **settings):
    with closing(open_folder(folder)) as store:
        sessions = Sessions(Settings(**settings), store)
        app = create_app(sessions)
        async with (
            asyncio.timeout(60),
            app.router.lifespan_context(app),
            feeding.running(sessions),
            httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://localhost") as client,
        ):
            yield client


async def versions(http):
    return {graph["name"]: graph["version"] for graph in ok(await http.get("/v1/graphs"))["graphs"]}


async def until_fed(http, name, version=5):
    while (await versions(http)).get(name, 0) < version:
        await asyncio.sleep(0.01)


async def until_logged(caplog, text):
    while text not in caplog.text:
        await asyncio.sleep(0.01)


async def test_the_demo_is_not_stored_and_a_users_graph_is(tmp_path):
    async with serving(tmp_path, demo=True) as http:
        await until_fed(http, "demo")
        ok(await http.put("/v1/graphs/mine"), 201)
    async with serving(tmp_path) as http:
        assert await versions(http) == {"mine": 0}


async def test_a_users_graph_of_that_name_is_left_alone(tmp_path):
    async with serving(tmp_path) as http:
        ok(await http.put(DEMO), 201)
    async with serving(tmp_path, demo=True) as http:
        await until_fed(http, "demo-2")
        assert (await versions(http))["demo"] == 0


async def test_it_goes_on_after_a_users_edits(tmp_path):
    async with serving(tmp_path, demo=True) as http:
        await until_fed(http, "demo")
        names = ok(await http.get(f"{DEMO}/clustering"))["assignment"]
        events = [{"op": "remove_vertex", "vertex": name} for name in names]
        version = ok(await http.post(f"{DEMO}/events", json={"events": events}))["version"]
        ok(await http.post(f"{DEMO}/events", json=add_edges([("me", "you", 1)])))
        await until_fed(http, "demo", version + 20)


async def test_it_stops_with_its_graph_and_never_feeds_the_next_of_that_name(tmp_path, caplog):
    async with serving(tmp_path, demo=True) as http:
        await until_fed(http, "demo")
        await http.delete(DEMO)
        ok(await http.put(DEMO), 201)
        await until_logged(caplog, "its graph was deleted")
        assert await versions(http) == {"demo": 0}


async def test_a_limit_that_is_too_low_for_it_is_logged(tmp_path, caplog):
    async with serving(tmp_path, demo=True, max_vertices=10):
        await until_logged(caplog, "The demo has stopped")
    assert "max_vertices" in caplog.text
