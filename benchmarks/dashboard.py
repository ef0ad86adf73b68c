"""The dashboard on a million vertices under writes: how long the page and the server keep anyone waiting."""

import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import httpx
from playwright.sync_api import Page, expect

from benchmarks.inputs import planted_groups
from benchmarks.measure import Spread, duration, print_table, timed
from tests.app.browser import NO_BROWSER, chromium, find_chromium
from tests.app.servers import running_server

_VERTICES = 1_000_000
_ROUNDS = 200
_PAUSE_SECONDS = 0.05
_PATIENCE = 120_000  # milliseconds

_WATCH_TASKS = """globalThis.longest = 0;
new PerformanceObserver((tasks) => {
  longest = Math.max(longest, ...tasks.getEntries().map((task) => task.duration));
}).observe({ type: "longtask" });"""


def _seconds(send: Callable[..., httpx.Response], path: str, **options: object) -> float:
    start = time.perf_counter()
    send(path, **options).raise_for_status()
    return time.perf_counter() - start


def _write_and_probe(url: str, seed: int) -> tuple[Spread, Spread]:
    rng = random.Random(seed)
    writes = []
    probes = []
    with httpx.Client(base_url=url, timeout=120) as http, ThreadPoolExecutor(1) as pool:

        def write() -> None:
            for _ in range(_ROUNDS):
                u = rng.randrange(_VERTICES - 1)
                writes.append(_seconds(http.post, "/v1/graphs/g/edges", json={"u": u, "v": u + 1}))
                time.sleep(_PAUSE_SECONDS)

        writing = pool.submit(write)
        while not writing.done():
            probes.append(_seconds(http.get, "/livez"))
            time.sleep(_PAUSE_SECONDS)
        writing.result()
    return Spread.of(writes), Spread.of(probes)


def _open(page: Page, url: str) -> None:
    page.goto(url)
    expect(page.locator("#caption")).to_contain_text("Left out", timeout=_PATIENCE)


def _search(page: Page) -> None:
    page.get_by_label("Find a vertex").fill("7777")
    page.keyboard.press("Enter")
    expect(page.locator("#details")).to_contain_text("In cluster", timeout=_PATIENCE)


def run() -> None:
    if not find_chromium():
        print(f"\nThe dashboard's part {NO_BROWSER}.")
        return
    table = planted_groups(_VERTICES)
    rows = "".join(f"{u} {v}\n" for u, v in zip(table.us.tolist(), table.vs.tolist(), strict=True))
    with running_server() as server, chromium() as browser:
        graph = f"{server.url}/v1/graphs/g"
        httpx.post(f"{graph}/import?alpha=0.1&alpha=0.5", content=rows, timeout=900).raise_for_status()
        alone = _write_and_probe(server.url, 0)
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.add_init_script(_WATCH_TASKS)
        opening, _ = timed(lambda: _open(page, server.url))
        searching, _ = timed(lambda: _search(page))
        watched = _write_and_probe(server.url, 1)
        longest = page.evaluate("longest") / 1000
        size = len(httpx.get(f"{graph}/outline?limit=300", timeout=120).content)
    print_table(
        f"The dashboard on {_VERTICES:,} vertices, {len(table.us):,} edges and two levels",
        ["First drawing", "Finding a vertex", "The page's longest task", "An outline"],
        [(duration(opening), duration(searching), duration(longest), f"{size // 1000} kB")],
    )
    print_table(
        "The server meanwhile (mean / p99 / worst)",
        ["", "A write", "`GET /livez`"],
        [("Without the page", *alone), ("With it", *watched)],
    )
