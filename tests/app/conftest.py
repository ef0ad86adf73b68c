import httpx
import pytest

from app.api import create_app
from app.runtime.kernels import load_kernels
from app.sessions import Sessions
from tests.app.stores import database, folder, place, postgres  # noqa: F401 (fixtures)
from tests.app.support import FRIENDS, GRAPH, add_edges


@pytest.fixture(scope="session")
def anyio_backend():
    return "asyncio"


@pytest.fixture
def sessions():
    load_kernels()  # here, so that no test leaves a compiler running behind it
    return Sessions()


@pytest.fixture
async def http(sessions):
    """A client of the application in this process."""
    app = create_app(sessions)
    transport = httpx.ASGITransport(app, raise_app_exceptions=False)
    async with (
        app.router.lifespan_context(app),
        httpx.AsyncClient(transport=transport, base_url="http://localhost") as client,
    ):
        yield client


@pytest.fixture
async def friends(http):
    """That client, once the graph `g` holds two triangles and a bridge, at version 1."""
    await http.put(GRAPH, json={"alphas": ["1/16", "1/2"]})
    (await http.post(f"{GRAPH}/events", json=add_edges(FRIENDS))).raise_for_status()
    return http
