import logging

import pytest

from tests.app.guarded import bearer, serving
from tests.app.support import GRAPH, ok, refused

pytestmark = pytest.mark.anyio

TOKENS = {"token": "full-secret", "read_token": "read-secret"}
EDGE = {"u": "a", "v": "new"}
PAGE = "https://page.example"


async def guarded_operations(http):
    paths = ok(await http.get("/openapi.json"))["paths"]
    found = [
        (method.upper(), path.format(graph="g", id=1), operation)
        for path, operations in paths.items()
        for method, operation in operations.items()
        if path.startswith(("/v1", "/metrics"))
    ]
    assert len(found) > 30
    return found


async def test_every_operation_needs_the_token_and_says_so():
    async with serving(**TOKENS) as http:
        for method, path, operation in await guarded_operations(http):
            assert operation["security"] == [{"token": []}]
            response = await http.request(method, path)
            refused(response, 401, "unauthorized", "Bearer")
            assert response.headers["www-authenticate"].startswith("Bearer")
        assert ok(await http.get(GRAPH, headers=bearer("full-secret")))["version"] == 1


async def test_the_second_token_reads_everything_and_writes_nothing():
    async with serving(**TOKENS) as http:
        for method, path, _ in await guarded_operations(http):
            response = await http.request(method, path, headers=bearer("read-secret"))
            if method == "GET":
                assert response.status_code in (200, 422), path  # some need parameters
            else:
                refused(response, 403, "forbidden", "only read")
        assert ok(await http.post(f"{GRAPH}/edges", json=EDGE, headers=bearer("full-secret")))["version"] == 2


@pytest.mark.parametrize(
    "header",
    [b"", b"Bearer", b"Bearer ", b"Bearer full", b"Bearer full-secret2", b"Bearer \xff", b"full-secret"],
)
async def test_what_is_not_the_token(header):
    async with serving(token="full-secret") as http:
        refused(await http.get(GRAPH, headers={"Authorization": header}), 401, "unauthorized")


async def test_what_needs_no_token():
    async with serving(**TOKENS) as http:
        for path in ("/livez", "/readyz", "/docs", "/openapi.json", "/docs/static/swagger-ui.css"):
            assert (await http.get(path)).status_code == 200
        for path in ("/v1", "/v1/graphs/missing", "/docsy", "/metrics/", "/%761/graphs", "/livez%0A"):
            refused(await http.get(path), 401, "unauthorized")
        assert (await http.get("/docs/%2E%2E/v1/graphs")).status_code == 404


async def test_with_a_token_any_host_and_spelling_will_do():
    async with serving(**TOKENS) as http:
        ok(await http.get(GRAPH, headers={"Authorization": "bearer  read-secret", "Host": "cut.example"}))


async def test_no_token_is_logged_or_echoed(caplog):
    caplog.set_level(logging.DEBUG, "livecut")
    async with serving(**TOKENS) as http:
        replies = [
            await http.get(f"{GRAPH}?token=full-secret", headers=bearer(token))
            for token in ("full-secret", "read-secret", "wrong-secret")
        ]
        assert "secret" not in repr(http.app.state.settings)
    records = [vars(record) for record in caplog.records if record.name == "livecut"]
    assert len(records) >= 3
    assert "secret" not in str(records) + "".join(reply.text for reply in replies)


@pytest.mark.parametrize(
    ("settings", "own", "foreign"),
    [
        (
            {},
            ["localhost", "LOCALHOST.:1", "a.localhost", "127.0.0.1:8000", "[::1]:8000", "10.1.2.3"],
            ["page.example", "localhost.page.example", "127.0.0.1.page.example", "a@localhost", "livecut"],
        ),
        ({"no_auth": True}, ["livecut:8000"], ["page.example"]),
        (
            {"allow_host": ["Cut.example,*.svc"]},
            ["cut.example:443", "a.b.svc"],
            ["a.cut.example", "cutxexample", "svc"],
        ),
        ({"allow_host": ["*"]}, ["page.example"], []),
    ],
)
async def test_without_a_token_the_host_must_be_ours(settings, own, foreign):
    async with serving(**settings) as http:
        for host in own:
            ok(await http.get(GRAPH, headers={"Host": host}))
        for host in foreign:
            refused(await http.get(GRAPH, headers={"Host": host}), 403, "forbidden", "--allow-host")
            ok(await http.get("/livez", headers={"Host": host}))


async def test_without_a_token_other_origins_neither_read_nor_write():
    async with serving() as http:
        for origin in (PAGE, "null", "", "http://localhost:3000", "http://localhost:8000.page.example"):
            for method in ("GET", "POST", "OPTIONS"):
                response = await http.request(method, f"{GRAPH}/edges", json=EDGE, headers={"Origin": origin})
                refused(response, 403, "forbidden", "--cors-origin")
                assert "access-control-allow-origin" not in response.headers
        own = {"Origin": "http://localhost:8000", "Sec-Fetch-Site": "same-origin"}
        assert ok(await http.post(f"{GRAPH}/edges", json=EDGE, headers=own))["version"] == 2


async def test_another_site_may_link_here_but_not_embed():
    async with serving() as http:
        for place, status in (("document", 200), ("script", 403), ("iframe", 403)):
            headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": place}
            assert (await http.get(GRAPH, headers=headers)).status_code == status


@pytest.mark.parametrize("tokens", [{}, TOKENS])
async def test_cors_is_for_the_named_origins(tokens):
    async with serving(cors_origin=["https://Page.example:443/"], **tokens) as http:
        asking = {"Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": "authorization"}
        for origin, allowed in ((PAGE, PAGE), ("https://other.example", None)):
            preflight = await http.options(GRAPH, headers={"Origin": origin, **asking})
            assert preflight.is_success == bool(allowed)
            for token in ("full-secret", "wrong"):  # a page can read a refusal too
                response = await http.get(GRAPH, headers={"Origin": origin, **bearer(token)})
                assert response.headers.get("access-control-allow-origin") == allowed
        ok(await http.post(f"{GRAPH}/edges", json=EDGE, headers={"Origin": PAGE, **bearer("full-secret")}))
