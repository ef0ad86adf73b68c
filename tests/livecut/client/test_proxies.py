import socket

import pytest

from livecut.client import Client, ClientError


@pytest.fixture(autouse=True)
def no_proxies(monkeypatch):
    for name in ("http_proxy", "https_proxy", "all_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)


@pytest.fixture
def dead_proxy():
    """An address on loopback that this test holds, and where nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


@pytest.mark.parametrize(("variable", "scheme"), [("HTTP_PROXY", "http"), ("ALL_PROXY", "socks5")])
@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_this_machine_is_reached_directly(server, dead_proxy, monkeypatch, variable, scheme, host):
    monkeypatch.setenv(variable, f"{scheme}://{dead_proxy}")
    with Client(server.replace("127.0.0.1", host), "direct", retry_seconds=0) as client:
        assert client.create()["name"] == "direct"


def test_an_error_names_the_proxy_but_not_its_password(dead_proxy, monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", f"http://user:secret@{dead_proxy}")
    with Client("http://graphs.test", "g", retry_seconds=0) as client, pytest.raises(ClientError) as caught:
        client.read()
    assert "through the proxy in HTTP_PROXY" in str(caught.value)
    assert "secret" not in str(caught.value)


def test_a_proxy_that_cannot_be_used_matters_only_where_it_applies(dead_proxy, monkeypatch):
    monkeypatch.setenv("ALL_PROXY", f"socks4://{dead_proxy}")
    with pytest.raises(ClientError, match=r"ALL_PROXY .* NO_PROXY"):
        Client("http://graphs.test", "g")
    monkeypatch.setenv("NO_PROXY", "graphs.test")
    Client("http://graphs.test", "g").close()
