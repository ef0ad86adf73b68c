import copy

import httpx
import pytest

from app.cli.audit import check_evidence, fetch_evidence
from core.verify import CertificateError
from livecut.client import Client
from tests.app.support import FRIENDS, add_edges

ALONE = {vertex: id for id, vertex in enumerate("abcxyzq", 1)}


@pytest.fixture(scope="module")
def evidence(server):
    with Client(server, "audited") as client:
        client.create(alphas=["1/16", "1/2"])
        client.apply(add_edges(FRIENDS)["events"])
        return fetch_evidence(client)


def test_true_answers_pass(evidence):
    assert list(check_evidence(evidence)) == [
        "alpha 0.0625: 1 cluster, proven",
        "alpha 0.5: 2 clusters, proven, nested in the level above",
        "minimum cut: 0.25, proven",
    ]


@pytest.mark.parametrize(
    ("path", "value", "naming"),
    [
        (("clusterings", 1, "assignment", "a"), 999, "alpha 0.5: /clustering"),
        (("clusterings", 0, "cluster_count"), 2, "alpha 0.0625: /clustering"),
        (("clusterings", 1, "alpha"), "0.75", "/clustering"),
        (("certificates", 1, "clusters", 0, "flow"), [], "alpha 0.5: cluster"),
        (("clusterings", 1, "method"), "modularity", "certificate of the cut method"),
        (("min_cut", "value"), 1, "/min-cut"),
        (("min_cut", "side"), ["a"], "/min-cut"),
        (("min_cut", "side"), ["nobody"], "/min-cut"),
        (("min_cut_certificate", "steps"), [], "minimum cut"),
        (("min_cut_certificate", "component"), list("abcxyz"), "component"),
    ],
)
def test_a_false_answer_fails(evidence, path, value, naming):
    part = tampered = copy.deepcopy(evidence)
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    with pytest.raises(CertificateError, match=naming):
        list(check_evidence(tampered))


def test_a_write_before_every_request_does_not_stop_it(server):
    class Interrupted(httpx.HTTPTransport):
        def handle_request(self, request):
            writer.apply([{"op": "add_edge", "u": "c", "v": "x"}])
            return super().handle_request(request)

    with Client(server, "moving") as writer, Client(server, "moving", Interrupted()) as reader:
        writer.create(alphas=["1/16", "1/2", 4])
        writer.apply(add_edges(FRIENDS)["events"])
        evidence = fetch_evidence(reader)
    lines = list(check_evidence(evidence))
    assert (len(lines), lines[-1]) == (4, f"minimum cut: {evidence['version'] - 1}.25, proven")


@pytest.fixture(scope="module")
def steady_evidence(server):
    with Client(server, "audited-steady") as client:
        client.create(alphas=["1/2"])
        client.apply(add_edges(FRIENDS)["events"])
        client.configure(steady=10)
        client.add_edges([("q", "a")])
        return fetch_evidence(client)


def test_steady_clusters_pass_by_their_bounds(steady_evidence):
    assert next(check_evidence(steady_evidence)).startswith(
        "alpha 0.5: 3 clusters, steady: both bounds proven"
    )


@pytest.mark.parametrize(
    ("tamper", "naming"),
    [
        (lambda evidence: evidence["cluster_certificates"].pop(), "no certificate"),
        (lambda evidence: evidence["cluster_certificates"][0].update(flow=[]), "alpha 0.5: cluster"),
        (lambda evidence: evidence["clusterings"][0]["assignment"].pop("q"), "partition"),
        (lambda evidence: evidence["clusterings"][0].update(assignment=ALONE, cluster_count=7), "per vertex"),
    ],
)
def test_false_steady_clusters_fail(steady_evidence, tamper, naming):
    tampered = copy.deepcopy(steady_evidence)
    tamper(tampered)
    with pytest.raises(CertificateError, match=naming):
        list(check_evidence(tampered))
