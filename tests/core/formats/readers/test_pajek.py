import pytest

from tests.core.formats.support import edges, graph, notes, read, refusal

VERTICES = 'A title\n*Network demo\n% comment\n*vertices 4\n1 "a b" 0.1 0.2 box\n2 c\n3 "&#34;d"\n'


@pytest.mark.parametrize(
    "section",
    [
        '*Edges\n1 2 c Red\n*Arcs :1 "likes"\n1 3 1 c Blue\n3 1 [1-5]\n',
        "*Edgeslist\n1 2 3\n*Arcslist\n3 1\n",
        "*Matrix\n0 1 2 0\n1 0 0 0\n2 0\n0 0\n0 0 0 0\n",
        "*Edges\n1 2\n1 3 2\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
    ],
)
def test_every_section(section):
    assert edges(VERTICES + section) == graph(("a b", "c"), ("a b", '"d', 2))
    assert read(VERTICES + section).table.names == ["a b", "c", '"d', "4"]


def test_a_two_mode_matrix():
    assert edges("*Vertices 3 1\n*Matrix\n2 5\n") == graph((1, 2, 2), (1, 3, 5))


def test_equal_labels_do_not_merge_vertices():
    content = "*Vertices 2\n1 a\n2 a\n*Edges\n1 2\n"
    assert edges(content) == graph((1, 2))
    assert "two vertices have the label 'a'" in notes(content)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("*Edges\n1 5\n", "from 1 to 4"),
        ("*Matrix\n0 1\n", "4 rows"),
        ("*Vertices 2\n", "second"),
        ("*What\n", "section"),
    ],
)
def test_faults(section, message):
    refusal(VERTICES + section, message)
