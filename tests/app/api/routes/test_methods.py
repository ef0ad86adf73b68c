"""The modularity method through every route that it touches."""

import networkx as nx
import pytest

from core import verify
from livecut.client import apply_change
from tests.app.stores import lasting_state
from tests.app.support import GRAPH, add_edges, groups, ok, refused

pytestmark = pytest.mark.anyio

KARATE = "source,target\n" + "".join(f"{u},{v}\n" for u, v in nx.karate_club_graph().edges)
IMPORT = f"{GRAPH}/import"


@pytest.fixture
async def karate(http):
    ok(await http.post(f"{IMPORT}?method=modularity", content=KARATE))
    return http


async def test_an_import_chooses_levels_that_find_the_groups_in_one_write(karate):
    described = ok(await karate.get(GRAPH))
    assert (described["version"], described["method"], described["resolution"]) == (1, "modularity", 1)
    level = ok(await karate.get(f"{GRAPH}/clustering"))
    assert (level["method"], level["exact"]) == ("modularity", False)
    assert level["modularity"] > 0.41


async def test_a_new_graph_starts_with_one_level_unless_it_names_its_own(http):
    assert ok(await http.put(GRAPH, json={"method": "modularity"}), 201)["alphas"] == ["0.01"]
    settings = {"method": "modularity", "resolution": "1/2", "alphas": [2]}
    created = ok(await http.put(f"{GRAPH}2", json=settings), 201)
    assert (created["alphas"], created["resolution"]) == (["2"], 0.5)


async def test_a_higher_resolution_gives_more_clusters(karate):
    before = ok(await karate.get(f"{GRAPH}/clustering"))
    assert ok(await karate.patch(GRAPH, json={"resolution": 3}))["version"] == 2
    after = ok(await karate.get(f"{GRAPH}/clustering", params={"alpha": before["alpha"]}))
    assert after["cluster_count"] > before["cluster_count"]


async def test_a_change_of_method_is_one_write_that_the_feed_follows(http):
    async def level():
        return {"0.5": ok(await http.get(f"{GRAPH}/clustering"))["assignment"]}

    ok(await http.post(f"{IMPORT}?alpha=0.5", content=KARATE))
    copy = await level()
    changes = [
        lambda: http.patch(GRAPH, json={"method": "modularity"}),
        lambda: http.patch(GRAPH, json={"method": "cut"}),
        lambda: http.post(f"{IMPORT}?method=modularity&resolution=2", content="source,target\n0,new\n"),
    ]
    for version, change in enumerate(changes, 1):
        assert ok(await change())["changes"]
        (entry,) = ok(await http.get(f"{GRAPH}/changes?since={version}"))["changes"]
        apply_change(copy, entry)
        assert copy == await level()
    assert ok(await http.get(GRAPH))["resolution"] == 2


async def test_auto_chooses_for_the_graphs_method(http):
    ok(await http.post(f"{IMPORT}?auto=0&method=modularity", content=KARATE))
    ok(await http.put(f"{GRAPH}/alphas", json={"auto": 2}))
    assert ok(await http.get(f"{GRAPH}/clustering"))["modularity"] > 0.41


async def test_every_level_has_a_certificate_that_the_checker_accepts(karate):
    ok(await karate.post(f"{GRAPH}/events", json=add_edges([("0", "33", 5), ("new", "5", 1)])))
    everything = ok(await karate.get(f"{GRAPH}/certificates"))
    assert everything["cluster_certificates"] == []
    for level, certificate in zip(everything["clusterings"], everything["certificates"], strict=True):
        alone = ok(await karate.get(f"{GRAPH}/certificate", params={"alpha": level["alpha"]}))
        for proof in (certificate, alone):
            clusters = verify.check_level(everything["vertices"], everything["edges"], proof)
            assert sorted(map(sorted, clusters.values())) == groups(level["assignment"])


async def test_an_export_has_the_clusters(karate):
    level = ok(await karate.get(f"{GRAPH}/clustering"))
    file = await karate.get(f"{GRAPH}/export", params={"content": "vertices", "alpha": level["alpha"]})
    rows = [line.split(",") for line in file.text.splitlines()[1:]]
    assert {row[0]: int(row[-1]) for row in rows} == level["assignment"]


async def test_the_spectrum_and_communities_say_that_they_are_of_cut_clustering(karate):
    for route in ("spectrum", "community?vertex=0"):
        assert ok(await karate.get(f"{GRAPH}/{route}"))["method"] == "cut"


@pytest.mark.parametrize(
    ("settings", "naming"),
    [
        ({"method": "leiden"}, "modularity"),
        ({"method": ""}, "method"),
        ({"method": "modularity", "resolution": 0}, "resolution"),
        ({"method": "modularity", "resolution": -1}, "resolution"),
        ({"method": "modularity", "resolution": "nan"}, "resolution"),
        ({"method": "modularity", "resolution": True}, "resolution"),
        ({"method": "modularity", "resolution": 1e300}, "resolution"),
        ({"resolution": 2}, "method"),
    ],
    ids=str,
)
async def test_a_bad_method_or_resolution_is_refused_everywhere(friends, settings, naming):
    before = await lasting_state(friends, "g")
    for response in (
        await friends.put(f"{GRAPH}2", json=settings),
        await friends.patch(GRAPH, json=settings),
        await friends.post(IMPORT, params=settings, content="p q\n"),
        await friends.post(f"{GRAPH}2/import", params=settings, content="p q\n"),
    ):
        refused(response, 422, "invalid_request", naming)
    assert await lasting_state(friends, "g") == before
    refused(await friends.get(f"{GRAPH}2"), 404, "unknown_graph")


async def test_steady_does_not_go_with_it(friends):
    refused(
        await friends.put(f"{GRAPH}2", json={"method": "modularity", "steady": 5}), 422, "invalid_request"
    )
    ok(await friends.patch(GRAPH, json={"steady": 5}))
    refused(
        await friends.patch(GRAPH, json={"method": "modularity"}), 422, "invalid_request", "`steady` to 0"
    )
    ok(await friends.patch(GRAPH, json={"method": "modularity", "steady": 0}))
