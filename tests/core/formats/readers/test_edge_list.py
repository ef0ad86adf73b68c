import gzip

import pytest

from tests.core.formats.support import edges, graph, notes, read, refusal

CLEAN = "source,target,weight\nZoë,007,1.5\n007,NA,2\nNA,7,1200.25\n"
BODY = CLEAN.partition("\n")[2]
GRAPH = graph(("Zoë", "007", 1.5), ("007", "NA", 2), ("NA", "7", 1200.25))
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED = {
    "clean": CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "dos end mark": CLEAN + "\x1a",
    "blank rows": CLEAN.replace("\n", "\n  \n,,\n"),
    "comments": '# one,"two\n// three\n' + CLEAN.replace("\n", "\n% note\n"),
    "title": "Links from here to there\nExported,2024-01-31\n\n" + CLEAN,
    "title without header": "My graph\n\n" + BODY,
    "no header": BODY,
    "markdown fence": f"```csv\n{CLEAN}```\n",
    "commented header": "# source,target,weight\n" + BODY,
    "other names": "Caller,Callee,Edge Weight (kg)\n" + BODY,
    "upper case": " FROM , TO , COUNT \n" + BODY,
    "column order": "value,note,dst,src\n1.5,a;b,007,Zoë\n2,c;d,NA,007\n1200.25,e;f,7,NA\n",
    "index column": ",a,b,weight\n0,Zoë,007,1.5\n1,007,NA,2\n2,NA,7,1200.25\n",
    "row numbers of R": '"from" "to" "weight"\n"1" "Zoë" "007" 1.5\n"2" "007" "NA" 2\n"3" "NA" "7" 1200.25\n',
    "rows chosen in R": '"from" "to" "weight"\n"2" "Zoë" "007" 1.5\n"5" "007" "NA" 2\n"9" "NA" "7" 1200.25\n',
    "printed by pandas": "  source target  weight\n0 Zoë 007 1.5\n1 007 NA 2\n2 NA 7 1200.25\n",
    "index column without header": "0,Zoë,007,1.5\n1,007,NA,2\n2,NA,7,1200.25\n",
    "markdown table": "| from | to | weight |\n|:--|:--|--:|\n|"
    + BODY.replace(",", "|").replace("\n", "|\n|"),
    "database shell": CLEAN.replace(",", " | ").replace("weight", "weight\n----+----+---") + "(3 rows)\n",
    "row of totals": CLEAN + "Grand Total,,1203.75\n",
    "row of units": CLEAN.replace("weight\n", "weight\n,,kg\n"),
    "count above": "7\n" + BODY,
    "joined files": CLEAN.replace("NA,7", "\ufeffsource,target,weight\nNA,7"),
    **{
        f"parted by {mark!r}": CLEAN.replace(",", mark)
        for mark in ("\t", ";", "|", " ", "  ", " , ", "\xa0,")
    },
    "aligned by tabs": BODY.replace(",", "\t\t"),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "trailing comments": BODY.replace(",", " ").replace("\n", " # why\n"),
    "quotes": '"' + CLEAN.strip().replace(",", '", "').replace("\n", '"\n"') + '"',
    "single quotes": "'" + CLEAN.strip().replace(",", "','").replace("\n", "'\n'") + "'",
    "excel hint": "sep=;\n" + GERMAN,
    "decimal commas": GERMAN,
    "decimal commas and spaces": GERMAN.partition("\n")[2].replace(";", " "),
    "thousands points": GERMAN.replace("1200", "1.200"),
    "thousands spaces": GERMAN.replace("1200", "1\u202f200"),
    "thousands commas": CLEAN.replace("1200.25", '"1,200.25"'),
    "exponents": CLEAN.replace("1.5", "1.500000000000000000e+00").replace(",2\n", ",\uff12\n"),
    "networkx": "Zoë 007 {'weight': 1.5, 'x': 'a b'}\n007 NA {'weight': 2}\n"
    "NA 7 {'weight': np.float64(1200.25)}\n",
}


@pytest.mark.parametrize("kind", SAVED)
def test_a_file_as_people_save_it(kind):
    result = read(SAVED[kind])
    assert sorted(result.table.names) == ["007", "7", "NA", "Zoë"]
    assert edges(SAVED[kind]) == GRAPH


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ("New York,Los Angeles\nLos Angeles,Rome\n", [("New York", "Los Angeles"), ("Los Angeles", "Rome")]),
        ("Doe, J;Roe, K\nRoe, K;Poe, E\n", [("Doe, J", "Roe, K"), ("Roe, K", "Poe, E")]),
        ('"a,""b""\nc",d\n"Weird" Al,5"\n', [('a,"b"\nc', "d"), ('"Weird" Al', '5"')]),
        ("from,to\n#a,#b\n# a note\n#b,#c\n", [("#a", "#b"), ("#b", "#c")]),
        ("u v\nv w\n", [("u", "v"), ("v", "w")]),
        ("u v\n1 2\n", [(1, 2)]),
        ("a source\nsource target\ntarget a\n", [("a", "source"), ("source", "target"), ("target", "a")]),
        ("node1,node2\nx,y\ny,z\n", ["xy", "yz"]),
        ("node1,node2\nnode3,node4\n", [("node1", "node2"), ("node3", "node4")]),
        ("caller callee\n1 2\n2 3\n", [(1, 2), (2, 3)]),
        ("Edges of my graph\n1 2\n2 3\n", [(1, 2), (2, 3)]),
        ("My edge list\n\na b 2\nb c 3\n", ["ab2", "bc3"]),
        ("Who called whom, 2024\n\n3,5\n5,4\n", ["35", "54"]),
        ("u,v,2024-01-31\na,c,2024-02-01\n", ["uv", "ac"]),
        ("v;from\nNA;t\nu;a\nv;u\n", [("NA", "t"), "ua", "vu"]),
        ('"Doe, J" b 1,5\nb "Roe, K" 2,5\n', [("Doe, J", "b", 1.5), ("b", "Roe, K", 2.5)]),
        ("a b\nc d\nu v\n", ["ab", "cd", "uv"]),
        ("x,y\nx,z\na;b,y\na;b,z\n", ["xy", "xz", ("a;b", "y"), ("a;b", "z")]),
        ("a b\nc d 2\nd e\n", ["ab", "cd2", "de"]),
        ("a b friend\nb c foe\n", ["ab", "bc"]),
        ("5 6\t2\n6 7\t3\n", [(5, 6, 2), (6, 7, 3)]),
        ("1 2\n", [(1, 2)]),
        ("% bip unweighted\n1 1\n1 2\n", [("r1", "c1"), ("r1", "c2")]),
        ("a -> b 2\nb -> c 3\n", ["ab2", "bc3"]),
        ("3 0\n", [(3, 0)]),
        (",0,1\n0,a,b\n1,b,c\n", ["ab", "bc"]),
        ("(0, 0)\t(0, 1)\n", [("(0, 0)", "(0, 1)")]),
        ("source,target\n", []),
        ("'=a,b\n", [("'=a", "b")]),
    ],
)
def test_names_and_first_rows(content, rows):
    assert edges(content) == graph(*rows)


@pytest.mark.parametrize(
    ("header", "ends"),
    [
        ("tx_hash,block,from_address,to_address", ("from_address", "to_address")),
        ("trip,minutes,start station id,end station id", ("start station id", "end station id")),
        ("edge_id,kind,personA,personB", ("personA", "personB")),
        ("key,kind,Vertex 1,Vertex 2", ("Vertex 1", "Vertex 2")),
        ("key,kind,parent,child", ("parent", "child")),
        ("#key,kind,node1,node2", ("node1", "node2")),
    ],
)
def test_ends_that_are_named_as_a_pair(header, ends):
    content = f"{header}\nk1,x,a,b\nk2,x,b,c\n"
    assert edges(content) == graph("ab", "bc")
    assert read(content).report["columns"] == dict(zip(("source", "target"), ends, strict=True))


@pytest.mark.parametrize(
    "content",
    [
        "payer,sink,from_currency,to_currency,fee\na,b,x,y,1\nb,c,y,x,1\n",
        "who,whom,start_date,end_date\na,b,2024-01-01,2024-01-02\nb,c,2024-01-02,2024-01-03\n",
        "code,who,whom,fee\nk1,a,b,1\nk2,b,c,1\n",
        ":START_ID,role,:END_ID\na,x,b\nb,y,c\n",
        "X1,X2\na,b\nb,c\n",
        "SUID,interaction,name\n1,pp,a (pp) b\n2,binds to,b (binds to) c\n",
    ],
)
def test_ends_are_the_columns_that_share_vertices(content):
    assert edges(content) == graph("ab", "bc")


def test_numbered_rows_of_r_are_not_vertices():
    assert edges('"V1" "V2"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n') == graph("12", "23", "13")


def test_the_report_accounts_for_every_row():
    content = "Title\nfrom,note,to,value\n# c\na,x,b,1\nb,x,a,0.1234567\na,x,a,1\na,x,c,0\nc,x,d,-1\nd,x,e,\n"
    assert read(content, precision=6, negative="drop").report == {
        "format": "edges",
        "compression": None,
        "encoding": "utf-8",
        "delimiter": "comma",
        "sheet": None,
        "header_line": 2,
        "columns": {"source": "from", "target": "to", "weight": "value"},
        "ignored_columns": ["note"],
        "rows": 6,
        "vertices": 5,
        "edges": 2,
        "merged": 1,
        "skipped": {"title": 1, "comment": 1, "loop": 1, "zero": 1, "negative": 1},
        "rounded": 1,
        "precision": 6,
        "notes": [
            "rows without a weight, the first on line 9, weigh 1",
            "columns or attributes that were not used: 'note'",
            "skipped as no part of the table (`skip_lines=N` says where it starts): line 1",
            "dropped for a negative weight: line 8",
            "loops add no edge: line 6",
            "weights of 0 add no edge: line 7",
        ],
    }


LOG = "".join(f"{n % 7} {n % 5 + 7} {n * 20}\n" for n in range(50))
CONTACTS = "".join(f"{n * 20 + 100} {n % 7} {n % 5}\n" for n in range(50))


@pytest.mark.parametrize(
    ("content", "message", "options", "columns"),
    [
        ("a b 1082040961\n", "`time=3` or `weight=3`", {"time": "3"}, {"time": "3"}),
        (LOG, "`time=3` or `weight=3`", {"weight": "3"}, {"weight": "3"}),
        (CONTACTS, "`time=1` or `source=1`", {"time": "1"}, {"source": "2", "target": "3", "time": "1"}),
        ("0,1,1\n1,0,1\n1,1,0\n", "adjacency matrix", {"source": "1"}, {"weight": "3"}),
        ("a likes b\nb knows c\n", "`target=2` or `target=3`", {"target": "3"}, {"target": "3"}),
        ("9 3\n1 2 5\n2 3 5\n3 4 5\n", "`skip_lines=1`", {"skip_lines": 1}, {"weight": "3"}),
        ("a:b\nb:c\n", "`delimiter=", {"delimiter": ":"}, {}),
        ('"a b\nc d\n', "`quote=none`", {"quote": "none"}, {}),
        ("a b\n" * 500 + "#a b\nb #a\n", "`comments=none`", {"comments": "none"}, {}),
    ],
    ids=range(9),
)
def test_ambiguity_names_the_option_that_settles_it(content, message, options, columns):
    refusal(content, message)
    assert read(content, **options).report["columns"] == {"source": "1", "target": "2", **columns}


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("a b 3\n", "`time=3` or `weight=none`"),
        ("from,to,rating\na,b,3\n", "`weight=rating`"),
        ("hero,comic\nx,y\ny,z\n", "`header=true`"),
        ("from,to\n#a,b\nb,c\n", "`comments=none`"),
        ("0,1\nx,y\ny,z\n", "`header=false`"),
        ("0,1\n0,2\n1,2\n", "`header=true`"),
        ("0,1,2\n1,2,0.5\n2,0,3\n", "`header=true`"),
        ("who,whom,fee\na,b,3\n", "`source=NAME` and `target=NAME`"),
        ("from,to,created\na,b,2024-01-31\n", "`time=created`"),
        ("from,to,time\na,b,20240131\n", "`time_unit=s`"),
        ("a b\n#b c\n", "`comments=none`"),
        ("9 4\n1 2\n2 3\n3 4\n4 5\n", "`skip_lines=1`"),
        ("3 9\n2 3 4\n1 3 4\n1 2 4\n", "`format=metis`"),
        ("from,to\n1,2.0\n2,3.0\n", "'2' and '2.0' are two vertices"),
        ("from,to,time\na,b,45306.5\n", "`time_unit=excel`"),
    ],
)
def test_no_guess_is_silent(content, note):
    assert note in notes(content)


def test_options_override_guesses():
    assert edges("hero,comic\nx,y\n", header=True) == graph("xy")
    assert edges("from,to\nx,y\n", header=False) == graph(("from", "to"), "xy")
    assert edges("9 4\n1 2\n", skip_lines=1) == graph((1, 2))
    assert edges("Title,1\np,q,r,n\na,b,c,2\n", source="R", target="p", weight="4") == graph("ac2")
    assert edges(CLEAN, weight="none") == dict.fromkeys(GRAPH, 1)
    assert edges("a b {'weight': 2, 'km': 3}\n", weight="km") == graph("ab3")


@pytest.mark.parametrize(
    ("content", "message", "line"),
    [
        (CLEAN + "Total,,1203.75\nZoë,,1\n", "no target", 6),
        ("from,to,weight\n,,3\na,b,1\n", "no source", 2),
        (CLEAN + "a,b,1,5\n", "4 columns", 5),
        (CLEAN + '"a\r\nb",c,1\nd,e,n/a\n', "'n/a' is not a finite number", 7),
        ("a b nan\n", "not a finite number", 1),
        (CLEAN + "a\0,b,1\n", "NUL", 5),
        (CLEAN.encode() + b"\xe9,b,1\n", "not valid utf-8", 5),
        ("target,weight\na,1\nb,2\n", "needs a source", 1),
        ("source,target,weight\na,b,1\nsay what\n", "no target", 3),
        ("Id,Label,class\n0,Myriel,1\n1,Napoleon,1\n", "lists vertices", None),
        ("vertex,cluster_0.5,cluster_2\na,1,2\nb,1,3\n", "lists vertices", None),
        ("New York Rome {}\nRome Los Angeles {'weight': 2}\n", "names hold spaces", None),
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", "names hold spaces", None),
        (",a,1\n,b,2\n", "no source", 1),
        (",2,3\n2,3,1\n3,1,2\n4,1,2\n", "no source", 1),
        ("from;to;count\na;b;3\nb;c;1.200\n", "`decimal=point` or `decimal=comma`", 3),
        ("c roads\np sp 3 2\na 1 2 5\na 2 3 4\n", "DIMACS", None),
        ("[(1, 2), (2, 3)]", "Python tuples", None),
        ("(1, 2)\n(2, 3)\n", "Python tuples", None),
        ("from to time\na b 1\nNew York Rome 2\nb c 3\nc d 4\n", "4 columns", 3),
        ("# nothing\n", "nothing but comments", None),
        ("", "empty", None),
    ],
)
def test_faults_name_their_line(content, message, line):
    refusal(content, message, line)


def test_a_wide_table():
    assert edges("x," * 2000 + "from,to\n" + "1," * 2000 + "a,b\n") == graph("ab")


def test_an_unknown_column_lists_the_known_ones():
    refusal(CLEAN, "'km'.*it has 'source', 'target', 'weight'", weight="km")
    refusal(CLEAN + "a,b,c,1\n", "'4', which the file does not have", weight="4")
    refusal(CLEAN, "different columns", source="1", target="1")
