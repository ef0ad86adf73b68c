"""Loads the engine in the background, so that the server answers while kernels compile."""

import importlib
import logging
import threading
import time

from app.errors import NotReadyError

log = logging.getLogger("livecut")


class KernelLoader:
    """Any thread may use it. `check` and `wait` raise `NotReadyError` if the loading has failed."""

    def __init__(self) -> None:
        self._done = threading.Event()
        self._failure: Exception | None = None

    def start(self) -> None:
        threading.Thread(target=self._load, name="livecut-engine", daemon=True).start()

    def check(self) -> None:
        """Raise unless every kernel is ready."""
        if not self._done.is_set():
            raise NotReadyError("the engine's kernels are being compiled or loaded: try again shortly")
        if self._failure:
            raise NotReadyError("the engine failed to load: see the server's log")

    def wait(self) -> None:
        """Block until every kernel is ready."""
        self._done.wait()
        self.check()

    def _load(self) -> None:
        started = time.monotonic()
        try:
            load_kernels()
            log.info("Ready after %.1f s.", time.monotonic() - started)
        except Exception as error:
            self._failure = error
            log.exception("The engine failed to load.")
        finally:
            self._done.set()


def load_kernels() -> None:
    """Compile every kernel, or read it from the cache."""
    for module in ("core.live_graph", "core.formats.read"):
        importlib.import_module(module)
    from core.jit import compile_entries, is_cached

    if not is_cached():
        log.info("Compiling the engine. This takes a minute or two, on the first start only.")
    compile_entries()
