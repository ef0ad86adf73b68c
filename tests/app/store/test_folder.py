import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest

from app.errors import StoreError
from app.store import open_folder
from app.store.interface import Tail
from tests.app.servers import LIVECUT


@pytest.fixture
def filled(folder):
    with closing(folder.open()) as store:
        for number in range(30):
            store.create(f"g{number}", "uid", b"summary", Tail(0, b"snapshot" * 500, []), ())
    return folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.path.iterdir()}


def overwrite(folder, offset, data):
    with open(folder.file, "r+b") as file:
        file.seek(offset)
        file.write(data)


def foreign(folder):
    folder.file.unlink()
    folder.sql("CREATE TABLE accounts (name TEXT)")


def serve(folder):
    command = [LIVECUT, "serve", "--port", "0", "--data", folder.address]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


HARMS = {
    "newer": (lambda folder: folder.sql("PRAGMA user_version = 3"), "has format 3.*newer livecut"),
    "empty": (lambda folder: folder.file.write_bytes(b""), "damaged"),
    "text": (lambda folder: folder.file.write_text("not a database " * 999), "damaged"),
    "cut short": (lambda folder: folder.file.write_bytes(folder.file.read_bytes()[:50_000]), "damaged"),
    "header": (lambda folder: overwrite(folder, 0, b"\xff" * 64), "damaged"),
    "catalogue": (lambda folder: overwrite(folder, 4096, b"\xff" * 64), "damaged"),
    "table": (lambda folder: folder.sql("DROP TABLE livecut_writes"), "damaged"),
    "foreign": (foreign, "not a livecut store"),
    "log alone": (lambda folder: folder.file.rename(f"{folder.file}-wal"), "it is missing"),
}


@pytest.mark.parametrize("harm", HARMS)
def test_a_newer_or_damaged_store_is_refused_by_name_and_left_untouched(filled, harm):
    do_harm, message = HARMS[harm]
    do_harm(filled)
    before = contents(filled)
    with pytest.raises(StoreError, match=message) as refusal:
        filled.open()
    assert str(filled.file) in str(refusal.value)
    assert contents(filled) == before


def test_a_newer_store_that_was_killed_keeps_its_file_and_its_log(filled, tmp_path):
    with closing(sqlite3.connect(filled.file, isolation_level=None)) as newer:
        newer.execute("PRAGMA user_version = 3")
        shutil.copytree(filled.path, tmp_path / "killed")
    files = [tmp_path / "killed" / name for name in ("livecut.db", "livecut.db-wal")]
    before = [file.read_bytes() for file in files]
    with pytest.raises(StoreError, match="has format 3"):
        open_folder(tmp_path / "killed")
    assert [file.read_bytes() for file in files] == before


def test_the_server_says_so_in_one_line(filled):
    filled.sql("PRAGMA user_version = 3")
    result = serve(filled)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith(f"livecut: the store {filled.file} has format 3")


def test_a_second_server_on_the_folder_is_refused(filled):
    with closing(filled.open()) as first:
        result = serve(filled)
        assert result.returncode == 1
        assert f"{filled.path} is in use by another livecut" in result.stderr
        with pytest.raises(StoreError, match="in use"):
            filled.open()
        assert first.append(first.head("g0").id, 0, [b"still mine"], ())
    filled.open().close()


def test_any_name_will_do_for_the_folder_and_only_its_owner_reads_it(tmp_path):
    path = tmp_path / "new" / "a b?mode=memory#é%41"
    open_folder(path).close()
    assert [each.stat().st_mode & 0o077 for each in (path, path / "livecut.db")] == [0, 0]


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match=r"cannot open the store .*file"):
        open_folder(tmp_path / "file")


def test_what_a_cut_off_import_left_is_dropped(filled):
    filled.sql("INSERT INTO livecut_snapshots VALUES (1, 1, 0, 0, 0, x'00')")
    filled.open().close()
    assert filled.sql("SELECT count(*) FROM livecut_snapshots") == [(30,)]
