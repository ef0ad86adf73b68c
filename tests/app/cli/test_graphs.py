import json

import networkx as nx
import pytest

from app.cli import main
from livecut.client import list_graphs


@pytest.fixture
def run(server, tmp_path, monkeypatch, capsys):
    (tmp_path / "old.txt").write_text("a b 3\nb c 0.25\nc d 3\n")
    (tmp_path / "new.txt").write_text("x y\n")
    (tmp_path / "bad.txt").write_text("x y 1\ny z -1\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LIVECUT_URL", server)

    def run(arguments, status=0):
        assert main(arguments.split()) == status
        return "".join(capsys.readouterr())

    return run


def test_list_and_delete(run, monkeypatch):
    monkeypatch.setattr("livecut.client.graph._GRAPHS_PER_PAGE", 1)
    run("load old.txt --graph listed-1 --alpha 1/2")
    run("load new.txt --graph listed-2 --alpha 1/3 --method modularity")
    heading, *rows = (line.split() for line in run("list").splitlines())
    assert heading == ["name", "version", "vertices", "edges", "method", "alphas"]
    assert ["listed-1", "1", "4", "3", "cut", "0.5"] in rows
    assert ["listed-2", "1", "2", "1", "modularity", "1/3"] in rows
    assert run("delete listed-1") == "deleted listed-1: version 1, 4 vertices, 3 edges\n"
    assert "no graph 'listed-1': see `livecut list`" in run("delete --graph listed-1", 1)
    assert "name one graph" in run("delete", 2)
    names = [json.loads(line)["name"] for line in run("list --json").splitlines()]
    assert ("listed-1" in names, "listed-2" in names) == (False, True)


def test_replace_keeps_the_old_graph_unless_the_new_file_is_good(run, server):
    def listed():
        return {graph["name"]: graph["edges"] for graph in list_graphs(server)}

    run("load old.txt --graph replaced --replace")
    before = listed()
    for arguments in ("bad.txt", "missing.txt", "new.txt --alpha 0"):
        run(f"load {arguments} --graph replaced --replace", 1)
    assert listed() == before
    assert "version 1, 2 vertices, 1 edge" in run("load new.txt --graph replaced --replace")
    assert listed() == before | {"replaced": 1}


@pytest.mark.parametrize("command", ["load", "replay"])
def test_a_poor_cut_level_is_pointed_out(run, command):
    nx.write_edgelist(nx.karate_club_graph(), "karate.txt", data=False)
    assert "Try --method modularity" in run(f"{command} karate.txt --graph poor-{command}")
    assert "Try" not in run(f"{command} karate.txt --graph rich-{command} --method modularity")
    assert run(f"verify --graph rich-{command}").endswith("verified\n")
