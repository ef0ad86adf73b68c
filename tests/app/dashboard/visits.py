"""A page under watch, and what tests do on it."""

import re
import time
from urllib.parse import urlsplit

from tests.app.support import add_edges


class Visit:
    def __init__(self, page, address):
        self.page, self.requests, self.errors = page, [], []
        self.tolerated = "$^"  # a pattern for the failed requests that the browser itself logs
        self._host = urlsplit(address).netloc
        page.on("console", lambda message: self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on("request", lambda request: self.requests.append(request.url))
        page.goto(address)

    def complaints(self):
        # A drawing hint of the browser's, on account of tests that read the canvas.
        errors = [text for text in self.errors if not re.search(f"{self.tolerated}|willReadFrequently", text)]
        return errors + [
            url for url in self.requests if urlsplit(url.removeprefix("blob:")).netloc != self._host
        ]


def create(api, name, edges, alphas, **settings):
    api.put(name, json={"alphas": alphas, **settings}).raise_for_status()
    api.post(f"{name}/events", json=add_edges(edges)).raise_for_status()


def find(page, text):
    page.get_by_label("Find a vertex").fill(text)
    page.keyboard.press("Enter")


def point_at(page, text):
    """Sweeps the pointer over the drawing until the tooltip holds `text`, and leaves it there."""
    point = page.evaluate(
        """async (text) => {
          const canvas = document.querySelector("canvas"), tip = document.querySelector("#tip");
          const { left, top, width, height } = canvas.getBoundingClientRect();
          const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
          const solid = (x, y) => data[4 * (y * Math.floor(width) + x) + 3] === 255;
          for (let y = 4; y < height - 4; y += 4) {
            for (let x = 4; x < width - 4; x += 4) {
              if (!(solid(x - 2, y - 2) && solid(x + 2, y + 2) && solid(x - 2, y + 2))) continue;
              canvas.dispatchEvent(new PointerEvent("pointermove", { clientX: left + x, clientY: top + y }));
              await new Promise(requestAnimationFrame);
              if (!tip.hidden && tip.textContent.includes(text)) return [left + x, top + y];
            }
          }
        }""",
        text,
    )
    assert point, f"nothing in the drawing has the tooltip {text!r}"
    page.mouse.move(*point)
    return point


def expect_cut(page, drawn=True):
    """Waits until the drawing has, or has no, pixels in the minimum cut's colour."""
    deadline = time.monotonic() + 30
    while (_pixels_of(page, "cut") > 0) != drawn:
        assert time.monotonic() < deadline, f"the minimum cut is {'not' if drawn else 'still'} drawn"


def _pixels_of(page, colour):
    """How many of the drawing's pixels have the style sheet's colour of this name."""
    return page.evaluate(
        """async (colour) => {
          for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
          const canvas = document.querySelector("canvas");
          const hex = getComputedStyle(canvas).getPropertyValue(`--${colour}`).trim();
          const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          let count = 0;
          for (let at = 0; at < data.length; at += 4) count += wanted.every((c, i) => c === data[at + i]);
          return count;
        }""",
        colour,
    )
