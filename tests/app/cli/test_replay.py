import pytest

from app.cli import main
from benchmarks.inputs import digest
from tests.app.support import groups

CALLS = (
    "from,to,time\nc,d,2024-05-01 10:30\na,b,2024-05-01 09:00\nb,c,2024-05-01 09:45\nb,c,2024-05-01 09:50\n"
)


@pytest.fixture
def replay(server, name, tmp_path):
    def run(content, flags=""):
        (tmp_path / "stream").write_text(content)
        return main(["replay", str(tmp_path / "stream"), "--graph", name, "--url", server, *flags.split()])

    return run


@pytest.mark.parametrize(("batch", "writes"), [(1, "4 writes"), (3, "2 writes")])
def test_a_file_is_sorted_and_its_old_edges_expire(replay, client, capsys, batch, writes):
    assert replay(CALLS, f"--window 1h --alpha 1/2 --batch {batch}") == 0
    assert client.read("/edges")["edges"] == [["b", "c", 2], ["c", "d", 1]]
    assert client.read().items() >= {"window": 3600, "clock": "event", "min_cut": "largest"}.items()
    said = capsys.readouterr().out
    for part in (
        "sorted",
        writes,
        "1 expired, 0 too late",
        "events a second",
        "per update",
        "cluster changes",
    ):
        assert part in said


def test_a_second_file_goes_on_with_the_graph(replay, client):
    replay(CALLS, "--window 1h --alpha 1/2")
    assert replay("from,to,time\nd,e,2024-05-01 10:47\n", "--alpha 2 --steady 5") == 0
    assert client.read().items() >= {"alphas": ["0.5", "2"], "steady": 5, "edges": 3}.items()


def test_levels_are_chosen_for_a_new_graph_without_any(replay, client, capsys):
    assert replay(CALLS, "--auto 1") == 0
    (alpha,) = client.read()["alphas"]
    assert f"chose alpha {alpha}" in capsys.readouterr().out


def test_a_refused_event_is_named_by_its_line(replay, client, capsys):
    events = '{"op": "add_edge", "u": 1, "v": 2}\n' * 3 + '\n{"op": "remove_vertex", "vertex": 3}\n'
    assert replay(events, "--batch 2 --alpha 1") == 1
    assert "line 5: there is no vertex '3' (stopped after 2 events)" in capsys.readouterr().err
    assert client.read("/edges")["edges"] == [["1", "2", 2]]


@pytest.mark.parametrize(
    ("content", "flags", "naming"),
    [
        (CALLS, "--window 3fortnights", "72h"),
        (CALLS, "--window 0", "72h"),
        ("a b\n", "--window 1h", "--time"),
        ("from,to,date\na,b,01/02/2024\n", "", "--date-order dmy"),
    ],
)
def test_an_error_is_one_line(replay, capsys, content, flags, naming):
    assert replay(content, flags) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert naming in line


def test_college_messages(replay, client, data_dir, expected):
    answers, done = expected["CollegeMsg.txt"]["after_rows"], 0
    header, *rows = (data_dir / "CollegeMsg.txt").read_text().splitlines(keepends=True)
    for count, answer in answers.items():
        part, done = rows[done : int(count)], int(count)
        assert replay("".join([header, *part]), "--window 72h --alpha 3/20 --alpha 1/2 --batch 700") == 0
        assert client.read().items() >= {"vertices": answer["vertices"], "edges": answer["edges"]}.items()
        for alpha, level in answer["clustering"].items():
            assert digest(groups(client.clustering(alpha)["assignment"])) == level["digest"]
    assert done == len(rows)


JUMP = "from,to,time\na,b,2026-05-01\nb,c,2062-05-02\nc,d,2026-05-03\n"


def test_a_jump_that_empties_the_window_is_warned_of(replay, capsys):
    assert replay(JUMP, "--window 7d --alpha 1 --batch 1") == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("warning: in the write from event 3: ")


def test_max_jump_refuses_it_and_can_be_turned_off(replay, client, capsys):
    assert replay(JUMP, "--window 7d --alpha 1 --batch 1 --max-jump 30d") == 1
    assert "event 3: " in capsys.readouterr().err
    assert client.read().items() >= {"edges": 2, "max_jump": 30 * 86_400}.items()
    assert replay(JUMP, "--max-jump 0") == 0
    assert client.read()["max_jump"] is None


def test_the_modularity_method(replay, client, server, name, capsys):
    assert replay(CALLS, "--method modularity --resolution 1.5") == 0
    assert client.read().items() >= {"method": "modularity", "resolution": 1.5}.items()
    assert main(["verify", "--graph", name, "--url", server]) == 0
    said = capsys.readouterr().out
    assert "the inner bound is proven" in said
    assert "exact" not in said
