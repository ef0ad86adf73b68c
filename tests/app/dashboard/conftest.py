"""The browser lasts a module at most, because Playwright keeps an event loop running in the main thread."""

import httpx
import pytest
from playwright.sync_api import expect

from tests.app.browser import NO_BROWSER, chromium, find_chromium
from tests.app.dashboard.visits import Visit, create
from tests.app.servers import running_server
from tests.app.support import FRIENDS

PATIENCE = 30_000  # milliseconds, for a busy machine

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def browser():
    if not find_chromium():
        pytest.skip(NO_BROWSER)
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def url():
    """The address of a server that holds only the running test's graphs."""
    if not find_chromium():
        pytest.skip(NO_BROWSER)
    with running_server() as server:
        yield server.url


@pytest.fixture
def api(url):
    """A client under /v1/graphs/. The test's graphs are deleted after it."""
    with httpx.Client(base_url=f"{url}/v1/graphs/", timeout=60) as client:
        yield client
        for graph in client.get(f"{url}/v1/graphs").json()["graphs"]:
            client.delete(graph["name"]).raise_for_status()


@pytest.fixture
def visit(browser):
    """Opens a page. The test fails if that logs an error, or asks any other server for anything."""
    visits = []

    def open_page(address, **options):
        context = browser.new_context(**{"reduced_motion": "reduce", **options})
        context.set_default_timeout(PATIENCE)
        visits.append(Visit(context.new_page(), address))
        return visits[-1]

    yield open_page
    complaints = [complaint for each in visits for complaint in each.complaints()]
    for each in visits:
        each.page.context.close()
    assert complaints == []


@pytest.fixture
def page(url, api, visit):
    """Shows the graph `g`: two triangles, clusters 2 and 3 at alpha 1/2, and a bridge."""
    create(api, "g", FRIENDS, ["1/16", "1/2"])
    page = visit(url).page
    expect(page.locator("#caption")).to_contain_text("2 clusters, 6 vertices")
    return page
