import io
import subprocess
import sys

import pytest

from app.cli import main
from tests.app.servers import LIVECUT


@pytest.fixture
def follow(server, name, monkeypatch):
    def run(content, flags=""):
        content = content if isinstance(content, bytes) else content.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(content))))
        return main(["follow", "--graph", name, "--url", server, *flags.split()])

    return run


def test_a_line_is_sent_while_the_input_stays_open(server, name, client):
    client.create(alphas=[0.5])
    changes = client.changes(0)
    command = [LIVECUT, "follow", "--graph", name, "--url", server]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        for version, part in enumerate([b"a b\nb ", b"c 2\n"], 1):
            process.stdin.write(part)
            assert next(changes)["version"] == version
        assert b"2 events in 2 writes" in process.communicate()[0]
    assert client.read("/edges")["edges"] == [["a", "b", 1], ["b", "c", 2]]


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ('a  "b c"\n\n# a comment\n"b c" d 2', ""),
        ("\ufeffa,b c\r\nb c, d, 2\r\n", ""),
        ("weight\tnote\tto\tfrom\n\tx\tb c\ta\n2\ty\td\tb c\n", ""),
        ('["a", "b c"]\n{"source": "b c", "target": "d", "weight": 2}\n', ""),
        (
            '{"op": "add_edge", "u": "a", "v": "b c"}\n{"op": "set_edge", "u": "d", "v": "b c", "weight": 2}',
            "",
        ),
        ("x|a|b c|1\ny|b c|d|2\n", "--delimiter pipe --columns id,source,target,weight"),
    ],
)
def test_the_forms_of_a_line(follow, client, content, flags):
    assert follow(content, flags) == 0
    assert client.read("/edges")["edges"] == [["a", "b c", 1], ["b c", "d", 2]]
    assert client.read()["alphas"]


BAD_LINES = [b"x", b"x y -1", b"x y heavy", b"x \xff", b"{", b'{"op": "fly"}', b"x y 1700000000", b"x y 1e12"]


@pytest.mark.parametrize("bad", [*BAD_LINES, b"x" * 2_000_000], ids=lambda line: repr(line[:20]))
def test_a_bad_line_is_named_and_what_came_before_stays(follow, client, capsys, bad):
    assert follow(b"a b\n\nb c\n" + bad + b"\nc d\n", "--alpha 1/3") == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("livecut: line 4: ")
    assert client.read("/edges")["edges"] == [["a", "b", 1], ["b", "c", 1]]


def test_it_can_go_on_after_bad_lines(follow, client, capsys):
    assert follow(b"".join(b"a b\n" + bad + b"\n" for bad in BAD_LINES), "--keep-going --alpha 1/3") == 1
    *reports, last = capsys.readouterr().err.splitlines()
    assert [line.partition(":")[0] for line in reports] == [f"line {2 * n}" for n in range(1, 9)]
    assert last == "livecut: skipped 8 bad lines"
    assert client.read("/edges")["edges"] == [["a", "b", 8]]


def test_a_window_by_the_lines_times(follow, client):
    flags = "--window 1h --columns source,target,time --method modularity"
    assert follow("a b 1700000000\nb c 1700003601\n", flags) == 0
    assert client.read().items() >= {"edges": 1, "clock": "event", "method": "modularity"}.items()
