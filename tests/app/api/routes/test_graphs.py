import pytest

from tests.app.support import GRAPH, ok, refused

pytestmark = pytest.mark.anyio


async def test_a_new_graph_has_the_defaults(http):
    created = ok(await http.put(GRAPH), 201)
    defaults = {"version": 0, "alphas": [], "min_cut": True, "precision": 6, "vertices": 0, "edges": 0}
    assert created.items() >= defaults.items()
    assert ok(await http.get(GRAPH)) == created
    refused(await http.get(f"{GRAPH}/clustering"), 404, "unknown_alpha")


async def test_creating_again_changes_nothing(http):
    created = ok(await http.put(GRAPH, json={"alphas": [0.25, "0.250", "1/4", "1/3"], "precision": 2}), 201)
    assert created["alphas"] == ["0.25", "1/3"]
    for settings in ({}, {"precision": 2}, {"alphas": [1], "min_cut": False}):
        assert ok(await http.put(GRAPH, json=settings)) == created
    refused(await http.put(GRAPH, json={"precision": 6}), 409, "settings_conflict", "precision")


async def test_a_patch_is_one_write_and_leaves_other_settings(friends):
    reply = ok(await friends.patch(GRAPH, json={"min_cut": False}))
    assert (reply["version"], "min_cut" in reply) == (2, False)
    assert ok(await friends.get(GRAPH))["alphas"] == ["0.0625", "0.5"]
    assert ok(await friends.get(f"{GRAPH}/min-cut"))["value"] == 0.25
    reply = ok(await friends.patch(GRAPH, json={"min_cut": True, "alphas": [9], "precision": 6}))
    assert (reply["version"], reply["min_cut"]) == (3, 0.25)
    assert ok(await friends.get(GRAPH))["alphas"] == ["9"]


async def test_the_largest_components_cut_can_be_kept_instead(friends):
    assert ok(await friends.post(f"{GRAPH}/vertices", json={"vertex": "alone"}))["min_cut"] == 0
    assert ok(await friends.patch(GRAPH, json={"min_cut": "largest"}))["min_cut"] == 0.25
    assert ok(await friends.get(f"{GRAPH}/min-cut"))["value"] == 0


async def test_listing_and_deleting(friends):
    longest = "A" + "._-9" * 31 + "xyz"
    ok(await friends.put(f"/v1/graphs/{longest}"), 201)
    listed = ok(await friends.get("/v1/graphs"))["graphs"]
    assert [(graph["name"], graph["vertices"], graph["edges"]) for graph in listed] == [
        (longest, 0, 0),
        ("g", 6, 7),
    ]
    assert (await friends.delete(GRAPH)).status_code == 204
    refused(await friends.get(GRAPH), 404, "unknown_graph")
    again = ok(await friends.put(GRAPH), 201)
    assert again["uid"] != listed[1]["uid"]
    assert (again["version"], again["vertices"]) == (0, 0)


@pytest.mark.parametrize("limit", [1, 2, 6, 7])
async def test_the_list_can_be_paged(place, limit):
    names = ["A", "Z", "a", "a-b", "a.b", "ab"]
    async with place.serving() as http:
        for name in names[::2]:
            await http.put(f"/v1/graphs/{name}")
    async with place.serving() as http:
        for name in names[1::2]:
            await http.put(f"/v1/graphs/{name}")
        pages = [ok(await http.get("/v1/graphs", params={"limit": limit}))]
        while cursor := pages[-1]["next_cursor"]:
            pages.append(ok(await http.get("/v1/graphs", params={"limit": limit, "cursor": cursor})))
        listed = [[graph["name"] for graph in page["graphs"]] for page in pages]
        assert listed == [names[start : start + limit] for start in range(0, len(names), limit)]


@pytest.mark.parametrize("query", ["limit=0", "cursor=%C3%A9", "cursor=AA", "cursor=_w"])
async def test_a_wrong_page_of_the_list_is_refused(http, query):
    refused(await http.get(f"/v1/graphs?{query}"), 422, "invalid_request", query.partition("=")[0])


@pytest.mark.parametrize(
    "line",
    ["DELETE /v1/graphs/g%2Fvertices?vertex=a", "GET /v1/graphs/g%2fedges", "PUT /v1/graphs/g%2Falphas"],
)
async def test_an_encoded_slash_leads_to_no_other_route(friends, line):
    refused(await friends.request(*line.split(), content='{"alphas": []}'), 422, "invalid_request", "%2F")
    assert ok(await friends.get(GRAPH))["version"] == 1
