"""Loads the engine in the background, so that the server answers while kernels compile."""

import logging
import threading
import time
from collections.abc import Callable
from typing import TypeAlias, TypedDict

from app.errors import NotReadyError

log = logging.getLogger("livecut")

SMALL_GRAPH = 10_000
"""The vertices and edges, together, of a graph that is served as plain Python while kernels compile."""

_REPORT_SECONDS = 0.2

CompileReport: TypeAlias = Callable[[int, int], None]
"""Is told how many kernels have been compiled, and how many are to be compiled in all."""


class CompileProgress(TypedDict):
    """Counts of kernels."""

    done: int
    total: int


class KernelLoader:
    """Any thread may use it. `check` and `wait` raise `NotReadyError` if the loading has failed.

    The engine can be used once its kernels are loaded, or as soon as other processes have begun to compile
    them. Until they finish, small graphs run as plain Python and large ones wait.
    """

    def __init__(self) -> None:
        self._usable = threading.Event()
        self._failure: Exception | None = None
        self.compiling: CompileProgress | None = None
        """How far the other processes are, while they compile."""

    def start(self) -> None:
        """Begin to load, on another thread."""
        threading.Thread(target=self._load, name="livecut-engine", daemon=True).start()

    def check(self) -> None:
        """Raise `NotReadyError` unless the engine can be used."""
        if not self._usable.is_set():
            raise NotReadyError("the engine's kernels are being compiled or loaded: try again shortly")
        if self._failure:
            raise NotReadyError("the engine failed to load: see the server's log")

    def wait(self) -> None:
        """Block until the engine can be used."""
        self._usable.wait()
        self.check()

    def _load(self) -> None:
        started = time.monotonic()
        try:
            load_kernels(self._report)
            log.info("Ready after %.1f s.", time.monotonic() - started)
        except Exception as error:
            self._failure = error
            log.exception("The engine failed to load.")
        finally:
            self.compiling = None
            self._usable.set()

    def _report(self, done: int, total: int) -> None:
        self.compiling = {"done": done, "total": total}
        if not self._usable.is_set():
            self._usable.set()
            log.info("Compiling the engine, on the first start only. Small graphs are served meanwhile.")


def load_kernels(report: CompileReport = lambda done, total: None) -> None:
    """Load every kernel from the cache, after other processes have compiled those that it lacks.

    `report` is called while they do, from the moment at which the engine can be used.
    """
    from app.runtime.compile_workers import CompileWorkers, all_entries
    from core.jit import compile_entries, policy
    from core.jit.cache_folder import is_cache_writable
    from core.jit.compiler import is_saved

    missing = [function for function in all_entries() if not is_saved(function)]
    if missing and is_cache_writable():
        workers = CompileWorkers(missing)
        policy.use(workers)
        report(0, len(missing))
        while not workers.wait(_REPORT_SECONDS):
            report(len(missing) - workers.remaining, len(missing))
    elif missing:
        log.warning("Compiling the engine, as on every start while the kernel cache cannot be written.")
    compile_entries()
