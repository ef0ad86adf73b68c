"""A real server process on loopback, for tests and benchmarks."""

import os
import re
import subprocess
import sysconfig
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

SCRIPTS = Path(sysconfig.get_path("scripts"))
LIVECUT = str(SCRIPTS / "livecut")


@dataclass
class Server:
    process: subprocess.Popen
    log: Path
    url: str = ""

    def wait_for(self, pattern, seconds=900):
        """The first match in the log."""
        deadline = time.monotonic() + seconds
        while not (match := re.search(pattern, self.log.read_text())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"the server never said {pattern!r}:\n{self.log.read_text()}")
            time.sleep(0.02)
        return match


@contextmanager
def running_server(
    ready=True, flags=("--host", "127.0.0.1", "--port", "0", "--memory"), launcher=(), **environment
):
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "log"), "w") as log:
        process = subprocess.Popen(
            [*launcher, LIVECUT, "serve", *flags], stderr=log, env=os.environ | environment
        )
        try:
            server = Server(process, Path(log.name))
            server.url = server.wait_for(r"Serving on (\S+) ")[1]
            if ready:
                server.wait_for("Ready|failed")
                httpx.get(f"{server.url}/readyz").raise_for_status()
            yield server
        finally:
            process.kill()
            process.wait()
