"""Small files in the forms that common tools save. Those of Neo4j and R were typed, not exported.

In `cases.json`, `graph` is the number of vertices, of edges and their total weight. `named` is a word that a
refusal must hold, or a note if there is no `graph`.
"""

import json
from pathlib import Path

import pytest

from core.formats import FormatError, read_graph
from tests.core.formats.support import edges_of

FOLDER = Path(__file__).with_name("samples")
CASES = {case["file"]: case for case in json.loads((FOLDER / "cases.json").read_text())}


@pytest.mark.parametrize("has_name", [True, False])
@pytest.mark.parametrize("file", CASES)
def test_a_sample_gives_its_graph_or_names_the_cause(file, has_name):
    case = CASES[file]
    try:
        result = read_graph((FOLDER / file).read_bytes(), name=file * has_name, **case.get("options", {}))
    except FormatError as error:
        assert case["named"] in str(error).lower()
        return
    edges = edges_of(result.table)
    if "graph" in case:
        assert [len(result.table.names), len(edges), sum(edges.values())] == case["graph"]
    else:
        assert case["named"] in " ".join(result.report["notes"]).lower()
