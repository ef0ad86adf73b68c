"""The drawing's layout, run in Chromium on the outlines of a changing graph."""

import json
from itertools import combinations, islice, pairwise
from math import dist

import pytest

from app.api.encoding import encode_large
from app.demo.stream import ALPHAS, batches
from core import LiveGraph

_PLACES = """async (text) => {
  const { Scene } = await import("/dashboard/drawing/scene.js"), scene = new Scene();
  return JSON.stringify(JSON.parse(text).map((outline) => {
    scene.update(outline, 1.6, scene.needsNewLayout(outline));
    return [...scene.groups.values()].map(({ id, x, y, r, dots }) =>
      [id, { at: [x, y], r, dots: Object.fromEntries(dots.map((dot) => [dot.name, [dot.x, dot.y]])) }]
    );
  }));
}"""


@pytest.fixture
def lay_out(visit, url):
    """Per outline, the groups by id."""
    seen = visit(f"{url}/dashboard/icon.svg")  # any document of the server's will do
    page, seen.tolerated = seen.page, "status of 404"  # for its favicon
    return lambda outlines: list(
        map(dict, json.loads(page.evaluate(_PLACES, encode_large(outlines).decode())))
    )


def assert_apart(groups):
    for a, b in combinations(groups.values(), 2):
        assert dist(a["at"], b["at"]) > a["r"] + b["r"]


def test_what_a_write_leaves_alone_stays_put(lay_out):
    graph, outlines = LiveGraph(ALPHAS), []
    for events in filter(None, islice(batches(), 200)):
        graph.apply(events)
        outlines.append(graph.outline(ALPHAS[1]))
    shifts = []
    for before, after in pairwise(lay_out(outlines)):
        assert_apart(after)
        same = [i for i in before if i in after and before[i]["dots"].keys() == after[i]["dots"].keys()]
        assert all(before[i]["dots"] == after[i]["dots"] for i in same)
        moved = [dist(before[i]["at"], after[i]["at"]) for i in same]
        if len(same) == len(before):
            assert max(moved) == 0
        else:
            shifts += moved
    assert len(shifts) > 300
    assert sum(shift > 0 for shift in shifts) < 0.1 * len(shifts)
    assert max(shifts) < 30  # the radius of a small cluster


def test_clusters_that_are_joined_by_what_is_left_out_lie_along_their_chain(lay_out):
    graph = LiveGraph([2])
    for hub in range(8):
        graph.add_edges([(f"hub {hub}", f"{hub} {leaf}", 9) for leaf in range(4)])
        graph.add_edges(pairwise([f"hub {hub}", f"{hub} between", f"hub {hub + 1}"]))
    outline = graph.outline(limit=8)
    assert outline["links"] == []
    (groups,) = lay_out([outline])
    ids = graph.clustering()["assignment"]
    across = [groups[ids[f"hub {hub}"]]["at"][0] for hub in range(8)]
    assert sorted(across) in (across, across[::-1])


def test_a_closed_bubble_gives_its_room_back(lay_out):
    graph = LiveGraph([1])
    graph.add_edges(
        (f"hub {hub}", f"{hub} {leaf}", 5) for hub in range(30) for leaf in range(200 // (hub + 1))
    )
    folded = graph.outline(members=300)
    before, during, after = lay_out([folded, graph.outline(members=300, opened=[1]), folded])
    assert len(during[1]["dots"]) == 201
    assert_apart(during)
    assert during[2] != before[2]
    assert after == before
