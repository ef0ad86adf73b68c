"""The page in Chromium, on servers that want a token, restart, or run the demo."""

from urllib.parse import urlsplit

import httpx
from playwright.sync_api import expect

from tests.app.dashboard.visits import create
from tests.app.guarded import bearer
from tests.app.servers import running_server
from tests.app.support import FRIENDS

TOKEN, READ_TOKEN = "secret-of-writers", "secret-of-readers"


def give_token(page, token):
    page.get_by_label("Token", exact=True).fill(token)
    page.keyboard.press("Enter")


def test_the_token_is_asked_for_and_never_in_a_url(visit):
    with (
        running_server(LIVECUT_TOKEN=TOKEN, LIVECUT_READ_TOKEN=READ_TOKEN) as server,
        httpx.Client(base_url=f"{server.url}/v1/graphs/", headers=bearer(TOKEN)) as api,
    ):
        create(api, "g", FRIENDS, ["1/2"])
        writer, reader = visit(server.url), visit(server.url)
        writer.tolerated = reader.tolerated = "status of 40[13]"

        page = writer.page
        give_token(page, "wrong")
        expect(page.get_by_role("alert")).to_contain_text("did not accept")
        give_token(page, TOKEN)
        expect(page.locator("#caption")).to_contain_text("2 clusters")
        page.reload()
        with page.expect_download() as download:
            page.get_by_role("button", name="Download all as CSV").click()
        assert len(download.value.path().read_text().splitlines()) == 1 + 6
        api.put("g/edges", json={"u": "c", "v": "x", "weight": 7})
        expect(page.locator("#activity")).to_contain_text("merged")

        page = reader.page
        give_token(page, READ_TOKEN)
        for field in ("u", "v"):
            page.locator(f"[name={field}]").fill(field)
        page.keyboard.press("Enter")
        expect(page.locator("#notice")).to_contain_text("this token may only read")

        for seen in (writer, reader):
            assert not any("secret" in url for url in [*seen.requests, seen.page.url])
            assert seen.page.evaluate("localStorage.length + document.cookie.length") == 0
            seen.page.close()


def test_the_page_reconnects_after_a_restart(visit, tmp_path):
    flags = ("--host", "127.0.0.1", "--data", str(tmp_path), "--port")
    with (
        running_server(flags=(*flags, "0")) as server,
        httpx.Client(base_url=f"{server.url}/v1/graphs/") as api,
    ):
        create(api, "g", FRIENDS, ["1/2"])
        seen = visit(server.url)
        page, seen.tolerated = seen.page, "net::ERR_|status of 503"  # the latter from /readyz
        expect(page.locator("#caption")).to_contain_text("2 clusters")
    expect(page.locator("#status")).to_have_text("Reconnecting…")

    with running_server(flags=(*flags, str(urlsplit(server.url).port))):
        expect(page.locator("#status")).to_have_text("Live")
        httpx.put(f"{server.url}/v1/graphs/g/edges", json={"u": "c", "v": "x", "weight": 7}, timeout=60)
        expect(page.locator("#caption")).to_contain_text("1 cluster,")
        expect(page.locator("#activity")).to_contain_text("merged")  # which only the feed tells
        page.close()


def test_the_demo_shows_merges_and_splits(visit):
    with running_server(LIVECUT_DEMO="1") as server:
        page = visit(server.url, reduced_motion="no-preference").page
        for word in ("merged", "split"):
            expect(page.locator("#activity")).to_contain_text(word)
        expect(page.locator("#levels [aria-pressed=true]")).to_contain_text("0.7")
        expect(page.locator("#charts svg")).to_have_count(4)
        page.close()
