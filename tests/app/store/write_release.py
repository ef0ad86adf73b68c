"""Writes a store for later releases to open: `python -m tests.app.store.write_release FOLDER`.

Run it once for each new format. What is in tests/app/store/releases never changes.
"""

import asyncio
import json
import random
import shutil
import sys
import tempfile
from pathlib import Path

from tests.app.histories import SETTINGS, random_request
from tests.app.stores import Folder, lasting_state
from tests.app.support import FRIENDS, add_edges, ok

_CENTURY = 100 * 365 * 86_400
_DELETION = {"method": "DELETE", "url": "/v1/graphs/gone", "headers": {"Idempotency-Key": "spent"}}


def _request(method, path, body, key=None):
    content = body.get("content") or json.dumps(body["json"])
    return {
        "method": method,
        "url": path,
        "content": content,
        "headers": {"Idempotency-Key": key} if key else {},
    }


def _requests(source, times):
    for time in times:
        for name in SETTINGS:
            method, route, body = random_request(source, time, SETTINGS[name])
            yield _request(method, f"/v1/graphs/{name}{route}", body)


def _every_step():
    """Each kind of record, with a key."""
    events = [
        *add_edges(FRIENDS)["events"],
        {"op": "remove_edge", "u": "a", "v": "b", "weight": 1},
        {"op": "remove_edge", "u": "b", "v": "c"},
        {"op": "remove_vertex", "vertex": "z"},
        {"op": "add_vertex", "vertex": "alone"},
        {"op": "add_alpha", "alpha": 3},
        {"op": "change_alpha", "alpha": 3, "to": 4},
        {"op": "remove_alpha", "alpha": 4},
        {"op": "settle"},
    ]
    writes = [
        ("POST", "plain/import", {"content": "source,target\na,q\nq,r\n"}),
        ("PATCH", "plain", {"json": {"drop_isolated": True}}),
        ("POST", "server-clock/events", {"json": {"events": events}}),
        ("POST", "windowed/events", {"json": {"events": [{"op": "advance_time", "time": 1031}]}}),
        ("POST", "windowed/events", {"json": {"events": [{"op": "set_clock", "time": 1025}]}}),
        ("PATCH", "windowed", {"json": {"max_jump": 1000}}),
        ("POST", "modularity/import?method=modularity&resolution=0.75", {"content": "source,target\n1,q\n"}),
        ("PATCH", "windowed-modularity", {"json": {"method": "modularity", "resolution": 2}}),
        ("POST", "steady/events", {"json": add_edges([("1", "2", 0.25)])}),
    ]
    return [_request(m, f"/v1/graphs/{route}", body, f"key {n}") for n, (m, route, body) in enumerate(writes)]


async def states(http, names):
    """As JSON holds them."""
    return json.loads(json.dumps({name: await lasting_state(http, name) for name in names}, default=str))


async def _write(target, folder):
    source = random.Random(1)
    graphs = SETTINGS | {"server-clock": {"alphas": ["1/2"], "window": _CENTURY}}
    async with folder.serving(snapshot_events=60) as http:
        for name, settings in graphs.items():
            ok(await http.put(f"/v1/graphs/{name}", json=settings), 201)
        for request in _requests(source, range(1000, 1030)):
            ok(await http.request(**request))
    async with folder.serving() as http:
        for request in _requests(source, range(1010, 1030)):  # a log to replay
            ok(await http.request(**request))
        keyed = [[request, ok(await http.request(**request))["version"]] for request in _every_step()]
        ok(await http.put("/v1/graphs/gone"), 201)
        assert (await http.request(**_DELETION)).status_code == 204
        ok(await http.put("/v1/graphs/gone"), 201)
        stored = await states(http, [*graphs, "gone"])
    target.mkdir()
    shutil.copy(folder.file, target)
    async with folder.serving() as http:
        for request in (later := list(_requests(source, range(1045, 1049)))):
            ok(await http.request(**request))
        known = {
            "stored": stored,
            "keyed": keyed,
            "spent": [_DELETION],
            "later": later,
            "then": await states(http, [*graphs, "gone"]),
        }
    (target / "known.json").write_text(json.dumps(known) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        asyncio.run(_write(Path(sys.argv[1]), Folder(Path(scratch))))
