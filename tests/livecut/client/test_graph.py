import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import httpx
import numpy as np
import pytest

from livecut.client import Client, ClientError, ProblemError


def test_numbers_stay_exact_and_problems_are_raised(server):
    with Client(server, "client") as client:
        assert client.create(alphas=[Fraction(1, 4)], precision=18)["alphas"] == ["0.25"]
        weight = Decimal("0.100000000000000001")
        assert client.apply([{"op": "add_edge", "u": 1, "v": 2, "weight": weight}], 0)["min_cut"] == weight
        with pytest.raises(ProblemError, match="'3'") as caught:
            client.apply([{"op": "remove_vertex", "vertex": vertex} for vertex in (1, 3)])
        assert (caught.value.status, caught.value.code, caught.value.event) == (404, "unknown_vertex", 1)
        client.delete()
        with pytest.raises(ProblemError, match="no graph"):
            client.read()


@pytest.mark.parametrize("graph", ["", "..", "a/edges", "a?b", "a#b"])
def test_a_name_never_leads_to_another_route(server, graph):
    with pytest.raises(ClientError, match="name"), Client(server, graph) as client:
        client.create()


@pytest.mark.parametrize(("status", "body"), [(200, "<html>"), (200, "[1]"), (502, '{"error": 1}')])
def test_another_kind_of_server(status, body):
    transport = httpx.MockTransport(lambda _: httpx.Response(status, text=body))
    with (
        Client("http://test", "g", transport, retry_seconds=0) as client,
        pytest.raises(ClientError, match=str(status)),
    ):
        client.read()


def test_a_refused_batch_leaves_the_earlier_ones_and_counts_them(server):
    with Client(server, "batches") as client:
        client.create()
        with pytest.raises(ProblemError) as caught:
            client.add_edges([(1, 2), (2, 3, np.float32(0.1)), (np.int64(3), 4), (4, 5, -1)], size=2)
        assert caught.value.event == 3
        assert client.read("/edges")["edges"] == [["1", "2", 1], ["2", "3", Decimal("0.1")]]


def test_the_manuals_example_prints_what_is_shown(server, capsys):
    page = (Path(__file__).parents[3] / "docs" / "client.md").read_text()
    (example,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(example.replace("http://127.0.0.1:8000", server), {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", example)
