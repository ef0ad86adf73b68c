"""The page while requests fail or hang, graphs are replaced, and clocks jump."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.app.dashboard.visits import create
from tests.app.support import FRIENDS

MERGE = {"u": "c", "v": "x", "weight": 7}


def is_stream(url):
    return "/changes?" in url and "limit=" not in url


def is_list(url):
    return urlsplit(url).path == "/v1/graphs"


def is_spectrum(request):
    return "/spectrum?" in request.url


@pytest.mark.parametrize("status", [410, 503, None])
def test_the_feed_is_opened_again_after_a_refusal_or_a_stall(url, api, visit, status):
    """With None, the first stream never answers."""
    create(api, "g", FRIENDS, ["1/2"])
    seen = visit(f"{url}/livez")
    seen.tolerated = "status of (404|410|503)"
    page = seen.page
    problem = {"code": "changes_gone"} if status == 410 else {}
    page.route(is_stream, lambda route: status and route.fulfill(status=status, json=problem), times=1)
    with page.expect_request(lambda request: is_stream(request.url)):
        page.goto(url)
    if status == 410:  # the versions before the next stream are given up
        with page.expect_response(lambda response: is_stream(response.url) and response.ok):
            pass
    api.put("g/edges", json=MERGE)
    expect(page.locator("#activity")).to_contain_text("merged")  # which only the feed tells


def test_a_later_graph_of_the_same_name_is_neither_shown_as_the_first_nor_changed(url, api, visit):
    create(api, "g", FRIENDS, ["1/2"])
    seen = visit(url)
    seen.tolerated = "status of 40[49]"
    page = seen.page
    api.put("g/edges", json=MERGE)
    expect(page.locator("#activity")).to_contain_text("merged")

    # The page does not learn from the list that the graph has been replaced.
    stale = api.get(f"{url}/v1/graphs").json()
    page.route(is_list, lambda route: route.fulfill(json=stale))
    with page.expect_response(lambda response: is_list(response.url)):
        pass
    api.delete("g")
    create(api, "g", [("p", "q", 1)], ["1/2"])
    page.locator("[name=u]").fill("a")
    page.locator("[name=v]").fill("b")
    page.keyboard.press("Enter")
    expect(page.locator("#notice")).to_contain_text("The edge was not added")
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Delete this graph").click()
    expect(page.locator("#notice")).to_contain_text("The graph was not deleted")
    page.locator("#clusters button").first.click()
    expect(page.locator("#caption")).to_contain_text("Not current")
    expect(page.locator("#caption")).to_contain_text("6 vertices")
    assert api.get("g").json()["edges"] == 1

    page.unroute(is_list)
    expect(page.locator("#caption")).to_contain_text("1 cluster, 2 vertices")
    expect(page.locator("#activity")).to_have_count(0)


def test_a_spectrum_that_nobody_waits_for_is_abandoned(url, api, visit):
    for name in ("g", "other"):
        create(api, name, FRIENDS, ["1/2"])
    seen = visit(f"{url}/livez")
    seen.tolerated = "status of 404"
    page = seen.page
    page.route("**/g/spectrum?*", lambda route: None)  # never answers
    with page.expect_event("requestfailed", is_spectrum):  # it was not asked for, and takes long
        page.goto(url)
    for leave in (page.get_by_role("button", name="Stop"), page.get_by_role("link", name="other")):
        with page.expect_request(is_spectrum):
            page.get_by_role("button", name="Compute the spectrum").click()
        with page.expect_event("requestfailed", is_spectrum):
            leave.click()
    assert sum("/g/spectrum" in each for each in seen.requests) == 3


def test_a_starting_server_shows_its_progress_and_is_spared_the_spectrum(url, api, visit):
    create(api, "g", FRIENDS, ["1/2"])
    seen = visit(f"{url}/livez")
    seen.tolerated = "status of (404|503)"
    page = seen.page
    reply = {"status": 503, "json": {"code": "not_ready", "detail": "the engine is loading"}}
    page.route("**/readyz", lambda route: route.fulfill(**reply))
    page.goto(url)
    expect(page.locator("#startup")).to_contain_text("not ready yet: the engine is loading")
    reply.update(status=200, json={"status": "ok", "compiling": {"done": 31, "total": 74}})
    expect(page.locator("#startup")).to_contain_text("31 of 74")
    expect(page.get_by_role("progressbar")).to_have_js_property("position", 31 / 74)
    expect(page.locator("#caption")).to_contain_text("2 clusters")
    assert not any("/spectrum?" in each for each in seen.requests)
    reply.update(json={"status": "ok"})
    expect(page.locator("#startup")).to_be_hidden()
    expect(page.locator("#spectrum svg")).to_be_visible()


def test_a_windows_clock_and_its_jumps_are_shown(url, api, visit):
    api.put("g", json={"alphas": [1], "window": 72 * 3600}).raise_for_status()
    page = visit(url).page
    window = page.locator("#window")
    expect(window).to_contain_text("Window of 3 days")
    expect(window).to_contain_text("The clock starts with the first edge")
    api.post("g/edges", json={"u": "a", "v": "b", "time": "2026-01-01T09:00:00Z"}).raise_for_status()
    expect(window).to_contain_text("It stands at 2026-01-01 09:00:00 UTC")
    jump = api.post("g/edges", json={"u": "b", "v": "c", "time": "2062-01-01T09:00:00Z"}).json()
    expect(window).to_contain_text(f"Warning at version 2: {jump['warning']}")
    expect(window).to_contain_text("It stands at 2062-01-01 09:00:00 UTC")
