"""Stores that earlier releases wrote must open, and go on as they would have."""

import json
import shutil
from pathlib import Path

import psycopg
import pytest

from app.api.schemas.graphs import GraphListSchema
from app.cli import main
from app.errors import StoreError
from app.store import tables
from app.store.frames import FORMAT
from tests.app.store.write_release import states
from tests.app.stores import Database, Folder
from tests.app.support import ok

pytestmark = pytest.mark.anyio

RELEASES = Path(__file__).parent / "releases"


async def known_part(http, known):
    """The graphs' states, without the fields that releases have added since."""
    found = await states(http, known)
    return {name: {field: found[name][field] for field in state} for name, state in known.items()}


def as_in_its_release(release, place, written_as):
    """Fill the database with the rows of a release's store, in that release's tables."""
    place.sql("CREATE TABLE livecut_format (format INTEGER NOT NULL)")
    place.sql("INSERT INTO livecut_format VALUES (?)", written_as)
    source = Folder(release)
    for (statement,) in source.sql("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY type DESC"):
        place.sql(statement.replace("BLOB", "BYTEA"))
    with psycopg.connect(place.address) as connection, connection.cursor() as cursor:
        for table in tables.table_names(written_as):
            for row in source.sql(f"SELECT * FROM {table}"):
                cursor.execute(f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(row))})", row)


@pytest.mark.parametrize("written_as", range(1, FORMAT + 1))
async def test_a_store_of_each_format_opens_whole(place, tmp_path, written_as):
    release = shutil.copytree(RELEASES / f"format-{written_as}", tmp_path / "data")
    if isinstance(place, Database):
        as_in_its_release(release, place, written_as)
    known = json.loads((release / "known.json").read_text())
    stored_format = (
        "SELECT format FROM livecut_format" if isinstance(place, Database) else "PRAGMA user_version"
    )

    copy = Folder(tmp_path / "copy")
    assert main(["copy", place.address, copy.address]) == 0
    assert place.sql(stored_format) == [(written_as,)]  # reading it has not migrated it
    async with copy.serving() as http:
        assert await known_part(http, known["stored"]) == known["stored"]

    async with place.serving(key_seconds=10**10) as http:
        assert place.sql(stored_format) == [(FORMAT,)]
        listed = GraphListSchema.model_validate_json((await http.get("/v1/graphs")).content).graphs
        assert {graph.name: graph.version for graph in listed} == {
            name: graph["version"] for name, graph in known["stored"].items()
        }
        assert all((graph.clock_time is None) == (graph.window is None) for graph in listed)
        for request in known.get("spent", ()):
            assert (await http.request(**request)).is_success
        assert await known_part(http, known["stored"]) == known["stored"]
        for request, version in known["keyed"]:
            reply = ok(await http.request(**request))
            assert (reply["version"], reply["replayed"]) == (version, True)
        for request in known["later"]:
            ok(await http.request(**request))
    async with place.serving(key_seconds=10**10) as http:  # whose log now has writes of both formats
        assert await known_part(http, known["then"]) == known["then"]
        assert (await http.delete("/v1/graphs/plain", headers={"Idempotency-Key": "k"})).status_code == 204


def test_a_migration_that_fails_leaves_the_store_as_it_was(place, tmp_path, monkeypatch):
    release = shutil.copytree(RELEASES / "format-1", tmp_path / "data")
    if isinstance(place, Database):
        as_in_its_release(release, place, 1)
    with monkeypatch.context() as patch:
        patch.setattr(tables, "_MIGRATIONS", (*tables._MIGRATIONS, ["SELECT missing FROM nowhere"]))
        with pytest.raises(StoreError, match="nowhere"):
            place.open()
    place.open().close()  # which would find its new tables there already
