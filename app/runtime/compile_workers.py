"""Fills the kernel cache from other processes, so that all cores compile and this process stays responsive.

Run as a module, it is such a process: it reads the name of an entry per line, and answers when that is saved.
"""

import contextlib
import functools
import importlib
import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import core
from core.jit import policy
from core.jit.cores import usable_cores
from core.jit.kernel import imported_entries
from core.jit.linking import Function, portable_name

_ROOT = Path(core.__file__).parents[1]
_MOST_WORKERS = 4  # each takes some 400 MB, and more would mostly wait for the longest kernel


def all_entries() -> list[Function]:
    """Import every module of the engine that defines an entry, and return the entries."""
    _import_kernels()
    return imported_entries()


@functools.cache
def _import_kernels() -> None:
    importlib.import_module("core.live_graph")  # first, so that they come in the order of their use
    for file in sorted((_ROOT / "core").rglob("*.py")):
        if b"\n@entry" in file.read_bytes():
            importlib.import_module(".".join(file.relative_to(_ROOT).with_suffix("").parts))


class CompileWorkers:
    """Compiles entries in other processes. It is also the `Policy` of this process until they have finished.

    Meanwhile small inputs run as plain Python. A large one waits for the entry that it needs, which is
    compiled next. What a worker fails to save is compiled in this process when it is needed.
    """

    def __init__(self, entries: Sequence[Function]) -> None:
        self._waiting = list(entries)
        self._unfinished = set(entries)
        self._urgent: list[Function] = []
        self._changed = threading.Condition()
        cores = usable_cores()
        self._running = min(cores, _MOST_WORKERS, len(entries))
        # Neighbours in the list share callees, so each worker takes from a place of its own.
        places = [number / max(self._running - 1, 1) for number in range(self._running)]
        for place in places:
            threading.Thread(target=self._drive, args=[place], name="livecut-compiler", daemon=True).start()

    @property
    def remaining(self) -> int:
        """How many entries are still to be compiled."""
        return len(self._unfinished)

    def wait(self, seconds: float | None = None) -> bool:
        """Return True once the workers have ended, or False after `seconds`."""
        with self._changed:
            return self._changed.wait_for(lambda: not self._running, seconds)

    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        """Return True for small arguments. For others, return False once the entry has been compiled."""
        if policy.is_small(arguments):
            return True
        with self._changed:
            if function in self._waiting:
                self._waiting.remove(function)
                self._urgent.append(function)
            self._changed.wait_for(lambda: function not in self._unfinished or not self._running)
        return False

    def _take(self, place: float) -> Function | None:
        with self._changed:
            if self._urgent:
                return self._urgent.pop(0)
            return self._waiting.pop(round(place * (len(self._waiting) - 1))) if self._waiting else None

    def _drive(self, place: float) -> None:
        try:
            with contextlib.suppress(OSError), _start_worker() as worker:
                assert worker.stdin and worker.stdout
                while function := self._take(place):
                    print(portable_name(function), file=worker.stdin, flush=True)
                    is_alive = bool(worker.stdout.readline())
                    with self._changed:
                        self._unfinished.remove(function)
                        self._changed.notify_all()
                    if not is_alive:
                        return
        finally:
            with self._changed:
                self._running -= 1
                self._changed.notify_all()


def _start_worker() -> subprocess.Popen[str]:
    path = os.pathsep.join(filter(None, [str(_ROOT), os.environ.get("PYTHONPATH")]))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # a failure shows when the kernel is compiled again in the server
        env=os.environ | {"PYTHONPATH": path},
        text=True,
    )


def _work() -> None:
    from core.jit.compiler import compiled

    def read_names() -> None:
        for line in sys.stdin:
            names.put(line.strip())
        os._exit(0)  # the parent has finished or is gone, so do not finish the kernel

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    names = queue.SimpleQueue[str]()
    threading.Thread(target=read_names, daemon=True).start()
    entries = {portable_name(function): function for function in all_entries()}
    while True:
        compiled(entries[names.get()])
        print("saved", flush=True)


if __name__ == "__main__":
    _work()
