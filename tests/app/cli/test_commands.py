import socket
import subprocess
import sys
from importlib.metadata import version

import pytest

import app.cli.audit
from app.cli import main


@pytest.fixture
def edges(tmp_path):
    path = tmp_path / "edges.txt"
    path.write_text("a b 3\nb c 0.25\nc d 3\n")
    return str(path)


@pytest.fixture
def unused_port():
    """Held by this test, and not listening."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held


def error_line(capsys):
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("livecut: ")
    return line


def test_load_then_verify(server, edges, capsys, monkeypatch):
    assert main(["load", edges, "--graph", "cli", "--alpha", "1/2", "--alpha", "0.01", "--url", server]) == 0
    assert capsys.readouterr().out.startswith("cli: version 1, 4 vertices, 3 edges\n")
    monkeypatch.setenv("LIVECUT_URL", server)
    assert main(["verify", "--graph", "cli"]) == 0
    assert capsys.readouterr().out.splitlines()[1:] == [
        "alpha 0.01: 1 cluster, proven",
        "alpha 0.5: 2 clusters, proven, nested in the level above",
        "minimum cut: 0.25, proven",
        "verified",
    ]


def test_load_passes_options_on_and_says_how_it_read(server, tmp_path, capsys):
    (tmp_path / "rated.csv").write_text("from,to,stars,note\na,b,-2,x\nb,a,1,y\n")
    options = ["--weight", "stars", "--negative", "abs", "--url", server]
    assert main(["load", str(tmp_path / "rated.csv"), "--graph", "rated", *options]) == 0
    said = capsys.readouterr().out
    assert all(part in said for part in ("2 rows, 1 merged", "weight = stars", "ignored: note"))
    assert main(["verify", "--graph", "rated", "--url", server]) == 0
    assert "minimum cut: 3, proven" in capsys.readouterr().out


@pytest.mark.parametrize(("change", "naming"), [({"value": 7}, "/min-cut gives 7"), ({"side": 7}, "shape")])
def test_verify_fails_on_a_false_answer(server, edges, capsys, monkeypatch, change, naming):
    def tampered(client):
        evidence = fetch(client)
        evidence["min_cut"] |= change
        return evidence

    fetch = app.cli.audit.fetch_evidence
    monkeypatch.setattr(app.cli.audit, "fetch_evidence", tampered)
    main(["load", edges, "--graph", "false", "--url", server])
    assert main(["verify", "--graph", "false", "--url", server]) == 1
    assert naming in error_line(capsys)


@pytest.mark.parametrize(
    ("arguments", "status", "naming"),
    [
        ("verify --graph missing", 1, "no graph 'missing'"),
        ("verify", 2, "--graph"),
        ("verify --graph g --url http://127.0.0.1:port", 1, "URL"),
        ("verfy", 2, "verfy"),
        ("serve --port 70000", 2, "--port"),
        ("load missing.txt --graph g", 1, "missing.txt: No such file"),
        ("load . --graph g", 1, "directory"),
        ("load edges.txt --graph g --alpha 0", 1, "positive"),
        ("load negative.txt --graph g", 1, "line 2: the weight '-1' is negative: set --negative drop"),
    ],
)
def test_an_error_is_one_line(server, edges, tmp_path, capsys, monkeypatch, arguments, status, naming):
    (tmp_path / "negative.txt").write_text("a b 1\nb c -1\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LIVECUT_URL", server)
    assert main(arguments.split()) == status
    assert naming in error_line(capsys)


def test_the_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"livecut {version('livecut')}\n"


def test_no_server(unused_port, capsys, monkeypatch):
    monkeypatch.setattr("livecut.client.requests._STARTING_SECONDS", 0)
    url = f"http://127.0.0.1:{unused_port.getsockname()[1]}"
    assert main(["verify", "--graph", "g", "--url", url]) == 1
    assert f"no answer from {url}" in error_line(capsys)


def test_a_port_in_use(unused_port, capsys):
    unused_port.listen()
    assert main(["serve", "--host", "127.0.0.1", "--port", str(unused_port.getsockname()[1])]) == 1
    assert "in use" in error_line(capsys)


def test_help_imports_nothing_heavy():
    script = "import sys, app.cli; app.cli.main(['--help']); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "verify" in output
    assert not {"numba", "numpy", "fastapi", "httpx"}.intersection(output.split())


def test_the_port_that_kubernetes_sets_for_a_service_is_ignored(monkeypatch):
    started = []
    monkeypatch.setattr("app.runtime.server.serve", started.append)
    monkeypatch.setenv("LIVECUT_PORT", "tcp://127.0.0.1:80")
    assert main(["serve", "--memory"]) == 0
    assert started[0].port == 8000
