"""The server's process: a socket, uvicorn and the application."""

import asyncio
import logging
import os
import signal
import socket

import uvicorn

from app import demo
from app.api import create_app
from app.api.protocol import HttpProtocol
from app.runtime import gc_tuning, open_files, startup
from app.runtime.settings import Settings
from app.sessions import Sessions
from app.store import Store, open_database, open_folder

log = logging.getLogger("livecut")

_SHUTDOWN_SECONDS = 5  # for requests in progress
_KEEP_ALIVE_SECONDS = 75  # longer than clients and proxies keep theirs, so that they close first


class _Server(uvicorn.Server):
    def __init__(self, settings: Settings, store: Store | None) -> None:
        HttpProtocol.most_connections = open_files.most_connections()
        sessions = Sessions(open_files.fit_streams(settings, HttpProtocol.most_connections), store)
        config = uvicorn.Config(
            create_app(sessions),
            log_config=None,
            access_log=False,
            http=HttpProtocol,
            ws="none",
            timeout_keep_alive=_KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        super().__init__(config)
        self._sessions = sessions
        self._store = store

    async def main_loop(self) -> None:
        collector = asyncio.create_task(gc_tuning.collect_between_jobs(lambda: self._sessions.lanes.busy))
        try:
            async with demo.running(self._sessions):
                await super().main_loop()
        finally:
            collector.cancel()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._sessions.end_streams()
        await super().shutdown(sockets)
        if self._store:  # here, as uvicorn goes on to end the process with the signal that stopped it
            await asyncio.to_thread(self._store.close)


def serve(settings: Settings) -> None:
    """Run the server until it is stopped. Raises `OSError` or `StoreError` if it cannot start."""
    host = settings.host
    with _listen(host, settings.port) as listener:
        settings = startup.prepare(settings, listener.getsockname()[0])
        store = _open_store(settings, listener.getsockname()[1])
        gc_tuning.tune()
        # Once stopped, uvicorn raises the signal again. Let that end the process, even inside a kernel.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        log.info(
            "Serving on %s (see /docs). Graphs are kept in %s.", url, store.place if store else "memory only"
        )
        _Server(settings, store).run([listener])


def _open_store(settings: Settings, port: int) -> Store | None:
    if settings.memory:
        return None
    return open_database(settings.database, port) if settings.database else open_folder(settings.folder)


def _listen(host: str, port: int) -> socket.socket:
    """Bind the socket. uvicorn would give no one-line error, nor the port that 0 stands for."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        address = socket.getaddrinfo(host, port, family, socket.SOCK_STREAM)[0][4]
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "no such host"
        raise OSError(f"cannot listen on {host} port {port}: {cause}") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
