import json
from decimal import Decimal

import pytest

from app.cli import main

HEAVY = "1234567890.123456"
ROWS = f"a b 1\nb c 1\nc a 1\nc d 0.5\nd e {HEAVY}\ne f 0.5\na g 2\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "one.txt").write_text(ROWS)
    (tmp_path / "two.txt").write_text(ROWS + "x y 0.1\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capsys):
    def run(*arguments):
        capsys.readouterr()
        assert main(["min-cut", *arguments]) == 0
        return capsys.readouterr().out

    return run


def test_the_table_starts_with_the_cut_that_cuts_most_off(run):
    assert run("one.txt").splitlines() == [
        "Minimum cut: 0.5. 2 cuts have this weight.",
        "",
        "Vertices cut off  Edges cut  Names of the vertices cut off",
        "               3  d -- c     d, e, f",
        "               1  f -- e     f",
    ]


def test_a_disconnected_graph_says_so_and_takes_the_largest_component(run):
    first, *rest = run("two.txt").splitlines()
    assert "disconnected, in 2 components" in first
    assert rest == run("one.txt").splitlines()
    assert json.loads(run("two.txt", "--json", "--limit", "1")) == {
        "components": 2,
        "value": 0.5,
        "cut_count": 2,
        "cuts": [{"size": 3, "cut_edges": [["d", "c", 0.5]], "vertices": ["d", "e", "f"]}],
    }


def test_a_pair_keeps_every_digit(run):
    pair = "--source", "e", "--target", "d"
    assert run("one.txt", *pair).splitlines() == [
        f"Lightest cut between e and d: {HEAVY}.",
        "The side of e has 2 vertices: e, f",
        "It cuts 1 edge:",
        f"  e -- d, weight {HEAVY}",
    ]
    assert json.loads(run("one.txt", *pair, "--json"), parse_float=Decimal)["value"] == Decimal(HEAVY)
    assert "not connected" in run("two.txt", "--source", "x", "--target", "a")


@pytest.mark.parametrize("flags", [[], ["--json"], ["--source", "e", "--target", "d"]])
def test_a_server_gives_what_the_file_gives(run, server, flags):
    name = f"min-cut-{len(flags)}"
    assert main(["load", "two.txt", "--graph", name, "--auto", "0", "--url", server]) == 0
    assert run("--graph", name, "--url", server, *flags) == run("two.txt", *flags)


def test_columns_have_flags_of_their_own_and_names_stay_text(run, folder):
    (folder / "rows.csv").write_text("id,p,q\n1,a,b\x1b[2J\n2,a,c\n")
    out = run("rows.csv", "--source-column", "p", "--target-column", "q", "--weight", "none")
    assert "b\\x1b[2J -- a" in out and "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "status", "naming"),
    [
        ([], 2, "FILE or --graph"),
        (["one.txt", "--graph", "g"], 2, "FILE or --graph"),
        (["one.txt", "--source", "a"], 2, "give both"),
        (["--graph", "g", "--weight", "w"], 2, "do not apply"),
        (["one.txt", "--source", "a", "--target", "z"], 1, "no vertex 'z'"),
        (["one.txt", "--source", "a", "--target", "a"], 1, "must differ"),
        (["missing.txt"], 1, "missing.txt"),
    ],
)
def test_bad_arguments_get_one_line(capsys, arguments, status, naming):
    assert main(["min-cut", *arguments]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert naming in line
