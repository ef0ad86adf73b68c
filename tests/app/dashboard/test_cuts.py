"""The page's minimum cuts, and the cut between two vertices."""

from itertools import combinations

from playwright.sync_api import expect

from tests.app.dashboard.visits import create, expect_cut, find

# A clique with a tail of three vertices, one of two, and four of one.
TAILS = [
    *((u, v, 5) for u, v in combinations("abcde", 2)),
    *((u, v, 1) for u, v in ("ax", "xy", "yz", "bp", "pq", "c1", "c2", "c3", "c4")),
]


def test_the_cuts_are_ranked_and_the_one_clicked_stays_marked(url, api, visit):
    create(api, "g", TAILS, ["1/2"])
    page = visit(url).page
    cuts = page.locator("#cuts li button")
    marked = page.locator("#cuts [aria-pressed=true]")
    expect(page.locator("#min-cut")).to_contain_text("Weight 1. Removing 1 edge cuts off 3 vertices.")
    expect(page.locator("#cuts")).to_contain_text("There are 9 such minimum cuts")
    expect(marked).to_have_text("3 verticesedge “x”\N{EN DASH}“a”")
    expect(cuts).to_have_count(5)
    page.get_by_role("button", name="List 9 cuts").click()
    expect(cuts).to_have_count(9)

    cuts.filter(has_text="“p”\N{EN DASH}“b”").click()
    details = page.locator("#details")
    expect(details).to_contain_text("Removing 1 edge of weight 1 cuts off 2 vertices: p, q.")
    expect(page.locator("#cut-edges tbody td")).to_have_text(["p", "b", "1"])

    api.post("g/edges", json={"u": "z", "v": "w"})  # which moves the cut down the list
    expect(cuts.first).to_contain_text("4 vertices")
    expect(marked).to_contain_text("“p”\N{EN DASH}“b”")
    expect_cut(page)
    api.post("g/edges", json={"u": "p", "v": "b"})
    expect(details).to_contain_text("no longer one of the listed minimum cuts")
    expect_cut(page, drawn=False)
    page.keyboard.press("Escape")
    expect(marked).to_contain_text("4 vertices")


def test_the_cut_between_two_vertices_follows_the_graph(page, api):
    details = page.locator("#details")
    page.locator("[name=u]").fill("a")
    page.locator("[name=v]").fill("z")
    page.get_by_role("button", name="Find cut").click()
    expect(details).to_contain_text("separate the vertices “a” and “z” is to remove 1 edge of weight 0.25")
    expect(details).to_contain_text("in a part of 3 vertices")
    api.delete("g/edges", params={"u": "c", "v": "x"})
    expect(details).to_contain_text("No path joins the vertices “a” and “z”")
    api.delete("g/vertices", params={"vertex": "z"})
    expect(details).to_contain_text("does not have both")

    find(page, "a")
    page.get_by_role("button", name="Cut from another vertex").click()
    find(page, "b")
    expect(details).to_contain_text("“a” and “b” is to remove 2 edges of total weight 6")
    expect(page.locator("#caption")).to_contain_text("the cut between the two vertices")
    expect_cut(page)


def test_a_large_graphs_cuts_are_live_once_they_are_cheap(url, api, visit):
    rows = "".join(f"hub{leaf % 2} {leaf}\n" for leaf in range(76_000))
    api.post("g/import?alpha=0.5", content=rows).raise_for_status()
    seen = visit(url)
    page = seen.page
    cactus = page.locator("#cactus")
    expect(page.locator("#min-cut")).to_contain_text("The graph has 2 components")
    assert not any("/spectrum?" in each or "=cactus" in each for each in seen.requests)
    page.get_by_role("button", name="Compute the cactus").click()
    expect(cactus).to_contain_text("38,000 minimum cuts of the largest component")
    page.get_by_role("button", name="Compute the spectrum").click()
    expect(page.locator("#spectrum")).to_contain_text("2 clusterings")
    api.post("g/edges", json={"u": "hub0", "v": "hub1"})
    expect(cactus).to_contain_text("76,001 minimum cuts.")
    expect(page.locator("#spectrum")).to_contain_text("As of version 1")

    page.reload()  # the graph is now connected, so the server keeps its cuts
    expect(cactus).to_contain_text("76,001 minimum cuts.")
    api.patch("g", json={"min_cut": False})
    expect(page.locator("#graphs a")).to_contain_text("version 3")
    api.post("g/edges", json={"u": "hub0", "v": "hub1"})
    expect(cactus).to_contain_text("As of version")
    cactus.get_by_role("button", name="Renew").click()
    expect(cactus).to_contain_text("76,000 minimum cuts.")
