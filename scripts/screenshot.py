"""Takes the README's picture of the demo: `uv run python -m scripts.screenshot [FILE]`."""

import sys
from pathlib import Path

from playwright.sync_api import expect

from tests.app.browser import NO_BROWSER, chromium, find_chromium
from tests.app.servers import running_server

_PICTURE = Path(__file__).parents[1] / "docs" / "dashboard.png"
_HISTORY_MILLISECONDS = 20_000  # so that the minimum cut has a past to show
_SETTLING_MILLISECONDS = 900  # the vertices have arrived, and the clusters still glow


def main() -> None:
    if not find_chromium():
        sys.exit(f"The screenshot {NO_BROWSER}.")
    path = Path(sys.argv[1]) if len(sys.argv) > 1 else _PICTURE
    with running_server(LIVECUT_DEMO="1") as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 875})
        page.goto(server.url)
        page.wait_for_timeout(_HISTORY_MILLISECONDS)
        page.get_by_role("button", name="Rearrange").dispatch_event("click")
        for word in ("merged", "split"):
            expect(page.locator("#activity li").first).to_contain_text(word, timeout=60_000)
        page.wait_for_timeout(_SETTLING_MILLISECONDS)
        page.screenshot(path=path)
    print(f"{path}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
