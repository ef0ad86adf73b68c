from decimal import Decimal
from fractions import Fraction

import httpx
import networkx as nx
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


def test_a_route_keeps_its_own_query(server):
    with Client(server, "queried") as client:
        client.create(alphas=[0.5, 5])
        client.add_edges([("a", "b"), ("b", "c&d")])
        assert client.read("/clustering?alpha=5")["alpha"] == "5"
        assert client.read("/cut?source=a", target="c&d")["value"] == 1
        assert len(client.read("/vertices?vertex=a&vertex=c%26d")["vertices"]) == 2
        for route in ("/../other", "/%2e%2e/other", "x", "/edges#x"):
            with pytest.raises(ClientError, match="not a route"):
                client.read(route)


@pytest.mark.parametrize("by_itself", [False, True])
def test_a_version_of_a_deleted_graph_is_not_taken_for_one_of_the_next(server, by_itself):
    with Client(server, "reborn") as client, Client(server, "reborn") as other:
        client.delete()
        client.create(alphas=[0.5])
        client.add_edges([("a", "b")])
        level = client.clustering()
        rebuilder = client if by_itself else other
        rebuilder.delete()
        rebuilder.create(alphas=[0.5])
        rebuilder.add_edges([("x", "y")])
        client.add_edges([("y", "z")])
        with pytest.raises(ProblemError) as caught:
            next(client.changes(level["version"]))
        assert caught.value.code == "changes_gone"
        level = client.clustering()
        client.add_edges([("z", "x")])
        assert next(client.changes(level["version"]))["version"] == 3


def test_if_version_does_not_match_the_next_graph_of_the_name(server):
    with Client(server, "guarded") as client, Client(server, "guarded") as other:
        version = client.create()["version"]
        other.delete()
        other.create()
        with pytest.raises(ProblemError) as caught:
            client.apply([], if_version=version)
        assert caught.value.code == "graph_replaced"
        assert client.apply([], if_version=client.read()["version"])["version"] == 1


def test_a_graph_is_not_taken_for_rows(server):
    with Client(server, "grid") as client, pytest.raises(ValueError, match=r"livecut\.connect"):
        client.add_edges(nx.grid_2d_graph(3, 3))
