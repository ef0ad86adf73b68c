import json
from decimal import Decimal

from app.api.schemas.values import ProblemSchema

GRAPH = "/v1/graphs/g"
FRIENDS = [
    *[(u, v, 3) for u, v in ("ab", "bc", "ca", "xy", "yz", "zx")],
    ("c", "x", 0.25),
]


def add_edges(rows):
    return {"events": [{"op": "add_edge", "u": u, "v": v, "weight": weight} for u, v, weight in rows]}


def ok(response, status=200):
    """The reply, with exact numbers."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/json"
    return json.loads(response.content, parse_float=Decimal)


def refused(response, status, code, naming=""):
    """The problem document."""
    assert response.headers["content-type"] == "application/problem+json", response.text
    problem = ProblemSchema.model_validate_json(response.content, strict=True, extra="forbid")
    assert (response.status_code, problem.status, problem.code) == (status, status, code), problem
    assert naming in problem.detail
    return problem


def groups(assignment):
    """The clusters of an assignment, as sorted lists in sorted order."""
    members = {}
    for vertex, cluster in assignment.items():
        members.setdefault(cluster, []).append(vertex)
    return sorted(map(sorted, members.values()))


async def state(http):
    """All that a client can see of the graph."""
    return [ok(await http.get(GRAPH + route)) for route in ("/edges", "/vertices", "/hierarchy")]
