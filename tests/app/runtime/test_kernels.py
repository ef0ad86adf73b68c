"""A first start, against a real server process."""

import httpx

from app.runtime.kernels import load_kernels
from core.jit.cache_folder import cache_root
from livecut.client import Client
from tests.app.servers import running_server
from tests.app.support import FRIENDS, groups


def test_a_small_graph_is_served_while_an_empty_cache_is_filled(tmp_path):
    with (
        running_server(ready=False, LIVECUT_CACHE_DIR=str(tmp_path)) as server,
        Client(server.url, "g") as client,
    ):
        client.create(alphas=["1/2"])
        client.add_edges(FRIENDS)
        assert groups(client.clustering()["assignment"]) == [list("abc"), list("xyz")]
        assert httpx.get(f"{server.url}/readyz").status_code == 200
        assert "Ready" not in server.log.read_text()


def test_a_large_graph_waits_for_what_it_needs_and_a_small_one_goes_on_compiled(tmp_path):
    load_kernels()
    for folder in cache_root().iterdir():
        if not folder.name.startswith(("graph.name_order-", "jit.native_struct-", "formats.scan.names-")):
            (tmp_path / folder.name).symlink_to(folder)
    with running_server(ready=False, LIVECUT_CACHE_DIR=str(tmp_path)) as server:
        with Client(server.url, "small") as small, Client(server.url, "large") as large:
            small.import_file(b"a b 3\nb c 3\nc d 3\n", ["1/2"])
            rows = "".join(f"{n} {n + 1}\n" for n in range(0, 200_000, 2))
            assert large.import_file(rows.encode(), ["1/2"])["edges"] == 100_000
            server.wait_for("Ready")
            small.apply([{"op": "set_edge", "u": "b", "v": "c", "weight": 0.25}])
            assert groups(small.clustering()["assignment"]) == [["a", "b"], ["c", "d"]]
        assert "Compiling" in server.log.read_text()
    assert list(tmp_path.glob("formats.scan.names-*/*.nbc"))
