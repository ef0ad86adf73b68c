import logging

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.app.support import GRAPH, ok, refused

pytestmark = pytest.mark.anyio


async def scrape(http):
    """{(name, *labels' values): value}"""
    response = await http.get("/metrics")
    assert response.headers["content-type"].startswith("text/plain; version=0.0.4")
    return {
        (sample.name, *(sample.labels[label] for label in sorted(sample.labels))): sample.value
        for family in text_string_to_metric_families(response.text)
        for sample in family.samples
    }


def logged(caplog):
    return [record.fields for record in caplog.records if hasattr(record, "fields")]


async def test_requests_are_counted_and_timed_by_route(friends):
    for vertex in ("a", "b", "nobody"):
        await friends.get(f"{GRAPH}/community", params={"vertex": vertex})
    samples, route = await scrape(friends), "/v1/graphs/{graph}/community"
    assert samples["livecut_http_requests_total", "GET", route, "200"] == 2
    assert samples["livecut_http_requests_total", "GET", route, "404"] == 1
    assert samples["livecut_http_request_duration_seconds_count", "GET", route] == 3
    assert samples["livecut_http_request_duration_seconds_sum", "GET", route] > 0


async def test_no_request_adds_a_series_of_its_own(http):
    async def series_after(name):
        await http.put(f"/v1/graphs/{name}")
        for path in (f"/v1/graphs/{name}/clusters/{len(name)}", f"/{name}", f"/docs/static/{name}"):
            await http.get(path)
            await http.request(name.upper(), path)
        await scrape(http)
        return (await scrape(http)).keys()

    assert await series_after("first") == await series_after("second")


async def test_each_reply_has_an_id_and_a_client_may_choose_it(http):
    async def id_for(given):
        return (await http.get("/missing", headers={"X-Request-Id": given})).headers["x-request-id"]

    assert await id_for("trace-7.a") == "trace-7.a"
    unusable = [b"", b'a" level="error', b"a" * 129, b"\xff"]
    assert len({await id_for(given) for given in unusable} - {"", "a" * 129, 'a" level="error'}) == 4


async def test_refusals_are_logged_and_at_debug_everything(friends, caplog):
    caplog.set_level(logging.INFO, "livecut")
    ok(await friends.get(GRAPH))
    response = await friends.get(f"{GRAPH}/vertices?vertex=nobody")
    (line,) = logged(caplog)
    assert line["request_id"] == response.headers["x-request-id"]
    assert (line["path"], line["status"], line["code"]) == (f"{GRAPH}/vertices", 404, "unknown_vertex")
    caplog.set_level(logging.DEBUG, "livecut")
    ok(await friends.get(GRAPH))
    assert logged(caplog)[-1]["status"] == 200


async def test_a_fault_is_logged_under_the_id_that_the_client_gets(friends, caplog, monkeypatch):
    monkeypatch.setattr("core.live_graph.LiveGraph.hierarchy", lambda _: 1 / 0)
    response = await friends.get(f"{GRAPH}/hierarchy")
    request_id = response.headers["x-request-id"]
    assert "division" not in refused(response, 500, "internal_error", request_id).detail
    (record,) = (record for record in caplog.records if record.exc_info)
    assert (record.exc_info[0], record.fields["request_id"]) == (ZeroDivisionError, request_id)
