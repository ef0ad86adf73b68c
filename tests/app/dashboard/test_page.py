"""The page in Chromium, on a real server."""

import json
import re
from fractions import Fraction
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from core.verify import check_cluster
from tests.app.dashboard.visits import create, expect_cut, find, point_at
from tests.app.support import FRIENDS, add_edges

HOSTILE = [
    "<img src=x onerror=alert(1)>",
    "</title></svg><script>alert(2)</script>",
    '"><b onmouseover="alert(3)">&amp;',
    "__proto__",
    "a&vertex=b#c?\n\ndata: \u2028\u202e",
    "\N{CACTUS}" * 300,
]


def cluster_of(api, vertex):
    return api.get("g/clustering?alpha=0.5").json()["assignment"][vertex]


def test_the_empty_page_says_what_to_do_and_takes_files(url, api, visit):
    seen = visit(url)
    page, seen.tolerated = seen.page, "status of 422"
    expect(page.get_by_role("heading", name="No graphs yet")).to_be_visible()
    expect(page.locator("#example")).to_contain_text(f"{url}/v1/graphs/friends/import")

    rows = "source,target,weight\n" + "".join(f"{u},{v},{weight}\n" for u, v, weight in FRIENDS)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Drop a graph file here").click()
    chooser.value.set_files({"name": "Mes amis é.csv", "mimeType": "text/csv", "buffer": rows.encode()})
    expect(page.locator("#name")).to_have_text("Mes-amis-e")
    expect(page.locator("#caption")).to_contain_text("2 clusters, 6 vertices")
    expect(page.locator("#graphs a")).to_contain_text("6 vertices · 7 edgesversion 1 · idle")

    def drop(name, text):
        script = "([a, b]) => { const t = new DataTransfer(); t.items.add(new File([b], a)); return t }"
        page.dispatch_event("body", "drop", {"dataTransfer": page.evaluate_handle(script, [name, text])})

    page.get_by_label("Cluster new files by").select_option("Cut clustering")
    drop("Mes amis é.txt", "p q\nq r\n")
    expect(page.locator("#name")).to_have_text("Mes-amis-e-2")
    drop("<i>bad.graphml", "<graphml><graph><edge")
    expect(page.locator("#notice")).to_contain_text("<i>bad.graphml was not read: ")
    graphs = api.get(f"{url}/v1/graphs").json()["graphs"]
    assert [(graph["name"], graph["edges"], graph["method"]) for graph in graphs] == [
        ("Mes-amis-e", 7, "modularity"),
        ("Mes-amis-e-2", 2, "cut"),
    ]


def test_a_write_from_elsewhere_is_seen_as_it_happens(page, api):
    first, second = cluster_of(api, "a"), cluster_of(api, "x")
    expect(page.locator("#min-cut")).to_contain_text("Weight 0.25")
    expect(page.locator("#cactus .node")).to_have_count(2)
    expect_cut(page)

    api.put("g/edges", json={"u": "c", "v": "x", "weight": 7})
    expect(page.locator("#graphs a")).to_contain_text(re.compile(r"version 2 · [\d.]+ events?/s"))
    expect(page.locator("#caption")).to_contain_text("1 cluster, 6 vertices")
    expect(page.locator("#activity li").first).to_contain_text(f"#{second} merged into #{first}")
    expect(page.locator("#min-cut")).to_contain_text("Weight 6")
    expect(page.locator("#cactus")).to_contain_text("6 minimum cuts")
    expect(page.locator("#min-cut svg")).to_have_attribute("aria-label", re.compile("to 2: at most 6"))

    api.delete("g/edges", params={"u": "c", "v": "x"})
    expect(page.locator("#activity li").first).to_contain_text(f"#{cluster_of(api, 'x')} split from #{first}")
    expect(page.locator("#min-cut")).to_contain_text("in the largest of 2 components")


def test_an_edge_is_added_and_removed_by_hand(url, api, visit):
    create(api, "g", FRIENDS, ["1/2"])
    seen = visit(url)
    page, seen.tolerated = seen.page, "status of 404"
    expect(page.locator("#caption")).to_contain_text("2 clusters")
    for label, text in (("Vertex", "a"), ("Other vertex", "z"), ("Weight", "4")):
        page.get_by_role("textbox", name=label, exact=True).fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#notice")).to_contain_text("3 vertices changed cluster. The minimum cut weighs 4.25")
    expect(page.locator("#caption")).to_contain_text("1 cluster,")
    page.get_by_role("button", name="Remove edge").click()
    expect(page.locator("#caption")).to_contain_text("2 clusters")
    page.get_by_role("button", name="Remove edge").click()
    expect(page.locator("#notice")).to_contain_text("The edge was not removed: ")
    assert api.get("g").json()["version"] == 3


def test_a_vertex_leads_to_its_cluster_with_bounds_and_a_certificate(page, api):
    page.get_by_label("Find a vertex").fill("nobody")
    expect(page.locator("#matches").get_by_role("option")).to_have_text("No vertex has that in its name")
    page.get_by_label("Find a vertex").fill("X")
    page.get_by_role("option", name="x degree 6.25").click()
    details = page.locator("#details")
    expect(details).to_contain_text("3 edges, of weight 6.25")

    details.get_by_role("button", name=f"#{cluster_of(api, 'x')}").click()
    expect(details.locator("#members tbody button")).to_have_text(["x", "y", "z"])
    expect(details.locator("#leaving tbody td")).to_have_text(["x", "c", "0.25"])
    expect(details).to_contain_text("weigh at least 0.5 for each vertex of the smaller part")
    expect(details).to_contain_text("weigh 0.25, and those inside 9. Cut clustering lets at most 1.5 leave")
    expect(details).to_contain_text("Conductance 1.4%")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the certificate").click()
    certificate = json.loads(download.value.path().read_text())
    check_cluster("abcxyz", [(u, v, str(weight)) for u, v, weight in FRIENDS], certificate)
    assert certificate["members"] == ["x", "y", "z"]

    api.put("g/edges", json={"u": "c", "v": "x", "weight": 7})
    expect(details).to_contain_text(f"It has merged into #{cluster_of(api, 'x')}")


def test_a_click_on_the_spectrum_keeps_that_level(page, api):
    spectrum, levels = page.get_by_role("slider"), page.locator("#levels [aria-pressed]")
    spectrum.click(position={"x": spectrum.bounding_box()["width"] - 34, "y": 50})
    expect(levels).to_have_count(3)
    expect(page.locator("#caption")).to_contain_text("6 clusters")
    assert Fraction(api.get("g").json()["alphas"][-1]) >= Fraction(
        api.get("g/spectrum").json()["ranges"][-1]["low"]
    )
    expect(page.locator("#hierarchy .block")).to_have_count(1 + 2 + 6)

    page.get_by_role("button", name="Drop this level").click()
    expect(levels).to_have_count(2)
    page.locator("#hierarchy .block").first.click()
    expect(page.locator("#details")).to_contain_text("6 vertices at alpha 0.0625")
    assert api.get("g").json()["alphas"] == ["0.0625", "0.5"]


def test_the_page_follows_a_level_that_is_moved_or_dropped_elsewhere(url, api, visit):
    create(api, "g", FRIENDS, ["1/16", "1/2"])
    seen = visit(url)
    shown, seen.tolerated = seen.page.locator("#levels [aria-pressed=true]"), "status of 404"
    expect(shown).to_contain_text("0.5")
    api.post("g/events", json={"events": [{"op": "change_alpha", "alpha": "0.5", "to": "0.75"}]})
    expect(shown).to_contain_text("0.75")
    api.put("g/alphas", json={"alphas": ["1/16"]})
    expect(shown).to_contain_text("0.0625")


def test_a_large_graph_is_bubbles_to_open_and_says_what_is_left_out(url, api, visit):
    star = [("hub", f"leaf {i}", 5) for i in range(1500)]
    create(api, "g", [*star, *((f"u{i}", f"v{i}", 5) for i in range(400))], [1])
    page = visit(url).page
    caption = page.locator("#caption")
    expect(caption).to_contain_text("300 of 401 clusters, 2,099 vertices")
    expect(caption).to_contain_text("Left out: 101 smaller clusters with 202 vertices")
    page.get_by_role("button", name="List 300").click()
    expect(page.locator("#clusters tbody tr")).to_have_count(300)
    expect_cut(page)
    page.mouse.click(*point_at(page, "1,501 verticesClick to open"))
    expect(caption).to_contain_text("shows its 1,000 best connected of 1,501")
    page.keyboard.press("Escape")
    expect(caption).not_to_contain_text("best connected")
    find(page, "v99")  # of the last id
    expect(caption).to_contain_text("301 of 401 clusters")


def test_the_page_works_under_a_path_prefix(page, url):
    strays = []

    def as_a_proxy(route):
        if not route.request.url.startswith(f"{url}/prefix/"):
            strays.append(route.request.url)
        route.continue_(url=route.request.url.replace("/prefix/", "/"))

    page.goto("about:blank")
    page.route("**/*", as_a_proxy)
    page.goto(f"{url}/prefix/")
    expect(page.locator("#caption")).to_contain_text("2 clusters")
    assert (page.url, strays) == (f"{url}/prefix/", [])
    page.unroute_all(behavior="ignoreErrors")


def test_graphs_without_edges_or_levels_say_so(url, api, visit):
    api.put("g")
    page = visit(url).page
    expect(page.locator("#blank")).to_contain_text("This graph is empty")
    api.post("g/vertices", json={"vertex": "a"})
    expect(page.locator("#min-cut")).to_contain_text("A cut needs two vertices")
    api.post("g/events", json=add_edges(FRIENDS))
    page.get_by_role("button", name="Choose levels for me").click()
    expect(page.locator("#caption")).to_contain_text("6 vertices")


def test_the_address_names_the_graph_and_a_deleted_one_goes(url, api, visit):
    for name, edges in (("first", FRIENDS), ("second", FRIENDS[:3])):
        create(api, name, edges, [1])
    seen = visit(f"{url}/#second")
    page, seen.tolerated = seen.page, "status of 404"
    expect(page.locator("#caption")).to_contain_text("3 vertices")
    page.once("dialog", lambda question: question.dismiss())
    page.get_by_role("button", name="Delete this graph").click()
    page.get_by_role("link", name="first").click()
    expect(page.locator("#caption")).to_contain_text("6 vertices")
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Delete this graph").click()
    expect(page.locator("#name")).to_have_text("second")
    expect(page.locator("#graphs")).to_contain_text("There is no graph first")
    assert api.get("first").status_code == 404


def test_hostile_names_stay_text(url, api, visit):
    create(api, "g", [("plain", HOSTILE[0], 1)], ["1/2"])
    page = visit(url).page
    page.on("dialog", lambda dialog: pytest.fail(dialog.message))
    expect(page.locator("#caption")).to_contain_text("2 vertices")
    expect_cut(page)
    point_at(page, HOSTILE[0])
    expect(page.locator("#tip b")).to_have_text(HOSTILE[0])
    expect(page.locator("#cactus title").filter(has_text=HOSTILE[0])).to_have_count(1)

    for u, v in pairwise(HOSTILE):
        api.post("g/edges", json={"u": u, "v": v, "weight": 4})
    expect(page.locator("#activity")).to_contain_text(HOSTILE[1])
    for name in HOSTILE:
        start = name[:40].split("\n")[0]
        page.get_by_label("Find a vertex").fill(start)
        page.locator("#matches").get_by_role("option").filter(has_text=start).click()
        expect(page.locator("#details header h3")).to_contain_text(start)
        expect(page.locator("#details")).to_contain_text("In cluster")
        expect(page.locator("main img, main script, [onerror], [onmouseover]")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page.get_by_role("button", name="Cut from another vertex").click()
    find(page, HOSTILE[0])
    expect(page.locator("#details")).to_contain_text(f"and “{HOSTILE[0]}” is to remove 1 edge of weight 4")
    expect(page.locator("main img, main script, [onerror], [onmouseover]")).to_have_count(0)
    find(page, HOSTILE[-1][:40])
    page.get_by_role("button", name="Change the edge").click()  # to the name with line breaks
    page.get_by_role("button", name="Remove edge").click()
    expect(page.locator("#details")).to_contain_text("0 edges")


def test_the_keyboard_reaches_everything(page, api):
    press, details = page.keyboard.press, page.locator("#details")

    def tab_to(selector):
        for _ in range(60):
            press("Tab")
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    press("/")
    page.keyboard.type("y")
    press("Enter")
    expect(details.locator("header h3")).to_have_text("y")
    tab_to("#details .swatch")
    press("Enter")
    expect(details.locator("header h3")).to_have_text(f"Cluster #{cluster_of(api, 'y')}")
    press("Escape")
    expect(details).to_contain_text("Where it would break")

    tab_to("canvas")
    for _ in range(20):
        press("ArrowLeft")
    expect_cut(page, drawn=False)
    press("0")
    expect_cut(page)

    tab_to("#skip")
    press("Enter")
    expect(page.locator("[name=u]")).to_be_focused()

    tab_to("#hierarchy svg")
    press("ArrowRight")
    expect(details).to_contain_text("3 vertices at alpha 0.5")
    press("ArrowUp")
    expect(details).to_contain_text("6 vertices at alpha 0.0625")
    tab_to("#spectrum svg")
    press("End")
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuetext", re.compile(": 6 clusters"))
    press("Enter")
    expect(page.locator("#caption")).to_contain_text("6 clusters")


@pytest.mark.parametrize("width", [320, 800, 1150])
def test_nothing_overflows_a_narrow_screen(url, api, visit, width):
    create(api, "a-long-name-" * 10, [*FRIENDS, ("a", "n" * 300, 3)], ["1/16", "1/7", "1/2"])
    page = visit(url, viewport={"width": width, "height": 700}, has_touch=True).page
    expect(page.locator("#spectrum svg")).to_be_visible()
    page.locator("#clusters button").first.tap()
    expect(page.locator("#members")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    for button in page.locator("#edge button").all():
        assert button.evaluate("(button) => button.scrollWidth <= button.clientWidth")
    for card in page.locator(".card").all():
        box = card.bounding_box()
        assert box["width"] > 210
        assert 0 <= box["x"] <= width - box["width"]


def test_the_page_and_the_drawing_follow_the_colour_scheme(page):
    for scheme, background in (("dark", "rgb(13, 16, 22)"), ("light", "rgb(243, 244, 247)")):
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("html")).to_have_css("background-color", background)
        expect_cut(page)
