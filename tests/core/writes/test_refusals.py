from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from core import LiveCutError, LiveGraph
from core.model.table import EdgeTable
from core.verify import check_level
from tests.core.reference import edges_of

EDGE = {"op": "add_edge", "u": "a", "v": "b"}


@pytest.fixture
def graph():
    graph = LiveGraph(["1/4", "1"])
    graph.add_edges([("a", "b", 2), ("b", "c")])
    return graph


@pytest.mark.parametrize(
    ("event", "code", "cause"),
    [
        (None, "invalid_request", "is an object"),
        ({"u": "a"}, "invalid_request", "no `op`"),
        ({"op": ["add_edge"]}, "invalid_request", "unknown op"),
        ({"op": "resolve"}, "invalid_request", "unknown op"),
        ({"op": "set_option"}, "invalid_request", "unknown op"),
        ({**EDGE, "wieght": 1}, "invalid_request", "no field 'wieght'"),
        ({**EDGE, "self": 1}, "invalid_request", "no field 'self'"),
        ({"op": "set_edge", "u": "a", "v": "b"}, "invalid_request", "needs the field `weight`"),
        *(
            ({**EDGE, "u": name}, "invalid_request", "vertex")
            for name in ("", "a\0", "\ud800", 1.5, True, None)
        ),
        *(
            ({**EDGE, "weight": weight}, "invalid_request", "weight")
            for weight in (
                -1,
                "-0.1",
                float("nan"),
                float("inf"),
                Decimal("NaN"),
                "1/2",
                "1_0",
                True,
                None,
                [],
            )
        ),
        ({**EDGE, "weight": 1e-7}, "invalid_request", "precision"),
        ({**EDGE, "weight": 1e13}, "limit_exceeded", "precision"),
        ({**EDGE, "weight": 10**5000}, "limit_exceeded", "precision"),
        ({**EDGE, "weight": "1e999999999"}, "limit_exceeded", "exponent"),
        ({**EDGE, "time": 1714557600000}, "invalid_request", "milliseconds"),
        ({**EDGE, "time": "2024-13-01"}, "invalid_request", "ISO 8601"),
        ({"op": "remove_edge", "u": "a", "v": "c"}, "unknown_edge", "no edge"),
        ({"op": "remove_edge", "u": "a", "v": "a"}, "unknown_edge", "no edge"),
        ({"op": "remove_edge", "u": "a", "v": "q"}, "unknown_vertex", "'q'"),
        ({"op": "remove_edge", "u": "a", "v": "b", "weight": 3.5}, "invalid_request", "weighs 3"),
        ({"op": "remove_vertex", "vertex": "q"}, "unknown_vertex", "'q'"),
        *(
            ({"op": "add_alpha", "alpha": a}, "invalid_request", "alpha")
            for a in (0, -1, "1/0", "x", "1/2/3")
        ),
        ({"op": "add_alpha", "alpha": str(1 / 30000)}, "limit_exceeded", "fewer digits"),
        ({"op": "add_alpha", "alpha": 1e300}, "limit_exceeded", "precision"),
        ({"op": "remove_alpha", "alpha": 2}, "unknown_alpha", "2"),
        ({"op": "change_alpha", "alpha": 0.25, "to": "1.0"}, "invalid_request", "already"),
        ({"op": "advance_time", "time": 5}, "invalid_request", "no `window`"),
    ],
    ids=lambda _: "",
)
def test_a_bad_event_names_its_cause_and_changes_nothing(graph, event, code, cause):
    before = graph.version, graph.settings(), graph.vertex_page(), edges_of(graph)
    with pytest.raises(LiveCutError, match=cause) as refusal:
        graph.apply([EDGE, {**EDGE, "v": "new"}, {"op": "add_alpha", "alpha": 3}, event])
    assert (refusal.value.code, refusal.value.event) == (code, 3)
    assert (graph.version, graph.settings(), graph.vertex_page(), edges_of(graph)) == before
    assert graph.add_edge("a", "b")["version"] == before[0] + 1


@pytest.mark.parametrize(
    "settings",
    [{"precision": 19}, {"precision": True}, {"min_cut": 1}, {"alphas": "1/4"}, {"alphas": [0]},
     {"window": 0}, {"clock": "wall"}, {"steady": -1}, {"drop_isolated": "no"}],
)  # fmt: skip
def test_bad_settings(settings):
    with pytest.raises(LiveCutError, match=next(iter(settings)).removesuffix("s")):
        LiveGraph(**settings)


def test_weights_are_exact_and_round_half_to_even():
    graph = LiveGraph(precision=1)
    write = graph.add_edges([(7, "b", 0.1), ("7", "b", 0.2), ("b", "c", "0.25"), ("c", "d", Decimal("0.35"))])
    assert write["rounded"] == 2
    assert edges_of(graph) == {
        ("7", "b"): Fraction(3, 10),
        ("b", "c"): Fraction(1, 5),
        ("c", "d"): Fraction(2, 5),
    }
    graph.remove_edge(np.int64(7), "b", np.float64(0.3))
    assert graph.edge_count == 2


def test_the_limit_is_exact_and_flows_just_below_it_are_right():
    graph, most = LiveGraph(["1/3"], precision=0), (2**62 - 1 - 3) // 6
    graph.add_edges([("a", "b", most // 2), ("b", "c", most - most // 2 - 1), ("a", "c", 1)])
    for write in (lambda: graph.add_edge("a", "c"), lambda: graph.add_edges([("a", "c")])):
        with pytest.raises(LiveCutError, match="2\\^62"):
            write()
    graph.remove_edge("a", "b"), graph.add_edge("a", "c", most // 2)
    certificate = graph.certificate(include_graph=True)
    assert len(check_level(certificate["vertices"], certificate["edges"], certificate)) == 1


def test_a_third_in_sixteen_digits_is_told_the_way_out(graph):
    graph.add_edge("a", "b", 1000)
    with pytest.raises(LiveCutError, match='"1/3"'):
        graph.add_alpha(str(1 / 3))


@pytest.mark.parametrize("row", [("a",), "ab", ("a", "b", 1, 2), 5, ("a", "b", -1)])
def test_a_bad_row_is_named(graph, row):
    with pytest.raises(LiveCutError) as refusal:
        graph.add_edges([("x", "y"), row])
    assert (refusal.value.event, graph.vertex_count) == (1, 3)


@pytest.mark.parametrize(
    ("names", "end", "weight", "precision"),
    [(["x", "x"], 1, 1, 6), (["x", "y"], 2, 1, 6), (["x", "y"], -1, 1, 6), (["x", "y"], 1, -1, 6),
     (["x", "y"], 1, 1, 5), (["x", "y\0"], 1, 1, 6), (["x", "y"], 1, 2**62, 6), (["x", "y"], 1, 0.5, 6)],
)  # fmt: skip
def test_a_bad_table_is_refused(graph, names, end, weight, precision):
    with pytest.raises(LiveCutError):
        graph.add_table(
            EdgeTable(names, np.array([0] * 4), np.array([end] * 4), np.array([weight] * 4), precision)
        )
    assert graph.vertex_count == 3


def test_a_check_sees_the_batches_that_wait(graph):
    first = graph.check([{**EDGE, "v": "new"}, {"op": "change_alpha", "alpha": 1, "to": 2}])
    second = graph.check([{"op": "remove_vertex", "vertex": "new"}, {"op": "remove_alpha", "alpha": 2}])
    with pytest.raises(LiveCutError, match="no vertex 'new'"):
        graph.check([{"op": "remove_edge", "u": "a", "v": "new"}])
    with pytest.raises(RuntimeError, match="order"):
        graph.commit(second)
    assert [graph.commit(batch)["version"] for batch in (first, second)] == [2, 3]
    assert (graph.vertex_count, graph.settings()["alphas"]) == (3, ["0.25"])
