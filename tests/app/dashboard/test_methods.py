"""What the page says of the two clustering methods, and how it switches between them."""

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.app.dashboard.visits import create

# Four groups without hubs, which cut clustering cannot tell apart.
GROUPS = [(u, v, 1) for u, v in nx.planted_partition_graph(4, 10, 0.9, 0.12, seed=1).edges]


@pytest.fixture
def seen(url, api, visit):
    create(api, "g", GROUPS, ["1/100"])
    seen = visit(url)
    seen.tolerated = "status of 404"  # for the level that was shown, once others have been chosen
    return seen


def test_poor_cut_clusters_lead_to_the_modularity_method(seen, api):
    page = seen.page
    api.patch("g", json={"steady": 10}).raise_for_status()  # which the modularity method refuses
    expect(page.locator("#graphs a")).to_contain_text("version 2")
    expect(page.locator("#method")).to_have_text("Cut clustering")
    expect(page.locator("#promise")).to_contain_text("Exact cut clustering")
    expect(page.locator("#advice")).to_contain_text("1 cluster for 40 vertices")

    page.get_by_role("button", name="Use the modularity method").click()
    expect(page.locator("#notice")).to_contain_text("the clusters are ready")
    expect(page.locator("#method")).to_have_text("Modularity method")
    expect(page.locator("#caption")).to_contain_text("4 clusters, 40 vertices")
    expect(page.locator("#promise")).to_contain_text("may miss the highest")
    expect(page.locator("#advice")).to_be_empty()
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#notice")).to_contain_text("Cut clustering: the clusters are ready")
    graph = api.get("g").json()
    assert (graph["method"], graph["alphas"], graph["steady"]) == ("cut", ["0.01"], 10)
    expect(page.locator("#graphs a")).to_contain_text(f"version {graph['version']}")
    page.get_by_role("button", name="Use the modularity method").click()
    expect(page.locator("#notice")).to_contain_text("Modularity method: the clusters are ready")
    expect(page.locator("#caption")).to_contain_text("4 clusters, 40 vertices")
    assert "exact" not in page.locator("main").inner_text().lower()

    first = api.get("g/clusters").json()["clusters"][0]
    expect(page.locator("#clusters tbody tr").first).to_contain_text(f"{first['conductance']:.0%}")
    page.locator("#clusters button").first.click()
    expect(page.locator("#details")).to_contain_text("The modularity method promises no limit")


def test_the_dialog_sets_the_method_the_resolution_and_the_levels(seen, api):
    page = seen.page
    seen.tolerated = "status of (404|422)"
    dialog = page.get_by_role("dialog")
    page.locator("#method button").click()
    expect(dialog.get_by_label("Resolution")).to_be_disabled()
    expect(dialog.get_by_label("Levels")).to_have_value("0.01")
    dialog.get_by_role("radio", name="Modularity method").check()
    expect(dialog.get_by_label("Levels")).to_have_value("")
    dialog.get_by_label("Levels").fill("1/10, 0.2")
    dialog.get_by_label("Resolution").fill("0")
    page.keyboard.press("Enter")
    expect(dialog.get_by_role("alert")).to_contain_text("resolution")
    assert api.get("g").json()["method"] == "cut"

    dialog.get_by_label("Resolution").fill("1.5")
    page.keyboard.press("Enter")
    expect(page.locator("#promise")).to_contain_text("at resolution 1.5")
    graph = api.get("g").json()
    assert (graph["method"], graph["resolution"], graph["alphas"]) == ("modularity", 1.5, ["0.1", "0.2"])

    # The spectrum is of the other method, so it keeps no level here.
    expect(page.locator("#spectrum")).to_contain_text("What the other method would find")
    page.get_by_role("slider").click()
    page.locator("#method button").click()
    dialog.get_by_role("radio", name="Cut clustering").check()
    dialog.get_by_role("button", name="Apply").click()
    expect(page.locator("#notice")).to_contain_text("Cut clustering: the clusters are ready")
    assert not any("/events" in url for url in seen.requests)
    page.locator("#advice").get_by_role("button", name="Dismiss").click()
    expect(page.locator("#advice")).to_be_empty()


def test_a_dense_graph_has_its_edges_between_clusters_bundled(url, api, visit):
    edges = [(u, v, 1) for u, v in nx.planted_partition_graph(3, 30, 0.9, 0.15, seed=1).edges]
    create(api, "g", edges, ["1/10"], method="modularity")
    caption = visit(url).page.locator("#caption")
    expect(caption).to_contain_text("3 clusters, 90 vertices. all edges between two clusters")
