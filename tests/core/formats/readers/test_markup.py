"""GML, GraphML and GEXF."""

import pytest

from tests.core.formats.support import edges, graph, notes, read, refusal

GRAPHML = """<?xml version="1.0" encoding="{}"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="count"/>
<key id="d1" for="edge" attr.name="Weight"><default>2</default></key>
<graph edgedefault="directed">
<edge source="é" target="b"><data key="d0">9</data></edge>
<node id="é"><graph><node id="inner"/></graph></node><node id="b"/>
<edge source="b" target="é"><data key="d1">
  0.5 </data></edge>
</graph></graphml>"""

GEXF = """<gexf version="1.3"><graph mode="dynamic">
<attributes class="edge"><attribute id="0" title="km" type="float">
<default>7</default></attribute></attributes>
<nodes><node id="0" label="Ann"/><node id="1" label="Bob"/><node id="2" label="Cy"/></nodes>
<edges><edge source="0" target="1" start="1970-01-02">
<attvalues><attvalue for="0" value="3"/></attvalues></edge>
<edge source="1" target="2" weight="2.5"/></edges></graph></gexf>"""

GML = """Creator "someone" # [ a comment
graph [ directed 1 node [ id 0 label "a &quot;b&#34; &c" graphics [ id 9 ] ]
  node [id 1 label "two
lines"]
  edge [ source 0 target 1 value 2.5E0 ] ]"""


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1", "UTF-16"])
def test_graphml_defaults_nesting_and_encodings(encoding):
    content = ("\n" + GRAPHML.format(encoding)).encode(encoding)
    assert edges(content) == graph(("é", "b", 2.5))
    assert sorted(read(content).table.names) == ["b", "inner", "é"]
    assert read(content).report["ignored_columns"] == ["count"]


def test_gexf_labels_attributes_and_times():
    assert edges(GEXF) == graph((0, 1), (1, 2, 2.5))
    assert "`label=label`" in notes(GEXF)
    assert edges(GEXF, label="label", weight="km") == graph(("Ann", "Bob", 3), ("Bob", "Cy", 7))
    assert read(GEXF).times[0] == 86400


def test_gml_strings_and_nested_lists():
    assert edges(GML) == graph(('a "b" &c', "two\nlines", 2.5))
    assert edges(GML, label="none", weight="none") == graph((0, 1))


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY x "&a;&a;&a;">]>',
        '<!DOCTYPE graphml [<!ENTITY x SYSTEM "{file}">]>',
        '<!DOCTYPE graphml SYSTEM "{file}">',
        "",
    ],
)
def test_entities_are_never_expanded_or_fetched(tmp_path, doctype):
    (tmp_path / "outside").write_text('<!ENTITY x "2">')
    body = (
        '<graphml><graph><edge source="a" target="b"><data key="weight">&x;</data></edge></graph></graphml>'
    )
    refusal(doctype.format(file=(tmp_path / "outside").as_uri()) + body, "entit", 1)


@pytest.mark.parametrize(
    ("content", "message", "line"),
    [
        (GRAPHML.format("UTF-8").replace("0.5", "-1"), "negative", 8),
        (GRAPHML.format("UTF-8")[:-5], "XML is broken", 10),
        ('<graphml><graph><edge source="a"/></graph></graphml>', "no `target`", 1),
        ('<graphml><graph><node id=""/></graph></graphml>', "empty", 1),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges", 1),
        ("<graphml><graph/>\n<graph/></graphml>", "second graph", 2),
        ("<graphml>" + "<a>" * 100, "max_depth", 1),
        ('<?xml version="1.0"?><svg/>', "'svg'", 1),
        (GML[:-1], "is missing", 5),
        (GML.replace("target 1", ""), "no target", 5),
        (GML.replace("&#34;", "&#0;"), "NUL", 2),
        (GML + ' x "', "never closed", 5),
        ("graph [" + " a [" * 100, "max_depth", 1),
    ],
)
def test_faults_name_their_line(content, message, line):
    refusal(content, message, line)
