import json
import os
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from app.cli import main
from app.runtime import startup
from app.runtime.settings import Settings
from tests.app.guarded import bearer
from tests.app.servers import running_server
from tests.app.support import ok, refused

EXPOSED = "0.0.0.0"  # only named: nothing here listens on it


@pytest.fixture(autouse=True)
def _leave_the_log_alone(monkeypatch):
    monkeypatch.setattr(startup.logs, "configure", lambda _: None)


@pytest.mark.parametrize(
    ("address", "given"),
    [("127.0.0.1", {}), ("::1", {}), (EXPOSED, {"no_auth": True}), (EXPOSED, {"token": "mine"})],
)
def test_when_no_token_is_made(tmp_path, capsys, address, given):
    assert startup.prepare(Settings(data=tmp_path, **given), address).token == given.get("token")
    assert not capsys.readouterr().out
    assert not list(tmp_path.iterdir())


def test_other_addresses_get_a_private_token_that_stays(tmp_path, capsys):
    settings = Settings(data=tmp_path / "new")
    with ThreadPoolExecutor(8) as pool:
        (token,) = {each.token for each in pool.map(startup.prepare, [settings] * 8, [EXPOSED, "::"] * 4)}
    assert len(token) >= 32
    assert capsys.readouterr().out.count(token) == 8
    (file,) = settings.folder.iterdir()
    assert file.read_text().strip() == token
    assert os.name != "posix" or file.stat().st_mode & 0o077 == 0


def test_memory_keeps_no_token(tmp_path):
    settings = Settings(data=tmp_path, memory=True)
    assert startup.prepare(settings, EXPOSED).token != startup.prepare(settings, EXPOSED).token
    assert not list(tmp_path.iterdir())


def test_an_unusable_token_file_stops_the_start(tmp_path):
    (tmp_path / "token").write_text("\n")
    with pytest.raises(OSError, match="holds no token"):
        startup.prepare(Settings(data=tmp_path), EXPOSED)
    with pytest.raises(OSError, match="--token"):
        startup.prepare(Settings(data=tmp_path / "token"), EXPOSED)


def test_a_real_server_and_the_commands_with_tokens(tmp_path, capfd):
    flags = ("--port", "0", "--data", str(tmp_path / "data"), "--log-level", "debug")
    (tmp_path / "edges.txt").write_text("a b\nb c\n")
    with running_server(flags=flags, LIVECUT_READ_TOKEN="read-secret") as server:
        token = capfd.readouterr().out.removeprefix("Token: ").strip()
        refused(httpx.get(f"{server.url}/v1/graphs"), 401, "unauthorized")
        ok(httpx.get(f"{server.url}/v1/graphs", headers=bearer(token)))
        where = ["--graph", "g", "--url", server.url]
        for command in ("load", "replay"):
            assert main([command, str(tmp_path / "edges.txt"), *where, "--token", "read-secret"]) == 1
            assert "only read" in capfd.readouterr().err
            assert main([command, str(tmp_path / "edges.txt"), *where, "--token", token]) == 0
        assert main(["verify", *where]) == 1
        assert "token" in capfd.readouterr().err
        assert main(["verify", *where, "--token", "read-secret"]) == 0
        log = server.log.read_text()
    assert sum("request_id" in json.loads(line) for line in log.splitlines()) > 6
    assert token not in log
    assert "read-secret" not in log
