import io
import subprocess
import sys

import networkx as nx
import pytest

from app.cli import main
from tests.app.servers import LIVECUT
from tests.core.formats.support import edges

ROWS = "from,to,weight\n=1+1,007,3\n007,Zoë,0.25\nZoë,NA,3\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "rows.csv").write_text(ROWS, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_column_per_level_and_names_that_stay_text(capsys):
    assert main(["cluster", "rows.csv", "--alpha", "1", "--alpha", "1/100"]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines() == [
        "vertex,cluster_0.01,cluster_1",
        "007,1,2",
        '"\'=1+1",1,2',
        "NA,1,3",
        "Zoë,1,3",
    ]
    assert "weight = weight" in err and "modularity" not in err


def test_a_terminal_gets_a_summary_of_the_chosen_levels(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert main(["cluster", "rows.csv", "--auto", "1"]) == 0
    assert capsys.readouterr().out.startswith("vertex,cluster_2\n")
    for part in (
        "chose alpha 2",
        "4 vertices",
        "2 clusters, modularity 0.460, sizes 2, 2",
        "minimum cut: 0.25",
    ):
        assert part in sys.stderr.getvalue()


@pytest.mark.parametrize("name", ["out.json", "out.GraphML", "out.gexf", "out.csv --content graph"])
def test_an_output_read_back_is_the_same_graph(folder, name):
    assert main(["cluster", "rows.csv", "--output", *name.split()]) == 0
    written = (folder / name.split()[0]).read_bytes()
    assert edges(written) == edges(ROWS)
    assert b"cluster_2" in written


def test_the_cactus(folder):
    assert main(["cluster", "rows.csv", "-o", "cuts.graphml", "--content", "cactus"]) == 0
    assert [weight for *_, weight in nx.read_graphml("cuts.graphml").edges(data="weight")] == [0.25]
    assert main(["cluster", "rows.csv", "-o", "cuts.dot"]) == 0
    assert " -- " in (folder / "cuts.dot").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "naming"),
    [
        ("missing.csv", "No such file"),
        ("rows.csv -o rows.csv", "the file to read"),
        ("rows.csv -o out.xls", "must end in"),
        ("rows.csv -o nowhere/out.csv", "no folder"),
        ("rows.csv -o out.json --content cactus", "graphml, dot"),
        ("rows.csv --alpha 0", "positive"),
        ("rows.csv --alpha 0.333333333333333333", "2^62"),
        ("rows.csv --precision 0 -o out.csv", "line 3"),
        ("rows.csv --weight stars", "stars"),
    ],
)
def test_an_error_is_one_line_and_writes_nothing(folder, capsys, arguments, naming):
    assert main(["cluster", *arguments.split()]) != 0
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines()), naming in err) == ("", 1, True)
    assert [path.read_text(encoding="utf-8") for path in folder.iterdir()] == [ROWS]


def test_between_two_pipes_whose_reader_leaves_early():
    rows = "".join(f"{n},{-n}\n" for n in range(1, 30_000)).encode()
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([LIVECUT, "cluster", "-", "--alpha", "1/2", "-o", "-"], **pipes) as process:
        process.stdin.write(rows)
        process.stdin.close()
        assert process.stdout.readline().rstrip() == b"vertex,cluster_0.5"
        process.stdout.close()
        assert process.stderr.read().splitlines()[2:] == []


def test_a_poor_cut_level_is_pointed_out_and_the_other_method_does_better(capsys, monkeypatch):
    nx.write_edgelist(nx.karate_club_graph(), "karate.txt", data=False)
    assert main(["cluster", "karate.txt"]) == 0
    assert "Try --method modularity" in capsys.readouterr().err
    assert main(["cluster", "karate.txt", "--method", "cut"]) == 0
    assert "--method" not in capsys.readouterr().err
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert main(["cluster", "karate.txt", "--method", "modularity"]) == 0
    assert "4 clusters, modularity 0.4" in sys.stderr.getvalue()
    assert "exact" not in sys.stderr.getvalue().lower()


def test_the_summary_shows_the_most_balanced_cut_of_the_largest_component(folder, monkeypatch):
    (folder / "parts.txt").write_text("a b\nb c\nc d\nd e\ne f\nx y\n")
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert main(["cluster", "parts.txt"]) == 0
    assert "minimum cut: 0, as the graph has 2 components" in sys.stderr.getvalue()
    assert "component: 1; the most balanced one cuts off 3 vertices by 1 edge" in sys.stderr.getvalue()
