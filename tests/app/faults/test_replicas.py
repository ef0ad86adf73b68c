"""Three real servers on a real PostgreSQL, behind nginx with the shipped configuration."""

import gzip
import json
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.client import HTTPResponse

import httpx
import pytest

from livecut.client import Client
from tests.app.browser import NO_BROWSER, chromium, find_chromium
from tests.app.faults.writers import Writers
from tests.app.services import Restartable, free_port, running_nginx, wait_until
from tests.app.stores import or_skip
from tests.app.support import FRIENDS, add_edges, ok, refused


@pytest.fixture(scope="module")
def replicas(postgres):
    """They start together, on an empty database."""
    url = postgres.new_database()
    with ExitStack() as running, ThreadPoolExecutor(3) as pool:
        servers = [Restartable("--database", url, "--snapshot-events", 300) for _ in range(3)]
        yield [server.ready() for server in pool.map(running.enter_context, servers)]


@pytest.fixture
def proxy(replicas):
    with (
        or_skip(running_nginx([server.port for server in replicas])) as url,
        httpx.Client(base_url=url, timeout=120) as http,
    ):
        yield http


def figure(server, name):
    text = httpx.get(f"{server.url}/metrics", timeout=60, verify=False).text
    return float(re.search(rf"^livecut_{name} (\S+)", text, re.MULTILINE)[1])


def requests_answered(server, method, route=""):
    """Of those about a graph."""
    text = httpx.get(f"{server.url}/metrics", timeout=60, verify=False).text
    series = rf'^livecut_http_requests_total{{method="{method}",route="/v1/graphs/[^"]*{route}".* (\S+)'
    return sum(map(float, re.findall(series, text, re.MULTILINE)))


def home(proxy, replicas, graph):
    """The server that nginx sends the graph's writes to."""
    before = [figure(server, "writes_total") for server in replicas]
    for _ in range(3):
        ok(proxy.post(f"/v1/graphs/{graph}/vertices", json={"vertex": "a"}))
    (server,) = [
        each for each, old in zip(replicas, before, strict=True) if figure(each, "writes_total") > old
    ]
    return server


def test_every_acknowledged_write_is_there_once_through_all_faults(postgres, replicas, proxy):
    urls = [*(server.url for server in replicas), str(proxy.base_url)]
    writers = Writers(urls)
    with writers.running(8):
        writers.progress(20)
        replicas[0].kill()
        writers.progress()
        replicas[0].start().ready()
        for server in replicas[1:]:
            writers.progress()
            with server.paused():
                writers.progress()
        writers.progress()
        with postgres.stopped():
            before = writers.seen[503]
            wait_until(lambda: writers.seen[503] > before + 5)
        writers.progress(20)
    writers.check(urls[::-1])
    assert writers.seen["no answer"]
    assert sum(figure(server, "write_conflicts_total") for server in replicas)
    for server in replicas:
        log = server.server.log.read_text()
        assert "The database is back" in log
        assert "Traceback" not in log
        assert postgres.password not in log


def test_each_graph_lives_on_one_server(replicas, proxy):
    homes = set()
    for number in range(60):
        ok(proxy.put(f"/v1/graphs/spread{number}"), 201)
        homes.add(home(proxy, replicas, f"spread{number}"))
        if len(homes) == 3:
            return
    pytest.fail("a server got no graph")


def test_a_write_and_a_stream_move_on_when_their_server_is_killed(replicas, proxy):
    with Client(str(proxy.base_url), "moving") as client, ThreadPoolExecutor(1) as pool:
        client.create(alphas=["1/2"])
        server, changes = home(proxy, replicas, "moving"), client.changes(since=3)
        client.add_edges(FRIENDS)
        assert next(changes)["version"] == 4
        with server.paused():  # so that the write, which has no key of its own, is sent and not answered
            write = pool.submit(proxy.post, "/v1/graphs/moving/events", json=add_edges([("p", "q", 1)]))
            with pytest.raises(TimeoutError):
                write.result(0.3)
            server.process.kill()
        assert ok(write.result())["version"] == next(changes)["version"] == 5
        changes.close()
        assert home(proxy, [each for each in replicas if each is not server], "moving")
    server.restart()


def test_a_stream_hears_of_writes_to_another_server(replicas):
    with Client(replicas[0].url, "heard") as writer, Client(replicas[1].url, "heard") as reader:
        writer.create()
        changes = reader.changes(since=0)
        for version in (1, 2, 3):
            writer.add_edges([("a", "b")])
            assert next(changes)["version"] == version
        changes.close()


def test_large_requests_pass_through(proxy):
    path = "".join(f"{n:0200} {n + 1:0200}\n" for n in range(30_000)).encode()
    packed = {"content": iter([gzip.compress(path)]), "headers": {"Content-Encoding": "gzip"}}
    for version, body in enumerate(({"content": path}, packed), 1):
        reply = ok(proxy.post("/v1/graphs/large/import?auto=0", **body))
        assert (reply["version"], reply["edges"]) == (version, 30_000)
    query = [("vertex", f"{n:0200}") for n in range(200)]
    assert len(ok(proxy.get("/v1/graphs/large/vertices", params=query))["vertices"]) == 200


def test_keys_and_origins_pass_through(proxy):
    headers = {"Idempotency-Key": "mine", "Origin": str(proxy.base_url)}
    replies = [ok(proxy.post("/v1/graphs/keyed/import", content="a b\n", headers=headers)) for _ in range(2)]
    assert ["replayed" in reply for reply in replies] == [False, True]
    refused(proxy.get("/v1/graphs", headers={"Origin": "http://elsewhere.example"}), 403, "forbidden")


def test_nginx_refuses_with_problem_documents():
    with or_skip(running_nginx([free_port() for _ in range(3)])) as url:
        for method in ("GET", "POST"):
            response = httpx.request(method, f"{url}/v1/graphs/g.html")
            refused(response, 503, "not_ready", "no livecut server")
            assert "retry-after" in response.headers
        with socket.create_connection(("127.0.0.1", httpx.URL(url).port)) as connection:
            connection.sendall(b"POST /v1/graphs/g/import HTTP/1.0\r\nContent-Length: 2000000000\r\n\r\n")
            with HTTPResponse(connection) as reply:
                reply.begin()
                assert (reply.status, json.load(reply)["code"]) == (413, "limit_exceeded")


@pytest.mark.parametrize(
    ("method", "route", "body"), [("DELETE", "", ""), ("POST", "/edges", '{"u": "old", "v": "edge"}')]
)
def test_a_thawed_servers_copy_of_a_request_spares_the_later_graph(replicas, method, route, body):
    path = f"/v1/graphs/thawed-{method}"
    with (
        or_skip(running_nginx([server.port for server in replicas], timeout="1s")) as url,
        httpx.Client(base_url=url, timeout=120) as proxy,
    ):
        ok(proxy.put(path), 201)
        server = home(proxy, replicas, path.rpartition("/")[2])
        answered = requests_answered(server, method)
        with server.paused():
            assert proxy.request(method, path + route, content=body).is_success
            proxy.delete(path)
            uid = ok(proxy.put(path), 201)["uid"]
            ok(proxy.post(f"{path}/events", json=add_edges(FRIENDS)))
        wait_until(lambda: requests_answered(server, method) > answered)
    described = ok(httpx.get(server.url + path))
    assert (described["uid"], described["version"]) == (uid, 1)


FOLLOW = """path => {
    globalThis.versions = [];
    globalThis.source = new EventSource(path);
    source.onmessage = (event) => versions.push(JSON.parse(event.data).version);
    source.onerror = () => (globalThis.errors = (globalThis.errors ?? 0) + 1);
}"""


@pytest.mark.skipif(not find_chromium(), reason=NO_BROWSER)
def test_a_browser_misses_no_version_although_it_saw_none_before_the_outage(postgres, replicas):
    (server, writer), path = replicas[:2], "/v1/graphs/browsed"
    ok(httpx.put(server.url + path), 201)
    with or_skip(running_nginx([server.port])) as url, chromium() as browser:
        page = browser.new_page()
        page.goto(f"{url}/livez")
        fetch_status = "async path => (await fetch(path)).status"
        assert page.evaluate(fetch_status, f"{path}/changes?since=1") == 410
        page.evaluate(FOLLOW, f"{path}/changes")
        page.wait_for_function("() => source.readyState === EventSource.OPEN")
        server.kill()
        page.wait_for_function("() => globalThis.errors >= 2")  # nginx has found no server
        ok(httpx.post(f"{writer.url}{path}/edges", json={"u": "a", "v": "b"}))
        with postgres.stopped():
            server.start().server.wait_for("Ready")
            wait_until(lambda: requests_answered(server, "GET", "changes"))  # which has found no database
        page.wait_for_function("() => versions.length")
        assert page.evaluate("versions") == [1]
        assert page.evaluate(fetch_status, f"{path}/changes?since=1") == 200
    for each in replicas:
        each.ready()
