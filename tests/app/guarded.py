"""The application in this process, with settings of a test's choice."""

from contextlib import asynccontextmanager

import httpx

from app.api import create_app
from app.runtime.kernels import load_kernels
from app.runtime.settings import Settings
from app.sessions import Sessions
from tests.app.support import FRIENDS, GRAPH, add_edges


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@asynccontextmanager
async def serving(**settings):
    """A client without a token, and its `app`. The graph `g` holds two triangles and a bridge."""
    load_kernels()
    app = create_app(Sessions(Settings(memory=True, **settings)))
    async with (
        app.router.lifespan_context(app),
        httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://localhost:8000") as client,
    ):
        headers = bearer(settings["token"]) if "token" in settings else {}
        (await client.put(GRAPH, json={"alphas": ["1/2"]}, headers=headers)).raise_for_status()
        (await client.post(f"{GRAPH}/events", json=add_edges(FRIENDS), headers=headers)).raise_for_status()
        client.app = app
        yield client
