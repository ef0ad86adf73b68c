import io

import networkx as nx
import pandas as pd
import pytest

from tests.app.support import GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio

EXPORT = f"{GRAPH}/export"
ODD = ["=1+1", "007", "NA", ' a,"b" ', "<&>\n", "\x01", "Zoë", "#c", "source"]


@pytest.mark.parametrize("format", ["csv", "json", "graphml", "gexf"])
async def test_an_export_read_back_is_the_same_graph(friends, format):
    await friends.post(f"{GRAPH}/events", json=add_edges((name, "a", "1.000001") for name in ODD))
    await friends.post(f"{GRAPH}/vertices", json={"vertex": "alone"})
    file = await friends.get(EXPORT, params={"format": format})
    assert file.headers["graph-version"] == "3"
    assert file.headers["graph-uid"] == ok(await friends.get(GRAPH))["uid"]
    assert file.headers["content-disposition"] == f'attachment; filename="g.{format}"'
    ok(await friends.post(f"/v1/graphs/copy/import?auto=0&format={format}", content=file.content))
    for route in ("/edges", "/min-cut"):
        original, copy = [ok(await friends.get(graph + route)) for graph in (GRAPH, "/v1/graphs/copy")]
        assert original | {"version": 1, "uid": copy["uid"]} == copy


async def test_other_programs_find_the_ids_of_the_chosen_levels(friends):
    ids = ok(await friends.get(f"{GRAPH}/clustering?alpha=0.5"))["assignment"]
    graph = nx.parse_graphml((await friends.get(f"{EXPORT}?format=graphml&alpha=1/2")).content)
    assert dict(graph.nodes(data=True)) == {name: {"name": name, "cluster_0.5": ids[name]} for name in ids}
    table = pd.read_csv(io.BytesIO((await friends.get(f"{EXPORT}?content=vertices")).content), index_col=0)
    assert (list(table), table["cluster_0.5"].to_dict()) == (["cluster_0.0625", "cluster_0.5"], ids)


async def test_the_cactus(friends):
    await friends.post(f"{GRAPH}/vertices", json={"vertex": "alone"})
    cactus = nx.parse_graphml((await friends.get(f"{EXPORT}?content=cactus&largest=true")).content)
    assert [weight for *_, weight in cactus.edges(data="weight")] == [0.25]
    assert "alone" in (await friends.get(f"{EXPORT}?format=dot")).text


async def test_what_cannot_be_exported(friends):
    refused(await friends.get(f"{EXPORT}?alpha=3"), 404, "unknown_alpha", "0.0625, 0.5")
    for query in ("format=xls", "content=cactus&format=csv", "largest=true", "alpha=x"):
        refused(await friends.get(f"{EXPORT}?{query}"), 422, "invalid_request")
