"""PostgreSQL, nginx and servers that can be restarted, all on loopback, for tests and benchmarks."""

import os
import random
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

import httpx
import psycopg

from tests.app.servers import running_server

NGINX_CONFIGURATION = Path(__file__).parents[2] / "docker" / "nginx.conf"

# Below the ports of outgoing connections, one of which could take a port while its server restarts.
_PORTS = iter(random.SystemRandom().sample(range(20_000, 32_000), 12_000))


class MissingProgramError(Exception):
    pass


def _program(name, *folders):
    if found := shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)])):
        return Path(found).resolve()
    raise MissingProgramError(f"{name} is not installed")


def free_port():
    for port in _PORTS:
        with suppress(OSError), socket.socket() as probe:
            probe.bind(("127.0.0.1", port))
            return port
    raise RuntimeError("no port is free")


def wait_until(condition, seconds=120):
    """Its first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def _answers(url):
    with suppress(httpx.TransportError):
        return httpx.get(url, timeout=60, verify=False).status_code == 200
    return False


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Postgres:
    """A cluster in a temporary folder. Unless it is `durable`, it survives its own crash but no power cut.

    With a `primary`, it is a standby of that cluster.
    """

    def __init__(self, folder, durable, primary=None):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        self.programs = _program("initdb", *debian).parent
        self.port, self.password, self._names = free_port(), secrets.token_hex(12), count()
        self._folder, self._durable, self._process = folder, durable, None
        self._as_owner = {"cwd": folder}
        (folder / "password").write_text(self.password)
        if os.geteuid() == 0:  # as which PostgreSQL does not run
            self._as_owner["user"] = "nobody"
            shutil.chown(folder, "nobody")
            shutil.chown(folder / "password", "nobody")
        command = "initdb -D data -U livecut -A scram-sha-256 --pwfile password -E UTF8 --no-locale --no-sync"
        if primary:
            self.password = primary.password
            command = f"pg_basebackup -D data -R --checkpoint fast --no-sync -d {primary.url()}"
        program, *flags = command.split()
        subprocess.run(
            [self.programs / program, *flags],
            check=True,
            stdout=subprocess.DEVNULL,
            **self._as_owner,
        )

    @property
    def pid(self):
        return self._process.pid

    def url(self, database="postgres"):
        return f"postgresql://livecut:{self.password}@127.0.0.1:{self.port}/{database}"

    def sql(self, statement):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def new_database(self):
        name = f"store{next(self._names)}"
        self.sql(f"CREATE DATABASE {name}")
        return self.url(name)

    def start(self):
        flags = ["-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-c", "unix_socket_directories="]
        flags += [] if self._durable else ["-c", "fsync=off"]
        with open(self._folder / "log", "a") as log:
            self._process = subprocess.Popen(
                [self.programs / "postgres", *flags], stderr=log, **self._as_owner
            )
        wait_until(self._is_up)

    def _is_up(self):
        assert self._process.poll() is None, (self._folder / "log").read_text()
        return psycopg.pq.PGconn.ping(self.url().encode()) == psycopg.pq.Ping.OK

    def stop(self):
        """At once, as in a crash."""
        if self._process:
            self._process.send_signal(signal.SIGQUIT)
            self._process.wait()

    @contextmanager
    def stopped(self):
        self.stop()
        try:
            yield
        finally:
            self.start()

    @contextmanager
    def frozen(self):
        """Its connections stay open, and nothing answers on them."""
        with psycopg.connect(self.url()) as connection:
            others = "SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()"
            processes = [self.pid, *(pid for (pid,) in connection.execute(others))]
        _signal(processes, signal.SIGSTOP)
        try:
            yield
        finally:
            _signal(processes, signal.SIGCONT)


def _signal(processes, number):
    for process in processes:
        with suppress(ProcessLookupError):
            os.kill(process, number)


@contextmanager
def running_postgres(durable=False, primary=None):
    with tempfile.TemporaryDirectory() as folder:
        postgres = Postgres(Path(folder), durable, primary)
        try:
            postgres.start()
            yield postgres
        finally:
            postgres.stop()


@contextmanager
def running_nginx(ports, timeout="30s"):
    """Its URL. The configuration is the shipped one, with other addresses, folder and time for a reply."""
    program, port = _program("nginx", "/usr/sbin"), free_port()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)  # for the workers, which give up root
        text = NGINX_CONFIGURATION.read_text()
        changes = {f"livecut-{number}:8000": f"127.0.0.1:{each}" for number, each in enumerate(ports, 1)}
        changes["proxy_read_timeout 30s"] = f"proxy_read_timeout {timeout}"
        for old, new in {"/tmp/": f"{folder}/", "listen 8000": f"listen 127.0.0.1:{port}", **changes}.items():
            assert old in text
            text = text.replace(old, new)
        lines = [line for line in text.splitlines() if "server livecut-" not in line]
        Path(folder, "nginx.conf").write_text("\n".join(lines))
        with open(Path(folder, "log"), "w") as log:
            command = [program, "-p", folder, "-c", "nginx.conf", "-g", "daemon off;"]
            process = subprocess.Popen(command, stderr=log)
        try:
            url = f"http://127.0.0.1:{port}"
            wait_until(lambda: process.poll() is not None or _listens(port))
            assert process.poll() is None, Path(log.name).read_text()
            yield url
        finally:
            process.terminate()
            process.wait()


class Restartable:
    """A server that comes back on the same port."""

    def __init__(self, *flags, **environment):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._flags = ("--host", "127.0.0.1", "--port", str(self.port), *map(str, flags))
        self._environment = environment
        self._running = ExitStack()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()

    def start(self):
        self.server = self._running.enter_context(running_server(False, self._flags, **self._environment))
        self.process = self.server.process
        return self

    def ready(self):
        self.server.wait_for("Ready")
        wait_until(lambda: _answers(f"{self.url}/readyz"))
        return self

    def kill(self):
        self._running.close()

    def restart(self):
        self.kill()
        return self.start().ready()

    @contextmanager
    def paused(self):
        self.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)
