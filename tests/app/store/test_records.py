"""Stores that earlier releases wrote must open, and go on as they would have."""

import json
import shutil
from pathlib import Path

import pytest

from app.cli import main
from tests.app.store.write_release import states
from tests.app.support import ok

pytestmark = pytest.mark.anyio

RELEASES = Path(__file__).parent / "releases"


async def known_part(http, known):
    """The graphs' states, without the fields that releases have added since."""
    found = await states(http, known)
    return {name: {field: found[name][field] for field in state} for name, state in known.items()}


@pytest.mark.parametrize("written_as", [1])
async def test_a_store_of_each_format_opens(place, tmp_path, written_as):
    release = shutil.copytree(RELEASES / f"format-{written_as}", tmp_path / "data")
    if place.address != str(release):
        assert main(["copy", str(release), place.address]) == 0
    known = json.loads((release / "known.json").read_text())
    async with place.serving(key_seconds=10**10) as http:
        listed = ok(await http.get("/v1/graphs"))["graphs"]
        assert {graph["name"]: graph["version"] for graph in listed} == {
            name: graph["version"] for name, graph in known["stored"].items()
        }
        assert await known_part(http, known["stored"]) == known["stored"]
        for request, version in known["keyed"]:
            reply = ok(await http.request(**request))
            assert (reply["version"], reply["replayed"]) == (version, True)
        for request in known["later"]:
            ok(await http.request(**request))
        assert await known_part(http, known["then"]) == known["then"]
