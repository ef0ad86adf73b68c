from decimal import Decimal

import pandas as pd
import pytest

from core.formats.scan import source
from tests.core.formats.support import edges, graph, read, refusal

ADD = '{"op": "add_edge", "u": "a", "v": 7, "weight": 0.12345678, "time": 5}\n'


@pytest.mark.parametrize(
    "content",
    [
        '[["a", "b", 2], ["b", "c"]]',
        '["a", "b", 2]\n["b", "c"]',
        '[["a", "b", {"weight": 2}], ["b", "c", {}]]',
        '{"vertices": ["a", "b", "c"], "edges": [["a", "b", "2"], ["b", "c", "1"]]}',
        '{"graph": {"edges": [{"From": "a", "To": "b", "value": 2, "x": NaN}, {"From": "b", "To": "c"}]}}',
        '{"links": [{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2}],'
        ' "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}]}',
        '{"events": [{"op": "add_edge", "u": "a", "v": "b", "weight": 2},'
        ' {"op": "add_edge", "u": "b", "v": "c"}]}',
        '```json\n["a", "b", 2]\n// next\n["b", "c"]\n```',
        '[{"gene1": "a", "gene2": "b", "weight": 2}, {"gene1": "b", "gene2": "c"}]',
        '{"from": "a", "to": "b", "weight": 2, "data": [1]}\n{"from": "b", "to": "c"}',
        '{"links": [{"source": {"id": "a"}, "target": {"id": "b"}, "properties": {"weight": 2}},'
        ' {"source": "b", "target": "c"}]}',
    ],
)
def test_shapes(content):
    assert edges(content) == graph("ab2", "bc")
    assert sorted(read(content).table.names) == ["a", "b", "c"]


@pytest.mark.parametrize("orient", ["columns", "index", "split", "table", "records", "values"])
def test_every_orientation_of_pandas(orient):
    frame = pd.DataFrame([("a", "007", 2.5), ("007", "c", 1)], columns=["source", "target", "weight"])
    assert edges(frame.to_json(orient=orient)) == graph(("a", "007", 2.5), ("007", "c"))


def test_json_graph_format_keeps_a_vertex_without_edges():
    edge = '{"source": "a", "target": "b", "metadata": {"weight": 3}}'
    content = '{"graph": {"nodes": {"a": {}, "b": {}, "z": {}}, "edges": [' + edge + "]}}"
    assert (edges(content), sorted(read(content).table.names)) == (graph("ab3"), ["a", "b", "z"])


def test_integer_ids_are_names_and_not_places():
    content = '{"nodes": [{"id": 2}, {"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}'
    assert edges(content) == graph((0, 1))
    assert edges("[[[0, 1], [0, 2]]]") == graph(("(0, 1)", "(0, 2)"))


def test_a_lone_surrogate_in_a_key_stays_out_of_the_report():
    report = read('[{"\\udc00from": "a", "to": "b", "\\udc00": 1}]').report
    assert (report["columns"]["source"], report["ignored_columns"]) == ("?from", ["?"])


def test_events_that_only_add_edges_are_a_table():
    result = read(ADD * 2)
    assert (result.report["format"], result.events, result.times.tolist()) == ("jsonl", None, [5, 5])
    assert edges(ADD * 2) == graph(("a", 7, "0.24691356"))


@pytest.mark.parametrize(("start", "between", "end"), [("", "\r\n", ""), ("[", ",\r\n", "]")])
@pytest.mark.parametrize("chunk", [37, 1000])
def test_lines_are_counted_across_chunks(monkeypatch, start, between, end, chunk):
    monkeypatch.setattr(source, "CHUNK", chunk)
    rows = [f'["a", "b", {number}]' for number in range(300)]
    assert edges(start + between.join(rows) + end) == graph(("a", "b", sum(range(300))))
    for fault, message in (
        ('["a", "b", -1]', "negative"),
        ('["a" "b"]', "broken"),
        ("[" * 70 + "]" * 70, "deep"),
    ):
        refusal(start + between.join([*rows[:200], fault, *rows[200:]]) + end, message, 201)


def test_other_events_are_kept_in_order():
    result = read(ADD + '\n{"op": "remove_vertex", "vertex": "a"}\n')
    assert result.events == [
        {"op": "add_edge", "u": "a", "v": 7, "weight": Decimal("0.12345678"), "time": 5},
        {"op": "remove_vertex", "vertex": "a"},
    ]
    assert (result.event_lines, result.table.names, result.table.precision) == ([1, 3], [], 8)


@pytest.mark.parametrize(
    ("content", "message", "line"),
    [
        (ADD + ADD.replace("weight", "wieght"), "no field 'wieght'", 2),
        (ADD + ADD[:-3], "JSON is broken", 2),
        (ADD + ADD.replace('"a"', '"\\ud800"'), "surrogate", 2),
        (ADD + ADD.replace('"a"', "null"), "string or a number", 2),
        (ADD + ADD.replace("0.12345678", "true"), "not a finite number", 2),
        ("// a note\n" + ADD + "# another\n}", "JSON is broken", 4),
        ('[["a", "b"],\n]', "JSON is broken", 2),
        ('{"nodes": ["a"], "adjacency": [[]]}', "no `edges`", None),
        ('{"source": {"0": "a"}, "target": {"1": "b"}}', "string or a number", 1),
        ('[{"p": "a", "q": "b"}]', "`source=KEY`", 1),
        ('[{"u": 1, "v": 2, "count": 3},\n{"u": 1, "v": 2, "weight": 3}]', "`weight=NAME`", 2),
        ("[" * 100 + "]" * 100, "max_depth", 1),
        ("[" * 100_000, "max_depth", 1),
    ],
    ids=range(13),
)
def test_faults_name_their_line(content, message, line):
    refusal(content, message, line)


def test_too_many_events_are_refused_as_soon_as_the_limit_is_passed():
    removal = '{"op": "remove_vertex", "vertex": "a"}\n'
    assert refusal(removal + ADD * 9 + "broken", "more than 5 events", 6, max_events=5).limit == "max_events"
    refusal(ADD * 9 + removal + "broken", "more than 5 events", 10, max_events=5)
    assert len(read(removal + ADD * 4, max_events=5).events) == 5
    assert read(ADD * 9, max_events=5).report["rows"] == 9
