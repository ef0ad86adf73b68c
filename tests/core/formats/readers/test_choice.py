"""Which reading of a table wins, and what is said where none does."""

import random

import networkx as nx
import pytest

from tests.core.formats.support import advised_options, edges, graph, notes, read, refusal

CROSS = ["ab2", "ac", "bc3", "cd5"]


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        (
            "Sum of n,Column Labels\nRow Labels,b,c,d,Grand Total\n"
            "a,2,1,,3\nb,,3,,3\nc,,,5,5\nGrand Total,2,4,5,11\n",
            CROSS,
        ),
        ("target  b  c  d\nsource\na 2 1 0\nb 0 3 0\nc 0 0 5\n", CROSS),
        (",weight,weight,weight\ntarget,b,c,d\nsource,,,\na,2,1,\nb,,3,\nc,,,5\n", CROSS),
        (",a,b,c\na,,x,\nb,x,,x\nc,,x,\n", ["ab", "bc"]),
        ("Id,Label,a,b,c\n1,a,0,1,0\n2,b,1,0,2\n3,c,0,2,0\n", ["ab", "bc2"]),
        (
            "| | a | b | c |\n|--|--|--|--|\n| a | 0 | 1 | 0 |\n| b | 1 | 0 | 2 |\n| c | 0 | 2 | 0 |\n",
            ["ab", "bc2"],
        ),
        ("a,Inf,3,0,2\nb,3,Inf,4,0\nc,0,4,Inf,1\nd,2,0,1,Inf\n", ["ab3", "ad2", "bc4", "cd"]),
        ("a\t\t3\t1\nb\t3\t\t4\nc\t1\t4\t\n", ["ab3", "ac", "bc4"]),
        ("a 0\nb 1 0\nc 2 3 0\n", ["ab", "ac2", "bc3"]),
        (",a,b,Total\na,0,1,1\nb,1,0,2\nTotal,1,2,0\n", ["ab", ("a", "Total"), ("b", "Total", 2)]),
        (",a,b,c,Sum\na,0,1,0,1\nb,1,0,2,3\nc,0,2,0,2\nSum,1,3,2,\n", ["ab", "bc2"]),
        ("5\n0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1\n1 0 0 1 0\n", ["12", "23", "34", "45", "15"]),
        ("user,p,q\na,1,0\nb,0,1\nc,1,1\n", ["ap", "bq", "cp", "cq"]),
        (",user,p,q\n0,a,1,0\n1,b,0,1\n2,c,1,1\n", ["ap", "bq", "cp", "cq"]),
        ("a,b,c,name\n0,1,0,a\n1,0,2,b\n0,2,0,c\n", ["ab", "bc2"]),
        ("1,2,3,name\n0,1,0,1\n1,0,2,2\n0,2,0,3\n", ["12", "232"]),
    ],
)
def test_matrices(content, rows):
    assert edges(content) == graph(*rows)
    assert read(content).report["format"] == "matrix"


@pytest.mark.parametrize(
    "content",
    [
        "a b c\nb c\nc\n",
        "a,b,c\nb,a,c\nc,a,b\n",
        "a: b c\nb: c\n",
        "a:b,c\nb:c\n",
        "a -> b, c\nb -> c\n",
        "a -> b -> c\nb -> c\n",
        'node,neighbors\na,"b, c"\nb,c\n',
        "node,friend1,friend2\na,b,c\nb,a,c\nc,a,b\n",
        ",0,1\na,b,c\nb,a,c\nc,a,b\n",
        "Who knows whom\n\na\tb\tc\nb\tc\nc\n",
    ],
)
def test_adjacency_lists(content):
    assert edges(content) == graph("ab", "ac", "bc")
    assert read(content).report["format"] == "adjlist"


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("1 2 3\n2 3 1\n3 1 2\n", ["123", "231", "132"]),
        ("1 0 5\n2 0 3\n3 1 4\n4 1 1\n", ["015", "023", "134", "14"]),
        ("employee,manager,mentor\n1,2,3\n2,3,1\n3,4,2\n4,1,2\n", None),
        ("node,boss,weight,late\na,b,1,0\nb,c,2,0\nc,d,3,1\n", ["ab", "bc2", "cd3"]),
        ("# users\nann 1\nbob 2\nann 1\n", [("ann", 1, 2), ("bob", 2)]),
        ("1 2\n2 3\n#\n3 4\n", ["12", "23", "34"]),
        ("3,a,b,2\n7,b,c,1\n9,c,d,4\n", ["ab2", "bc", "cd4"]),
        ("who whom\n1 a b\n2 b c\n", ["ab", "bc"]),
        ("hero,comic,0\nx,y,2\ny,z,3\n", ["xy2", "yz3"]),
        ("0,1,2\n5,6,0.5\n0,1,1.0\n1,5,2.5\n6,0,2.0\n", [(5, 6, 0.5), "01", (1, 5, 2.5), "062"]),
        ('a,b,props\nx,y,"{weight: 2, since: 2020}"\ny,z,"{weight: 3}"\n', ["xy2", "yz3"]),
        ("subject,kind,object,year\na,likes,b,2020\nb,knows,c,2021\n", ["ab", "bc"]),
        ("[a] [b]\n[b] [c]\n", [("[a]", "[b]"), ("[b]", "[c]")]),
        ("0,1\n0,1\n0,2\n0,3\n1,2\n1,3\n2,3\n", ["01", "02", "03", "12", "13", "23"]),
        ("Var1,Var2,Freq\na,b,2\nb,c,1\na,c,0\n", ["ab2", "bc"]),
        ("NA a 3\nNA null 3\nNA null 2\n", [("NA", "a", 3), ("NA", "null", 5)]),
        ("0 1 1.5 2001 0 0.8 0\n0 2 9.5 2002 0 0.7 1\n0 3 2.5 2004 1 0.4 0\n", None),
        ("u,b,2\nb,NA,2\n", ["ub2", ("b", "NA", 2)]),
        ("1,2,2.5,road,0.2\n2,3,6.5,rail,0.4\n3,4,5.5,,0.7\n4,5,7.5,,0.5\n5,6,8.5,road,0.5\n", None),
        ('"Doe, Jane",x\na;b,x\n', [("Doe, Jane", "x"), ("a;b", "x")]),
    ],
)
def test_edge_lists(content, rows):
    assert read(content).report["format"] == "edges"
    assert rows is None or edges(content) == graph(*rows)


@pytest.mark.parametrize(
    ("content", "message", "graphs"),
    [
        (
            "user,p,q,r\na,4,5,3\nb,2,1,5\n",
            "an adjacency matrix or an edge list",
            [["ap4", "aq5", "ar3", "bp2", "bq", "br5"], ["a4", "b2"]],
        ),
        (
            "1,0,1\n0,1,1\n1,1,0\n0,1,0\n1,0,0\n",
            "an adjacency matrix or an edge list",
            [[(f"r{row}", f"c{column}") for row, column in ["11", "13", "22", "23", "31", "32", "42", "51"]]],
        ),
        (
            "a;b\nb;c;d\nc;d;e;f\n",
            "an adjacency list or an edge list",
            [["ab", "bc", "bd", "cd", "ce", "cf"]],
        ),
        ("p,q,user\n1,0,a\n0,1,b\n1,1,c\n", "an adjacency matrix", [["ap", "bq", "cp", "cq"]]),
        ("p,user,q\n1,a,0\n0,b,1\n1,c,1\n", "an adjacency matrix", [["ap", "bq", "cp", "cq"]]),
        ("source,2,3,All\n1,8,5,13\n2,0,8,8\nAll,8,13,21\n", "an adjacency matrix", [["128", "135", "238"]]),
        ("red cat dog\nbee red cat\nant bee\nant red cat\n", "names hold spaces", []),
        ("0,1,2,2\n1,1,3,1\n2,2,3,3\n", "numbers the rows", [["122", "13", "233"]]),
        ("source,target\na,b,2\nb,c,3\n", "header names 2 columns", [["ab2", "bc3"]]),
        (
            "source,target\n" + "".join(f"{n},{n + 1},5\n" for n in range(12)),
            "header",
            [[(n, n + 1, 5) for n in range(12)]],
        ),
        ("from to weight\n3 1 2 6\n8 2 3 1\n", "header names 3 columns", [["126", "23"]]),
    ],
)
def test_an_advised_option_gives_the_graph_that_it_promises(content, message, graphs):
    advised = [edges(content, **options) for options in advised_options(refusal(content, message))]
    for rows in graphs:
        assert graph(*rows) in advised


def test_one_faulty_row_does_not_make_a_path_an_adjacency_list():
    path = "".join(f"n{index} n{index + 1}\n" for index in range(50))
    refusal(path.replace("n7 n8", "n7 old n8") + "n50 n0\n", "3 columns.*names hold spaces", 8)


@pytest.mark.parametrize("content", ["1\t2,5\t3,7\n2\t1,5\n3\t1,7\n", "a: b(2), c(3)\nb: c(1)\nc: a(3)\n"])
def test_weights_in_an_adjacency_list_are_never_taken_for_names(content):
    refusal(content, "adjacency list with weights")


def test_a_matrix_with_other_columns_is_no_edge_list():
    refusal("name,group,a,b,c\na,g1,0,1,0\nb,g1,1,0,2\nc,g2,0,2,0\n", "adjacency matrix", 1)


def test_source_chooses_the_column_that_names_a_matrixs_rows():
    content = "p,user,q\n1,7,0\n0,5,1\n1,9,1\n"
    assert "`source=NAME`" in notes(content, format="matrix")
    assert edges(content, format="matrix", source="user") == graph("7p", "5q", "9p", "9q")
    refusal(content, "'nobody', which the file does not have", format="matrix", source="nobody")


def test_long_tables_in_which_each_row_has_another_source():
    rng = random.Random(0)
    regular = nx.random_regular_graph(4, 1000, 1)
    lists = "".join(f"{u} {' '.join(map(str, regular[u]))}\n" for u in sorted(regular))
    assert edges(lists) == graph(*regular.edges)
    tree = [(u, rng.randrange(u), rng.randint(1, 9)) for u in range(1, 900)]
    rows = "".join(f"{u} {v} {w} {rng.randrange(30)} {rng.randrange(2)}\n" for u, v, w in tree)
    assert edges(rows) == graph(*tree)


def test_a_format_decides():
    square = "0 1 0 0 2\n1 0 3 0 0\n0 3 0 1 0\n0 0 1 0 1\n2 0 0 1 0\n"
    assert read(square, format="csv").report["format"] == "matrix"
    assert read(square, format="edges").report["format"] == "edges"
    assert edges("a;b\na;c;d\n", format="adjlist") == graph("ab", "ac", "ad")


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("a,b,2,red\nb,c,3,blue\n", "not used: '4'"),
        ("big ant fox\nbee cat\ncat dog\n", "line 1"),
        ("from,to\na,b\nfrom,to\nb,c\nTotal,\n", "repeated header: line 3"),
        ("from,to,weight\na,b,1\nTotal,,1\n", "total: line 3"),
        (",a,b\na,0,NA\nb,1,0\n", "'NA' were read as no edge"),
        (",a,b\na,0,2\nb,1,0\n", "`duplicates=max`"),
        ("a b {'capacity': 2}\n", "`weight=capacity`"),
        ('[{"from": "a", "to": "b", "capacity": 2}]', "`weight=capacity`"),
        ('[["a", "b", 7, {"weight": 2}]]', "not used: 'key'"),
        ('{"nodes": [{"id": "a", "size": 3}], "edges": [["a", "b"]]}', "vertices that were not used: 'size'"),
        ("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 capacity 2 ] ]", "`weight=capacity`"),
        ('<graphml><graph><edge source="a" target="b" capacity="2"/></graph></graphml>', "`weight=capacity`"),
        (
            '<gexf><graph><edge source="a" target="b"><attvalues><attvalue for="km" value="2"/></attvalues>'
            "</edge></graph></gexf>",
            "`weight=km`",
        ),
        ("*Vertices 2\n*Edges\n1 2 1 capacity 4\n", "'capacity 4'"),
        ("2 1 10\n5 2\n6 1\n", "'vertex weight'"),
        ("a pp b\nb pp c\n", "'relation'"),
        ("red 2 10\n1 4\n4 6\n", "if names hold spaces"),
        ("007,a;b,30\n", "`delimiter=comma`"),
        ("ann,bob\n3,4\n", "`header=false`"),
        ("a,a\nb,b\n", "no edges"),
        ("a,a\nb,b\na,b\n", "most rows are loops"),
        ("ann,3.5\nbob,2.5\ncy,1.5\n", "read as vertices, not as values"),
    ],
)
def test_what_is_unused_or_unlikely_is_named(content, named):
    assert named in notes(content)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("# a\nb 2\nc\n# b\nc 1\n", "LGL"),
        ("1 First\n2 Second node\n3 Third\n#\n1 2 likes\n2 3\n", "TGF"),
        ("".join(f"{index} Node {index}\n" for index in range(9000)) + "#\n1 2\n", "TGF"),
        ("c a tree\np tw 3 2\n1 2\n2 3\n", "PACE"),
        ("DGS004\nnull 0 0\nan a\n", "DGS"),
        ("     [,1] [,2]\n[1,]    0    1\n[2,]    1    0\n", "printout"),
    ],
    ids=range(6),
)
def test_other_formats_are_refused_by_name(content, name):
    refusal(content, name, name="graph.txt")


def test_neo4js_export_keeps_vertices_without_edges_and_their_names():
    rows = [f"{index},v{index},9,,,\n" for index in range(500)]
    content = "_id,name,weight,_start,_end,weight\n" + "".join(rows) + ",,,0,1,2\n"
    assert (len(read(content).table.names), edges(content)) == (500, graph("012"))
    assert "`label=name`" in notes(content)
    assert edges(content, label="name") == graph(("v0", "v1", 2))
