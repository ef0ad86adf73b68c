"""Fixtures that run a test once with each kind of store, and the application in this process on one."""

import asyncio
import os
import sqlite3
import time
from contextlib import ExitStack, asynccontextmanager, closing, contextmanager

import httpx
import psycopg
import pytest

from app.api import create_app
from app.runtime.kernels import load_kernels
from app.runtime.settings import Settings
from app.sessions import Sessions
from app.store import open_database, open_folder
from tests.app.services import MissingProgramError, running_postgres
from tests.app.support import ok


class Place:
    """Where a store is. `address` is what the commands take."""

    @asynccontextmanager
    async def serving(self, **settings):
        """A client, with its server's `sessions` and `store`."""
        load_kernels()
        with closing(self.open()) as store:
            sessions = Sessions(Settings(**settings), store)
            app = create_app(sessions)
            async with (
                app.router.lifespan_context(app),
                httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://localhost") as client,
            ):
                client.sessions, client.store = sessions, store
                await asyncio.to_thread(sessions.kernels.wait)
                yield client


class Folder(Place):
    def __init__(self, path):
        self.path, self.address, self.file = path, str(path), path / "livecut.db"

    def open(self):
        return open_folder(self.path)

    def connect(self):
        return sqlite3.connect(self.file, timeout=60, isolation_level=None)

    def sql(self, statement, *parameters):
        with closing(self.connect()) as connection:
            return connection.execute(statement, parameters).fetchall()


class Database(Place):
    def __init__(self, url):
        self.address = url

    def open(self):
        return open_database(self.address, port=0)

    def sql(self, statement, *parameters):
        with psycopg.connect(self.address, autocommit=True) as connection:
            cursor = connection.execute(statement.replace("?", "%s"), parameters)
            return cursor.fetchall() if cursor.description else []


@contextmanager
def or_skip(service):
    """CI installs every program, so there a missing one is a failure."""
    with ExitStack() as stack:
        try:
            running = stack.enter_context(service)
        except MissingProgramError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        yield running


@pytest.fixture(scope="session")
def postgres():
    with or_skip(running_postgres()) as running:
        yield running


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "data")


@pytest.fixture
def database(postgres):
    return Database(postgres.new_database())


@pytest.fixture(params=["folder", "database"])
def place(request):
    return request.getfixturevalue(request.param)


async def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        await asyncio.sleep(0.01)


def metric(http, name):
    return http.sessions.metrics.registry.get_sample_value(f"livecut_{name}")


async def lasting_state(http, graph):
    """All of a graph that must be the same after a restart, and on every server."""
    path = f"/v1/graphs/{graph}"
    edges = ok(await http.get(f"{path}/edges?limit=100000"))["edges"]
    state = ok(await http.get(path))
    state["stats"] = state["stats"]["events"]
    state["weights"] = {" ".join(sorted((u, v))): weight for u, v, weight in edges}
    state["cut"] = ok(await http.get(f"{path}/min-cut"))["value"]
    for alpha in state["alphas"]:
        level = ok(await http.get(f"{path}/clustering", params={"alpha": alpha}))
        state[alpha] = {"exact": level["exact"], "assignment": level["assignment"]}
    return state
