"""The dashboard on a million vertices under writes: how long the page and the server keep anyone waiting."""

import random
import time
from functools import partial

import httpx
from playwright.sync_api import Page, expect

from benchmarks.inputs import planted_groups
from benchmarks.measure import Spread, duration, print_table, print_target, timed
from tests.app.browser import NO_BROWSER, chromium, find_chromium
from tests.app.servers import running_server

_VERTICES = 1_000_000
_ROUNDS = 2  # of all three cases in turn, so that a slow spell of the machine hits each
_WRITES = 400  # per case and round
_MEAN_PAUSE_SECONDS = 0.02
_PATIENCE = 120_000  # milliseconds

_WATCH_TASKS = """globalThis.longest = 0;
new PerformanceObserver((tasks) => {
  longest = Math.max(longest, ...tasks.getEntries().map((task) => task.duration));
}).observe({ type: "longtask" });"""


def _time_writes(url: str, rng: random.Random) -> list[float]:
    """The pauses are random, or the outline that each write sets off could always fall between two."""
    times = []
    with httpx.Client(base_url=url, timeout=120) as http:
        for _ in range(_WRITES):
            u = rng.randrange(_VERTICES - 1)
            start = time.perf_counter()
            http.post("/v1/graphs/g/edges", json={"u": u, "v": u + 1}).raise_for_status()
            times.append(time.perf_counter() - start)
            time.sleep(rng.expovariate(1 / _MEAN_PAUSE_SECONDS))
    return times


def _open(page: Page, url: str) -> None:
    page.goto(url)
    expect(page.locator("#caption")).to_contain_text("Left out", timeout=_PATIENCE)


def _search(page: Page) -> None:
    page.get_by_label("Find a vertex").fill("7777")
    page.keyboard.press("Enter")
    expect(page.locator("#details")).to_contain_text("In cluster", timeout=_PATIENCE)


def _show_cactus(page: Page) -> None:
    page.get_by_role("button", name="Compute the cactus").click()
    expect(page.locator("#cactus svg")).to_be_visible(timeout=_PATIENCE)


def run() -> None:
    if not find_chromium():
        print(f"\nThe dashboard's part {NO_BROWSER}.")
        return
    table = planted_groups(_VERTICES)
    rows = "".join(f"{u} {v}\n" for u, v in zip(table.us.tolist(), table.vs.tolist(), strict=True))
    with running_server() as server, chromium() as browser:
        graph = f"{server.url}/v1/graphs/g"
        httpx.post(f"{graph}/import?alpha=0.1&alpha=0.5", content=rows, timeout=900).raise_for_status()
        rng = random.Random(0)
        alone, watched, with_cactus = list[float](), list[float](), list[float]()
        for _ in range(_ROUNDS):
            alone += _time_writes(server.url, rng)
            with browser.new_page(viewport={"width": 1440, "height": 900}) as page:
                page.add_init_script(_WATCH_TASKS)
                opening, _ = timed(partial(_open, page, server.url))
                searching, _ = timed(partial(_search, page))
                watched += _time_writes(server.url, rng)
                _show_cactus(page)
                with_cactus += _time_writes(server.url, rng)
                longest = page.evaluate("longest") / 1000
        outline = httpx.get(f"{graph}/outline?limit=300&alpha=0.1", timeout=120)
    print_table(
        f"The dashboard on {_VERTICES:,} vertices, {len(table.us):,} edges and two levels",
        ["First drawing", "Finding a vertex", "The page's longest task", "An outline"],
        [
            (
                duration(opening),
                duration(searching),
                duration(longest),
                f"{duration(outline.elapsed.total_seconds())}, {len(outline.content) // 1000} kB",
            )
        ],
    )
    cases = {"Without the page": alone, "With it": watched, "With its cactus live": with_cactus}
    spreads = {case: Spread.of(times) for case, times in cases.items()}
    print_table("A write meanwhile", ["", "Mean / p99 / worst"], spreads.items())
    without = spreads.pop("Without the page")
    for case, spread in spreads.items():
        print_target(f"{case}, a write's p99 over that without", spread.p99 / without.p99, at_most=2)
