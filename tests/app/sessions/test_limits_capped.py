"""The default limits against small or endless input, on a real server that is short of memory."""

import itertools
import json
import sys
import zlib
from pathlib import Path

import httpx
import pytest

from tests.app.servers import running_server
from tests.app.support import GRAPH, ok, refused

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="sets another process's limits")

MIB = 1 << 20
SPARE_BYTES = 512 * MIB  # half of what the files unpack to
SECONDS = 60
GZIP = {"Content-Encoding": "gzip"}


def bomb(unit):
    """A megabyte of gzip that unpacks to just over a gibibyte."""
    return zlib.compress(unit * (MIB // len(unit)), wbits=31) * 1025


def batch(event, count):
    return b'{"events": [%s]}' % b",".join([event] * count)


def levels(count):
    return json.dumps({"events": [{"op": "add_alpha", "alpha": 1 + at} for at in range(count)]})


CASES = {
    "chunked": ("events", lambda: itertools.repeat(b" " * MIB, 600), {}, "max_body_bytes"),
    "packed body": ("events", lambda: bomb(b" "), GZIP, "max_body_bytes"),
    "packed upload": ("import", lambda: bomb(b"a b\n"), GZIP, "max_import_bytes"),
    "packed file": ("import", lambda: bomb(b"a b\n"), {}, "max_import_bytes"),
    "packed file of known encoding": (
        "import?encoding=utf-8",
        lambda: bomb(b"a b\n"),
        {},
        "max_import_bytes",
    ),
    "deep body": ("events", lambda: b"[" * (60 * MIB), {}, "max_json_depth"),
    "deep JSON file": ("import?format=json", lambda: b'{"graph": ' + b"[" * MIB, {}, "max_json_depth"),
    "deep XML": ("import", lambda: b"<graphml>" + b"<graph>" * MIB, {}, "max_json_depth"),
    "deep GML": ("import?format=gml", lambda: b"graph [ " * MIB, {}, "max_json_depth"),
    "empty events": ("events", lambda: batch(b"{}", 20_000_000), {}, "max_batch_events"),
    "decimals": ("events", lambda: batch(b"1.5", 15_000_000), {}, "max_batch_events"),
    "exponent": (
        "events",
        lambda: batch(b'{"op":"add_alpha","alpha":1e999999999}', 1),
        {},
        "max_number_length",
    ),
    "exponent in a query": ("import?alpha=1e999999999", lambda: b"a b", {}, "max_number_length"),
    "digits": ("edges", lambda: b'{"u":1,"v":2,"weight":%s}' % (b"9" * (50 * MIB)), {}, "max_number_length"),
    "name": ("vertices", lambda: b'{"vertex":"%s"}' % (b"x" * (50 * MIB)), {}, "max_name_length"),
    "levels": ("events", lambda: levels(100_000), {}, "max_levels"),
    "declared vertices": ("import", lambda: b"*Vertices 2000000000\n", {}, "max_vertices"),
}


@pytest.fixture(scope="module")
def http():
    import resource

    with running_server() as server, httpx.Client(base_url=server.url, timeout=SECONDS) as client:
        ok(client.post(f"{GRAPH}/import", content="a b\nb c\n"))
        used = int(Path(f"/proc/{server.process.pid}/statm").read_text().split()[5]) * resource.getpagesize()
        resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (used + SPARE_BYTES,) * 2)
        yield client


@pytest.mark.parametrize("case", CASES)
def test_it_is_refused_by_name_and_the_server_goes_on(http, case):
    route, body, headers, limit = CASES[case]
    response = http.post(f"{GRAPH}/{route}", content=body(), headers=headers)
    refused(response, 413 if limit.endswith("bytes") else 422, "limit_exceeded", limit)
    assert ok(http.get(f"{GRAPH}/edges"))["version"] == 1
