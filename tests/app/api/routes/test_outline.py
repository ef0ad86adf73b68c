from decimal import Decimal

import pytest

from app.api.schemas.outline import OutlineSchema
from tests.app.support import GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio

OUTLINE = f"{GRAPH}/outline"


async def test_an_outline_agrees_with_the_other_routes(friends):
    clustering = ok(await friends.get(f"{GRAPH}/clustering"))
    cluster = clustering["assignment"]["x"]
    query = {"cluster": cluster, "vertex": "c", "include": ["min_cut", "cactus"], "cuts": 5}
    query |= {"cut_rank": 0, "source": "a", "target": "b", "cactus_nodes": 2}
    response = await friends.get(OUTLINE, params=query)
    OutlineSchema.model_validate_json(response.content, strict=True, extra="forbid")
    reply, bridge = ok(response), Decimal("0.25")
    assert (reply["version"], reply["alpha"]) == (1, clustering["alpha"])
    assert {v: row["id"] for row in reply["clusters"] for v in row["members"]} == clustering["assignment"]
    edges = ok(await friends.get(f"{GRAPH}/edges"))["edges"]
    assert sorted([*sorted(ends), weight] for *ends, weight in reply["edges"]) == edges
    assert [weight for *_, weight in reply["links"]] == [bridge]
    assert reply["cluster"]["cut_edges"] == [["x", "c", bridge]]
    assert reply["vertex"]["edges"][-1] == ["c", "x", bridge]
    assert (reply["min_cut"]["value"], reply["cactus"]["cut_count"]) == (bridge, 1)
    (ranked,) = ok(await friends.get(f"{GRAPH}/min-cut/cuts"))["cuts"]
    assert [(cut["side_size"], cut["cut_edges"]) for cut in reply["cuts"]] == [(3, ranked["cut_edges"])]
    assert reply["pair_cut"]["value"] == ok(await friends.get(f"{GRAPH}/cut?source=a&target=b"))["value"]


async def test_clusters_past_the_bounds_are_folded_or_left_out_until_opened(friends):
    reply = ok(await friends.get(OUTLINE, params={"limit": 1, "members": 2}))
    assert [row["members"] for row in reply["clusters"]] == [[]]
    assert reply["left_out"] == {"clusters": 1, "vertices": 3, "edges": 0}
    other = ok(await friends.get(f"{GRAPH}/clustering"))["assignment"]["x"]
    reply = ok(await friends.get(OUTLINE, params={"limit": 1, "members": 3, "open": other}))
    assert [sorted(row["members"]) for row in reply["clusters"]] == [[], ["x", "y", "z"]]


async def test_search(friends):
    await friends.post(f"{GRAPH}/events", json=add_edges([("Max & Co", "Xavier", 9)]))
    assert ok(await friends.get(f"{GRAPH}/search", params={"text": "X", "limit": 2})) == {
        "version": 2,
        "uid": ok(await friends.get(GRAPH))["uid"],
        "vertices": [{"vertex": "x", "degree": Decimal("6.25")}, {"vertex": "Xavier", "degree": 9}],
        "count": 3,
    }


@pytest.mark.parametrize(
    "query",
    [
        "outline?limit=0",
        "outline?limit=2001",
        "outline?members=-1",
        "outline?open=x",
        f"outline?open={2**70}",
        f"outline?cluster={2**70}",
        "outline?include=all",
        "outline?alpha=-1",
        "outline?cuts=101",
        "outline?cut_rank=-1",
        "outline?cactus_nodes=1",
        "outline?source=a",
        "outline?target=a",
        "outline?source=a&target=a",
        "search?limit=0",
    ],
)
async def test_a_bad_parameter_is_named(friends, query):
    refused(await friends.get(f"{GRAPH}/{query}"), 422, "invalid_request", query.split("?")[1].split("=")[0])


async def test_an_unknown_level(friends):
    refused(await friends.get(OUTLINE, params={"alpha": 7}), 404, "unknown_alpha")
